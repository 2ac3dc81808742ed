# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2086
# The LM3435 under its own sequence: the light that a request gives

t_probe_gives_no_light() {
	for board in lamp lamp-no-en; do
		plug $board
		ms 100
		is $LED/brightness 0
		is $LED/max_brightness 1023
		is $LED/multi_intensity "1023 1023 1023"
		is $DEV/state off
		is $DEV/fault none
		is $CHIP/red/pulses 0
		is $CHIP/green/pulses 0
		is $CHIP/blue/pulses 0
	done
}

t_brightness_alone_gives_light() {
	plug lamp
	light 1023
	shows $RED $FULL $FULL
	is $DEV/state on
	light 512
	shows $((RED / 2)) $((FULL / 2)) $((FULL / 2))
	is $LED/brightness 512
	light 0
	shows 0 0 0
	is $DEV/state off
}
