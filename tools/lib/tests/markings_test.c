// SPDX-License-Identifier: GPL-2.0
/* What owners read off their modules, and the manual's list of it. */

#include "kselftest_harness.h"

#include "core/base/part.h"
#include "core/wire/rows.h"
#include "desc/desc.h"
#include "desc/values.h"
#include "file.h"

static struct dpled_error noted;

static void note(const char *text)
{
	dpled_error_append(&noted, "%s", text);
}

/* The chip or row driver that --@option @text selects, or else the refusal. */
static const char *meaning(const char *option, const char *text)
{
	static struct dpled_error result;
	struct dpled_desc *desc = dpled_desc_new();

	noted = (struct dpled_error){};
	desc->note = note;
	if (!dpled_desc_set(desc, option, text, &result))
		dpled_fail(&result, 0, "%s",
			   dpled_node_string(&desc->display, "depuw,row-driver") ?:
			   dpled_desc_named_chip(desc));
	dpled_desc_free(desc);

	return result.text;
}

TEST(markings_are_taken_as_printed)
{
	static const char *const cases[][3] = {
		{ "chip", "unknown", "plain" }, { "chip", "Generic", "plain" },
		{ "chip", "ICND2045", "plain" }, { "chip", "TC5020AP", "plain" },
		{ "chip", "5020", "plain" }, { "chip", "SM16106SC", "plain" },
		{ "chip", "16208", "icn2037" }, { "chip", "ICN2037BP", "icn2037" },
		{ "chip", "6363C", "fm6363" }, { "chip", "FM 6124", "fm6124" },
		{ "chip", "CHIPONE ICN2038S", "icn2038s" }, { "chip", "icn2038", "icn2038s" },
		{ "chip", "FM6126", "fm6126a" }, { "chip", "FM6126B", "fm6126a" },
		{ "chip", "MBI5124GP-B", "mbi5124" }, { "chip", "dp3264", "dp3264s" },
		{ "chip", "SM16380SA", "sm16380sh" }, { "chip", "1065", "icnd1065l" },
		{ "rows", "RUC7258E", "binary" }, { "rows", "D7258", "binary" },
		{ "rows", "SN74HC138", "binary" }, { "rows", "MW74HCT138D", "binary" },
		{ "rows", "DP32020A-B", "token" }, { "rows", "5958", "token" },
		{ "rows", "ICND2018", "token-no-blank" }, { "rows", "SM5266PH", "sm5266" },
		{ "rows", "Latched_595", "latched-595" }, { "rows", "AC reload", "ac-reload" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_STREQ(cases[i][2], meaning(cases[i][0], cases[i][1]));
		EXPECT_STREQ("", noted.text);
	}
}

TEST(a_bare_sm16380_gets_a_caution)
{
	struct dpled_error err;
	struct dpled_desc *desc = dpled_desc_from_string("--property chip=SM16380", &err);

	/* As an overlay's parameter, it is the driver that says so. */
	ASSERT_NE(NULL, desc);
	EXPECT_NE(NULL, strstr(desc->panel.chip_caution ?: "", "the SH and the SC"));
	dpled_desc_free(desc);

	EXPECT_STREQ("sm16380sh", meaning("chip", "SM16380"));
	EXPECT_NE(NULL, strstr(noted.text, "the SH and the SC"));
	EXPECT_STREQ("sm16380sh", meaning("chip", "SM16380SH"));
	EXPECT_STREQ("", noted.text);
}

TEST(refusals_say_what_the_part_is)
{
	static const char *const cases[][3] = {
		{ "chip", "SM16269S", "\"SM16269S\" is a PWM chip that is not supported" },
		{ "chip", "MBI5153", "is a PWM chip that is not supported" },
		{ "chip", "SM16380SF", "is a PWM chip that is not supported" },
		{ "chip", "DP245D", "is the buffer" }, { "rows", "74HC245", "is the buffer" },
		{ "chip", "DP3356", "as a dp3264s" },
		{ "chip", "RUC7258", "is a row driver" },
		{ "rows", "SM16208", "is a column driver" },
		{ "chip", "DP3364Q", "is not known; nearest: dp3364s; allowed: dp3252," },
		{ "chip", "DP3274", "; nearest: dp3254, dp3264s; " },
		{ "chip", "ICND2047", "; nearest: plain, icn2037; " },
		{ "rows", "tokens", "; nearest: token; " },
		/* Each of these is one digit from parts of two families. */
		{ "chip", "ICND2065", "is not known; allowed: " },
		{ "chip", "SM16209", "is not known; allowed: " },
		{ "chip", "MBI5154", "is not known; allowed: " },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_NE(NULL, strstr(meaning(cases[i][0], cases[i][1]), cases[i][2]))
			TH_LOG("%s", meaning(cases[i][0], cases[i][1]));
}

/* So no entry is hidden by another, or by a chip's own name. */
TEST(every_listed_part_means_what_its_entry_says)
{
	const struct dpled_markings *markings;

	for (markings = dpled_markings; markings->name; markings++) {
		struct dpled_text rest = dpled_text_of(markings->parts), part;
		const char *option = markings->role == DPLED_PART_ROWS ? "rows" : "chip";

		while ((part = dpled_text_word(&rest, " ")).length) {
			const char *text = strndupa(part.start, part.length);
			const char *got = meaning(option, text);

			EXPECT_TRUE(markings->role == DPLED_PART_REFUSED ?
				    !!strstr(got, markings->remark) : !strcmp(got, markings->name))
				TH_LOG("%s is listed under %s, but gives %s", text, markings->name,
				       got);
		}
	}
}

TEST(the_manual_has_the_same_list)
{
	const char *separators = " ,`=\n", *start;
	const struct dpled_markings *markings;
	struct dpled_text manual, word;
	struct dpled_error err;
	struct dpled_bytes page;

	ASSERT_EQ(0, dpled_file_read(&page, "Documentation/hardware/chips.rst", 1 << 20, &err))
		TH_LOG("%s; run this from the top of the source", err.text);
	start = strstr(strndupa((char *)page.data, page.length), "Parts\n===");
	free(page.data);
	ASSERT_NE(NULL, start);
	manual = dpled_text_of(strchr(start, '\n'));
	manual.length = strstr(start, "\n\n") - manual.start;

	for (markings = dpled_markings; markings->name; markings++) {
		struct dpled_text rest = dpled_text_of(markings->parts);

		for (word = dpled_text_of(markings->name); word.length;
		     word = dpled_text_word(&rest, " "))
			ASSERT_TRUE(dpled_text_is(dpled_text_word(&manual, separators),
						  strndupa(word.start, word.length)))
				TH_LOG("the manual should have %.*s next, under %s",
				       (int)word.length, word.start, markings->name);
	}
	EXPECT_EQ(0, dpled_text_word(&manual, separators).length);
}

TEST_HARNESS_MAIN
