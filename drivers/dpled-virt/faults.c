// SPDX-License-Identifier: GPL-2.0
/* Fault injection through debugfs. Documentation/internals/testing.rst describes the files. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>

#include "virt.h"

/* A stall always ends, because whoever unbinds a device must wait for its messages. */
#define DPLED_VIRT_MAX_STALL_MS	60000

bool dpled_virt_faults_stall(struct dpled_virt_faults *faults)
{
	bool stalled = false;

	for (;;) {
		s64 until = atomic64_read(&faults->stalled_until);
		s64 left = until - ktime_get_ns();

		if (left <= 0)
			return stalled;

		wait_event_hrtimeout(faults->stall_changed,
				     atomic64_read(&faults->stalled_until) != until,
				     ns_to_ktime(left));
		stalled = true;
	}
}

bool dpled_virt_faults_fail(struct dpled_virt_faults *faults)
{
	return atomic_read(&faults->fail) > 0 && atomic_dec_if_positive(&faults->fail_skip) < 0 &&
	       atomic_dec_if_positive(&faults->fail) >= 0;
}

static int dpled_virt_stall_get(void *data, u64 *ms)
{
	struct dpled_virt_faults *faults = data;
	s64 left = atomic64_read(&faults->stalled_until) - ktime_get_ns();

	*ms = left > 0 ? DIV_ROUND_UP_ULL(left, NSEC_PER_MSEC) : 0;

	return 0;
}

static int dpled_virt_stall_set(void *data, u64 ms)
{
	struct dpled_virt_faults *faults = data;

	if (ms > DPLED_VIRT_MAX_STALL_MS)
		return -ERANGE;

	atomic64_set(&faults->stalled_until, ktime_get_ns() + ms * NSEC_PER_MSEC);
	wake_up_all(&faults->stall_changed);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(dpled_virt_stall_fops, dpled_virt_stall_get, dpled_virt_stall_set,
			 "%llu\n");

static int dpled_virt_power_loss_set(void *stream, u64 value)
{
	if (value != 1)
		return -EINVAL;

	dpled_virt_stream_event(stream, DPLED_VIRT_POWER_LOSS, 0);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(dpled_virt_power_loss_fops, NULL, dpled_virt_power_loss_set, "%llu\n");

static void dpled_virt_faults_remove(void *directory)
{
	debugfs_remove(directory);
}

int dpled_virt_faults_init(struct dpled_virt *virt)
{
	struct dpled_virt_faults *faults = &virt->faults;
	struct dentry *directory;

	init_waitqueue_head(&faults->stall_changed);

	directory = debugfs_create_dir(virt->misc.name, NULL);
	debugfs_create_atomic_t("fail", 0600, directory, &faults->fail);
	debugfs_create_atomic_t("fail_skip", 0600, directory, &faults->fail_skip);
	debugfs_create_u32("fail_after", 0600, directory, &faults->fail_after);
	debugfs_create_atomic_t("refuse", 0600, directory, &faults->refuse);
	debugfs_create_u32("late_us", 0600, directory, &faults->late_us);
	debugfs_create_bool("verify", 0600, directory, &faults->verify);
	debugfs_create_ulong("messages", 0400, directory, &virt->messages);
	debugfs_create_file_unsafe("stall_ms", 0600, directory, faults, &dpled_virt_stall_fops);
	debugfs_create_file_unsafe("power_loss", 0200, directory, virt->stream,
				   &dpled_virt_power_loss_fops);

	return devm_add_action_or_reset(virt->dev, dpled_virt_faults_remove, directory);
}
