# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 under light that changes quickly: no overdrive, and no hidden short. The boards
# have the overlay's defaults, so the resistors give 2 A to LEDs for 350 mA.

KERNEL=stock
LONG=1
PCA9685=1
NOT_ON_PCA9685='projector|sequence'

SWITCHES="none delay_from_fall single_latch i2c_without_en"

# shorted BOARD SWITCH COLOUR
shorted() {
	plug $1
	context="$1, $2"
	[ $2 = none ] || put $CHIP/$2 1
	put $CHIP/$3/short 1
}

# cut_off COLOUR [MOST-PULSES]
cut_off() {
	ms 100
	between $CHIP/$1/short_pulses 3 ${2:-15}
	is $DEV/fault $1-short
}

over_limit_pulses() {
	for colour in red green blue; do
		between $CHIP/$colour/over_limit_pulses $1 $2
	done
}

t_a_projectors_power_up_gives_two_pulses_over_the_limit_at_most() {
	# At each point of a frame
	for wait in 0 1 2 3 4 5 6 7; do
		plug pi-projector
		ms $wait
		light 1023 100
		over_limit_pulses 1 2
	done
}

t_if_a_projectors_chip_answers_late() {
	plug pi-projector
	put $CHIP/answers_after_us 4500
	light 1023 100
	over_limit_pulses 2 3
	shows 113720 113720 113720
	events
}

t_a_blinking_projector_powers_up_once() {
	for times in "4 4 100" "10 10 50" "100 900 3"; do
		plug pi-projector
		lab blink $LED/brightness 1023 $times
		is $CHIP/power_ups 1
		over_limit_pulses 1 2
		events
	done
}

t_a_projector_rests_at_the_lowest_codes_for_a_second() {
	plug pi-projector
	light 1023
	light 0 20
	put $CHIP/restart_meter 1
	ms 900
	# Code 4 of 2 A
	is $CHIP/green/peak_ua 7820
	is $DEV/state off
	becomes $CHIP/powered 0 100
	quiet 1500
	events
}

t_a_projector_whose_leds_stand_the_resistors_goes_off_at_once() {
	plug ti-projector
	light 1023
	light 0 5
	is $CHIP/powered 0
}

t_a_reset_while_a_projector_rests_drops_en() {
	plug pi-projector
	light 1023
	light 0
	put $CHIP/reset 1
	becomes $CHIP/powered 0 120
	events
}

t_blinks_hide_no_short_from_a_projector() {
	for board in pi-projector ti-projector; do
		for switch in $SWITCHES; do
			for times in "10 10 30" "4 4 60" "1 12 40" "4 1200 5"; do
				shorted $board $switch red
				context="$context, $times"
				lab blink $LED/brightness 1023 $times
				cut_off red
				is $CHIP/powered 0
			done
		done
	done
}

t_a_short_that_appears_in_a_blinking_projector() {
	for times in "10 10" "4 4" "2 30"; do
		plug pi-projector
		context=$times
		lab blink $LED/brightness 1023 $times 20
		put $CHIP/blue/short 1
		lab blink $LED/brightness 1023 $times 40
		cut_off blue
	done
}

t_colours_in_turn_hide_no_short() {
	for switch in $SWITCHES; do
		shorted pi-lamp $switch red
		put $LED/multi_intensity "0 1023 0"
		light 1023
		for _ in $(seq 60); do
			put $LED/multi_intensity "1023 0 0"
			ms 2
			put $LED/multi_intensity "0 1023 0"
			ms 3
		done
		cut_off red
		measure 50
		between $CHIP/green/lit_pulses 19 30
	done
}

t_sequences_in_turn_hide_no_short() {
	shorted pi-lamp none red
	put $DEV/sequence green:1
	light 1023
	for _ in $(seq 60); do
		put $DEV/sequence red:1
		ms 3
		put $DEV/sequence green:1
		ms 3
	done
	cut_off red
}

t_rare_flashes_hide_no_short() {
	for switch in $SWITCHES; do
		for times in "4 1200 12" "22 1200 12" "3 20 40"; do
			shorted pi-lamp $switch green
			context="$context, $times"
			lab blink $LED/brightness 1023 $times
			cut_off green
		done
	done
}

# without_the_wire BOARD POLLED-BOARD: a projector has 13 more frames until the next check.
without_the_wire() {
	for times in "4 1200 12" "3 20 40" "10 10 30" "2 2 150"; do
		for board in "$2 none" "$1 fault_wire_off"; do
			shorted $board green
			context="$context, $times"
			lab blink $LED/brightness 1023 $times
			cut_off green $((15 + 13))
		done
	done
}

t_blinks_hide_no_short_without_the_fault_wire() {
	without_the_wire pi-lamp pi-lamp-polled
}

t_blinks_hide_no_short_from_a_projector_without_the_fault_wire() {
	without_the_wire pi-projector pi-projector-polled
}

# The proof is made with the least light that the chip can judge.
t_the_proof_adds_little_light_to_a_sequence() {
	plug pi-lamp
	light 1023
	light 0
	put $CHIP/mean_ms 2000
	put $CHIP/restart_meter 1
	lab blink $LED/brightness 1023 5 35 50
	between $CHIP/red/mean_ua $((PI_FULL / 10)) $((PI_FULL * 15 / 100))
	events
}

t_a_display_delays_the_end_of_no_flash_of_a_sequence() {
	plug pi-lamp
	put $BOARD/i2c/hz 40000
	light 1023
	light 0 300
	for _ in $(seq 12); do
		put $LED/brightness 1023
		ms 8
		put $BOARD/display 1
		ms 1
		put $BOARD/display 0
		put $LED/brightness 0
		ms 4
		put $CHIP/mean_ms 200
		put $CHIP/restart_meter 1
		ms 300
		between $CHIP/red/mean_ua 0 $((PI_FULL / 100))
	done
}

t_a_new_sequence_waits_only_briefly_for_a_dim_colours_proof() {
	plug pi-lamp
	for flashes in 4 5 6; do
		put $DEV/sequence "red:1 green:1 blue:1"
		lab blink $LED/brightness 1 30 30 $flashes
		light 1
		put $DEV/sequence green:1
		measure 200
		is $CHIP/red/pulses 0
		light 1023
		light 0
	done
}

t_full_cooling_waits_for_no_proof_of_a_sequence() {
	plug lamp-ambient
	put $DEV/ambient/enable 0
	put $DEV/frame_rate_hz 50
	light 1023
	cooling=$(echo /sys/class/thermal/cooling_device*/cur_state)
	for _ in $(seq 12); do
		put $cooling 0
		ms 25
		put $cooling 10
		ms 3
		put $CHIP/restart_meter 1
		ms 60
		is $CHIP/green/pulses 0
	done
}

random_requests() {
	cat <<-END
		10 $LED/brightness %
		40 $LED/brightness 0
		20 $LED/brightness 1023
		10 $LED/multi_intensity % % %
		10 $LED/multi_intensity 1023 % %
		10 $LED/multi_intensity 0 % %
		10 $DEV/sequence red:1 green:1 blue:1
		3 $DEV/sequence blue:2 red:1
		3 $DEV/sequence green:1 blue:1
		5 $DEV/frame_rate_hz 50
		5 $DEV/frame_rate_hz 120
		60 sleep 60
		10 sleep %
		1 sleep 60000
	END
}

# at_random BOARD: two threads switch the light, over a short.
at_random() {
	for round in $((${seed:-1} * 2)) $((${seed:-1} * 2 + 1)); do
		for switch in $SWITCHES; do
			shorted $1 $switch red
			context="$context, round $round"
			[ ! -e $DEV/sequence ] || [ -n "$wiring" ] || put $DEV/frame_rate_hz 120
			random_requests >/tmp/operations
			lab stress /tmp/operations $round${#switch} 1000 >/dev/null
			cut_off red
		done
	done
}

t_random_requests_over_a_short() {
	at_random pi-lamp
}

t_random_requests_over_a_projectors_short() {
	at_random pi-projector
	at_random ti-projector
}
