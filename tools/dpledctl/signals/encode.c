// SPDX-License-Identifier: GPL-2.0
/* dpledctl encode: the words that the driver would send for a picture. */

#include "dpledctl/picture/reader.h"
#include "recorder.h"
#include "traces.h"
#include "wiring.h"

#define CTL_LEAST_FRAMES	3
#define CTL_MOST_FRAMES		1000
#define CTL_ADDRESS_BITS	GENMASK(DPLED_SIGNAL_E, DPLED_SIGNAL_A)

/**
 * struct ctl_encoding - a trace being made
 * @desc: the panel
 * @trace: so far
 * @room: words that @trace has room for
 * @frame_start: the first word of the present frame
 * @pad: frames are filled up to their period
 * @pins: the trace holds a DPI port's pins
 * @failure: -ENOMEM or -EFBIG once a word has been dropped
 * @dpi: on DPI, what turns a raster into words
 */
struct ctl_encoding {
	const struct dpled_desc *desc;
	struct ctl_trace trace;
	size_t room;
	size_t frame_start;
	bool pad;
	bool pins;
	int failure;
	struct emu_dpi *dpi;
};

static void ctl_encode_word(struct ctl_encoding *encoding, u32 word)
{
	struct ctl_trace *trace = &encoding->trace;

	if (trace->count == encoding->room && !encoding->failure) {
		size_t room = encoding->room ? 2 * encoding->room : 1U << 20;
		u32 *words = NULL;

		if (room <= CTL_MAX_TRACE_WORDS)
			words = reallocarray(trace->words, room, sizeof(*words));
		if (words) {
			trace->words = words;
			encoding->room = room;
		} else {
			encoding->failure = room <= CTL_MAX_TRACE_WORDS ? -ENOMEM : -EFBIG;
		}
	}
	if (!encoding->failure)
		trace->words[trace->count++] = word;
}

static void ctl_encode_tap(const u32 *words, size_t count, void *encoding)
{
	while (count--)
		ctl_encode_word(encoding, *words++);
}

static void ctl_encode_pins(struct ctl_encoding *encoding, const struct emu_raster *raster)
{
	u32 x, y;

	for (y = 0; y < raster->height + raster->vblank; y++)
		for (x = 0; x < raster->width + raster->hblank; x++)
			ctl_encode_word(encoding, x < raster->width && y < raster->height ?
						  raster->pixels[y * raster->width + x] : 0);
}

static void ctl_encode_transfer(void *context, const void *words, size_t bytes)
{
	struct ctl_encoding *encoding = context;
	const struct dpled_wire *wire = &encoding->desc->wire;
	const struct emu_raster raster = {
		.pixels = words,
		.width = encoding->desc->plan.timing.width,
		.height = encoding->desc->plan.timing.height,
		.hblank = wire->raster.hblank,
		.vblank = wire->raster.vblank,
	};
	size_t at;

	if (encoding->pins) {
		ctl_encode_pins(encoding, &raster);
		return;
	}
	if (encoding->dpi) {
		emu_dpi_scan_out(encoding->dpi, &raster);
		return;
	}

	for (at = 0; at < bytes; at += dpled_wire_word_bytes(wire))
		ctl_encode_word(encoding, dpled_wire_to_trace(wire, (const u8 *)words + at));
}

static size_t ctl_period_words(const struct dpled_desc *desc)
{
	u64 clocks = mul_u32_u32(desc->plan.timing.period_ns, dpled_wire_dclk(&desc->wire));

	return DIV_ROUND_CLOSEST(clocks, NSEC_PER_SEC) * dpled_wire_words_per_clock(&desc->wire);
}

/* A trace has no pauses, so idle words stand for the time in which DCLK would rest. */
static void ctl_encode_frame_end(void *context, size_t bytes)
{
	struct ctl_encoding *encoding = context;
	struct ctl_trace *trace = &encoding->trace;
	size_t end = encoding->frame_start + ctl_period_words(encoding->desc);
	u32 kept = CTL_ADDRESS_BITS | encoding->desc->panel.chip->family->active_low;

	while (encoding->pad && !encoding->failure && trace->count < end)
		ctl_encode_word(encoding, trace->words[trace->count - 1] & kept);
	encoding->frame_start = trace->count;
}

static int ctl_encode_record(struct ctl_encoding *encoding, const struct dpled_picture *picture,
			     u32 frames, bool stop, struct dpled_error *err)
{
	const struct dpled_image image = dpled_picture_image(picture);
	const struct dpled_desc *desc = encoding->desc;
	struct dpled_recorder recorder;
	int ret;

	ret = dpled_recorder_init(&recorder, &desc->panel, &desc->wire, &desc->panel.defaults, err);
	if (ret)
		return ret;
	recorder.transfer = ctl_encode_transfer;
	recorder.frame_end = ctl_encode_frame_end;
	recorder.context = encoding;

	dpled_encoder_draw(&recorder.encoder, &image, NULL);
	dpled_recorder_start(&recorder);
	encoding->pad = !encoding->pins;
	dpled_recorder_frames(&recorder, DPLED_FRAME_LIT, frames);
	encoding->pad = false;
	if (stop)
		dpled_recorder_sequence(&recorder, DPLED_SEQUENCE_STOP);
	dpled_recorder_fini(&recorder);

	if (encoding->failure)
		return dpled_fail(err, encoding->failure, "the trace cannot be held: %s",
				  strerror(-encoding->failure));

	return 0;
}

static int ctl_encode_dpi(struct ctl_encoding *encoding, struct emu **emu, struct dpled_error *err)
{
	struct dpled_wiring wiring;
	struct emu_error why;

	dpled_wiring_init(&wiring, &encoding->desc->panel, &encoding->desc->wire);
	wiring.dpi.tap = ctl_encode_tap;
	wiring.dpi.tap_data = encoding;
	*emu = emu_create(&wiring.config, &why);
	if (*emu)
		encoding->dpi = emu_dpi_create(*emu, &wiring.dpi, &why);

	return encoding->dpi ? 0 : dpled_fail(err, -EINVAL, "%s", why.text);
}

static int ctl_encode(const struct ctl_args *args, struct dpled_error *err)
{
	const struct dpled_desc *desc = args->desc;
	const struct dpled_geometry *geometry = &desc->panel.geometry;
	const char *path = ctl_value(args, "output");
	struct ctl_encoding encoding = {
		.desc = desc,
		.trace.dclk_hz = dpled_wire_dclk(&desc->wire),
		.trace.word_per_edge = desc->wire.word_per_edge,
	};
	/* Start-up and stop take a few periods too. */
	u32 most = min_t(size_t, CTL_MOST_FRAMES, CTL_MAX_TRACE_WORDS / ctl_period_words(desc) - 8);
	struct dpled_target target = { .width = geometry->width, .height = geometry->height };
	struct dpled_picture picture = {};
	u32 frames = CTL_LEAST_FRAMES;
	struct emu *emu = NULL;
	int ret;

	if (!path) {
		ctl_say("-o TRACE is missing; usage: dpledctl encode %s", args->command->usage);
		return CTL_MISUSED;
	}

	encoding.pins = ctl_format_of_name(path) == CTL_FORMAT_PINS;
	ret = ctl_number(args, "frames", CTL_LEAST_FRAMES, most, &frames, err) ?:
	      ctl_check_trace_name(path, desc, err) ?:
	      dpled_check_not_input(path, args->operands[0], err) ?:
	      dpled_parse_scaling(ctl_value(args, "scale"), &target.scaling, err) ?:
	      dpled_picture_load(&picture, args->operands[0], &target, err) ?:
	      (desc->is_dpi ? ctl_encode_dpi(&encoding, &emu, err) : 0) ?:
	      ctl_encode_record(&encoding, &picture, frames, ctl_value(args, "stop"), err) ?:
	      ctl_save_trace(&encoding.trace, path, err);

	if (encoding.dpi)
		emu_dpi_destroy(encoding.dpi);
	if (emu)
		emu_destroy(emu);
	ctl_trace_free(&encoding.trace);
	dpled_picture_fini(&picture);

	return ret;
}

const struct ctl_command ctl_encode_command = {
	.name = "encode",
	.usage = "PANEL PICTURE -o TRACE",
	.summary = "make the signals for a picture, with the driver's own code",
	.details = "PICTURE is as for show, or its first frame. The trace holds start-up and\n"
		   "lit frames, each filled up to its period with idle words.\n",
	.panel = CTL_PANEL,
	.min_operands = 1,
	.max_operands = 1,
	.options = {
		{ "output", 'o', "TRACE", "16-bit words, or .u32, .vcd, or on DPI .pins" },
		{ "frames", 0, "N", "lit frames (3)" },
		{ "stop", 0, NULL, "end with the sequence that stops the panel" },
		CTL_SCALE_OPTION,
	},
	.run = ctl_encode,
};
