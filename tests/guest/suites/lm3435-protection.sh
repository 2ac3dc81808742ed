# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 beside a real-time task, on a shared bus, or with a wire off. The
# boards have the overlay's defaults, so a reset gives 2 A to LEDs for 350 mA.

LONG=1
RT=1
PCA9685=1
# These are about the timer or a projector. The suite lm3435-pwm has their counterparts.
NOT_ON_PCA9685='projector|slow_frames|delays_no_cut|loading_pulse_takes|one_transfer|is_cut|noisy'

WIRED="pi-lamp pi-lamp-edge pi-projector"
POLLED="pi-lamp-polled pi-projector-polled"
PI5="pi5-lamp pi5-lamp-edge pi5-projector"

# The mean current of a colour at full brightness, under an external sequence
VIDEO_UA=113720

lit() {
	plug $1
	light 1023
	put $CHIP/restart_meter 1
	case $1 in
	*projector*) full=$VIDEO_UA ;;
	*) full=$PI_FULL ;;
	esac
}

t_a_short_with_the_fault_wire_off() {
	for board in $WIRED lamp-level; do
		lit $board
		put $CHIP/fault_wire_off 1
		after_a_check
		put $CHIP/green/short 1
		ms 120
		is $DEV/fault green-short
		lasted $CHIP/green/into_short_ns 120
		is $DEV/fault_detection partial

		put $CHIP/green/short 0
		put $DEV/fault_clear 1
		ms 50
		is $DEV/fault_detection partial
		after_a_check
		put $CHIP/red/short 1
		ms 70
		events green-short none red-short
		logged 1 "check the FAULT wire"
		dmesg -c >/dev/null
	done
}

t_a_short_in_a_colour_that_leaves_frames_out() {
	# With lockdep a pulse may end late, and its excess is then taken off the next ones.
	gap_ms=0
	[ ! -e /proc/lockdep ] || gap_ms=110
	for case in 0:45 1:95; do
		plug pi-lamp
		put $CHIP/fault_wire_off ${case%:*}
		put $LED/multi_intensity "1023 300 0"
		light 5
		after_a_check
		# The three pulses then end just after a check.
		ms 85
		put $CHIP/green/short 1
		becomes $DEV/fault green-short $((${case#*:} + gap_ms))
		[ ${case%:*} = 1 ] || no_pulse_after_fault green
		ms 20
		delay_since $CHIP/fault_at_ns $((${case%:*} ? 60 : 10))
	done
}

t_slow_frames_with_the_fault_wire_off() {
	for wait in 0 20 40 60 80; do
		lit pi-lamp
		put $DEV/frame_rate_hz 50
		put $CHIP/fault_wire_off 1
		after_a_check
		ms $wait
		put $CHIP/green/short 1
		ms 120
		is $DEV/fault green-short
	done
}

t_a_reconnected_fault_wire_is_noticed() {
	lit pi-lamp
	put $CHIP/fault_wire_off 1
	put $CHIP/red/open 1
	becomes $DEV/fault_detection partial 120
	put $CHIP/fault_wire_off 0
	ms 50
	put $CHIP/blue/short 1
	becomes $DEV/fault "red-open blue-short" 20
	is $DEV/fault_detection full
}

t_a_sound_fault_wire_is_never_blamed() {
	for board in pi-lamp pi-lamp-edge; do
		# The fault latches before, during and after a slow read.
		for wait in 80 84 88 92 96 100 104 108; do
			lit $board
			put $BOARD/i2c/hz 4000
			after_a_check
			ms $wait
			put $CHIP/red/short 1
			becomes $DEV/fault red-short 100
			is $DEV/fault_detection full
		done
	done
	logged 0 "FAULT wire"
}

t_blinks_hide_no_short_with_the_fault_wire_off() {
	for board in pi-lamp pi-projector; do
		plug $board
		put $CHIP/fault_wire_off 1
		put $CHIP/blue/short 1
		lab blink $LED/brightness 1023 50 1200 1
		is $DEV/fault blue-short
	done
}

t_a_real_time_task_changes_no_pulse() {
	for board in pi-lamp pi5-lamp; do
		lit $board
		put $CHIP/mean_ms 300
		put $CHIP/restart_meter 1
		put $BOARD/busy_ms 300
		for colour in red green blue; do
			near $CHIP/$colour/mean_ua $full 3
			between $CHIP/$colour/longest_ns 760000 $((798000 + LATE_NS))
		done
		events
	done
}

t_a_real_time_task_delays_no_cut() {
	for board in pi-lamp pi-lamp-edge pi5-lamp pi5-lamp-edge lamp-level; do
		lit $board
		put $CHIP/green/short 1
		put $BOARD/busy_ms 300
		lasted $CHIP/green/into_short_ns 8
		no_pulse_after_fault green
		ms 20
		events green-short
	done
}

power_up_under_late_interrupts() {
	plug $1
	for _ in $(seq 25); do
		put $BOARD/latency_us 100
		light 1023 25
		put $BOARD/latency_us 0
		light 0 1100
	done
	is $CHIP/power_ups 25
}

t_interrupts_stretch_no_loading_pulse() {
	power_up_under_late_interrupts pi-lamp
	near $CHIP/red/peak_ua 349951 1
}

# On PREEMPT_RT, a thread makes a Pi 5's pulses. Without a loading pulse, this would be 800 us.
t_a_threads_loading_pulse_takes_only_an_interrupt_longer() {
	power_up_under_late_interrupts pi5-lamp
	for color in red green blue; do
		between $CHIP/$color/over_limit_ns 0 $((250000 + LATE_NS))
	done
}

t_a_projector_drops_en_whatever_tasks_and_the_bus_do() {
	for board in pi-projector pi5-projector projector-level pi-projector-open-drain; do
		for hindrance in task display hang; do
			lit $board
			context="$board, $hindrance"
			put $CHIP/green/short 1
			hinder $hindrance
			becomes $DEV/fault green-short 2000
			is $CHIP/powered 0
			# Three frames to latch, and 25 ms
			lasted $CHIP/green/into_short_ns 37
			between $CHIP/power_ups 1 3
		done
	done
}

t_a_projectors_other_colours_return_after_an_open_led() {
	for hindrance in task display hang; do
		lit pi-projector
		context=$hindrance
		put $CHIP/blue/open 1
		hinder $hindrance
		becomes $DEV/fault blue-open 2000
		ms 2000
		lasted $CHIP/red/over_limit_ns 20
		shows $full $full 0
		between $CHIP/power_ups 2 3
		[ $hindrance != display ] || events blue-open
	done
}

t_a_glitch_on_fault_costs_a_busy_projector_one_restart() {
	lit pi-projector
	with_a_display
	put $CHIP/fault_stuck 1
	put $CHIP/fault_stuck 0
	ms 1000
	shows $full $full $full
	is $CHIP/power_ups 2
	is $DEV/fault_detection full
	events
}

t_a_noisy_or_stuck_fault_pin_does_not_keep_restarting_it() {
	lit pi-projector
	with_a_display
	for _ in $(seq 30); do
		put $CHIP/fault_stuck 1
		put $CHIP/fault_stuck 0
		ms 350
	done
	between $CHIP/power_ups 3 7
	is $DEV/fault_detection partial

	for board in pi-projector projector-level; do
		plug $board
		put $CHIP/fault_stuck 1
		with_a_display
		light 1023 5000
		is $CHIP/power_ups 1
		events
	done
}

t_preempting_the_writer_of_fault_clear_delays_no_cut() {
	lit projector-slow
	ms 300
	put $CHIP/green/short 1
	becomes $DEV/fault green-short 100
	put $BOARD/busy_priority 40
	put $DEV/fault_clear 1 &
	ms 100
	put $BOARD/busy_ms 900
	wait $!
	# The start-up time, and three frames
	lasted $CHIP/green/into_short_ns 325
	events green-short none green-short
}

t_no_light_goes_unchecked_for_half_a_second() {
	for board in $WIRED $POLLED $PI5; do
		for failure in red/short reset; do
			lit $board
			context="$board, $failure"
			put $CHIP/fault_wire_off 1
			after_a_check
			put $CHIP/$failure 1
			put $BOARD/busy_ms 900
			if [ $failure = reset ]; then
				becomes $DEV/fault none 100
				ms 100
				lasted $CHIP/red/over_limit_ns 500
				shows $full $full $full
				events io-error none
			else
				becomes $DEV/fault red-short 200
				lasted $CHIP/red/into_short_ns 500
			fi
			logged 1 "cannot check the chip in time"
			dmesg -c >/dev/null
		done
	done
}

t_a_task_below_the_interrupt_threads_costs_nothing() {
	lit pi-lamp-polled
	put $BOARD/busy_priority 40
	put $CHIP/red/short 1
	put $BOARD/busy_ms 900
	lasted $CHIP/red/into_short_ns 65
	near $CHIP/green/mean_ua $full 3
	events red-short
}

t_waiting_for_the_bus_is_no_failure() {
	for board in $WIRED $POLLED pi-projector-expander; do
		plug $board
		with_a_display
		light 1023 1500
		lab fade $LED/brightness 1023 400 4000
		lab fade $LED/brightness 900 1023 4000
		ms 500
		case $board in
		*projector*) shows $VIDEO_UA $VIDEO_UA $VIDEO_UA ;;
		*) shows $PI_FULL $PI_FULL $PI_FULL ;;
		esac
		is $CHIP/power_ups 1
		events
	done
}

t_a_display_may_start_at_any_time() {
	# Around the read that comes once a second, between two of the others
	for wait in 900 915 930 945 960; do
		lit pi-lamp
		ms $wait
		with_a_display
		ms 700
		events
	done
}

t_a_fast_fade_leaves_others_their_turn_on_the_bus() {
	lit lamp
	put $BOARD/display 1
	lab fade $LED/brightness 1023 100 200
	# One takes 92 ms.
	between $BOARD/display_frames 2 20
}

t_a_supply_is_cut_after_one_wait_for_the_bus() {
	lit projector-supplied
	put $CHIP/fault_wire_off 1
	with_a_display
	put $CHIP/red/short 1
	ms 1000
	lasted $CHIP/red/into_short_ns 260
	is $BOARD/supply/vin 0
}

t_a_busy_bus_does_not_lengthen_a_projectors_power_up() {
	for board in pi-projector projector-full; do
		plug $board
		with_a_display
		light 1023 1500
		lasted $CHIP/red/over_limit_ns 20
	done
}

t_a_busy_bus_hides_no_short_and_no_reset() {
	for board in $WIRED $POLLED; do
		lit $board
		with_a_display
		put $CHIP/fault_wire_off 1
		after_a_check
		put $CHIP/reset 1
		ms 1000
		lasted $CHIP/red/over_limit_ns 260
		put $CHIP/red/short 1
		becomes $DEV/fault red-short 260
		lasted $CHIP/red/into_short_ns 260
		events red-short
	done
}

t_a_reset_is_corrected_within_120_ms() {
	for board in $WIRED $POLLED; do
		lit $board
		put $BOARD/i2c/hz 40000
		for wait in 0 50; do
			after_a_check
			ms $wait
			put $CHIP/reset 1
			ms 200
		done
		for colour in red green blue; do
			lasted $CHIP/$colour/over_limit_ns 120
		done
		shows $full $full $full
		events
	done
}

# A register that was written since the reset shows nothing of it.
t_a_failed_write_after_a_reset_drops_en_at_once() {
	# Just before either check, or the false shorts of the start-up time would drop EN.
	for wait in 43 46 95 98; do
		plug projector-slow
		context="after $wait ms"
		light 500 400
		after_a_check
		ms $wait
		put $BOARD/i2c/fail_write 1
		put $CHIP/reset 1
		becomes $CHIP/powered 0 40
	done
	dmesg | grep -q "cannot write" || fail "no reset met a check"
}

t_a_fade_hides_no_reset() {
	plug lamp-plain
	put /sys/class/leds/red:status/brightness 1023
	for colour in green blue; do
		lab fade /sys/class/leds/$colour:status/brightness 1000 100 1000 &
		for _ in 1 2 3 4; do
			ms 210
			put $CHIP/reset 1
		done
		wait $!
		lasted $CHIP/red/over_limit_ns 120
	done
}

t_a_reset_in_the_dark_gives_no_flash() {
	lit pi-lamp
	light 0
	put $CHIP/reset 1
	ms 200
	light 1023
	near $CHIP/red/peak_ua 349951 1
}

t_the_checks_take_120_bytes_a_second_or_fewer() {
	for board in pi-lamp pi-lamp-polled; do
		lit $board
		put $BOARD/i2c/bytes 0
		ms 5000
		# Reading three PWMs back takes 21 more.
		extra=${wiring:+105}
		between $BOARD/i2c/bytes 300 $((600 + extra))
	done
}

t_a_check_delays_a_request_by_one_transfer_at_most() {
	plug lamp-polled
	light 501
	# A read takes 6 ms, and the write 4.5.
	put $BOARD/i2c/hz 6000
	worst=0
	for step in $(seq 60); do
		ms $((step % 7))
		# From the end of the write, as KASAN can stall it before it reaches the driver
		times=$(lab timed-put $LED/brightness $((501 + step % 2)))
		end=${times#* }
		between $BOARD/i2c/written_at_ns ${times% *} $((end + 11500000))
		[ $((got - end)) -lt $worst ] || worst=$((got - end))
	done
	[ $worst -gt 8000000 ] || fail "no request met a check"
}

t_fault_reporting_that_was_turned_off_is_restored() {
	lit pi-lamp
	bus=$(basename /sys/bus/i2c/devices/i2c-*)
	/usr/sbin/i2cset -f -y ${bus#i2c-} 0x28 5 0
	is $CHIP/reporting 0
	becomes $CHIP/reporting 1 2200
}

t_the_loading_pulse_takes_no_light_from_the_first() {
	plug pi-lamp
	put $LED/multi_intensity "1 1 1"
	light 1
	light 0
	for colour in red green blue; do
		between $CHIP/$colour/lit_pulses 1 10
		is $CHIP/$colour/pulses $((got + 1))
	done
}

t_thermal_shutdown_is_not_reported() {
	lit pi-lamp
	put $CHIP/overheated 1
	shows 0 0 0
	put $CHIP/overheated 0
	shows $full $full $full
	events
}

t_if_thermal_shutdown_latches_shorts() {
	for case in "pi-lamp:red-short green-short blue-short" "pi-projector:"; do
		lit ${case%:*}
		put $CHIP/short_when_hot 1
		put $CHIP/overheated 1
		ms 200
		[ -z "${case#*:}" ] || is $DEV/fault "${case#*:}"
		put $CHIP/overheated 0
		shows 0 0 0
		is $DEV/state blocked
		between $BOARD/irqs 1 3
		put $DEV/fault_clear 1
		shows $full $full $full
	done
}
