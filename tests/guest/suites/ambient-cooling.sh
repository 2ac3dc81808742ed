# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Ambient light and cooling, on both chips

SENSOR=$BOARD/sensor
BH1750=/sys/bus/i2c/drivers/bh1750

# settles LUX PPM: 5 s after the step, the LM3431's duty is within 2 % of that.
settles() {
	put $SENSOR/lux $1
	ms 5000
	near $CHIP/duty_ppm $2 2
}

# bh1750 bind|unbind
bh1750() {
	set -- $1 /sys/bus/i2c/devices/*-0023
	put $BH1750/$1 ${2##*/}
}

cooling_state() {
	echo /sys/class/thermal/cooling_device*/cur_state
}

t_defaults_and_bad_settings() {
	plug strings
	[ ! -e $DEV/ambient ] || fail "there is an ambient directory with no sensor"
	plug strings-ambient
	for case in enable:1 dark_level:0 bright_level:1000 floor_percent:20 curve:linear; do
		is $DEV/ambient/${case%:*} ${case#*:}
	done
	for case in enable:2 enable:maybe dark_level:1000 dark_level:-1 bright_level:0 \
		floor_percent:0 floor_percent:101 floor_percent:half curve:cubic; do
		refuses $DEV/ambient/${case%:*} ${case#*:} "Invalid argument"
	done
}

t_the_rd169s_curves() {
	plug strings-ambient
	put $SENSOR/read_ms 150
	light 1023
	settles 0 200000
	settles 500 600000
	is $DEV/ambient/level 500
	settles 100000 1000000
	settles 250 400000
	put $DEV/ambient/curve exponential
	settles 250 299070
	settles 500 447214
	light 512
	near $CHIP/duty_ppm 224054 2
	is $LED/brightness 512
	events
}

t_the_logarithmic_curve() {
	plug strings-ambient
	put $DEV/ambient/curve logarithmic
	is $DEV/ambient/curve logarithmic
	put $SENSOR/lux 10
	light 1023 500
	near $CHIP/duty_ppm 477665 1
	measure 0
	settles 100 734408
	between $CHIP/largest_step_ppm 1 17000
	# A sensor whose reading falls
	put $DEV/ambient/dark_level 10200
	put $DEV/ambient/bright_level 0
	ms 500
	near $CHIP/duty_ppm 600000 1
	events
}

t_settings() {
	plug strings-ambient
	light 1023
	put $DEV/ambient/dark_level 100
	put $DEV/ambient/bright_level 300
	put $DEV/ambient/floor_percent 50
	settles 200 750000
	put $DEV/ambient/enable 0
	settles 0 1000000
	put $DEV/ambient/enable 1
	settles 0 500000
}

t_a_start_in_a_dark_room_stays_at_the_floor() {
	plug rd169
	for start in first later; do
		context=$start
		put $SENSOR/lux 0
		measure 0
		light 1023 1500
		near $CHIP/most_ppm 200000 1
		settles 1000 1000000
		light 0 2100
	done

	plug lamp-ambient
	put $SENSOR/read_ms 150
	light 1023
	near $CHIP/green/code 205 1
}

t_a_start_reaches_the_rooms_level_quickly() {
	plug strings-ambient
	put $SENSOR/read_ms 150
	put $SENSOR/lux 750
	light 1023 100
	near $CHIP/duty_ppm 200000 1
	ms 250
	near $CHIP/duty_ppm 800000 1
	near $CHIP/most_ppm 800000 1
	# Only that one ramp is fast.
	measure 0
	settles 500 600000
	between $CHIP/largest_step_ppm 1 17000
}

t_a_start_without_a_reading_goes_to_the_request() {
	for failure in dead:1 read_ms:3000; do
		plug strings-ambient
		light 1023 300
		light 0 2100
		put $SENSOR/${failure%:*} ${failure#*:}
		light 1023 950
		near $CHIP/duty_ppm 200000 1
		ms 250
		is $CHIP/duty_ppm 1000000
		# Nor does a new setting bring the old reading back.
		put $DEV/ambient/floor_percent 10
		ms 200
		is $CHIP/duty_ppm 1000000
	done
}

t_one_failed_read_in_a_short_flash_does_not_count() {
	plug strings-ambient
	put $SENSOR/fail_in 1
	light 1023 100
	light 0 1500
	measure 0
	light 1023 500
	near $CHIP/most_ppm 200000 1
}

t_a_start_after_a_suspend_is_at_the_floor() {
	plug strings-ambient
	put $SENSOR/lux 1000
	light 1023 500
	put $BOARD/resume_ms 1500
	put $SENSOR/read_ms 150
	put $SENSOR/lux 0
	suspend_and_resume
	near $CHIP/duty_ppm 200000 1
	measure 1000
	near $CHIP/most_ppm 200000 1

	put $SENSOR/dead 1
	suspend_and_resume
	ms 1200
	is $CHIP/duty_ppm 1000000
}

# blink ON OFF: in ms
blink() {
	put $LED/trigger timer
	put $LED/delay_on $1
	put $LED/delay_off $2
}

t_blinks_do_not_start_at_the_floor() {
	# Each blink is over before its reading comes.
	for case in 100:0:600000 4000:0:600000 100:1:1000000 4000:1:1000000; do
		plug strings-ambient
		context=$case off=${case%%:*} case=${case#*:}
		put $SENSOR/read_ms 150
		put $SENSOR/lux 500
		put $SENSOR/dead ${case%:*}
		blink 50 $off
		ms $((off + 1500))
		measure $((off + 100))
		near $CHIP/most_ppm ${case#*:} 1
		is $CHIP/largest_step_ppm 0
	done

	# A trigger that is set later does not make an old reading recent.
	put $SENSOR/dead 0
	put $SENSOR/lux 0
	put $LED/trigger none
	measure 2100
	blink 50 100
	ms 500
	near $CHIP/most_ppm 200000 1
}

t_the_longest_ramp_is_smooth_and_in_time() {
	plug strings-ambient
	put $SENSOR/read_ms 150
	put $DEV/ambient/floor_percent 1
	light 1023
	put $CHIP/restart_meter 1
	settles 0 10000
	settles 1000 1000000
	between $CHIP/largest_step_ppm 1 17000
	light 1
	settles 0 2000
}

t_noise_and_the_lamps_own_light_do_not_make_it_hunt() {
	plug strings-ambient
	put $SENSOR/noise_lux 40
	put $SENSOR/lamp_lux 400
	put $SENSOR/lux 200
	light 1023 60000
	measure 60000
	# The fixed point, give or take the dead band that such noise makes
	near $CHIP/least_ppm 529412 16
	get $CHIP/least_ppm
	is $CHIP/most_ppm $got
}

t_the_lamps_own_light_raises_the_floor() {
	plug strings-ambient
	put $SENSOR/lux 1000
	light 1023 500
	put $SENSOR/lux 0
	for case in 1000:1000000:5000 500:333333:20000 100:217391:8000; do
		put $SENSOR/lamp_lux ${case%%:*}
		case=${case#*:}
		ms ${case#*:}
		near $CHIP/duty_ppm ${case%:*} 3
	done
}

t_a_passing_shadow_does_not_move_it() {
	plug strings-ambient
	light 1023
	settles 500 600000
	measure 0
	put $SENSOR/lux 0
	ms 1000
	settles 500 600000
	near $CHIP/least_ppm 600000 1
}

t_a_failing_sensor_holds_the_level() {
	plug strings-ambient
	light 1023
	settles 500 600000
	put $SENSOR/dead 1
	settles 0 600000
	put $SENSOR/dead 0
	settles 0 200000
	events
}

t_a_dead_sensor_is_logged_once() {
	plug strings-ambient
	is $DEV/ambient/sensor unknown
	put $SENSOR/fail_in 2
	light 1023 1000
	is $DEV/ambient/sensor ok
	logged 0 'light sensor'
	for enable in 1 0; do
		put $DEV/ambient/enable $enable
		put $SENSOR/dead 1
		ms 3000
		is $DEV/ambient/sensor failed
		put $SENSOR/dead 0
		becomes $DEV/ambient/sensor ok 300
		logged $((2 - enable)) 'cannot read the light sensor: -'
		logged $((2 - enable)) 'light sensor answers again'
	done
}

t_a_sensor_that_misses_its_probe_is_taken_up_later() {
	plug rd169-missed
	is $BOARD/i2c/failed 1
	is $DEV/ambient/sensor missing
	light 1023 1500
	is $CHIP/duty_ppm 1000000
	light 0 1100
	quiet 2000
	logged 1 'is missing: going on without it'

	light 1023 1500
	measure 0
	bh1750 bind
	settles 500 600000
	between $CHIP/largest_step_ppm 1 18000
	is $DEV/ambient/sensor ok
	logged 1 'light sensor found'
	events
}

t_a_sensor_is_unbound_and_bound_again() {
	plug rd169
	light 1023
	settles 500 600000
	measure 0
	# At several points in a read
	for wait in 20 100 170 300; do
		bh1750 unbind
		is $DEV/ambient/sensor missing
		ms 300
		bh1750 bind
		ms $wait
	done
	get $CHIP/least_ppm
	is $CHIP/most_ppm $got
	logged 4 'is missing'
	logged 0 'cannot read'

	light 0
	bh1750 unbind
	bh1750 bind
	is $DEV/ambient/sensor unknown
	light 1023
	settles 0 200000
	unbind
	bh1750 unbind
	bh1750 bind
	logged 5 'is missing'
}

t_a_sensor_without_that_channel_leaves_the_lamp() {
	plug strings-wrong-channel
	light 1023 2000
	is $CHIP/duty_ppm 1000000
	is $DEV/ambient/sensor failed
	logged 1 'could not get IIO channel'
}

t_no_sampling_while_dark() {
	plug strings-ambient
	ms 1000
	is $SENSOR/calls 0
	light 1023 1000
	between $SENSOR/calls 4 5
	light 0
	put $SENSOR/calls 0
	ms 3000
	is $SENSOR/calls 0
	no_timers
}

t_a_slow_sensor_delays_nothing() {
	plug lamp-ambient
	put $SENSOR/lux 1000
	put $SENSOR/read_ms 150
	light 1023 400
	for level in 200 300 400 500 600 700 800 900; do
		light $level 30
		is $CHIP/green/code $level
	done
	put $SENSOR/read_ms 2000
	ms 300
	put $CHIP/red/short 1
	ms 30
	events red-short
	delay_since $CHIP/fault_at_ns 5
}

t_the_lm3435_follows_too() {
	plug lamp-ambient
	put $SENSOR/lux 500
	light 1023 1000
	shows $((RED * 6 / 10)) $((FULL * 6 / 10)) $((FULL * 6 / 10))
	put "$(cooling_state)" 5
	shows $((RED * 3 / 10)) $((FULL * 3 / 10)) $((FULL * 3 / 10))
}

t_a_sensor_that_reads_in_fractions() {
	plug strings-ambient
	put $SENSOR/denominator 1000
	light 1023
	settles 500 600000
}

t_an_adc_behind_a_photodiode() {
	plug strings-photodiode
	put $SENSOR/adc_mv 750
	light 1023 5000
	near $DEV/ambient/level 750 1
	near $CHIP/duty_ppm 800000 2
}

t_a_reading_that_falls_as_the_light_rises() {
	plug strings-photodiode
	put $DEV/ambient/dark_level 3000
	put $DEV/ambient/bright_level 500
	light 1023
	for case in 3200:200000 1125:800000 100:1000000; do
		put $SENSOR/adc_mv ${case%:*}
		ms 4000
		near $CHIP/duty_ppm ${case#*:} 2
	done
}

t_rd169_with_a_bh1750() {
	plug rd169
	light 1023
	settles 0 200000
	settles 750 800000
	suspend_and_resume
	settles 0 200000
	events
}

t_the_boot_loaders_light_does_not_dip() {
	for sensor in bound late; do
		modprobe -r leds-lm3431
		plug rd169-keep
		[ $sensor = bound ] || bh1750 unbind
		put $SENSOR/lux 2000
		measure 0
		modprobe leds-lm3431
		find_led
		is $LED/brightness 1023
		[ $sensor = bound ] || bh1750 bind
		ms 1500
		is $CHIP/least_ppm 1000000
		is $CHIP/starts 1
		settles 0 200000
	done
}

t_the_lm3435_keeps_only_light_that_was_on() {
	plug projector-keep-ambient
	ms 20
	between $CHIP/green/code 900 1023

	plug lamp-keep-ambient
	ms 100
	near $CHIP/green/peak_ua 300000 2
}

t_each_cooling_state_takes_a_tenth() {
	plug strings-ambient
	put $DEV/ambient/enable 0
	file=$(cooling_state)
	is ${file%/*}/max_state 10
	light 1023
	for state in 1 2 5 9 10 0; do
		put $file $state
		ms 20
		near $CHIP/duty_ppm $((1000000 - state * 100000)) 1
		is $file $state
	done
	refuses $file 11 "Invalid argument"
	put $file 9
	light 1
	is $CHIP/on_ns 10000
	events
}

t_a_thermal_zone_cools_both_chips() {
	for case in strings-cooled:duty_ppm:1000000 lamp-cooled:green/code:1023; do
		plug ${case%%:*}
		case=${case#*:}
		light 1023
		put $BOARD/millicelsius 71000
		# The governor steps up only while it gets hotter.
		for degrees in 72 73 74 75 76 77 78 79; do
			put $BOARD/millicelsius ${degrees}000
			ms 150
		done
		near $CHIP/${case%:*} $((${case#*:} * 4 / 10)) 1
		is $LED/brightness 1023
		for degrees in 60 55 50 45 40 35 30 25; do
			put $BOARD/millicelsius ${degrees}000
			ms 150
		done
		is $CHIP/${case%:*} ${case#*:}
	done
}
