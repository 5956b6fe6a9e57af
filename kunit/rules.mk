# SPDX-License-Identifier: GPL-2.0

TEST_PARTS += kunit

.PHONY: kunit
kunit:
	@kunit/run '$(SUITES)'
