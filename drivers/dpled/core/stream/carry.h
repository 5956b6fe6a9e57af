/* SPDX-License-Identifier: GPL-2.0 */
/* What stays when a display is described anew. See Documentation/internals/apply.rst. */
#ifndef DPLED_CARRY_H
#define DPLED_CARRY_H

#include "core/settings/description.h"
#include "setup.h"

/* Opens each remark on what could not stay. */
#define DPLED_NOT_KEPT	"not kept: "

/**
 * struct dpled_carry - one change of description
 * @setup: for the new description
 * @note: optional; hears of each thing that cannot stay
 * @context: for @note
 */
struct dpled_carry {
	struct dpled_setup *setup;
	dpled_remark_fn note;
	void *context;
};

/**
 * dpled_carry_properties() - complete a description from earlier ones
 * @carry: its setup is made for the result
 * @description: gains a line for each property that stays, and that it does not mention
 * @earlier: the description in force, then any older ones; ends with NULL
 * @err: why not
 *
 * Return: 0, or an error if @description is refused, or would lose a limit or
 * the LEDs' current.
 */
int dpled_carry_properties(const struct dpled_carry *carry, struct dpled_description *description,
			   const struct dpled_description *const *earlier, struct dpled_error *err);

/**
 * dpled_carry_settings() - add the changes that were made to a running display
 * @carry: its setup has been made; the plan is changed to suit @settings
 * @settings: the result
 * @applied: a description whose own lines win over those changes, or NULL
 * @old_panel: of the display that ran
 * @old_settings: likewise
 * @err: why not
 *
 * Return: 0, or an error if the supply limit cannot stay, or the current would rise.
 */
int dpled_carry_settings(const struct dpled_carry *carry, struct dpled_settings *settings,
			 const struct dpled_description *applied,
			 const struct dpled_panel *old_panel,
			 const struct dpled_settings *old_settings, struct dpled_error *err);

#endif
