// SPDX-License-Identifier: GPL-2.0
/* dpledctl show: pictures, animations and slide shows on the live display. */

#include <dirent.h>
#include <sys/stat.h>

#include "dpledctl/ctl.h"
#include "dpledctl/picture/reader.h"
#include "screen.h"

#define CTL_SLIDE_MS		5000
/* An animation that is behind drops frames for no longer than this... */
#define CTL_MOST_DROPPED_MS	100
/* ...and one that is this far behind gives up on the lost time. */
#define CTL_MOST_BEHIND_MS	1000

/**
 * struct ctl_show - the command as it runs
 * @args: its command line
 * @screen: the display
 * @target: its size, and the scaling
 * @picture: the frame on show
 * @is_slides: there are several files, or a folder
 * @shown: files shown in this round
 * @skipped: a file could not be read
 * @has_looped: this round is not the first
 */
struct ctl_show {
	const struct ctl_args *args;
	struct dpled_screen screen;
	struct dpled_target target;
	struct dpled_picture picture;
	bool is_slides;
	u32 shown;
	bool skipped;
	bool has_looped;
};

static int ctl_show_frame(struct ctl_show *show, const struct dpled_reader *reader,
			  struct dpled_error *err)
{
	return dpled_picture_scale(&show->picture, &reader->canvas, reader->orientation,
				   &show->target, err) ?:
	       dpled_screen_show(&show->screen, &show->picture, err);
}

/* A slide show goes on past a bad file. */
static int ctl_show_skip(struct ctl_show *show, int ret, const struct dpled_error *err)
{
	if (!show->is_slides || ctl_stopped())
		return ret;

	ctl_say("%s; skipped", err->text);
	show->skipped = true;

	return 0;
}

/* Plays on from the first frame. Each is due at a fixed time, so that delays do not add up. */
static int ctl_show_play(struct ctl_show *show, struct dpled_reader *reader, const char *path,
			 u64 end, struct dpled_error *err)
{
	u32 plays = ctl_value(show->args, "loop") && !show->is_slides ? 0 : reader->plays;
	/* Unless its time is given, a slide plays to its end at least once. */
	bool finishes = !ctl_value(show->args, "seconds");
	u64 due = ctl_now_ms(), shown_at = due, now;
	int ret = 0;

	while (!ret && reader->frames > 1) {
		due += reader->delay_ms;
		if (finishes)
			end = max(end, due);
		if (reader->index == reader->frames) {
			finishes = false;
			if (plays && !--plays)
				break;
		}
		if (!finishes && max(due, ctl_now_ms()) >= end)
			break;

		ret = dpled_reader_next(reader, err);
		if (ret) {
			dpled_error_prefix(err, "%s: ", path);
			return ctl_show_skip(show, ret, err);
		}
		if (!ctl_sleep_until(due))
			break;

		now = ctl_now_ms();
		if (now > due + CTL_MOST_BEHIND_MS)
			due = now;
		if (now < due + reader->delay_ms || now > shown_at + CTL_MOST_DROPPED_MS ||
		    reader->index == reader->frames) {
			ret = ctl_show_frame(show, reader, err);
			shown_at = ctl_now_ms();
		}
	}
	if (!ret)
		ctl_sleep_until(end);

	return ret;
}

static int ctl_show_file(struct ctl_show *show, const char *path, bool is_last,
			 struct dpled_error *err)
{
	struct dpled_reader reader;
	u64 end;
	int ret;

	ret = dpled_reader_open(&reader, path, &show->target, err);
	if (ret)
		return ctl_show_skip(show, ret, err);

	show->shown++;
	ret = ctl_show_frame(show, &reader, err) ?: ctl_deadline(show->args, &end, err);
	if (!ret && !(end == CTL_NEVER && is_last && ctl_value(show->args, "keep"))) {
		if (end == CTL_NEVER && show->is_slides)
			end = ctl_now_ms() + CTL_SLIDE_MS;
		ret = ctl_show_play(show, &reader, path, end, err);
	}
	dpled_reader_close(&reader);

	return ret;
}

static bool ctl_is_folder(const char *path)
{
	struct stat info;

	return strcmp(path, "-") && !stat(path, &info) && S_ISDIR(info.st_mode);
}

/* Hidden files include the ._ files that macOS leaves beside each picture. */
static int ctl_show_wants(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && dpled_is_picture_name(entry->d_name) &&
	       (entry->d_type == DT_REG || entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN);
}

static int ctl_show_cannot_read(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && entry->d_type != DT_DIR &&
	       dpled_unread_format(entry->d_name);
}

/* One note for a folder, as that of a phone may hold hundreds of such files. */
static void ctl_show_note_unread(const char *folder)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, ctl_show_cannot_read, versionsort), i;

	if (count < 0)
		return;
	if (count)
		ctl_say("%s: skipped %d %s %s: %s; allowed: %s", folder, count,
			count > 1 ? "files, such as" : "file,", entries[0]->d_name,
			dpled_unread_format(entries[0]->d_name), DPLED_READER_FORMATS);
	for (i = 0; i < count; i++)
		free(entries[i]);
	free(entries);
}

static int ctl_show_folder(struct ctl_show *show, const char *folder, bool is_last,
			   struct dpled_error *err)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, ctl_show_wants, versionsort), ret = 0, i;

	if (count < 0)
		return ctl_show_skip(show, dpled_fail_errno(err, folder), err);
	if (!show->has_looped)
		ctl_show_note_unread(folder);

	for (i = 0; i < count; i++) {
		char path[PATH_MAX + NAME_MAX + 2];

		snprintf(path, sizeof(path), "%s/%s", folder, entries[i]->d_name);
		if (!ret && !ctl_stopped())
			ret = ctl_show_file(show, path, is_last && i == count - 1, err);
		free(entries[i]);
	}
	free(entries);

	if (!count)
		ret = ctl_show_skip(show, dpled_fail(err, -ENOENT,
						     "%s: has no pictures; allowed: %s files",
						     folder, DPLED_READER_FORMATS), err);

	return ret;
}

/* Folders are listed anew in each round, so that a running sign picks up new files. */
static int ctl_show_round(struct ctl_show *show, struct dpled_error *err)
{
	const struct ctl_args *args = show->args;
	int ret = 0, i;

	show->shown = 0;
	for (i = 0; i < args->operand_count && !ret && !ctl_stopped(); i++) {
		bool is_last = i == args->operand_count - 1;

		if (ctl_is_folder(args->operands[i]))
			ret = ctl_show_folder(show, args->operands[i], is_last, err);
		else
			ret = ctl_show_file(show, args->operands[i], is_last, err);
	}

	return ret;
}

static int ctl_show(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_show show = {
		.args = args,
		.is_slides = args->operand_count > 1 || ctl_is_folder(args->operands[0]),
	};
	bool loops = ctl_value(args, "loop"), keeps = ctl_value(args, "keep");
	u64 deadline;
	int ret;

	if (loops && keeps)
		return dpled_fail(err, -EINVAL,
				  "--keep: leaves a still picture; allowed: without --loop");

	ret = ctl_deadline(args, &deadline, err) ?:
	      dpled_parse_scaling(ctl_value(args, "scale"), &show.target.scaling, err) ?:
	      dpled_screen_open(&show.screen, ctl_value(args, "device"), err);
	if (ret)
		return ret;
	show.target.width = show.screen.width;
	show.target.height = show.screen.height;

	ctl_catch_signals();
	do {
		ret = ctl_show_round(&show, err);
		show.has_looped = true;
	} while (!ret && loops && show.is_slides && show.shown && !ctl_stopped());
	dpled_picture_fini(&show.picture);

	if (!ret && !ctl_stopped())
		ret = dpled_screen_leave(&show.screen, keeps, err);
	dpled_screen_close(&show.screen);

	return ret ?: (show.skipped ? CTL_FAILED : 0);
}

const struct ctl_command ctl_show_command = {
	.name = "show",
	.usage = "PICTURE... [--seconds N] [--loop | --keep]",
	.summary = "put pictures and animations on the display",
	.details = "PICTURE is a " DPLED_READER_FORMATS " file, a folder of them,\n"
		   "or - for standard input. One file stays until the program is stopped; several\n"
		   "take turns, for 5 seconds each.\n",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.options = {
		{ "seconds", 's', "N", "show each picture for this long, then end" },
		{ "loop", 'l', NULL, "repeat the slide show, or the one animation" },
		{ "keep", 'k', NULL, "return at once, and leave the picture up" },
		CTL_SCALE_OPTION,
		CTL_DEVICE_OPTION,
	},
	.run = ctl_show,
};
