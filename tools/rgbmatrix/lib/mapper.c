// SPDX-License-Identifier: GPL-2.0
/* Pixel mappers. Those that arrange modules are left to the display's description. */

#include "matrix.h"

#define DPLED_MAX_SIDE	8192

struct dpled_named_mapper {
	char name[16], parameter[16];
};

/* Takes one NAME or NAME:PARAMETER from a list with semicolons. */
static bool dpled_mapper_next(const char **config, struct dpled_named_mapper *mapper)
{
	*mapper = (struct dpled_named_mapper){};
	*config = *config ? *config + strspn(*config, "; \t") : "";
	if (!**config)
		return false;
	if (sscanf(*config, "%15[^:; \t] : %15[^; \t]", mapper->name, mapper->parameter) < 1)
		strcpy(mapper->name, "without a name");
	*config += strcspn(*config, ";");
	return true;
}

/* Clockwise quarter turns, or -1 if this is no Rotate that can be made. */
static int dpled_mapper_turns(const struct dpled_named_mapper *mapper)
{
	char *end;
	long angle = strtol(mapper->parameter, &end, 10);

	return strcasecmp(mapper->name, "Rotate") || *end || angle % 90 ? -1 : angle / 90 & 3;
}

void dpled_options_size(const struct RGBLedMatrixOptions *options, int *width, int *height)
{
	double chain = MAX(options->chain_length, 1), parallel = MAX(options->parallel, 1);
	double w = options->cols * chain, h = options->rows * parallel;
	const char *config = options->pixel_mapper_config;
	struct dpled_named_mapper mapper;

	while (dpled_mapper_next(&config, &mapper)) {
		double stretch = dpled_mapper_turns(&mapper) % 2 == 1 ? h / w :
				 !strcasecmp(mapper.name, "U-mapper") ? 0.5 :
				 !strcasecmp(mapper.name, "V-mapper") ? parallel / chain :
				 !strcasecmp(mapper.name, "StackToRow") ? parallel : 1;

		w *= stretch;
		h /= stretch;
		if (!strcasecmp(mapper.name, "Remap"))
			(void)!sscanf(mapper.parameter, "%4lf%*c%4lf", &w, &h);
	}
	*width = MIN(MAX(w + 0.5, 0), INT_MAX);
	*height = MIN(MAX(h + 0.5, 0), INT_MAX);
}

/* Without a mapper, each pixel is the display's own. */
bool dpled_matrix_map(struct RGBLedMatrix *m, int width, int height, dpled_mapper_fn *mapper,
		      const void *context)
{
	bool fits = MIN(width, height) > 0 && MAX(width, height) <= DPLED_MAX_SIDE;
	int *map = fits ? calloc(width * height, sizeof(*map)) : NULL;

	if (!map)
		return dpled_refuse("cannot make a %dx%d canvas; allowed: 1 to %d pixels a side",
				    width, height, DPLED_MAX_SIDE);
	for (int i = 0; i < width * height; i++) {
		int xy[] = { i % width, i / width };

		if (mapper)
			mapper(context, m->width, m->height, xy);
		map[i] = !mapper ? i : MIN(xy[0], xy[1]) < 0 || xy[0] >= m->width ||
			 xy[1] >= m->height ? -1 : m->map[xy[1] * m->width + xy[0]];
	}
	free(m->map);
	m->map = map;
	m->width = width;
	m->height = height;
	return true;
}

static void dpled_map_quarter_turn(const void *unused, int old_width, int old_height, int *xy)
{
	memcpy(xy, (int[]){ old_width - 1 - xy[1], xy[0] }, 2 * sizeof(*xy));
}

static void dpled_map_mirror(const void *is_vertical, int old_width, int old_height, int *xy)
{
	bool axis = *(const bool *)is_vertical;

	xy[axis] = (axis ? old_height : old_width) - 1 - xy[axis];
}

static bool dpled_mapper_run(struct RGBLedMatrix *m, const struct dpled_named_mapper *mapper)
{
	const char *name = mapper->name, *parameter = mapper->parameter;
	bool vertical = !strcasecmp(parameter, "V"), ok = true;
	bool mirrors = !strcasecmp(name, "Mirror") &&
		       (vertical || !*parameter || !strcasecmp(parameter, "H"));
	int turns = dpled_mapper_turns(mapper);

	/* A mirror upside down is a mirror too, so a mirrored display has made both. */
	if (((turns > 0 || mirrors) && m->kms.is_mirrored) || (turns > 0 && m->kms.is_rotated))
		warnx("%s:%s is left out, as the display's description turns it already",
		      name, parameter);
	else if (mirrors)
		ok = dpled_matrix_map(m, m->width, m->height, dpled_map_mirror, &vertical);
	else if (turns >= 0)
		while (ok && turns--)
			ok = dpled_matrix_map(m, m->height, m->width, dpled_map_quarter_turn, NULL);
	else if (strcasecmp(name, "U-mapper") && strcasecmp(name, "V-mapper") &&
		 strcasecmp(name, "StackToRow") && strcasecmp(name, "Remap"))
		warnx("warning: the pixel mapper %s:%s is left out; allowed: %s", name, parameter,
		      "Rotate by a multiple of 90, Mirror:H or Mirror:V");
	return ok;
}

bool dpled_matrix_map_named(struct RGBLedMatrix *m, const char *config)
{
	struct dpled_named_mapper mapper;

	while (dpled_mapper_next(&config, &mapper))
		if (!dpled_mapper_run(m, &mapper))
			return false;
	return true;
}
