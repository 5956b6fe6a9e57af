/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CHIP_H
#define DPLED_CHIP_H

#include "core/wire/packer.h"
#include "core/wire/writer.h"
#include "planner.h"
#include "sequence.h"
#include "setting_types.h"

/* What only some chips have. */
#define DPLED_HAS_GREY_BITS		BIT(0)
#define DPLED_FAMILY_FEATURE(n)		BIT(8 + (n))

/* For a chip whose own supply current is not known: the largest of Depuw's PWM chips. */
#define DPLED_ASSUMED_SUPPLY_MICROAMP	5200

/* In a register set: the same value for every colour. */
#define DPLED_ALL(value)		{ [DPLED_RED ... DPLED_BLUE] = (value) }

/* An address up to 0x2f is its own slot. The eight from 0x70 and from 0xf0 follow those. */
#define DPLED_SLOT_7(digit)		(0x30 + (digit))
#define DPLED_SLOT_F(digit)		(0x38 + (digit))
#define DPLED_SLOTS(first, last)	GENMASK_ULL(last, first)

/* Some bits of a register. A mask of 0 means that there is no such field, or none is known. */
struct dpled_field {
	u8 address;
	u16 mask;
};

/**
 * struct dpled_chip - one type of column driver
 * @name: as in the compatible string, without the vendor
 * @vendor: the rest of that string
 * @family: how it is driven
 * @max_scan: most lines
 * @features: DPLED_HAS_* flags
 * @supply_microamp: what the chip itself draws while lit
 * @proven: some driver is known to have lit a real panel with it
 * @tuning: registers to start from
 * @slots: the registers that it has, as in &dpled_registers.written
 * @scan_field: lines less one, for opaque_registers.c
 * @groups_field: groups less one, likewise; the planner fills it in if it is 0
 * @gain_field: rises with the current, for opaque_registers.c
 * @warning: optional; what an owner must be told whenever it is described
 * @fixed_field: the waveform counts on it being as in @tuning, for opaque_registers.c
 * @traits: private to the family
 */
struct dpled_chip {
	const char *name;
	const char *vendor;
	const struct dpled_family *family;
	u32 max_scan;
	u32 features;
	u32 supply_microamp;
	bool proven;
	const struct dpled_registers *tuning;
	u64 slots;
	struct dpled_field scan_field;
	struct dpled_field groups_field;
	struct dpled_field gain_field;
	const char *warning;
	struct dpled_field fixed_field;
	const void *traits;
};

/**
 * struct dpled_setpoint - settings, plan and brightness as the chips get them
 * @registers: to be sent
 * @scale: share of the grey range that each colour uses, to make up for what
 *	the gain cannot do
 */
struct dpled_setpoint {
	struct dpled_registers registers;
	u32 scale[DPLED_COLOURS];
};

/**
 * struct dpled_modulator - one way to make grey levels, with its plan, frame and packing
 * @frames_stand_alone: the chips keep nothing from one frame to the next, so a new plan needs
 *	no unlit frame
 * @prepare: fills in the planner, or refuses the link
 * @choose_rate: optional; plans for a node that names no frame rate
 * @shortest: the shortest frame, in raster lines of @line_clocks, or in clocks if that is 0.
 *	@limit says what makes it that long.
 * @fit: completes @plan for its timing, or returns what does not fit
 * @data_at_size: bytes of &dpled_waveform.data_at
 * @spare_clocks: optional; room that the waveform needs after the frame
 * @dim: optional; shortens the pulses of the next lit frame towards a share @light of the
 *	plan's, and returns the share that they keep. It clears &dpled_waveform.lit if they change.
 * @lit: draws a frame
 * @unlit: draws a frame that lights nothing, whatever the chips hold
 * @rewrite: draws the end of a lit frame anew, for the register write @write; only called
 *	for a plan that has writes
 * @pack: fills in the bits of some tiles of the picture
 */
struct dpled_modulator {
	bool frames_stand_alone;

	int (*prepare)(struct dpled_planner *p, struct dpled_error *err);
	int (*choose_rate)(struct dpled_planner *p, struct dpled_plan *plan,
			   dpled_plan_fn plan_at_rate, struct dpled_error *err);
	u64 (*shortest)(const struct dpled_planner *p, u32 line_clocks, enum dpled_limit *limit);
	enum dpled_limit (*fit)(const struct dpled_planner *p, struct dpled_plan *plan);

	size_t (*data_at_size)(const struct dpled_panel *panel, const struct dpled_timing *timing);
	u32 (*spare_clocks)(const struct dpled_panel *panel, const struct dpled_wire *wire);
	u32 (*dim)(struct dpled_waveform *waveform, const struct dpled_plan *plan, u32 light);
	void (*lit)(struct dpled_waveform *waveform, const struct dpled_plan *plan,
		    const struct dpled_registers *registers);
	void (*unlit)(struct dpled_writer *writer, const struct dpled_plan *plan,
		      const struct dpled_registers *registers);
	void (*rewrite)(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			const struct dpled_registers *registers, u32 write);
	void (*pack)(const struct dpled_packer *packer, const struct dpled_batch *batch);
};

/**
 * struct dpled_register_map - what is known of the chips' registers, and so of their current
 * @properties: those that @parse reads; ends with NULL. The first makes the current known.
 * @parse: reads them into the panel's private part
 * @set: takes raw values whose address and width have been checked. They are all the
 *	same unless @colour is DPLED_ALL_COLOURS.
 * @save: whether saved settings need the raw @values, which it may amend
 * @check: refuses settings that do not go together, or would overdrive an LED
 * @microamp: of a lit LED; 0 if it is not known
 * @setpoint: adds the plan to the registers, and takes on what it can of the dimming
 * @print_planned: optional; "name: value" of what the planner put into a register
 * @warn: optional; reports what the node asks for but cannot have
 */
struct dpled_register_map {
	const char *const *properties;
	int (*parse)(struct dpled_panel *panel, const struct dpled_props *props,
		     struct dpled_error *err);
	int (*set)(struct dpled_settings *settings, const struct dpled_panel *panel, u32 address,
		   u32 colour, const u32 values[DPLED_COLOURS], struct dpled_error *err);
	bool (*save)(const struct dpled_settings *settings, const struct dpled_panel *panel,
		     u32 address, u32 values[DPLED_COLOURS]);
	int (*check)(const struct dpled_settings *settings, const struct dpled_panel *panel,
		     struct dpled_error *err);
	u32 (*microamp)(const struct dpled_registers *registers, const struct dpled_panel *panel,
			u32 colour);
	void (*setpoint)(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			 const struct dpled_settings *settings, const struct dpled_plan *plan);
	int (*print_planned)(const struct dpled_plan *plan, const struct dpled_panel *panel,
			     const struct dpled_settings *settings, u32 address, char *buf,
			     size_t size);
	void (*warn)(const struct dpled_panel *panel, dpled_remark_fn warn, void *context);
};

/**
 * struct dpled_family - all that differs between kinds of chip
 * @name: for people
 * @chips: its members; ends with an empty row
 * @settings: optional; those that no other family has; likewise
 * @modulator: how it makes grey levels
 * @pwm: what the modulator for on-chip PWM must know of it
 * @map: its registers
 * @wide_registers: they have 16 bits, not 8
 * @whole_set_size: depuw,registers of this many entries or more takes the place of the
 *	chip's own set, rather than amending it; 0 for never
 * @planned_slots: the registers that are sent even if such a set leaves them out
 * @active_low: the signals that are inverted on the wire
 * @init_settings: optional; sets its defaults
 * @sequence: draws a whole sequence, of which the writer keeps one piece
 * @check_detect: optional; refuses a link that cannot carry open-circuit detection
 */
struct dpled_family {
	const char *name;
	const struct dpled_chip *chips;
	const struct dpled_setting *settings;
	const struct dpled_modulator *modulator;
	const struct dpled_pwm_ops *pwm;
	const struct dpled_register_map *map;
	bool wide_registers;
	u32 whole_set_size;
	u64 planned_slots;
	u32 active_low;

	void (*init_settings)(struct dpled_settings *settings, const struct dpled_chip *chip);
	void (*sequence)(struct dpled_writer *writer, const struct dpled_plan *plan,
			 const struct dpled_registers *registers, enum dpled_sequence sequence);
	int (*check_detect)(const struct dpled_wire *wire, const struct dpled_plan *plan,
			    struct dpled_error *err);
};

extern const struct dpled_family dpled_depuw_family;
extern const struct dpled_family dpled_plain_family;
extern const struct dpled_family dpled_row_pulse_family;
extern const struct dpled_family dpled_gclk_family;

/* Ends with NULL. */
extern const struct dpled_family *const dpled_families[];

/* The chips of all families. Returns NULL past the last. */
const struct dpled_chip *dpled_chip_at(u32 index);

/* Takes a name as dpled_part_find() does. Returns NULL if it is not known. */
const struct dpled_chip *dpled_chip_find(const char *name, struct dpled_error *err);

/* The slot of the register at @address, or -ERANGE if @chip has none there. */
int dpled_register_slot(const struct dpled_chip *chip, u32 address);
u32 dpled_register_address(u32 slot);

static inline u32 dpled_register_max(const struct dpled_chip *chip)
{
	return chip->family->wide_registers ? U16_MAX : U8_MAX;
}

u32 dpled_register_get(const struct dpled_chip *chip, const struct dpled_registers *registers,
		       u32 slot, u32 colour);
void dpled_register_put(const struct dpled_chip *chip, struct dpled_registers *registers, u32 slot,
			u32 colour, u32 value);

/* The current of a lit LED; 0 if it is not known. */
u32 dpled_current_microamp(const struct dpled_registers *registers,
			   const struct dpled_panel *panel, u32 colour);

void dpled_setpoint_init(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			 const struct dpled_settings *settings, const struct dpled_plan *plan);

/* The length of a register write at its longest; 0 if frames end with none. */
u32 dpled_most_write_clocks(const struct dpled_panel *panel);

/* Refuses chips or a link without open-circuit detection. */
int dpled_check_detect(const struct dpled_panel *panel, const struct dpled_wire *wire,
		       const struct dpled_plan *plan, struct dpled_error *err);

#endif
