# SPDX-License-Identifier: GPL-2.0
# Other people's programs, unmodified, against the driver.

.PHONY: test-clients test-clients-quick

$(BUILD)/clients/observe: $(call objects,tools/testing/clients/observe.c) $(LIB)
	$(link)

test-clients: CLIENTS ?= all
test-clients-quick: CLIENTS = quick
test-clients test-clients-quick: $(BUILD)/clients/observe sync
	@BUILD=$(abspath $(BUILD)) tools/testing/clients/test $(CLIENTS)

TEST_PARTS += test-clients-quick
