# SPDX-License-Identifier: GPL-2.0

DPI_RIG := $(BUILD)/dpi-rig

$(DPI_RIG)/dpi-rig: $(call objects,$(wildcard tools/testing/dpi/*.c)) $(LIB)
	$(link)

.PHONY: test-dpi
TEST_PARTS += test-dpi

# BOARD=name boots just that one of tools/testing/dpi/boards, and ONLY=text picks among its tests.
test-dpi: $(DPI_RIG)/dpi-rig
	@WERROR=$(WERROR) tools/testing/dpi/build-guest $(DPI_RIG)
	@$< $(DPI_RIG) $(BOARD) $(if $(ONLY),'$(ONLY)')
