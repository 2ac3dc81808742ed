# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435's light to the microsecond. Lockdep widens the gaps between pulses,
# so this suite runs on the distribution's kernel.

KERNEL=stock
METER_MS=400 TOLERANCE=2

t_the_light_follows_the_formula() {
	plug lamp
	for mix in "1023 1023 1023 1023" "512 1023 700 300" "900 200 1023 0" "200 600 900 1023"; do
		set -- $mix
		put $LED/multi_intensity "$2 $3 $4"
		light $1
		shows $((RED * $1 * $2 / 1046529)) $((FULL * $1 * $3 / 1046529)) \
			$((FULL * $1 * $4 / 1046529))
	done
}

t_resistors_limits_and_delays() {
	plug lamp-tuned
	logged 1 "led@2: more than 1.5 A needs VIN of 4.5 V and a heat sink"
	light 1023
	is $CHIP/red/delay_us 5
	is $CHIP/green/delay_us 15
	is $CHIP/blue/delay_us 25
	shows 331333 163667 646667
	light 100
	shows 32388 15999 63213 5
	near $CHIP/red/peak_ua 600000 1
}

t_deep_dimming_is_linear_and_keeps_the_hue() {
	plug lamp
	for level in 100 64 63 30 12 7 5; do
		light $level
		shows $((RED * level / 1023)) $((FULL * level / 1023)) $((FULL * level / 1023)) 5
	done
	is $CHIP/green/code 64
	events
}

t_the_least_request_gives_light() {
	plug lamp
	put $LED/multi_intensity "1 1 1"
	light 1
	measure 100
	for colour in red green blue; do
		between $CHIP/$colour/lit_pulses 9 17
		between $CHIP/$colour/shortest_ns 9500 15000
	done
}

# formula BOARD BRIGHTNESS RED GREEN BLUE: sets $uas to the three mean currents for that mix.
formula() {
	case $1 in
	lamp) red=$RED rest=$FULL ;;
	pi-lamp) red=$PI_FULL rest=$PI_FULL ;;
	ti-lamp) red=$FULL rest=$FULL ;;
	esac
	uas="$((red * $2 * $3 / 1046529)) $((rest * $2 * $4 / 1046529))"
	uas="$uas $((rest * $2 * $5 / 1046529))"
}

# Each at the lowest brightness at which its dimmest colour still has 100 pulses a second
t_a_mix_holds_as_it_dims() {
	METER_MS=600
	for case in "lamp 1 1023 300 0" "pi-lamp 5 1023 300 0" "ti-lamp 5 1023 300 0" \
		"lamp 4 1023 60 0" "pi-lamp 20 1023 60 0" "ti-lamp 22 1023 60 0" \
		"pi-lamp 51 1023 60 0" "ti-lamp 200 7 400 1023"; do
		set -- $case
		plug $1
		context=$case
		put $LED/multi_intensity "$3 $4 $5"
		light $2
		formula "$@"
		shows $uas 3
		for colour in red green; do
			between $CHIP/$colour/longest_period_ns 2400000 10100000
			near $CHIP/$colour/shortest_period_ns $got 2
		done
	done
}

t_below_that_the_brightest_colour_stays_lit() {
	plug ti-lamp
	# 10 us of 601 mA, a hundred times a second
	least=601
	put $LED/multi_intensity "1023 300 0"
	light 1
	shows $least 0 0 5
	light 4
	shows $((FULL * 4 / 1023)) $least 0 5
	put $LED/multi_intensity "20 20 20"
	shows $least $least $least 5
	is $DEV/state on
}

t_a_plain_led_is_lit_whatever_the_others_do() {
	plug lamp-plain-fixed-green
	put /sys/class/leds/red:status/brightness 1023
	put /sys/class/leds/green:status/brightness 1
	shows $RED 1500 0 5
}

t_low_codes_are_not_rounded() {
	plug lamp-20ma
	put $CHIP/false_short_below 0
	put $LED/multi_intensity "1023 0 0"
	# Codes 5.5 and 8.3 of 10
	for level in 563 850; do
		light $level
		shows $((6243 * level / 1023)) 0 0
	done
}

t_late_interrupts_leave_the_light_steady() {
	METER_MS=2000
	# With the most flicker that each may have, in tenths of a percent
	for case in "lamp 40 8" "lamp 10 38" "lamp 1023 6" "pi-lamp 100 19" "ti-lamp 100 23"; do
		set -- $case
		plug $1
		context=$case
		with_late_interrupts
		light $2
		formula $1 $2 1023 1023 1023
		shows $uas
		between $CHIP/green/flicker_ppm 1000 ${3}000
	done
}

t_late_interrupts_leave_the_lowest_levels_true() {
	METER_MS=4000
	for case in lamp:1 pi-lamp:3 ti-lamp:3; do
		plug ${case%:*}
		with_late_interrupts
		light ${case#*:}
		formula ${case%:*} ${case#*:} 1023 1023 1023
		shows $uas
	done
}

t_a_very_late_interrupt_leaves_no_long_gap() {
	plug pi-lamp
	light 1
	put $BOARD/latency_gap_us 5000
	put $BOARD/latency_us 1000
	measure 3000
	between $CHIP/green/longest_period_ns 90000000 115000000
}

t_a_blink_after_a_pause_shows() {
	for case in "pi-lamp red 1023 0 0" "pi-lamp blue 0 0 1023" "ti-lamp green 0 1 0"; do
		set -- $case
		plug $1
		put $LED/multi_intensity "$3 $4 $5"
		light 1023 20
		light 0
		get $CHIP/powered_at_ns
		between $CHIP/$2/first_lit_at_ns $((got + 5000000)) $((got + 8000000))
		[ $1 = ti-lamp ] || between $CHIP/$2/lit_pulses 5 7
	done
}

t_a_fade_settles_the_right_way() {
	plug lamp-one
	put $DEV/frame_rate_hz 1000
	last=0
	for level in $(seq 1 130) $(seq 508 516) 1022 1023; do
		light $level 5
		put $CHIP/restart_meter 1
		ms 10
		# Timer jitter is worth up to 2 us.
		between $CHIP/red/peak_charge $((last - last / 500 - 94000000)) 1000000000000
		last=$got
	done
	lab fade $LED/brightness 1023 0 1000
	lab fade $LED/brightness 0 200 3000
	events
}

t_frame_rate() {
	plug lamp
	is $DEV/frame_rate_hz 400
	light 1023
	put $DEV/frame_rate_hz 2000
	shows 263333 395000 395000
	between $CHIP/red/pulses 800 820
	put $DEV/frame_rate_hz 50
	measure 2000
	near $CHIP/red/pulses 100 2
	near $CHIP/green/mean_ua 497375 2
	for junk in 49 2001 0 -400 fast 400Hz; do
		refuses $DEV/frame_rate_hz $junk "Invalid argument"
	done
}

t_late_interrupts_cost_under_one_percent() {
	plug lamp
	light 1023
	put $BOARD/latency_us 100
	measure 2000
	near $CHIP/red/mean_ua $RED 1
	near $CHIP/green/mean_ua $FULL 1
	near $CHIP/blue/mean_ua $FULL 1
	between $CHIP/green/longest_ns 850000 950000
}

t_a_pin_rests_between_nearly_full_pulses() {
	plug lamp-one
	put $DEV/frame_rate_hz 2000
	put $LED/multi_intensity 96
	put $BOARD/latency_us 5
	lab fade $LED/brightness 1000 1023 20000
	between $CHIP/red/lit_pulses 900 1100
	is $SIM/violations 0
}

t_frame_rate_holds_under_load() {
	plug lamp
	light 1023
	measure 0
	lab spin 250 >/dev/null &
	lab spin 250 >/dev/null
	wait $!
	near $CHIP/green/mean_ua $FULL 2
	near $CHIP/green/shortest_ns 798000 5
}

t_if_the_delay_runs_from_the_last_fall() {
	plug lamp
	put $CHIP/delay_from_fall 1
	light 1023
	shows $RED $FULL $FULL
	# A short pulse then gives the whole delay's worth more.
	light 10
	measure 100
	near $CHIP/green/longest_ns 160000 8
	events
}

t_if_the_chip_ignores_short_pulses() {
	for case in pi-lamp:25 pi5-lamp:25 lamp-delay-15:10; do
		plug ${case%:*}
		put $CHIP/least_pulse_us ${case#*:}
		light 1023
		is $CHIP/red/over_limit_ns 0
		between $CHIP/red/lit_pulses 10 30
	done

	# Beyond that, the first slot after a power-up has the resistor's current.
	plug pi-lamp
	put $CHIP/least_pulse_us 35
	light 1023
	near $CHIP/red/over_limit_ns 798000 5
	put $SIM/violations 0
}

t_posted_writes_squeeze_no_pulse() {
	for board in pi-lamp lamp-polled-one; do
		plug $board
		put $CHIP/least_pulse_us 25
		put $BOARD/posted_us 5
		light 1023
		is $CHIP/red/over_limit_ns 0
		between $CHIP/red/lit_pulses 10 30
		light 0
	done
}

t_if_false_shorts_reach_higher_codes() {
	plug lamp-tuned
	put $CHIP/false_short_below 100
	light 1023
	put $LED/multi_intensity "50 50 1023"
	ms 100
	# Red has a ti,min-microamp above that code, and green has not.
	events green-short
	measure 100
	between $CHIP/red/lit_pulses 39 50
	is $BOARD/irqs 1
}

t_the_standard_resistor_for_half_an_ampere() {
	plug lamp-49k9
	light 1023
	measure 20
	near $CHIP/green/peak_ua 495992 1
}

t_if_the_converter_regulates_badly_under_its_minimum() {
	plug ti-lamp
	put $CHIP/unsteady_below_ua 595000
	for level in 1023 409 100; do
		light $level
		mean=$((FULL * level / 1023))
		shows $mean $mean $mean 2
	done

	# The overlay's defaults keep the same board under its minimum even at full brightness.
	plug ti-lamp-defaults
	put $CHIP/unsteady_below_ua 595000
	light 1023
	measure 500
	between $CHIP/red/mean_ua 50000 $((PI_FULL * 12375 * 85 / 16500 / 100))
	between $CHIP/red/flicker_ppm 30000 1000000
	is $DEV/fault none
}

t_if_the_capacitors_forget_vout() {
	plug lamp
	put $CHIP/vout_memory_us 5000
	put $BOARD/irqs 0
	# Only the first pulse is off, but red's is over its limit for a slot.
	light 1023
	near $CHIP/red/peak_ua 1500000 1
	between $CHIP/red/over_limit_ns 700000 833333
	shows $RED $FULL $FULL

	# Once frames are left out, every pulse is a first one.
	put $LED/multi_intensity "1 1 1"
	light 1
	measure 200
	near $CHIP/red/peak_ua 140762 2
	near $CHIP/green/peak_ua 46920 2
	is $DEV/fault none
	is $BOARD/irqs 0

	put $CHIP/green/short 1
	becomes $DEV/fault green-short 100
	no_pulse_after_fault green
}

t_the_probe_notes_a_missing_minimum() {
	for case in ti-lamp:0 ti-lamp-no-blue-min:1 pi-lamp:1; do
		dmesg -c >/dev/null
		plug ${case%:*}
		logged ${case#*:} 'no ti,min-microamp'
	done
}
