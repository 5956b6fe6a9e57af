/* SPDX-License-Identifier: GPL-2.0 */
/* What the C and C++ interfaces share. The C one's struct Color would clash with the class. */
#ifndef DPLED_MATRIX_H
#define DPLED_MATRIX_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The display's description has the hardware, so only some of these act. */
struct RGBLedMatrixOptions {
	const char *hardware_mapping;
	int rows, cols, chain_length, parallel;		/* compared with the display's size */
	int pwm_bits, pwm_lsb_nanoseconds, pwm_dither_bits;
	int brightness;					/* lightness, in percent */
	int scan_mode, row_address_type, multiplexing;
	bool disable_hardware_pulsing, show_refresh_rate, inverse_colors;
	const char *led_rgb_sequence;
	const char *pixel_mapper_config;		/* Rotate and Mirror act */
	const char *panel_type;
	int limit_refresh_rate_hz;			/* swaps a second, at most */
	bool disable_busy_waiting;
};

struct RGBLedRuntimeOptions {
	int gpio_slowdown, rp1_rio;
	int daemon;		/* 1 forks; -1 leaves that, and StartRefresh(), to the program */
	int drop_privileges;	/* 1 gives up root, which is never needed */
	bool do_gpio_init;	/* false shows nothing, as for writing a stream */
	const char *drop_priv_user, *drop_priv_group;
};

/* Pixels are 0xRRGGBB, dimmed already and in the display's order. The matrix frees them. */
struct LedCanvas {
	struct RGBLedMatrix *matrix;
	struct LedCanvas *next;
	uint32_t *pixels;
	size_t bytes;
	uint8_t brightness, dimmed[256];
};

#define DPLED_GLYPH_LISTS 1024

struct LedFont {
	int height, baseline;
	struct dpled_bdf_glyph *glyphs[DPLED_GLYPH_LISTS];	/* by the code's low bits */
};

/* Draws on any target, so that a program's own C++ canvases work too. plot() must clip. */
struct dpled_pen {
	void (*plot)(void *target, int x, int y, const uint8_t *rgb);
	void *target;
	int width, height;
	const uint8_t *colour, *background;	/* the background may be NULL */
};

/* Gives the place on the old canvas of the pixel at @xy on the new one. */
typedef void dpled_mapper_fn(const void *context, int old_width, int old_height, int *xy);

extern const struct RGBLedMatrixOptions dpled_default_options;
extern const struct RGBLedRuntimeOptions dpled_default_runtime;

bool dpled_flags_parse(int *argc, char **argv, struct RGBLedMatrixOptions *options,
		       struct RGBLedRuntimeOptions *runtime, bool removes);
void led_matrix_print_flags(FILE *out);

/* On failure, this says why on standard error and returns NULL. */
struct RGBLedMatrix *dpled_matrix_create(const struct RGBLedMatrixOptions *options,
					 const struct RGBLedRuntimeOptions *runtime);
bool dpled_matrix_start(struct RGBLedMatrix *matrix);
void led_matrix_delete(struct RGBLedMatrix *matrix);
/* Shows @canvas, no sooner than so many frames after the last, and returns the one before. */
struct LedCanvas *dpled_matrix_swap(struct RGBLedMatrix *matrix, struct LedCanvas *canvas,
				    unsigned int frames);
bool dpled_matrix_map(struct RGBLedMatrix *matrix, int width, int height, dpled_mapper_fn *mapper,
		      const void *context);

/* The canvas on show. What is drawn on it appears by itself. */
struct LedCanvas *led_matrix_get_canvas(struct RGBLedMatrix *matrix);
struct LedCanvas *led_matrix_create_offscreen_canvas(struct RGBLedMatrix *matrix);
/* Brightness dims what is drawn from then on. */
uint8_t led_matrix_get_brightness(struct RGBLedMatrix *matrix);
void led_matrix_set_brightness(struct RGBLedMatrix *matrix, uint8_t brightness);
void dpled_frame_set_brightness(struct LedCanvas *canvas, int brightness);

void led_canvas_get_size(const struct LedCanvas *canvas, int *width, int *height);
void led_canvas_set_pixel(struct LedCanvas *canvas, int x, int y, uint8_t r, uint8_t g, uint8_t b);
void led_canvas_subfill(struct LedCanvas *canvas, int x, int y, int width, int height,
			uint8_t r, uint8_t g, uint8_t b);
void led_canvas_fill(struct LedCanvas *canvas, uint8_t r, uint8_t g, uint8_t b);
void led_canvas_clear(struct LedCanvas *canvas);
bool dpled_frame_load(struct LedCanvas *canvas, const void *pixels, size_t bytes);

/* Adds the glyphs of a BDF file, which it closes. False if there are none, or @file is NULL. */
bool dpled_bdf_read(struct LedFont *font, FILE *file);
void dpled_bdf_outline(struct LedFont *outline, const struct LedFont *font);
void dpled_bdf_free(struct LedFont *font);
/* The advance, or -1 if the font lacks the character. */
int dpled_bdf_width(const struct LedFont *font, uint32_t code);

/* Text has its baseline at @y. These two return how far they advanced. */
int dpled_pen_glyph(const struct dpled_pen *pen, const struct LedFont *font, int x, int y,
		    uint32_t code);
int dpled_pen_text(const struct dpled_pen *pen, const struct LedFont *font, int x, int y,
		   const char *utf8, int spacing, bool downwards);
void dpled_pen_line(const struct dpled_pen *pen, int x0, int y0, int x1, int y1);
void dpled_pen_circle(const struct dpled_pen *pen, int x, int y, int radius);
bool dpled_pen_image(const struct dpled_pen *pen, int x, int y, const uint8_t *image, size_t bytes,
		     int width, int height, bool is_bgr);

#ifdef __cplusplus
}
#endif
#endif
