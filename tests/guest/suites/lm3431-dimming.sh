# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3431: the light that a request gives, as an LED and as a backlight

BLANK=/sys/class/graphics/fb0/blank

# gives BRIGHTNESS:ON_NS...
gives() {
	for step; do
		light ${step%:*}
		is $CHIP/on_ns ${step#*:}
	done
}

t_pwm_is_linear() {
	plug strings
	is $LED/max_brightness 1023
	is $CHIP/starts 0
	gives 1:10000 2:14882 512:2505000 1022:4995117 1023:5000000 0:0
	light 512
	measure 1000
	near $CHIP/mean_ppm 501000 1
	is $DEV/state on
	is $CHIP/starts 1
	events
}

t_contrast() {
	for case in strings-25k:10000 strings-finest:80; do
		plug ${case%:*}
		light 1
		is $CHIP/duty_ppm ${case#*:}
		is $DEV/fault_detection partial
		light 1023
		is $CHIP/duty_ppm 1000000
		is $DEV/fault_detection full
	done
	logged 0 "capacitors sing"
}

t_the_audible_band_gets_a_notice() {
	plug strings-audible
	logged 1 "dimming at 2000 Hz may make the capacitors sing"
	light 1023
	is $CHIP/duty_ppm 1000000
}

t_dac() {
	plug strings-dac
	light 1
	between $CHIP/on_ns 9000 13000
	light 512
	near $BOARD/dac/dac_uv 1437130 1
	near $CHIP/duty_ppm 501000 1
	light 1023
	is $CHIP/duty_ppm 1000000
	put $BOARD/dac/calls 0
	light 1023 1000
	is $BOARD/dac/calls 0
	light 0
	is $BOARD/dac/dac_uv 0
	events

	plug strings-dac-narrow
	light 1023
	near $BOARD/dac/dac_uv 1435000 1
}

t_a_board_that_dims_itself() {
	plug strings-switched
	is $LED/max_brightness 1
	for duty in 200000 1000000; do
		put $CHIP/own_duty_ppm $duty
		light 1 1000
		is $CHIP/duty_ppm $duty
		light 0 10
		is $CHIP/powered 0
	done
	events
}

t_soft_start_and_power_down() {
	plug strings-slow
	light 1023 250
	is $DEV/state starting
	is $CHIP/duty_ppm 0
	becomes $DEV/state on 80
	is $CHIP/duty_ppm 1000000
	ms 1000
	events

	plug strings-supplied
	is $BOARD/supply/vin 0
	light 1023 500
	light 0 10
	put $BOARD/irqs 0
	ms 900
	is $CHIP/powered 1
	becomes $BOARD/supply/vin 0 150
	is $BOARD/irqs 0
	is $DEV/state off
	quiet 3000
}

t_max_brightness_and_default_state() {
	plug strings-limited
	ms 50
	is $LED/brightness 512
	light 1023
	is $CHIP/on_ns 2505000
}

t_taking_over_without_a_blink() {
	for case in strings-keep:409:400000 strings-keep-inverted:614:400000 \
		strings-dac-keep:511:500000 strings-keep-transistor:409:400000 \
		strings-keep-open-drain:409:400000; do
		modprobe -r leds-lm3431
		plug ${case%%:*}
		measure 0
		modprobe leds-lm3431
		find_led
		ms 1500
		case=${case#*:}
		near $LED/brightness ${case%:*} 1
		near $CHIP/least_ppm ${case#*:} 1
		near $CHIP/most_ppm ${case#*:} 1
		is $CHIP/starts 1
		events
	done

	plug backlight-booted
	ms 50
	is $CHIP/starts 1
	near $CHIP/duty_ppm 186000 1

	plug strings-booted
	is $CHIP/powered 0
}

t_a_disabled_input_on_en_is_no_light_to_keep() {
	for board in strings-keep-pi5 backlight-panel-pi5; do
		plug $board
		ms 50
		is $CHIP/starts 0
		is $DEV/state off
	done
}

t_a_pwm_that_rests_high() {
	for board in strings-no-en strings; do
		plug $board
		put $BOARD/pwm/freeze_high 1
		light 100 500
		light 0 1500
		is $CHIP/duty_ppm 0
		light 100 500
		measure 0
		suspend_and_resume
		ms 50
		between $CHIP/most_ppm 98000 99000
		is $CHIP/least_ppm 0
		near $CHIP/duty_ppm 98675 1
		unbind
		ms 50
		is $CHIP/on_ns 0
		events
	done
	is $CHIP/powered 0
}

t_the_first_setting_reaches_a_pwm_that_cannot_be_read() {
	plug strings-inverted
	for _ in 1 2; do
		ms 50
		is $LED/brightness 0
		is $CHIP/duty_ppm 0
		light 100 500
		near $CHIP/duty_ppm 98675 1
		unbind
		rebind
	done
}

t_a_pwm_that_takes_no_flags() {
	plug strings-two-cells
	light 100
	near $CHIP/duty_ppm 98675 1
}

t_a_pwm_that_must_stop_for_a_suspend() {
	for board in strings strings-supply-only; do
		plug $board
		put $BOARD/pwm/freeze_high 1
		put $BOARD/pwm/must_stop 1
		light 100 500
		suspend_and_resume || fail "the suspend was refused"
		ms 50
		near $CHIP/duty_ppm 98675 1
	done
}

t_a_failing_pwm_hinders_a_suspend_only_without_en() {
	plug strings
	light 100 500
	put $BOARD/pwm/dead 1
	suspend_and_resume || fail "the suspend was refused"

	plug strings-no-en
	light 100 500
	put $BOARD/pwm/dead 1
	! suspend_and_resume 2>/dev/null || fail "it suspended"
	put $BOARD/pwm/dead 0
}

t_a_failing_output_means_dark_and_retries() {
	for case in strings:pwm strings-dac:dac; do
		plug ${case%:*}
		light 1023 500
		put $BOARD/${case#*:}/dead 1
		light 100 3000
		is $CHIP/powered 0
		is $CHIP/starts 1
		is $DEV/state blocked
		between $BOARD/${case#*:}/failed 4 15
		put $BOARD/${case#*:}/dead 0
		becomes $DEV/fault none 1000
		ms 20
		near $CHIP/duty_ppm 98675 1
		events io-error none
	done
}

t_triggers() {
	plug strings
	put $LED/trigger timer
	measure 3000
	near $CHIP/mean_ppm 500000 5
	put $LED/trigger heartbeat
	measure 2600
	between $CHIP/mean_ppm 50000 250000
	put $LED/trigger pattern
	put $LED/pattern "0 500 1023 500"
	measure 2000
	near $CHIP/mean_ppm 500000 15
	events
}

t_backlight_follows_cie_1931() {
	plug backlight
	[ "${LED%/*}" = /sys/class/backlight ] || fail "$LED is no backlight"
	[ -z "$(ls /sys/class/leds)" ] || fail "there is an LED too"
	[ "${LED##*/}" = "$(basename "$(readlink -f $DEV)")" ] || fail "$LED has another name"
	is $LED/brightness 512
	is $LED/scale non-linear
	for case in 1:2000 41:6320 256:46140 512:186140 767:483000 1023:1000000; do
		light ${case%:*}
		near $CHIP/duty_ppm ${case#*:} 1
	done
	refuses $LED/brightness 1024 "Invalid argument"
	events
}

t_max_brightness_cuts_a_backlights_scale_off() {
	plug backlight-limited
	is $LED/brightness 256
	light 512
	near $CHIP/duty_ppm 186140 1
	refuses $LED/brightness 513 "Invalid argument"
}

t_a_table_gives_pwm_bls_duty_cycles() {
	plug backlight-table-booted
	ms 50
	is $LED/max_brightness 7
	is $LED/scale non-linear
	is $CHIP/on_ns 2509803
	gives 1:78431 4:627450 7:5000000 0:0
	is $CHIP/starts 1

	plug backlight-interpolated
	ms 50
	is $LED/max_brightness 10240
	is $CHIP/on_ns 312504
	# The first two are at the floor.
	gives 1:10000 131:10000 132:10070 9216:3125009 10240:5000000
	events
}

t_a_table_with_a_dac_ambient_light_and_cooling() {
	plug backlight-table-dac
	is $LED/max_brightness 800
	is $LED/brightness 400
	is $LED/scale linear
	light 800
	near $CHIP/duty_ppm 160000 1
	put $BOARD/sensor/lux 500
	ms 3000
	near $CHIP/duty_ppm 480000 2
	put /sys/class/thermal/cooling_device*/cur_state 5
	ms 50
	near $CHIP/duty_ppm 240000 2
	light 1
	between $CHIP/on_ns 9000 13000
	events
}

t_max_brightness_widens_an_on_off_scale() {
	plug backlight-switched
	is $LED/max_brightness 1
	for case in backlight-switched-wide:50 backlight-switched-table:50 \
		strings-switched-wide:100; do
		plug ${case%:*}
		put $CHIP/own_duty_ppm 600000
		is $LED/max_brightness 100
		is $LED/brightness ${case#*:}
		[ ! -e $LED/scale ] || is $LED/scale non-linear
		for level in 49% 1; do
			brightnessctl -q -d "${LED##*/}" set $level
			ms 50
			is $CHIP/duty_ppm 600000
		done
		is $CHIP/starts 1
		light 0 10
		is $CHIP/powered 0
	done
}

enable_panel() {
	panel=$(echo /sys/bus/platform/drivers/sim-panel/*/enabled)
	put $panel 1
}

t_a_backlight_waits_for_its_panel() {
	for board in backlight-panel backlight-panel-enabled backlight-panel-no-en \
		backlight-panel-waveform; do
		plug $board
		is $LED/bl_power 4
		light 767
		is $CHIP/most_ppm 0
		enable_panel
		ms 50
		near $CHIP/duty_ppm 483000 1
	done
}

t_a_backlight_waits_for_no_panel_in_vain() {
	for board in backlight-phandle backlight-panel-disabled backlight-panel-booted \
		backlight-panel-booted-pi backlight-panel-booted-waveform; do
		plug $board
		ms 50
		between $CHIP/duty_ppm 180000 400000
		is $CHIP/starts 1
	done

	# The panel still holds the backlight that is gone.
	plug backlight-panel
	enable_panel
	unbind
	rebind
	ms 50
	between $CHIP/duty_ppm 380000 400000
}

t_blanking_keeps_the_users_level() {
	plug backlight-panel
	is $LED/brightness 700
	enable_panel
	light 767
	for switch in $LED/bl_power:4:0 $panel:0:1; do
		file=${switch%:?:?} values=${switch#"$file":}
		put $file ${values%:*}
		ms 20
		is $CHIP/duty_ppm 0
		# What systemd-backlight saves, and restores
		get $LED/actual_brightness
		light $got
		is $CHIP/duty_ppm 0
		put $file ${values#*:}
		ms 20
		near $CHIP/duty_ppm 483000 1
	done
}

t_only_its_own_framebuffer_blanks_it() {
	for case in backlight-panel:0 backlight-hdmi:186140; do
		plug ${case%:*}
		enable_panel
		light 512
		near $CHIP/duty_ppm 186140 1
		# The kernel has seen no unblank before the first.
		for context in "first blank" "second blank"; do
			put $BLANK 4
			ms 50
			near $CHIP/duty_ppm ${case#*:} 1
			light 512
			near $CHIP/duty_ppm ${case#*:} 1
			put $BLANK 0
			ms 50
			near $CHIP/duty_ppm 186140 1
		done
	done
}

# Here the shortest darkness would restart the chip.
t_a_framebuffers_first_unblank_is_no_blink() {
	plug backlight-switched-panel
	ms 50
	put $BLANK 0
	ms 50
	is $CHIP/powered 1
	is $CHIP/starts 1
	put $BLANK 4
	ms 50
	is $CHIP/powered 0
	# The driver's update for this one may still be queued.
	put $BLANK 4
	unplug
}

t_brightnessctl() {
	for board in strings backlight; do
		plug $board
		brightnessctl -q -d "${LED##*/}" set 100%
		ms 50
		is $CHIP/duty_ppm 1000000
		brightnessctl -q -d "${LED##*/}" set 1
		ms 50
		is $CHIP/on_ns 10000
	done
}
