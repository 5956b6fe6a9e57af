// SPDX-License-Identifier: GPL-2.0
/* The --led- flags. All are taken, so that an owner's command line keeps working. */

#include "matrix.h"

const struct RGBLedMatrixOptions dpled_default_options = {
	.hardware_mapping = "regular", .rows = 32, .cols = 32, .chain_length = 1, .parallel = 1,
	.pwm_bits = 11, .pwm_lsb_nanoseconds = 130, .brightness = 100, .led_rgb_sequence = "RGB",
};

/* Nothing here needs root, so a program that has it, and does not ask to drop it, keeps it. */
const struct RGBLedRuntimeOptions dpled_default_runtime = {
	.gpio_slowdown = 1, .do_gpio_init = true,
	.drop_priv_user = "daemon", .drop_priv_group = "daemon",
};

void led_matrix_print_flags(FILE *out)
{
	fputs("\t--led-brightness=PERCENT   lightness, up to 100\n"
	      "\t--led-pixel-mapper=LIST    Rotate:ANGLE, Mirror:H or Mirror:V, with ; between\n"
	      "\t--led-limit-refresh=HZ     swaps a second, at most\n"
	      "\t--led-daemon               run in the background\n"
	      "\t--led-drop-privs           give up root, for --led-drop-priv-user and -group\n"
	      "\tOther --led- flags are ignored: dpledctl apply describes the wall.\n", out);
}

struct dpled_flag {
	const char *name;
	enum { DPLED_NUMBER, DPLED_TEXT, DPLED_SWITCH } kind;
	void *field;
};

/* Returns how many words the flag at @words takes: 0 if it is not ours, and -1 if it is wrong. */
static int dpled_flag_parse(char **words, int count, struct RGBLedMatrixOptions *o,
			    struct RGBLedRuntimeOptions *r)
{
	int ignored = 0;
	const struct dpled_flag flags[] = {
		{ "rows", DPLED_NUMBER, &o->rows }, { "chain", DPLED_NUMBER, &o->chain_length },
		{ "cols", DPLED_NUMBER, &o->cols }, { "parallel", DPLED_NUMBER, &o->parallel },
		{ "brightness", DPLED_NUMBER, &o->brightness },
		{ "limit-refresh", DPLED_NUMBER, &o->limit_refresh_rate_hz },
		{ "multiplexing", DPLED_NUMBER, &ignored }, { "scan-mode", DPLED_NUMBER, &ignored },
		{ "pwm-bits", DPLED_NUMBER, &o->pwm_bits }, { "rp1-rio", DPLED_NUMBER, &ignored },
		{ "pwm-dither-bits", DPLED_NUMBER, &ignored },
		{ "pwm-lsb-nanoseconds", DPLED_NUMBER, &ignored },
		{ "row-addr-type", DPLED_NUMBER, &ignored },
		{ "slowdown-gpio", DPLED_NUMBER, &ignored },
		{ "gpio-mapping", DPLED_TEXT, &o->hardware_mapping },
		{ "panel-type", DPLED_TEXT, &o->panel_type },
		{ "rgb-sequence", DPLED_TEXT, &o->led_rgb_sequence },
		{ "pixel-mapper", DPLED_TEXT, &o->pixel_mapper_config },
		{ "drop-priv-user", DPLED_TEXT, &r->drop_priv_user },
		{ "drop-priv-group", DPLED_TEXT, &r->drop_priv_group },
		/* A program sets -1 for what it does itself. */
		{ "daemon", DPLED_SWITCH, r->daemon < 0 ? &ignored : &r->daemon },
		{ "drop-privs", DPLED_SWITCH,
		  r->drop_privileges < 0 ? &ignored : &r->drop_privileges },
		{ "inverse", DPLED_SWITCH, &ignored }, { "show-refresh", DPLED_SWITCH, &ignored },
		{ "hardware-pulse", DPLED_SWITCH, &ignored },
		{ "busy-waiting", DPLED_SWITCH, &ignored },
		{ "swap-green-blue", DPLED_SWITCH, &ignored }, {}
	}, *flag = flags;
	bool off = !strncmp(*words, "--led-no-", strlen("--led-no-"));
	const char *name = *words + strlen(off ? "--led-no-" : "--led-");
	size_t length = strcspn(name, "=");
	const char *value = name[length] ? name + length + 1 : count > 1 ? words[1] : NULL;
	char more;

	while (flag->name && (strncmp(name, flag->name, length) || flag->name[length] ||
			      (flag->kind == DPLED_SWITCH ? name[length] : off)))
		flag++;
	if (!strcmp(name, "help"))
		return led_matrix_print_flags(stderr), -1;
	if (!flag->name)
		return warnx("warning: unknown flag %s is left to the program", *words), 0;

	if (flag->kind == DPLED_SWITCH) {
		*(int *)flag->field = !off;
		return 1;
	}
	if (value && flag->kind == DPLED_TEXT) {
		*(const char **)flag->field = value;
	} else if (!value || sscanf(value, "%9d%c", (int *)flag->field, &more) != 1) {
		warnx("--led-%s is \"%s\"; allowed: %s", flag->name, value ?: "",
		      flag->kind == DPLED_TEXT ? "a value" : "a whole number");
		return -1;
	}
	return name[length] ? 1 : 2;
}

bool dpled_flags_parse(int *argc, char **argv, struct RGBLedMatrixOptions *options,
		       struct RGBLedRuntimeOptions *runtime, bool removes)
{
	for (int i = 1; i < *argc && strcmp(argv[i], "--");) {
		int taken = strncmp(argv[i], "--led-", strlen("--led-")) ? 0 :
			    dpled_flag_parse(argv + i, *argc - i, options, runtime);

		if (taken < 0)
			return false;
		if (!taken || !removes) {
			i += taken ?: 1;
			continue;
		}
		*argc -= taken;
		memmove(argv + i, argv + i + taken, (*argc - i) * sizeof(*argv));
		argv[*argc] = NULL;
	}
	return true;
}
