# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 under an external sequence, on a bus that fails for minutes

KERNEL=stock

t_retries_slow_down_to_one_a_minute() {
	plug projector
	put $BOARD/i2c/dead 1
	light 1023 90000
	is $CHIP/power_ups 13
	ms 120000
	is $CHIP/power_ups 15
	put $BOARD/i2c/dead 0
	becomes $DEV/fault none 60000
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
}

t_it_gives_up_on_a_short_that_it_cannot_read() {
	plug pi-projector
	put $BOARD/i2c/hang_ms 50
	put $CHIP/red/short 1
	light 1023 3000
	lab blink $LED/brightness 1023 500 1500 3
	suspend_and_resume
	put $BOARD/i2c/hang_ms 0
	put $CHIP/red/short 0
	light 1023 65000
	# The first start, and five tries
	is $CHIP/power_ups 6
	is $DEV/state blocked
	is $DEV/fault io-error
	logged 1 "dark until fault_clear"
	put $DEV/fault_clear 1
	shows 113720 113720 113720
	is $DEV/fault none
}
