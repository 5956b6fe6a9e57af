// SPDX-License-Identifier: GPL-2.0
/*
 * usage: observe DEVICE FRAMES PICTURE PANEL
 *
 * Emulates FRAMES frames of a virtual panel. Prints each frame's time in
 * microseconds and the colour of its first pixel, and saves the last one as
 * PICTURE. Colours are linear in light.
 */
#include <err.h>

#include "virt_reader.h"

/* Registers come one a frame, and the emulator shows nothing until it has them all. */
#define LEAD_IN_FRAMES	60
#define SILENCE_MS	30000

struct observation {
	u64 time_ns;
	u8 *rgb;
	u32 frames;
	u32 left_out;
};

static void note_frame(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct observation *seen = data;

	if (!frame->configured || !frame->uploaded) {
		seen->left_out++;
		return;
	}

	emu_picture(emu, 1.0, seen->rgb);
	printf("%llu %u %u %u\n", (unsigned long long)seen->time_ns / 1000,
	       seen->rgb[0], seen->rgb[1], seen->rgb[2]);
	seen->frames++;
}

int main(int argc, char **argv)
{
	const struct dpled_virt_record *record;
	struct observation seen = { };
	struct dpled_virt_reader reader;
	struct dpled_virt_panel panel;
	struct emu_error not_saved;
	struct dpled_error why;
	struct dpled_desc *desc;
	u32 wanted;

	if (argc != 5)
		errx(2, "usage: observe DEVICE FRAMES PICTURE PANEL");
	desc = dpled_desc_from_string(argv[4], &why);
	if (!desc || dpled_virt_panel_init(&panel, desc, false, &why))
		errx(2, "%s", why.text);
	seen.rgb = calloc(emu_width(panel.emu) * emu_height(panel.emu), DPLED_COLOURS);
	if (!seen.rgb)
		err(1, "picture");

	if (dpled_virt_reader_open(&reader, argv[1], &why))
		errx(1, "%s", why.text);
	dpled_virt_reader_skip(&reader);

	wanted = atoi(argv[2]);
	emu_on_frame(panel.emu, note_frame, &seen);
	while (seen.frames < wanted && seen.left_out < LEAD_IN_FRAMES) {
		record = dpled_virt_reader_next(&reader, SILENCE_MS);
		if (!record)
			errx(1, "%s: the panel is not being scanned", argv[1]);
		seen.time_ns = record->time_ns;
		dpled_virt_panel_play(&panel, record);
	}

	if (emu_first_fault(panel.emu))
		errx(1, "%s", emu_first_fault(panel.emu)->text);
	if (seen.frames < wanted)
		errx(1, "only %u whole frames were shown", seen.frames);
	if (emu_save_picture(argv[3], seen.rgb, emu_width(panel.emu), emu_height(panel.emu),
			     &not_saved))
		errx(1, "%s", not_saved.text);

	return 0;
}
