/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Name and vendor of every chip in the families' tables, for the ID tables that
 * modpost has to read. Define DPLED_CHIP() and include this in an initialiser.
 */
DPLED_CHIP(dp3252, depuw),
DPLED_CHIP(dp3254, depuw),
DPLED_CHIP(dp3264s, depuw),
DPLED_CHIP(dp3265s, depuw),
DPLED_CHIP(dp3364s, depuw),
DPLED_CHIP(dp3369s, depuw),
DPLED_CHIP(icn2037, chipone),
DPLED_CHIP(fm6124, finemade),
DPLED_CHIP(fm6126a, finemade),
DPLED_CHIP(icn2038s, chipone),
DPLED_CHIP(fm6127, finemade),
DPLED_CHIP(dp3246, depuw),
DPLED_CHIP(mbi5124, macroblock),
DPLED_CHIP(plain, depuw),
DPLED_CHIP(fm6373, finemade),
DPLED_CHIP(icnd2055, chipone),
DPLED_CHIP(icnd1065l, chipone),
DPLED_CHIP(sm16380sh, sunmoon),
DPLED_CHIP(fm6353, finemade),
DPLED_CHIP(fm6363, finemade),
#undef DPLED_CHIP
