#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# tool.sh [PART-OF-A-NAME]: the command lm343x on the host, with its unit tests and fuzzing.

. "$(dirname "$0")/../rig/rig.sh"

# unit NAME: tests/tool/test-NAME.c, in an empty folder
unit() {
	rm -rf "$TOOLS/test-$1.d"
	mkdir "$TOOLS/test-$1.d"
	cd "$TOOLS/test-$1.d"
	# shellcheck disable=SC2086 # a list of words
	cc $SANITIZERS -Wall -Wextra -Werror -D_GNU_SOURCE -iquote "$TOP/tools" -o "../test-$1" \
		"$TOP/tests/tool/test-$1.c" "$TOP/tests/tool/fuzz.c" "$TOOLS/liblm343x.a" \
		-lcmocka -lfdt -ludev -li2c -ljson-c -lm
	"../test-$1"
}

. "$TOP/tests/rig/checks.sh"
. "$TOP/tests/host/cases/command.sh"

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

begin_results tool
need libcmocka-dev man-db
host_tool
check_all command "$TOP/tests/host/cases/command.sh" "${1:-}"
for file in "$TOP"/tests/tool/test-*"${1:-}"*.c; do
	[ -e "$file" ] || continue
	name=$(basename "$file" .c)
	check "tool.${name#test-}" unit "${name#test-}"
done
end_results
