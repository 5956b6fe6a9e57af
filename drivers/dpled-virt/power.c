// SPDX-License-Identifier: GPL-2.0
/* A supply and an enable line whose changes are recorded in order with the stream. */

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "../dpled/compat.h"
#include "virt.h"

static void __maybe_unused dpled_virt_switch(struct dpled_virt *virt, u16 type, bool *state,
					     bool on)
{
	if (*state != on)
		dpled_virt_stream_event(virt->stream, type, on ? DPLED_VIRT_ON : 0);
	*state = on;
}

#ifdef CONFIG_REGULATOR

static int dpled_virt_supply_enable(struct regulator_dev *rdev)
{
	struct dpled_virt *virt = rdev_get_drvdata(rdev);

	dpled_virt_switch(virt, DPLED_VIRT_SUPPLY, &virt->supply_on, true);

	return 0;
}

static int dpled_virt_supply_disable(struct regulator_dev *rdev)
{
	struct dpled_virt *virt = rdev_get_drvdata(rdev);

	dpled_virt_switch(virt, DPLED_VIRT_SUPPLY, &virt->supply_on, false);

	return 0;
}

static int dpled_virt_supply_is_enabled(struct regulator_dev *rdev)
{
	struct dpled_virt *virt = rdev_get_drvdata(rdev);

	return virt->supply_on;
}

static const struct regulator_ops dpled_virt_supply_ops = {
	.enable = dpled_virt_supply_enable,
	.disable = dpled_virt_supply_disable,
	.is_enabled = dpled_virt_supply_is_enabled,
};

static const struct regulator_desc dpled_virt_supply_desc = {
	.name = "supply",
	.ops = &dpled_virt_supply_ops,
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
};

static int dpled_virt_supply_init(struct dpled_virt *virt)
{
	struct regulator_init_data data = { .constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS };
	struct regulator_config config = {
		.dev = virt->dev,
		.init_data = &data,
		.driver_data = virt,
		.of_node = virt->dev->of_node,
	};

	if (device_property_read_string(virt->dev, "regulator-name", &data.constraints.name))
		return 0;
	device_property_read_u32(virt->dev, "regulator-enable-ramp-delay",
				 &data.constraints.enable_time);

	return PTR_ERR_OR_ZERO(devm_regulator_register(virt->dev, &dpled_virt_supply_desc,
						       &config));
}

#else

static int dpled_virt_supply_init(struct dpled_virt *virt)
{
	return 0;
}

#endif

#ifdef CONFIG_GPIOLIB

static int dpled_virt_enable_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct dpled_virt *virt = gpiochip_get_data(chip);

	dpled_virt_switch(virt, DPLED_VIRT_ENABLE, &virt->enable_on, value);

	return 0;
}

static void __maybe_unused dpled_virt_enable_set(struct gpio_chip *chip, unsigned int line,
						 int value)
{
	dpled_virt_enable_output(chip, line, value);
}

static int dpled_virt_enable_init(struct dpled_virt *virt)
{
	struct gpio_chip *chip;

	if (!device_property_present(virt->dev, "gpio-controller"))
		return 0;

	chip = devm_kzalloc(virt->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = virt->misc.name;
	chip->parent = virt->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = 1;
	chip->can_sleep = true;
	chip->direction_output = dpled_virt_enable_output;
	chip->set = dpled_gpio_setter(dpled_virt_enable_output, dpled_virt_enable_set);

	return devm_gpiochip_add_data(virt->dev, chip, virt);
}

#else

static int dpled_virt_enable_init(struct dpled_virt *virt)
{
	return 0;
}

#endif

int dpled_virt_power_init(struct dpled_virt *virt)
{
	return dpled_virt_supply_init(virt) ?: dpled_virt_enable_init(virt);
}
