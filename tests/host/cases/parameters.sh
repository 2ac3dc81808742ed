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

# doctor_says OVERLAY PARAMETERS TEXT
doctor_says() {
	echo "dtoverlay=$1,$2" >config.txt
	"$TOOLS/lm343x" doctor --model pi4 --config config.txt >said || cat said
	said "$3"
}

parameter_values_match_the_doctor() {
	for name in $OVERLAYS; do
		reference "$name"
		while IFS='|' read -r parameter _ values; do
			case $values in
			# Only the doctor limits these, if anything does.
			'') continue ;;
			'on true 1') wanted='on, or left out' ;;
			*' to '*) wanted="from $values" ;;
			*) wanted="$(echo "${values% *}" | sed 's/ /, /g') or ${values##* }" ;;
			esac
			doctor_says "$name" "$parameter=999999999" "and must be $wanted."
		done <reference
	done
}

# The doctor reads the other defaults from the overlays.
parameter_defaults_of_the_drivers_match_the_doctor() {
	reference lm3435
	doctor_says lm3435 iref_ohms=49500,max_ua=2000000 \
		"must not exceed $(($(binding_volts) * 1000000 / 49500)),"
	doctor_says lm3435 sequence=red:1+off:49 \
		"lasts $((20000 / $(default_of frame_rate_hz))) us"
	doctor_says lm3435 sequence=red:1+off:999,frame_rate_hz=50 \
		"It needs $(($(default_of delay_us) + 20)):"
	doctor_says lm3435 sequence=red:1+off:19,sync_mode=strobe \
		"lasts $(($(default_of sync_width_us) / 20)) us"
	doctor_says lm3435 "default_brightness=$(default_of max_brightness)" 'No problem'
}

parameter_of_each_overlay_has_its_values_checked_by_the_doctor() {
	for name in $OVERLAYS; do
		for parameter in $(parameters_of "$name"); do
			doctor_says "$name" "$parameter=" "$parameter is '', and must be"
		done
	done
}

parameter_pwm_pin_selects_the_channel_that_the_doctor_assumes() {
	for pin in 12 13 18 19; do
		doctor_says lm3431 "pwm_pin=$pin" 'No problem'
	done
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
