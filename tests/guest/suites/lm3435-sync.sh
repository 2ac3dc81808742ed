# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 in step with a sync signal. lm3435-sync-accuracy has the microseconds.

RT=1

P60=16666667

# lit COLOUR PULSES [US]: since the meter's restart, and with so much light in all
lit() {
	is $CHIP/$1/lit_pulses $2
	[ $# = 2 ] || between $CHIP/$1/light_ns $(($3 * 1000 - 5000)) $(($3 * 1000 + $2 * SLACK_NS))
}

# What the timer's own latency adds to each pulse of a strobe
SLACK_NS=$((LATE_NS + 10000))

dark_for() {
	measure $1
	for colour in red green blue; do
		lit $colour 0
	done
}

# last NUMBER [COLOUR]: in sync_last
last() {
	read -r number time colour <$DEV/sync_last
	[ "$number $colour" = "$1 ${2:-}" ] || fail "sync_last has '$number $colour', not '$*'"
}

t_defaults_and_limits() {
	plug pi-lamp
	for case in sync_mode:free sync_state:free sync_frames:0 sync_delay_us:0 \
		sync_width_us:1000 spin_us:0 'sync_last:0 0'; do
		is $DEV/${case%:*} "${case#*:}"
	done
	for case in sync_mode:locked sync_mode:1 sync_frames:201 sync_frames:-1 spin_us:201 \
		sync_delay_us:1000001 sync_width_us:0 sync_width_us:1000001 sync_width_us:1ms \
		sync_trigger:0 sync_trigger:2; do
		refuses $DEV/${case%:*} ${case#*:} "Invalid argument"
	done
	refuses $DEV/sequence off:1 "Invalid argument"

	# Three slots need 165 us, and a step 55.
	put $DEV/sync_width_us 164
	refuses $DEV/sync_mode strobe "Invalid argument"
	strobes step 55
	refuses $DEV/sync_width_us 54 "Invalid argument"

	plug pi-projector
	[ ! -e $DEV/sync_mode ] || fail "an external sequence has sync_mode"
}

t_a_dark_slot() {
	plug pi-lamp
	put $DEV/sequence "red:1 off:2 blue:1"
	is $DEV/sequence "red:1 off:2 blue:1"
	light 1023
	# 625 us less 35, in 2500
	shows 82600 0 82600
}

t_the_pin_locks_and_its_loss_is_dark() {
	plug pi-sync-lamp
	is $DEV/sync_mode lock
	is $DEV/sync_state waiting
	light 1023
	dark_for 100
	lab poll $DEV/sync_state 1000 >/tmp/polled &
	ms 100
	for lost in sync_wire_off sync/missing; do
		locks $P60 7
		measure 200
		near $CHIP/green/lit_pulses 84 3
		near $CHIP/green/mean_ua $PI_FULL 6

		wait $!
		is /tmp/polled locked
		lab poll $DEV/sync_state 1000 >/tmp/lost &
		ms 100
		put $CHIP/$lost 1000
		wait $!
		is /tmp/lost waiting
		read -r _ time <$DEV/sync_last
		between $CHIP/blue/dark_at_ns $time $((time + 3 * P60))
		dark_for 100

		lab poll $DEV/sync_state 1000 >/tmp/polled &
		ms 100
		put $CHIP/$lost 0
	done
	wait $!
	events
}

t_one_long_frame_also_ends_within_three_periods() {
	plug pi-sync-lamp
	put $DEV/sync_frames 1
	light 1023
	for delay in 0 1000 40000 99000; do
		put $DEV/sync_delay_us $delay
		locks 100000000 1
		ms 200
		put $SIGNAL/period_ns 0
		ms 500
		get $SIGNAL/edge_at_ns
		between $CHIP/blue/dark_at_ns $got $((got + 300000000 + SLACK_NS))
	done
}

t_a_missing_or_an_extra_edge_keeps_the_lock() {
	plug pi-sync-lamp
	light 1023
	locks $P60 7
	put $CHIP/restart_meter 1
	for case in missing:1 extra_us:8000 extra_us:1000 extra_us:15500; do
		put $SIGNAL/${case%:*} ${case#*:}
		ms 300
	done
	between $CHIP/red/longest_period_ns 2380000 $((2381000 + 2 * SLACK_NS))
	between $CHIP/red/shortest_period_ns $((2381000 - 2 * SLACK_NS)) 2381000
}

t_it_follows_another_rate() {
	plug pi-sync-lamp
	put $DEV/sync_frames 2
	light 1023
	for period in 20000000 10000000 20000000 17000000; do
		put $SIGNAL/period_ns $period
		ms 500
		measure 100
		near $CHIP/red/longest_period_ns $((period / 2)) 4
	done
}

t_frames_that_do_not_fit_stay_dark() {
	plug pi-sync-lamp
	put $DEV/sync_frames 40
	light 1023
	put $SIGNAL/period_ns $P60
	ms 200
	dark_for 300
	is $DEV/sync_state waiting
	logged 1 "cannot lock to the sync signal: the frame rate would be over 2000 Hz"
	put $DEV/sync_frames 4
	is $DEV/sync_state locked
	measure 100
	near $CHIP/red/lit_pulses 24 5
}

t_blinks_keep_the_lock() {
	plug pi-sync-lamp
	locks $P60 7
	put $CHIP/restart_meter 1
	light 1023 20
	light 0 1500
	is $CHIP/powered 0
	light 1023 20
	between $CHIP/red/lit_pulses 8 14
	between $SIGNAL/late_ns 0 $((2 * SLACK_NS))
}

t_a_strobe_after_a_minute_is_whole() {
	plug pi-sync-lamp
	strobes strobe 3000
	light 1023 60000
	is $CHIP/power_ups 1
	lit red 0
	edges 1 10
	for colour in red green blue; do
		lit $colour 1 965
		near $CHIP/$colour/peak_ua 350000 1
	done
	last 1
}

t_a_trigger_straight_after_the_brightness() {
	for board in pi-lamp lamp-slow pi5-sync-lamp; do
		plug $board
		strobes strobe 5000
		put $DEV/sequence green:1
		put $LED/brightness 1023
		put $DEV/sync_trigger 1
		ms 20
		lit green 1 4965
		last 1
	done
}

t_an_edge_during_a_strobe_is_counted_and_ignored() {
	plug pi-sync-lamp
	strobes step 5000
	light 1023
	put $SIGNAL/extra_us 2000
	edges 1 10
	last 2 off
	lit red 1 4965
	lit green 0
	edges 1 10
	last 3 green
}

t_steps_give_a_camera_one_colour_a_picture() {
	plug pi-scanner
	put $CAMERA/exposure_us 4000
	ms 50
	for case in 1:blue 2:off 3:red 4:blue; do
		lab poll $DEV/sync_last 1000 >/tmp/polled &
		ms 50
		edges 1 10
		wait $!
		last ${case%:*} ${case#*:}
		is /tmp/polled "$number $time $colour"
		between $SIGNAL/edge_at_ns $((time - SLACK_NS)) $time
	done
	is $CAMERA/colors $((0x4014))
	lit red 1 1965
	get $SIGNAL/edge_at_ns
	between $CHIP/blue/dark_at_ns $((got + 2500000)) $((got + 2500000 + 2 * SLACK_NS))

	# The steps go on in the dark and at a new width, and begin again with the mode.
	light 0
	edges 3 10
	last 7 off
	light 1023
	put $DEV/sync_width_us 1000
	edges 2 10
	last 9 red
	edges 1 10
	put $DEV/sync_mode step
	edges 1 10
	last 11 blue
}

t_a_falling_edge() {
	plug pi-sync-lamp-falling
	strobes step 1000
	light 1023
	edges 1 10
	get $SIGNAL/edge_at_ns
	between $CHIP/red/first_lit_at_ns $((got + 100000)) $((got + 100000 + 2 * SLACK_NS))
}

t_edges_need_neither_the_bus_nor_a_task() {
	for load in task display; do
		plug pi-sync-lamp
		strobes step 1000
		light 1023
		[ $load = task ] || with_a_display
		put $SIGNAL/count 30
		put $SIGNAL/period_ns 10000000
		[ $load = display ] || put $BOARD/busy_ms 320
		ms 320
		lit red 10 9650
	done
}

t_a_failing_bus_ends_the_strobes() {
	plug pi-sync-lamp
	strobes strobe 1000
	light 1023
	put $SIGNAL/period_ns 10000000
	put $BOARD/i2c/dead 1
	becomes $DEV/fault io-error 120
	dark_for 100
	put $BOARD/i2c/dead 0
	becomes $DEV/fault none 1000
	measure 100
	near $CHIP/red/lit_pulses 10 10
}

# found_red_short PULSES: in so many at most, and 25 ms of current
found_red_short() {
	becomes $DEV/fault red-short 2000
	between $CHIP/red/short_pulses 3 $1
	lasted $CHIP/red/short_ns 25
	is $CHIP/red/pulses_into_short 0
}

t_a_short_gets_three_pulses_however_long_the_slot() {
	for board in pi-sync-lamp pi5-sync-lamp; do
		for case in strobe:1000000 strobe:21000 step:14000 step:500 lock:1; do
			plug $board
			context="$board, $case"
			put $DEV/sync_frames 1
			strobes ${case%:*} ${case#*:}
			light 1023
			put $CHIP/red/short 1
			put $SIGNAL/period_ns 100000000
			found_red_short 3
			ms 500
			between $CHIP/green/lit_pulses 1 1000
		done
	done
}

t_a_short_without_the_fault_wire() {
	plug pi-sync-lamp-polled
	strobes step 1000000
	light 1023
	put $CHIP/red/short 1
	put $DEV/sync_trigger 1
	becomes $DEV/fault red-short 100
	lasted $CHIP/red/short_ns 80
}

# Each new current needs a loading pulse, which restarts the chip's count of three.
t_a_new_brightness_for_each_strobe_hides_no_short() {
	for width in 100 2000 14000; do
		plug pi-lamp
		context=$width
		strobes step $width
		put $DEV/sequence red:1
		put $CHIP/red/short 1
		for level in $(seq 1000 -40 400); do
			put $LED/brightness $level
			put $DEV/sync_trigger 1
			ms 20
		done
		found_red_short 15
	done
}

t_nor_do_blinks_or_power_downs() {
	plug pi-sync-lamp
	put $CHIP/red/short 1
	locks 10000000 1
	put $DEV/sync_frames 1
	for _ in $(seq 12); do
		light 1023 22
		light 0 1100
	done
	found_red_short 15
}

t_a_proof_takes_no_light_from_a_strobe() {
	plug pi-lamp
	strobes step 5000
	put $DEV/sequence red:1
	for case in 1023:1 900:3; do
		light ${case%:*}
		put $CHIP/restart_meter 1
		put $DEV/sync_trigger 1
		ms 20
		lit red ${case#*:} 4965
	done
}

t_a_short_that_resets_the_chip_locks_slow_strobes_out() {
	for pulses in 1 2; do
		plug pi-sync-lamp
		strobes step 1000
		put $DEV/sequence red:1
		light 1023
		put $CHIP/short_resets $pulses
		put $CHIP/red/short 1
		edges 20 250
		is $DEV/state blocked
		between $CHIP/red/short_pulses 4 15
	done
}

t_noise_is_no_storm() {
	for latch in 0 1; do
		plug pi-sync-lamp
		put $BOARD/latch_edges $latch
		strobes strobe 1000
		light 1023
		put $SIGNAL/noise 1
		ms 200
		put $BOARD/irqs 0
		dark_for 500
		between $BOARD/irqs 8 40
		put $SIGNAL/noise 0
		ms 100
		edges 3 10
		lit red 3
	done
}

t_ringing_is_one_edge() {
	for latch in 0 1; do
		plug pi-sync-lamp
		put $BOARD/latch_edges $latch
		strobes step 200
		light 1023
		put $SIGNAL/ringing 8
		edges 30 2
		last 30 blue
		lit red 10
		between $BOARD/irqs 30 90
	done
}

t_only_a_sync_mode_listens() {
	plug pi-sync-lamp
	put $SIGNAL/period_ns 10000000
	put $DEV/sync_mode free
	is $DEV/sync_state free
	put $BOARD/irqs 0
	light 1023
	shows $PI_FULL $PI_FULL $PI_FULL
	is $BOARD/irqs 0
	put $DEV/sync_mode lock
	becomes $DEV/sync_state locked 100
}

t_suspend_and_unbind_under_a_signal() {
	plug pi-sync-lamp
	light 1023
	locks 10000000 4
	suspend_and_resume
	ms 200
	measure 100
	near $CHIP/red/lit_pulses 40 5
	put $SIGNAL/noise 1
	ms 5
	unbind
	is $CHIP/pins 0
	quiet 200
}
