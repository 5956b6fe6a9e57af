// SPDX-License-Identifier: GPL-2.0
/*
 * usage: observe DEVICE FRAMES PICTURE PANEL
 *
 * Records FRAMES frames or more of a virtual panel, and only then emulates
 * them, so that the emulator takes no time from the program under test. Prints
 * each frame's time in microseconds and the colour of its first pixel, and
 * saves the last one as PICTURE. Colours are linear in light.
 */
#include <err.h>
#include <unistd.h>

#include "virt_reader.h"

/* Registers come one a frame, and the emulator shows nothing until it has them all. */
#define LEAD_IN_FRAMES	30
#define MOST_MESSAGES_A_FRAME 2
#define SILENCE_MS	30000

struct observation {
	u64 time_ns;
	u8 *rgb;
	u32 frames;
};

static u8 *record_frames(const char *device, u32 frames, u32 period_ns, size_t *length)
{
	u32 messages = frames * MOST_MESSAGES_A_FRAME;
	const struct dpled_virt_record *record;
	struct dpled_virt_reader reader;
	struct dpled_error why;
	char *bytes;
	FILE *tape;

	tape = open_memstream(&bytes, length);
	if (!tape)
		err(1, "open_memstream");
	if (dpled_virt_reader_open(&reader, device, &why))
		errx(1, "%s", why.text);

	/* The kernel keeps the stream meanwhile. */
	dpled_virt_reader_skip(&reader);
	usleep(frames * (period_ns / NSEC_PER_USEC));

	while (messages) {
		record = dpled_virt_reader_next(&reader, SILENCE_MS);
		if (!record)
			errx(1, "%s: the panel is not being scanned", device);
		if (fwrite(record, DPLED_VIRT_RECORD_SIZE(record->length), 1, tape) != 1)
			err(1, "recording");
		if (record->flags & DPLED_VIRT_MESSAGE_END)
			messages--;
	}
	dpled_virt_reader_close(&reader);
	fclose(tape);

	return (u8 *)bytes;
}

static void note_frame(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct observation *seen = data;

	if (!frame->configured || !frame->uploaded)
		return;

	emu_picture(emu, 1.0, seen->rgb);
	printf("%llu %u %u %u\n", (unsigned long long)seen->time_ns / 1000,
	       seen->rgb[0], seen->rgb[1], seen->rgb[2]);
	seen->frames++;
}

int main(int argc, char **argv)
{
	const struct dpled_virt_record *record;
	struct observation seen = { };
	struct dpled_virt_panel panel;
	struct emu_error not_saved;
	struct dpled_error why;
	struct dpled_spec *spec;
	size_t length, at;
	u8 *tape;

	if (argc != 5)
		errx(2, "usage: observe DEVICE FRAMES PICTURE PANEL");
	spec = dpled_spec_from_string(argv[4], &why);
	if (!spec || dpled_virt_panel_init(&panel, spec, false, &why))
		errx(2, "%s", why.text);
	seen.rgb = calloc(emu_width(panel.emu) * emu_height(panel.emu), DPLED_COLOURS);
	if (!seen.rgb)
		err(1, "picture");

	tape = record_frames(argv[1], LEAD_IN_FRAMES + atoi(argv[2]), spec->plan.timing.period_ns,
			     &length);

	emu_on_frame(panel.emu, note_frame, &seen);
	for (at = 0; at < length; at += DPLED_VIRT_RECORD_SIZE(record->length)) {
		record = (const void *)(tape + at);
		seen.time_ns = record->time_ns;
		dpled_virt_panel_play(&panel, record);
	}

	if (emu_first_fault(panel.emu))
		errx(1, "%s", emu_first_fault(panel.emu)->text);
	if (!seen.frames)
		errx(1, "no whole frame was shown");
	if (emu_save_picture(argv[3], seen.rgb, emu_width(panel.emu), emu_height(panel.emu),
			     &not_saved))
		errx(1, "%s", not_saved.text);

	return 0;
}
