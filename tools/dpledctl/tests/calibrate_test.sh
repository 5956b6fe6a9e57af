#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# calibrate: the command and its file. tools/lib/tests/survey_test.c has the forms of CSV.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

measure() {
	printf '%s\n' x,y,red,green,blue 0,0,100,40,8 1,0,200,40,8 0,1,100,50,0 1,1,125,40,8 >light.csv
}

factors() {
	tail -c +25 "$1" | od -An -v -tu2 --endian=little | xargs
}

test_file_has_version_size_and_factors() {
	measure
	dpledctl calibrate light.csv -o wall.cal >report
	same DPLEDCAL "$(head -c 8 wall.cal)"
	same '1 2 2' "$(od -An -j8 -N12 -tu4 --endian=little wall.cal | xargs)"
	same '32768 32768 32768 16384 32768 32768 32768 26214 32768 26214 32768 32768' \
		"$(factors wall.cal)"
	same 1 "$(value blue-too-dim <report)"

	sed 's/,/;/g; s/$/\r/' light.csv | iconv -t UTF-16 | dpledctl calibrate - -o - | cmp - wall.cal
}

test_target_and_panel() {
	measure
	dpledctl calibrate light.csv --target 50,20,2 --size 4x2 -o wall.cal >report
	same '16384 16384 8192 8192 16384 8192 32768' "$(factors wall.cal | cut -d ' ' -f 1-7)"
	same 4 "$(value unmeasured-pixels <report)"
}

test_a_refusal_leaves_the_old_file() {
	measure
	echo old >wall.cal
	refuses 1 'light.csv: line 3: x is "1"; allowed: a whole number from 0 to 0' \
		calibrate light.csv --size 1x2 -o wall.cal
	refuses 1 '--target: "80,5" is no brightness' calibrate light.csv --target 80,5 -o wall.cal
	refuses 1 '--floor' calibrate light.csv --floor 0 -o wall.cal
	refuses 2 '-o FILE' calibrate light.csv
	printf '0,0,0\n' >dark.csv
	refuses 1 'every brightness is 0' calibrate dark.csv -o wall.cal
	same old "$(cat wall.cal)"
}

test_a_failed_write_leaves_the_old_file() {
	measure
	mkdir firmware
	echo old >firmware/wall.cal
	(
		trap '' XFSZ
		ulimit -f 4
		refuses 1 wall.cal calibrate light.csv --size 128x64 -o firmware/wall.cal
	)
	same old "$(cat firmware/*)"
	same wall.cal "$(ls -A firmware)"
}

test_header_behind_a_hash_is_used() {
	printf '# x,y,blue,green,red\n0,0,30,240,100\n' >numpy.csv
	printf '# x, y and light, by camera\n# x,y,b,g,r\nx,y,r,g,b\n0,0,100,240,30\n' >comments.csv
	for table in numpy comments; do
		same 100 "$(dpledctl calibrate $table.csv -o wall.cal | value red-target)"
	done
}

test_blank_cells_keep_their_light() {
	printf 'x,y,r,g,b\n0,0,80,2,3\n1,0,NaN,2,3\n2,0,100,,3\n' >blank.csv
	printf 'x,y,r,g,b\n0,0,80,2,3\n1,0,80,2,3\n2,0,100,2,3\n' >whole.csv
	dpledctl calibrate blank.csv -o blank.cal >report
	dpledctl calibrate whole.csv -o whole.cal >/dev/null
	cmp blank.cal whole.cal
	same '1 1' "$(value red-unmeasured <report) $(value green-unmeasured <report)"
}

run_tests "$@"
