// SPDX-License-Identifier: GPL-2.0
/* What the C++ interface has beyond the Python module. It needs no display. */

#include <assert.h>

#include "content-streamer.h"
#include "threaded-canvas-manipulator.h"

using namespace rgb_matrix;

static const char kFont[] =
	"FONTBOUNDINGBOX 2 2 0 0\nENCODING 105\nDWIDTH 2 0\nBBX 1 2 0 0\nBITMAP\n80\n80\nENDCHAR\n";
static const Color kInk('#', 0, 0), kPaper('o', 0, 0);

/* Each pixel's red is taken as a character. */
static bool Shows(FrameCanvas *canvas, const char *rows)
{
	std::string seen;
	const char *pixels;
	size_t bytes;

	canvas->Serialize(&pixels, &bytes);
	for (size_t i = 0; i < bytes; i += 4)
		seen += std::string(i && i % 16 == 0, ' ') + (pixels[i + 2] ?: '.');
	canvas->Clear();
	return seen == rows || !fprintf(stderr, "seen: %s\n", seen.c_str());
}

static void TestFlags()
{
	const char *words[] = { "program", "--led-rows", "16", "-x", "--led-brightness=7",
				"--led-no-hardware-pulse", "--led-daemon", "--led-drop-privs",
				"--led-pixel-mapper=Mirror:H", "--", "--led-cols=1", NULL };
	char **argv = const_cast<char **>(words);
	RGBMatrix::Options options;
	RuntimeOptions runtime;
	int argc = 11;

	runtime.daemon = -1;
	assert(ParseOptionsFromFlags(&argc, &argv, &options, &runtime, false) && argc == 11);
	assert(ParseOptionsFromFlags(&argc, &argv, &options, &runtime));
	assert(argc == 4 && !strcmp(argv[1], "-x") && !strcmp(argv[3], "--led-cols=1") && !argv[4]);
	assert(options.rows == 16 && options.cols == 32 && options.brightness == 7);
	assert(!strcmp(options.pixel_mapper_config, "Mirror:H"));
	assert(runtime.daemon == -1 && runtime.drop_privileges == 1);

	argc = 2;
	words[1] = "--led-rows=many";
	assert(!ParseOptionsFromFlags(&argc, &argv, &options, &runtime) && options.rows == 16);
	words[1] = "--led-pixel-mapper";
	assert(!ParseOptionsFromFlags(&argc, &argv, &options, &runtime));
	options.brightness = 101;
	assert(!options.Validate(NULL) && !RGBMatrix::CreateFromOptions(options, runtime));
}

static void TestText(FrameCanvas *canvas)
{
	Font font;

	assert(!font.LoadFont("/nonexistent") && !font.ReadFont("no font") && font.ReadFont(kFont));
	assert(MeasureText(font, "iii", 1) == 9 && font.CharacterWidth('j') == -1);
	assert(DrawText(canvas, font, 1, 3, kInk, &kPaper, "i") == 2);
	assert(Shows(canvas, ".... .#o. .#o. ...."));
	assert(VerticalDrawText(canvas, font, 0, 1, kInk, NULL, "ii", 1) == 6);
	assert(Shows(canvas, "#... .... #... #..."));

	Font *outline = font.CreateOutlineFont();
	assert(DrawText(canvas, *outline, 0, 3, kInk, "i") == 4 && outline->height() == 4);
	assert(Shows(canvas, "###. #.#. #.#. ###."));
	delete outline;
}

static void TestStream(FrameCanvas *canvas)
{
	MemStreamIO stream, foreign;
	uint32_t hold_us;

	canvas->SubFill(1, 2, 9, 1, '#', 0, 0);
	assert(StreamWriter(&stream).Stream(*canvas, 1234));
	canvas->Clear();
	StreamReader reader(&stream);
	assert(reader.GetNext(canvas, &hold_us) && hold_us == 1234 && !reader.GetNext(canvas, NULL));
	assert(Shows(canvas, ".... .... .### ...."));

	foreign.Append(kFont, sizeof(kFont));
	assert(!StreamReader(&foreign).GetNext(canvas, NULL));
}

/* One row of 17, whose last pixel is nowhere. */
struct Unrolled : PixelMapper {
	const char *GetName() const { return "Unrolled"; }
	bool GetSizeMapping(int, int, int *w, int *h) const { *w = 17, *h = 1; return true; }
	void MapVisibleToMatrix(int w, int, int x, int, int *old_x, int *old_y) const
	{ *old_x = x % w, *old_y = x / w; }
};

struct Painter : ThreadedCanvasManipulator {
	Painter(Canvas *target) : ThreadedCanvasManipulator(target) {}
	void Run() { DrawLine(canvas(), 6, 0, 99, 0, kInk); }
};

int main()
{
	RGBMatrix::Options options;
	RuntimeOptions runtime;
	Unrolled unrolled;

	TestFlags();
	options.rows = options.cols = 4;
	runtime.do_gpio_init = false;
	RGBMatrix *matrix = RGBMatrix::CreateFromOptions(options, runtime);
	FrameCanvas *canvas = matrix->CreateFrameCanvas();
	TestText(canvas);
	TestStream(canvas);

	assert(matrix->SwapOnVSync(canvas) != canvas && matrix->SwapOnVSync(NULL) == canvas);
	assert(matrix->ApplyPixelMapper(&unrolled) && canvas->width() == 17);
	Painter painter(matrix);
	painter.Start();
	painter.WaitStopped();
	assert(Shows(canvas, ".... ..## #### ####"));
	delete matrix;
}
