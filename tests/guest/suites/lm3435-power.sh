# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435: power and its ends, the external sequence, and what is only assumed

LONG=1
RT=1
PCA9685=1
NOT_ON_PCA9685='projector|to_keep|keep_it'

t_no_pulse_during_start_up() {
	plug lamp-slow
	light 1023 250
	is $DEV/state starting
	is $CHIP/powered 1
	is $CHIP/red/pulses 0
	becomes $DEV/state on 100
	shows $RED $FULL $FULL
	events
}

t_supplies_follow_the_light() {
	plug lamp-supplied
	is $BOARD/supply/vin 0
	light 1023
	shows $RED $FULL $FULL
	light 0 900
	is $BOARD/supply/vin 1
	ms 200
	is $BOARD/supply/vin 0
	is $BOARD/supply/svdd 0
}

t_suspend_with_a_reset() {
	for board in lamp-supplied lamp-no-en; do
		plug $board
		light 300
		put $CHIP/restart_meter 1
		put $CHIP/reset_in_suspend 1
		suspend_and_resume
		is $CHIP/reset_in_suspend 0
		ms 20
		near $CHIP/green/peak_ua 439882 1
		shows $((RED * 300 / 1023)) $((FULL * 300 / 1023)) $((FULL * 300 / 1023))
		is $LED/brightness 300
		events
	done
}

t_suspend_fails_if_a_projector_stays_lit() {
	for case in projector-no-en:i2c projector-expander:expander projector-supplied:supply; do
		plug ${case%:*}
		light 1023
		put $BOARD/${case#*:}/dead 1
		[ ${case#*:} != supply ] || put $BOARD/i2c/dead 1
		! suspend_and_resume 2>/dev/null || fail "it suspended"
		logged 1 "cannot suspend: the LEDs could not be switched off"
		put $BOARD/${case#*:}/dead 0
		put $BOARD/i2c/dead 0
		becomes $DEV/fault none 2000
		shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
		dmesg -c >/dev/null
	done
}

t_vin_goes_off_though_svdd_does_not() {
	plug lamp-supplied
	light 1023
	put $BOARD/supply/svdd_stuck 1
	light 0 1100
	is $BOARD/supply/vin 0
	is $DEV/fault io-error
	put $BOARD/supply/svdd_stuck 0
	becomes $BOARD/supply/svdd 0 1000
	becomes $DEV/fault none 100
	is $SIM/last_violation "SVDD above VIN"
	put $SIM/violations 0
}

t_a_stuck_supply_hinders_no_suspend_once_en_is_low() {
	plug lamp-supplied
	light 1023
	put $BOARD/supply/dead 1
	suspend_and_resume || fail "the suspend was refused"
	put $BOARD/supply/dead 0
	becomes $DEV/fault none 1000
	shows $RED $FULL $FULL
}

t_unbind_is_dark() {
	for board in lamp-supplied projector; do
		plug $board
		light 1023
		unbind
		is $CHIP/powered 0
		is $BOARD/supply/vin 0
		shows 0 0 0
		quiet 1500
	done
}

t_unload_while_busy() {
	plug lamp-full
	put $LED/trigger heartbeat
	exec 3<$DEV/fault 4<$LED/brightness
	put $BOARD/i2c/hang_ms 300
	put $CHIP/red/short 1
	put $CHIP/fault_stuck 1
	ms 100
	modprobe -r leds-lm3435
	if read -r _ <&3 2>/dev/null; then
		fail "the file outlived its driver"
	fi
	is $CHIP/powered 0
	is $CHIP/pins 0
}

t_projector_sets_currents_only() {
	plug projector
	logged 1 "each power-up gives a few frames at the resistors' current"
	[ ! -e $DEV/sequence ] || fail "there is a sequence file"
	[ ! -e $DEV/frame_rate_hz ] || fail "there is a frame_rate_hz file"
	is $CHIP/power_ups 0
	light 1023
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
	put $LED/multi_intensity "512 1 0"
	shows $((VIDEO_RED / 2)) $((VIDEO_FULL / 16)) $((VIDEO_FULL / 16))
	lab fade $LED/brightness 1023 0 700
	becomes $CHIP/powered 0 1100
	quiet 1500
	events
}

t_projector_ignores_faults_from_start_up() {
	plug projector-slow
	light 1023 400
	between $CHIP/fault_at_ns 1 1000000000000000
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
	events
}

t_projector_short_drops_en() {
	for board in projector projector-level projector-polled projector-expander; do
		plug $board
		light 1023
		put $CHIP/green/short 1
		becomes $DEV/fault green-short 100
		is $CHIP/powered 0
		is $DEV/state blocked
		case $board in
		projector | projector-level) is $CHIP/green/pulses_into_short 0 ;;
		*) between $CHIP/green/pulses_into_short 0 13 ;;
		esac
		put $CHIP/green/short 0
		light 500
		is $CHIP/powered 0
		put $DEV/fault_clear 1
		shows 158813 238221 238221
		events green-short none
	done
}

t_projector_polls_beside_an_expanders_interrupt() {
	for board in projector-expander-gpio projector-expander-edge; do
		plug $board
		light 1023
		is $DEV/fault_detection partial
		put $CHIP/green/short 1
		becomes $DEV/fault green-short 100
		delay_since $CHIP/fault_at_ns 5
		put $CHIP/green/short 0
		put $DEV/fault_clear 1
		ms 100

		# The expander's read fails, and the interrupt is lost.
		put $BOARD/expander/fail_in 1
		put $CHIP/red/short 1
		becomes $CHIP/powered 0 100
		is $BOARD/expander/failed 1
		events green-short none red-short
	done
}

t_projector_retries_a_failed_write_to_en() {
	plug projector-expander
	# Or the silent bus would give the failure away.
	put $CHIP/i2c_without_en 1
	put $BOARD/expander/fail_in 1
	light 1023
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
	logged 1 "cannot drive EN high: -"
	put $BOARD/expander/dead 1
	put $CHIP/red/short 1
	becomes $DEV/fault "red-short io-error" 100
	put $BOARD/expander/dead 0
	becomes $CHIP/powered 0 1000
	events io-error none "red-short io-error" red-short
}

t_projector_short_drops_the_supply() {
	plug projector-supplied
	is $CHIP/power_ups 0
	light 1023
	put $CHIP/red/short 1
	becomes $DEV/fault red-short 100
	is $BOARD/supply/vin 0

	plug projector-always-on
	light 1023
	put $CHIP/red/short 1
	becomes $DEV/fault red-short 100
	is $CHIP/red/code 4
}

t_projector_short_with_nothing_to_drop() {
	plug projector-no-en
	light 1023
	put $CHIP/red/short 1
	shows 0 $VIDEO_FULL $VIDEO_FULL
	is $CHIP/red/code 4
	is $BOARD/irqs 1
	events red-short
}

t_projector_without_en_rests_at_the_lowest_codes() {
	for board in projector-no-en projector-always-on; do
		plug $board
		for _ in probe dark; do
			is $CHIP/red/code 4
			is $CHIP/green/code 4
			is $CHIP/blue/code 4
			is $CHIP/reporting 0
			is $DEV/fault_detection none
			light 1023
			is $CHIP/reporting 1
			is $CHIP/red/code 682
			light 0
		done
		put $CHIP/reset_in_suspend 1
		suspend_and_resume
		is $CHIP/red/code 4
		ms 1100
		quiet 1500
		events
	done
}

t_projector_open_leaves_the_rest_running() {
	for board in projector projector-level; do
		plug $board
		light 1023
		put $CHIP/blue/open 1
		ms 3000
		shows $VIDEO_RED $VIDEO_FULL 0
		is $BOARD/irqs 1
		is $DEV/fault_detection partial
		put $CHIP/red/short 1
		becomes $CHIP/powered 0 100
		events blue-open "red-short blue-open"
	done
}

t_projector_goes_dark_without_its_bus() {
	for knob in dead hang_ms; do
		plug projector
		light 1023
		put $BOARD/i2c/$knob 1000
		put $CHIP/red/short 1
		becomes $CHIP/powered 0 150
		ms 4000
		is $DEV/fault io-error
		put $BOARD/i2c/$knob 0
		becomes $DEV/fault red-short 3000
		is $CHIP/powered 0
	done
}

t_projector_retries_are_not_hurried_by_requests() {
	plug projector
	put $BOARD/i2c/dead 1
	lab fade $LED/brightness 1 600 5000
	between $CHIP/power_ups 5 10
	events io-error
}

t_projector_with_an_unreadable_latch_does_not_flap() {
	plug projector-polled
	light 1023
	put $CHIP/bad_reads 1000
	ms 3000
	between $CHIP/power_ups 5 10
	events io-error
}

t_projector_waits_for_a_slow_supply() {
	plug projector-slow-supply
	light 1023 400
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
	events
}

t_projector_may_pulse_a_missing_colour() {
	plug projector-two
	put $CHIP/blue/open 1
	light 1023
	shows $VIDEO_RED $VIDEO_FULL 0
	events
}

t_projector_with_a_stuck_fault_pin_polls() {
	plug projector
	put $CHIP/fault_stuck 1
	light 1023 200
	is $DEV/fault_detection partial
	put $CHIP/red/short 1
	becomes $DEV/fault red-short 100
}

# booted BOARD: with red at half of its limit, green at all and blue at a quarter.
booted() {
	modprobe -r leds-lm3435
	plug $1
	bus=$(basename /sys/bus/i2c/devices/i2c-*)
	/usr/sbin/i2cset -y ${bus#i2c-} 0x28 3 0x54
	/usr/sbin/i2cset -y ${bus#i2c-} 0x28 2 0x3f
	modprobe leds-lm3435
	find_led
}

t_projector_keeps_the_boot_loaders_light() {
	for board in 'projector-keep 509 1023 255' 'projector-keep-balanced 743 1023 652'; do
		booted ${board%% *}
		is $LED/brightness 1023
		is $LED/multi_intensity "${board#* }"
		shows 161514 $VIDEO_FULL 121492
		is $CHIP/power_ups 1
	done
}

t_the_lowest_codes_are_no_light_to_keep() {
	plug projector-no-en-keep
	is $CHIP/green/code 1023
	unbind
	rebind
	ms 50
	is $LED/brightness 0
	is $CHIP/green/code 4
}

t_a_disabled_input_on_en_is_no_light_to_keep() {
	plug projector-keep-pi5
	ms 50
	is $CHIP/power_ups 0
	is $LED/brightness 0
	light 1023
	shows $VIDEO_RED $VIDEO_FULL $VIDEO_FULL
}

t_plain_leds_keep_it_each_by_itself() {
	booted projector-plain-keep
	is /sys/class/leds/red:status/brightness 509
	is /sys/class/leds/green:status/brightness 600
	is /sys/class/leds/blue:status/brightness 0
	shows 161514 $((VIDEO_FULL * 600 / 1023)) $((VIDEO_FULL / 16))
	is $CHIP/power_ups 1
}

t_if_the_chip_keeps_its_registers_without_en() {
	plug lamp
	put $CHIP/i2c_without_en 1
	light 1023
	light 0 1200
	put $CHIP/restart_meter 1
	light 100
	near $CHIP/green/peak_ua 146627 1
	put $CHIP/red/short 1
	becomes $DEV/fault red-short 50
}

t_if_the_current_has_an_offset() {
	plug lamp
	put $CHIP/offset_current 1
	put $LED/multi_intensity "0 1023 1023"
	light 512
	shows 0 255685 255685
	# The limit is then passed by 3 %, which only the resistor can prevent.
	put $LED/multi_intensity "1023 0 0"
	light 1023
	near $CHIP/red/peak_ua 1033333 1
	light 0
	between $SIM/violations 1 1000
	put $SIM/violations 0
}

t_if_only_one_fault_latches() {
	for board in lamp projector; do
		plug $board
		put $CHIP/single_latch 1
		light 1023
		put $CHIP/blue/open 1
		ms 100
		put $CHIP/red/short 1
		becomes $DEV/fault "red-short blue-open" 2000
	done
}
