# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# TAP output for test scripts.

tap_count=0
tap_failed=0

# usage: tap_check NAME COMMAND...
# COMMAND runs in a subshell that stops at the first error; its output shows if it fails.
tap_check() {
	local name=$1 log status began=$SECONDS

	shift
	log=$(mktemp)
	tap_count=$((tap_count + 1))
	set +e
	(
		set -e
		"$@"
	) >"$log" 2>&1 </dev/null
	status=$?
	set -e
	if [ $status = 0 ]; then
		grep '^# ' "$log" || true
		echo "ok $tap_count $name # $((SECONDS - began)) s"
	else
		tail -n 60 "$log" | sed 's/^/# /'
		echo "not ok $tap_count $name"
		tap_failed=1
	fi
	rm -f "$log"
}

# usage: tap_skip NAME REASON
tap_skip() {
	echo "ok $((++tap_count)) $1 # SKIP $2"
}

# usage: tap_skip_all NAME REASON
tap_skip_all() {
	printf 'ok 1 %s # SKIP %s\n1..1\n' "$1" "$2"
	exit 0
}

tap_finish() {
	echo "1..$tap_count"
	return $tap_failed
}

# Unlike "! COMMAND", this stops a script under set -e, and an error does not count as a "no".
refute() {
	local status=0

	"$@" || status=$?
	[ $status = 1 ] || { echo "status $status, not 1, from: $*" >&2 && return 1; }
}
