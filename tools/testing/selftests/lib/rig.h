/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display on a virtual controller, with a strict emulator watching the wire.
 *
 * A call that returns nothing ends the test as failed if it cannot do its work. One
 * that returns bool prints why it is false. Waits give up after RIG_PATIENCE_MS.
 */
#ifndef RIG_H
#define RIG_H

#include <pthread.h>

#include "virt_reader.h"

#define RIG_PATIENCE_MS	20000

/* A panel that is cheap under KASAN. Options that follow it win. */
#define RIG_SMALL	"--size 32x16 --scan 8 --dclk 2000000 --fps 100 --refresh 400 "

/**
 * struct rig_panel - a display that a test program wants in the devicetree
 * @name: tells it from others with the same options
 * @options: PANEL, as for dpledctl
 * @controller: properties of its virtual controller, as devicetree source
 * @supply: it has the controller's regulator and enable line
 */
struct rig_panel {
	const char *name;
	const char *options;
	const char *controller;
	bool supply;
};

/* At file scope: RIG_PANEL(wide, RIG_SMALL "--chain 2", .supply = true); */
#define RIG_PANEL(id, ...)							\
	static void RIG_BEFORE_MAIN(101) rig_declare_##id(void)			\
	{									\
		rig_declare(&(struct rig_panel){ #id, .options = __VA_ARGS__ });	\
	}									\
	static const struct rig_panel id = { #id, .options = __VA_ARGS__ }

#define RIG_BEFORE_MAIN(priority)	__attribute__((constructor(priority)))

void rig_declare(const struct rig_panel *panel);

struct rig;

/**
 * struct rig_watch - the emulator and its thread; use it between rig_hold() and rig_release()
 * @panel: @panel.emu is the emulator
 * @frames: that it has seen end
 * @messages: SPI messages so far
 * @lost: gaps in the records
 * @torn: messages that were written to while on the wire
 * @on_frame: optional; called in the thread as each frame ends
 * @on_record: optional; called in the thread before each record is played
 * @data: for those two
 * @reader: private, as is the rest
 */
struct rig_watch {
	struct dpled_virt_panel panel;
	u64 frames;
	u64 messages;
	u64 lost;
	u64 torn;
	void (*on_frame)(struct emu *emu, const struct emu_frame *frame, void *data);
	void (*on_record)(const struct dpled_virt_record *record, void *data);
	void *data;

	struct dpled_virt_reader reader;
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t met;
	bool (*condition)(struct emu *emu, void *data);
	void *condition_data;
	bool running;
};

/**
 * struct rig - one display under test
 * @panel: what was asked for
 * @desc: the same, parsed
 * @width: of the display
 * @height: likewise
 * @name: of the display's platform device
 * @controller: name of the controller's
 * @watch: the emulator
 */
struct rig {
	const struct rig_panel *panel;
	struct dpled_desc *desc;
	u32 width;
	u32 height;
	char name[32];
	char controller[40];
	struct rig_watch watch;
};

/* Binds the controller and the display, and waits for the first frame. */
void rig_start(struct rig *rig, const struct rig_panel *panel);
/* The same without the display, which rig_bind() then adds. */
void rig_start_controller(struct rig *rig, const struct rig_panel *panel);
/* Unbinds both. True if no rule was ever broken, and the panel was left dark. */
bool rig_stop(struct rig *rig);

/* Binds or unbinds the display. These return 0 or a negative errno. */
int rig_bind(struct rig *rig);
int rig_unbind(struct rig *rig);
/* Waits until the display is bound, by whatever means. */
bool rig_wait_bound(struct rig *rig);

_Noreturn void __printf(1, 2) rig_die(const char *format, ...);
/* Prints a TAP comment, and returns false. */
bool __printf(1, 2) rig_complain(const char *format, ...);
u64 rig_now_ns(void);

/*
 * Files. A plain name is in the display's sysfs directory. One that starts with
 * "debug/" is in its debugfs directory, "virt/" in its controller's, "backlight/"
 * in its backlight's, and "/" anywhere. "card" and "fb" are its device nodes.
 * Strings that are returned stay valid for the next few calls.
 */
const char *rig_path(const struct rig *rig, const char *file);
/* The name of what matches @pattern in the directory of the platform @device, or "missing". */
const char *rig_child(const char *device, const char *pattern);
/* Without its last newline. */
const char *rig_read(const struct rig *rig, const char *file);
double rig_read_number(const struct rig *rig, const char *file);
/* One write(). Returns 0 or a negative errno. */
int __printf(3, 4) rig_write(const struct rig *rig, const char *file, const char *format, ...);
/* The same, but it must succeed. */
void __printf(3, 4) rig_set(const struct rig *rig, const char *file, const char *format, ...);
/* Waits for a file that counts down, as those of the controller's faults do. */
void rig_wait_zero(const struct rig *rig, const char *file);
/* A line of debug/counters. */
u64 rig_counter(const struct rig *rig, const char *name);

/* Opens the kernel's log at its end. */
int rig_log_open(void);
/* Reads on to the end, and counts the lines that hold @text. */
int rig_log_count(int log, const char *text);

/* The emulator. */

/* Brings it up to date, and holds it there. The wire goes on. */
struct emu *rig_hold(struct rig *rig);
void rig_release(struct rig *rig);

/* Sets the callbacks in &struct rig_watch. @data must last until rig_stop(). */
void rig_hook(struct rig *rig,
	      void (*on_frame)(struct emu *emu, const struct emu_frame *frame, void *data),
	      void (*on_record)(const struct dpled_virt_record *record, void *data), void *data);

/* Waits for a frame after which @condition is true. It is called in the emulator's thread. */
bool rig_wait(struct rig *rig, bool (*condition)(struct emu *emu, void *data), void *data);
bool rig_wait_frames(struct rig *rig, unsigned int count);
/* Waits for a frame in which every LED is lit for just its code: R, G, B, row by row. */
bool rig_wait_shown(struct rig *rig, const u16 *codes);
/* For conditions and callbacks: whether the frame that has just ended was such a one. */
bool rig_shows(struct emu *emu, const u16 *codes);

/* No rule has been broken, and nothing lost or torn. */
bool rig_is_clean(struct rig *rig);
/* Tells the emulator that the clock has stopped for good. True if that was done safely. */
bool rig_is_stopped(struct rig *rig);

/* For a controller that goes and comes back: each stream needs an emulator of its own. */
void rig_watch_start(struct rig *rig);
/* For @on_record: plugs in other modules. The rig takes @desc over. */
void rig_watch_rewire(struct rig *rig, struct dpled_desc *desc);
/* Returns rig_is_stopped(). */
bool rig_watch_end(struct rig *rig);
/* Ends it without a verdict. */
void rig_watch_drop(struct rig *rig);

#endif
