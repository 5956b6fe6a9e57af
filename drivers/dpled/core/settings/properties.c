// SPDX-License-Identifier: GPL-2.0
/* Reads a display's node. dt-bindings/ describes the properties. */

#include "core/base/part.h"
#include "core/wire/rows.h"
#include "properties.h"
#include "setting.h"

/* An overlay's parameter cannot make a compatible string from what the user has typed. */
static int dpled_panel_parse_chip(struct dpled_panel *panel, const struct dpled_props *props,
				  struct dpled_error *err)
{
	const char *name = panel->chip->name;

	if (dpled_prop_string(props, "depuw,chip", &name, err))
		name = "";
	panel->chip_assumed = !strcmp(name, "unknown");
	if (!panel->chip_assumed)
		panel->chip = dpled_chip_find(name, err);
	if (!panel->chip) {
		dpled_error_prefix(err, "depuw,");
		return -EINVAL;
	}
	panel->chip_caution = dpled_part_caution(dpled_text_of(name), panel->chip->name);

	return 0;
}

static int dpled_panel_parse_rows(struct dpled_panel *panel, const struct dpled_props *props,
				  struct dpled_error *err)
{
	const char *name = dpled_row_drivers[DPLED_ROWS_BINARY].name;

	if (dpled_prop_string(props, "depuw,row-driver", &name, err))
		name = "";
	panel->rows = dpled_rows_find(name, err);
	if (!panel->rows)
		return -EINVAL;

	if (panel->geometry.scan > panel->rows->max_scan)
		return dpled_fail(err, -ERANGE,
				  "depuw,row-driver: %s selects 1 to %u rows, but depuw,scan is %u; allowed: another kind, such as token or dp32129",
				  panel->rows->name, panel->rows->max_scan, panel->geometry.scan);

	return 0;
}

/* Each family has its own way to state the LEDs' current, and another's must not pass unread. */
static int dpled_panel_parse_family(struct dpled_panel *panel, const struct dpled_props *props,
				    struct dpled_error *err)
{
	const struct dpled_register_map *map = panel->chip->family->map;
	const struct dpled_family *const *other;
	const char *const *name;

	for (other = dpled_families; *other; other++)
		for (name = (*other)->map->properties; (*other)->map != map && *name; name++)
			if (props->present(props, *name))
				return dpled_fail(err, -EINVAL,
						  "%s: does not give the current of the %s; allowed: %s instead",
						  *name, panel->chip->name, map->properties[0]);

	return map->parse(panel, props, err);
}

static int dpled_panel_parse_board(struct dpled_panel *panel, const struct dpled_props *props,
				   struct dpled_error *err)
{
	panel->frame_rate = DPLED_DEFAULT_FRAME_RATE;
	panel->frame_rate_given = props->present(props, "depuw,frame-rate-hz");
	panel->refresh_given = props->present(props, "depuw,min-refresh-rate-hz");
	panel->detect_at_start = props->present(props, "depuw,detect-open-at-start");

	return dpled_panel_parse_family(panel, props, err) ?:
	       dpled_prop_u32(props, "depuw,frame-rate-hz", DPLED_MIN_FRAME_RATE,
			      DPLED_MAX_FRAME_RATE, &panel->frame_rate, err);
}

static int dpled_panel_parse_registers(struct dpled_panel *panel, const struct dpled_props *props,
				       struct dpled_error *err)
{
	const u32 entry = 1 + DPLED_COLOURS, whole = panel->chip->family->whole_set_size;
	int count, i, ret;
	u32 *cells = NULL;

	count = dpled_prop_long_list(props, "depuw,registers", &cells, entry,
				     hweight64(panel->chip->slots) ?: 1, err);
	ret = min(count, 0);

	/* What another module's set leaves out must not come from ours. */
	if (!ret && whole && (u32)count >= whole)
		panel->defaults.registers.written = panel->chip->family->planned_slots;

	for (i = 0; i < count && !ret; i++) {
		ret = dpled_settings_set_registers(&panel->defaults, panel, cells[i * entry],
						   &cells[i * entry + 1], err);
		if (ret)
			dpled_error_prefix(err, "depuw,registers: ");
	}
	kvfree(cells);

	return ret;
}

/* The checks speak of settings, but here the user has written a property. */
void dpled_panel_blame(const struct dpled_props *props, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_of(err->text);
	const struct dpled_setting *setting;
	u32 colour;

	setting = dpled_setting_find(dpled_text_cut(&text, ":"), &colour);
	if (!setting)
		return;

	if (setting->type == DPLED_SETTING_ROW_ORDER && props->present(props, "depuw,row-sequence"))
		dpled_error_prefix(err, "depuw,row-sequence: ");
	else if (!props->present(props, setting->property) &&
		 props->present(props, "depuw,registers"))
		dpled_error_prefix(err, "depuw,registers: ");
	else
		dpled_error_prefix(err, "%s: ", setting->property);
}

int dpled_panel_parse(struct dpled_panel *panel, const struct dpled_chip *chip,
		      const struct dpled_props *props, struct dpled_error *err)
{
	const struct dpled_setting *setting;
	u32 i;
	int ret;

	memset(panel, 0, sizeof(*panel));
	panel->chip = chip;
	ret = dpled_panel_parse_chip(panel, props, err) ?:
	      dpled_geometry_parse(&panel->geometry, panel->chip->name, panel->chip->max_scan,
				   props, err) ?:
	      dpled_panel_parse_rows(panel, props, err) ?:
	      dpled_panel_parse_board(panel, props, err);
	if (ret)
		return ret;

	/* A named property overrides a pasted register set. */
	dpled_settings_init(&panel->defaults, panel);
	ret = dpled_panel_parse_registers(panel, props, err);
	for (i = 0; !ret && (setting = dpled_setting_at(i)); i++)
		ret = dpled_setting_read_property(setting, &panel->defaults, panel, props, err);
	if (ret)
		return ret;

	ret = dpled_settings_check(&panel->defaults, panel, err);
	if (ret)
		dpled_panel_blame(props, err);

	return ret;
}
