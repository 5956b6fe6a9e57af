// SPDX-License-Identifier: GPL-2.0
/* A wall that has too many chains for its board, and how else it could be wired. */

#include "desc.h"
#include "offer.h"

/* Appends the options and rates of the same wall on that many chains, if it would run. */
static bool dpled_offer_chains(const struct dpled_desc *desc, u32 chains, struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &desc->panel.geometry;
	u32 modules = dpled_module_count(geometry), length = DIV_ROUND_UP(modules, chains);
	struct dpled_desc *trial = dpled_desc_copy(desc);
	char options[64], wall[32] = "";
	struct dpled_error ignored;
	bool runs;

	if (!dpled_node_find(&desc->display, "depuw,wall-size") &&
	    !dpled_node_find(&desc->display, "depuw,module-positions"))
		snprintf(wall, sizeof(wall), " --wall %ux%u", geometry->chain, geometry->parallel);
	snprintf(options, sizeof(options), "--chain %u --parallel %u%s", length, chains, wall);

	runs = trial && !dpled_desc_take_line(trial, options, DPLED_RANK_TYPED, &ignored) &&
	       !dpled_desc_resolve(trial, &ignored);
	if (runs) {
		dpled_error_append(err, "the same wall on %s",
				   chains > 1 ? "two chains" : "one chain");
		if (modules % chains)
			dpled_error_append(err, " of %u and %u", length, length - 1);
		dpled_error_append(err, ", as %s (%u frames a second, %u Hz refresh, %u greys)",
				   options,
				   DIV_ROUND_CLOSEST(trial->plan.frame_millihz, DPLED_MILLI),
				   trial->plan.refresh_hz, trial->plan.levels);
	}
	dpled_desc_free(trial);

	return runs;
}

int dpled_desc_check_sockets(const struct dpled_desc *desc, struct dpled_error *err)
{
	const char *name = dpled_node_string(&desc->display, "depuw,board") ?: "";
	const struct dpled_geometry *geometry = &desc->panel.geometry;
	u32 board, reached, chains;

	/* The core refuses the other cases, in terms of colour sets. */
	if (geometry->module_sets != 2 ||
	    dpled_text_choose(dpled_text_of(name), "", dpled_dpi_board_names, &board, err) ||
	    dpled_dpi_board_gpios(board, geometry->parallel))
		return 0;

	reached = dpled_dpi_board_gpios(board, 2) ? 2 : 1;
	if (reached > 1)
		dpled_fail(err, 0,
			   "depuw,parallel-chains: DPI cannot reach the third socket of the %s board, which needs GPIO 2 and 3; allowed: ",
			   name);
	else
		dpled_fail(err, 0, "depuw,parallel-chains: the %s board has one socket; allowed: ",
			   name);

	for (chains = reached; chains && !dpled_offer_chains(desc, chains, err); chains--)
		;
	if (!chains)
		dpled_error_append(err, "%s, with fewer modules than this wall has",
				   reached > 1 ? "two chains" : "one chain");

	return -ERANGE;
}
