# SPDX-License-Identifier: GPL-2.0

$(BUILD)/vm-capture: $(call objects,tools/vm/capture.c) $(LIB)
	$(link)
