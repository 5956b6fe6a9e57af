// SPDX-License-Identifier: GPL-2.0
/* Runs in the guest: measures a flip's latency, or keeps the display busy in a known way. */

#include <err.h>
#include <time.h>
#include <unistd.h>

#include "core/chips/pwm/pwm.h"
#include "dpledctl/display/screen.h"
#include "virt_reader.h"

#define LIVE_FLIPS	200

struct live {
	struct dpled_screen screen;
	struct dpled_picture pictures[2];
	struct dpled_virt_reader reader;
	bool mid_message;
};

static u64 live_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static void live_show(struct live *live, u32 picture)
{
	struct dpled_error error;

	if (dpled_screen_show(&live->screen, &live->pictures[picture], &error))
		errx(1, "%s", error.text);
}

/* Noise, but the first pixel tells the two apart: it is black in one and white in the other. */
static void live_open(struct live *live)
{
	struct dpled_error error;
	u32 picture, i;

	if (dpled_screen_open(&live->screen, NULL, &error))
		errx(1, "%s", error.text);

	for (picture = 0; picture < ARRAY_SIZE(live->pictures); picture++) {
		struct dpled_picture *noise = &live->pictures[picture];

		if (dpled_picture_init(noise, live->screen.width, live->screen.height, false,
				       &error))
			errx(1, "%s", error.text);
		for (i = 0; i < noise->width * noise->height; i++)
			((u32 *)noise->pixels)[i] = i ? random() : -picture;
		live_show(live, picture);
	}
}

static const struct dpled_virt_record *live_next_message(struct live *live)
{
	for (;;) {
		const struct dpled_virt_record *record = dpled_virt_reader_next(&live->reader, -1);
		bool first = !live->mid_message;

		if (!record || record->type != DPLED_VIRT_DATA)
			errx(1, "the stream has a gap");
		live->mid_message = !(record->flags & DPLED_VIRT_MESSAGE_END);
		if (first)
			return record;
	}
}

/* Whether a message opens with a data latch, and that holds the first pixel of @picture. */
static bool live_uploads(struct live *live, const struct dpled_virt_record *record, u32 picture)
{
	const u16 *words = (const u16 *)(record + 1) + DPLED_UPLOAD_OFFSET;

	return (words[live->screen.width - 1] & BIT(DPLED_SIGNAL_LE)) &&
	       (words[DPLED_CODE_BITS - 1] & BIT(DPLED_SIGNAL_R1)) == picture;
}

/* A picture is lit by the message after the first one that uploads it. */
static u64 live_lit_ns(struct live *live, u32 picture)
{
	while (!live_uploads(live, live_next_message(live), picture))
		;

	return live_next_message(live)->time_ns;
}

static int live_compare(const void *a, const void *b)
{
	const double *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

static void live_latency(struct live *live)
{
	const drmModeModeInfo *mode = &live->screen.mode;
	double period_ns = 1e6 * mode->htotal * mode->vtotal / mode->clock;
	double periods[LIVE_FLIPS];
	struct dpled_error error;
	u32 i;

	if (dpled_virt_reader_open(&live->reader, "/dev/dpled-virt0", &error))
		errx(1, "%s", error.text);
	dpled_virt_reader_skip(&live->reader);
	dpled_virt_reader_next(&live->reader, -1);

	for (i = 0; i < LIVE_FLIPS; i++) {
		u64 asked_ns;

		/* Flips come at every point of the frame. */
		usleep(period_ns / NSEC_PER_USEC * i / LIVE_FLIPS);
		asked_ns = live_now_ns();
		live_show(live, i % 2);
		periods[i] = (s64)(live_lit_ns(live, i % 2) - asked_ns) / period_ns;
	}

	qsort(periods, LIVE_FLIPS, sizeof(*periods), live_compare);
	printf("flip-to-light-least-periods: %.2f\n", periods[0]);
	printf("flip-to-light-median-periods: %.2f\n", periods[LIVE_FLIPS / 2]);
	printf("flip-to-light-most-periods: %.2f\n", periods[LIVE_FLIPS - 1]);
}

int main(int argc, char **argv)
{
	static struct live live;
	u64 end_ns;
	u32 i;

	if (argc != 2 && argc != 3)
		errx(2, "usage: live latency | off SECONDS | still SECONDS | moving SECONDS");

	live_open(&live);
	if (argc == 2) {
		live_latency(&live);
		return 0;
	}

	if (!strcmp(argv[1], "off") &&
	    drmModeSetCrtc(live.screen.fd, live.screen.crtc, 0, 0, 0, NULL, 0, NULL))
		err(1, "cannot switch the display off");

	puts("ready");
	fflush(stdout);
	end_ns = live_now_ns() + atoi(argv[2]) * NSEC_PER_SEC;
	if (strcmp(argv[1], "moving"))
		sleep(atoi(argv[2]));
	for (i = 0; live_now_ns() < end_ns; i++)
		live_show(&live, i % 2);
	printf("%.1f\n", i / atof(argv[2]));

	return 0;
}
