// SPDX-License-Identifier: GPL-2.0
/*
 * Properties and pixel maps as the driver gets them. The input picks a sound
 * panel and then is a list of records, so that nearly every change to it reaches
 * the core's parsers: the number of a PANEL option, a form, and the value.
 */

#include "fuzz.h"

#define FUZZ_MAX_CELLS	31

enum fuzz_form {
	FUZZ_SMALL_CELLS,
	FUZZ_WHOLE_CELLS,
	FUZZ_BYTES,
	FUZZ_WORD,
};

static const char *const fuzz_words[] = {
	"depuw,dp3252", "depuw,dp3254", "depuw,dp3265s", "depuw,dp3364s", "depuw,dp3369s", "token",
	"sm5266", "dp32129", "single", "stacked", "side-by-side", "quadrants", "columns",
	"serpentine-rows", "serpentine-columns", "regular", "adafruit-hat-pwm", "bgr", "xg", "r",
	"low-grey", "high-grey-sync", "high-grey-async", "double", "edges", "none", "interlaced",
	"internal", "lowest-power", "srgb", "cie1931",
};

/* Chance alone does not find properties that are valid only together. */
static const char *const fuzz_panels[] = {
	"--size 16x8",
	"--size 32x16 --scan 4 --multiplex 1 --rows token",
	"--size 16x8 --scan 2 --pixel-runs 0,15,-8,1,0,16,0,0,8 --unconnected 3,2",
	"--size 8x4 --chain 2 --parallel 2 --wall 2x2 --wall-gap 1,2",
	"--size 8x4 --chain 2 --positions 0,0,90,1,4,0,0,0 --module-gains 1,90,80,70",
	"--size 16x8 --chip fm6126a --rows ac-reload --led-current 9000 --board regular",
	"--size 16x8 --chip icnd1065l --registers 0x1c,1,2,3",
	"--size 16x8 --chip fm6353 --grey-bits 12",
	"--size 16x8 --chip dp3369s --rows dp32129 --word-per-edge --resistor 2200",
	"--size 16x8 --rows sm5266 --registers 5,5,4,4",
	"--size 16x8 --board adafruit-hat --dpi-host arm,pl111",
};

struct fuzz_input {
	const u8 *at;
	const u8 *end;
};

static u32 fuzz_take(struct fuzz_input *input, u32 bytes)
{
	u32 value = 0;

	while (bytes-- && input->at < input->end)
		value = value << 8 | *input->at++;

	return value;
}

static int fuzz_property(struct dpled_node *node, const char *name, struct fuzz_input *input,
			 struct dpled_error *err)
{
	static const u8 usual_counts[] = { 1, 1, 1, 1, 1, 2, 3, 4 };
	const struct dpled_origin origin = { .flag = "property", .rank = DPLED_RANK_SUGGESTED };
	u32 head = fuzz_take(input, 1), form = head % 4, count = head / 4, cells[FUZZ_MAX_CELLS], i;

	if (form == FUZZ_WORD)
		return dpled_node_set_string(node, name, fuzz_words[count % ARRAY_SIZE(fuzz_words)],
					     origin, err);
	if (form == FUZZ_BYTES) {
		count = min_t(size_t, count, input->end - input->at);
		input->at += count;
		return dpled_node_set(node, name, input->at - count, count, origin, err);
	}

	/* Most properties have few cells. */
	count = count < 32 ? usual_counts[count % ARRAY_SIZE(usual_counts)] : count - 32;
	for (i = 0; i < count; i++) {
		cells[i] = fuzz_take(input, form == FUZZ_WHOLE_CELLS ? 4 : 1);
		if (form == FUZZ_WHOLE_CELLS || !(cells[i] & 0x80))
			continue;

		/* And most of them small ones, or negative in a run. */
		cells[i] = cells[i] & 0x40 && strstr(name, "runs") ? -(cells[i] % 17) :
			   cells[i] % 5;
	}

	return dpled_node_set_cells(node, name, cells, count, origin, err);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct fuzz_input input = { data, data + size };
	const char *panel = fuzz_panels[fuzz_take(&input, 1) % ARRAY_SIZE(fuzz_panels)];
	struct dpled_desc *desc = dpled_desc_new();
	struct dpled_error err = {};
	int ret;

	ret = dpled_desc_take_line(desc, "--dclk 400k --fps 120", DPLED_RANK_SUGGESTED, &err) ?:
	      dpled_desc_take_line(desc, panel, DPLED_RANK_SUGGESTED, &err);
	fuzz_expect(!ret, "%s", err.text);
	while (!ret && input.at < input.end) {
		const struct dpled_desc_option *option;

		option = dpled_desc_option_at(fuzz_take(&input, 1) % 128);
		if (option && option->property)
			ret = fuzz_property(&desc->display, option->property, &input, &err);
	}
	if (!fuzz_refused(ret, err.text))
		fuzz_desc(desc);
	dpled_desc_free(desc);

	return 0;
}
