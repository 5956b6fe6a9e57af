/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef FUZZ_H
#define FUZZ_H

#include "desc/desc.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* Ends the run, as a sanitizer would, unless the claim holds. */
__printf(2, 3) void fuzz_expect(bool claim, const char *format, ...);

/* Passes @ret on. A refusal must come with a reason. */
int fuzz_refused(int ret, const char *reason);

/* The input as a string, to be freed. */
char *fuzz_string(const u8 *data, size_t size);

/* A panel that must be accepted. */
struct dpled_desc *fuzz_fixed_desc(const char *options);

/*
 * Resolves a PANEL. If that is accepted and small, a picture goes through the
 * encoder and the strict emulator, which must find no fault.
 * With $FUZZ_PRINT set, it prints the properties, to explain a finding.
 */
void fuzz_desc(struct dpled_desc *desc);

#endif
