// SPDX-License-Identifier: GPL-2.0

#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "helper.h"

#define MOST_BYTES	64

KUNIT_DEFINE_ACTION_WRAPPER(remove_host, platform_device_unregister, struct platform_device *);
KUNIT_DEFINE_ACTION_WRAPPER(free_mapped, vfree, const void *);

static int is_controller(struct device *dev, void *found)
{
	if (!dev->class || strcmp(dev->class->name, "spi_master"))
		return 0;
	*(struct spi_controller **)found = container_of(dev, struct spi_controller, dev);

	return 1;
}

/* A device with no driver, on a virtual controller of its own. It goes with the controller. */
static struct spi_device *make_device(struct kunit *test)
{
	/* With a node, it makes no display of its own. */
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("dpled,max-transfer-size", MOST_BYTES),
		{ }
	};
	const struct platform_device_info info = {
		.name = "dpled-virt",
		.id = PLATFORM_DEVID_AUTO,
		.properties = properties,
	};
	struct spi_board_info board = { .modalias = "dpled-test", .max_speed_hz = 10000000 };
	struct platform_device *host = platform_device_register_full(&info);
	struct spi_controller *controller = NULL;
	struct spi_device *device;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, host);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_host, host), 0);
	if (!driver_find(info.name, &platform_bus_type))
		kunit_skip(test, "dpled-virt is not loaded");

	device_for_each_child(&host->dev, &controller, is_controller);
	KUNIT_ASSERT_NOT_NULL(test, controller);
	device = spi_new_device(controller, &board);
	KUNIT_ASSERT_NOT_NULL(test, device);

	return device;
}

static void only_memory_that_dma_can_reach_is_sent(struct kunit *test)
{
	struct spi_device *device = make_device(test);
	u8 *slab = kunit_kzalloc(test, MOST_BYTES, GFP_KERNEL);
	u8 *mapped = vzalloc(MOST_BYTES);
	u8 stack[4] = {};
	struct spi_transfer second_is_bad[] = {
		{ .tx_buf = slab, .len = MOST_BYTES },
		{ .tx_buf = stack, .len = sizeof(stack) },
	};

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_mapped, mapped), 0);
	KUNIT_EXPECT_EQ(test, spi_write(device, slab, MOST_BYTES), 0);
	KUNIT_EXPECT_EQ(test, spi_write(device, mapped, MOST_BYTES), 0);

	KUNIT_EXPECT_EQ(test, spi_write(device, stack, sizeof(stack)), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_sync_transfer(device, second_is_bad, 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_write(device, ZERO_SIZE_PTR, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_write(device, NULL, 1), -EINVAL);
}

static void reads_are_refused(struct kunit *test)
{
	struct spi_device *device = make_device(test);
	u8 *bytes = dpled_test_alloc(test, 2);
	struct spi_transfer both_ways = { .tx_buf = bytes, .rx_buf = bytes + 1, .len = 1 };

	KUNIT_EXPECT_EQ(test, spi_sync_transfer(device, &both_ways, 1), -EINVAL);
}

DPLED_TEST_SUITE(virt,
		 KUNIT_CASE(only_memory_that_dma_can_reach_is_sent),
		 KUNIT_CASE(reads_are_refused));
