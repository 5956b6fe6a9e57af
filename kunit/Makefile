# SPDX-License-Identifier: GPL-2.0
# The test module has its own copy of the core, so the driver need export nothing.

driver := $(src)/../drivers/dpled

# The objects of the C files under the folder $(1), named from there.
objects-in = $(patsubst $(1)/%.c,%.o,$(sort $(shell find $(1) -name '*.c' ! -name '*.mod.c')))

dpled-kunit-y := $(call objects-in,$(src)) $(addprefix core/,$(call objects-in,$(driver)/core))
dpled-kunit-y += state.o

ccflags-y += -I$(driver)

$(obj)/core/%.o: $(driver)/core/%.c FORCE
	$(call if_changed_rule,cc_o_c)

$(obj)/state.o: $(driver)/state.c FORCE
	$(call if_changed_rule,cc_o_c)

obj-$(CONFIG_DRM_DPLED_KUNIT_TEST) += dpled-kunit.o
