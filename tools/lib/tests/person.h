/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the user of dpledctl identify, with an emulated module to look at. */
#ifndef TESTS_PERSON_H
#define TESTS_PERSON_H

#include "emulator/emulator.h"

/*
 * Answers from the words of @question and the light of @emu's last frame. Of the
 * module it knows only what anyone can see, which is its size: the markings are worn off.
 * The caller clears @emu's faults before each picture.
 */
const char *person_answer(struct emu *emu, const char *question);

/*
 * Compiles the overlay at @path, and sends noise, encoded as that says on @host, to a strict
 * model of @module. Returns whether the light is the noise, and if not prints why.
 */
bool person_checks_overlay(const char *path, const char *host, struct emu_config module);

#endif
