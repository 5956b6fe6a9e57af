// SPDX-License-Identifier: GPL-2.0
/* Open LEDs, and the timed sequence that finds them. */
#include <errno.h>
#include <stdlib.h>

#include "depuw.h"

#define WAIT_NS		60e6
#define ROW_HIGH_NS	400e3
#define ROW_LOW_CLOCKS	16
#define ROW_CLOCKS	128

static void broke(struct emu *emu, const char *text)
{
	if (!emu->detection.spoiled)
		emu_broke(emu, EMU_RULE_DETECT_SEQUENCE, "%s", text);
}

/* With a free row order, any one row can be the first line's. */
static bool selects_line(const struct emu *emu, uint64_t rows, unsigned int line)
{
	return emu->rows.driver->any_order ? emu_one_bit(rows) : rows == 1ULL << line;
}

static void end_quiet_time(struct emu *emu)
{
	struct emu_detection *detection = &emu->detection;

	if (selects_line(emu, emu->rows.selected, 0) &&
	    !emu_sooner(emu, detection->quiet_ns, WAIT_NS) && !detection->waited) {
		detection->waited = true;
		detection->swept = emu->rows.selected;
	}
	detection->quiet_ns = emu_now_ns(emu);
}

/* Called before the selected rows change to @selected. */
void emu_detect_selection(struct emu *emu, uint64_t selected)
{
	if (!emu->detection.armed)
		return;
	end_quiet_time(emu);
	emu->detection.swept |= selected;
}

static bool armed(const struct emu_chip *chip)
{
	return emu_chip_field(chip, EMU_FIELD_DETECT_ARM) &&
	       !emu_chip_field(chip, EMU_FIELD_DETECT_BLOCK);
}

static bool at_quarter_gain(const struct emu_chip *chip)
{
	int gain = emu_chip_field(chip, EMU_FIELD_GAIN);

	if (chip->earlier_gain < 0)
		return gain <= 0xff >> 2;
	return gain <= chip->earlier_gain >> 2;
}

static void judge_setup(struct emu *emu)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++) {
		const struct emu_chip *chip = &emu->chips[i];
		const char *need = NULL;

		if (!emu_fitted(emu, i))
			continue;
		if (!armed(chip) || !emu_chip_field(chip, EMU_FIELD_DETECT))
			need = "0x02[7] = 1, 0x03[7] = 0 and 0x0c[0] = 1";
		else if (emu_chip_field(chip, EMU_FIELD_KNEE))
			need = "the lowest knee, 0x0b[7:5] = 0";
		else if (!at_quarter_gain(chip))
			need = "register 0x08 shifted right by two bits";
		if (need)
			emu_broke(emu, EMU_RULE_DETECT_SETUP,
				  "open-circuit detection needs %s on every chip", need);
	}
	emu_depuw_judge_current(emu);
}

static void begin(struct emu *emu)
{
	struct emu_detection *detection = &emu->detection;

	if (!detection->spoiled)
		judge_setup(emu);
	end_quiet_time(emu);
	if (!detection->waited)
		broke(emu, "detection began without 60 ms at rest on line 0");
	else if (detection->swept != emu->rows.all || !selects_line(emu, emu->rows.selected, 0))
		broke(emu, "detection began without a sweep over all rows and back to line 0");
	detection->running = true;
	detection->high = false;
	detection->pulses = 0;
	detection->tested = 0;
}

static void finish(struct emu *emu)
{
	struct emu_detection *detection = &emu->detection;

	detection->running = false;
	detection->waited = false;
	if (detection->pulses != emu->wiring.scan)
		broke(emu, "detection needs one ROW pulse for each line");
	else if (!detection->spoiled)
		emu->counters.detections++;

	for (unsigned int i = 0; i < detection->num_open; i++)
		detection->open[i].found = detection->tested >> detection->open[i].row & 1;
	emu->light_fresh = false;
}

void emu_detect_registers(struct emu *emu)
{
	const struct emu_chip *chip = &emu->chips[emu->reference];
	struct emu_detection *detection = &emu->detection;
	bool wanted = emu_chip_field(chip, EMU_FIELD_DETECT);

	if (armed(chip) && !detection->armed) {
		detection->quiet_ns = emu_now_ns(emu);
		detection->waited = false;
		/* After a cut, the start of the sequence may have gone unseen. */
		detection->spoiled = emu->grace;
	}
	detection->armed = armed(chip);
	/* The sheets prescribe a run of writes here. */
	if (detection->armed)
		emu->scan.was_lit = false;

	if (wanted && !detection->armed && !detection->running && emu->configured)
		emu_broke(emu, EMU_RULE_DETECT_SETUP,
			  "0x0c[0] starts no detection unless 0x02[7] = 1 and 0x03[7] = 0");
	if (wanted && detection->armed && !detection->running)
		begin(emu);
	else if (detection->running && !(wanted && detection->armed))
		finish(emu);
}

static void test_row(struct emu *emu)
{
	struct emu_detection *detection = &emu->detection;
	uint64_t on = emu->rows.on;

	if (emu_sooner(emu, detection->rise_ns, ROW_HIGH_NS))
		broke(emu, "ROW must stay high for 400 us to test a line");
	else if (detection->pulses >= emu->wiring.scan ||
		 !selects_line(emu, on, detection->pulses) || on & detection->tested)
		broke(emu, "detection must test each row once, in the order of the lines");
	else
		detection->tested |= on;
	detection->pulses++;
	detection->fall = emu->clock;
}

void emu_detect_row(struct emu *emu, bool high)
{
	struct emu_detection *detection = &emu->detection;

	if (!detection->armed)
		return;
	if (!detection->running) {
		detection->quiet_ns = emu_now_ns(emu);
		detection->waited = false;
	} else if (high) {
		if (detection->pulses && (emu->clock - detection->fall < ROW_LOW_CLOCKS ||
					  emu->clock - detection->rise < ROW_CLOCKS))
			broke(emu, "ROW must be low for 16 clocks, and rise 128 apart");
		detection->rise = emu->clock;
		detection->rise_ns = emu_now_ns(emu);
	} else if (detection->high) {
		test_row(emu);
	}
	detection->high = high;
}

/* From the first line's ROW until the last line's result has been latched. */
static bool testing(const struct emu *emu)
{
	const struct emu_detection *detection = &emu->detection;

	if (!detection->running || !(detection->high || detection->pulses))
		return false;
	return detection->high || detection->pulses < emu->wiring.scan ||
	       emu->clock - detection->fall < ROW_LOW_CLOCKS;
}

void emu_detect_le(struct emu *emu)
{
	if (testing(emu))
		broke(emu, "LE must stay low until the last line has been tested");
}

/* The sheets want a continuous DCLK, and give its measure: 128 clocks between two ROW pulses. */
void emu_detect_pause(struct emu *emu)
{
	const struct emu_detection *detection = &emu->detection;

	if (testing(emu) && (detection->high || emu->clock - detection->fall < ROW_CLOCKS))
		broke(emu, "DCLK may pause between two lines only after 128 clocks with ROW low");
}

static size_t led_index(const struct emu *emu, unsigned int x, unsigned int y, unsigned int colour)
{
	return ((size_t)y * emu->wiring.width + x) * 3 + colour;
}

static const struct emu_open_led *find_open(const struct emu *emu, size_t led)
{
	for (unsigned int i = 0; i < emu->detection.num_open; i++)
		if (emu->detection.open[i].led == led)
			return &emu->detection.open[i];
	return NULL;
}

int emu_set_open_led(struct emu *emu, unsigned int x, unsigned int y, unsigned int colour)
{
	struct emu_detection *detection = &emu->detection;
	size_t led = led_index(emu, x, y, colour), codes = emu_line_codes(emu);
	struct emu_open_led *open;

	if (x >= emu->wiring.width || y >= emu->wiring.height || colour >= 3)
		return -EINVAL;
	if (find_open(emu, led))
		return 0;

	for (size_t i = 0; i < emu->wiring.scan * codes; i++) {
		if (emu_led_at(emu, i / codes, i % codes) != led)
			continue;
		open = realloc(detection->open, (detection->num_open + 1) * sizeof(*open));
		if (!open)
			return -ENOMEM;
		open[detection->num_open++] = (struct emu_open_led){
			.row = i / codes, .channel = i % codes, .led = led,
		};
		detection->open = open;
		emu->light_fresh = false;
		return 0;
	}
	return -ENOENT;
}

bool emu_open_led_found(const struct emu *emu, unsigned int x, unsigned int y, unsigned int colour)
{
	const struct emu_open_led *open = find_open(emu, led_index(emu, x, y, colour));

	return open && open->found;
}
