# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Dips of the LM3435's supply, which reset it, and what an owner can see of them

RT=1
PCA9685=1
NOT_ON_PCA9685='fast_frames|projector'

# Three pulses then fit in the start-up time, in which each reads as a short.
lit_fast() {
	plug $1
	put $DEV/frame_rate_hz 1000
	light 1023
}

t_a_dip_under_fast_frames_is_no_fault() {
	for board in pi-lamp pi-lamp-edge pi-lamp-polled; do
		lit_fast $board
		for wait in 0 1 2 3 4 5 6 7; do
			ms $((200 + wait))
			put $CHIP/reset 1
		done
		ms 200
		between $CHIP/fault_at_ns 1 1000000000000000
		events
		is $DEV/reset_count 8
		measure 20
		for colour in red green blue; do
			between $CHIP/$colour/lit_pulses 19 30
		done
	done
}

t_a_dip_is_no_fault_for_a_projector_with_a_slow_vout() {
	plug projector-slow
	light 1023 400
	put $CHIP/reset 1
	ms 500
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
	is $DEV/reset_count 1
	events
}

t_a_short_with_a_dip_under_fast_frames_gets_one_more_look() {
	lit_fast pi-lamp
	put $CHIP/restart_meter 1
	put $CHIP/reset 1
	put $CHIP/green/short 1
	becomes $DEV/fault green-short 100
	between $CHIP/green/short_pulses 4 8
	events green-short
}

# Any colour may be the first to read as a short then.
t_a_short_that_resets_the_chip_under_fast_frames_darkens_all() {
	lit_fast pi-lamp
	put $CHIP/restart_meter 1
	put $CHIP/short_resets 1
	put $CHIP/green/short 1
	ms 1000
	events "red-short green-short blue-short"
	between $CHIP/green/short_pulses 4 10
}

# No fault can latch then, and each reset gives the resistor's current to all colours.
t_a_short_that_resets_the_chip_at_each_pulse_ends_the_light() {
	for board in pi-lamp pi-lamp-polled; do
		plug $board
		light 1023
		put $CHIP/short_resets 1
		put $CHIP/green/short 1
		becomes $CHIP/powered 0 700
		put $CHIP/short_resets 0
		put $CHIP/green/short 0
		light 0
		light 1023 2000
		is $CHIP/power_ups 1
		is $DEV/fault io-error
		is $DEV/reset_count 5
		put $DEV/fault_clear 1
		shows $PI_FULL $PI_FULL $PI_FULL
	done
	logged 2 "dark until fault_clear"
}

t_flashes_hide_no_short_that_resets_the_chip() {
	for times in "10 10 50" "20 300 12" "20 1200 7"; do
		plug pi-lamp
		context=$times
		put $CHIP/short_resets 1
		put $CHIP/green/short 1
		lab blink $LED/brightness 1023 $times
		is $DEV/reset_count 5
		light 1023
		is $CHIP/powered 0
	done
}

t_rare_resets_between_flashes_do_not_end_the_light() {
	plug pi-lamp
	for _ in $(seq 6); do
		light 1023 20
		put $CHIP/reset 1
		light 0 61000
	done
	is $DEV/reset_count 6
	light 1023
	shows $PI_FULL $PI_FULL $PI_FULL
}

t_a_wait_for_the_bus_before_the_light_is_no_error_and_hides_no_reset() {
	for reset in 0 1; do
		plug pi-lamp
		light 1023
		light 0 10
		put $CHIP/restart_meter 1
		# Each of the display's frames then takes 0.6 s.
		put $BOARD/i2c/hz 15000
		put $BOARD/display 1
		ms 1
		put $BOARD/display 0
		light 900 300
		put $CHIP/reset $reset
		ms 500
		put $BOARD/i2c/hz 100000
		near $CHIP/red/peak_ua 307000 1
		events
	done
}

t_reset_count_wakes_poll() {
	plug pi-lamp
	light 1023
	is $DEV/reset_count 0
	lab poll $DEV/reset_count 1000 >/tmp/polled &
	ms 100
	put $CHIP/reset 1
	wait $! || fail "poll() timed out"
	is /tmp/polled 1
}

t_neither_a_power_down_nor_a_stray_write_counts_as_a_reset() {
	plug pi-lamp
	light 1023
	light 0 1200
	light 1023
	suspend_and_resume
	ms 200
	bus=$(basename /sys/bus/i2c/devices/i2c-*)
	/usr/sbin/i2cset -f -y ${bus#i2c-} 0x28 5 0
	becomes $CHIP/reporting 1 2200
	is $DEV/reset_count 0
}

t_resets_send_one_uevent_a_second_and_the_last_count() {
	plug pi-lamp
	light 1023
	lab events resets >/tmp/resets &
	for _ in $(seq 10); do
		ms 240
		put $CHIP/reset 1
	done
	light 1023 200
	light 0 1200
	kill $!
	is $DEV/reset_count 10
	sent=$(awk '$1 - last < 990000000 { print "early" }
		{ last = $1; printf "%s ", $2 }' /tmp/resets)
	case $sent in
	"1 "?" "?" 10 ") ;;
	*) fail "the counts that were sent are $sent" ;;
	esac
	events
}

t_each_fault_name_has_a_count() {
	plug pi-lamp
	light 1023
	put $CHIP/red/short 1
	ms 50
	put $DEV/fault_clear 1
	put $CHIP/blue/open 1
	ms 100
	put $BOARD/i2c/fail_in 1
	ms 300
	counts=$(cd $DEV/fault_counts && grep . ./* | tr '\n' ' ')
	[ "$counts" = "$(printf './%s ' blue-open:1 blue-short:0 green-open:0 green-short:0 \
		io-error:1 red-open:0 red-short:2)" ] || fail "the counts are $counts"
	is $DEV/fault_count 4
}
