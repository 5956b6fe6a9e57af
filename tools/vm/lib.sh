# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths and helpers that the rigs share.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${DPLED_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dpled}
JOBS=$(nproc)
export TOP CACHE JOBS

# A calling make's variables and job server mean nothing to a kernel build.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	echo "dpled: $*" >&2
}

die() {
	say "$*"
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

# Holds the lock NAME until the calling shell ends.
lock() {
	local fd

	mkdir -p "$CACHE"
	exec {fd}>"$CACHE/$1.lock"
	flock "$fd"
}

apt_refresh() {
	[ -z "${APT_REFRESHED:-}" ] || return 0
	command -v apt-get >/dev/null || return 1
	# apt waits for dpkg's lock but not for its own, which a parallel make may hold.
	mkdir -p "$CACHE"
	as_root flock "$CACHE/apt.lock" apt-get -qq -o DPkg::Lock::Timeout=600 update >&2
	APT_REFRESHED=1
}

apt_install() {
	mkdir -p "$CACHE"
	as_root flock "$CACHE/apt.lock" env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=600 \
		install --no-install-recommends "$@" >"$CACHE/apt.log" </dev/null ||
		die "apt-get failed; see $CACHE/apt.log"
}

# Installs those of the named Debian packages that are missing.
need_packages() {
	local name missing=()

	if ! command -v dpkg-query >/dev/null; then
		say "not a Debian system; assuming that you have the likes of: $*"
		return
	fi
	for name; do
		dpkg-query -Wf '${db:Status-Status}' "$name" 2>/dev/null |
			grep -qx installed || missing+=("$name")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	say "installing ${missing[*]}"
	apt_refresh
	apt_install "${missing[@]}"
}

# Sets KERNEL_MAKE to the make arguments for the kernel FLAVOUR.
kernel_make_args() {
	case $1 in
	uml*) KERNEL_MAKE=(ARCH=um) ;;
	arm) KERNEL_MAKE=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-) ;;
	*) die "no kernel flavour '$1'; there are uml, uml-debug and arm" ;;
	esac
	export KERNEL_MAKE
}

# Brings the given targets of the top Makefile up to date, quietly unless there is work to do.
need_targets() (
	mkdir -p "$TOP/build"
	exec {held}<"$TOP/build"
	flock "$held"
	cd "$TOP" || exit
	make -j"$JOBS" "$@" 2>&1 >/dev/null | cat >&2
	[ "${PIPESTATUS[0]}" = 0 ] || die "cannot build $*"
)

virtual_board_dts() {
	echo '/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; };'
}

# Prints the nodes of a display NAME with the given PANEL options, on its own controller NAME_spi.
virtual_panel_dts() {
	local name=$1

	shift
	echo "/ { ${name}_spi: ${name}_spi { compatible = \"dpled,virtual-spi\"; }; };"
	"$TOP/build/dpledctl" dts --link spi "$@" --bus "${name}_spi" --name "$name"
}

# Nanoseconds of CPU that a process and all below it have had.
tree_ns() {
	local sum=0 task ns child

	for task in /proc/"$1"/task/*; do
		read -r ns _ 2>/dev/null <"$task/schedstat" && sum=$((sum + ns))
	done
	for child in $(pgrep -P "$1"); do
		sum=$((sum + $(tree_ns "$child")))
	done
	echo $sum
}
