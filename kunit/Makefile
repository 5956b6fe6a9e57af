# SPDX-License-Identifier: GPL-2.0
# The test module has its own copy of the core, so the driver need export nothing.

driver := $(src)/../drivers/dpled

dpled-kunit-y := helper.o $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/*_test.c)))
dpled-kunit-y += $(patsubst $(driver)/core/%.c,core-%.o,$(sort $(wildcard $(driver)/core/*.c)))

ccflags-y += -I$(driver)

$(obj)/core-%.o: $(driver)/core/%.c FORCE
	$(call if_changed_rule,cc_o_c)

obj-$(CONFIG_DRM_DPLED_KUNIT_TEST) += dpled-kunit.o
