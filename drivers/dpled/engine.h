/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ENGINE_H
#define DPLED_ENGINE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "core/colour/testcard.h"
#include "scanout.h"

/**
 * struct dpled_engine - decides which frame goes on the wire next
 * @dev: the display
 * @panel: its fixed facts
 * @supply: its power
 * @link: its way out
 * @client: for @link's reports
 * @vblank: passes those on to KMS
 * @lock: guards all below but the atomics. It is held while waiting for a
 *	frame boundary, so KMS and sysfs take turns at whole frames.
 * @encoder: settings, picture and frames
 * @draft: settings that are being edited
 * @refusal: why the last change was refused
 * @attached: @link and @encoder may be used; false once the display is unbound
 * @enabled: KMS wants the display on
 * @scanout: the chips' state, and the sending of frames
 * @failures: attempts to light the panel that have failed in a row
 * @retry_at: jiffies before which a supply that was switched off for that stays off
 * @flipped: jiffies at the last flip
 * @testcard: shown in place of the picture
 * @testcard_canvas: holds it
 * @flips: pictures that KMS has presented
 * @refresh_work: sends a frame when no flip does: for a change, or after a fault
 * @rewrite_work: asks for a frame when the next register is due
 * @detect_work: looks for open LEDs after power-on
 */
struct dpled_engine {
	struct device *dev;
	const struct dpled_panel *panel;
	struct dpled_supply supply;
	struct dpled_link *link;
	struct dpled_link_client client;
	void (*vblank)(struct dpled_engine *engine, ktime_t time);

	struct mutex lock; /* see above */
	struct dpled_encoder encoder;
	struct dpled_settings draft;
	struct dpled_error refusal;
	bool attached;
	bool enabled;
	struct dpled_scanout scanout;
	u32 failures;
	unsigned long retry_at;
	unsigned long flipped;
	enum dpled_testcard testcard;
	struct dpled_canvas testcard_canvas;
	u64 flips;
	struct delayed_work refresh_work;
	struct delayed_work rewrite_work;
	struct delayed_work detect_work;
};

/* The caller has filled in the members before @lock. The engine stops when @dev is unbound. */
int devm_dpled_engine_init(struct dpled_engine *engine, const struct dpled_plan *plan);

/* Takes the lock, unless the display is unbound: then it returns false. */
bool dpled_engine_enter(struct dpled_engine *engine);

static inline void dpled_engine_exit(struct dpled_engine *engine)
{
	mutex_unlock(&engine->lock);
}

/* The rest are called between those two. The engine recovers from link faults by itself. */
void dpled_engine_enable(struct dpled_engine *engine);
void dpled_engine_disable(struct dpled_engine *engine);

/* Returns at the vblank at which the picture starts to go out. */
void dpled_engine_flip(struct dpled_engine *engine);
/* Schedules a frame for a change that was made to the encoder, and does not wait for it. */
void dpled_engine_refresh(struct dpled_engine *engine);
/* Scans black in place of the picture. That is no setting, so it is never saved. */
void dpled_engine_blank(struct dpled_engine *engine, bool blanked);

/* Every change of settings edits the draft, and then applies it whole or not at all. */
struct dpled_settings *dpled_engine_draft(struct dpled_engine *engine);
int dpled_engine_commit(struct dpled_engine *engine, int edit_result, struct dpled_error *err);

/* Logs and remembers @err. Returns @code. */
int dpled_engine_refuse(struct dpled_engine *engine, int code, const struct dpled_error *err);

/* Stops the chips and starts them as after power-on. */
int dpled_engine_restart(struct dpled_engine *engine);
int dpled_engine_detect(struct dpled_engine *engine);
int dpled_engine_set_testcard(struct dpled_engine *engine, enum dpled_testcard card);

/* The frame on the wire; NULL unless the display is lit. */
const struct dpled_frame *dpled_engine_front(struct dpled_engine *engine);

#endif
