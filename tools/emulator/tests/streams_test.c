// SPDX-License-Identifier: GPL-2.0
/* Streams from other people's drivers, which have lit real panels. */
#include "check.h"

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

static void decode(struct __test_metadata *_metadata, const char *name, struct emu_config config,
		   const char *rules)
{
	unsigned int wrong_codes = 0, wrong_light = 0;
	const uint16_t *codes;
	char broken[1024] = "";
	struct emu *emu;

	if (access(TRACES, R_OK))
		SKIP(return, "the outside streams are not here");
	ASSERT_TRUE(unpack(&stream, name, ".u16"));
	ASSERT_TRUE(unpack(&expected, name, ".expected.u16"));

	config.chip = "dp3364s";
	config.dclk_hz = 12500000;
	config.lenient = true;
	emu = emu_create(&config, NULL);
	emu_on_fault(emu, note_rule, broken);
	EXPECT_EQ(0, emu_feed16(emu, stream.words, stream.count));
	EXPECT_STREQ(rules, broken);

	codes = emu_uploaded_codes(emu);
	ASSERT_NE(NULL, codes);
	ASSERT_EQ(expected.count, emu_width(emu) * emu_height(emu) * 3);
	for (size_t i = 0; i < expected.count; i++) {
		wrong_codes += codes[i] != expected.words[i];
		wrong_light += emu_light(emu)[i] != expected.words[i];
	}
	EXPECT_EQ(0U, wrong_codes);
	EXPECT_EQ(0U, wrong_light);
	emu_destroy(emu);
}

TEST(tearne)
{
	decode(_metadata, "tearne_dp3364s_128x64_s32",
	       PANEL(.module_width = 128, .module_height = 64, .scan = 32),
	       "unconfigured row-width ");
}

TEST(diviart)
{
	decode(_metadata, "diviart_dp3364s_160x80_s40",
	       PANEL(.module_width = 160, .module_height = 80, .scan = 40, .rows = "token",
		     .colour_order = "bgr"),
	       "row-timing stale-memory ");
}

TEST_HARNESS_MAIN
