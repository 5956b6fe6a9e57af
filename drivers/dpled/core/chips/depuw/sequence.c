// SPDX-License-Identifier: GPL-2.0
/* The start and stop of Depuw's chips, and open-circuit detection. */

#include "command.h"
#include "core/wire/rows.h"
#include "current.h"

#define DPLED_DETECT_WAIT_NS		(60 * NSEC_PER_MSEC)
#define DPLED_DETECT_ROW_NS		(400 * NSEC_PER_USEC)
/* Covers both the 16 clocks to take the result and the 128 between two rows. */
#define DPLED_DETECT_REST_CLOCKS	128

static void dpled_sequence_start(struct dpled_writer *writer, const struct dpled_plan *plan,
				 const struct dpled_registers *registers, bool send_sdr)
{
	const struct dpled_depuw_settings *settings = to_depuw(writer->settings);

	dpled_rows_reset(writer);

	if (send_sdr && (writer->panel->chip->features & DPLED_HAS_DOUBLE_EDGE) &&
	    settings->sdr_command != DPLED_SDR_NONE)
		dpled_depuw_edge_mode(writer, DPLED_CMD_SDR,
				      settings->sdr_command == DPLED_SDR_EDGES);
	if (settings->double_edge)
		dpled_depuw_edge_mode(writer, DPLED_CMD_DDR, false);

	dpled_pwm_write_all(writer, plan, registers);
}

static void dpled_sequence_stop(struct dpled_writer *writer, bool double_edge)
{
	writer->panel->rows->clear(writer);
	if (double_edge)
		dpled_depuw_edge_mode(writer, DPLED_CMD_SDR, true);
	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);
}

static u32 dpled_detect_row_clocks(const struct dpled_wire *wire, const struct dpled_plan *plan)
{
	return plan->pwm.lead_clocks + dpled_wire_clocks(wire, DPLED_DETECT_ROW_NS) +
	       DPLED_DETECT_REST_CLOCKS;
}

int dpled_depuw_check_detect(const struct dpled_wire *wire, const struct dpled_plan *plan,
			     struct dpled_error *err)
{
	u32 needed = dpled_detect_row_clocks(wire, plan), unbroken = plan->timing.clocks;

	if (wire->max_transfer)
		unbroken = min(unbroken, wire->max_transfer / dpled_wire_clock_bytes(wire));
	if (wire->raster.hblank)
		unbroken = plan->timing.width / dpled_wire_ticks_per_clock(wire);

	if (needed > unbroken)
		return dpled_fail(err, -EINVAL,
				  "open-circuit detection needs %u clocks without a pause, but this link pauses after %u",
				  needed, unbroken);

	return 0;
}

static void dpled_detect_pass_row(struct dpled_writer *writer, const struct dpled_plan *plan,
				  u32 line)
{
	dpled_writer_no_pause(writer, plan->pwm.lead_clocks + DPLED_TAIL_CLOCKS);
	dpled_rows_lead_in(writer, line, plan->pwm.lead_clocks);
	dpled_writer_clocks(writer, 0, DPLED_TAIL_CLOCKS);
}

static void dpled_detect_arm(struct dpled_writer *writer, struct dpled_registers *registers)
{
	const struct dpled_registers *undimmed = &writer->settings->registers;
	u32 c;

	/* The datasheets go from the normal current to a quarter of it. */
	dpled_depuw_wr_cfg(writer, undimmed, DPLED_REG_GAIN);
	for (c = 0; c < DPLED_COLOURS; c++) {
		dpled_depuw_set_gain(registers, c, dpled_depuw_gain(undimmed, c) / 4);
		registers->value[DPLED_REG_KNEE][c] &= ~DPLED_KNEE_LEVEL;
		registers->value[DPLED_REG_SCAN][c] |= DPLED_SCAN_DETECT_ARM;
	}

	dpled_depuw_wr_cfg(writer, registers, DPLED_REG_SCAN);
	dpled_depuw_wr_cfg(writer, registers, DPLED_REG_GROUPS);
	dpled_depuw_wr_cfg(writer, registers, DPLED_REG_GAIN);
	dpled_depuw_wr_cfg(writer, registers, DPLED_REG_KNEE);
}

static void dpled_sequence_detect(struct dpled_writer *writer, const struct dpled_plan *plan,
				  const struct dpled_registers *normal)
{
	u32 row_clocks = dpled_detect_row_clocks(writer->wire, plan);
	u32 scan = writer->panel->geometry.scan, line, c;
	struct dpled_registers registers = *normal;

	dpled_detect_arm(writer, &registers);

	writer->panel->rows->clear(writer);
	dpled_detect_pass_row(writer, plan, 0);
	dpled_writer_ns(writer, 0, DPLED_DETECT_WAIT_NS);

	/* Some row drivers switch off when they rest, and a pass wakes them. */
	for (line = 1; line <= scan; line++)
		dpled_detect_pass_row(writer, plan, line % scan);

	for (c = 0; c < DPLED_COLOURS; c++)
		registers.value[DPLED_REG_MODE][c] |= DPLED_MODE_DETECT;
	dpled_depuw_wr_cfg(writer, &registers, DPLED_REG_MODE);

	for (line = 0; line < scan; line++) {
		dpled_writer_no_pause(writer, row_clocks - (line ? 0 : plan->pwm.lead_clocks));
		if (line)
			dpled_rows_lead_in(writer, line, plan->pwm.lead_clocks);
		dpled_writer_ns(writer, BIT(DPLED_SIGNAL_ROW), DPLED_DETECT_ROW_NS);
		dpled_writer_clocks(writer, 0, DPLED_DETECT_REST_CLOCKS);
	}

	dpled_depuw_wr_cfg(writer, normal, DPLED_REG_MODE);
	writer->panel->rows->clear(writer);
	dpled_pwm_write_all(writer, plan, normal);
}

void dpled_depuw_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
			  const struct dpled_registers *registers, enum dpled_sequence sequence)
{
	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);

	switch (sequence) {
	case DPLED_SEQUENCE_IDLE:
		break;
	case DPLED_SEQUENCE_START:
	case DPLED_SEQUENCE_RESTART:
		dpled_sequence_start(writer, plan, registers, sequence == DPLED_SEQUENCE_START);
		break;
	case DPLED_SEQUENCE_STOP:
		dpled_sequence_stop(writer, plan->needs_stop);
		break;
	case DPLED_SEQUENCE_OWED_STOP:
		dpled_sequence_stop(writer, true);
		break;
	case DPLED_SEQUENCE_DETECT:
		dpled_sequence_detect(writer, plan, registers);
		break;
	}
}
