// SPDX-License-Identifier: GPL-2.0
/* A BDF font as librgbmatrix reads it. The input is also the text that it draws. */

#include "fuzz.h"
#include "rgbmatrix/include/dpled-matrix.h"

#define FUZZ_MAX_TEXT	64

static void fuzz_plot(void *target, int x, int y, const uint8_t *rgb)
{
	fuzz_expect(rgb, "a pixel has no colour");
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const u8 white[] = { 255, 255, 255 };
	struct dpled_pen pen = { fuzz_plot, NULL, 32, 32, white, size % 2 ? white : NULL };
	char *text = fuzz_string(data, size);
	struct LedFont font = {}, outline;
	int width;

	dpled_bdf_read(&font, fmemopen((void *)data, size, "r"));
	dpled_bdf_outline(&outline, &font);
	text[strnlen(text, FUZZ_MAX_TEXT)] = '\0';
	width = dpled_pen_text(&pen, &font, -3, 9, text, 0, false);
	fuzz_expect(width >= 0, "the text is %d wide", width);
	fuzz_expect(dpled_pen_text(&pen, &outline, -4, 9, text, 0, false) >= width,
		    "the outline is narrower than the text");
	dpled_pen_text(&pen, &font, 0, 9, text, 1, true);

	dpled_bdf_free(&outline);
	dpled_bdf_free(&font);
	free(text);

	return 0;
}
