// SPDX-License-Identifier: GPL-2.0
/* dpledctl show: a picture on the live display. */

#include "dpledctl/ctl.h"
#include "screen.h"

static int ctl_show(const struct ctl_args *args, struct dpled_error *err)
{
	struct dpled_screen screen = { .fd = -1 };
	struct dpled_picture picture = {};
	u64 deadline;
	int ret;

	/* The first look at --seconds refuses a bad one; the second starts the clock. */
	ret = ctl_deadline(args, &deadline, err) ?:
	      dpled_picture_load(&picture, args->operands[0], err) ?:
	      dpled_screen_open(&screen, ctl_value(args, "device"), err) ?:
	      dpled_picture_fit(&picture, screen.width, screen.height, err) ?:
	      dpled_screen_show(&screen, &picture, err) ?:
	      ctl_deadline(args, &deadline, err);
	if (!ret) {
		ctl_catch_signals();
		ctl_sleep_until(deadline);
	}

	dpled_screen_close(&screen);
	dpled_picture_fini(&picture);

	return ret;
}

const struct ctl_command ctl_show_command = {
	.name = "show",
	.usage = "PICTURE [--seconds N]",
	.summary = "put a PNG or PPM on the display",
	.details = "The picture is scaled to fit, and stays until the program is stopped. One\n"
		   "with 16 bits a colour keeps them.\n",
	.min_operands = 1,
	.max_operands = 1,
	.options = {
		{ "seconds", 's', "N", "end after this long" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_show,
};
