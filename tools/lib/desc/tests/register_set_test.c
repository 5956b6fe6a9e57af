// SPDX-License-Identifier: GPL-2.0
/* --registers FILE. The sets are made up, in the forms in which other drivers publish theirs. */

#include "core/chips/chip.h"
#include "core/wire/rows.h"
#include "desc/desc.h"

#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define FM6373	"--chip fm6373 --size 32x16 "
#define FM6353	"--chip fm6353 --size 32x16 "
#define FM6363	"--chip fm6363 --size 32x16 "
#define DEPUW	"--chip dp3254 --size 32x16 "

/* Sixteen registers and more replace a ROW-pulse chip's own set. */
#define FILLER	"0400,0500,0600,0700,0800,0900,0a00,0b00,0d00,0e00,0f00,1000,1100,1200"
#define REST	",1cff,5400,5403," FILLER

static const char profiles[] =
	"RGBMATRIX_SPWM_PROFILES_V4\tfm6373\trgb\t3\n"
	"fm6373_regtype1\tP9 - first\tScan_8\t"
	"3|0207,0c11" REST "|0207,0c12" REST "|0207,0c13" REST "\n"
	"fm6373_regtype4\tP9 - second\tScan_32\t"
	"3|021f,0c41" REST "|021f,0c42" REST "|021f,0c43" REST "\n"
	"fm6373_regtype7\tP9 - third\tScan_4,Scan_8\t"
	"3|0203,0c71" REST "|0203,0c72" REST "|0203,0c73" REST "\n";

/* A set in a header of DMD_STM32's kind. */
#define FRAGMENT(name, arrays)						\
	"#ifndef SET_INCLUDED\n#error \"not { here\"\n"			\
	"    // " name ": P9 - a module\n    // Scan membership: Scan_8\n"	\
	"    {\n 9, 5,\n {\n {\n" arrays "\n }\n }\n },\n#endif\n"

#define DEPUW_SET	"{ 0x021f, 0x0507, 0x08bf, 0x09e5, 0x0b28, 0x0f7f }"

static struct dpled_desc *running;
static const char *running_settings;
static struct dpled_error err;
static char notes[4096];

static void note(const char *text)
{
	strcat(strcat(notes, text), "\n");
}

/* As dpledctl apply does, on top of the last description that was taken. */
static bool apply(const char *options, const char *text)
{
	struct dpled_desc *desc = dpled_desc_new();
	FILE *file = tmpfile();
	char path[32];
	int ret;

	fputs(text ?: "", file);
	fflush(file);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(file));

	notes[0] = '\0';
	desc->note = note;
	desc->set.settings = running_settings;
	ret = dpled_desc_take_line(desc, options, DPLED_RANK_TYPED, &err) ?:
	      (text ? dpled_desc_set(desc, "registers", path, &err) : 0) ?:
	      (running ? dpled_desc_inherit(desc, running, &err) : 0) ?:
	      dpled_desc_resolve(desc, &err);
	if (!ret)
		swap(running, desc);
	dpled_desc_free(desc);
	fclose(file);

	return !ret;
}

static bool start(const char *options, const char *text)
{
	dpled_desc_free(running);
	running = NULL;

	return apply(options, text);
}

/* What the chips get, for red, green and blue. */
static const char *sent(u32 address)
{
	const struct dpled_panel *panel = &running->panel;
	int slot = dpled_register_slot(panel->chip, address);
	struct dpled_setpoint setpoint;
	static char text[32];

	dpled_setpoint_init(&setpoint, panel, &panel->defaults, &running->plan);
	snprintf(text, sizeof(text), "%x %x %x",
		 dpled_register_get(panel->chip, &setpoint.registers, slot, DPLED_RED),
		 dpled_register_get(panel->chip, &setpoint.registers, slot, DPLED_GREEN),
		 dpled_register_get(panel->chip, &setpoint.registers, slot, DPLED_BLUE));

	return setpoint.registers.written & BIT_ULL(slot) ? text : "nothing";
}

static bool has(const char *text, const char *part)
{
	if (!strstr(text, part))
		printf("# no \"%s\" in: %s\n", part, text);

	return strstr(text, part);
}

static bool taken(bool result)
{
	if (!result)
		printf("# %s\n", err.text);

	return result;
}

#define TAKEN(call)		ASSERT_TRUE(taken(call))
#define HAS(text, part)		EXPECT_TRUE(has(text, part))
#define REFUSED(call, why)	EXPECT_TRUE(!(call) && has(err.text, why))

TEST(a_catalogue_lists_the_sets_for_the_scan)
{
	REFUSED(start(FM6373, profiles), "3 sets, 2 of them for a scan of 8");
	EXPECT_STREQ("set 1: fm6373_regtype1, P9 - first\nset 7: fm6373_regtype7, P9 - third\n",
		     notes);
	REFUSED(start(FM6373 "--size 32x32", profiles), "0 of them");
	HAS(notes, "set 4:");
	REFUSED(start(FM6373 "--register-set 2", profiles), "has no set \"2\"");
	REFUSED(start(FM6373 "--register-set 2", NULL), "only with --registers FILE");
}

TEST(a_set_is_chosen_by_number_or_name)
{
	TAKEN(start(FM6373 "--register-set 1", profiles));
	EXPECT_STREQ("11 12 13", sent(0x0c));
	EXPECT_STREQ("nothing", sent(0x22));
	HAS(notes, "the next is 7");
	HAS(notes, "register at 0x54\n");
	EXPECT_EQ(NULL, strstr(notes, "for a scan of"));

	TAKEN(apply("--register-set FM6373_regtype4", profiles));
	EXPECT_STREQ("41 42 43", sent(0x0c));
	EXPECT_STREQ("7 7 7", sent(0x02));
	HAS(notes, "for a scan of 32, and is sent with 8");
}

TEST(each_set_of_a_header_has_its_own_name)
{
	static const char header[] =
		FRAGMENT("fm6373_regtype5", "0x0c51 }, { 0x0c52 }, { 0x0c53")
		FRAGMENT("fm6373_regtype12", "0x0c61 }, { 0x0c62 }, { 0x0c63")
		FRAGMENT("fm6373_regtype12", "0x0c61 }, { 0x0c62 }, { 0x0c63");

	REFUSED(start(FM6373, header), "--register-set");
	HAS(notes, "set 5: fm6373_regtype5, P9 - a module\n");
	TAKEN(start(FM6373 "--register-set 12", header));
	EXPECT_STREQ("61 62 63", sent(0x0c));
}

TEST(a_set_keeps_the_rest_of_the_running_description)
{
	TAKEN(start(FM6373 "--chain 2 --rows token --rotate 180 --fps 50", NULL));
	TAKEN(apply("--register-set 7", profiles));
	TAKEN(apply("--registers 0x0d,1,2,3", NULL));
	EXPECT_STREQ("71 72 73", sent(0x0c));
	TAKEN(apply("--registers none", NULL));
	EXPECT_STREQ("1 8 8", sent(0x0c));

	EXPECT_EQ(2, running->panel.geometry.chain);
	EXPECT_EQ(8, running->panel.geometry.scan);
	EXPECT_EQ(50, running->panel.frame_rate);
	EXPECT_STREQ("token", running->panel.rows->name);
}

TEST(a_set_that_slows_the_frames_says_so)
{
	TAKEN(start("--chip fm6373 --size 128x128 --rows token", "{ 0x023f, 0x033f }"));
	HAS(notes, "frames a second, not 60; add --registers 3,0,0,0");
	TAKEN(apply("--registers 3,0,0,0", "{ 0x023f, 0x033f }"));
	EXPECT_STREQ("", notes);
}

TEST(every_form_gives_the_same)
{
	static const char *const forms[] = {
		"x_y  a module  Scan_8  3|0207,0c11|0207,0c12|0207,0c13",
		"3|0207,0C11|0207,0C12|0207,0C13\r\n",
		"\xef\xbb\xbf{ 0x0207, 0x0c11 }, { 0x207, 0xc12 }, { 0X0207, 0x0C13u, }",
		"u16 set[3][2] = { { 0x0207, /* 0x0c55, */ 0x0c11 },\n"
		"{ 0x0207, 0x0c12 }, { 0x0207, 0x0c13 } };",
		"static const u16 FM6373_SEQ_R[N] = { 0x0207, 0x0c11 };\n"
		"static const u16 FM6373_SEQ_B[N] = { 0x0207, 0x0c13 };\n"
		"static const u16 FM6373_SEQ_G[N] = { 0x0207, 0x0c12 };\n"
		"static const u16 ICND1065L_SEQ_R[] = { 0x0207, 0x0c77 }; int f(void) { return 0; }",
		"red[] = { 0207, 0c11 }; green[] = { 0207, 0c12 }; blue[] = { 0207, 0c13 };",
		"0x0207, 0x0c11\n0x0207, 0x0c12\n0x0207, 0x0c13\n",
		"My set of 2024:\n```c\n0x0207 0x0c11\n0x0207 0x0c12\n0x0207 0x0c13\n```\n",
		"R:0x0207,0x0c11;B:0x0207,0x0c13;G:0x0207,0x0c12",
		"frames: 3\ndepuw,registers = <0x02 7 7 7>,\n\t<0x0c 0x11 18 0x13>;\nflicker: 1%\n",
		"depuw,registers = 2 7 7 7\ndepuw,registers = 12 17 18 19\ndepuw,scan = 8\n",
		FRAGMENT("fm6373_regtype9", "0x207, 0xc11 }, { 0x207, 0xc12 }, { 0x207, 0xc13"),
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(forms); i++) {
		TAKEN(start(FM6373, forms[i]));
		EXPECT_STREQ("11 12 13", sent(0x0c)) TH_LOG("%s", forms[i]);
	}

	TAKEN(start(FM6373 "--registers 3|0207,0c11|0207,0c12|0207,0c13", NULL));
	EXPECT_STREQ("11 12 13", sent(0x0c));
	TAKEN(start(FM6373 "--registers {0x0207,0x0c11}", NULL));
	EXPECT_STREQ("11 11 11", sent(0x0c));
}

TEST(a_broken_set_is_refused_with_its_line)
{
	static const char *const cases[][2] = {
		{ "", "has no register set" },
		{ "5,5,4,4", "has no register set" },
		{ "\n{ 0x0207,\n 0x0cl1 }", "line 3: \"0x0cl1\" is no word" },
		{ "{ 0x0207, 0x10c11 }", "is no word" },
		{ "{ 0x0207, 17 }", "is no word" },
		{ "{ 0x0207, 0x0c11", "ends before" },
		{ "{ 0x0207 }, { 0x0207 }", "1, 1 and 0 words" },
		{ "{ 0x0207 }, { 0x0207 }, { 0x0207 }, { 0x0207 }", "a second array for blue" },
		{ "0207 0c11\n0207 0c12\n0207\n", "word 3 starts the list again" },
		{ "3|0207,0c11|0207,0c12|0207", "2, 2 and 1 words" },
		{ "3|0207,0c11|0207,0d12|0207,0c13", "green's 0x0d12 is no value" },
		{ "depuw,registers = <2 7 7>;", "incomplete" },
		{ "depuw,registers = <2 7 7 0x107>;", "no value" },
		{ "{ 0x1fb0, 0xf39c, 0x60b6, 0x5a00, 0x7e08 }", "lacks 3 of its registers" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		REFUSED(start(FM6373, cases[i][0]), cases[i][1]);

	REFUSED(start(FM6373 "--registers /nonexistent/set", NULL), "No such file");
	REFUSED(start(FM6373 "--registers 5,5,x,4", NULL), "\"x\" is not understood");
	REFUSED(start(FM6363, "1,07b0,07b0,07b0;3,60b6,60b6,60b6"), "slot 2 is missing");
	REFUSED(start(FM6363, "1,07b0,07b0,07b0;2,f39c,f39c,f39c"), "its 2 words");
	TAKEN(start(FM6373 "--register-set 2", "x[] = { 0x02x7 }; y[] = { 0x0c11 };"));
}

TEST(a_set_for_another_chip_is_refused)
{
	REFUSED(start("--chip icnd1065l", profiles), "the fm6373, but the chip is icnd1065l");
	REFUSED(start("--chip icnd1065l --register-set 1", profiles), "is for the fm6373");
	REFUSED(start(FM6373, FRAGMENT("xy9999_regtype1", "0x0207")), "is for the xy9999");
	REFUSED(start(FM6363, "conf_6353[] = { 0x0008, 0x0770, 0x6707, 0x40f1, 0x0041 }"), "6353");
	REFUSED(start("--chip icn2037", "{ 0x0207 }"), "has no registers");
	TAKEN(start("--chip dp3265s --size 32x16", FRAGMENT("dp3264_regtype1", "0x0207")));
}

TEST(gclk_words_are_put_in_their_registers)
{
	static const char *const cases[][2] = {
		{ FM6353, FRAGMENT("fm6353_regtype2", "0x0009, 0x0770, 0x7f9c, 0x40b1, 0x0041") },
		{ FM6353, "fm6353_regtype2\tP9\tScan_8\t1,0009,0009,0009;2,0770,0770,0770;"
			  "3,7f9c,7f9c,7f9c;4,40b1,40b1,40b1;5,0041,0041,0041" },
		{ FM6353, "conf_6353[] = { 0x0009, 0x1f70, 0x7f9c, 0x40b1, 0x0041 };" },
		{ FM6353, "{ 0x1f70, 0x7f9c, 0x40b1, 0x0041, 0x0009 }" },
		{ "--chip icn2053 --size 32x16",
		  FRAGMENT("fm6353_regtype2", "0x0009, 0x0770, 0x7f9c, 0x40b1, 0x0041") },
		{ FM6363, FRAGMENT("fm6363_regtype2", "0x07b0, 0xf39c, 0x40b1, 0x1a70, 0x7c08") },
		{ FM6363, "conf_6363[] = { 0x7c08, 0x0fb0, 0xf39c, 0x40b1, 0x1a70 };" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		TAKEN(start(cases[i][0], cases[i][1]));
		EXPECT_STREQ("40b1 40b1 40b1", sent(3)) TH_LOG("%s", cases[i][1]);
	}
	/* The set's bits 15 to 10 and 0, round the driver's gain. */
	EXPECT_STREQ("f2fc f2fc f2fc", sent(2));
	EXPECT_STREQ("7c08 7c08 7c08", sent(5));
	REFUSED(start(FM6353, "{ 0x5555, 0x5555, 0x5555, 0x5555, 0x5555 }"), "1 or with 5");
}

TEST(the_gain_stays_unless_it_is_asked_for)
{
	TAKEN(start(FM6373 "--register-set 1", profiles));
	EXPECT_STREQ("2a 2a 2a", sent(0x1c));
	HAS(notes, "the gain stays at 0x2a 0x2a 0x2a in register 0x1c; the set's 0xff");

	TAKEN(apply("--register-set 1 --registers 0x1c,0x10,0x20,0x30", profiles));
	TAKEN(apply("--register-set 7", profiles));
	EXPECT_STREQ("10 20 30", sent(0x1c));
	TAKEN(apply("", "0207,0c11," FILLER));
	EXPECT_STREQ("10 20 30", sent(0x1c));

	running_settings = "dpled-settings = 1\nmode = none\nregister_1c = 0x08 0x09 0x0a\n";
	TAKEN(apply("--register-set 7", profiles));
	EXPECT_STREQ("8 9 a", sent(0x1c));

	TAKEN(apply("--register-set 7 --gain-from-set", profiles));
	EXPECT_STREQ("ff ff ff", sent(0x1c));
}

TEST(a_higher_gain_does_not_get_round_the_supply_limit)
{
	TAKEN(start(FM6373 "--led-current 5000 --supply-limit-amps 2", NULL));
	REFUSED(apply("--register-set 1 --gain-from-set", profiles), "--led-current given anew");
	TAKEN(apply("--register-set 1 --gain-from-set --led-current 20000", profiles));
	EXPECT_EQ(2000, running->panel.defaults.supply_limit_ma);
}

static u32 microamp(void)
{
	return dpled_current_microamp(&running->panel.defaults.registers, &running->panel,
				      DPLED_RED);
}

TEST(a_depuw_chip_keeps_its_current_and_its_limits)
{
	static const char *const boards[] = {
		"--resistor 2000", "--resistor 2000 --gain 50 --knee 0",
		"--resistor 2000 --registers 8,0x1f,0x1f,0x1f",
		"--current-source internal --knee 0 --current-trim 3 --registers 8,0xdf,0xdf,0xdf",
	};
	char options[160];
	u32 before;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		snprintf(options, sizeof(options), DEPUW "--max-current 12000 %s", boards[i]);
		TAKEN(start(options, NULL));
		before = microamp();
		TAKEN(apply("", DEPUW_SET));
		EXPECT_EQ(before, microamp()) TH_LOG("%s", boards[i]);
		EXPECT_STREQ("7 7 7", sent(0x05));
	}

	TAKEN(start(DEPUW "--resistor 2000 --max-current 12000 --knee 0", NULL));
	TAKEN(apply("", DEPUW_SET));
	EXPECT_STREQ("8 8 8", sent(0x0b));
	EXPECT_STREQ("65 65 65", sent(0x09));
	REFUSED(apply("--gain-from-set", DEPUW_SET), "other current source");
	REFUSED(apply("--gain-from-set", "{ 0x08bf }"), "--max-current");
	TAKEN(apply("--gain-from-set --max-current 14000", "{ 0x08bf }"));
	EXPECT_EQ(13500, microamp());
}

TEST_HARNESS_MAIN
