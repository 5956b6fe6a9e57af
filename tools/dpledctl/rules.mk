# SPDX-License-Identifier: GPL-2.0

# Before glibc 2.34, threads are a library of their own.
TOOLS_LIBS += -pthread

.PHONY: tools
tools: $(BUILD)/dpledctl

$(BUILD)/dpledctl: $(call objects,$(wildcard tools/dpledctl/*.c)) $(LIB)
	$(link)

# These tests take their signals from the emulator's test host.
$(BUILD)/host/lib/tests/capture_test: $(call objects,tools/emulator/tests/host.c)

.PHONY: test-dpledctl
test-dpledctl: tools
	@BUILD=$(BUILD) tools/dpledctl/tests/live

TEST_PARTS += test-dpledctl

$(BUILD)/identify-viewer: $(call objects,tools/dpledctl/tests/viewer.c \
		tools/lib/tests/person.c tools/lib/tests/cable.c) $(LIB)
	$(link)

.PHONY: test-identify
test-identify: tools $(BUILD)/identify-viewer
	@BUILD=$(BUILD) tools/dpledctl/tests/identify-live

TEST_PARTS += test-identify
