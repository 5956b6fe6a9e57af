// SPDX-License-Identifier: GPL-2.0
/* The guest's only program. It takes commands on the second UART, a line for a line. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/kd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#include "guest.h"

#define GUEST_GLYPHS		256
#define GUEST_GLYPH_PITCH	32

static int guest_insmod(const char *name, char *reply)
{
	char path[256];
	int fd, ret;

	snprintf(path, sizeof(path), "/%s.ko", name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return -errno;

	ret = syscall(SYS_finit_module, fd, "", 0) ? -errno : 0;
	close(fd);

	return ret;
}

static int guest_rmmod(const char *name, char *reply)
{
	return syscall(SYS_delete_module, name, O_NONBLOCK) ? -errno : 0;
}

/* Opens the first match of the pattern that starts @args. */
static int guest_open(const char *args, int flags)
{
	char pattern[256];
	glob_t found;
	int fd;

	if (sscanf(args, "%255s", pattern) != 1 || glob(pattern, 0, NULL, &found))
		return -ENOENT;

	fd = open(found.gl_pathv[0], flags | O_NOCTTY);
	if (fd < 0)
		fd = -errno;
	globfree(&found);

	return fd;
}

/* read PATTERN */
static int guest_read(const char *args, char *reply)
{
	int fd = guest_open(args, O_RDONLY);
	ssize_t length;

	if (fd < 0)
		return fd;

	length = read(fd, reply, GUEST_REPLY_SIZE - 1);
	if (length < 0)
		length = -errno;
	close(fd);

	return length < 0 ? length : 0;
}

/* write PATTERN TEXT */
static int guest_write(const char *args, char *reply)
{
	const char *text = strchr(args, ' ');
	int fd = text ? guest_open(args, O_WRONLY) : -EINVAL;
	int ret;

	if (fd < 0)
		return fd;

	ret = write(fd, text + 1, strlen(text + 1)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

/* sleep MILLISECONDS, of the guest's own time */
static int guest_sleep(const char *args, char *reply)
{
	return usleep(atoi(args) * 1000) ? -errno : 0;
}

/* glyph CODE: the console font's width and height, then that character's rows */
static int guest_glyph(const char *args, char *reply)
{
	static unsigned char data[GUEST_GLYPHS * GUEST_GLYPH_PITCH];
	struct console_font_op font = {
		.op = KD_FONT_OP_GET,
		.width = 8,
		.height = GUEST_GLYPH_PITCH,
		.charcount = GUEST_GLYPHS,
		.data = data,
	};
	int fd = guest_open("/dev/tty1", O_RDWR);
	int ret = fd < 0 ? fd : ioctl(fd, KDFONTOP, &font) ? -errno : 0;

	close(fd);
	if (ret)
		return ret;

	reply += sprintf(reply, "%u %u", font.width, font.height);
	for (unsigned int y = 0; y < font.height; y++)
		reply += sprintf(reply, " %u",
				 data[atoi(args) % GUEST_GLYPHS * GUEST_GLYPH_PITCH + y]);

	return 0;
}

static const struct guest_command guest_commands[] = {
	{ "insmod", guest_insmod },
	{ "rmmod", guest_rmmod },
	{ "read", guest_read },
	{ "write", guest_write },
	{ "sleep", guest_sleep },
	{ "glyph", guest_glyph },
	{ }
};

static const struct guest_command *guest_find(const struct guest_command *command, const char *name)
{
	while (command->name && strcmp(command->name, name))
		command++;

	return command->name ? command : NULL;
}

static void guest_mount(const char *type, const char *path)
{
	mkdir(path, 0755);
	if (mount(type, path, type, 0, NULL))
		perror(path);
}

static int guest_open_uart(void)
{
	int fd = open("/dev/ttyAMA1", O_RDWR | O_NOCTTY);
	struct termios raw;

	if (fd < 0 || tcgetattr(fd, &raw))
		return -1;
	cfmakeraw(&raw);

	return tcsetattr(fd, TCSANOW, &raw) ?: fd;
}

int main(void)
{
	char line[512];
	FILE *in;
	int uart;

	guest_mount("devtmpfs", "/dev");
	guest_mount("proc", "/proc");
	guest_mount("sysfs", "/sys");
	guest_mount("debugfs", "/sys/kernel/debug");
	uart = guest_open_uart();
	in = fdopen(uart, "r");
	if (!in)
		return 1;

	dprintf(uart, "0 ready\n");
	while (fgets(line, sizeof(line), in)) {
		char reply[GUEST_REPLY_SIZE] = "", *args = line, *newline;
		const struct guest_command *command;
		int ret;

		line[strcspn(line, "\n")] = '\0';
		strsep(&args, " ");
		command = guest_find(guest_commands, line) ?: guest_find(guest_kms_commands, line);
		ret = command ? command->run(args ?: "", reply) : -EOPNOTSUPP;
		while ((newline = strchr(reply, '\n')))
			*newline = ' ';
		dprintf(uart, "%d %s\n", ret, reply);
	}

	return 1;
}
