# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests of dpledctl share. A test is a function named test_*, which runs
# in a scratch directory of its own and fails at the first command that does.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../vm/lib.sh"
command -v fdtoverlay >/dev/null || need_packages device-tree-compiler

PATH=$(cd "$TOP" && cd "${BUILD:-build}" && pwd):$PATH
SKIPPED=77

fail() {
	echo "$*" >&2
	return 1
}

skip() {
	echo "$*"
	exit $SKIPPED
}

same() {
	[ "$1" = "$2" ] || fail "expected '$1', got '$2'"
}

# Whether FILE has TEXT in it.
has() {
	grep -qFe "$2" "$1" || fail "'$2' is not in: $(head -c 2000 "$1")"
}

# refuses STATUS TEXT ARGUMENT...: dpledctl ends so, and says that.
refuses() {
	local status=0

	dpledctl "${@:3}" >stdout 2>stderr </dev/null || status=$?
	[ $status = "$1" ] || fail "dpledctl ${*:3}: status $status, not $1: $(cat stderr)"
	has stderr "$2"
}

# The first word after KEY in the "key: value" lines of standard input.
value() {
	awk -v key="$1:" '$1 == key { print $2 }'
}

# noise WIDTH HEIGHT [GREATEST [SEED]]: a plain PPM.
noise() {
	awk -v w="$1" -v h="$2" -v top="${3:-255}" -v x="${4:-1}" 'BEGIN {
		print "P3", w, h, top
		for (i = 0; i < 3 * w * h; i++) {
			x = x * 16807 % 2147483647
			print x % (top + 1)
		}
	}'
}

# The samples of a raw 8-bit PPM, or the codes of a --codes file, one a line.
samples() {
	tail -n +4 "$1" | od -An -v -tu1 -w1 | tr -d ' '
}

codes() {
	od -An -v -tu2 -w2 --endian=little "$1" | tr -d ' '
}

# codes_are CODES PPM LEVELS GAMMA: each code is the nearest to what a plain PPM asks for.
codes_are() {
	paste <(tail -n +2 "$2") <(codes "$1") |
		awk -v top="$(head -n 1 "$2" | cut -d ' ' -f 4)" -v levels="$3" -v gamma="$4" '
		{ off = (levels - 1) * ($1 / top) ^ gamma - $2 }
		NF != 2 || off > 0.501 || off < -0.501 { print "sample", NR, "of", $1, "gave", $2; exit 1 }
		END { if (!NR) exit 1 }'
}

# Runs the tests whose names have one of the given words in them, or all.
run_tests() {
	local names name scratch number=0 status=0

	mapfile -t names < <(compgen -A function test_ | grep -E "$(IFS='|' && echo "$*")")
	scratch=$(mktemp -d)
	echo "TAP version 13"
	echo "1..${#names[@]}"
	for name in "${names[@]}"; do
		number=$((number + 1))
		mkdir "$scratch/$name"
		(
			set -eEo pipefail
			trap 'echo "line $LINENO: $BASH_COMMAND" >&2' ERR
			cd "$scratch/$name"
			"$name"
		) >"$scratch/log" 2>&1
		case $? in
		0) echo "ok $number ${name#test_}" ;;
		"$SKIPPED") echo "ok $number ${name#test_} # SKIP $(tail -n 1 "$scratch/log")" ;;
		*)
			sed 's/^/# /' "$scratch/log"
			echo "not ok $number ${name#test_}"
			status=1
			;;
		esac
	done
	rm -rf "$scratch"
	return $status
}
