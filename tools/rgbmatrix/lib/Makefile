# SPDX-License-Identifier: GPL-2.0
# Needs libdrm's headers (libdrm-dev). Programs link with -lrgbmatrix -lm -lpthread.

CFLAGS ?= -O2 -g -Wall
OBJECTS = $(patsubst %.c,%.o,$(wildcard *.c))
# Cargo sets this when the Rust crate builds its copy of the library.
LAYOUT = $(if $(filter rpi-led-matrix-sys,$(CARGO_PKG_NAME)),-DDPLED_RUST_LAYOUT)

all: librgbmatrix.a librgbmatrix.so.1

librgbmatrix.a: $(OBJECTS)
	$(AR) rcs $@ $^

librgbmatrix.so.1: $(OBJECTS)
	$(CC) $(CFLAGS) -shared -Wl,-soname,$@ -o $@ $^ -lm -lpthread

%.o: %.c $(wildcard *.h ../include/*.h)
	$(CC) $(CPPFLAGS) $(CFLAGS) -std=gnu11 -D_GNU_SOURCE -fPIC $(LAYOUT) -c -o $@ $<

clean:
	rm -f *.o librgbmatrix.a librgbmatrix.so.1
