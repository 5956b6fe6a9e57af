#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# --help, the man page and completion keep up with the tables.
# shellcheck source=tools/dpledctl/tests/check.sh
. "$(dirname "$0")/check.sh"

PAGE=$TOP/tools/dpledctl/dpledctl.1

commands() {
	dpledctl --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'
}

completed() {
	# shellcheck source=tools/dpledctl/dpledctl.bash
	. "$TOP/tools/dpledctl/dpledctl.bash"
	COMP_WORDS=(dpledctl "$@") COMP_CWORD=$#
	_dpledctl dpledctl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
	echo "${COMPREPLY[*]}"
}

test_help_has_every_option() {
	local command option

	[ "$(commands | wc -l)" -ge 14 ]
	for command in $(commands); do
		dpledctl "$command" --help >text
		has text "usage: dpledctl $command"
		same '' "$(dpledctl options "$command" | tr -d = | sort | uniq -d)"
		for option in $(dpledctl options "$command" | tr -d =); do
			[[ $(<text) == *"$option"* ]] || fail "$command --help lacks $option"
		done
	done
}

test_page_has_every_option() {
	local command option

	sed 's/\\-/-/g' "$PAGE" >page
	for command in $(commands); do
		grep -qE "^\.SS \"?$command\b" page || fail "the page lacks $command"
		dpledctl "$command" --help | sed -nE '/^and the start-up/q; s/^  (-., )?(--[a-z-]+).*/\2/p'
	done | sort -u >options
	[ "$(wc -l <options)" -ge 50 ]
	while read -r option; do
		grep -qE -e "$option([^a-z-]|\$)" page || fail "the page lacks $option"
	done <options
}

test_page_has_every_chip() {
	local chips chip

	read -ra chips < <(completed plan --chip '')
	[ ${#chips[@]} -ge 20 ]
	sed -n '/^\.BI \\-\\-chip /,/^\.TP/p' "$PAGE" >entry
	for chip in "${chips[@]}"; do
		grep -qw "$chip" entry || fail "the page's --chip lacks $chip"
	done
}

test_page_formats() {
	command -v groff >/dev/null || skip "groff is not installed"
	same '' "$(groff -t -man -Tutf8 -ww -z "$PAGE" 2>&1)"
}

test_completion() {
	same encode "$(completed enc)"
	same --lenient "$(completed decode --len)"
	same 'dp3252 dp3254' "$(completed plan --chip dp325)"
	same 'high-grey-sync high-grey-async' "$(completed plan --mode = hi)"
	same 'walk white' "$(completed pattern w)"
	same '' "$(completed decode --codes '')"
}

test_misuse() {
	refuses 2 'usage: dpledctl COMMAND'
	refuses 2 '"paint" is no command' paint
	refuses 2 'usage: dpledctl show PICTURE' show
	refuses 2 '--size: no such option' show --size 64x32 picture.png
	dpledctl plan 2>stderr >/dev/full && fail "a full disk went unnoticed"
	has stderr 'No space left'
}

test_without_a_display() {
	export DPLED_SYSFS=$PWD
	noise 2 2 >in.ppm
	for words in list get 'set gain=50' save load 'show in.ppm' 'pattern grid' watch; do
		# shellcheck disable=SC2086
		refuses 1 'there is no dpled display' $words
	done
}

run_tests "$@"
