/* SPDX-License-Identifier: GPL-2.0 */
/* The C interface of rpi-rgb-led-matrix. The rest of it is in dpled-matrix.h. */
#ifndef RPI_RGBMATRIX_C_H
#define RPI_RGBMATRIX_C_H

#include "dpled-matrix.h"

#ifdef __cplusplus
extern "C" {
#endif

struct Color {
	uint8_t r, g, b;
};

/* An option of zero takes its default, and @options gets the values in use. Any may be NULL. */
struct RGBLedMatrix *led_matrix_create_from_options(struct RGBLedMatrixOptions *options,
						    int *argc, char ***argv);
struct RGBLedMatrix *led_matrix_create_from_options_const_argv(struct RGBLedMatrixOptions *options,
							       int argc, char **argv);
struct RGBLedMatrix *
led_matrix_create_from_options_and_rt_options(struct RGBLedMatrixOptions *options,
					      struct RGBLedRuntimeOptions *runtime);
struct RGBLedMatrix *led_matrix_create(int rows, int chained, int parallel);
struct LedCanvas *led_matrix_swap_on_vsync(struct RGBLedMatrix *matrix, struct LedCanvas *canvas);

struct LedFont *load_font(const char *path);
struct LedFont *create_outline_font(struct LedFont *font);
void delete_font(struct LedFont *font);
int baseline_font(struct LedFont *font);
int height_font(struct LedFont *font);
int character_width_font(struct LedFont *font, uint32_t code);

void led_canvas_set_pixels(struct LedCanvas *canvas, int x, int y, int width, int height,
			   struct Color *colors);
void set_image(struct LedCanvas *canvas, int x, int y, const uint8_t *image, size_t bytes,
	       int width, int height, char is_bgr);
int draw_text(struct LedCanvas *canvas, struct LedFont *font, int x, int y,
	      uint8_t r, uint8_t g, uint8_t b, const char *utf8, int spacing);
int vertical_draw_text(struct LedCanvas *canvas, struct LedFont *font, int x, int y,
		       uint8_t r, uint8_t g, uint8_t b, const char *utf8, int spacing);
void draw_circle(struct LedCanvas *canvas, int x, int y, int radius,
		 uint8_t r, uint8_t g, uint8_t b);
void draw_line(struct LedCanvas *canvas, int x0, int y0, int x1, int y1,
	       uint8_t r, uint8_t g, uint8_t b);

#ifdef __cplusplus
}
#endif
#endif
