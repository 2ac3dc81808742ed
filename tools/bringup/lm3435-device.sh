# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# The LM3435's colours, registers and faults, for all of its steps.
#
# Offers: lm3435_require, color_node, ctrl_property, has_pwms, read_register, light_color,
#         wait_for_fault, $bus, $colors, $startup_us
# Reads:  $device, $node, $id

ADDRESS=0x28
GLEDH=0x01 FLT_RPT=0x05 FAULT=0x07
# Low enough that LEDs which were left connected only glow
LOW_BRIGHTNESS=32

# color_node COLOUR: its node, if the board has that colour.
color_node() {
	case $1 in
	red) name=led@0 ;;
	green) name=led@1 ;;
	blue) name=led@2 ;;
	esac
	for path in "$node/multi-led/$name" "$node/$name"; do
		[ -e "$path" ] || continue
		[ ! -e "$path/status" ] || grep -q ^ok "$path/status" || continue
		echo "$path"
		return
	done
	return 1
}

# ctrl_property COLOUR: the file of its pwms or its ctrl-gpios
ctrl_property() {
	path=$(color_node "$1")
	if [ -e "$path/pwms" ]; then
		echo "$path/pwms"
	else
		echo "$path/ctrl-gpios"
	fi
}

has_pwms() {
	[ -e "$(color_node "${colors##* }")/pwms" ]
}

lm3435_require() {
	colors='' bus=${id%%-*}
	startup_us=$(cell "$node/ti,startup-time-us") || startup_us=5000
	[ -e "$device/sequence" ] || die "with an external sequence, each power-up gives the LEDs" \
		"the resistor's current. For the bring-up, wire the CTRL pins to the Pi."
	for color in red green blue; do
		color_node $color >/dev/null || continue
		grep -q $color "$device/sequence" || die "$device/sequence leaves out $color"
		colors="$colors $color"
	done

	command -v i2cget >/dev/null || die "i2cget is missing. Run: sudo apt install i2c-tools"
	[ -e "/dev/i2c-$bus" ] || modprobe -q i2c-dev
	[ -e "/dev/i2c-$bus" ] || die "there is no /dev/i2c-$bus, as i2c-dev does not load"
}

read_register() {
	i2cget -f -y "$bus" $ADDRESS "$1" 2>/dev/null
}

# light_color COLOUR BRIGHTNESS: and no other.
light_color() {
	[ ! -e "$device/ambient" ] || put "$device/ambient/enable" 0
	[ ! -e "$device/sync_mode" ] || put "$device/sync_mode" free
	name=$(basename "$(color_node "$1")")
	for led in "$device"/leds/*; do
		if [ -e "$led/multi_index" ]; then
			put "$led/multi_intensity" \
				"$(sed "s/$1/1023/; s/[a-z][a-z]*/0/g" "$led/multi_index")"
		elif ! grep -q "^OF_FULLNAME=.*/$name\$" "$led/uevent"; then
			put "$led/brightness" 0
			continue
		fi
		put "$led/brightness" "$2"
	done
}

# Sets $fault. It returns soon enough that the chip is still powered.
wait_for_fault() {
	sleep_ms $((startup_us / 1000 + 50))
	for _ in 1 2 3 4 5; do
		read_fault
		[ "$fault" = none ] || return 0
		sleep_ms 100
	done
}
