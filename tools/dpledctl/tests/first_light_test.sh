#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What decides whether an owner's first attempt lights up, and is safe.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

# round_trip WIDTH HEIGHT SUFFIX PANEL...: noise comes back exactly, under the strict rules.
round_trip() {
	noise "$1" "$2" >noise.ppm
	dpledctl encode "${@:4}" noise.ppm --stop -o "whole.$3"
	dpledctl decode "${@:4}" "whole.$3" >/dev/null
	dpledctl encode "${@:4}" noise.ppm -o "lit.$3"
	dpledctl decode "${@:4}" "lit.$3" --codes codes >/dev/null
	codes_are codes noise.ppm "$(dpledctl plan "${@:4}" | value grey-levels)" 2.2
}

test_no_preset_has_a_pulse_cut_on_any_pi() {
	local preset host count=0

	for preset in $(dpledctl presets | awk '/^[0-9]/ { print $1 }' | tr -d :); do
		for host in pi3 pi4 pi5; do
			# A stock board cannot reach the colour lines of some.
			dpledctl plan --preset "$preset" --host $host >plan.txt 2>&1 || continue
			dpledctl encode --preset "$preset" --host $host --stop <(noise 8 8) -o port.pins
			dpledctl decode --preset "$preset" --host $host port.pins >/dev/null
			count=$((count + 1))
		done
	done
	[ $count -ge 27 ]
}

test_default_plan_is_proven() {
	local host

	for host in pi3 pi4 pi5; do
		dpledctl plan --chip dp3364s --host $host >plan.txt
		[ "$(value multiplier <plan.txt)" -le 3 ]
		same '' "$(grep -E '^unproven: (multipl|register)' plan.txt)"
	done
	dpledctl plan --chip dp3364s --multiplier 4 >plan.txt
	has plan.txt 'unproven: multiplier 4'
}

test_every_scan_is_lit_most_of_the_time() {
	local scan host lit

	for host in pi3 pi4 pi5; do
		for scan in 2 4 5 8 10 13 16 20 32; do
			lit=$(dpledctl plan --chip dp3264s --host $host --size "32x$((2 * scan))" 2>/dev/null |
				value lit)
			[ "${lit%.*}" -ge 60 ] || fail "1/$scan on a $host is lit $lit% of the time"
		done
	done
}

test_frames_too_slow_for_a_pi_5_are_warned_of() {
	dpledctl plan --chip dp3264s --host pi5 --fps 19 >/dev/null 2>said
	has said 'below 20 frames/s'
	dpledctl plan --chip dp3264s --host pi5 --fps 20 >/dev/null 2>said
	dpledctl plan --chip dp3264s --host pi4 --fps 19 >/dev/null 2>>said
	same '' "$(cat said)"
}

test_nothing_is_assumed_or_ignored_in_silence() {
	dpledctl overlay --led-rows=64 --led-cols=128 --max-current 5000 --dclk 10M >/dev/null 2>said
	has said 'dp3264s is assumed'
	has said 'this limit cannot be kept'
	has said 'no whole division'
	dpledctl overlay --chip DP3364S --max-current 20000 --resistor 1.8k >/dev/null 2>said
	same '' "$(cat said)"
}

test_odd_modules_round_trip() {
	round_trip 78 78 u32 --chip dp3264s --size 78x78 --scan 26 --colour-sets thirds
	round_trip 64 16 u16 --chip dp3264s --size 32x16 --chain 2 --rgb-order rgb,rbg
	round_trip 96 32 u32 --chip dp3264s --led-chain=2 --led-parallel=2 \
		'--led-pixel-mapper=Remap:96,32|0,0n|32,0n|64,0n|0,0x'
}

test_decode_names_the_registers_that_it_did_not_see() {
	dpledctl encode --size 32x16 --dclk 1M <(noise 8 8) --frames 6 -o all.u16
	tail -c 150000 all.u16 >end.u16
	dpledctl decode --size 32x16 --dclk 1M --lenient --start mid-run end.u16 >/dev/null 2>said
	has said 'these registers were not seen'
	dpledctl decode --size 32x16 --dclk 1M all.u16 >/dev/null 2>said
	same '' "$(cat said)"
}

# pixels PATTERN PANEL...: "X Y RED GREEN BLUE" for each lit pixel, if the PANEL is 64 wide.
pixels() {
	dpledctl pattern "$@" -o pattern.ppm
	samples pattern.ppm | paste -d ' ' - - - | awk '$1 + $2 + $3 { print (NR - 1) % 64, int((NR - 1) / 64), $0 }'
}

test_first_hour_patterns_are_as_the_manual_says() {
	local panel=(--chip plain --size 64x16)

	same '4 5 12 13' "$(pixels blanking "${panel[@]}" | cut -d ' ' -f 2 | uniq | xargs)"
	same '2 6 10 14' \
		"$(pixels blanking "${panel[@]}" --scan 4 --multiplex 1 | cut -d ' ' -f 2 | uniq | xargs)"
	same '8 16 24 32 40 48 56 64' \
		"$(pixels greys "${panel[@]}" | awk '!$2 && $3 == $4 && $4 == $5 { print $3 }' | uniq | xargs)"
	same '512 0' "$(pixels checkers "${panel[@]}" | awk '{ odd += ($1 + $2) % 2 } END { print NR, odd }')"
}

run_tests "$@"
