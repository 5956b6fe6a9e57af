#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# encode and decode.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

SMALL=(--size 32x8 --dclk 1M)
OUTSIDE=$TOP/../shared/traces

# round_trip TRACE GAMMA GREATEST PANEL...
round_trip() {
	local size

	dpledctl plan "${@:4}" >plan.txt
	size=$(value size <plan.txt)
	noise "${size%x*}" "${size#*x}" "$3" >in.ppm
	dpledctl encode "${@:4}" in.ppm -o "$1"
	dpledctl decode "${@:4}" "$1" --codes codes >report
	codes_are codes in.ppm "$(value grey-levels <plan.txt)" "$2"
}

test_default_panel() {
	round_trip trace.u16 2.2 255
	[ "$(value uploads <report)" -ge 3 ]
	same 208333 "$(value frame-clocks <report)"
}

test_other_panels() {
	round_trip t.u16 1.8 255 "${SMALL[@]}" --gamma 1.8 --rows token --rgb-order gbr --chain 2
	round_trip t.u16 2.2 255 "${SMALL[@]}" --parallel 3 --scan 8
	round_trip t.u32 2.2 255 "${SMALL[@]}" --parallel 4 --mode high-grey-async
	round_trip t.u16 2.2 255 "${SMALL[@]}" --scan 2 --multiplex 2 --rows dp32129
	round_trip t.u16 2.2 255 "${SMALL[@]}" --chip dp3254 --word-per-edge --clock-edge double
	round_trip t.u16 2.2 255 "${SMALL[@]}" --board adafruit-hat
	round_trip t.u16 2.2 255 "${SMALL[@]}" --link dpi --pin-map 3,4,5,6,7,8,9,10,11,12
	round_trip t.vcd 2.2 255 "${SMALL[@]}"
}

test_sixteen_bits() {
	round_trip t.u16 1 65535 --chip dp3254 --size 16x8 --gamma 1
	same 65536 "$(value grey-levels <plan.txt)"
}

# Reads the words as the format describes them, without the emulator: the bits that
# each data latch (LE for one clock) takes, for the chip at the left and the one at the right.
test_trace_format() {
	awk 'BEGIN { print "P3 32 2 255"; for (i = 0; i < 64; i++) print (i ? 0 : 255), 0, 0 }' >dot.ppm
	dpledctl encode --size 32x2 --dclk 1M --pin-map 8,9,10,11,12,13,0,1 dot.ppm -o t.u16
	same "$(($(dpledctl plan --size 32x2 --dclk 1M | value grey-levels) - 1)) 0 0" \
		"$(codes t.u16 | awk '
		int($1 / 64) % 2 { le++ }
		!(int($1 / 64) % 2) {
			if (le == 1 && (first || second || other) && !done++)
				print first, second, other
			if (le)
				other = 0
			le = 0
		}
		{
			first = (first * 2 + int(second / 32768)) % 65536
			second = (second * 2 + $1 % 2) % 65536
			other += int($1 / 2) % 32
		}')"
}

test_frames_last_their_period() {
	noise 32 8 >in.ppm
	dpledctl encode "${SMALL[@]}" --fps 50 in.ppm -o three.u16
	dpledctl encode "${SMALL[@]}" --fps 50 in.ppm --frames 5 -o five.u16
	same $((2 * 2 * 20000)) $(($(stat -c %s five.u16) - $(stat -c %s three.u16)))
	dpledctl encode "${SMALL[@]}" --rows token in.ppm --stop -o - | dpledctl decode "${SMALL[@]}" \
		--rows token - >report
	same 0 "$(value broken-rules <report)"
}

test_picture_comes_back() {
	local curve

	noise 32 8 | awk '{ print (NR > 1 && $1 < 32 ? 0 : $0) }' >in.ppm
	for curve in gamma srgb cie1931 linear; do
		dpledctl encode --size 32x8 --curve $curve in.ppm -o t.u16
		dpledctl decode --size 32x8 --curve $curve t.u16 -o out.ppm
		cmp <(samples out.ppm) <(tail -n +2 in.ppm)
	done
	dpledctl decode --size 32x8 --curve linear t.u16 -o out.png
	dpledctl encode --size 32x8 --curve linear out.png -o again.u16
	cmp t.u16 again.u16
	dpledctl decode --size 32x8 t.u16 --leds -o leds.png
	same '512 128' "$(od -An -tu4 --endian=big -j 16 -N 8 leds.png | xargs)"
}

test_picture_is_fitted() {
	echo 'P3 1 1 255 255 255 255' >dot.ppm
	dpledctl encode "${SMALL[@]}" dot.ppm -o t.u16
	dpledctl decode "${SMALL[@]}" t.u16 -o out.ppm
	same '36 0 24 255 36 0' "$(samples out.ppm | sed -n 1,96p | uniq -c | xargs)"
}

test_broken_rule() {
	noise 32 8 >in.ppm
	dpledctl encode "${SMALL[@]}" in.ppm -o t.u16
	dpledctl decode "${SMALL[@]}" t.u16 --codes good
	# A ROW pulse of one clock, after the last frame.
	printf '\0\0\200\0\0\0\0\0' >>t.u16
	refuses 1 'error: clock' decode "${SMALL[@]}" t.u16 -o out.png
	has stderr row-width
	[ -s out.png ]
	refuses 0 'warning: clock' decode "${SMALL[@]}" t.u16 --lenient --codes codes
	cmp good codes
}

test_start_in_mid_run() {
	noise 32 8 >in.ppm
	dpledctl encode "${SMALL[@]}" in.ppm --frames 30 -o t.u16
	dpledctl decode "${SMALL[@]}" t.u16 --codes good
	tail -c $((2 * 16667 * 25 + 5000)) t.u16 >late.u16
	refuses 1 unconfigured decode "${SMALL[@]}" late.u16
	dpledctl decode "${SMALL[@]}" late.u16 --start mid-run --codes codes
	cmp good codes

	dpledctl encode "${SMALL[@]}" in.ppm --frames 120 -o t.u16
	tail -c $((2 * 16667 * 110)) t.u16 >long.u16
	refuses 0 'has no start-up' decode "${SMALL[@]}" long.u16
	refuses 1 unconfigured decode "${SMALL[@]}" long.u16 --start power-on
	dpledctl decode "${SMALL[@]}" t.u16 2>stderr
	same '' "$(cat stderr)"
}

# As the driver's dump of its frame is decoded.
test_three_copies_start_in_mid_run() {
	local panel=(--chip fm6353 --size 32x8 --dclk 1M)

	noise 32 8 >in.ppm
	dpledctl encode "${panel[@]}" in.ppm --frames 6 -o t.u16
	dpledctl decode "${panel[@]}" t.u16 --codes good >report
	tail -c $((2 * $(value frame-clocks <report))) t.u16 >frame.u16
	cat frame.u16 frame.u16 frame.u16 | dpledctl decode "${panel[@]}" - --codes codes
	cmp good codes
	cat frame.u16 frame.u16 frame.u16 frame.u16 >four.u16
	refuses 1 error: decode "${panel[@]}" four.u16
}

test_few_grey_bits_come_back() {
	local bits

	for bits in 4 5 6; do
		round_trip t.u16 2.2 255 --chip icn2037 --size 32x16 --grey-bits $bits
		same "$(value grey-levels <plan.txt)" "$(value grey-levels <report)"
	done
}

test_registers_paste_back() {
	noise 32 8 >in.ppm
	dpledctl encode "${SMALL[@]}" --rgb-order brg --gain 50,75,100 --knee 0,1,2 --groups 8 in.ppm \
		-o t.u16
	dpledctl decode "${SMALL[@]}" --rgb-order brg t.u16 | sed -n '/^depuw,registers/,$p' >pasted
	has pasted '<0x08 0x3f 0x6f 0x7f>'
	dpledctl encode "${SMALL[@]}" --rgb-order brg --property "$(cat pasted)" in.ppm -o again.u16
	cmp t.u16 again.u16
}

test_other_families_come_back() {
	local chip panel

	noise 32 8 >in.ppm
	for chip in icn2037 fm6127 fm6373 icnd1065l sm16380sh fm6353 fm6363; do
		panel=(--chip "$chip" --size 32x8 --dclk 4000000)
		dpledctl encode "${panel[@]}" in.ppm -o t.u16
		dpledctl decode "${panel[@]}" t.u16 --codes codes >report
		codes_are codes in.ppm "$(dpledctl plan "${panel[@]}" | value grey-levels)" 2.2
		[ "$chip" != icn2037 ] || continue
		dpledctl encode "${panel[@]}" --property "$(sed -n '/^depuw,registers/,$p' report)" in.ppm \
			-o again.u16
		dpledctl decode "${panel[@]}" again.u16 | grep '<0x' | cmp - <(grep '<0x' report)
	done
}

test_plain_lights_the_chips_that_it_promises() {
	local chip panel=(--size 32x8 --dclk 4M)

	noise 32 8 >in.ppm
	dpledctl encode --chip plain "${panel[@]}" in.ppm -o t.u16
	dpledctl decode --chip plain "${panel[@]}" t.u16 -o good.ppm >/dev/null
	for chip in icn2037 fm6124 mbi5124 fm6126a icn2038s fm6127; do
		dpledctl decode --chip $chip "${panel[@]}" t.u16 -o out.ppm >/dev/null
		cmp good.ppm out.ppm
	done
	refuses 1 'the dp3246 latches on 3' decode --chip dp3246 "${panel[@]}" t.u16
}

test_light_in_time_is_as_planned() {
	local panel=(--chip plain --size 64x32 --board regular --host pi4)

	awk 'BEGIN { print "P2 64 32 255"; for (i = 0; i < 2048; i++) print i % 256 }' >ramp.pgm
	dpledctl plan "${panel[@]}" >plan.txt
	dpledctl encode "${panel[@]}" ramp.pgm -o t.pins
	dpledctl decode "${panel[@]}" t.pins >report
	same "$(value low-grey-refresh-rate <plan.txt)" "$(value low-grey-refresh-rate <report)"
	[ "$(value distinct-greys <report)" -gt 200 ]
}

test_captures() {
	noise 32 8 >in.ppm
	dpledctl encode "${SMALL[@]}" in.ppm -o t.u16
	dpledctl decode "${SMALL[@]}" t.u16 --codes good --vcd t.vcd
	codes t.u16 | awk 'BEGIN { print "; Samplerate: 2 MHz\nD0,D1,OE,A,B,R1,G1,B1,R2,G2,B2" }
		{
			pins = ""
			for (i = 6; i < 16; i++)
				pins = pins "," int($1 / 2 ^ (i % 10)) % 2
			print 0 pins "\n" 1 pins
		}' >t.csv
	sed 's/$/\r/' t.vcd | iconv -t UTF-16 >windows.txt
	cp t.vcd nameless

	for file in t.vcd windows.txt nameless 't.csv --channels D0=CLK,D1=LAT'; do
		# shellcheck disable=SC2086
		dpledctl decode --size 32x8 $file --codes codes >report
		same 1000000 "$(value dclk <report)"
		cmp good codes
	done
	refuses 1 'D0=CLK' decode "${SMALL[@]}" t.csv

	cut -d , -f 1-8 t.csv >eight.csv
	refuses 0 'not known: R2 G2 B2' decode "${SMALL[@]}" eight.csv --lenient \
		--channels D0=CLK,D1=LAT
	has stdout '<0x0b 0x28 0x2b 0x31>'
}

test_refusals() {
	noise 32 8 >in.ppm
	refuses 2 '-o TRACE is missing' encode in.ppm
	refuses 1 'allowed: a name that ends in .u32' encode --parallel 2 in.ppm -o t.u16
	refuses 1 '--frames: "2" is out of range' encode in.ppm --frames 2 -o t.u16
	refuses 1 'absent.png: No such file' encode absent.png -o t.u16
	refuses 1 'No space left' encode "${SMALL[@]}" in.ppm -o /dev/full
	[ ! -e t.u16 ]

	: >empty.u16
	refuses 1 'no frame' decode empty.u16
	printf abc >odd.u16
	refuses 1 'ends inside a 16-bit word' decode odd.u16
	gzip <in.ppm >t.u16.gz
	refuses 1 'unpack it with gzip -d' decode t.u16.gz
	dpledctl encode "${SMALL[@]}" in.ppm -o t.u16
	refuses 1 'no whole upload' decode --size 32x32 t.u16 --lenient --codes codes
	[ ! -e codes ]
}

test_limits_cost_no_memory() {
	truncate -s 256M huge.u16 huge.vcd
	printf 'P6 16384 16384 255\n' >huge.ppm
	ulimit -v 65536
	refuses 1 'there is no frame' decode huge.u16
	refuses 1 'a NUL byte' decode huge.vcd
	refuses 1 'allowed: 1 to 16384 pixels a side and 16777216 in all' encode huge.ppm -o t.u16
	refuses 2 allowed plan --size 1024x64 --chain 256
}

# outside NAME PANEL...
outside() {
	[ -d "$OUTSIDE" ] || skip "the outside streams are not here"
	xz -dc "$OUTSIDE/$1.u16.xz" >t.u16
	dpledctl decode "${@:2}" t.u16 --lenient --codes codes
	xz -dc "$OUTSIDE/$1.expected.u16.xz" | cmp - codes
	refuses 1 error: decode "${@:2}" t.u16
}

test_outside_tearne() {
	outside tearne_dp3364s_128x64_s32 --chip dp3364s --size 128x64 --scan 32
}

test_outside_diviart() {
	outside diviart_dp3364s_160x80_s40 --chip dp3364s --size 160x80 --scan 40 --rows token \
		--rgb-order bgr
}

# outside_edges NAME PANEL...: as VCD. The file has a word for each change, with DCLK as bit 13.
outside_edges() {
	[ -d "$OUTSIDE" ] || skip "the outside streams are not here"
	xz -dc "$OUTSIDE/$1.edges.u16.xz" | od -An -v -tu2 -w2 --endian=little | awk '
		BEGIN {
			print "$timescale 10 ns $end"
			for (i = split("R1 G1 B1 R2 G2 B2 LAT OE A B C D E CLK", names); i; i--)
				print "$var wire 1 p" i, names[i], "$end"
			print "$enddefinitions $end"
		}
		{
			print "#" 13 * NR
			word = $1
			for (i = 1; word != last; i++) {
				if (word % 2 != last % 2)
					print word % 2 "p" i
				word = int(word / 2)
				last = int(last / 2)
			}
			last = $1
		}' >t.vcd
	dpledctl decode "${@:2}" t.vcd --lenient --codes codes >report
	xz -dc "$OUTSIDE/$1.expected.u16.xz" | cmp - codes
}

test_outside_icn2053() {
	local name=capture_icn2053_64x64_s32 panel=(--chip icn2053 --size 64x64 --scan 32)

	outside "$name" "${panel[@]}"
	outside_edges "$name" "${panel[@]}"
	same 512 "$(value row-pulses <report)"
}

test_outside_fm6363() {
	local name=kingdo9_fm6363_128x64_s32
	local panel=(--chip fm6363 --size 128x64 --scan 32 --rows token-no-blank)

	outside "$name" "${panel[@]}"
	outside_edges "$name" "${panel[@]}"
	[ "$(value row-pulses <report)" -ge 32 ]
}

run_tests "$@"
