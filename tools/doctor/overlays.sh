# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Follows the dtoverlay and dtparam settings in order, as the firmware applies them. A parameter
# goes to the last overlay before it, or else to the base tree, or else is lost in silence.
#
# Offers: start_overlays, read_overlay, read_parameters, end_overlays, is_in_chip_overlay,
#         mentions_lm343x, $loaded
# Reads:  $where, $key, $under, $devices

# Raspberry Pi's own overlays have parameters of these names too.
COMMON_PARAMETERS='label trigger bus backlight'

start_overlays() {
	# The overlays with a chip so far, all their parameters, and one with a device on I2C1
	loaded='' chip_parameters='' i2c1_user=''
	# A line "CERTAINTY NAME WHERE" for each parameter that nothing is known to take
	strays=''
	# The overlays whose pins are not known
	unknown_overlays=''
	start_overlay ''
}

start_overlay() {
	# Its name, and whether it is lm343x's, or else has a chip, or else is in stock.sh
	overlay=$1 is_lm343x='' is_own='' is_listed=''
	# Its file if that could be read, what that says, and its parameters if they are known
	overlay_file='' facts='' parameters=''
	# Its pins as ROLE=GPIO, and its valid parameters so far as NAME=VALUE
	pins='' given='' stock='' pwm_channel='' dim_pin='' for_one_model=''
	select_stock_address "$1"
}

mentions_lm343x() {
	case $1 in
	*[Ll][Mm]343* | *[Rr][Dd]169* | *[Rr][Dd]-169*) return 0 ;;
	esac
	return 1
}

is_in_chip_overlay() {
	[ -n "$is_lm343x$is_own" ]
}

end_other_overlay() {
	claim_stock_address
	if [ -n "$overlay_file" ] && [ -n "$stock" ]; then
		listed_pins=$pins
		end_compiled_overlay
		# The file adds a sound card's own GPIOs. For the rest, the list has them all.
		[ -z "$is_listed" ] || has "$listed_pins" "$I2S_PINS" || pins=$listed_pins
	fi
	[ -n "$is_listed$overlay_file" ] || unknown_overlays="$unknown_overlays $overlay"
	case $stock in
	spi0-*) spi0_pins= ;;
	i2c1 | i2c1-pi5)
		i2c1_pins=${pins% *} i2c1_pins=${i2c1_pins#*=}-${pins##*=}
		read_base_parameter i2c_arm on
		return
		;;
	pwm-ir-tx) has "$filters" pi5 || claim_channel 0 pwm-ir-tx ;;
	esac
	for use in $pins; do
		claim_pins "${use#*=}" "dtoverlay=$overlay"
	done
}

# An overlay's parameters end at the next dtoverlay, or with config.txt.
end_overlay() {
	if [ -n "$is_lm343x" ]; then
		end_lm343x_overlay
	elif [ -n "$overlay" ]; then
		end_other_overlay
	fi
}

# report_unknown_parameter NAME
report_unknown_parameter() {
	advice=$(suggest "$1" "$parameters")
	! has "$chip_parameters" "$1" ||
		advice="Put it straight after its own overlay's line, before any other dtoverlay."
	problem "$where: $overlay has no parameter '$1', so the firmware ignores it." "$advice" \
		"${parameters:+It has:}" "$(echo "$parameters" | fold -s -w 70)"
}

# add_stray NAME: it may be meant for a chip whose overlay comes earlier, or later.
add_stray() {
	if [ -z "$overlay" ] || [ -n "$overlay_file" ]; then
		certainty=lost
	elif [ "$key" = dtparam ] && ! has "$COMMON_PARAMETERS" "$1"; then
		certainty=likely
	else
		certainty=unlikely
	fi
	strays="$strays$certainty $1 $where$NEWLINE"
}

# read_parameter NAME VALUE
read_parameter() {
	if [ -z "$overlay_file" ] || has "$parameters" "$1"; then
		read_address_parameter "$1" "$2"
	fi
	if [ -z "$1" ]; then
		report=note
		! is_in_chip_overlay || report=problem
		$report "$where has the value '$2', but no parameter's name before it."
	elif [ -n "$is_lm343x" ] && has "$parameters" "$1"; then
		read_lm343x_parameter "$1" "$2"
	elif has "$parameters" "$1"; then
		given="$given $1=$2"
		[ -z "$is_listed" ] || read_stock_parameter "$1" "$2"
	elif is_documented_base_parameter "$1"; then
		read_base_parameter "$1" "$2"
	elif mentions_lm343x "$1"; then
		problem "$where has '$1' as a parameter." "An overlay needs a line of its own," \
			"which starts with dtoverlay="
	elif is_in_chip_overlay; then
		is_base_parameter "$1" || report_unknown_parameter "$1"
	else
		add_stray "$1"
		[ -n "$overlay_file" ] || read_stock_parameter "$1" "$2"
	fi
}

read_parameters() {
	case $under in
	*'[pi'* | *'[cm'* | *'[board-type='*) for_one_model=yes ;;
	esac
	unread=$1,
	while [ -n "$unread" ]; do
		item=${unread%%,*} unread=${unread#*,}
		case $item in
		*=*) read_parameter "${item%%=*}" "${item#*=}" ;;
		?*) read_parameter "$item" on ;;
		esac
	done
}

report_loading() {
	ok "$where loads $overlay$1."
	[ -z "$under" ] || note "$where is under $under, which may or may not apply."
}

start_lm343x_overlay() {
	is_lm343x=yes
	if has "$loaded" "$overlay"; then
		problem "$where loads $overlay a second time." "Keep one of the lines."
		pins=
	else
		add_loaded "$overlay" "${overlay%-pca9685}"
		report_loading ''
	fi
}

start_other_overlay() {
	! select_stock_overlay "$overlay" || is_listed=yes
	case $overlay in
	# FAT finds lm343x's own file under these names, and would hide the mistake.
	[Ll][Mm]343[15] | [Ll][Mm]3435-[Pp][Cc][Aa]9685 | [Rr][Dd]169) ;;
	*) find_overlay_file "${stock:-$overlay}" ;;
	esac
	if [ -n "$overlay_file" ] && ! facts=$(describe_overlay "$overlay_file" ''); then
		note "$overlay_file cannot be read, or is no compiled overlay."
		overlay_file=
	fi

	if [ -n "$overlay_file" ]; then
		parameters=${facts%%"$NEWLINE"*} parameters=${parameters#parameters}
		parameters=${parameters# }
		case $facts in
		*"${NEWLINE}chip "* | *"${NEWLINE}disabled "*)
			is_own=yes is_listed='' stock=$overlay pins=''
			report_loading ", which has an LM3435 or LM3431"
			;;
		esac
	elif mentions_lm343x "$overlay"; then
		problem "$where: there is no overlay '$overlay'." \
			"Write $(describe_choices "$LM343X_OVERLAYS")," \
			"in lower case and with no suffix." \
			"An overlay of your own must be compiled, and beside the others."
	else
		# As in dtoverlay=max_ua=500000
		! has "$LM343X_PARAMETERS" "${overlay%%=*}" ||
			strays="${strays}overlay ${overlay%%=*} $where$NEWLINE"
	fi
}

read_overlay() {
	end_overlay
	start_overlay "${1%%[,:]*}"
	if select_overlay "$overlay"; then
		start_lm343x_overlay
	elif [ -n "$overlay" ]; then
		start_other_overlay
	fi
	rest=${1#"$overlay"}
	read_parameters "${rest#?}"
}

# The less is known of the overlay that a parameter went to, the more it must be like a chip's.
report_strays() {
	[ -n "$strays" ] || return 0
	while read -r certainty name place; do
		if [ "$certainty" = overlay ]; then
			problem "$place: $name is a parameter, and no overlay." \
				"Start the line with dtparam="
		elif [ -n "$name" ] && ! is_base_parameter "$name"; then
			advice=$(has "$chip_parameters" "$name" ||
				suggest "$name" "$chip_parameters")
			problem "$place: $name does not reach an lm343x overlay, and is lost." \
				"Put it after that overlay's line, before any other dtoverlay." \
				"$advice"
		fi
	done <<-END
		$(printf %s "$strays" | NAMES=$chip_parameters awk "$SPELLING_AWK"'
			$1 == "overlay" || is_current($2) || $1 == "lost" && resembles($2) ||
				$1 == "likely" && nearest($2, 0) != ""' | head -n "$PROBLEM_LIMIT")
	END
}

end_overlays() {
	end_overlay
	[ -n "$loaded" ] || return 0
	report_strays
	if [ -n "$i2c1_user" ]; then
		claim_chip_pin "$i2c1_pins" "the I2C bus of $i2c1_user"
	elif has "$interfaces" i2c_arm; then
		claim_pins "$i2c1_pins" "the I2C bus"
	fi
	# A running kernel tells who has each pin.
	[ -z "$unknown_overlays" ] || [ -n "$devices" ] ||
		note "The pins of these overlays are not known:$unknown_overlays." \
			"Run this again on the Pi, after the reboot."
}
