# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Checks the level of each chip's pins before its driver loads: first the pull that a pin has
# from reset, and then what the gpio= lines make of it.
#
# Offers: start_levels, read_gpio_line, add_chip_levels, check_levels
# Reads:  $where

# GPIO 0 to 8 are pulled up from reset, and the rest of the header down.
LAST_PULLED_UP=8

start_levels() {
	# A line "FIRST LAST ATTRIBUTES WHERE" for each range of a gpio= line
	presets=
	# A line "ROLE GPIO ACTIVE-LEVEL NAME" for each pin, and "end" after each chip
	chip_pins=
}

# read_gpio_line 17-19,22=op,dh
read_gpio_line() {
	rest=${1%%=*},
	while [ -n "$rest" ]; do
		range=${rest%%,*} rest=${rest#*,}
		first=${range%-*} last=${range#*-}
		! is_number "$first" || ! is_number "$last" ||
			presets="$presets$((first)) $((last)) ,${1#*=}, $where$NEWLINE"
	done
}

# add_chip_levels LINE: of $chip_pins
add_chip_levels() {
	chip_pins="$chip_pins$1$NEWLINE"
}

# find_preset GPIO: sets $mode, $drive and $pull as the gpio= lines leave them, and $preset_at.
find_preset() {
	mode='' drive='' pull='' preset_at=''
	while read -r first last attributes place; do
		if [ -z "$first" ] || [ "$1" -lt "$first" ] || [ "$1" -gt "$last" ]; then
			continue
		fi
		preset_at=$place
		while [ -n "$attributes" ]; do
			case ${attributes%%,*} in
			ip | op | a[0-8]) mode=${attributes%%,*} ;;
			dh) drive=high ;;
			dl) drive=low ;;
			pu) pull=high ;;
			pd) pull=low ;;
			pn | np) pull= ;;
			esac
			attributes=${attributes#*,}
		done
	done <<-END
		$presets
	END
}

# The chip or its buffer drives these, so the Pi must not.
check_input() {
	case $mode:$pull in
	op:* | a?:* | *:high) claim_pins "$pin" "$preset_at" ;;
	esac
}

# Sets $preset_level, if the gpio= lines give the pin one.
check_output_preset() {
	preset_level=
	case $mode:$drive:$role:$pin in
	# The PWM's own function, which idles low
	a0:*:pwm:1[23] | a[35]:*:pwm:1[89]) preset_level=low ;;
	a?:* | op::*) claim_pins "$pin" "$preset_at" ;;
	op:*) preset_level=$drive ;;
	# An input drives this level as soon as the overlay makes it an output.
	*:"$active":*) preset_level=$drive ;;
	*) preset_level=$pull ;;
	esac
	[ "$preset_level" != "$active" ] ||
		problem "$preset_at sets GPIO $pin $active, which switches $name on." \
			"That can light an LED at full current until the driver loads." \
			"Preset it with gpio=$pin=op,$off, or not at all."
}

check_output() {
	off=dl reset=low
	[ "$active" = high ] || off=dh
	[ "$pin" -gt $LAST_PULLED_UP ] || reset=high
	check_output_preset

	if [ "$pin" -gt "$LAST_HEADER_GPIO" ]; then
		note "$name is GPIO $pin, whose pull from reset is not checked." \
			"Give it a resistor that holds it off."
	elif [ $reset != "$active" ]; then
		[ "$role" != enable ] || enable_rests_off=yes
		[ "$role" = enable ] || others_rest=${others_rest:-off}
	else
		[ "$role" = enable ] || others_rest=on
		resting="$resting$name is GPIO $pin, which is $reset while the Pi boots.$NEWLINE"
		if [ -z "$preset_level" ] || [ "$preset_level" = "$active" ]; then
			missing_presets="$missing_presets gpio=$pin=op,$off"
		fi
	fi
}

# A preset comes seconds after power, so it is enough only if another pin keeps the LEDs dark.
report_resting_outputs() {
	[ -n "$resting" ] || return 0
	set -- "${resting%%"$NEWLINE"*}" "${resting#*"$NEWLINE"}"
	move="Put a plain output on GPIO 9 to 27, and an inverted one on GPIO 0 to 8."
	if [ -z "$enable_rests_off" ] && [ "$others_rest" != off ]; then
		problem "$@" "That can light an LED at full current until the driver loads." \
			"$move" "A gpio= line does not help: it acts seconds after power comes on."
	elif [ -n "$missing_presets" ]; then
		problem "$@" "That is its on level, so only the chip's other pins keep it dark." \
			"$move" "Or hold it off with a resistor, and add these lines:" \
			"$(for preset in $missing_presets; do echo "    $preset"; done)"
	else
		note "$@" "gpio= switches it off only seconds after power comes on." \
			"Until then, only a resistor holds it off."
	fi
}

check_levels() {
	resting='' missing_presets='' enable_rests_off='' others_rest=''
	while read -r role pin active name; do
		case $role in
		'') ;;
		end)
			report_resting_outputs
			resting='' missing_presets='' enable_rests_off='' others_rest=''
			;;
		fault | sync | dly | ledoff) find_preset "$pin" && check_input ;;
		*) find_preset "$pin" && check_output ;;
		esac
	done <<-END
		$chip_pins
	END
}
