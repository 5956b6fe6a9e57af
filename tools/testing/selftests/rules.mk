# SPDX-License-Identifier: GPL-2.0

TEST_PARTS += test-uml

SELFTESTS := $(patsubst tools/testing/%.c,$(BUILD)/%,$(wildcard tools/testing/selftests/*_test.c))

$(SELFTESTS): $(BUILD)/%: $(BUILD)/obj/tools/testing/%.o \
		$(call objects,$(wildcard tools/testing/selftests/lib/*.c)) $(LIB)
	$(link) -pthread

.PHONY: selftests test-uml
selftests: $(SELFTESTS)

test-uml:
	@tools/testing/selftests/run
