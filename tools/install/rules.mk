# SPDX-License-Identifier: GPL-2.0
# Installing and packaging.

PREFIX ?= /usr/local
DESTDIR ?= $(INSTALL_MOD_PATH)

PACKAGE_VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
# What "uname -r" prints; Debian's kernel.release differs from it.
RELEASE = $(shell cut -d '"' -f 2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)

module_dir = $(DESTDIR)/lib/modules/$(RELEASE)/updates/dpled
source_dir = $(DESTDIR)/usr/src/dpled-$(PACKAGE_VERSION)
prefix = $(DESTDIR)$(PREFIX)
udev_rule = $(prefix)/lib/udev/rules.d/90-dpled.rules
# What goes into an initramfs must not be under /usr/local, where its makers do not look.
in_usr = $(filter /usr,$(PREFIX))
softdep = $(DESTDIR)$(if $(in_usr),/usr/lib,/etc)/modprobe.d/dpled.conf
host_rule = $(DESTDIR)$(if $(in_usr),/usr/lib,/etc)/udev/rules.d/90-dpled-host.rules
initramfs_hook = $(DESTDIR)$(if $(in_usr),/usr/share,/etc)/initramfs-tools/hooks/dpled
completion = $(prefix)/share/bash-completion/completions/dpledctl

# A staging directory has no kernel, and whoever installs from it runs depmod.
depmod = test ! -e "$(DESTDIR)/lib/modules/$(RELEASE)/modules.order" || \
	PATH=$$PATH:/usr/sbin:/sbin depmod -b "$(DESTDIR)/" $(RELEASE)
renew_initramfs = test -n "$(DESTDIR)" || tools/install/renew-initramfs

.PHONY: install install-modules install-tools install-source install-dkms install-boot
.PHONY: uninstall uninstall-modules uninstall-tools uninstall-dkms uninstall-boot

install: install-modules
uninstall: uninstall-modules uninstall-tools uninstall-boot
	$(renew_initramfs)

# The tools would come out for the wrong machine if only the kernel's compiler is a cross compiler.
ifneq ($(and $(CROSS_COMPILE),$(filter default,$(origin CC))),)
install:
	@echo "dpled: installed the modules only; set CC= as well to cross-compile the tools"
else
install: install-tools
endif

# What makes dpled load before the DPI host's driver.
install-boot:
	install -Dm644 tools/install/modprobe.conf "$(softdep)"
	install -Dm644 tools/install/90-dpled-host.rules "$(host_rule)"
	install -D tools/install/initramfs-hook "$(initramfs_hook)"

# The last file is where version 0.1.0 put the softdep.
uninstall-boot:
	rm -f "$(softdep)" "$(host_rule)" "$(initramfs_hook)" "$(prefix)/lib/modprobe.d/dpled.conf"

install-modules: modules install-boot
	$(MAKE) -C $(KDIR) M=$(CURDIR) INSTALL_MOD_PATH="$(abspath $(DESTDIR))" \
		INSTALL_MOD_DIR=updates/dpled INSTALL_MOD_STRIP=1 DEPMOD=true modules_install
	$(depmod)
	$(renew_initramfs) $(RELEASE)

uninstall-modules:
	@test -n "$(RELEASE)" || { echo "no kernel headers in $(KDIR); set KDIR=, or" \
		"RELEASE= to the kernel that the modules were installed for" >&2; exit 1; }
	rm -rf "$(module_dir)"
	$(depmod)
	$(if $(filter uninstall,$(MAKECMDGOALS)),,$(renew_initramfs) $(RELEASE))

install-tools: tools overlays
	install -D $(BUILD)/dpledctl "$(prefix)/bin/dpledctl"
	install -Dm644 tools/dpledctl/dpledctl.1 "$(prefix)/share/man/man1/dpledctl.1"
	install -Dm644 tools/dpledctl/dpledctl.bash "$(completion)"
	install -Dm644 tools/dpledctl/90-dpled.rules "$(udev_rule)"
	sed -i 's|/usr/bin/dpledctl|$(PREFIX)/bin/dpledctl|' "$(udev_rule)"
	install -Dm644 -t "$(prefix)/share/dpled/overlays" $(BUILD)/overlays/dpled-*.dtbo
	install -t "$(prefix)/share/dpled" tools/install/boot-overlays
	"$(prefix)/share/dpled/boot-overlays" add "$(DESTDIR)"
	install -d "$(DESTDIR)/etc/dpled"

# Saved settings stay.
uninstall-tools:
	test ! -x "$(prefix)/share/dpled/boot-overlays" || \
		"$(prefix)/share/dpled/boot-overlays" remove "$(DESTDIR)"
	rm -rf "$(prefix)/share/dpled"
	rm -f "$(prefix)"/bin/dpledctl "$(prefix)"/share/man/man1/dpledctl.1 \
		"$(prefix)"/bin/dpled-sync "$(prefix)"/share/man/man1/dpled-sync.1 \
		"$(completion)" "$(udev_rule)"
	test ! -d "$(DESTDIR)/etc/dpled" || rmdir --ignore-fail-on-non-empty "$(DESTDIR)/etc/dpled"

install-source: install-boot
	rm -rf "$(source_dir)"
	mkdir -p "$(source_dir)"
	tar -c --exclude-from=.gitignore dkms.conf Kbuild drivers tools/install/renew-initramfs | \
		tar -x --no-same-owner --no-same-permissions -C "$(source_dir)"

dkms_remove = test -z "$$(dkms status dpled/$(PACKAGE_VERSION))" || \
	dkms remove dpled/$(PACKAGE_VERSION) --all

install-dkms:
	@test -z "$(DESTDIR)" || { echo "DKMS takes no DESTDIR; use install-source" >&2; exit 1; }
	@bash -c '. tools/vm/lib.sh && need_packages dkms'
	$(dkms_remove)
	$(MAKE) install-source
	dkms install dpled/$(PACKAGE_VERSION) $(if $(RELEASE),-k $(RELEASE))

uninstall-dkms: uninstall-boot
	$(dkms_remove)
	rm -rf "$(source_dir)"
	$(renew_initramfs)

.PHONY: deb

deb:
	@tools/install/build-deb $(BUILD)
