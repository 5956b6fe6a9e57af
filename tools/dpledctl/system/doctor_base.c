// SPDX-License-Identifier: GPL-2.0
/* How doctor's checks look at the system, and print what they find. */

#include <stdarg.h>

#include "doctor.h"

__printf(3, 0)
static void ctl_print_finding(struct ctl_doctor *doctor, const char *kind, const char *format,
			      va_list args)
{
	fprintf(doctor->out, "%s: ", kind);
	vfprintf(doctor->out, format, args);
	fputc('\n', doctor->out);
}

void ctl_fine(struct ctl_doctor *doctor, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ctl_print_finding(doctor, "ok", format, args);
	va_end(args);
}

void ctl_caution(struct ctl_doctor *doctor, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ctl_print_finding(doctor, "warning", format, args);
	va_end(args);
}

void ctl_problem(struct ctl_doctor *doctor, const char *cure, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ctl_print_finding(doctor, "PROBLEM", format, args);
	fprintf(doctor->out, "    cure: %s\n", cure);
	va_end(args);
	doctor->problems++;
}

glob_t ctl_glob(const char *format, ...)
{
	char pattern[2 * PATH_MAX];
	glob_t found = {};
	va_list args;

	va_start(args, format);
	vsnprintf(pattern, sizeof(pattern), format, args);
	va_end(args);
	glob(pattern, GLOB_BRACE, NULL, &found);

	return found;
}

bool ctl_any(glob_t found)
{
	bool any = found.gl_pathc;

	globfree(&found);

	return any;
}

const char *ctl_peek(const char *folder, const char *name)
{
	static struct dpled_bytes text;
	struct dpled_error ignored;
	char path[2 * PATH_MAX];

	free(text.data);
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	if (dpled_file_read(&text, path, U16_MAX, &ignored))
		text = (struct dpled_bytes){};

	return text.data ?: "";
}
