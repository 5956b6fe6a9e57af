// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/base/part.h"

static struct dpled_part part_at(u32 index)
{
	static const struct dpled_part parts[] = {
		{ "dp3254" },
		{ "dp3264s", .relatives = "dp3356" },
		{ "dp3364s" },
		{ "token", .markings = "dp32020 sm5368" },
		{ "sm16380sh" },
		{ "sm16380sc" },
		{}
	};

	return parts[index];
}

static void markings_are_read_as_printed(struct kunit *test)
{
	static const struct {
		const char *text;
		int index;
	} cases[] = {
		{ "DP3264S", 1 }, { " dp3364\n", 2 }, { "DP3254S", 0 }, { "Token", 3 },
		{ "DP32020A", 3 }, { "SM5368PF", 3 }, { "SM16380SC", 5 },
	};
	struct dpled_error err;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		KUNIT_EXPECT_EQ_MSG(test, dpled_part_find(dpled_text_of(cases[i].text), "chip",
							  part_at, &err),
				    cases[i].index, "%s", cases[i].text);
}

static void unknown_parts_get_the_nearest(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "DP3364Q", "chip: \"DP3364Q\" is not known; nearest: dp3364s; allowed: dp3254," },
		{ "dp3356", "; nearest: dp3264s; " },
		{ "dp3274", "; nearest: dp3254, dp3264s; " },
		{ "sm16380", "; nearest: sm16380sh, sm16380sc; " },
		{ "tokens", "; nearest: token; " },
		{ "", "is not known; allowed: " },
		{ "dp3264s-and-a-long-tail-of-words", "is not known; allowed: " },
	};
	struct dpled_error err;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		KUNIT_EXPECT_EQ(test, -EINVAL,
				dpled_part_find(dpled_text_of(cases[i][0]), "chip", part_at, &err));
		KUNIT_EXPECT_TRUE_MSG(test, !!strstr(err.text, cases[i][1]), "%s", err.text);
	}
}

DPLED_TEST_SUITE(part,
		 KUNIT_CASE(markings_are_read_as_printed),
		 KUNIT_CASE(unknown_parts_get_the_nearest));
