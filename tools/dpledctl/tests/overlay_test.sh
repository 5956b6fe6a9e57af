#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# overlay, presets, and the probe that identify starts from.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

# The machine that runs the tests must not choose the host.
export DPLED_SYSFS=sys

WALL=(--led-rows=32 --led-cols 64 --led-chain=4 --led-multiplexing 2 --led-row-addr-type=5
	--led-rgb-sequence=GBR '--led-pixel-mapper=U-mapper;Rotate:90')

# compile NAME OPTION...: leaves NAME.dts and NAME.dtbo. A warning from dtc is a failure.
compile() {
	dpledctl overlay "${@:2}" -o "$1.dts"
	same '' "$(dtc -@ -o "$1.dtbo" "$1.dts" 2>&1)"
}

# Applies an overlay to a tree with a Raspberry Pi's labels, and leaves the result in pi.dtb.
apply() {
	dtc -q -@ -o base.dtb <<-EOF
		/dts-v1/;
		/ {
			gpio: gpio {};
			dpi: dpi { compatible = "${2:-brcm,bcm2835-dpi}"; status = "disabled"; };
			spi0: spi { status = "disabled"; spidev0: spidev@0 {}; };
		};
	EOF
	fdtoverlay -i base.dtb -o pi.dtb "$1"
}

preset_names() {
	dpledctl presets | awk '/^[^ ]/ { print $1 }'
}

test_each_maker_has_its_prefix() {
	local pair

	for pair in chipone,icn2037 finemade,fm6373 sunmoon,sm16380sh macroblock,mbi5124 depuw,plain; do
		compile leds --chip "${pair#*,}" --size 64x32 --led-current 9000
		has leds.dts "compatible = \"$pair\""
		same "${pair#*,}" "$(dpledctl plan --dtb leds.dtbo | value chip)"
	done
}

test_overlay_reads_back_to_the_same_plan() {
	local host

	for host in pi3 pi4 pi5; do
		compile dpi --host $host "${WALL[@]}" --led-gpio-mapping adafruit-hat --gain 80
		same "$(dpledctl plan --host $host "${WALL[@]}" --board adafruit-hat --gain 80)" \
			"$(dpledctl plan --host $host --dtb dpi.dtbo)"
		compile spi --host $host --link spi --size 64x32
		same "$(dpledctl plan --size 64x32 --dclk 3125000)" "$(dpledctl plan --dtb spi.dtbo)"
	done
	compile spi --lanes 8 --dclk 25M
	same "$(dpledctl plan --lanes 8 --dclk 25M)" "$(dpledctl plan --dtb spi.dtbo)"
	has spi.dts 'for --host generic'

	compile again "${WALL[@]}"
	compile twice --dtb again.dtbo
	cmp again.dtbo twice.dtbo
}

test_host_gives_its_own_clock_and_raster() {
	local host dclk port

	for host in pi3:9600000:brcm,bcm2835-dpi pi4:13500000:brcm,bcm2835-dpi \
		pi5:12500000:raspberrypi,rp1dpi; do
		IFS=: read -r host dclk port <<<"$host"
		same "$(dpledctl plan --chain 3 --board regular --dclk "$dclk" --dpi-host "$port")" \
			"$(dpledctl plan --chain 3 --host "$host")"
	done
	same 4800000 "$(dpledctl plan --host pi3 --dclk 4.8M | value dclk)"
	same 3125000 "$(dpledctl plan --host pi4 --link spi | value dclk)"
}

test_overlay_applies_to_a_board() {
	compile leds --host pi5 --board adafruit-hat-pwm
	apply leds.dtbo raspberrypi,rp1dpi
	same okay "$(fdtget pi.dtb /dpi status)"
	same '5 6 12 13 16 17 18 20 21 22 23 24 26 27' \
		"$(fdtget pi.dtb /gpio/dpled-adafruit-hat-pwm-pins brcm,pins)"
	same "$(dpledctl plan --board adafruit-hat-pwm --dpi-host raspberrypi,rp1dpi)" \
		"$(dpledctl plan --dtb pi.dtb)"

	compile leds --led-parallel 2
	apply leds.dtbo
	same '4 5 6 7 8 9 10 11 12 13 15 17 18 19 20 22 23 24 25 27' \
		"$(fdtget pi.dtb /gpio/dpled-regular-2-chains-pins brcm,pins)"

	same '4 7 8 9 10 11 17 18 22 23 24 25 27' \
		"$(fdtget pi.dtb /gpio/dpled-regular-no-e-pins brcm,pins)"

	compile leds --pin-map 0,1,2,3,4,5,6,7,8,9,10,11,12
	apply leds.dtbo
	same '0 4 5 6 7 8 9 10 11 12 13 14 15 16' "$(fdtget pi.dtb /gpio/dpled-default-pins brcm,pins)"

	compile leds --link spi
	apply leds.dtbo
	same 'okay disabled' "$(fdtget pi.dtb /spi status /spi/spidev@0 status | xargs)"
	same "$(fdtget pi.dtb /spi/hub75 phandle)" "$(fdtget pi.dtb /led-display depuw,spi-adapter)"
}

test_overlays_validate() {
	local name

	for name in $(preset_names); do
		compile "$name" --preset "$name"
	done
	compile wall "${WALL[@]}" --registers 5,5,4,4 --resistor 2200 --calibration wall.cal
	compile spi --link spi --size 16x8 --scan 2 --pixel-runs 0,15,-16,1,0,16 --reverse-channels
	dpledctl identify --probe --parallel 2 --chain 2 | dtc -@ -o probe.dtbo

	# dt-validate judges whole trees.
	dtc -q -@ -o board "$TOP/dt-bindings/tests/pi.dts"
	for name in *.dtbo; do
		fdtoverlay -i board -o "${name%o}" "$name"
	done
	"$TOP/dt-bindings/validate" ./*.dtb
}

test_overlay_knows_the_machine() {
	mkdir -p sys/firmware/devicetree/base
	printf 'raspberrypi,5-model-b\0brcm,bcm2712\0' >sys/firmware/devicetree/base/compatible
	compile leds
	has leds.dts 'on DPI, for --host pi5'
	has leds.dts 'depuw,board = "regular";'
}

test_products_are_known_by_name() {
	local pair

	for pair in zero2w:pi3 'Pi Zero 2 W:pi3' pi3b+:pi3 cm4:pi4 pi400:pi4 RPi4:pi4 CM5:pi5; do
		compile leds --chip plain --host "${pair%:*}"
		has leds.dts "for --host ${pair#*:}"
	done
	for pair in electrodragon:regular Seengreat:regular active-3:regular \
		adafruit-bonnet:adafruit-hat; do
		compile leds --chip plain --board "${pair%:*}"
		has leds.dts "depuw,board = \"${pair#*:}\";"
	done
	compile leds --chip plain --led-gpio-mapping=regular-pi1
	has leds.dts 'depuw,board = "regular";'
}

test_registers_take_a_line_of_a_devicetree() {
	same "$(dpledctl overlay --chip dp3264s --registers 5,5,4,4,7,1,1,1)" \
		"$(dpledctl overlay --chip dp3264s --registers 'depuw,registers = <5 5 4 4>, <7 1 1 1>;')"
}

test_overlay_refusals() {
	echo old >leds.dts
	refuses 2 '--host: "pi9" is not known; allowed: pi3, pi4, pi5, generic' overlay --host pi9
	refuses 2 '--lanes: 4 is too many for a pi4' overlay --host pi4 --lanes 4
	refuses 2 'too fast for a pi5; allowed: up to 6250000' overlay --host pi5 --link spi --dclk 7M
	refuses 2 'DPI port of a generic board' overlay --host generic --board regular
	refuses 2 'direct rows are all on' overlay --led-rows=8 --led-row-addr-type=2 -o leds.dts
	same old "$(cat leds.dts)"
	dpledctl overlay --led-slowdown-gpio=4 >/dev/null 2>note
	has note 'mean nothing here: --led-slowdown-gpio'
}

test_every_preset_carries_noise() {
	local name size

	for name in $(preset_names); do
		dpledctl plan --preset "$name" >figures
		size=$(value size <figures)
		same "${name%%-*}" "$size"
		noise "${size%x*}" "${size#*x}" >in.ppm
		dpledctl encode --preset "$name" in.ppm -o trace.u32
		dpledctl decode --preset "$name" trace.u32 --codes codes >report
		codes_are codes in.ppm "$(value grey-levels <figures)" 2.2
	done
	same 24 "$(preset_names | wc -l)"
}

test_presets_yield_to_options_and_say_what_they_assume() {
	compile leds --rows binary --preset 104X52-S13 --chain 2
	has leds.dts 'depuw,row-driver = "binary";'
	has leds.dts 'The preset 104x52-s13 assumes'
	same 28 "$(dpledctl plan --dtb leds.dtbo | value chips-a-line)"

	refuses 2 '--preset: "p3" is not known; allowed: one that dpledctl presets' plan --preset p3
	refuses 2 'allowed: 32x32-s16-plain, 32x32-s8-plain, or another' plan --preset 32x32
	refuses 2 'allowed: one preset' plan --preset 64x32-s8 --preset 64x32-s16
	refuses 2 '--preset: clashes with --dtb' plan --preset 64x32-s8 --dtb leds.dtbo
}

test_probe_keeps_the_link_and_the_limits() {
	dpledctl identify --probe --chip dp3252 --board adafruit-hat --gain 50 >probe.dts
	has probe.dts 'depuw,module-size = <256 32>;'
	has probe.dts 'depuw,board = "adafruit-hat";'
	has probe.dts 'depuw,gain-percent = <50>;'
	dpledctl identify --probe --rows token --link spi >probe.dts
	has probe.dts 'depuw,scan = <64>;'

	refuses 1 'dpledctl doctor looks for' identify
	refuses 2 '--host: "pc" is not known' identify --host pc
}

run_tests "$@"
