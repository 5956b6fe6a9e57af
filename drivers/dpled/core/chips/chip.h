/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CHIP_H
#define DPLED_CHIP_H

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
 * @markings: further part numbers that mean this chip; see &struct dpled_part
 * @relatives: part numbers that others drive as this chip
 * @family: how it is driven
 * @max_scan: most lines
 * @features: DPLED_HAS_* flags
 * @supply_microamp: what the chip itself draws while lit
 * @has_lit: some driver is known to have lit a real panel with it
 * @tuning: registers to start from
 * @slots: the registers that it has, as in &dpled_registers.written
 * @scan_field: lines less one, for known_set.c
 * @gain_field: rises with the current, for known_set.c
 * @traits: private to the family
 */
struct dpled_chip {
	const char *name;
	const char *vendor;
	const char *markings;
	const char *relatives;
	const struct dpled_family *family;
	u32 max_scan;
	u32 features;
	u32 supply_microamp;
	bool has_lit;
	const struct dpled_registers *tuning;
	u64 slots;
	struct dpled_field scan_field;
	struct dpled_field gain_field;
	const void *traits;
};

/**
 * struct dpled_drive - settings, plan and brightness as the chips get them
 * @registers: to be sent
 * @scale: share of the grey range that each colour uses, to make up for what
 *	the gain cannot do
 */
struct dpled_drive {
	struct dpled_registers registers;
	u32 scale[DPLED_COLOURS];
};

/**
 * struct dpled_family - all that differs between kinds of chip
 * @name: for people
 * @chips: its members
 * @chip_count: entries in @chips
 * @settings: those that no other family has
 * @setting_count: entries in @settings
 * @wide_registers: they have 16 bits, not 8
 * @pasted_set: depuw,registers of this many entries or more is a whole set; 0 for never
 * @planned_slots: the registers that are sent even if such a set leaves them out
 * @bit_planes: the chips store one bit for each output, and the driver makes the PWM
 * @unlit_has_registers: an unlit frame sends the whole set; otherwise only a start does
 * @active_low: the signals that are inverted on the wire
 * @init_settings: optional; changes the common defaults
 * @shared_bits: optional; the bits of a register that must be the same for all colours
 * @set_register: takes a raw value, whose address and width have been checked
 * @save_register: whether saved settings need the raw @values, which it may amend
 * @check: refuses settings that do not go together, or would overdrive an LED
 * @current_microamp: of a lit LED, or 0; NULL if only the devicetree can tell
 * @drive: adds the plan to the registers, and takes on what it can of the dimming
 * @prepare: fills in the planner, or refuses the link
 * @least_scan: the shortest scan, in raster lines of @span_clocks, or in clocks if that is 0
 * @search: completes @plan for @spans of @span_clocks; leaves its levels 0 if none fits
 * @print_planned: optional; "name: value" of what the planner put into a register
 * @warn: optional; reports what the node asks for but cannot have
 * @unproven: reports each part of a plan that is not known to have lit a real panel
 * @lit: draws a frame, up to its register write
 * @unlit: draws a frame that lights nothing, whatever the chips hold
 * @line: for pwm.c; draws OE for the frame's scan line @index, and returns its clocks
 * @write_clocks: optional; the length of a register write
 * @write: optional; draws a VSYNC and the write @index of a set
 * @sequence: draws a whole sequence, of which the writer keeps one piece
 * @check_detect: refuses a link that cannot carry open-circuit detection; NULL if
 *	the chips have none
 */
struct dpled_family {
	const char *name;
	const struct dpled_chip *chips;
	u32 chip_count;
	const struct dpled_setting *settings;
	u32 setting_count;
	bool wide_registers;
	u32 pasted_set;
	u64 planned_slots;
	bool bit_planes;
	bool unlit_has_registers;
	u32 active_low;

	void (*init_settings)(struct dpled_settings *settings);
	u32 (*shared_bits)(u32 address);
	int (*set_register)(struct dpled_settings *settings, const struct dpled_panel *panel,
			    u32 address, u32 colour, u32 value, struct dpled_error *err);
	bool (*save_register)(const struct dpled_settings *settings,
			      const struct dpled_panel *panel, u32 address,
			      u32 values[DPLED_COLOURS]);
	int (*check)(const struct dpled_settings *settings, const struct dpled_panel *panel,
		     struct dpled_error *err);

	u32 (*current_microamp)(const struct dpled_registers *registers,
				const struct dpled_panel *panel, u32 colour);
	void (*drive)(struct dpled_drive *drive, const struct dpled_panel *panel,
		      const struct dpled_settings *settings, const struct dpled_plan *plan);

	int (*prepare)(struct dpled_planner *p, struct dpled_error *err);
	u64 (*least_scan)(const struct dpled_planner *p, u32 span_clocks);
	void (*search)(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
		       u32 span_clocks);
	int (*print_planned)(const struct dpled_plan *plan, const struct dpled_panel *panel,
			     const struct dpled_settings *settings, u32 address, char *buf,
			     size_t size);
	void (*warn)(const struct dpled_panel *panel, dpled_remark_fn warn, void *context);
	void (*unproven)(const struct dpled_plan *plan, const struct dpled_panel *panel,
			 const struct dpled_wire *wire, const struct dpled_settings *settings,
			 dpled_remark_fn report, void *context);

	void (*lit)(struct dpled_waveform *waveform, const struct dpled_plan *plan,
		    const struct dpled_registers *registers);
	void (*unlit)(struct dpled_writer *writer, const struct dpled_plan *plan,
		      const struct dpled_registers *registers);
	u32 (*line)(struct dpled_writer *writer, const struct dpled_plan *plan, u32 index);
	u32 (*write_clocks)(const struct dpled_panel *panel, bool double_edge);
	void (*write)(struct dpled_writer *writer, const struct dpled_registers *registers,
		      u32 index);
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

void dpled_drive_init(struct dpled_drive *drive, const struct dpled_panel *panel,
		      const struct dpled_settings *settings, const struct dpled_plan *plan);

/* The length of a register write at its longest, in clocks; 0 if frames have none. */
u32 dpled_most_write_clocks(const struct dpled_panel *panel);

/* Refuses chips or a link without open-circuit detection. */
int dpled_check_detect(const struct dpled_panel *panel, const struct dpled_wire *wire,
		       const struct dpled_plan *plan, struct dpled_error *err);

#endif
