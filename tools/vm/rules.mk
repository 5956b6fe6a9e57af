# SPDX-License-Identifier: GPL-2.0

$(BUILD)/vm-capture: $(call objects,tools/vm/capture.c) $(LIB)
	$(link)

TEST_PARTS += test-vm

PICTURE ?= tools/vm/sunset.png
OUTPUT ?= $(BUILD)/demo.png

.PHONY: demo test-vm

# Through the environment, so that any file name is safe from the shell.
demo: export DEMO_PICTURE = $(PICTURE)
demo: export DEMO_OUTPUT = $(OUTPUT)
demo:
	@tools/vm/demo "$$DEMO_PICTURE" "$$DEMO_OUTPUT" $(PANEL)

test-vm:
	@tools/vm/test
