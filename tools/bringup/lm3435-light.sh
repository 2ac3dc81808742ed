# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# The LM3435 with its LEDs connected. All light goes through the driver and its limits.
#
# Offers: lm3435_bring_up
# Reads:  $device, $colors, $fault

# SNVS724C, equation 2
IREF_GAIN_UV=24750000000
MAX_CODE=1023
# SNVS724C has 0.8 A of 1.5 A at half scale. As an offset, that is 1/15 of the resistor's current.
OFFSET_PART=15
# The tolerances of the chip, its resistor and a probe together
SCOPE_PERCENT=15

# read_currents COLOUR: sets $ohms, $full_ua, $max_ua, $min_ua, and $safe_ua, which is the
# most that stays within the limit even with an offset.
read_currents() {
	path=$(color_node "$1")
	ohms=$(cell "$path/ti,iref-ohms")
	full_ua=$((IREF_GAIN_UV / ohms))
	max_ua=$(cell "$path/led-max-microamp") || max_ua=$full_ua
	min_ua=$(cell "$path/ti,min-microamp") || min_ua=$((64 * full_ua / MAX_CODE))
	# Less one code, as the driver rounds to the nearest
	safe_ua=$(((OFFSET_PART * max_ua - full_ua) / (OFFSET_PART - 1) - full_ua / MAX_CODE))
}

# Sets $least_safe_ua, which every LED stands.
confirm_limits() {
	say "The device tree gives these values:" ''
	least_safe_ua=
	for color in $colors; do
		read_currents "$color"
		least_safe_ua=$(smaller "$safe_ua" "${least_safe_ua:-$safe_ua}")
		printf '  %-6s IREF resistor %s Ohm (%s mA), limit %s mA, minimum %s mA\n' \
			"$color" "$ohms" $((full_ua / 1000)) $((max_ua / 1000)) $((min_ua / 1000))
	done
	say '' "Measure the resistors with VIN off. A smaller one gives more than the limit."
	ask "Are they right, and does each LED stand its limit?" && return
	problem "The overlay does not describe this board." "lm343x-config works out its lines."
	exit 1
}

# So that a chip which ignores the loading pulse has the resistor's current for the least time
light_gently() {
	light_color "$1" 1
	wait_for_fault
	light_color "$1" "$(smaller "$LOW_BRIGHTNESS" $((MAX_CODE * min_ua / max_ua)))"
}

# judge_light COLOUR: true if it is lit and steady. A false short and unsteady light both
# come of too little current.
judge_light() {
	wait_for_fault
	case $fault in
	none) ;;
	"$1-short")
		say "The $1 LED reads as shorted at $((ua / 1000)) mA." \
			"Too little current can do that, but first test the LED and its wires."
		return 1
		;;
	"$1-open")
		problem "The $1 LED is open." "Check its wires and its polarity."
		exit 1
		;;
	*)
		problem "Lighting $1 gave $fault."
		exit 1
		;;
	esac

	if ! ask "Is the $1 LED lit, and no other?"; then
		problem "The $1 output does not light the $1 LED." \
			"Check RLED, GLED and BLED: each output has the limit of its own colour."
		exit 1
	fi
	ask "Is its light steady?"
}

# The highest setting that the limits allow
most_ua() {
	max_brightness=$(sort -n "$device"/leds/*/max_brightness | head -n 1)
	smaller "$safe_ua" $((max_ua * max_brightness / MAX_CODE))
}

# try_more_current COLOUR: raises $ua by half, if the limits and the user allow it.
try_more_current() {
	darken
	next_ua=$(smaller "$(most_ua)" $((ua * 3 / 2)))
	if [ "$next_ua" -le "$ua" ] || ! ask "Try $((next_ua / 1000)) mA, which is brighter?"; then
		problem "The $1 LED is shorted or unsteady up to $((ua / 1000)) mA." \
			"If it is sound, take min_ua from lm343x-config."
		exit 1
	fi

	ua=$next_ua
	clear_faults
	light_color "$1" $((MAX_CODE * ua / max_ua))
}

find_minimum() {
	read_currents "$1"
	if [ "$least_safe_ua" -lt "$min_ua" ]; then
		say "Even $1's minimum may pass an LED's limit, if the chip's current has an" \
			"offset or the LEDs are on each other's outputs. Check their wires."
		ask "Light it?" || {
			result skipped "The $1 LED"
			return
		}
	fi

	ua=$min_ua
	light_gently "$1"
	until judge_light "$1"; do
		try_more_current "$1"
	done
	darken

	if [ "$ua" = "$min_ua" ]; then
		result ok "The $1 LED is steady at its minimum of $((ua / 1000)) mA."
		sound_color=${sound_color:-$1}
	else
		result differs "The $1 LED needs $((ua / 1000)) mA, not $((min_ua / 1000)) mA."
		recommend "${1}_min_ua=$ua"
	fi
}

check_first_pulse() {
	power_down
	ask "Set the scope to a single sweep, on the rise of EN. Is it ready?" || return 0
	light_gently "$1"
	if ! ask "Does the first pulse of current differ in height from those after it?"; then
		result ok "The chip takes the loading pulse, and its first pulse is right."
	elif ask "Is it near the resistor's current, $((full_ua / 1000)) mA?"; then
		result differs "The chip ignores the loading pulse."
	else
		result differs "The first pulse is off, as VOUT does not yet suit its colour."
	fi
}

# The slot before must be empty, or both kinds of delay would look the same.
check_transition_delay() {
	delay_us=$(cell "$(color_node "$1")/ti,transition-delay-us") || delay_us=35
	light_gently "$1"
	if ask "Does the current start about $delay_us us after CTRL rises, rather than at once?"
	then
		result ok "The transition delay runs from the rising edge."
	else
		result differs "The transition delay runs from the falling edge before."
	fi
}

with_offset() {
	echo $(($1 + (full_ua - $1) / OFFSET_PART))
}

# read_pulses SETTING: into $number, in uA.
read_pulses() {
	read_number "How high are the pulses of current?" mA 10 9999 600
	text="$((number / 1000)) mA for a setting of $(($1 / 1000)) mA"
	[ "$number" -gt $(($(with_offset "$1") * (100 + SCOPE_PERCENT) / 100)) ] || return 0
	problem "The current is too high: $text." "Measure the IREF resistor again."
	exit 1
}

# check_linearity COLOUR: the tolerances of the chip and the probe can be as large as an offset,
# but cancel in the ratio of two currents. The ratios are in thousandths.
check_linearity() {
	read_pulses "$min_ua"
	low_ua=$number low_text=$text

	# Within the limit even if that reading was high through a wrong resistor
	high_ua=$(smaller "$(most_ua)" $((max_ua * min_ua / low_ua)))
	brightness=$((MAX_CODE * $(smaller "$high_ua" $((3 * min_ua))) / max_ua))
	high_ua=$((max_ua * brightness / MAX_CODE))
	linear=$((1000 * high_ua / min_ua))
	offset=$((1000 * $(with_offset $high_ua) / $(with_offset "$min_ua")))
	if [ $((100 * linear)) -lt $((103 * offset)) ]; then
		result skipped "An offset: the limit is too near the minimum to tell ($low_text)."
		return
	elif ! ask "Go up to $((high_ua / 1000)) mA, which is brighter?"; then
		result skipped "An offset: that needs a second current ($low_text)."
		return
	fi

	light_color "$1" $brightness
	read_pulses $high_ua
	ratio=$((1000 * number / low_ua))
	text="$low_text, and $text"
	if [ $((10 * ratio)) -gt $((11 * linear)) ] || [ $((10 * ratio)) -lt $((9 * offset)) ]; then
		result differs "The current does not follow its setting: $text."
	elif [ $((2 * ratio)) -ge $((linear + offset)) ]; then
		result ok "The current has no offset: $text."
	else
		result differs "The current has an offset: $text."
		result '' "Take max_ua from lm343x-config, which allows for that."
	fi
}

# check_with_a_scope COLOUR
check_with_a_scope() {
	step "With a scope" "This needs a scope on EN, on the $1 CTRL pin and on the" \
		"current of the $1 LED, which it lights dimly. Without one, answer n." \
		"WARNING: put the ground clip on GND only. Both ends of the LED are above VIN," \
		"so a clip on either one, or on a shunt, shorts the supply through the chip." \
		"Use a current probe, or a differential probe across a shunt." || return 0
	read_currents "$1"
	check_first_pulse "$1"
	check_transition_delay "$1"
	check_linearity "$1"
	darken
}

lm3435_bring_up() {
	confirm_limits
	confirm_board FAULT "EN, SDA, SCL, CTRL" \
		"FAULT is low until a fault. With EN on, touch RCTRL with 3.3 V until FAULT" \
		"(pin 27) stays near VIN, and measure every wire again."
	lm3435_prove_wires

	step "VIN off" "Switch VIN off, and connect the LEDs. Leave VIN off." \
		"All anodes go to VOUT, so a part with a common cathode cannot be used." || exit 1
	confirm_no_short
	step "The LEDs" "Switch VIN on. This lights each dimly, at its minimum current." \
		"Do not look into them." || exit 1
	sound_color=
	for color in $colors; do
		clear_faults
		find_minimum "$color"
	done
	[ -z "$sound_color" ] || check_with_a_scope "$sound_color"
}
