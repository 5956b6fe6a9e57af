#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# PANEL options, plan and dts.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

planned() {
	dpledctl plan "${@:2}" | value "$1"
}

compile() {
	dpledctl dts "${@:2}" | dtc -q -O dtb -o "$1"
}

test_defaults() {
	same "$(dpledctl plan --chip dp3264s --size 128x64 --scan 32 --chain 1 --parallel 1 \
		--rows binary --multiplex 0 --rgb-order rgb --dclk 12500000 --fps 60 \
		--refresh 1920 --mode frame-sync --gamma 2.2)" "$(dpledctl plan)"
	same 16 "$(planned scan --size 64x32)"
	same 192x64 "$(planned size --size 64x32 --chain 3 --parallel 2)"
}

test_plain_chips_on_a_pi_4() {
	local size refresh levels

	while read -r size refresh levels; do
		dpledctl plan --host pi4 --chip icn2037 --size "$size" >plan.txt
		[ "$(value refresh-rate <plan.txt)" -ge "$refresh" ]
		[ "$(value grey-levels <plan.txt)" -ge "$levels" ]
		has plan.txt 'worst-case-current: unknown'
	done <<-EOF
		64x32 240 2048
		128x64 240 1024
	EOF
}

# The rate that the warning names is the one that its flags then give.
test_flicker_gets_true_advice() {
	local panel advice hz

	while IFS='|' read -r panel advice; do
		read -ra panel <<<"--chip plain --size 64x32 $panel"
		read -ra advice <<<"$advice"
		dpledctl overlay "${panel[@]}" -o wall.dts 2>warnings
		has warnings "(${advice[*]})"
		dpledctl plan "${panel[@]}" >plan.txt 2>warnings
		has warnings "dark greys flash at $(value low-grey-refresh-rate <plan.txt) Hz"
		hz=$(sed -n 's/.* would give \([0-9]*\) Hz$/\1/p' warnings)

		dpledctl plan "${panel[@]}" "${advice[@]}" >plan.txt 2>warnings
		same "$hz" "$(value low-grey-refresh-rate <plan.txt)"
		same 0 "$(grep -c 'jitter\|flicker' warnings || true)"
	done <<-EOF
		--host pi4 --chain 12|--chain 6 --parallel 2
		--host pi4 --chain 12 --parallel 2|--dclk 24999500
		--host pi3 --chain 8 --parallel 2|--dclk 16666500
		--host pi5 --chain 15 --parallel 2 --dclk 25M|--grey-bits 7
	EOF

	dpledctl plan --chip plain --size 64x32 --host pi4 --chain 8 --fps 60 >plan.txt 2>warnings
	has warnings '(no --fps) would give 10'
	dpledctl plan --chip plain --size 64x32 --host pi4 --dclk 20M >plan.txt 2>warnings
	has warnings 'will jitter'
}

test_promised_rates() {
	local chip size dclk refresh limits levels

	while read -r chip size dclk refresh limits levels; do
		dpledctl plan --chip "$chip" --size "$size" --dclk "$dclk" --refresh "$refresh" \
			--limits "$limits" >plan.txt
		same 60 "$(value frame-rate <plan.txt)"
		[ "$(value refresh-rate <plan.txt)" -ge "$refresh" ]
		[ "$(value grey-levels <plan.txt)" -ge "$levels" ]
		same none "$(value refresh-rate-limit <plan.txt)"
	done <<-EOF
		dp3254 64x32 25000000 7680 datasheet 65536
		dp3264s 128x64 12500000 3840 datasheet 16384
		dp3369s 128x64 25000000 7680 datasheet 36000
		dp3264s 64x32 3125000 1920 datasheet 8000
		dp3254 64x32 25000000 7680 proven 43000
		dp3264s 128x64 12500000 3840 proven 13000
		dp3369s 128x64 25000000 7680 proven 17000
		dp3264s 64x32 3125000 1920 proven 6600
	EOF
	if grep -vE '^[a-z-]+: [^ ]' plan.txt; then
		fail "those are no key: value lines"
	fi
}

test_limits_are_named() {
	same upload "$(planned frame-rate-limit --chain 8)"
	[ "$(planned refresh-rate-limit --refresh 100000)" != none ]
}

test_current_and_heat() {
	dpledctl plan --resistor 1800,3600,3600 --supply-volts 4 --red-volts 1.5 >plan.txt
	same 10.00 "$(value led-current-red <plan.txt)"
	same 5.00 "$(value led-current-blue <plan.txt)"
	# Two lines of 128 pixels are lit at once, and 48 chips draw for themselves.
	awk -v lit="$(value lit <plan.txt)" -v idle="$(value idle-current <plan.txt)" \
		-v amps="$(value worst-case-current <plan.txt)" -v mw="$(value chip-dissipation <plan.txt)" '
		BEGIN {
			exit (idle + 256 * 0.020 * lit / 100 - amps) ^ 2 > 0.0001 ||
			     (idle / 48 * 4000 + 16 * 10 * 2.5 * lit / 100 - mw) ^ 2 > 1
		}'
	same '' "$(value resistor <plan.txt)"
	dpledctl plan >plan.txt
	has plan.txt 'resistor: 1800 ohms (assumed'
	has plan.txt 'supply: 5 V (assumed'
}

test_fewest_lanes() {
	same 1 "$(planned lanes --dclk 3125000)"
	same 2 "$(planned lanes --dclk 3125001)"
	same 4 "$(planned lanes)"
	same 8 "$(planned lanes --parallel 2)"
	same 8 "$(planned lanes --word-per-edge)"
	same 100000000 "$(planned sclk --dclk 25M --parallel 2)"
	same 200000000 "$(planned sclk --lanes 1)"
	same 3125001 "$(planned dclk --dclk 3125001)"
}

test_spellings() {
	same "$(dpledctl dts --chip dp3254 --size 64x32 --dclk 6250000 --gamma 2.4 --mode low-grey)" \
		"$(dpledctl dts --chip=DP3254 --size '64 X 32' --dclk '6.25 MHz' --gamma 2,4 \
			--mode Low_Grey)"
	same 800000 "$(planned dclk --size 16x8 --dclk 800kHz)"
	same 16 "$(planned scan --size 64x32 --scan 0x10)"
}

test_options_become_properties() {
	compile tree --size 16x8 --scan 2 --pixel-runs '<0 15 (-16)>, <1 0 16>' --gain 80,90%,100 \
		--pin-map 1,0,2,3,4,5,6,7,8,-,none --resistor 2200 --supply-limit-amps 1.5 \
		--blanking-enable off --groups 8 --groups auto --property 'depuw,curve = "srgb";' \
		--property knee=1,0,1 --property detect-open-at-start --calibration 'a"b.cal'
	same '0 15 -16 1 0 16' "$(fdtget -t i tree /display depuw,pixel-runs)"
	same '80 90 100' "$(fdtget tree /display depuw,gain-percent)"
	same 1500000 "$(fdtget tree /display depuw,supply-limit-microamp)"
	same 0 "$(fdtget tree /display depuw,blanking-enable)"
	same absent "$(fdtget -d absent tree /display depuw,groups)"
	same srgb "$(fdtget tree /display depuw,curve)"
	same '1 0 1' "$(fdtget tree /display depuw,knee)"
	same '' "$(fdtget tree /display depuw,detect-open-at-start)"
	same 'a"b.cal' "$(fdtget tree /display firmware-name)"
	same '1 0 2 3 4 5 6 7 8 255 255' "$(fdtget tree /spi/hub75@0 depuw,pin-map)"
}

test_refusals_name_the_flag() {
	local words text options

	while IFS='|' read -r options text; do
		read -ra words <<<"$options"
		refuses 2 "$text" plan "${words[@]}"
		has stderr allowed
	done <<-'EOF'
		--chip fm6999|--chip: "fm6999" is not known; allowed: dp3252, dp3254
		--size 64|--size: "64" is not understood
		--size 2000x64|--size:
		--size 128x256|--scan is half the height of --size
		--scan 99|--scan: 99
		--chain -1|--chain: "-1"
		--chain 4294967297|--chain: "4294967297"
		--parallel 5|--parallel:
		--rows abc|--rows: "abc" is not known; allowed: binary, token
		--multiplex 25|--multiplex: 25 is out of range; allowed: 0 to 24
		--rgb-order rrb|--rgb-order:
		--dclk 26M|--dclk: "26M" is out of range; allowed: 100000 to 25000000
		--fps 5|--fps: 5 is out of range; allowed: 11 to 480
		--refresh 0|--refresh: 0
		--mode fast|--mode: "fast"
		--chip dp3254 --size 64x32 --word-per-edge --line-levels 7|--line-levels: the dp3254
		--gamma 9|--gamma: "9" is out of range; allowed: 1 to 5
		--gain 80.5|--gain: "80.5" is out of range; allowed: whole numbers from 13 to 200
		--gain 80,90|--gain: must be one number, or three
		--resistor 100|--resistor
		--lanes 3|--lanes: allowed: 1, 2, 4 or 8
		--lanes 0|--lanes: allowed: 1, 2, 4 or 8
		--pin-map 0,0|--pin-map: G1 shares its bit
		--board regular --lanes 2|--lanes: means nothing to this panel on DPI
		--link spi --board regular|--board: means nothing to this panel on SPI
		--property scna=3|--property (depuw,scna): means nothing
		--property scan=99|--property (depuw,scan): 99
		--colour red|--colour: no such option
	EOF
	refuses 2 '--size: needs a value' plan --size
	refuses 2 '--word-per-edge: takes no value' plan --word-per-edge=no
	refuses 2 '"extra" is a word too many' plan extra
	refuses 2 'typographic dash' plan $'\xe2\x80\x93led-rows=32'
	refuses 1 '--supply-volts: "50" is out of range; allowed: 1 to 12' plan --supply-volts 50
}

test_dtb_is_the_same_panel() {
	local panel=(--chip dp3369s --size 64x32 --chain 4 --wall 2x2 --rows token --dclk 10M
		--resistor 3300 --word-per-edge --gain 70)

	compile tree "${panel[@]}"
	same "$(dpledctl plan "${panel[@]}")" "$(dpledctl plan --dtb tree)"
	same "$(dpledctl plan "${panel[@]}" --fps 30 --dclk 5M --lanes 8)" \
		"$(dpledctl plan --fps 30 --dtb tree --dclk 5M)"
}

test_dtb_overlays() {
	local link

	for link in spi dpi; do
		{
			echo '/dts-v1/; /plugin/;'
			dpledctl dts --size 64x32 --link $link --bus host | sed 's|^/ {|\&{/} {|'
		} | dtc -q -@ -O dtb -o overlay
		same "$(dpledctl plan --size 64x32 --link $link)" "$(dpledctl plan --dtb overlay)"
	done
}

test_dtb_tells_the_dpi_host() {
	{
		echo '/dts-v1/; / { host: dpi { compatible = "raspberrypi,rp1dpi"; }; };'
		dpledctl dts --link dpi --bus host
	} | dtc -q -O dtb -o tree
	same "$(dpledctl plan --dpi-host raspberrypi,rp1dpi)" "$(dpledctl plan --dtb tree)"
	[ "$(dpledctl plan --link dpi)" != "$(dpledctl plan --dtb tree)" ]
}

test_dtb_with_two_displays() {
	{
		echo '/dts-v1/; / { a: spi-a {}; b: spi-b {}; };'
		dpledctl dts --size 64x32 --bus a --name left
		dpledctl dts --size 32x16 --dclk 1M --bus b --name right
	} | dtc -q -O dtb -o tree
	refuses 2 'several displays; allowed: --node with a path, or one of left, right' \
		plan --dtb tree
	same 1000000 "$(planned dclk --dtb tree --node right)"
	same 64x32 "$(planned size --dtb tree --node /left)"
	fdtput -t s tree /left status disabled
	same 32x16 "$(planned size --dtb tree)"
}

test_dtb_refusals() {
	compile tree
	dpledctl dts >source
	refuses 2 'not a compiled devicetree' plan --dtb source
	head -c 200 tree >short
	refuses 2 'damaged' plan --dtb short
	refuses 2 'No such file' plan --dtb absent
	refuses 2 'no devicetree' plan --dtb .
	truncate -s 1G huge
	refuses 2 'too large; allowed: up to 4194304' plan --dtb huge
	fdtput -d tree /display depuw,module-size
	refuses 2 'depuw,module-size: missing' plan --dtb tree
	fdtput -d tree /display depuw,spi-adapter
	refuses 2 'no link' plan --dtb tree
	fdtput -r tree /display
	refuses 2 'no node is compatible' plan --dtb tree
}

run_tests "$@"
