// SPDX-License-Identifier: GPL-2.0
/* The panel in a truecolour terminal, two pixels to a character. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "model.h"

#define UPPER_HALF	"\xe2\x96\x80"
#define CSI		"\033["
#define DEFAULT_COLOUR	(-1)
#define NO_COLOUR_YET	(-2)

struct view {
	const uint8_t *rgb;
	unsigned int width, height;
	unsigned int across, down;	/* pixels after scaling */
};

static void measure(const struct emu_terminal *terminal, unsigned int *columns, unsigned int *rows)
{
	struct winsize size;

	if (ioctl(fileno(terminal->out), TIOCGWINSZ, &size))
		memset(&size, 0, sizeof(size));
	*columns = terminal->columns ?: size.ws_col ?: 80;
	*rows = terminal->rows ?: size.ws_row ?: 24;
}

static void fit(struct view *view, unsigned int across, unsigned int down)
{
	view->across = view->width;
	view->down = view->height;
	if (view->across > across) {
		view->across = across;
		view->down = view->height * across / view->width ?: 1;
	}
	if (view->down > down) {
		view->down = down;
		view->across = view->width * down / view->height ?: 1;
	}
}

/* The mean of the pixels that one scaled pixel covers, as 0xRRGGBB. */
static int colour_at(const struct view *view, unsigned int across, unsigned int down)
{
	unsigned int left = across * view->width / view->across;
	unsigned int right = (across + 1) * view->width / view->across;
	unsigned int top = down * view->height / view->down;
	unsigned int bottom = (down + 1) * view->height / view->down;
	int colour = 0;

	if (down >= view->down)
		return DEFAULT_COLOUR;
	for (unsigned int channel = 0; channel < 3; channel++) {
		uint64_t sum = 0;

		for (size_t y = top; y < bottom; y++)
			for (size_t x = left; x < right; x++)
				sum += view->rgb[(y * view->width + x) * 3 + channel];
		colour = colour << 8 | sum / ((right - left) * (bottom - top));
	}
	return colour;
}

/* @layer is 38 for the character and 48 for its background. */
static void set_colour(FILE *out, int layer, int colour, int *current)
{
	if (colour == *current)
		return;
	*current = colour;
	if (colour == DEFAULT_COLOUR)
		fprintf(out, CSI "%dm", layer + 1);
	else
		fprintf(out, CSI "%d;2;%d;%d;%dm", layer, colour >> 16, colour >> 8 & 0xff,
			colour & 0xff);
}

static void draw_line(FILE *out, const struct view *view, unsigned int down)
{
	int upper = NO_COLOUR_YET, lower = NO_COLOUR_YET;

	for (unsigned int across = 0; across < view->across; across++) {
		set_colour(out, 38, colour_at(view, across, down), &upper);
		set_colour(out, 48, colour_at(view, across, down + 1), &lower);
		fputs(UPPER_HALF, out);
	}
	fputs(CSI "0m", out);
}

int emu_terminal_draw(struct emu_terminal *terminal, const uint8_t *rgb, unsigned int width,
		      unsigned int height, const char *caption)
{
	struct view view = { .rgb = rgb, .width = width, .height = height };
	/* The cursor rests on the line below, which must not scroll the picture. */
	unsigned int spare = caption ? 2 : 1, columns, rows;
	size_t length;
	char *text;
	FILE *out;
	bool sent;

	if (!width || !height)
		return -EINVAL;
	measure(terminal, &columns, &rows);
	fit(&view, columns, rows > spare ? 2 * (rows - spare) : 2);

	/* One write for the whole picture keeps it from tearing. */
	out = open_memstream(&text, &length);
	if (!out)
		return -ENOMEM;
	if (terminal->drawn)
		fprintf(out, "\r" CSI "%uA", terminal->drawn);
	for (unsigned int down = 0; down < view.down; down += 2) {
		draw_line(out, &view, down);
		/* Erasing after a line that fills the terminal would take its last character. */
		fputs(view.across < columns ? CSI "K\r\n" : "\r\n", out);
	}
	fputs(CSI "J", out);
	if (caption)
		fprintf(out, "%.*s\r\n", (int)columns - 1, caption);
	terminal->drawn = (view.down + 1) / 2 + !!caption;

	sent = !fclose(out) && fwrite(text, 1, length, terminal->out) == length &&
	       !fflush(terminal->out);
	free(text);
	return sent ? 0 : -EIO;
}
