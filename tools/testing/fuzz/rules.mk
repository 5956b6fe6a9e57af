# SPDX-License-Identifier: GPL-2.0
# Each *_fuzz.c is a libFuzzer target. tools/testing/fuzz/run builds them with clang, in a directory of their own.

FUZZ_SECONDS ?= 30
FUZZERS := $(patsubst tools/testing/fuzz/%_fuzz.c,$(BUILD)/bin/%,$(wildcard tools/testing/fuzz/*_fuzz.c))

$(FUZZERS): $(BUILD)/bin/%: $(BUILD)/obj/tools/testing/fuzz/%_fuzz.o $(call objects,tools/testing/fuzz/fuzz.c) $(LIB)
	$(link)

.PHONY: fuzzers fuzz test-fuzz
fuzzers: $(FUZZERS)

fuzz: tools
	@BUILD=$(BUILD) tools/testing/fuzz/run --seconds $(FUZZ_SECONDS) $(FUZZ_TARGETS)

test-fuzz: tools
	@BUILD=$(BUILD) tools/testing/fuzz/run

TEST_PARTS += test-fuzz
