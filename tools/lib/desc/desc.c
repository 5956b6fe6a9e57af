// SPDX-License-Identifier: GPL-2.0
/* Gathers PANEL options. */

#include "advice.h"
#include "desc.h"
#include "led_flags.h"
#include "values.h"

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

static int dpled_node_copy(struct dpled_node *to, const struct dpled_node *from)
{
	const struct dpled_property *property = from->properties;
	struct dpled_error ignored;
	int ret = 0;

	for (; property < from->properties + from->count && !ret; property++)
		ret = dpled_node_set(to, property->name, property->value, property->length,
				     property->origin, &ignored);

	return ret;
}

struct dpled_desc *dpled_desc_copy(const struct dpled_desc *desc)
{
	struct dpled_desc *copy = dpled_desc_new();

	if (!copy)
		return NULL;

	copy->link = desc->link;
	copy->has_dtb = desc->has_dtb;
	copy->has_adapter = desc->has_adapter;
	copy->machine = desc->machine;
	copy->known_host = desc->known_host;
	if (dpled_node_copy(&copy->display, &desc->display) ||
	    dpled_node_copy(&copy->adapter, &desc->adapter)) {
		dpled_desc_free(copy);
		return NULL;
	}

	return copy;
}

void dpled_desc_free(struct dpled_desc *desc)
{
	u32 i;

	if (!desc)
		return;

	while (desc->lines) {
		struct dpled_desc_line *line = desc->lines;

		desc->lines = line->next;
		free(line);
	}
	dpled_node_fini(&desc->display);
	dpled_node_fini(&desc->adapter);
	dpled_node_fini(&desc->unset);
	for (i = 0; i < ARRAY_SIZE(desc->earlier); i++)
		free(desc->earlier[i]);
	free(desc->firmware);
	free(desc);
}

const struct dpled_desc_option *dpled_desc_option_at(u32 index)
{
	u32 own = 0;

	while (dpled_option_at(own))
		own++;

	return index < own ? dpled_option_at(index) : dpled_led_flag_at(index - own);
}

const struct dpled_desc_option *dpled_desc_option_find(const char *name)
{
	return dpled_option_find(name) ?: dpled_led_flag_find(name);
}

/* Copies an option's name in our spelling: with dashes, and with "colour". */
static void dpled_desc_respell(char *name, size_t size, const char *typed, size_t length)
{
	size_t i, used = 0;

	for (i = 0; i < length && used + 2 < size; i++) {
		if (i >= 4 && !strncmp(typed + i - 4, "color", 5))
			name[used++] = 'u';
		name[used++] = typed[i] == '_' ? '-' : typed[i];
	}
	name[used] = '\0';
}

static int dpled_desc_take_as(struct dpled_desc *desc, int count, char *const *words,
			      enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_desc_option *option;
	const char *equals;
	char name[64];
	u32 on;

	if (count < 1 || strncmp(words[0], "--", 2))
		return 0;

	equals = strchrnul(words[0], '=');
	dpled_desc_respell(name, sizeof(name), words[0] + 2, equals - words[0] - 2);
	option = dpled_desc_option_find(name);
	if (!option)
		return 0;

	/* The Python programs of rpi-rgb-led-matrix want a value after some of its switches. */
	if (!option->argument && dpled_led_flag_find(name) && (*equals || count > 1) &&
	    !dpled_text_to_bool(dpled_text_of(*equals ? equals + 1 : words[1]), &on))
		return (on ? dpled_option_take(desc, option, NULL, rank, err) : 0) ?:
		       2 - !!*equals;

	if (!option->argument && *equals)
		return dpled_fail(err, -EINVAL, "--%s: takes no value", name);
	if (!option->argument || *equals)
		return dpled_option_take(desc, option, *equals ? equals + 1 : NULL, rank,
					 err) ?: 1;
	if (count < 2)
		return dpled_fail(err, -EINVAL, "--%s: needs a value, %s", name, option->argument);

	return dpled_option_take(desc, option, words[1], rank, err) ?: 2;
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

bool dpled_desc_only_amends(const struct dpled_desc *desc)
{
	if (desc->dtb || dpled_node_find(&desc->display, "depuw,module-size") ||
	    dpled_led_flags_describe_modules(desc))
		return false;

	return desc->set.source || dpled_node_find(&desc->display, DPLED_REGISTERS_PROPERTY) ||
	       dpled_node_find(&desc->unset, DPLED_REGISTERS_PROPERTY) ||
	       dpled_node_find(&desc->display, "rotation") ||
	       dpled_node_find(&desc->display, "depuw,mirror") || dpled_led_flags_turn(desc);
}

void dpled_desc_warn(const struct dpled_desc *desc, dpled_remark_fn warn, void *context)
{
	const struct dpled_machine *machine = desc->machine;
	struct dpled_error remark;

	if (!dpled_desc_named_chip(desc)) {
		dpled_fail(&remark, 0,
			   "no chip is named, so %s is assumed; another shows wrong greys or stays dark, so give --chip, or --chip plain for ordinary shift registers",
			   desc->panel.chip->name);
		warn(context, remark.text);
	}

	if (machine && desc->is_dpi && !dpled_machine_divides(machine, desc->wire.rate)) {
		dpled_fail(&remark, 0,
			   "a pixel clock of %u Hz is no whole division of a %s's crystal or PLLD, so it will jitter; --dclk %u is one",
			   desc->wire.rate, machine->name, machine->dclk_hz);
		warn(context, remark.text);
	}

	dpled_desc_warn_of_flicker(desc, warn, context);
	dpled_plan_warn(&desc->plan, &desc->panel, &desc->wire, warn, context);
}
