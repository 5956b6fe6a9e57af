// SPDX-License-Identifier: GPL-2.0
/* The boards on which the tests of faults run: a tiny panel, on each host and of each family. */

#include "faults.h"
#include "tape.h"

/* Enough frames to light a picture, and then to show it for a whole one. */
#define SHOW_FRAMES	4

const struct rig_host rig_test_host = {
	.insmod = "insmod dpled-test-host",
	.rmmod = "rmmod dpled_test_host",
	.bind = "write /sys/bus/platform/drivers/test-host/bind 6c000000.dpi",
	.unbind = "write /sys/bus/platform/drivers/test-host/unbind 6c000000.dpi",
	.has_tape = true,
};

static const struct rig_host pl111 = {
	.insmod = "insmod pl111_drm",
	.rmmod = "rmmod pl111_drm",
	.bind = "write /sys/bus/amba/drivers/drm-clcd-pl111/bind 10020000.clcd",
	.unbind = "write /sys/bus/amba/drivers/drm-clcd-pl111/unbind 10020000.clcd",
};

bool rig_is_stopped(void)
{
	return RIG_HOST->has_tape ? rig_tape_ends_dark() : rig_screen_is_off();
}

bool rig_comes_to_show(uint32_t seed)
{
	struct rig_played played;

	RIG_CHECK(rig_do("frames %d", SHOW_FRAMES));
	if (!RIG_HOST->has_tape)
		return rig_screen_shows_noise(seed);

	RIG_CHECK(rig_tape_play(&played) && !played.rough_stops);

	return rig_panel_shows_noise(seed);
}

double rig_phase(unsigned int round)
{
	return round * 37 % 100 / 6.0;
}

static bool binds(void)
{
	RIG_CHECK(rig_do("insmod dpled && %s", RIG_HOST->insmod) && rig_await(RIG_IS_BOUND));

	return rig_do("draw 1") && rig_comes_to_show(1) && rig_do("close");
}

static bool binds_with_fault_injection(void)
{
	return rig_choose_allocations() && binds();
}

#define TINY_PANEL	.chip = "dp3254", .rows = "token", \
			.module_width = 16, .module_height = 8, .scan = 4

static const struct rig_test fault_tests[] = {
	{ "noise is exact", binds },
	{ "rounds of unbinding the display", rig_display_rebinds },
	{ "rounds of unbinding the host", rig_host_rebinds },
	{ "rounds of unloading the host", rig_host_reloads },
	{ "rounds of unloading the display", rig_display_reloads },
	{ "it suspends and resumes", rig_suspends },
	{ "clients are killed in mid-flip", rig_survives_killed_client },
	{ "a saturated CPU changes no frame", rig_ignores_saturated_cpu },
	{ "files are written at random during flips and modesets", rig_survives_random_writes },
	{ }
};

const struct rig_board rig_tiny = {
	.name = "tiny",
	.config = { TINY_PANEL, .dclk_hz = TAPE_DCLK_HZ },
	RIG_ADAFRUIT_HAT_PWM,
	.host = &rig_test_host,
	.tests = fault_tests,
	.last = { "shutdown leaves the panel dark", rig_shuts_down },
};

const struct rig_board rig_tiny_memory = {
	.name = "tiny-memory",
	.config = { TINY_PANEL, .dclk_hz = TAPE_DCLK_HZ },
	RIG_ADAFRUIT_HAT_PWM,
	.host = &rig_test_host,
	.tests = (const struct rig_test[]){
		{ "noise is exact", binds_with_fault_injection },
		{ "each allocation for a start, a flip and a stop fails", rig_commits_lack_memory },
		{ "the picture is back after a time with no memory at all", rig_memory_runs_out },
		{ "each allocation for the port fails", rig_port_lacks_memory },
		{ "each allocation for the host's side of a probe fails", rig_probe_lacks_memory },
		{ "each allocation for a probe's commits fails", rig_probe_commits_lack_memory },
		{ "each allocation for the rest of a probe fails", rig_rest_of_probe_lacks_memory },
		{ "each page for a probe fails", rig_probe_lacks_pages },
		{ "each of the host's buffers fails", rig_probe_lacks_buffers },
		{ }
	},
};

const struct rig_board rig_tiny_pl111 = {
	.name = "tiny-pl111",
	.config = { TINY_PANEL, .dclk_hz = 5000000 },
	RIG_ADAFRUIT_HAT_PWM,
	.host = &pl111,
	.tests = fault_tests,
	.last = { "shutdown stops the display before the host", rig_shuts_down },
};

static bool flips_stops_and_starts(void)
{
	RIG_CHECK(rig_do("draw 1"));
	for (uint32_t seed = 2; seed < 5; seed++)
		RIG_CHECK(rig_do("flip %u", seed) && rig_comes_to_show(seed));
	RIG_CHECK(rig_do("off") && rig_is_stopped());

	return rig_do("draw 5") && rig_comes_to_show(5);
}

static const struct rig_test family_tests[] = {
	{ "noise is exact", binds },
	{ "it flips, stops dark and starts again", flips_stops_and_starts },
	{ "a still picture takes no encoding and few flips", rig_still_picture_rests },
	{ "a panel that lost power is right again in time", rig_recovers_in_time },
	{ "a saturated CPU changes no frame", rig_ignores_saturated_cpu },
	{ }
};

#define FAMILY_BOARD(board, part, ...)						\
	.name = (board),							\
	.config = {								\
		.chip = (part), .dclk_hz = TAPE_DCLK_HZ,			\
		.module_width = 16, .module_height = 8, .scan = 4, __VA_ARGS__	\
	},									\
	RIG_ADAFRUIT_HAT_PWM, .host = &rig_test_host, .tests = family_tests,	\
	.no_leak_search = true,							\
	.last = { "shutdown leaves the panel dark", rig_shuts_down }

/* Every frame of these two has all their registers. */
const struct rig_board rig_plain = {
	FAMILY_BOARD("plain", "fm6126a", .levels = 512), .recovery_ms = 100, .still_flips = 0,
};

const struct rig_board rig_gclk = {
	FAMILY_BOARD("gclk", "fm6353"), .recovery_ms = 100, .still_flips = 0,
};

const struct rig_board rig_row_pulse = {
	FAMILY_BOARD("row-pulse", "fm6373"), .recovery_ms = 4000, .still_flips = 13,
};

static bool binds_on_two_cpus(void)
{
	RIG_CHECK(rig_do("read /sys/devices/system/cpu/online") && strstr(rig_reply, "0-1"));

	return binds();
}

/* In real time, so its frames are slow, and no test counts them. */
const struct rig_board rig_two_cpus = {
	.name = "two-cpus",
	.config = { TINY_PANEL, .dclk_hz = 1000000 },
	RIG_ADAFRUIT_HAT_PWM,
	.cpus = 2,
	.host = &pl111,
	.tests = (const struct rig_test[]){
		{ "noise is exact", binds_on_two_cpus },
		{ "rounds of unbinding the display in mid-flip", rig_display_rebinds },
		{ "clients are killed in mid-flip", rig_survives_killed_client },
		{ "files are written at random during flips and modesets",
		  rig_survives_random_writes },
		{ }
	},
};
