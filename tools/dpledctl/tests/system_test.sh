#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# doctor and apply, on a made-up Raspberry Pi.
# shellcheck source=tools/dpledctl/tests/pi.sh
. "$(dirname "$0")/pi.sh"

finds() {
	local status=0

	dpledctl doctor >found || status=$?
	same 1 $status
	for text; do
		has found "$text"
	done
}

test_doctor_misses_the_module_and_the_overlay() {
	bare_pi
	finds "no module for kernel $(uname -r)" 'add dtoverlay=dpled-dpi'
	mkdir -p "lib/modules/$(uname -r)/updates/dkms"
	touch "lib/modules/$(uname -r)/updates/dkms/dpled.ko.xz"
	echo dtoverlay=dpled-dpi,size=64x32 >>$BOOT/config.txt
	finds 'the module is not loaded' 'sudo update-initramfs -u' 'it is not applied'
	same '' "$(grep modprobe found)"
	printf '%s\n' '[pi5]' dtoverlay=dpled-dpi >$BOOT/config.txt
	finds 'config.txt:2: a filter hides'
	echo dtoverlay=dpled-dpi | iconv -t UTF-16 >$BOOT/config.txt
	finds 'config.txt: has NUL bytes'
}

test_doctor_gives_the_probes_reason() {
	unbound_pi
	echo '3,7,1,-;dpled led-display: depuw,scan: 99 is out of range' >dev/kmsg
	finds 'refused the display: dpled led-display: depuw,scan: 99'
	echo '3,8,2,-;pinctrl: pin gpio4 already requested by onewire; cannot claim for led-display' >>dev/kmsg
	finds 'a pin is taken' 'gpio4 already requested by onewire'
	echo '3,7,1,-;dpled led-display: firmware-name: a.cal: cannot be loaded (-ENOENT)' >dev/kmsg
	finds 'calibration file is missing' update-initramfs
	echo '4,7,1,-;vc4_dpi 3f208000.dpi: dpled was loaded after this driver, too late to add the LED panel' >dev/kmsg
	finds 'too late to add the panel' 'cure: sudo update-initramfs -u -k all, and reboot'
}

test_doctor_knows_a_32_bit_image() {
	bare_pi
	mkdir -p proc/sys/kernel lib
	echo aarch64 >proc/sys/kernel/arch
	touch lib/ld-linux-armhf.so.3
	finds 'a 32-bit image has no headers' 'install the 64-bit'
	touch lib/ld-linux-aarch64.so.1
	finds "install this kernel's headers"
}

# pins CONTROLLER FUNCTION: all pins have that function, in the words of pinctrl's debugfs.
pins() {
	local gpio

	rm -rf sys/kernel
	PINS=sys/kernel/debug/pinctrl/fe200000.gpio-pinctrl-$1/pins
	mkdir -p "$(dirname "$PINS")"
	echo 'registered pins: 28' >"$PINS"
	for gpio in {0..27}; do
		echo "pin $gpio (gpio$gpio) $gpio:pinctrl-$1 function $2 in lo; irq 0 (none)"
	done >>"$PINS"
}

test_doctor_shows_the_board_and_its_pins() {
	running_pi
	dpledctl doctor >found
	has found 'the board is adafruit-hat'
	has found 'its pins are not checked'

	pins bcm2711 alt2
	sed -i '/gpio14)/s/alt2/alt0/' "$PINS"
	dpledctl doctor >found
	has found 'ok: muxed to DPI: GPIO 4 5 6 12 13 16 17 20 21 22 23'
	sed -i '/gpio\(4\|21\))/s/alt2/gpio_out/' "$PINS"
	finds 'PROBLEM: not muxed to DPI: GPIO 4 (gpio_out) 21 (gpio_out)' 'ok: muxed to DPI: GPIO 5 6'

	pins rp1 'alt1 (dpi)'
	dpledctl doctor >found
	has found 'ok: muxed to DPI: GPIO 4 5 6'
	pins rp1 'alt2 (uart2)'
	finds 'not muxed to DPI: GPIO 4 (alt2)'
}

test_doctor_checks_desktop_and_clock() {
	running_pi
	pins bcm2711 alt2
	mkdir -p proc/77/fd etc/X11/xorg.conf.d
	ln -s /dev/dri/card2 proc/77/fd/5
	echo mpv >proc/77/comm
	echo 'MatchDriver "rp1-vec|rp1-dpi" Option "PrimaryGPU" "true"' >etc/X11/xorg.conf.d/99-v3d.conf
	dpledctl doctor >found
	same '' "$(grep -v '^ok: ' found)"

	echo Xorg >proc/77/comm
	printf '\0\230\226\200' >$NODE/depuw,dclk-hz
	finds 'the desktop, Xorg, holds' '20000000 Hz is no whole division' 'main screen of X11'
}

test_doctor_sees_a_panel_that_is_turned_down() {
	local light=sys/class/backlight/dpled-led-display

	running_pi
	mkdir -p $light
	echo 10 >$light/brightness
	echo 0 >$light/bl_power
	dpledctl doctor >found
	echo 0 >$light/brightness
	echo 4 >$light/bl_power
	finds 'PROBLEM: the brightness is 0' 'bl_power keeps the panel black'
}

test_doctor_advises_more_cma_than_there_is() {
	running_pi
	printf 'Cma%s kB\n' 'Total: 524288' 'Free: 60000' >proc/meminfo
	dpledctl doctor >found
	has found 'there is enough CMA'
	printf 'Cma%s kB\n' 'Total: 524288' 'Free: 900' >proc/meminfo
	dpledctl doctor >found
	has found 'warning: 900 KiB of CMA are free'
	echo '3,7,1,-;dpled led-display: no frames (-ENOMEM); is CMA too small?' >dev/kmsg
	finds 'PROBLEM: 900 of 524288 KiB' cma=576M
	rm dev/kmsg
	printf 'Cma%s kB\n' 'Total: 1024' 'Free: 900' >proc/meminfo
	finds 'PROBLEM: 900 of 1024 KiB' cma=64M
}

test_report_has_the_display_and_nothing_personal() {
	running_pi
	printf '%s\n' '6,1,1,-;Kernel command line: macaddr=SECRET' '6,2,2,-;dpled led-display: 64x32' >dev/kmsg
	printf '%s\n' '# SECRET' 'dtoverlay=eth,mac=SECRET' 'include wall.txt' '[0x5EC2E7]' >>$BOOT/config.txt
	echo 'dtoverlay=dpled-dpi,chain=2 # SECRET' >$BOOT/wall.txt
	dpledctl doctor --report >report
	has report 'dpled led-display: 64x32'
	has report 'dtoverlay=dpled-dpi,chain=2'
	has report 'depuw,board = "adafruit-hat";'
	same '' "$(grep -e SECRET -e 5EC2E7 report)"
}

test_apply_keeps_the_board_and_its_limits() {
	unbound_pi
	dpledctl apply --size 128x64 --rows SM5368
	same led-display "$(cat $DRIVER/apply)"
	for line in 'compatible = depuw,dp3364s' 'depuw,scan = 32' 'depuw,row-driver = token' \
		'depuw,board = adafruit-hat' 'depuw,supply-limit-microamp = 4000000'; do
		has $DRIVER/new_description "$line"
	done

	: >$DRIVER/apply
	refuses 2 '--scan' apply --size 64x32 --scan 7
	refuses 2 'needs another overlay' apply --link spi
	refuses 2 usage apply
	same '' "$(cat $DRIVER/apply)"
}

test_apply_turns_the_wall_as_it_is() {
	local turn line

	unbound_pi
	printf '\0\0\0\3' >$NODE/depuw,chain-length
	printf 'token\0' >$NODE/depuw,row-driver
	printf '\0\0\0\132' >$NODE/rotation
	for turn in --rotate=180 --led-pixel-mapper=Rotate:180 --led-pixel-mapper=Mirror:V; do
		dpledctl apply "$turn"
		for line in 'rotation = 180' 'depuw,module-size = 64 32' 'depuw,chain-length = 3' \
			'depuw,row-driver = token'; do
			has $DRIVER/new_description "$line"
		done
	done
	has $DRIVER/new_description depuw,mirror

	# With a size, the PANEL is whole.
	dpledctl apply --size 64x32 --rotate 180
	same '' "$(grep chain-length $DRIVER/new_description)"
}

test_apply_tries_a_register_set_at_the_running_gain() {
	running_pi
	printf 'finemade,fm6373\0' >$NODE/compatible
	rm $NODE/depuw,resistor-ohms $NODE/depuw,supply-limit-microamp
	printf '\0\0\0\3' >$NODE/depuw,chain-length
	printf '%s\n' 'dpled-settings = 1' 'register_1c = 0x10 0x11 0x12' >$DEVICE/settings
	printf '%s\n' 'fm6373_regtype3 P9 Scan_16 3|0c01,1cff|0c02,1cff|0c03,1cff' \
		'fm6373_regtype8 P9 Scan_16 3|0c04,1cff|0c05,1cff|0c06,1cff' >sets

	refuses 2 'set 8: fm6373_regtype8' apply --registers sets
	same '' "$(cat $DRIVER/apply)"
	dpledctl apply --registers sets --register-set 8
	has $DRIVER/new_description 'depuw,chain-length = 3'
	has $DRIVER/new_description 'depuw,registers = 12 4 5 6 28 16 17 18'
}

# ANSWERS OPTION...: apply on a terminal, with what it printed in "said".
apply_answering() {
	printf %b "$1" | script -qec "dpledctl apply ${*:2}" /dev/null >said
}

test_apply_asks_for_a_chip_that_nobody_has_named() {
	unbound_pi
	rm $NODE/depuw,supply-limit-microamp $NODE/depuw,resistor-ohms
	printf 'unknown\0' >$NODE/depuw,chip

	dpledctl apply --led-rows=32 --led-cols=64 2>said </dev/null
	has said '--chip plain'
	has $DRIVER/new_description 'compatible = depuw,dp3264s'

	apply_answering 'DP245D\nplain\n' --led-rows=32 --led-cols=64
	has said 'is the buffer'
	has $DRIVER/new_description 'compatible = depuw,plain'

	apply_answering '\n' --size 64x32
	has $DRIVER/new_description 'compatible = depuw,dp3264s'
	apply_answering '' --led-panel-type=FM6126A
	has $DRIVER/new_description 'compatible = finemade,fm6126a'
}

run_tests "$@"
