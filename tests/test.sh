#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make test: the lint and every suite, or only the suites given, on $KERNEL.

set -eu
. "$(dirname "$0")/rig/rig.sh"

KERNEL=${KERNEL:-debug}
begin_results test
guest "$KERNEL"

if [ $# = 0 ]; then
	sh "$TOP/tests/lint.sh" >/dev/null || :
	cat "$WORK/lint.results" >>"$RESULTS"
	# shellcheck disable=SC2046 # a list of words
	set -- $(all_suites)
fi

run_suites "$KERNEL" "$@"
end_results
