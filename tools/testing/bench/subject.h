/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_SUBJECT_H
#define BENCH_SUBJECT_H

#include "recorder.h"

/* A display to measure. What is left at zero is as on one DP3264S 128x64 module over SPI. */
struct bench_case {
	const char *name;
	const char *chip;
	u32 width;
	u32 height;
	u32 chain;
	u32 parallel;
	u32 multiplex;
	u32 dclk;
	bool dpi;
	bool pin_map;
	bool matrix;
	bool calibration;
};

struct bench_subject {
	struct dpled_panel panel;
	struct dpled_wire wire;
	struct dpled_recorder recorder;
	struct dpled_image noise;
	u32 pixels;
	size_t upload_bytes;
	size_t stream_bytes;
	size_t allocated_bytes;
	void *copy_from;
	void *copy_to;
	u16 gamma[256];
};

/* Ends the program if it cannot. The frames are ready, with noise in them. */
struct bench_subject *bench_subject_new(const struct bench_case *what);

/* What is timed. Each does one frame's work. */
void bench_encode(struct bench_subject *subject);
void bench_damage(struct bench_subject *subject);
void bench_still(struct bench_subject *subject);
void bench_memcpy(struct bench_subject *subject);
void bench_bitwise(struct bench_subject *subject);

#define BENCH_DAMAGE_SIDE	16

/* Allocations that the core has made so far. */
extern unsigned long bench_allocations;

#endif
