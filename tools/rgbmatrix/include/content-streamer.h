/* SPDX-License-Identifier: GPL-2.0 */
/* Stored frames, each a header and pixels. The original stores GPIO words, which are refused. */
#pragma once
#include <stdlib.h>
#include "led-matrix.h"

namespace rgb_matrix {
class StreamIO {
public:
	virtual ~StreamIO() {}
	virtual void Rewind() = 0;
	virtual ssize_t Read(void *data, size_t bytes) = 0;
	virtual ssize_t Append(const void *data, size_t bytes) = 0;
};

class FileStreamIO : public StreamIO {
public:
	explicit FileStreamIO(int fd) : fd_(fd) {}
	~FileStreamIO() { close(fd_); }
	void Rewind() { lseek(fd_, 0, SEEK_SET); }
	ssize_t Read(void *data, size_t bytes) { return read(fd_, data, bytes); }
	ssize_t Append(const void *data, size_t bytes) { return write(fd_, data, bytes); }
private:
	const int fd_;
};

/* Nothing is timed by the CPU, so a file need not be mapped. */
struct MemMapViewInput : FileStreamIO {
	explicit MemMapViewInput(int fd) : FileStreamIO(fd) {}
	bool IsInitialized() const { return true; }
};

class MemStreamIO : public StreamIO {
public:
	MemStreamIO() : at_(0) {}
	void Rewind() { at_ = 0; }
	ssize_t Read(void *data, size_t n)
	{ n = all_.copy((char *)data, n, at_); at_ += n; return n; }
	ssize_t Append(const void *data, size_t n) { all_.append((const char *)data, n); return n; }
private:
	std::string all_;
	size_t at_;
};

namespace internal {
/* The magic reads "DPL1" in a file. */
enum { kStreamMagic = 0x314c5044 };
struct StreamHeader { uint32_t magic, width, bytes, hold_us; };
}

class StreamWriter {
public:
	StreamWriter(StreamIO *io) : io_(io) {}
	bool Stream(const FrameCanvas &frame, uint32_t hold_us) {
		const char *pixels;
		size_t n;
		frame.Serialize(&pixels, &n);
		internal::StreamHeader h = { internal::kStreamMagic, (uint32_t)frame.width(),
					     (uint32_t)n, hold_us };
		return io_->Append(&h, sizeof(h)) == sizeof(h) &&
		       io_->Append(pixels, n) == (ssize_t)n;
	}
private:
	StreamIO *const io_;
};

class StreamReader {
public:
	StreamReader(StreamIO *io) : io_(io) { Rewind(); }
	void Rewind() { io_->Rewind(); }
	bool GetNext(FrameCanvas *frame, uint32_t *hold_us) {
		internal::StreamHeader h;
		const char *pixels;
		size_t n;
		frame->Serialize(&pixels, &n);
		if (!ReadAll((char *)&h, sizeof(h)))
			return false;
		if (h.magic != internal::kStreamMagic || h.bytes != n ||
		    (int)h.width != frame->width()) {
			fputs("this is no stream for this display; write it again\n", stderr);
			return false;
		}
		if (hold_us)
			*hold_us = h.hold_us;
		std::vector<char> next(n);
		return ReadAll(&next[0], n) && frame->Deserialize(&next[0], n);
	}
private:
	bool ReadAll(char *data, size_t left) {
		for (ssize_t got; left && (got = io_->Read(data, left)) > 0; left -= got)
			data += got;
		return !left;
	}
	StreamIO *const io_;
};
}
