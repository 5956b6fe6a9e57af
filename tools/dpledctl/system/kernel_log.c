// SPDX-License-Identifier: GPL-2.0
/* Reads /dev/kmsg, whose records are "priority,number,time,flags;text". */

#include <fcntl.h>
#include <limits.h>
#include <syslog.h>
#include <unistd.h>

#include "kernel_log.h"

const char *ctl_root(void)
{
	return getenv("DPLED_ROOT") ?: "";
}

FILE *ctl_log_open(bool from_now)
{
	/* The kernel refuses a read that has no room for a whole record. */
	static char buffer[8192];
	char path[PATH_MAX];
	FILE *log;
	int fd;

	snprintf(path, sizeof(path), "%s/dev/kmsg", ctl_root());
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	if (from_now)
		lseek(fd, 0, SEEK_END);

	log = fdopen(fd, "r");
	if (log)
		setvbuf(log, buffer, _IOFBF, sizeof(buffer));
	else
		close(fd);

	return log;
}

bool ctl_log_next(FILE *log, struct ctl_log_line *line)
{
	while (log && fgets(line->record, sizeof(line->record), log)) {
		char *text = strchr(line->record, ';');

		/* A line that starts with a blank continues a record. */
		if (!text || line->record[0] == ' ')
			continue;

		*strchrnul(text, '\n') = '\0';
		line->level = LOG_PRI(atoi(line->record));
		line->text = text + 1;

		return true;
	}

	return false;
}
