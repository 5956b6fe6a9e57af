// SPDX-License-Identifier: GPL-2.0
/*
 * The pixel mappers of rpi-rgb-led-matrix. Each moves the pixels of one picture
 * to another; following a module's four corners through them gives its place.
 */

#include "core/base/text.h"
#include "led_mappers.h"

#define DPLED_CORNERS		4
/* As the x of a pixel that a mapper drops. */
#define DPLED_DISCARDED		INT_MIN
#define DPLED_MAPPER_MAX_SIDE	(DPLED_MAX_MODULES * DPLED_MAX_MODULE_SIDE)

struct dpled_point {
	int x;
	int y;
};

/**
 * struct dpled_mapping - one mapper at work
 * @chain: modules on each chain
 * @parallel: chains
 * @from: the size of the picture before it
 * @to: the size after it
 * @turns: Rotate: anticlockwise quarter turns
 * @vertical: Mirror: top and bottom are swapped
 * @zigzag: V-mapper, StackToRow: every second piece is upside down
 * @flip_right: StackToRow: so is the right half
 * @tiles: Remap: the place and clockwise quarter turns of each piece
 */
struct dpled_mapping {
	int chain;
	int parallel;
	struct dpled_point from;
	struct dpled_point to;
	int turns;
	bool vertical;
	bool zigzag;
	bool flip_right;
	struct {
		struct dpled_point at;
		int turns;
		bool discarded;
	} tiles[DPLED_MAX_MODULES];
};

/* Where @point of a rectangle of @size goes when that is turned clockwise. */
static struct dpled_point dpled_turn(struct dpled_point point, struct dpled_point size, int turns)
{
	for (; turns > 0; turns--) {
		point = (struct dpled_point){ size.y - 1 - point.y, point.x };
		swap(size.x, size.y);
	}

	return point;
}

/* Returns the piece of @size that holds @point, and makes @point relative to that piece. */
static struct dpled_point dpled_split(struct dpled_point *point, struct dpled_point size)
{
	struct dpled_point piece = { point->x / size.x, point->y / size.y };

	*point = (struct dpled_point){ point->x % size.x, point->y % size.y };

	return piece;
}

static struct dpled_point dpled_shift(struct dpled_point point, int x, int y)
{
	return (struct dpled_point){ point.x + x, point.y + y };
}

static struct dpled_point dpled_piece(const struct dpled_mapping *mapping, int across)
{
	return (struct dpled_point){ mapping->from.x / across,
				     mapping->from.y / mapping->parallel };
}

static int dpled_check_pieces(const struct dpled_mapping *mapping, int across,
			      struct dpled_error *err)
{
	if (mapping->from.x % across || mapping->from.y % mapping->parallel)
		return dpled_fail(err, -EINVAL,
				  "it cannot cut %dx%d pixels into %dx%d equal pieces",
				  mapping->from.x, mapping->from.y, across, mapping->parallel);

	return 0;
}

static bool dpled_read_int(struct dpled_text text, int *value)
{
	int sign = text.length && text.start[0] == '-' ? -1 : 1;
	u32 number;

	text.start += sign < 0;
	text.length -= sign < 0;
	if (dpled_text_to_number(text, false, &number) || number > DPLED_MAPPER_MAX_SIDE)
		return false;
	*value = sign * (int)number;

	return true;
}

static int dpled_rotate_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
				struct dpled_error *err)
{
	int angle = 0;

	if ((parameter.length && !dpled_read_int(parameter, &angle)) || angle % 90)
		return dpled_fail(err, -EINVAL, "allowed: a multiple of 90 degrees");

	mapping->turns = (angle / 90 % 4 + 4) % 4;
	if (mapping->turns % 2)
		swap(mapping->to.x, mapping->to.y);

	return 0;
}

/* The picture turns clockwise on the modules, so they turn the other way in the picture. */
static struct dpled_point dpled_rotate_move(const struct dpled_mapping *mapping,
					    struct dpled_point point)
{
	return dpled_turn(point, mapping->from, 4 - mapping->turns);
}

static int dpled_mirror_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
				struct dpled_error *err)
{
	mapping->vertical = dpled_text_is(parameter, "V");
	if (parameter.length && !mapping->vertical && !dpled_text_is(parameter, "H"))
		return dpled_fail(err, -EINVAL, "allowed: H or V");

	return 0;
}

static struct dpled_point dpled_mirror_move(const struct dpled_mapping *mapping,
					    struct dpled_point point)
{
	if (mapping->vertical)
		point.y = mapping->from.y - 1 - point.y;
	else
		point.x = mapping->from.x - 1 - point.x;

	return point;
}

static int dpled_u_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
			   struct dpled_error *err)
{
	if (parameter.length)
		return dpled_fail(err, -EINVAL, "allowed: no parameter");
	if (mapping->chain % 2)
		return dpled_fail(err, -EINVAL, "the chain is %d long; allowed: an even length",
				  mapping->chain);

	mapping->to = (struct dpled_point){ mapping->from.x / 2, mapping->from.y * 2 };

	return dpled_check_pieces(mapping, 2, err);
}

/*
 * The half next to the link is on top, and the far half below it, upside down. The
 * library crops the fold to a multiple of 32 pixels; here the modules stay whole.
 */
static struct dpled_point dpled_u_move(const struct dpled_mapping *mapping,
				       struct dpled_point point)
{
	struct dpled_point size = dpled_piece(mapping, 2), piece = dpled_split(&point, size);
	bool far = !piece.x;

	return dpled_shift(dpled_turn(point, size, 2 * far), 0, (2 * piece.y + far) * size.y);
}

static int dpled_v_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
			   struct dpled_error *err)
{
	struct dpled_point size = dpled_piece(mapping, mapping->chain);

	mapping->zigzag = dpled_text_is(parameter, "Z");
	if (parameter.length && !mapping->zigzag)
		return dpled_fail(err, -EINVAL, "allowed: Z, or no parameter");

	mapping->to = (struct dpled_point){ size.x * mapping->parallel, size.y * mapping->chain };

	return dpled_check_pieces(mapping, mapping->chain, err);
}

/* Each chain is a column. The module next to the link is at the bottom, the right way up. */
static struct dpled_point dpled_v_move(const struct dpled_mapping *mapping,
				       struct dpled_point point)
{
	struct dpled_point size = dpled_piece(mapping, mapping->chain);
	struct dpled_point piece = dpled_split(&point, size);
	bool flip = mapping->zigzag && (mapping->chain - 1 - piece.x) % 2;

	return dpled_shift(dpled_turn(point, size, 2 * flip), piece.y * size.x, piece.x * size.y);
}

static int dpled_stack_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
			       struct dpled_error *err)
{
	size_t i;

	for (i = 0; i < parameter.length; i++) {
		char letter = toupper((u8)parameter.start[i]);

		if (!strchr("ZF, ", letter))
			return dpled_fail(err, -EINVAL, "allowed: Z, F, both or neither");
		mapping->zigzag |= letter == 'Z';
		mapping->flip_right |= letter == 'F';
	}

	mapping->to = dpled_piece(mapping, 1);
	mapping->to.x *= mapping->parallel;

	return dpled_check_pieces(mapping, 1, err);
}

static struct dpled_point dpled_stack_move(const struct dpled_mapping *mapping,
					   struct dpled_point point)
{
	struct dpled_point size = dpled_piece(mapping, 1);
	int band = dpled_split(&point, size).y;
	bool flip = (mapping->zigzag && band % 2) !=
		    (mapping->flip_right && band >= mapping->parallel / 2);

	return dpled_shift(dpled_turn(point, size, 2 * flip), band * size.x, 0);
}

static bool dpled_read_point(struct dpled_text text, struct dpled_point *point)
{
	struct dpled_text first = dpled_text_cut(&text, ",");

	return dpled_read_int(first, &point->x) && dpled_read_int(dpled_text_trim(text), &point->y);
}

static int dpled_remap_prepare(struct dpled_mapping *mapping, struct dpled_text parameter,
			       struct dpled_error *err)
{
	static const char *const headings[] = { "n", "e", "s", "w" };
	int count = mapping->chain * mapping->parallel, i;

	if (!dpled_read_point(dpled_text_cut(&parameter, "|"), &mapping->to))
		return dpled_fail(err, -EINVAL, "allowed: WIDTH,HEIGHT|X,Yn|X,Yn...");

	for (i = 0; i < count && parameter.length; i++) {
		struct dpled_text entry = dpled_text_cut(&parameter, "|");
		int turns = 0;

		mapping->tiles[i].discarded = dpled_text_strip_suffix(&entry, "x");
		if (mapping->tiles[i].discarded)
			continue;
		while (turns < 4 && !dpled_text_strip_suffix(&entry, headings[turns]))
			turns++;
		if (turns == 4 || !dpled_read_point(entry, &mapping->tiles[i].at))
			return dpled_fail(err, -EINVAL,
					  "entry %d is not understood; allowed: X,Y and n, e, s, w or x",
					  i + 1);
		mapping->tiles[i].turns = turns;
	}
	if (i < count || parameter.length)
		return dpled_fail(err, -EINVAL, "allowed: one entry for each of the %d modules",
				  count);

	return dpled_check_pieces(mapping, mapping->chain, err);
}

/* The list counts from the link, which is at the right. */
static struct dpled_point dpled_remap_move(const struct dpled_mapping *mapping,
					   struct dpled_point point)
{
	struct dpled_point size = dpled_piece(mapping, mapping->chain);
	struct dpled_point piece = dpled_split(&point, size);
	int i = (piece.y + 1) * mapping->chain - 1 - piece.x;

	if (mapping->tiles[i].discarded)
		return (struct dpled_point){ DPLED_DISCARDED, 0 };

	return dpled_shift(dpled_turn(point, size, mapping->tiles[i].turns), mapping->tiles[i].at.x,
			   mapping->tiles[i].at.y);
}

static const struct dpled_mapper {
	const char *name;
	int (*prepare)(struct dpled_mapping *mapping, struct dpled_text parameter,
		       struct dpled_error *err);
	struct dpled_point (*move)(const struct dpled_mapping *mapping, struct dpled_point point);
} dpled_mappers[] = {
	{ "U-mapper", dpled_u_prepare, dpled_u_move },
	{ "V-mapper", dpled_v_prepare, dpled_v_move },
	{ "Rotate", dpled_rotate_prepare, dpled_rotate_move },
	{ "Mirror", dpled_mirror_prepare, dpled_mirror_move },
	{ "StackToRow", dpled_stack_prepare, dpled_stack_move },
	{ "Remap", dpled_remap_prepare, dpled_remap_move },
};

/* A module's place, with room for the sizes between one mapper and the next. */
struct dpled_place {
	struct dpled_point at;
	int turns;
	bool mirror;
	bool absent;
};

static void dpled_place_corners(const struct dpled_place *place, struct dpled_point size,
				struct dpled_point corners[DPLED_CORNERS])
{
	int i;

	for (i = 0; i < DPLED_CORNERS; i++) {
		struct dpled_point corner = { i % 2 != place->mirror ? size.x - 1 : 0,
					      i / 2 ? size.y - 1 : 0 };

		corners[i] = dpled_shift(dpled_turn(corner, size, place->turns), place->at.x,
					 place->at.y);
	}
}

/* Also stretches @extent to hold the module. */
static int dpled_place_move(struct dpled_place *place, struct dpled_point size,
			    const struct dpled_mapper *mapper, const struct dpled_mapping *mapping,
			    struct dpled_point *extent, struct dpled_error *err)
{
	struct dpled_point moved[DPLED_CORNERS], corners[DPLED_CORNERS];
	int discarded = 0, i;

	dpled_place_corners(place, size, moved);
	for (i = 0; i < DPLED_CORNERS && !place->absent; i++)
		discarded += mapper->move(mapping, moved[i]).x == DPLED_DISCARDED;
	place->absent |= discarded == DPLED_CORNERS;
	if (place->absent)
		return 0;

	place->at = mapping->to;
	for (i = 0; i < DPLED_CORNERS; i++) {
		struct dpled_point point = mapper->move(mapping, moved[i]);

		if (point.x < 0 || point.y < 0 ||
		    point.x >= mapping->to.x || point.y >= mapping->to.y)
			return dpled_fail(err, -EINVAL,
					  "a module would reach outside the %dx%d picture",
					  mapping->to.x, mapping->to.y);

		moved[i] = point;
		place->at.x = min(place->at.x, point.x);
		place->at.y = min(place->at.y, point.y);
		extent->x = max(extent->x, point.x + 1);
		extent->y = max(extent->y, point.y + 1);
	}

	for (i = 0; i < 2 * 4; i++) {
		place->turns = i % 4;
		place->mirror = i / 4;
		dpled_place_corners(place, size, corners);
		if (!memcmp(corners, moved, sizeof(moved)))
			return 0;
	}

	return dpled_fail(err, -EINVAL, "it would cut a module apart");
}

/**
 * struct dpled_arrangement - the modules, after some mappers
 * @geometry: their size and number
 * @places: of each
 * @size: of the picture
 * @extent: of the modules in it
 */
struct dpled_arrangement {
	const struct dpled_geometry *geometry;
	struct dpled_place places[DPLED_MAX_MODULES];
	struct dpled_point size;
	struct dpled_point extent;
};

static int dpled_arrangement_map(struct dpled_arrangement *wall, struct dpled_text parameter,
				 struct dpled_error *err)
{
	const struct dpled_geometry *geometry = wall->geometry;
	struct dpled_point size = { geometry->module_width, geometry->module_height };
	struct dpled_mapping mapping = { .chain = geometry->chain, .parallel = geometry->parallel,
					 .from = wall->size, .to = wall->size };
	struct dpled_text name = dpled_text_cut(&parameter, ":");
	const struct dpled_mapper *mapper = dpled_mappers;
	u32 i;
	int ret;

	while (!dpled_text_is(name, mapper->name))
		if (++mapper == dpled_mappers + ARRAY_SIZE(dpled_mappers))
			return dpled_fail(err, -EINVAL,
					  "allowed: U-mapper, V-mapper, Rotate, Mirror, StackToRow, Remap");

	ret = mapper->prepare(&mapping, dpled_text_trim(parameter), err);
	if (!ret && max(mapping.to.x, mapping.to.y) > DPLED_MAPPER_MAX_SIDE)
		ret = dpled_fail(err, -ERANGE, "the picture would be %dx%d",
				 mapping.to.x, mapping.to.y);

	wall->size = mapping.to;
	wall->extent = (struct dpled_point){};
	for (i = 0; i < dpled_module_count(geometry) && !ret; i++)
		ret = dpled_place_move(&wall->places[i], size, mapper, &mapping, &wall->extent,
				       err);

	return ret;
}

int dpled_led_mappers_place(struct dpled_geometry *geometry, const char *mappers,
			    struct dpled_error *err)
{
	struct dpled_arrangement wall = { .geometry = geometry };
	struct dpled_text rest = dpled_text_of(mappers), item;
	u32 i;

	wall.size.x = geometry->chain * geometry->module_width;
	wall.size.y = geometry->parallel * geometry->module_height;
	wall.extent = wall.size;
	for (i = 0; i < dpled_module_count(geometry); i++) {
		wall.places[i].at.x = i % geometry->chain * geometry->module_width;
		wall.places[i].at.y = i / geometry->chain * geometry->module_height;
	}

	while ((item = dpled_text_word(&rest, ";")).length) {
		int ret = dpled_arrangement_map(&wall, item, err);

		if (ret) {
			dpled_error_prefix(err, "%s cannot be honoured: ",
					   dpled_text_quote(item).text);
			return ret;
		}
	}

	if (max(wall.size.x, wall.size.y) > DPLED_MAX_CANVAS_SIDE)
		return dpled_fail(err, -ERANGE,
				  "a %dx%d picture cannot be honoured; allowed: up to %u a side",
				  wall.size.x, wall.size.y, DPLED_MAX_CANVAS_SIDE);
	if (wall.extent.x != wall.size.x || wall.extent.y != wall.size.y)
		return dpled_fail(err, -EINVAL,
				  "a %dx%d picture cannot be honoured; allowed: %dx%d, where the modules end",
				  wall.size.x, wall.size.y, wall.extent.x, wall.extent.y);

	for (i = 0; i < dpled_module_count(geometry); i++)
		geometry->modules[i] = (struct dpled_module){
			.x = wall.places[i].at.x,
			.y = wall.places[i].at.y,
			.rotation = 90 * wall.places[i].turns,
			.mirror = wall.places[i].mirror,
			.absent = wall.places[i].absent,
		};

	return 0;
}

bool dpled_led_mappers_only_turn(const char *mappers)
{
	struct dpled_text rest = dpled_text_of(mappers), item;
	bool any = false;

	while ((item = dpled_text_word(&rest, ";")).length) {
		struct dpled_text name = dpled_text_cut(&item, ":");

		if (!dpled_text_is(name, "Rotate") && !dpled_text_is(name, "Mirror"))
			return false;
		any = true;
	}

	return any;
}
