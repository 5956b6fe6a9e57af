/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finds an unknown module's chips and wiring by lighting chain positions and asking what
 * they show. The display runs a trial: an unfolded panel with more chips and lines than the
 * module, at 1% of full light. The module keeps the last words of each latch and the first
 * lines of the scan, so every one of its LEDs is some pixel of the trial.
 */
#ifndef DPLED_IDENTIFY_H
#define DPLED_IDENTIFY_H

#include "core/base/text.h"
#include "desc/desc.h"
#include "picture.h"

/* Positions on one module of a trial: as many as the longest modules on sale have. */
#define DPLED_TRIAL_WIDTH	256U

/**
 * struct dpled_finding - a description for the display
 * @desc: the caller's to free, or NULL
 * @is_trial: it is not the module yet
 */
struct dpled_finding {
	struct dpled_desc *desc;
	bool is_trial;
};

/**
 * struct dpled_viewer - the display, and the person who looks at it
 * @load: makes the display run another description; NULL if that takes a reboot
 * @show: puts a picture of the display's size on it
 * @ask: returns a line that lasts until the next call, or NULL if the person has left
 * @tell: passes on a remark
 */
struct dpled_viewer {
	int (*load)(struct dpled_viewer *viewer, const struct dpled_finding *finding,
		    struct dpled_error *err);
	int (*show)(struct dpled_viewer *viewer, const struct dpled_picture *picture,
		    struct dpled_error *err);
	const char *(*ask)(struct dpled_viewer *viewer, const char *question);
	void (*tell)(struct dpled_viewer *viewer, const char *remark);
};

/**
 * struct dpled_clues - what the search starts from
 * @named: resolved, with the link and the limits. It has the chip "plain" and binary rows
 *         where the markings are not known.
 * @before: optional; the display as it was, for settings that the chip of @named lacks
 * @chain: the first trial is so many times the usual length
 * @is_running: @named is a trial, and the display runs it already
 */
struct dpled_clues {
	const struct dpled_desc *named;
	const struct dpled_desc *before;
	u32 chain;
	bool is_running;
};

static inline bool dpled_is_quit(struct dpled_text answer)
{
	return dpled_text_is(answer, "quit") || dpled_text_is(answer, "q");
}

/* Whether @panel reaches every LED of an unknown module. */
bool dpled_is_trial(const struct dpled_panel *panel);

/*
 * Leaves the display running the module, with a picture at full light. If the viewer cannot
 * load, @finding is what the owner must install next: the module, or another trial.
 * After a failure, a @finding that is no trial has the wiring, though it may be unresolved.
 */
int dpled_identify(struct dpled_finding *finding, const struct dpled_clues *clues,
		   struct dpled_viewer *viewer, struct dpled_error *err);

#endif
