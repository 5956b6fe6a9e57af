/* SPDX-License-Identifier: GPL-2.0 */
/* What the checks of dpledctl doctor share. */
#ifndef CTL_DOCTOR_H
#define CTL_DOCTOR_H

#include <glob.h>
#include <sys/utsname.h>

#include "boot_config.h"
#include "live.h"

struct ctl_doctor {
	FILE *out;
	u32 problems;
	struct utsname system;
	struct ctl_boot_config config;
	struct dpled_device device;
	struct dpled_desc *desc;
	bool is_bound;
};

/* Each prints one finding. Only a problem makes doctor fail. */
__printf(2, 3) void ctl_fine(struct ctl_doctor *doctor, const char *format, ...);
__printf(2, 3) void ctl_caution(struct ctl_doctor *doctor, const char *format, ...);
__printf(3, 4)
void ctl_problem(struct ctl_doctor *doctor, const char *cure, const char *format, ...);

/* The paths that a pattern matches. Free them with globfree(), or by ctl_any(). */
__printf(1, 2) glob_t ctl_glob(const char *format, ...);
bool ctl_any(glob_t found);

/* A small file's text, or "", until the next call. */
const char *ctl_peek(const char *folder, const char *name);

/* These need the resolved description of a display on DPI. */
void ctl_check_board(struct ctl_doctor *doctor);
void ctl_check_cma(struct ctl_doctor *doctor);

#endif
