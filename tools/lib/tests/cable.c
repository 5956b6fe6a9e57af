// SPDX-License-Identifier: GPL-2.0

#include "cable.h"

#define CABLE_FRAMES	2

static void cable_feed(void *context, const void *words, size_t bytes)
{
	struct cable *cable = context;
	const struct dpled_encoder *encoder = &cable->recorder.encoder;
	const struct emu_raster raster = {
		.pixels = words,
		.width = encoder->plan.timing.width,
		.height = encoder->plan.timing.height,
		.hblank = encoder->wire->raster.hblank,
		.vblank = encoder->wire->raster.vblank,
	};

	if (cable->dpi)
		emu_dpi_scan_out(cable->dpi, &raster);
	else if (encoder->wire->pin_count == 16)
		emu_feed16(cable->emu, words, bytes / sizeof(u16));
	else
		emu_feed32(cable->emu, words, bytes / sizeof(u32));
}

int cable_plug(struct cable *cable, struct emu *emu, const struct dpled_desc *desc,
	       struct dpled_error *err)
{
	struct emu_error why;
	int ret;

	ret = dpled_recorder_init(&cable->recorder, &desc->panel, &desc->wire,
				  &desc->panel.defaults, err);
	if (ret)
		return ret;

	dpled_wiring_init(&cable->wiring, &desc->panel, &desc->wire);
	cable->dpi = desc->is_dpi ? emu_dpi_create(emu, &cable->wiring.dpi, &why) : NULL;
	if (desc->is_dpi && !cable->dpi) {
		dpled_recorder_fini(&cable->recorder);
		return dpled_fail(err, -EINVAL, "%s", why.text);
	}

	cable->emu = emu;
	emu_set_dclk(emu, dpled_wire_dclk(&desc->wire));
	cable->recorder.transfer = cable_feed;
	cable->recorder.context = cable;
	dpled_recorder_start(&cable->recorder);

	return 0;
}

void cable_show(struct cable *cable, const struct dpled_picture *picture)
{
	struct dpled_image image = dpled_picture_image(picture);

	dpled_encoder_draw(&cable->recorder.encoder, &image, NULL);
	dpled_recorder_frames(&cable->recorder, DPLED_FRAME_LIT, CABLE_FRAMES);
}

void cable_unplug(struct cable *cable)
{
	if (!cable->emu)
		return;

	dpled_recorder_frames(&cable->recorder, DPLED_FRAME_BLACK, CABLE_FRAMES);
	dpled_recorder_sequence(&cable->recorder, DPLED_SEQUENCE_STOP);
	emu_stop(cable->emu);
	dpled_recorder_fini(&cable->recorder);
	if (cable->dpi)
		emu_dpi_destroy(cable->dpi);
	cable->emu = NULL;
}

/* On another family's stream, the module's frames are not the driver's. */
struct cable_meter {
	double *charge;
	size_t leds;
	double ns;
};

static void cable_measure(struct emu *emu, const struct emu_frame *frame, void *data)
{
	const float *microamps = emu_brightness(emu);
	struct cable_meter *meter = data;
	size_t led;

	meter->ns += frame->ns;
	for (led = 0; led < meter->leds; led++)
		meter->charge[led] += microamps[led] * frame->ns;
}

double cable_brightest_led(struct cable *cable, u32 scan)
{
	struct emu *emu = cable->emu;
	struct cable_meter meter = { .leds = emu_width(emu) * emu_height(emu) * DPLED_COLOURS };
	double most = 0;
	size_t led;

	meter.charge = calloc(meter.leds, sizeof(*meter.charge));
	emu_on_frame(emu, cable_measure, &meter);
	dpled_recorder_frames(&cable->recorder, DPLED_FRAME_LIT, CABLE_FRAMES);
	emu_on_frame(emu, NULL, NULL);

	for (led = 0; led < meter.leds; led++)
		most = max(most, meter.charge[led]);
	free(meter.charge);

	return most ? most / meter.ns * scan / emu_current_ua(emu, 0, 0) : 0;
}
