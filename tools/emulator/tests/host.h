/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A small, slow host for the emulator's tests. It drives plain stacked modules
 * and can make each mistake on purpose.
 */
#ifndef EMU_TESTS_HOST_H
#define EMU_TESTS_HOST_H

#include "emulator/emulator.h"

#define HOST_LE		EMU_MASK(EMU_BIT_LE)
#define HOST_ROW	EMU_MASK(EMU_BIT_ROW)
#define HOST_REGISTERS	0x10
#define HOST_GROUPS	4
#define HOST_LEVELS	(HOST_GROUPS * 64)
#define HOST_LIT_CLOCKS	38	/* (2 + 10 + 64) / 2 */

enum { HOST_A = 1, HOST_B = 2, HOST_C = 4 };

struct host {
	struct emu_config config;
	struct emu *emu;
	unsigned int width, height, leds, chips, sets;
	uint8_t reg[HOST_REGISTERS][3];
	uint16_t *picture;
	uint32_t seed;

	/* Commands and the scan are written side by side, each at its own place. */
	uint32_t *words;
	size_t data_at, scan_at, sent;
	unsigned int row_pins, next_register;
	bool double_edge, needs_sdr;

	unsigned int narrow, wide, lit_clocks, dark_clocks;
	unsigned int pulse_clocks, setup_clocks;
	const char *rows;
	const uint8_t *order;	/* the row of each line, for the DP32129 */
};

/* What is zero in @config becomes a 32x8 DP3254 module at scan 4 and 10 MHz. */
void host_init(struct host *host, struct emu_config config);
void host_free(struct host *host);
void host_set(struct host *host, unsigned int address, uint8_t value);
void host_noise(struct host *host, unsigned int levels);

void host_le(struct host *host, unsigned int words);
void host_command(struct host *host, unsigned int length);
void host_words(struct host *host, const uint16_t *by_line, unsigned int le);
void host_write(struct host *host, unsigned int address);
void host_change(struct host *host, unsigned int address, uint8_t value);
void host_upload(struct host *host);

void host_hold(struct host *host, unsigned int pins, unsigned int clocks);
void host_row(struct host *host, unsigned int clocks);
void host_select(struct host *host, unsigned int line);
void host_clear_rows(struct host *host);
void host_line(struct host *host, unsigned int line, unsigned int row_clocks);
void host_cycle(struct host *host);
/* Lets whichever of the commands and the scan is behind catch up. */
void host_align(struct host *host);

/* SDR if the chip needs it, all registers, then the picture, with no ROW. */
void host_start(struct host *host);
/* VSYNC and a register, then the picture alongside @cycles PWM cycles. */
void host_frame(struct host *host, unsigned int cycles);
int host_send(struct host *host);
/* Sends all, with a VSYNC to end the frame. Returns the first rule broken, or "none". */
const char *host_finish(struct host *host);
/* How many LEDs give other light, or hold other codes, than the picture asks. */
unsigned int host_wrong_light(struct host *host);
unsigned int host_wrong_codes(const struct host *host, const uint16_t *codes);

#endif
