# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Our bindings, checked by dt-schema.

# schemas: $WORK/schemas.json, from $WORK/bindings, where ours lie among the kernel's.
schemas() (
	need dt-schema device-tree-compiler
	kernel_source 6.12
	from=$CACHE/source/6.12/Documentation/devicetree/bindings
	rm -rf "$WORK/bindings"
	install -D -m 644 -t "$WORK/bindings/leds" "$TOP"/dt-bindings/*.yaml \
		"$from/leds/common.yaml" "$from/leds/leds-class-multicolor.yaml"
	dt-mk-schema -j "$WORK/bindings" >"$WORK/schemas.json"
)

# complaints DTB...: what our schemas have against their LED controllers.
complaints() {
	dt-validate -s "$WORK/schemas.json" -l ti,lm343 "$@" 2>&1
}
