# SPDX-License-Identifier: GPL-2.0
# What all user-space programs share. Each directory's rules.mk adds its own.

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# The libraries, as pkg-config and Debian name them. libfdt and giflib have no .pc file.
TOOLS_MODULES = libdrm libpng libjpeg libwebp libwebpdemux freetype2 fontconfig fribidi libzip
TOOLS_PACKAGES = libdrm-dev libfdt-dev libfreetype-dev libgif-dev libjpeg-dev libpng-dev libwebp-dev \
	libfontconfig-dev libfribidi-dev libzip-dev

# The core is written for the kernel's dialect of C.
TOOLS_CFLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fno-strict-aliasing \
	-Wall -Wextra -Wno-unused-parameter $(if $(WERROR),-Werror) \
	-Itools/lib -Itools -Idrivers/dpled \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(TOOLS_MODULES)))
TOOLS_LIBS = -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(TOOLS_MODULES)) -lfdt -lgif -lm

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
HOST_TESTS := $(patsubst tools/%.c,$(BUILD)/host/%,$(HOST_TEST_SOURCES))
helpers = $(call objects,$(filter-out %_test.c,$(wildcard $(1)*.c)))

.SECONDEXPANSION:
$(HOST_TESTS): $(BUILD)/host/%: $(BUILD)/obj/tools/%.o $$(call helpers,tools/$$(dir $$*)) $(LIB)
	$(link)

.PHONY: host-tests tool-packages
host-tests: $(HOST_TESTS)

tool-packages:
	@$(PKG_CONFIG) --exists $(TOOLS_MODULES) 2>/dev/null && \
		test -e /usr/include/libfdt.h && test -e /usr/include/gif_lib.h || \
		bash -c '. tools/vm/lib.sh && need_packages build-essential pkg-config $(TOOLS_PACKAGES)'

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
