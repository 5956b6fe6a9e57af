// SPDX-License-Identifier: GPL-2.0
/* Sets up the core for a case. It needs no library, so that it cross-builds. */

#include <err.h>
#include <math.h>

#include "core/wire/dpi_wire.h"
#include "core/chips/plain/schedule.h"
#include "subject.h"

#define BENCH_PAGE	4096

struct bench_property {
	const char *name;
	u32 count;
	u32 cells[DPLED_SIGNAL_R3];
	const char *string;
};

struct bench_node {
	struct dpled_props props;
	const struct bench_property *properties;
};

unsigned long bench_allocations;
static size_t bench_allocated_bytes;

/* Large blocks start on a page in the kernel, and the speed of memcpy() depends on that. */
static void *bench_alloc(size_t bytes)
{
	void *block = aligned_alloc(BENCH_PAGE, roundup(bytes, BENCH_PAGE));

	if (!block)
		err(1, "aligned_alloc");

	return memset(block, 0, bytes);
}

/* The linker sends the core's kvcalloc() here. */
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
	bench_allocations++;
	bench_allocated_bytes += count * size;

	return bench_alloc(count * size);
}

static const struct bench_property *bench_find(const struct dpled_props *props, const char *name)
{
	const struct bench_property *p = container_of(props, struct bench_node, props)->properties;

	for (; p->name; p++)
		if (!strcmp(p->name, name) && (p->count || p->string))
			return p;

	return NULL;
}

static bool bench_present(const struct dpled_props *props, const char *name)
{
	return bench_find(props, name);
}

static int bench_count_cells(const struct dpled_props *props, const char *name)
{
	return bench_find(props, name)->count;
}

static int bench_read_cells(const struct dpled_props *props, const char *name, u32 *cells,
			    size_t count)
{
	memcpy(cells, bench_find(props, name)->cells, count * sizeof(*cells));

	return 0;
}

static int bench_read_string(const struct dpled_props *props, const char *name, const char **value)
{
	*value = bench_find(props, name)->string;

	return 0;
}

static int bench_parse(struct bench_subject *subject, const struct bench_case *what,
		       struct dpled_error *error)
{
	u32 height = what->height ?: 64, dclk = what->dclk ?: 12500000;
	const struct bench_property properties[] = {
		{ "depuw,module-size", 2, { what->width ?: 128, height }, NULL },
		{ "depuw,scan", 1, { height / (what->multiplex ? 4 : 2) }, NULL },
		{ "depuw,multiplex", 1, { what->multiplex }, NULL },
		{ "depuw,chain-length", 1, { what->chain ?: 1 }, NULL },
		{ "depuw,parallel-chains", 1, { what->parallel ?: 1 }, NULL },
		{ "depuw,board", 0, {}, what->dpi ? "regular" : NULL },
		{ "depuw,dclk-hz", 1, { dclk }, NULL },
		{ "spi-tx-bus-width", 1, { 8 }, NULL },
		{ "spi-max-frequency", 1, { dclk * (what->parallel > 1 ? 4 : 2) }, NULL },
		{
			"depuw,pin-map", what->pin_map ? DPLED_SIGNAL_R3 : 0,
			{ 15, 3, 9, 1, 12, 6, 0, 14, 2, 8, 5, 11, 7 }, NULL
		},
		{}
	};
	const struct bench_node node = {
		{ bench_present, bench_count_cells, bench_read_cells, bench_read_string },
		properties,
	};
	struct dpled_dpi_host host;
	struct dpled_spi_bus bus;

	if (dpled_panel_parse(&subject->panel, dpled_chip_find(what->chip ?: "dp3264s", error),
			      &node.props, error))
		return -EINVAL;
	if (what->dpi)
		return dpled_wire_parse_dpi(&subject->wire, &host, NULL, &subject->panel,
					    &node.props, error);

	return dpled_wire_parse_spi(&subject->wire, &bus, &subject->panel, &node.props, error);
}

static void *bench_noise(size_t bytes)
{
	u8 *noise = bench_alloc(bytes);
	size_t i;

	for (i = 0; i < bytes; i++)
		noise[i] = random() >> 8;

	return noise;
}

static void bench_correct(struct dpled_encoder *encoder, const struct bench_case *what)
{
	struct dpled_correction correction = { .has_matrix = what->matrix };
	struct dpled_layout *layout = &encoder->layout;
	u32 i, c;

	for (i = 0; i < DPLED_COLOURS; i++)
		for (c = 0; c < DPLED_COLOURS; c++)
			correction.matrix[i][c] = (i == c ? 1.1 : -0.05) * BIT(DPLED_MATRIX_SHIFT);

	if (what->calibration) {
		layout->trim = bench_noise((layout->pixels + 1) * sizeof(*layout->trim));
		for (i = 0; i <= layout->pixels; i++)
			for (c = 0; c < DPLED_COLOURS; c++)
				layout->trim[i][c] = DPLED_TRIM_ONE - layout->trim[i][c] / 16;
	}
	dpled_encoder_correct(encoder, &correction);
}

/* The words that hold the picture. A heavy bit plane is sent more than once. */
static size_t bench_upload_words(const struct dpled_encoder *encoder)
{
	const struct dpled_shifts *shifts = encoder->waveform.data_at;
	u32 bits = DPLED_CODE_BITS, shift;

	if (!encoder->panel->chip->family->pwm)
		for (bits = 0, shift = shifts->first[0]; shift != DPLED_NO_SHIFT; bits++)
			shift = shifts->all[shift].next;

	return (size_t)encoder->layout.tiles * DPLED_CHANNELS * bits;
}

struct bench_subject *bench_subject_new(const struct bench_case *what)
{
	struct bench_subject *subject = bench_alloc(sizeof(*subject));
	size_t before = bench_allocated_bytes;
	const struct dpled_geometry *geometry;
	struct dpled_encoder *encoder;
	struct dpled_error error;
	u32 i;

	if (bench_parse(subject, what, &error) ||
	    dpled_recorder_init(&subject->recorder, &subject->panel, &subject->wire,
				&subject->panel.defaults, &error))
		errx(1, "%s: %s", what->name, error.text);

	encoder = &subject->recorder.encoder;
	geometry = &subject->panel.geometry;
	subject->allocated_bytes = bench_allocated_bytes - before;
	subject->stream_bytes = dpled_frame_capacity(&subject->panel, &subject->wire,
						     &encoder->plan.timing);
	subject->pixels = geometry->width * geometry->height;
	subject->noise = (struct dpled_image){
		.origin = bench_noise(subject->pixels * sizeof(u32)),
		.x_step = sizeof(u32),
		.y_step = geometry->width * sizeof(u32),
	};
	for (i = 0; i < ARRAY_SIZE(subject->gamma); i++)
		subject->gamma[i] = lround((encoder->plan.levels - 1) * pow(i / 255.0, 2.2));

	bench_correct(encoder, what);
	for (i = 0; i < DPLED_FRAMES; i++)
		bench_encode(subject);

	subject->upload_bytes = bench_upload_words(encoder) * dpled_wire_word_bytes(&subject->wire);
	subject->copy_from = bench_noise(subject->upload_bytes);
	subject->copy_to = bench_noise(subject->upload_bytes);

	return subject;
}
