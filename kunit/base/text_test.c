// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void numbers_are_decimal_or_hex(struct kunit *test)
{
	static const struct {
		const char *text;
		bool milli;
		int ret;
		u32 value;
	} cases[] = {
		{ "010", false, 0, 10 },
		{ "0XfF", false, 0, 255 },
		{ "4294967295", false, 0, U32_MAX },
		{ "2.2", true, 0, 2200 },
		{ "2,25", true, 0, 2250 },
		{ "1.99951", true, 0, 2000 },
		{ ".5", true, 0, 500 },
		{ "3.", true, 0, 3000 },
		{ "0x10", true, 0, 16000 },
		{ "4294967296", false, -ERANGE },
		{ "18446744073709551617", false, -ERANGE },
		{ "4294968", true, -ERANGE },
		{ "-1", false, -ERANGE },
		{ "", false, -EINVAL },
		{ "0x", false, -EINVAL },
		{ "1f", false, -EINVAL },
		{ "1.5", false, -EINVAL },
		{ ".", true, -EINVAL },
		{ "1.2.3", true, -EINVAL },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u32 value = 0;
		int ret = dpled_text_to_number(dpled_text_of(cases[i].text), cases[i].milli,
					       &value);

		KUNIT_EXPECT_EQ_MSG(test, ret, cases[i].ret, "%s", cases[i].text);
		KUNIT_EXPECT_EQ_MSG(test, value, cases[i].value, "%s", cases[i].text);
	}
}

static void fractions_print_without_spare_zeros(struct kunit *test)
{
	char text[16];

	dpled_text_print_milli(text, sizeof(text), 60000);
	KUNIT_EXPECT_STREQ(test, text, "60");
	dpled_text_print_milli(text, sizeof(text), 2050);
	KUNIT_EXPECT_STREQ(test, text, "2.05");
}

static void input_cannot_forge_a_log_line(struct kunit *test)
{
	static const char *const names[] = { "on", "off", NULL };
	struct dpled_error err;
	u32 index;

	KUNIT_EXPECT_EQ(test, dpled_text_choose(dpled_text_of("a\nb"), "x", names, &index, &err),
			-EINVAL);
	KUNIT_EXPECT_STREQ(test, err.text, "x: \"a\" is not known; allowed: on, off");
}

DPLED_TEST_SUITE(text,
		 KUNIT_CASE(numbers_are_decimal_or_hex),
		 KUNIT_CASE(fractions_print_without_spare_zeros),
		 KUNIT_CASE(input_cannot_forge_a_log_line));
