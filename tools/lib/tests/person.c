// SPDX-License-Identifier: GPL-2.0

#include "desc/desc.h"
#include "person.h"
#include "picture.h"
#include "recorder.h"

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

static struct person_glance person_glances(struct emu *emu)
{
	struct person_glance glance = {};
	u32 x, y;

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

/* Counts from whichever edge is nearer. */
static int person_counts(u32 at, u32 side)
{
	return at < side / 2 ? at + 1 : at - side;
}

const char *person_answer(struct emu *emu, const char *row_chip, const char *question)
{
	struct person_glance glance = person_glances(emu);
	static char answer[32];

	if (strstr(question, "stripes"))
		return person_judges_stripes(emu, question);
	if (strstr(question, "What colour"))
		return person_colour(glance.colours);
	if (strstr(question, "marked DP32129"))
		return row_chip && !strcmp(row_chip, "dp32129") ? "yes" : "no";
	/* The markings are worn off, so the search has to find the rows itself. */
	if (strstr(question, "(Enter for"))
		return "";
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

static void person_feed(void *emu, const void *words, size_t bytes)
{
	emu_feed32(emu, words, bytes / sizeof(u32));
}

static bool person_checks_noise(const struct dpled_panel *panel, struct emu *emu,
				const char *colour_order, struct dpled_error *err)
{
	u32 width = emu_width(emu), pixels = width * emu_height(emu), wrong = 0, i, c;
	struct dpled_recorder recorder;
	struct dpled_picture noise;
	struct dpled_image image;
	struct dpled_wire wire;
	u16 rgb[DPLED_COLOURS];
	u8 *seen;

	if (panel->geometry.width != width || panel->geometry.height != emu_height(emu))
		return !dpled_fail(err, -EINVAL, "it is for %ux%u pixels", panel->geometry.width,
				   panel->geometry.height);

	dpled_wire_init(&wire, 32, 12500000);
	if (dpled_picture_init(&noise, width, emu_height(emu), false, err) ||
	    dpled_recorder_init(&recorder, panel, &wire, &panel->defaults, err))
		return false;

	/* The darkest values share their codes, so they would not come back. */
	srandom(pixels);
	for (i = 0; i < pixels; i++) {
		for (c = 0; c < DPLED_COLOURS; c++)
			rgb[c] = 128 + random() % 128;
		dpled_picture_put(&noise, i % width, i / width, rgb);
	}

	recorder.transfer = person_feed;
	recorder.context = emu;
	image = dpled_picture_image(&noise);
	dpled_encoder_draw(&recorder.encoder, &image, NULL);
	dpled_recorder_start(&recorder);
	dpled_recorder_frames(&recorder, DPLED_FRAME_LIT, 2);
	dpled_recorder_fini(&recorder);

	seen = calloc(pixels, DPLED_COLOURS);
	emu_picture(emu, 2.2, seen);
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

bool person_checks_overlay(const char *path, struct emu_config module)
{
	struct dpled_error err = { "dtc failed" };
	struct dpled_desc *desc = NULL;
	char line[2 * PATH_MAX];
	struct emu *emu;
	bool right;

	snprintf(line, sizeof(line), "dtc -@ -o %s.dtbo %s", path, path);
	if (!system(line)) {
		snprintf(line, sizeof(line), "--dtb %s.dtbo", path);
		desc = dpled_desc_from_string(line, &err);
		remove(line + strlen("--dtb "));
	}

	module.dclk_hz = 12500000;
	module.lenient = false;
	emu = emu_create(&module, NULL);
	right = desc && person_checks_noise(&desc->panel, emu, module.colour_order ?: "rgb", &err);
	if (!right)
		printf("# the overlay is wrong: %s\n", err.text);
	emu_destroy(emu);
	dpled_desc_free(desc);

	return right;
}
