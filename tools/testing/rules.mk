# SPDX-License-Identifier: GPL-2.0

TEST_PARTS += test-host lint

.PHONY: test test-rest test-all test-host lint

# For every change.
QUICK_PARTS = test-host test-bindings kunit test-uml lint
# These need none of the test kernels, so they go first.
EARLY_PARTS = test-fuzz test-package test-cross test-configs test-pi
REST_PARTS = $(EARLY_PARTS) $(filter-out $(QUICK_PARTS) $(EARLY_PARTS),$(TEST_PARTS))

test:
	@tools/testing/run $(QUICK_PARTS)

test-rest:
	@tools/testing/run $(REST_PARTS)

test-all:
	@tools/testing/run $(QUICK_PARTS) $(REST_PARTS)

test-host: tool-packages
	@tools/vm/kernel-source >/dev/null
	@bash -c '. tools/vm/lib.sh && need_packages device-tree-compiler sigrok-cli'
	@$(MAKE) -s -j$(shell nproc) tools host-tests
	@tools/testing/host $(HOST_TESTS) $(wildcard tools/*/tests/*_test.sh)

lint: tool-packages sync-packages
	@TOOLS_CFLAGS='$(TOOLS_CFLAGS) $(SYNC_CFLAGS)' tools/testing/lint/run $(CHECKS)
