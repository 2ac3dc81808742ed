# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The KUnit suites of kunit/. Loading them succeeds even when they fail.

# passes SUITE: each case that its source lists ran, and passed.
passes() {
	modprobe lm343x-kunit
	results=/sys/kernel/debug/kunit/$1/results
	listed=$(grep -l "name = \"$1\"" /tests/kunit/*.c | xargs grep -c KUNIT_CASE)
	if grep -qE 'not ok|# SKIP' "$results" ||
		[ "$(grep -c '^    ok ' "$results")" != "$listed" ]; then
		sed 's/^/# /' "$results"
		fail "not all of $listed cases passed"
	fi
	echo "# $1: $listed cases"
}

t_no_suite_is_left_out() {
	[ "$(grep -c '^	passes' /tests/guest/suites/kunit.sh)" = "$(cat /tests/kunit/*.c |
		grep -c ^kunit_test_suite)" ] || fail "this file lacks a suite"
}

t_lm343x_curve() {
	passes lm343x-curve
}

t_lm343x_watchdog() {
	passes lm343x-watchdog
}

t_lm3431_dim() {
	passes lm3431-dim
}

t_lm3431_diagnosis() {
	passes lm3431-diagnosis
}

t_lm3435_balance() {
	passes lm3435-balance
}

t_lm3435_frame() {
	passes lm3435-frame
}

t_lm3435_machine() {
	passes lm3435-machine
}

t_lm3435_plan() {
	passes lm3435-plan
}

t_lm3435_proof() {
	passes lm3435-proof
}

t_lm3435_regs() {
	passes lm3435-regs
}

t_lm3435_sync() {
	passes lm3435-sync
}

t_lm3435_timing() {
	passes lm3435-timing
}

t_lm3435_waveform() {
	passes lm3435-waveform
}
