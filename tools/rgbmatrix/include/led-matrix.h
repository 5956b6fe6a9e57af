/* SPDX-License-Identifier: GPL-2.0 */
/* The C++ interface of rpi-rgb-led-matrix. dpled-matrix.h says what its calls do here. */
#pragma once
#include <unistd.h>
#include <string>
#include <vector>
#include "graphics.h"
#include "pixel-mapper.h"
#include "thread.h"

namespace rgb_matrix {
struct RuntimeOptions : RGBLedRuntimeOptions {
	RuntimeOptions() : RGBLedRuntimeOptions(dpled_default_runtime) {}
};

namespace internal {
/* What a matrix and its frames have in common. The display sets the depth and the curve. */
class Surface : public Canvas {
public:
	virtual int width() const { int w; led_canvas_get_size(frame_, &w, NULL); return w; }
	virtual int height() const { int h; led_canvas_get_size(frame_, NULL, &h); return h; }
	virtual void SetPixel(int x, int y, uint8_t r, uint8_t g, uint8_t b)
	{ led_canvas_set_pixel(frame_, x, y, r, g, b); }
	virtual void Clear() { led_canvas_clear(frame_); }
	virtual void Fill(uint8_t r, uint8_t g, uint8_t b) { led_canvas_fill(frame_, r, g, b); }
	uint8_t brightness() { return frame_->brightness; }
	bool SetPWMBits(uint8_t bits) { return bits >= 1 && bits <= 11 && (bits_ = bits); }
	uint8_t pwmbits() { return bits_; }
	void set_luminance_correct(bool on) { corrects_ = on; }
	bool luminance_correct() const { return corrects_; }
protected:
	explicit Surface(LedCanvas *frame) : frame_(frame), bits_(11), corrects_(true) {}
	LedCanvas *frame_;
	uint8_t bits_;
	bool corrects_;
};
}

class FrameCanvas : public internal::Surface {
public:
	void SetBrightness(uint8_t percent) { dpled_frame_set_brightness(frame_, percent); }
	void Serialize(const char **data, size_t *bytes) const
	{ *data = (const char *)frame_->pixels, *bytes = frame_->bytes; }
	bool Deserialize(const char *data, size_t bytes)
	{ return dpled_frame_load(frame_, data, bytes); }
	void CopyFrom(const FrameCanvas &c)
	{ dpled_frame_load(frame_, c.frame_->pixels, c.frame_->bytes); }
	void SetPixels(int x, int y, int w, int h, Color *colors)
	{ SetImage(this, x, y, (const uint8_t *)colors, sizeof(Color) * w * h, w, h, false); }
	void SubFill(int x, int y, int w, int h, uint8_t r, uint8_t g, uint8_t b)
	{ led_canvas_subfill(frame_, x, y, w, h, r, g, b); }
private:
	friend class RGBMatrix;
	explicit FrameCanvas(LedCanvas *frame) : Surface(frame) {}
};

class RGBMatrix : public internal::Surface {
public:
	struct Options : RGBLedMatrixOptions {
		Options() : RGBLedMatrixOptions(dpled_default_options) {}
		bool Validate(std::string *why) const {
			if ((unsigned)brightness > 100 && why)
				*why += "brightness: allowed: 0 to 100\n";
			return (unsigned)brightness <= 100;
		}
	};

	static RGBMatrix *CreateFromOptions(const Options &options, const RuntimeOptions &runtime) {
		RGBLedMatrix *m = dpled_matrix_create(&options, &runtime);
		return m ? new RGBMatrix(m) : NULL;
	}
	static RGBMatrix *CreateFromFlags(int *argc, char ***argv, Options *options = NULL,
					  RuntimeOptions *runtime = NULL, bool removes = true) {
		Options own_options;
		RuntimeOptions own_runtime;
		options = options ? options : &own_options;
		runtime = runtime ? runtime : &own_runtime;
		return dpled_flags_parse(argc, *argv, options, runtime, removes) ?
			CreateFromOptions(*options, *runtime) : NULL;
	}
	virtual ~RGBMatrix() {
		led_matrix_delete(matrix_);
		for (size_t i = 0; i < frames_.size(); i++)
			delete frames_[i];
	}

	bool StartRefresh() { return dpled_matrix_start(matrix_); }
	void SetBrightness(uint8_t percent) { led_matrix_set_brightness(matrix_, percent); }
	FrameCanvas *CreateFrameCanvas()
	{ return Wrap(led_matrix_create_offscreen_canvas(matrix_)); }
	FrameCanvas *SwapOnVSync(FrameCanvas *next, unsigned frames = 1) {
		FrameCanvas *previous = shown_;
		shown_ = next ? next : shown_, frame_ = shown_->frame_;
		dpled_matrix_swap(matrix_, frame_, frames);
		return previous;
	}
	bool ApplyPixelMapper(const PixelMapper *mapper) {
		int w, h;
		return !mapper || (mapper->GetSizeMapping(width(), height(), &w, &h) &&
				   dpled_matrix_map(matrix_, w, h, Map, mapper));
	}

	/* No pin is granted. Programs use libgpiod for those that the display leaves free. */
	uint64_t RequestInputs(uint64_t) { return 0; }
	uint64_t RequestOutputs(uint64_t) { return 0; }
	uint64_t AwaitInputChange(int ms) { ms < 0 ? pause() : usleep(1000U * ms); return 0; }
	void OutputGPIO(uint64_t) {}
private:
	explicit RGBMatrix(RGBLedMatrix *m)
		: Surface(led_matrix_get_canvas(m)), matrix_(m), shown_(Wrap(frame_)) {}
	FrameCanvas *Wrap(LedCanvas *c)
	{ return c ? *frames_.insert(frames_.end(), new FrameCanvas(c)) : NULL; }
	static void Map(const void *mapper, int w, int h, int *xy)
	{ ((const PixelMapper *)mapper)->MapVisibleToMatrix(w, h, xy[0], xy[1], xy, xy + 1); }
	RGBLedMatrix *const matrix_;
	std::vector<FrameCanvas *> frames_;
	FrameCanvas *shown_;
};

inline bool ParseOptionsFromFlags(int *argc, char ***argv, RGBMatrix::Options *options,
				  RuntimeOptions *runtime, bool removes = true) {
	RGBMatrix::Options own_options;
	RuntimeOptions own_runtime;
	return dpled_flags_parse(argc, *argv, options ? options : &own_options,
				 runtime ? runtime : &own_runtime, removes);
}
inline void PrintMatrixFlags(FILE *out, const RGBMatrix::Options & = RGBMatrix::Options(),
			     const RuntimeOptions & = RuntimeOptions())
{ led_matrix_print_flags(out); }
inline RGBMatrix *CreateMatrixFromOptions(const RGBMatrix::Options &o, const RuntimeOptions &rt)
{ return RGBMatrix::CreateFromOptions(o, rt); }
inline RGBMatrix *CreateMatrixFromFlags(int *argc, char ***argv, RGBMatrix::Options *options = NULL,
					RuntimeOptions *runtime = NULL, bool removes = true)
{ return RGBMatrix::CreateFromFlags(argc, argv, options, runtime, removes); }
}
