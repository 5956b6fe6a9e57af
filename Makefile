# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
BUILD ?= build

.PHONY: modules clean

modules:
	@test -d $(KDIR) || { echo "no kernel headers in $(KDIR); install them or set KDIR=" >&2; exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

clean:
	rm -rf $(BUILD)
	test ! -d $(KDIR) || $(MAKE) -C $(KDIR) M=$(CURDIR) clean

include tools/build.mk
include $(wildcard tools/*/rules.mk tools/testing/*/rules.mk kunit/rules.mk dt-bindings/rules.mk)
