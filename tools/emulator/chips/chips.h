/* SPDX-License-Identifier: GPL-2.0 */
/* What the families of chips are built from. Each file calls only those above it. */
#ifndef EMU_CHIPS_H
#define EMU_CHIPS_H

#include "../model.h"

#define EMU_REGISTERS(first, last)	((2ULL << (last)) - (1ULL << (first)))
#define EMU_OWN_ADDRESS			(-1)

/* A colour line with no LEDs has no chips to judge. */
static inline bool emu_fitted(const struct emu *emu, unsigned int chip)
{
	return emu->wiring.colour[chip % 3] != EMU_NO_COLOUR;
}

static inline bool emu_chip_written(const struct emu_chip *chip, unsigned int address)
{
	return chip->written[address / 64] >> address % 64 & 1;
}

static inline bool emu_line_is_lit(const struct emu *emu)
{
	return emu->clock < emu->scan.pulse.end;
}

/* chain.c */
void emu_read_words(struct emu *emu, const char *command, uint64_t bits, uint16_t *words);
uint64_t emu_take_command(struct emu *emu, uint64_t *bits);

/* registers.c */
void emu_need_registers(struct emu *emu, uint64_t needed, const char *why);
void emu_report_unconfigured(struct emu *emu);
void emu_store_words(struct emu *emu, int address);
void emu_drive_alike(struct emu *emu, double clocks);
void emu_derive(struct emu *emu);

/* memory.c */
void emu_data_latch(struct emu *emu, uint64_t bits);
void emu_memory_vsync(struct emu *emu);
void emu_judge_memory(struct emu *emu);

/* scan.c */
void emu_light_line(struct emu *emu, unsigned int line, unsigned int row, float share, double ns);
void emu_pwm_rows_switch(struct emu *emu, uint64_t on);
void emu_pwm_dclk_rests(struct emu *emu, uint32_t word);
bool emu_begin_line(struct emu *emu);
void emu_judge_row(struct emu *emu, unsigned int line, uint64_t on);
void emu_row_rises(struct emu *emu);
void emu_row_falls(struct emu *emu, bool must_be_wide);
void emu_pwm_end_frame(struct emu *emu);
void emu_vsync(struct emu *emu);

#endif
