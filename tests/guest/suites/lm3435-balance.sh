# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435's white balance

KERNEL=stock
PCA9685=1
NOT_ON_PCA9685='external'

# codes RED GREEN BLUE: those with which the chip lights its LEDs
codes() {
	ms 50
	is $CHIP/red/code $1
	is $CHIP/green/code $2
	is $CHIP/blue/code $3
}

# A limit of 500 mA for blue would be under this board's minimum.
t_the_gains_scale_a_lit_lamp_at_every_level() {
	plug ti-lamp
	is $DEV/white_balance '1023 1023 1023'
	light 1023
	put $DEV/white_balance '700 1023 341'
	for level in 1023 500 100; do
		light $level
		full=$((FULL * level / 1023))
		shows $((full * 700 / 1023)) $full $((full / 3))
	done
	light 1023
	put $DEV/white_balance '0 1023 0'
	shows 0 $FULL 0
	put $DEV/white_balance '0 0 0'
	shows 0 0 0
}

t_triggers_and_plain_leds_get_it_too() {
	plug pi-lamp
	put $DEV/white_balance '1023 512 256'
	put $LED/trigger timer
	ms 1000
	put $CHIP/mean_ms 2000
	measure 2000
	near $CHIP/red/mean_ua $((PI_FULL / 2)) 5
	near $CHIP/blue/mean_ua $((PI_FULL / 8)) 5

	plug lamp-plain
	put $DEV/white_balance '512 1023 256'
	for colour in red green blue; do
		put /sys/class/leds/$colour:status/brightness 1023
	done
	shows $((RED / 2)) $FULL $((FULL / 4))
}

t_wrong_gains_change_nothing() {
	plug lamp
	put $DEV/white_balance '1023 512 0'
	light 1023
	for gains in '1 2' '1 2 3 4' '1 2 1024' '1 2 4294967299' '1,2,3' '-1 2 3' white; do
		refuses $DEV/white_balance "$gains" 'Invalid argument'
	done
	logged 7 'white_balance is three gains from 0 to 1023'
	shows $RED $((FULL / 2)) 0
}

t_gains_that_were_set_on_a_dead_bus_apply_once_it_works() {
	plug lamp
	light 1023
	put $BOARD/i2c/dead 1
	put $DEV/white_balance '512 512 1023'
	shows 0 0 0
	put $BOARD/i2c/dead 0
	becomes $DEV/fault none 3000
	shows $((RED / 2)) $((FULL / 2)) $FULL
}

t_an_external_white_stays_white_as_it_dims() {
	plug ti-projector
	light 10
	codes 64 64 64
	put $DEV/white_balance '700 1023 400'
	for level in 1 10 100 163; do
		light $level
		codes 112 164 64
	done
	light 512
	codes 350 512 200
	put $LED/multi_intensity '20 20 20'
	codes 112 164 64
	light 0
	shows 0 0 0
}

t_an_external_white_outlasts_dusk_but_not_heat_or_a_limit() {
	plug projector-full
	put $DEV/white_balance '1023 1023 200'
	put $BOARD/sensor/lux 0
	light 1023 3000
	codes 218 327 64
	put /sys/class/thermal/cooling_device*/cur_state 5
	ms 2000
	codes 109 164 64
	put /sys/class/thermal/cooling_device*/cur_state 10
	ms 1100
	shows 0 0 0

	plug projector-limited
	put $DEV/white_balance '1023 1023 200'
	light 1
	codes 67 100 64
}
