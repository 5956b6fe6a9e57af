# SPDX-License-Identifier: GPL-2.0
# librgbmatrix goes out as source, because programs carry it as a subfolder and build it themselves.

.PHONY: rgbmatrix install-rgbmatrix uninstall-rgbmatrix

RGBMATRIX_FILES := Makefile config.mk lib/Makefile \
	$(patsubst tools/rgbmatrix/%,%,$(wildcard tools/rgbmatrix/include/*.h tools/rgbmatrix/lib/*.[ch]))

rgbmatrix: $(addprefix $(BUILD)/rgbmatrix/,$(RGBMATRIX_FILES))
	@test -e /usr/include/libdrm/drm.h || echo "dpled: install libdrm-dev before building it" >&2

$(BUILD)/rgbmatrix/%: tools/rgbmatrix/%
	@install -Dm644 $< $@

install-rgbmatrix: rgbmatrix
	$(MAKE) -C $(BUILD)/rgbmatrix/lib librgbmatrix.a
	install -Dm644 -t "$(prefix)/lib" $(BUILD)/rgbmatrix/lib/librgbmatrix.a
	install -Dm644 -t "$(prefix)/include/rgbmatrix" tools/rgbmatrix/include/*.h
	for file in $(RGBMATRIX_FILES); do \
		install -Dm644 tools/rgbmatrix/$$file "$(prefix)/share/dpled/rgbmatrix/$$file" || exit; \
	done

# The header tells our library from the original.
uninstall: uninstall-rgbmatrix
uninstall-rgbmatrix:
	test ! -e "$(prefix)/include/rgbmatrix/dpled-matrix.h" || rm -rf "$(prefix)/lib/librgbmatrix.a" \
		"$(prefix)/include/rgbmatrix" "$(prefix)/share/dpled/rgbmatrix"

# The fuzz target for fonts.
$(BUILD)/bin/bdf: $(call objects,tools/rgbmatrix/lib/bdf.c tools/rgbmatrix/lib/pen.c)
