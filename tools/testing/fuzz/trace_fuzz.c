// SPDX-License-Identifier: GPL-2.0
/* A trace, through the emulator. Its length picks the panel. */

#include "core/wire/rows.h"
#include "dpledctl/captures/capture.h"
#include "fuzz.h"
#include "wiring.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct dpled_wiring wiring;
	static struct dpled_desc *desc;
	struct dpled_error err = {};
	struct emu_error why = {};
	struct ctl_trace trace;
	size_t choice = size / 2, chips = 1;
	struct ctl_capture_options options = {
		.format = choice % 7 ? CTL_FORMAT_U16 : CTL_FORMAT_U32,
	};
	struct emu *emu;
	u8 *rgb;

	if (fuzz_refused(ctl_capture_parse(&trace, data, size, &options, &err), err.text))
		return 0;

	while (dpled_chip_at(chips))
		chips++;

	desc = desc ?: fuzz_fixed_desc("--size 16x4 --dclk 200k --refresh 60");
	dpled_wiring_init(&wiring, &desc->panel, &desc->wire);
	wiring.config.chip = dpled_chip_at(choice % chips)->name;
	wiring.config.rows = dpled_row_drivers[choice / chips % DPLED_ROW_DRIVERS].name;
	wiring.config.word_per_edge = !(choice % 11);
	wiring.config.lenient = true;
	emu = emu_create(&wiring.config, &why);
	fuzz_expect(emu, "%s", why.text);

	if (!(choice % 5))
		emu_resync(emu);
	fuzz_expect(!emu_feed32(emu, trace.words, trace.count), "a lenient model has refused");
	emu_stop(emu);

	rgb = calloc(emu_width(emu) * emu_height(emu), DPLED_COLOURS);
	emu_picture(emu, 2.2, rgb);
	emu_uploaded_codes(emu);
	emu_brightness(emu);

	free(rgb);
	emu_destroy(emu);
	ctl_trace_free(&trace);

	return 0;
}
