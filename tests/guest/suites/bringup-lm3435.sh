# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# lm343x-bringup on an LM3435: each wire cut or crossed, each switch turned, and each way to stop

KERNEL=stock
COMPAT=1
LONG=1
# shellcheck source=tests/guest/bringup.sh
. /tests/guest/bringup.sh

# miswired KNOB VALUE TEXT...: it names the cause, and never asks for the LEDs.
miswired() {
	plug pi-lamp
	context="$1=$2"
	put $CHIP/$1 $2
	shift 2
	MISWIRED=1 bring_up 1 "$@"
	never_said 'connect the LEDs'
}

t_each_ctrl_wire_cut() {
	for case in r:red:0 g:green:1 b:blue:2; do
		color=${case#*:}
		miswired ${case%%:*}ctrl_wire_off 1 \
			"GPIO ${case##*:} latched no open ${color%:*} LED"
		[ "$(grep -c '^PROBLEM' /tmp/said)" = 2 ] || fail_with_dialogue "more was blamed"
		never_said dtparam=
	done
}

t_each_pair_of_ctrl_wires_crossed() {
	miswired wire_gpios 0x543201 dtparam=red_pin=1 dtparam=green_pin=0 'ok       CTRL: GPIO 2'
	miswired wire_gpios 0x543012 dtparam=red_pin=2 dtparam=blue_pin=0 'ok       CTRL: GPIO 1'
	miswired wire_gpios 0x543120 dtparam=green_pin=2 dtparam=blue_pin=1 'ok       CTRL: GPIO 0'
}

t_crossed_wires_spare_leds_that_were_left_connected() {
	FORGETFUL=1 miswired wire_gpios 0x543201 'latched no open red LED'
}

t_an_inverted_ctrl_wire() {
	plug lamp-one
	put $CHIP/unplugged 1
	put $CHIP/wires_inverted 1
	bring_up 1 'CTRL rests high'
	never_said 'connect the LEDs'
	# That wire makes a pulse while the chip is off.
	is $SIM/last_violation 'pulse before the end of start-up'
	put $SIM/violations 0
}

t_the_en_wire() {
	miswired en_wire_off 1 'EN does not rise'
	miswired wires_high $EN 'EN does not switch the chip off'
	miswired wires_inverted $EN 'EN is inverted' dtparam=enable_active=low
	# Crossed with FAULT, and with RCTRL, which then rises while the chip is off
	miswired wire_gpios 0x534210 'EN does not rise'
	is $SIM/violations 0
	miswired wire_gpios 0x540213 'EN does not rise'
	is $SIM/last_violation 'pulse before the end of start-up'
	put $SIM/violations 0
}

t_the_i2c_wires() {
	miswired ../i2c/dead 1 'I2C: nothing answers at 0x28'
}

t_the_fault_wire() {
	miswired fault_wire_off 1 'FAULT stays low'
	miswired wires_high $FAULT 'FAULT is active with no fault'
	miswired wires_inverted $FAULT 'FAULT is active with no fault'
}

t_meter_each_wire_above_3v3() {
	plug pi-lamp
	FAULT_V=3.4 bring_up 1 "3.4 V on FAULT's wire"
	OTHERS_V=5V bring_up 1 '5 V on the other wires (EN, SDA, SCL, CTRL)'
	never_powered
	# FAULT as an interrupt, and on a wire that the overlay leaves out
	for board in lamp-level lamp-polled; do
		plug $board
		SPARE_WIRE=1 FAULT_V=5 bring_up 1 "5 V on FAULT's wire"
		never_powered
	done
}

t_meter_checks_that_were_left_out() {
	for case in 'measured every wire:not measured' 'a fuse in:Only a fuse' \
		'an ohmmeter:may be on ground'; do
		plug pi-lamp
		at "${case%:*}" answer
		ANSWERS='n|' bring_up 1 "${case#*:}"
		never_powered
	done
}

t_meter_leds_with_a_grounded_cathode_get_no_vin() {
	plug pi-lamp
	at 'connect the LEDs' ground_a_cathode
	bring_up 1 'common cathode cannot be used' 'may be on ground. Leave VIN off'
	never_said '== The LEDs'
}

t_a_short_on_the_board() {
	miswired green/short 1 'green-short, with the LEDs unplugged'
}

t_a_slow_vout() {
	plug pi-lamp-slow-vout
	bring_up 1 'VOUT has not settled' dtparam=startup_us=20000
	is $SIM/last_violation 'pulse before the end of start-up'
	put $SIM/violations 0
}

t_leds_plugged_in_too_early_get_no_full_current() {
	plug pi-lamp
	at '== A second fault' put $CHIP/unplugged 0
	bring_up 1 'no longer open'
}

t_if_the_chip_answers_with_en_low() {
	plug pi-lamp
	put $CHIP/i2c_without_en 1
	bring_up 0 'ok       EN' 'differs  I2C with EN low: the chip answers'
}

t_if_only_one_fault_latches() {
	plug pi-lamp
	put $CHIP/single_latch 1
	bring_up 0 'differs  A second fault does not latch while FAULT is high (07h: 0x02)'
}

t_if_false_shorts_reach_higher_codes() {
	plug pi-lamp
	put $CHIP/false_short_below 100
	bring_up 0 'differs  The red LED needs'
	# Code 100 of 2 A, and the limit less a possible offset
	recommended blue_min_ua
	between /tmp/recommended 195504 232143
}

t_if_the_converter_regulates_badly() {
	plug lamp
	put $CHIP/unsteady_below_ua 595000
	bring_up 0 'differs  The green LED needs'
	recommended green_min_ua
	between /tmp/recommended 595000 892500
}

t_if_the_current_has_an_offset() {
	plug pi-lamp
	put $CHIP/offset_current 1
	SCOPE=1 bring_up 0 'differs  The current has an offset' 'max_ua from lm343x config'
}

# In TI's example, an offset adds a tenth to the minimum current.
t_scope_a_probes_error_is_no_offset_and_hides_none() {
	plug ti-lamp
	PROBE_PERCENT=108 SCOPE=1 bring_up 0 'ok       The current has no offset'
	plug ti-lamp
	put $CHIP/offset_current 1
	PROBE_PERCENT=92 SCOPE=1 bring_up 0 'differs  The current has an offset'
}

t_scope_the_warning_comes_before_the_probe() {
	plug lamp-one
	at '== With a scope' answer
	ANSWERS='q|' bring_up 1 'ground clip on GND only'
}

t_scope_a_current_that_no_offset_explains() {
	plug pi-lamp
	at 'How high' answer
	ANSWERS='0.5A|300|' SCOPE=1 bring_up 1 'Type a number from 10 to 9999 mA' 'too high: 300 mA'
	never_said 'which is brighter'
}

t_scope_the_second_current_needs_a_yes_and_room() {
	plug pi-lamp
	CAUTIOUS=1 SCOPE=1 bring_up 0 'skipped  An offset: that needs a second current'
	# 280 mA for 125 leaves no more than 156 mA, if the LED is to stay under 350 mA.
	PROBE_PERCENT=224 SCOPE=1 bring_up 1 'Go up to 156 mA' 'too high'
	plug lamp-one
	at 'How high' answer
	ANSWERS='94|y|94|' SCOPE=1 bring_up 0 'differs  The current does not follow its setting'
}

t_scope_if_the_capacitors_forget_vout() {
	plug pi-lamp
	put $CHIP/vout_memory_us 20000
	SCOPE=1 bring_up 0 'differs  The first pulse is off' 'ok       The current has no offset'
	never_said 'ignores the loading pulse'
}

t_an_offset_and_false_shorts_never_pass_the_limit() {
	plug pi-lamp
	put $CHIP/offset_current 1
	put $CHIP/false_short_below 1000
	bring_up 1 'shorted or unsteady up to 230 mA'
}

t_if_the_delay_runs_from_the_falling_edge() {
	plug pi-lamp
	put $CHIP/delay_from_fall 1
	SCOPE=1 bring_up 0 'differs  The transition delay'
}

note_the_longest_overdrive() {
	(ms 20; lab await $CHIP/red/lit_pulses 3 500; cat $CHIP/red/over_limit_ns >/tmp/overdrive) &
}

# No software can prevent that pulse, but it can be the shortest.
t_if_the_chip_ignores_the_loading_pulse() {
	plug pi-lamp
	put $CHIP/least_pulse_us 30
	SCOPE=1 bring_up 0 'differs  The chip ignores the loading pulse'
	is $SIM/last_violation "light above the LED's limit"
	put $SIM/violations 0

	plug pi-lamp
	put $CHIP/least_pulse_us 30
	at '== The LEDs' note_the_longest_overdrive
	bring_up 0 'is complete'
	between /tmp/overdrive 5000 20000
	put $SIM/violations 0
}

t_if_a_hot_chip_latches_shorts() {
	plug pi-lamp
	put $CHIP/short_when_hot 1
	at 'connect the LEDs' put $CHIP/overheated 1
	bring_up 1 'shorted or unsteady'
}

t_a_real_short_is_fed_again_only_on_request() {
	plug pi-lamp
	at 'connect the LEDs' put $CHIP/red/short 1
	CAUTIOUS=1 bring_up 1 'test the LED and its wires' 'shorted or unsteady up to 125 mA'
	is $DEV/fault_count 1
	is $CHIP/red/pulses_into_short 0
}

t_an_open_led() {
	plug pi-lamp
	at 'connect the LEDs' put $CHIP/green/open 1
	bring_up 1 'The green LED is open'
}

t_other_boards() {
	plug lamp-plain
	bring_up 0 'GPIO 2 pulses blue' 'The blue LED is steady'
	plug lamp-one
	bring_up 0 'only one colour' 'The red LED is steady'
	plug lamp-polled
	bring_up 0 'FAULT: it is not wired'
	plug lamp-no-en
	MISWIRED=1 bring_up 0 'EN: it is not wired' 'A second fault latches'
	plug lamp-full
	bring_up 0 'cannot be run without its driver' 'ok       EN'
	is $DEV/ambient/enable 1
	plug pi-lamp-inverted
	RESTING_PINS=7 bring_up 0 'A second fault latches' 'ok       EN'
}

t_a_lamp_that_starts_lit_ends_dark() {
	plug lamp-plain-defaults
	# The step before that has bound the driver again.
	at 'connect the LEDs' is $DEV/state off
	bring_up 0 'A second fault latches' 'is complete'
}

t_what_it_refuses() {
	bring_up 2 'no chip has a driver'
	plug pi-projector
	bring_up 2 'external sequence'
	is $CHIP/power_ups 0
	plug pi-lamp-and-strings
	bring_up 2 'name one of the chips: 0-0028 '
	ARGUMENT=0-0028 bring_up 0 'lm3435 at 0-0028'
	is $BOARD/chip1/starts 0
	ARGUMENT=9-0099 bring_up 2 'no chip named 9-0099'
	ARGUMENT=--yes bring_up 2 usage:
	plug pi-lamp
	put $DEV/sequence 'red:1 blue:1'
	bring_up 2 'leaves out green'
}

t_it_does_nothing_without_a_yes() {
	at '== The wires' answer
	# shellcheck disable=SC2034 # "answer" reads it
	for ANSWERS in 'n|' ' |yy|N|' ' Quit \r|'; do
		plug pi-lamp
		bring_up 1 'stopped before its end'
		is $CHIP/power_ups 0
	done
	at 'Are they right' answer
	ANSWERS='n|' bring_up 1 'lm343x config'
	is $CHIP/power_ups 0
}

t_each_signal_leaves_the_leds_dark() {
	for name in INT HUP TERM; do
		plug lamp-one
		context=$name
		at 'LED lit' signal_while_lit $name
		bring_up 1 'The LEDs are switched off'
	done
}

# lit_lamp COMMAND...: the user does that while a lamp is lit, whose settings must then return.
lit_lamp() {
	plug lamp-one
	put $LED/multi_intensity 7
	at 'LED lit' "$@"
}

t_ending_by_a_signal_that_it_does_not_catch() {
	lit_lamp signal_while_lit USR1
	bring_up 138
	is $LED/multi_intensity 7
}

kill_the_group() {
	kill -s KILL "-$(cat /tmp/pid)"
	reply=
}

t_ending_by_sigkill_to_its_process_group() {
	lit_lamp kill_the_group
	BRINGUP="setsid $BRINGUP" bring_up 137
	is $LED/multi_intensity 7
}

kill_the_second_process() {
	get /tmp/pid
	kill -s KILL "$(grep -l "^PPid:.$got\$" /proc/[0-9]*/status | cut -d / -f 3)"
	reply=q
}

t_ending_after_its_second_process_was_killed() {
	lit_lamp kill_the_second_process
	bring_up 1 'The LEDs are switched off'
	is $LED/multi_intensity 7
}

# Dark before anyone reads again
block_the_output_and_terminate() {
	timeout 1 cat /dev/zero >/tmp/questions || :
	echo y
	ms 100
	signal_while_lit TERM
	becomes $DEV/state off 500
	timeout 1 cat >/dev/null || :
}

t_ending_while_its_output_is_blocked() {
	lit_lamp block_the_output_and_terminate
	bring_up 1
	is $LED/multi_intensity 7
}

hang_up() {
	is $DEV/state on
	exit 0
}

t_ending_by_the_loss_of_its_input_and_output() {
	lit_lamp hang_up
	bring_up 1
	is $LED/multi_intensity 7
}

start_another() {
	$BRINGUP </dev/null >>/tmp/said 2>&1 || echo "status $?" >>/tmp/said
	is $DEV/state on
}

t_a_second_run_leaves_the_first_alone() {
	lit_lamp start_another
	bring_up 0 'another one is at work on 0-0028' 'status 2'
	is $LED/multi_intensity 7
}

press_ctrl_z() {
	signal TSTP
	reply=y
}

t_ctrl_z_is_ignored() {
	plug lamp-one
	at 'LED lit' press_ctrl_z
	bring_up 0 'is complete'
}

# A pulse is over sooner than a fork.
kill_during_a_pulse() {
	(
		read -r pid </tmp/pid
		until [ ! -e $DEV/driver ] && reads $CHIP/pins != 0; do
			ms 1
		done
		kill -s KILL $pid
	) &
}

# A released pin keeps its level, and here no driver comes to lower it.
t_sigkill_lowers_the_pins_before_it_releases_them() {
	plug pi-lamp
	bind=$(readlink -f $DEV/driver)/bind
	: >/tmp/bind
	mount -o bind /tmp/bind $bind
	trap 'umount $bind' EXIT
	at '== A second fault' kill_during_a_pulse
	# shellcheck disable=SC2317 # bring_up calls it
	left_dark() { is $CHIP/pins 0 && is $CHIP/powered 0; }
	bring_up 137
	is /tmp/bind 0-0028
}

t_sigkill_gives_the_pins_back_to_the_driver() {
	plug pi-lamp
	at '== A second fault' kill_during_a_pulse
	bring_up 137
	light 100
	is $DEV/state blocked
}
