// SPDX-License-Identifier: GPL-2.0
/* The thread that plays the wire to the emulator. */

#include <poll.h>
#include <sched.h>
#include <time.h>

#include "rig.h"

#define RIG_POLL_MS	50

static size_t rig_values(struct emu *emu)
{
	return (size_t)emu_width(emu) * emu_height(emu) * DPLED_COLOURS;
}

static void rig_frame_ended(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct rig_watch *watch = data;

	watch->frames++;
	if (watch->on_frame)
		watch->on_frame(emu, frame, watch->data);
	if (watch->condition && watch->condition(emu, watch->condition_data)) {
		watch->condition = NULL;
		pthread_cond_signal(&watch->met);
	}
}

static void rig_catch_up(struct rig_watch *watch)
{
	const struct dpled_virt_record *record;

	while ((record = dpled_virt_reader_next(&watch->reader, 0))) {
		watch->lost += record->type == DPLED_VIRT_LOST;
		watch->torn += !!(record->flags & DPLED_VIRT_TORN);
		watch->messages += !!(record->flags & DPLED_VIRT_MESSAGE_END);
		if (watch->on_record)
			watch->on_record(record, watch->data);
		dpled_virt_panel_play(&watch->panel, record);
	}
}

static void *rig_watch_run(void *data)
{
	/* Ahead of every test, so that nothing is lost, but behind the SPI core's thread. */
	const struct sched_param priority = { .sched_priority = 10 };
	struct rig_watch *watch = data;
	struct pollfd stream = { .fd = watch->reader.fd, .events = POLLIN };
	bool more = true;

	sched_setscheduler(0, SCHED_FIFO, &priority);
	while (more) {
		poll(&stream, 1, RIG_POLL_MS);
		pthread_mutex_lock(&watch->lock);
		rig_catch_up(watch);
		more = watch->running && !watch->reader.ended;
		pthread_mutex_unlock(&watch->lock);
	}

	return NULL;
}

void rig_watch_start(struct rig *rig)
{
	struct rig_watch *watch = &rig->watch;
	struct dpled_error err;

	*watch = (struct rig_watch){
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.met = PTHREAD_COND_INITIALIZER,
		.running = true,
	};
	if (dpled_virt_panel_init(&watch->panel, rig->desc, false, &err) ||
	    dpled_virt_reader_open(&watch->reader, rig_path(rig, "virt"), &err))
		rig_die("%s", err.text);
	rig_set(rig, "virt/verify", "1");

	emu_on_frame(watch->panel.emu, rig_frame_ended, watch);
	if (pthread_create(&watch->thread, NULL, rig_watch_run, watch))
		rig_die("cannot start a thread");
}

void rig_watch_rewire(struct rig *rig, struct dpled_desc *desc)
{
	struct rig_watch *watch = &rig->watch;
	const struct emu_fault *fault = emu_first_fault(watch->panel.emu);
	struct dpled_error err;

	if (fault)
		rig_die("%s: %s", rig->panel->name, fault->text);

	dpled_virt_panel_fini(&watch->panel);
	dpled_desc_free(rig->desc);
	rig->desc = desc;
	rig->width = desc->panel.geometry.width;
	rig->height = desc->panel.geometry.height;
	if (dpled_virt_panel_init(&watch->panel, desc, false, &err))
		rig_die("%s", err.text);
	emu_on_frame(watch->panel.emu, rig_frame_ended, watch);
}

void rig_watch_drop(struct rig *rig)
{
	struct rig_watch *watch = &rig->watch;

	rig_hold(rig);
	watch->running = false;
	rig_release(rig);
	pthread_join(watch->thread, NULL);
	dpled_virt_reader_close(&watch->reader);
	dpled_virt_panel_fini(&watch->panel);
}

bool rig_watch_end(struct rig *rig)
{
	bool stopped;

	if (!rig->watch.panel.emu)
		return true;

	stopped = rig_is_stopped(rig);
	rig_watch_drop(rig);

	return stopped;
}

struct emu *rig_hold(struct rig *rig)
{
	pthread_mutex_lock(&rig->watch.lock);
	rig_catch_up(&rig->watch);

	return rig->watch.panel.emu;
}

void rig_release(struct rig *rig)
{
	pthread_mutex_unlock(&rig->watch.lock);
}

void rig_hook(struct rig *rig,
	      void (*on_frame)(struct emu *emu, const struct emu_frame *frame, void *data),
	      void (*on_record)(const struct dpled_virt_record *record, void *data), void *data)
{
	rig_hold(rig);
	rig->watch.on_frame = on_frame;
	rig->watch.on_record = on_record;
	rig->watch.data = data;
	rig_release(rig);
}

bool rig_is_clean(struct rig *rig)
{
	const struct emu_fault *fault = emu_first_fault(rig_hold(rig));
	bool clean = true;

	if (fault)
		clean = rig_complain("%s: %s", rig->panel->name, fault->text);
	if (rig->watch.lost)
		clean = rig_complain("%s: part of the stream was missed", rig->panel->name);
	if (rig->watch.torn)
		clean = rig_complain("%s: a buffer changed on the wire", rig->panel->name);
	rig_release(rig);

	return clean;
}

bool rig_is_stopped(struct rig *rig)
{
	struct emu *emu = rig_hold(rig);
	const u16 *codes;
	bool dark = true;
	size_t i;

	emu_stop(emu);
	codes = emu_shown_codes(emu);
	for (i = 0; codes && dark && i < rig_values(emu); i++)
		if (codes[i])
			dark = rig_complain("%s: stopped with a picture on show", rig->panel->name);
	rig_release(rig);

	return rig_is_clean(rig) && dark;
}

bool rig_wait(struct rig *rig, bool (*condition)(struct emu *emu, void *data), void *data)
{
	struct rig_watch *watch = &rig->watch;
	struct timespec deadline;
	bool met;

	clock_gettime(CLOCK_MONOTONIC, &deadline);
	deadline.tv_sec += RIG_PATIENCE_MS / 1000;

	rig_hold(rig);
	watch->condition = condition;
	watch->condition_data = data;
	while (watch->condition &&
	       !pthread_cond_clockwait(&watch->met, &watch->lock, CLOCK_MONOTONIC, &deadline))
		;
	met = !watch->condition;
	watch->condition = NULL;
	rig_release(rig);

	if (!met) {
		rig_complain("%s: waited in vain", rig->panel->name);
		rig_is_clean(rig);
	}

	return met;
}

static bool rig_count_down(struct emu *emu, void *data)
{
	unsigned int *left = data;

	return !--*left;
}

bool rig_wait_frames(struct rig *rig, unsigned int count)
{
	return !count || rig_wait(rig, rig_count_down, &count);
}

/* The first LED that is not lit for its code, or the number of LEDs. */
static size_t rig_first_wrong(struct emu *emu, const u16 *codes)
{
	const u32 *light = emu_light(emu);
	size_t i, count = rig_values(emu);

	for (i = 0; i < count && light[i] == codes[i]; i++)
		;

	return i;
}

bool rig_shows(struct emu *emu, const u16 *codes)
{
	return rig_first_wrong(emu, codes) == rig_values(emu);
}

static bool rig_shows_codes(struct emu *emu, void *codes)
{
	return rig_shows(emu, codes);
}

bool rig_wait_shown(struct rig *rig, const u16 *codes)
{
	struct emu *emu;
	size_t wrong;

	if (rig_wait(rig, rig_shows_codes, (void *)codes))
		return true;

	emu = rig_hold(rig);
	wrong = rig_first_wrong(emu, codes);
	if (wrong < rig_values(emu))
		rig_complain("%c at %zu,%zu is %u, not %u", "RGB"[wrong % DPLED_COLOURS],
			     wrong / DPLED_COLOURS % rig->width, wrong / DPLED_COLOURS / rig->width,
			     emu_light(emu)[wrong], codes[wrong]);
	rig_release(rig);

	return false;
}
