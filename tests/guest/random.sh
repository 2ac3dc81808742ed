# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2086
# Operations at random, from two threads, for the suites "races" and "stress"

SEED=${seed:-1}
OPERATIONS=${operations:-1000}
PATIENCE=60000

common_operations() {
	cat <<-END
		300 /sys/class/leds/*/brightness %
		30 sleep %
		10 /sys/class/leds/*/trigger timer
		10 /sys/class/leds/*/trigger heartbeat
		10 /sys/class/leds/*/delay_o[n] 1
		10 /sys/class/leds/*/delay_o[f]f 1
		20 /sys/class/leds/*/device/fault_clear 1
		10 /sys/class/leds/*/device/ambient/floor_percent 50
		10 /sys/class/leds/*/device/ambient/enable 1
		10 $BOARD/sensor/lux %
		5 /sys/class/thermal/cooling_device*/cur_state 10
		5 /sys/class/thermal/cooling_device*/cur_state 4
		20 /sys/class/thermal/cooling_device*/cur_state 0
		3 $DRIVER/unbind ${DEVICE##*/}
		40 $DRIVER/bind ${DEVICE##*/}
		1 /sys/power/state freeze
		2 $BOARD/busy_ms 30
	END
}

# Mostly slow frames: under lockdep, 400 Hz takes much of an emulated CPU.
lm3435_operations() {
	cat <<-END
		100 /sys/class/leds/*/multi_intensity % % %
		20 /sys/class/leds/*/device/white_balance % % %
		20 /sys/class/leds/*/device/white_balance 1023 1023 1023
		80 /sys/class/leds/*/device/frame_rate_hz 50
		5 /sys/class/leds/*/device/frame_rate_hz 90
		10 /sys/class/leds/*/device/sequence blue:% red:% green:%
		10 /sys/class/leds/*/device/sequence red:1 red:1 green:1 blue:1
		4 $CHIP/red/short 1
		20 $CHIP/red/short 0
		4 $CHIP/blue/open 1
		20 $CHIP/blue/open 0
		4 $CHIP/reset 1
		20 $BOARD/i2c/fail_in 2
		2 $BOARD/i2c/dead 1
		20 $BOARD/i2c/dead 0
		4 $CHIP/fault_wire_off 1
		4 $CHIP/fault_wire_off 0
		2 $BOARD/display 1
		6 $BOARD/display 0
	END
	[ -z "${wiring:-}" ] || cat <<-END
		20 $BOARD/pca9685/fail_in 2
		5 $BOARD/i2c/pca9685_late_ms 30
	END
}

sync_operations() {
	lm3435_operations
	cat <<-END
		10 /sys/class/leds/*/device/sync_mode lock
		10 /sys/class/leds/*/device/sync_mode strobe
		10 /sys/class/leds/*/device/sync_mode step
		5 /sys/class/leds/*/device/sync_mode free
		10 /sys/class/leds/*/device/sync_width_us %0
		10 /sys/class/leds/*/device/sync_delay_us %
		5 /sys/class/leds/*/device/spin_us 20
		20 /sys/class/leds/*/device/spin_us 0
		80 /sys/class/leds/*/device/sync_trigger 1
		20 $SIGNAL/period_ns 20000000
		5 $SIGNAL/missing 3
		10 $SIGNAL/extra_us %
		10 sleep 10000
	END
}

# Each event must change the faults, and raise the count by those that are new.
# A count starts again with each bind.
check_events() {
	awk '$3 == "bind" { count = 0; last = "none"; next }
		{
			faults = $0
			sub(/^[^ ]* [^ ]* /, "", faults)
			for (i = 3; i <= NF; i++)
				count += $i != "none" && !index(" " last " ", " " $i " ")
			if (faults == last || $2 != count) {
				print "# event " NR " is \"" $0 "\", after \"" last "\""
				bad = 1
			}
			last = faults
		}
		END { print count + 0 >"/tmp/count"; print last >"/tmp/last"; exit bad }
	' /tmp/history || fail "an event was lost or doubled"
	is $DEV/fault_count "$(cat /tmp/count)"
	is $DEV/fault "$(cat /tmp/last)"
}

# The kernel's driver ignores a failure to wake a PCA9685, and tries again only at our next bind.
release_a_sleeping_pca9685() {
	[ -n "${wiring:-}" ] && [ -e $DEV/driver ] || return 0
	mode1=$(/usr/sbin/i2cget -f -y 0 0x40 0)
	[ $((mode1 & 0x10)) != 0 ] || return 0
	echo "# $context: the PCA9685 was left asleep"
	unbind
	ms 100
}

# stress BOARD OPERATIONS KNOB...: and then mend the board by setting each knob to 0.
stress() {
	plug $1
	context="$1, seed $SEED"
	[ "$CLOCK" != real ] || [ ! -e $CHIP/host_clock ] || put $CHIP/host_clock 1
	unbind
	lab events history >/tmp/history &
	ms 500
	rebind
	echo devices >/sys/power/pm_test
	{ common_operations; $2; } >/tmp/operations
	taken=$(lab stress /tmp/operations $SEED $OPERATIONS)
	[ $taken -ge $((OPERATIONS / 2)) ] || fail "only $taken writes were taken"

	shift 2
	for knob; do
		put $BOARD/$knob 0
	done
	release_a_sleeping_pca9685
	rebind 2>/dev/null || find_led
	[ ! -e $DEV/frame_rate_hz ] || [ -n "${wiring:-}" ] || put $DEV/frame_rate_hz 50
	put $LED/trigger none
	put /sys/class/thermal/cooling_device*/cur_state 0
	put $DEV/ambient/enable 0
	# Let a latched fault be read, and a reset be noticed, before both are cleared.
	light 1023 2500
	clear_faults
	becomes $DEV/fault none $PATIENCE
}

finish() {
	ms 1000
	check_events
	kill $!
	echo "# $context: $taken writes taken, $(grep -cv bind /tmp/history) events"
}

# stress_lm3435 BOARD OPERATIONS
stress_lm3435() {
	stress $1 $2 chip0/red/short chip0/blue/open chip0/fault_wire_off display i2c/dead \
		i2c/fail_in ${wiring:+pca9685/fail_in}
	[ ! -e $DEV/sync_mode ] || put $DEV/sync_mode free
	[ ! -e $DEV/sequence ] || put $DEV/sequence "red:1 green:1 blue:1"
	put $DEV/white_balance "1023 1023 1023"
	put $LED/multi_intensity "1023 700 300"
	becomes $CHIP/red/code 682 $PATIENCE
	becomes $CHIP/green/code 700 $PATIENCE
	becomes $CHIP/blue/code 300 $PATIENCE
	measure 0
	becomes $CHIP/red/peak_ua 1000000 $PATIENCE
	becomes $CHIP/blue/peak_ua 439882 $PATIENCE
	finish
}
