// SPDX-License-Identifier: GPL-2.0
/* Pictures of the panel, as files. */
#include <errno.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model.h"

#define USUAL_WIDTH	1280
#define MAX_PITCH	64
#define MAX_PIXELS	0x4000000
#define LED_RADIUS	0.38	/* in pitches, like the glow's */
#define GLOW_RADIUS	0.55
#define GLOW		0.22
#define MASK_GREY	8
#define LENS_GREY	24

static int save_png(FILE *out, const uint8_t *rgb, unsigned int width, unsigned int height)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = width,
		.height = height,
		.format = PNG_FORMAT_RGB,
	};

	return png_image_write_to_stdio(&image, out, 0, rgb, 0, NULL) ? 0 : -1;
}

static int save_ppm(FILE *out, const uint8_t *rgb, unsigned int width, unsigned int height)
{
	fprintf(out, "P6\n%u %u\n255\n", width, height);
	return fwrite(rgb, 3 * (size_t)width, height, out) == height ? 0 : -1;
}

int emu_save_picture(const char *path, const uint8_t *rgb, unsigned int width,
		     unsigned int height, struct emu_error *error)
{
	const char *suffix = strrchr(path, '.');
	FILE *out = fopen(path, "wb");
	int ret;

	if (!out)
		return emu_fail(error, -errno, "%s: %s", path, strerror(errno));
	errno = EIO;
	if (suffix && !strcasecmp(suffix, ".ppm"))
		ret = save_ppm(out, rgb, width, height);
	else
		ret = save_png(out, rgb, width, height);
	if (fclose(out) || ret)
		return emu_fail(error, -errno, "%s: %s", path, strerror(errno));
	return 0;
}

/* How one point of an LED's square takes its colour from that LED and its neighbours. */
struct spot {
	float unlit;
	float share[3][3];
};

static void shape_spot(struct spot *spot, unsigned int pitch, unsigned int x, unsigned int y)
{
	double dx = (x + 0.5) / pitch - 0.5, dy = (y + 0.5) / pitch - 0.5;
	double lens = fmin(1, fmax(0, (LED_RADIUS - hypot(dx, dy)) * pitch + 0.5));

	spot->unlit = MASK_GREY + (LENS_GREY - MASK_GREY) * lens;
	for (int down = 0; down < 3; down++) {
		for (int across = 0; across < 3; across++) {
			double away = hypot(dx + 1 - across, dy + 1 - down) / GLOW_RADIUS;

			spot->share[down][across] = (1 - lens) * GLOW * exp(-away * away / 2);
		}
	}
	spot->share[1][1] += lens * (255.0 - LENS_GREY) / 255;
}

static void draw_led(uint8_t *out, size_t stride, const struct spot *spots, unsigned int pitch,
		     uint8_t near[3][3][3])
{
	for (unsigned int i = 0; i < pitch * pitch * 3; i++) {
		const struct spot *spot = &spots[i / 3];
		float value = spot->unlit + 0.5;

		for (int down = 0; down < 3; down++)
			for (int across = 0; across < 3; across++)
				value += spot->share[down][across] * near[down][across][i % 3];
		out[i / (3 * pitch) * stride + i % (3 * pitch)] = value < 255 ? value : 255;
	}
}

static void draw_panel(uint8_t *out, const struct spot *spots, const uint8_t *rgb,
		       unsigned int width, unsigned int height, unsigned int pitch)
{
	size_t stride = (size_t)width * pitch * 3;

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < width; x++) {
			uint8_t near[3][3][3] = { 0 };

			for (unsigned int i = 0; i < 9; i++) {
				unsigned int nx = x + i % 3 - 1, ny = y + i / 3 - 1;

				if (nx < width && ny < height)
					memcpy(near[i / 3][i % 3], rgb + (ny * width + nx) * 3, 3);
			}
			draw_led(out + y * pitch * stride + x * pitch * 3, stride, spots, pitch,
				 near);
		}
	}
}

int emu_save_panel(const char *path, const uint8_t *rgb, unsigned int width, unsigned int height,
		   unsigned int pitch, struct emu_error *error)
{
	uint64_t leds = (uint64_t)width * height;
	struct spot *spots;
	uint8_t *out;
	int ret;

	if (leds && !pitch) {
		pitch = fmin(16, fmax(4, USUAL_WIDTH / (width > height ? width : height)));
		while (pitch > 1 && leds * pitch * pitch > MAX_PIXELS)
			pitch--;
	}
	if (!leds || leds > MAX_PIXELS || pitch > MAX_PITCH || leds * pitch * pitch > MAX_PIXELS)
		return emu_fail(error, -EINVAL,
				"%ux%u at pitch %u: allowed a pitch of %u and %u pixels", width,
				height, pitch, MAX_PITCH, MAX_PIXELS);

	spots = calloc(pitch * pitch, sizeof(*spots));
	out = malloc(leds * pitch * pitch * 3);
	if (spots && out) {
		for (unsigned int i = 0; i < pitch * pitch; i++)
			shape_spot(&spots[i], pitch, i % pitch, i / pitch);
		draw_panel(out, spots, rgb, width, height, pitch);
		ret = emu_save_picture(path, out, width * pitch, height * pitch, error);
	} else {
		ret = emu_fail(error, -ENOMEM, "out of memory");
	}
	free(out);
	free(spots);
	return ret;
}
