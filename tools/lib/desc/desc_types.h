/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DESC_TYPES_H
#define DPLED_DESC_TYPES_H

#include "core/stream/plan.h"
#include "core/wire/dpi_wire.h"
#include "machine.h"
#include "node.h"

#define DPLED_DEFAULT_CHIP		"dp3264s"
#define DPLED_DESC_DCLK_HZ		12500000U
#define DPLED_DESC_MAX_EARLIER		4
#define DPLED_DESC_MAX_LED_FLAGS	48

struct dpled_preset;

/**
 * struct dpled_set_request - a published register set that is still to be read
 * @source: the file's name, or NULL if there is none to read
 * @is_pasted: @source is the text itself
 * @choice: the number or name of one set of several, or NULL
 * @takes_gain: the set's own gain is wanted
 * @settings: the text of the running display's, whose gain is the one to keep; or NULL
 */
struct dpled_set_request {
	const char *source;
	bool is_pasted;
	const char *choice;
	bool takes_gain;
	const char *settings;
};

/**
 * struct dpled_desc - a PANEL
 * @display: the display's node, less the phandle or port that names its link
 * @adapter: the SPI adapter's node, less its "reg"; empty on DPI
 * @unset: the names of the properties that were given as "none", and so are not inherited
 * @earlier: the texts of the descriptions that it inherits from, the latest first
 * @firmware: the text of the description that was read, before an applied one replaced it
 * @origin: what to note with the properties that the present option sets
 * @lines: private
 * @link: "spi" or "dpi" if that was asked for, else NULL
 * @dtb: the path of a blob or of a tree's directory, or NULL
 * @dtb_node: name or path of the display in it, or NULL
 * @has_dtb: a blob was read, so the options' defaults do not apply
 * @has_adapter: it held an SPI adapter
 * @machine: what --host named, or NULL
 * @known_host: the DPI host to plan for, or NULL for limits that suit most
 * @preset: the one that was asked for, or NULL
 * @led_flags: the value of each --led-* flag, by its place in their table, or NULL
 * @set: what --registers and its options asked for
 * @note: gets what the user should know about a PANEL that is accepted; may be NULL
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
	struct dpled_node unset;
	char *earlier[DPLED_DESC_MAX_EARLIER];
	char *firmware;
	struct dpled_origin origin;
	struct dpled_desc_line *lines;
	const char *link;
	const char *dtb;
	const char *dtb_node;
	bool has_dtb;
	bool has_adapter;
	const struct dpled_machine *machine;
	const struct dpled_dpi_host *known_host;
	const struct dpled_preset *preset;
	const char *led_flags[DPLED_DESC_MAX_LED_FLAGS];
	struct dpled_set_request set;
	void (*note)(const char *text);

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
 * @help: one short line; NULL for a setting, or a flag that the manual describes
 * @take: gets the value, which outlives the desc. The flag is put before its refusals.
 * @property: the property that it sets, if there is just one
 */
struct dpled_desc_option {
	const char *name;
	const char *argument;
	const char *help;
	int (*take)(struct dpled_desc *desc, const struct dpled_desc_option *option,
		    const char *value, struct dpled_error *err);
	const char *property;
};

#endif
