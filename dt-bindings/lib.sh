# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Source tools/vm/lib.sh first.

SCHEMA_TREE=$TOP/build/dt-schema
SCHEMA=$SCHEMA_TREE.json

# Puts our schemas and those of the kernel's that they refer to into one tree, and compiles it.
make_schema() {
	local kernel held

	need_packages dt-schema device-tree-compiler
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
