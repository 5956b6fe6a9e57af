// SPDX-License-Identifier: GPL-2.0
/* Gathers PANEL options. */

#include "spec.h"

#define DPLED_SPEC_MAX_WORDS	256

/* Options may keep pointers to their values, so the spec keeps the lines that it was given. */
struct dpled_spec_line {
	struct dpled_spec_line *next;
	char text[];
};

struct dpled_spec *dpled_spec_new(void)
{
	return calloc(1, sizeof(struct dpled_spec));
}

void dpled_spec_free(struct dpled_spec *spec)
{
	if (!spec)
		return;

	while (spec->lines) {
		struct dpled_spec_line *line = spec->lines;

		spec->lines = line->next;
		free(line);
	}
	dpled_node_fini(&spec->display);
	dpled_node_fini(&spec->adapter);
	free(spec);
}

const struct dpled_spec_option *dpled_spec_option_find(const char *name)
{
	const struct dpled_spec_option *option;
	u32 i;

	for (i = 0; (option = dpled_spec_option_at(i)) && strcmp(option->name, name); i++)
		;

	return option;
}

/* Makes "--mode: mode: ..." and "mode: ..." alike into "--mode: ...". */
static void dpled_spec_blame_flag(struct dpled_error *err, const char *flag)
{
	const char *colon = strchr(err->text, ':');

	if (colon && colon[1] &&
	    dpled_text_is((struct dpled_text){ err->text, colon - err->text }, flag))
		memmove(err->text, colon + 2, strlen(colon + 2) + 1);
	dpled_error_prefix(err, "--%s: ", flag);
}

static int dpled_spec_apply(struct dpled_spec *spec, const char *name, const char *value,
			    enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_spec_option *option = dpled_spec_option_find(name);
	struct dpled_origin outer = spec->origin;
	int ret;

	if (!option)
		return dpled_fail(err, -EINVAL, "--%s: no such option", name);

	spec->origin.flag = outer.flag ?: option->name;
	spec->origin.rank = outer.flag ? min(rank, outer.rank) : rank;
	ret = option->apply(spec, option, value ?: "", err);
	spec->origin = outer;
	if (ret && !outer.flag)
		dpled_spec_blame_flag(err, name);

	return ret;
}

int dpled_spec_set(struct dpled_spec *spec, const char *name, const char *value,
		   struct dpled_error *err)
{
	return dpled_spec_apply(spec, name, value, DPLED_RANK_TYPED, err);
}

int dpled_spec_suggest(struct dpled_spec *spec, const char *name, const char *value,
		       struct dpled_error *err)
{
	return dpled_spec_apply(spec, name, value, DPLED_RANK_SUGGESTED, err);
}

static int dpled_spec_take_as(struct dpled_spec *spec, int count, char *const *words,
			      enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_spec_option *option;
	const char *equals;
	char name[64];

	if (count < 1 || strncmp(words[0], "--", 2))
		return 0;

	equals = strchrnul(words[0], '=');
	snprintf(name, sizeof(name), "%.*s", (int)(equals - words[0] - 2), words[0] + 2);
	option = dpled_spec_option_find(name);
	if (!option)
		return 0;

	if (!option->argument && *equals)
		return dpled_fail(err, -EINVAL, "--%s: takes no value", name);
	if (!option->argument || *equals)
		return dpled_spec_apply(spec, name, *equals ? equals + 1 : NULL, rank, err) ?: 1;
	if (count < 2)
		return dpled_fail(err, -EINVAL, "--%s: needs a value, %s", name, option->argument);

	return dpled_spec_apply(spec, name, words[1], rank, err) ?: 2;
}

int dpled_spec_take(struct dpled_spec *spec, int count, char *const *words, struct dpled_error *err)
{
	return dpled_spec_take_as(spec, count, words, DPLED_RANK_TYPED, err);
}

int dpled_spec_take_line(struct dpled_spec *spec, const char *line, enum dpled_rank rank,
			 struct dpled_error *err)
{
	struct dpled_spec_line *kept = malloc(sizeof(*kept) + strlen(line) + 1);
	char *words[DPLED_SPEC_MAX_WORDS + 1], *rest;
	int count = 0, taken = 0, i;

	if (!kept)
		return dpled_fail(err, -ENOMEM, "out of memory");
	kept->next = spec->lines;
	spec->lines = kept;

	rest = strcpy(kept->text, line);
	while ((words[count] = strtok_r(NULL, " \t\n", &rest)))
		if (++count > DPLED_SPEC_MAX_WORDS)
			return dpled_fail(err, -ERANGE, "too many options; allowed: %u words",
					  DPLED_SPEC_MAX_WORDS);

	for (i = 0; i < count && taken >= 0; i += taken)
		taken = dpled_spec_take_as(spec, count - i, words + i, rank, err) ?:
			dpled_fail(err, -EINVAL, "%.40s: no such option", words[i]);

	return min(taken, 0);
}

struct dpled_spec *dpled_spec_from_string(const char *options, struct dpled_error *err)
{
	struct dpled_spec *spec = dpled_spec_new();

	if (!spec) {
		dpled_fail(err, -ENOMEM, "out of memory");
		return NULL;
	}
	if (dpled_spec_take_line(spec, options, DPLED_RANK_TYPED, err) ||
	    dpled_spec_resolve(spec, err)) {
		dpled_spec_free(spec);
		return NULL;
	}

	return spec;
}
