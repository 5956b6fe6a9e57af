// SPDX-License-Identifier: GPL-2.0
/* Text in scripts other than Latin. */

#include "kselftest_harness.h"

#include <fontconfig/fontconfig.h>
#include <wchar.h>

#include "dpledctl/picture/label.h"

static struct dpled_label label = { .colour = { U16_MAX } };
static struct dpled_picture picture;
static struct dpled_error err;

/* With only the built-in font, which has no letter beyond Latin. */
static void lay_out(const char *text)
{
	label.font = label.font ?: dpled_font_from_memory(NULL, 0, &err);
	if (!picture.pixels)
		dpled_picture_init(&picture, 32, 32, false, &err);
	dpled_label_set(&label, text, &picture);
}

static bool is_seen_as(const char *text, const wchar_t *seen)
{
	lay_out(text);

	return !memcmp(seen, label.codes, (wcslen(seen) + 1) * sizeof(*seen));
}

TEST(hebrew_runs_from_the_right_around_numbers)
{
	EXPECT_TRUE(is_seen_as("\u05d0\u05d1 (12)\n(ab) \u05d0\u05d1",
			       L"(12) \u05d1\u05d0\n(ab) \u05d1\u05d0"));
	EXPECT_TRUE(label.is_right_to_left);
	EXPECT_TRUE(is_seen_as("a\u200b\u202a\tb\n\nc", L"a b\n\nc"));
	EXPECT_FALSE(label.is_right_to_left);
}

TEST(arabic_is_joined)
{
	/* Salaam: an initial seen, lam and alef as one final letter, and a lone meem. */
	EXPECT_TRUE(is_seen_as("\u0633\u0644\u0627\u0645", L"\ufee1\ufefc\ufeb3"));
}

TEST(a_wide_line_shows_its_start)
{
	lay_out("\u05d0 1234567890 1234567890");
	EXPECT_EQ(32 - label.width, dpled_label_home(&label, &picture));
	lay_out("a 1234567890 1234567890");
	EXPECT_EQ(0, dpled_label_home(&label, &picture));
}

TEST(other_installed_fonts_fill_gaps)
{
	FcFontSet *fonts = FcFontList(NULL, FcNameParse((const FcChar8 *)":charset=3a9:scalable"),
				      NULL);

	if (!fonts || !fonts->nfont)
		SKIP(return, "no installed font has Greek");
	lay_out("\u03a9");
	EXPECT_EQ(0, dpled_font_missing(label.font));
}

TEST(a_character_that_no_font_has_is_reported)
{
	lay_out("a\U000effff");
	EXPECT_EQ(0xeffff, dpled_font_missing(label.font));
}

TEST_HARNESS_MAIN
