// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/panel/pattern.h"

struct wiring {
	u8 set;
	u8 line;
	u16 position;
};

/*
 * Where rpi-rgb-led-matrix puts the pixels, from running its mappers: pixel
 * (1, 0), pixel (width - 3, height - 2), and the CRC-32 of set, line and
 * little-endian position for all pixels, row by row.
 */
static const struct reference {
	u8 multiplex;
	u8 width;
	u8 height;
	u8 scan;
	struct wiring early;
	struct wiring late;
	u32 crc;
} references[] = {
	{ 1, 64, 32, 8, { 0, 0, 65 }, { 1, 6, 61 }, 0x6eecaa8f },
	{ 2, 64, 32, 8, { 0, 0, 33 }, { 1, 6, 93 }, 0x9b75e377 },
	{ 3, 64, 32, 8, { 0, 0, 14 }, { 1, 6, 125 }, 0x39142982 },
	{ 4, 32, 16, 4, { 0, 0, 1 }, { 1, 2, 61 }, 0x1674de1e },
	{ 5, 32, 16, 4, { 0, 0, 1 }, { 1, 2, 57 }, 0xc2026ae9 },
	{ 6, 32, 32, 8, { 0, 0, 1 }, { 1, 6, 61 }, 0xfb5055fb },
	{ 7, 32, 16, 2, { 0, 0, 70 }, { 1, 0, 61 }, 0xf3351d08 },
	{ 8, 32, 16, 4, { 0, 0, 9 }, { 1, 2, 53 }, 0x4aa6e069 },
	{ 9, 32, 16, 2, { 1, 1, 126 }, { 0, 1, 5 }, 0xfe0ac05e },
	{ 10, 40, 20, 5, { 0, 0, 5 }, { 1, 3, 73 }, 0xeabcb1c6 },
	{ 11, 32, 16, 4, { 0, 0, 14 }, { 1, 2, 53 }, 0x3769f42f },
	{ 12, 16, 16, 4, { 0, 0, 14 }, { 1, 2, 18 }, 0x7856fea5 },
	{ 13, 16, 16, 4, { 0, 0, 6 }, { 1, 2, 29 }, 0xb7f6719c },
	{ 14, 16, 16, 4, { 0, 0, 1 }, { 1, 2, 26 }, 0x3d0e8ccd },
	{ 15, 32, 16, 2, { 0, 0, 73 }, { 1, 0, 53 }, 0x22407397 },
	{ 16, 40, 20, 5, { 1, 4, 78 }, { 0, 1, 5 }, 0x8da4ac52 },
	{ 17, 64, 32, 8, { 0, 0, 1 }, { 1, 6, 125 }, 0x121080e8 },
	{ 18, 32, 16, 2, { 0, 0, 30 }, { 1, 0, 101 }, 0xebbbb56d },
	{ 19, 32, 16, 4, { 0, 0, 25 }, { 0, 2, 101 }, 0x467aef02 },
	{ 20, 64, 64, 16, { 0, 0, 3 }, { 1, 14, 122 }, 0x2a19b194 },
	{ 21, 64, 32, 8, { 0, 0, 17 }, { 1, 6, 109 }, 0xfe7eb0d0 },
	{ 22, 80, 40, 10, { 0, 0, 6 }, { 1, 8, 157 }, 0xa5ae490f },
	/* Other sizes. */
	{ 1, 104, 52, 13, { 0, 0, 105 }, { 1, 11, 101 }, 0x16f7d8f8 },
	{ 3, 128, 64, 16, { 0, 0, 30 }, { 1, 14, 253 }, 0xbc5ed1ba },
	{ 4, 32, 32, 8, { 0, 0, 1 }, { 1, 6, 61 }, 0x0e9d8e3c },
	{ 5, 64, 32, 8, { 0, 0, 1 }, { 1, 6, 121 }, 0xca53dfe7 },
	{ 7, 32, 32, 4, { 0, 0, 70 }, { 1, 2, 61 }, 0x3a0d21ff },
	{ 8, 64, 64, 16, { 0, 0, 9 }, { 1, 14, 117 }, 0xf96965bc },
	{ 11, 64, 32, 8, { 0, 0, 14 }, { 1, 6, 117 }, 0x12259075 },
	{ 13, 32, 32, 8, { 0, 0, 6 }, { 1, 6, 61 }, 0xe517da2a },
	{ 15, 32, 32, 4, { 0, 0, 73 }, { 1, 2, 53 }, 0x47e37a9b },
	{ 18, 64, 16, 2, { 0, 0, 30 }, { 1, 0, 229 }, 0xfd3babdd },
	{ 22, 80, 80, 20, { 0, 0, 6 }, { 1, 18, 157 }, 0x4894ebd6 },
};

/* Returns the wiring of each pixel. */
static struct wiring *resolve(struct kunit *test, const char *node)
{
	const struct dpled_geometry *geometry =
		&dpled_test_display(test, DPLED_DP3264S, node)->panel.geometry;
	u32 positions = geometry->chips * DPLED_CHANNELS, slot;
	struct dpled_layout layout;
	struct wiring *wiring;

	wiring = dpled_test_alloc(test, (geometry->width * geometry->height + 1) * sizeof(*wiring));
	KUNIT_ASSERT_EQ(test, dpled_layout_init(&layout, geometry), 0);
	for (slot = 0; slot < geometry->scan * positions * 2; slot++)
		wiring[layout.pixel_of[slot]] = (struct wiring){
			slot % 2, slot / 2 / positions, slot / 2 % positions
		};
	dpled_layout_fini(&layout);

	return wiring;
}

static void check_reference(struct kunit *test, const struct reference *r)
{
	const char *node = dpled_test_format(test, "multiplex %u; module-size %u %u; scan %u",
					     r->multiplex, r->width, r->height, r->scan);
	const struct wiring *wiring = resolve(test, node);
	u32 pixels = r->width * r->height, crc = U32_MAX, i;

	KUNIT_EXPECT_MEMEQ_MSG(test, &wiring[1], &r->early, sizeof(*wiring), "%s", node);
	KUNIT_EXPECT_MEMEQ_MSG(test, &wiring[pixels - r->width - 3], &r->late, sizeof(*wiring),
			       "%s", node);
	for (i = 0; i < pixels; i++) {
		u8 bytes[] = {
			wiring[i].set, wiring[i].line, wiring[i].position, wiring[i].position >> 8
		};

		crc = crc32_le(crc, bytes, sizeof(bytes));
	}
	KUNIT_EXPECT_EQ_MSG(test, ~crc, r->crc, "%s", node);
}

static void numbers_mean_what_users_know(struct kunit *test)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(references); i++)
		check_reference(test, &references[i]);
	KUNIT_EXPECT_STREQ(test, dpled_pattern_name(4), "ZStripe");
}

static void runs_can_spell_a_numbered_pattern(struct kunit *test)
{
	const struct wiring *numbered = resolve(test, "module-size 16 16; scan 4; multiplex 13");
	const struct wiring *spelt =
		resolve(test, "module-size 16 16; scan 4; pixel-runs 0 7 -8 1 0 8 0 15 -8 1 8 8");

	KUNIT_EXPECT_MEMEQ(test, spelt, numbered, 16 * 16 * sizeof(*spelt));
}

static void misfits_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "scan 8", "depuw,scan: 8 lines for 16 rows", "depuw,multiplex (1 to 22)" },
		{ "multiplex 1", "depuw,multiplex: 1 (Stripe)", "allowed: a height of 64" },
		{ "multiplex 4; scan 8; module-size 60 32", "depuw,multiplex", "a multiple of 8" },
		{ "multiplex 1; pixel-runs 0 0 64", "depuw,pixel-runs", "depuw,multiplex" },
		{ "pixel-runs 0 0", "depuw,pixel-runs", "entries of 3" },
		{ "pixel-runs 0 0 64 1 0 64", "depuw,pixel-runs: run 1: band 1", "0 to 0" },
		{ "pixel-runs 0 64 1", "depuw,pixel-runs: run 0: x 64", "0 to 63" },
		{ "pixel-runs 0 1 64", "depuw,pixel-runs: run 0: length 64", "-2 to 63" },
		{ "pixel-runs 0 1 -3", "depuw,pixel-runs: run 0: length -3", "-2 to 63" },
		{ "pixel-runs 0 1 0", "depuw,pixel-runs: run 0: length 0", "not 0" },
		{ "pixel-runs 0 0 0x80000000", "depuw,pixel-runs: run 0: length", "-1 to 64" },
		{ "pixel-runs 0 0 65600", "depuw,pixel-runs: run 0: length", "-1 to 64" },
		{ "pixel-runs 0 0 33 0 63 -32", "depuw,pixel-runs: run 1", "overlaps run 0" },
		{ "pixel-runs 0 0 31 0 63 -32", "depuw,pixel-runs: x 31 of band 0", "in no run" },
	};

	dpled_test_refuse_nodes(test, DPLED_DP3264S, refusals, ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(pattern,
		 KUNIT_CASE(numbers_mean_what_users_know),
		 KUNIT_CASE(runs_can_spell_a_numbered_pattern),
		 KUNIT_CASE(misfits_are_refused));
