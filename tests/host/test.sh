#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make test: everything, or only the suites given, on $KERNEL.

set -eu
. "$(dirname "$0")/../rig/rig.sh"
. "$TOP/tests/host/cases/shutdown.sh"

# A suite that needs Linux 6.18 takes the others with it.
for job; do
	! suites_for 6.18 | grep -qx "${job%%.*}" || KERNEL=${KERNEL:-6.18}
done
[ -z "${WIRING:-}" ] || KERNEL=${KERNEL:-6.18}
KERNEL=${KERNEL:-debug}
export GUEST="seed=${SEED:-} operations=${OPERATIONS:-}"
[ -z "${OPERATIONS:-}" ] || export LIMIT="${LIMIT:-$((900 + OPERATIONS / 10))}"

# The first kernel with the PCA9685's waveforms, or else a later one
pwm_kernel() {
	if has_6_18; then echo 6.18; else echo newest; fi
}

run_pwm_suites() {
	guest "$1"
	WIRING=pca9685 run_suites "$1" lm3435-resets &
	# shellcheck disable=SC2046 # a list of words
	run_suites "$1" $(suites_for 6.18 | grep -vxF "$(suites_with COMPAT)")
	wait $!
}

begin_results test

if [ $# = 0 ]; then
	# shellcheck disable=SC2046 # lists of words
	set -- lint tool pi config raspi shutdown rt \
		$({ suites_for stock; suites_for any; } | grep -vxF "$(suites_with COMPAT)")
	build_ahead "$KERNEL"
fi

on_stock='' on_pwms=''
for job; do
	shift
	if echo "$job" | grep -qxE 'lint|tool|pi|config|other-boards'; then
		include "$job"
	elif [ "$job" = raspi ]; then
		include raspi quick
	elif [ "$job" = shutdown ] || [ "$job" = endings ]; then
		guest stock
		check_shutdowns stock
	elif [ "$job" = rt ]; then
		guest rt
		check_shutdowns rt
		# shellcheck disable=SC2046 # a list of words
		run_suites rt $(suites_with RT)
	elif [ "$job" = pwm ]; then
		on_pwms=yes
	elif [ -z "${WIRING:-}" ] && suites_for stock | grep -qx "${job%%.*}"; then
		on_stock="$on_stock $job"
	else
		set -- "$@" "$job"
	fi
done

if [ -n "$on_stock" ]; then
	guest stock
	# shellcheck disable=SC2086 # a list of words
	run_suites stock $on_stock
fi

if [ $# != 0 ]; then
	guest "$KERNEL"
	run_suites "$KERNEL" "$@"
fi

[ -z "$on_pwms" ] || run_pwm_suites "$(pwm_kernel)"
end_results
