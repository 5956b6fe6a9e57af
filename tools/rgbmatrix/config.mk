# SPDX-License-Identifier: GPL-2.0
# The makefiles of the original's examples include this. Nothing needs setting.
