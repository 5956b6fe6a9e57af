/* SPDX-License-Identifier: GPL-2.0 */
/* Reads /dev/dpled-virtN, and plays its records to an emulated adapter and panel. */
#ifndef DPLED_VIRT_READER_H
#define DPLED_VIRT_READER_H

#include "../dpled-virt/uapi.h"
#include "desc/desc.h"
#include "wiring.h"

/**
 * struct dpled_virt_reader - an open stream
 * @fd: for poll(); it does not block
 * @ended: the controller is gone, and all has been read
 * @buffer: the records that were read last
 * @length: of those
 * @at: the next of them
 */
struct dpled_virt_reader {
	int fd;
	bool ended;
	u8 *buffer;
	size_t length;
	size_t at;
};

int dpled_virt_reader_open(struct dpled_virt_reader *reader, const char *path,
			   struct dpled_error *err);
void dpled_virt_reader_close(struct dpled_virt_reader *reader);

/*
 * The next record, with its bytes behind it, valid until the next call. NULL at
 * the end, after a signal, or if none comes within @timeout_ms (-1: for ever).
 */
const struct dpled_virt_record *dpled_virt_reader_next(struct dpled_virt_reader *reader,
						       int timeout_ms);

/* Skips to now. A DPLED_VIRT_LOST record marks the place. */
void dpled_virt_reader_skip(struct dpled_virt_reader *reader);

/**
 * struct dpled_virt_panel - what is at the far end of a virtual controller
 * @emu: the panel
 * @spi: its adapter
 * @wiring: behind those; the struct must not be copied
 * @speed_hz: of the last record
 */
struct dpled_virt_panel {
	struct emu *emu;
	struct emu_spi *spi;
	struct dpled_wiring wiring;
	u32 speed_hz;
};

int dpled_virt_panel_init(struct dpled_virt_panel *panel, const struct dpled_desc *desc,
			  bool lenient, struct dpled_error *err);
void dpled_virt_panel_fini(struct dpled_virt_panel *panel);

/* Takes a record of any type. Broken rules are noted by @panel->emu. */
void dpled_virt_panel_play(struct dpled_virt_panel *panel, const struct dpled_virt_record *record);

#endif
