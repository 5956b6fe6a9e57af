// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>
#include <linux/platform_device.h>

#include "virt.h"

static int __init dpled_virt_init(void)
{
	int ret;

	ret = platform_driver_register(&dpled_virt_driver);
	if (ret)
		return ret;

	ret = dpled_virt_standalone_register();
	if (ret)
		platform_driver_unregister(&dpled_virt_driver);

	return ret;
}
module_init(dpled_virt_init);

static void __exit dpled_virt_exit(void)
{
	dpled_virt_standalone_unregister();
	platform_driver_unregister(&dpled_virt_driver);
}
module_exit(dpled_virt_exit);

MODULE_DESCRIPTION("Virtual SPI controller for trying dpled without hardware");
MODULE_SOFTDEP("pre: dpled");
MODULE_LICENSE("GPL");
