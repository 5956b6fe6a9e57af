# SPDX-License-Identifier: GPL-2.0

$(BUILD)/receive-sender: $(call objects,tools/testing/receive/sender.c \
		tools/dpledctl/receive/tests/compose.c) $(LIB)
	$(link)

.PHONY: test-receive bench-receive
test-receive: tools $(BUILD)/receive-sender
	@BUILD=$(BUILD) tools/testing/receive/run

bench-receive: tools $(BUILD)/receive-sender
	@BUILD=$(BUILD) tools/testing/receive/bench

bench: bench-receive

TEST_PARTS += test-receive
