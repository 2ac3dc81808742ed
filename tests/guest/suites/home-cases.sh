# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The example for Home Assistant: other lights, triggers, transitions, restarts, a wrong set-up

KERNEL=stock
EXTRAS=mosquitto
COMPAT=1
UDEV=1

. /tests/guest/home.sh

t_two_lights_stay_apart_and_an_lm3431_has_no_colour() {
	plug pi-lamp-and-strings
	udevadm settle
	start_broker
	serve rgb:indicator
	ID=pi_white_backlight
	serve white:backlight
	announces '"supported_color_modes": ["brightness"]' '"model": "LM3431"'
	tell '{"state":"ON","color_temp":2700}'
	eventually ignored 1
	tell '{"state":"ON","brightness":512}' '{"state": "ON", "faults": \[\], "brightness": 512}'
	shows 0 0 0
	near $BOARD/chip1/duty_ppm 500000 1

	ID=pi_rgb_indicator
	tell '{"state":"ON"}' '{"state": "ON", *'
	shows $PI_FULL $PI_FULL $PI_FULL
	near $BOARD/chip1/duty_ppm 500000 1
}

t_an_odd_name_stays_data() {
	ID=pi_-_25s_5ccb_1b_22_24_28x_29
	at_home lamp-odd-name
	# shellcheck disable=SC2016 # it is part of the name
	announces '"name": "pi -%s\\cb\u001b\"$(x)"'
	tell '{"state":"ON"}' '{"state": "ON", *'
	shows $RED $FULL $FULL
}

t_a_blinking_light_is_steadily_on() {
	at_home lamp-blinking
	udevadm settle
	put $LED/delay_on 700
	tell '{"state":"ON","color":{"x":0.735,"y":0.265},"transition":1}' '*"ON"*"x": 0.[67]*'
	: >/tmp/heard
	measure 6000
	near $CHIP/red/mean_ua $((RED * 7 / 12)) 5
	[ ! -s /tmp/heard ] || fail "it reported the blinking: $(cat /tmp/heard)"
	tell '{"state":"OFF","transition":1}' '{"state": "OFF", *'
	measure 1500
	is $CHIP/red/pulses 0
}

t_a_transition_fades_and_the_next_command_takes_over() {
	at_home lamp
	tell '{"state":"ON","brightness":800}' '*"brightness": 800*'
	tell '{"state":"OFF","transition":6}' '*"brightness": [1-6][0-9][0-9],*'
	measure 100
	between $CHIP/red/mean_ua $((RED / 50)) $((RED * 7 / 10))

	# Back to the level from before the fade, and it stays there.
	tell '{"state":"ON"}' '*"brightness": 800*'
	ms 6000
	shows $((RED * 800 / 1023)) $((FULL * 800 / 1023)) $((FULL * 800 / 1023))

	printf '%s\n' '{"state":"ON","brightness":5,"transition":0.5}' '{"state":"OFF"}' |
		pub -t lm343x/$ID/set -l
	ms 2000
	shows 0 0 0
}

t_an_unbind_ends_it_and_leaves_the_will() {
	at_home lamp
	unbind
	reports availability offline
	! wait $example || fail "it left with status 0"
	! grep Traceback /tmp/said || fail "it crashed: $(cat /tmp/said)"
}

# ends_with TEXT ARGUMENT...
ends_with() {
	text=$1
	shift
	! timeout 10 $EXAMPLE "$@" 2>/tmp/said || fail "it left with status 0"
	grep -qF "$text" /tmp/said || fail "no '$text' in: $(cat /tmp/said)"
	! grep Traceback /tmp/said || fail "it crashed: $(cat /tmp/said)"
}

t_a_wrong_set_up_is_named() {
	plug lamp-plain
	start_broker
	export XDG_CONFIG_HOME=/tmp
	sed 's/^-P .*/-P wrong/' /tmp/options >/tmp/mosquitto_sub
	cp /tmp/options /tmp/mosquitto_pub
	ends_with usage:
	ends_with "there is no light 'lamp'" lamp
	ends_with 'has several lights' "$(basename "$(readlink -f $DEV)")"
	ends_with 'Not authorized' red:status
	[ ! -s /tmp/heard ] || fail "it published without a will: $(cat /tmp/heard)"
}

t_it_returns_after_a_restart_and_ignores_a_retained_command() {
	at_home lamp
	: >/tmp/heard
	pub -t homeassistant/status -m online
	reports availability online
	announces '"platform": "light"'

	# It is held, so that the command is there before it has connected again.
	client=$(cut -d" " -f1 /proc/$example/task/$example/children)
	kill -STOP $client
	stop_broker
	start_broker
	pub -r -t lm343x/$ID/set -m '{"state":"ON"}'
	kill -CONT $client
	reports availability online
	announces '"platform": "light"'
	tell 'after the retained one'
	eventually ignored 1
	reports state '{"state": "OFF", *'
	shows 0 0 0
	tell '{"state":"ON"}' '{"state": "ON", *'
	shows $RED $FULL $FULL
}
