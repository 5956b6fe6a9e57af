// SPDX-License-Identifier: GPL-2.0
/* Framebuffers, and the codes that they should give, worked out without the driver's core. */

#include <fcntl.h>
#include <linux/fb.h>
#include <math.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "client.h"

/* Where red, green and blue are in a little-endian pixel. */
static const struct rig_format {
	u32 fourcc;
	u32 bytes;
	u8 shift[DPLED_COLOURS];
	u8 bits[DPLED_COLOURS];
} rig_formats[] = {
	{ DRM_FORMAT_XRGB8888, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ARGB8888, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_RGB565, 2, { 11, 5, 0 }, { 5, 6, 5 } },
	{ DRM_FORMAT_XRGB2101010, 4, { 20, 10, 0 }, { 10, 10, 10 } },
	{ DRM_FORMAT_XRGB16161616, 8, { 32, 16, 0 }, { 16, 16, 16 } },
	{ DRM_FORMAT_XBGR16161616, 8, { 0, 16, 32 }, { 16, 16, 16 } },
};

static const struct rig_format *rig_format_of(u32 fourcc)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rig_formats); i++)
		if (rig_formats[i].fourcc == fourcc)
			return &rig_formats[i];

	rig_die("unknown format %.4s", (char *)&fourcc);
}

static void rig_buffer_map(struct rig_buffer *buffer, int fd, off_t offset)
{
	buffer->map = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (buffer->map == MAP_FAILED)
		rig_die("cannot map a buffer: %m");
}

void rig_buffer_create_sized(struct rig_buffer *buffer, struct rig_client *client, u32 format,
			     u32 width, u32 height)
{
	struct drm_mode_create_dumb dumb = {
		.width = width,
		.height = height,
		.bpp = rig_format_of(format)->bytes * 8,
	};
	u32 handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	struct drm_mode_map_dumb map = {};

	*buffer = (struct rig_buffer){ .format = format, .width = width, .height = height };
	if (drmIoctl(client->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		rig_die("cannot make a buffer: %m");

	buffer->pitch = dumb.pitch;
	buffer->size = dumb.size;
	map.handle = dumb.handle;
	handles[0] = dumb.handle;
	pitches[0] = dumb.pitch;
	if (drmIoctl(client->fd, DRM_IOCTL_MODE_MAP_DUMB, &map) ||
	    drmModeAddFB2(client->fd, width, height, format, handles, pitches, offsets,
			  &buffer->id, 0))
		rig_die("cannot make a framebuffer: %m");
	rig_buffer_map(buffer, client->fd, map.offset);
}

void rig_buffer_create(struct rig_buffer *buffer, struct rig_client *client, u32 format)
{
	rig_buffer_create_sized(buffer, client, format, client->mode.hdisplay,
				client->mode.vdisplay);
}

int rig_buffer_map_fbdev(struct rig_buffer *buffer, const struct rig *rig)
{
	int fd = open(rig_path(rig, "fb"), O_RDWR | O_CLOEXEC);
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo var;

	if (fd < 0 || ioctl(fd, FBIOGET_FSCREENINFO, &fixed) ||
	    ioctl(fd, FBIOGET_VSCREENINFO, &var))
		rig_die("cannot open the fbdev: %m");
	if (var.bits_per_pixel != 32 || var.red.offset != 16 || var.blue.offset)
		rig_die("the fbdev is not XRGB8888");

	*buffer = (struct rig_buffer){
		.format = DRM_FORMAT_XRGB8888,
		.width = var.xres,
		.height = var.yres,
		.pitch = fixed.line_length,
		.size = fixed.line_length * var.yres,
	};
	rig_buffer_map(buffer, fd, 0);

	return fd;
}

void rig_buffer_unmap(struct rig_buffer *buffer)
{
	if (buffer->map)
		munmap(buffer->map, buffer->size);
	buffer->map = NULL;
}

void *rig_buffer_pixel(const struct rig_buffer *buffer, u32 x, u32 y)
{
	return buffer->map + y * buffer->pitch + x * rig_format_of(buffer->format)->bytes;
}

void rig_buffer_noise(struct rig_buffer *buffer, u32 seed)
{
	size_t i;

	for (i = 0; i < buffer->size; i++)
		buffer->map[i] = rand_r(&seed) >> 8;
}

u16 rig_code(double share, double gamma, u32 levels)
{
	return lround((levels - 1) * pow(share, gamma));
}

/* DRM widens a narrow channel to 8 bits by repeating its high bits. */
static double rig_share(u32 value, u32 bits)
{
	if (bits < 8)
		return (value << (8 - bits) | value >> (2 * bits - 8)) / 255.0;

	return value / (exp2(bits) - 1);
}

u16 *rig_codes(const struct rig *rig, const struct rig_buffer *buffer)
{
	u16 *codes = calloc(buffer->width * buffer->height, DPLED_COLOURS * sizeof(*codes));
	const struct rig_format *format = rig_format_of(buffer->format);
	u32 levels = rig_read_number(rig, "grey_levels"), i, c;
	double gamma = rig_read_number(rig, "gamma");

	if (!codes)
		rig_die("out of memory");

	for (i = 0; i < buffer->width * buffer->height; i++) {
		u64 pixel = 0;

		memcpy(&pixel, rig_buffer_pixel(buffer, i % buffer->width, i / buffer->width),
		       format->bytes);
		for (c = 0; c < DPLED_COLOURS; c++) {
			u32 value = pixel >> format->shift[c] & (BIT(format->bits[c]) - 1);

			codes[i * DPLED_COLOURS + c] = rig_code(rig_share(value, format->bits[c]),
								gamma, levels);
		}
	}

	return codes;
}

bool rig_wait_buffer(struct rig *rig, const struct rig_buffer *buffer)
{
	u16 *codes = rig_codes(rig, buffer);
	bool shown = rig_wait_shown(rig, codes);

	free(codes);

	return shown;
}
