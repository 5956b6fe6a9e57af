// SPDX-License-Identifier: GPL-2.0
/* Gathers PANEL options. */

#include "desc.h"

#define DPLED_DESC_MAX_WORDS	256

/* Options may keep pointers to their values, so the desc keeps the lines that it was given. */
struct dpled_desc_line {
	struct dpled_desc_line *next;
	char text[];
};

struct dpled_desc *dpled_desc_new(void)
{
	return calloc(1, sizeof(struct dpled_desc));
}

void dpled_desc_free(struct dpled_desc *desc)
{
	if (!desc)
		return;

	while (desc->lines) {
		struct dpled_desc_line *line = desc->lines;

		desc->lines = line->next;
		free(line);
	}
	dpled_node_fini(&desc->display);
	dpled_node_fini(&desc->adapter);
	free(desc);
}

const struct dpled_desc_option *dpled_desc_option_find(const char *name)
{
	const struct dpled_desc_option *option;
	u32 i;

	for (i = 0; (option = dpled_desc_option_at(i)) && strcmp(option->name, name); i++)
		;

	return option;
}

/* Makes "--mode: mode: ..." and "mode: ..." alike into "--mode: ...". */
static void dpled_desc_blame_flag(struct dpled_error *err, const char *flag)
{
	const char *colon = strchr(err->text, ':');

	if (colon && colon[1] &&
	    dpled_text_is((struct dpled_text){ err->text, colon - err->text }, flag))
		memmove(err->text, colon + 2, strlen(colon + 2) + 1);
	dpled_error_prefix(err, "--%s: ", flag);
}

static int dpled_desc_apply(struct dpled_desc *desc, const char *name, const char *value,
			    enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_desc_option *option = dpled_desc_option_find(name);
	struct dpled_origin outer = desc->origin;
	int ret;

	if (!option)
		return dpled_fail(err, -EINVAL, "--%s: no such option", name);

	desc->origin.flag = outer.flag ?: option->name;
	desc->origin.rank = outer.flag ? min(rank, outer.rank) : rank;
	ret = option->apply(desc, option, value ?: "", err);
	desc->origin = outer;
	if (ret && !outer.flag)
		dpled_desc_blame_flag(err, name);

	return ret;
}

int dpled_desc_set(struct dpled_desc *desc, const char *name, const char *value,
		   struct dpled_error *err)
{
	return dpled_desc_apply(desc, name, value, DPLED_RANK_TYPED, err);
}

int dpled_desc_suggest(struct dpled_desc *desc, const char *name, const char *value,
		       struct dpled_error *err)
{
	return dpled_desc_apply(desc, name, value, DPLED_RANK_SUGGESTED, err);
}

static int dpled_desc_take_as(struct dpled_desc *desc, int count, char *const *words,
			      enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_desc_option *option;
	const char *equals;
	char name[64];

	if (count < 1 || strncmp(words[0], "--", 2))
		return 0;

	equals = strchrnul(words[0], '=');
	snprintf(name, sizeof(name), "%.*s", (int)(equals - words[0] - 2), words[0] + 2);
	option = dpled_desc_option_find(name);
	if (!option)
		return 0;

	if (!option->argument && *equals)
		return dpled_fail(err, -EINVAL, "--%s: takes no value", name);
	if (!option->argument || *equals)
		return dpled_desc_apply(desc, name, *equals ? equals + 1 : NULL, rank, err) ?: 1;
	if (count < 2)
		return dpled_fail(err, -EINVAL, "--%s: needs a value, %s", name, option->argument);

	return dpled_desc_apply(desc, name, words[1], rank, err) ?: 2;
}

int dpled_desc_take(struct dpled_desc *desc, int count, char *const *words, struct dpled_error *err)
{
	return dpled_desc_take_as(desc, count, words, DPLED_RANK_TYPED, err);
}

int dpled_desc_take_line(struct dpled_desc *desc, const char *line, enum dpled_rank rank,
			 struct dpled_error *err)
{
	struct dpled_desc_line *kept = malloc(sizeof(*kept) + strlen(line) + 1);
	char *words[DPLED_DESC_MAX_WORDS + 1], *rest;
	int count = 0, taken = 0, i;

	if (!kept)
		return dpled_fail(err, -ENOMEM, "out of memory");
	kept->next = desc->lines;
	desc->lines = kept;

	rest = strcpy(kept->text, line);
	while ((words[count] = strtok_r(NULL, " \t\n", &rest)))
		if (++count > DPLED_DESC_MAX_WORDS)
			return dpled_fail(err, -ERANGE, "too many options; allowed: %u words",
					  DPLED_DESC_MAX_WORDS);

	for (i = 0; i < count && taken >= 0; i += taken)
		taken = dpled_desc_take_as(desc, count - i, words + i, rank, err) ?:
			dpled_fail(err, -EINVAL, "%.40s: no such option", words[i]);

	return min(taken, 0);
}

struct dpled_desc *dpled_desc_from_string(const char *options, struct dpled_error *err)
{
	struct dpled_desc *desc = dpled_desc_new();

	if (!desc) {
		dpled_fail(err, -ENOMEM, "out of memory");
		return NULL;
	}
	if (dpled_desc_take_line(desc, options, DPLED_RANK_TYPED, err) ||
	    dpled_desc_resolve(desc, err)) {
		dpled_desc_free(desc);
		return NULL;
	}

	return desc;
}
