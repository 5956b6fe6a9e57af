// SPDX-License-Identifier: GPL-2.0
/* What only C programs call. It stays out of a C++ program, which may use these names itself. */

#include "../include/led-matrix-c.h"
#include "matrix.h"

#define DPLED_PEN(canvas, r, g, b)	dpled_pen_on(canvas, &(struct dpled_pen){ \
	.colour = (uint8_t[]){ r, g, b } })

static struct RGBLedMatrix *dpled_create(struct RGBLedMatrixOptions *o,
					 struct RGBLedRuntimeOptions r, int *argc, char **argv,
					 bool removes)
{
	const struct RGBLedMatrixOptions *usual = &dpled_default_options;
	struct RGBLedMatrixOptions none = {};

	o = o ?: &none;
	o->hardware_mapping = o->hardware_mapping ?: usual->hardware_mapping;
	o->led_rgb_sequence = o->led_rgb_sequence ?: usual->led_rgb_sequence;
	o->rows = o->rows ?: usual->rows;
	o->cols = o->cols ?: usual->cols;
	o->chain_length = o->chain_length ?: usual->chain_length;
	o->parallel = o->parallel ?: usual->parallel;
	o->pwm_bits = o->pwm_bits ?: usual->pwm_bits;
	o->brightness = o->brightness ?: usual->brightness;
	r.do_gpio_init = true;
	return !argc || !argv || dpled_flags_parse(argc, argv, o, &r, removes) ?
		dpled_matrix_create(o, &r) : NULL;
}

struct RGBLedMatrix *led_matrix_create_from_options(struct RGBLedMatrixOptions *options,
						    int *argc, char ***argv)
{
	return dpled_create(options, dpled_default_runtime, argc, argv ? *argv : NULL, true);
}

struct RGBLedMatrix *led_matrix_create_from_options_const_argv(struct RGBLedMatrixOptions *options,
							       int argc, char **argv)
{
	return dpled_create(options, dpled_default_runtime, &argc, argv, false);
}

struct RGBLedMatrix *
led_matrix_create_from_options_and_rt_options(struct RGBLedMatrixOptions *options,
					      struct RGBLedRuntimeOptions *runtime)
{
#ifdef DPLED_RUST_LAYOUT
	/* The crate declares both structures itself, as an older library had them. */
	const struct {
		const char *mapping;
		int rows, cols, chain, parallel, pwm[3], brightness, wiring[3];
		const char *sequence, *mappers, *panel;
		bool switches[3];
		int limit;
	} *o = (void *)options;
	const struct { int slowdown, daemon, drops; } *r = (void *)runtime;

	return dpled_create(&(struct RGBLedMatrixOptions){
		.rows = o->rows, .cols = o->cols, .chain_length = o->chain, .parallel = o->parallel,
		.brightness = o->brightness, .pixel_mapper_config = o->mappers,
		.limit_refresh_rate_hz = o->limit,
	}, (struct RGBLedRuntimeOptions){ .daemon = r->daemon, .drop_privileges = r->drops },
	NULL, NULL, false);
#endif
	return dpled_create(options, runtime ? *runtime : dpled_default_runtime, NULL, NULL, false);
}

struct RGBLedMatrix *led_matrix_create(int rows, int chained, int parallel)
{
	return led_matrix_create_from_options(&(struct RGBLedMatrixOptions){
		.rows = rows, .chain_length = chained, .parallel = parallel }, NULL, NULL);
}

struct LedCanvas *led_matrix_swap_on_vsync(struct RGBLedMatrix *matrix, struct LedCanvas *canvas)
{
	return dpled_matrix_swap(matrix, canvas, 1);
}

struct LedFont *load_font(const char *path)
{
	struct LedFont *font = calloc(1, sizeof(*font));

	if (font && path && dpled_bdf_read(font, fopen(path, "re")))
		return font;
	free(font);
	return NULL;
}

struct LedFont *create_outline_font(struct LedFont *font)
{
	struct LedFont *outline = malloc(sizeof(*outline));

	if (outline)
		dpled_bdf_outline(outline, font);
	return outline;
}

void delete_font(struct LedFont *font)
{
	if (font)
		dpled_bdf_free(font);
	free(font);
}

int baseline_font(struct LedFont *font)
{
	return font->baseline;
}

int height_font(struct LedFont *font)
{
	return font->height;
}

int character_width_font(struct LedFont *font, uint32_t code)
{
	return dpled_bdf_width(font, code);
}

static void dpled_plot(void *canvas, int x, int y, const uint8_t *rgb)
{
	led_canvas_set_pixel(canvas, x, y, rgb[0], rgb[1], rgb[2]);
}

static struct dpled_pen *dpled_pen_on(struct LedCanvas *canvas, struct dpled_pen *pen)
{
	pen->plot = dpled_plot;
	pen->target = canvas;
	led_canvas_get_size(canvas, &pen->width, &pen->height);
	return pen;
}

void set_image(struct LedCanvas *canvas, int x, int y, const uint8_t *image, size_t bytes,
	       int width, int height, char is_bgr)
{
	dpled_pen_image(DPLED_PEN(canvas, 0, 0, 0), x, y, image, bytes, width, height, is_bgr);
}

void led_canvas_set_pixels(struct LedCanvas *canvas, int x, int y, int width, int height,
			   struct Color *colors)
{
	set_image(canvas, x, y, &colors->r, sizeof(*colors) * width * height, width, height, false);
}

int draw_text(struct LedCanvas *canvas, struct LedFont *font, int x, int y,
	      uint8_t r, uint8_t g, uint8_t b, const char *utf8, int spacing)
{
	return dpled_pen_text(DPLED_PEN(canvas, r, g, b), font, x, y, utf8, spacing, false);
}

int vertical_draw_text(struct LedCanvas *canvas, struct LedFont *font, int x, int y,
		       uint8_t r, uint8_t g, uint8_t b, const char *utf8, int spacing)
{
	return dpled_pen_text(DPLED_PEN(canvas, r, g, b), font, x, y, utf8, spacing, true);
}

void draw_circle(struct LedCanvas *canvas, int x, int y, int radius,
		 uint8_t r, uint8_t g, uint8_t b)
{
	dpled_pen_circle(DPLED_PEN(canvas, r, g, b), x, y, radius);
}

void draw_line(struct LedCanvas *canvas, int x0, int y0, int x1, int y1,
	       uint8_t r, uint8_t g, uint8_t b)
{
	dpled_pen_line(DPLED_PEN(canvas, r, g, b), x0, y0, x1, y1);
}
