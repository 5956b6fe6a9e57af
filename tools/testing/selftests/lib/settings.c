// SPDX-License-Identifier: GPL-2.0

#include <unistd.h>

#include "settings.h"

bool rig_refuses(struct rig *rig, const char *file, const char *value, int error,
		 const char *reason)
{
	char before[DPLED_SETTINGS_MAX_TEXT + 1];
	int log, ret, lines;

	snprintf(before, sizeof(before), "%s", rig_read(rig, "settings"));
	log = rig_log_open();
	ret = rig_write(rig, file, "%s", value);
	lines = rig_log_count(log, reason);
	close(log);

	if (ret != -error)
		return rig_complain("%s: \"%s\" gave %d, not %d", file, value, ret, -error);
	if (lines != 1 || !strstr(rig_read(rig, "last_error"), reason))
		return rig_complain("%s: %d lines of the log have \"%s\"; the reason was: %s", file,
				    lines, reason, rig_read(rig, "last_error"));
	if (strcmp(before, rig_read(rig, "settings")))
		return rig_complain("%s: \"%s\" was refused, but changed the settings", file,
				    value);

	return true;
}

struct rig_register {
	u32 colour;
	u32 address;
	u32 mask;
	u32 bits;
};

static bool rig_has_register(struct emu *emu, void *data)
{
	const struct rig_register *wanted = data;
	u32 line, chip;

	for (line = wanted->colour; line < emu_colour_lines(emu); line += DPLED_COLOURS) {
		for (chip = 0; chip < emu_line_chips(emu); chip++) {
			int value = emu_register(emu, line, chip, wanted->address);

			if (value < 0 || (value & wanted->mask) != wanted->bits)
				return false;
		}
	}

	return true;
}

bool rig_wait_register(struct rig *rig, u32 colour, u32 address, u32 mask, u32 bits)
{
	struct rig_register wanted = { colour, address, mask, bits };

	return rig_wait(rig, rig_has_register, &wanted) ||
	       rig_complain("register 0x%02x of colour %u never had 0x%02x under 0x%02x", address,
			    colour, bits, mask);
}

struct emu_counters rig_counters(struct rig *rig)
{
	struct emu_counters counters = *emu_counters(rig_hold(rig));

	rig_release(rig);

	return counters;
}
