// SPDX-License-Identifier: GPL-2.0
/*
 * The chips' two frame memories. A finished upload never changes, so the
 * memories are pointers into a pool, and VSYNC moves no data.
 */
#include <string.h>

#include "chips.h"

static unsigned int whole_upload(const struct emu *emu)
{
	return EMU_CHANNELS * emu->wiring.scan;
}

/* The pool has one image more than there are pointers into it. */
static struct emu_image *unused_image(struct emu_store *store)
{
	struct emu_image *image = store->pool;

	while (image == store->swap_front || image == store->swap_back ||
	       image == store->copy_front || image == store->copy_back ||
	       image == store->uploaded || image == store->framed)
		image++;
	return image;
}

static void finish_upload(struct emu_store *store, bool whole)
{
	store->incoming->whole = whole;
	store->swap_back = store->incoming;
	store->copy_back = store->incoming;
	store->incoming = NULL;
}

void emu_data_latch(struct emu *emu, uint64_t bits)
{
	struct emu_store *store = &emu->store;

	/* Until a VSYNC has been seen, nobody knows where the chips put it. */
	if (!emu->synced)
		return;
	emu->scan.frame_used = true;
	if (store->latches == whole_upload(emu)) {
		emu_broke(emu, EMU_RULE_UPLOAD_LENGTH,
			  "more than the %u latches of %u lines came without a VSYNC",
			  store->latches, emu->wiring.scan);
		return;
	}

	store->incoming = store->incoming ?: unused_image(store);
	emu_read_words(emu, "DATA_LATCH", bits,
		       store->incoming->codes + store->latches * emu_chip_count(emu));
	if (++store->latches < whole_upload(emu))
		return;
	store->uploaded = store->incoming;
	emu->counters.uploads++;
	finish_upload(store, true);
}

static void finish_short_upload(struct emu *emu)
{
	struct emu_store *store = &emu->store;
	const struct emu_image *old = emu->config.memory == EMU_MEMORY_SWAP ? store->swap_back :
									      store->copy_back;
	size_t done = store->latches * emu_chip_count(emu);
	size_t rest = (whole_upload(emu) * emu_chip_count(emu) - done) * sizeof(*old->codes);

	emu_broke(emu, EMU_RULE_UPLOAD_LENGTH, "VSYNC came after %u of the %u latches of %u lines",
		  store->latches, whole_upload(emu), emu->wiring.scan);
	if (old)
		memcpy(store->incoming->codes + done, old->codes + done, rest);
	else
		memset(store->incoming->codes + done, 0, rest);
	finish_upload(store, false);
}

void emu_memory_vsync(struct emu *emu)
{
	struct emu_store *store = &emu->store;
	struct emu_image *shown = store->swap_front;

	if (store->latches == whole_upload(emu))
		store->forgiven = false;
	else if (store->latches)
		finish_short_upload(emu);
	store->latches = 0;

	store->swap_front = store->swap_back;
	store->swap_back = shown;
	store->copy_front = store->copy_back;
	store->judged = false;
}

static void report_code(struct emu *emu, unsigned int latch, size_t chip, unsigned int code,
			unsigned int levels)
{
	size_t led = emu_led_at(emu, latch / EMU_CHANNELS,
				latch % EMU_CHANNELS * emu_chip_count(emu) + chip);

	if (led != SIZE_MAX)
		emu_broke(emu, EMU_RULE_CODE_RANGE,
			  "pixel %zu,%zu has code %u, which wraps: the chip is set for %u levels",
			  led / 3 % emu->wiring.width, led / 3 / emu->wiring.width, code, levels);
}

static void judge_codes(struct emu *emu, const uint16_t *codes)
{
	unsigned int most = 1U << emu->type->grey_bits, any = 0;
	size_t chips = emu_chip_count(emu);

	for (unsigned int latch = 0; latch < whole_upload(emu); latch++, codes += chips) {
		for (size_t chip = 0; chip < chips; chip++) {
			unsigned int levels = emu->drive[chip].levels;

			any |= codes[chip];
			if (codes[chip] >= levels || codes[chip] >= most)
				report_code(emu, latch, chip, codes[chip],
					    levels < most ? levels : most);
		}
	}
	emu->store.lit = any;
}

/* Called when the scan begins to show the memory. */
void emu_judge_memory(struct emu *emu)
{
	struct emu_store *store = &emu->store;
	const struct emu_image *front = emu_front(emu), *other = store->swap_front;
	size_t size = whole_upload(emu) * emu_chip_count(emu) * sizeof(*front->codes);

	if (store->judged || store->forgiven)
		return;
	store->judged = true;

	if (!front) {
		emu_broke(emu, EMU_RULE_STALE_MEMORY,
			  "the scan shows a memory that has not been written since power-on");
		return;
	}
	if (emu->config.memory == EMU_MEMORY_BOTH && other != front &&
	    (!other || memcmp(other->codes, front->codes, size)))
		emu_broke(emu, EMU_RULE_STALE_MEMORY,
			  "if VSYNC swaps the two memories, the scan shows an older picture");
	judge_codes(emu, front->codes);
}
