// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/panel/calibration.h"

#define TWO_PIXELS	"module-size 2 1; scan 1; "

static const u16 factors[] = { 0x8000, 0x4000, 0x0000, 0x0001, 0x7fff, 0x2000 };

/* The checksum is zlib's. */
static const u8 good[] = {
	'D', 'P', 'L', 'E', 'D', 'C', 'A', 'L', 1, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0,
	0x06, 0x2a, 0x3c, 0xa3,
	0x00, 0x80, 0x00, 0x40, 0x00, 0x00, 0x01, 0x00, 0xff, 0x7f, 0x00, 0x20,
};

static struct dpled_test_display *start(struct kunit *test, const char *node)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, node);

	dpled_test_start(test, display);

	return display;
}

static int apply(struct dpled_test_display *display, const void *file, size_t size)
{
	return dpled_calibration_load(&display->encoder.layout, &display->panel.geometry, file,
				       size, &display->err);
}

static void file_is_as_documented(struct kunit *test)
{
	u8 file[sizeof(good)];

	KUNIT_ASSERT_EQ(test, dpled_calibration_size(2, 1), sizeof(good));
	dpled_calibration_write(file, 2, 1, factors);
	KUNIT_EXPECT_MEMEQ(test, file, good, sizeof(good));
}

static void factors_multiply_the_module_gain(struct kunit *test)
{
	static const u16 trim[] = { 0x8000, 0x2000, 0x0000, 0x0001, 0x4000, 0x0800 };
	struct dpled_test_display *display = start(test, TWO_PIXELS "module-gains 0 100 50 25");

	KUNIT_ASSERT_EQ(test, apply(display, good, sizeof(good)), 0);
	KUNIT_EXPECT_MEMEQ(test, display->encoder.layout.trim, trim, sizeof(trim));
}

static void damaged_files_change_nothing(struct kunit *test)
{
	struct dpled_test_display *display = start(test, TWO_PIXELS);
	u8 file[sizeof(good) + 1] = {};
	size_t i;

	for (i = 0; i < sizeof(good) * BITS_PER_BYTE; i++) {
		memcpy(file, good, sizeof(good));
		file[i / BITS_PER_BYTE] ^= BIT(i % BITS_PER_BYTE);
		KUNIT_EXPECT_EQ(test, apply(display, file, sizeof(good)), -EINVAL);
	}

	memcpy(file, good, sizeof(good));
	for (i = 0; i <= sizeof(file); i++)
		if (i != sizeof(good))
			KUNIT_EXPECT_EQ(test, apply(display, file, i), -EINVAL);
	KUNIT_EXPECT_NULL(test, display->encoder.layout.trim);
}

static void refusals_name_the_cause(struct kunit *test)
{
	static const struct dpled_test_refusal turned = { "1x2", "made for 1x2", "2x1" };
	static const struct dpled_test_refusal bright = { "above 1", "pixel 1, 0", "0 to 32768" };
	static const u16 too_much[] = { 0, 0, 0, 0, 0x8001, 0 };
	struct dpled_test_display *display = start(test, TWO_PIXELS);
	u8 file[sizeof(good)];

	dpled_calibration_write(file, 1, 2, factors);
	dpled_test_expect_refusal(test, apply(display, file, sizeof(file)), display->err.text,
				  &turned);
	dpled_calibration_write(file, 2, 1, too_much);
	dpled_test_expect_refusal(test, apply(display, file, sizeof(file)), display->err.text,
				  &bright);
	KUNIT_EXPECT_NULL(test, display->encoder.layout.trim);
}

DPLED_TEST_SUITE(calibration,
		 KUNIT_CASE(file_is_as_documented),
		 KUNIT_CASE(factors_multiply_the_module_gain),
		 KUNIT_CASE(damaged_files_change_nothing),
		 KUNIT_CASE(refusals_name_the_cause));
