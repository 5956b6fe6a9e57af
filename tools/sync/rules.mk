# SPDX-License-Identifier: GPL-2.0
# dpled-sync is apart from the other tools, as it alone needs GStreamer.

.PHONY: sync install-sync sync-packages

SYNC_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags gstreamer-net-1.0))

sync: $(BUILD)/dpled-sync

$(BUILD)/obj/tools/sync/sync.o: | sync-packages
$(BUILD)/obj/tools/sync/sync.o: TOOLS_CFLAGS += $(SYNC_CFLAGS)

$(BUILD)/dpled-sync: TOOLS_LIBS = $(shell $(PKG_CONFIG) --libs gstreamer-net-1.0)
$(BUILD)/dpled-sync: $(BUILD)/obj/tools/sync/sync.o
	$(link)

sync-packages: | tool-packages
	@$(PKG_CONFIG) --exists gstreamer-net-1.0 || \
		bash -c '. tools/vm/lib.sh && need_packages libgstreamer1.0-dev'

install-sync: sync
	install -D $(BUILD)/dpled-sync "$(DESTDIR)$(PREFIX)/bin/dpled-sync"
	install -Dm644 tools/sync/dpled-sync.1 "$(DESTDIR)$(PREFIX)/share/man/man1/dpled-sync.1"
