// SPDX-License-Identifier: GPL-2.0

#include "testcard_picture.h"

int dpled_testcard_picture(struct dpled_picture *picture, const struct dpled_geometry *geometry,
			   enum dpled_testcard card, struct dpled_error *err)
{
	struct dpled_canvas canvas;
	u32 i;

	if (dpled_picture_init(picture, geometry->width, geometry->height, false, err) ||
	    dpled_canvas_init(&canvas, geometry->width, geometry->height))
		return dpled_fail(err, -ENOMEM, "out of memory");

	dpled_testcard_draw(&canvas, geometry, card);
	for (i = 0; i < canvas.width * canvas.height; i++)
		put_unaligned_le32(canvas.shallow[i], picture->pixels + i * sizeof(u32));
	dpled_canvas_fini(&canvas);

	return 0;
}
