#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154
# Runs each function t_* of suites/$suite.sh whose name holds $only, and prints TAP.
# With a $wiring, it skips those whose name matches the suite's $NOT_ON_PCA9685.

# shellcheck source=tests/guest/lib.sh
. /tests/guest/lib.sh
# shellcheck source=/dev/null
. "/tests/guest/suites/$suite.sh"

load_modules() {
	for module in lm343x_sim leds_lm3435 leds_lm3431; do
		[ -d /sys/module/$module ] || modprobe $module
	done
}

# No test may break a rule of the datasheets, whatever it was about.
check_violations() {
	unplug
	get $SIM/violations
	put $SIM/violations 0
	[ "$got" = 0 ] || fail "$got datasheet violations, the last: $(cat $SIM/last_violation)"
}

run() {
	load_modules
	dmesg -c >/dev/null
	(set -e; "$1")
	status=$?
	(check_violations) || status=1
	if [ $status = 0 ]; then
		echo "ok $suite.${1#t_}"
	else
		dmesg | tail -n 15 | sed 's/^/# /'
		echo "not ok $suite.${1#t_}"
	fi
}

# An object is reported only once it is 5 s old and two scans have missed it.
find_leaks() {
	[ -e /sys/kernel/debug/kmemleak ] || return 0
	ms 5100
	echo scan >/sys/kernel/debug/kmemleak
	echo scan >/sys/kernel/debug/kmemleak
	cat /sys/kernel/debug/kmemleak
}

# gcov's counts, through the console
export_coverage() {
	find /sys/kernel/debug/gcov -path '*/drivers/*.gcda' -type f | while read -r file; do
		echo "gcda ${file##*/drivers/} $(base64 -w 0 <"$file")"
	done
}

if [ -n "$UDEV" ]; then
	start_udev
	lab events udev >>/tmp/events &
else
	lab events kernel >>/tmp/events &
fi

modprobe -a -q ledtrig-timer ledtrig-pattern ledtrig-heartbeat i2c-dev bh1750

tests=$(sed -n "s/^\(t_.*$only.*\)() {\$/\1/p" "/tests/guest/suites/$suite.sh")
skipped=
[ -z "$wiring" ] || skipped=$(echo "$tests" | grep -E "${NOT_ON_PCA9685:-^$}" | tr '\n' ' ')
echo "1..$(echo "$tests" | grep -c .)"
for test in $tests; do
	case " $skipped" in
	*" $test "*) echo "ok $suite.${test#t_} # SKIP does not apply to a PCA9685" ;;
	*) run "$test" ;;
	esac
done

modprobe -r leds-lm3435 leds-lm3431 lm343x-sim || echo "BUG: the modules do not unload"
find_leaks
[ -z "$coverage" ] || export_coverage
echo "end of $suite"
