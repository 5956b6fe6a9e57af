// SPDX-License-Identifier: GPL-2.0
/* Tables of measured brightness, and the factors that come of them. */

#include "kselftest_harness.h"

#include "core/panel/layout.h"
#include "dpledctl/setup/survey.h"

#define HALF	(DPLED_TRIM_ONE / 2)

static int parse(struct dpled_survey *survey, const char *text, struct dpled_error *err)
{
	return dpled_survey_parse(survey, text, strlen(text), 0, 0, err);
}

/* Each table has the same two pixels. */
static bool is_the_pair(const void *data, size_t length)
{
	static const double light[2][DPLED_COLOURS] = { { 1.5, 1200, 30 }, { 3, 2400.25, 0 } };
	struct dpled_survey survey;
	struct dpled_error err;
	bool same;
	u32 i;

	if (dpled_survey_parse(&survey, data, length, 0, 0, &err)) {
		printf("# %s\n", err.text);
		return false;
	}

	same = survey.width == 2 && survey.height == 1 && survey.count == 2;
	for (i = 0; i < survey.count && same; i++)
		same = !memcmp(survey.readings[i].light, light[survey.readings[i].x],
			       sizeof(*light));
	dpled_survey_fini(&survey);

	return same;
}

TEST(tables_as_people_save_them)
{
	static const char *const tables[] = {
		"x,y,red,green,blue\n0,0,1.5,1200,30\n1,0,3,2400.25,0\n",
		"0,0,1.5,1200,30\n1,0,3,2400.25,0",
		"\xef\xbb\xbfX,Y,Red,GREEN,Blue\r\n0,0,1.5,1200,30\r\n1,0,3,2400.25,0\r\n",
		"\n\nx, y, r, g, b\n\n 0, 0, 1.5, 1200 , 30\n,,,,\n1, 0, 3, 2400.25, 0,,\n\n",
		"Wall 2, \"left\" x and y\n# meter 7\n\nx,y,r,g,b\n0,0,1.5,1200,30\n1,0,3,2400.25,0\n",
		"sep=;\nx;y;red;green;blue\n0;0;1,5;1200;30\n1;0;3;2400,25;0\n",
		"0;0;1,5;1.200;30\n1;0;3;2.400,25;0\n",
		"x\ty\tred\tgreen\tblue\n0\t0\t1,5\t1 200\t30\n1\t0\t3\t2'400.25\t0\n",
		"x y r g b\n0  0  1.5 1200 30\n1  0  3 2400.25 0\n",
		"blue,y,note,green,x,red\n0,0,\"dead, \"\"b\"\"\nLED\",2400.25,1,3\n30,0,,1200,0,1.5\n",
		"\"x\",\"y\",\"r\",\"g\",\"b\"\n\"0\",\"0\",\"1.5\",\"1,200\",\"30\"\n1,0,3,\"2,400.25\",0\n",
		"Column,Row,Red (nit),Green [nit],blue_nit\n0.0,0,150%,1.2e3,+30\n1.0,0,3,2400.25,0\n",
	};
	u16 wide[64] = { htole16(0xfeff) };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(tables); i++)
		EXPECT_TRUE(is_the_pair(tables[i], strlen(tables[i])))
			TH_LOG("table %zu", i);

	for (i = 0; tables[0][i]; i++)
		wide[1 + i] = htole16(tables[0][i]);
	EXPECT_TRUE(is_the_pair(wide, (1 + i) * sizeof(*wide)));
}

TEST(one_value_serves_all_colours)
{
	static const char *const tables[] = {
		"x,y,brightness\n0,0,7\n", "lux,y,x\n7,0,0\n", "0,0,7\n",
		"n,x,y,Luminance\n1,0,0,7\n",
	};
	struct dpled_survey survey;
	struct dpled_error err;
	size_t i, c;

	for (i = 0; i < ARRAY_SIZE(tables); i++) {
		ASSERT_EQ(0, parse(&survey, tables[i], &err));
		for (c = 0; c < DPLED_COLOURS; c++)
			EXPECT_TRUE(survey.readings[0].light[c] == 7);
		dpled_survey_fini(&survey);
	}
}

TEST(refusals_give_cause_and_line)
{
	static const char *const cases[][2] = {
		{ "\n", "the file is empty" },
		{ "x,y,value\n", "no measurements" },
		{ "b,a,c\n0,1,5\n", "no header up to line 2" },
		{ "title\nx,y,red,green\n0,0,1,1\n", "line 2: the header lacks a column" },
		{ "x,y,r,g,b,red\n", "line 1: \"red\" repeats" },
		{ "x,y,value\n0,0,1\n\n1,0,dim\n", "line 4: column 3 has \"dim\"" },
		{ "x,y,value\n0,0,-1\n", "line 2: column 3 has \"-1\"" },
		{ "x,y,value\n0,0,inf\n", "line 2: column 3 has \"inf\"" },
		{ "x,y,value\n0,0,1e999\n", "line 2: column 3" },
		{ "x,y,value\n0,0,1.2.3\n", "line 2: column 3" },
		{ "x,y,value\n0,,1\n", "line 2: column 2 is empty" },
		{ "x,y,value\n0,0,1,5\n",
		  "line 2: 4 columns, but the table has 3; a decimal comma" },
		{ "x,y,value\n0.5,0,1\n", "line 2: x is \"0.5\"" },
		{ "x,y,value\n0,8192,1\n", "line 2: y is \"8192\"" },
		{ "x,y,value\n0,8191,1\n8191,0,1\n", "line 3: makes the display 8192x8192" },
		{ "x,y,value\n1,1,1\n2,1,1\n", "counted from 0" },
		{ "x,y,value\n0,0,1\n1,0,1\n0,0,2\n", "line 4: pixel 0, 0 is on line 2 too" },
		{ "x,y,value\n0,0,\"1\n1,0,1\n", "line 2: a quotation mark" },
		{ "x;y;value\n0;0;987\n1;0;1.012\n", "line 3: a value could be 1.012 or 1012" },
	};
	struct dpled_survey survey;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error err = {};

		EXPECT_GT(0, parse(&survey, cases[i][0], &err));
		EXPECT_NE(NULL, strstr(err.text, cases[i][1]))
			TH_LOG("case %zu: %s", i, err.text);
	}
}

/* Red has a dead LED and a weak one, blue has no LEDs, and pixel 6 was not measured. */
static const char wall[] = "x,y,r,g,b\n0,0,100,10,0\n1,0,160,20,0\n2,0,80,10,0\n3,0,0,10,0\n"
			   "4,0,20,10,0\n5,0,100,10,0\n7,0,100,10,0\n";

TEST(faulty_leds_do_not_set_the_target)
{
	static const u16 red[] = { 26214, HALF, DPLED_TRIM_ONE, DPLED_TRIM_ONE, DPLED_TRIM_ONE,
				   26214, DPLED_TRIM_ONE, 26214 };
	struct dpled_survey_match match[DPLED_COLOURS] = {};
	struct dpled_survey survey;
	struct dpled_error err;
	u16 *factors;
	u32 x;

	ASSERT_EQ(0, parse(&survey, wall, &err));
	factors = dpled_survey_match(&survey, DPLED_SURVEY_FLOOR_PERCENT, match, &err);
	ASSERT_NE(NULL, factors);

	EXPECT_TRUE(match[DPLED_RED].target == 80);
	EXPECT_EQ(2U, match[DPLED_RED].too_dim);
	for (x = 0; x < ARRAY_SIZE(red); x++) {
		EXPECT_EQ(red[x], factors[x * DPLED_COLOURS + DPLED_RED]);
		EXPECT_EQ(x == 1 ? HALF : DPLED_TRIM_ONE, factors[x * DPLED_COLOURS + DPLED_GREEN]);
		EXPECT_EQ(DPLED_TRIM_ONE, factors[x * DPLED_COLOURS + DPLED_BLUE]);
	}
	free(factors);
	dpled_survey_fini(&survey);
}

TEST(target_and_floor_can_be_chosen)
{
	struct dpled_survey_match match[DPLED_COLOURS] = { [DPLED_GREEN].target = 5 };
	struct dpled_survey survey;
	struct dpled_error err;
	u16 *factors;

	ASSERT_EQ(0, parse(&survey, wall, &err));
	factors = dpled_survey_match(&survey, 20, match, &err);
	ASSERT_NE(NULL, factors);

	EXPECT_EQ(DPLED_TRIM_ONE / 8, factors[DPLED_COLOURS + DPLED_RED]);
	EXPECT_EQ(HALF, factors[DPLED_GREEN]);
	free(factors);
	dpled_survey_fini(&survey);
}

TEST_HARNESS_MAIN
