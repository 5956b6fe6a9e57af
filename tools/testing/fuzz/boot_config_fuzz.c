// SPDX-License-Identifier: GPL-2.0
/* The editor of config.txt. Form feeds divide the input into config.txt and the files a and b. */

#include "dpledctl/system/boot_edit.h"
#include "fuzz.h"

/* Nothing can be below this, so the editor sees only the files that it is given. */
#define FUZZ_FOLDER	"/dev/null"

static void fuzz_fill(struct ctl_boot_config *config, const u8 *data, size_t size)
{
	static const char *const names[] = { "config.txt", "a", "b" };
	const u8 *end = data + size;

	*config = (struct ctl_boot_config){
		.pi = { .types = BIT(0x11), .serial = "c0ffee42" },
		.folder = FUZZ_FOLDER,
	};
	while (config->file_count < ARRAY_SIZE(names)) {
		struct ctl_boot_file *file = &config->files[config->file_count];
		const u8 *stop = memchr(data, '\f', end - data) ?: end;

		sprintf(file->path, FUZZ_FOLDER "/%s", names[config->file_count++]);
		file->text = (struct dpled_bytes){ fuzz_string(data, stop - data), stop - data };
		data = stop + (stop < end);
	}
}

/* Lists what must not change: all that this Pi reads, but for the display and the parameters. */
static char *fuzz_other_lines(const struct ctl_boot_config *config, u32 *displays)
{
	const struct ctl_boot_line *line = NULL;
	size_t length;
	char *text;
	FILE *out = open_memstream(&text, &length);

	*displays = 0;
	while ((line = ctl_boot_next(config, line))) {
		if (line->applies == CTL_SKIPPED || line->key == CTL_KEY_FILTER ||
		    line->key == CTL_KEY_DTPARAM)
			continue;
		if (ctl_boot_loads_display(config, line))
			++*displays;
		else
			fprintf(out, "%d %.*s\n", line->applies, (int)line->text.length,
				line->text.start);
	}
	fclose(out);

	return text;
}

static void fuzz_check_edit(struct ctl_boot_config *config, struct ctl_boot_edit *edit)
{
	struct dpled_error err = {};
	struct ctl_boot_edit again;
	char *before, *after;
	u32 displays, i;
	int ret;

	before = fuzz_other_lines(config, &displays);
	for (i = 0; i < config->file_count; i++) {
		if (edit->texts[i].data) {
			free(config->files[i].text.data);
			config->files[i].text = edit->texts[i];
			edit->texts[i].data = NULL;
		}
	}

	/* The added lines can be the ones that pass the limit. */
	ret = ctl_boot_config_parse(config, &err);
	if (ret != -E2BIG) {
		fuzz_expect(!ret, "%s", err.text);
		after = fuzz_other_lines(config, &displays);
		fuzz_expect(displays == 1, "%u displays are loaded", displays);
		fuzz_expect(!strcmp(before, after), "other lines changed:\n%s\n%s", before, after);
		free(after);

		fuzz_expect(!ctl_boot_edit_plan(&again, config, &err), "%s", err.text);
		fuzz_expect(!again.summary.length, "a second save changes %s", again.summary.data);
		ctl_boot_edit_free(&again);
	}
	free(before);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct ctl_boot_config config;
	struct ctl_boot_edit edit = {};
	struct dpled_error err = {};

	fuzz_fill(&config, data, size);
	if (!fuzz_refused(ctl_boot_config_parse(&config, &err) ?:
			  ctl_boot_edit_plan(&edit, &config, &err), err.text))
		fuzz_check_edit(&config, &edit);
	ctl_boot_edit_free(&edit);
	ctl_boot_config_free(&config);

	return 0;
}
