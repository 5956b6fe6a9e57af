/* SPDX-License-Identifier: GPL-2.0 */
/* Tests of what can befall a display, for either host. */
#ifndef DPLED_RIG_FAULTS_H
#define DPLED_RIG_FAULTS_H

#include "machine.h"
#include "panel.h"

#define RIG_BIND_DISPLAY	"write /sys/bus/platform/drivers/dpled/bind led-display"
#define RIG_UNBIND_DISPLAY	"write /sys/bus/platform/drivers/dpled/unbind led-display"
#define RIG_SUSPEND		"write /sys/power/state freeze"
#define RIG_HOST_PARAMETERS	"/sys/module/dpled_test_host/parameters/"
/* The console holds the module, as it does any framebuffer's. */
#define RIG_DROP_CONSOLE	"write /sys/class/vtconsole/vtcon1/bind 0"

/**
 * struct rig_host - a DPI host, and how to judge its pins
 * @insmod: the guest's command for that
 * @rmmod: likewise
 * @bind: likewise
 * @unbind: likewise
 * @has_tape: every frame can be judged, and not just the one on show
 */
struct rig_host {
	const char *insmod;
	const char *rmmod;
	const char *bind;
	const char *unbind;
	bool has_tape;
};

extern const struct rig_host rig_test_host;

/* That of the board that is running. */
#define RIG_HOST	(rig_panel_board()->host)

/* Whether the host has stopped. With a tape, it must have left the panel dark. */
bool rig_is_stopped(void);
/* Whether this picture is lit after a few frames. With a tape, no stop may have been rough. */
bool rig_comes_to_show(uint32_t seed);
/* A time in milliseconds that falls in a different part of a frame in each round. */
double rig_phase(unsigned int round);

/* unplug.c */
bool rig_display_rebinds(void);
bool rig_host_rebinds(void);
bool rig_display_reloads(void);
bool rig_host_reloads(void);

/* memory.c */
bool rig_choose_allocations(void);
bool rig_port_lacks_memory(void);
bool rig_probe_lacks_memory(void);
bool rig_probe_commits_lack_memory(void);
bool rig_rest_of_probe_lacks_memory(void);
bool rig_probe_lacks_pages(void);
bool rig_probe_lacks_buffers(void);
bool rig_commits_lack_memory(void);
bool rig_memory_runs_out(void);

/* load.c */
bool rig_still_picture_rests(void);
bool rig_ignores_saturated_cpu(void);
bool rig_survives_random_writes(void);

/* power.c */
/* Makes RIG_SUSPEND take the devices all the way down, and bring them straight back. */
bool rig_suspend_briefly(void);
bool rig_suspends(void);
bool rig_recovers_in_time(void);
bool rig_survives_killed_client(void);
bool rig_shuts_down(void);

#endif
