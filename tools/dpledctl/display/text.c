// SPDX-License-Identifier: GPL-2.0
/* dpledctl text: a message, a clock, or lines from standard input, on the live display. */

#include <locale.h>
#include <math.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "dpledctl/ctl.h"
#include "dpledctl/picture/label.h"
#include "screen.h"

#define CTL_TEXT_SPEED		(30 * DPLED_MILLI)
/* The longest that a signal just before a wait for input goes unnoticed. */
#define CTL_TEXT_NAP_MS		200

/**
 * struct ctl_text - the command as it runs
 * @args: its command line
 * @screen: the display
 * @picture: what it shows
 * @label: the style, and the layout of @text
 * @speed: of scrolling, in thousandths of a pixel a second
 * @hold_ms: the least time for each line of input
 * @reads: standard input may have more lines
 * @has_warned: of a character that no font has
 * @used: bytes of @input
 * @input: the line that is being read, or else the next text
 * @text: on show
 */
struct ctl_text {
	const struct ctl_args *args;
	struct dpled_screen screen;
	struct dpled_picture picture;
	struct dpled_label label;
	u32 speed;
	u32 hold_ms;
	bool reads;
	bool has_warned;
	size_t used;
	char input[DPLED_LABEL_MAX_BYTES + 1];
	char text[DPLED_LABEL_MAX_BYTES + 1];
};

static void ctl_text_take_input(struct ctl_text *text)
{
	strcpy(text->text, text->input);
	dpled_label_set(&text->label, text->text, &text->picture);

	if (dpled_font_missing(text->label.font) && !text->has_warned) {
		ctl_say("no installed font has U+%04X, so it is a box; give one with --font, or %s",
			dpled_font_missing(text->label.font),
			"install one, such as fonts-noto-cjk for Chinese, Japanese and Korean");
		text->has_warned = true;
	}
}

/* Takes a line if one is whole by @until. Reading by the byte leaves the rest to poll(). */
static bool ctl_text_read(struct ctl_text *text, u64 until)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	u64 now = ctl_now_ms();
	char c = '\0';

	until = clamp(until, now, now + CTL_TEXT_NAP_MS);
	while (text->reads && c != '\n') {
		now = ctl_now_ms();
		if (now > until + CTL_TEXT_NAP_MS || poll(&input, 1, until - min(now, until)) <= 0)
			return false;

		text->reads = read(STDIN_FILENO, &c, 1) == 1;
		if (text->reads && c && text->used < DPLED_LABEL_MAX_BYTES)
			text->input[text->used++] = c;
	}
	if (!text->used)
		return false;

	text->input[text->used] = '\0';
	text->used = 0;
	ctl_text_take_input(text);

	return true;
}

/* Brings a clock up to date, and says whether it changed. @wake is held to its next tick. */
static bool ctl_text_tick(struct ctl_text *text, u64 *wake)
{
	const char *format = ctl_value(text->args, "clock");
	struct timespec now;
	struct tm *local;

	if (!format)
		return false;

	clock_gettime(CLOCK_REALTIME, &now);
	*wake = min(*wake, ctl_now_ms() + MSEC_PER_SEC - now.tv_nsec / NSEC_PER_MSEC);
	local = localtime(&now.tv_sec);
	if (!local || !strftime(text->input, sizeof(text->input), format, local))
		text->input[0] = '\0';
	if (!strcmp(text->input, text->text))
		return false;
	ctl_text_take_input(text);

	return true;
}

static bool ctl_text_goes_on(u64 deadline)
{
	return !ctl_stopped() && ctl_now_ms() < deadline;
}

static int ctl_text_draw(struct ctl_text *text, int x, struct dpled_error *err)
{
	dpled_label_draw(&text->label, &text->picture, x);

	return dpled_screen_show(&text->screen, &text->picture, err);
}

/* One pass, its start first. Uneven steps would judder, so they are whole frames and pixels. */
static int ctl_text_scroll(struct ctl_text *text, u64 deadline, struct dpled_error *err)
{
	double per_frame = (double)text->speed / DPLED_MILLI / dpled_screen_rate(&text->screen);
	int pixels = max(lround(per_frame), 1L), frames = max(lround(1 / per_frame), 1L);
	int width = text->picture.width, moved = 0, x, ret;
	u64 wake = 0;

	do {
		moved += pixels;
		ctl_text_tick(text, &wake);
		x = text->label.is_right_to_left ? moved - text->label.width : width - moved;
		ret = dpled_screen_wait(&text->screen, frames, err) ?: ctl_text_draw(text, x, err);
	} while (!ret && moved < width + text->label.width && ctl_text_goes_on(deadline));

	return ret;
}

/* Waits for another text, and says whether one came. */
static bool ctl_text_wait(struct ctl_text *text, u64 deadline)
{
	while (ctl_text_goes_on(deadline) && (text->reads || ctl_value(text->args, "clock"))) {
		u64 wake = deadline;

		if (ctl_text_tick(text, &wake) || ctl_text_read(text, wake))
			return true;
		if (!text->reads && ctl_value(text->args, "clock"))
			ctl_sleep_until(wake);
	}

	return false;
}

/* Shows the text once, moving or still, and says in @more whether there is one to follow. */
static int ctl_text_turn(struct ctl_text *text, u64 deadline, bool *more, struct dpled_error *err)
{
	bool keeps = ctl_value(text->args, "keep"), once = ctl_value(text->args, "once");
	bool is_wide = text->label.width > (int)text->picture.width;
	bool moves = text->label.scrolls || (is_wide && !keeps);
	u64 held = min(ctl_now_ms() + text->hold_ms, deadline);
	int ret;

	ret = moves ? ctl_text_scroll(text, deadline, err) :
		      ctl_text_draw(text, dpled_label_home(&text->label, &text->picture), err);
	if (ret || !ctl_sleep_until(held))
		return ret;

	if (moves && !once) {
		ctl_text_read(text, 0);
		*more = ctl_text_goes_on(deadline);
	} else if (text->reads || !once) {
		*more = ctl_text_wait(text, deadline);
	}
	if (!*more && !once && !(keeps && deadline == CTL_NEVER))
		ctl_sleep_until(deadline);

	return 0;
}

static int ctl_text_run(struct ctl_text *text, struct dpled_error *err)
{
	u64 deadline, wake = 0;
	bool more = true;
	int ret = ctl_deadline(text->args, &deadline, err);

	ctl_text_take_input(text);
	ctl_text_tick(text, &wake);
	/* Until the first line comes, the display stays as it is. */
	if (!ret && text->reads)
		more = ctl_text_wait(text, deadline);

	while (!ret && more) {
		more = false;
		ret = ctl_text_turn(text, deadline, &more, err);
	}

	return ret;
}

/* The words are joined as echo joins them. */
static int ctl_text_source(struct ctl_text *text, struct dpled_error *err)
{
	const struct ctl_args *args = text->args;
	const char *clock = ctl_value(args, "clock"), *bad;
	size_t length = 0;
	int i;

	if (clock && args->operand_count)
		return dpled_fail(err, -EINVAL,
				  "--clock: takes the place of TEXT; allowed: words in its FORMAT");

	text->reads = !clock && (!args->operand_count ||
				 (args->operand_count == 1 && !strcmp(args->operands[0], "-")));
	for (i = 0; i < args->operand_count && !text->reads; i++) {
		length += snprintf(text->input + length, sizeof(text->input) - length, "%s%s",
				   i ? " " : "", args->operands[i]);
		if (length > DPLED_LABEL_MAX_BYTES)
			return dpled_fail(err, -E2BIG,
					  "the text is too long; allowed: up to %u bytes",
					  DPLED_LABEL_MAX_BYTES);
	}

	bad = dpled_find_bad_utf8(clock ?: text->input);
	if (bad)
		return dpled_fail(err, -EINVAL, "byte %td of the text is 0x%02x; allowed: UTF-8",
				  bad - (clock ?: text->input) + 1, (u8)*bad);

	return 0;
}

static int ctl_text_align(const char *typed, const char *option, const char *const *names,
			  u32 *align, struct dpled_error *err)
{
	*align = DPLED_ALIGN_CENTRE;
	if (!typed || !strcasecmp(typed, "center") || !strcasecmp(typed, "centre"))
		return 0;

	return dpled_text_choose(dpled_text_of(typed), option, names, align, err);
}

static int ctl_text_options(struct ctl_text *text, struct dpled_error *err)
{
	static const char *const across[] = { "left", "centre", "right", NULL };
	static const char *const down[] = { "top", "middle", "bottom", NULL };
	const struct ctl_args *args = text->args;
	const char *colour = ctl_value(args, "colour") ?: ctl_value(args, "color") ?: "white";
	struct dpled_label *label = &text->label;
	u64 deadline;

	label->scrolls = ctl_value(args, "scroll") || ctl_value(args, "once");
	if (ctl_value(args, "keep") && (label->scrolls || ctl_value(args, "clock")))
		return dpled_fail(err, -EINVAL,
				  "--keep: leaves a still picture; allowed: without --scroll, --once or --clock");

	return ctl_deadline(args, &deadline, err) ?:
	       ctl_number(args, "size", DPLED_FONT_MIN_SIZE, DPLED_FONT_MAX_SIZE, &label->size,
			  err) ?:
	       ctl_decimal(args, "speed", DPLED_MILLI, 2000 * DPLED_MILLI, &text->speed, err) ?:
	       ctl_decimal(args, "hold", 0, 100000 * DPLED_MILLI, &text->hold_ms, err) ?:
	       ctl_text_align(ctl_value(args, "align"), "--align", across, &label->align, err) ?:
	       ctl_text_align(ctl_value(args, "valign"), "--valign", down, &label->valign, err) ?:
	       dpled_parse_colour(colour, "--colour", label->colour, err) ?:
	       dpled_parse_colour(ctl_value(args, "background") ?: "black", "--background",
				  label->background, err);
}

static int ctl_text(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_text text = { .args = args, .speed = CTL_TEXT_SPEED };
	int ret;

	ret = ctl_text_options(&text, err) ?: ctl_text_source(&text, err);
	if (ret)
		return ret;
	text.label.font = dpled_font_open(ctl_value(args, "font"), err);
	if (!text.label.font)
		return -EINVAL;

	setlocale(LC_TIME, "");
	ctl_catch_signals();
	ret = dpled_screen_open(&text.screen, ctl_value(args, "device"), err) ?:
		      dpled_picture_init(&text.picture, text.screen.width, text.screen.height,
					 false, err) ?:
		      ctl_text_run(&text, err);
	dpled_picture_fini(&text.picture);
	dpled_font_close(text.label.font);

	if (!ret && !ctl_stopped())
		ret = dpled_screen_leave(&text.screen, ctl_value(args, "keep"), err);
	dpled_screen_close(&text.screen);

	return ret;
}

const struct ctl_command ctl_text_command = {
	.name = "text",
	.usage = "[TEXT... | --clock FORMAT] [--seconds N] [--keep]",
	.summary = "put text or a clock on the display",
	.details = "The text is as large as fits, scrolls if it is too wide, and stays until the\n"
		   "program is stopped. Without TEXT, or with -, each line of standard input\n"
		   "replaces the one before.\n",
	.max_operands = INT_MAX,
	.options = {
		{ "seconds", 's', "N", "end after this long" },
		{ "keep", 'k', NULL, "return at once, and leave the text up" },
		{ "clock", 0, "FORMAT", "the time, as for date: %H:%M, with %n for a new line" },
		{ "font", 'f', "FILE", "BDF, PCF, TrueType or OpenType" },
		{ "size", 0, "PIXELS", "of the font; a bitmap font takes whole multiples" },
		{ "colour", 'c', "COLOUR", "a name, #rrggbb or R,G,B (white)" },
		{ "color", 0, "COLOUR", "the same" },
		{ "background", 'b', "COLOUR", "likewise (black)" },
		{ "align", 'a', "WHERE", "left, centre or right (centre)" },
		{ "valign", 0, "WHERE", "top, middle or bottom (middle)" },
		{ "scroll", 0, NULL, "scroll even if the text fits" },
		{ "once", 0, NULL, "scroll by once, and end" },
		{ "speed", 0, "N", "of scrolling, in pixels a second (30)" },
		{ "hold", 0, "SECONDS", "the least time for each line of input (0)" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_text,
};
