/* SPDX-License-Identifier: GPL-2.0 */
/*
 * PANEL, as the tools take it: options or a devicetree blob. Either becomes a
 * display node and an adapter node, which the driver's own parsers then read.
 */
#ifndef DPLED_DESC_H
#define DPLED_DESC_H

#include "core/stream/plan.h"
#include "core/wire/dpi_wire.h"
#include "led_flags.h"
#include "machine.h"
#include "node.h"

struct dpled_preset;

/**
 * struct dpled_desc - a PANEL
 * @display: the display's node, less the phandle or port that names its link
 * @adapter: the SPI adapter's node, less its "reg"; empty on DPI
 * @origin: what to note with the properties that the present option sets
 * @lines: private
 * @link: "spi" or "dpi" if that was asked for, else NULL
 * @dtb: the path of a blob or of a tree's directory, or NULL
 * @dtb_node: name or path of the display in it, or NULL
 * @has_dtb: a blob was read, so the options' defaults do not apply
 * @machine: what --host named, or NULL
 * @known_host: the DPI host to plan for, or NULL for limits that suit most
 * @preset: the one that was asked for, or NULL
 * @led_flags: the values of the --led-* flags, or NULL
 * @is_dpi: the link is a DPI port
 * @panel: as the driver would parse it
 * @wire: likewise
 * @bus: likewise; zero on DPI
 * @host: likewise; zero on SPI
 * @plan: for @panel's defaults
 *
 * dpled_desc_resolve() fills in @adapter and the members from @is_dpi on. Until
 * then the link's properties are in @display too, DCLK as "depuw,dclk-hz".
 */
struct dpled_desc {
	struct dpled_node display;
	struct dpled_node adapter;
	struct dpled_origin origin;
	struct dpled_desc_line *lines;
	const char *link;
	const char *dtb;
	const char *dtb_node;
	bool has_dtb;
	const struct dpled_machine *machine;
	const struct dpled_dpi_host *known_host;
	const struct dpled_preset *preset;
	const char *led_flags[DPLED_LED_FLAGS];

	bool is_dpi;
	struct dpled_panel panel;
	struct dpled_wire wire;
	struct dpled_spi_bus bus;
	struct dpled_dpi_host host;
	struct dpled_plan plan;
};

/**
 * struct dpled_desc_option - one PANEL option
 * @name: without its dashes
 * @argument: what --help calls its value; NULL if it takes none
 * @help: one short line; NULL for a setting, which the manual describes
 * @apply: takes the value, which outlives the desc. The flag is put before its refusals.
 * @property: the property that it sets, if there is just one
 */
struct dpled_desc_option {
	const char *name;
	const char *argument;
	const char *help;
	int (*apply)(struct dpled_desc *desc, const struct dpled_desc_option *option,
		     const char *value, struct dpled_error *err);
	const char *property;
};

/* Every option, from index 0 until NULL. */
const struct dpled_desc_option *dpled_desc_option_at(u32 index);
const struct dpled_desc_option *dpled_desc_option_find(const char *name);

/* Returns NULL if out of memory. */
struct dpled_desc *dpled_desc_new(void);
void dpled_desc_free(struct dpled_desc *desc);

/* Applies --@name @value. From within another option's apply(), that one gets the blame. */
int dpled_desc_set(struct dpled_desc *desc, const char *name, const char *value,
		   struct dpled_error *err);

/* The same, but typed options win over it, whichever comes first. For presets. */
int dpled_desc_suggest(struct dpled_desc *desc, const char *name, const char *value,
		       struct dpled_error *err);

/* Returns how many of the words make up one PANEL option: 0 if the first is none, 1 or 2. */
int dpled_desc_take(struct dpled_desc *desc, int count, char *const *words,
		    struct dpled_error *err);

/* Takes all the options in a line, which is split at blanks. */
int dpled_desc_take_line(struct dpled_desc *desc, const char *line, enum dpled_rank rank,
			 struct dpled_error *err);

/* Suggests the properties of the display in a blob, and of its link. */
int dpled_desc_read_dtb(struct dpled_desc *desc, const void *fdt, size_t length,
			struct dpled_error *err);

/* Whether a property without the vendor's prefix is part of a PANEL. */
bool dpled_desc_is_generic(const char *property);
/* Whether, on SPI, it belongs in the adapter's node. */
bool dpled_desc_is_adapters(const char *property);

/* Call once, after the last option. A refusal names the flag at fault. */
int dpled_desc_resolve(struct dpled_desc *desc, struct dpled_error *err);

/* A resolved desc from options in one string, split at spaces. Returns NULL if refused. */
struct dpled_desc *dpled_desc_from_string(const char *options, struct dpled_error *err);

#endif
