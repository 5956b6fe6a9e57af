# SPDX-License-Identifier: GPL-2.0

all clean:
	$(MAKE) -C lib $@
