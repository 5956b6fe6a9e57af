// SPDX-License-Identifier: GPL-2.0
/* dpledctl decode: plays a trace or a capture to the emulator. */

#include <inttypes.h>
#include <math.h>

#include "look.h"
#include "play.h"

/* An eye sees light that beats slower than this. */
#define CTL_FLICKER_HZ	110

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

static int ctl_decode_print_registers(const struct emu *emu, const struct dpled_panel *panel,
				      struct dpled_error *err)
{
	u32 cells[DPLED_REGISTER_SLOTS + 1][1 + DPLED_COLOURS], count = 0, address;
	struct dpled_error missing = {};
	struct dpled_node node = {};
	int ret = 0;

	/* Address 0 is what a line that was not captured seems to write. */
	for (address = 1; address <= U8_MAX; address++) {
		int slot = dpled_register_slot(panel->chip, address);
		u32 *entry = cells[count];

		entry[0] = address;
		if (!ctl_decode_register(emu, &panel->geometry, address, entry + 1)) {
			if (slot >= 0 && panel->defaults.registers.written & BIT_ULL(slot))
				dpled_error_append(&missing, " %02x", address);
			continue;
		}
		if (slot >= 0)
			count++;
		else
			printf("unknown-register-%02x: 0x%02x 0x%02x 0x%02x\n", address, entry[1],
			       entry[2], entry[3]);
	}

	if (count && missing.text[0])
		ctl_say("warning: these registers were not seen; a longer capture may have them:%s",
			missing.text);
	if (count)
		ret = dpled_node_set_cells(&node, "depuw,registers", (u32 *)cells,
					   count * ARRAY_SIZE(cells[0]),
					   (struct dpled_origin){}, err);
	dpled_node_print(&node, stdout, 0);
	dpled_node_fini(&node);

	return ret;
}

static void ctl_decode_print_steadiness(struct emu *emu)
{
	struct emu_steadiness light;

	if (emu_steadiness(emu, NULL, CTL_FLICKER_HZ, &light))
		return;

	printf("frame-rate: %.2f Hz\n", light.frame_hz);
	if (!light.low_grey_hz)
		return;
	if (isfinite(light.low_grey_hz))
		printf("low-grey-refresh-rate: %.0f Hz\n", light.low_grey_hz);
	printf("flicker: %.1f%% under %u Hz\n", light.flicker * 100, CTL_FLICKER_HZ);
	printf("longest-dark-time: %.1f us\n", light.longest_dark_ns / 1000);
	printf("time-lit: %.1f%%\n", light.lit_share * 100);
	printf("distinct-greys: %u\n", light.greys);
}

static int ctl_decode_report(struct emu *emu, const struct dpled_panel *panel, u32 dclk,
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
		ctl_decode_print_steadiness(emu);
	}

	if (!counters->frames && !counters->uploads && !counters->register_writes)
		return dpled_fail(err, -ENODATA, "there is no frame and no register write in this");

	return ctl_decode_print_registers(emu, panel, err);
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

static int ctl_decode(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_played played;
	int ret;

	ret = ctl_check_look_names(args, err) ?: ctl_play(args, &played, err);
	if (ret)
		return ret;

	/* The picture of a broken stream is what shows the fault best. */
	ret = ctl_decode_report(played.emu, &args->desc->panel, played.dclk_hz, err);
	if (ret)
		dpled_error_prefix(err, "%s: ", args->operands[0]);
	else
		ret = ctl_decode_save(args, played.emu, err);
	emu_destroy(played.emu);

	return ret ?: played.broken ? CTL_FAILED : 0;
}

const struct ctl_command ctl_decode_command = {
	.name = "decode",
	.usage = "PANEL TRACE [-o PICTURE] [--codes FILE] [--lenient]",
	.summary = "check a trace or a logic analyser's capture on an emulated panel",
	.details = "TRACE has 16-bit words, or 32-bit if it ends in .u32, or a DPI port's pins if\n"
		   "it ends in .pins, or is a sigrok, VCD or CSV capture. Prints the chips' registers,\n"
		   "ready for a devicetree. The exit status is 1 if a rule of the chips is broken.\n",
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
