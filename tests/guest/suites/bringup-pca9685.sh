# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# lm343x-bringup on an LM3435 whose CTRL pins are on a PCA9685

KERNEL=6.18
COMPAT=1
LONG=1
# shellcheck source=tests/guest/bringup.sh
. /tests/guest/bringup.sh

t_a_sound_board() {
	plug pca-lamp
	SCOPE=1 bring_up 0 'ok       CTRL: channel 0 pulses red' \
		'ok       CTRL: channel 2 pulses blue' 'ok       FAULT: it rises' 'ok       EN' \
		'ok       A second fault latches' \
		'ok       The blue LED is steady' 'ok       The chip takes the loading pulse' \
		'led@1/pwms' 'is complete'
	never_said /OE
}

t_a_sound_oe_wire() {
	plug pca-lamp-oe
	bring_up 0 'ok       /OE' '/OE stops the pulses at the first' 'ok       EN' 'is complete'
	never_said dtparam=
}

t_a_loose_oe_wire() {
	# A chip that latches only one fault must not pass for the wire.
	for single in 0 1; do
		plug pca-lamp-oe
		put $BOARD/pca9685/oe_wire_off 1
		put $CHIP/single_latch $single
		bring_up 1 'FAULT does not take /OE high'
		never_said 'connect the LEDs'
	done
}

t_an_oe_wire_that_the_overlay_lacks() {
	plug pca-lamp-unknown-oe
	bring_up 0 'ok       /OE' dtparam=fault_to_oe
}

t_crossed_and_cut_ctrl_wires() {
	plug pca-lamp-oe
	put $CHIP/wire_gpios 0x543021
	bring_up 1 'channel 0 is meant for red, but pulses blue' dtparam=red_channel=1 \
		dtparam=green_channel=2 dtparam=blue_channel=0
	plug pca-lamp
	put $CHIP/gctrl_wire_off 1
	bring_up 1 'channel 1 latched no open green LED' 'green_channel and that /OE is low'
}

t_each_chip_that_is_silent_is_named() {
	plug pca-lamp
	put $BOARD/pca9685/dead 1
	bring_up 1 'the PCA9685 (0-0040) no longer answers'
	plug pca-lamp
	put $CHIP/en_wire_off 1
	bring_up 1 'EN does not rise'
}

kill_while_a_pwm_runs() {
	(
		until [ ! -e $DEV/driver ] && reads $CHIP/ctrl != 0; do
			ms 1
		done
		signal KILL
	) &
}

t_sigkill_gives_the_pwms_back_to_the_driver() {
	plug pca-lamp-slow
	at '== A second fault' kill_while_a_pwm_runs
	bring_up 137
	light 100 500
	is $DEV/state blocked
}
