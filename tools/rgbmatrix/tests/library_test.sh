#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# librgbmatrix, built as programs build it, with no display.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/../../dpledctl/tests/check.sh"

need_packages build-essential libdrm-dev python3-pil
TREE=$(cd "$TOP" && realpath -m "${BUILD:-build}/rgbmatrix")
make -s -C "$TOP" rgbmatrix && make -s -C "$TREE/lib" CFLAGS='-O2 -Wall -Werror' || exit
export DPLED_DEVICE=/nonexistent PYTHONPATH=$TOP/tools/python PYTHONDONTWRITEBYTECODE=1

test_c_and_python_draw_the_same_pixels() {
	/usr/bin/python3 "$TOP/tools/rgbmatrix/tests/same_pixels.py" "$TREE/lib/librgbmatrix.so.1" font
}

test_classes() {
	g++ -std=c++03 -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all \
		-I"$TREE/include" "$TOP/tools/rgbmatrix/tests/classes.cc" \
		-L"$TREE/lib" -lrgbmatrix -lrt -lm -lpthread
	./a.out
}

# cgo compiles the header as C99, and links with these flags.
test_c_program_says_why_it_has_no_display() {
	echo '#include <led-matrix-c.h>
int main(void) { return led_matrix_create(32, 1, 1) ? 0 : 3; }' |
		gcc -std=c99 -Wall -Werror -I"$TREE/include" -x c - -L"$TREE/lib" -lrgbmatrix -lstdc++ -lm
	./a.out 2>said && fail "it made a matrix"
	has said DPLED_DEVICE
}

test_python_module_wins_over_what_the_original_left() {
	cp -r "$TOP/tools/python/rgbmatrix" .
	touch rgbmatrix/{core,graphics}"$(/usr/bin/python3 -c 'import sysconfig
print(sysconfig.get_config_var("EXT_SUFFIX"))')"
	PYTHONPATH=. /usr/bin/python3 -c 'import rgbmatrix.core, rgbmatrix.graphics'
}

run_tests "$@"
