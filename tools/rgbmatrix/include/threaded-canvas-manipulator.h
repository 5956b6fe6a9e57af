/* SPDX-License-Identifier: GPL-2.0 */
/* A thread that draws for as long as running() says so. */
#pragma once
#include "canvas.h"
#include "thread.h"

namespace rgb_matrix {
class ThreadedCanvasManipulator : public Thread {
public:
	ThreadedCanvasManipulator(Canvas *target) : running_(false), canvas_(target) {}
	virtual ~ThreadedCanvasManipulator() { Stop(); WaitStopped(); }
	virtual void Start(int = 0, uint32_t = 0) { running_ = true; Thread::Start(); }
	void Stop() { __atomic_store_n(&running_, false, __ATOMIC_SEQ_CST); }
protected:
	Canvas *canvas() { return canvas_; }
	bool running() { return __atomic_load_n(&running_, __ATOMIC_SEQ_CST); }
private:
	bool running_;
	Canvas *const canvas_;
};
}
