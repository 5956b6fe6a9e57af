// SPDX-License-Identifier: GPL-2.0
/* Flags pasted from rpi-rgb-led-matrix name no chip, and our default is not that library's. */

#include <unistd.h>

#include "ask_chip.h"
#include "desc/led_flags.h"
#include "desc/values.h"
#include "dpledctl/ctl.h"

int ctl_ask_chip(struct dpled_desc *desc, const struct dpled_desc *running,
		 struct dpled_error *err)
{
	char answer[128];

	if (!isatty(STDIN_FILENO) || !isatty(STDERR_FILENO) || desc->dtb ||
	    dpled_desc_named_chip(desc) || dpled_led_flags_name_chip(desc) ||
	    dpled_desc_named_chip(running) || dpled_desc_only_amends(desc))
		return 0;

	fputs("What is printed on the chips of which the module has most? Type \"plain\" if you\n"
	      "cannot read it, or if rpi-rgb-led-matrix lit the module.\n", stderr);
	for (;;) {
		fprintf(stderr, "Marking (Enter for %s): ", DPLED_DEFAULT_CHIP);
		if (!fgets(answer, sizeof(answer), stdin))
			return dpled_fail(err, -ECANCELED, "no answer, so nothing has changed");
		if (!dpled_text_trim(dpled_text_of(answer)).length ||
		    !dpled_desc_set(desc, "chip", answer, err))
			return 0;
		ctl_say("%s", err->text);
	}
}
