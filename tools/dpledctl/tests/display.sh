# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that run in a guest with the driver loaded.

# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "${BASH_SOURCE[0]}")/check.sh"

eventually() {
	local limit=$((SECONDS + 60))

	until "$@" >attempt 2>&1; do
		[ $SECONDS -lt $limit ] || fail "never: $*: $(cat attempt)"
		sleep 0.05
	done
}

# Starts a command that holds a display until release.
hold() {
	hold_program dpledctl "$@"
}

hold_program() {
	"$@" >held &
	holder=$!
	trap 'kill $holder 2>/dev/null || true' EXIT
}

release() {
	kill "$holder"
	wait "$holder" || same 143 $?
}

# shows DISPLAY PPM GAMMA
shows() {
	dpledctl watch -d "$1" --quiet --seconds 0 --codes codes -o seen.ppm &&
		codes_are codes "$2" "$(dpledctl get -d "$1" grey_levels)" "$3"
}

plain() {
	echo "P3 $(sed -n 2p "$1") 255"
	samples "$1"
}
