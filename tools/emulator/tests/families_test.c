// SPDX-License-Identifier: GPL-2.0
/* The rules of the plain, ROW-pulse and GCLK chips. */
#include "by_hand.h"

#define LINES	2

static struct emu *module(const char *chip)
{
	return emu_create(&PANEL(.chip = chip, .module_width = 32, .module_height = 2 * LINES,
				 .scan = LINES, .dclk_hz = 12500000), NULL);
}

/* Destroys the model. */
static const char *verdict(struct emu *emu)
{
	const char *rule = emu_first_fault(emu) ? emu_first_fault(emu)->rule : "";

	emu_destroy(emu);

	return rule;
}

static void latch_zeros(struct emu *emu)
{
	for (int i = 0; i < 3; i++)
		shift(emu, PIN_OE, 0, 3);
}

static void light_row(struct emu *emu, unsigned int row, uint16_t bits, unsigned int clocks)
{
	shift(emu, PIN_OE | PIN_ROW(row), bits, 3);
	hold(emu, PIN_ROW(row), clocks);
	hold(emu, PIN_OE | PIN_ROW(row), 4);
}

static struct emu *plain(const char *chip)
{
	struct emu *emu = module(chip);

	latch_zeros(emu);

	return emu;
}

TEST(plain_codes_are_the_time_lit)
{
	struct emu *emu = plain("icn2037");

	for (unsigned int row = 0; row < LINES; row++) {
		light_row(emu, row, 0xffff, 2);
		light_row(emu, row, row ? 0xffff : 0, 4);
		light_row(emu, row, 0xffff, 8);
	}
	latch_zeros(emu);
	hold(emu, 0, 1);
	emu_pause(emu);
	ASSERT_NE(NULL, emu_uploaded_codes(emu));
	EXPECT_EQ(5, emu_uploaded_codes(emu)[0]);
	EXPECT_EQ(7, emu_uploaded_codes(emu)[32 * 3]);
	EXPECT_STREQ("", verdict(emu));
}

TEST(plain_weights_need_not_be_binary)
{
	struct emu *emu = plain("icn2037");

	for (unsigned int pass = 0; pass < 2; pass++) {
		for (unsigned int row = 0; row < LINES; row++) {
			light_row(emu, row, 0xc000, pass == row ? 4 : 6);
			light_row(emu, row, 0x8000, 14);
		}
	}
	latch_zeros(emu);
	ASSERT_NE(NULL, emu_last_frame(emu));
	EXPECT_EQ(19U, emu_light(emu)[0]);
	EXPECT_EQ(5U, emu_light(emu)[3]);
	EXPECT_STREQ("", verdict(emu));
}

/* Until the first mark, a pass over the rows looks like a frame. */
TEST(a_pass_after_a_cut_is_not_judged)
{
	struct emu *emu = module("icn2037");

	emu_resync(emu);
	for (unsigned int pass = 0; pass < 4; pass++)
		for (unsigned int row = 0; row < LINES; row++)
			light_row(emu, row, 1, pass % 2 == row ? 4 : 6);
	latch_zeros(emu);
	EXPECT_FALSE(emu_last_frame(emu)->configured);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	light_row(emu, 0, 1, 4);
	light_row(emu, 1, 1, 6);
	latch_zeros(emu);
	EXPECT_STREQ("row-duty", verdict(emu));
}

TEST(plain_chips_must_not_rest_lit)
{
	struct emu *emu = plain("icn2037");

	shift(emu, PIN_OE, 1, 3);
	emu_pause(emu);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	hold(emu, 0, 1);
	emu_pause(emu);
	EXPECT_STREQ("pause-lit", verdict(emu));
}

TEST(plain_rows_get_equal_time)
{
	struct emu *emu = plain("icn2037");

	light_row(emu, 0, 1, 100);
	light_row(emu, 1, 1, 101);
	latch_zeros(emu);
	EXPECT_STREQ("row-duty", verdict(emu));
}

TEST(a_plain_row_must_not_stay_on)
{
	struct emu *emu = plain("icn2037");

	light_row(emu, 0, 1, 12500000 / 10);
	EXPECT_STREQ("row-duty", verdict(emu));
}

TEST(plain_chips_latch_in_the_dark)
{
	struct emu *emu = plain("icn2037");

	shift(emu, 0, 1, 3);
	EXPECT_STREQ("latch-lit", verdict(emu));
}

TEST(plain_chips_are_dark_without_their_registers)
{
	struct emu *emu = plain("fm6126a");

	light_row(emu, 0, 1, 4);
	EXPECT_STREQ("unconfigured", verdict(emu));

	emu = plain("fm6126a");
	shift(emu, PIN_OE, 0x7fff, 11);
	shift(emu, PIN_OE, 0x0040, 12);
	EXPECT_EQ(0x7fff, emu_register(emu, 0, 1, 11));
	light_row(emu, 0, 1, 4);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	emu_power_loss(emu);
	for (int frame = 0; frame < 2; frame++) {
		light_row(emu, 0, 0xffff, 4);
		latch_zeros(emu);
	}
	EXPECT_EQ(0U, emu_light(emu)[0]);
	emu_destroy(emu);
}

TEST(plain_chips_differ_in_the_latches_that_they_take)
{
	static const struct {
		const char *chip;
		uint16_t register_12;
		unsigned int clocks;
		const char *rule;
	} cases[] = {
		{ "fm6126a", 0x40, 1, "" }, { "fm6126a", 0, 1, "command" }, { "fm6126a", 0, 3, "" },
		{ "dp3246", 0x40, 1, "command" }, { "mbi5124", 0x40, 1, "" },
		{ "mbi5124", 0x40, 2, "command" }, { "plain", 0x40, 1, "" },
		{ "plain", 0x40, 3, "command" }, { "plain", 0, 1, "command" },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct emu *emu = module(cases[i].chip);

		shift(emu, PIN_OE, 0x7fff, 11);
		shift(emu, PIN_OE, cases[i].register_12, 12);
		shift(emu, PIN_OE, 0, cases[i].clocks);
		EXPECT_STREQ(cases[i].rule, verdict(emu));
	}
}

/* A chip without registers takes a write as a latch. */
TEST(plain_is_lit_by_a_register_write)
{
	struct emu *emu = module("plain");

	shift(emu, PIN_OE, 0x7fff, 11);
	shift(emu, PIN_OE, 0x0040, 12);
	shift(emu, PIN_OE, 0, 1);
	shift(emu, PIN_OE, 0x0040, 12);
	hold(emu, 0, 1);
	emu_pause(emu);
	EXPECT_STREQ("pause-lit", verdict(emu));
}

TEST(row_pulse_registers_take_five_writes)
{
	struct emu *emu = module("fm6373");

	row_pulse_write(emu, 0xf512, 5);
	EXPECT_EQ(0x12, emu_register(emu, 0, 1, 0xf5));
	EXPECT_STREQ("", verdict(emu));

	emu = module("fm6373");
	row_pulse_write(emu, 0xf512, 4);
	command(emu, 3);
	EXPECT_STREQ("write-order", verdict(emu));
}

TEST(only_the_sm16380sh_does_without_command_11)
{
	static const char *const cases[][2] = { { "fm6373", "write-order" }, { "sm16380sh", "" } };

	for (unsigned int i = 0; i < 2; i++) {
		struct emu *emu = module(cases[i][0]);

		command(emu, 3);
		command(emu, 14);
		EXPECT_STREQ(cases[i][1], verdict(emu));
	}
}

TEST(the_sm16380sh_takes_command_11_or_f003)
{
	static const uint16_t words[] = { 0x00aa, 0x01aa, 0x021f, 0xf003, 0x0055, 0x0155 };

	for (unsigned int i = 0; i < 4; i++) {
		struct emu *emu = module("sm16380sh");
		bool has_11 = i & 1, has_f003 = i & 2;

		command(emu, 3);
		if (has_11)
			command(emu, 11);
		command(emu, 14);
		for (unsigned int word = 0; word < ARRAY_SIZE(words); word++)
			if (has_f003 || words[word] != 0xf003)
				shift(emu, 0, words[word], 5);
		EXPECT_STREQ(has_11 == has_f003 ? "write-order" : "", verdict(emu));
	}
}

/* Sends one PWM cycle with @gclks on each line, and a VSYNC. */
static const char *gclk_cycle(const char *chip, unsigned int first, unsigned int gclks)
{
	static const unsigned int widths[] = { 4, 6, 8, 10, 2 };
	struct emu *emu = module(chip);

	command(emu, 14);
	command(emu, 12);
	for (unsigned int i = 0; i < 5; i++) {
		command(emu, 14);
		shift(emu, 0, i ? 0 : (LINES - 1) << 8, widths[i]);
	}
	for (unsigned int i = 0; i < 16 * LINES; i++)
		shift(emu, 0, 0, 1);
	command(emu, 3);

	for (unsigned int line = 0; line < LINES; line++) {
		hold(emu, PIN_ROW(line), 32);
		for (unsigned int i = 0; i < (line ? gclks : first); i++) {
			hold(emu, PIN_ROW(line) | PIN_OE, 1);
			hold(emu, PIN_ROW(line), 1);
		}
		hold(emu, PIN_ROW(line), 4);
	}
	command(emu, 3);

	return verdict(emu);
}

TEST(gclks_are_counted_exactly)
{
	EXPECT_STREQ("", gclk_cycle("fm6353", 138, 138));
	EXPECT_STREQ("row-change", gclk_cycle("fm6353", 138, 137));
	EXPECT_STRNE("", gclk_cycle("fm6353", 139, 137));
	EXPECT_STREQ("", gclk_cycle("icnd2153", 138, 138));
	EXPECT_STREQ("", gclk_cycle("fm6363", 78, 74));
	EXPECT_STRNE("", gclk_cycle("fm6363", 74, 74));
}

/* A VSYNC and one pass, with the seven registers or the picture alongside its first line. */
static void sm16380sc_frame(struct emu *emu, unsigned int gclks, bool writes, uint16_t code)
{
	static const unsigned int widths[] = { 4, 8, 16, 12, 6, 15, 11 };

	command(emu, 3);
	for (unsigned int line = 0; line < LINES; line++) {
		hold(emu, PIN_ROW(line), 8);
		for (unsigned int i = 0; i < gclks; i++) {
			hold(emu, PIN_ROW(line) | PIN_OE, 1);
			hold(emu, PIN_ROW(line), 1);
			if (!line && writes && i < ARRAY_SIZE(widths)) {
				command(emu, 14);
				shift(emu, 0, i ? 0 : 0xe03f | (LINES - 1) << 7, widths[i]);
			}
			if (!line && i >= 8 && i < 8 + 16 * LINES)
				shift(emu, 0, code, 1);
		}
		hold(emu, PIN_ROW(line), 4);
	}
}

TEST(the_sm16380sc_has_16_bits_and_131_gclks)
{
	struct emu *emu = module("sm16380sc");

	sm16380sc_frame(emu, 131, true, 0xf000);
	sm16380sc_frame(emu, 131, true, 0xf000);
	sm16380sc_frame(emu, 131, true, 0xf000);
	EXPECT_EQ(0xf000U, emu_light(emu)[0]);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	sm16380sc_frame(emu, 130, true, 0);
	EXPECT_STREQ("row-change", verdict(emu));

	emu = module("sm16380sc");
	for (int frame = 0; frame < 3; frame++)
		sm16380sc_frame(emu, 131, false, 0);
	EXPECT_STREQ("unconfigured", verdict(emu));

	emu = module("sm16380sc");
	command(emu, 14);
	shift(emu, 0, 0xe0bf, 4);
	EXPECT_STREQ("gclk-stopped", verdict(emu));
}

TEST(the_rul6024_takes_its_whole_set_up)
{
	static const unsigned int widths[] = { 13, 12, 11, 3, 1, 2 };

	for (unsigned int left_out = 0; left_out <= ARRAY_SIZE(widths); left_out++) {
		struct emu *emu = module("rul6024");

		for (unsigned int i = 0; i < ARRAY_SIZE(widths); i++)
			if (i != left_out)
				shift(emu, PIN_OE, 0xd1ff, widths[i]);
		light_row(emu, 0, 1, 4);
		EXPECT_STREQ(left_out < ARRAY_SIZE(widths) ? "write-order" : "", verdict(emu));
	}
}

TEST(a_gclk_write_needs_its_own_pre_act)
{
	struct emu *emu = module("fm6353");

	command(emu, 14);
	shift(emu, 0, 0x1f70, 4);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	shift(emu, 0, 0x6707, 6);
	EXPECT_STREQ("write-order", verdict(emu));
}

TEST_HARNESS_MAIN
