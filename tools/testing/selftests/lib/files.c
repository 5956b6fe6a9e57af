// SPDX-License-Identifier: GPL-2.0
/* The display's files in sysfs and debugfs, and the kernel's log. */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "rig.h"

#define RIG_DEVICES	"/sys/bus/platform/devices"
#define RIG_TEXT_BYTES	8192

static char *rig_scratch(void)
{
	static __thread char texts[16][RIG_TEXT_BYTES];
	static __thread unsigned int next;

	return texts[next++ % ARRAY_SIZE(texts)];
}

static const char *__printf(1, 2) rig_format(const char *format, ...)
{
	char *text = rig_scratch();
	va_list args;

	va_start(args, format);
	vsnprintf(text, RIG_TEXT_BYTES, format, args);
	va_end(args);

	return text;
}

const char *rig_child(const char *device, const char *pattern)
{
	const char *name = "missing";
	glob_t found;

	if (!glob(rig_format(RIG_DEVICES "/%s/%s", device, pattern), 0, NULL, &found)) {
		name = rig_format("%s", strrchr(found.gl_pathv[0], '/') + 1);
		globfree(&found);
	}

	return name;
}

static const char *rig_after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

const char *rig_path(const struct rig *rig, const char *file)
{
	if (file[0] == '/')
		return file;
	if (!strcmp(file, "card"))
		return rig_format("/dev/dri/%s", rig_child(rig->name, "drm/card*"));
	if (!strcmp(file, "fb"))
		return rig_format("/dev/%s", rig_child(rig->name, "graphics/fb*"));
	if (!strcmp(file, "virt"))
		return rig_format("/dev/%s", rig_child(rig->controller, "misc/*"));
	if (rig_after(file, "debug/"))
		return rig_format("/sys/kernel/debug/dri/%s/%s",
				  rig_child(rig->name, "drm/card*") + strlen("card"),
				  rig_after(file, "debug/"));
	if (rig_after(file, "virt/"))
		return rig_format("/sys/kernel/debug/%s/%s", rig_child(rig->controller, "misc/*"),
				  rig_after(file, "virt/"));
	if (rig_after(file, "backlight/"))
		return rig_format("/sys/class/backlight/dpled-%s/%s", rig->name,
				  rig_after(file, "backlight/"));

	return rig_format(RIG_DEVICES "/%s/%s", rig->name, file);
}

const char *rig_read(const struct rig *rig, const char *file)
{
	int fd = open(rig_path(rig, file), O_RDONLY | O_CLOEXEC);
	char *text = rig_scratch();
	ssize_t length = fd < 0 ? -1 : read(fd, text, RIG_TEXT_BYTES - 1);

	if (length < 0)
		rig_die("cannot read %s: %m", file);
	close(fd);
	text[length - (length && text[length - 1] == '\n')] = '\0';

	return text;
}

double rig_read_number(const struct rig *rig, const char *file)
{
	const char *text = rig_read(rig, file);
	char *end;
	double number = strtod(text, &end);

	if (end == text)
		rig_die("%s holds \"%s\", which is no number", file, text);

	return number;
}

static int rig_vwrite(const struct rig *rig, const char *file, const char *format, va_list args)
{
	char text[RIG_TEXT_BYTES];
	int fd, ret;

	vsnprintf(text, sizeof(text), format, args);
	fd = open(rig_path(rig, file), O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

int rig_write(const struct rig *rig, const char *file, const char *format, ...)
{
	va_list args;
	int ret;

	va_start(args, format);
	ret = rig_vwrite(rig, file, format, args);
	va_end(args);

	return ret;
}

void rig_set(const struct rig *rig, const char *file, const char *format, ...)
{
	va_list args;
	int ret;

	va_start(args, format);
	ret = rig_vwrite(rig, file, format, args);
	va_end(args);
	if (ret)
		rig_die("cannot write %s: %s", file, strerror(-ret));
}

void rig_wait_zero(const struct rig *rig, const char *file)
{
	u64 deadline = rig_now_ns() + RIG_PATIENCE_MS * NSEC_PER_MSEC;

	while (rig_read_number(rig, file) > 0) {
		if (rig_now_ns() > deadline)
			rig_die("%s is still %s", file, rig_read(rig, file));
		usleep(2000);
	}
}

u64 rig_counter(const struct rig *rig, const char *name)
{
	const char *lines = rig_format("\n%s", rig_read(rig, "debug/counters"));
	const char *line = strstr(lines, rig_format("\n%s: ", name));

	if (!line)
		rig_die("there is no counter %s", name);

	return strtoull(strchr(line, ' '), NULL, 10);
}

int rig_log_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (log < 0 || lseek(log, 0, SEEK_END) < 0)
		rig_die("/dev/kmsg: %m");

	return log;
}

int rig_log_count(int log, const char *text)
{
	char line[RIG_TEXT_BYTES];
	ssize_t length;
	int count = 0;

	while ((length = read(log, line, sizeof(line) - 1)) > 0) {
		line[length] = '\0';
		count += !!strstr(line, text);
	}

	return count;
}
