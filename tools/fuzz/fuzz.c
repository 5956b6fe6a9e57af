// SPDX-License-Identifier: GPL-2.0
/* What the fuzz targets share. */

#include "core/testcard.h"
#include "fuzz.h"
#include "recorder.h"
#include "wiring.h"

#define FUZZ_SMALL_PIXELS	8192
#define FUZZ_SMALL_CLOCKS	40000

struct fuzz_link {
	const struct dpled_spec *spec;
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

struct dpled_spec *fuzz_fixed_spec(const char *options)
{
	struct dpled_error err = {};
	struct dpled_spec *spec = dpled_spec_from_string(options, &err);

	fuzz_expect(spec, "%s", err.text);

	return spec;
}

static void fuzz_transfer(void *context, const void *words, size_t bytes)
{
	const struct fuzz_link *link = context;
	const struct emu_raster raster = {
		.pixels = words,
		.width = link->spec->plan.timing.width,
		.height = link->spec->plan.timing.height,
		.hblank = link->spec->wire.raster.hblank,
		.vblank = link->spec->wire.raster.vblank,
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
	const struct dpled_spec *spec = link->spec;
	const struct dpled_geometry *geometry = &spec->panel.geometry;
	struct dpled_recorder recorder;
	struct dpled_error err = {};
	struct dpled_canvas canvas;
	int ret;

	ret = dpled_recorder_init(&recorder, &spec->panel, &spec->wire,
				  &spec->panel.defaults, &err) ?:
	      dpled_canvas_init(&canvas, geometry->width, geometry->height);
	fuzz_expect(!ret, "cannot encode: %s", err.text);
	recorder.transfer = fuzz_transfer;
	recorder.context = link;

	dpled_testcard_draw(&canvas, geometry, DPLED_TESTCARD_MODULES);
	dpled_encoder_override(&recorder.encoder, &canvas);
	dpled_recorder_start(&recorder);
	dpled_recorder_frames(&recorder, DPLED_LOOK_LIT, 2);
	dpled_recorder_sequence(&recorder, DPLED_SEQUENCE_STOP);

	dpled_recorder_fini(&recorder);
	dpled_canvas_fini(&canvas);
}

static void fuzz_emulate(const struct dpled_spec *spec)
{
	struct fuzz_link link = { .spec = spec };
	static struct dpled_wiring wiring;
	struct emu_error why = {};
	struct emu *emu;

	dpled_wiring_init(&wiring, &spec->panel, &spec->wire);
	emu = emu_create(&wiring.config, &why);
	if (emu && spec->is_dpi)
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

void fuzz_spec(struct dpled_spec *spec)
{
	const struct dpled_geometry *geometry = &spec->panel.geometry;
	struct dpled_error err = {};
	static FILE *sink;

	if (fuzz_refused(dpled_spec_resolve(spec, &err), err.text))
		return;

	sink = sink ?: fopen("/dev/null", "we");
	dpled_node_print(&spec->display, sink, 1);
	dpled_node_print(&spec->adapter, sink, 1);
	if (getenv("FUZZ_PRINT")) {
		dpled_node_print(&spec->display, stderr, 0);
		dpled_node_print(&spec->adapter, stderr, 0);
	}

	if (geometry->width * geometry->height <= FUZZ_SMALL_PIXELS &&
	    spec->plan.timing.clocks <= FUZZ_SMALL_CLOCKS)
		fuzz_emulate(spec);
}
