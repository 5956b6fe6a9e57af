// SPDX-License-Identifier: GPL-2.0
/* The questions: what each one lights, what it asks, and which answers it takes. */

#include "search_state.h"

#define DPLED_ASK_TRIES		5
#define DPLED_DARK_LATCHES	3
#define DPLED_HALF_VALUE	128

static const char *const dpled_colour_answers[] = { "red", "green", "blue", "none", "mixed", NULL };

/* Returns 0 or more if it takes the answer; else it says in @why what is wrong. */
typedef int dpled_answer_reader(struct dpled_search *search, struct dpled_text answer,
				struct dpled_error *why);

void dpled_tell(struct dpled_viewer *viewer, const char *format, ...)
{
	char remark[512];
	va_list args;

	va_start(args, format);
	vsnprintf(remark, sizeof(remark), format, args);
	va_end(args);
	viewer->tell(viewer, remark);
}

/* Many LEDs at once are dimmed, for the eyes and for a supply of unknown strength. */
static u16 dpled_many_leds_value(const struct dpled_search *search)
{
	return dpled_has_trial_light(&search->trial.geometry) ? U8_MAX : DPLED_HALF_VALUE;
}

static void dpled_search_light(struct dpled_search *search, struct dpled_slot slot, u32 pins,
			       u16 value)
{
	const struct dpled_geometry *trial = &search->trial.geometry;
	u32 pixel = dpled_map_led(&search->trial, slot), pin;
	u16 rgb[DPLED_COLOURS];

	for (pin = 0; pin < DPLED_COLOURS; pin++)
		rgb[trial->pin_colour[pin]] = pins & BIT(pin) ? value : 0;
	dpled_picture_put(&search->picture, pixel % trial->width, pixel / trial->width, rgb);
}

/*
 * A line or two is safe even if the wrong waveform leaves a row on all the time, or if
 * plain chips take a PWM chip's grey codes for bit planes, which no trial light dims.
 * The last latches stay dark: a module that is longer than the trial would keep
 * their words in its far chips, and show them on the next line.
 */
static void dpled_search_light_line(struct dpled_search *search, u32 line, u32 pins)
{
	u16 value = dpled_many_leds_value(search);
	struct dpled_slot slot = { .line = line };

	for (slot.set = 0; slot.set < search->trial.geometry.sets; slot.set++)
		for (slot.back = 0; slot.back < dpled_search_positions(search); slot.back++)
			if (slot.back % DPLED_CHANNELS >= DPLED_DARK_LATCHES)
				dpled_search_light(search, slot, pins, value);
}

/* Shows what has been lit since the last question, and asks until @read takes an answer. */
static int dpled_ask(struct dpled_search *search, const char *question, dpled_answer_reader *read)
{
	struct dpled_picture *picture = &search->picture;
	struct dpled_error why;
	int tries, ret;

	ret = search->viewer->show(search->viewer, picture, search->err);
	if (ret)
		return ret;
	memset(picture->pixels, 0, dpled_picture_bytes(picture));

	for (tries = 0; tries < DPLED_ASK_TRIES; tries++) {
		const char *line = search->viewer->ask(search->viewer, question);
		struct dpled_text answer = dpled_text_trim(dpled_text_of(line ?: "quit"));

		if (dpled_is_quit(answer))
			return dpled_fail(search->err, -ECANCELED, "stopped before the end");

		ret = read(search, answer, &why);
		if (ret >= 0)
			return ret;
		dpled_tell(search->viewer, "%s.", why.text);
	}

	return dpled_fail(search->err, -EINVAL, "no possible answer in %d tries: %s", tries,
			  why.text);
}

/* A word may be cut short, as no two start alike. Returns its index. */
static int dpled_read_word(struct dpled_text answer, const char *const *words,
			   struct dpled_error *why)
{
	u32 i;

	for (i = 0; words[i] && answer.length; i++)
		if (!strncasecmp(answer.start, words[i], answer.length))
			return i;

	return dpled_text_choose(answer, "The answer", words, &i, why);
}

static int dpled_read_yes(struct dpled_search *search, struct dpled_text answer,
			  struct dpled_error *why)
{
	static const char *const words[] = { "no", "yes", NULL };

	return dpled_read_word(answer, words, why);
}

int dpled_ask_yes(struct dpled_search *search, const char *question)
{
	return dpled_ask(search, question, dpled_read_yes);
}

int dpled_ask_lit(struct dpled_search *search, u32 line)
{
	dpled_search_light_line(search, line, DPLED_ALL_PINS);

	return dpled_ask_yes(search, "Is anything lit? (yes or no; leave out a faint glow)");
}

int dpled_ask_about(struct dpled_viewer *viewer, struct dpled_picture *picture,
		    const char *question, struct dpled_error *err)
{
	struct dpled_search search = { .viewer = viewer, .err = err, .picture = *picture };

	return dpled_ask_yes(&search, question);
}

/* Reads 1 to @most. With @from_end, -1 is @most, and so on. */
static bool dpled_read_count(struct dpled_text *rest, u32 most, bool from_end, u32 *count)
{
	struct dpled_text word = dpled_text_word(rest, " \t,;xX");
	bool negative = from_end && word.length && word.start[0] == '-';

	word.start += negative;
	word.length -= negative;
	if (dpled_text_to_number(word, false, count) || !*count || *count > most)
		return false;
	if (negative)
		*count = most + 1 - *count;

	return true;
}

static int dpled_read_size(struct dpled_search *search, struct dpled_text answer,
			   struct dpled_error *why)
{
	struct dpled_geometry *known = &search->known;

	if (!dpled_read_count(&answer, DPLED_MAX_MODULE_SIDE, false, &known->module_width) ||
	    !dpled_read_count(&answer, DPLED_MAX_MODULE_SIDE, false, &known->module_height) ||
	    answer.length)
		return dpled_fail(why, -EINVAL, "Give two numbers from 1 to %u, such as 64x32",
				  DPLED_MAX_MODULE_SIDE);

	return 0;
}

int dpled_ask_size(struct dpled_search *search)
{
	return dpled_ask(search, "How many LEDs wide and high is the module? (such as 64x32)",
			 dpled_read_size);
}

static int dpled_read_rows(struct dpled_search *search, struct dpled_text answer,
			   struct dpled_error *why)
{
	u32 rows = 0;

	if (!dpled_text_is(answer, "none") &&
	    (dpled_text_to_number(answer, false, &rows) || rows > search->known.module_height))
		return dpled_fail(why, -EINVAL, "Give a number from 0 to %u",
				  search->known.module_height);

	return rows;
}

int dpled_ask_rows(struct dpled_search *search, u32 lines)
{
	while (lines--)
		dpled_search_light_line(search, lines, DPLED_ALL_PINS);

	return dpled_ask(search,
			 "How many rows are lit, wholly or in part? (0 if none; leave out a faint glow)",
			 dpled_read_rows);
}

static int dpled_read_colour(struct dpled_search *search, struct dpled_text answer,
			     struct dpled_error *why)
{
	int colour = dpled_read_word(answer, dpled_colour_answers, why);

	if (colour >= 0 && colour < DPLED_COLOURS &&
	    memchr(search->known.pin_colour, colour, DPLED_COLOURS))
		return dpled_fail(why, -EINVAL, "Another input was %s, and two cannot be",
				  dpled_colour_answers[colour]);

	return colour;
}

int dpled_ask_colours(struct dpled_search *search)
{
	u32 pin, coloured = 0;

	memset(search->known.pin_colour, DPLED_NO_COLOUR, DPLED_COLOURS);
	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		int colour;

		dpled_search_light_line(search, 0, BIT(pin));
		colour = dpled_ask(search,
				   "What colour are the lit rows? (red, green, blue, none or mixed)",
				   dpled_read_colour);
		if (colour < 0)
			return colour;
		if (colour > DPLED_NO_COLOUR)
			return dpled_fail(search->err, -EINVAL,
					  "the %c inputs light more than one colour, which the driver cannot map; check the cable and the board's pin map",
					  "RGB"[pin]);

		search->known.pin_colour[pin] = colour;
		coloured += colour != DPLED_NO_COLOUR;
	}
	if (!coloured)
		return dpled_fail(search->err, -EINVAL,
				  "no input has a colour, though rows were lit before; check the supply and start again");

	return 0;
}

enum { DPLED_SEEN_NONE, DPLED_SEEN_SEVERAL, DPLED_SEEN_ONE };

/* Puts the LED in the next free sighting. */
static int dpled_read_place(struct dpled_search *search, struct dpled_text answer,
			    struct dpled_error *why)
{
	static const char *const words[] = { "none", "several", NULL };
	u32 width = search->known.module_width, height = search->known.module_height;
	struct dpled_sighting *next = &search->sightings[search->sighting_count], *other;
	int word = dpled_read_word(answer, words, why);
	u32 column, row;

	next->led = DPLED_NO_LED;
	if (word >= 0)
		return word;

	if (!dpled_read_count(&answer, width, true, &column) ||
	    !dpled_read_count(&answer, height, true, &row) || answer.length)
		return dpled_fail(why, -EINVAL,
				  "Give a column from 1 to %u and a row from 1 to %u, or none, or several",
				  width, height);

	/* Under the wrong row driver, two lines may well light one LED. */
	next->led = (row - 1) * width + column - 1;
	for (other = search->sightings; other < next; other++)
		if (other->led == next->led && other->slot.line == next->slot.line)
			return dpled_fail(why, -EINVAL,
					  "Column %u, row %u was the answer for another LED; count again",
					  column, row);

	return DPLED_SEEN_ONE;
}

const struct dpled_sighting *dpled_search_recall(const struct dpled_search *search,
						 struct dpled_slot slot)
{
	u32 i;

	for (i = 0; i < search->sighting_count; i++)
		if (!memcmp(&search->sightings[i].slot, &slot, sizeof(slot)))
			return &search->sightings[i];

	return NULL;
}

int dpled_ask_place(struct dpled_search *search, struct dpled_slot slot, u32 *led)
{
	const struct dpled_sighting *earlier = dpled_search_recall(search, slot);
	struct dpled_sighting *sightings;
	int seen;

	if (earlier) {
		*led = earlier->led;
		return 0;
	}

	sightings = reallocarray(search->sightings, search->sighting_count + 1, sizeof(*sightings));
	if (!sightings)
		return dpled_fail(search->err, -ENOMEM, "out of memory");
	search->sightings = sightings;
	sightings[search->sighting_count].slot = slot;

	dpled_search_light(search, slot, DPLED_ALL_PINS, U8_MAX);
	seen = dpled_ask(search, "Where is the lit LED? (column and row, or none, or several)",
			 dpled_read_place);
	if (seen < 0)
		return seen;
	if (seen == DPLED_SEEN_SEVERAL)
		return dpled_fail(search->err, DPLED_WRONG_ROWS, "One output lit several LEDs");

	*led = sightings[search->sighting_count++].led;

	return 0;
}

/*
 * Misplaced LEDs break a stripe unless they are off by whole periods. So there
 * are two pictures, with different slopes and with periods that are prime.
 */
static const struct dpled_stripes {
	bool leftwards;
	u32 period;
	const char *looks;
} dpled_stripes[] = {
	{ false, 7, "down to the right, and a line along the top and left edges" },
	{ true, 11, "down to the left, and a line along the top and right edges" },
};

static bool dpled_stripes_cover(const struct dpled_stripes *stripes, const struct dpled_map *map,
				u32 led)
{
	u32 width = map->geometry.width, x = led % width, y = led / width;

	if (stripes->leftwards)
		x = width - 1 - x;

	return !x || !y || (x + (stripes->period - 1) * y) % stripes->period < stripes->period / 2;
}

/* Inputs that are said to have no LEDs are lit throughout, which shows if they have. */
static void dpled_search_light_stripes(struct dpled_search *search, const struct dpled_map *map,
				       const struct dpled_stripes *stripes, u32 pin)
{
	u32 unused = 0, i;
	struct dpled_slot slot;

	for (i = 0; i < DPLED_COLOURS; i++)
		unused |= map->geometry.pin_colour[i] == DPLED_NO_COLOUR ? BIT(i) : 0;

	for (i = 0; i < map->geometry.sets * map->geometry.scan; i++) {
		slot.set = i / map->geometry.scan;
		slot.line = i % map->geometry.scan;
		for (slot.back = 0; slot.back < dpled_search_positions(search); slot.back++) {
			u32 led = dpled_map_led(map, slot);
			bool lit = led != DPLED_NO_LED && dpled_stripes_cover(stripes, map, led);

			dpled_search_light(search, slot, unused | (lit ? BIT(pin) : 0),
					   dpled_many_leds_value(search));
		}
	}
}

enum { DPLED_LOOKS_WRONG, DPLED_LOOKS_RIGHT, DPLED_LOOKS_MISCOLOURED };

static int dpled_read_looks(struct dpled_search *search, struct dpled_text answer,
			    struct dpled_error *why)
{
	static const char *const words[] = { "no", "yes", "colour", NULL };

	return dpled_read_word(dpled_text_is(answer, "color") ? dpled_text_of("colour") : answer,
			       words, why);
}

int dpled_ask_pictures(struct dpled_search *search, struct dpled_map *map)
{
	const u8 *colours = map->geometry.pin_colour;
	int looks = DPLED_LOOKS_RIGHT;
	u32 pin = DPLED_COLOURS - 1, i;
	char question[256];

	if (search->rejected && dpled_map_same(search->rejected, map))
		looks = DPLED_LOOKS_WRONG;

	/* Two colours that are right leave no doubt about the third. */
	for (i = 0; i < ARRAY_SIZE(dpled_stripes) && looks == DPLED_LOOKS_RIGHT; i++) {
		do {
			pin = (pin + 1) % DPLED_COLOURS;
		} while (colours[pin] == DPLED_NO_COLOUR);

		dpled_search_light_stripes(search, map, &dpled_stripes[i], pin);
		snprintf(question, sizeof(question),
			 "Is the whole module black with straight, unbroken %s stripes that run %s? (yes, no, or colour if the colours differ)",
			 dpled_colour_answers[colours[pin]], dpled_stripes[i].looks);
		looks = dpled_ask(search, question, dpled_read_looks);
	}

	search->evidence->geometry = map->geometry;
	dpled_map_free(search->rejected);
	search->rejected = map;
	if (looks == DPLED_LOOKS_MISCOLOURED)
		return dpled_fail(search->err, -EINVAL,
				  "the colours are not those that were named earlier; start again");

	return looks;
}
