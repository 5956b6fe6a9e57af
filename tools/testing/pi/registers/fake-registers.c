// SPDX-License-Identifier: GPL-2.0
/*
 * Plays the display hardware that QEMU's Raspberry Pi lacks. The devicetree puts
 * the registers of the HVS, the pixel valves, DPI and HDMI into spare RAM. At the
 * end of each frame this takes up the new display list, raises the pixel valve's
 * interrupt, and writes what the DPI pins carried to a file on the host. A DPI
 * frame lasts as long as its raster takes at the rate of the real clock driver.
 */

#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/clk-provider.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/io.h>
#include <linux/irqdesc.h>
#include <linux/module.h>
#include <linux/of_irq.h>
#include <linux/panic_notifier.h>

#include "compat.h"

/* tools/testing/pi/make-board has the same map. */
#define REGISTERS		0x30000000
#define REGISTERS_SIZE		0x20000
#define PV(i)			(0x10000 + (i) * 0x1000)
#define DPI			0x14000
#define HDMI			0x15000

#define HVS_CHANNELS		3
#define HVS_LIST(channel)	(0x20 + 4 * (channel))
#define HVS_ACTIVE(channel)	(0x30 + 4 * (channel))
#define HVS_STATUS(channel)	(0x48 + 0x10 * (channel))
#define HVS_STATUS_EMPTY	BIT(28)
#define HVS_LISTS		(pi4 ? 0x4000 : 0x2000)

#define PLANE_END		BIT(31)
#define PLANE_WORDS		GENMASK(29, 24)
#define PLANE_UNSCALED		(pi4 ? BIT(15) : BIT(4))
#define PLANE_FORMAT		GENMASK(3, 0)
#define PLANE_FORMAT_8888	7
#define PLANE_ADDRESS		(pi4 ? 5 : 4)
#define PLANE_PITCH		(PLANE_ADDRESS + 2)
#define BUS_TO_RAM		GENMASK(29, 0)

#define PV_CONTROL		0x00
#define PV_V_CONTROL		0x04
#define PV_ENABLE		BIT(0)
#define PV_HORZA		0x0c
#define PV_HORZB		0x10
#define PV_VERTA		0x14
#define PV_VERTB		0x18
#define PV_PORCH		GENMASK(31, 16)
#define PV_SYNC_OR_ACTIVE	GENMASK(15, 0)
#define PV_INTEN		0x24
#define PV_INTSTAT		0x28
#define PV_INT_FRONT_PORCH	BIT(7)

#define DPI_ID			0x04
#define DPI_ID_VALUE		0x00647069

#define HDMI_FIFO_CTL		0x5c
#define HDMI_FIFO_RECENTER_DONE	BIT(14)

#define SEMIHOSTING_OPEN	1
#define SEMIHOSTING_WRITE	5
#define SEMIHOSTING_EXIT	0x18
#define SEMIHOSTING_EXIT_NORMAL	0x20026
#define SEMIHOSTING_MODE_WB	5

/* Writes to RAM cannot be trapped, and vc4 waits only a millisecond for HDMI's FIFO. */
#define POLL_NS			(500 * NSEC_PER_USEC)
#define MONITOR_FRAME_NS	(NSEC_PER_SEC / 60)
#define MAX_LINE		4096

static bool pi4;
module_param(pi4, bool, 0444);

/* How often DPI's pixel valve was started, its frames, and those that were not one plain plane. */
static unsigned int starts, frames, bad_frames;
module_param(starts, uint, 0444);
module_param(frames, uint, 0444);
module_param(bad_frames, uint, 0444);

static void __iomem *regs;
static struct hrtimer timer;
static long recording;
static struct clk *dpi_clock;
static unsigned long dpi_hz;

static struct pixel_valve {
	const char *node;
	int irq;
	bool running;
	ktime_t frame_end;
} valves[] = {
	{ "/soc/pixelvalve@7e206000" },
	{ "/soc/pixelvalve@7e207000" },
	{ "/soc/pixelvalve@7e807000" },
};

static long semihost(long operation, long a, long b, long c)
{
	long block[] = { a, b, c };

	register long x0 asm("x0") = operation;
	register long *x1 asm("x1") = block;

	asm volatile("hlt #0xf000" : "+r"(x0) : "r"(x1) : "memory");

	return x0;
}

/* Takes the name of a new file on the host, or "none". */
static int record_set(const char *value, const struct kernel_param *param)
{
	long file = 0;

	if (!sysfs_streq(value, "none"))
		file = semihost(SEMIHOSTING_OPEN, (long)value, SEMIHOSTING_MODE_WB, strlen(value));
	WRITE_ONCE(recording, max(file, 0L));

	return file < 0 ? -EIO : 0;
}

static const struct kernel_param_ops record_ops = { .set = record_set };
module_param_cb(record, &record_ops, NULL, 0200);

/* QEMU's board cannot reset itself here. A boot ends when init does, which is a panic. */
static int quit(struct notifier_block *notifier, unsigned long event, void *message)
{
	return semihost(SEMIHOSTING_EXIT, SEMIHOSTING_EXIT_NORMAL, 0, 0);
}

static struct notifier_block quit_notifier = { .notifier_call = quit };

static u32 blanking(u32 first, u32 second)
{
	u32 a = readl(regs + PV(0) + first), b = readl(regs + PV(0) + second);

	return FIELD_GET(PV_PORCH, a) + FIELD_GET(PV_SYNC_OR_ACTIVE, a) + FIELD_GET(PV_PORCH, b);
}

static u32 active(u32 second)
{
	return FIELD_GET(PV_SYNC_OR_ACTIVE, readl(regs + PV(0) + second));
}

static u64 frame_ns(u32 index)
{
	u64 width = active(PV_HORZB) + blanking(PV_HORZA, PV_HORZB);
	u64 height = active(PV_VERTB) + blanking(PV_VERTA, PV_VERTB);

	return index ? MONITOR_FRAME_NS : width * height * NSEC_PER_SEC / READ_ONCE(dpi_hz);
}

static void record_frame(long file)
{
	static const u32 low_pins[2 * MAX_LINE];
	u32 __iomem *plane = regs + HVS_LISTS + 4 * readl(regs + HVS_ACTIVE(0));
	u32 width = active(PV_HORZB), height = active(PV_VERTB);
	u32 hblank = blanking(PV_HORZA, PV_HORZB), vblank = blanking(PV_VERTA, PV_VERTB);
	u32 control = readl(plane), pitch = readl(plane + PLANE_PITCH) & 0xffff, y;
	const void *pixels = NULL;

	/* An empty list shows the background, which is black. */
	if (!(control & PLANE_END)) {
		if (!(control & PLANE_UNSCALED) ||
		    FIELD_GET(PLANE_FORMAT, control) != PLANE_FORMAT_8888 ||
		    !(readl(plane + FIELD_GET(PLANE_WORDS, control)) & PLANE_END))
			bad_frames++;
		pixels = phys_to_virt(readl(plane + PLANE_ADDRESS) & BUS_TO_RAM);
	}

	for (y = 0; y < height + vblank; y++) {
		const void *line = pixels && y < height ? pixels + y * pitch : low_pins;

		semihost(SEMIHOSTING_WRITE, file, (long)line, width * sizeof(u32));
		semihost(SEMIHOSTING_WRITE, file, (long)low_pins, hblank * sizeof(u32));
	}
}

/* While DPI runs, it has channel 0 to itself. */
static void take_up_lists(u32 index)
{
	u32 channel;

	for (channel = 0; channel < HVS_CHANNELS; channel++)
		if (!channel == !index || !valves[0].running)
			writel(readl(regs + HVS_LIST(channel)), regs + HVS_ACTIVE(channel));
}

static void valve_poll(u32 index, ktime_t now)
{
	struct pixel_valve *valve = &valves[index];
	void __iomem *pv = regs + PV(index);
	bool was_running = valve->running;
	long file = READ_ONCE(recording);

	valve->running = (readl(pv + PV_CONTROL) & readl(pv + PV_V_CONTROL) & PV_ENABLE) &&
			 (index || __clk_is_enabled(dpi_clock));
	if (!valve->running)
		return;

	if (!was_running) {
		starts += !index;
		valve->frame_end = now + frame_ns(index);
		take_up_lists(index);
	}
	if (now < valve->frame_end)
		return;

	frames += !index;
	if (!index && file)
		record_frame(file);
	valve->frame_end += frame_ns(index);
	take_up_lists(index);

	if (readl(pv + PV_INTEN) & PV_INT_FRONT_PORCH) {
		writel(PV_INT_FRONT_PORCH, pv + PV_INTSTAT);
		generic_handle_irq_safe(valve->irq);
	}
}

static enum hrtimer_restart poll(struct hrtimer *expired)
{
	void __iomem *fifo = regs + HDMI + HDMI_FIFO_CTL;
	ktime_t now = ktime_get(), next = now + POLL_NS;
	u32 i;

	writel(readl(fifo) | HDMI_FIFO_RECENTER_DONE, fifo);
	for (i = 0; i < ARRAY_SIZE(valves); i++) {
		valve_poll(i, now);
		if (valves[i].running)
			next = min(next, valves[i].frame_end);
	}
	hrtimer_set_expires(expired, next);

	return HRTIMER_RESTART;
}

/* The timer may not sleep, as clk_get_rate() does. */
static int dpi_rate_changed(struct notifier_block *notifier, unsigned long event, void *data)
{
	const struct clk_notifier_data *change = data;

	if (event == POST_RATE_CHANGE)
		WRITE_ONCE(dpi_hz, change->new_rate);

	return NOTIFY_OK;
}

static struct notifier_block dpi_rate_notifier = { .notifier_call = dpi_rate_changed };

static int follow_dpi_rate(void)
{
	dpi_clock = of_clk_get_by_name(of_find_node_by_path("/soc/dpi@7e208000"), "pixel");
	if (IS_ERR(dpi_clock))
		return PTR_ERR(dpi_clock);

	dpi_hz = clk_get_rate(dpi_clock);

	return clk_notifier_register(dpi_clock, &dpi_rate_notifier);
}

/* The monitor has no EDID, so vc4 falls back on standard modes. */
static int ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	return -ENXIO;
}

static u32 ddc_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm ddc_algorithm = {
	.master_xfer = ddc_transfer,
	.functionality = ddc_functionality,
};

static struct i2c_adapter ddc = { .algo = &ddc_algorithm, .name = "no-ddc" };

static int __init fake_registers_init(void)
{
	int ret;
	u32 i;

	atomic_notifier_chain_register(&panic_notifier_list, &quit_notifier);

	regs = ioremap(REGISTERS, REGISTERS_SIZE);
	if (!regs)
		return -ENOMEM;

	memset_io(regs, 0, REGISTERS_SIZE);
	writel(DPI_ID_VALUE, regs + DPI + DPI_ID);
	for (i = 0; i < HVS_CHANNELS; i++)
		writel(HVS_STATUS_EMPTY, regs + HVS_STATUS(i));
	for (i = 0; i < ARRAY_SIZE(valves); i++)
		valves[i].irq = irq_of_parse_and_map(of_find_node_by_path(valves[i].node), 0);

	ret = follow_dpi_rate();
	if (ret)
		return ret;

	dpled_hrtimer_setup(&timer, poll, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	hrtimer_start(&timer, ktime_get(), HRTIMER_MODE_ABS);

	ddc.dev.of_node = of_find_node_by_path("/soc/i2c@7e805000");

	return i2c_add_adapter(&ddc);
}
module_init(fake_registers_init);

MODULE_DESCRIPTION("Stands in for a Raspberry Pi's display hardware under QEMU");
MODULE_LICENSE("GPL");
