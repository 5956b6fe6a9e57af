// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel can fail a thread's nth allocation. But some, such as the nodes of
 * an IDR, are made only now and then, so one count over all would step over
 * others. Each slab cache is therefore counted by itself, and so are pages.
 */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "shortage.h"

#define RIG_SLABS	"failslab"
#define RIG_PAGES	"fail_page_alloc"
#define RIG_CACHES	"/sys/kernel/slab/"
#define RIG_MOST_CACHES	1024
/* More than anything makes. */
#define RIG_COUNTLESS	100000

static struct rig_cache {
	char name[64];
	int fd;
	bool chosen;
} rig_caches[RIG_MOST_CACHES];
static u32 rig_cache_count;

static const char *rig_fault_file(const char *allocator, const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/kernel/debug/%s/%s", allocator, name);

	return path;
}

static void rig_fault_set(const char *allocator, const char *name, u64 value)
{
	rig_set(NULL, rig_fault_file(allocator, name), "%llu", (unsigned long long)value);
}

static void rig_faults_set(const char *name, u64 value)
{
	rig_fault_set(RIG_SLABS, name, value);
	rig_fault_set(RIG_PAGES, name, value);
}

/* Allocates nothing, so it may be used while allocations fail. */
static void rig_put_number(int fd, u32 number)
{
	char text[16];

	if (pwrite(fd, text, snprintf(text, sizeof(text), "%u", number), 0) < 0)
		rig_die("cannot set up a fault: %m");
}

static void rig_find_function(const char *function, u64 *start, u64 *end)
{
	FILE *symbols = fopen("/proc/kallsyms", "re");
	unsigned long long address;
	char name[512];

	*start = 0;
	*end = UINT64_MAX;
	/* A module's symbols are not in order, so this takes two passes. */
	while (symbols && fscanf(symbols, "%llx %*c %511s%*[^\n]", &address, name) == 2)
		if (!strcmp(name, function))
			*start = address;
	if (!*start)
		rig_die("the kernel has no %s()", function);

	rewind(symbols);
	while (fscanf(symbols, "%llx %*c %511s%*[^\n]", &address, name) == 2)
		if (address > *start && address < *end)
			*end = address;
	fclose(symbols);
}

/* The checkers' records of an allocation are no part of it. */
static bool rig_cache_is_a_checker_s(const char *name)
{
	return !strncmp(name, "kmemleak_", strlen("kmemleak_")) ||
	       !strcmp(name, "debug_objects_cache");
}

static void rig_open_caches(void)
{
	glob_t found;

	if (glob(RIG_CACHES "*/failslab", 0, NULL, &found) || found.gl_pathc > RIG_MOST_CACHES)
		rig_die("cannot list the slab caches that can fail");

	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct rig_cache *cache = &rig_caches[rig_cache_count];

		if (sscanf(found.gl_pathv[i], RIG_CACHES "%63[^/]", cache->name) != 1 ||
		    rig_cache_is_a_checker_s(cache->name))
			continue;
		cache->fd = open(found.gl_pathv[i], O_WRONLY | O_CLOEXEC);
		rig_put_number(cache->fd, false);
		rig_cache_count++;
	}
	globfree(&found);
}

static void rig_choose_caches(u32 first, u32 count)
{
	for (u32 i = 0; i < rig_cache_count; i++) {
		bool chosen = i >= first && i < first + count;

		if (rig_caches[i].chosen != chosen)
			rig_put_number(rig_caches[i].fd, chosen);
		rig_caches[i].chosen = chosen;
	}
}

static void rig_choose_pages(bool chosen)
{
	rig_fault_set(RIG_PAGES, "min-order", chosen ? 0 : 99);
}

static void rig_faults_reset(void)
{
	static u64 refill_start, refill_end;

	if (!rig_cache_count) {
		rig_open_caches();
		rig_find_function("new_slab", &refill_start, &refill_end);
	}

	rig_faults_set("probability", 0);
	rig_faults_set("task-filter", true);
	rig_faults_set("times", RIG_COUNTLESS);
	rig_faults_set("ignore-gfp-wait", false);
	rig_faults_set("verbose", getenv("FAIL_ONLY") ? 2 : 0);
	rig_faults_set("verbose_ratelimit_interval_ms", 0);
	rig_faults_set("require-start", 0);
	rig_faults_set("require-end", ULONG_MAX);
	rig_fault_set(RIG_SLABS, "cache-filter", true);
	rig_fault_set(RIG_PAGES, "ignore-gfp-highmem", false);

	/* A cache that gets no page fails the object, and that has a round of its own. */
	rig_fault_set(RIG_PAGES, "reject-start", refill_start);
	rig_fault_set(RIG_PAGES, "reject-end", refill_end);
	rig_choose_caches(0, 0);
	rig_choose_pages(false);
}

static int rig_open_thread_file(pid_t thread, const char *name)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/%s", thread ?: gettid(), name);
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		rig_die("%s: %m", path);

	return fd;
}

static void rig_sweep_open(struct rig_sweep *sweep)
{
	rig_faults_reset();
	sweep->fail_nth = rig_open_thread_file(sweep->thread, "fail-nth");
	sweep->may_fail = rig_open_thread_file(sweep->thread, "make-it-fail");
}

static void rig_sweep_close(struct rig_sweep *sweep)
{
	close(sweep->fail_nth);
	close(sweep->may_fail);
	sweep->lasting = false;
	rig_faults_reset();
}

void rig_shortage_begin(struct rig_sweep *sweep)
{
	rig_put_number(sweep->fail_nth, sweep->nth);
	if (sweep->lasting)
		rig_put_number(sweep->may_fail, true);
}

int rig_shortage_end(struct rig_sweep *sweep, int result)
{
	char left[16] = "";

	if (sweep->lasting)
		rig_put_number(sweep->may_fail, false);
	if (pread(sweep->fail_nth, left, sizeof(left) - 1, 0) <= 0)
		rig_die("fail-nth: %m");
	rig_put_number(sweep->fail_nth, 0);

	sweep->made = sweep->nth - atoi(left);
	sweep->result = result;

	return result;
}

int rig_shortage_write(struct rig_sweep *sweep, const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC), ret;
	size_t length = strlen(text);

	if (fd < 0)
		rig_die("%s: %m", path);
	rig_shortage_begin(sweep);
	ret = rig_shortage_end(sweep, write(fd, text, length) < 0 ? -errno : 0);
	close(fd);

	return ret;
}

/* Returns how many of the chosen allocations were made, up to the @nth. */
static u32 rig_round(struct rig_sweep *sweep, const char *kind, u32 nth)
{
	sweep->nth = nth;
	rig_write(NULL, "/dev/kmsg", "<6>%s: failing %s %u\n", sweep->name, kind, nth);
	if (!sweep->round(sweep))
		rig_die("%s: after failing %s %u", sweep->name, kind, nth);
	if (sweep->result && sweep->made < nth)
		rig_die("%s: %s, though nothing failed", sweep->name, strerror(-sweep->result));
	sweep->refusals += !!sweep->result;

	return sweep->made;
}

static u32 rig_count(struct rig_sweep *sweep)
{
	return rig_round(sweep, "nothing before", RIG_COUNTLESS);
}

static u32 rig_fail_each(struct rig_sweep *sweep, const char *kind)
{
	u32 failed = 0;

	while (rig_round(sweep, kind, failed + 1) > failed)
		failed++;

	return failed;
}

/* Few of the caches are used, so they are looked for by halves. */
static void rig_sweep_caches(struct rig_sweep *sweep, u32 first, u32 count)
{
	u32 failed;

	rig_choose_caches(first, count);
	if (count > 1 && rig_count(sweep) > 1) {
		rig_sweep_caches(sweep, first, count / 2);
		rig_sweep_caches(sweep, first + count / 2, count - count / 2);
	} else if (count == 1 || sweep->made) {
		failed = rig_fail_each(sweep, count == 1 ? rig_caches[first].name : "object");
		sweep->objects += failed;
		sweep->caches += !!failed;
	}
}

static void rig_choose_cache(const char *name)
{
	u32 i;

	for (i = 0; strcmp(rig_caches[i].name, name); i++)
		if (i + 1 == rig_cache_count)
			rig_die("there is no slab cache %s", name);
	rig_choose_caches(i, 1);
}

static void rig_fail_only(struct rig_sweep *sweep, const char *wanted)
{
	char name[64];
	u32 nth;

	if (sscanf(wanted, "%63s %u", name, &nth) != 2 || !nth)
		rig_die("FAIL_ONLY=%s: allowed: a cache and a number from 1 up", wanted);
	rig_choose_cache(name);
	sweep->objects += rig_round(sweep, name, nth) == nth;
}

void rig_sweep_slabs(struct rig_sweep *sweep)
{
	const char *only = getenv("FAIL_ONLY");

	rig_sweep_open(sweep);
	if (only)
		rig_fail_only(sweep, only);
	else
		rig_sweep_caches(sweep, 0, rig_cache_count);
	rig_sweep_close(sweep);
}

void rig_sweep_pages(struct rig_sweep *sweep)
{
	rig_sweep_open(sweep);
	rig_choose_pages(true);
	/* This also takes the page faults of the test's own code out of the way. */
	rig_count(sweep);
	sweep->pages += rig_fail_each(sweep, "page");

	/* kvmalloc() and vmalloc() try other ways, so only a shortage that lasts defeats them. */
	rig_choose_cache("kmalloc-8k");
	rig_faults_set("probability", 100);
	sweep->lasting = true;
	rig_fail_each(sweep, "all pages from");
	rig_sweep_close(sweep);
}

void rig_sweep_report(const struct rig_sweep *sweep)
{
	rig_complain("%s: failed %u objects of %u caches, and %u pages; %u refusals", sweep->name,
		     sweep->objects, sweep->caches, sweep->pages, sweep->refusals);
}

void rig_deny_allocations(const char *function)
{
	u64 start, end;

	rig_find_function(function, &start, &end);
	rig_faults_reset();
	rig_choose_caches(0, rig_cache_count);
	rig_choose_pages(true);
	rig_faults_set("require-start", start);
	rig_faults_set("require-end", end);
	rig_faults_set("task-filter", false);
	rig_faults_set("probability", 100);
}

u32 rig_allow_allocations(void)
{
	u32 left = rig_read_number(NULL, rig_fault_file(RIG_SLABS, "times"));

	left += rig_read_number(NULL, rig_fault_file(RIG_PAGES, "times"));
	rig_faults_reset();

	return 2 * RIG_COUNTLESS - left;
}

pid_t rig_kernel_thread(const char *name)
{
	char path[PATH_MAX];

	/* The ones that last from the boot have the first numbers. */
	for (pid_t thread = 2; thread < 100; thread++) {
		snprintf(path, sizeof(path), "/proc/%d/comm", thread);
		if (!access(path, F_OK) && !strcmp(rig_read(NULL, path), name))
			return thread;
	}
	rig_die("there is no thread %s", name);
}
