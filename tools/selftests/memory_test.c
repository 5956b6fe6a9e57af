// SPDX-License-Identifier: GPL-2.0
/* Each allocation fails in turn, and no stale memory gets out. */

#include <fcntl.h>
#include <glob.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/calibration.h"
#include "file.h"
#include "lib/selftest.h"

#define FAIL_NTH	"/proc/thread-self/fail-nth"
#define FAILSLAB	"/sys/kernel/debug/failslab/"
#define FAIL_PAGES	"/sys/kernel/debug/fail_page_alloc/"
#define TRACING		"/sys/kernel/debug/tracing/"
#define MOST_ALLOCATIONS 2000
#define WIDTH		16
#define HEIGHT		8
#define TINY		"--chip dp3254 --size 16x8 --scan 4 --dclk 2000000 --fps 400 "

RIG_PANEL(everything, TINY "--calibration even.cal --module-gains 0,100,100,100", .supply = true);
RIG_PANEL(plain, RIG_SMALL "--size 40x16");

FIXTURE(memory) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
	int fail_nth;
};

/*
 * Faults go either to the kmalloc caches or to runs of four pages and more. The
 * other caches hold only the core's objects, such as thousands of sysfs nodes.
 */
static void choose_allocator(bool small)
{
	glob_t caches;

	if (glob("/sys/kernel/slab/kmalloc-*/failslab", 0, NULL, &caches))
		rig_die("the kernel has no failslab");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		rig_set(NULL, caches.gl_pathv[i], "%d", small);
	globfree(&caches);

	rig_set(NULL, FAILSLAB "cache-filter", "Y");
	rig_set(NULL, FAILSLAB "ignore-gfp-wait", "N");
	rig_set(NULL, FAILSLAB "verbose", "0");
	rig_set(NULL, FAIL_PAGES "ignore-gfp-wait", "N");
	rig_set(NULL, FAIL_PAGES "min-order", small ? "99" : "2");
	rig_set(NULL, FAIL_PAGES "verbose", "0");
}

FIXTURE_SETUP(memory)
{
	u16 factors[WIDTH * HEIGHT * DPLED_COLOURS];
	u8 file[dpled_calibration_size(WIDTH, HEIGHT)];
	struct dpled_error err;

	choose_allocator(true);
	self->fail_nth = open(FAIL_NTH, O_RDWR | O_CLOEXEC);
	ASSERT_GE(self->fail_nth, 0);

	for (size_t i = 0; i < ARRAY_SIZE(factors); i++)
		factors[i] = DPLED_TRIM_ONE;
	dpled_calibration_write(file, WIDTH, HEIGHT, factors);
	ASSERT_EQ(0, dpled_file_write("/run/firmware/even.cal", file, sizeof(file), &err));
}

FIXTURE_TEARDOWN(memory)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* Writes @text with the @nth allocation failing. @failed tells whether there were that many. */
static int write_failing(FIXTURE_DATA(memory) * self, const char *file, const char *text, int nth,
			 bool *failed)
{
	int fd = open(rig_path(&self->rig, file), O_WRONLY | O_CLOEXEC), ret;
	size_t length = strlen(text);
	char number[16] = "";

	snprintf(number, sizeof(number), "%d", nth);
	if (fd < 0 || pwrite(self->fail_nth, number, strlen(number), 0) < 0)
		rig_die("%s: %m", file);
	ret = write(fd, text, length) < 0 ? -errno : 0;
	if (pread(self->fail_nth, number, sizeof(number), 0) < 0 ||
	    pwrite(self->fail_nth, "0", 1, 0) < 0)
		rig_die(FAIL_NTH ": %m");
	close(fd);
	*failed = number[0] == '0';

	return ret;
}

/* Where each allocation from the kmalloc caches in one probe is made, from index 1. */
static char sites[MOST_ALLOCATIONS][64];

static int trace_probe(struct rig *rig)
{
	int count = 0;
	char line[512];
	FILE *trace;

	rig_set(rig, TRACING "events/kmem/kmalloc/filter",
		"common_pid == %d && !(common_flags & 0x18) && bytes_alloc <= 8192", gettid());
	rig_set(rig, TRACING "events/kmem/kmalloc/enable", "1");
	rig_bind(rig);
	rig_set(rig, TRACING "events/kmem/kmalloc/enable", "0");
	rig_unbind(rig);

	/* That covers opening two files as well; a write starts by copying its text. */
	trace = fopen(TRACING "trace_pipe", "re");
	if (!trace || fcntl(fileno(trace), F_SETFL, O_NONBLOCK))
		rig_die("trace_pipe: %m");
	while (fgets(line, sizeof(line), trace) && count < MOST_ALLOCATIONS - 1) {
		const char *site = strstr(line, "call_site=");

		if (site && (count || strstr(site, "kernfs_fop_write_iter")))
			count += sscanf(site, "call_site=%63[^ +.]", sites[count + 1]) == 1;
	}
	fclose(trace);

	return count;
}

/*
 * Linux 6.12 itself oopses, warns or leaks if it gets no memory in these. The
 * next two go with each, because the trace misses an allocation here and there.
 */
static bool core_cannot_cope(int nth)
{
	static const char *const flaws[] = {
		"drm_sysfs_minor_alloc",	/* the release puts an error pointer */
		"drm_client_modeset_probe",	/* it leaves the connector list open */
		"fb_add_videomode",		/* the helper keeps its buffer */
	};

	for (size_t i = 0; i < ARRAY_SIZE(flaws); i++)
		for (int at = max(nth - 2, 1); at <= nth; at++)
			if (!strcmp(sites[at], flaws[i]) && strcmp(sites[at - 1], flaws[i]))
				return true;

	return false;
}

/* Returns whether the probe was refused. */
static bool probe_failing(FIXTURE_DATA(memory) * self, int nth, bool *failed)
{
	struct rig *rig = &self->rig;
	int ret;

	rig_write(rig, "/dev/kmsg", "<6>failing allocation %d %s\n", nth, sites[nth]);
	ret = write_failing(self, "/sys/bus/platform/drivers/dpled/bind", rig->name, nth, failed);
	/* Either way, for a probe that was only put off may have been tried again. */
	rig_unbind(rig);
	if (!rig_is_stopped(rig))
		rig_die("after allocation %d %s", nth, sites[nth]);

	return ret;
}

TEST_F(memory, each_small_allocation_in_probe_fails)
{
	struct rig *rig = &self->rig;
	int nth, count, refused = 0;
	bool failed = true;

	/* The first probe sets up some things for good. */
	rig_start(rig, &everything);
	ASSERT_EQ(0, rig_unbind(rig));
	count = trace_probe(rig);

	for (nth = 1; failed && nth < MOST_ALLOCATIONS; nth++)
		if (!core_cannot_cope(nth))
			refused += probe_failing(self, nth, &failed);
	TH_LOG("%d of %d failures ended the probe; %d traced", refused, nth - 2, count);
	EXPECT_FALSE(failed);
	EXPECT_GT(refused, 50);

	ASSERT_EQ(0, rig_bind(rig));
	EXPECT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
}

TEST_F(memory, each_large_allocation_in_probe_fails)
{
	struct rig *rig = &self->rig;
	bool failed = true;
	int refused = 0;

	rig_start_controller(rig, &plain);
	choose_allocator(false);
	for (int nth = 1; failed && nth < MOST_ALLOCATIONS; nth++)
		refused += probe_failing(self, nth, &failed);
	EXPECT_FALSE(failed);
	EXPECT_GT(refused, 0);

	ASSERT_EQ(0, rig_bind(rig));
	EXPECT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
}

/* One for each way that a change takes, and the value that undoes it. */
static const struct {
	const char *file;
	const char *value;
	const char *undo;
} changes[] = {
	{ "gamma", "1.5", "2.2" },
	{ "gain_red", "50", "100" },
	{ "backlight/brightness", "100", "1000" },
	{ "min_refresh_rate", "6000", "1920" },
	{ "mode", "high-grey-sync", "frame-sync" },
	{ "sdr_command", "none", "clocks" },
	{ "debug/registers/0d", "0x01 0x02 0x03", "0x08 0x12 0x18" },
	{ "debug/test_pattern", "grid", "off" },
};

TEST_F(memory, each_allocation_in_a_change_fails)
{
	struct rig *rig = &self->rig;
	char before[4096];

	rig_start(rig, &everything);
	ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		const char *file = changes[i].file;
		int nth, ret = 0;
		bool failed = true;

		for (nth = 1; failed; nth++) {
			rig_set(rig, file, "%s", changes[i].undo);
			snprintf(before, sizeof(before), "%s", rig_read(rig, "settings"));
			ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));

			ret = write_failing(self, file, changes[i].value, nth, &failed);
			if (ret) {
				ASSERT_EQ(-ENOMEM, ret);
				ASSERT_STREQ(before, rig_read(rig, "settings"));
			}
			ASSERT_STREQ(ret ? changes[i].undo : changes[i].value, rig_read(rig, file));
		}
		EXPECT_EQ(0, ret);
		rig_set(rig, file, "%s", changes[i].undo);
	}
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

TEST_F(memory, each_allocation_in_a_load_fails)
{
	struct rig *rig = &self->rig;
	char before[4096], wanted[4096];
	bool failed = true;
	int nth, ret;

	rig_start(rig, &everything);
	snprintf(before, sizeof(before), "%s", rig_read(rig, "settings"));
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		rig_set(rig, changes[i].file, "%s", changes[i].value);
	snprintf(wanted, sizeof(wanted), "%s", rig_read(rig, "settings"));

	for (nth = 1; failed; nth++) {
		rig_set(rig, "settings", "%s", before);
		ret = write_failing(self, "settings", wanted, nth, &failed);
		ASSERT_STREQ(ret ? before : wanted, rig_read(rig, "settings"));
	}
	EXPECT_GT(nth, 2);
	EXPECT_STREQ(wanted, rig_read(rig, "settings"));
}

/* Leaves the pages that will be handed out next full of @byte. */
static void soil_free_pages(int byte)
{
	size_t size = 32 << 20;
	void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);

	if (pages == MAP_FAILED)
		rig_die("mmap: %m");
	memset(pages, byte, size);
	munmap(pages, size);
}

static void gather_bits(const struct dpled_virt_record *record, void *data)
{
	const u16 *words = (const u16 *)(record + 1);

	for (size_t i = 0; i < record->length / sizeof(*words); i++)
		*(u16 *)data |= words[i];
}

TEST_F(memory, stream_and_dump_hold_nothing_stale)
{
	static const u16 black[40 * 16 * DPLED_COLOURS];
	/* Six colours, LE, ROW, and A to C. */
	const u16 used = BIT(11) - 1;
	struct dpled_bytes dumps[2];
	struct rig *rig = &self->rig;
	struct dpled_error err;
	static u16 bits;

	rig_start_controller(rig, &plain);
	rig_hook(rig, NULL, gather_bits, &bits);
	for (int i = 0; i < 2; i++) {
		soil_free_pages(i ? 0xff : 0xaa);
		ASSERT_EQ(0, rig_bind(rig));
		ASSERT_TRUE(rig_wait_frames(rig, 20));
		ASSERT_TRUE(rig_wait_shown(rig, black));

		/* A shorter frame must not end in the tail of a longer one. */
		if (i)
			ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
		rig_set(rig, "groups", "2");
		rig_buffer_unmap(&self->buffer);
		rig_client_close(&self->client);
		ASSERT_TRUE(rig_wait_shown(rig, black));

		soil_free_pages(i ? 0xff : 0xaa);
		ASSERT_EQ(0, dpled_file_read(&dumps[i], rig_path(rig, "debug/stream"), 1 << 20,
					     &err));
		for (size_t at = 0; at < dumps[i].length; at += sizeof(u16))
			ASSERT_EQ(0, get_unaligned_le16(dumps[i].data + at) & ~used);
		ASSERT_EQ(0, rig_unbind(rig));
	}

	EXPECT_EQ(used, bits);
	ASSERT_GT(dumps[0].length, 40 * 16 * 16 / 2 * sizeof(u16));
	ASSERT_EQ(dumps[0].length, dumps[1].length);
	EXPECT_EQ(0, memcmp(dumps[0].data, dumps[1].data, dumps[0].length));
}

TEST_HARNESS_MAIN
