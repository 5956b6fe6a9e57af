/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ENGINE_H
#define DPLED_ENGINE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "core/colour/testcard.h"
#include "core/stream/encoder.h"
#include "link/link.h"
#include "supply.h"

/* How far the chips have been brought. */
enum dpled_stage {
	DPLED_STAGE_STOPPED,
	DPLED_STAGE_STARTED,
	DPLED_STAGE_LIT,
};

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
 * @stage: DPLED_STAGE_LIT while @enabled, unless the link has failed
 * @fresh: the chips have not been started since they may have lost power
 * @start_in_doubt: that start may yet turn out to have been lost on the way
 * @maybe_double: the chips were put on double edges, and may not have heard otherwise
 * @cut_off: the stream ended without the stop sequence
 * @dirty: what is on the wire is out of date
 * @back: index of the frame that is not on the wire
 * @flipped: jiffies at the last flip
 * @testcard: shown in place of the picture
 * @testcard_canvas: holds it
 * @wants_crc: keep @crc up to date
 * @crc: of the upload on show, with DPLED_CRC_VALID; read without the lock
 * @faulted: the link has reported a fault that is not yet dealt with
 * @flips: pictures that KMS has presented
 * @restarts: after a fault
 * @refresh_work: presents what no flip came along for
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
	enum dpled_stage stage;
	bool fresh;
	bool start_in_doubt;
	bool maybe_double;
	bool cut_off;
	bool dirty;
	u32 back;
	unsigned long flipped;
	enum dpled_testcard testcard;
	struct dpled_canvas testcard_canvas;
	bool wants_crc;
	atomic64_t crc;
	atomic_t faulted;
	u64 flips;
	u64 restarts;
	struct delayed_work refresh_work;
	struct delayed_work detect_work;
};

#define DPLED_CRC_VALID		BIT_ULL(32)

/* The caller has filled in the members before @lock. The engine stops when @dev is unbound. */
int devm_dpled_engine_init(struct dpled_engine *engine, const struct dpled_plan *plan);

/* Takes the lock, unless the display is unbound: then it returns false. */
bool dpled_engine_enter(struct dpled_engine *engine);

static inline void dpled_engine_exit(struct dpled_engine *engine)
{
	mutex_unlock(&engine->lock);
}

/* The rest are called between those two. Failures of the link are mended behind the scenes. */
void dpled_engine_enable(struct dpled_engine *engine);
void dpled_engine_disable(struct dpled_engine *engine);

/* Returns at the vblank at which the picture starts to go out. */
void dpled_engine_flip(struct dpled_engine *engine);
/* Has a change to the encoder shown soon, without waiting for it. */
void dpled_engine_refresh(struct dpled_engine *engine);
/* Scans black in place of the picture. That is no setting, so it is never saved. */
void dpled_engine_blank(struct dpled_engine *engine, bool blanked);

/* Every change of settings edits the draft, and then applies it whole or not at all. */
struct dpled_settings *dpled_engine_draft(struct dpled_engine *engine);
int dpled_engine_apply(struct dpled_engine *engine, int edit_result, struct dpled_error *err);

/* Logs and remembers @err. Returns @code. */
int dpled_engine_refuse(struct dpled_engine *engine, int code, const struct dpled_error *err);

int dpled_engine_detect(struct dpled_engine *engine);
int dpled_engine_set_testcard(struct dpled_engine *engine, enum dpled_testcard card);

/* The frame on the wire; NULL unless the display is lit. */
const struct dpled_frame *dpled_engine_front(struct dpled_engine *engine);

#endif
