# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlays are the source of the parameters' names, defaults and choices. The bindings add
# the ranges and the drivers' defaults. These tests compare the other copies with them.

CASES=$TOP/tests/host/cases
MANUAL=$TOP/Documentation/pi-overlays.rst

# reference OVERLAY: writes ./reference, with a line "NAME|DEFAULT|VALUES" for each parameter.
reference() {
	chip=${1%-pca9685}
	[ "$1" != rd169 ] || chip=lm3431
	dtc -q -I dtb -O dts -o overlay.dts "$DTBO/$1.dtbo"
	for parameter in $(parameters_of "$1"); do
		targets "$DTBO/$1.dtbo" "$parameter" | sed "s/^/$parameter /"
	done >overlay.targets
	awk -f "$CASES/overlay-parameters.awk" "$WORK/bindings/leds/common.yaml" \
		"$TOP/dt-bindings/ti,$chip.yaml" overlay.dts overlay.targets >unsorted
	sort unsorted >reference
}

# load_doctor_part NAME
load_doctor_part() {
	# shellcheck source=/dev/null
	. "$TOP/tools/doctor/$1.sh"
}

# binding_volts: the LM3435's full current times its IREF resistance
binding_volts() {
	sed -n 's/.*The full current is \([0-9]*\) V.*/\1/p' "$TOP/dt-bindings/ti,lm3435.yaml"
}

# default_of NAME: from ./reference
default_of() {
	grep "^$1|" reference | cut -d'|' -f2
}

manual_says() {
	tr '\n' ' ' <"$MANUAL" | tr -s ' ' | grep -qF -e "$1" || die "the manual lacks '$1'"
}

parameter_defaults_and_values_match_the_manual() {
	for name in $OVERLAYS; do
		reference "$name"
		# The manual says that a switch takes no value.
		sed 's/|switch|.*/|switch|/' reference >wanted
		awk -v overlay="$name" -f "$CASES/manual-parameters.awk" "$MANUAL" | sort |
			diff wanted -

		case $name in
		lm3435*)
			volts=$(binding_volts)
			manual_says "up to $volts V"
			min_ua=$((volts * 1000000 / $(default_of iref_ohms) / 16))
			manual_says "so $min_ua with the default resistor"
			;;
		*)
			hz=$((1000000000 / $(default_of pwm_period_ns)))
			manual_says "The default is $hz Hz"
			manual_says "or else $((($(default_of max_brightness) + 1) / 2)),"
			;;
		esac
	done
}

# doctor_values NAME: in the form of ./reference
doctor_values() {
	value_choices "$1"
	value_range "$1"
	# shellcheck disable=SC2154 # those two set them
	echo "${choices:-$(echo "$range" | sed 's/ / to /')}"
}

parameter_defaults_and_values_match_the_doctor() {
	load_doctor_part parameters
	same "the doctor's IREF voltage" "$IREF_MICROVOLTS" "$(binding_volts)000000"
	for name in $OVERLAYS; do
		reference "$name"
		select_overlay "$name"
		# shellcheck disable=SC2086,SC2154 # select_overlay sets this list
		same "the doctor's pins of $name" "$(printf '%s\n' $pins | sort | xargs)" \
			"$(sed -n 's/_pin|\([0-9][0-9]*\)|.*/=\1/p' reference | sort | xargs)"

		while IFS='|' read -r parameter default values; do
			default_value "$parameter"
			same "the doctor's default of $parameter" "${value:-$default}" "$default"
			case $parameter:$values in
			# Only the doctor limits these.
			*_pin: | pwm_channel: | backlight:) ;;
			*) same "the doctor's range of $parameter" \
				"$(doctor_values "$parameter")" "$values" ;;
			esac
		done <reference
	done
}

# Finds a dropped parameter that is still named in one of the doctor's case statements.
parameter_patterns_of_the_doctor_each_match_a_name() {
	for name in $OVERLAYS; do parameters_of "$name"; done >names
	sed -n 's/^\t\([a-z*][a-z0-9_* |]*\)) .*/\1/p' "$TOP/tools/doctor/parameters.sh" |
		tr -d ' ' | tr '|' '\n' | sed 's/\*/.*/g' | grep . >patterns
	while read -r pattern; do
		grep -qx -e "$pattern" names || die "no parameter matches '$pattern'"
	done <patterns
}

parameter_pwm_pin_selects_the_channel_that_the_doctor_assumes() {
	load_doctor_part pwm
	targets "$DTBO/lm3431.dtbo" pwm_pin | sed -n 's/.* pwms:4{\(.*\)}/\1/p' | tr , '\n' |
		grep . >channels
	while IFS='=' read -r pin channel; do
		same "the doctor's channel of GPIO $pin" "$(default_pwm_channel "$pin")" "$channel"
	done <channels
}

# The chips share names such as "label", so a case for one does not cover the other.
parameter_cases_cover_each_chip() {
	for name in lm3435 lm3431; do
		sed -n "s/^$name //p" "$CASES/parameters" | tr , '\n' | sed 's/=.*//' |
			sort -u >tried
		same "the untried parameters of $name" \
			"$(parameters_of $name | grep -vx bus | comm -23 - tried | xargs)" ''
	done
}
