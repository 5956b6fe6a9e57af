// SPDX-License-Identifier: GPL-2.0
/* Settings, as written to sysfs and as a file. What is accepted must survive save and load. */

#include "dpledctl/setup/settings_file.h"
#include "file.h"
#include "fuzz.h"

static const char *const fuzz_panels[] = {
	"--size 16x8",
	"--chip dp3254 --size 16x8 --rows dp32129 --word-per-edge --resistor 2200",
	"--chip fm6127 --size 16x8 --dclk 1M --led-current 9000",
	"--chip fm6373 --size 16x8 --dclk 1M",
	"--chip fm6363 --size 16x8 --dclk 1M --rows latched-595",
	"--chip dp3369s --size 16x8 --rows dp32129 --max-current 20000 --max-gain 200",
};

static void fuzz_settings(const struct dpled_desc *desc, struct dpled_text text,
			  const struct dpled_settings_file *file)
{
	struct dpled_settings settings = desc->panel.defaults, again = desc->panel.defaults;
	char saved[DPLED_SETTINGS_MAX_TEXT + 1];
	struct dpled_error err = {};
	struct dpled_plan plan;
	int ret;

	ret = dpled_settings_read(&settings, &desc->panel, text, &err) ?:
	      dpled_plan_make(&plan, &desc->panel, &desc->wire, &settings,
			      &desc->plan.timing, &err);
	if (fuzz_refused(ret, err.text)) {
		if (file)
			dpled_settings_file_blame(file, &err);
		return;
	}

	dpled_settings_print(&settings, &desc->panel, saved, sizeof(saved));
	fuzz_expect(!dpled_settings_read(&again, &desc->panel, dpled_text_of(saved), &err),
		    "cannot load what was saved: %s", err.text);
	fuzz_expect(!memcmp(&settings, &again, sizeof(settings)),
		    "this loads differently:\n%s", saved);

	dpled_settings_print_changes(&settings, &desc->panel, saved, sizeof(saved));
	fuzz_expect(!dpled_settings_read(&again, &desc->panel, dpled_text_of(saved), &err) &&
		    !memcmp(&settings, &again, sizeof(settings)),
		    "these changes load differently:\n%s", saved);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct dpled_desc *descs[ARRAY_SIZE(fuzz_panels)];
	static struct dpled_settings_file file;
	struct dpled_error err = {};
	struct dpled_bytes text;
	size_t i;
	int ret;

	ret = dpled_file_decode_text(&text, data, size, &err) ?:
	      dpled_settings_file_parse(&file, text.data, &err);
	fuzz_refused(ret, err.text);
	free(text.data);

	for (i = 0; i < ARRAY_SIZE(descs); i++) {
		descs[i] = descs[i] ?: fuzz_fixed_desc(fuzz_panels[i]);
		fuzz_settings(descs[i], (struct dpled_text){ (const char *)data, size }, NULL);
		if (!ret)
			fuzz_settings(descs[i], dpled_text_of(file.text), &file);
	}

	return 0;
}
