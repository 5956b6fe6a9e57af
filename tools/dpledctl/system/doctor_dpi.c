// SPDX-License-Identifier: GPL-2.0
/* doctor's checks of a DPI port: the board's pins, and the memory for its frames. */

#include "doctor.h"
#include "kernel_log.h"

/* The raster has four bytes for each pixel clock, and the link keeps up to this many frames. */
#define CTL_CMA_FRAMES		4
#define CTL_PI_PCLK_GPIO	0

static u32 ctl_board_gpios(const struct dpled_wire *wire)
{
	return dpled_wire_used_pins(wire) << DPLED_DPI_FIRST_GPIO |
	       (dpled_wire_has_clock_pin(wire) ? 0 : BIT(CTL_PI_PCLK_GPIO));
}

/* From a line such as "pin 4 (gpio4) 4:pinctrl-rp1 function alt1 (dpi) in lo; irq 0 (none)". */
static struct dpled_text ctl_pin_function(const char *listing, u32 gpio)
{
	struct dpled_text rest, word;
	const char *line;
	char start[16];

	snprintf(start, sizeof(start), "\npin %u (", gpio);
	line = strstr(listing, start) ?: "\n";
	rest = (struct dpled_text){ line + 1, strcspn(line + 1, "\n") };
	do {
		word = dpled_text_word(&rest, " ");
	} while (word.length && !dpled_text_is(word, "function"));

	return dpled_text_word(&rest, " ");
}

/* This debugfs file reads the registers, so it shows what a program did behind the kernel. */
static void ctl_check_pins(struct ctl_doctor *doctor, const char *listing, bool is_rp1)
{
	struct dpled_error right = {}, wrong = {};
	u32 gpios;

	for (gpios = ctl_board_gpios(&doctor->desc->wire); gpios; gpios &= gpios - 1) {
		u32 gpio = __ffs(gpios);
		struct dpled_text function = ctl_pin_function(listing, gpio);

		if (!function.length)
			function = dpled_text_of("unknown");
		if (dpled_text_is(function, is_rp1 ? "alt1" : "alt2"))
			dpled_error_append(&right, " %u", gpio);
		else
			dpled_error_append(&wrong, " %u (%.*s)", gpio, (int)function.length,
					   function.start);
	}

	if (right.text[0])
		ctl_fine(doctor, "muxed to DPI: GPIO%s", right.text);
	if (wrong.text[0])
		ctl_problem(doctor,
			    "stop any program that drives GPIOs itself, such as rpi-rgb-led-matrix or pigpiod, and reboot",
			    "not muxed to DPI: GPIO%s", wrong.text);
}

void ctl_check_board(struct ctl_doctor *doctor)
{
	const char *board = dpled_node_string(&doctor->desc->display, "depuw,board");
	const char *listing = "";
	glob_t files;

	if (board)
		ctl_fine(doctor, "the board is %s, by the description", board);
	else
		ctl_fine(doctor, "the board has a pin map of its own");

	/* The driver takes the pins when it binds. Only a Pi's functions are known here. */
	if (!doctor->is_bound || !dpled_machine_detect())
		return;

	files = ctl_glob("%s/kernel/debug/pinctrl/*pinctrl-{bcm2835,bcm2711,rp1}/pins",
			 dpled_sysfs_root());
	if (files.gl_pathc)
		listing = ctl_peek("", files.gl_pathv[0]);
	if (listing[0])
		ctl_check_pins(doctor, listing, strstr(files.gl_pathv[0], "pinctrl-rp1/"));
	else
		ctl_caution(doctor, "its pins are not checked; that needs sudo, and debugfs");
	globfree(&files);
}

/* Returns -1 if there is no such field. */
static long ctl_meminfo_kib(const char *name)
{
	const char *field = strstr(ctl_peek(ctl_root(), "proc/meminfo"), name);

	return field ? atol(field + strlen(name)) : -1;
}

static bool ctl_cma_has_run_out(void)
{
	static struct ctl_log_line line;
	FILE *log = ctl_log_open(false);
	bool found = false;

	while (!found && ctl_log_next(log, &line))
		found = strstr(line.text, "is CMA too small?");
	if (log)
		fclose(log);

	return found;
}

/*
 * A low CmaFree alone is no fault: the kernel lends that memory to the page
 * cache, and takes it back when a driver asks.
 */
void ctl_check_cma(struct ctl_doctor *doctor)
{
	const struct dpled_timing *timing = &doctor->desc->plan.timing;
	long needed = CTL_CMA_FRAMES * sizeof(u32) * timing->width * timing->height / 1024;
	long total = ctl_meminfo_kib("CmaTotal:"), unused = ctl_meminfo_kib("CmaFree:");
	char cure[128];

	if (total < 0 || unused < 0)
		return;

	snprintf(cure, sizeof(cure),
		 "close programs that use the camera or video, or put cma=%ldM into cmdline.txt",
		 DIV_ROUND_UP(total + needed, 64 * 1024) * 64);
	if (total < needed || ctl_cma_has_run_out())
		ctl_problem(doctor, cure, "%ld of %ld KiB of CMA are free, and the frames need %ld",
			    unused, total, needed);
	else if (unused < needed)
		ctl_caution(doctor,
			    "%ld KiB of CMA are free, and a change of mode needs %ld; the file cache gives way, but if one fails, %s",
			    unused, needed, cure);
	else
		ctl_fine(doctor, "there is enough CMA");
}
