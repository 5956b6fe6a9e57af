// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/base/part.h"

static const char *name_at(u32 index)
{
	static const char *const names[] = {
		"dp3254", "dp3364s", "token", "sm16380sh", "sm16380sc", "xy3254", NULL
	};

	return names[index];
}

static void markings_are_read_as_printed(struct kunit *test)
{
	static const struct {
		const char *text;
		int index;
	} cases[] = {
		{ " dp3364\n", 1 }, { "DP3254S", 0 }, { "Token", 2 }, { "DP32020A-B", 2 },
		{ "SM5368PF", 2 }, { "5958", 2 }, { "Depuw DP 3364S", 1 }, { "3364", 1 },
		{ "SM16380SC", 4 }, { "16380SC", 4 }, { "SM16380SA", 3 }, { "SM16380", 3 },
	};
	struct dpled_error err;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		KUNIT_EXPECT_EQ_MSG(test, dpled_part_find(dpled_text_of(cases[i].text), "chip",
							  name_at, &err),
				    cases[i].index, "%s", cases[i].text);
}

static void other_parts_are_refused(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "DP3364Q", "chip: \"DP3364Q\" is not known; allowed: dp3254, dp3364s," },
		{ "3254", "is not known" },
		{ "SM16380SX", "is not known" },
		{ "DP13364", "is not known" },
		{ "", "is not known" },
		{ "dp3364s-and-a-very-long-tail-of-many-words", "is not known" },
		{ "SM16380SF", "not supported" },
		{ "74HC245D", "buffer" },
	};
	struct dpled_error err;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		KUNIT_EXPECT_LT(test,
				dpled_part_find(dpled_text_of(cases[i][0]), "chip", name_at, &err),
				0);
		KUNIT_EXPECT_TRUE_MSG(test, !!strstr(err.text, cases[i][1]), "%s", err.text);
	}
}

DPLED_TEST_SUITE(part,
		 KUNIT_CASE(markings_are_read_as_printed),
		 KUNIT_CASE(other_parts_are_refused));
