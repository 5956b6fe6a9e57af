// SPDX-License-Identifier: GPL-2.0
/* The ring of records, and the character device that reads it. uapi.h has the rules. */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/kref.h>
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "virt.h"

#define DPLED_VIRT_MIN_BUFFER_KIB	256
#define DPLED_VIRT_MAX_BUFFER_KIB	SZ_256K
#define DPLED_VIRT_DRAIN_TIMEOUT	(10 * HZ)

static unsigned int buffer_kib = SZ_32K;
module_param(buffer_kib, uint, 0444);
MODULE_PARM_DESC(buffer_kib, "How much of each stream is kept for readers, in KiB (default 32768)");

static DEFINE_IDA(dpled_virt_ids);

/**
 * struct dpled_virt_stream - outlives its controller for as long as it is open
 * @ref: one for the controller and one for each reader
 * @lock: held while records are added; protects @head and @ring
 * @changed: woken for new records, the end, and a reader that leaves
 * @head: bytes ever added; always at the end of a message
 * @ended: no more will be
 * @size: of @ring; a power of two
 * @ring: the last records
 */
struct dpled_virt_stream {
	struct kref ref;
	struct mutex lock; /* see above */
	wait_queue_head_t changed;
	u64 head;
	bool ended;
	size_t size;
	u8 *ring;
};

struct dpled_virt_reader {
	struct dpled_virt_stream *stream;
	struct mutex lock; /* one read at a time */
	u64 position;
	bool lost;
};

static void dpled_virt_stream_free(struct kref *ref)
{
	struct dpled_virt_stream *stream = container_of(ref, struct dpled_virt_stream, ref);

	vfree(stream->ring);
	kfree(stream);
}

/* Where @position is in the ring, and how many of @length bytes come before it wraps. */
static u8 *dpled_virt_ring_at(struct dpled_virt_stream *stream, u64 position, size_t length,
			      size_t *first)
{
	size_t offset = position & (stream->size - 1);

	*first = min(length, stream->size - offset);

	return stream->ring + offset;
}

static void dpled_virt_ring_put(struct dpled_virt_stream *stream, const void *bytes, size_t length)
{
	size_t first;
	u8 *at = dpled_virt_ring_at(stream, stream->head, length, &first);

	if (!length)
		return;

	memcpy(at, bytes, first);
	memcpy(stream->ring, bytes + first, length - first);
	stream->head += length;
}

static size_t dpled_virt_ring_record_size(struct dpled_virt_stream *stream, u64 position)
{
	size_t first;
	u32 *length;

	/* Records are aligned, so that no member of one is split by the ring's end. */
	position += offsetof(struct dpled_virt_record, length);
	length = (u32 *)dpled_virt_ring_at(stream, position, sizeof(*length), &first);

	return DPLED_VIRT_RECORD_SIZE(*length);
}

void dpled_virt_stream_begin(struct dpled_virt_stream *stream)
{
	mutex_lock(&stream->lock);
}

void dpled_virt_stream_end(struct dpled_virt_stream *stream)
{
	mutex_unlock(&stream->lock);
	wake_up_all(&stream->changed);
}

void dpled_virt_stream_add(struct dpled_virt_stream *stream, const struct dpled_virt_record *record,
			   const void *bytes)
{
	static const u64 padding;

	lockdep_assert_held(&stream->lock);
	dpled_virt_ring_put(stream, record, sizeof(*record));
	dpled_virt_ring_put(stream, bytes, record->length);
	dpled_virt_ring_put(stream, &padding, -record->length % sizeof(padding));
}

void dpled_virt_stream_event(struct dpled_virt_stream *stream, u16 type, u16 flags)
{
	struct dpled_virt_record record = {
		.time_ns = ktime_get_ns(),
		.type = type,
		.flags = flags,
	};

	dpled_virt_stream_begin(stream);
	dpled_virt_stream_add(stream, &record, NULL);
	dpled_virt_stream_end(stream);
}

static void dpled_virt_stream_finish(struct dpled_virt_stream *stream)
{
	dpled_virt_stream_begin(stream);
	stream->ended = true;
	dpled_virt_stream_end(stream);
}

void dpled_virt_stream_drain(struct dpled_virt_stream *stream)
{
	dpled_virt_stream_finish(stream);
	wait_event_timeout(stream->changed, kref_read(&stream->ref) == 1, DPLED_VIRT_DRAIN_TIMEOUT);
}

/* Sends the reader to now if it is more than @allowed bytes behind. Returns whether it was. */
static bool dpled_virt_reader_skip(struct dpled_virt_reader *reader, size_t allowed)
{
	struct dpled_virt_stream *stream = reader->stream;

	mutex_lock(&stream->lock);
	if (stream->head - reader->position > allowed) {
		reader->position = stream->head;
		WRITE_ONCE(reader->lost, true);
	}
	mutex_unlock(&stream->lock);

	return reader->lost;
}

/* The bytes of the whole records that are ready and fit in @room. */
static size_t dpled_virt_reader_measure(struct dpled_virt_reader *reader, size_t room)
{
	struct dpled_virt_stream *stream = reader->stream;
	size_t length = 0, size;
	u64 ready;

	mutex_lock(&stream->lock);
	ready = stream->head - reader->position;
	while (length < ready && ready <= stream->size) {
		size = dpled_virt_ring_record_size(stream, reader->position + length);
		if (size > room - length)
			break;
		length += size;
	}
	mutex_unlock(&stream->lock);

	return length;
}

static ssize_t dpled_virt_reader_copy(struct dpled_virt_reader *reader, char __user *to,
				      size_t room)
{
	struct dpled_virt_record lost = { .type = DPLED_VIRT_LOST };
	struct dpled_virt_stream *stream = reader->stream;
	size_t length = dpled_virt_reader_measure(reader, room), first;
	u8 *at = dpled_virt_ring_at(stream, reader->position, length, &first);

	/* A slow reader must not hold up the wire, so it copies unlocked and checks afterwards. */
	if (copy_to_user(to, at, first) || copy_to_user(to + first, stream->ring, length - first))
		return -EFAULT;

	if (!dpled_virt_reader_skip(reader, stream->size)) {
		reader->position += length;
		return length;
	}

	lost.time_ns = ktime_get_ns();
	if (copy_to_user(to, &lost, sizeof(lost)))
		return -EFAULT;
	WRITE_ONCE(reader->lost, false);

	return sizeof(lost);
}

static bool dpled_virt_reader_ready(struct dpled_virt_reader *reader)
{
	/* Only a hint, so it needs no lock. */
	return data_race(reader->lost || reader->position != reader->stream->head);
}

static ssize_t dpled_virt_read(struct file *file, char __user *to, size_t room, loff_t *offset)
{
	struct dpled_virt_reader *reader = file->private_data;
	struct dpled_virt_stream *stream = reader->stream;
	ssize_t ret;

	if (room < DPLED_VIRT_MAX_RECORD)
		return -EINVAL;

	do {
		bool ended = READ_ONCE(stream->ended);

		if (mutex_lock_interruptible(&reader->lock))
			return -ERESTARTSYS;
		ret = dpled_virt_reader_copy(reader, to, room);
		mutex_unlock(&reader->lock);
		if (ret || ended)
			return ret;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;

		ret = wait_event_interruptible(stream->changed,
					       dpled_virt_reader_ready(reader) ||
					       READ_ONCE(stream->ended));
	} while (!ret);

	return ret;
}

static __poll_t dpled_virt_poll(struct file *file, poll_table *wait)
{
	struct dpled_virt_reader *reader = file->private_data;
	__poll_t events = 0;

	poll_wait(file, &reader->stream->changed, wait);
	if (READ_ONCE(reader->stream->ended))
		events |= EPOLLHUP;
	if (dpled_virt_reader_ready(reader))
		events |= EPOLLIN | EPOLLRDNORM;

	return events;
}

static long dpled_virt_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct dpled_virt_reader *reader = file->private_data;

	if (command != DPLED_VIRT_SKIP)
		return -ENOTTY;

	if (mutex_lock_interruptible(&reader->lock))
		return -ERESTARTSYS;
	dpled_virt_reader_skip(reader, 0);
	mutex_unlock(&reader->lock);

	return 0;
}

static int dpled_virt_open(struct inode *inode, struct file *file)
{
	struct dpled_virt *virt = container_of(file->private_data, struct dpled_virt, misc);
	struct dpled_virt_reader *reader;

	reader = kzalloc(sizeof(*reader), GFP_KERNEL);
	if (!reader)
		return -ENOMEM;

	mutex_init(&reader->lock);
	reader->stream = virt->stream;
	kref_get(&reader->stream->ref);
	file->private_data = reader;

	return stream_open(inode, file);
}

static void dpled_virt_stream_leave(struct dpled_virt_stream *stream)
{
	static DEFINE_MUTEX(leaving);

	/* The lock keeps the stream alive for the wake-up that follows the put. */
	mutex_lock(&leaving);
	if (!kref_put(&stream->ref, dpled_virt_stream_free))
		wake_up_all(&stream->changed);
	mutex_unlock(&leaving);
}

static int dpled_virt_release(struct inode *inode, struct file *file)
{
	struct dpled_virt_reader *reader = file->private_data;

	dpled_virt_stream_leave(reader->stream);
	kfree(reader);

	return 0;
}

static const struct file_operations dpled_virt_fops = {
	.owner = THIS_MODULE,
	.open = dpled_virt_open,
	.release = dpled_virt_release,
	.read = dpled_virt_read,
	.poll = dpled_virt_poll,
	.unlocked_ioctl = dpled_virt_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static ssize_t panel_show(struct device *dev, struct device_attribute *attr, char *page)
{
	struct miscdevice *misc = dev_get_drvdata(dev);

	return dpled_virt_standalone_describe(container_of(misc, struct dpled_virt, misc), page);
}
static DEVICE_ATTR_RO(panel);

static struct attribute *dpled_virt_attrs[] = {
	&dev_attr_panel.attr,
	NULL
};
ATTRIBUTE_GROUPS(dpled_virt);

static void dpled_virt_stream_put(void *stream)
{
	dpled_virt_stream_finish(stream);
	dpled_virt_stream_leave(stream);
}

static int dpled_virt_stream_alloc(struct dpled_virt *virt)
{
	struct dpled_virt_stream *stream;
	int ret;

	if (buffer_kib < DPLED_VIRT_MIN_BUFFER_KIB || buffer_kib > DPLED_VIRT_MAX_BUFFER_KIB)
		return dev_err_probe(virt->dev, -ERANGE, "buffer_kib=%u: allowed: %u to %u\n",
				     buffer_kib, DPLED_VIRT_MIN_BUFFER_KIB,
				     DPLED_VIRT_MAX_BUFFER_KIB);

	stream = kzalloc(sizeof(*stream), GFP_KERNEL);
	if (!stream)
		return -ENOMEM;

	kref_init(&stream->ref);
	mutex_init(&stream->lock);
	init_waitqueue_head(&stream->changed);
	ret = devm_add_action_or_reset(virt->dev, dpled_virt_stream_put, stream);
	if (ret)
		return ret;

	virt->stream = stream;
	stream->size = roundup_pow_of_two(buffer_kib) * SZ_1K;
	stream->ring = vzalloc(stream->size);

	return stream->ring ? 0 : -ENOMEM;
}

static void dpled_virt_free_id(void *data)
{
	struct dpled_virt *virt = data;

	ida_free(&dpled_virt_ids, virt->id);
}

static void dpled_virt_deregister(void *misc)
{
	misc_deregister(misc);
}

int dpled_virt_stream_init(struct dpled_virt *virt)
{
	int ret;

	virt->id = ida_alloc(&dpled_virt_ids, GFP_KERNEL);
	if (virt->id < 0)
		return virt->id;

	ret = devm_add_action_or_reset(virt->dev, dpled_virt_free_id, virt) ?:
	      dpled_virt_stream_alloc(virt);
	if (ret)
		return ret;

	virt->misc.name = devm_kasprintf(virt->dev, GFP_KERNEL, DPLED_VIRT_NAME "%d", virt->id);
	if (!virt->misc.name)
		return -ENOMEM;

	virt->misc.minor = MISC_DYNAMIC_MINOR;
	virt->misc.fops = &dpled_virt_fops;
	virt->misc.parent = virt->dev;
	virt->misc.groups = dpled_virt_groups;

	return misc_register(&virt->misc) ?:
	       devm_add_action_or_reset(virt->dev, dpled_virt_deregister, &virt->misc);
}
