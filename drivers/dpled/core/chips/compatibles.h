/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_COMPATIBLES_H
#define DPLED_COMPATIBLES_H

/* Vendor and name of every chip in the families' tables, for tables that modpost has to read. */
#define DPLED_COMPATIBLES(entry)	\
	entry("depuw", "dp3252"), \
	entry("depuw", "dp3254"), \
	entry("depuw", "dp3264s"), \
	entry("depuw", "dp3265s"), \
	entry("depuw", "dp3364s"), \
	entry("depuw", "dp3369s"), \
	entry("chipone", "icn2037"), \
	entry("finemade", "fm6124"), \
	entry("finemade", "fm6126a"), \
	entry("chipone", "icn2038s"), \
	entry("finemade", "fm6127"), \
	entry("depuw", "dp3246"), \
	entry("macroblock", "mbi5124"), \
	entry("finemade", "fm6373"), \
	entry("chipone", "icnd2055"), \
	entry("chipone", "icnd1065l"), \
	entry("sunmoon", "sm16380sh"), \
	entry("finemade", "fm6353"), \
	entry("finemade", "fm6363")

#endif
