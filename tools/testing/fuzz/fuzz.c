// SPDX-License-Identifier: GPL-2.0
/* What the fuzz targets share. */

#include "core/colour/testcard.h"
#include "fuzz.h"
#include "recorder.h"
#include "wiring.h"

#define FUZZ_SMALL_PIXELS	8192
#define FUZZ_SMALL_CLOCKS	40000

struct fuzz_link {
	const struct dpled_desc *desc;
	struct emu_spi *spi;
	struct emu_dpi *dpi;
};

void fuzz_expect(bool claim, const char *format, ...)
{
	va_list args;

	if (claim)
		return;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	abort();
}

int fuzz_refused(int ret, const char *reason)
{
	fuzz_expect(!ret || (ret < 0 && reason[0]), "refused with %d but no reason", ret);

	return ret;
}

char *fuzz_string(const u8 *data, size_t size)
{
	return strndup((const char *)data, size);
}

struct dpled_desc *fuzz_fixed_desc(const char *options)
{
	struct dpled_error err = {};
	struct dpled_desc *desc = dpled_desc_from_string(options, &err);

	fuzz_expect(desc, "%s", err.text);

	return desc;
}

static void fuzz_transfer(void *context, const void *words, size_t bytes)
{
	const struct fuzz_link *link = context;
	const struct emu_raster raster = {
		.pixels = words,
		.width = link->desc->plan.timing.width,
		.height = link->desc->plan.timing.height,
		.hblank = link->desc->wire.raster.hblank,
		.vblank = link->desc->wire.raster.vblank,
	};

	if (link->dpi) {
		emu_dpi_scan_out(link->dpi, &raster);
	} else {
		emu_spi_write(link->spi, words, bytes);
		emu_spi_deselect(link->spi);
	}
}

static void fuzz_play(struct fuzz_link *link)
{
	const struct dpled_desc *desc = link->desc;
	const struct dpled_geometry *geometry = &desc->panel.geometry;
	struct dpled_recorder recorder;
	struct dpled_error err = {};
	struct dpled_canvas canvas;
	int ret;

	ret = dpled_recorder_init(&recorder, &desc->panel, &desc->wire,
				  &desc->panel.defaults, &err) ?:
	      dpled_canvas_init(&canvas, geometry->width, geometry->height);
	fuzz_expect(!ret, "cannot encode: %s", err.text);
	recorder.transfer = fuzz_transfer;
	recorder.context = link;

	dpled_testcard_draw(&canvas, geometry, DPLED_TESTCARD_MODULES);
	dpled_encoder_override(&recorder.encoder, &canvas);
	dpled_recorder_start(&recorder);
	dpled_recorder_frames(&recorder, DPLED_FRAME_LIT, 2);
	dpled_recorder_sequence(&recorder, DPLED_SEQUENCE_STOP);

	dpled_recorder_fini(&recorder);
	dpled_canvas_fini(&canvas);
}

static void fuzz_emulate(const struct dpled_desc *desc)
{
	struct fuzz_link link = { .desc = desc };
	static struct dpled_wiring wiring;
	struct emu_error why = {};
	struct emu *emu;

	dpled_wiring_init(&wiring, &desc->panel, &desc->wire);
	emu = emu_create(&wiring.config, &why);
	if (emu && desc->is_dpi)
		link.dpi = emu_dpi_create(emu, &wiring.dpi, &why);
	else if (emu)
		link.spi = emu_spi_create(emu, &wiring.spi, &why);
	fuzz_expect(link.spi || link.dpi, "the emulator refuses what the driver took: %s",
		    why.text);

	fuzz_play(&link);
	emu_stop(emu);
	if (emu_first_fault(emu))
		fuzz_expect(false, "%s", emu_first_fault(emu)->text);

	if (link.dpi)
		emu_dpi_destroy(link.dpi);
	else
		emu_spi_destroy(link.spi);
	emu_destroy(emu);
}

void fuzz_desc(struct dpled_desc *desc)
{
	const struct dpled_geometry *geometry = &desc->panel.geometry;
	struct dpled_error err = {};
	static FILE *sink;

	if (fuzz_refused(dpled_desc_resolve(desc, &err), err.text))
		return;

	sink = sink ?: fopen("/dev/null", "we");
	dpled_node_print(&desc->display, sink, 1);
	dpled_node_print(&desc->adapter, sink, 1);
	if (getenv("FUZZ_PRINT")) {
		dpled_node_print(&desc->display, stderr, 0);
		dpled_node_print(&desc->adapter, stderr, 0);
	}

	if (geometry->width * geometry->height <= FUZZ_SMALL_PIXELS &&
	    desc->plan.timing.clocks <= FUZZ_SMALL_CLOCKS)
		fuzz_emulate(desc);
}
