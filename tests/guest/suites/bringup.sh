# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# lm343x-bringup: a sound board of each chip, and what must never go wrong

KERNEL=stock
# shellcheck source=tests/guest/bringup.sh
. /tests/guest/bringup.sh

t_a_sound_lm3435() {
	plug pi-sync-lamp
	strobes step 700
	put $LED/multi_intensity "1 2 3"
	put $DEV/frame_rate_hz 200
	put $DEV/white_balance "0 300 700"
	SCOPE=1 bring_up 0 'ok       I2C: the chip answers' 'ok       CTRL: GPIO 0 pulses red' \
		'ok       CTRL: GPIO 1 pulses green' 'ok       CTRL: GPIO 2 pulses blue' \
		"ok       FAULT's wire reaches 2.9 V" 'ok       FAULT: it rises' \
		'ok       EN' 'ok       I2C with EN low' \
		'ok       A second fault latches while FAULT is high (07h: 0x82)' \
		'ok       The blue LED is steady at its minimum of 125 mA' \
		'ok       The chip takes the loading pulse' 'ok       The transition delay' \
		'ok       The current has no offset' 'led@2/led-max-microamp 350000' \
		'The LEDs are switched off' 'is complete'
	never_said dtparam=
	is $LED/multi_intensity "1 2 3"
	is $DEV/frame_rate_hz 200
	is $DEV/white_balance "0 300 700"
	is $DEV/sync_mode step
	is $DEV/sync_width_us 700
}

t_a_sound_lm3431() {
	plug pi-strings
	bring_up 0 'ok       DLY' 'ok       EN' 'ok       DIM' 'ok       LEDOFF: it follows' \
		'ok       LEDOFF is high in a shutdown' 'ok       LEDOFF is low without VIN' \
		'ok       An on-time of 10000 ns' 'is complete'
	# The chip takes 20 ms. The measurement may add one period of DIM, and the advice a quarter.
	recommended soft_start_us
	between /tmp/recommended 25000 32000
}

t_leds_that_were_left_connected_keep_their_limit() {
	plug pi-lamp
	FORGETFUL=1 bring_up 1 'latched no open red LED' 'LED is unplugged'
	never_said 'A second fault'
}

t_no_fault_is_provoked_into_a_missing_divider() {
	plug pi-lamp
	FAULT_V=5.0 bring_up 1 "5 V on FAULT's wire can destroy the Pi"
	never_powered
	# What that wire reads while FAULT is low
	FAULT_V=0.02 bring_up 1 "0.02 V on FAULT's wire is no high level"
	never_powered
}

t_an_rd169_is_not_started_on_its_25_v_capacitor() {
	plug rd169
	RATING_V=25 bring_up 1 'Each start takes the output to 25.9 V' \
		'28 V typically, and 31.7 V at worst' 'reach 31.7 V, on a part for 25 V'
	at 'the input capacitors stand' answer
	ANSWERS='n|' bring_up 1 'VIN is too high for the input capacitors'
	never_powered
}

t_crossed_ctrl_wires_give_the_pins_to_use() {
	plug pi-lamp
	# RCTRL is on GPIO 1, GCTRL on 2 and BCTRL on 0.
	put $CHIP/wire_gpios 0x543021
	bring_up 1 'GPIO 0 is meant for red, but pulses blue' dtparam=red_pin=1 \
		dtparam=green_pin=2 dtparam=blue_pin=0
	never_said 'connect the LEDs'
}

t_sigkill_leaves_the_leds_dark() {
	plug pi-lamp
	at 'Is the red LED lit' signal_while_lit KILL
	bring_up 137
}

# rename_led NAME: as a label in the device tree would, until the test ends.
rename_led() {
	DEV=$(readlink -f $DEV)
	mkdir -p /tmp/led
	mount -o bind "$(readlink -f $LED)" /tmp/led
	mount -t tmpfs none $DEV/leds
	trap 'umount $DEV/leds /tmp/led' EXIT
	ln -s /tmp/led "$DEV/leds/$1"
	LED=/tmp/led
}

t_text_in_an_lm3431s_label_stays_text() {
	plug pi-strings
	rename_led 'a\tb\057 *%s'
	at '== VIN off' answer
	ANSWERS='q|' bring_up 1 'ok       DLY' 'ok       EN'
	is $CHIP/starts 1
}

t_text_in_an_lm3435s_label_stays_text() {
	plug lamp-one
	put $LED/multi_intensity 7
	rename_led "$(printf 'a\nstray\tb')"
	cd /tmp || exit
	at '== A second fault' answer
	ANSWERS='q|' bring_up 1 'pulses red'
	[ ! -e stray ] || fail "it wrote to a file that the label named"
	is $LED/multi_intensity 7
}

t_text_in_the_argument_stays_text() {
	ARGUMENT='a\cb%s' bring_up 2 'no chip named a\cb%s has a driver'
	ARGUMENT=$(printf 'a\033c') bring_up 2 'no chip named a?c has a driver'
}

t_it_is_a_verb_without_json() {
	BRINGUP='lm343x bringup'
	plug lamp-one
	ARGUMENT=--json bring_up 2 'usage: lm343x bringup'
	bring_up 0 'is complete'
}

t_an_endless_answer_is_refused() {
	plug lamp-one
	! $BRINGUP </dev/zero >/tmp/said || fail "it went on"
	said 'too long' 'stopped before its end'
	never_powered
}
