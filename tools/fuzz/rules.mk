# SPDX-License-Identifier: GPL-2.0
# Each *_fuzz.c is a libFuzzer target. tools/fuzz/run builds them with clang, in a directory of their own.

FUZZ_SECONDS ?= 30
FUZZERS := $(patsubst tools/fuzz/%_fuzz.c,$(BUILD)/bin/%,$(wildcard tools/fuzz/*_fuzz.c))

$(FUZZERS): $(BUILD)/bin/%: $(BUILD)/obj/tools/fuzz/%_fuzz.o $(call objects,tools/fuzz/fuzz.c) $(LIB)
	$(link)

.PHONY: fuzzers fuzz test-fuzz
fuzzers: $(FUZZERS)

fuzz: tools
	@BUILD=$(BUILD) tools/fuzz/run --seconds $(FUZZ_SECONDS) $(FUZZ_TARGETS)

test-fuzz: tools
	@BUILD=$(BUILD) tools/fuzz/run

TEST_PARTS += test-fuzz
