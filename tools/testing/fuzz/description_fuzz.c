// SPDX-License-Identifier: GPL-2.0
/*
 * The text of new_description, applied over a running display. What is accepted keeps the
 * supply limit unless it names it, and comes to the same panel when it is applied again.
 */

#include "desc/inherit.h"
#include "fuzz.h"

#define FUZZ_LIMIT	"depuw,supply-limit-microamp"

static const char *const fuzz_panels[][2] = {
	{
		"--size 16x8 --dclk 1M --resistor 1000 --max-current 20000 --registers 2,3,3,3,8,63,63,63",
		"supply_limit_amps = 1\nregister_08 = 0x4f\nbrightness = 300\ngroups = 2",
	}, {
		"--chip fm6373 --size 16x8 --dclk 1M --led-current 9000 --supply-limit-amps 1",
		"register_03 = 7\ngamma = 2",
	},
};

static int fuzz_make_wire(struct dpled_setup *setup, const struct dpled_props *props,
			  struct dpled_error *err)
{
	static struct dpled_wire wire;
	struct dpled_spi_bus bus;

	setup->wire = &wire;

	return dpled_wire_parse_spi(&wire, &bus, setup->panel, props, err);
}

static void fuzz_note(void *context, const char *text)
{
	fuzz_expect(!strncmp(text, DPLED_NOT_KEPT, strlen(DPLED_NOT_KEPT)), "a note of %s", text);
}

static void fuzz_apply(const struct dpled_desc *old, const char *changes, const char *text,
		       size_t length)
{
	static struct dpled_panel panel, first;
	struct dpled_plan plan;
	struct dpled_setup setup = { &panel, &plan, NULL, fuzz_make_wire };
	const struct dpled_carry carry = { &setup, fuzz_note, NULL };
	struct dpled_description *description = dpled_description_create(text, length), *before;
	bool names_limit = dpled_description_mentions(description, description->text + length,
						      FUZZ_LIMIT);
	struct dpled_settings running = old->panel.defaults, settings;
	char *old_text = dpled_desc_text(old);
	struct dpled_error err = {};
	int ret;

	before = dpled_description_create(old_text, strlen(old_text));
	fuzz_expect(!dpled_settings_read(&running, &old->panel, dpled_text_of(changes), &err), "%s",
		    err.text);

	ret = dpled_description_check_names(description, &err) ?:
	      dpled_carry_properties(&carry, description,
				     (const struct dpled_description *[]){ before, NULL }, &err) ?:
	      dpled_carry_settings(&carry, &settings, description, &old->panel, &running, &err);
	if (!fuzz_refused(ret, err.text)) {
		fuzz_expect(names_limit || settings.supply_limit_ma == running.supply_limit_ma,
			    "the limit has become %u mA", settings.supply_limit_ma);

		/* The probe reads the completed text by itself. */
		first = panel;
		ret = dpled_description_check_names(description, &err) ?:
		      dpled_setup_make(&setup, dpled_description_compatible(description, &err),
				       &description->props, &err);
		fuzz_expect(!ret, "the probe would refuse it: %s", err.text);
		fuzz_expect(!memcmp(&first, &panel, sizeof(panel)), "the probe's panel differs");
	}

	free(before);
	free(old_text);
	free(description);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct dpled_desc *descs[ARRAY_SIZE(fuzz_panels)];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(descs); i++) {
		descs[i] = descs[i] ?: fuzz_fixed_desc(fuzz_panels[i][0]);
		fuzz_apply(descs[i], fuzz_panels[i][1], (const char *)data,
			   min_t(size_t, size, DPLED_MAX_DESCRIPTION));
	}

	return 0;
}
