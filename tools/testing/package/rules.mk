# SPDX-License-Identifier: GPL-2.0

.PHONY: test-package test-cross test-configs test-autoload

test-package:
	@tools/testing/package/install-test

test-cross:
	@tools/testing/package/cross-test

test-configs:
	@tools/testing/package/config-test

test-autoload:
	@tools/testing/package/autoload-test

TEST_PARTS += test-package test-cross test-configs test-autoload
