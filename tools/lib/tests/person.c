// SPDX-License-Identifier: GPL-2.0

#include "cable.h"
#include "person.h"

static const char *const person_colours[] = { "red", "green", "blue" };

/* The colours that a pixel gives, one bit each. */
static u32 person_sees(struct emu *emu, u32 x, u32 y)
{
	const u32 *light = emu_light(emu) + (y * emu_width(emu) + x) * DPLED_COLOURS;

	return (light[0] ? BIT(0) : 0) | (light[1] ? BIT(1) : 0) | (light[2] ? BIT(2) : 0);
}

struct person_glance {
	u32 colours;
	u32 pixels;
	u32 rows;
	u32 x;
	u32 y;
};

/* The lenient model lights up for streams that a real chip may well not understand. */
static bool person_module_is_deaf(struct emu *emu)
{
	return emu_fault_count(emu, "command") || emu_fault_count(emu, "unconfigured") ||
	       emu_fault_count(emu, "write-order");
}

static struct person_glance person_glances(struct emu *emu)
{
	struct person_glance glance = {};
	u32 x, y;

	if (person_module_is_deaf(emu))
		return glance;

	for (y = 0; y < emu_height(emu); y++) {
		for (x = 0; x < emu_width(emu); x++) {
			if (!person_sees(emu, x, y))
				continue;
			glance.colours |= person_sees(emu, x, y);
			glance.rows += !glance.pixels++ || y != glance.y;
			glance.x = x;
			glance.y = y;
		}
	}

	return glance;
}

static const char *person_colour(u32 colours)
{
	if (hweight32(colours) == 1)
		return person_colours[__ffs(colours)];

	return colours ? "mixed" : "none";
}

/* Knows nothing of the stripes' width or spacing, only that they do not break. */
static const char *person_judges_stripes(struct emu *emu, const char *question)
{
	struct person_glance glance = person_glances(emu);
	bool leftwards = strstr(question, "down to the left");
	u32 width = emu_width(emu), i, y;

	if (hweight32(glance.colours) > 1)
		return "colour";

	for (y = 0; y < emu_height(emu); y++) {
		for (i = 0; i < width; i++) {
			u32 x = leftwards ? width - 1 - i : i, before = leftwards ? x + 1 : x - 1;
			bool lit = person_sees(emu, x, y);

			if ((!i || !y) && !lit)
				return "no";
			if (i > 1 && y > 1 && lit != !!person_sees(emu, before, y - 1))
				return "no";
		}
	}
	if (glance.pixels == width * emu_height(emu))
		return "no";

	return strstr(question, person_colour(glance.colours)) ? "yes" : "colour";
}

static const char *person_judges_bars(struct emu *emu)
{
	u32 row = emu_width(emu) * DPLED_COLOURS, led;
	const u32 *light = emu_light(emu);

	for (led = 0; led < row * emu_height(emu); led++)
		if (led % row >= DPLED_COLOURS && light[led] < light[led - DPLED_COLOURS])
			return "no";

	return person_glances(emu).pixels ? "yes" : "no";
}

/* Counts from whichever edge is nearer. */
static int person_counts(u32 at, u32 side)
{
	return at < side / 2 ? at + 1 : at - side;
}

const char *person_answer(struct emu *emu, const char *question)
{
	struct person_glance glance = person_glances(emu);
	static char answer[32];

	if (strstr(question, "stripes"))
		return person_judges_stripes(emu, question);
	if (strstr(question, "What colour"))
		return person_colour(glance.colours);
	if (strstr(question, "gone dark"))
		return glance.pixels ? "no" : "yes";
	if (strstr(question, "anything lit"))
		return glance.pixels ? "yes" : "no";
	if (strstr(question, "four bars"))
		return person_judges_bars(emu);
	if (strstr(question, "(Enter for"))
		return "";
	if (strstr(question, "What is printed"))
		return "I cannot read it";
	if (strstr(question, "switch that off")) {
		emu_power_loss(emu);
		return "";
	}
	if (strstr(question, "LED by LED") || strstr(question, "Save this"))
		return "yes";

	if (strstr(question, "wide and high"))
		sprintf(answer, "%u x %u", emu_width(emu), emu_height(emu));
	else if (strstr(question, "How many rows"))
		sprintf(answer, "%u", glance.rows);
	else if (!strstr(question, "Where is"))
		return NULL;
	else if (glance.pixels == 1)
		sprintf(answer, "%d, %d", person_counts(glance.x, emu_width(emu)),
			person_counts(glance.y, emu_height(emu)));
	else
		return glance.pixels ? "several" : "none";

	return answer;
}

static bool person_checks_noise(const struct dpled_desc *desc, struct emu *emu,
				const char *colour_order, struct dpled_error *err)
{
	u32 width = emu_width(emu), pixels = width * emu_height(emu), wrong = 0, i, c;
	const struct dpled_panel *panel = &desc->panel;
	struct dpled_picture noise;
	u16 rgb[DPLED_COLOURS];
	struct cable cable;
	u8 *seen;

	if (panel->geometry.width != width || panel->geometry.height != emu_height(emu))
		return !dpled_fail(err, -EINVAL, "it is for %ux%u pixels", panel->geometry.width,
				   panel->geometry.height);

	if (dpled_picture_init(&noise, width, emu_height(emu), false, err) ||
	    cable_plug(&cable, emu, desc, err))
		return false;

	/* The darkest values share their codes, so they would not come back. */
	srandom(pixels);
	for (i = 0; i < pixels; i++) {
		for (c = 0; c < DPLED_COLOURS; c++)
			rgb[c] = 128 + random() % 128;
		dpled_picture_put(&noise, i % width, i / width, rgb);
	}

	cable_show(&cable, &noise);
	seen = calloc(pixels, DPLED_COLOURS);
	emu_picture(emu, 2.2, seen);
	cable_unplug(&cable);
	for (i = 0; i < pixels; i++) {
		dpled_picture_get(&noise, i % width, i / width, rgb);
		for (c = 0; c < DPLED_COLOURS; c++)
			wrong += seen[i * DPLED_COLOURS + c] !=
				 (strchr(colour_order, "rgb"[c]) ? rgb[c] : 0);
	}
	free(seen);
	dpled_picture_fini(&noise);

	if (emu_first_fault(emu))
		return !dpled_fail(err, -EPROTO, "%s", emu_first_fault(emu)->text);

	return !wrong || !dpled_fail(err, -EINVAL, "%u LEDs are wrong", wrong);
}

bool person_checks_overlay(const char *path, const char *host, struct emu_config module)
{
	struct dpled_error err = { "dtc failed" };
	struct dpled_desc *desc = NULL;
	char line[2 * PATH_MAX];
	struct emu *emu;
	bool right;

	snprintf(line, sizeof(line), "dtc -@ -o %s.dtbo %s", path, path);
	if (!system(line)) {
		snprintf(line, sizeof(line), "--host %s --dtb %s.dtbo", host, path);
		desc = dpled_desc_from_string(line, &err);
		remove(strrchr(line, ' ') + 1);
	}

	module.dclk_hz = 12500000;
	module.lenient = false;
	emu = emu_create(&module, NULL);
	right = desc && person_checks_noise(desc, emu, module.colour_order ?: "rgb", &err);
	if (!right)
		printf("# the overlay is wrong: %s\n", err.text);
	emu_destroy(emu);
	dpled_desc_free(desc);

	return right;
}
