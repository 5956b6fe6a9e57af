#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# doctor and apply --save, on a made-up Raspberry Pi 4 in a folder.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

NODE=sys/firmware/devicetree/base/led-display
DEVICE=sys/devices/platform/led-display
DRIVER=sys/bus/platform/drivers/dpled
BOOT=boot/firmware

bare_pi() {
	export DPLED_ROOT=$PWD DPLED_SYSFS=$PWD/sys
	mkdir -p $BOOT/overlays dev proc "$(dirname $NODE)"
	printf 'brcm,bcm2711\0' >"$(dirname $NODE)/compatible"
	printf '\0' >"$(dirname $NODE)/name"
	printf 'dtoverlay=vc4-kms-v3d\n' >$BOOT/config.txt
}

# The module is loaded and the overlay applied, with a limit of 4 A.
unbound_pi() {
	bare_pi
	mkdir -p $NODE/port $DEVICE $DRIVER sys/bus/platform/devices
	printf 'depuw,dp3364s\0' >$NODE/compatible
	printf 'adafruit-hat\0' >$NODE/depuw,board
	printf '\0\0\0\100\0\0\0\40' >$NODE/depuw,module-size
	printf '\0\75\11\0' >$NODE/depuw,supply-limit-microamp
	printf '\0\0\7\10' >$NODE/depuw,resistor-ohms
	ln -s "$PWD/$NODE" $DEVICE/of_node
	ln -s "$PWD/$DEVICE" sys/bus/platform/devices
	touch $DRIVER/apply $DRIVER/new_description
}

running_pi() {
	unbound_pi
	mkdir -p sys/class/drm/card2
	ln -s "$PWD/$DEVICE" sys/class/drm/card2/device
	ln -s "$PWD/$DRIVER" $DEVICE/driver
}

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
	finds 'sudo modprobe dpled' 'it is not applied'
}

test_doctor_gives_the_probes_reason() {
	unbound_pi
	echo '3,7,1,-;dpled led-display: depuw,scan: 99 is out of range' >dev/kmsg
	finds 'refused the display: dpled led-display: depuw,scan: 99'
	echo '3,8,2,-;pinctrl: pin gpio4 already requested by onewire; cannot claim for led-display' >>dev/kmsg
	finds 'a pin is taken' 'gpio4 already requested by onewire'
}

test_doctor_checks_desktop_cma_and_clock() {
	running_pi
	mkdir -p proc/77/fd
	ln -s /dev/dri/card2 proc/77/fd/5
	echo mpv >proc/77/comm
	echo 'CmaFree: 60000 kB' >proc/meminfo
	dpledctl doctor >found
	same '' "$(grep -v '^ok: ' found)"

	echo labwc >proc/77/comm
	echo 'CmaFree: 900 kB' >proc/meminfo
	printf '\0\230\226\200' >$NODE/depuw,dclk-hz
	finds 'the desktop, labwc, holds' '900 KiB of CMA' '20000000 Hz is no whole division'
}

test_report_has_the_display_and_nothing_personal() {
	running_pi
	printf '%s\n' '6,1,1,-;Kernel command line: macaddr=SECRET' '6,2,2,-;dpled led-display: 64x32' >dev/kmsg
	printf '%s\n' '# SECRET' 'dtoverlay=eth,mac=SECRET' 'dtoverlay=dpled-dpi,chain=2' >>$BOOT/config.txt
	dpledctl doctor --report >report
	has report 'dpled led-display: 64x32'
	has report 'dtoverlay=dpled-dpi,chain=2'
	has report 'depuw,board = "adafruit-hat";'
	same '' "$(grep SECRET report)"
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

test_save_replaces_only_the_displays_line() {
	running_pi
	dpledctl overlay --chip dp3254 --size 64x32 -o $BOOT/overlays/mine.dtbo
	printf '[pi4]\r\n#dtoverlay=dpled-spi\r\n dtoverlay=mine # wall\r\ndtoverlay=w1-gpio' >$BOOT/config.txt
	cp $BOOT/config.txt before
	dpledctl apply --size 80x40 --save 2>said
	has said '+ dtoverlay=dpled-panel'
	cmp before $BOOT/config.txt.bak
	cmp $BOOT/config.txt <(printf '[pi4]\r\n#dtoverlay=dpled-spi\r\ndtoverlay=dpled-panel\r\ndtoverlay=w1-gpio')
	same "$(dpledctl plan --dtb $BOOT/overlays/dpled-panel.dtbo --host pi4)" \
		"$(dpledctl plan --chip dp3364s --size 80x40 --board adafruit-hat --host pi4 \
			--resistor 1800 --property supply-limit-microamp=4000000)"

	# The first backup is the valuable one.
	dpledctl apply --size 64x64 --save 2>said
	cmp before $BOOT/config.txt.bak
}

test_save_adds_a_line_or_changes_nothing() {
	running_pi
	dpledctl apply --save 2>said
	same 'dtoverlay=vc4-kms-v3d [all] dtoverlay=dpled-panel' "$(xargs <$BOOT/config.txt)"

	rm $BOOT/config.txt
	refuses 1 'there is no config.txt' apply --size 64x64 --save
	same '' "$(cat $DRIVER/apply)"
}

run_tests "$@"
