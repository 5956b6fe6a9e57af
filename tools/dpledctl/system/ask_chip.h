/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ASK_CHIP_H
#define DPLED_ASK_CHIP_H

#include "desc/desc.h"

/* On a terminal, asks for the chips' marking if neither description has one. */
int ctl_ask_chip(struct dpled_desc *desc, const struct dpled_desc *running,
		 struct dpled_error *err);

#endif
