// SPDX-License-Identifier: GPL-2.0
/* From what the host scans out to the light of each LED. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "machine.h"
#include "noise.h"
#include "panel.h"
#include "tape.h"

#define RIG_GAMMA		2.2
#define RIG_MAX_PIXELS		(128 * 64)
/* Registers, then the upload, then its light; and one to show that replay is sound. */
#define RIG_PLAYS		4
#define RIG_LOOK_MS		60
#define RIG_MAX_LOOKS		200
#define RIG_PL111_STATE		"/sys/kernel/debug/dri/10020000.clcd/state"
#define RIG_PL111_CONTROL	0x10020018UL
#define RIG_TAPE_ADDRESS	0x6c000000UL

static struct {
	const struct rig_board *board;
	struct emu *emu;
	struct emu_dpi *dpi;
	/* Where the tape's newest frame starts, and how often it has been played. */
	size_t tape_at;
	uint32_t tape_plays;
	uint32_t tape_laps;
} panel;

bool rig_panel_plug(const struct rig_board *board)
{
	const struct emu_dpi_config wiring = {
		.pin_map = board->pins,
		.num_pins = board->signals,
		.dclk_bit = board->dclk_bit,
	};
	struct emu_error error;

	panel.board = board;
	panel.emu = emu_create(&board->config, &error);
	panel.dpi = panel.emu ? emu_dpi_create(panel.emu, &wiring, &error) : NULL;

	return panel.dpi || rig_fail("%s", error.text);
}

void rig_panel_unplug(void)
{
	emu_dpi_destroy(panel.dpi);
	emu_destroy(panel.emu);
	memset(&panel, 0, sizeof(panel));
}

struct emu *rig_panel(void)
{
	return panel.emu;
}

const struct rig_board *rig_panel_board(void)
{
	return panel.board;
}

static unsigned int rig_panel_pixels(void)
{
	return emu_width(panel.emu) * emu_height(panel.emu);
}

void rig_panel_noise(uint32_t *pixels, uint32_t seed)
{
	for (unsigned int i = 0; i < rig_panel_pixels(); i++)
		pixels[i] = rig_noise(seed, i);
}

uint32_t rig_panel_fingerprint(void)
{
	const uint32_t *light = emu_light(panel.emu);
	uint32_t hash = 0;

	for (unsigned int i = 0; i < 3 * rig_panel_pixels(); i++)
		hash = hash * 31 + light[i];
	for (unsigned int i = 0; i < 3 * 256; i++)
		hash = hash * 31 + emu_register(panel.emu, i % 3, 0, i / 3);

	return hash;
}

static bool rig_panel_is_sound(void)
{
	const struct emu_fault *fault = emu_first_fault(panel.emu);
	bool sound = !fault || rig_fail("%s", fault->text);

	emu_clear_faults(panel.emu);

	return sound;
}

/* After a loss of power, the emulator expects a register in every frame. DPI sends fewer. */
static void rig_panel_forgive_slow_registers(void)
{
	if (emu_fault_count(panel.emu, NULL) == emu_fault_count(panel.emu, "unconfigured"))
		emu_clear_faults(panel.emu);
}

static bool rig_panel_shows(const uint32_t *pixels)
{
	const struct emu_frame *frame = emu_last_frame(panel.emu);
	const uint32_t *light = emu_light(panel.emu);

	RIG_CHECK(frame && frame->configured && frame->levels > 256);
	for (unsigned int i = 0; i < 3 * rig_panel_pixels(); i++) {
		unsigned int value = pixels[i / 3] >> 8 * (2 - i % 3) & 0xff;
		uint32_t wanted = lround((frame->levels - 1) * pow(value / 255.0, RIG_GAMMA));

		if (light[i] != wanted)
			return rig_fail("pixel %u, %u: %c is lit for %u steps, not %u",
					i / 3 % emu_width(panel.emu), i / 3 / emu_width(panel.emu),
					"RGB"[i % 3], light[i], wanted);
	}

	return true;
}

bool rig_panel_shows_noise(uint32_t seed)
{
	uint32_t pixels[RIG_MAX_PIXELS];

	rig_panel_noise(pixels, seed);

	return rig_panel_shows(pixels);
}

static bool rig_panel_is_dark(void)
{
	const uint16_t *codes = emu_shown_codes(panel.emu);

	for (unsigned int i = 0; i < 3 * rig_panel_pixels(); i++)
		if (codes[i])
			return false;

	/* The default, a binary decoder, always selects a row. */
	return !panel.board->config.rows || !emu_rows_on(panel.emu);
}

/* A screen dump has no blanking, so that comes from the host's mode. */
static bool rig_read_mode(struct emu_raster *raster)
{
	unsigned int htotal, vtotal;
	const char *mode;

	RIG_CHECK(rig_do("read " RIG_PL111_STATE) && strstr(rig_reply, "active=1"));
	mode = strstr(rig_reply, "mode: ");
	RIG_CHECK(mode && sscanf(mode, "mode: %*s %*u %*u %u %*u %*u %u %u %*u %*u %u",
				 &raster->width, &htotal, &raster->height, &vtotal) == 4);
	raster->hblank = htotal - raster->width;
	raster->vblank = vtotal - raster->height;

	return true;
}

static bool rig_parse_dump(const uint8_t *ppm, size_t length, const struct emu_raster *raster,
			   uint32_t *pixels)
{
	size_t count = raster->width * raster->height;
	char header[32];
	size_t start = sprintf(header, "P6\n%u %u\n255\n", raster->width, raster->height);

	RIG_CHECK(ppm && pixels && length == start + 3 * count && !memcmp(ppm, header, start));
	for (ppm += start; count--; ppm += 3)
		*pixels++ = ppm[0] << 16 | ppm[1] << 8 | ppm[2];

	return true;
}

static bool rig_play_screen(struct emu_raster *raster)
{
	uint32_t *screen = calloc(raster->width * raster->height, sizeof(*screen));
	size_t length;
	uint8_t *ppm = rig_screen_dump(&length);
	bool good = rig_parse_dump(ppm, length, raster, screen);

	raster->pixels = screen;
	for (int i = 0; good && i < RIG_PLAYS; i++)
		emu_dpi_scan_out(panel.dpi, raster);
	free(screen);
	free(ppm);

	return good;
}

/*
 * A buffer has one register, so a panel that has lost power needs a look at each in turn. Looks
 * miss some turns, so they cannot tell how long that takes; rig_recovers_in_time() does.
 */
bool rig_screen_shows(const uint32_t *pixels)
{
	const struct emu_frame *frame = NULL;
	struct emu_raster raster = {};

	RIG_CHECK(rig_read_mode(&raster));
	emu_power_loss(panel.emu);
	/* That chip needs the SDR command, which went out before any look at the screen. */
	if (!strcmp(panel.board->config.chip, "dp3254"))
		emu_resync(panel.emu);
	for (int look = 0; look < RIG_MAX_LOOKS && !(frame && frame->configured); look++) {
		RIG_CHECK(rig_play_screen(&raster) && rig_do("sleep %d", RIG_LOOK_MS));
		frame = emu_last_frame(panel.emu);
	}

	rig_panel_forgive_slow_registers();

	return rig_play_screen(&raster) && rig_panel_is_sound() && rig_panel_shows(pixels);
}

bool rig_screen_shows_noise(uint32_t seed)
{
	uint32_t pixels[RIG_MAX_PIXELS];

	rig_panel_noise(pixels, seed);

	return rig_screen_shows(pixels);
}

bool rig_screen_is_off(void)
{
	uint32_t *control = rig_physical_memory(RIG_PL111_CONTROL, sizeof(*control));
	bool off = control && !*control;

	free(control);

	return off;
}

static bool rig_tape_frame_is_idle(const struct tape_frame *frame)
{
	for (size_t i = 0; i < frame->width * frame->height; i++)
		if (frame->pixels[i])
			return false;

	return true;
}

static double rig_tape_frame_ns(const struct tape_frame *frame)
{
	return 1e9 * (frame->width + frame->hblank) * (frame->height + frame->vblank) / frame->rate;
}

static void rig_tape_scan_out(const struct emu_raster *raster, struct rig_played *played)
{
	const struct emu_frame *last = emu_last_frame(panel.emu);
	struct emu_frame before = last ? *last : (struct emu_frame){};

	emu_dpi_scan_out(panel.dpi, raster);
	last = emu_last_frame(panel.emu);
	if (!last)
		return;

	played->frames += last->number - before.number;
	played->odd_frames += last->row_pulses != before.row_pulses;
}

static void rig_tape_play_frame(const struct tape_frame *frame, struct rig_played *played)
{
	struct emu_raster raster = {
		.pixels = frame->pixels,
		.width = frame->width,
		.height = frame->height,
		.hblank = frame->hblank,
		.vblank = frame->vblank,
	};
	uint16_t before[3 * RIG_MAX_PIXELS];
	size_t size = 3 * rig_panel_pixels() * sizeof(*before);
	double skipped_ns;

	/* The guest's time races ahead while it waits, and a few replays say all. */
	for (uint32_t i = 0; i < RIG_PLAYS && panel.tape_plays < frame->plays; i++) {
		uint32_t fingerprint = rig_panel_fingerprint();

		memcpy(before, emu_shown_codes(panel.emu), size);
		rig_tape_scan_out(&raster, played);
		panel.tape_plays++;
		played->ms += rig_tape_frame_ns(frame) / 1e6;
		if (fingerprint != rig_panel_fingerprint())
			played->settled_ms = played->ms;
		if (memcmp(before, emu_shown_codes(panel.emu), size))
			played->shown_in = panel.tape_plays;
	}
	/* The others still took their time, which a rest before open-circuit detection needs. */
	skipped_ns = (frame->plays - panel.tape_plays) * rig_tape_frame_ns(frame);
	if (skipped_ns)
		emu_idle(panel.emu, skipped_ns);
	played->ms += skipped_ns / 1e6;
	panel.tape_plays = frame->plays;
	if (!frame->stopped)
		return;

	played->stops++;
	if (rig_tape_frame_is_idle(frame)) {
		emu_stop(panel.emu);
	} else {
		played->rough_stops += !frame->drained;
		raster.height = frame->drained ? 0 : frame->cut_lines;
		raster.vblank = 0;
		emu_dpi_scan_out(panel.dpi, &raster);
		emu_resync(panel.emu);
	}
	played->lit_stops += !rig_panel_is_dark();
}

/* Plays up to @end. The newest frame may get more plays, so it is kept for next time. */
static bool rig_tape_play_lap(size_t end, bool newest, struct rig_played *played)
{
	size_t start = panel.tape_at;
	bool torn = false;
	char *frames;

	if (start == end)
		return true;

	frames = rig_physical_memory(RIG_TAPE_ADDRESS + sizeof(struct tape) + start, end - start);
	RIG_CHECK(frames);
	while (panel.tape_at < end) {
		const struct tape_frame *frame = (void *)(frames + panel.tape_at - start);

		torn |= frame->torn;
		rig_tape_play_frame(frame, played);
		if (newest && !frame->stopped && panel.tape_at + tape_frame_bytes(frame) == end)
			break;
		panel.tape_at += tape_frame_bytes(frame);
		panel.tape_plays = 0;
	}
	free(frames);

	return !torn || rig_fail("a buffer changed while it was played");
}

static bool rig_tape_play_laps(struct rig_played *played)
{
	struct tape *header = rig_physical_memory(RIG_TAPE_ADDRESS, sizeof(*header)), tape;
	bool whole = true;

	if (!header)
		return false;
	tape = *header;
	free(header);

	if (tape.laps != panel.tape_laps) {
		if (tape.laps != ++panel.tape_laps || tape.bytes > panel.tape_at)
			return rig_fail("the tape was overwritten before it was played");
		whole = rig_tape_play_lap(tape.last_lap_bytes, false, played);
		panel.tape_at = 0;
	}

	return rig_tape_play_lap(tape.bytes, true, played) && whole;
}

bool rig_tape_play(struct rig_played *played)
{
	*played = (struct rig_played){};

	return rig_tape_play_laps(played) && rig_panel_is_sound();
}

bool rig_tape_play_after_power_loss(struct rig_played *played)
{
	*played = (struct rig_played){};
	emu_power_loss(panel.emu);
	RIG_CHECK(rig_tape_play_laps(played));
	rig_panel_forgive_slow_registers();

	return rig_panel_is_sound();
}

bool rig_tape_ends_dark(void)
{
	struct rig_played played;

	RIG_CHECK(rig_tape_play(&played) && played.stops && !played.rough_stops);
	RIG_CHECK(!played.lit_stops && !panel.tape_plays);

	return rig_panel_is_dark();
}
