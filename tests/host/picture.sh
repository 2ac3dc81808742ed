#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# picture.sh [timing|sync|dimming|whites|states|demo]...: draws the manual's lm3435-NAME.svg,
# from the simulated chip, from the state machine's table, or from a run of make demo.

set -eu
. "$(dirname "$0")/../rig/rig.sh"

# draw NAME PROGRAM: guest/NAME.sh prints the data, and PROGRAM.awk draws it.
draw() {
	guest stock
	LIMIT=900 boot stock "$WORK/stock.cpio" counted "$TOP/tests/guest/$1.sh" \
		"loglevel=0 script=guest/$1.sh" -serial stdio </dev/null |
		tr -d '\r' >"$WORK/$1.data"
	awk -v picture="$1" -f "$TOP/tests/host/$2.awk" "$WORK/$1.data" \
		>"$TOP/Documentation/lm3435-$1.svg"
	say "The data is in $WORK/$1.data"
}

# The checksum tells "make lint" which table it shows, whatever Graphviz's version.
draw_states() {
	need graphviz
	awk -f "$TOP/tests/host/states.awk" "$TOP/drivers/lm3435/machine.c" >"$WORK/states.dot"
	{
		sed -n '2s/# \(.*\)/<!-- \1 -->/p' "$0"
		echo "<!-- $(cksum <"$WORK/states.dot") -->"
		dot -Tsvg "$WORK/states.dot" | sed -n '/^<svg/,$p' | grep -v '^<!--'
	} >"$TOP/Documentation/lm3435-states.svg"
}

draw_demo() {
	sh "$TOP/tests/host/demo.sh" demo >/dev/null
	awk -f "$TOP/tests/host/demo.awk" "$WORK/demo.log" >"$WORK/demo.svg"
	cp "$WORK/demo.svg" "$TOP/Documentation/lm3435-demo.svg"
}

[ $# != 0 ] || set -- timing sync dimming whites states demo
for name; do
	case $name in
	timing | sync) draw "$name" timing ;;
	dimming | whites) draw "$name" "$name" ;;
	states) draw_states ;;
	demo) draw_demo ;;
	*) die "there is no picture '$name'" ;;
	esac
done
