// SPDX-License-Identifier: GPL-2.0
/* What commands ask of their command line, and of the clock. */

#include <signal.h>
#include <time.h>

#include "ctl.h"

/* The longest that a signal just before a sleep goes unnoticed. */
#define CTL_NAP_MS	200

static sig_atomic_t ctl_signalled;

const char *ctl_value(const struct ctl_args *args, const char *name)
{
	const struct ctl_option *option = args->command->options;

	while (option->name && strcmp(option->name, name))
		option++;

	return args->values[option - args->command->options];
}

static int ctl_read_number(const struct ctl_args *args, const char *name, bool milli, u32 min,
			   u32 max, u32 *value, struct dpled_error *err)
{
	const char *typed = ctl_value(args, name);
	char least[16], most[16];
	struct dpled_text text;
	u32 number;
	int ret;

	if (!typed)
		return 0;

	text = dpled_text_trim(dpled_text_of(typed));
	ret = dpled_text_to_number(text, milli, &number);
	if (!ret && number >= min && number <= max) {
		*value = number;
		return 0;
	}

	if (milli) {
		dpled_text_print_milli(least, sizeof(least), min);
		dpled_text_print_milli(most, sizeof(most), max);
	} else {
		snprintf(least, sizeof(least), "%u", min);
		snprintf(most, sizeof(most), "%u", max);
	}

	return dpled_fail(err, ret ?: -ERANGE, "--%s: %s is %s; allowed: %s to %s",
			  name, dpled_text_quote(text).text,
			  ret == -EINVAL ? "not understood" : "out of range", least, most);
}

int ctl_number(const struct ctl_args *args, const char *name, u32 min, u32 max, u32 *value,
	       struct dpled_error *err)
{
	return ctl_read_number(args, name, false, min, max, value, err);
}

int ctl_decimal(const struct ctl_args *args, const char *name, u32 min, u32 max, u32 *milli,
		struct dpled_error *err)
{
	return ctl_read_number(args, name, true, min, max, milli, err);
}

void ctl_say(const char *format, ...)
{
	va_list args;

	fflush(stdout);
	fputs("dpledctl: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
}

static void ctl_on_signal(int number)
{
	__atomic_store_n(&ctl_signalled, number, __ATOMIC_RELAXED);
}

void ctl_catch_signals(void)
{
	struct sigaction action = { .sa_handler = ctl_on_signal }, hangup;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* nohup has it ignored. */
	if (!sigaction(SIGHUP, NULL, &hangup) && hangup.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
}

void ctl_raise_caught(void)
{
	int number = __atomic_load_n(&ctl_signalled, __ATOMIC_RELAXED);

	if (!number)
		return;

	fflush(stdout);
	signal(number, SIG_DFL);
	raise(number);
}

bool ctl_stopped(void)
{
	return __atomic_load_n(&ctl_signalled, __ATOMIC_RELAXED);
}

u64 ctl_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (u64)now.tv_sec * MSEC_PER_SEC + now.tv_nsec / NSEC_PER_MSEC;
}

int ctl_deadline(const struct ctl_args *args, u64 *deadline_ms, struct dpled_error *err)
{
	u32 ms = 0;
	int ret = ctl_decimal(args, "seconds", 0, 1000000 * DPLED_MILLI, &ms, err);

	*deadline_ms = ctl_value(args, "seconds") ? ctl_now_ms() + ms : CTL_NEVER;

	return ret;
}

bool ctl_sleep_until(u64 deadline_ms)
{
	u64 now;

	while (!ctl_stopped() && (now = ctl_now_ms()) < deadline_ms) {
		struct timespec nap = {
			.tv_nsec = min_t(u64, deadline_ms - now, CTL_NAP_MS) * NSEC_PER_MSEC,
		};

		nanosleep(&nap, NULL);
	}

	return !ctl_stopped();
}

void ctl_warn(void *unused, const char *text)
{
	ctl_say("warning: %s", text);
}
