/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_KUNIT_HELPER_H
#define DPLED_KUNIT_HELPER_H

#include <kunit/test.h>
#include <linux/property.h>

#include "core/chips/depuw/current.h"
#include "core/stream/encoder.h"

enum dpled_chip_id {
	DPLED_DP3252,
	DPLED_DP3254,
	DPLED_DP3264S,
	DPLED_DP3265S,
	DPLED_DP3364S,
	DPLED_DP3369S,
	DPLED_DEPUW_CHIPS,
	DPLED_ICN2037 = DPLED_DEPUW_CHIPS,
	DPLED_FM6126A,
	DPLED_FM6373,
	DPLED_FM6353,
};

const struct dpled_chip *dpled_test_chip(enum dpled_chip_id chip);

/* What a node has unless a test says otherwise. */
#define DPLED_TEST_MODULE	"module-size 64 32; scan 16; "

#define DPLED_TEST_SUITE(subject, ...)							\
	static struct kunit_case dpled_##subject##_cases[] = { __VA_ARGS__, {} };	\
	static struct kunit_suite dpled_##subject##_suite = {				\
		.name = "dpled-" #subject,						\
		.test_cases = dpled_##subject##_cases,					\
	};										\
	kunit_test_suite(dpled_##subject##_suite)

/**
 * struct dpled_test_display - the core's objects for one display
 * @panel: from the node
 * @wire: 12.5 MHz, with the words of a trace
 * @settings: the node's, and then those of dpled_test_set()
 * @plan: made by dpled_test_set()
 * @encoder: made by dpled_test_start()
 * @err: the last refusal
 */
struct dpled_test_display {
	struct dpled_panel panel;
	struct dpled_wire wire;
	struct dpled_settings settings;
	struct dpled_plan plan;
	struct dpled_encoder encoder;
	struct dpled_error err;
};

/* Input that is refused, how the message starts, and something else that it says. */
struct dpled_test_refusal {
	const char *input;
	const char *starts;
	const char *says;
};

/* A time for which a signal is high, in words. */
struct dpled_test_pulse {
	u32 start;
	u32 length;
};

/* All memory is the test's. A failure to get it ends the test. */
void *dpled_test_alloc(struct kunit *test, size_t size);
__printf(2, 3) char *dpled_test_format(struct kunit *test, const char *format, ...);

/*
 * @node is such as "scan 16; row-driver token; reverse-channels". Vendor
 * properties go without "depuw,". A later one replaces an earlier, and "-scan"
 * takes it away. There is room for one more entry at the end.
 */
struct property_entry *dpled_test_entries(struct kunit *test, const char *node);
const struct dpled_props *dpled_test_props(struct kunit *test, const char *node);

/* @node adds to DPLED_TEST_MODULE, and must be accepted. */
struct dpled_test_display *dpled_test_display(struct kunit *test, enum dpled_chip_id chip,
					      const char *node);
/* Reads settings, plans them, and hands them to the encoder if there is one. */
int dpled_test_set(struct dpled_test_display *display, const char *text);

void dpled_test_expect_refusal(struct kunit *test, int ret, const char *message,
			       const struct dpled_test_refusal *refusal);
void dpled_test_refuse_nodes(struct kunit *test, enum dpled_chip_id chip,
			     const struct dpled_test_refusal *refusals, size_t count);
void dpled_test_refuse_settings(struct kunit *test, struct dpled_test_display *display,
				const struct dpled_test_refusal *refusals, size_t count);

void dpled_test_start(struct kunit *test, struct dpled_test_display *display);
/* Fills @rect, or the whole canvas, with one pixel of @format. */
void dpled_test_fill(struct dpled_test_display *display, enum dpled_format format, u64 pixel,
		     const struct dpled_rect *rect);
/* These write the encoder's first frame, which the functions after them read. */
struct dpled_frame *dpled_test_render(struct dpled_test_display *display);
bool dpled_test_sequence(struct dpled_test_display *display, enum dpled_sequence sequence,
			 u32 piece);

u32 dpled_test_words(const struct dpled_test_display *display);
u32 dpled_test_trace(const struct dpled_test_display *display, u32 word);
/* Moves a pulse, zeroed at first, on to the next one of @signal. False if there is none. */
bool dpled_test_next_pulse(const struct dpled_test_display *display, u32 signal,
			   struct dpled_test_pulse *pulse);
/* The 16 bits of @signal that come before the word @end, at one word a bit. */
u32 dpled_test_bits(const struct dpled_test_display *display, u32 signal, u32 end);
/* The code that a chain position gets on a line, found by counting the latches. */
u32 dpled_test_code(const struct dpled_test_display *display, u32 signal, u32 line, u32 position);

#endif
