/* SPDX-License-Identifier: GPL-2.0 */
/* Between the files of Depuw's family. Each calls only those above it. */
#ifndef EMU_DEPUW_H
#define EMU_DEPUW_H

#include "../chips.h"

enum emu_field_id {
	EMU_FIELD_DETECT_ARM,
	EMU_FIELD_LINES,
	EMU_FIELD_DETECT_BLOCK,
	EMU_FIELD_GROUPS,
	EMU_FIELD_WIDTH,
	EMU_FIELD_BLANK_START,
	EMU_FIELD_BLANK_TIME,
	EMU_FIELD_MULTIPLIER,
	EMU_FIELD_GAIN,
	EMU_FIELD_NO_RESISTOR,
	EMU_FIELD_KNEE,
	EMU_FIELD_MODE,
	EMU_FIELD_REMOVE_OPEN,
	EMU_FIELD_DETECT,
	EMU_FIELD_CURRENT_TRIM,
};

/* registers.c */
void emu_depuw_reset(struct emu *emu);
void emu_depuw_write(struct emu *emu);
unsigned int emu_chip_field(const struct emu_chip *chip, enum emu_field_id id);
int emu_depuw_field(const struct emu *emu, const struct emu_chip *chip, const char *name);
double emu_depuw_gain(const struct emu *emu, const struct emu_chip *chip);
double emu_depuw_current_ua(const struct emu *emu, const struct emu_chip *chip);
void emu_depuw_derive(struct emu *emu);
void emu_depuw_judge_current(struct emu *emu);
void emu_depuw_judge_registers(struct emu *emu);

/* detect.c */
void emu_detect_registers(struct emu *emu);
void emu_detect_selection(struct emu *emu, uint64_t selected);
void emu_detect_row(struct emu *emu, bool high);
void emu_detect_le(struct emu *emu);
void emu_detect_pause(struct emu *emu);

#endif
