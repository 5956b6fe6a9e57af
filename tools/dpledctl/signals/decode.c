// SPDX-License-Identifier: GPL-2.0
/* dpledctl decode: plays a trace or a capture to the emulator. */

#include <inttypes.h>

#include "look.h"
#include "traces.h"
#include "wiring.h"

/* The rigs cut the start off a long trace. A short one without its start-up is at fault. */
#define CTL_LONG_FRAMES	100

enum ctl_start {
	CTL_POWER_ON,
	CTL_MID_RUN,
	CTL_START_UNKNOWN,
};

static void ctl_decode_fault(const struct emu_fault *fault, void *data)
{
	ctl_say("%s: %s", fault->warning ? "warning" : "error", fault->text);
}

static bool ctl_dclk_was_typed(const struct dpled_desc *desc)
{
	const struct dpled_property *clock = dpled_node_find(&desc->adapter, "spi-max-frequency") ?:
					     dpled_node_find(&desc->display, "depuw,dclk-hz");

	return clock && clock->origin.rank == DPLED_RANK_TYPED;
}

/* As the first chip of each colour holds it. A colour without LEDs takes another's value. */
static bool ctl_decode_register(const struct emu *emu, const struct dpled_geometry *geometry,
				u32 address, u32 values[DPLED_COLOURS])
{
	u32 seen = 0, pin, c;

	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		u32 colour = geometry->pin_colour[pin];
		int value = colour == DPLED_NO_COLOUR ? -1 : emu_register(emu, pin, 0, address);

		for (c = 0; c < DPLED_COLOURS && value >= 0; c++)
			if (!seen || c == colour)
				values[c] = value;
		seen += value >= 0;
	}

	return seen;
}

static int ctl_decode_print_registers(const struct emu *emu, const struct dpled_geometry *geometry,
				      struct dpled_error *err)
{
	u32 cells[DPLED_REG_COUNT + 1][1 + DPLED_COLOURS], count = 0, address;
	struct dpled_node node = {};
	int ret = 0;

	/* Address 0 is what a line that was not captured seems to write. */
	for (address = 1; address <= U8_MAX; address++) {
		u32 *entry = cells[count];

		entry[0] = address;
		if (!ctl_decode_register(emu, geometry, address, entry + 1))
			continue;
		if (address >= DPLED_REG_FIRST && address <= DPLED_REG_LAST)
			count++;
		else
			printf("unknown-register-%02x: 0x%02x 0x%02x 0x%02x\n", address, entry[1],
			       entry[2], entry[3]);
	}

	if (count)
		ret = dpled_node_set_cells(&node, "depuw,registers", (u32 *)cells,
					   count * ARRAY_SIZE(cells[0]),
					   (struct dpled_origin){}, err);
	dpled_node_print(&node, stdout, 0);
	dpled_node_fini(&node);

	return ret;
}

static int ctl_decode_report(struct emu *emu, const struct dpled_geometry *geometry, u32 dclk,
			     struct dpled_error *err)
{
	const struct emu_counters *counters = emu_counters(emu);
	const struct emu_frame *frame = emu_last_frame(emu);

	printf("clocks: %" PRIu64 "\n", counters->clocks);
	printf("dclk: %u Hz\n", dclk);
	printf("frames: %" PRIu64 "\n", counters->frames);
	printf("uploads: %" PRIu64 "\n", counters->uploads);
	printf("register-writes: %" PRIu64 "\n", counters->register_writes);
	printf("broken-rules: %" PRIu64 "\n", emu_fault_count(emu, NULL));
	if (frame) {
		printf("frame-clocks: %" PRIu64 "\n", frame->clocks);
		printf("row-pulses: %u\n", frame->row_pulses);
		printf("grey-levels: %u\n", frame->levels);
	}

	if (!counters->frames && !counters->uploads && !counters->register_writes)
		return dpled_fail(err, -ENODATA, "there is no frame and no register write in this");

	return ctl_decode_print_registers(emu, geometry, err);
}

static int ctl_decode_save(const struct ctl_args *args, struct emu *emu, struct dpled_error *err)
{
	u32 width = emu_width(emu), height = emu_height(emu);
	u8 *rgb = calloc(width * height, DPLED_COLOURS);
	int ret;

	if (!rgb)
		return dpled_fail(err, -ENOMEM, "out of memory");

	if (!emu_last_frame(emu) && ctl_value(args, "output"))
		ctl_say("warning: no frame ends in this, so the picture is black");
	ctl_look(emu, &args->desc->panel.defaults, rgb);
	ret = ctl_save_look(args, rgb, width, height, err) ?:
	      ctl_save_codes(args, emu_uploaded_codes(emu), width, height, err);
	free(rgb);

	return ret;
}

static bool ctl_decode_was_cut(const struct dpled_desc *desc, const struct emu_config *config,
			       const struct ctl_trace *trace)
{
	size_t frame = desc->plan.timing.clocks * dpled_wire_words_per_clock(&desc->wire);
	struct emu *emu = trace->count / frame < CTL_LONG_FRAMES ? NULL : emu_create(config, NULL);
	bool cut;

	if (!emu)
		return false;

	emu_feed32(emu, trace->words, frame / 2);
	cut = emu_fault_count(emu, "unconfigured");
	emu_destroy(emu);
	if (cut)
		ctl_say("the trace has no start-up, so it is judged from its first VSYNC on");

	return cut;
}

/* Most logic analysers have too few channels for all the lines. */
static void ctl_decode_note_dead_lines(const struct dpled_geometry *geometry,
				       const struct ctl_trace *trace)
{
	struct dpled_error names = {};
	u32 live = 0, line;
	size_t i;

	for (i = 0; i < trace->count; i++)
		live |= trace->words[i];

	for (line = 0; line < geometry->sets * DPLED_COLOURS; line++) {
		u32 set = line / DPLED_COLOURS, pin = line % DPLED_COLOURS;

		if (geometry->pin_colour[pin] != DPLED_NO_COLOUR &&
		    !(live & BIT(dpled_colour_signal(set, pin))))
			dpled_error_append(&names, " %c%u", "RGB"[pin], set + 1);
	}
	if (names.text[0])
		ctl_say("warning: never high, so their chips' registers are not known:%s",
			names.text);
}

static int ctl_decode_play(const struct ctl_args *args, const struct ctl_trace *trace,
			   enum ctl_start start, struct dpled_error *err)
{
	const struct dpled_desc *desc = args->desc;
	struct dpled_wiring wiring;
	struct emu_error why;
	struct emu *emu;
	bool broken;
	int ret;

	dpled_wiring_init(&wiring, &desc->panel, &desc->wire);
	wiring.config.dclk_hz = trace->dclk_hz;
	wiring.config.lenient = ctl_value(args, "lenient");
	emu = emu_create(&wiring.config, &why);
	if (!emu)
		return dpled_fail(err, -EINVAL, "%s", why.text);

	emu_on_fault(emu, ctl_decode_fault, NULL);
	ctl_decode_note_dead_lines(&desc->panel.geometry, trace);
	if (start == CTL_MID_RUN ||
	    (start == CTL_START_UNKNOWN && ctl_decode_was_cut(desc, &wiring.config, trace)))
		emu_resync(emu);
	broken = emu_feed32(emu, trace->words, trace->count);

	/* The picture of a broken stream is what shows the fault best. */
	ret = ctl_decode_report(emu, &desc->panel.geometry, trace->dclk_hz, err);
	if (ret)
		dpled_error_prefix(err, "%s: ", args->operands[0]);
	else
		ret = ctl_decode_save(args, emu, err);
	emu_destroy(emu);

	return ret ?: broken ? CTL_FAILED : 0;
}

static int ctl_decode(const struct ctl_args *args, struct dpled_error *err)
{
	static const char *const starts[] = { "power-on", "mid-run", NULL };
	const char *path = args->operands[0], *start = ctl_value(args, "start");
	const struct dpled_desc *desc = args->desc;
	const struct ctl_capture_options options = {
		.channels = ctl_value(args, "channels"),
		.word_per_edge = desc->wire.word_per_edge,
	};
	bool capture = ctl_is_capture(path);
	struct ctl_trace trace = {};
	u32 when = capture ? CTL_MID_RUN : CTL_START_UNKNOWN;
	int ret = 0;

	if (options.channels && !capture)
		return dpled_fail(err, -EINVAL,
				  "--channels: allowed only with a VCD or CSV capture");
	if (start)
		ret = dpled_text_choose(dpled_text_of(start), "--start", starts, &when, err);
	if (!ret && !capture)
		ret = ctl_check_trace_name(path, desc, err);
	if (!ret)
		ret = ctl_load_trace(&trace, path, &options, err);
	if (ret)
		return ret;

	if (!trace.dclk_hz || ctl_dclk_was_typed(desc))
		trace.dclk_hz = dpled_wire_dclk(&desc->wire);
	if (ctl_value(args, "vcd"))
		ret = ctl_save_vcd(&trace, ctl_value(args, "vcd"), err);
	if (!ret)
		ret = ctl_decode_play(args, &trace, when, err);
	ctl_trace_free(&trace);

	return ret;
}

const struct ctl_command ctl_decode_command = {
	.name = "decode",
	.usage = "PANEL TRACE [-o PICTURE] [--codes FILE] [--lenient]",
	.summary = "check a trace or a logic analyser's capture on an emulated panel",
	.details = "TRACE has 16-bit words, or 32-bit if it ends in .u32, or is a VCD or sigrok\n"
		   "CSV file. Prints the chips' registers, ready to paste into a devicetree. The\n"
		   "exit status is 1 if a rule of the chips is broken.\n",
	.panel = CTL_PANEL,
	.min_operands = 1,
	.max_operands = 1,
	.options = {
		CTL_OUTPUT_OPTION,
		CTL_LEDS_OPTION,
		CTL_CODES_OPTION,
		{ "lenient", 0, NULL, "a broken rule is only a warning" },
		{ "vcd", 0, "FILE", "export the signals for PulseView or GTKWave" },
		{ "channels", 0, "MAP", "name a capture's channels, as in D0=CLK,D1=LAT,D2=R1" },
		{ "start", 0, "WHEN", "power-on (for a trace) or mid-run (for a capture)" },
	},
	.run = ctl_decode,
};
