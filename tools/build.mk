# SPDX-License-Identifier: GPL-2.0
# What all user-space programs share. Each directory's rules.mk adds its own.

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# The core is written for the kernel's dialect of C.
TOOLS_CFLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fno-strict-aliasing \
	-Wall -Wextra -Wno-unused-parameter $(if $(WERROR),-Werror) \
	-Itools/lib -Itools -Idrivers/dpled \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libdrm libpng))
TOOLS_LIBS = $(shell $(PKG_CONFIG) --libs libdrm libpng) -lfdt -lm

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

sources_in = $(sort $(shell find $(1) -name '*.c' ! -path '*/tests/*'))

# The driver's core, the emulator, and all of dpledctl that tests link too.
CORE_SOURCES := $(call sources_in,drivers/dpled/core)
LIB_SOURCES := $(CORE_SOURCES) $(call sources_in,tools/lib tools/emulator tools/dpledctl/*/)
LIB := $(BUILD)/libdpled.a

$(BUILD)/obj/%.o: %.c | tool-packages
	@mkdir -p $(@D)
	@echo "  CC      $<"
	@$(CC) $(TOOLS_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(LIB): $(call objects,$(LIB_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

define link
@mkdir -p $(@D)
@echo "  LD      $@"
@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(TOOLS_LIBS)
endef

# Tests use the kselftest harness from the kernel's source.
$(BUILD)/obj/%_test.o: TOOLS_CFLAGS += $(HARNESS_CFLAGS)
HARNESS_CFLAGS = -isystem $(shell tools/vm/kernel-source)/tools/testing/selftests

# Programs that test without a kernel: each *_test.c, with the helpers beside it.
HOST_TEST_SOURCES := $(sort $(shell find tools -path '*/tests/*_test.c'))
HOST_TESTS := $(patsubst tools/%.c,$(BUILD)/%,$(HOST_TEST_SOURCES))
helpers = $(call objects,$(filter-out %_test.c,$(wildcard $(1)*.c)))

.SECONDEXPANSION:
$(HOST_TESTS): $(BUILD)/%: $(BUILD)/obj/tools/%.o $$(call helpers,tools/$$(dir $$*)) $(LIB)
	$(link)

.PHONY: host-tests tool-packages
host-tests: $(HOST_TESTS)

tool-packages:
	@$(PKG_CONFIG) --exists libdrm libpng 2>/dev/null && test -e /usr/include/libfdt.h || \
		bash -c '. tools/vm/lib.sh && need_packages build-essential pkg-config \
			libdrm-dev libpng-dev libfdt-dev'

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
