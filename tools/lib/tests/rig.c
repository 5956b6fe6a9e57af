// SPDX-License-Identifier: GPL-2.0
/* Plays the core into the emulator, and judges every frame against libm. */

#include <math.h>

#include "core/chips/depuw/current.h"
#include "core/panel/calibration.h"
#include "desc/node.h"
#include "rig.h"

#define RIG_DCLK_HZ	12500000
#define RIG_MAX_CELLS	1024

static __printf(2, 3) void rig_fail(struct rig *rig, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*rig->err.text)
		vsnprintf(rig->err.text, sizeof(rig->err.text), format, args);
	va_end(args);
}

u32 rig_random(struct rig *rig, u32 least, u32 most)
{
	return least + rand_r(&rig->seed) % (most - least + 1);
}

bool rig_ok(const struct rig *rig)
{
	if (*rig->err.text)
		printf("# %s\n", rig->err.text);

	return !*rig->err.text;
}

static void rig_add_property(struct dpled_node *node, char *text)
{
	const struct dpled_origin origin = {};
	struct dpled_error err;
	char name[64], *rest, *word;
	u32 cells[RIG_MAX_CELLS];
	int count = 0;

	word = strtok_r(text, " ", &rest);
	if (!word)
		return;
	snprintf(name, sizeof(name), "depuw,%s", word);

	while ((word = strtok_r(NULL, " ", &rest)) && !isalpha(*word))
		cells[count++] = strtol(word, NULL, 0);
	if (word)
		dpled_node_set_string(node, name, word, origin, &err);
	else
		dpled_node_set_cells(node, name, cells, count, origin, &err);
}

bool rig_describe(struct rig *rig, const char *name, const char *node)
{
	const struct dpled_chip *chip = dpled_chip_find(name, &rig->err);
	char *copy = strdupa(node), *property;
	struct dpled_node parsed = {};
	struct dpled_node_props props;
	struct dpled_error err;
	int ret;

	if (!chip)
		return false;

	while ((property = strsep(&copy, ";")))
		rig_add_property(&parsed, property);
	ret = dpled_panel_parse(&rig->panel, chip, dpled_node_props_init(&props, &parsed), &err);
	dpled_node_fini(&parsed);
	if (ret) {
		rig_fail(rig, "%s", err.text);
		return false;
	}

	rig->settings = rig->panel.defaults;
	dpled_wire_init(&rig->wire, rig->panel.geometry.sets > 2 ? 32 : 16, RIG_DCLK_HZ);

	return true;
}

static double rig_curve(const struct dpled_settings *settings, double input)
{
	switch (settings->curve) {
	case DPLED_CURVE_SRGB:
		return input <= 0.04045 ? input / 12.92 : pow((input + 0.055) / 1.055, 2.4);
	case DPLED_CURVE_CIE1931:
		return input <= 0.08 ? input * 2700 / 24389 : pow((input + 0.16) / 1.16, 3);
	case DPLED_CURVE_LINEAR:
		return input;
	default:
		return pow(input, settings->gamma / 1000.0);
	}
}

/* The colour line of the first set that carries @colour, or -1 if the module lacks it. */
static int rig_line_of(const struct rig *rig, u32 colour)
{
	const u8 *pins = rig->panel.geometry.pin_colour, *pin = memchr(pins, colour, DPLED_COLOURS);

	return pin ? pin - pins : -1;
}

static void rig_expect_module(struct rig *rig, const struct dpled_module *module, u32 colour)
{
	const struct dpled_geometry *geometry = &rig->panel.geometry;
	const struct dpled_settings *settings = &rig->settings;
	u32 width = module->rotation % 180 ? geometry->module_height : geometry->module_width;
	double scale = module->gain[colour] / 100.0 * settings->white_balance[colour] / 100000 *
		       settings->brightness / DPLED_MAX_BRIGHTNESS;
	u32 i;

	/* Gain, balance, brightness and calibration are each rounded to 15 or 16 bits. */
	if (scale < 1 || rig->recorder.encoder.layout.trim)
		rig->now.slack = 5.0 / DPLED_ONE;
	if (rig->panel.chip->family == &dpled_depuw_family)
		scale *= (double)dpled_depuw_gain(&settings->registers, colour) / DPLED_GAIN_ONE;

	for (i = 0; i < geometry->module_width * geometry->module_height; i++) {
		u32 pixel = (module->y + i / width) * geometry->width + module->x + i % width;
		u32 led = pixel * DPLED_COLOURS + colour;

		rig->now.light[led] = scale * rig->factors[led] *
				      rig_curve(settings, rig->input[led]);
	}
}

/* What was expected until now may still be shown, unless it never reached the wire. */
static void rig_expect(struct rig *rig, bool black)
{
	const struct dpled_geometry *geometry = &rig->panel.geometry;
	u32 module, colour;

	if (rig->frames_right)
		swap(rig->before, rig->now);
	rig->frames_right = 0;
	rig->now.slack = 0;
	/* A deep input lies between the curve's knots, which costs a hundredth of a code. */
	rig->now.rounding = rig->recorder.encoder.picture.is_deep ? 0.52 : 0.5001;
	memset(rig->now.light, 0, rig->leds * sizeof(*rig->now.light));

	for (module = 0; module < dpled_module_count(geometry) && !black; module++)
		for (colour = 0; colour < DPLED_COLOURS; colour++)
			if (rig_line_of(rig, colour) >= 0)
				rig_expect_module(rig, &geometry->modules[module], colour);
}

/* Returns the first LED whose light is not the nearest code to @ideal, or -1. */
static int rig_find_wrong(struct rig *rig, const struct ideal *ideal, u32 levels, double *code)
{
	const struct dpled_encoder *encoder = &rig->recorder.encoder;
	/* Plain chips dim by their pulses too, and the pins may show a finer step than a code. */
	double pulses = (double)encoder->pulse_share / DPLED_ONE;
	u32 planned = rig->panel.chip->family->pwm ? levels : encoder->plan.levels;
	double steps = (levels - 1.0) / (planned - 1);
	double slack = ideal->rounding * fmax(steps, 1) + ideal->slack * levels / pulses;
	const u32 *light = emu_light(rig->emu);
	u32 colour, led;

	for (colour = 0; colour < DPLED_COLOURS; colour++) {
		double gain = emu_gain(rig->emu, max(rig_line_of(rig, colour), 0), 0);

		for (led = colour; led < rig->leds; led += DPLED_COLOURS) {
			*code = ideal->light[led] / gain / pulses * (levels - 1);
			if (fabs(light[led] - *code) > slack)
				return led;
		}
	}

	return -1;
}

static void rig_judge_frame(struct emu *emu, const struct emu_frame *frame, void *context)
{
	struct rig *rig = context;
	double code, old_code;
	int led;

	/* Detection pulses ROW too, but runs no PWM cycle. */
	if (!frame->cycles)
		return;

	led = rig_find_wrong(rig, &rig->now, frame->levels, &code);
	if (led < 0)
		rig->frames_right++;
	else if (rig->frames_right ||
		 rig_find_wrong(rig, &rig->before, frame->levels, &old_code) >= 0)
		rig_fail(rig, "frame %llu: colour %u at %u, %u gives %u, not %.3f, of %u levels",
			 (unsigned long long)frame->number, led % DPLED_COLOURS,
			 led / DPLED_COLOURS % emu_width(emu), led / DPLED_COLOURS / emu_width(emu),
			 emu_light(emu)[led], code, frame->levels);
}

static void rig_note_fault(const struct emu_fault *fault, void *context)
{
	rig_fail(context, "%s", fault->text);
}

static void rig_transfer(void *context, const void *words, size_t bytes)
{
	struct rig *rig = context;
	const struct dpled_timing *timing = &rig->recorder.encoder.plan.timing;
	const struct emu_raster raster = {
		.pixels = words,
		.width = timing->width,
		.height = timing->height,
		.hblank = rig->wire.raster.hblank,
		.vblank = rig->wire.raster.vblank,
	};

	if (rig->dpi) {
		if (bytes != (size_t)timing->width * timing->height * sizeof(u32))
			rig_fail(rig, "%zu bytes are no %ux%u raster", bytes, timing->width,
				 timing->height);
		else
			emu_dpi_scan_out(rig->dpi, &raster);
		return;
	}

	if (!bytes || bytes > (rig->wire.max_transfer ?: bytes))
		rig_fail(rig, "a transfer of %zu bytes does not suit the link", bytes);
	emu_spi_write(rig->spi, words, bytes);
	emu_spi_deselect(rig->spi);
}

static int rig_create_panel(struct rig *rig, enum emu_memory memory)
{
	struct emu_error error;

	dpled_wiring_init(&rig->wiring, &rig->panel, &rig->wire);
	rig->wiring.config.memory = memory;
	rig->wiring.config.timed = rig->timed;
	rig->wiring.dpi.hold_in_blanking = rig_random(rig, 0, 1);

	rig->emu = emu_create(&rig->wiring.config, &error);
	if (rig->emu && dpled_wire_is_raster(&rig->wire))
		rig->dpi = emu_dpi_create(rig->emu, &rig->wiring.dpi, &error);
	else if (rig->emu)
		rig->spi = emu_spi_create(rig->emu, &rig->wiring.spi, &error);
	if (!rig->spi && !rig->dpi) {
		rig_fail(rig, "the emulator says: %s", error.text);
		return -EPROTO;
	}

	emu_on_fault(rig->emu, rig_note_fault, rig);
	emu_on_frame(rig->emu, rig_judge_frame, rig);

	return 0;
}

void rig_adopt(struct rig *rig, const struct dpled_desc *desc)
{
	rig->panel = desc->panel;
	rig->wire = desc->wire;
	rig->settings = desc->panel.defaults;
}

int rig_connect(struct rig *rig, enum emu_memory memory)
{
	const struct dpled_geometry *geometry = &rig->panel.geometry;
	struct dpled_error err;
	u32 led;
	int ret;

	ret = dpled_recorder_init(&rig->recorder, &rig->panel, &rig->wire, &rig->settings, &err);
	if (ret) {
		rig_fail(rig, "%s", err.text);
		return ret;
	}
	rig->recorder.transfer = rig_transfer;
	rig->recorder.context = rig;

	rig->leds = geometry->width * geometry->height * DPLED_COLOURS;
	rig->input = calloc(rig->leds, sizeof(double));
	rig->factors = calloc(rig->leds, sizeof(double));
	rig->now.light = calloc(rig->leds, sizeof(double));
	rig->before.light = calloc(rig->leds, sizeof(double));
	for (led = 0; led < rig->leds; led++)
		rig->factors[led] = 1;

	ret = rig_create_panel(rig, memory);
	if (ret)
		return ret;
	dpled_recorder_start(&rig->recorder);

	return *rig->err.text ? -EPROTO : 0;
}

void rig_free(struct rig *rig)
{
	if (rig->spi)
		emu_spi_destroy(rig->spi);
	if (rig->dpi)
		emu_dpi_destroy(rig->dpi);
	if (rig->emu)
		emu_destroy(rig->emu);
	dpled_recorder_fini(&rig->recorder);
	free(rig->input);
	free(rig->factors);
	free(rig->now.light);
	free(rig->before.light);
	memset(rig, 0, sizeof(*rig));
}

/* From DRM's description of the formats. A short field is widened by repeating its bits. */
static const struct {
	u8 bytes;
	u8 wide_bits;
	u8 bits[DPLED_COLOURS];
	u8 shift[DPLED_COLOURS];
} rig_formats[] = {
	[DPLED_XRGB8888] = { 4, 8, { 8, 8, 8 }, { 16, 8, 0 } },
	[DPLED_RGB565] = { 2, 8, { 5, 6, 5 }, { 11, 5, 0 } },
	[DPLED_XRGB2101010] = { 4, 16, { 10, 10, 10 }, { 20, 10, 0 } },
	[DPLED_XRGB16161616] = { 8, 16, { 16, 16, 16 }, { 32, 16, 0 } },
	[DPLED_XBGR16161616] = { 8, 16, { 16, 16, 16 }, { 0, 16, 32 } },
};

static double rig_input_of(enum dpled_format format, const u8 *pixel, u32 colour)
{
	u32 bits = rig_formats[format].bits[colour], wide = rig_formats[format].wide_bits;
	u64 field = get_unaligned_le64(pixel) >> rig_formats[format].shift[colour];

	field &= BIT(bits) - 1;

	return (double)((field << bits | field) >> (2 * bits - wide)) / (BIT(wide) - 1);
}

void rig_draw(struct rig *rig, enum dpled_format format, const struct dpled_rect *rect)
{
	u32 width = rig->panel.geometry.width, height = rig->panel.geometry.height;
	u32 step = rig_formats[format].bytes, size = width * height * step + sizeof(u64);
	struct dpled_rect area = rect ? *rect : (struct dpled_rect){ 0, 0, width, height };
	u8 *noise = malloc(size);
	const struct dpled_image image = { noise, step, width * step, format };
	u32 i, x, y;

	for (i = 0; i < size; i++)
		noise[i] = rig_random(rig, 0, U8_MAX);
	for (y = area.y1; y < area.y2; y++)
		for (x = area.x1; x < area.x2; x++)
			for (i = 0; i < DPLED_COLOURS; i++)
				rig->input[(y * width + x) * DPLED_COLOURS + i] =
					rig_input_of(format, &noise[(y * width + x) * step], i);

	dpled_encoder_draw(&rig->recorder.encoder, &image, rect);
	free(noise);
	rig_expect(rig, false);
}

void rig_draw_ramp(struct rig *rig, u32 least, u32 most)
{
	u32 *pixels = calloc(rig->leds / DPLED_COLOURS, sizeof(*pixels)), led;
	const struct dpled_image image = {
		(const u8 *)pixels, sizeof(*pixels), rig->panel.geometry.width * sizeof(*pixels),
		DPLED_XRGB8888,
	};

	for (led = 0; led < rig->leds; led++) {
		u32 grey = least + led / DPLED_COLOURS % (most - least + 1);

		pixels[led / DPLED_COLOURS] = grey * 0x010101;
		rig->input[led] = grey / 255.0;
	}

	dpled_encoder_draw(&rig->recorder.encoder, &image, NULL);
	free(pixels);
	rig_expect(rig, false);
}

bool rig_calibrate(struct rig *rig)
{
	const struct dpled_geometry *geometry = &rig->panel.geometry;
	size_t size = dpled_calibration_size(geometry->width, geometry->height);
	u16 *factors = calloc(rig->leds, sizeof(*factors));
	void *file = malloc(size);
	u32 led;

	for (led = 0; led < rig->leds; led++) {
		factors[led] = rig_random(rig, 0, DPLED_TRIM_ONE);
		rig->factors[led] = (double)factors[led] / DPLED_TRIM_ONE;
	}
	dpled_calibration_write(file, geometry->width, geometry->height, factors);
	dpled_calibration_load(&rig->recorder.encoder.layout, geometry, file, size, &rig->err);
	free(file);
	free(factors);

	return !*rig->err.text;
}

bool rig_show(struct rig *rig)
{
	const u16 *codes;
	u32 led;

	dpled_recorder_frames(&rig->recorder, DPLED_FRAME_LIT, 2);
	if (!rig->frames_right)
		rig_fail(rig, "the picture was not shown");

	codes = emu_uploaded_codes(rig->emu);
	for (led = 0; led < rig->leds && !*rig->err.text; led++)
		if (codes[led] != emu_light(rig->emu)[led])
			rig_fail(rig, "LED %u was sent %u but gives %u", led, codes[led],
				 emu_light(rig->emu)[led]);

	return !*rig->err.text;
}

bool rig_stop(struct rig *rig)
{
	rig_expect(rig, true);
	dpled_recorder_frames(&rig->recorder, DPLED_FRAME_BLACK, 2);
	if (!rig->frames_right)
		rig_fail(rig, "black was not shown");

	dpled_recorder_sequence(&rig->recorder, DPLED_SEQUENCE_STOP);
	emu_stop(rig->emu);
	if (emu_double_edge(rig->emu))
		rig_fail(rig, "the chips were left in double-edge mode");

	return !*rig->err.text;
}

int rig_change(struct rig *rig, const char *text)
{
	struct dpled_encoder *encoder = &rig->recorder.encoder;
	struct dpled_settings settings = rig->settings;
	enum dpled_change change;
	struct dpled_error err;
	struct dpled_plan plan;
	int ret;

	ret = dpled_settings_read(&settings, &rig->panel, dpled_text_of(text), &err) ?:
	      dpled_plan_make(&plan, &rig->panel, &rig->wire, &settings, &encoder->plan.timing,
			      &err);
	if (ret)
		return ret;

	change = dpled_encoder_change(encoder, &settings, &plan);
	if (change == DPLED_CHANGE_RESTART)
		rig_stop(rig);

	rig->settings = settings;
	dpled_encoder_configure(encoder, &settings, &plan);
	rig_expect(rig, false);

	if (change == DPLED_CHANGE_RESTART)
		dpled_recorder_sequence(&rig->recorder, DPLED_SEQUENCE_RESTART);
	if (change != DPLED_CHANGE_SEAMLESS)
		dpled_recorder_frames(&rig->recorder, DPLED_FRAME_UNLIT, 1);

	return 0;
}
