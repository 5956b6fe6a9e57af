# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Source tools/vm/lib.sh first.

SCHEMA_TREE=$TOP/build/dt-schema
SCHEMA=$SCHEMA_TREE.json

# Debian 13 has it only in backports, which this does not add to the machine's sources.
need_dt_schema() (
	! command -v dt-validate >/dev/null || return 0
	if ! grep -qsx VERSION_CODENAME=trixie /etc/os-release; then
		need_packages dt-schema
		return
	fi

	# shellcheck source=/dev/null
	. "$TOP/tools/testing/package/lib.sh"
	say "installing dt-schema from trixie-backports"
	apt_refresh
	lock debian-headers
	cross_apt_update trixie-backports
	cd "$DEBIAN_CACHE" && rm -f dt-schema_*.deb || exit
	cross_apt trixie-backports get download dt-schema >&2
	apt_install ./dt-schema_*.deb
)

# Puts our schemas and those of the kernel's that they refer to into one tree, and compiles it.
make_schema() {
	local kernel held

	need_dt_schema
	need_packages device-tree-compiler
	mkdir -p "$TOP/build"
	exec {held}>"$SCHEMA_TREE.lock"
	flock "$held"
	if [ ! -f "$SCHEMA" ] || [ -n "$(find "$TOP/dt-bindings" -name '*.yaml' -newer "$SCHEMA")" ]; then
		kernel=$("$TOP/tools/vm/kernel-source")/Documentation/devicetree/bindings
		rm -rf "$SCHEMA_TREE"
		mkdir "$SCHEMA_TREE"
		(cd "$TOP/dt-bindings" && cp --parents ./*/*.yaml "$SCHEMA_TREE")
		(cd "$kernel" && cp --parents spi/spi-controller.yaml spi/*peripheral-props.yaml "$SCHEMA_TREE")
		dt-mk-schema -j -o "$SCHEMA.part" "$SCHEMA_TREE"
		mv "$SCHEMA.part" "$SCHEMA"
	fi
	exec {held}>&-
}
