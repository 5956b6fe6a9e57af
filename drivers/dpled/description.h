/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DESCRIPTION_H
#define DPLED_DESCRIPTION_H

#include <linux/mod_devicetable.h>

#include "core/base/props.h"

struct device;

/**
 * struct dpled_description - properties that stand in for those of a display's node
 * @props: reads them
 * @length: of @text, without the NUL that follows it
 * @text: "name = value" lines, with a NUL in place of each newline
 *
 * References stay with the node: the link, the supply, GPIOs and pin states.
 */
struct dpled_description {
	struct dpled_props props;
	size_t length;
	char text[];
};

/* Returns NULL if out of memory. Free it with kfree(). */
struct dpled_description *dpled_description_create(const char *text, size_t length);

/* The name of the chip for its "compatible" property, or NULL. */
const char *dpled_description_match(const struct dpled_description *description,
				    const struct of_device_id *matches);

/*
 * Swaps *@description with the one that @dev's next probes will use, where NULL
 * stands for the node's own properties. Swapping back cannot fail.
 */
int dpled_description_swap(struct device *dev, struct dpled_description **description);
void dpled_description_exit(void);

/* Gives @dev its own copy, for as long as it is bound. Call this first in a probe. */
int devm_dpled_description_init(struct device *dev);
/* That copy, or NULL if none was applied. */
const struct dpled_description *dpled_description_of(struct device *dev);

#endif
