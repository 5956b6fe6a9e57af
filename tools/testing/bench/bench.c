// SPDX-License-Identifier: GPL-2.0
/*
 * Times the core. With "CASE WORK..." it only does each work once, for counting
 * instructions from outside.
 */

#include <err.h>
#include <time.h>

#include "subject.h"

#define BENCH_ROUNDS		40
#define BENCH_BATCH_US		2000

enum bench_id {
	BENCH_BASE,
	BENCH_DPI = 6,
	BENCH_DPI_PLANES = 11,
	BENCH_FIRST_WALL = 14,
};

static const struct bench_case bench_cases[] = {
	[BENCH_BASE] = { .name = "128x64" },
	{ .name = "128x64-ctm", .matrix = true },
	{ .name = "128x64-calibrated", .calibration = true },
	{ .name = "128x64-ctm-calibrated", .matrix = true, .calibration = true },
	{ .name = "128x64-pin-map", .pin_map = true },
	{ .name = "128x64-multiplexed", .multiplex = 20 },
	[BENCH_DPI] = { .name = "128x64-dpi", .dpi = true },
	{ .name = "128x64-dpi-ctm", .dpi = true, .matrix = true },
	{ .name = "128x64-dpi-calibrated", .dpi = true, .calibration = true },
	{
		.name = "128x64-dpi-ctm-calibrated",
		.dpi = true,
		.matrix = true,
		.calibration = true,
	},
	{ .name = "128x64-dpi-2-chains", .dpi = true, .parallel = 2 },
	[BENCH_DPI_PLANES] = { .name = "128x64-dpi-icn2037", .dpi = true, .chip = "icn2037" },
	{ .name = "128x64-icn2037", .chip = "icn2037" },
	{ .name = "64x32", .width = 64, .height = 32 },
	[BENCH_FIRST_WALL] = {
		.name = "64x32-chain-of-40", .width = 64, .height = 32, .chain = 40,
		.dclk = 25000000,
	},
	{ .name = "128x64-4-chains-of-10", .chain = 10, .parallel = 4, .dclk = 25000000 },
};

struct bench_timing {
	const char *name;
	void (*work)(struct bench_subject *subject);
	struct bench_subject *subject;
	u32 batch;
	double us;
};

static const struct bench_timing bench_works[] = {
	{ .name = "encode", .work = bench_encode },
	{ .name = "memcpy", .work = bench_memcpy },
	{ .name = "damage-16x16", .work = bench_damage },
	{ .name = "still", .work = bench_still },
	{ .name = "bitwise", .work = bench_bitwise },
};

enum { BENCH_ENCODE, BENCH_MEMCPY, BENCH_DAMAGE, BENCH_STILL, BENCH_BITWISE, BENCH_WORKS };

static struct bench_timing bench_timings[ARRAY_SIZE(bench_cases)][BENCH_WORKS];

static double bench_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);

	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static void bench_time(struct bench_timing *timing)
{
	double start, us;
	u32 i;

	/* Both frames catch up with whatever the work before left for them. */
	for (i = 0; i < DPLED_FRAMES; i++)
		timing->work(timing->subject);

	start = bench_now_us();
	for (i = 0; i < timing->batch; i++)
		timing->work(timing->subject);
	us = (bench_now_us() - start) / timing->batch;

	if (!timing->us || us < timing->us)
		timing->us = us;
	timing->batch = BENCH_BATCH_US / timing->us + 2;
}

static bool bench_wanted(size_t id, size_t work)
{
	if (work == BENCH_BITWISE)
		return id == BENCH_BASE;

	return work <= BENCH_MEMCPY || id == BENCH_BASE || id == BENCH_DPI_PLANES ||
	       id >= BENCH_FIRST_WALL;
}

/* Rounds take turns, so that a busy moment on the machine spoils no one figure. */
static void bench_time_all(void)
{
	size_t rounds = getenv("BRIEF") ? 1 : BENCH_ROUNDS, id, work, round;

	for (round = 0; round < rounds; round++)
		for (id = 0; id < ARRAY_SIZE(bench_cases); id++)
			for (work = 0; work < BENCH_WORKS; work++)
				if (bench_wanted(id, work))
					bench_time(&bench_timings[id][work]);
}

static void bench_report(size_t id)
{
	const struct bench_timing *timings = bench_timings[id];
	const struct bench_subject *subject = timings->subject;
	const struct dpled_waveform *waveform = &subject->recorder.encoder.waveform;
	const char *name = bench_cases[id].name;
	size_t streams, work;

	for (work = 0; work < BENCH_WORKS; work++)
		if (bench_wanted(id, work))
			printf("%s-%s-us: %.2f\n", timings[work].name, name, timings[work].us);

	printf("encode-%s-ns-per-byte: %.3f\n", name,
	       timings[BENCH_ENCODE].us * 1e3 / subject->upload_bytes);
	if (id != BENCH_BASE && id < BENCH_FIRST_WALL - 1)
		return;
	streams = DPLED_FRAMES * subject->stream_bytes +
		  waveform->capacity * sizeof(*waveform->control);
	printf("encode-%s-ns-per-pixel: %.2f\n", name,
	       timings[BENCH_ENCODE].us * 1e3 / subject->pixels);
	printf("memory-%s-bytes-per-pixel: %.1f\n", name,
	       (double)subject->allocated_bytes / subject->pixels);
	printf("memory-%s-streams: %.2f\n", name, (double)streams / subject->stream_bytes);
	printf("memory-%s-tables-kib: %zu\n", name, (subject->allocated_bytes - streams) / 1024);
}

static void bench_all(void)
{
	const struct bench_timing *base = bench_timings[BENCH_BASE];
	unsigned long allocations;
	const struct dpled_encoder *encoder;
	size_t id, work;
	u64 tiles;

	for (id = 0; id < ARRAY_SIZE(bench_cases); id++) {
		struct bench_subject *subject = bench_subject_new(&bench_cases[id]);

		for (work = 0; work < BENCH_WORKS; work++) {
			bench_timings[id][work] = bench_works[work];
			bench_timings[id][work].subject = subject;
			bench_timings[id][work].batch = 2;
		}
	}

	bench_bitwise(base->subject);
	encoder = &base->subject->recorder.encoder;
	if (memcmp(base->subject->copy_to,
		   encoder->frames[0].words + *(u32 *)encoder->waveform.data_at * sizeof(u16),
		   base->subject->upload_bytes))
		errx(1, "the bit-by-bit loop and the encoder give different words");

	allocations = bench_allocations;
	bench_time_all();
	for (id = 0; id < ARRAY_SIZE(bench_cases); id++)
		bench_report(id);
	printf("speedup-128x64: %.1f\n", base[BENCH_BITWISE].us / base[BENCH_ENCODE].us);
	for (id = BENCH_DPI; id <= BENCH_DPI_PLANES + 1; id++)
		printf("speedup-%s: %.1f\n", bench_cases[id].name,
		       base[BENCH_BITWISE].us / bench_timings[id][BENCH_ENCODE].us);
	printf("allocations-while-encoding: %lu\n", bench_allocations - allocations);

	tiles = encoder->tiles_encoded;
	bench_still(base->subject);
	printf("still-128x64-tiles-encoded: %llu\n",
	       encoder->tiles_encoded - tiles);
}

/* Its name in an instruction trace marks where one work ends and the next starts. */
static noinline void bench_mark(void)
{
	asm volatile("" : : : "memory");
}

static void bench_once(const char *case_name, char **work_names)
{
	struct bench_subject *subject = NULL;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bench_cases); i++)
		if (!strcmp(bench_cases[i].name, case_name))
			subject = bench_subject_new(&bench_cases[i]);

	for (; *work_names; work_names++) {
		for (i = 0; i < BENCH_WORKS && strcmp(bench_works[i].name, *work_names); i++)
			;
		if (!subject || i == BENCH_WORKS)
			errx(2, "there is no %s of %s to measure", *work_names, case_name);

		bench_mark();
		bench_works[i].work(subject);
		bench_mark();
	}
}

int main(int argc, char **argv)
{
	if (argc == 1)
		bench_all();
	else if (argc > 2)
		bench_once(argv[1], argv + 2);
	else
		errx(2, "usage: bench [CASE WORK...]");

	return 0;
}
