# SPDX-License-Identifier: GPL-2.0

.PHONY: test-pi
test-pi: tools
	@BUILD=$(BUILD) TOOLS_PACKAGES='$(TOOLS_PACKAGES)' tools/testing/pi/run $(MODELS)

TEST_PARTS += test-pi
