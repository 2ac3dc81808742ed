# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Checks the chips that an overlay adds, be it one of lm343x's or a user's own.
#
# Offers: add_loaded, read_lm343x_parameter, end_lm343x_overlay, end_compiled_overlay
# Reads:  $where, $overlay, $overlay_file, $facts, $is_own, $parameters, $pins, $given

# add_loaded OVERLAY CHIP: the line is for check_boots.
add_loaded() {
	echo "loads $1 $2"
	loaded="$loaded $1" chip_parameters="$chip_parameters $parameters"
}

# add_chip_pin ROLE GPIO ACTIVE-LEVEL NAME
add_chip_pin() {
	if ! is_on_header "$2"; then
		problem "$4 is GPIO $2, which is not on the header." \
			"Name a pin by its GPIO number, from 0 to $LAST_HEADER_GPIO." \
			"$(header_pin_advice "$2")"
		return
	fi
	claim_chip_pin "$2" "$4"
	add_chip_levels "$*"
	[ "$1" != pwm ] || dim_pin=$2
}

end_chip() {
	add_chip_levels end
	[ -z "$dim_pin" ] || check_pwm "$dim_pin"
	dim_pin='' pwm_channel=''
}

# check_overridden NAME VALUE: a parameter for all colours undoes earlier ones for one colour.
check_overridden() {
	for colour in red green blue; do
		is_given "${colour}_$1" || continue
		effective_value "$1" $colour
		[ "$value" != $(($2)) ] || continue
		# A higher value of these two gives more current.
		report=note
		! has 'max_ua iref_ohms' "$1" || [ "$value" -gt $(($2)) ] || report=problem
		$report "$where: $1 overrides the earlier ${colour}_$1." "Put $1 first."
	done
}

# read_lm343x_parameter NAME VALUE
read_lm343x_parameter() {
	value_error "$1" "$2"
	if [ -n "$expected" ]; then
		problem "$where: $1 is '$2', and must be $expected." \
			"$([ "$1" != pwm_pin ] || header_pin_advice "$2")"
		return
	fi
	case $1 in
	iref_ohms | max_ua | min_ua | delay_us) check_overridden "$1" "$2" ;;
	pwm_channel) pwm_channel=$(($2)) ;;
	pwm_pin) move_pin pwm "$2" && pwm_channel= ;;
	*_pin) move_pin "${1%_pin}" $(($2)) ;;
	no_*) move_pin "${1#no_}" ;;
	auto_restart) move_pin ledoff ;;
	external) for role in red green blue; do move_pin $role; done ;;
	esac
	given="$given $1=$2"
}

# claim_overlay_addresses BUS
claim_overlay_addresses() {
	case $overlay in
	lm3435*) claim_chip_address "$1" "$LM3435_ADDRESS" "$overlay's LM3435" ;;
	rd169)
		effective_value sensor_addr
		claim_address "$1" "$value" "$overlay's BH1750"
		;;
	esac
	[ "$overlay" = lm3435-pca9685 ] || return 0
	effective_value pca9685_addr
	claim_chip_address "$1" "$value" "$overlay's PCA9685"
	claim_chip_address "$1" "$PCA9685_ALL_CALL" "the LED All Call of $overlay's PCA9685"
}

end_lm343x_overlay() {
	for use in $pins; do
		role=${use%=*}
		case $role in
		red | green | blue) last_given ctrl_active high ;;
		*) last_given "${role}_active" high ;;
		esac
		add_chip_pin "$role" "${use#*=}" "$last" "$overlay's ${role}_pin"
	done
	end_chip
	last_given bus i2c1
	[ "$overlay" = lm3431 ] || [ "$last" != i2c1 ] || i2c1_user=$overlay
	claim_overlay_addresses "$last"
	check_combinations
}

end_own_chip() {
	end_chip
	[ "$chip" = lm3435 ] || return 0
	[ -n "$colours" ] || problem "$overlay's LM3435 has no colour." \
		"It needs a node from led@0 to led@2 that is not disabled."
	note_no_minimum "$overlay" ti,min-microamp "$without"
	[ -z "$colours" ] || [ -n "$pulsed" ] || note_external "$overlay"
}

# Reads the overlay's file with its parameters applied. Pins of no chip are added to $pins.
end_compiled_overlay() {
	[ -z "$given" ] || facts=$(describe_overlay "$overlay_file" "$given")
	while read -r fact first second third; do
		case $fact in
		refused)
			[ -z "$is_own" ] || problem "$overlay cannot take $first." \
				"A number must be plain and whole, with no unit and no leading 0."
			;;
		chip)
			chip=$first colours='' without='' pulsed=''
			add_loaded "$overlay" "$chip"
			;;
		pin) add_chip_pin "$first" "$second" "$third" "$overlay's $first pin" ;;
		channel) pwm_channel=$first ;;
		colour)
			colours=yes
			[ "$second" = 1 ] || without="$without $first"
			[ "$third" = 0 ] || pulsed=yes
			;;
		end) end_own_chip ;;
		disabled) note "$overlay has a disabled $first node." ;;
		other) pins="$pins other=$first" ;;
		esac
	done <<-END
		$facts
	END
}
