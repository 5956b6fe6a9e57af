/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SUPPLY_H
#define DPLED_SUPPLY_H

#include <linux/types.h>

struct device;
struct gpio_desc;
struct regulator;

/**
 * struct dpled_supply - the panel's power, and the buffers that drive its inputs
 * @regulator: NULL if the supply is always on
 * @enable: NULL if the buffers are
 * @on: both are on
 */
struct dpled_supply {
	struct regulator *regulator;
	struct gpio_desc *enable;
	bool on;
};

/* It starts off, and is switched off again when @dev is unbound. */
int devm_dpled_supply_init(struct device *dev, struct dpled_supply *supply);
int dpled_supply_on(struct dpled_supply *supply);
void dpled_supply_off(struct dpled_supply *supply);

static inline bool dpled_supply_is_switched(const struct dpled_supply *supply)
{
	return supply->regulator || supply->enable;
}

#endif
