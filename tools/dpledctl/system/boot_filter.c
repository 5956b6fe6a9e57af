// SPDX-License-Identifier: GPL-2.0
/* Follows "Conditional filters" and "Revision codes" in Raspberry Pi's documentation. */

#include <libfdt.h>

#include "boot_filter.h"
#include "desc/machine.h"
#include "device.h"

#define CTL_REVISION_HAS_TYPE	BIT(23)
#define CTL_REVISION_TYPE(code)	((code) >> 4 & 0xff)
#define CTL_TYPES		32

#define CTL_CM1		BIT(0x06)
#define CTL_PI1		(BIT(0x00) | BIT(0x01) | BIT(0x02) | BIT(0x03) | CTL_CM1)
#define CTL_PI2		BIT(0x04)
#define CTL_CM3_PLUS	BIT(0x10)
#define CTL_PI3_PLUS	(BIT(0x0d) | BIT(0x0e) | CTL_CM3_PLUS)
#define CTL_CM3		BIT(0x0a)
#define CTL_PI3		(BIT(0x08) | CTL_CM3 | CTL_PI3_PLUS)
#define CTL_PI02	BIT(0x12)
#define CTL_PI0W	(BIT(0x0c) | CTL_PI02)
#define CTL_PI0		(BIT(0x09) | CTL_PI0W)
#define CTL_PI400	BIT(0x13)
#define CTL_CM4		BIT(0x14)
#define CTL_CM4S	BIT(0x15)
#define CTL_PI4		(BIT(0x11) | CTL_PI400 | CTL_CM4 | CTL_CM4S)
#define CTL_CM5		(BIT(0x18) | BIT(0x1a))
#define CTL_PI500	BIT(0x19)
#define CTL_PI5		(BIT(0x17) | CTL_CM5 | CTL_PI500)

static const struct {
	const char *name;
	u32 types;
} ctl_models[] = {
	{ "pi0", CTL_PI0 }, { "pi0w", CTL_PI0W }, { "pi02", CTL_PI02 },
	{ "pi1", CTL_PI1 }, { "cm1", CTL_CM1 }, { "pi2", CTL_PI2 },
	{ "pi3", CTL_PI3 }, { "pi3+", CTL_PI3_PLUS }, { "cm3", CTL_CM3 }, { "cm3+", CTL_CM3_PLUS },
	{ "pi4", CTL_PI4 }, { "pi400", CTL_PI400 }, { "cm4", CTL_CM4 }, { "cm4s", CTL_CM4S },
	{ "pi5", CTL_PI5 }, { "pi500", CTL_PI500 }, { "cm5", CTL_CM5 },
};

static struct dpled_bytes ctl_root_property(const char *name)
{
	struct dpled_error ignored;
	struct dpled_bytes value;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/firmware/devicetree/base/%s", dpled_sysfs_root(), name);
	dpled_file_read(&value, path, NAME_MAX, &ignored);

	return value;
}

static u32 ctl_types_of_soc(void)
{
	const struct dpled_machine *machine = dpled_machine_detect();

	if (machine == &dpled_machines[DPLED_PI5])
		return CTL_PI5;
	if (machine == &dpled_machines[DPLED_PI4])
		return CTL_PI4;

	return machine ? CTL_PI0 | CTL_PI1 | CTL_PI2 | CTL_PI3 : U32_MAX;
}

struct ctl_pi ctl_pi_detect(void)
{
	struct dpled_bytes revision = ctl_root_property("system/linux,revision");
	struct dpled_bytes serial = ctl_root_property("serial-number");
	u32 code = revision.length == sizeof(code) ? fdt32_ld((fdt32_t *)revision.data) : 0;
	size_t digits = serial.data ? strlen(serial.data) : 0;
	struct ctl_pi pi = { .types = ctl_types_of_soc() };

	/* A board that is newer than the table is known by its SoC alone. */
	if ((code & CTL_REVISION_HAS_TYPE) && CTL_REVISION_TYPE(code) < CTL_TYPES)
		pi.types = pi.types & BIT(CTL_REVISION_TYPE(code)) ?: pi.types;
	if (digits >= sizeof(pi.serial) - 1)
		strcpy(pi.serial, serial.data + digits - (sizeof(pi.serial) - 1));
	free(revision.data);
	free(serial.data);

	return pi;
}

void ctl_filters_reset(struct ctl_filters *filters)
{
	u32 i;

	for (i = 0; i < CTL_FILTER_KINDS; i++)
		filters->kinds[i] = CTL_OBEYED;
}

/* The board types that a model filter selects; 0 if @name is no model filter. */
static u32 ctl_filter_types(struct dpled_text name)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(ctl_models); i++)
		if (dpled_text_is(name, ctl_models[i].name))
			return ctl_models[i].types;

	if (dpled_text_is(dpled_text_cut(&name, "="), "board-type") &&
	    !dpled_text_to_number(dpled_text_trim(name), false, &i) && i < CTL_TYPES)
		return BIT(i);

	return 0;
}

void ctl_filters_take(struct ctl_filters *filters, const struct ctl_pi *pi, struct dpled_text name)
{
	u32 types = ctl_filter_types(name), serial;

	if (dpled_text_is(name, "all")) {
		ctl_filters_reset(filters);
	} else if (dpled_text_is(name, "none") || dpled_text_is(name, "tryboot")) {
		filters->kinds[CTL_FILTER_OFF] = CTL_SKIPPED;
	} else if (types) {
		filters->kinds[CTL_FILTER_MODEL] = !(pi->types & types) ? CTL_SKIPPED :
						   pi->types & ~types ? CTL_UNCERTAIN : CTL_OBEYED;
	} else if (pi->serial[0] && name.length > 2 && !strncasecmp(name.start, "0x", 2) &&
		   !dpled_text_to_number(name, false, &serial)) {
		filters->kinds[CTL_FILTER_SERIAL] =
			serial == strtoul(pi->serial, NULL, 16) ? CTL_OBEYED : CTL_SKIPPED;
	} else {
		/* A GPIO's level, a monitor's name, a boot variable, or a filter that is new. */
		filters->kinds[CTL_FILTER_AT_BOOT] = CTL_UNCERTAIN;
	}
}

enum ctl_applies ctl_filters_verdict(const struct ctl_filters *filters)
{
	enum ctl_applies verdict = CTL_OBEYED;
	u32 i;

	for (i = 0; i < CTL_FILTER_KINDS; i++)
		verdict = min(verdict, filters->kinds[i]);

	return verdict;
}
