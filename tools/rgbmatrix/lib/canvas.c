// SPDX-License-Identifier: GPL-2.0
/* Canvases: pictures in ordinary memory, and their brightness. */

#include <math.h>

#include "matrix.h"

/* From lightness to light, both from 0 to 1. */
static double dpled_cie1931(double lightness)
{
	return lightness <= 0.08 ? lightness * 2700 / 24389 : pow((lightness + 0.16) / 1.16, 3);
}

static double dpled_display_light(const struct dpled_kms *kms, int value)
{
	double v = value / 255.0;

	if (!strcmp(kms->curve, "srgb"))
		return v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4);
	if (!strcmp(kms->curve, "cie1931"))
		return dpled_cie1931(v);
	return strcmp(kms->curve, "linear") ? pow(v, kms->gamma) : v;
}

/* Each value keeps the share of its light that it does in the original, which scales lightness. */
void dpled_frame_set_brightness(struct LedCanvas *canvas, int brightness)
{
	double light[256];

	brightness = MIN(MAX(brightness, 1), 100);
	if (brightness == canvas->brightness)
		return;
	canvas->brightness = brightness;
	for (int value = 0; value < 256; value++)
		light[value] = dpled_display_light(&canvas->matrix->kms, value);
	for (int value = 1, nearest = 0; value < 256; value++) {
		double wanted = light[value] * dpled_cie1931(value * brightness / 25500.0) /
				dpled_cie1931(value / 255.0);

		while (nearest < value && light[nearest] + light[nearest + 1] < 2 * wanted)
			nearest++;
		canvas->dimmed[value] = nearest;
	}
}

uint8_t led_matrix_get_brightness(struct RGBLedMatrix *m)
{
	return m->brightness;
}

void led_matrix_set_brightness(struct RGBLedMatrix *m, uint8_t brightness)
{
	m->brightness = brightness;
	for (struct LedCanvas *canvas = m->canvases; canvas; canvas = canvas->next)
		dpled_frame_set_brightness(canvas, brightness);
}

struct LedCanvas *led_matrix_get_canvas(struct RGBLedMatrix *m)
{
	return m->shown;
}

struct LedCanvas *led_matrix_create_offscreen_canvas(struct RGBLedMatrix *m)
{
	size_t bytes = sizeof(uint32_t) * m->kms.width * m->kms.height;
	struct LedCanvas *canvas = calloc(1, sizeof(*canvas) + bytes);

	if (!canvas)
		return NULL;
	*canvas = (struct LedCanvas){ .matrix = m, .pixels = (void *)(canvas + 1), .bytes = bytes };
	dpled_frame_set_brightness(canvas, m->brightness);
	canvas->next = __atomic_exchange_n(&m->canvases, canvas, __ATOMIC_SEQ_CST);
	return canvas;
}

void led_canvas_get_size(const struct LedCanvas *canvas, int *width, int *height)
{
	if (width)
		*width = canvas->matrix->width;
	if (height)
		*height = canvas->matrix->height;
}

static void dpled_frame_drawn(const struct LedCanvas *canvas)
{
	struct RGBLedMatrix *m = canvas->matrix;

	if (canvas == m->shown && !__atomic_exchange_n(&m->is_damaged, true, __ATOMIC_SEQ_CST))
		sem_post(&m->wake);
}

void led_canvas_subfill(struct LedCanvas *canvas, int x, int y, int width, int height,
			uint8_t r, uint8_t g, uint8_t b)
{
	uint32_t pixel = canvas->dimmed[r] << 16 | canvas->dimmed[g] << 8 | canvas->dimmed[b];
	const struct RGBLedMatrix *m = canvas->matrix;
	int64_t right = MIN((int64_t)x + width, m->width);
	int64_t bottom = MIN((int64_t)y + height, m->height);

	for (int row = MAX(y, 0); row < bottom; row++)
		for (int column = MAX(x, 0); column < right; column++)
			if (m->map[row * m->width + column] >= 0)
				canvas->pixels[m->map[row * m->width + column]] = pixel;
	dpled_frame_drawn(canvas);
}

void led_canvas_set_pixel(struct LedCanvas *canvas, int x, int y, uint8_t r, uint8_t g, uint8_t b)
{
	led_canvas_subfill(canvas, x, y, 1, 1, r, g, b);
}

void led_canvas_fill(struct LedCanvas *canvas, uint8_t r, uint8_t g, uint8_t b)
{
	led_canvas_subfill(canvas, 0, 0, INT_MAX, INT_MAX, r, g, b);
}

void led_canvas_clear(struct LedCanvas *canvas)
{
	led_canvas_fill(canvas, 0, 0, 0);
}

bool dpled_frame_load(struct LedCanvas *canvas, const void *pixels, size_t bytes)
{
	if (bytes != canvas->bytes)
		return false;
	memmove(canvas->pixels, pixels, bytes);
	dpled_frame_drawn(canvas);
	return true;
}
