// SPDX-License-Identifier: GPL-2.0

#include <signal.h>

#include "presenter.h"

static struct dpled_picture *dpled_presenter_pop(struct dpled_presenter *presenter)
{
	struct dpled_picture *oldest = &presenter->queue[presenter->head];

	presenter->head = (presenter->head + 1) % DPLED_PRESENTER_QUEUE;
	presenter->waiting--;

	return oldest;
}

static void *dpled_presenter_run(void *context)
{
	struct dpled_presenter *presenter = context;
	struct dpled_picture *next;
	int ret;

	pthread_mutex_lock(&presenter->lock);
	while (!presenter->status && (presenter->waiting || !presenter->stops)) {
		if (!presenter->waiting) {
			pthread_cond_wait(&presenter->wake, &presenter->lock);
			continue;
		}
		next = dpled_presenter_pop(presenter);
		swap(presenter->current, *next);

		pthread_mutex_unlock(&presenter->lock);
		ret = dpled_screen_show(presenter->screen, &presenter->current, &presenter->error);
		pthread_mutex_lock(&presenter->lock);
		presenter->status = ret;
	}
	pthread_mutex_unlock(&presenter->lock);

	return NULL;
}

/* Signals must interrupt the caller's thread, so the new one blocks them all. */
static int dpled_presenter_spawn(struct dpled_presenter *presenter, struct dpled_error *err)
{
	sigset_t all, before;
	int ret;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	ret = pthread_create(&presenter->thread, NULL, dpled_presenter_run, presenter);
	pthread_sigmask(SIG_SETMASK, &before, NULL);

	return ret ? dpled_fail(err, -ret, "cannot start a thread: %s", strerror(ret)) : 0;
}

static void dpled_presenter_free(struct dpled_presenter *presenter)
{
	u32 i;

	dpled_picture_fini(&presenter->current);
	for (i = 0; i < DPLED_PRESENTER_QUEUE; i++)
		dpled_picture_fini(&presenter->queue[i]);
}

int dpled_presenter_start(struct dpled_presenter *presenter, struct dpled_screen *screen,
			  struct dpled_error *err)
{
	int ret;
	u32 i;

	*presenter = (struct dpled_presenter){ .screen = screen };
	pthread_mutex_init(&presenter->lock, NULL);
	pthread_cond_init(&presenter->wake, NULL);

	ret = dpled_picture_init(&presenter->current, screen->width, screen->height, false, err);
	for (i = 0; !ret && i < DPLED_PRESENTER_QUEUE; i++)
		ret = dpled_picture_init(&presenter->queue[i], screen->width, screen->height, false,
					 err);
	/* The screen makes each of its buffers when it first needs it. */
	for (i = 0; !ret && i < ARRAY_SIZE(screen->buffers); i++)
		ret = dpled_screen_show(screen, &presenter->current, err);
	if (!ret)
		ret = dpled_presenter_spawn(presenter, err);
	if (ret)
		dpled_presenter_free(presenter);

	return ret;
}

void dpled_presenter_queue(struct dpled_presenter *presenter, const u8 *channels)
{
	struct dpled_picture *picture;
	u32 i;

	pthread_mutex_lock(&presenter->lock);
	if (presenter->waiting == DPLED_PRESENTER_QUEUE) {
		dpled_presenter_pop(presenter);
		presenter->skipped++;
	}

	picture = &presenter->queue[(presenter->head + presenter->waiting++) %
				    DPLED_PRESENTER_QUEUE];
	for (i = 0; i < picture->width * picture->height; i++, channels += DPLED_COLOURS)
		put_unaligned_le32(channels[0] << 16 | channels[1] << 8 | channels[2],
				   picture->pixels + i * sizeof(u32));
	pthread_mutex_unlock(&presenter->lock);
	pthread_cond_signal(&presenter->wake);
}

bool dpled_presenter_has_failed(struct dpled_presenter *presenter)
{
	bool has_failed;

	pthread_mutex_lock(&presenter->lock);
	has_failed = presenter->status;
	pthread_mutex_unlock(&presenter->lock);

	return has_failed;
}

int dpled_presenter_stop(struct dpled_presenter *presenter, struct dpled_error *err)
{
	pthread_mutex_lock(&presenter->lock);
	presenter->stops = true;
	pthread_mutex_unlock(&presenter->lock);
	pthread_cond_signal(&presenter->wake);
	pthread_join(presenter->thread, NULL);
	dpled_presenter_free(presenter);

	if (presenter->status)
		*err = presenter->error;

	return presenter->status;
}
