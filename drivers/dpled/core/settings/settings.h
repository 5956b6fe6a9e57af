/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTINGS_H
#define DPLED_SETTINGS_H

#include "core/base/text.h"
#include "core/chips/chip.h"

struct dpled_panel;
struct dpled_props;

#define DPLED_MAX_BRIGHTNESS	1000U

/* In place of a colour: all three. */
#define DPLED_ALL_COLOURS	DPLED_COLOURS

enum dpled_curve {
	DPLED_CURVE_GAMMA,
	DPLED_CURVE_SRGB,
	DPLED_CURVE_CIE1931,
	DPLED_CURVE_LINEAR,
};

/* What the planner keeps to, where the user has left the choice to it. */
enum dpled_limits {
	DPLED_LIMITS_PROVEN,
	DPLED_LIMITS_DATASHEET,
};

/* How the command for single-edge mode is sent at start-up. */
enum dpled_sdr_command {
	DPLED_SDR_CLOCKS,
	DPLED_SDR_EDGES,
	DPLED_SDR_NONE,
};

/**
 * struct dpled_settings - all that can change while the display runs
 * @registers: tuning and full-brightness gain; the planner's fields are zero,
 *	unless they were given a second spelling of the value that they pin
 * @mode: an &enum dpled_mode
 * @limits: an &enum dpled_limits
 * @min_refresh: least refresh rate wanted, in Hz
 * @line_change: least dark clocks between lines
 * @groups: PWM groups; 0 leaves it to the planner
 * @line_levels: grey levels a line; likewise
 * @multiplier: PWM clocks per DCLK; likewise
 * @repeats: PWM cycles a frame; likewise
 * @double_edge: data goes on both edges of DCLK
 * @sdr_command: an &enum dpled_sdr_command
 * @row_blanking_mv: the DP32129's blanking voltage; 0 leaves its register alone
 * @row_order: the row that each of the chips' lines lights
 * @curve: an &enum dpled_curve
 * @gamma: exponent of DPLED_CURVE_GAMMA, in thousandths
 * @white_balance: thousandths of a percent of full light
 * @brightness: 0 to DPLED_MAX_BRIGHTNESS, linear in light
 * @supply_limit_ma: what the supply can give; 0 for no limit
 */
struct dpled_settings {
	struct dpled_registers registers;
	u32 mode;
	u32 limits;
	u32 min_refresh;
	u32 line_change;
	u32 groups;
	u32 line_levels;
	u32 multiplier;
	u32 repeats;
	u32 double_edge;
	u32 sdr_command;
	u32 row_blanking_mv;
	u8 row_order[DPLED_MAX_SCAN];
	u32 curve;
	u32 gamma;
	u32 white_balance[DPLED_COLOURS];
	u32 brightness;
	u32 supply_limit_ma;
};

/*
 * A change is made on a copy: edit it, which checks each value alone, then
 * pass it to dpled_plan_make(), which checks the whole. An edit that fails may
 * leave the copy half changed.
 */
void dpled_settings_init(struct dpled_settings *settings, const struct dpled_panel *panel);
int dpled_settings_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				u32 address, u32 colour, u32 value, struct dpled_error *err);
int dpled_settings_set_registers(struct dpled_settings *settings, const struct dpled_panel *panel,
				 u32 address, const u32 values[DPLED_COLOURS],
				 struct dpled_error *err);
int dpled_settings_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 struct dpled_error *err);

u32 dpled_register_meaning(const struct dpled_chip *chip, u32 address, u32 value);

/* The bits of a register that not every chip has a named setting for. */
u8 dpled_settings_unnamed_bits(u32 address);

/* The text form: "name = value" lines. See Documentation/using/settings.rst. */
#define DPLED_SETTINGS_MAGIC	"dpled-settings"
#define DPLED_SETTINGS_VERSION	1
#define DPLED_SETTINGS_MAX_TEXT	4095

int dpled_settings_parse_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				  u32 address, u32 colour, struct dpled_text text,
				  struct dpled_error *err);
int dpled_settings_set(struct dpled_settings *settings, const struct dpled_panel *panel,
		       struct dpled_text name, struct dpled_text value, struct dpled_error *err);
int dpled_settings_read(struct dpled_settings *settings, const struct dpled_panel *panel,
			struct dpled_text text, struct dpled_error *err);
int dpled_settings_print(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 char *buf, size_t size);
int dpled_settings_print_changes(const struct dpled_settings *settings,
				 const struct dpled_panel *panel, char *buf, size_t size);

#endif
