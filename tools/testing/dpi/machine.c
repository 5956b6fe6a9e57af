// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's clock counts instructions and skips idle time, so what happens
 * within a frame does not depend on how busy this machine is. It has one CPU,
 * as QEMU would then run two in turns of 100 ms. A board with two runs them
 * side by side in real time, which is several times slower.
 */

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "machine.h"
#include "tests/guest/guest.h"

/* Only a hang should reach this. On a busy machine the boot alone takes minutes. */
#define RIG_PATIENCE_MS		600000
#define RIG_AWAIT_STEPS		100
#define RIG_AWAIT_STEP_MS	50
#define RIG_COMMAND_SIZE	512

#define RIG_KMEMLEAK		"/sys/kernel/debug/kmemleak"
#define RIG_KMEMLEAK_AGE_MS	5100

#define RIG_BOOT_ARGUMENTS \
	"console=ttyAMA0 loglevel=7 panic=-1 fbcon=font:MINI4x6 vt.global_cursor_default=0"

static struct {
	pid_t qemu;
	int guest;
	int monitor;
	char log[PATH_MAX];
	char dump[PATH_MAX];
	size_t log_judged;
	const char *excused;
	bool may_lose_damage;
	bool paused;
	jmp_buf failed;
} rig = { .guest = -1, .monitor = -1 };

char rig_reply[GUEST_REPLY_SIZE + 32];

bool rig_fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	printf("# ");
	vprintf(format, args);
	printf("\n");
	va_end(args);

	return false;
}

unsigned int rig_option(const char *name, unsigned int usual)
{
	int value = atoi(getenv(name) ?: "");

	return value > 0 ? (unsigned int)value : usual;
}

bool rig_run(bool (*test)(void))
{
	if (setjmp(rig.failed))
		return false;

	return test();
}

void rig_check(bool holds, const char *file, int line, const char *condition)
{
	if (holds)
		return;

	rig_fail("%s:%d: %s", file, line, condition);
	rig_fail("the guest last said: %.200s", rig_reply);
	longjmp(rig.failed, 1);
}

static void *rig_load(const char *path, size_t *length)
{
	FILE *file = fopen(path, "r");
	char *data = NULL;
	long size;

	if (!file)
		return NULL;

	size = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
	rewind(file);
	if (size >= 0)
		data = calloc(1, size + 1);
	if (data)
		*length = fread(data, 1, size, file);
	fclose(file);

	return data;
}

/* A guest that has stopped answering is ended, so that later questions fail at once. */
static bool rig_read_line(int fd, char *line, size_t size)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	size_t length = 0;
	char c;

	while (rig.qemu && poll(&ready, 1, RIG_PATIENCE_MS) == 1 && read(fd, &c, 1) == 1) {
		if (c == '\n') {
			line[length] = '\0';
			return true;
		}
		if (length < size - 1)
			line[length++] = c;
	}
	rig_halt();

	return rig_fail("the guest does not answer; see %s", rig.log);
}

static __printf(1, 2) bool rig_monitor(const char *format, ...)
{
	char line[512];
	va_list args;

	va_start(args, format);
	vdprintf(rig.monitor, format, args);
	va_end(args);

	while (rig_read_line(rig.monitor, line, sizeof(line))) {
		if (strstr(line, "{\"return\"") == line)
			return true;
		if (strstr(line, "{\"error\"") == line)
			return rig_fail("QEMU: %s", line);
	}

	return false;
}

static void rig_exec_qemu(const char *board, unsigned int cpus, int guest, int monitor)
{
	char dtb[64], log[64], guest_device[64], monitor_device[64];
	char smp[16], arguments[256];

	snprintf(smp, sizeof(smp), "%u", cpus);
	/* The kernel would spin for a second on each CPU that is not there. */
	snprintf(arguments, sizeof(arguments), "%s mem=192M cma=32M maxcpus=%u",
		 RIG_BOOT_ARGUMENTS, cpus);
	snprintf(dtb, sizeof(dtb), "%s.dtb", board);
	snprintf(log, sizeof(log), "file:%s.log", board);
	snprintf(guest_device, sizeof(guest_device), "socket,id=guest,fd=%d", dup(guest));
	snprintf(monitor_device, sizeof(monitor_device), "socket,id=monitor,fd=%d", dup(monitor));
	execlp("qemu-system-arm", "qemu-system-arm", "-M", "vexpress-a9", "-m", "256", "-smp", smp,
	       cpus > 1 ? "-accel" : "-icount",
	       cpus > 1 ? "tcg,thread=multi" : "shift=0,sleep=off",
	       "-nodefaults", "-no-reboot", "-display", "none",
	       "-audiodev", "none,id=silence", "-global", "pl041.audiodev=silence",
	       "-kernel", "zImage", "-initrd", "initramfs.cpio", "-dtb", dtb,
	       "-append", arguments, "-serial", log,
	       "-chardev", guest_device, "-serial", "chardev:guest",
	       "-chardev", monitor_device, "-mon", "chardev=monitor,mode=control", NULL);
	perror("qemu-system-arm");
}

bool rig_boot(const char *directory, const char *board, unsigned int cpus)
{
	int guest[2], monitor[2];

	snprintf(rig.log, sizeof(rig.log), "%s/%s.log", directory, board);
	snprintf(rig.dump, sizeof(rig.dump), "%s/%s.dump", directory, board);
	rig.log_judged = 0;
	signal(SIGPIPE, SIG_IGN);
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, guest) ||
	    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, monitor))
		return rig_fail("socketpair: %m");

	rig.qemu = fork();
	if (!rig.qemu) {
		if (!prctl(PR_SET_PDEATHSIG, SIGKILL) && !chdir(directory))
			rig_exec_qemu(board, cpus, guest[1], monitor[1]);
		_exit(1);
	}
	close(guest[1]);
	close(monitor[1]);
	rig.guest = guest[0];
	rig.monitor = monitor[0];

	return rig.qemu > 0 && rig_monitor("{'execute': 'qmp_capabilities'}\n") &&
	       rig_read_line(rig.guest, rig_reply, sizeof(rig_reply)) &&
	       rig_do("insmod drm_dma_helper");
}

void rig_halt(void)
{
	if (rig.qemu > 0 && !kill(rig.qemu, SIGKILL))
		waitpid(rig.qemu, NULL, 0);
	close(rig.guest);
	close(rig.monitor);
	rig.qemu = 0;
	rig.guest = -1;
	rig.monitor = -1;
}

void rig_tell(const char *command)
{
	if (rig.paused)
		rig.paused = !rig_monitor("{'execute': 'cont'}\n");
	dprintf(rig.guest, "%s\n", command);
}

static int rig_ask(const char *command)
{
	char *text;
	int ret;

	rig_tell(command);
	if (!rig_read_line(rig.guest, rig_reply, sizeof(rig_reply)))
		return -EPIPE;

	ret = strtol(rig_reply, &text, 10);
	text += strspn(text, " ");
	memmove(rig_reply, text, strlen(text) + 1);

	return ret;
}

int rig_try(const char *format, ...)
{
	char command[RIG_COMMAND_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);

	return rig_ask(command);
}

bool rig_do(const char *format, ...)
{
	char command[RIG_COMMAND_SIZE];
	va_list args;
	int ret;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	ret = rig_ask(command);

	return !ret || rig_fail("%s: %s (%.80s)", command, strerror(-ret), rig_reply);
}

bool rig_await(const char *command)
{
	for (int i = 0; i < RIG_AWAIT_STEPS && rig.qemu; i++) {
		if (!rig_ask(command))
			return true;
		rig_try("sleep %d", RIG_AWAIT_STEP_MS);
	}

	return rig_do("%s", command);
}

long rig_number(const char *path, const char *key)
{
	const char *found = rig_do("read %s", path) ? strstr(rig_reply, key) : NULL;

	return found ? atol(found + strlen(key)) : -1;
}

unsigned int rig_logged(const char *text)
{
	unsigned int count = 0;
	size_t length;
	char *log = rig_load(rig.log, &length);

	for (char *at = log; at && (at = strstr(at, text)); at++)
		count++;
	free(log);

	return count;
}

void rig_excuse(const char *text)
{
	rig.excused = text;
}

void rig_excuse_lost_damage(void)
{
	rig.may_lose_damage = true;
}

static void rig_erase_lost_damage(char *log)
{
	char *at = strstr(log, "Dirty helper failed: ret=-12");
	char *end = at ? strstr(at, "end trace") : NULL;

	while (end && at > log && strncmp(at, "cut here", strlen("cut here")))
		at--;
	if (end)
		memset(at, ' ', end - at);
}

bool rig_kernel_is_well(void)
{
	static const char *const alarms[] = {
		"WARNING", "BUG", "Oops", "*ERROR*", "Call trace", "Kernel panic", "INFO:",
		"memory leaks", "leak detector disabled", "ODEBUG",
	};
	size_t length = 0;
	char *log = rig_load(rig.log, &length), *alarm = NULL;
	bool well;

	if (!log)
		return rig_fail("%s: %m", rig.log);

	for (char *at = log; rig.excused && (at = strstr(at, rig.excused));)
		memset(at, ' ', strlen(rig.excused));
	if (rig.may_lose_damage)
		rig_erase_lost_damage(log);
	rig.excused = NULL;
	rig.may_lose_damage = false;

	for (size_t i = 0; !alarm && i < sizeof(alarms) / sizeof(*alarms); i++)
		alarm = strstr(log + rig.log_judged, alarms[i]);
	well = !alarm || rig_fail("%s: %.*s", rig.log, (int)strcspn(alarm, "\r\n"), alarm);
	rig.log_judged = length;
	free(log);

	return well;
}

bool rig_await_logged(const char *text)
{
	for (int ms = 0; rig.qemu && ms < RIG_PATIENCE_MS; ms += RIG_AWAIT_STEP_MS) {
		if (rig_logged(text))
			return true;
		poll(NULL, 0, RIG_AWAIT_STEP_MS);
	}

	return rig_fail("%s lacks \"%s\"", rig.log, text);
}

/* kmemleak names an object only if it is old enough, and unchanged since the scan before. */
bool rig_has_no_leak(void)
{
	RIG_CHECK(rig_do("write " RIG_KMEMLEAK " scan && sleep %d", RIG_KMEMLEAK_AGE_MS));
	RIG_CHECK(rig_do("write " RIG_KMEMLEAK " scan && read " RIG_KMEMLEAK));

	return !*rig_reply || rig_fail("%s", rig_reply);
}

/* Until the next command. An idle guest's time races ahead, and would fill the tape. */
static bool rig_pause(void)
{
	if (!rig.paused)
		rig.paused = rig_monitor("{'execute': 'stop'}\n");

	return rig.paused;
}

void *rig_screen_dump(size_t *length)
{
	if (!rig_pause() ||
	    !rig_monitor("{'execute': 'screendump', 'arguments': {'filename': '%s'}}\n",
			 basename(rig.dump)))
		return NULL;

	return rig_load(rig.dump, length);
}

void *rig_physical_memory(unsigned long address, size_t length)
{
	if (!rig_pause() ||
	    !rig_monitor("{%s, 'arguments': {'val': %lu, 'size': %zu, 'filename': '%s'}}\n",
			 "'execute': 'pmemsave'", address, length, basename(rig.dump)))
		return NULL;

	return rig_load(rig.dump, &length);
}
