# SPDX-License-Identifier: GPL-2.0

TEST_PARTS += test-host lint

.PHONY: test test-host lint

# The quick parts go first.
test:
	@tools/test/run test-host $(filter-out test-host,$(TEST_PARTS))

test-host: tool-packages
	@tools/vm/kernel-source >/dev/null
	@bash -c '. tools/vm/lib.sh && need_packages sigrok-cli'
	@$(MAKE) -s -j$(shell nproc) tools host-tests
	@tools/test/host $(HOST_TESTS) $(wildcard tools/*/tests/*_test.sh)

lint: tool-packages sync-packages
	@TOOLS_CFLAGS='$(TOOLS_CFLAGS) $(SYNC_CFLAGS)' tools/test/lint $(CHECKS)
