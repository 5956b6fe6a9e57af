// SPDX-License-Identifier: GPL-2.0
/* A box filter: each new pixel is the mean of the area that it covers. */

#include <math.h>

#include "core/base/text.h"
#include "scale.h"

/* Averages are taken over light, or fine detail would come out too dark. */
#define DPLED_SCALE_GAMMA	2.2

/**
 * struct dpled_axis - one direction of the upright picture
 * @old: its pixels before scaling
 * @new: and after, some of which may lie outside the target
 * @first: the first of those that is inside
 * @count: how many are inside
 * @margin: black pixels before them
 * @is_reversed: the file stores this direction backwards
 */
struct dpled_axis {
	u32 old;
	u64 new;
	u64 first;
	u32 count;
	u32 margin;
	bool is_reversed;
};

struct dpled_scaler {
	const struct dpled_picture *from;
	bool is_transposed;
	struct dpled_axis x;
	struct dpled_axis y;
	float *light;
};

int dpled_parse_scaling(const char *typed, enum dpled_scaling *scaling, struct dpled_error *err)
{
	static const char *const names[] = { "fit", "fill", "exact", NULL };
	u32 chosen = DPLED_SCALE_FIT;
	int ret = dpled_text_choose(dpled_text_of(typed ?: "fit"), "--scale", names, &chosen, err);

	*scaling = chosen;

	return ret;
}

static void dpled_axis_place(struct dpled_axis *axis, u64 new, u32 room)
{
	axis->new = max_t(u64, new, 1);
	axis->count = min_t(u64, axis->new, room);
	axis->first = (axis->new - axis->count) / 2;
	axis->margin = (room - axis->count) / 2;
}

/* How much of old pixel @from lies in new pixel @to, where a whole new pixel is axis->old. */
static u32 dpled_axis_overlap(const struct dpled_axis *axis, u32 from, u64 to)
{
	return min((from + 1) * axis->new, (to + 1) * axis->old) -
	       max(from * axis->new, to * axis->old);
}

static void dpled_scaler_get(const struct dpled_scaler *scaler, u32 x, u32 y,
			     u16 rgb[DPLED_COLOURS])
{
	if (scaler->x.is_reversed)
		x = scaler->x.old - 1 - x;
	if (scaler->y.is_reversed)
		y = scaler->y.old - 1 - y;
	if (scaler->is_transposed)
		swap(x, y);
	dpled_picture_get(scaler->from, x, y, rgb);
}

static void dpled_scaler_sample(const struct dpled_scaler *scaler, u64 x, u64 y,
				u16 rgb[DPLED_COLOURS])
{
	const struct dpled_axis *across = &scaler->x, *down = &scaler->y;
	u32 left = x * across->old / across->new, right = ((x + 1) * across->old - 1) / across->new;
	u32 top = y * down->old / down->new, bottom = ((y + 1) * down->old - 1) / down->new;
	double sum[DPLED_COLOURS] = {}, area = (double)across->old * down->old;
	u32 row, column, c;

	if (left == right && top == bottom) {
		dpled_scaler_get(scaler, left, top, rgb);
		return;
	}

	for (row = top; row <= bottom; row++) {
		double share = dpled_axis_overlap(down, row, y) / area;

		for (column = left; column <= right; column++) {
			double weight = share * dpled_axis_overlap(across, column, x);

			dpled_scaler_get(scaler, column, row, rgb);
			for (c = 0; c < DPLED_COLOURS; c++)
				sum[c] += weight * scaler->light[rgb[c]];
		}
	}

	for (c = 0; c < DPLED_COLOURS; c++)
		rgb[c] = lround(pow(sum[c], 1.0 / DPLED_SCALE_GAMMA));
}

static void dpled_scaler_place(struct dpled_scaler *scaler, const struct dpled_target *target)
{
	u64 width = scaler->x.old, height = scaler->y.old;
	bool is_wider = width * target->height > height * target->width;

	if (target->scaling == DPLED_SCALE_EXACT) {
		/* The size stays. */
	} else if (is_wider == (target->scaling == DPLED_SCALE_FIT)) {
		height = DIV_ROUND_CLOSEST(height * target->width, width);
		width = target->width;
	} else {
		width = DIV_ROUND_CLOSEST(width * target->height, height);
		height = target->height;
	}
	dpled_axis_place(&scaler->x, width, target->width);
	dpled_axis_place(&scaler->y, height, target->height);
}

int dpled_picture_scale(struct dpled_picture *to, const struct dpled_picture *from, u32 orientation,
			const struct dpled_target *target, struct dpled_error *err)
{
	/* Orientations 5 to 8 are 1 to 4 with rows and columns exchanged. */
	u32 corner = (orientation - 1) % 4, values = (from->is_deep ? U16_MAX : U8_MAX) + 1;
	bool transposed = orientation > 4;
	struct dpled_scaler scaler = {
		.from = from,
		.is_transposed = transposed,
		.x.old = transposed ? from->height : from->width,
		.y.old = transposed ? from->width : from->height,
		.x.is_reversed = corner == 1 || corner == 2,
		.y.is_reversed = corner >= 2,
	};
	u32 x, y, i;
	int ret;

	dpled_picture_fini(to);
	ret = dpled_picture_init(to, target->width, target->height, from->is_deep, err);
	if (ret)
		return ret;

	scaler.light = calloc(values, sizeof(*scaler.light));
	if (!scaler.light)
		return dpled_fail(err, -ENOMEM, "out of memory");
	for (i = 0; i < values; i++)
		scaler.light[i] = pow(i, DPLED_SCALE_GAMMA);

	dpled_scaler_place(&scaler, target);
	for (y = 0; y < scaler.y.count; y++) {
		for (x = 0; x < scaler.x.count; x++) {
			u16 rgb[DPLED_COLOURS];

			dpled_scaler_sample(&scaler, scaler.x.first + x, scaler.y.first + y, rgb);
			dpled_picture_put(to, scaler.x.margin + x, scaler.y.margin + y, rgb);
		}
	}
	free(scaler.light);

	return 0;
}
