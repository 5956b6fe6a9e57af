// SPDX-License-Identifier: GPL-2.0
/* The DPI link: frames are pictures that another DRM device scans out. */

#include <linux/completion.h>
#include <linux/of.h>
#include <linux/units.h>
#include <linux/workqueue.h>

#include <drm/drm_vblank.h>
#include <drm/drm_vblank_work.h>

#include "fwprops.h"
#include "link/link.h"
#include "pins.h"
#include "pipe.h"

/* No hook tells of a foreign page flip, plane or gamma table, so we look for them. */
#define DPLED_DPI_VERIFY_DELAY	(HZ / 4)

/**
 * struct dpled_dpi - a DPI link
 * @link: what the display sees
 * @pipe: the host's CRTC
 * @frames: the display's, one for each of the pipe's buffers
 * @period_ns: of a frame
 * @front: the frame last shown
 * @front_ends: the host's count at which it should be replaced, or 0 if it repeats
 * @commit: shows @commit_frame, or stops the link if that is NULL
 * @commit_frame: the argument of @commit
 * @commit_result: its result
 * @commit_done: completed at its end
 * @wants_vblank: someone listens for frame ends
 * @follow: starts @vblank, for callers that hold a vblank lock of their own
 * @vblank: runs at each of the host's frame ends while that is wanted
 * @verify: checks that the CRTC is still ours alone
 * @lock: guards the fields below, and orders the calls to the display
 * @live: the CRTC while it is scanning, whoever started it
 * @running: from the first show to the stop
 * @broken: the stream was broken off since then
 * @reported: the host's count of the last frame end that the display heard of
 * @counted: the time up to which frames have been counted
 */
struct dpled_dpi {
	struct dpled_link link;
	struct dpled_dpi_pipe pipe;
	struct dpled_frame *frames;
	u32 period_ns;
	u32 front;
	u64 front_ends;
	struct work_struct commit;
	struct dpled_frame *commit_frame;
	int commit_result;
	struct completion commit_done;
	bool wants_vblank;
	struct work_struct follow;
	struct drm_vblank_work vblank;
	struct delayed_work verify;

	struct mutex lock; /* see above */
	struct drm_crtc *live;
	bool running;
	bool broken;
	u64 reported;
	ktime_t counted;
};

static struct dpled_dpi *to_dpled_dpi(struct dpled_link *link)
{
	return container_of(link, struct dpled_dpi, link);
}

static struct dpled_dpi *dpled_dpi_of_user(struct dpled_dpi_user *user)
{
	return container_of(user, struct dpled_dpi, pipe.user);
}

static bool dpled_dpi_is_playing(struct dpled_dpi *dpi)
{
	lockdep_assert_held(&dpi->lock);

	return dpi->live && dpi->running && !dpi->broken;
}

/* By the clock, as the host does not count while its interrupt is off. */
static void dpled_dpi_count_frames(struct dpled_dpi *dpi)
{
	u64 frames;

	if (!dpled_dpi_is_playing(dpi))
		return;

	frames = div_u64(ktime_get() - dpi->counted, dpi->period_ns);
	dpi->counted += frames * dpi->period_ns;
	atomic_long_add(frames, &dpi->link.frames);
}

/* Passes on the host's latest frame end, once, and asks for the next if that is wanted. */
static void dpled_dpi_follow(struct dpled_dpi *dpi, bool report)
{
	ktime_t time;
	u64 count;

	if (!dpled_dpi_is_playing(dpi))
		return;

	count = drm_crtc_vblank_count_and_time(dpi->live, &time);
	if (report && count != dpi->reported) {
		dpi->reported = count;
		dpi->link.client->vblank(dpi->link.client, time);
	}

	if (READ_ONCE(dpi->wants_vblank))
		drm_vblank_work_schedule(&dpi->vblank, count + 1, !report);
}

static void dpled_dpi_vblank_work(struct kthread_work *work)
{
	struct dpled_dpi *dpi = container_of(to_drm_vblank_work(work), struct dpled_dpi, vblank);

	mutex_lock(&dpi->lock);
	dpled_dpi_follow(dpi, true);
	mutex_unlock(&dpi->lock);
}

static void dpled_dpi_follow_work(struct work_struct *work)
{
	struct dpled_dpi *dpi = container_of(work, struct dpled_dpi, follow);

	mutex_lock(&dpi->lock);
	dpled_dpi_follow(dpi, false);
	mutex_unlock(&dpi->lock);
}

static void dpled_dpi_want_vblank(struct dpled_link *link, bool wanted)
{
	struct dpled_dpi *dpi = to_dpled_dpi(link);

	WRITE_ONCE(dpi->wants_vblank, wanted);
	if (wanted)
		queue_work(system_highpri_wq, &dpi->follow);
}

/* The display's next frame then fails, upon which it stops the link and starts afresh. */
static void dpled_dpi_break(struct dpled_dpi *dpi, const char *how)
{
	lockdep_assert_held(&dpi->lock);

	if (!dpi->running || dpi->broken)
		return;

	dpled_dpi_count_frames(dpi);
	dpi->broken = true;
	atomic_long_inc(&dpi->link.errors);
	dev_warn_ratelimited(dpi->pipe.user.display, "the DPI host's CRTC %s; restarting\n", how);
	dpi->link.client->fault(dpi->link.client);
}

static void dpled_dpi_verify_work(struct work_struct *work)
{
	struct dpled_dpi *dpi = container_of(work, struct dpled_dpi, verify.work);
	bool intact = dpled_dpi_pipe_is_intact(&dpi->pipe);

	mutex_lock(&dpi->lock);
	dpled_dpi_count_frames(dpi);
	if (intact)
		queue_delayed_work(system_power_efficient_wq, &dpi->verify, DPLED_DPI_VERIFY_DELAY);
	else
		dpled_dpi_break(dpi, "was taken away");
	mutex_unlock(&dpi->lock);
}

static bool dpled_dpi_may_show(struct dpled_dpi_user *user, const struct drm_crtc_state *crtc_state,
			       const struct drm_plane_state *plane_state)
{
	return dpled_dpi_pipe_owns(&dpled_dpi_of_user(user)->pipe, crtc_state, plane_state);
}

static void dpled_dpi_enabled(struct dpled_dpi_user *user)
{
	struct dpled_dpi *dpi = dpled_dpi_of_user(user);

	mutex_lock(&dpi->lock);
	dpi->live = READ_ONCE(dpi->pipe.crtc);
	if (dpi->live)
		drm_vblank_work_init(&dpi->vblank, dpi->live, dpled_dpi_vblank_work);
	dpi->counted = ktime_get();
	mutex_unlock(&dpi->lock);
}

static void dpled_dpi_disabling(struct dpled_dpi_user *user)
{
	struct dpled_dpi *dpi = dpled_dpi_of_user(user);
	bool was_live;

	mutex_lock(&dpi->lock);
	if (dpi->live && dpi->running)
		dpled_dpi_pipe_drain(&dpi->pipe, dpi->live, dpi->period_ns);
	dpled_dpi_break(dpi, "was taken away");
	was_live = dpi->live;
	dpi->live = NULL;
	mutex_unlock(&dpi->lock);

	/* The host warns of work that is still pending when its vblank goes off. */
	if (was_live)
		drm_vblank_work_cancel_sync(&dpi->vblank);
}

static const struct dpled_dpi_user_ops dpled_dpi_user_ops = {
	.may_show = dpled_dpi_may_show,
	.enabled = dpled_dpi_enabled,
	.disabling = dpled_dpi_disabling,
};

/* A flip returns only when the host has left the other buffer. */
static int dpled_dpi_claim(struct dpled_link *link, struct dpled_frame *frame)
{
	return 0;
}

static int dpled_dpi_start(struct dpled_dpi *dpi, u32 buffer)
{
	int ret = dpled_dpi_pipe_enable(&dpi->pipe, buffer);

	if (ret == -EBUSY)
		dev_warn_ratelimited(dpi->pipe.user.display,
				     "every CRTC that reaches the DPI port serves another output\n");
	if (ret)
		return ret;

	mutex_lock(&dpi->lock);
	dpi->running = true;
	dpi->broken = false;
	mutex_unlock(&dpi->lock);
	queue_delayed_work(system_power_efficient_wq, &dpi->verify, DPLED_DPI_VERIFY_DELAY);

	return 0;
}

static int dpled_dpi_flip(struct dpled_dpi *dpi, u32 buffer)
{
	int ret = READ_ONCE(dpi->broken) ? -ENOLINK : dpled_dpi_pipe_flip(&dpi->pipe, buffer);

	if (ret) {
		mutex_lock(&dpi->lock);
		dpled_dpi_break(dpi, ret == -ENOLINK ? "was taken away" : "did not flip");
		mutex_unlock(&dpi->lock);
	}

	return ret;
}

static int dpled_dpi_play(struct dpled_dpi *dpi, struct dpled_frame *frame)
{
	u32 buffer = frame - dpi->frames;
	bool first = !dpi->running;
	int ret;

	ret = first ? dpled_dpi_start(dpi, buffer) : dpled_dpi_flip(dpi, buffer);
	if (ret)
		return ret;

	mutex_lock(&dpi->lock);
	/* Switching the CRTC off also completes a flip. */
	if (!dpled_dpi_is_playing(dpi)) {
		dpled_dpi_break(dpi, "was taken away");
		ret = -ENOLINK;
	}
	dpled_dpi_follow(dpi, true);
	dpled_dpi_count_frames(dpi);

	if (!first && dpi->front_ends && dpi->reported > dpi->front_ends)
		atomic_long_inc(&dpi->link.late_frames);
	dpi->front = buffer;
	dpi->front_ends = first || frame->repeats ? 0 : dpi->reported + 1;
	mutex_unlock(&dpi->lock);

	return ret;
}

static void dpled_dpi_halt(struct dpled_dpi *dpi)
{
	const struct drm_display_mode *mode = &dpi->pipe.mode;
	u32 spare = (dpi->front + 1) % DPLED_FRAMES;
	bool playing;

	cancel_delayed_work_sync(&dpi->verify);

	mutex_lock(&dpi->lock);
	playing = dpled_dpi_is_playing(dpi);
	dpled_dpi_count_frames(dpi);
	dpi->running = false;
	mutex_unlock(&dpi->lock);

	/* A host may stop anywhere in a frame, so give it one with every pin low. */
	if (playing) {
		memset(dpi->pipe.pixels[spare], 0,
		       array3_size(mode->hdisplay, mode->vdisplay, sizeof(u32)));
		dpled_dpi_pipe_flip(&dpi->pipe, spare);
	}
	dpled_dpi_pipe_disable(&dpi->pipe);
}

static void dpled_dpi_commit_work(struct work_struct *work)
{
	struct dpled_dpi *dpi = container_of(work, struct dpled_dpi, commit);

	if (dpi->commit_frame)
		dpi->commit_result = dpled_dpi_play(dpi, dpi->commit_frame);
	else
		dpled_dpi_halt(dpi);
	complete(&dpi->commit_done);
}

/*
 * The caller may hold our own device's modeset locks. The host's are of the same
 * wound/wait class, of which a task can have only one context, so another task
 * must take them. Nothing that holds the host's locks ever waits for ours.
 */
static void dpled_dpi_commit_in_worker(struct dpled_dpi *dpi, struct dpled_frame *frame)
{
	dpi->commit_frame = frame;
	queue_work(system_highpri_wq, &dpi->commit);
	wait_for_completion(&dpi->commit_done);
}

static int dpled_dpi_show(struct dpled_link *link, struct dpled_frame *frame)
{
	struct dpled_dpi *dpi = to_dpled_dpi(link);

	dpled_dpi_commit_in_worker(dpi, frame);

	return dpi->commit_result;
}

static int dpled_dpi_stop(struct dpled_link *link)
{
	dpled_dpi_commit_in_worker(to_dpled_dpi(link), NULL);

	return 0;
}

static void dpled_dpi_detach(void *data)
{
	struct dpled_dpi *dpi = data;

	flush_work(&dpi->commit);
	dpled_dpi_halt(dpi);
	cancel_work_sync(&dpi->follow);

	/* In case the host could not be stopped. */
	dpled_dpi_disabling(&dpi->pipe.user);
}

static int dpled_dpi_attach(struct dpled_link *link, const struct dpled_timing *timing,
			    struct dpled_frame *frames, size_t capacity)
{
	struct dpled_dpi *dpi = to_dpled_dpi(link);
	int i, ret;

	if (WARN_ON(capacity > array3_size(timing->width, timing->height, sizeof(u32))))
		return -EINVAL;

	ret = dpled_dpi_pipe_alloc(&dpi->pipe, timing->width, timing->height);
	if (ret)
		return ret;

	for (i = 0; i < DPLED_FRAMES; i++)
		frames[i].words = dpi->pipe.pixels[i];
	dpi->frames = frames;
	dpi->period_ns = timing->period_ns;

	return devm_add_action_or_reset(dpi->pipe.user.display, dpled_dpi_detach, dpi);
}

static int dpled_dpi_read_wire(const struct dpled_dpi_user *user, const struct dpled_panel *panel,
			       const struct dpled_props *props, struct dpled_wire *wire,
			       struct dpled_dpi_host *host, struct dpled_error *err)
{
	const struct drm_mode_config *config = &user->output.drm->mode_config;
	int ret;

	ret = dpled_wire_parse_dpi(wire, host, user->known, panel, props, err);
	if (ret)
		return ret;

	host->max_width = min_t(u32, host->max_width, config->max_width);
	host->max_height = min_t(u32, host->max_height, config->max_height);
	wire->raster.max_width = host->max_width;
	wire->raster.unproven_width = min_t(u32, host->unproven_width, config->max_width);
	wire->raster.max_height = host->max_height;

	return dpled_dpi_pins_check(user, props, wire, err);
}

static int dpled_dpi_check(struct dpled_link *link, const struct dpled_panel *panel,
			   const struct dpled_props *applied, struct dpled_wire *wire,
			   struct dpled_error *err)
{
	const struct dpled_dpi_pipe *pipe = &to_dpled_dpi(link)->pipe;
	struct dpled_fwprops fwprops;
	struct dpled_dpi_host host;
	int ret;

	ret = dpled_dpi_read_wire(&pipe->user, panel,
				  applied ?: dpled_fwprops_init(&fwprops, pipe->user.display), wire,
				  &host, err);
	if (!ret && wire->rate / HZ_PER_KHZ == pipe->clock_khz)
		wire->rate = link->wire.rate;

	return ret;
}

static const struct dpled_link_ops dpled_dpi_ops = {
	.check = dpled_dpi_check,
	.attach = dpled_dpi_attach,
	.claim = dpled_dpi_claim,
	.show = dpled_dpi_show,
	.stop = dpled_dpi_stop,
	.want_vblank = dpled_dpi_want_vblank,
};

static int dpled_dpi_init_wire(struct dpled_dpi *dpi, const struct dpled_panel *panel,
			       const struct dpled_props *applied)
{
	struct dpled_dpi_pipe *pipe = &dpi->pipe;
	struct dpled_wire *wire = &dpi->link.wire;
	struct device *display = pipe->user.display;
	const struct dpled_props *props;
	struct dpled_fwprops fwprops;
	struct dpled_error err;
	int ret;

	props = applied ?: dpled_fwprops_init(&fwprops, display);
	ret = dpled_dpi_read_wire(&pipe->user, panel, props, wire, &pipe->host, &err);
	if (ret)
		return dev_err_probe(display, ret, "%s\n", err.text);
	pipe->clock_khz = wire->rate / HZ_PER_KHZ;

	ret = devm_dpled_dpi_pins_select(&pipe->user, props, wire) ?:
	      dpled_dpi_pipe_measure(pipe, &wire->rate);
	if (ret)
		return ret;

	if (dpled_wire_dclk(wire) < DPLED_MIN_DCLK_HZ || dpled_wire_dclk(wire) > DPLED_MAX_DCLK_HZ)
		return dev_err_probe(display, -ERANGE,
				     "depuw,dclk-hz: the host turns it into %u Hz; allowed: %u to %u\n",
				     dpled_wire_dclk(wire), DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ);

	return 0;
}

struct dpled_link *dpled_dpi_link_get(struct device *display, const struct dpled_panel *panel,
				      const struct dpled_props *applied)
{
	struct dpled_dpi *dpi;
	int ret;

	if (!dpled_dpi_port_node(display->of_node))
		return NULL;

	dpi = devm_kzalloc(display, sizeof(*dpi), GFP_KERNEL);
	if (!dpi)
		return ERR_PTR(-ENOMEM);

	dpi->link.ops = &dpled_dpi_ops;
	dpi->link.name = "dpi";
	dpi->pipe.user.ops = &dpled_dpi_user_ops;
	dpi->pipe.user.display = display;
	mutex_init(&dpi->lock);
	init_completion(&dpi->commit_done);
	INIT_WORK(&dpi->commit, dpled_dpi_commit_work);
	INIT_WORK(&dpi->follow, dpled_dpi_follow_work);
	INIT_DELAYED_WORK(&dpi->verify, dpled_dpi_verify_work);

	ret = devm_dpled_dpi_port_claim(&dpi->pipe.user) ?: devm_dpled_dpi_pipe_init(&dpi->pipe) ?:
	      dpled_dpi_init_wire(dpi, panel, applied);

	return ret ? ERR_PTR(ret) : &dpi->link;
}
