// SPDX-License-Identifier: GPL-2.0
/* The text form of the settings, which is also the format of a saved file. */

#include "core/chips/depuw/current.h"
#include "panel.h"
#include "setting.h"

#define DPLED_REGISTER_PREFIX	"register_"

/* Recognises "register_0b", in which the address is hex. */
static bool dpled_settings_is_register(struct dpled_text name, u32 *address)
{
	size_t length = strlen(DPLED_REGISTER_PREFIX);
	int high, low;

	if (name.length != length + 2 ||
	    !dpled_text_is((struct dpled_text){ name.start, length }, DPLED_REGISTER_PREFIX))
		return false;

	high = hex_to_bin(name.start[length]);
	low = hex_to_bin(name.start[length + 1]);
	*address = high * 16 + low;

	return high >= 0 && low >= 0;
}

int dpled_settings_parse_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				  u32 address, u32 colour, struct dpled_text text,
				  struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_trim(text);
	u32 values[DPLED_COLOURS], count;
	int ret = 0;

	for (count = 0; count < DPLED_COLOURS && rest.length && !ret; count++)
		ret = dpled_text_to_number(dpled_text_word(&rest, " \t,/"), false, &values[count]);

	if (!ret && !rest.length && count == 1)
		return dpled_settings_set_register(settings, panel, address, colour, values[0],
						   err);
	if (!ret && !rest.length && count == DPLED_COLOURS && colour == DPLED_ALL_COLOURS)
		return dpled_settings_set_registers(settings, panel, address, values, err);

	return dpled_fail(err, ret ?: -EINVAL,
			  "register 0x%02x: %s is not understood; allowed: 0x00 to 0xff%s",
			  address, dpled_text_quote(dpled_text_trim(text)).text,
			  colour == DPLED_ALL_COLOURS ? ", once or for each colour" : "");
}

int dpled_settings_set(struct dpled_settings *settings, const struct dpled_panel *panel,
		       struct dpled_text name, struct dpled_text value, struct dpled_error *err)
{
	const struct dpled_setting *setting;
	u32 colour, address;

	setting = dpled_setting_find(name, &colour);
	if (setting)
		return dpled_setting_parse(setting, settings, panel, colour, value, err);
	if (dpled_settings_is_register(name, &address))
		return dpled_settings_parse_register(settings, panel, address, DPLED_ALL_COLOURS,
						     value, err);

	return dpled_fail(err, -EINVAL,
			  "%s is not a setting; allowed: those that dpledctl get lists",
			  dpled_text_quote(name).text);
}

static int dpled_settings_read_version(struct dpled_text value, struct dpled_error *err)
{
	u32 version;

	if (dpled_text_to_number(value, false, &version) || version != DPLED_SETTINGS_VERSION)
		return dpled_fail(err, -EINVAL,
				  "%s: version %s is not known; allowed: %u", DPLED_SETTINGS_MAGIC,
				  dpled_text_quote(value).text, DPLED_SETTINGS_VERSION);

	return 0;
}

/*
 * Text that opens with the version line describes the whole state, so what it
 * leaves out goes back to the devicetree's value. Other text is a change.
 */
int dpled_settings_read(struct dpled_settings *settings, const struct dpled_panel *panel,
			struct dpled_text text, struct dpled_error *err)
{
	bool first = true;
	u32 number;
	int ret;

	if (text.length > DPLED_SETTINGS_MAX_TEXT)
		return dpled_fail(err, -ERANGE, "the settings take %zu bytes; allowed: up to %u",
				  text.length, DPLED_SETTINGS_MAX_TEXT);

	for (number = 1; text.length; number++) {
		struct dpled_text line = dpled_text_cut(&text, "\n");
		struct dpled_text name, value = dpled_text_cut(&line, "#");

		if (!value.length)
			continue;
		name = dpled_text_cut(&value,
				      memchr(value.start, '=', value.length) ? "=" : ": \t");
		value = dpled_text_trim(value);

		if (!dpled_text_is(name, DPLED_SETTINGS_MAGIC))
			ret = dpled_settings_set(settings, panel, name, value, err);
		else if (first)
			ret = dpled_settings_read_version(value, err);
		else
			ret = dpled_fail(err, -EINVAL, DPLED_SETTINGS_MAGIC ": allowed only first");
		if (ret) {
			dpled_error_prefix(err, "line %u: ", number);
			return ret;
		}

		if (dpled_text_is(name, DPLED_SETTINGS_MAGIC))
			*settings = panel->defaults;
		first = false;
	}

	return 0;
}

/* Whether a gain byte is another than the one that its percentage would give. */
static bool dpled_settings_has_raw_gain(const struct dpled_registers *registers)
{
	struct dpled_registers named = *registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		dpled_gain_set(&named, c, dpled_gain_get(registers, c));

	return memcmp(&named, registers, sizeof(named));
}

/* Whether the named settings alone would not bring this register back. */
static bool dpled_settings_needs_raw(const struct dpled_registers *registers,
				     const struct dpled_registers *defaults, u32 address)
{
	u32 differ = 0, c;

	/* The source goes with the gain, as it says what the byte means. */
	if ((address == DPLED_REG_GAIN || address == DPLED_REG_SOURCE) &&
	    (dpled_settings_has_raw_gain(registers) || dpled_settings_has_raw_gain(defaults)))
		return true;

	for (c = 0; c < DPLED_COLOURS; c++)
		differ |= registers->value[address][c] ^ defaults->value[address][c];

	return (differ & dpled_settings_unnamed_bits(address)) ||
	       (registers->written & ~defaults->written & BIT(address));
}

int dpled_settings_print(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 char *buf, size_t size)
{
	int length = scnprintf(buf, size, DPLED_SETTINGS_MAGIC " = %u\n", DPLED_SETTINGS_VERSION);
	u32 i;

	/* Raw values go first: the named ones then undo what they pin, and can be edited. */
	for (i = DPLED_REG_FIRST; i <= DPLED_REG_LAST; i++) {
		const u8 *raw = settings->registers.value[i];
		u32 scan = i == DPLED_REG_SCAN ? panel->geometry.scan - 1 : 0;

		if (dpled_settings_needs_raw(&settings->registers, &panel->defaults.registers, i))
			length += scnprintf(buf + length, size - length,
					    DPLED_REGISTER_PREFIX "%02x = 0x%02x 0x%02x 0x%02x\n",
					    i, raw[0] | scan, raw[1] | scan, raw[2] | scan);
	}

	for (i = 0; i < DPLED_SETTING_COUNT; i++) {
		const struct dpled_setting *setting = &dpled_setting_table[i];

		if (!dpled_setting_exists(setting, panel))
			continue;
		length += scnprintf(buf + length, size - length, "%s = ", setting->name);
		length += dpled_setting_print(setting, settings, panel, DPLED_ALL_COLOURS,
					      buf + length, size - length);
		length += scnprintf(buf + length, size - length, "\n");
	}

	return length;
}
