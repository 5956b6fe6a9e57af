/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_RIG_GUEST_H
#define DPLED_RIG_GUEST_H

#define GUEST_REPLY_SIZE	2048
#define GUEST_DISPLAY		"/sys/devices/platform/led-display/"
#define GUEST_DEBUG		"/sys/kernel/debug/dri/led-display/"

/* @run gets the rest of the line, may fill in @reply, and returns 0 or a negative errno. */
struct guest_command {
	const char *name;
	int (*run)(const char *args, char *reply);
};

/* These end with an empty entry. */
extern const struct guest_command guest_kms_commands[], guest_file_commands[];
extern const struct guest_command guest_load_commands[];

/* Opens the first match of the pattern that starts @args, or gives a negative errno. */
int guest_open(const char *args, int flags);

#endif
