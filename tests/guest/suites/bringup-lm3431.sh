# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# lm343x-bringup on an LM3431: each wire cut or crossed, and each switch turned

KERNEL=stock
COMPAT=1
LONG=1
# shellcheck source=tests/guest/bringup.sh
. /tests/guest/bringup.sh

# miswired KNOB VALUE TEXT...
miswired() {
	plug pi-strings
	context="$1=$2"
	put $CHIP/$1 $2
	shift 2
	MISWIRED=1 bring_up 1 "$@"
	never_said '== Soft start'
}

t_the_en_wire() {
	miswired en_wire_off 1 'EN does not rise'
	miswired wires_high $EN 'EN does not switch the chip off'
	miswired wires_inverted $EN 'EN does not switch the chip off' enable_active
}

t_the_dly_wire() {
	miswired dly_wire_off 1 'DLY does not show the open strings'
	miswired wires_high $DLY 'DLY is active while the chip is off'
	miswired wires_inverted $DLY 'DLY is active while the chip is off' dly_active
}

t_the_ledoff_wire() {
	miswired ledoff_wire_off 1 'ok       DIM' 'LEDOFF does not follow the light'
	never_said 'LEDOFF is low'
	miswired wires_high $LEDOFF 'ok       DIM' 'LEDOFF does not follow the light'
	miswired wires_inverted $LEDOFF 'ok       DIM' dtparam=ledoff_active=low
}

t_the_dim_wire() {
	miswired dim_wire_off 1 'DIM does not dim the strings'
	miswired dim_inverted 1 'DIM is inverted'
}

t_dly_and_ledoff_crossed() {
	miswired wire_gpios 0x453210 'whether LEDOFF is in its place'
	# A chip whose LEDOFF is low while EN is
	plug pi-strings
	put $CHIP/wire_gpios 0x453210
	put $CHIP/ledoff_low_without_en 1
	MISWIRED=1 bring_up 1 'DLY and LEDOFF are crossed' dtparam=dly_pin=5 dtparam=ledoff_pin=4
}

t_meter_each_wire_above_3v3() {
	plug pi-strings
	LEDOFF_V=5 bring_up 1 "5 V on LEDOFF's wire can destroy"
	DLY_V=3.6 bring_up 1 "3.6 V on DLY's wire can destroy"
	DLY_V=0 bring_up 1 "0 V on DLY's wire is no high level"
	OTHERS_V=6.1 bring_up 1 '6.1 V on the other wires (EN, DIM, any I2C)'
	never_powered
}

t_meter_a_grounded_cathode_gets_no_start() {
	plug pi-strings
	at 'Leave VIN off' ground_a_cathode
	STRING_FAULT=$CATHODE_SHORT bring_up 1 'may be on ground'
	is $CHIP/starts_into_short 0
}

t_ratings_count_at_worst_and_without_dly() {
	plug strings-blind
	RATING_V=31.6 bring_up 1 'reach 31.7 V, on a part for 31.6 V'
	# RD-169's parts list has a resistor of 5 %.
	at 'the output to AFB' answer
	ANSWERS='100 kOhm|5 %|7680|1|32V|' bring_up 1 'reach 32.9 V, on a part for 32 V'
	never_said 'on SC, which'
	ANSWERS='200k|1|10k|1|40|' bring_up 1 '42 V typically' 'on SC, which stands only 40 V'
	never_powered
	AT='' RATING_V=31.7 bring_up 0 'ok       The output can reach 31.7 V'
}

t_ratings_bad_answers_are_asked_for_again() {
	plug pi-strings
	at 'the output to AFB' answer
	# shellcheck disable=SC2016 # an answer, which must stay text
	bad=' |y|0|-5|1e5|100,000|4k7|*|%s|$(touch /tmp/ran)|99999999999999999999|'
	ANSWERS="${bad}7.68k|50|1|100k|1|100k|1|768|1|100k|1|7.68k|1|fifty|q|" bring_up 1 \
		'Type a number from 0 to 20 %' 'Type a number from 1 to 1000 V' '31.7 V at worst'
	[ "$(grep -c 'Type a number from 100 to 10000000 Ohm, such as 100k' /tmp/said)" = 11 ] ||
		fail_with_dialogue "it took a bad resistor"
	[ "$(grep -c 'Are they swapped' /tmp/said)" = 2 ] || fail_with_dialogue "it took a bad pair"
	[ ! -e /tmp/ran ] || fail "it ran an answer"
	never_powered
}

t_strings_that_were_left_connected() {
	plug pi-strings
	FORGETFUL=1 bring_up 1 'that they are unplugged'
}

t_a_shorted_cathode_gets_one_start() {
	plug pi-strings
	STRING_FAULT=$CATHODE_SHORT bring_up 1 'the driver reports shutdown' 'no cathode'
	is $CHIP/starts_into_short 1
}

t_an_open_string() {
	plug pi-strings
	STRING_FAULT=$LED_OPEN bring_up 1 'the driver reports led-open-or-short'
}

t_if_ledoff_is_low_when_stopped() {
	plug pi-strings
	put $CHIP/ledoff_low_when_stopped 1
	bring_up 0 'differs  LEDOFF is low in a shutdown'
	recommended soft_start_us
	between /tmp/recommended 25000 32000
}

t_if_ledoff_is_low_until_vcc_has_risen() {
	plug pi-strings
	put $CHIP/ledoff_low_without_en 1
	bring_up 0 'is complete'
	recommended soft_start_us
	between /tmp/recommended 25000 32000
}

t_the_fastest_and_the_slowest_dimming() {
	for board in pi-strings-25k strings-20hz; do
		plug $board
		bring_up 0 'ok       DIM' 'ok       LEDOFF: it follows'
	done
}

t_if_ledoff_is_high_without_vin() {
	plug pi-strings
	put $CHIP/ledoff_high_without_vin 1
	bring_up 0 'differs  LEDOFF is high without VIN' 'ok       LEDOFF is high in a shutdown'
}

t_if_the_pulse_on_dly_is_large() {
	plug pi-strings
	put $CHIP/blip_mv 2790
	bring_up 0 'is complete'
	never_said differs
}

t_if_short_on_times_read_as_an_open_led() {
	plug pi-strings
	put $CHIP/open_below_ns 40000
	bring_up 0 'reads as led-open-or-short'
	recommended min_on_ns
	between /tmp/recommended 40000 80000
}

# DLY charges for only 400 ns of these 2000. That takes the simulated chip 17 s, and one with the
# least charging current 8 s more.
open_slowly() {
	(
		until reads $CHIP/duty_ppm = 400; do
			ms 500
		done
		ms 8000
		put $CHIP/open_below_ns 2500
	) &
}

t_blanking_delays_an_open_led() {
	plug strings-2us
	at '== The shortest on-time' open_slowly
	bring_up 0 'differs  An on-time of 2000 ns reads as'
	recommended min_on_ns
	between /tmp/recommended 2500 10000
}

t_blanking_hides_an_open_led() {
	plug strings-finest
	put $CHIP/open_below_ns 1000
	at 'Is the light steady' between $CHIP/duty_ppm 79 81
	bring_up 0 'skipped  Faults at on-times under' 'An on-time of 400 ns is steady.'
	never_said 'raises no fault'
}

t_a_soft_start_longer_than_the_default() {
	plug pi-strings-slow
	bring_up 0 'is complete'
	recommended soft_start_us
	between /tmp/recommended 125000 132000
}

t_late_interrupts_never_shorten_the_soft_start() {
	plug pi-strings
	at '== Soft start' with_late_interrupts
	bring_up 0 'is complete'
	recommended soft_start_us
	between /tmp/recommended 25000 40000
}

t_a_backlights_own_scale() {
	plug backlight-table
	bring_up 0 'up to 12 %' 'ok       DIM' 'An on-time of 78431 ns is steady'
	between /tmp/first 120000 130000
	plug backlight-switched-wide
	bring_up 0 "the board's own level" 'Did the strings light?'
}

t_other_boards() {
	plug backlight-panel
	bring_up 0 'ok       DIM'
	between /tmp/first 190000 210000
	is $LED/bl_power 4
	plug rd169
	bring_up 0 'ok       DIM' 'Soft start takes'
	is $DEV/ambient/enable 1
	plug strings-switched
	bring_up 0 "the board's own level" 'ok       LEDOFF: it follows' 'Soft start takes'
	plug strings-auto
	bring_up 0 'the driver reports restarting' 'timing it needs EN and LEDOFF'
	plug strings-blind
	bring_up 0 'DLY: it is not wired' 'ok       DIM'
	plug strings-ledoff
	bring_up 0 'DLY: it is not wired' 'Soft start takes'
}

t_sigkill_leaves_the_strings_dark() {
	plug pi-strings
	at 'Is the light steady' signal_while_lit KILL
	bring_up 137
}
