# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The Open Lighting Architecture, as a sender that others wrote.

OLA=${OLA:-$CACHE/ola}
OLA_PLUGINS=(artnet dmx4linux dummy e131 espnet ftdidmx gpio karate kinet milinst nanoleaf opendmx
	openpixelcontrol osc pathport renard sandnet shownet spi spidmx stageprofi uartdmx usbdmx
	usbserial)

# Installing the package would start olad, with every plugin, on this machine's network.
# So it is only unpacked. Its libraries start nothing.
fetch_ola() (
	lock ola
	need_packages libola1
	[ ! -e "$OLA/usr/bin/olad" ] || exit 0

	apt_refresh
	rm -rf "$OLA.new"
	mkdir "$OLA.new"
	cd "$OLA.new" && apt-get -qq download ola 2>/dev/null && dpkg-deb -x ola_*.deb . &&
		mv -T "$OLA.new" "$OLA"
)

# start_ola PLUGIN SETTING...: runs olad in the guest with that plugin alone.
start_ola() {
	local home=/dev/shm/ola-$1 plugin

	[ -e "$OLA/usr/bin/olad" ] || skip "Debian's ola could not be fetched"
	same lo "$(ls /sys/class/net)"
	PATH=$OLA/usr/bin:$PATH

	mkdir "$home"
	for plugin in "${OLA_PLUGINS[@]}"; do
		echo 'enabled = false' >"$home/ola-$plugin.conf"
	done
	printf '%s\n' 'enabled = true' "${@:2}" >"$home/ola-$1.conf"
	# It will not run as root.
	cp "$OLA/usr/bin/olad" "$home"
	chown -R nobody "$home"
	setpriv --reuid nobody --regid nogroup --clear-groups "$home/olad" --config-dir "$home" \
		--no-http --no-register-with-dns-sd --log-level 3 2>olad.log &
	olad=$!
	# shellcheck disable=SC2154 # hold_program sets holder
	trap 'kill $olad $holder 2>/dev/null || true' EXIT
	eventually grep -qE ': (Started|Failed to start) ' olad.log
	eventually ola_plugin_info
	same 1 "$(grep -c 'Trying to start' olad.log)"
}

stop_ola() {
	kill "$olad"
	wait "$olad"
}

patch_ola() {
	local port

	for port in 0 1 2 3; do
		ola_patch --device 1 --port $port --universe $((port + 1))
	done
}

# Sends a file's bytes, 510 to a universe.
send_with_ola() {
	local universe=0 values

	od -An -v -tu1 -w510 "$1" | while read -r values; do
		ola_set_dmx --universe $((universe += 1)) --dmx "$(tr -s ' ' , <<<"$values")"
	done
}
