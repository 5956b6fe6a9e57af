# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's stock kernels, from the archive that this machine's apt already uses.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../vm/lib.sh"
# shellcheck source=tools/testing/package/tap.sh
. "$TOP/tools/testing/package/tap.sh"

DEBIAN_CACHE=$CACHE/debian
SERIES=(6.1 6.12)
export DEBIAN_CACHE SERIES

# Prints sources.list lines for Debian 12, the one release that has both series.
debian_sources() {
	# shellcheck disable=SC2016
	apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' \
		'Identifier: Packages' 'Origin: Debian' 'Component: main' 2>/dev/null |
		grep -E ' bookworm(-updates|-security)? main$' | sort -u
}

have_debian_12() {
	[ "$(dpkg --print-architecture 2>/dev/null)" = amd64 ] || return 1
	[ -n "$(debian_sources)" ] || { apt_refresh && [ -n "$(debian_sources)" ]; }
}

# Prints the package that follows the newest headers or image of a series.
meta_package() {
	local kind=$1 series=$2 flavour=$3

	if [ "$series" = 6.1 ]; then
		echo "linux-$kind-$flavour"
	else
		echo "linux-$kind-$series-$flavour"
	fi
}

# usage: cross_apt get|cache ARGUMENT...
# Lists of our own leave the machine's dpkg architectures alone.
cross_apt() {
	local state=$DEBIAN_CACHE/apt

	"apt-$1" -qq -o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null \
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o APT::Architectures::=amd64 -o APT::Architectures::=arm64 \
		-o APT::Architectures::=armhf -o APT::Sandbox::User=root "${@:2}"
}

# The caller holds the lock "debian-headers".
cross_apt_update() {
	mkdir -p "$DEBIAN_CACHE/apt/lists/partial"
	debian_sources >"$DEBIAN_CACHE/apt/sources.list"
	cross_apt get update >&2
}

# Prints the newest release of a kernel SERIES and FLAVOUR that has headers. The meta packages
# wait for signed images, and may meanwhile name headers that have left the archive.
newest_release() {
	cross_apt cache pkgnames "linux-headers-$1." |
		sed -n "s/^linux-headers-\([0-9.]*\(-[0-9]*\|+deb[0-9]*\)-$2\)\$/\1/p" |
		sort -V | tail -n 1 | grep .
}

# Copies the project's files, and nothing that was built from them, to DIRECTORY.
copy_source() {
	rm -rf "$1"
	mkdir -p "$1"
	tar -C "$TOP" --exclude=./.git --exclude-from=<(sed 's|^/|./|; s|/$||' "$TOP/.gitignore") \
		-cf - . | tar -C "$1" --no-same-owner -xf -
}
