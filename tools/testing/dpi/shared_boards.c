// SPDX-License-Identifier: GPL-2.0
/* Tests with the test host, whose tape lets the panel judge every frame from power-on. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "faults.h"
#include "tape.h"

/* Whether the stream since the last look kept every rule and ends in this picture. */
static bool stream_ends_in(uint32_t seed, unsigned int rough_stops)
{
	struct rig_played played;

	RIG_CHECK(rig_do("sleep 1000") && rig_tape_play(&played));
	RIG_CHECK(played.rough_stops == rough_stops);

	return rig_panel_shows_noise(seed);
}

static bool binds(void)
{
	RIG_CHECK(rig_do("insmod dpled-test-host") && rig_do("insmod dpled"));
	RIG_CHECK(rig_await(RIG_IS_BOUND));
	RIG_CHECK(rig_do("read /proc/fb") && strstr(rig_reply, "0 test-host"));

	return true;
}

static bool measures_clock(void)
{
	RIG_CHECK(labs(rig_number(RIG_DISPLAY "/dclk_rate", "") - TAPE_DCLK_HZ) <= 1);

	return true;
}

static bool starts_once(void)
{
	RIG_CHECK(rig_do("host-open") && rig_do("draw 1") && stream_ends_in(1, 0));
	RIG_CHECK(emu_counters(rig_panel())->sdr_commands == 1);
	RIG_CHECK(!rig_number(RIG_COUNTERS, "late_frames:"));

	return true;
}

static bool flips_without_tearing(void)
{
	for (uint32_t seed = 2; seed <= 9; seed++)
		RIG_CHECK(rig_do("flip %u", seed));

	return stream_ends_in(9, 0);
}

static bool flip_is_lit_promptly(void)
{
	struct rig_played played;

	for (uint32_t seed = 20; seed < 23; seed++) {
		RIG_CHECK(rig_do("timed-flip %u", seed) && atoi(rig_reply) == 1);
		RIG_CHECK(rig_do("frames 4") && rig_tape_play(&played));
		/* A buffer ends with the VSYNC that shows its upload. */
		RIG_CHECK(played.shown_in == 1 && rig_panel_shows_noise(seed));
	}

	return true;
}

static bool follows_host_vblanks(void)
{
	RIG_CHECK(rig_do("vblanks 20") && !strcmp(rig_reply, "20 20 0"));

	/* By then no one has listened for long enough that the driver has stopped following. */
	RIG_CHECK(rig_do("sleep 11000") && rig_do("wait 10") && atoi(rig_reply) == 10);

	return true;
}

static bool leaves_monitor_alone(void)
{
	char before[64];

	RIG_CHECK(rig_do("host-monitor 0") && rig_do("host-state 0") && atoi(rig_reply));
	snprintf(before, sizeof(before), "%.63s", rig_reply);
	RIG_CHECK(rig_do("off") && rig_tape_ends_dark());
	RIG_CHECK(rig_do("draw 10") && stream_ends_in(10, 0));
	RIG_CHECK(rig_do("host-state 0") && !strcmp(rig_reply, before));

	return true;
}

static bool ignores_monitor(void)
{
	RIG_CHECK(rig_do("host-off 0") && rig_do("flip 11") && rig_do("host-monitor 0"));
	RIG_CHECK(rig_try("host-intrude set") == -EINVAL);

	return stream_ends_in(11, 0) && !rig_logged(RIG_TAKEN_AWAY);
}

static bool suspends_with_monitor(void)
{
	RIG_CHECK(rig_suspend_briefly() && rig_do("flip 30 && " RIG_SUSPEND));
	RIG_CHECK(rig_do("host-state 0") && atoi(rig_reply));

	return stream_ends_in(30, 0) && !rig_logged(RIG_TAKEN_AWAY);
}

static bool waits_for_crtc(void)
{
	RIG_CHECK(rig_do("host-monitor 1") && rig_do("sleep 1000"));
	RIG_CHECK(rig_logged(RIG_TAKEN_AWAY) == 1 && rig_logged("serves another output"));
	RIG_CHECK(rig_do("host-state 1") && strstr(rig_reply, " 640 480 "));

	return rig_do("flip 12") && rig_do("host-monitor 0") && stream_ends_in(12, 0);
}

/* The host's console switches off every CRTC that it does not use. */
static bool survives_console(void)
{
	RIG_CHECK(rig_do("host-close") && stream_ends_in(12, 0));
	RIG_CHECK(rig_logged(RIG_TAKEN_AWAY) == 2);

	return true;
}

static bool keeps_monitor_on_unload(void)
{
	RIG_CHECK(rig_do("close") && rig_try("rmmod dpled") == -EWOULDBLOCK);

	return rig_do("draw 13") && stream_ends_in(13, 0);
}

static bool host_unbind_stops_panel(void)
{
	RIG_CHECK(rig_do("host-open") && rig_do("%s", RIG_HOST->unbind));

	return rig_tape_ends_dark();
}

static bool unloads_after_host(void)
{
	/* The host's device, and with it our bridge, lasts until its last file is closed. */
	RIG_CHECK(rig_do("close") && rig_try("rmmod dpled") == -EWOULDBLOCK);
	RIG_CHECK(rig_do("host-close") && rig_do("rmmod dpled") && rig_do("insmod dpled"));
	RIG_CHECK(rig_do("%s", RIG_HOST->bind));
	RIG_CHECK(rig_await(RIG_IS_BOUND));

	return rig_do("draw 14") && stream_ends_in(14, 0);
}

static bool starts_after_monitor(void)
{
	RIG_CHECK(binds() && rig_do("host-open") && rig_do("host-state 0") && atoi(rig_reply));

	return rig_do("draw 1") && stream_ends_in(1, 0);
}

static bool keeps_fifo_while_off(void)
{
	RIG_CHECK(rig_do("off") && rig_tape_ends_dark());
	RIG_CHECK(rig_do("host-off 0") && rig_do("host-monitor 0"));

	return rig_do("draw 2") && stream_ends_in(2, 0);
}

static bool monitor_works(void)
{
	struct rig_played played;

	RIG_CHECK(rig_do("insmod dpled-test-host") && rig_do("insmod dpled"));
	RIG_CHECK(rig_await("host-open") && rig_do("host-monitor 0") && rig_do("sleep 1000"));
	RIG_CHECK(rig_try("read " RIG_DISPLAY "/link"));
	RIG_CHECK(rig_logged("depuw,board: \"adafruit\"") == 1 && rig_logged("adafruit-hat-pwm"));
	RIG_CHECK(rig_tape_play(&played) && !emu_counters(rig_panel())->clocks);

	return true;
}

const struct rig_board rig_shared = {
	.name = "shared",
	.config = {
		.chip = "dp3364s", .rows = "token", .dclk_hz = TAPE_DCLK_HZ,
		.module_width = 32, .module_height = 16, .scan = 8,
	},
	RIG_ADAFRUIT_HAT_PWM,
	.host = &rig_test_host,
	.recovery_ms = 2000,
	.still_flips = 10,
	.tests = (const struct rig_test[]){
		{ "it binds to a host that makes its own connector and has a console", binds },
		{ "a clock that the host rounds in silence is measured", measures_clock },
		{ "the start sequence is played once, and noise is exact", starts_once },
		{ "no buffer changes while it is played", flips_without_tearing },
		{ "a flip goes out in the next frame, and is lit in the one after",
		  flip_is_lit_promptly },
		{ "a still picture takes no encoding and few flips", rig_still_picture_rests },
		{ "a panel that lost power is right again in time", rig_recovers_in_time },
		{ "vblanks have the host's count and times", follows_host_vblanks },
		{ "stop and start are clean, and leave the monitor alone", leaves_monitor_alone },
		{ "modesets on the monitor do not disturb the panel", ignores_monitor },
		{ "panel and monitor come back from suspend", suspends_with_monitor },
		{ "a CRTC given to the monitor is left there, and taken back when free",
		  waits_for_crtc },
		{ "it recovers when the host's console comes back", survives_console },
		{ "the module stays, rather than take the monitor down", keeps_monitor_on_unload },
		{ "unbinding the host stops the panel cleanly first", host_unbind_stops_panel },
		{ "the module unloads once the host has gone", unloads_after_host },
		{ }
	},
};

const struct rig_board rig_like_pi4 = {
	.name = "like-pi4",
	.config = {
		.chip = "dp3264s", .rows = "token", .dclk_hz = TAPE_DCLK_HZ,
		.module_width = 32, .module_height = 16, .scan = 8,
	},
	RIG_ADAFRUIT_HAT_PWM,
	.tests = (const struct rig_test[]){
		{ "a monitor that is lit first leaves the panel its FIFO", starts_after_monitor },
		{ "so does one that is lit while the panel is off", keeps_fifo_while_off },
		{ "and one that comes back from suspend", suspends_with_monitor },
		{ }
	},
};

const struct rig_board rig_misdescribed = {
	.name = "misdescribed",
	.config = {
		.chip = "dp3264s", .dclk_hz = TAPE_DCLK_HZ,
		.module_width = 32, .module_height = 16, .scan = 8,
	},
	RIG_ADAFRUIT_HAT_PWM,
	.tests = (const struct rig_test[]){
		{ "a bad property is named, the pins stay quiet and the monitor works",
		  monitor_works },
		{ }
	},
};
