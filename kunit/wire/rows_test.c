// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/wire/rows.h"

#define A	DPLED_SIGNAL_A
#define B	DPLED_SIGNAL_B
#define C	DPLED_SIGNAL_C

static struct dpled_test_display *render(struct kunit *test, const char *node, u32 dclk)
{
	const char *module = "module-size 16 10; scan 10; groups 1; frame-rate-hz 480";
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S,
				   dpled_test_format(test, "%s; %s", module, node));

	display->wire.rate = dclk;
	dpled_test_start(test, display);
	dpled_test_render(display);

	return display;
}

static bool level(const struct dpled_test_display *display, u32 signal, u32 word)
{
	return dpled_test_trace(display, word) & BIT(signal);
}

static bool lasts(const struct dpled_test_display *display, u32 clocks, u32 ns)
{
	return mul_u32_u32(clocks, NSEC_PER_SEC) >= mul_u32_u32(ns, display->wire.rate);
}

/* Every pulse of @strobe lasts @ns, and @data is steady for 60 ns each side of its rise. */
static void check_times(struct kunit *test, struct dpled_test_display *display, u32 strobe, u32 ns,
			u32 data)
{
	struct dpled_test_pulse pulse = {};
	u32 pulses, i;

	for (pulses = 0; dpled_test_next_pulse(display, strobe, &pulse); pulses++) {
		bool bit = level(display, data, pulse.start);

		KUNIT_ASSERT_TRUE_MSG(test, lasts(display, pulse.length, ns), "%u clocks at %u Hz",
				      pulse.length, display->wire.rate);
		for (i = 0; !lasts(display, i, 60); i++) {
			KUNIT_ASSERT_GT(test, pulse.start, i);
			KUNIT_ASSERT_EQ(test, level(display, data, pulse.start - i - 1), bit);
			KUNIT_ASSERT_EQ(test, level(display, data, pulse.start + i), bit);
		}
	}
	KUNIT_EXPECT_GE(test, pulses, 10);
}

/* Either side of the rates at which 500 ns and 60 ns take one clock more. */
static void least_times_hold_at_every_dclk(struct kunit *test)
{
	static const u32 rates[] = {
		100000, 1999999, 2000000, 2000001, 3125000, 4000001, 6000001, 7812500, 8000001,
		10000001, 12500000, 14000001, 16666666, 16666667, 20000001, 24000001, 25000000,
	};
	struct dpled_test_display *display;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		display = render(test, "row-driver token", rates[i]);
		check_times(test, display, A, 500, C);
		check_times(test, display, A, 500, B);

		display = render(test, "row-driver sm5266", rates[i]);
		check_times(test, display, A, 60, B);

		display = render(test, "row-driver dp32129; row-order interlaced", rates[i]);
		check_times(test, display, A, 500, B);
		check_times(test, display, B, 60, C);
	}
}

/* Shifts @data into a chain at each rise of @clock, and compares it at each ROW pulse. */
static void check_chain(struct kunit *test, const char *node, u32 clock, u32 data, u32 mask,
			const u8 rows[10])
{
	struct dpled_test_display *display = render(test, node, 12500000);
	u32 chain = 0, last = 0, line = 0, word;

	for (word = 0; word < dpled_test_words(display) && line < 10; word++) {
		u32 trace = dpled_test_trace(display, word), rose = trace & ~last;

		if (rose & BIT(clock))
			chain = chain << 1 | (trace >> data & 1);
		if (rose & BIT(DPLED_SIGNAL_ROW))
			KUNIT_EXPECT_EQ_MSG(test, chain & mask, BIT(rows[line++]), "%s", node);
		last = trace;
	}
	KUNIT_EXPECT_EQ(test, line, 10);
}

static void serial_drivers_hold_one_row(struct kunit *test)
{
	static const u8 progressive[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 };
	static const u8 in_eights[] = { 0, 1, 2, 3, 4, 5, 6, 7, 0, 1 };
	static const u8 interlaced[] = { 0, 2, 4, 6, 8, 1, 3, 5, 7, 9 };
	static const u8 any[] = { 9, 0, 4, 3, 8, 1, 7, 2, 6, 5 };

	check_chain(test, "row-driver token", A, C, 0x3ff, progressive);
	check_chain(test, "row-driver sm5266", A, B, 0xff, in_eights);
	check_chain(test, "row-driver dp32129", B, C, 0x3ff, progressive);
	check_chain(test, "row-driver dp32129; row-order interlaced", B, C, 0x3ff, interlaced);
	check_chain(test, "row-driver dp32129; row-sequence 9 0 4 3 8 1 7 2 6 5", B, C, 0x3ff, any);
}

static void binary_address_changes_well_before_row(struct kunit *test)
{
	struct dpled_test_display *display = render(test, "", 12500000);
	struct dpled_test_pulse row = {};
	u32 line;

	for (line = 0; dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row); line++) {
		KUNIT_ASSERT_GE(test, row.start, 28);
		KUNIT_EXPECT_EQ(test, dpled_test_trace(display, row.start - 28) >> A, line);
		KUNIT_EXPECT_EQ(test, dpled_test_trace(display, row.start +
						       display->plan.pwm.display_clocks) >> A,
						       line);
	}
	KUNIT_EXPECT_EQ(test, line, 10);
}

/* Four dummies, eight bits from the lowest, and one to leave. 3.25 V is 1010. */
static void dp32129_register_takes_13_latches(struct kunit *test)
{
	struct dpled_test_display *display =
		render(test, "row-driver dp32129; row-blanking-microvolt 3250000", 12500000);
	struct dpled_test_pulse latch = {};
	u32 bits = 0, i;

	dpled_test_sequence(display, DPLED_SEQUENCE_START, 0);
	for (i = 0; i < 13 && dpled_test_next_pulse(display, A, &latch); i++)
		bits |= (dpled_test_trace(display, latch.start) >> B & 1) << i;
	KUNIT_EXPECT_EQ(test, bits, 0xa << 4);
}

DPLED_TEST_SUITE(rows,
		 KUNIT_CASE(least_times_hold_at_every_dclk),
		 KUNIT_CASE(serial_drivers_hold_one_row),
		 KUNIT_CASE(binary_address_changes_well_before_row),
		 KUNIT_CASE(dp32129_register_takes_13_latches));
