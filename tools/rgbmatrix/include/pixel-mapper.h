/* SPDX-License-Identifier: GPL-2.0 */
/* What RGBMatrix::ApplyPixelMapper() takes: a program's own mapper. */
#pragma once

namespace rgb_matrix {
class PixelMapper {
public:
	virtual ~PixelMapper() {}
	virtual const char *GetName() const = 0;
	virtual bool SetParameters(int, int, const char *) { return true; }
	virtual bool GetSizeMapping(int old_width, int old_height, int *w, int *h) const = 0;
	virtual void MapVisibleToMatrix(int old_width, int old_height, int x, int y,
					int *old_x, int *old_y) const = 0;
};
}
