# SPDX-License-Identifier: GPL-2.0

OVERLAYS := $(patsubst dt-bindings/%.dtso,$(BUILD)/%.dtbo,$(wildcard dt-bindings/overlays/*.dtso))

# Without -@: no one refers to their labels, and libfdt trips over the one on a fragment.
$(BUILD)/overlays/%.dtbo: dt-bindings/overlays/%.dtso $(wildcard dt-bindings/overlays/*.dtsi)
	@command -v dtc >/dev/null || bash -c '. tools/vm/lib.sh && need_packages device-tree-compiler'
	@mkdir -p $(@D)
	@echo "  DTCO    $@"
	@dtc -I dts -O dtb -o $@ $<

.PHONY: overlays test-bindings
TEST_PARTS += test-bindings

overlays: $(OVERLAYS)

test-bindings: overlays tools
	@dt-bindings/tests/run $(BUILD)
