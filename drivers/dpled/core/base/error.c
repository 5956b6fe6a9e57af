// SPDX-License-Identifier: GPL-2.0
/* The core cannot log, so it hands its reasons to the caller as text. */

#include "base.h"

/* Returns @code, so that a refusal is one statement. */
int dpled_fail(struct dpled_error *err, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(err->text, sizeof(err->text), format, args);
	va_end(args);

	return code;
}

void dpled_error_append(struct dpled_error *err, const char *format, ...)
{
	size_t used = strlen(err->text);
	va_list args;

	va_start(args, format);
	vsnprintf(err->text + used, sizeof(err->text) - used, format, args);
	va_end(args);
}

void dpled_error_prefix(struct dpled_error *err, const char *format, ...)
{
	struct dpled_error reason = *err;
	va_list args;

	va_start(args, format);
	vsnprintf(err->text, sizeof(err->text), format, args);
	va_end(args);
	dpled_error_append(err, "%s", reason.text);
}
