// SPDX-License-Identifier: GPL-2.0
/* An SPI controller that takes as long as the wire would, and records what it is sent. */

#include <linux/crc32.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "../dpled/compat.h"
#include "virt.h"

/* That of a Raspberry Pi 3 or 4. */
#define DPLED_VIRT_DEFAULT_TRANSFER	65532
#define DPLED_VIRT_MIN_TRANSFER		16
#define DPLED_VIRT_MAX_PAYLOAD		(DPLED_VIRT_MAX_RECORD - sizeof(struct dpled_virt_record))

static size_t dpled_virt_max_transfer_size(struct spi_device *spi)
{
	struct dpled_virt *virt = spi_controller_get_devdata(spi->controller);

	return virt->max_transfer;
}

/* The SPI core can map these two kinds of memory. */
static bool dpled_virt_dma_safe(const void *buffer)
{
	return !object_is_on_stack(buffer) && (is_vmalloc_addr(buffer) || virt_addr_valid(buffer));
}

static int dpled_virt_check(struct dpled_virt *virt, struct spi_transfer *xfer)
{
	const char *fault = NULL;

	if (xfer->rx_buf)
		fault = "has a receive buffer";
	else if (xfer->len > virt->max_transfer)
		fault = "is too long";
	else if (!xfer->speed_hz)
		fault = "has no speed";
	else if (xfer->len && !(xfer->tx_buf && dpled_virt_dma_safe(xfer->tx_buf)))
		fault = "is not DMA-safe";
	if (!fault)
		return 0;

	dev_err_ratelimited(virt->dev, "a transfer of %u bytes %s\n", xfer->len, fault);

	return -EINVAL;
}

static u32 dpled_virt_speed(struct dpled_virt *virt, u32 wanted)
{
	if (!virt->clock_hz)
		return wanted;

	return virt->clock_hz / (u32)DIV_ROUND_UP_ULL(virt->clock_hz, wanted);
}

static u64 dpled_virt_wire_ns(const struct spi_transfer *xfer, u32 bytes)
{
	u32 clocks_per_byte = BITS_PER_BYTE / max_t(u32, xfer->tx_nbits, 1);

	return mul_u64_u32_div(mul_u32_u32(bytes, clocks_per_byte), NSEC_PER_SEC,
			       xfer->effective_speed_hz);
}

static u32 dpled_virt_checksum(struct spi_message *msg)
{
	struct spi_transfer *xfer;
	u32 sum = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list)
		sum = crc32_le(sum, xfer->tx_buf, xfer->len);

	return sum;
}

static void dpled_virt_record_transfer(struct dpled_virt *virt, const struct spi_transfer *xfer,
				       u32 length, ktime_t start, u16 flags)
{
	u32 done = 0;

	do {
		struct dpled_virt_record record = {
			.time_ns = ktime_to_ns(start) + dpled_virt_wire_ns(xfer, done),
			.length = min_t(u32, length - done, DPLED_VIRT_MAX_PAYLOAD),
			.speed_hz = xfer->effective_speed_hz,
			.type = DPLED_VIRT_DATA,
			.lanes = max_t(u32, xfer->tx_nbits, 1),
		};

		if (done + record.length == length)
			record.flags = flags;
		dpled_virt_stream_add(virt->stream, &record, xfer->tx_buf + done);
		done += record.length;
	} while (done < length);
}

/* Records the first @msg->actual_length bytes. */
static void dpled_virt_record_message(struct dpled_virt *virt, struct spi_message *msg,
				      ktime_t time, u16 end_flags)
{
	u32 left = msg->actual_length;
	struct spi_transfer *xfer;

	dpled_virt_stream_begin(virt->stream);
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &msg->transfers) || left < xfer->len;
		u16 flags = DPLED_VIRT_TRANSFER_END;
		u32 length = min(left, xfer->len);

		if (last)
			flags |= DPLED_VIRT_MESSAGE_END | end_flags;
		/* On a message's last transfer, cs_change means the opposite. */
		if (last != xfer->cs_change || (flags & DPLED_VIRT_FAILED))
			flags |= DPLED_VIRT_DESELECT;

		dpled_virt_record_transfer(virt, xfer, length, time, flags);
		if (last)
			break;
		time = ktime_add_ns(time, dpled_virt_wire_ns(xfer, length));
		left -= length;
	}
	dpled_virt_stream_end(virt->stream);
}

static void dpled_virt_sleep_until(ktime_t time)
{
	while (ktime_before(ktime_get(), time)) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
}

static int dpled_virt_send(struct dpled_virt *virt, struct spi_message *msg)
{
	struct dpled_virt_faults *faults = &virt->faults;
	bool verify = READ_ONCE(faults->verify);
	u32 limit = U32_MAX, checksum = 0;
	struct spi_transfer *xfer;
	ktime_t start, end;
	u16 flags = 0;

	/* A message that was waiting follows at once, however late this thread was woken. */
	if (dpled_virt_faults_stall(faults) || !virt->backlog)
		start = ktime_get();
	else
		start = virt->wire_free;

	if (dpled_virt_faults_fail(faults)) {
		limit = READ_ONCE(faults->fail_after);
		flags |= DPLED_VIRT_FAILED;
	}

	end = start;
	msg->actual_length = 0;
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		u32 length = min(xfer->len, limit - msg->actual_length);

		xfer->effective_speed_hz = dpled_virt_speed(virt, xfer->speed_hz);
		end = ktime_add_ns(end, dpled_virt_wire_ns(xfer, length));
		msg->actual_length += length;
	}
	virt->wire_free = ktime_add_us(end, min_t(u32, READ_ONCE(faults->late_us), USEC_PER_SEC));

	if (verify)
		checksum = dpled_virt_checksum(msg);
	dpled_virt_sleep_until(virt->wire_free);
	if (verify && checksum != dpled_virt_checksum(msg))
		flags |= DPLED_VIRT_TORN;

	dpled_virt_record_message(virt, msg, start, flags);
	virt->messages++;

	return flags & DPLED_VIRT_FAILED ? -EIO : 0;
}

/* There is nothing to prepare, but a real controller may find no memory for it. */
static int dpled_virt_optimize_message(struct spi_message *msg)
{
	struct dpled_virt *virt = spi_controller_get_devdata(msg->spi->controller);

	return atomic_dec_if_positive(&virt->faults.refuse) >= 0 ? -ENOMEM : 0;
}

static int dpled_virt_transfer_one_message(struct spi_controller *spi, struct spi_message *msg)
{
	struct dpled_virt *virt = spi_controller_get_devdata(spi);
	struct spi_transfer *xfer;
	int ret = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list)
		ret = ret ?: dpled_virt_check(virt, xfer);

	msg->status = ret ?: dpled_virt_send(virt, msg);
	virt->backlog = !ret && spi_get_next_queued_message(spi);
	spi_finalize_current_message(spi);

	return 0;
}

static int dpled_virt_read_properties(struct dpled_virt *virt)
{
	virt->max_transfer = DPLED_VIRT_DEFAULT_TRANSFER;
	device_property_read_u32(virt->dev, "dpled,max-transfer-size", &virt->max_transfer);
	if (virt->max_transfer < DPLED_VIRT_MIN_TRANSFER)
		return dev_err_probe(virt->dev, -EINVAL,
				     "dpled,max-transfer-size: %u is too small; allowed: %u or more\n",
				     virt->max_transfer, DPLED_VIRT_MIN_TRANSFER);

	device_property_read_u32(virt->dev, "clock-frequency", &virt->clock_hz);

	return 0;
}

static int dpled_virt_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *spi;
	struct dpled_virt *virt;
	int ret;

	spi = devm_spi_alloc_host(dev, sizeof(*virt));
	if (!spi)
		return -ENOMEM;

	virt = spi_controller_get_devdata(spi);
	virt->dev = dev;
	virt->spi = spi;
	platform_set_drvdata(pdev, virt);

	spi->dev.of_node = dev->of_node;
	spi->bus_num = -1;
	spi->num_chipselect = 1;
	spi->mode_bits = SPI_TX_DUAL | SPI_TX_QUAD | SPI_TX_OCTAL;
	spi->bits_per_word_mask = SPI_BPW_MASK(8);
	spi->max_transfer_size = dpled_virt_max_transfer_size;
	spi->transfer_one_message = dpled_virt_transfer_one_message;
	dpled_spi_set_optimizer(spi, dpled_virt_optimize_message);

	ret = dpled_virt_read_properties(virt) ?:
	      dpled_virt_stream_init(virt) ?:
	      dpled_virt_faults_init(virt) ?:
	      dpled_virt_power_init(virt) ?:
	      devm_spi_register_controller(dev, spi);
	if (ret)
		return ret;

	return dpled_virt_standalone_init(virt);
}

/* Lets a reader see how the panel was left. */
static void dpled_virt_shutdown(struct platform_device *pdev)
{
	struct dpled_virt *virt = platform_get_drvdata(pdev);

	dpled_virt_stream_drain(virt->stream);
}

static int dpled_virt_suspend(struct device *dev)
{
	struct dpled_virt *virt = dev_get_drvdata(dev);

	return spi_controller_suspend(virt->spi);
}

static int dpled_virt_resume(struct device *dev)
{
	struct dpled_virt *virt = dev_get_drvdata(dev);

	return spi_controller_resume(virt->spi);
}

static DEFINE_SIMPLE_DEV_PM_OPS(dpled_virt_pm_ops, dpled_virt_suspend, dpled_virt_resume);

static const struct of_device_id dpled_virt_of_match[] = {
	{ .compatible = DPLED_VIRT_COMPATIBLE },
	{ }
};
MODULE_DEVICE_TABLE(of, dpled_virt_of_match);

struct platform_driver dpled_virt_driver = {
	.driver = {
		.name = DPLED_VIRT_NAME,
		.of_match_table = dpled_virt_of_match,
		.pm = pm_sleep_ptr(&dpled_virt_pm_ops),
	},
	.probe = dpled_virt_probe,
	.shutdown = dpled_virt_shutdown,
};
