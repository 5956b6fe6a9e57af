# SPDX-License-Identifier: GPL-2.0

.PHONY: test-examples
test-examples: tools
	@BUILD=$(BUILD) tools/testing/examples/run $(ONLY)

TEST_PARTS += test-examples
