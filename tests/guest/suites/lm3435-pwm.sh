# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 with a PCA9685 on its CTRL pins, under mainline's driver for that. Most boards
# have the overlay's defaults, so a pulse at a wrong moment gives 2 A to LEDs for 350 mA.

KERNEL=6.18
LONG=1

PCA=$BOARD/pca9685
PCA_DRIVER=/sys/bus/i2c/drivers/pca9685-pwm
# 407 frames a second
PERIOD_NS=2457600

lit() {
	plug $1
	light 1023
	put $CHIP/restart_meter 1
}

t_the_light_follows_the_formula() {
	for case in pca-lamp:$PI_FULL:$PI_FULL pca-big-lamp:$RED:$FULL pca-ti-lamp:$FULL:$FULL; do
		plug ${case%%:*}
		red=${case#*:} rest=${case##*:}
		red=${red%:*}
		for mix in "1023 1023 1023 1023" "512 1023 700 300" "40 1023 300 0" \
			"3 1023 0 1023"; do
			set -- $mix
			context="$case, $mix"
			put $LED/multi_intensity "$2 $3 $4"
			light $1
			# 125 frames
			METER_MS=307 shows $((red * $1 * $2 / 1046529)) \
				$((rest * $1 * $3 / 1046529)) $((rest * $1 * $4 / 1046529))
		done
		events
	done
}

t_the_least_request_gives_light_in_every_frame() {
	# With its oscillator fast too, which shortens the pulse but not the transition delay
	for case in 25000000:4600 27000000:1667; do
		plug pca-lamp
		put $PCA/oscillator_hz ${case%:*}
		put $LED/multi_intensity "1 1 1"
		light 1
		measure 100
		for colour in red green blue; do
			between $CHIP/$colour/lit_pulses 40 60
			near $CHIP/$colour/shortest_ns ${case#*:} 1
		done
	done
}

t_late_interrupts_and_tasks_change_no_pulse() {
	plug pca-lamp
	with_late_interrupts
	for level in 1023 40 1; do
		light $level
		measure 100
		put $BOARD/busy_ms 200
		is $CHIP/green/flicker_ppm 0
		get $CHIP/green/longest_ns
		is $CHIP/green/shortest_ns $got
	done
}

t_the_period_is_the_device_trees() {
	for case in pca-lamp-slow:50:19988480 pca-lamp-fast:1526:655360 pca-lamp:407:$PERIOD_NS; do
		lit ${case%%:*}
		rate=${case#*:}
		is $DEV/frame_rate_hz ${rate%:*}
		ms 150
		is $CHIP/blue/longest_period_ns ${case##*:}
	done
	# A program that writes the default, or what it read, keeps working.
	put $DEV/frame_rate_hz 400
	put $DEV/frame_rate_hz 407
	refuses $DEV/frame_rate_hz 200 "Invalid argument"
	logged 1 "the period of pwms in the device tree fixes the frame rate"
}

t_a_dark_slot() {
	plug pca-lamp
	put $DEV/sequence "off:1 red:1 off:1 blue:1"
	light 1023
	# A quarter of 2458 us, less 35
	shows 82000 0 82000
	[ ! -e $DEV/sync_mode ] || fail "PWMs have sync_mode"
}

t_sequence() {
	plug pca-big-lamp
	light 1023
	put $DEV/sequence "green:3 red:1"
	shows 234500 1101800 0 2
	refuses $DEV/sequence "green:1 red:1 green:1" "Invalid argument"
	logged 1 "a PWM cannot pulse a colour twice in a frame"
}

# The simulator's rules judge these: no overlap, and no light above the limit.
change_everything() {
	for sequence in "blue:5 green:1 red:1" "green:1 red:9" "red:1" "red:1 green:1 blue:1"; do
		for level in 1023 3 0 500; do
			put $LED/brightness $level
			usleep $((level * 7 + 300))
		done
		put $DEV/sequence "$sequence"
		ms $1
	done
}

t_whenever_the_pca9685_takes_new_counts() {
	for update in 0 1 2; do
		# Its oscillator has no stated tolerance. Real ones are within 8 %.
		for hz in 23000000 27000000; do
			plug pca-lamp
			context="update $update at $hz Hz"
			put $PCA/update $update
			put $PCA/oscillator_hz $hz
			# A fast bus leaves the least time between two writes.
			put $BOARD/i2c/hz 1000000
			for wait in 1 8 15; do
				change_everything $wait
			done
			light 1023
			shows $PI_FULL $PI_FULL $PI_FULL
			is $CHIP/red/peak_ua 349951
			is $SIM/violations 0
			events
		done
	done
}

t_no_flash_after_a_power_up_or_a_pause() {
	for board in pca-lamp pca-lamp-slow pca-lamp-fast pca-nearly-coarse; do
		for update in 0 1 2; do
			plug $board
			put $PCA/update $update
			put $PCA/oscillator_hz 23000000
			light 1023 150
			is $CHIP/red/peak_ua 349951
			put $LED/multi_intensity "1023 0 1023"
			light 100 100
			put $CHIP/restart_meter 1
			put $LED/multi_intensity "1023 1023 1023"
			ms 150
			is $CHIP/green/peak_ua 125122
		done
	done
}

t_oe_ends_a_short_with_the_cpu_stopped() {
	for board in pca-lamp-oe pca-lamp-polled-oe; do
		for colour in red green blue; do
			lit $board
			put $CHIP/$colour/short 1
			put $BOARD/stop_cpu_ms 300
			lasted $CHIP/$colour/into_short_ns 6
			becomes $DEV/fault $colour-short 100
			measure 50
			for other in red green blue; do
				[ $other = $colour ] || between $CHIP/$other/lit_pulses 19 30
			done
			is $CHIP/$colour/pulses_into_short 0
			is $CHIP/power_ups 1
			events $colour-short
		done
	done
}

t_a_stopped_cpu_leaves_no_colour_on() {
	lit pca-lamp
	put $BOARD/stop_cpu_ms 300
	for colour in red green blue; do
		between $CHIP/$colour/longest_ns 780000 782000
	done
}

t_without_oe_the_bus_ends_a_short() {
	for hz in 100000 70000; do
		for colour in red green blue; do
			lit pca-lamp
			put $BOARD/i2c/hz $hz
			put $CHIP/$colour/short 1
			becomes $DEV/fault $colour-short 30
			ms 30
			between $CHIP/$colour/pulses_into_short 0 1
			is $CHIP/power_ups 1
		done
	done
}

t_en_drops_if_that_fails_or_is_late() {
	for board in pca-lamp pca-lamp-oe; do
		for hindrance in task display hang i2c pca9685; do
			lit $board
			context="$board, $hindrance"
			put $CHIP/green/short 1
			hinder $hindrance
			becomes $DEV/fault green-short 5000
			ms 1500
			# Three frames to latch, and 20 ms
			lasted $CHIP/green/into_short_ns 29
			[ $board = pca-lamp ] || lasted $CHIP/green/into_short_ns 6
			is $CHIP/red/over_limit_ns 0
			shows $PI_FULL 0 $PI_FULL
		done
	done
}

t_a_late_stop_drops_en_after_a_poll_too() {
	for failure in red/short:into_short_ns reset:over_limit_ns; do
		lit pca-lamp-polled
		put $BOARD/i2c/pca9685_late_ms 250
		after_a_check
		put $CHIP/${failure%:*} 1
		ms 600
		is $BOARD/i2c/pca9685_late_ms 0
		# The next check, and 20 ms
		lasted $CHIP/red/${failure#*:} 130
		measure 50
		between $CHIP/green/lit_pulses 19 30
	done
}

# On a Pi with several CPUs, the display can win the bus between two of the driver's transfers.
t_losing_the_bus_to_a_display_once_is_no_failure() {
	lit pca-lamp
	with_a_display
	for _ in 1 2 3; do
		put $BOARD/i2c/pca9685_late_ms 260
		becomes $BOARD/i2c/pca9685_late_ms 0 2000
		ms 1000
	done
	is $CHIP/power_ups 1
	events
}

t_en_does_not_rise_into_a_running_pwm() {
	plug pca-lamp
	# A stray write to LED0
	bus=$(basename /sys/bus/i2c/devices/i2c-*)
	/usr/sbin/i2cset -f -y ${bus#i2c-} 0x40 6 0 0 0 4 i
	light 1023 300
	logged 1 "the PWM lost its settings: red has 614400 ns, not 0"
	is $CHIP/red/over_limit_ns 0
	shows $PI_FULL $PI_FULL $PI_FULL
}

t_slow_frames_cost_an_open_led_no_power_up() {
	lit pca-lamp-slow
	ms 200
	put $CHIP/red/open 1
	ms 300
	events red-open
	is $CHIP/power_ups 1
}

t_a_loose_oe_wire_still_ends_a_short() {
	for case in none:12 task:500; do
		lit pca-lamp-oe
		put $PCA/oe_wire_off 1
		put $CHIP/red/short 1
		hinder ${case%:*}
		becomes $DEV/fault red-short 1000
		ms 100
		lasted $CHIP/red/into_short_ns ${case#*:}
	done
}

t_a_pca9685_that_stops_answering_means_dark() {
	lit pca-lamp
	put $PCA/dead 1
	light 0 5
	is $CHIP/powered 0
	light 500 3000
	is $DEV/fault io-error
	is $CHIP/power_ups 1
	logged 1 "cannot set the red PWM"
	put $PCA/dead 0
	becomes $DEV/fault none 1100
	shows $((PI_FULL * 500 / 1023)) $((PI_FULL * 500 / 1023)) $((PI_FULL * 500 / 1023))

	# Also in a steady light, before the driver needs it
	put $PCA/dead 1
	becomes $CHIP/powered 0 1100
}

t_a_hung_bus_does_not_keep_the_driver_from_unbinding() {
	for level in 0 500; do
		lit pca-lamp
		put $BOARD/i2c/hang_ms 1000
		light $level 3000
		# A request between two retries
		lab blink $LED/brightness 1 300 300 3
		light $level
		(unbind && echo 1 >/tmp/unbound) &
		echo 0 >/tmp/unbound
		becomes /tmp/unbound 1 20000
		is $CHIP/powered 0
		put $BOARD/i2c/hang_ms 0
	done
}

# EN drops, and clears the latch, if the PWMs cannot be stopped within 20 ms.
t_a_display_hides_no_short_in_flashes_without_the_fault_wire() {
	plug pca-lamp-polled
	put $CHIP/green/short 1
	for _ in 1 2 3; do
		light 1023 35
		put $BOARD/display 1
		ms 1
		put $BOARD/display 0
		light 0 300
	done
	is $DEV/fault green-short
}

t_a_pca9685_that_resets_is_reported() {
	lit pca-lamp
	put $PCA/reset 1
	becomes $DEV/fault io-error 1100
	logged 1 "the PWM lost its settings"
	ms 5000
	put $CHIP/restart_meter 1
	ms 3000
	is $CHIP/red/pulses 0
	events io-error

	# The way out that the manual gives
	unbind
	pca=$(basename $PCA_DRIVER/*-0040)
	put $PCA_DRIVER/unbind $pca
	put $PCA_DRIVER/bind $pca
	rebind
	light 1023
	shows $PI_FULL $PI_FULL $PI_FULL
}

t_its_driver_may_go_while_the_leds_are_lit() {
	lit pca-lamp
	put $PCA_DRIVER/unbind "$(basename $PCA_DRIVER/*-0040)"
	is $CHIP/powered 0
	measure 50
	is $CHIP/red/pulses 0
}

t_another_users_period_is_kept_or_refused() {
	for case in 2457600:yes 1000000:no 20000000:no; do
		plug pca-lamp
		unbind
		chip=$(echo /sys/bus/i2c/devices/*-0040/pwm/pwmchip*)
		put $chip/export 9
		put $chip/pwm9/period ${case%:*}
		put $chip/pwm9/duty_cycle 500000
		put $chip/pwm9/enable 1
		if [ ${case#*:} = yes ]; then
			rebind
			light 1023
			shows $PI_FULL $PI_FULL $PI_FULL
		else
			! rebind 2>/dev/null || fail "it probed beside a period of ${case%:*}"
			is $CHIP/power_ups 0
		fi
		put $chip/unexport 9
	done
	logged 2 "set by another user"
}

t_what_it_refuses() {
	while read -r board message; do
		plug $board
		[ ! -e $LED ] || fail "it probed"
		logged 1 "$message"
		dmesg -c >/dev/null
		is $CHIP/power_ups 0
		measure 20
		is $CHIP/red/pulses 0
	done <<-END
		pca-too-fast pwms asks for 655359 ns but gets 655360
		pca-two-periods led@2: pwms must have one provider and one period
		pca-two-providers led@2: pwms must have one provider and one period
		pca-one-channel led@2: cannot get pwms
		pca-all-channels led@2: pwms must not be channel 16
		pca-open-drain led@0: pwms must not be open-drain
		pca-coarse a step of the PWM must be within 3/4 of each transition delay
	END
	is $SIM/violations 0

	plug pca-inverts
	logged 1 "led@0: pwms must not be inverted"
	is $CHIP/power_ups 0
	# Its own driver has set all three outputs high.
	is $SIM/last_violation "CTRL pulses overlap"
	put $SIM/violations 0
}
