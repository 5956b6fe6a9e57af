// SPDX-License-Identifier: GPL-2.0
/* From the emulator's light and codes to files. */

#include <math.h>

#include "file.h"
#include "look.h"

static double ctl_undo_curve(const struct dpled_settings *settings, double light)
{
	switch (settings->curve) {
	case DPLED_CURVE_SRGB:
		return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
	case DPLED_CURVE_CIE1931:
		return light <= 0.008856 ? 9.033 * light : 1.16 * cbrt(light) - 0.16;
	case DPLED_CURVE_LINEAR:
		return light;
	default:
		return pow(light, (double)DPLED_MILLI / settings->gamma);
	}
}

void ctl_look(struct emu *emu, const struct dpled_settings *settings, u8 *rgb)
{
	size_t count = (size_t)emu_width(emu) * emu_height(emu) * DPLED_COLOURS, i;
	const struct emu_frame *frame = emu_last_frame(emu);
	const u32 *light = emu_light(emu);

	memset(rgb, 0, count);
	for (i = 0; frame && frame->levels > 1 && i < count; i++) {
		double share = fmin(1, light[i] / (frame->levels - 1.0));

		if (light[i])
			rgb[i] = lround(U8_MAX * ctl_undo_curve(settings, share));
	}
}

int ctl_check_look_names(const struct ctl_args *args, struct dpled_error *err)
{
	const char *path = ctl_value(args, "output");
	const char *suffix = path ? strrchr(basename(path), '.') : NULL;

	if (suffix && strcasecmp(suffix, ".png") && strcasecmp(suffix, ".ppm"))
		return dpled_fail(err, -EINVAL,
				  "--output: %.20s is not written; allowed: .png or .ppm", suffix);
	if (!args->operand_count)
		return 0;

	return dpled_check_not_input(path, args->operands[0], err) ?:
	       dpled_check_not_input(ctl_value(args, "codes"), args->operands[0], err) ?:
	       dpled_check_not_input(ctl_value(args, "vcd"), args->operands[0], err);
}

int ctl_save_look(const struct ctl_args *args, const u8 *rgb, u32 width, u32 height,
		  struct dpled_error *err)
{
	const char *path = ctl_value(args, "output");
	struct emu_error why;
	int ret;

	if (!path)
		return 0;

	if (ctl_value(args, "leds"))
		ret = emu_save_panel(path, rgb, width, height, 0, &why);
	else
		ret = emu_save_picture(path, rgb, width, height, &why);

	return ret ? dpled_fail(err, ret, "%s", why.text) : 0;
}

int ctl_save_codes(const struct ctl_args *args, const u16 *codes, u32 width, u32 height,
		   struct dpled_error *err)
{
	const char *path = ctl_value(args, "codes");
	struct dpled_output output;
	size_t i;
	int ret;

	if (!path)
		return 0;
	if (!codes)
		return dpled_fail(err, -ENODATA,
				  "--codes: no whole upload was seen; do --size, --scan and --chain match the panel?");

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;
	for (i = 0; i < (size_t)width * height * DPLED_COLOURS; i++) {
		putc(codes[i] & U8_MAX, output.file);
		putc(codes[i] >> 8, output.file);
	}

	return dpled_output_commit(&output, err);
}
