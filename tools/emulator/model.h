/* SPDX-License-Identifier: GPL-2.0 */
/* The model's state, shared by its parts. Users include emulator.h. */
#ifndef EMU_MODEL_H
#define EMU_MODEL_H

#include "emulator.h"

#define EMU_COUNT(array)	(sizeof(array) / sizeof((array)[0]))
#ifndef __printf
#define __printf(text, args)	__attribute((format(printf, text, args)))
#endif

#define EMU_CHANNELS		16
#define EMU_MAX_LINES		(3 * EMU_MAX_SETS)
#define EMU_NO_PIXEL		UINT32_MAX
#define EMU_NO_COLOUR		3

#define EMU_LE			EMU_MASK(EMU_BIT_LE)
#define EMU_ROW			EMU_MASK(EMU_BIT_ROW)
#define EMU_ROW_PINS		(0x1fU << EMU_BIT_A)

enum emu_rule {
	EMU_RULE_COMMAND,
	EMU_RULE_WORD_COUNT,
	EMU_RULE_WRITE_ORDER,
	EMU_RULE_MID_FRAME_WRITE,
	EMU_RULE_REGISTER_ADDRESS,
	EMU_RULE_REGISTER_MISMATCH,
	EMU_RULE_UNCONFIGURED,
	EMU_RULE_CHIP_LACKS,
	EMU_RULE_SCAN_LINES,
	EMU_RULE_GAIN_RANGE,
	EMU_RULE_OVERCURRENT,
	EMU_RULE_SDR_MISSING,
	EMU_RULE_SDR_REPEAT,
	EMU_RULE_EDGE_MODE,
	EMU_RULE_UPLOAD_LENGTH,
	EMU_RULE_CODE_RANGE,
	EMU_RULE_STALE_MEMORY,
	EMU_RULE_ROW_WIDTH,
	EMU_RULE_LINE_TIME,
	EMU_RULE_VSYNC_EARLY,
	EMU_RULE_VSYNC_MISSING,
	EMU_RULE_VSYNC_EXTRA,
	EMU_RULE_ROW_GAP,
	EMU_RULE_ROW_SELECT,
	EMU_RULE_ROW_CHANGE,
	EMU_RULE_ROW_CHAIN,
	EMU_RULE_ROW_WAVEFORM,
	EMU_RULE_ROW_TIMING,
	EMU_RULE_CLOCK_RATE,
	EMU_RULE_PAUSE_LIT,
	EMU_RULE_SPLIT_PULSE,
	EMU_RULE_DETECT_SETUP,
	EMU_RULE_DETECT_SEQUENCE,
	EMU_RULE_SPI_WORD,
	EMU_RULE_DPI_SETUP,
	EMU_RULE_LATCH_LIT,
	EMU_RULE_ROW_DUTY,
	EMU_RULE_GCLK_STOPPED,
	EMU_RULES
};

enum emu_mode {
	EMU_MODE_FRAME_SYNC,
	EMU_MODE_LOW_GREY,
	EMU_MODE_HIGH_GREY_SYNC,
	EMU_MODE_HIGH_GREY_ASYNC,
};

/* Each command's value is the number of clocks for which LE is high. */
enum emu_command {
	EMU_NO_COMMAND = 0,
	EMU_DATA_LATCH = 1,
	EMU_DDR = 2,
	EMU_VSYNC = 3,
	EMU_WR_CFG = 5,
	EMU_PRE_ACT = 14,
	EMU_SDR = 15,
};

struct emu_chip;

/**
 * struct emu_family - all that differs between kinds of chip
 * @types: its chips; the last row has no name
 * @idle_oe: EMU_ROW if OE is active low
 * @oe_is_unclocked: OE acts at once, not at an edge of DCLK
 * @first_needed: the registers without which not even black may be scanned; 0: all needed
 * @allocate: optional; takes its memory from emu_alloc()
 * @power_on: optional; the registers have been cleared
 * @cut: optional; words have been lost
 * @stop: optional; the host has stopped for good
 * @le_rises: optional
 * @le_falls: after so many DCLK edges of both directions
 * @oe_begins: OE leaves its idle level
 * @oe_ends: and returns to it
 * @rows_select: optional; the row drivers are about to select these rows, blanked or not
 * @rows_switch: the rows that are on are about to change to these
 * @dclk_rests: DCLK has stopped, with the pins at this word
 * @derive: fills emu->timing and emu->drive from the registers
 * @judge_registers: optional; by default the scan alone is judged
 * @field: optional; see emu_field()
 * @gain: optional; see emu_gain()
 * @current_ua: optional; see emu_current_ua()
 */
struct emu_family {
	const struct emu_chip_type *types;
	uint32_t idle_oe;
	bool oe_is_unclocked;
	uint64_t first_needed;
	void (*allocate)(struct emu *emu);
	void (*power_on)(struct emu *emu);
	void (*cut)(struct emu *emu);
	void (*stop)(struct emu *emu);
	void (*le_rises)(struct emu *emu);
	void (*le_falls)(struct emu *emu, uint64_t edges);
	void (*oe_begins)(struct emu *emu);
	void (*oe_ends)(struct emu *emu);
	void (*rows_select)(struct emu *emu, uint64_t selected);
	void (*rows_switch)(struct emu *emu, uint64_t on);
	void (*dclk_rests)(struct emu *emu, uint32_t word);
	void (*derive)(struct emu *emu);
	void (*judge_registers)(struct emu *emu);
	int (*field)(const struct emu *emu, const struct emu_chip *chip, const char *name);
	double (*gain)(const struct emu *emu, const struct emu_chip *chip);
	double (*current_ua)(const struct emu *emu, const struct emu_chip *chip);
};

extern const struct emu_family emu_depuw, emu_row_pulse, emu_gclk, emu_plain;

struct emu_chip_type {
	const char *name;
	unsigned int max_scan, grey_bits;

	/* Depuw's chips */
	unsigned int max_groups, max_width, max_ua, min_gain_permille;
	bool low_grey, double_edge, no_resistor, precharge;
	bool long_sdr;		/* more than 15 edges are SDR as well */
	bool needs_sdr;		/* its edge mode is unknown after power-on */
	bool halves_width;	/* it takes twice its most levels a line as its most */

	/* Other makers' chips */
	uint64_t needed;	/* the registers that every working driver writes */
	unsigned int line_change;	/* least dark clocks between lines */

	/* ROW-pulse chips */
	unsigned int lit_clocks;	/* after ROW rises */
	unsigned int wide_row;		/* the least clocks of the first ROW */
	bool is_sm16380;

	/* GCLK chips */
	const struct emu_gclk_commands *commands;
	unsigned int lit_gclks, dark_gclks;	/* of a line */
	unsigned int first_gclks;		/* more after VSYNC */

	/* Plain chips */
	const uint8_t *setup;	/* the only LE widths that configure it, in order; ends with 0 */
	unsigned int least_latch, most_latch;	/* clocks under LE */
	uint16_t any_latch;	/* the bit of register 12 that lifts the least */
	bool latches_writes;	/* the word of a register write is latched as data */
};

struct emu_chip {
	uint16_t reg[256];
	uint64_t written[4];
	int earlier_gain;	/* register 08 before its last change, or -1 */
};

/* What one chip's registers mean for its LEDs. */
struct emu_drive {
	unsigned int levels;
	float charge;		/* microamp-clocks for each grey step and ROW pulse */
	bool remove_open;
};

/* What the registers mean for the scan. */
struct emu_timing {
	enum emu_mode mode;
	unsigned int lines, groups, levels;
	unsigned int multiplier, dead_steps, width;	/* of the reference chip */
	unsigned int display_clocks;			/* of the slowest chip */
};

struct emu_wiring {
	unsigned int width, height, scan;
	unsigned int sets, lines, chips;
	uint8_t colour[EMU_MAX_LINES];	/* the LED colour on each line, or EMU_NO_COLOUR */
	uint32_t *pixel;		/* by row, latch, chip and set */
	uint8_t *led_colour;		/* by chip and line; in the same block as pixel */
};

/* One frame memory's worth of codes, by line, latch, chip and colour line. */
struct emu_image {
	uint16_t *codes;
	bool whole;
};

/* Both readings of VSYNC are followed. NULL is a memory that was never written. */
struct emu_store {
	struct emu_image pool[7];
	struct emu_image *swap_front, *swap_back, *copy_front, *copy_back;
	struct emu_image *incoming, *uploaded, *framed;
	unsigned int latches;
	bool judged;		/* what is on show has been checked */
	bool forgiven;		/* a cut or a power loss has spoiled it */
	bool lit;		/* the last picture scanned was not black */
};

struct emu_row_driver {
	const char *name;
	unsigned int max_scan;
	bool chained, any_order;
	/* Of a chain */
	unsigned int clock, data;	/* pin numbers */
	unsigned int latch;		/* a mask, as most have none */
	unsigned int pulse_ns;		/* the clock's least time high */
	bool rests_high;		/* the clock */
	void (*change)(struct emu *emu, unsigned int pins, unsigned int changed);
};

struct emu_rows {
	const struct emu_row_driver *driver;
	uint64_t all;
	uint64_t chain, chain_unknown;
	uint64_t selected, unknown;
	uint64_t on;		/* selected and not blanked */
	double selected_ns;
	bool forgiven;		/* the unknown outputs are not the host's doing */
	unsigned int pins;
	double rose_ns[3], changed_ns[3];
	bool shifted, line_latch;
	unsigned int bare_latches, config;
	int reg;
};

/* A time in which one row was lit. */
struct emu_flash {
	double start_ns, ns;
	double after_pause_ns;
	unsigned int row, line;
	uint32_t *latched;	/* the chain's bits; NULL if the codes of @line say what was lit */
};

/* How long each line of the memory lit each row, in whole ROW pulses. */
struct emu_exposure {
	float pulses[EMU_MAX_SCAN][EMU_MAX_SCAN];
	unsigned int line_pulses[EMU_MAX_SCAN];
	uint64_t rows[EMU_MAX_SCAN];
	struct emu_timing timing;
	double clocks;		/* the frame's length, with its known pauses */
	/* A timed model's, in order. Those past the count keep their memory for the next frame. */
	struct emu_flash *flashes;
	size_t num_flashes, max_flashes;
	bool flashes_lost;
};

/* The line that the last ROW pulse began. */
struct emu_pulse {
	bool high, open, lights;
	uint64_t rise, end;
	unsigned int line, counted;
	uint64_t first_rows, rows;
	unsigned int steps[EMU_MAX_SCAN];
};

struct emu_scan {
	struct emu_pulse pulse;
	unsigned int position;	/* ROW pulses into the PWM cycle */
	bool position_known;
	unsigned int since_vsync;
	uint64_t pass_rows;	/* the rows shown in this pass */
	uint64_t placed;	/* the lines shown in this cycle */
	int8_t line_row[EMU_MAX_SCAN];
	unsigned int blanked;	/* frame ends until a repeated SDR wears off */
	struct emu_exposure exposure[2], *now, *last;
	struct emu_frame frame, last_frame;
	bool frame_used, spoiled;
	bool was_lit;		/* the last frame showed a picture */
	double rise_ns, after_pause_ns;	/* when the last line began */
	double line_ns, shortest_ns;	/* the line before it, and this cycle's shortest */
	uint64_t frame_clock;
	double frame_ns;
};

/* Where a ROW-pulse chip is in its run of writes, and a GCLK chip in its line. */
struct emu_progress {
	unsigned int words;
	bool owes_word;		/* the SM16380SH's sixth */
	unsigned int gclks, line;
	uint64_t last_gclk;	/* its clock, plus one */
	double gclk_clocks;	/* its period */
	double end_ns;		/* of the last line; 0 if VSYNC has come since */
	bool outputs_on;
};

/* Plain shift registers. Times are in ns, and those of one frame. */
struct emu_latches {
	uint32_t *words;	/* the chain as it was latched */
	bool known, any;
	double *led_ns;		/* laid out as an image */
	double row_ns[EMU_MAX_SCAN], shortest_ns;
	uint64_t common_halves;	/* the most half clocks that divide every time lit */
	bool uneven;		/* a time lit was no whole number of them */
	double lit_since_ns, latched_ns, cut_ns;	/* these on the model's clock */
	double step_clocks;	/* of the last frame */
	unsigned int levels;
	unsigned int in_a_row;	/* latches with no OE between */
	unsigned int setup_done;
	int last_row;
	bool marked;		/* this host marks the end of its frames */
};

struct emu_open_led {
	unsigned int row, channel;	/* the channel is an index into a line of an image */
	size_t led;
	bool found;
};

struct emu_detection {
	bool armed, waited, running, high;
	bool spoiled;		/* by a cut, so it is neither judged nor counted */
	double quiet_ns, rise_ns;
	uint64_t swept, tested, rise, fall;
	unsigned int pulses;
	struct emu_open_led *open;
	unsigned int num_open;
};

struct emu {
	const struct emu_family *family;
	const struct emu_chip_type *type;
	struct emu_config config;	/* its pointers are stale after emu_create() */
	struct emu_wiring wiring;
	struct emu_counters counters;
	struct emu_block *blocks;	/* all that emu_alloc() has given */
	bool out_of_memory;

	/* Time */
	uint64_t clock, base_clock;
	double base_ns, period_ns;
	double resumed_ns;		/* when DCLK last began after a pause */
	bool paused;
	bool falling;			/* the next word is for a falling edge */

	/* The chain's contents are the last words shifted into it. */
	uint32_t *history;
	size_t history_size, history_used;
	uint64_t shifts_before;		/* shifts that have left the history */
	uint32_t pins;
	uint64_t le_shift, le_edge, command_shift;
	uint64_t cut_edge;		/* an LE pulse that starts here may have lost its start */
	bool was_cut, doubted;
	enum emu_command last_command;
	bool write_enabled, double_edge, edge_known, sdr_sent;
	uint32_t paused_pulses;		/* LE and ROW as they were when the clock paused */

	struct emu_chip *chips;		/* by chip and colour line */
	uint16_t *words;		/* likewise: the shift registers, at a register write */
	unsigned int reference;		/* the first colour line with LEDs */
	struct emu_drive *drive, *last_drive;
	struct emu_timing timing;
	bool configured, live, drive_stale, drive_judged, drive_kept;

	bool synced, power_lost;
	unsigned int grace;		/* frames that may yet pass without registers */

	struct emu_store store;
	struct emu_rows rows;
	struct emu_scan scan;
	struct emu_detection detection;
	struct emu_progress progress;
	struct emu_latches latches;

	uint64_t fault_counts[EMU_RULES], faults;
	struct emu_fault first_fault;
	void (*on_fault)(const struct emu_fault *fault, void *data);
	void *fault_data;
	void (*on_frame)(struct emu *emu, const struct emu_frame *frame, void *data);
	void *frame_data;

	uint16_t *uploaded_codes, *shown_codes;
	uint32_t *light;
	float *brightness;
	bool light_fresh;
	struct emu_led_timing *led_timings;
};

static inline double emu_now_ns(const struct emu *emu)
{
	return emu->base_ns + (emu->clock - emu->base_clock + 0.5 * emu->falling) * emu->period_ns;
}

/* Whether less than @ns has passed, allowing for the rounding of a clock period. */
static inline bool emu_sooner(const struct emu *emu, double since_ns, double ns)
{
	return emu_now_ns(emu) - since_ns < ns - 0.05;
}

static inline size_t emu_led_count(const struct emu *emu)
{
	return (size_t)emu->wiring.width * emu->wiring.height * 3;
}

static inline size_t emu_chip_count(const struct emu *emu)
{
	return (size_t)emu->wiring.chips * emu->wiring.lines;
}

/* The codes in one line of an image. */
static inline size_t emu_line_codes(const struct emu *emu)
{
	return EMU_CHANNELS * emu_chip_count(emu);
}

static inline uint64_t emu_shifts(const struct emu *emu)
{
	return emu->shifts_before + emu->history_used;
}

static inline struct emu_image *emu_front(const struct emu *emu)
{
	return emu->config.memory == EMU_MEMORY_SWAP ? emu->store.swap_front :
						       emu->store.copy_front;
}

static inline bool emu_one_bit(uint64_t bits)
{
	return bits && !(bits & (bits - 1));
}

/* The bit of a trace word that carries a colour line. */
static inline unsigned int emu_line_bit(unsigned int line)
{
	return line < EMU_BIT_LE ? line : line - EMU_BIT_LE + EMU_BIT_MORE_COLOURS;
}

/* Each file calls only those above it, and the families through their operations. */

/* faults.c */
__printf(3, 4)
int emu_fail(struct emu_error *error, int code, const char *format, ...);
__printf(3, 4)
void emu_broke(struct emu *emu, enum emu_rule rule, const char *format, ...);
int emu_verdict(const struct emu *emu, uint64_t faults_before);

/* alloc.c */
void *emu_alloc(struct emu *emu, size_t count, size_t size);
void emu_free_all(struct emu *emu);

/* patterns.c */
struct emu_banding {
	unsigned int height;	/* 0: the scan */
	bool upside_down;
};

int emu_pattern_runs(unsigned int number, unsigned int width, unsigned int bands,
		     struct emu_run *runs, struct emu_banding *banding, struct emu_error *error);

/* wiring.c */
int emu_wire(struct emu_wiring *wiring, const struct emu_config *config, struct emu_error *error);
size_t emu_led_at(const struct emu *emu, unsigned int row, size_t channel);

/* frame.c */
void emu_note_flash(struct emu *emu, struct emu_flash flash);
void emu_begin_frame(struct emu *emu);
void emu_end_frame(struct emu *emu);
void emu_drop_frame(struct emu *emu);

/* rows.c */
const struct emu_row_driver *emu_find_row_driver(const char *name);
void emu_rows_forget(struct emu *emu, bool forgiven);
void emu_rows_change(struct emu *emu, unsigned int pins);

/* input.c */
int emu_rest(struct emu *emu, uint32_t word, double ns);

/* pinmap.c */
struct emu_pin_map {
	uint32_t signals[4][256];	/* by byte of the link's word, and its value */
};

int emu_pin_map_init(struct emu_pin_map *map, const uint8_t *pins, unsigned int count,
		     unsigned int bits, struct emu_error *error);

#endif
