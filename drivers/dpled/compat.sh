#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Prints the compiler flags for those probes in compat.h that a kernel's headers answer.
# usage: compat.sh KERNEL-SOURCE

sed -n 's|^/\* probe: \(.*\) \*/$|\1|p' "$(dirname "$0")/compat.h" |
	while read -r name header text; do
		if grep -qsF -- "$text" "$1/include/$header"; then
			echo "-DDPLED_HAS_$name"
		fi
	done
