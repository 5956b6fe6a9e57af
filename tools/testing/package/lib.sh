# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's stock kernels, from the archive that this machine's apt already uses.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../vm/lib.sh"
# shellcheck source=tools/testing/package/tap.sh
. "$TOP/tools/testing/package/tap.sh"

DEBIAN_CACHE=$CACHE/debian
export DEBIAN_CACHE

# Prints where this machine gets the Debian archive with the given LABEL.
debian_mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' 'Identifier: Packages' 'Origin: Debian' \
		"Label: $1" 'Component: main' 2>/dev/null | sed -n 1p | grep .
}

# Prints sources.list lines for a SUITE: bookworm (Debian 12), trixie (13) or trixie-backports.
debian_sources() {
	local release=${1%-backports} main security

	main=$(debian_mirror Debian)
	echo "deb $main $release main"
	[ "$1" = "$release" ] || echo "deb $main $1 main"
	! security=$(debian_mirror Debian-Security) || echo "deb $security $release-security main"
}

on_debian() {
	[ "$(dpkg --print-architecture 2>/dev/null)" = amd64 ] || return 1
	debian_mirror Debian >/dev/null || { apt_refresh && debian_mirror Debian >/dev/null; }
}

# usage: cross_apt SUITE get|cache ARGUMENT...
# Lists of our own leave the machine's sources and dpkg architectures alone.
cross_apt() {
	local state=$DEBIAN_CACHE/apt-$1
	local architectures=(-o APT::Architectures::=amd64 -o APT::Architectures::=arm64)

	[ "$1" != bookworm ] || architectures+=(-o APT::Architectures::=armhf)
	"apt-$2" -qq -o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null \
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		"${architectures[@]}" -o APT::Sandbox::User=root "${@:3}"
}

# The caller holds the lock "debian-headers".
cross_apt_update() {
	mkdir -p "$DEBIAN_CACHE/apt-$1/lists/partial"
	debian_sources "$1" >"$DEBIAN_CACHE/apt-$1/sources.list"
	cross_apt "$1" get update --error-on=any >&2
}

can_reach() {
	/usr/lib/apt/apt-helper -qq download-file "$(debian_mirror Debian)dists/$1/InRelease" \
		"$DEBIAN_CACHE/$1.$$" >/dev/null 2>&1 && rm "$DEBIAN_CACHE/$1.$$"
}

can_unshare() {
	as_root unshare --mount --pid --fork --mount-proc true
}

# Prints why the tests cannot use a SUITE, and fails if they can.
why_not() {
	mkdir -p "$DEBIAN_CACHE"
	if ! on_debian; then
		echo "it needs Debian on x86-64"
	elif ! can_reach "$1"; then
		echo "Debian's $1 cannot be reached"
	elif ! can_unshare; then
		echo "it needs the right to make mount namespaces"
	else
		return 1
	fi
}

# usage: with_programs_of SUITE COMMAND...
# A kernel's headers want the compiler and the C library of their own release.
with_programs_of() {
	local release=${1%-backports} root

	shift
	if grep -qx "VERSION_CODENAME=$release" /etc/os-release; then
		"$@"
		return
	fi
	root=$("$TOP/tools/testing/package/clean-root" "$release")
	# shellcheck disable=SC2016
	as_root unshare --mount sh -ec 'mount --bind "$0/etc/alternatives" /etc/alternatives
		mount --bind "$0/usr" /usr; exec "$@"' "$root" \
		setpriv --reuid="$(id -u)" --regid="$(id -g)" --keep-groups env PATH="$PATH" "$@"
}

# Copies the project's files, and nothing that was built from them, to DIRECTORY.
copy_source() {
	rm -rf "$1"
	mkdir -p "$1"
	tar -C "$TOP" --exclude=./.git --exclude-from=<(sed 's|^/|./|; s|/$||' "$TOP/.gitignore") \
		-cf - . | tar -C "$1" --no-same-owner -xf -
}
