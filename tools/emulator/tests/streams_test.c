// SPDX-License-Identifier: GPL-2.0
/* Streams from other people's drivers, which have lit real panels. */
#include "by_hand.h"

#define TRACES	"../shared/traces/"
#define MOST_WORDS	(16 << 20)

static struct words {
	uint16_t words[MOST_WORDS];
	size_t count;
} stream, expected;

static bool unpack(struct words *file, const char *name, const char *suffix)
{
	char command[256];
	FILE *pipe;

	snprintf(command, sizeof(command), "xz -dc " TRACES "%s%s.xz", name, suffix);
	pipe = popen(command, "r");
	if (!pipe)
		return false;
	file->count = fread(file->words, sizeof(*file->words), MOST_WORDS, pipe);
	for (size_t i = 0; i < file->count; i++)
		file->words[i] = le16toh(file->words[i]);
	return !pclose(pipe) && file->count < MOST_WORDS;
}

static void note_rule(const struct emu_fault *fault, void *rules)
{
	printf("# %s\n", fault->text);
	sprintf(strchr(rules, 0), "%s ", fault->rule);
}

static char broken[1024];

/* Loads a stream and its codes, and makes a model that notes the rules in broken[]. */
static struct emu *prepare(const char *name, struct emu_config config)
{
	struct emu *emu;

	if (!unpack(&stream, name, ".u16") || !unpack(&expected, name, ".expected.u16"))
		return NULL;
	config.dclk_hz = config.dclk_hz ?: 12500000;
	emu = emu_create(&config, NULL);
	if (emu)
		emu_on_fault(emu, note_rule, broken);

	return emu;
}

static unsigned int wrong_codes(struct emu *emu)
{
	const uint16_t *codes = emu_uploaded_codes(emu);
	unsigned int wrong = 0;

	if (!codes || expected.count != emu_width(emu) * emu_height(emu) * 3)
		return expected.count;
	for (size_t i = 0; i < expected.count; i++)
		wrong += codes[i] != expected.words[i];

	return wrong;
}

static unsigned int wrong_light(struct emu *emu)
{
	unsigned int wrong = 0;

	for (size_t i = 0; i < expected.count; i++)
		wrong += emu_light(emu)[i] != expected.words[i];

	return wrong;
}

static void decode(struct __test_metadata *_metadata, const char *name, struct emu_config config,
		   const char *rules, bool light_is_right)
{
	struct emu *emu;

	config.chip = config.chip ?: "dp3364s";
	config.lenient = true;
	if (access(TRACES, R_OK))
		SKIP(return, "the outside streams are not here");
	emu = prepare(name, config);
	ASSERT_NE(NULL, emu);
	EXPECT_EQ(0, emu_feed16(emu, stream.words, stream.count));
	EXPECT_STREQ(rules, broken);
	ASSERT_EQ(0U, wrong_codes(emu));
	if (light_is_right)
		EXPECT_EQ(0U, wrong_light(emu));
	emu_destroy(emu);
}

TEST(tearne)
{
	decode(_metadata, "tearne_dp3364s_128x64_s32",
	       PANEL(.module_width = 128, .module_height = 64, .scan = 32),
	       "unconfigured row-width ", true);
}

TEST(diviart)
{
	decode(_metadata, "diviart_dp3364s_160x80_s40",
	       PANEL(.module_width = 160, .module_height = 80, .scan = 40, .rows = "token",
		     .colour_order = "bgr"),
	       "row-timing stale-memory ", true);
}

/* These two left-align their codes and cut the PWM cycle short, so only the codes are judged. */
TEST(kingdo9_fm6373)
{
	decode(_metadata, "kingdo9_fm6373_128x64_s32",
	       PANEL(.chip = "fm6373", .module_width = 128, .module_height = 64, .scan = 32),
	       "unconfigured code-range vsync-early ", false);
}

TEST(kingdo9_icnd1065l)
{
	decode(_metadata, "kingdo9_icnd1065l_176x86_s43",
	       PANEL(.chip = "icnd1065l", .module_width = 176, .module_height = 86, .scan = 43,
		     .rows = "token"),
	       "unconfigured row-timing code-range line-time row-change row-select vsync-early ",
	       false);
}

/* A logic capture. Its one frame lacks all registers but one, and the picture before it. */
TEST(receiver_card)
{
	struct emu *emu;

	if (access(TRACES, R_OK))
		SKIP(return, "the outside streams are not here");
	emu = prepare("card_fm6373_128x64_s32",
		      PANEL(.chip = "fm6373", .module_width = 128, .module_height = 64, .scan = 32,
			    .dclk_hz = 10416667));
	ASSERT_NE(NULL, emu);
	for (unsigned int address = 0x02; address <= 0x22; address++)
		row_pulse_write(emu, address << 8 | (address == 2 ? 31 : address == 3 ? 63 : 0), 5);
	for (unsigned int latch = 0; latch < 16 * 32; latch++)
		shift(emu, 0, 0, 1);
	emu_clear_faults(emu);
	broken[0] = 0;

	/* The second pass shows what the first has uploaded, and the third ends that frame. */
	for (int pass = 0; pass < 3; pass++)
		EXPECT_EQ(0, emu_feed16(emu, stream.words, stream.count));
	EXPECT_STREQ("", broken);
	ASSERT_EQ(0U, wrong_codes(emu));
	EXPECT_EQ(0U, wrong_light(emu));
	EXPECT_EQ(64U * 32, emu_last_frame(emu)->row_pulses);
	emu_destroy(emu);
}

/* One word for each change of a pin, with DCLK among them. Those with OE low last 130 ns. */
TEST(hzeller)
{
	const uint16_t dclk = 1 << 13;
	struct emu *emu;

	if (access(TRACES, R_OK))
		SKIP(return, "the outside streams are not here");
	emu = prepare("hzeller_fm6126a_64x32_s16",
		      PANEL(.chip = "fm6126a", .module_width = 64, .module_height = 32, .scan = 16,
			    .lenient = true));
	ASSERT_NE(NULL, emu);
	for (size_t i = 0; i < stream.count; i++) {
		uint16_t word = stream.words[i] & ~dclk;

		if (stream.words[i] & dclk && !(i && stream.words[i - 1] & dclk))
			emu_feed16(emu, &word, 1);
		else
			emu_hold_pins(emu, word, word & PIN_OE ? 100 : 130);
	}
	EXPECT_STREQ("", broken);
	EXPECT_EQ(0U, wrong_codes(emu));
	emu_destroy(emu);
}

TEST_HARNESS_MAIN
