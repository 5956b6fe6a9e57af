// SPDX-License-Identifier: GPL-2.0
/* Describing a running display anew, judged by the current that white draws in every frame. */

#include <math.h>
#include <sys/wait.h>

#include "core/chips/power.h"
#include "lib/selftest.h"

#define DRIVER		"/sys/bus/platform/drivers/dpled/"
#define MODULE		"--size 32x16 --scan 8 --fps 50 --refresh 100 "
#define DCLK		"--dclk 4000000 "
#define BOOT_LIMIT	0.5
#define STEPS		60

/* The lines of a script's description, less the clock. */
#define LINES		"compatible = depuw,dp3264s\ndepuw,module-size = 32 16\n" \
			"depuw,frame-rate-hz = 50\ndepuw,min-refresh-rate-hz = 100\n"
#define LINK		"spi-tx-bus-width = 4\nspi-max-frequency = 16000000\n"

/* The emulator takes 1 kilohm, or 18 mA, for granted. */
static const char *const chips[] = {
	"--chip dp3264s --resistor 1000 ",
	"--chip dp3364s --resistor 1000 ",
	"--chip fm6126a --led-current 18000 ",
	"--chip icnd1065l --led-current 18000 ",
	"--chip fm6353 --led-current 18000 ",
};

/* Its clock makes a little less of what is asked, which only a transfer shows. */
RIG_PANEL(anew, MODULE DCLK "--lanes 4 --resistor 1000 --supply-limit-amps 0.5",
	  .controller = "clock-frequency = <15900000>;", .supply = true);

/**
 * struct wall - the display, and what the test expects of it
 * @rig: its desc is that of the emulator
 * @flipper: shows white
 * @next: for the emulator, once the supply has gone off
 * @most_amps: the most that a frame has drawn since the last check
 * @limit: in amps
 * @default_limit: that of the description in force
 * @saved_limit: in the saved file; 0 if it leaves that to the description, -1 for no file
 * @seed: of the sequence
 */
struct wall {
	struct rig rig;
	struct rig_flipper flipper;
	struct dpled_desc *next;
	double most_amps;
	double limit;
	double default_limit;
	double saved_limit;
	unsigned int seed;
};

static void measure(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct wall *wall = data;
	const struct dpled_desc *desc = wall->rig.desc;
	const float *microamps = emu_brightness(emu);
	double period_ns = fmax(frame->ns, desc->plan.timing.period_ns), sum = 0;

	for (u32 i = 0; i < emu_width(emu) * emu_height(emu) * DPLED_COLOURS; i++)
		sum += microamps[i] * frame->ns / period_ns;
	sum += dpled_power_idle_microamp(&desc->panel);
	wall->most_amps = fmax(wall->most_amps, sum / 1e6);
}

/* The modules are swapped while they have no power, so no frame of the new ones is missed. */
static void swap_modules(const struct dpled_virt_record *record, void *data)
{
	struct wall *wall = data;

	if (record->type != DPLED_VIRT_SUPPLY || !(record->flags & DPLED_VIRT_ON) || !wall->next)
		return;

	rig_watch_rewire(&wall->rig, wall->next);
	wall->next = NULL;
}

static void expect_modules(struct wall *wall, const char *options)
{
	struct dpled_error err;

	rig_hold(&wall->rig);
	wall->next = dpled_desc_from_string(options, &err);
	if (!wall->next)
		rig_die("%s: %s", options, err.text);
	rig_release(&wall->rig);
}

static void show_white(struct wall *wall)
{
	rig_flipper_start(&wall->flipper, &wall->rig);
	for (u32 i = 0; i < ARRAY_SIZE(wall->flipper.buffers); i++)
		memset(wall->flipper.buffers[i].map, 0xff, wall->flipper.buffers[i].size);
}

static bool close_client(struct wall *wall)
{
	bool had_events = rig_flipper_stop(&wall->flipper);

	rig_flipper_close(&wall->flipper);

	return had_events;
}

static bool show_white_anew(struct wall *wall)
{
	bool had_events = close_client(wall);

	show_white(wall);

	return had_events;
}

/* Waits for a few frames, and returns the most that any has drawn since the last call. */
static double most_amps(struct wall *wall)
{
	double amps;

	if (!rig_wait_frames(&wall->rig, 4))
		rig_die("the display has stopped");
	rig_hold(&wall->rig);
	amps = wall->most_amps;
	wall->most_amps = 0;
	rig_release(&wall->rig);

	return amps;
}

static int __printf(2, 3) ctl(struct wall *wall, const char *format, ...)
{
	char words[256], command[512];
	va_list args;

	va_start(args, format);
	vsnprintf(words, sizeof(words), format, args);
	va_end(args);
	snprintf(command, sizeof(command), "dpledctl %s --device %s >/run/said 2>&1", words,
		 wall->rig.name);

	return WEXITSTATUS(system(command));
}

static int script(struct wall *wall, const char *text)
{
	return rig_write(NULL, DRIVER "new_description", "%s", text) ?:
	       rig_write(NULL, DRIVER "apply", "%s", wall->rig.name);
}

FIXTURE(apply) {
	struct wall wall;
};

FIXTURE_SETUP(apply)
{
	struct wall *wall = &self->wall;

	*wall = (struct wall){ .limit = BOOT_LIMIT, .default_limit = BOOT_LIMIT };
	wall->saved_limit = -1;
	rig_start(&wall->rig, &anew);
	rig_hook(&wall->rig, measure, swap_modules, wall);
	show_white(wall);
}

FIXTURE_TEARDOWN(apply)
{
	struct wall *wall = &self->wall;

	/* A description outlasts the binding, and would reach the next test. */
	expect_modules(wall, anew.options);
	EXPECT_EQ(0, rig_write(NULL, DRIVER "revert", "%s", wall->rig.name));
	EXPECT_TRUE(close_client(wall));
	EXPECT_TRUE(rig_stop(&wall->rig));
}

static u32 pick(struct wall *wall, u32 count)
{
	return rand_r(&wall->seed) % count;
}

static double pick_limit(struct wall *wall)
{
	return (3 + pick(wall, 10)) / 10.0;
}

static bool step_set(struct wall *wall)
{
	static const char *const changes[] = {
		"brightness = 1000", "brightness = 600", "gamma = 1.8", "white_balance = 100 90 80",
		"gain = 50", "gain = 100", "grey_bits = 13", "grey_bits = 4", "grey_bits = auto",
		"min_pulse_ns = 400", "blanking_level = 3", "min_refresh_rate = 200",
	};

	if (pick(wall, 2)) {
		wall->limit = pick_limit(wall);
		return !rig_write(&wall->rig, "supply_limit_amps", "%.1f", wall->limit);
	}

	/* Some are another family's, and are refused. */
	rig_write(&wall->rig, "settings", "%s", changes[pick(wall, ARRAY_SIZE(changes))]);

	return true;
}

static bool step_apply(struct wall *wall)
{
	u32 brightness = rig_read_number(&wall->rig, "backlight/brightness");
	char options[200];
	int length;

	length = snprintf(options, sizeof(options), MODULE "%s--chain %u ",
			  chips[pick(wall, ARRAY_SIZE(chips))], 1 + pick(wall, 2));
	if (!pick(wall, 4)) {
		wall->limit = pick_limit(wall);
		wall->default_limit = wall->limit;
		length += sprintf(options + length, "--supply-limit-amps %.1f ", wall->limit);
	}

	strcpy(options + length, DCLK "--lanes 4");
	expect_modules(wall, options);
	if (ctl(wall, "apply %.*s", length, options))
		return rig_complain("%s: %s", options, rig_read(NULL, "/run/said"));

	return show_white_anew(wall) &&
	       (brightness == rig_read_number(&wall->rig, "backlight/brightness") ||
		rig_complain("the brightness has not stayed"));
}

/* One for each stage that can refuse: names, the panel, the link, the plan, the limit. */
static bool step_refusal(struct wall *wall)
{
	static const char *const refused[][2] = {
		{ LINES LINK "depuw,chain-lenght = 2\n", "depuw,chain-lenght" },
		{ "compatible = depuw,dp9999\n", "compatible" },
		{ LINES LINK "depuw,scan = 7\n", "depuw,scan" },
		{ LINES "spi-tx-bus-width = 8\nspi-max-frequency = 16000000\n", "bus-width" },
		{ LINES "spi-tx-bus-width = 4\nspi-max-frequency = 64000000\n", "rated for" },
		{ LINES "spi-max-frequency = 1600000\ndepuw,chain-length = 4\n", "ms" },
		{ LINES LINK "depuw,chain-length = 40\n", "supply_limit_amps" },
	};
	const char *const *refusal = refused[pick(wall, ARRAY_SIZE(refused))];
	char *settings = strdup(rig_read(&wall->rig, "settings"));
	char *description = strdup(rig_read(&wall->rig, "description"));
	u64 flips = rig_counter(&wall->rig, "flips");
	bool ok;

	ok = script(wall, refusal[0]) && strstr(rig_read(&wall->rig, "last_error"), refusal[1]) &&
	     !strcmp(settings, rig_read(&wall->rig, "settings")) &&
	     !strcmp(description, rig_read(&wall->rig, "description")) &&
	     rig_wait_frames(&wall->rig, 3) && !wall->flipper.error &&
	     rig_counter(&wall->rig, "flips") > flips;
	free(description);
	free(settings);

	return ok || rig_complain("%s: %s", refusal[1], rig_read(&wall->rig, "last_error"));
}

/* The checks pass, but the real clock is too slow, so the old description is bound again. */
static bool step_late_refusal(struct wall *wall)
{
	char *settings = strdup(rig_read(&wall->rig, "settings"));
	int log = rig_log_open();
	bool ok;

	ok = script(wall, "depuw,min-refresh-rate-hz = 1\n" LINES
			  "spi-tx-bus-width = 4\nspi-max-frequency = 400000\n") &&
	     rig_log_count(log, "the link makes a DCLK of 99375") == 1 &&
	     !strcmp(settings, rig_read(&wall->rig, "settings"));
	close(log);
	free(settings);

	return (ok || rig_complain("a late refusal went wrong")) && show_white_anew(wall);
}

static bool step_save(struct wall *wall)
{
	wall->saved_limit = wall->limit == wall->default_limit ? 0 : wall->limit;

	return !ctl(wall, "save /run/saved.conf");
}

static bool step_load(struct wall *wall)
{
	if (wall->saved_limit < 0)
		return step_save(wall);

	wall->limit = wall->saved_limit ?: wall->default_limit;

	return !ctl(wall, "load /run/saved.conf") ||
	       rig_complain("%s", rig_read(NULL, "/run/said"));
}

static bool step_revert(struct wall *wall)
{
	if (wall->limit == wall->default_limit)
		wall->limit = BOOT_LIMIT;
	wall->default_limit = BOOT_LIMIT;
	expect_modules(wall, anew.options);

	return !ctl(wall, "apply --revert") && show_white_anew(wall) &&
	       !strcmp(rig_read(&wall->rig, "described_by"), "firmware");
}

TEST_F(apply, random_sequence_keeps_the_limit)
{
	static bool (*const steps[])(struct wall *wall) = {
		step_set, step_set, step_set, step_apply, step_apply, step_apply, step_refusal,
		step_refusal, step_late_refusal, step_save, step_load, step_revert,
	};
	struct wall *wall = &self->wall;
	u32 pressed = 0;

	wall->seed = atoi(getenv("SEED") ?: "1");
	for (u32 i = 0; i < STEPS; i++) {
		u32 step = pick(wall, ARRAY_SIZE(steps));
		double before = wall->limit, amps;

		ASSERT_TRUE(steps[step](wall)) TH_LOG("step %u, of kind %u", i, step);
		ASSERT_EQ(lround(1000 * wall->limit),
			  lround(1000 * rig_read_number(&wall->rig, "supply_limit_amps")))
			TH_LOG("step %u, of kind %u", i, step);

		amps = most_amps(wall);
		ASSERT_TRUE(amps <= 1.01 * fmax(before, wall->limit))
			TH_LOG("step %u, of kind %u: %.3f A on the way", i, step, amps);
		amps = most_amps(wall);
		ASSERT_TRUE(amps <= 1.01 * wall->limit)
			TH_LOG("step %u, of kind %u: %.3f A, not %.1f", i, step, amps, wall->limit);
		pressed += amps > 0.8 * wall->limit;
	}

	/* A dark wall would keep any limit. */
	EXPECT_GT(pressed, STEPS / 3U);
}

TEST_F(apply, a_script_keeps_what_it_leaves_out)
{
	struct wall *wall = &self->wall;
	struct rig *rig = &wall->rig;

	EXPECT_STREQ("0", rig_read(rig, "carried_over"));
	ASSERT_EQ(0, script(wall, LINES LINK "depuw,registers = 8 0x3f 0x3f 0x3f\n"));
	rig_set(rig, "backlight/bl_power", "4");
	ASSERT_EQ(0, script(wall, LINES LINK));
	EXPECT_STREQ("9000", rig_read(rig, "current_red_microamp"));
	EXPECT_STREQ("0.5", rig_read(rig, "supply_limit_amps"));
	EXPECT_STREQ("4", rig_read(rig, "backlight/bl_power"));
	EXPECT_STREQ("1", rig_read(rig, "carried_over"));
	EXPECT_EQ(0, strncmp(rig_read(rig, "description"), LINES LINK, strlen(LINES LINK)));

	/* A chip whose current is not known cannot keep the limit, until that is given up. */
	EXPECT_EQ(-EINVAL, script(wall, "compatible = finemade,fm6126a\n" LINES LINK));
	EXPECT_TRUE(strstr(rig_read(rig, "last_error"), "depuw,led-current-microamp"));
	ASSERT_EQ(0, script(wall, LINES LINK "depuw,supply-limit-microamp = none\n"));
	ASSERT_EQ(0, script(wall, LINES LINK));
	EXPECT_STREQ("none", rig_read(rig, "supply_limit_amps"));

	/* With no text, apply still goes back to the devicetree. */
	ASSERT_EQ(0, rig_write(NULL, DRIVER "apply", "%s", rig->name));
	EXPECT_STREQ("firmware", rig_read(rig, "described_by"));
	EXPECT_STREQ("0.5", rig_read(rig, "supply_limit_amps"));
}

/* A shell that writes its text with one child, and applies it when it reads a line. */
static FILE *start_writer(struct wall *wall, u32 gamma)
{
	char command[512];
	FILE *shell;

	unlink("/run/written");
	snprintf(command, sizeof(command),
		 "printf '" LINES LINK "depuw,gamma-milli = %u' | cat >" DRIVER "new_description; "
		 ": >/run/written; read line; echo %s >" DRIVER "apply", gamma, wall->rig.name);
	shell = popen(command, "we");
	while (access("/run/written", F_OK))
		usleep(2000);

	return shell;
}

TEST_F(apply, writers_do_not_mix)
{
	struct wall *wall = &self->wall;
	FILE *first = start_writer(wall, 1100), *second = start_writer(wall, 1200);
	struct rig *rig = &wall->rig;

	EXPECT_EQ(-EBUSY, rig_write(NULL, DRIVER "apply", "%s", rig->name));
	EXPECT_EQ(0, pclose(first));
	EXPECT_STREQ("1.1", rig_read(rig, "gamma"));

	rig_set(NULL, DRIVER "new_description", LINES LINK "depuw,gamma-milli = 1300");
	EXPECT_EQ(0, ctl(wall, "apply --revert"));
	EXPECT_STREQ("firmware", rig_read(rig, "described_by"));
	EXPECT_EQ(0, ctl(wall, "apply " MODULE "--gamma 1.4"));
	EXPECT_STREQ("1.4", rig_read(rig, "gamma"));

	EXPECT_EQ(0, pclose(second));
	EXPECT_STREQ("1.2", rig_read(rig, "gamma"));
	EXPECT_EQ(0, rig_write(NULL, DRIVER "apply", "%s", rig->name));
	EXPECT_STREQ("1.3", rig_read(rig, "gamma"));
}

TEST_F(apply, a_saved_file_suits_another_family)
{
	struct wall *wall = &self->wall;
	struct rig *rig = &wall->rig;

	rig_set(rig, "settings", "gain = 50\nregister_15 = 1\nsupply_limit_amps = 0.3\ngamma = 2");
	ASSERT_EQ(0, ctl(wall, "save /run/saved.conf"));

	expect_modules(wall, MODULE DCLK "--lanes 4 --chip icnd1065l");
	ASSERT_EQ(0, ctl(wall, "apply " MODULE "--chip icnd1065l --led-current 18000"));
	EXPECT_TRUE(strstr(rig_read(NULL, "/run/said"), "not kept: gain_red = 50"));

	rig_set(rig, "settings", "dpled-settings = 1");
	ASSERT_EQ(0, ctl(wall, "load /run/saved.conf"));
	EXPECT_TRUE(strstr(rig_read(NULL, "/run/said"), "gain_red"));
	EXPECT_TRUE(strstr(rig_read(NULL, "/run/said"), "register_15"));
	EXPECT_STREQ("dpled-settings = 1\ngamma = 2\nsupply_limit_amps = 0.3",
		     rig_read(rig, "changed_settings"));
}

/* Its start takes nearly fifty frames. */
TEST_F(apply, a_slow_start_is_not_overdue)
{
	struct wall *wall = &self->wall;
	int log = rig_log_open();

	expect_modules(wall, MODULE DCLK "--lanes 4 --chip fm6373 --fps 12");
	ASSERT_EQ(0, ctl(wall, "apply " MODULE "--chip fm6373 --led-current 18000 --fps 12"));
	EXPECT_TRUE(show_white_anew(wall));
	EXPECT_EQ(0, rig_log_count(log, "a commit has taken"));
}

TEST_HARNESS_MAIN
