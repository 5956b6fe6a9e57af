// SPDX-License-Identifier: GPL-2.0
/* JPEG through libjpeg, which can decode a large photograph at a fraction of its size. */

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>
#include <jerror.h>

#include "format.h"

#define DPLED_JPEG_MAX_REDUCTION	8
/* A progressive JPEG is held whole, as coefficients, and each scan passes over them all. */
#define DPLED_JPEG_MAX_MEMORY		(128 << 20)
#define DPLED_JPEG_MAX_SCANS		64

struct dpled_jpeg {
	struct jpeg_decompress_struct info;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	struct dpled_error *err;
	jmp_buf escape;
};

static void dpled_jpeg_error(j_common_ptr common)
{
	struct dpled_jpeg *jpeg = common->client_data;
	char message[JMSG_LENGTH_MAX];

	common->err->format_message(common, message);
	if (common->err->msg_code == JERR_NO_BACKING_STORE)
		dpled_fail(jpeg->err, 0,
			   "the progressive JPEG is %ux%u; allowed: one that decodes in %u MB",
			   jpeg->info.image_width, jpeg->info.image_height,
			   DPLED_JPEG_MAX_MEMORY >> 20);
	else
		dpled_fail_damaged(jpeg->err, "JPEG", message);
	longjmp(jpeg->escape, 1);
}

/* libjpeg only warns of missing data, and fills the rest with grey. */
static void dpled_jpeg_message(j_common_ptr common, int level)
{
	struct dpled_jpeg *jpeg = common->client_data;
	int code = common->err->msg_code;

	if (level >= 0 || code == JWRN_EXTRANEOUS_DATA || code == JWRN_ADOBE_XFORM ||
	    code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL)
		return;
	/* In a baseline file, another warning follows if more than the end marker is missing. */
	if (code == JWRN_JPEG_EOF && !jpeg->info.progressive_mode && !jpeg->info.arith_code)
		return;

	dpled_jpeg_error(common);
}

static void dpled_jpeg_progress(j_common_ptr common)
{
	struct dpled_jpeg *jpeg = common->client_data;

	if (jpeg->info.input_scan_number > DPLED_JPEG_MAX_SCANS) {
		dpled_fail(jpeg->err, 0, "the JPEG has too many scans; allowed: up to %u",
			   DPLED_JPEG_MAX_SCANS);
		longjmp(jpeg->escape, 1);
	}
}

static u32 dpled_jpeg_reduction(u32 width, u32 height, u32 least_side)
{
	u32 by = 1;

	while (least_side && by < DPLED_JPEG_MAX_REDUCTION &&
	       (min(width, height) / (2 * by) >= least_side ||
		DIV_ROUND_UP(width, by) * DIV_ROUND_UP(height, by) > DPLED_READER_MAX_PIXELS))
		by *= 2;

	return by;
}

/* Adobe's programs, which write nearly all CMYK files, store 255 for no ink. */
static void dpled_jpeg_put_row(struct dpled_picture *canvas, u32 y, const u8 *row, u32 components)
{
	u32 x, c;

	for (x = 0; x < canvas->width; x++, row += components) {
		u32 white = components > DPLED_COLOURS ? row[DPLED_COLOURS] : U8_MAX;
		u16 rgb[DPLED_COLOURS];

		for (c = 0; c < DPLED_COLOURS; c++)
			rgb[c] = DIV_ROUND_CLOSEST(row[c] * white, U8_MAX);
		dpled_picture_put(canvas, x, y, rgb);
	}
}

static int dpled_jpeg_read(struct dpled_reader *reader, struct dpled_jpeg *jpeg)
{
	struct jpeg_decompress_struct *info = &jpeg->info;
	jpeg_saved_marker_ptr marker;
	JSAMPARRAY row;
	int ret;

	jpeg_create_decompress(info);
	info->mem->max_memory_to_use = DPLED_JPEG_MAX_MEMORY;
	info->progress = &jpeg->progress;
	jpeg_mem_src(info, reader->data, reader->length);
	jpeg_save_markers(info, JPEG_APP0 + 1, U16_MAX);
	jpeg_read_header(info, TRUE);

	for (marker = info->marker_list; marker && reader->orientation == 1; marker = marker->next)
		reader->orientation = dpled_exif_orientation(marker->data, marker->data_length);

	if (max(info->image_width, info->image_height) <= DPLED_PICTURE_MAX_SIDE)
		info->scale_denom = dpled_jpeg_reduction(info->image_width, info->image_height,
							 reader->least_side);
	info->scale_num = 1;
	if (info->out_color_space != JCS_CMYK)
		info->out_color_space = JCS_RGB;
	jpeg_calc_output_dimensions(info);
	ret = dpled_reader_set_size(reader, info->output_width, info->output_height, false,
				    jpeg->err);
	if (ret)
		return ret;

	jpeg_start_decompress(info);
	row = info->mem->alloc_sarray((j_common_ptr)info, JPOOL_IMAGE,
				      info->output_width * info->output_components, 1);
	while (info->output_scanline < info->output_height && jpeg_read_scanlines(info, row, 1))
		dpled_jpeg_put_row(&reader->canvas, info->output_scanline - 1, *row,
				   info->output_components);

	return 0;
}

static int dpled_jpeg_guard(struct dpled_reader *reader, struct dpled_jpeg *jpeg)
{
	if (setjmp(jpeg->escape))
		return -EINVAL;

	return dpled_jpeg_read(reader, jpeg);
}

static int dpled_jpeg_open(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_jpeg jpeg = { .progress.progress_monitor = dpled_jpeg_progress, .err = err };
	int ret;

	jpeg.info.client_data = &jpeg;
	jpeg.info.err = jpeg_std_error(&jpeg.errors);
	jpeg.errors.error_exit = dpled_jpeg_error;
	jpeg.errors.emit_message = dpled_jpeg_message;
	ret = dpled_jpeg_guard(reader, &jpeg);
	jpeg_destroy_decompress(&jpeg.info);

	return ret;
}

static bool dpled_jpeg_matches(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "\xff\xd8");
}

const struct dpled_file_format dpled_jpeg_format = {
	.matches = dpled_jpeg_matches,
	.open = dpled_jpeg_open,
};
