// SPDX-License-Identifier: GPL-2.0
/* Replaces the display's dtoverlay line, and takes the old overlay's parameters away with it. */

#include <libfdt.h>

#include "boot_edit.h"

/* One of a file's lines, and what replaces it: nothing, one line or two. */
struct ctl_change {
	const struct ctl_boot_line *line;
	char lines[2][2 * CTL_BOOT_LINE_LENGTH];
};

struct ctl_editor {
	const struct ctl_boot_config *config;
	struct ctl_boot_edit *edit;
	const struct ctl_boot_line *display;
	struct ctl_change *changes;
	u32 change_count;
};

static int ctl_edit_doubt(const struct ctl_boot_line *line, struct dpled_error *err)
{
	return dpled_fail(err, -EINVAL,
			  "%s:%u: only the firmware can tell whether this line applies; put it under [all] or a model's filter",
			  line->file->path, line->number);
}

static int ctl_edit_find_display(struct ctl_editor *editor, struct dpled_error *err)
{
	const struct ctl_boot_line *line = NULL;

	if (editor->config->doubtful_prefix)
		return ctl_edit_doubt(editor->config->doubtful_prefix, err);

	while ((line = ctl_boot_next(editor->config, line))) {
		if (line->applies == CTL_SKIPPED || !ctl_boot_loads_display(editor->config, line))
			continue;
		if (line->applies == CTL_UNCERTAIN)
			return ctl_edit_doubt(line, err);
		if (editor->display)
			return dpled_fail(err, -EINVAL,
					  "%s:%u: loads a second display, after %s:%u; remove one of the lines",
					  line->file->path, line->number,
					  basename(editor->display->file->path),
					  editor->display->number);
		editor->display = line;
	}

	return 0;
}

/* A card that moves between Pis can have a saved overlay for each. */
static bool ctl_edit_name_is_taken(const struct ctl_editor *editor)
{
	const struct ctl_boot_line *line = NULL;

	while ((line = ctl_boot_next(editor->config, line)))
		if (dpled_text_is(ctl_boot_overlay_name(line), editor->edit->overlay) &&
		    (!editor->display || line->text.start != editor->display->text.start))
			return true;

	return false;
}

static void ctl_edit_choose_name(struct ctl_editor *editor)
{
	struct ctl_boot_edit *edit = editor->edit;
	u32 number;

	strcpy(edit->overlay, CTL_SAVED_OVERLAY);
	for (number = 2; ctl_edit_name_is_taken(editor); number++)
		snprintf(edit->overlay, sizeof(edit->overlay), CTL_SAVED_OVERLAY "-%u", number);
}

/* Any other parameter, such as audio=on, goes to the base devicetree and must stay. */
static bool ctl_edit_is_displays(const struct ctl_editor *editor, struct dpled_text parameter)
{
	struct dpled_text name = dpled_text_cut(&parameter, "=");
	const void *fdt = editor->edit->replaced.data;

	/* The saved overlay has these, so they would override what it holds. */
	if (dpled_text_is(name, "brightness") || dpled_text_is(name, "supply-microamp") ||
	    dpled_text_is(name, "rotate"))
		return true;

	return fdt && fdt_getprop_namelen(fdt, fdt_path_offset(fdt, "/__overrides__"), name.start,
					  name.length, NULL);
}

/* Makes @kept a dtparam line of those that stay, or empty. Returns whether any goes. */
static bool ctl_edit_sift(const struct ctl_editor *editor, struct dpled_text parameters, char *kept)
{
	struct dpled_text parameter;
	bool any_goes = false;
	int length = 0;

	kept[0] = '\0';
	while ((parameter = dpled_text_word(&parameters, ",")).length) {
		if (ctl_edit_is_displays(editor, parameter))
			any_goes = true;
		else
			length += sprintf(kept + length, "%s%.*s", length ? "," : "dtparam=",
					  (int)parameter.length, parameter.start);
	}

	return any_goes;
}

static void ctl_edit_display_line(struct ctl_editor *editor)
{
	struct ctl_change *change = &editor->changes[editor->change_count];
	struct dpled_text parameters = editor->display->value;

	change->line = editor->display;
	sprintf(change->lines[0], "dtoverlay=%s", editor->edit->overlay);
	dpled_text_cut(&parameters, ",: \t");
	/* The firmware skips the whole line of an overlay that it cannot read. */
	if (editor->edit->replaced.data)
		ctl_edit_sift(editor, parameters, change->lines[1]);

	if (change->line->text.length != strlen(change->lines[0]) ||
	    memcmp(change->line->text.start, change->lines[0], change->line->text.length))
		editor->change_count++;
}

/* An overlay takes the dtparam lines after it, up to the next dtoverlay line. */
static int ctl_edit_parameter_lines(struct ctl_editor *editor, struct dpled_error *err)
{
	const struct ctl_boot_line *line = editor->display, *doubt = NULL;

	while ((line = ctl_boot_next(editor->config, line))) {
		struct ctl_change *change = &editor->changes[editor->change_count];

		if (line->key == CTL_KEY_DTOVERLAY && line->applies == CTL_OBEYED)
			break;
		if (line->key == CTL_KEY_DTOVERLAY && line->applies == CTL_UNCERTAIN)
			doubt = line;
		if (line->key != CTL_KEY_DTPARAM || line->applies == CTL_SKIPPED ||
		    !ctl_edit_sift(editor, line->value, change->lines[0]))
			continue;
		if (doubt || line->applies == CTL_UNCERTAIN)
			return ctl_edit_doubt(doubt ?: line, err);

		change->line = line;
		editor->change_count++;
	}

	return 0;
}

/* Returns where the old text goes on. */
static const char *ctl_edit_print_change(const struct ctl_change *change, const char *line_end,
					 FILE *out, FILE *summary)
{
	struct dpled_text old = change->line->text;
	const char *next = old.start + old.length;
	size_t i;

	fprintf(summary, "%s:%u:\n  - %.*s\n", change->line->file->path, change->line->number,
		(int)old.length, old.start);
	for (i = 0; i < ARRAY_SIZE(change->lines) && change->lines[i][0]; i++) {
		fprintf(out, "%s%s", i ? line_end : "", change->lines[i]);
		fprintf(summary, "  + %s\n", change->lines[i]);
	}
	if (!i) {
		next += *next == '\r';
		next += *next == '\n';
	}

	return next;
}

static int ctl_edit_file(const struct ctl_editor *editor, u32 index, FILE *summary)
{
	const struct ctl_boot_file *file = &editor->config->files[index];
	const char *at = file->text.data, *line_end = strstr(at, "\r\n") ? "\r\n" : "\n";
	struct dpled_bytes *text = &editor->edit->texts[index];
	FILE *out = open_memstream(&text->data, &text->length);
	const struct ctl_change *change;

	if (!out)
		return -ENOMEM;

	for (change = editor->changes; change < editor->changes + editor->change_count; change++) {
		/* A file that is included twice has its lines listed twice. */
		if (change->line->file != file || change->line->text.start < at)
			continue;
		/* The firmware may not know a byte-order mark, so none stays before our line. */
		if (change->line != editor->display || change->line->number > 1)
			fwrite(at, 1, change->line->text.start - at, out);
		at = ctl_edit_print_change(change, line_end, out, summary);
	}
	fputs(at, out);

	if (!index && !editor->display) {
		fprintf(out, "%s[all]%sdtoverlay=%s%s", line_end, line_end, editor->edit->overlay,
			line_end);
		fprintf(summary, "%s:\n  + [all]\n  + dtoverlay=%s\n", file->path,
			editor->edit->overlay);
	}
	if (fclose(out))
		return -ENOMEM;

	if (!strcmp(text->data, file->text.data)) {
		free(text->data);
		*text = (struct dpled_bytes){};
	}

	return 0;
}

static int ctl_edit_files(const struct ctl_editor *editor, struct dpled_error *err)
{
	struct dpled_bytes *text = &editor->edit->summary;
	FILE *summary = open_memstream(&text->data, &text->length);
	int ret = 0;
	u32 i;

	for (i = 0; summary && i < editor->config->file_count && !ret; i++)
		ret = ctl_edit_file(editor, i, summary);
	if (!summary || fclose(summary) || ret)
		return dpled_fail(err, -ENOMEM, "out of memory");

	return 0;
}

int ctl_boot_edit_plan(struct ctl_boot_edit *edit, const struct ctl_boot_config *config,
		       struct dpled_error *err)
{
	struct ctl_editor editor = { .config = config, .edit = edit };
	int ret;

	*edit = (struct ctl_boot_edit){};
	ret = ctl_edit_find_display(&editor, err);
	if (ret)
		return ret;

	editor.changes = calloc(config->line_count + 1, sizeof(*editor.changes));
	if (!editor.changes)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ctl_edit_choose_name(&editor);
	if (editor.display) {
		ctl_boot_overlay_read(config, editor.display, &edit->replaced);
		ctl_edit_display_line(&editor);
		ret = ctl_edit_parameter_lines(&editor, err);
	}
	ret = ret ?: ctl_edit_files(&editor, err);
	free(editor.changes);

	return ret;
}

void ctl_boot_edit_free(struct ctl_boot_edit *edit)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(edit->texts); i++)
		free(edit->texts[i].data);
	free(edit->replaced.data);
	free(edit->summary.data);
}
