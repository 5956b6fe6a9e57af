#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# apply --save, on a made-up Raspberry Pi.
# shellcheck source=tools/dpledctl/tests/pi.sh
. "$(dirname "$0")/pi.sh"

command -v strace >/dev/null || need_packages strace

SAVED=$BOOT/overlays/dpled-panel.dtbo

# A Pi 4 B that has the stock overlay.
stock_pi() {
	running_pi
	dtc -q -@ -o $BOOT/overlays/dpled-dpi.dtbo "$TOP/dt-bindings/overlays/dpled-dpi.dtso"
	mkdir $TREE/system
	printf '\0\300\61\24' >$TREE/system/linux,revision
	printf '10000000c0ffee42\0' >$TREE/serial-number
}

# Below, a file's lines are written with blanks between them, and ~ for a blank.
write() {
	tr ' ~' '\n ' <<<"$2" >"$BOOT/$1"
}

holds() {
	same "$2" "$(tr '\n ' ' ~' <"$BOOT/$1" | sed 's/ $//')"
}

# edits BEFORE AFTER
edits() {
	write config.txt "$1"
	dpledctl apply --save 2>said || fail "$1: $(cat said)"
	holds config.txt "$2"
}

# Every file that the firmware may read, and any temporary one.
partition() {
	find $BOOT -type f ! -name '*.bak' -exec cksum {} + | sort -k 3
}

# changes_nothing REASON
changes_nothing() {
	local before

	before=$(partition)
	refuses 1 "$1" apply --size 64x64 --save
	same "$before" "$(partition)"
	same '' "$(cat $DRIVER/apply $DRIVER/new_description)"
}

test_replaces_only_the_displays_line() {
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

test_adds_a_line_or_changes_nothing() {
	running_pi
	dpledctl apply --save 2>said
	same 'dtoverlay=vc4-kms-v3d [all] dtoverlay=dpled-panel' "$(xargs <$BOOT/config.txt)"

	rm $BOOT/config.txt
	refuses 1 'there is no config.txt' apply --size 64x64 --save
	same '' "$(cat $DRIVER/apply)"
}

test_follows_the_filters() {
	local old=dtoverlay=dpled-dpi new=dtoverlay=dpled-panel filters

	stock_pi
	edits "[pi5] $old [pi4] $old,chain=2 [none] $old" "[pi5] $old [pi4] $new [none] $old"
	for filters in '[cm4] [pi4]' '[board-type=0x11]' '[0xC0FFEE42] [pi4]' '[none] [gpio4=1] [all]'; do
		edits "$filters $old" "$filters $new"
	done
	for filters in '[pi400]' '[pi4] [pi3]' '[none] [pi4]' '[0x12345678] [pi4]' '[tryboot]' \
		'[pi5] [gpio4=1]'; do
		edits "$filters $old" "$filters $old  [all] $new"
	done

	# Another Pi that boots from this card keeps its own saved overlay.
	echo theirs >$SAVED
	edits "[pi5] $new [pi4] $old" "[pi5] $new [pi4] $new-2"
	edits "[pi5] $new [pi4] $new-2" "[pi5] $new [pi4] $new-2"
	same theirs "$(cat $SAVED)"
	dpledctl plan --dtb $BOOT/overlays/dpled-panel-2.dtbo >plan.txt
}

test_refuses_what_is_not_certain() {
	local config

	stock_pi
	for config in '[gpio4=1] dtoverlay=dpled-dpi' '[EDID=ACME] [pi4] dtoverlay=dpled-dpi' \
		'dtoverlay=dpled-dpi [boot_partition=2] dtparam=brightness=9' '[gpio4=1] os_prefix=b/'; do
		write config.txt "$config"
		changes_nothing 'only the firmware can tell'
	done
	write config.txt 'dtoverlay=dpled-dpi dtoverlay=dpled-spi'
	changes_nothing 'config.txt:2: loads a second display, after config.txt:1'
	write config.txt 'include~config.txt'
	changes_nothing 'nested too deep'
	echo dtoverlay=dpled-dpi | iconv -t UTF-16 >$BOOT/config.txt
	changes_nothing UTF-16

	# With no revision code, a Pi 4 may be a Compute Module.
	rm -r $TREE/system
	write config.txt '[cm4] dtoverlay=dpled-dpi'
	changes_nothing 'config.txt:2: only the firmware can tell'
}

test_takes_the_old_parameters_away() {
	local old=dtoverlay=dpled-dpi new=dtoverlay=dpled-panel

	stock_pi
	edits "$old dtparam=brightness=800 dtparam=chain=2,audio=on,trial arm_boost=1" \
		"$new dtparam=audio=on arm_boost=1"
	edits "$new dtparam=supply-microamp=9000000~#~more" "$new"
	edits "$old,size=64x32,i2c_arm=on" "$new dtparam=i2c_arm=on"
	edits "$old dtoverlay=lcd dtparam=brightness=8" "$new dtoverlay=lcd dtparam=brightness=8"
	edits "$old dtoverlay= dtparam=brightness=8" "$new dtoverlay= dtparam=brightness=8"
	edits "$old [pi5] dtoverlay=lcd dtparam=clock=1 [all] device_tree_param=fps=30" \
		"$new [pi5] dtoverlay=lcd dtparam=clock=1 [all]"
	edits device_tree_overlay=dpled-dpi "$new"
	edits $'\xef\xbb\xbf'"$old" "$new"
}

test_follows_includes() {
	stock_pi
	write wall.txt 'dtoverlay=dpled-dpi'
	write other.txt '[all] dtoverlay=dpled-dpi'
	edits '[pi5] include~other.txt dtoverlay=dpled-spi [all] include~gone.txt include~wall.txt dtparam=fps=30' \
		'[pi5] include~other.txt dtoverlay=dpled-spi [all] include~gone.txt include~wall.txt'
	holds wall.txt dtoverlay=dpled-panel
	holds wall.txt.bak dtoverlay=dpled-dpi
	holds other.txt '[all] dtoverlay=dpled-dpi'

	write twice.txt 'dtparam=fps=1 [all] dtparam=fps=2'
	write config.txt 'dtoverlay=dpled-dpi include~twice.txt include~twice.txt'
	dpledctl apply --save 2>said
	holds twice.txt '[all]'
}

# lands_in FOLDER CONFIG
lands_in() {
	find $BOOT -name 'dpled-panel*' -delete
	write config.txt "$2"
	dpledctl apply --save 2>said
	same "$BOOT/$1dpled-panel.dtbo" "$(find $BOOT -name '*dpled-panel.dtbo')"
}

test_follows_the_prefixes() {
	stock_pi
	mkdir -p $BOOT/{a/overlays,mine}
	touch $BOOT/a/{kernel8.img,bcm2711-rpi-4-b.dtb}
	lands_in overlays/ os_prefix=a/
	touch $BOOT/a/overlays/README
	lands_in a/overlays/ 'os_prefix=a/ [tryboot] os_prefix=b/'
	lands_in overlays/ '[pi5] os_prefix=a/'
	lands_in overlays/ 'os_prefix=a/ kernel=vmlinuz'
	lands_in mine/ overlay_prefix=mine/
}

# Boots with an overlay: the running tree becomes the stand-in Pi's, merged with it.
boot_with() {
	local node name

	dtc -q -@ -o base.dtb "$TOP/dt-bindings/tests/pi.dts"
	fdtoverlay -i base.dtb -o booted.dtb "$1"
	rm -rf $NODE $TREE/wall-5v
	for node in /gpio /led-display /wall-5v /__symbols__; do
		mkdir -p $TREE$node
		for name in $(fdtget -p booted.dtb $node); do
			printf '%b' "$(fdtget -t bx booted.dtb $node "$name" | sed -E 's/ ?(\w+)/\\x\1/g')" \
				>"$TREE$node/$name"
		done
	done
	mkdir $NODE/port
}

test_keeps_the_supply_and_the_gpio() {
	local gpio round

	running_pi
	dpledctl overlay --chip dp3364s --size 64x32 >mine.dts
	cat >>mine.dts <<-'EOF'
		&{/} { five: wall-5v { compatible = "regulator-fixed"; regulator-name = "wall";
			gpio = <&gpio 2 0>; enable-active-high; startup-delay-us = <70000>; }; };
		&dpled { power-supply = <&five>; enable-gpios = <&gpio 3 1>; };
	EOF
	dtc -q -@ -o $BOOT/overlays/mine.dtbo mine.dts
	write config.txt dtoverlay=mine
	boot_with $BOOT/overlays/mine.dtbo
	cp -r $TREE/wall-5v supply

	for round in 1 2; do
		dpledctl apply --size 64x$((32 * round)) --save 2>said
		boot_with $SAVED
		gpio=$(fdtget booted.dtb /gpio phandle)
		same "$gpio 3 1" "$(fdtget booted.dtb /led-display enable-gpios)"
		same "$gpio 2 0" "$(fdtget booted.dtb /wall-5v gpio)"
		cmp $NODE/power-supply $TREE/wall-5v/phandle
		diff -r -x phandle supply $TREE/wall-5v
	done

	: >$DRIVER/apply
	: >$DRIVER/new_description
	printf 'acme,pmic\0' >$TREE/wall-5v/compatible
	changes_nothing 'power-supply: a saved overlay cannot name'
	rm $NODE/power-supply $TREE/__symbols__/gpio
	changes_nothing 'enable-gpios: a saved overlay cannot name'
}

test_revert_says_what_the_next_boot_loads() {
	stock_pi
	dpledctl apply --revert 2>said
	same '' "$(grep 'next boot' said)"
	dpledctl apply --size 64x64 --save 2>said
	dpledctl apply --revert 2>said
	has said 'the saved description returns at the next boot'
}

# each_call CALL FAULT CHECK: saves again and again, with the fault at each such system call in
# turn. CHECK gets the exit status, and can use $before and $after.
each_call() {
	local before after count number status

	cp -r $BOOT pristine
	before=$(partition)
	strace -o calls -e "$1" dpledctl apply --save 2>said
	after=$(partition)
	[ "$before" != "$after" ]
	count=$(grep -c '^[a-z]' calls)
	for ((number = 1; number <= count; number++)); do
		rm -r $BOOT
		cp -r pristine $BOOT
		status=0
		strace -o calls -e "$1" -e "inject=$1:$2:when=$number" dpledctl apply --save 2>said ||
			status=$?
		"$3" $status || fail "with $2 at $1 number $number: $(cat said)"
	done
	rm -r $BOOT
	mv pristine $BOOT
}

all_or_nothing() {
	if [ "$1" = 0 ]; then
		same "$after" "$(partition)"
	else
		same "$before" "$(partition)" && same '' "$(grep ': written' said)"
	fi
}

# A program that is killed cannot remove its temporary files. The overlay may be there, unused.
boots_old_or_new() {
	find $BOOT -name '*.??????' -delete
	[ "$after" = "$(partition)" ] || same "$before" "$(partition | grep -v $SAVED)"
}

test_a_failure_at_each_write_changes_nothing() {
	strace -o calls true || skip 'strace cannot trace here'
	stock_pi
	write config.txt dtoverlay=dpled-dpi
	each_call /^rename error=EIO all_or_nothing
	each_call fsync signal=KILL boots_old_or_new

	# Three files change, and each has an old content to lose.
	dpledctl overlay --chip dp3254 --size 32x16 -o $SAVED
	write config.txt 'include~wall.txt dtparam=brightness=800'
	write wall.txt dtoverlay=dpled-panel,brightness=5
	each_call write error=ENOSPC all_or_nothing
	each_call write retval=1 all_or_nothing
	each_call fsync error=EIO all_or_nothing
	each_call /^rename error=EIO all_or_nothing
}

test_a_full_partition_is_found_before_the_display_changes() {
	strace -o calls true || skip 'strace cannot trace here'
	stock_pi
	if strace -o calls -e inject=fsync:error=ENOSPC dpledctl apply --size 64x64 --save 2>said; then
		fail 'it was saved'
	fi
	has said 'dpled-panel.dtbo: No space left'
	same '' "$(cat $DRIVER/apply $DRIVER/new_description)"

	ln -s /dev/full full.dtbo
	refuses 1 'No space left' overlay --chip dp3254 --size 32x16 -o full.dtbo
}

run_tests "$@"
