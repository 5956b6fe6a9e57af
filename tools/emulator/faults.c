// SPDX-License-Identifier: GPL-2.0
/* Broken rules, and errors for the user. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "model.h"

static const char *const rule_names[EMU_RULES] = {
	[EMU_RULE_COMMAND] = "command",
	[EMU_RULE_WORD_COUNT] = "word-count",
	[EMU_RULE_WRITE_ORDER] = "write-order",
	[EMU_RULE_MID_FRAME_WRITE] = "mid-frame-write",
	[EMU_RULE_REGISTER_ADDRESS] = "register-address",
	[EMU_RULE_REGISTER_MISMATCH] = "register-mismatch",
	[EMU_RULE_UNCONFIGURED] = "unconfigured",
	[EMU_RULE_CHIP_LACKS] = "chip-lacks",
	[EMU_RULE_SCAN_LINES] = "scan-lines",
	[EMU_RULE_GAIN_RANGE] = "gain-range",
	[EMU_RULE_OVERCURRENT] = "overcurrent",
	[EMU_RULE_SDR_MISSING] = "sdr-missing",
	[EMU_RULE_SDR_REPEAT] = "sdr-repeat",
	[EMU_RULE_EDGE_MODE] = "edge-mode",
	[EMU_RULE_UPLOAD_LENGTH] = "upload-length",
	[EMU_RULE_CODE_RANGE] = "code-range",
	[EMU_RULE_STALE_MEMORY] = "stale-memory",
	[EMU_RULE_ROW_WIDTH] = "row-width",
	[EMU_RULE_LINE_TIME] = "line-time",
	[EMU_RULE_VSYNC_EARLY] = "vsync-early",
	[EMU_RULE_VSYNC_MISSING] = "vsync-missing",
	[EMU_RULE_VSYNC_EXTRA] = "vsync-extra",
	[EMU_RULE_ROW_GAP] = "row-gap",
	[EMU_RULE_ROW_SELECT] = "row-select",
	[EMU_RULE_ROW_CHANGE] = "row-change",
	[EMU_RULE_ROW_CHAIN] = "row-chain",
	[EMU_RULE_ROW_WAVEFORM] = "row-waveform",
	[EMU_RULE_ROW_TIMING] = "row-timing",
	[EMU_RULE_CLOCK_RATE] = "clock-rate",
	[EMU_RULE_PAUSE_LIT] = "pause-lit",
	[EMU_RULE_SPLIT_PULSE] = "split-pulse",
	[EMU_RULE_DETECT_SETUP] = "detect-setup",
	[EMU_RULE_DETECT_SEQUENCE] = "detect-sequence",
	[EMU_RULE_SPI_WORD] = "spi-word",
	[EMU_RULE_DPI_SETUP] = "dpi-setup",
	[EMU_RULE_LATCH_LIT] = "latch-lit",
	[EMU_RULE_ROW_DUTY] = "row-duty",
	[EMU_RULE_GCLK_STOPPED] = "gclk-stopped",
};

int emu_fail(struct emu_error *error, int code, const char *format, ...)
{
	va_list args;

	if (error) {
		va_start(args, format);
		vsnprintf(error->text, sizeof(error->text), format, args);
		va_end(args);
	}
	return code;
}

void emu_broke(struct emu *emu, enum emu_rule rule, const char *format, ...)
{
	struct emu_fault fault;
	va_list args;
	int used;

	if (!emu->synced || emu->power_lost)
		return;
	emu->faults++;
	if (emu->fault_counts[rule]++)
		return;

	fault.rule = rule_names[rule];
	fault.clock = emu->clock;
	fault.warning = emu->config.lenient;
	used = snprintf(fault.text, sizeof(fault.text), "clock %ju: %s: ",
			(uintmax_t)fault.clock, fault.rule);
	va_start(args, format);
	vsnprintf(fault.text + used, sizeof(fault.text) - used, format, args);
	va_end(args);

	if (!emu->first_fault.rule)
		emu->first_fault = fault;
	if (emu->on_fault)
		emu->on_fault(&fault, emu->fault_data);
}

int emu_verdict(const struct emu *emu, uint64_t faults_before)
{
	return emu->faults != faults_before && !emu->config.lenient ? -EPROTO : 0;
}

const struct emu_fault *emu_first_fault(const struct emu *emu)
{
	return emu->first_fault.rule ? &emu->first_fault : NULL;
}

uint64_t emu_fault_count(const struct emu *emu, const char *rule)
{
	uint64_t count = 0;

	for (unsigned int i = 0; i < EMU_RULES; i++)
		if (!rule || !strcmp(rule, rule_names[i]))
			count += emu->fault_counts[i];
	return count;
}

void emu_clear_faults(struct emu *emu)
{
	memset(emu->fault_counts, 0, sizeof(emu->fault_counts));
	emu->first_fault.rule = NULL;
}

void emu_on_fault(struct emu *emu, void (*fn)(const struct emu_fault *fault, void *data),
		  void *data)
{
	emu->on_fault = fn;
	emu->fault_data = data;
}
