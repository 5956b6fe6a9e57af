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
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#include "guest.h"

#define GUEST_AND		" && "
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

int guest_open(const char *args, int flags)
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

/* expect PATTERN TEXT: fails unless the file has that in it */
static int guest_expect(const char *args, char *reply)
{
	const char *text = strchr(args, ' ');

	return guest_read(args, reply) ?: text && strstr(reply, text + 1) ? 0 : -EAGAIN;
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

/* write-all PATTERN TEXT */
static int guest_write_all(const char *args, char *reply)
{
	const char *text = strchr(args, ' ');
	char path[256], one[512];
	glob_t found;
	int ret = 0;

	if (!text || sscanf(args, "%255s", path) != 1 || glob(path, 0, NULL, &found))
		return -ENOENT;

	for (size_t i = 0; !ret && i < found.gl_pathc; i++) {
		snprintf(one, sizeof(one), "%s%s", found.gl_pathv[i], text);
		ret = guest_write(one, reply);
	}
	globfree(&found);

	return ret;
}

/* sleep MILLISECONDS, of the guest's own time */
static int guest_sleep(const char *args, char *reply)
{
	return usleep(atof(args) * 1000) ? -errno : 0;
}

/* Shuts the devices down, and leaves QEMU running. There is no answer unless it fails. */
static int guest_halt(const char *args, char *reply)
{
	return reboot(RB_HALT_SYSTEM) ? -errno : 0;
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
	{ "expect", guest_expect },
	{ "write", guest_write },
	{ "write-all", guest_write_all },
	{ "sleep", guest_sleep },
	{ "halt", guest_halt },
	{ "glyph", guest_glyph },
	{ }
};

static const struct guest_command *guest_find(const struct guest_command *command, const char *name)
{
	while (command->name && strcmp(command->name, name))
		command++;

	return command->name ? command : NULL;
}

/* Stops at the first command that fails. */
static int guest_run(char *line, char *reply)
{
	const struct guest_command *command;
	char *next = strstr(line, GUEST_AND), *args = line;
	int ret;

	if (next)
		*next = '\0';
	strsep(&args, " ");
	command = guest_find(guest_commands, line) ?: guest_find(guest_kms_commands, line) ?:
		  guest_find(guest_file_commands, line) ?: guest_find(guest_load_commands, line);
	memset(reply, 0, GUEST_REPLY_SIZE);
	ret = command ? command->run(args ?: "", reply) : -EOPNOTSUPP;
	if (ret && !*reply)
		snprintf(reply, GUEST_REPLY_SIZE, "%s %s failed", line, args ?: "");

	return ret || !next ? ret : guest_run(next + strlen(GUEST_AND), reply);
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
		char reply[GUEST_REPLY_SIZE], *newline;
		int ret;

		line[strcspn(line, "\n")] = '\0';
		ret = guest_run(line, reply);
		while ((newline = strchr(reply, '\n')))
			*newline = ' ';
		dprintf(uart, "%d %s\n", ret, reply);
	}

	return 1;
}
