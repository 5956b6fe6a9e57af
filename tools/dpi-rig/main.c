// SPDX-License-Identifier: GPL-2.0
/* Boots each board in QEMU and runs its tests. usage: dpi-rig DIRECTORY [BOARD] */

#include <string.h>

#include "machine.h"
#include "panel.h"

static const struct rig_board *const rig_boards[] = {
	&rig_regular, &rig_adafruit_hat, &rig_pixel_clock, &rig_shared, &rig_like_pi4,
	&rig_misdescribed, NULL
};

int main(int argc, char **argv)
{
	unsigned int number = 0, failed = 0;

	if (argc != 2 && argc != 3) {
		fprintf(stderr, "usage: %s DIRECTORY [BOARD]\n", argv[0]);
		return 2;
	}

	setlinebuf(stdout);
	printf("TAP version 13\n");
	for (const struct rig_board *const *board = rig_boards; *board; board++) {
		bool booted;

		if (argc == 3 && strcmp(argv[2], (*board)->name))
			continue;

		booted = rig_panel_plug(*board) && rig_boot(argv[1], (*board)->name);
		for (const struct rig_test *test = (*board)->tests; test->name; test++) {
			bool passed = booted && rig_run(test->run);

			passed &= rig_kernel_is_well();
			failed += !passed;
			printf("%s %u %s: %s\n", passed ? "ok" : "not ok", ++number, (*board)->name,
			       test->name);
		}
		rig_halt();
		rig_panel_unplug();
	}
	printf("1..%u\n", number);

	return failed || !number;
}
