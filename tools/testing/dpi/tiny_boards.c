// SPDX-License-Identifier: GPL-2.0
/* The boards on which the tests of faults run: a tiny panel on each host. */

#include "faults.h"
#include "tape.h"

/* Enough frames to light a picture, and then to show it for a whole one. */
#define SHOW_FRAMES	4

static const struct rig_host test_host = {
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

const struct rig_host *rig_host;

bool rig_is_stopped(void)
{
	return rig_host->has_tape ? rig_tape_ends_dark() : rig_screen_is_off();
}

bool rig_comes_to_show(uint32_t seed)
{
	struct rig_played played;

	RIG_CHECK(rig_do("frames %d", SHOW_FRAMES));
	if (!rig_host->has_tape)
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
	rig_host = rig_panel_board()->host;
	RIG_CHECK(rig_do("insmod dpled && %s", rig_host->insmod) && rig_await(RIG_IS_BOUND));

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
	.config = { TINY_PANEL, .dclk_hz = TAPE_PARENT_CLOCK_HZ / 12 / 2 },
	RIG_ADAFRUIT_HAT_PWM,
	.host = &test_host,
	.tests = fault_tests,
	.last = { "shutdown leaves the panel dark", rig_shuts_down },
};

const struct rig_board rig_tiny_memory = {
	.name = "tiny-memory",
	.config = { TINY_PANEL, .dclk_hz = TAPE_PARENT_CLOCK_HZ / 12 / 2 },
	RIG_ADAFRUIT_HAT_PWM,
	.host = &test_host,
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
