# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# A made-up Raspberry Pi 4 in the current folder.

# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "${BASH_SOURCE[0]}")/check.sh"

TREE=sys/firmware/devicetree/base
NODE=$TREE/led-display
DEVICE=sys/devices/platform/led-display
DRIVER=sys/bus/platform/drivers/dpled
BOOT=boot/firmware

bare_pi() {
	export DPLED_ROOT=$PWD DPLED_SYSFS=$PWD/sys
	mkdir -p $BOOT/overlays dev proc $TREE
	printf 'brcm,bcm2711\0' >$TREE/compatible
	printf '\0' >$TREE/name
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
