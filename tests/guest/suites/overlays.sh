# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The shipped overlays, loaded and removed at run time

EXTRAS=overlays
# shellcheck source=tests/guest/overlay.sh
. /tests/guest/overlay.sh

lamp_is_on() {
	on_bus $1 28
	lamp_lights
}

# In the dark, the sensor takes the light down to a fifth.
sensor_is_on() {
	on_bus $1 23
	put $BOARD/sensor/lux 0
	light 1023 3000
	near $STRINGS/duty_ppm 200000 2
}

t_lm3435() {
	wire pi-header 1
	twice lm3435 lamp_is_on i2c1
}

lamp_steps() {
	CHIP=$LAMP
	put $CAMERA/exposure_us 3000
	light 1023
	edges 4 10
	is $CAMERA/colors $((0x2012))
	near $CHIP/red/longest_ns 1965000 11
}

t_lm3435_steps_from_its_first_light() {
	wire pi-header 1
	once lm3435,sync_pin=4,sync_mode=step,sync_width_us=2000,sequence=green:1+off:1+red:1 \
		lamp_steps
}

lamp_is_balanced() {
	CHIP=$LAMP
	light 1023
	shows $((PI_FULL * 700 / 1023)) $PI_FULL $((PI_FULL * 400 / 1023))
}

t_lm3435_with_a_white_balance() {
	wire pi-header 1
	once lm3435,red_gain=700,blue_gain=400 lamp_is_balanced
}

t_lm3435_on_another_bus() {
	wire pi-header 3
	twice lm3435,bus=i2c3 lamp_is_on i2c3
}

t_the_default_bus_needs_no_alias() {
	wire pi-header 1
	once lm3435,bus=i2c3,bus=i2c1 lamp_is_on i2c1
	once rd169,bus=i2c1,pwm_pin=12 sensor_is_on i2c1
}

t_a_missing_bus_is_refused() {
	wire pi-header 1
	remember
	if (
		dtoverlay lm3435,bus=i2c4
	); then
		fail "it was loaded"
	fi
	logged 1 "path 'i2c4' not found"
	nothing_is_left
}

# The test kernels lack this bus's driver, so only the node's place shows.
t_the_recipes_second_bus() {
	wire pi-header 1
	remember
	dtoverlay second-bus
	dtoverlay lm3435,bus=/second-bus
	[ -e /sys/bus/platform/devices/second-bus/of_node/led-controller@28 ] ||
		fail "the chip is not on the second bus"
	remove_overlays
	logged 0 OF:
}

# This board has no PCA9685, and 6.12 could not use one. overlays-pca9685.sh checks the light.
t_the_pca9685_moves_with_the_lm3435() {
	wire pi-header 3
	remember
	dtoverlay lm3435-pca9685,bus=i2c3
	on_bus i2c3 28 40
	remove_overlays
	dtoverlay lm3435-pca9685
	on_bus i2c1 28 40
	remove_overlays
	logged 0 ERROR
}

t_lm3431() {
	wire pi-header 1
	twice lm3431 strings_light
}

t_rd169() {
	wire pi-header 1 1
	twice rd169 sensor_is_on i2c1
}

t_rd169_on_another_bus() {
	wire pi-header 3 1
	twice rd169,bus=i2c3 sensor_is_on i2c3
}

polled_lamp_lights() {
	on_bus i2c1 28
	[ $LED = /sys/class/leds/lamp ] || fail "the LED is $LED"
	CHIP=$LAMP
	put $LED/trigger none
	light 1023
	shows $((PI_FULL / 2)) $((PI_FULL / 2)) $((PI_FULL / 2))
	put $LED/trigger heartbeat
}

backlight_lights() {
	[ $LED = /sys/class/backlight/lm3431 ] || fail "the backlight is $LED"
	light 1023 200
	is $STRINGS/duty_ppm 1000000
}

# These delete references to the base tree, switch fragments, and give the drivers strings
# that are freed with the overlay.
t_parameters() {
	wire pi-header 1
	once lm3435,no_fault,max_ua=175000,label=lamp,trigger=heartbeat polled_lamp_lights
	once lm3431,no_dly,no_ledoff,backlight backlight_lights
}

# With the overlay's own times. The simulated DIM stays low, so EN tells.
half_is_on() {
	is $LED/max_brightness 100
	for level in 49:1 0:0 1:1; do
		light ${level%:*}
		is $STRINGS/powered ${level#*:}
	done
}

t_an_unchanged_rd169_with_a_wider_scale() {
	wire pi-header 1
	once lm3431,no_pwm,no_ledoff,backlight,max_brightness=100 half_is_on
}
