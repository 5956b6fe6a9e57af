// SPDX-License-Identifier: GPL-2.0
/*
 * Runs in the guest for tools/vm/run. Keeps the trace and the last lit picture of
 * one virtual panel, until it is sent SIGTERM. An empty name leaves a file out.
 */

#include <err.h>
#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "core/base/text.h"
#include "dpledctl/captures/trace.h"
#include "virt_reader.h"

/* What the command drew last takes this many frames to be lit and shown in full. */
#define CAPTURE_LAST_FRAMES	5
/* A panel that goes black this close to the end does so because the command has let go of it. */
#define CAPTURE_EXIT_NS		(100 * NSEC_PER_MSEC)
#define CAPTURE_WAIT_MS		250
/* The stream may have no frame that this panel knows, if the command has described another. */
#define CAPTURE_LINGER_NS	(2 * NSEC_PER_SEC)
/* A trace that outgrows this loses its start, so that it can still be loaded. */
#define CAPTURE_MAX_WORDS	(CTL_MAX_TRACE_WORDS / 4 * 3)
#define CAPTURE_BUFFER_BYTES	(1024 * 1024)
/* A third colour set still fits in 16 bits. */
#define CAPTURE_NARROW_SETS	3

/**
 * struct capture - what is kept
 * @panel: the emulator, which also undoes the adapter's pin map
 * @boundaries: the VSYNCs and frames that it had seen when the last frame ended
 * @after_gap: no frame has ended since part of the stream was lost
 * @trace: or NULL
 * @word_bytes: in @trace
 * @words: in @trace
 * @middle: the frame boundary from which a full @trace is kept, or 0
 * @lit_words: in @trace up to the last frame that uploaded more than black
 * @lit_ns: when that was
 * @gamma: to be undone
 * @light: of the last lit frame
 * @rgb: the same as a picture, or NULL
 * @values: in a picture
 */
struct capture {
	struct dpled_virt_panel panel;
	u64 boundaries;
	bool after_gap;
	FILE *trace;
	size_t word_bytes;
	size_t words;
	size_t middle;
	size_t lit_words;
	u64 lit_ns;
	double gamma;
	u32 *light;
	u8 *rgb;
	size_t values;
};

static sig_atomic_t capture_ending;

static void capture_end(int signal)
{
	capture_ending = 1;
}

static void capture_words(const u32 *words, size_t count, void *data)
{
	struct capture *capture = data;

	if (ctl_trace_write(capture->trace, words, count, capture->word_bytes * 8))
		err(1, "cannot write the trace");
	capture->words += count;
}

static void capture_drop_start(struct capture *capture, size_t words)
{
	off_t from = words * capture->word_bytes, to = 0;
	static char buffer[CAPTURE_BUFFER_BYTES];
	int fd = fileno(capture->trace);
	ssize_t length;

	fflush(capture->trace);
	for (; (length = pread(fd, buffer, sizeof(buffer), from + to)) > 0; to += length)
		if (pwrite(fd, buffer, length, to) != length)
			err(1, "cannot write the trace");
	if (length || ftruncate(fd, to) || fseeko(capture->trace, to, SEEK_SET))
		err(1, "cannot shorten the trace");

	capture->words -= words;
	capture->lit_words -= min(words, capture->lit_words);
	capture->middle = 0;
}

static bool capture_uploaded_black(struct capture *capture)
{
	const u16 *codes = emu_uploaded_codes(capture->panel.emu);
	size_t i;

	for (i = 0; codes && i < capture->values; i++)
		if (codes[i])
			return false;

	return true;
}

/* A frame may take two messages. Its VSYNC is in the last, but plain chips have none. */
static bool capture_ends_frame(struct capture *capture, const struct dpled_virt_record *record)
{
	const struct emu_counters *counters = emu_counters(capture->panel.emu);
	u64 before = capture->boundaries;

	if (record->flags & DPLED_VIRT_MESSAGE_END)
		capture->boundaries = counters->vsyncs + counters->frames;

	return capture->boundaries != before;
}

static void capture_cut(struct capture *capture, const struct dpled_virt_record *record)
{
	/* A trace cannot mark a gap. */
	if (capture->after_gap)
		capture_drop_start(capture, capture->words);
	capture->after_gap = false;

	if (!capture_uploaded_black(capture)) {
		capture->lit_words = capture->words;
		capture->lit_ns = record->time_ns;
	}
	if (capture->words >= CAPTURE_MAX_WORDS)
		capture_drop_start(capture, capture->middle);
	if (!capture->middle && capture->words >= CAPTURE_MAX_WORDS / 8 * 7)
		capture->middle = capture->words;
}

static void capture_frame(struct emu *emu, const struct emu_frame *frame, void *data)
{
	const u32 *light = emu_light(emu);
	struct capture *capture = data;
	size_t bytes = capture->values * sizeof(*light), i;

	for (i = 0; i < capture->values && !light[i]; i++)
		;
	if (i == capture->values || !memcmp(capture->light, light, bytes))
		return;

	memcpy(capture->light, light, bytes);
	emu_picture(emu, capture->gamma, capture->rgb);
}

static void capture_start_trace(struct capture *capture, const struct dpled_desc *desc,
				const char *path)
{
	struct dpled_virt_panel *panel = &capture->panel;
	struct dpled_text name = dpled_text_of(path);
	static char buffer[CAPTURE_BUFFER_BYTES];

	capture->word_bytes = dpled_text_strip_suffix(&name, ".u32") ? sizeof(u32) : sizeof(u16);
	if (capture->word_bytes == sizeof(u16) && desc->panel.geometry.sets > CAPTURE_NARROW_SETS)
		errx(1,
		     "%s: %u colour sets do not fit 16-bit words; allowed: a name that ends in .u32",
		     path, desc->panel.geometry.sets);

	capture->trace = fopen(path, "w+e");
	if (!capture->trace)
		err(1, "%s", path);
	setvbuf(capture->trace, buffer, _IOFBF, sizeof(buffer));

	panel->wiring.spi.tap = capture_words;
	panel->wiring.spi.tap_data = capture;
	emu_spi_destroy(panel->spi);
	panel->spi = emu_spi_create(panel->emu, &panel->wiring.spi, NULL);
	if (!panel->spi)
		errx(1, "out of memory");
}

static void capture_start_picture(struct capture *capture, const struct dpled_desc *desc)
{
	struct emu *emu = capture->panel.emu;
	const struct dpled_settings *settings = &desc->panel.defaults;

	capture->gamma = (double)settings->gamma / DPLED_MILLI;
	if (settings->curve == DPLED_CURVE_LINEAR)
		capture->gamma = 1;
	capture->light = calloc(capture->values, sizeof(*capture->light));
	capture->rgb = calloc(capture->values, 1);
	if (!capture->light || !capture->rgb)
		errx(1, "out of memory");
	emu_on_frame(emu, capture_frame, capture);
}

static void capture_run(struct capture *capture, struct dpled_virt_reader *reader)
{
	const struct dpled_virt_record *record;
	u64 ended_ns = 0;
	int frames = 0;

	while (frames < CAPTURE_LAST_FRAMES && !reader->ended) {
		bool ending = ended_ns;
		struct timespec now;

		record = dpled_virt_reader_next(reader, CAPTURE_WAIT_MS);
		if (capture_ending && !ending && !clock_gettime(CLOCK_MONOTONIC, &now))
			ended_ns = (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
		if (ending && (!record || record->time_ns > ended_ns + CAPTURE_LINGER_NS))
			break;
		if (!record)
			continue;

		dpled_virt_panel_play(&capture->panel, record);
		capture->after_gap |= record->type == DPLED_VIRT_LOST;
		if (!capture_ends_frame(capture, record))
			continue;
		if (capture->trace)
			capture_cut(capture, record);
		frames += ending && record->time_ns > ended_ns;
	}

	if (frames == CAPTURE_LAST_FRAMES && capture->lit_words &&
	    capture->lit_ns + CAPTURE_EXIT_NS > ended_ns &&
	    (fflush(capture->trace) ||
	     ftruncate(fileno(capture->trace), capture->lit_words * capture->word_bytes)))
		err(1, "cannot shorten the trace");
}

int main(int argc, char **argv)
{
	/* Ahead of the command, so that nothing is lost, but behind the SPI core's thread. */
	const struct sched_param priority = { .sched_priority = 10 };
	static struct capture capture;
	struct dpled_virt_reader reader;
	struct dpled_error error;
	struct dpled_desc *desc;
	struct emu_error why;

	if (argc != 5)
		errx(2, "usage: vm-capture DEVICE 'PANEL' TRACE PICTURE");

	desc = dpled_desc_from_string(argv[2], &error);
	if (!desc || dpled_virt_panel_init(&capture.panel, desc, true, &error) ||
	    dpled_virt_reader_open(&reader, argv[1], &error))
		errx(1, "%s", error.text);
	capture.values = desc->panel.geometry.width * desc->panel.geometry.height * DPLED_COLOURS;
	if (*argv[3])
		capture_start_trace(&capture, desc, argv[3]);
	if (*argv[4])
		capture_start_picture(&capture, desc);

	signal(SIGTERM, capture_end);
	puts("ready");
	fflush(stdout);
	sched_setscheduler(0, SCHED_FIFO, &priority);
	capture_run(&capture, &reader);

	if (capture.trace && fclose(capture.trace))
		err(1, "%s", argv[3]);
	if (capture.rgb && emu_save_panel(argv[4], capture.rgb, emu_width(capture.panel.emu),
					  emu_height(capture.panel.emu), 0, &why))
		errx(1, "%s", why.text);

	return 0;
}
