// SPDX-License-Identifier: GPL-2.0
/* Tests with the kernel's own PL111 driver as the host, judged by QEMU's screen. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "faults.h"

#define HOST_CONNECTOR		"/sys/bus/amba/devices/10020000.clcd/drm/card*/card*-DPI-*"
#define HOST_STATE		"/sys/kernel/debug/dri/10020000.clcd/state"

/* DRM keeps an unused vblank interrupt on for five seconds, on each of the two devices. */
#define VBLANK_OFF_MS		11000

static bool display_is_bound(void)
{
	return !rig_try("read " RIG_DISPLAY "/link");
}

static bool draws(uint32_t seed)
{
	return rig_await(RIG_IS_BOUND) && rig_do("draw %u", seed) &&
	       rig_screen_shows_noise(seed);
}

static bool display_first(void)
{
	RIG_CHECK(rig_do("insmod dpled") && !display_is_bound());

	return rig_do("insmod pl111_drm") && rig_await(RIG_IS_BOUND);
}

static bool host_first(void)
{
	RIG_CHECK(rig_do("insmod pl111_drm") && rig_try("read /sys/class/drm/card0/dev"));

	return rig_do("insmod dpled") && rig_await(RIG_IS_BOUND);
}

static bool noise(void)
{
	return draws(1);
}

static bool flips(void)
{
	return rig_do("flip 2") && rig_screen_shows_noise(2) &&
	       rig_do("flip 3") && rig_screen_shows_noise(3);
}

static bool console_keeps_off(void)
{
	RIG_CHECK(rig_do("read " HOST_CONNECTOR "/status") && strstr(rig_reply, "disconnected"));
	RIG_CHECK(rig_do("write " HOST_CONNECTOR "/status on"));

	/* Closing the card makes the host's console look for an output again. */
	RIG_CHECK(rig_do("host-open") && rig_do("host-close"));
	RIG_CHECK(rig_do("read /proc/fb") && strstr(rig_reply, "dpled") &&
		  !strstr(rig_reply, "pl111"));
	RIG_CHECK(rig_do("write " HOST_CONNECTOR "/status detect"));

	return rig_screen_shows_noise(3) && !rig_logged(RIG_TAKEN_AWAY);
}

static bool runs_under_a_master(void)
{
	return rig_do("host-open") && rig_do("flip 4") && rig_screen_shows_noise(4) &&
	       rig_do("off") && draws(5) && !rig_logged(RIG_TAKEN_AWAY);
}

static bool follows_host_vblanks(void)
{
	unsigned int frames, host_frames;
	long apart_us;

	RIG_CHECK(rig_do("sleep %d", VBLANK_OFF_MS) && rig_do("vblanks 20"));
	RIG_CHECK(sscanf(rig_reply, "%u %u %ld", &frames, &host_frames, &apart_us) == 3);
	RIG_CHECK(frames == 20 && host_frames == 20 && !apart_us);

	return true;
}

static bool foreign_modeset_is_refused(void)
{
	RIG_CHECK(rig_try("host-intrude set") == -EINVAL);

	return rig_screen_shows_noise(5) && !rig_logged(RIG_TAKEN_AWAY);
}

static bool recovers_from(const char *command)
{
	unsigned int told = rig_logged(RIG_TAKEN_AWAY);
	long errors = rig_number(RIG_COUNTERS, "link_errors:");

	/* One of our own flips, which turn the registers, may be pending. */
	RIG_CHECK(rig_await(command) && rig_do("sleep 1000"));
	RIG_CHECK(rig_logged(RIG_TAKEN_AWAY) == told + 1);
	RIG_CHECK(rig_number(RIG_COUNTERS, "link_errors:") == errors + 1);

	return rig_screen_shows_noise(5);
}

static bool recovers_from_switch_off(void)
{
	return recovers_from("host-off 0");
}

static bool recovers_from_foreign_flip(void)
{
	return recovers_from("host-intrude flip");
}

static bool video_survives_switch_off(void)
{
	long flips;

	RIG_CHECK(rig_do("play 6"));
	for (int i = 0; i < 5; i++)
		RIG_CHECK(rig_do("host-off 0"));
	flips = rig_number(RIG_COUNTERS, "flips:");
	RIG_CHECK(rig_do("sleep 1000") && rig_number(RIG_COUNTERS, "flips:") > flips + 30);

	return rig_do("close") && rig_do("host-close") && draws(7);
}

static bool display_unloads(void)
{
	for (uint32_t seed = 20; seed < 22; seed++) {
		RIG_CHECK(rig_do("close && " RIG_DROP_CONSOLE));
		RIG_CHECK(rig_do("read " HOST_STATE) && strstr(rig_reply, "active=1"));
		RIG_CHECK(rig_do("rmmod dpled") && rig_try("read " HOST_STATE));
		RIG_CHECK(rig_do("insmod dpled") && draws(seed));
	}

	return true;
}

static bool draw_glyph(uint32_t *pixels, unsigned int column, unsigned int row, char c,
		       uint32_t colour)
{
	unsigned int width, height;
	char *next = rig_reply;

	RIG_CHECK(rig_do("glyph %d", c));
	width = strtoul(next, &next, 10);
	height = strtoul(next, &next, 10);
	RIG_CHECK(width == 4 && height == 6);

	pixels += row * height * emu_width(rig_panel()) + column * width;
	for (unsigned int y = 0; y < height; y++) {
		unsigned int bits = strtoul(next, &next, 10);

		for (unsigned int x = 0; x < width; x++)
			pixels[y * emu_width(rig_panel()) + x] = bits & 0x80 >> x ? colour : 0;
	}

	return true;
}

/* The 4x6 font makes 32 columns and 10 rows of this panel. */
static bool console(void)
{
	static const char first[] = "The quick brown fox: 0123456789", last[] = "LED";
	static uint32_t pixels[128 * 64];
	unsigned int lit = 0;

	RIG_CHECK(rig_do("write /dev/tty1 \033[2J\033[H%s\033[10;29H\033[32m%s\033[m", first,
			 last));
	for (unsigned int i = 0; first[i]; i++)
		RIG_CHECK(draw_glyph(pixels, i, 0, first[i], 0xaaaaaa));
	for (unsigned int i = 0; last[i]; i++)
		RIG_CHECK(draw_glyph(pixels, 28 + i, 9, last[i], 0x00aa00));
	for (unsigned int i = 0; i < sizeof(pixels) / sizeof(*pixels); i++)
		lit += !!pixels[i];
	RIG_CHECK(lit > 100);

	return rig_do("sleep 500") && rig_screen_shows(pixels);
}

static bool console_returns(void)
{
	return rig_do("close") && console();
}

/* Flushes follow the vblanks, which are off at first. */
static bool mapped_fbdev_keeps_up(void)
{
	int flips, faults;

	/* In one command, as the guest's time runs on between two. */
	RIG_CHECK(rig_do("sleep %d && hold && scribble 200 && scribble 500", VBLANK_OFF_MS));
	RIG_CHECK(sscanf(rig_reply, "%d %d", &flips, &faults) == 2);
	RIG_CHECK(flips >= 29 && faults <= 32);

	return rig_do("release");
}

/* 8 MHz is asked for, but this board's oscillator starts at 10. */
static bool real_clock(void)
{
	RIG_CHECK(rig_number(RIG_DISPLAY "/dclk_rate", "") == 10000000);

	return true;
}

const struct rig_board rig_regular = {
	.name = "regular",
	.config = {
		.chip = "dp3264s", .dclk_hz = 12500000,
		.module_width = 64, .module_height = 32, .scan = 16, .chain = 2, .parallel = 2,
	},
	.pins = {
		RIG_GPIO(11), RIG_GPIO(27), RIG_GPIO(7), RIG_GPIO(8), RIG_GPIO(9), RIG_GPIO(10),
		RIG_GPIO(4), RIG_GPIO(18),
		RIG_GPIO(22), RIG_GPIO(23), RIG_GPIO(24), RIG_GPIO(25), RIG_GPIO(15),
		RIG_GPIO(12), RIG_GPIO(5), RIG_GPIO(6), RIG_GPIO(19), RIG_GPIO(13), RIG_GPIO(20),
	},
	.signals = 19,
	.dclk_bit = RIG_GPIO(17),
	.tests = (const struct rig_test[]){
		{ "the display waits for its host", display_first },
		{ "the screen alone gives a panel that lost power the exact noise", noise },
		{ "flips give the next pictures", flips },
		{ "the host's console keeps off, even with the connector forced on",
		  console_keeps_off },
		{ "it flips, stops and starts while a program is master of the host",
		  runs_under_a_master },
		{ "vblanks have the host's count and times", follows_host_vblanks },
		{ "the master cannot set a picture of its own", foreign_modeset_is_refused },
		{ "it reports and recovers when the CRTC is switched off",
		  recovers_from_switch_off },
		{ "it reports and recovers when the master flips on the CRTC",
		  recovers_from_foreign_flip },
		{ "a video goes on after the CRTC is switched off", video_survives_switch_off },
		{ "unloading the driver in mid-frame lets go of the host", display_unloads },
		{ }
	},
};

const struct rig_board rig_adafruit_hat = {
	.name = "adafruit-hat",
	.config = {
		.chip = "dp3364s", .rows = "token", .dclk_hz = 12500000,
		.module_width = 128, .module_height = 64, .scan = 32,
	},
	.pins = {
		RIG_GPIO(5), RIG_GPIO(13), RIG_GPIO(6), RIG_GPIO(12), RIG_GPIO(16), RIG_GPIO(23),
		RIG_GPIO(21), RIG_GPIO(4),
		RIG_GPIO(22), RIG_GPIO(26), RIG_GPIO(27), RIG_GPIO(20), RIG_GPIO(24),
	},
	.signals = 13,
	.dclk_bit = RIG_GPIO(17),
	.tests = (const struct rig_test[]){
		{ "the host waits for its display", host_first },
		{ "text on the console has the font's exact pixels", console },
		{ "noise is exact", noise },
		{ "flips give the next pictures", flips },
		{ "the console is back when the program ends", console_returns },
		{ "mapped fbdev is flushed once in every frame", mapped_fbdev_keeps_up },
		{ }
	},
};

const struct rig_board rig_pixel_clock = {
	.name = "pixel-clock",
	.config = {
		.chip = "dp3254", .dclk_hz = 10000000,
		.module_width = 64, .module_height = 64, .scan = 32,
	},
	.pins = { 23, 0, 15, 8, 7, 16, 3, 20, 1, 12, 19, 5, 10 },
	.signals = 13,
	.dclk_bit = EMU_DPI_PIXEL_CLOCK,
	.tests = (const struct rig_test[]){
		{ "a pin map without a clock pin binds", display_first },
		{ "the plan is for the clock that the host really makes", real_clock },
		{ "noise is exact", noise },
		{ "flips give the next pictures", flips },
		{ }
	},
};
