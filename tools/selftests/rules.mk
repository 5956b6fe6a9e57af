# SPDX-License-Identifier: GPL-2.0

TEST_PARTS += test-uml

SELFTESTS := $(patsubst tools/%.c,$(BUILD)/%,$(wildcard tools/selftests/*_test.c))

$(SELFTESTS): $(BUILD)/%: $(BUILD)/obj/tools/%.o \
		$(call objects,$(wildcard tools/selftests/lib/*.c)) $(LIB)
	$(link) -pthread

.PHONY: selftests test-uml
selftests: $(SELFTESTS)

test-uml:
	@tools/selftests/run
