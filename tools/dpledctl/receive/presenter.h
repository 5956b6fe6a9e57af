/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A thread that waits for the display's flips. A socket's buffer may hold less than one frame, so
 * the thread that reads the network cannot.
 */
#ifndef DPLED_PRESENTER_H
#define DPLED_PRESENTER_H

#include <pthread.h>

#include "dpledctl/display/screen.h"

/* Enough for frames that come in bunches. Each one that waits is a frame of delay. */
#define DPLED_PRESENTER_QUEUE	3

/**
 * struct dpled_presenter - frames on their way to a display
 * @screen: the thread's alone while it runs
 * @thread: that shows them
 * @current: the thread's own picture
 * @lock: guards the rest
 * @wake: there is a frame, or it is time to stop
 * @queue: a ring of pictures
 * @head: the oldest
 * @waiting: how many there are
 * @skipped: frames that were pushed out of a full queue
 * @stops: the thread is to end when the queue is empty
 * @status: 0, or why the thread has ended
 * @error: the same in words
 */
struct dpled_presenter {
	struct dpled_screen *screen;
	pthread_t thread;
	struct dpled_picture current;
	pthread_mutex_t lock;
	pthread_cond_t wake;
	struct dpled_picture queue[DPLED_PRESENTER_QUEUE];
	u32 head;
	u32 waiting;
	u64 skipped;
	bool stops;
	int status;
	struct dpled_error error;
};

/* The display goes black. */
int dpled_presenter_start(struct dpled_presenter *presenter, struct dpled_screen *screen,
			  struct dpled_error *err);

/* @channels are R, G and B for each pixel. It does not wait for the display. */
void dpled_presenter_queue(struct dpled_presenter *presenter, const u8 *channels);

bool dpled_presenter_has_failed(struct dpled_presenter *presenter);

/* Shows what is waiting first. Returns the thread's failure, if it had one. */
int dpled_presenter_stop(struct dpled_presenter *presenter, struct dpled_error *err);

#endif
