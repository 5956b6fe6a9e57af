// SPDX-License-Identifier: GPL-2.0
/*
 * A commit's event and out-fence. Memory reclaim may wait for the fence, and
 * the commit may wait for memory: its workqueue, the links, the supply and the
 * exporter of a buffer all allocate. So the commit sends the event if it can,
 * but a timer, which needs no memory and no sleeping lock, guarantees it.
 *
 * That covers later fences too: the helpers hand out no other until this
 * commit's hardware is done.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_vblank.h>

#include "kms.h"

#define DPLED_EVENT_DEADLINE_MS		3000U
/*
 * Some chips take a frame for each register when they start. At the lowest frame
 * rate, this many frames are still within the helpers' own ten seconds.
 */
#define DPLED_EVENT_DEADLINE_FRAMES	96U

static u32 dpled_event_deadline_ms(const struct dpled_display *display)
{
	u32 frame_ms = MSEC_PER_SEC / drm_mode_vrefresh(&display->mode);

	return max(DPLED_EVENT_DEADLINE_MS, DPLED_EVENT_DEADLINE_FRAMES * frame_ms);
}

static void dpled_event_deliver(struct dpled_display *display)
{
	unsigned long flags;

	spin_lock_irqsave(&display->drm.event_lock, flags);
	if (display->event)
		drm_crtc_send_vblank_event(&display->crtc, display->event);
	display->event = NULL;
	spin_unlock_irqrestore(&display->drm.event_lock, flags);
}

/* A buffer that this commit replaces may be reused, as the commit before has copied it. */
static enum hrtimer_restart dpled_event_overdue(struct hrtimer *timer)
{
	struct dpled_display *display = container_of(timer, struct dpled_display, event_deadline);

	dpled_event_deliver(display);
	dev_warn_ratelimited(display->drm.dev,
			     "a commit has taken %u ms; its event goes ahead of its picture\n",
			     dpled_event_deadline_ms(display));

	return HRTIMER_NORESTART;
}

void dpled_event_take(struct dpled_display *display, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &display->crtc);

	spin_lock_irq(&display->drm.event_lock);
	if (new && new->event) {
		display->event = new->event;
		new->event = NULL;
		hrtimer_start(&display->event_deadline,
			      ms_to_ktime(dpled_event_deadline_ms(display)), HRTIMER_MODE_REL);
	}
	spin_unlock_irq(&display->drm.event_lock);
}

void dpled_event_send(struct dpled_display *display)
{
	hrtimer_cancel(&display->event_deadline);
	dpled_event_deliver(display);
}

void dpled_event_init(struct dpled_display *display)
{
	dpled_hrtimer_setup(&display->event_deadline, dpled_event_overdue, CLOCK_MONOTONIC,
			    HRTIMER_MODE_REL);
}
