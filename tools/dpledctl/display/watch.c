// SPDX-License-Identifier: GPL-2.0
/* dpledctl watch: the virtual panel, live in the terminal. */

#include <inttypes.h>

#include "dpledctl/system/live.h"
#include "dpledctl/signals/look.h"
#include "virt_reader.h"

#define CTL_WATCH_DRAW_MS	33
/* Further behind the wire than this, frames are skipped. */
#define CTL_WATCH_LAG_MS	100
/* The slowest display sends a frame in less. */
#define CTL_WATCH_SILENCE_MS	500
/* How long past --seconds the first frame may take. */
#define CTL_WATCH_PATIENCE_MS	20000

/**
 * struct ctl_watch - a panel being watched
 * @desc: its description
 * @reader: its stream
 * @panel: its emulation
 * @terminal: where it is drawn; nowhere with --quiet
 * @values: three for each pixel
 * @rgb: the last picture taken, and a black one after it
 * @codes: behind that picture
 * @frames: whole ones seen
 * @skips: times that the reader has jumped ahead
 * @taken_ms: when @rgb was taken
 * @is_fresh: it has not been drawn yet
 * @drawn: a hash of the picture and caption on the terminal
 */
struct ctl_watch {
	const struct dpled_desc *desc;
	struct dpled_virt_reader reader;
	struct dpled_virt_panel panel;
	struct emu_terminal terminal;
	size_t values;
	u8 *rgb;
	u16 *codes;
	u64 frames;
	u64 skips;
	u64 taken_ms;
	bool is_fresh;
	u64 drawn;
};

static void ctl_watch_frame(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct ctl_watch *watch = data;

	if (!frame->configured || !frame->uploaded || !frame->row_pulses)
		return;
	if (watch->frames++ && ctl_now_ms() - watch->taken_ms < CTL_WATCH_DRAW_MS)
		return;

	ctl_look(emu, &watch->desc->panel.defaults, watch->rgb);
	memcpy(watch->codes, emu_shown_codes(emu), watch->values * sizeof(*watch->codes));
	watch->taken_ms = ctl_now_ms();
	watch->is_fresh = true;
}

static u64 ctl_watch_hash(u64 hash, const void *bytes, size_t length)
{
	const u8 *at = bytes;

	while (length--)
		hash = (hash ^ *at++) * 0x100000001b3;

	return hash;
}

static int ctl_watch_draw(struct ctl_watch *watch, bool running, struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &watch->desc->panel.geometry;
	const struct emu_fault *fault = emu_first_fault(watch->panel.emu);
	char caption[sizeof(fault->text) + 64];
	u64 hash;

	if (!watch->terminal.out)
		return 0;

	snprintf(caption, sizeof(caption), "%s %ux%u, emulated: %s", watch->desc->panel.chip->name,
		 geometry->width, geometry->height,
		 !running ? "off" : fault ? fault->text : "no rule broken");

	/* A still picture would otherwise cost the terminal megabytes a second. */
	hash = ctl_watch_hash(1, caption, strlen(caption));
	hash = ctl_watch_hash(hash, watch->rgb, watch->values);
	if (hash == watch->drawn)
		return 0;
	watch->drawn = hash;

	if (emu_terminal_draw(&watch->terminal, watch->rgb + (running ? 0 : watch->values),
			      geometry->width, geometry->height, caption) && !ctl_stopped())
		return dpled_fail_errno(err, "standard output");

	return 0;
}

static bool ctl_watch_is_over(const struct ctl_watch *watch, u64 deadline)
{
	u64 now = ctl_now_ms();

	return ctl_stopped() || watch->reader.ended ||
	       (now >= deadline && (watch->frames || now - deadline > CTL_WATCH_PATIENCE_MS));
}

static int ctl_watch_follow(struct ctl_watch *watch, u64 deadline, struct dpled_error *err)
{
	int ret = 0;

	dpled_virt_reader_skip(&watch->reader);
	while (!ret && !ctl_watch_is_over(watch, deadline)) {
		const struct dpled_virt_record *record;
		u64 sent_ms;

		record = dpled_virt_reader_next(&watch->reader, CTL_WATCH_SILENCE_MS);
		if (!record) {
			if (!ctl_stopped())
				ret = ctl_watch_draw(watch, false, err);
			continue;
		}

		sent_ms = record->time_ns / NSEC_PER_MSEC;
		dpled_virt_panel_play(&watch->panel, record);
		if (!watch->is_fresh)
			continue;

		/* Skipping only after a picture gives the slowest machine some. */
		watch->is_fresh = false;
		ret = ctl_watch_draw(watch, true, err);
		if (ctl_now_ms() > sent_ms + CTL_WATCH_LAG_MS) {
			dpled_virt_reader_skip(&watch->reader);
			watch->skips++;
		}
	}

	return ret;
}

static int ctl_watch_finish(const struct ctl_args *args, struct ctl_watch *watch,
			    struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &watch->desc->panel.geometry;
	const struct emu_fault *fault = emu_first_fault(watch->panel.emu);

	if (fault)
		ctl_say("warning: %s", fault->text);
	if (!watch->terminal.out)
		printf("frames: %llu\nskips: %llu\nbroken-rules: %" PRIu64 "\n",
		       watch->frames, watch->skips, emu_fault_count(watch->panel.emu, NULL));

	if (!watch->frames && (ctl_value(args, "output") || ctl_value(args, "codes")))
		return dpled_fail(err, -ENODATA, "no whole frame was seen; is the display off?");

	return ctl_save_look(args, watch->rgb, geometry->width, geometry->height, err) ?:
	       ctl_save_codes(args, watch->codes, geometry->width, geometry->height, err);
}

static int ctl_watch_open(const struct ctl_args *args, struct ctl_watch *watch,
			  struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &args->desc->panel.geometry;
	struct dpled_device device;
	char path[32];
	int number, ret;

	ret = dpled_device_find(&device, ctl_value(args, "device"), err);
	if (ret)
		return ret;
	number = ctl_virtual_number(&device);
	if (number < 0)
		return dpled_fail(err, -ENODEV,
				  "%s is no virtual panel; make one with modprobe dpled-virt",
				  device.name);

	snprintf(path, sizeof(path), "/dev/dpled-virt%d", number);
	ret = ctl_resolve_live(args, &device, err) ?:
	      dpled_virt_reader_open(&watch->reader, path, err) ?:
	      dpled_virt_panel_init(&watch->panel, args->desc, true, err);
	if (ret)
		return ret;
	emu_on_frame(watch->panel.emu, ctl_watch_frame, watch);

	watch->values = (size_t)geometry->width * geometry->height * DPLED_COLOURS;
	watch->rgb = calloc(2, watch->values);
	watch->codes = calloc(watch->values, sizeof(*watch->codes));

	return watch->rgb && watch->codes ? 0 : dpled_fail(err, -ENOMEM, "out of memory");
}

static int ctl_watch(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_watch watch = {
		.desc = args->desc,
		.terminal.out = ctl_value(args, "quiet") ? NULL : stdout,
	};
	u64 deadline;
	int ret;

	ctl_catch_signals();
	ret = ctl_deadline(args, &deadline, err) ?:
	      ctl_watch_open(args, &watch, err) ?:
	      ctl_watch_follow(&watch, deadline, err) ?:
	      ctl_watch_finish(args, &watch, err);

	/* A signal may have cut a picture short, which is no failure. */
	if (ctl_stopped() && watch.terminal.out) {
		clearerr(stdout);
		fputs("\033[0m", stdout);
	}
	free(watch.codes);
	free(watch.rgb);
	dpled_virt_panel_fini(&watch.panel);
	dpled_virt_reader_close(&watch.reader);

	return ret;
}

const struct ctl_command ctl_watch_command = {
	.name = "watch",
	.usage = "[--seconds N] [-o PICTURE] [PANEL]",
	.summary = "show the virtual panel live in the terminal",
	.details = "The emulator decodes what the driver sends to the dpled-virt module, and\n"
		   "skips frames to keep up. The kernel tells the panel; PANEL options amend\n"
		   "that.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "seconds", 's', "N", "end after this long, but not before one whole frame" },
		{ "quiet", 'q', NULL, "draw nothing, and print counts at the end" },
		CTL_OUTPUT_OPTION,
		CTL_LEDS_OPTION,
		CTL_CODES_OPTION,
		CTL_DEVICE_OPTION,
	},
	.run = ctl_watch,
};
