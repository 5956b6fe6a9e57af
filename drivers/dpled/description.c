// SPDX-License-Identifier: GPL-2.0
/*
 * Descriptions that were applied at run time. Stock kernels cannot change their
 * devicetree from user space, so the driver keeps these itself.
 *
 * A software node would not do: it does not check types, so a number that is
 * written where a string belongs would be followed as a pointer.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>

#include "core/base/text.h"
#include "description.h"

#define DPLED_BLANKS	" \t\r"

struct dpled_override {
	struct list_head node;
	struct device *dev;
	struct dpled_description *description;
};

static LIST_HEAD(dpled_overrides);
static DEFINE_MUTEX(dpled_overrides_lock);

/* The rest of the line after "name =", which is empty for a boolean. NULL if there is none. */
static const char *dpled_description_find(const struct dpled_props *props, const char *name)
{
	const struct dpled_description *description = container_of(props, struct dpled_description,
								   props);
	const char *line = description->text, *end = line + description->length;

	for (; line < end; line += strlen(line) + 1) {
		const char *equals = strchrnul(line, '=');

		if (dpled_text_is(dpled_text_trim((struct dpled_text){ line, equals - line }),
				  name))
			return skip_spaces(*equals ? equals + 1 : equals);
	}

	return NULL;
}

/* Stores the first @room numbers of a property, and returns how many it has. */
static int dpled_description_cells(const struct dpled_props *props, const char *name, u32 *cells,
				   size_t room)
{
	const char *value = dpled_description_find(props, name);
	struct dpled_text rest, word;
	size_t count;
	u32 cell;

	if (!value)
		return -EINVAL;

	rest = dpled_text_of(value);
	for (count = 0; (word = dpled_text_word(&rest, DPLED_BLANKS)).length; count++) {
		if (dpled_text_to_number(word, false, &cell))
			return -EINVAL;
		if (count < room)
			cells[count] = cell;
	}

	return count;
}

static bool dpled_description_present(const struct dpled_props *props, const char *name)
{
	return dpled_description_find(props, name);
}

static int dpled_description_count_cells(const struct dpled_props *props, const char *name)
{
	return dpled_description_cells(props, name, NULL, 0);
}

static int dpled_description_read_cells(const struct dpled_props *props, const char *name,
					u32 *cells, size_t count)
{
	int found = dpled_description_cells(props, name, cells, count);

	return found < 0 || found < count ? -EINVAL : 0;
}

static int dpled_description_read_string(const struct dpled_props *props, const char *name,
					 const char **value)
{
	const char *found = dpled_description_find(props, name);

	if (!found || !*found)
		return -EINVAL;
	*value = found;

	return 0;
}

struct dpled_description *dpled_description_create(const char *text, size_t length)
{
	struct dpled_description *description;
	size_t i;

	description = kzalloc(struct_size(description, text, length + 1), GFP_KERNEL);
	if (!description)
		return NULL;

	description->props = (struct dpled_props){
		.present = dpled_description_present,
		.count_cells = dpled_description_count_cells,
		.read_cells = dpled_description_read_cells,
		.read_string = dpled_description_read_string,
	};
	description->length = length;
	for (i = 0; i < length; i++)
		description->text[i] = text[i] == '\n' ? '\0' : text[i];

	return description;
}

const char *dpled_description_match(const struct dpled_description *description,
				    const struct of_device_id *matches)
{
	const char *compatible = dpled_description_find(&description->props, "compatible");

	for (; compatible && matches->compatible[0]; matches++)
		if (dpled_text_is(dpled_text_trim(dpled_text_of(compatible)), matches->compatible))
			return matches->data;

	return NULL;
}

static void dpled_override_free(struct dpled_override *override)
{
	list_del(&override->node);
	put_device(override->dev);
	kfree(override->description);
	kfree(override);
}

/* Also drops the overrides of other devices that have been removed since. */
static struct dpled_override *dpled_override_find(struct device *dev)
{
	struct dpled_override *override, *next, *found = NULL;

	lockdep_assert_held(&dpled_overrides_lock);

	list_for_each_entry_safe(override, next, &dpled_overrides, node) {
		if (override->dev == dev)
			found = override;
		else if (!device_is_registered(override->dev))
			dpled_override_free(override);
	}

	return found;
}

int dpled_description_swap(struct device *dev, struct dpled_description **description)
{
	struct dpled_override *override;

	mutex_lock(&dpled_overrides_lock);
	override = dpled_override_find(dev);
	if (!override) {
		override = kzalloc(sizeof(*override), GFP_KERNEL);
		if (override) {
			override->dev = get_device(dev);
			list_add(&override->node, &dpled_overrides);
		}
	}
	if (override)
		swap(override->description, *description);
	mutex_unlock(&dpled_overrides_lock);

	return override ? 0 : -ENOMEM;
}

void dpled_description_exit(void)
{
	struct dpled_override *override, *next;

	list_for_each_entry_safe(override, next, &dpled_overrides, node)
		dpled_override_free(override);
}

/* The address of this function is what devres_find() looks for. */
static void dpled_description_release(struct device *dev, void *copy)
{
	dev_dbg(dev, "dropping the applied description\n");
}

static int dpled_description_attach(struct device *dev, const struct dpled_description *description)
{
	size_t size = struct_size(description, text, description->length + 1);
	void *copy = devres_alloc(dpled_description_release, size, GFP_KERNEL);

	if (!copy)
		return -ENOMEM;

	memcpy(copy, description, size);
	devres_add(dev, copy);

	return 0;
}

int devm_dpled_description_init(struct device *dev)
{
	struct dpled_override *override;
	int ret = 0;

	mutex_lock(&dpled_overrides_lock);
	override = dpled_override_find(dev);
	if (override && override->description)
		ret = dpled_description_attach(dev, override->description);
	mutex_unlock(&dpled_overrides_lock);

	return ret;
}

const struct dpled_description *dpled_description_of(struct device *dev)
{
	return devres_find(dev, dpled_description_release, NULL, NULL);
}
