// SPDX-License-Identifier: GPL-2.0
/*
 * Power comes first and goes last. An input that is driven high would feed an
 * unpowered chip through its protection diodes.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "supply.h"

/* The datasheets give no time for the chips' own reset, so this is generous. */
#define DPLED_POWER_ON_MS	20

int dpled_supply_on(struct dpled_supply *supply)
{
	if (supply->on)
		return 0;

	if (supply->regulator) {
		int ret = regulator_enable(supply->regulator);

		if (ret)
			return ret;
		msleep(DPLED_POWER_ON_MS);
	}
	gpiod_set_value_cansleep(supply->enable, 1);
	supply->on = true;

	return 0;
}

void dpled_supply_off(struct dpled_supply *supply)
{
	if (!supply->on)
		return;

	gpiod_set_value_cansleep(supply->enable, 0);
	if (supply->regulator)
		regulator_disable(supply->regulator);
	supply->on = false;
}

static void dpled_supply_release(void *supply)
{
	dpled_supply_off(supply);
}

int devm_dpled_supply_init(struct device *dev, struct dpled_supply *supply)
{
	/* A supply that is named must work, and one that is not must not be warned about. */
	if (device_property_present(dev, "power-supply"))
		supply->regulator = devm_regulator_get_optional(dev, "power");
	if (IS_ERR(supply->regulator))
		return dev_err_probe(dev, PTR_ERR(supply->regulator), "power-supply: not usable\n");

	supply->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(supply->enable))
		return dev_err_probe(dev, PTR_ERR(supply->enable), "enable-gpios: not usable\n");

	return devm_add_action_or_reset(dev, dpled_supply_release, supply);
}
