# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for dpledctl. The words come from the program itself.

_dpledctl_commands() {
	"$1" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'
}

_dpledctl_settings() {
	"$1" get 2>/dev/null | sed -n "s/^\(# \)\{0,$2\}\([a-z0-9_]\+\) = .*/\2/p"
}

# A refusal lists what is allowed.
_dpledctl_choices() {
	"$@" 2>&1 </dev/null | sed -n 's/.* is not known; allowed: \(\([a-z0-9.-]\+, \)\+[a-z0-9.-]\+\)$/\1/p' |
		tr -d ,
}

_dpledctl() {
	local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} options words=

	options=$("$program" options "$command" 2>/dev/null)
	# Bash makes three words of --size=64x32.
	[ "$before" != = ] || before=${COMP_WORDS[COMP_CWORD - 2]}
	[ "$word" != = ] || word=

	if [ "$COMP_CWORD" = 1 ] || [[ $command =~ ^(help|options)$ ]]; then
		words=$(_dpledctl_commands "$program")
	elif [[ $before =~ ^(-d|--device)$ ]]; then
		words=$("$program" list 2>/dev/null | sed 's/: card.*//')
	elif [ "$before" = --preset ]; then
		words=$("$program" presets | sed -n 's/^\([^ ]\+\) .*/\1/p')
	elif [ "$command $before" = 'receive --channels' ]; then
		words=$(_dpledctl_choices "$program" receive --channels '?')
	elif grep -qxFe "$before=" <<<"$options"; then
		words=$(_dpledctl_choices "$program" plan "$before" '?')
	elif [[ $word == -* ]]; then
		words="${options//=/} --help"
	elif [ "$command" = get ]; then
		words=$(_dpledctl_settings "$program" 1)
	elif [ "$command" = set ]; then
		words=$(_dpledctl_settings "$program" 0)
	elif [ "$command" = pattern ]; then
		words=$(_dpledctl_choices "$program" pattern '?')
	fi

	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _dpledctl dpledctl
