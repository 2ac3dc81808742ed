#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make test: everything, or only the suites given, on $KERNEL.

set -eu
. "$(dirname "$0")/rig/rig.sh"

KERNEL=${KERNEL:-debug}
export GUEST="seed=${SEED:-} operations=${OPERATIONS:-}"
[ -z "${OPERATIONS:-}" ] || export LIMIT="${LIMIT:-$((900 + OPERATIONS / 10))}"

begin_results test

# shellcheck disable=SC2046 # lists of words
[ $# != 0 ] || set -- lint pi endings $(all_suites stock) $(all_suites)

for name; do
	shift
	if [ "$name" = lint ] || [ "$name" = pi ]; then
		include "$name"
	elif [ "$name" = endings ]; then
		guest stock
		check_endings stock
	elif all_suites stock | grep -qx "${name%%.*}"; then
		guest stock
		run_suites stock "$name"
	else
		set -- "$@" "$name"
	fi
done

if [ $# != 0 ]; then
	guest "$KERNEL"
	run_suites "$KERNEL" "$@"
fi
end_results
