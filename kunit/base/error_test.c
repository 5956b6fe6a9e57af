// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void message_grows_at_both_ends(struct kunit *test)
{
	struct dpled_error err;

	KUNIT_EXPECT_EQ(test, dpled_fail(&err, -ERANGE, "%s", "100%s"), -ERANGE);
	dpled_error_prefix(&err, "line %u: ", 3);
	dpled_error_append(&err, " is too much");
	KUNIT_EXPECT_STREQ(test, err.text, "line 3: 100%s is too much");
}

static void long_message_is_cut_at_its_end(struct kunit *test)
{
	struct dpled_error err;

	dpled_fail(&err, -EINVAL, "%*s", (int)sizeof(err.text), "");
	dpled_error_append(&err, "more");
	dpled_error_prefix(&err, "name: ");
	KUNIT_EXPECT_EQ(test, strnlen(err.text, sizeof(err.text)), sizeof(err.text) - 1);
	KUNIT_EXPECT_TRUE(test, strstarts(err.text, "name: "));
}

DPLED_TEST_SUITE(error,
		 KUNIT_CASE(message_grows_at_both_ends),
		 KUNIT_CASE(long_message_is_cut_at_its_end));
