// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void copy_one(struct dpled_canvas *canvas, enum dpled_format format, u64 pixel)
{
	__le64 bytes = cpu_to_le64(pixel);
	const struct dpled_image image = { .origin = &bytes, .format = format };

	dpled_canvas_clear(canvas, dpled_format_is_deep(format));
	dpled_canvas_copy(canvas, &image, &(struct dpled_rect){ 0, 0, 1, 1 });
}

static void short_fields_keep_their_full_range(struct kunit *test)
{
	static const u16 wide[] = { 0xffff, 0x8020, 0x0040 }, exact[] = { 0x1111, 0x2222, 0x3333 };
	struct dpled_canvas canvas;

	KUNIT_ASSERT_EQ(test, dpled_canvas_init(&canvas, 1, 1), 0);
	copy_one(&canvas, DPLED_RGB565, 31 << 11 | 32 << 5 | 1);
	KUNIT_EXPECT_EQ(test, canvas.shallow[0], 0xff8208);
	copy_one(&canvas, DPLED_XRGB2101010, 3U << 30 | 1023 << 20 | 512 << 10 | 1);
	KUNIT_EXPECT_MEMEQ(test, canvas.deep, wide, sizeof(wide));
	copy_one(&canvas, DPLED_XRGB16161616, 0xffff111122223333);
	KUNIT_EXPECT_MEMEQ(test, canvas.deep, exact, sizeof(exact));
	copy_one(&canvas, DPLED_XBGR16161616, 0xffff333322221111);
	KUNIT_EXPECT_MEMEQ(test, canvas.deep, exact, sizeof(exact));
	dpled_canvas_fini(&canvas);
}

/* The source is 2 wide and 3 high, and is turned clockwise. */
static void signed_steps_turn_the_picture(struct kunit *test)
{
	static const u8 source[6][4] = { { 1 }, { 2 }, { 3 }, { 4 }, { 5 }, { 6 } };
	static const u32 turned[] = { 0, 3, 1, 0, 4, 2, 0 };
	const struct dpled_image image = { source[4], -8, 4, DPLED_XRGB8888 };
	struct dpled_canvas canvas;

	KUNIT_ASSERT_EQ(test, dpled_canvas_init(&canvas, 3, 2), 0);
	dpled_canvas_copy(&canvas, &image, &(struct dpled_rect){ 1, 0, 3, 2 });
	KUNIT_EXPECT_MEMEQ(test, canvas.shallow, turned, sizeof(turned));
	dpled_canvas_fini(&canvas);
}

DPLED_TEST_SUITE(canvas,
		 KUNIT_CASE(short_fields_keep_their_full_range),
		 KUNIT_CASE(signed_steps_turn_the_picture));
