// SPDX-License-Identifier: GPL-2.0
/* A file of register sets. Its first byte picks the panel, and no set may change the current. */

#include "core/chips/chip.h"
#include "desc/register_set.h"
#include "fuzz.h"

static const char *const panels[] = {
	"--size 16x8 --chip fm6373",
	"--size 16x8 --chip fm6353",
	"--size 16x8 --chip sm16380sc",
	"--size 16x8 --chip fm6126a",
	"--size 16x8 --chip dp3264s --resistor 2000 --gain 50",
	"--size 16x8 --chip dp3254 --current-source internal --registers 8,0xdf,0xdf,0xdf",
};

static u32 gain_bits(const struct dpled_panel *panel, u32 colour)
{
	struct dpled_field field = panel->chip->gain_field;

	return dpled_register_get(panel->chip, &panel->defaults.registers, field.address, colour) &
	       field.mask;
}

static void expect_same_current(const struct dpled_panel *old, const struct dpled_panel *new)
{
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		fuzz_expect(gain_bits(old, c) == gain_bits(new, c) &&
			    dpled_current_microamp(&old->defaults.registers, old, c) ==
			    dpled_current_microamp(&new->defaults.registers, new, c),
			    "a set changed the %s current", dpled_colour_names[c]);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct dpled_desc *before[ARRAY_SIZE(panels)];
	static struct dpled_panel panel;
	struct dpled_error err = {};
	struct dpled_node_props view;
	struct dpled_desc *desc;
	char *text;
	u32 i;

	if (!size)
		return 0;

	i = data[0] % ARRAY_SIZE(panels);
	before[i] = before[i] ?: fuzz_fixed_desc(panels[i]);
	desc = dpled_desc_copy(before[i]);
	text = fuzz_string(data + 1, size - 1);
	desc->set = (struct dpled_set_request){
		.source = text, .is_pasted = true, .choice = data[0] & 0x80 ? "2" : NULL,
	};

	if (!fuzz_refused(dpled_desc_take_set(desc, &before[i]->panel, &err), err.text) &&
	    !dpled_panel_parse(&panel, before[i]->panel.chip,
			       dpled_node_props_init(&view, &desc->display), &err))
		expect_same_current(&before[i]->panel, &panel);
	dpled_desc_free(desc);
	free(text);

	return 0;
}
