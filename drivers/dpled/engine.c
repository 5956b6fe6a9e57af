// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when the wire gets a new frame: for flips, settings and faults.
 * Between those the link repeats a frame by itself.
 */

#include <linux/delay.h>
#include <linux/device.h>

#include "control/trace.h"
#include "engine.h"

/* From a cold start to the search for open LEDs. */
#define DPLED_DETECT_DELAY	(3 * HZ)

#define DPLED_RETRY_DELAY	(HZ / 10)
/* After this many failures in a row, the panel is switched off between attempts... */
#define DPLED_RETRIES_POWERED	20
/* ...for a second, and twice as long after each, so that a relay does not chatter. */
#define DPLED_MAX_BACKOFF_SHIFT	5U

static unsigned long dpled_engine_frames_to_jiffies(struct dpled_engine *engine, u32 frames)
{
	return usecs_to_jiffies(frames * (engine->encoder.plan.timing.period_ns / NSEC_PER_USEC));
}

static void dpled_engine_schedule(struct dpled_engine *engine, unsigned long delay)
{
	queue_delayed_work(system_long_wq, &engine->refresh_work, delay);
}

static bool dpled_engine_is_scanning(const struct dpled_engine *engine)
{
	return dpled_state_is_scanning(engine->scanout.state);
}

/* The link has stopped, so this also stands in for the vblanks that clients wait for. */
static void dpled_engine_retry(struct dpled_engine *engine, unsigned long delay)
{
	engine->vblank(engine, ktime_get());
	mod_delayed_work(system_long_wq, &engine->refresh_work, delay);
}

/* A row that a fault left selected cannot be cleared over a dead link, only switched off. */
static void dpled_engine_back_off(struct dpled_engine *engine)
{
	u32 shift = min(engine->failures - DPLED_RETRIES_POWERED, DPLED_MAX_BACKOFF_SHIFT);

	if (!shift)
		dev_err(engine->dev, "the link keeps failing; switching the panel off\n");
	dpled_scanout_power_off(&engine->scanout);
	engine->retry_at = jiffies + (HZ << shift);
}

static void dpled_engine_fail(struct dpled_engine *engine, int error)
{
	dev_err_ratelimited(engine->dev, "cannot send a frame (%pe); trying again\n",
			    ERR_PTR(error));
	engine->failures++;
	engine->retry_at = jiffies;
	if (engine->failures >= DPLED_RETRIES_POWERED && dpled_supply_is_switched(&engine->supply))
		dpled_engine_back_off(engine);

	/* Most faults are over at once, and any wait would show as a blink. */
	dpled_engine_retry(engine, engine->failures == 1 ? 0 : DPLED_RETRY_DELAY);
}

static void dpled_engine_light(struct dpled_engine *engine)
{
	bool cold = dpled_state_needs(engine->scanout.state) & DPLED_SEND_POWER_ON;
	int ret = dpled_scanout_light(&engine->scanout);
	u32 rewrite_ms = dpled_encoder_rewrite_ms(&engine->encoder);

	if (ret) {
		dpled_engine_fail(engine, ret);
		return;
	}

	engine->failures = 0;
	if (cold && engine->panel->detect_at_start)
		mod_delayed_work(system_long_wq, &engine->detect_work, DPLED_DETECT_DELAY);
	if (dpled_limiter_recovering(&engine->encoder.limiter))
		dpled_engine_refresh(engine);
	else if (rewrite_ms)
		mod_delayed_work(system_long_wq, &engine->rewrite_work,
				 msecs_to_jiffies(rewrite_ms));
}

bool dpled_engine_enter(struct dpled_engine *engine)
{
	mutex_lock(&engine->lock);
	if (engine->attached)
		return true;
	mutex_unlock(&engine->lock);

	return false;
}

void dpled_engine_enable(struct dpled_engine *engine)
{
	lockdep_assert_held(&engine->lock);

	engine->enabled = true;
	engine->failures = 0;
	dpled_engine_light(engine);
}

void dpled_engine_disable(struct dpled_engine *engine)
{
	bool black = true;

	lockdep_assert_held(&engine->lock);

	if (engine->enabled)
		black = dpled_scanout_halt(&engine->scanout);
	engine->enabled = false;

	/*
	 * The owner may switch the panel meanwhile, so the next enable is a cold
	 * start; but not if the chips may still hold a picture, which that could blank.
	 */
	if (black || engine->supply.regulator)
		dpled_scanout_power_off(&engine->scanout);
	else
		dpled_supply_off(&engine->supply);
}

void dpled_engine_flip(struct dpled_engine *engine)
{
	lockdep_assert_held(&engine->lock);

	if (!engine->enabled)
		return;

	engine->flips++;
	trace_dpled_flip(engine->dev, engine->flips);
	if (dpled_engine_is_scanning(engine))
		dpled_engine_light(engine);
	else /* The retry will show it. Until then, keep the client to the frame rate. */
		fsleep(engine->encoder.plan.timing.period_ns / NSEC_PER_USEC);
	engine->flipped = jiffies;
}

void dpled_engine_refresh(struct dpled_engine *engine)
{
	unsigned long wait = dpled_engine_frames_to_jiffies(engine, 3);
	bool paced = dpled_limiter_recovering(&engine->encoder.limiter);

	lockdep_assert_held(&engine->lock);

	dpled_scanout_trigger(&engine->scanout, DPLED_ON_CHANGE);
	if (engine->enabled)
		dpled_engine_schedule(engine, paced ? wait : 0);
}

/*
 * An extra frame would make a playing video miss one of its own. So while flips
 * keep coming, a change waits for the next of them to carry it.
 */
static void dpled_engine_update(struct dpled_engine *engine)
{
	unsigned long wait = dpled_engine_frames_to_jiffies(engine, 2);

	if (time_in_range(jiffies, engine->flipped, engine->flipped + wait))
		dpled_engine_schedule(engine, wait);
	else
		dpled_engine_light(engine);
}

static void dpled_engine_recover(struct dpled_engine *engine)
{
	if (engine->failures && time_before(jiffies, engine->retry_at))
		dpled_engine_retry(engine, DPLED_RETRY_DELAY);
	else
		dpled_engine_light(engine);
}

static void dpled_engine_refresh_work(struct work_struct *work)
{
	struct dpled_engine *engine = container_of(work, struct dpled_engine, refresh_work.work);

	if (!dpled_engine_enter(engine))
		return;

	if (engine->enabled) {
		if (atomic_read(&engine->scanout.link_failed) || !dpled_engine_is_scanning(engine))
			dpled_engine_recover(engine);
		else if (engine->scanout.state == DPLED_STATE_STALE)
			dpled_engine_update(engine);
	}
	dpled_engine_exit(engine);
}

/* Each new frame carries the next register, for a panel that has lost power meanwhile. */
static void dpled_engine_rewrite_work(struct work_struct *work)
{
	struct dpled_engine *engine = container_of(work, struct dpled_engine, rewrite_work.work);

	if (!dpled_engine_enter(engine))
		return;

	if (dpled_engine_is_scanning(engine))
		dpled_engine_refresh(engine);
	dpled_engine_exit(engine);
}

void dpled_engine_blank(struct dpled_engine *engine, bool blanked)
{
	lockdep_assert_held(&engine->lock);

	if (engine->encoder.blanked == blanked)
		return;

	engine->encoder.blanked = blanked;
	dpled_engine_refresh(engine);
}

struct dpled_settings *dpled_engine_draft(struct dpled_engine *engine)
{
	lockdep_assert_held(&engine->lock);

	engine->draft = engine->encoder.settings;

	return &engine->draft;
}

int dpled_engine_refuse(struct dpled_engine *engine, int code, const struct dpled_error *err)
{
	lockdep_assert_held(&engine->lock);

	dev_err(engine->dev, "%s\n", err->text);
	engine->refusal = *err;

	return code;
}

int dpled_engine_commit(struct dpled_engine *engine, int edit_result, struct dpled_error *err)
{
	struct dpled_encoder *encoder = &engine->encoder;
	enum dpled_change change;
	struct dpled_plan plan;
	int ret;

	lockdep_assert_held(&engine->lock);

	ret = edit_result ?: dpled_plan_make(&plan, engine->panel, &engine->link->wire,
					     &engine->draft, &encoder->plan.timing, err);
	if (ret)
		return dpled_engine_refuse(engine, ret, err);
	if (!memcmp(&engine->draft, &encoder->settings, sizeof(engine->draft)))
		return 0;

	change = dpled_encoder_change(encoder, &engine->draft, &plan);
	trace_dpled_settings(engine->dev, change, &plan);
	if (change == DPLED_CHANGE_RESTART && engine->enabled)
		dpled_scanout_interrupt(&engine->scanout);
	dpled_encoder_configure(encoder, &engine->draft, &plan);

	if (change == DPLED_CHANGE_SEAMLESS || !engine->enabled) {
		dpled_engine_refresh(engine);
	} else {
		dpled_scanout_trigger(&engine->scanout, DPLED_ON_REPLAN);
		dpled_engine_light(engine);
	}

	return 0;
}

int dpled_engine_restart(struct dpled_engine *engine)
{
	lockdep_assert_held(&engine->lock);

	/* A display that is off gets a cold start when it is enabled. */
	if (!engine->enabled)
		return 0;

	dpled_scanout_interrupt(&engine->scanout);
	dpled_scanout_trigger(&engine->scanout, DPLED_ON_RESET);
	dpled_engine_enable(engine);

	return engine->failures ? -EIO : 0;
}

int dpled_engine_detect(struct dpled_engine *engine)
{
	struct dpled_error err;
	int ret;

	lockdep_assert_held(&engine->lock);

	ret = dpled_check_detect(engine->panel, &engine->link->wire, &engine->encoder.plan, &err);
	if (!ret && !dpled_engine_is_scanning(engine))
		ret = dpled_fail(&err, -EINVAL,
				 "detect_open: allowed only while the display is on");
	if (ret)
		return dpled_engine_refuse(engine, ret, &err);

	ret = dpled_scanout_detect(&engine->scanout);
	if (ret) {
		dpled_engine_fail(engine, ret);
		return ret;
	}

	dpled_engine_light(engine);

	return 0;
}

static void dpled_engine_detect_work(struct work_struct *work)
{
	struct dpled_engine *engine = container_of(work, struct dpled_engine, detect_work.work);

	if (!dpled_engine_enter(engine))
		return;

	if (dpled_engine_is_scanning(engine))
		dpled_engine_detect(engine);
	else if (engine->enabled)
		queue_delayed_work(system_long_wq, &engine->detect_work, DPLED_DETECT_DELAY);
	dpled_engine_exit(engine);
}

int dpled_engine_set_testcard(struct dpled_engine *engine, enum dpled_testcard card)
{
	const struct dpled_geometry *geometry = &engine->panel->geometry;
	struct dpled_canvas *canvas = &engine->testcard_canvas;

	lockdep_assert_held(&engine->lock);

	if (card == DPLED_TESTCARD_OFF) {
		dpled_encoder_override(&engine->encoder, NULL);
		dpled_canvas_fini(canvas);
	} else {
		if (!canvas->deep && dpled_canvas_init(canvas, geometry->width, geometry->height))
			return -ENOMEM;
		dpled_testcard_draw(canvas, geometry, card);
		dpled_encoder_override(&engine->encoder, canvas);
	}
	engine->testcard = card;
	dpled_engine_refresh(engine);

	return 0;
}

const struct dpled_frame *dpled_engine_front(struct dpled_engine *engine)
{
	lockdep_assert_held(&engine->lock);

	if (!dpled_engine_is_scanning(engine))
		return NULL;

	return &engine->encoder.frames[(engine->scanout.back + DPLED_FRAMES - 1) % DPLED_FRAMES];
}

static void dpled_engine_link_vblank(struct dpled_link_client *client, ktime_t time)
{
	struct dpled_engine *engine = container_of(client, struct dpled_engine, client);

	trace_dpled_vblank(engine->dev, time);
	engine->vblank(engine, time);
}

static void dpled_engine_link_fault(struct dpled_link_client *client)
{
	struct dpled_engine *engine = container_of(client, struct dpled_engine, client);

	atomic_set(&engine->scanout.link_failed, 1);
	mod_delayed_work(system_long_wq, &engine->refresh_work, 0);
}

static void dpled_engine_detach(void *data)
{
	struct dpled_engine *engine = data;

	mutex_lock(&engine->lock);
	dpled_engine_disable(engine);
	engine->attached = false;
	mutex_unlock(&engine->lock);
}

/* Runs after the link is detached, as until then a fault can queue work. */
static void dpled_engine_release(void *data)
{
	struct dpled_engine *engine = data;

	cancel_delayed_work_sync(&engine->refresh_work);
	cancel_delayed_work_sync(&engine->rewrite_work);
	cancel_delayed_work_sync(&engine->detect_work);
	dpled_canvas_fini(&engine->testcard_canvas);
	dpled_encoder_fini(&engine->encoder);
}

int devm_dpled_engine_init(struct dpled_engine *engine, const struct dpled_plan *plan)
{
	const struct dpled_panel *panel = engine->panel;
	struct dpled_link *link = engine->link;
	int ret;

	mutex_init(&engine->lock);
	INIT_DELAYED_WORK(&engine->refresh_work, dpled_engine_refresh_work);
	INIT_DELAYED_WORK(&engine->rewrite_work, dpled_engine_rewrite_work);
	INIT_DELAYED_WORK(&engine->detect_work, dpled_engine_detect_work);
	engine->client.vblank = dpled_engine_link_vblank;
	engine->client.fault = dpled_engine_link_fault;
	engine->scanout = (struct dpled_scanout){
		.dev = engine->dev,
		.supply = &engine->supply,
		.link = link,
		.encoder = &engine->encoder,
		.state = DPLED_STATE_COLD,
	};

	ret = dpled_encoder_init(&engine->encoder, panel, &link->wire, &panel->defaults, plan) ?:
	      devm_add_action_or_reset(engine->dev, dpled_engine_release, engine);
	if (ret)
		return ret;

	link->client = &engine->client;
	ret = link->ops->attach(link, &plan->timing, engine->encoder.frames,
				dpled_frame_capacity(panel, &link->wire, &plan->timing));
	if (ret)
		return ret;
	engine->attached = true;

	return devm_add_action_or_reset(engine->dev, dpled_engine_detach, engine);
}
