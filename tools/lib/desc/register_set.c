// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses a published set and fits it to the panel. A set's gain suits the resistors
 * and LEDs of the module that it came from, so the gain in force takes its place.
 */

#include <unistd.h>

#include "catalogue.h"
#include "core/chips/chip.h"
#include "core/settings/setting.h"
#include "file.h"
#include "register_set.h"

#define DPLED_CATALOGUE_MAX_BYTES	(4 << 20)
/* Real sets have a stray address or two. One with more is for another chip. */
#define DPLED_MOST_STRAY_ADDRESSES	2
/* Most GCLK chips have this many registers, which drivers list in two orders. */
#define DPLED_ROTATED_WORDS		5
/* In so many more bits, one order must match the chip's own set than the other does. */
#define DPLED_ORDER_MARGIN		8

/**
 * struct dpled_fitting - a set on its way into a description
 * @desc: gets it
 * @panel: what @desc gives without it
 * @chip: that panel's
 * @registers: the set so far
 */
struct dpled_fitting {
	struct dpled_desc *desc;
	const struct dpled_panel *panel;
	const struct dpled_chip *chip;
	struct dpled_registers registers;
};

int dpled_option_registers(struct dpled_desc *desc, const struct dpled_desc_option *option,
			   const char *value, struct dpled_error *err)
{
	int ret = dpled_option_cells(desc, option, value, err);
	bool exists = !strcmp(value, "-") || !access(value, F_OK);
	bool is_pasted = strpbrk(value, "{|") || (strchr(value, ';') && !strchr(value, '<'));

	/* A list with a mistake in it is not to be taken for a file's name. */
	if (!ret || (!exists && !is_pasted && (!*value || strpbrk(value, ",<"))))
		return ret;

	desc->set.source = value;
	desc->set.is_pasted = is_pasted && !exists;

	return 0;
}

int dpled_option_register_set(struct dpled_desc *desc, const struct dpled_desc_option *option,
			      const char *value, struct dpled_error *err)
{
	desc->set.choice = value;

	return 0;
}

int dpled_option_gain_from_set(struct dpled_desc *desc, const struct dpled_desc_option *option,
			       const char *value, struct dpled_error *err)
{
	desc->set.takes_gain = true;

	return 0;
}

/* The chip whose catalogue serves @chip. */
static const char *dpled_catalogued_as(const struct dpled_chip *chip)
{
	static const char *const alike[][2] = {
		{ "dp3265s", "dp3264s" }, { "icn2053", "fm6353" }, { "icnd2153", "fm6353" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(alike); i++)
		if (!strcmp(chip->name, alike[i][0]))
			return alike[i][1];

	return chip->name;
}

/* The part of @set's name that names another chip than @chip, or else an empty text. */
static struct dpled_text dpled_set_other_chip(const struct dpled_published_set *set,
					      const struct dpled_chip *chip)
{
	struct dpled_text rest = dpled_text_of(set->name), part;
	const char *infix = strstr(set->name, DPLED_SET_INFIX);
	const struct dpled_chip *named;
	struct dpled_error ignored;
	char marking[32];

	while ((part = dpled_text_word(&rest, "_")).length) {
		snprintf(marking, sizeof(marking), "%.*s", (int)part.length, part.start);
		named = strpbrk(marking, "0123456789") ? dpled_chip_find(marking, &ignored) : NULL;
		if (named && !strcmp(dpled_catalogued_as(named), dpled_catalogued_as(chip)))
			return dpled_text_of("");
		if (named || part.start + part.length == infix)
			break;
	}

	return part;
}

/* How far to rotate a list of words without addresses, so that it starts at register 1. */
static int dpled_set_rotation(const struct dpled_fitting *f, const struct dpled_published_set *set,
			      u32 count, struct dpled_error *err)
{
	u32 unlike[2] = {}, turn, i;

	if (count != DPLED_ROTATED_WORDS)
		return 0;
	/* The FM6353's catalogues go by the length of LE, so register 5 comes first. */
	if (strstr(set->name, DPLED_SET_INFIX))
		return !strcmp(dpled_catalogued_as(f->chip), "fm6353");

	for (turn = 0; turn < ARRAY_SIZE(unlike); turn++)
		for (i = 0; i < count; i++)
			unlike[turn] += hweight64(set->words[DPLED_RED][(i + turn) % count] ^
						  f->chip->tuning->wide[i + 1][DPLED_RED]);

	turn = unlike[1] < unlike[0];
	if (unlike[!turn] < unlike[turn] + DPLED_ORDER_MARGIN)
		return dpled_fail(err, -EINVAL,
				  "the words may start with register 1 or with 5; allowed: the set with its catalogue's name, or as ADDRESS,R,G,B,...");

	return turn;
}

/* Lists that were pasted one after the other are one long list, with each address thrice. */
static bool dpled_set_has_thirds(const struct dpled_published_set *set,
				 const struct dpled_chip *chip)
{
	u32 count = set->count[DPLED_RED], third = count / DPLED_COLOURS, i;
	const u16 *words = set->words[DPLED_RED];

	if (set->lists != BIT(DPLED_RED) || count % DPLED_COLOURS)
		return false;
	if (chip->family->wide_registers)
		return third == hweight64(chip->slots);

	for (i = third; i < count; i++)
		if (words[i] >> 8 != words[i - third] >> 8)
			return false;

	return true;
}

/* Puts @set's words into the chip's registers, and lists the addresses that it lacks in @stray. */
static int dpled_fitting_read(struct dpled_fitting *f, const struct dpled_published_set *set,
			      struct dpled_error *stray, struct dpled_error *err)
{
	bool thirds = dpled_set_has_thirds(set, f->chip), wide = f->chip->family->wide_registers;
	u32 count = set->count[DPLED_RED] / (thirds ? DPLED_COLOURS : 1), strays = 0, i, c;
	u32 first = set->words[DPLED_RED][0] >> 8;
	bool is_stray[U8_MAX + 1] = {};
	int turn = 0;

	f->registers = (struct dpled_registers){};
	stray->text[0] = '\0';
	if (set->fault[0])
		return dpled_fail(err, -EINVAL, "%s", set->fault);

	if (wide && !set->has_addresses) {
		if (f->chip->slots != DPLED_SLOTS(1, min(count, 63U)))
			return dpled_fail(err, -EINVAL,
					  "its %u words are not the registers of the %s; allowed: %s",
					  count, f->chip->name,
					  f->chip->slots & BIT(1) ? "one for each" :
								    "ADDRESS,R,G,B,...");
		turn = dpled_set_rotation(f, set, count, err);
		if (turn < 0)
			return turn;
	}

	for (i = 0; i < count; i++) {
		u32 address = wide ? (i + count - turn) % count + 1 : set->words[DPLED_RED][i] >> 8;
		int slot;

		address = set->has_addresses ? set->addresses[i] : address;
		if (!wide && i && set->lists == BIT(DPLED_RED) && address == first)
			return dpled_fail(err, -EINVAL,
					  "word %u starts the list again; allowed: one list, or three with the same addresses",
					  i + 1);

		slot = dpled_register_slot(f->chip, address);
		if (slot < 0 && !is_stray[address] && ++strays <= DPLED_MOST_STRAY_ADDRESSES)
			dpled_error_append(stray, " 0x%02x", address);
		is_stray[address] = slot < 0;

		for (c = 0; c < DPLED_COLOURS && slot >= 0; c++) {
			u32 list = set->lists & BIT(c) ? c : DPLED_RED;
			u32 word = set->words[list][i + thirds * c * count];

			if (!wide && word >> 8 != (set->has_addresses ? 0 : address))
				return dpled_fail(err, -EINVAL,
						  "%s's 0x%04x is no value for register 0x%02x of the %s",
						  dpled_colour_names[c], word, address,
						  f->chip->name);
			dpled_register_put(f->chip, &f->registers, slot, c, word);
			f->registers.written |= BIT_ULL(slot);
		}
	}

	if (strays > DPLED_MOST_STRAY_ADDRESSES || !f->registers.written)
		return dpled_fail(err, -EINVAL,
				  "the %s lacks %u of its registers, such as%s; allowed: a set for that chip",
				  f->chip->name, strays, stray->text);

	return 0;
}

/* Depuw's chips name no field for it, as their planner fills it in. */
static struct dpled_field dpled_scan_field(const struct dpled_chip *chip)
{
	return chip->family == &dpled_depuw_family ? (struct dpled_field){ 0x02, 0x3f } :
						     chip->scan_field;
}

/* The scan that is in the set's registers, or else the panel's. */
static u32 dpled_fitting_scan(const struct dpled_fitting *f)
{
	struct dpled_field field = dpled_scan_field(f->chip);
	u32 value = dpled_register_get(f->chip, &f->registers, field.address, DPLED_RED);

	if (!field.mask || !(f->registers.written & BIT_ULL(field.address)))
		return f->panel->geometry.scan;

	return ((value & field.mask) >> __ffs(field.mask)) + 1;
}

static bool dpled_set_is_for_chip(const struct dpled_fitting *f,
				  const struct dpled_published_set *set)
{
	return !dpled_set_other_chip(set, f->chip).length;
}

static bool dpled_set_suits(const struct dpled_fitting *f, const struct dpled_published_set *set)
{
	u32 scan = f->panel->geometry.scan;
	struct dpled_fitting trial = *f;
	struct dpled_error ignored;

	if (!dpled_set_is_for_chip(f, set))
		return false;
	if (set->scans)
		return set->scans & BIT_ULL(scan - 1);

	return !dpled_fitting_read(&trial, set, &ignored, &ignored) &&
	       dpled_fitting_scan(&trial) == scan;
}

static int dpled_refuse_other_chip(const struct dpled_fitting *f,
				   const struct dpled_published_set *set, struct dpled_error *err)
{
	struct dpled_text other = dpled_set_other_chip(set, f->chip);

	return dpled_fail(err, -EINVAL,
			  "is for the %.*s, but the chip is %s; allowed: a set for that, or another --chip",
			  (int)other.length, other.start, f->chip->name);
}

/* Lists the sets for the panel's scan, or all if it has none. */
static int dpled_catalogue_offer(const struct dpled_fitting *f,
				 const struct dpled_catalogue *catalogue, struct dpled_error *err)
{
	const struct dpled_published_set *set, *end = catalogue->sets + catalogue->count;
	u32 suited = 0, usable = 0;

	for (set = catalogue->sets; set < end; set++) {
		usable += dpled_set_is_for_chip(f, set);
		suited += dpled_set_suits(f, set);
	}
	if (!usable)
		return dpled_refuse_other_chip(f, catalogue->sets, err);

	for (set = catalogue->sets; set < end; set++)
		if (suited ? dpled_set_suits(f, set) : dpled_set_is_for_chip(f, set))
			dpled_desc_note(f->desc, "set %u: %s%s%s", set->number, set->name,
					set->module[0] ? ", " : "", set->module);

	return dpled_fail(err, -EINVAL,
			  "has %u sets, %u of them for a scan of %u; allowed: --register-set with a number or a name",
			  usable, suited, f->panel->geometry.scan);
}

static const struct dpled_published_set *
dpled_catalogue_choose(const struct dpled_fitting *f, const struct dpled_catalogue *catalogue,
		       struct dpled_error *err)
{
	const struct dpled_published_set *set, *end = catalogue->sets + catalogue->count;
	const struct dpled_published_set *found = NULL, *other = NULL;
	struct dpled_text choice = dpled_text_trim(dpled_text_of(f->desc->set.choice ?: ""));
	u32 matches = 0, number;
	bool by_number = !dpled_text_to_number(choice, false, &number);

	for (set = catalogue->sets; set < end; set++) {
		if (by_number ? set->number != number :
				choice.length && !dpled_text_is(choice, set->name))
			continue;

		if (!dpled_set_is_for_chip(f, set)) {
			other = set;
		} else if (!found || memcmp(set->words, found->words, sizeof(set->words))) {
			/* Joined files repeat a set for each of its scans. */
			matches++;
			found = set;
		}
	}

	if (matches == 1)
		return found;

	if (!matches && other)
		dpled_refuse_other_chip(f, other, err);
	else if (!choice.length)
		dpled_catalogue_offer(f, catalogue, err);
	else
		dpled_fail(err, -EINVAL,
			   "has %s set %s; allowed: a number or name that it lists without --register-set",
			   matches ? "more than one" : "no", dpled_text_quote(choice).text);

	return NULL;
}

static void dpled_catalogue_note_choice(const struct dpled_fitting *f,
					const struct dpled_catalogue *catalogue,
					const struct dpled_published_set *set)
{
	const struct dpled_published_set *next = set + 1, *end = catalogue->sets + catalogue->count;
	char hint[32] = "no more follow";

	while (next < end && !dpled_set_suits(f, next))
		next++;
	if (next < end)
		snprintf(hint, sizeof(hint), "the next is %u", next->number);
	if (catalogue->count > 1)
		dpled_desc_note(f->desc, "set %u is %s; for this scan, %s", set->number,
				set->module[0] ? set->module : set->name[0] ? set->name : "unnamed",
				hint);
}

/* Puts @values into a field, if the set has its register. Returns whether that changed it. */
static bool dpled_fitting_put(struct dpled_fitting *f, struct dpled_field field,
			      const u32 values[DPLED_COLOURS])
{
	bool changed = false;
	u32 c;

	for (c = 0; c < DPLED_COLOURS && (f->registers.written & BIT_ULL(field.address)); c++) {
		u32 old = dpled_register_get(f->chip, &f->registers, field.address, c);
		u32 differ = (old ^ values[c]) & field.mask;

		dpled_register_put(f->chip, &f->registers, field.address, c, old ^ differ);
		changed |= differ;
	}

	return changed;
}

static void dpled_fitting_put_scan(struct dpled_fitting *f, const struct dpled_published_set *set)
{
	struct dpled_field field = dpled_scan_field(f->chip);
	u32 scan = f->panel->geometry.scan, bits[DPLED_COLOURS], c;

	if (!field.mask)
		return;

	if (set->scans ? !(set->scans & BIT_ULL(scan - 1)) : dpled_fitting_scan(f) != scan)
		dpled_desc_note(f->desc, "the set is for a scan of %u, and is sent with %u",
				dpled_fitting_scan(f), scan);
	for (c = 0; c < DPLED_COLOURS; c++)
		bits[c] = (scan - 1) << __ffs(field.mask);
	dpled_fitting_put(f, field, bits);
}

/* The registers with what was set while the display ran. */
static struct dpled_registers dpled_fitting_in_force(const struct dpled_fitting *f)
{
	struct dpled_text rest = dpled_text_of(f->desc->set.settings ?: "");
	struct dpled_settings settings = f->panel->defaults;
	struct dpled_error ignored;

	/* Not every line need suit the new description. */
	while (rest.length)
		dpled_settings_read(&settings, f->panel, dpled_text_cut(&rest, "\n"), &ignored);

	return settings.registers;
}

static void dpled_field_get(const struct dpled_chip *chip, const struct dpled_registers *registers,
			    struct dpled_field field, u32 values[DPLED_COLOURS])
{
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		values[c] = dpled_register_get(chip, registers, field.address, c) & field.mask;
}

static void dpled_fitting_keep(struct dpled_fitting *f, const struct dpled_registers *in_force,
			       struct dpled_field field, const char *what)
{
	u32 own[DPLED_COLOURS], kept[DPLED_COLOURS];

	dpled_field_get(f->chip, &f->registers, field, own);
	dpled_field_get(f->chip, in_force, field, kept);
	if (dpled_fitting_put(f, field, kept))
		dpled_desc_note(f->desc,
				"the %s stays at 0x%02x 0x%02x 0x%02x in register 0x%02x; the set's 0x%02x 0x%02x 0x%02x needs --gain-from-set",
				what, kept[0], kept[1], kept[2], field.address, own[0], own[1],
				own[2]);
}

static struct dpled_field dpled_setting_field(const char *name)
{
	u32 colour;
	const struct dpled_setting *setting = dpled_setting_find(dpled_text_of(name), &colour);

	return (struct dpled_field){ setting->address, setting->mask };
}

/*
 * A register that a description names overrides the settings in it. So those that hold
 * nothing but the current are left out, and an apply keeps them as it always does.
 */
static int dpled_fitting_keep_depuw_current(struct dpled_fitting *f,
					    const struct dpled_registers *in_force,
					    struct dpled_error *err)
{
	struct dpled_field source = dpled_setting_field("current_source");
	struct dpled_field trim = dpled_setting_field("current_trim");
	struct dpled_field gain = dpled_setting_field("gain"), knee = dpled_setting_field("knee");
	u32 now[DPLED_COLOURS], described[DPLED_COLOURS];

	dpled_field_get(f->chip, in_force, source, now);
	dpled_field_get(f->chip, &f->panel->defaults.registers, source, described);
	if (dpled_fitting_put(f, source, now)) {
		if (f->desc->set.takes_gain)
			return dpled_fail(err, -EINVAL,
					  "its gain is for the other current source; allowed: --gain in place of --gain-from-set, or another --current-source");
		dpled_desc_note(f->desc, "the current source stays, though the set has the other");
	}
	if (f->desc->set.takes_gain)
		return 0;

	dpled_fitting_keep(f, in_force, gain, "gain");
	dpled_fitting_keep(f, in_force, trim, "current's trim");
	dpled_fitting_keep(f, in_force, knee, "knee level");
	f->registers.written &= ~(BIT_ULL(gain.address) | BIT_ULL(trim.address));

	/* With the internal source, both of these change what a gain gives. */
	if (now[DPLED_RED] || described[DPLED_RED]) {
		f->registers.written &= ~(BIT_ULL(source.address) | BIT_ULL(knee.address));
		dpled_desc_note(f->desc,
				"registers 0x%02x and 0x%02x stay, as they set the internal source's current",
				source.address, knee.address);
	}

	return 0;
}

static bool dpled_desc_has_typed(const struct dpled_desc *desc, const char *name)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name);

	return property && property->origin.rank == DPLED_RANK_TYPED;
}

static int dpled_fitting_keep_current(struct dpled_fitting *f, struct dpled_error *err)
{
	struct dpled_registers in_force = dpled_fitting_in_force(f);
	struct dpled_field gain = f->chip->gain_field;
	u32 own[DPLED_COLOURS], now[DPLED_COLOURS], c;

	if (f->chip->family == &dpled_depuw_family)
		return dpled_fitting_keep_depuw_current(f, &in_force, err);
	if (!gain.mask)
		return 0;

	/* If a whole set left it out, the chips would have their own gain, which may be any. */
	if (!(f->registers.written & BIT_ULL(gain.address))) {
		dpled_field_get(f->chip, &in_force, (struct dpled_field){ gain.address, U16_MAX },
				now);
		f->registers.written |= BIT_ULL(gain.address);
		dpled_fitting_put(f, (struct dpled_field){ gain.address, U16_MAX }, now);
	}

	if (!f->desc->set.takes_gain)
		dpled_fitting_keep(f, &in_force, gain, "gain");

	/* The supply limit counts on the stated current. */
	dpled_field_get(f->chip, &f->registers, gain, own);
	dpled_field_get(f->chip, &f->panel->defaults.registers, gain, now);
	for (c = 0; c < DPLED_COLOURS; c++)
		if (own[c] > now[c] && dpled_current_microamp(&in_force, f->panel, c) &&
		    !dpled_desc_has_typed(f->desc, "depuw,led-current-microamp"))
			return dpled_fail(err, -ERANGE,
					  "its gain would raise the %s current past the stated one; allowed: --gain-from-set with --led-current given anew",
					  dpled_colour_names[c]);

	return 0;
}

/* Typed entries go on top of the set. Those of a tree or a preset give way to it. */
static int dpled_fitting_store(const struct dpled_fitting *f, struct dpled_error *err)
{
	const struct dpled_origin origin = { "registers", DPLED_RANK_TYPED };
	const char *const name = DPLED_REGISTERS_PROPERTY;
	u32 cells[DPLED_REGISTER_SLOTS][DPLED_REGISTER_CELLS], count = 0, address, i, c;
	u32 whole = f->chip->family->whole_set_size;
	struct dpled_node *node = &f->desc->display;
	struct dpled_registers all = f->registers;
	bool typed = dpled_desc_has_typed(f->desc, name);
	bool replaces = !typed && whole && hweight64(all.written) >= whole;

	for (i = 0; !replaces && (address = dpled_node_cell(node, name, i, U32_MAX)) != U32_MAX;
	     i += DPLED_REGISTER_CELLS) {
		int slot = dpled_register_slot(f->chip, address);

		if (slot < 0 || (!typed && (f->registers.written & BIT_ULL(slot))))
			continue;
		for (c = 0; c < DPLED_COLOURS; c++)
			dpled_register_put(f->chip, &all, slot, c,
					   dpled_node_cell(node, name, i + 1 + c, 0));
		all.written |= BIT_ULL(slot);
	}

	for (i = 0; i < DPLED_REGISTER_SLOTS; i++) {
		if (!(all.written & BIT_ULL(i)))
			continue;
		cells[count][0] = dpled_register_address(i);
		for (c = 0; c < DPLED_COLOURS; c++)
			cells[count][1 + c] = dpled_register_get(f->chip, &all, i, c);
		count++;
	}
	if (!count)
		return dpled_fail(err, -EINVAL,
				  "sets nothing but the current; allowed: --gain-from-set");

	dpled_node_remove(&f->desc->unset, name);

	return dpled_node_set_cells(node, name, (u32 *)cells, count * DPLED_REGISTER_CELLS, origin,
				    err);
}

static int dpled_fitting_take(struct dpled_fitting *f, const struct dpled_catalogue *catalogue,
			      struct dpled_error *err)
{
	const struct dpled_published_set *set = dpled_catalogue_choose(f, catalogue, err);
	struct dpled_error stray;
	int ret;

	if (!set)
		return -EINVAL;

	ret = dpled_fitting_read(f, set, &stray, err);
	if (ret)
		return ret;

	dpled_catalogue_note_choice(f, catalogue, set);
	if (stray.text[0])
		dpled_desc_note(f->desc, "not sent, as the %s has no known register at%s",
				f->chip->name, stray.text);
	dpled_fitting_put_scan(f, set);

	return dpled_fitting_keep_current(f, err) ?: dpled_fitting_store(f, err);
}

int dpled_desc_take_set(struct dpled_desc *desc, const struct dpled_panel *panel,
			struct dpled_error *err)
{
	struct dpled_fitting fitting = { .desc = desc, .panel = panel, .chip = panel->chip };
	const struct dpled_set_request *request = &desc->set;
	struct dpled_catalogue catalogue = {};
	struct dpled_bytes file = {};
	int ret = 0;

	if (!panel->chip->slots)
		ret = dpled_fail(err, -EINVAL, "the %s has no registers", panel->chip->name);
	else if (!request->is_pasted)
		ret = dpled_file_read_text(&file, request->source, DPLED_CATALOGUE_MAX_BYTES, err);

	if (!ret) {
		ret = dpled_catalogue_parse(&catalogue, file.data ?: request->source, err) ?:
		      dpled_fitting_take(&fitting, &catalogue, err);
		if (ret && !request->is_pasted)
			dpled_error_prefix(err, "%s: ", basename(request->source));
	}
	if (ret)
		dpled_error_prefix(err, "--registers: ");
	free(catalogue.sets);
	free(file.data);

	return ret;
}

/* A set's groups suit a receiver card's clock, which may be much faster than ours. */
void dpled_desc_note_slow_set(const struct dpled_desc *desc)
{
	struct dpled_field groups = desc->panel.chip->groups_field;
	u32 hz = DIV_ROUND_CLOSEST(desc->plan.frame_millihz, DPLED_MILLI);
	char cure[80] = "dpledctl plan says what limits it";

	if (hz >= desc->panel.frame_rate)
		return;

	if (desc->panel.defaults.registers.value[groups.address][DPLED_RED] & groups.mask)
		snprintf(cure, sizeof(cure),
			 "add --registers %u,0,0,0 to leave its groups to the planner",
			 groups.address);
	dpled_desc_note(desc, "with this set there are %u frames a second, not %u; %s", hz,
			desc->panel.frame_rate, cure);
}
