/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A strict pin-level model of HUB75 panels.
 * See Documentation/internals/emulator.rst. Link with -lpng -lm.
 *
 * Functions that return int give 0 or a negative errno. Pictures are in canvas
 * order: row by row, three values (R, G, B) a pixel.
 */
#ifndef EMU_EMULATOR_H
#define EMU_EMULATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define EMU_MAX_SETS		8
#define EMU_MAX_SCAN		64
#define EMU_MAX_CANVAS		16384	/* pixels a side */
#define EMU_MAX_PIXELS		0x1000000
#define EMU_MAX_LINE_CHIPS	4096	/* chips on one data line */

/* A trace word: R1 G1 B1 R2 G2 B2 LE ROW A B C D E, then further colour lines. */
#define EMU_BIT_LE		6
#define EMU_BIT_ROW		7
#define EMU_BIT_A		8
#define EMU_BIT_MORE_COLOURS	13
#define EMU_SIGNALS		31
#define EMU_NOT_WIRED		0xff
#define EMU_MASK(bit)		(UINT32_C(1) << (bit))
#define EMU_CONTROL_PINS	(EMU_MASK(EMU_BIT_MORE_COLOURS) - EMU_MASK(EMU_BIT_LE))

/* Why a call failed, as one line for the user. A NULL pointer is always allowed. */
struct emu_error {
	char text[256];
};

/* The panel */

enum emu_layout {
	EMU_LAYOUT_STACKED,
	EMU_LAYOUT_SINGLE,
	EMU_LAYOUT_SIDE_BY_SIDE,
	EMU_LAYOUT_QUADRANTS,
	EMU_LAYOUT_THIRDS,
};

/* What VSYNC does with the two frame memories; nobody knows which is true. */
enum emu_memory {
	EMU_MEMORY_BOTH,	/* it is a fault to show what differs between the two */
	EMU_MEMORY_SWAP,
	EMU_MEMORY_COPY,
};

struct emu_run {
	unsigned int band;
	unsigned int x;
	int length;		/* negative: leftwards from x */
};

struct emu_range {
	unsigned int first;
	unsigned int count;
};

struct emu_placement {
	unsigned int x, y;	/* top-left corner on the canvas */
	unsigned int rotation;	/* 0, 90, 180 or 270, clockwise */
	bool mirror;		/* flips the module's x, before the rotation */
	bool absent;		/* it has no place on the canvas */
	char colour_order[4];	/* if it differs from the others' */
};

/* Zero or NULL gives the default where one is named. emu_create() keeps no pointer. */
struct emu_config {
	const char *chip;	/* such as dp3264s or icn2037 */
	const char *rows;	/* binary (default), or another kind in rows.c */
	uint32_t dclk_hz;
	uint32_t resistor_ohms;	/* 0: not known, so the current is not judged */

	unsigned int module_width, module_height, scan;
	enum emu_layout layout;
	uint8_t set_order[4];	/* the region that each set drives; all 0: the usual order */
	bool reverse_channels;
	const struct emu_range *unconnected;
	unsigned int num_unconnected;
	unsigned int multiplex;	/* 0-22; not used when there are runs */
	const struct emu_run *runs;
	unsigned int num_runs;
	const char *colour_order;	/* default "rgb" */

	unsigned int chain, parallel;	/* default 1 */
	/* chain * parallel entries; default: each chain is one row, left to right */
	const struct emu_placement *modules;
	unsigned int width, height;	/* the canvas; default: just holds the modules */

	unsigned int least_line_change;	/* dark clocks between lines; default: the chip's */
	enum emu_memory memory;
	bool word_per_edge;	/* trace words come one per DCLK edge, rising first */
	bool lenient;		/* a broken rule is a warning */
	bool timed;		/* note when the light comes, for emu_steadiness() */
	unsigned int levels;	/* plain chips: the host's grey levels, if the pins bear them out */
};

struct emu;

/* The chips start as at power-on. Returns NULL for an impossible panel. */
struct emu *emu_create(const struct emu_config *config, struct emu_error *error);
void emu_destroy(struct emu *emu);
unsigned int emu_width(const struct emu *emu);
unsigned int emu_height(const struct emu *emu);
unsigned int emu_colour_lines(const struct emu *emu);	/* 3 for each colour set */
unsigned int emu_line_chips(const struct emu *emu);	/* chips on one colour line */

/*
 * The pixel that chain position @position (16 * word + latch, over the whole
 * chain) of colour set @set lights on scan line @line. False if unconnected.
 */
bool emu_locate(const struct emu *emu, unsigned int set, unsigned int line,
		unsigned int position, unsigned int *x, unsigned int *y);

/* Rules */

struct emu_fault {
	const char *rule;	/* such as "row-width"; the manual lists them */
	uint64_t clock;		/* rising DCLK edges before it */
	bool warning;		/* lenient mode */
	char text[256];		/* "clock 1234: row-width: ROW was high for 2 clocks..." */
};

/* The first rule broken since emu_create() or emu_clear_faults(), or NULL. */
const struct emu_fault *emu_first_fault(const struct emu *emu);
/* How often @rule was broken, also in lenient mode. NULL counts all rules. */
uint64_t emu_fault_count(const struct emu *emu, const char *rule);
void emu_clear_faults(struct emu *emu);
/* @fn is called the first time that each rule is broken. */
void emu_on_fault(struct emu *emu, void (*fn)(const struct emu_fault *fault, void *data),
		  void *data);

/*
 * Input. Every call that clocks or pauses the panel, the front ends' too,
 * returns -EPROTO if a rule was broken during that call, unless the model is
 * lenient. The model takes all the words in either case.
 */

int emu_feed16(struct emu *emu, const uint16_t *words, size_t count);
int emu_feed32(struct emu *emu, const uint32_t *words, size_t count);
/*
 * The clock paused here: a transfer boundary or blanking. It must be dark time,
 * and no LE or ROW pulse may go on after it.
 */
int emu_pause(struct emu *emu);
/* The pins are held at @word for @ns with no DCLK edge, as a host that sets them by hand may. */
int emu_hold_pins(struct emu *emu, uint32_t word, double ns);

/* A pause of known length, which counts towards least times and brightness. */
int emu_idle(struct emu *emu, double ns);
/*
 * The host has stopped the panel for good. As emu_pause(), and it also ends
 * the frame, wants a shift-register row chain empty, and allows a new SDR.
 */
int emu_stop(struct emu *emu);
/* Chips and row drivers lose everything. They are dark and unjudged until configured. */
void emu_power_loss(struct emu *emu);
/*
 * The next word does not follow the last one. The chips keep registers and
 * memory; judging resumes at the next VSYNC. Before the first word, it means
 * that the stream is joined in mid-run, with the chips' state unknown.
 */
void emu_resync(struct emu *emu);
/* For a link whose real rate is known late, or changes. */
void emu_set_dclk(struct emu *emu, uint32_t hz);

/* Output. Pointers stay valid until the next call that takes input. */

/* What was shown from one VSYNC to the next. See chips/plain.c for chips that have none. */
struct emu_frame {
	uint64_t number;	/* from 1 */
	uint64_t clock;		/* when it ended */
	uint64_t clocks;	/* how long it was */
	double ns;		/* likewise, with its known pauses */
	unsigned int row_pulses;
	unsigned int vsyncs;	/* the one that began it, and those of a run of writes in it */
	unsigned int register_writes;
	unsigned int cycles;	/* whole PWM cycles that ended in it */
	unsigned int levels;	/* grey levels of the first colour line's first chip */
	bool configured;	/* the chips had their registers, and no cut fell in it */
	bool lit;		/* it scanned a picture that was not black */
	bool uploaded;		/* it showed a whole upload */
};

struct emu_counters {
	uint64_t clocks;
	uint64_t frames;	/* those with a ROW pulse or a data latch */
	uint64_t vsyncs;
	uint64_t uploads;	/* whole ones */
	uint64_t register_writes;
	uint64_t sdr_commands, ddr_commands;
	uint64_t detections;	/* finished open-circuit detections */
	uint64_t row_register_writes;
	unsigned int row_pulses;	/* in the last frame */
};

/* @fn is called as each frame ends. It may read the model but not feed it. */
void emu_on_frame(struct emu *emu,
		  void (*fn)(struct emu *emu, const struct emu_frame *frame, void *data),
		  void *data);
const struct emu_frame *emu_last_frame(const struct emu *emu);	/* NULL before the first */
const struct emu_counters *emu_counters(struct emu *emu);

/* The codes of the last whole upload, as they were sent, or NULL if there has been none. */
const uint16_t *emu_uploaded_codes(struct emu *emu);
/* The codes on show. In a frame callback, those that the frame showed. */
const uint16_t *emu_shown_codes(struct emu *emu);
/*
 * The PWM steps for which each LED was lit in the last frame, per PWM cycle.
 * After a faultless scan this equals the code; a frame with no ROW gives 0.
 */
const uint32_t *emu_light(struct emu *emu);
/*
 * Each LED's mean current over the last frame, in microamps: gain,
 * time lit and repeats all count. An unknown resistor is taken as 1 kilohm.
 */
const float *emu_brightness(struct emu *emu);

/*
 * Light in time, for a model that is @timed. The last frame is taken to repeat. A component is
 * the magnitude of an LED's light at a multiple of the frame rate, as a share of all that light.
 */

/* All zero for a dark LED. */
struct emu_led_timing {
	double lit_ns;
	double slowest_hz;	/* of the first component over a quarter; INFINITY if none is */
	double longest_dark_ns;
	double flicker;		/* the largest component under @flicker_hz */
};

struct emu_steadiness {
	double frame_hz;
	double low_grey_hz;	/* the least slowest_hz from grey 24 up; 0 if none is lit */
	double flicker;		/* the largest of those greys' */
	double longest_dark_ns;	/* with no LED of the panel lit */
	double lit_share;	/* the brightest LED's share of the frame, times the scan */
	unsigned int greys;	/* distinct amounts of light, black too, in the richest colour */
	/* The least dark times; INFINITY if there was no such event. */
	double row_change_ns;	/* from one lit row to another */
	double after_pause_ns;	/* from the end of blanking or a pause to light */
};

/* For each LED. NULL if the model is not timed, or has no frame or memory. */
const struct emu_led_timing *emu_led_timings(struct emu *emu, double flicker_hz);
/*
 * @rgb is the 8-bit picture that was sent, which tells the greys. If it is NULL, the brightest
 * LED is taken as white, and the gamma as 2.2. Fails with -ENODATA.
 */
int emu_steadiness(struct emu *emu, const uint8_t *rgb, double flicker_hz,
		   struct emu_steadiness *out);

/*
 * Chips are named by colour line (3 * set + pin; pins are R, G, B) and by the
 * word of a latch that they receive (0 is sent first).
 */

/* The register's value, or -1 if it has not been written since power-on. */
int emu_register(const struct emu *emu, unsigned int line, unsigned int chip,
		 unsigned int address);
/* A named field as the chip holds it, such as "knee"; -1 if the chip lacks it. */
int emu_field(const struct emu *emu, unsigned int line, unsigned int chip, const char *name);
/* The names, from index 0 until NULL. */
const char *emu_field_name(unsigned int index);
/* The output current in microamps. An unknown resistor is taken as 1 kilohm. */
double emu_current_ua(const struct emu *emu, unsigned int line, unsigned int chip);
/* 1.0 is 100%. */
double emu_gain(const struct emu *emu, unsigned int line, unsigned int chip);
bool emu_double_edge(const struct emu *emu);
/* The DP32129's register, or -1 if it has not been written. */
int emu_row_register(const struct emu *emu);
/* The row-driver outputs that are on now, one bit each. */
uint64_t emu_rows_on(const struct emu *emu);
/* The row-driver output on which the scan showed @line, or -1 if it has not. */
int emu_line_row(const struct emu *emu, unsigned int line);

/*
 * Breaks one LED (@colour: 0 red, 1 green, 2 blue). It stays dark, and makes
 * the other LEDs on its channel glow until the chip has found and removed it.
 */
int emu_set_open_led(struct emu *emu, unsigned int x, unsigned int y, unsigned int colour);
/* Whether the last detection found this LED open. */
bool emu_open_led_found(const struct emu *emu, unsigned int x, unsigned int y,
			unsigned int colour);

/* Front ends. Each must be destroyed before its model. */

/* Hands out the trace words that a front end has made, before the model takes them. */
typedef void (*emu_tap_fn)(const uint32_t *words, size_t count, void *data);

struct emu_spi_config {
	unsigned int lanes;	/* 1, 2, 4 or 8 */
	unsigned int word_bits;	/* 16 or 32 */
	/* The adapter's word bit for each signal in trace order; NULL: the same bit. */
	const uint8_t *pin_map;
	unsigned int num_pins;	/* signals beyond this are not wired */
	emu_tap_fn tap;
	void *tap_data;
};

struct emu_spi;

struct emu_spi *emu_spi_create(struct emu *emu, const struct emu_spi_config *config,
			       struct emu_error *error);
void emu_spi_destroy(struct emu_spi *spi);
/* Bytes sent with chip select active. They may be split anywhere. */
int emu_spi_write(struct emu_spi *spi, const void *bytes, size_t length);
/* Chip select ends: the counter is reset and the clock pauses. */
int emu_spi_deselect(struct emu_spi *spi);

#define EMU_DPI_PIXEL_CLOCK	0xff

struct emu_dpi_config {
	/* The data bit (0-23) of each signal in trace order. */
	const uint8_t *pin_map;
	unsigned int num_pins;
	unsigned int dclk_bit;	/* a data bit, or EMU_DPI_PIXEL_CLOCK */
	bool hold_in_blanking;	/* the pins keep the last pixel; by default they fall */
	emu_tap_fn tap;
	void *tap_data;
};

struct emu_raster {
	const uint32_t *pixels;	/* XRGB8888 */
	unsigned int width, height;
	unsigned int stride;	/* in pixels; default: width */
	unsigned int hblank;	/* pixels after each line */
	unsigned int vblank;	/* lines after the last */
};

struct emu_dpi;

struct emu_dpi *emu_dpi_create(struct emu *emu, const struct emu_dpi_config *config,
			       struct emu_error *error);
void emu_dpi_destroy(struct emu_dpi *dpi);
/* Plays the raster once, with its blanking. */
int emu_dpi_scan_out(struct emu_dpi *dpi, const struct emu_raster *raster);
/*
 * Plays the port's pins, one word for each pixel clock, with blanking among them
 * as words of zero. They may be split anywhere.
 */
int emu_dpi_feed_pins(struct emu_dpi *dpi, const uint32_t *pins, size_t count);

/* Rendering */

/* The last frame's light as 8-bit R, G, B: 255 * (light / (levels - 1))^(1 / gamma). */
void emu_picture(struct emu *emu, double gamma, uint8_t *rgb);
/* One pixel per LED: PPM if @path ends in .ppm, else PNG. */
int emu_save_picture(const char *path, const uint8_t *rgb, unsigned int width,
		     unsigned int height, struct emu_error *error);
/* A PNG that looks like the panel. @pitch is pixels per LED; 0 picks one. */
int emu_save_panel(const char *path, const uint8_t *rgb, unsigned int width,
		   unsigned int height, unsigned int pitch, struct emu_error *error);

/* Set @out, zero the rest. */
struct emu_terminal {
	FILE *out;
	unsigned int columns, rows;	/* default: the terminal's size, else 80x24 */
	unsigned int drawn;		/* text lines of the last picture */
};

/* Draws over the last picture, scaled down to fit. @caption may be NULL. */
int emu_terminal_draw(struct emu_terminal *terminal, const uint8_t *rgb, unsigned int width,
		      unsigned int height, const char *caption);

#endif
