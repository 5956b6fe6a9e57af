// SPDX-License-Identifier: GPL-2.0
/*
 * Plays the display hardware that QEMU's Raspberry Pi lacks. The devicetree puts
 * the registers of the HVS, the pixel valves, DPI and HDMI into spare RAM. At the
 * end of each frame this takes up the new display list, raises the pixel valve's
 * interrupt, and writes what the DPI pins carried to a file on the host.
 */

#include <linux/bitfield.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/io.h>
#include <linux/irqdesc.h>
#include <linux/module.h>
#include <linux/of_irq.h>
#include <linux/panic_notifier.h>

/* tools/testing/pi/make-board has the same map. */
#define REGISTERS		0x30000000
#define REGISTERS_SIZE		0x20000
#define PV(i)			(0x10000 + (i) * 0x1000)
#define DPI			0x14000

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

#define SEMIHOSTING_OPEN	1
#define SEMIHOSTING_WRITE	5
#define SEMIHOSTING_EXIT	0x18
#define SEMIHOSTING_EXIT_NORMAL	0x20026
#define SEMIHOSTING_MODE_WB	5

/* A pixel valve that is switched off and on within a frame must still be seen to restart. */
#define TICKS_PER_FRAME		8
#define TICK_NS			(NSEC_PER_SEC / 60 / TICKS_PER_FRAME)
#define MAX_LINE		4096

static bool pi4;
module_param(pi4, bool, 0444);

/* How often DPI's pixel valve was started, and the frames that were not one plain plane. */
static unsigned int starts, bad_frames;
module_param(starts, uint, 0444);
module_param(bad_frames, uint, 0444);

static void __iomem *regs;
static struct hrtimer timer;
static long recording;

static struct pixel_valve {
	const char *node;
	int irq;
	u32 ticks;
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

static void record_frame(long file)
{
	static const u32 low_pins[2 * MAX_LINE];
	u32 __iomem *plane = regs + HVS_LISTS + 4 * readl(regs + HVS_ACTIVE(0));
	u32 width = FIELD_GET(PV_SYNC_OR_ACTIVE, readl(regs + PV(0) + PV_HORZB));
	u32 height = FIELD_GET(PV_SYNC_OR_ACTIVE, readl(regs + PV(0) + PV_VERTB));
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

static void valve_tick(u32 index)
{
	struct pixel_valve *valve = &valves[index];
	void __iomem *pv = regs + PV(index);
	long file = READ_ONCE(recording);
	u32 channel;

	if (!(readl(pv + PV_CONTROL) & readl(pv + PV_V_CONTROL) & PV_ENABLE)) {
		valve->ticks = 0;
		return;
	}

	if (!valve->ticks++)
		starts += !index;
	else if (valve->ticks % TICKS_PER_FRAME)
		return;
	else if (!index && file)
		record_frame(file);

	/* While DPI runs, it has channel 0 to itself. */
	for (channel = 0; channel < HVS_CHANNELS; channel++)
		if (!channel == !index || !valves[0].ticks)
			writel(readl(regs + HVS_LIST(channel)), regs + HVS_ACTIVE(channel));

	if (valve->ticks > 1 && readl(pv + PV_INTEN) & PV_INT_FRONT_PORCH) {
		writel(PV_INT_FRONT_PORCH, pv + PV_INTSTAT);
		generic_handle_irq_safe(valve->irq);
	}
}

static enum hrtimer_restart tick(struct hrtimer *expired)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(valves); i++)
		valve_tick(i);
	hrtimer_forward_now(expired, TICK_NS);

	return HRTIMER_RESTART;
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

	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer.function = tick;
	hrtimer_start(&timer, TICK_NS, HRTIMER_MODE_REL);

	ddc.dev.of_node = of_find_node_by_path("/soc/i2c@7e805000");

	return i2c_add_adapter(&ddc);
}
module_init(fake_registers_init);

MODULE_DESCRIPTION("Stands in for a Raspberry Pi's display hardware under QEMU");
MODULE_LICENSE("GPL");
