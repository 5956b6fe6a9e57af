/* SPDX-License-Identifier: GPL-2.0 */
/* Anything that can be drawn on. These headers are C++03, as some programs still are. */
#pragma once
#include <stdint.h>

namespace rgb_matrix {
class Canvas {
public:
	virtual ~Canvas() {}
	virtual int width() const = 0;
	virtual int height() const = 0;
	virtual void SetPixel(int x, int y, uint8_t red, uint8_t green, uint8_t blue) = 0;
	virtual void Clear() = 0;
	virtual void Fill(uint8_t red, uint8_t green, uint8_t blue) = 0;
};
}
