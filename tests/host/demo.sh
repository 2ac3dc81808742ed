#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make demo and make shell, on Debian's own arm64 kernel

set -eu
. "$(dirname "$0")/../rig/rig.sh"

guest stock

if [ "$1" = shell ]; then
	list_boards | awk '$2 == "+" { print $1 }' >"$WORK/good-boards"
	boot stock "$WORK/stock.cpio" paced "$WORK/good-boards" \
		"loglevel=0 script=guest/shell.sh" -serial mon:stdio
	exit
fi

say "Booting"
LIMIT=600 boot stock "$WORK/stock.cpio" counted "$TOP/tests/guest/demo.sh" \
	"loglevel=0 script=guest/demo.sh" -serial stdio </dev/null | tee "$WORK/demo.log"
if grep -q 'DEMO FAILED' "$WORK/demo.log" || ! grep -q 'The demo is over' "$WORK/demo.log"; then
	die "the demo failed"
fi
