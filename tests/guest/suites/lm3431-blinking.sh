# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3431: detection and the limit on starts, whatever the blinking and the settings

KERNEL=stock
LONG=1

# flash BRIGHTNESS MS: once, from a chip that is off. $got is then its light, in ms at full duty.
flash() {
	put $CHIP/restart_meter 1
	lab blink $LED/brightness $1 $2 $((2000 - $2)) 1
	get $CHIP/mean_ppm
	got=$((got / 500))
}

# blink ON_MS OFF_MS [BRIGHTNESS]: until further notice.
blink() {
	put $LED/trigger pattern
	put $LED/hr_pattern "${3:-1023} $1 ${3:-1023} 0 0 $2 0 0"
}

t_the_check_of_a_flash_ends_as_soon_as_it_can() {
	# The soft start's pulse on DLY ends at 38 ms, and two fault delays take 10 more.
	for board in pi-strings pi-strings-dly; do
		plug $board
		for _ in 1 2; do
			for _ in 1 2 3 4; do
				flash 1023 30
				[ $got -le 12 ] || fail "a flash gave $got ms of light"
			done
			flash 1023 30
			[ $got -ge 20 ] || fail "the fifth flash was not checked"
			[ $got -le 40 ] || fail "the fifth flash gave $got ms of light"
		done
		events
	done
}

t_a_flash_that_shows_enough_is_never_extended() {
	for board in pi-strings pi-strings-dly pi-strings-25k; do
		plug $board
		for _ in 1 2 3 4 5 6; do
			flash 900 80
			[ $got -le 56 ] || fail "a flash gave $got ms of light, not 53"
		done
		events
	done
}

t_a_check_waits_for_the_pulses_of_a_slow_pwm() {
	# The check's own length then covers every phase of the 50 ms period.
	for off in 1200 1207 1213 1222 1231 1244; do
		plug strings-20hz-dly
		put $CHIP/faults $CATHODE_SHORT
		lab blink $LED/brightness 300 2 $off 7
		between $CHIP/starts_into_short 1 5
	done
}

t_fast_blinking_hides_no_fault() {
	for case in "pi-strings 4 4" "pi-strings 1 9 512" "strings-dac 4 4 700" "strings-25k 1 1" \
		"strings-20hz 20 30 512"; do
		set -- $case
		plug $1
		context=$case
		shift
		blink "$@"
		ms 3000
		is $DEV/fault_detection full
		for step in $THM:standby 0:none $LED_OPEN:led-open-or-short $MANY_SHORT:shutdown; do
			put $CHIP/faults ${step%:*}
			becomes $DEV/fault ${step#*:} 6000
			[ ${step%:*} != $THM ] || delay_since $CHIP/stopped_at_ns 600
		done
		delay_since $CHIP/stopped_at_ns 600
		is $CHIP/powered 0
		events standby none led-open-or-short shutdown
	done
}

t_blinks_in_step_with_the_pwm_raise_nothing() {
	# Each plug meets the PWM at another phase.
	for board in pi-strings pi-strings-dly pi-strings-auto; do
		for wait in 1 2 3 4 5; do
			plug $board
			ms $wait
			blink 1 9 512
			ms 4000
			events
		done
	done
}

t_fast_blinking_keeps_its_light() {
	plug pi-strings
	blink 4 4
	ms 1000
	measure 2000
	near $CHIP/mean_ppm 500000 1
	events
}

t_rare_flashes_hide_no_fault() {
	for on in 4 30 100 200; do
		for case in $THM:standby $LED_OPEN:led-open-or-short $MANY_SHORT:shutdown; do
			plug pi-strings
			context="$on ms, ${case#*:}"
			put $CHIP/faults ${case%:*}
			lab blink $LED/brightness 1023 $on 1300 6
			is $DEV/fault ${case#*:}
			is $CHIP/powered 0
		done
	done
}

t_blinks_too_dim_to_sense_a_fault_say_so() {
	plug strings-finest
	light 1023 100
	light 1
	is $DEV/fault_detection partial
	light 0
	is $DEV/fault_detection partial
	becomes $DEV/fault_detection full 1100
}

t_no_blinking_gives_an_auto_restart_board_more_starts() {
	for board in strings-auto pi-strings-auto; do
		for blink in "20 1200 8" "4 1200 8" "45 1200 8" "90 1200 8" "200 1200 8" \
			"20 900 10" "4 4 400"; do
			plug $board
			context="$board, $blink"
			put $CHIP/faults $CATHODE_SHORT
			lab blink $LED/brightness 1023 $blink
			between $CHIP/starts_into_short 5 6
			is $DEV/fault shutdown
		done
	done
}

# EN stays high in pauses of under 1 s, and DLY charges only in the on-time.
t_dim_blinks_do_not_prolong_a_start_into_a_short() {
	for board in pi-strings pi-strings-dly pi-strings-auto; do
		for times in "10 900 1" "100 900 1" "10 100 1"; do
			plug $board
			context="$board, $times"
			put $CHIP/faults $CATHODE_SHORT
			blink $times
			ms 2600
			between $CHIP/stopped_at_ns 1 1000000000000000
			put $LED/trigger none
		done
	done
}

t_dim_blinks_of_a_healthy_board_are_checked_once() {
	for board in pi-strings pi-strings-dly; do
		plug $board
		blink 10 900 1
		ms 5000
		measure 5000
		near $CHIP/most_ppm 2000 1
		is $CHIP/starts 1
		events
	done
}

t_a_busy_cpu_hides_no_restarts() {
	plug pi-strings-auto
	put $CHIP/faults $CATHODE_SHORT
	# DLY rises and falls while the driver's thread waits.
	for _ in $(seq 10); do
		light 1023 5
		put $BOARD/busy_ms 150
		light 0 1200
	done
	between $CHIP/starts_into_short 5 8
	is $CHIP/powered 0
}

t_restarts_in_the_dark_are_counted() {
	plug strings-auto
	light 1023 300
	put $CHIP/faults $OVER_VOLTAGE
	lab blink $LED/brightness 1023 1 900 8
	between $CHIP/starts 5 7
	is $DEV/fault shutdown

	# Nor can a busy CPU put off the drop of EN.
	plug strings-auto
	light 1023 300
	light 0 10
	put $CHIP/faults $OVER_VOLTAGE
	put $BOARD/busy_ms 900
	between $CHIP/starts 2 7
	is $CHIP/powered 0
	events
}

t_short_blinks_end_with_the_dly_wire_off() {
	for on in 4 30 100; do
		plug pi-strings
		put $CHIP/dly_wire_off 1
		put $CHIP/faults $CATHODE_SHORT
		lab blink $LED/brightness 512 $on 1200 8
		is $CHIP/starts_into_short 5
		is $DEV/fault unclassified
	done
}

t_short_blinks_end_with_the_ledoff_wire_off() {
	plug pi-strings-long-delay
	put $CHIP/ledoff_wire_off 1
	put $CHIP/faults $CATHODE_SHORT
	lab blink $LED/brightness 10 20 1200 8
	is $CHIP/starts_into_short 5
	is $DEV/fault shutdown
}

t_no_setting_allows_restarts_without_end() {
	# The board, and the most starts that it may make. The last three have DLY only polled.
	for case in strings-auto-long-start:6 strings-auto-long-times:20 \
		strings-auto-short-times:22 strings-auto-undeclared:200 \
		strings-auto-undeclared-in-step:200 strings-auto-ledoff-declared:200; do
		plug ${case%:*}
		light 1023 3000
		events
		put $CHIP/faults $MANY_SHORT
		ms 30000
		is $CHIP/powered 0
		is $DEV/state blocked
		between $CHIP/starts 6 ${case#*:}
		echo "# $context: $got starts"
	done
}

t_an_over_voltage_cannot_hide_restarts_by_holding_them_up() {
	plug strings-auto
	put $CHIP/ovp_fall_us 6000000
	put $CHIP/faults $ALL_OPEN
	light 1023
	becomes $CHIP/powered 0 140000
	between $CHIP/starts 6 22
}

t_faults_that_come_and_go_are_no_restarts() {
	# Where LEDOFF shows that it is not grounded, or DLY rests in between
	for case in strings:400 strings-dly:11000; do
		plug ${case%:*}
		light 1023 300
		for _ in $(seq 23); do
			put $CHIP/faults $LED_OPEN
			ms 400
			put $CHIP/faults 0
			ms ${case#*:}
		done
		is $CHIP/duty_ppm 1000000
	done

	# Each of these starts has a pulse on DLY.
	plug pi-strings-dly
	lab blink $LED/brightness 1023 60 1100 25
	events
}

t_a_start_that_is_slower_than_its_setting() {
	plug pi-strings-slow
	light 1023 500
	events

	plug pi-strings-slow
	put $CHIP/faults $CATHODE_SHORT
	lab blink $LED/brightness 1023 60 1200 8
	between $CHIP/starts_into_short 1 5
}

# cooled_check: a dim flash, whose check is aborted by full cooling.
cooled_check() {
	light 1
	light 0
	put /sys/class/thermal/cooling_device*/cur_state 10
	ms 2
	is $CHIP/duty_ppm 0
	is $CHIP/powered 0
	put /sys/class/thermal/cooling_device*/cur_state 0
	ms 1200
}

t_full_cooling_ends_a_check_at_once() {
	plug pi-strings-cooled
	lab blink $LED/brightness 1 50 1200 4
	cooled_check

	# The next start is checked instead.
	light 1
	light 0
	near $CHIP/duty_ppm 31570 1
	becomes $CHIP/powered 0 2500
	events
}

t_full_cooling_drops_en_at_once() {
	plug pi-strings-cooled
	put $CHIP/faults $CATHODE_SHORT
	light 1 100
	put /sys/class/thermal/cooling_device*/cur_state 10
	ms 2
	is $CHIP/powered 0
}

t_less_cooling_dims_a_check() {
	plug pi-strings-cooled
	lab blink $LED/brightness 1023 4 1200 4
	light 1023 4
	light 0 1
	put /sys/class/thermal/cooling_device*/cur_state 9
	ms 30
	near $CHIP/duty_ppm 100000 1
}

t_aborted_checks_allow_no_restarts_without_end() {
	plug pi-strings-cooled
	put $CHIP/faults $CATHODE_SHORT
	lab blink $LED/brightness 1 50 1200 4
	for _ in $(seq 8); do
		cooled_check
	done
	is $CHIP/starts_into_short 9
	is $DEV/fault unclassified

	put $CHIP/faults 0
	put $DEV/fault_clear 1
	light 1023 100
	is $CHIP/duty_ppm 1000000
}

t_short_times_between_suspends_lock_no_dim_lamp_out() {
	plug pi-strings
	light 1 1000
	for _ in $(seq 11); do
		suspend_and_resume
		ms 1000
	done
	is $CHIP/on_ns 10000
	events
}
