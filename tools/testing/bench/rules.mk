# SPDX-License-Identifier: GPL-2.0

# The kernel's code generation: no vector or floating-point registers, and its hardening.
BENCH_KERNEL_FLAGS = -O2 -fno-PIE -fno-strict-overflow -fno-delete-null-pointer-checks \
	-fconserve-stack -fstack-protector-strong -fno-allow-store-data-races
BENCH_FLAGS_x86_64 = -mgeneral-regs-only -mno-red-zone -falign-jumps=1 -falign-loops=1 \
	-fno-jump-tables -mindirect-branch=thunk -fcf-protection=none
BENCH_FLAGS_aarch64 = -mgeneral-regs-only -fno-omit-frame-pointer

BENCH_AS_KERNEL := $(CORE_SOURCES) tools/testing/bench/work.c
BENCH_AS_PROGRAM := tools/testing/bench/bench.c tools/testing/bench/subject.c tools/lib/recorder.c
BENCH_HEADERS := $(shell find drivers/dpled/core tools/testing/bench tools/lib -name '*.h')

# $(1): directory, $(2): compiler, $(3): architecture
define bench_program
$(BENCH_AS_KERNEL:%.c=$(BUILD)/$(1)/%.o): BENCH_FLAGS = $(BENCH_KERNEL_FLAGS) $(BENCH_FLAGS_$(3))
$(BUILD)/$(1)/%.o: %.c $(BENCH_HEADERS) | tool-packages
	@mkdir -p $$(@D)
	@$(2) $$(TOOLS_CFLAGS) -O2 $$(BENCH_FLAGS) -c -o $$@ $$<

$(BUILD)/$(1)/bench: $(patsubst %.c,$(BUILD)/$(1)/%.o,$(BENCH_AS_KERNEL) $(BENCH_AS_PROGRAM))
	@$(2) -static -Wl,--wrap=calloc -o $$@ $$^ -lm
endef

$(eval $(call bench_program,bench,$(CC),$(shell uname -m)))
$(eval $(call bench_program,bench-arm64,aarch64-linux-gnu-gcc,aarch64))

$(BUILD)/bench/live: $(call objects,tools/testing/bench/live.c) $(LIB)
	$(link)

.PHONY: bench bench-core bench-arm64 bench-kernel test-bench
TEST_PARTS += test-bench

bench:
	@$(MAKE) --no-print-directory -j1 bench-core bench-kernel bench-arm64

bench-core: $(BUILD)/bench/bench
	@$<

bench-arm64:
	@tools/testing/bench/count-arm64 $(BUILD)/bench-arm64/bench

bench-kernel: $(BUILD)/bench/live
	@tools/testing/bench/in-kernel $(abspath $<)

test-bench:
	@tools/testing/bench/test
