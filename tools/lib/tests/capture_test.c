// SPDX-License-Identifier: GPL-2.0
/* Trace files, VCD export and logic-analyser captures. */
#include "emulator/tests/check.h"

#include "dpledctl/signals/between.h"
#include "dpledctl/signals/traces.h"

static struct ctl_trace trace;
static struct dpled_error error;
static char text[1 << 22], path[64];

static struct ctl_trace host_trace(struct emu_config config)
{
	struct host *host = running_host(config);

	return (struct ctl_trace){
		.words = host->words,
		.count = host->sent,
		.dclk_hz = host->config.dclk_hz,
		.word_per_edge = config.word_per_edge,
	};
}

static bool same_words(const struct ctl_trace *sent)
{
	return trace.count == sent->count &&
	       !memcmp(trace.words, sent->words, trace.count * sizeof(*trace.words));
}

static void new_file(const char *suffix)
{
	snprintf(path, sizeof(path), "/tmp/dpled-emu-XXXXXX%s", suffix);
	close(mkstemps(path, strlen(suffix)));
}

static int parse(const char *capture, const char *channels, bool word_per_edge)
{
	struct ctl_capture_options options = {
		.format = CTL_FORMAT_TEXT, .channels = channels, .word_per_edge = word_per_edge,
	};
	/* An exact copy, so that a sanitizer sees a read past the end. */
	char *copy = malloc(strlen(capture));
	int ret;

	memcpy(copy, capture, strlen(capture));
	ctl_trace_free(&trace);
	ret = ctl_capture_parse(&trace, copy, strlen(capture), &options, &error);
	free(copy);
	return ret;
}

static int parse_words(const void *bytes, size_t length, enum ctl_format format)
{
	struct ctl_capture_options options = { .format = format };

	ctl_trace_free(&trace);
	return ctl_capture_parse(&trace, bytes, length, &options, &error);
}

static bool comes_back(const struct ctl_trace *sent, const char *suffix)
{
	struct dpled_bytes file = {};
	bool same;

	new_file(suffix);
	same = !ctl_save_trace(sent, path, &error) &&
	       !dpled_file_read(&file, path, sizeof(text), &error) &&
	       !parse_words(file.data, file.length, ctl_format_of_name(path)) && same_words(sent);
	free(file.data);
	unlink(path);
	return same;
}

TEST(trace_files_are_little_endian)
{
	struct ctl_trace sent = host_trace(PANEL(.parallel = 4));

	ASSERT_EQ(0, parse_words("\x01\x02\x03\x04", 4, CTL_FORMAT_U16));
	EXPECT_EQ(0x0403U, trace.words[1]);
	EXPECT_EQ(-EINVAL, parse_words("\x01\x02", 2, CTL_FORMAT_U32));

	EXPECT_TRUE(comes_back(&sent, ".u32"));
	sent = host_trace(PANEL(.parallel = 1));
	EXPECT_TRUE(comes_back(&sent, ".u16"));
	EXPECT_EQ(-ENOENT, ctl_save_trace(&sent, "/no/such/folder.u16", &error));
	EXPECT_TRUE(says(error.text, "/no/such/folder.u16"));
}

static void export(const struct ctl_trace *sent)
{
	FILE *out = fmemopen(text, sizeof(text), "w");

	ctl_trace_write_vcd(sent, out);
	fclose(out);
}

TEST(vcd_round_trip)
{
	for (unsigned int both = 0; both < 2; both++) {
		struct ctl_trace sent = host_trace(PANEL(.parallel = 4, .dclk_hz = 12000000,
							 .word_per_edge = both));

		export(&sent);
		ASSERT_EQ(0, parse(text, NULL, both));
		EXPECT_TRUE(same_words(&sent));
		EXPECT_TRUE(close_to(12e6, trace.dclk_hz));
	}
}

TEST(sigrok_reads_the_export_and_its_own_files_come_back)
{
	static const char *const formats[] = {
		"vcd", "csv", "csv:label=channel", "csv:time=true", "csv:label=off",
		"csv:time=true:label=channel:dedup=true",
	};
	struct ctl_trace sent = host_trace(PANEL(.dclk_hz = 12500000));
	char command[256];
	FILE *file;

	if (system("command -v sigrok-cli >/dev/null"))
		SKIP(return, "sigrok-cli is not installed");
	new_file(".vcd");
	file = fopen(path, "w");
	ctl_trace_write_vcd(&sent, file);
	EXPECT_EQ(0, fclose(file));

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		snprintf(command, sizeof(command), "sigrok-cli -I vcd -i %s -O %s", path,
			 formats[i]);
		file = popen(command, "r");
		text[fread(text, 1, sizeof(text) - 1, file)] = 0;
		EXPECT_EQ(0, pclose(file));
		EXPECT_EQ(0, parse(text, NULL, false))
			TH_LOG("%s: %s", formats[i], error.text);
		EXPECT_TRUE(same_words(&sent));
		/* Converting a file, sigrok 0.5 writes every time as 0, so no rate is known. */
		if (trace.dclk_hz || !strstr(formats[i], "time"))
			EXPECT_EQ(12500000U, trace.dclk_hz);
	}
	unlink(path);
}

/* Each holds two clocks at 1 MHz: R1 high, then LE and ROW high. */
static const char *const spellings[] = {
	"Time [s],CLK,LAT,OE,R1\n0,0,0,0,1\n0.0000005,1,0,0,1\n0.000001,0,1,1,0\n1.5E-06,1,1,1,0",
	"\xef\xbb\xbfMy clock, captured\r\n\r\n time (us) ; dclk ; le ; row ; r1 \r\n0;0;0;0;1\r\n"
	"0,5;1;0;0;1\r\n;;;;\r\n1;0;1;1;0\r\n1,5;1,0;1;1;0\r\n\r\n",
	"\"Time\",\"Clk\",\"Stb\",\"Oe\",\"R1\",\"x, y\"\r\"0\",0,0,0,1,a\r\"0,0000005\",1,0,0,1,\r"
	"\"0,000001\",0,1,1,0,\r\"0,0000015\",1,1,1,0,\r",
	"; Channels (4/8): R1, OE, LAT, CLK\n; Samplerate: 2 MHz\nlogic,logic,logic,logic\n"
	"1,0,0,0\n1,0,0,1\n0,1,1,0\n0,1,1,1\n",
	"\"; Channels (4/8): R1\"; OE; LAT; CLK\n\"; Samplerate: 2,0 MHz\";;;\n"
	"1;0;0;0\n1;0;0;1\n# a note\n0;1;1;0\n0;1;1;1\n",
	"; Samplerate: 2000 kHz\nR1\tOE\tLAT\tCLK\nTRUE\t0\t0\t0\n1\t0\t0\t1\n0\t1\t1\t0\n0\t1\t1\t1",
	"$timescale\r\n100ns\r\n$end $var wire 1 ! clk $end $var reg 1 !! lat $end\r\n"
	"$var wire 1 # oe $end $var wire 1 $ r1 $end $var wire 8 % bus [7:0] $end\r\n"
	"$enddefinitions $end\r\n\r\n$dumpvars 0! x!! z# 1$ b1010 % $end #5 1!\r\n"
	"#10 0! b1 !! 1# 0$ $comment 1$ $end #15 1!",
};

TEST(captures_as_people_save_them)
{
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		ASSERT_EQ(0, parse(spellings[i], NULL, false))
			TH_LOG("%zu: %s", i, error.text);
		ASSERT_EQ(2U, trace.count);
		EXPECT_EQ(0x01U, trace.words[0]);
		EXPECT_EQ(0xc0U, trace.words[1]);
		EXPECT_EQ(1000000U, trace.dclk_hz);
	}
}

TEST(dclk_is_measured_past_pauses_and_rounded_times)
{
	/* Periods of 3, 3, 100 and 3 samples, each of which sigrok counts as 41 ns. */
	ASSERT_EQ(0, parse("; Samplerate: 24 MHz\nTime,CLK,LE\n41,0,0\n82,1,0\n123,0,0\n205,1,0\n"
			   "246,0,0\n328,1,0\n369,0,0\n4428,1,0\n4469,0,0\n4551,1,0\n",
			   NULL, false));
	EXPECT_EQ(8000000U, trace.dclk_hz);
}

TEST(channels_can_be_mapped)
{
	ASSERT_EQ(0, parse("D0,D1,Channel 2,D,E\n0,0,0,0,0\n1,0,1,1,0\n",
			   "d0=clk, D1=LAT,channel 2=g2,D=A", false));
	EXPECT_EQ(0x110U, trace.words[0]);
	EXPECT_EQ(0U, trace.dclk_hz);
}

static bool refused(const char *capture, const char *channels, const char *why)
{
	return parse(capture, channels, false) == -EINVAL && says(error.text, why);
}

#define VCD_HEAD	"$var wire 1 ! CLK $end\n$var wire 1 # LE $end\n$enddefinitions $end\n"

TEST(bad_captures_name_the_cause_and_line)
{
	EXPECT_TRUE(refused("", NULL, "empty"));
	EXPECT_TRUE(refused("D0,D1\n0,1\n", NULL, "D0=CLK"));
	EXPECT_TRUE(refused("D0,D1\n0,1\n", "D0=CLK", "line 1: no channel is named LAT"));
	EXPECT_TRUE(refused("D0,LE\n0,1\n", "D0=CLK,D7=A", "no channel \"D7\""));
	EXPECT_TRUE(refused("D0,LE\n0,1\n", "D0=TICK", "D0=TICK"));
	EXPECT_TRUE(refused("CLK,LE,LAT\n", NULL, "second channel for LE"));
	EXPECT_TRUE(refused("CLK,LE\r\n0,1\r\n\r\n1,3.3\r\n", NULL, "line 4: LE is \"3.3\""));
	EXPECT_TRUE(refused("CLK,LE\n0\n", NULL, "line 2: LE is \"\""));
	EXPECT_TRUE(refused("Time,CLK,LE\n0,1,0,1\n", NULL, "line 2: more values"));
	EXPECT_TRUE(refused("CLK,LE\n#N/A,1\n", NULL, "line 2: DCLK is"));
	EXPECT_TRUE(refused("CLK,LE\n1,1\n", NULL, "never rises"));
	EXPECT_TRUE(refused("; Samplerate: fast\nCLK,LE\n", NULL, "line 1: \"fast\""));
	EXPECT_TRUE(refused("$var wire 1 ! CLK $end\n", NULL, "$enddefinitions"));
	EXPECT_TRUE(refused("\n$timescale 1 day $end", NULL, "line 2: $timescale"));
	EXPECT_TRUE(refused("$var wire 5 ! A $end", NULL, "one bit"));
	EXPECT_TRUE(refused(VCD_HEAD "#9\n#8\n", NULL, "line 5: \"#8\""));
	EXPECT_TRUE(refused(VCD_HEAD "what\n", NULL, "line 4: \"what\""));
}

TEST(damaged_captures_are_read_or_refused)
{
	uint32_t seed = 1;

	for (unsigned int i = 0; i < 20000; i++) {
		const char *clean = spellings[i % ARRAY_SIZE(spellings)];
		size_t length = strlen(clean);

		memcpy(text, clean, length + 1);
		for (unsigned int changes = 0; changes < 3; changes++) {
			seed = seed * 1664525 + 1013904223;
			text[(seed >> 8) % length] = clean[(seed >> 20) % (length + 1)];
		}
		error.text[0] = 0;
		ASSERT_TRUE(parse(text, NULL, i & 8) ? error.text[0] : trace.count > 0);
	}
}

TEST(registers_come_out_of_a_capture_that_starts_in_mid_stream)
{
	struct host *host = running_host(PANEL(.rows = "token"));
	struct ctl_trace sent = { .words = host->words + host->sent + 30, .dclk_hz = 10000000 };
	uint8_t values[HOST_REGISTERS][3];

	host->reg[0x0d][2] = 0x18;
	for (int frame = 0; frame < HOST_REGISTERS; frame++)
		host_frame(host, 1);
	sent.count = host->data_at - host->sent - 30;
	export(&sent);
	memcpy(values, host->reg, sizeof(values));
	ASSERT_EQ(0, parse(text, NULL, false));

	host = new_host(PANEL(.rows = "token", .dclk_hz = trace.dclk_hz));
	emu_resync(host->emu);
	EXPECT_EQ(0, emu_feed32(host->emu, trace.words, trace.count));
	for (unsigned int address = 0x02; address < HOST_REGISTERS; address++)
		for (unsigned int colour = 0; colour < 3; colour++)
			EXPECT_EQ(values[address][colour],
				  emu_register(host->emu, colour, 0, address));
}

static int play_piece(const struct ctl_trace *piece, void *between, struct dpled_error *err)
{
	for (size_t i = 0; i < piece->count; i++)
		ctl_between_play(between, piece->words[i], piece->seconds[i]);

	return ctl_between_end(between);
}

/* Red is shifted in at 1 MHz. Then DCLK rests for a latch, 7 us of OE, and three latches. */
TEST(pulses_between_edges_are_played_by_their_time)
{
	static const char *const unclocked[] = {
		"20,0,1,1,1", "22,0,0,1,1", "24,0,0,0,1", "31,0,0,1,1", "33,0,1,1,1", "35,0,0,1,1",
		"37,0,1,1,1", "39,0,0,1,1", "41,0,1,1,1", "43,0,0,1,1",
	};
	struct ctl_capture_options options = { .format = CTL_FORMAT_TEXT, .timed = true };
	struct ctl_between between = {
		.emu = emu_create(&PANEL(.chip = "icn2037", .module_width = 16, .module_height = 2,
					 .scan = 1, .dclk_hz = 1000000, .timed = true), NULL),
		.word_time = 0.000001,
	};
	char *end = text + sprintf(text, "Time [us],CLK,LAT,OE,R1\n");
	struct ctl_input input;
	FILE *file;

	for (int i = 0; i < 2 * 17; i++)
		end += sprintf(end, "%g,%d,0,1,1\n", i / 2.0, i % 2);
	for (size_t i = 0; i < ARRAY_SIZE(unclocked); i++)
		end += sprintf(end, "%s\n", unclocked[i]);
	file = fmemopen(text, end - text, "r");
	ASSERT_EQ(0, ctl_input_init(&input, file, &error));
	ASSERT_EQ(0, ctl_capture_read(&input, &options, play_piece, &between, &error));

	EXPECT_EQ(NULL, emu_first_fault(between.emu));
	ASSERT_NE(NULL, emu_led_timings(between.emu, 0));
	EXPECT_TRUE(close_to(7000, emu_led_timings(between.emu, 0)[0].lit_ns));
	ctl_input_fini(&input);
	fclose(file);
	emu_destroy(between.emu);
}

TEST_HARNESS_MAIN
