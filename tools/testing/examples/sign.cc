// SPDX-License-Identifier: GPL-2.0
/*
 * A program as owners write them for rpi-rgb-led-matrix. It shows a plain PPM until it is killed.
 * usage: sign swap|direct [--led-FLAG...] PPM
 */

#include <fstream>

#include "led-matrix.h"

using namespace rgb_matrix;

int main(int argc, char **argv)
{
	std::ifstream picture(argv[argc - 1]);
	RGBMatrix *matrix = RGBMatrix::CreateFromFlags(&argc, &argv);
	int width, height, greatest, red, green, blue;
	std::string magic;

	if (!matrix || argc != 3)
		return 1;

	FrameCanvas *frame = strcmp(argv[1], "swap") ? NULL : matrix->CreateFrameCanvas();
	Canvas *canvas = frame ? static_cast<Canvas *>(frame) : matrix;

	picture >> magic >> width >> height >> greatest;
	for (int i = 0; picture >> red >> green >> blue; i++)
		canvas->SetPixel(i % width, i / width, red, green, blue);
	if (frame) {
		matrix->SwapOnVSync(NULL);
		matrix->SwapOnVSync(frame, 2)->Fill(255, 0, 0);
	}
	pause();
}
