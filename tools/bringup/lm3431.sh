# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# The LM3431: its wires, its soft start and its shortest on-time. Its resistors set the strings'
# current, so no duty cycle is past their limit.
#
# Offers: lm3431_require, lm3431_bring_up
# Reads:  $device, $node, $fault

LOW_PERCENT=20
# More than the longest soft start that the driver takes
START_MS=1200
# Enough to tell a duty cycle of a third from one of a half
READINGS=200 PERIODS=10
STARTS=5
# The longest that one on-time is tried for
HOLD_MS=60000
# SNVS547F: no fault is sensed for this long in each on-time.
BLANKING_NS=1600
# SNVS547F: AFB at the end of soft start, its over-voltage threshold, and the most that SC stands
AFB_START_MV=1850 AFB_TYPICAL_MV=2000 AFB_WORST_MV=2220 SC_MOST_MV=40000

lm3431_require() {
	for led in "$device"/leds/* "$device"/backlight/*; do
		[ ! -e "$led" ] || break
	done
	export SAMPLE_WRITES="$led/brightness" SAMPLE_WATCHES="$device/fault"
	max_brightness=$(cat "$led/max_brightness")
	fault_delay_us=$(cell "$node/ti,fault-delay-us") || fault_delay_us=5000
	soft_start_us=$(cell "$node/ti,soft-start-us") || soft_start_us=20000
	min_on_ns=$(cell "$node/ti,min-on-time-ns") || min_on_ns=10000
	hz=$(cell "$node/ti,dim-frequency-hz") || hz=200
	period_ns=$(cell "$node/pwms" 2) || period_ns=$((1000000000 / hz))
	low_ns=$((min_on_ns + (period_ns - min_on_ns) * LOW_PERCENT / 100))
	low_brightness=$(brightness_for $low_ns)
}

dims_itself() {
	[ ! -e "$node/pwms" ] && ! grep -qs dim "$node/io-channel-names"
}

# brightness_for ON-TIME: a backlight's scale follows CIE 1931's lightness.
brightness_for() {
	awk -v on="$1" -v least="$min_on_ns" -v period="$period_ns" -v most="$max_brightness" \
		-v cie="$([ ! -e "$led/bl_power" ] || echo 1)" 'BEGIN {
		share = on > least ? (on - least) / (period - least) : 0
		if (cie)
			share = share > 0.008856 ? 1.16 * exp(log(share) / 3) - 0.16 : 9.033 * share
		brightness = int(1.5 + 1022 * share)
		print (brightness < most ? brightness : most)
	}'
}

# light BRIGHTNESS
light() {
	[ ! -e "$device/ambient" ] || put "$device/ambient/enable" 0
	put "$led/brightness" "$1"
	[ ! -e "$led/bl_power" ] || put "$led/bl_power" 0
}

# read_resistor WHERE EXAMPLE: into $ohms, and its tolerance into $permille.
read_resistor() {
	read_number "Which resistor goes from $1?" Ohm 100 10000000 "$2"
	ohms=$((number / 1000))
	read_number "What is its tolerance?" % 0 20 1
	permille=$(((number + 99) / 100))
}

# output_mv AFB-MV TOP BOTTOM: to the nearest 0.1 V
output_mv() {
	tenths=$((($1 * ($2 + $3) / $3 + 50) / 100))
	echo $((100 * tenths))
}

confirm_ratings() {
	if ! ask "Do the input capacitors stand the highest VIN? RD-169's are for 10 V."; then
		problem "VIN is too high for the input capacitors." "Fit others, or lower VIN."
		exit 1
	fi

	say '' "== The output voltage ==" \
		"With no strings, the output rises to the over-voltage threshold. Two resistors" \
		"set that. Find them by their place, as each board numbers them differently."
	while :; do
		read_resistor "the output to AFB (pin 14)" 100k
		top=$ohms most_top=$((ohms * (1000 + permille)))
		read_resistor "AFB to ground" 7.68k
		[ $top -lt $((3 * ohms / 2)) ] || [ $top -gt $((100 * ohms)) ] || break
		say "No board has those: the first is 1.5 to 100 times the second." \
			"Are they swapped, or is a k missing?"
	done

	start=$(decimal "$(output_mv $AFB_START_MV "$top" "$ohms")")
	typical=$(decimal "$(output_mv $AFB_TYPICAL_MV "$top" "$ohms")")
	worst_mv=$(output_mv $AFB_WORST_MV "$most_top" $((ohms * (1000 - permille))))
	worst=$(decimal "$worst_mv")
	say "Each start takes the output to $start V." \
		"The threshold is $typical V typically, and $worst V at worst."
	[ "$worst_mv" -le $SC_MOST_MV ] ||
		say "WARNING: a shorted string puts the output on SC, which stands only 40 V."
	say "These must stand that: the output capacitors, the converter's diode, the NFET" \
		"(count it as 1 V less), the strings' transistors and the diodes on CFB and SC."
	read_number "What is the lowest of their ratings?" V 1 1000 50
	if [ "$number" -lt "$worst_mv" ]; then
		problem "The output can reach $worst V, on a part for $(decimal "$number") V." \
			"Fit a part with a higher rating, or lower the threshold."
		exit 1
	fi
	result ok "The output can reach $worst V, and its parts stand $(decimal "$number") V."
}

dly_is_low() {
	[ "$(sample dly | cut -d ' ' -f 3)" = 0 ]
}

explain_dly_while_off() {
	if ask "DLY is active already. Measure EN (pin 28): is it under 0.5 V?"; then
		problem "DLY is active while the chip is off." \
			"Check dly_pin, dly_active, the buffer, and whether LEDOFF is in its place."
	else
		problem "EN does not switch the chip off." \
			"Check enable_pin, enable_active, the wire and its transistors."
	fi
}

explain_no_dly() {
	if ask "DLY does not rise. Measure EN (pin 28): is it above 1.3 V?"; then
		problem "DLY does not show the open strings." \
			"Check that they are unplugged, then dly_pin, the wire and its buffer."
	else
		problem "EN does not rise." \
			"Check VIN, enable_pin, the wire, its transistors and its divider."
	fi
}

# Starts the chip. Prints whether DLY rose, its last level, and LEDOFF's level in the shutdown.
# One process reads without a pause, as the driver drops EN soon after a shutdown.
watch_start() {
	sample 'enable dly ledoff' for_us=$((START_MS * 1000 + fault_delay_us)) \
		value="$low_brightness" until='shutdown|restarting' |
		awk '$3 == 0 || $4 == 0 || $5 != ledoff { steady_since = $2 }
			# DLY is high before the shutdown too, while LEDOFF still follows DIM.
			$1 - steady_since >= 20000 { in_shutdown = $5 }
			{ rose += $4; dly = $4; ledoff = $5 }
			END { print rose, dly, in_shutdown }'
}

# With no string, the output has an over-voltage. That charges DLY and shuts the chip down.
start_into_shutdown() {
	light 0
	read -r rose dly in_shutdown <<-END
		$(watch_start)
	END
	read_fault
	case $fault in
	shutdown | restarting) return 0 ;;
	unclassified) [ "$rose" = 0 ] || return 0 ;;
	esac
	# A sound chip also gives a pulse on DLY, at the end of soft start.
	[ "$dly" = 1 ] && [ "$fault" != none ]
}

prove_enable_and_dly() {
	if is_wired enable; then
		power_down
		dly_is_low || explain_dly_while_off
		stop_on_problem
	fi

	clear_faults
	start_into_shutdown || explain_no_dly
	stop_on_problem
	power_down
	result ok "DLY: it rises with the strings open, and the driver reports $fault."
	is_wired enable || return 0

	dly_is_low || explain_dly_while_off
	stop_on_problem
	result ok "EN: it switches the chip on and off."
}

# active_percent PIN: of the time. It is 0 or 100 only for a pin that never changed.
active_percent() {
	sample "$1" count=$READINGS for_us=$((PERIODS * period_ns / 1000)) |
		awk '{ active += $3 }
			END { print active % NR ? int(1 + 98 * active / NR) : 100 * $3 }'
}

toggles() {
	[ "$1" != 0 ] && [ "$1" != 100 ]
}

# is_inverted LEDOFF-PERCENT: only a duty cycle well under a half can tell.
is_inverted() {
	! dims_itself && [ $((3 * low_ns)) -lt "$period_ns" ] && toggles "$1" && [ "$1" -lt 50 ]
}

# These come from DLY, so they hold whatever the state of DIM and LEDOFF.
stop_on_string_fault() {
	case $fault in
	shutdown | restarting | led-open-or-short | *io-error)
		problem "With the strings connected, the driver reports $fault." \
			"Check each string, that no cathode is grounded, and DLY's wire."
		exit 1
		;;
	esac
}

judge_ledoff() {
	if ! toggles "$1"; then
		problem "LEDOFF does not follow the light." \
			"Check ledoff_pin, the wire and its buffer."
	elif is_inverted "$1"; then
		problem "LEDOFF is inverted."
		recommend "ledoff_active=$(other_polarity "$node/ledoff-gpios")"
	else
		result ok "LEDOFF: it follows the light."
	fi
}

# Just after a start, as the driver soon takes crossed wires for a shutdown
dly_follows_dim() {
	is_wired ledoff && is_wired dly || return
	sample dly for_us=$((soft_start_us + PERIODS * period_ns / 1000)) |
		awk -v periods=$PERIODS '{ edges += NR > 1 && $3 != last; last = $3 }
			END { exit edges < periods / 2 }'
}

prove_dim_and_ledoff() {
	clear_faults
	light "$low_brightness"
	if dly_follows_dim; then
		problem "DLY and LEDOFF are crossed."
		recommend "dly_pin=$(cell "$node/ledoff-gpios" 1)"
		recommend "ledoff_pin=$(cell "$node/dly-gpios" 1)"
		return
	fi

	sleep_ms $START_MS
	off_percent=$(active_percent ledoff)
	read_fault
	stop_on_string_fault
	light "$(larger $((low_brightness / 4)) 1)"
	sleep_ms 1000
	darken

	if [ "$low_brightness" = 1 ]; then
		ask "Did the strings light?" || problem "The strings stay dark." "Check VIN and EN."
	elif ask "Did the strings light, and then get dimmer?"; then
		result ok "DIM: it dims the strings."
	elif is_inverted "$off_percent"; then
		problem "DIM is inverted." "Check pwm_active against the circuit."
	else
		problem "DIM does not dim the strings." \
			"Check pwm_pin, the wire, MODE/F, and then VIN, EN and the strings."
	fi
	stop_on_problem

	! is_wired ledoff || judge_ledoff "$off_percent"
	stop_on_problem
	[ "$fault" = none ] || problem "With the strings connected, the driver reports $fault."
}

# Prints the most that it can have taken, from before EN rose to after LEDOFF first fell.
# LEDOFF is high during start-up (SNVS547F), but not before VCC has risen.
time_soft_start() {
	sample 'enable ledoff' edge=1 for_us=$((START_MS * 1000)) value="$low_brightness" |
		awk '$3 == 0 { low = $1; next }
			$4 == 1 { was_high = 1 }
			$4 == 0 && was_high { print $2 - low; exit }'
}

# Reading the pins, a busy CPU and the PWM's phase only add time, so the shortest is the best.
measure_soft_start() {
	step "Soft start" "This starts the chip $STARTS times, at the same level." || return 0
	least_us=
	for _ in $(seq $STARTS); do
		power_down
		us=$(time_soft_start)
		[ -z "$us" ] || least_us=$(smaller "$us" "${least_us:-$us}")
		# Long enough for the driver to find the strings sound, and count no failed start
		sleep_ms 1000
		read_fault
		stop_on_string_fault
	done
	darken

	if [ -z "$least_us" ]; then
		problem "Soft start did not end within $START_MS ms."
		exit 1
	fi
	result ok "Soft start takes $least_us us or less."
	# A quarter more, for temperature and ageing
	recommend "soft_start_us=$(smaller $((least_us * 5 / 4)) 1000000)"
}

# hold_ms ON-TIME: twice the time that DLY would need to charge. False if that is too long.
hold_ms() {
	[ "$1" -gt $BLANKING_NS ] || return 1
	ms=$((2 * fault_delay_us * period_ns / ($1 - BLANKING_NS) / 1000 + 600))
	[ $ms -le $HOLD_MS ] && echo $ms
}

# holds ON-TIME MS: no fault shows for so long.
holds() {
	light "$(brightness_for "$1")"
	sleep_ms "$2"
	read_fault
	case $fault in
	none) ;;
	led-open-or-short | unclassified) return 1 ;;
	*)
		problem "At an on-time of $1 ns, the driver reports $fault."
		exit 1
		;;
	esac
}

find_shortest_on_time() {
	step "The shortest on-time" "This dims the strings in steps, down to brightness 1." \
		"It can take two minutes. Watch whether the light stays steady." || return 0
	good_ns=$low_ns
	light "$low_brightness"
	sleep_ms $START_MS
	while [ "$good_ns" -gt "$min_on_ns" ]; do
		on_ns=$(larger $((good_ns / 2)) "$min_on_ns")
		[ "$(brightness_for "$on_ns")" != 1 ] || on_ns=$min_on_ns
		wait_ms=$(hold_ms "$on_ns") || break
		if ! holds "$on_ns" "$wait_ms"; then
			darken
			result differs "An on-time of $on_ns ns reads as $fault."
			recommend "min_on_ns=$good_ns"
			return
		fi
		good_ns=$on_ns
	done

	verdict="is steady, and raises no fault"
	if [ "$good_ns" -gt "$min_on_ns" ]; then
		light 1
		verdict="is steady"
		result skipped "Faults at on-times under $good_ns ns: they show too late or never."
		result '' "The chip senses none in the first $BLANKING_NS ns of each."
	fi
	if ask "Is the light steady?"; then
		result ok "An on-time of $min_on_ns ns $verdict."
	else
		result differs "An on-time of $min_on_ns ns is unsteady."
		recommend "min_on_ns=$(smaller $((2 * min_on_ns)) "$period_ns")"
	fi
	darken
}

# ledoff_level WHEN ASSUMED FOUND: only once LEDOFF's wire is proved.
ledoff_level() {
	case $3 in
	0) level=low ;;
	1) level=high ;;
	*)
		! is_wired ledoff || result skipped "LEDOFF $1: it could not be read."
		return
		;;
	esac
	if [ $level = "$2" ]; then
		result ok "LEDOFF is $level $1."
	else
		result differs "LEDOFF is $level $1."
	fi
}

lm3431_bring_up() {
	confirm_ratings
	confirm_board "LEDOFF DLY" "EN, DIM, any I2C" \
		"With EN on, LEDOFF (pin 19) is at 5 V while DIM is low. Then put 3.3 V on DIM:" \
		"DLY (pin 16) goes to 3.6 V. Measure every wire in both states." \
		"With auto-restart, DLY stays lower. Take its wire off the chip, and put 5 V on" \
		"that end through 1 kOhm."
	if is_wired dly; then
		step "The wires" "Switch VIN off, unplug all the strings, and switch VIN on." \
			"This starts the chip, which then shuts down for an over-voltage." || exit 1
		prove_enable_and_dly
	else
		result skipped "DLY: it is not wired, so only the light can prove the other wires."
	fi

	step "VIN off" "Switch VIN off, and connect the strings. Leave VIN off." || exit 1
	without_vin=$(sample ledoff | cut -d ' ' -f 3)
	confirm_no_short

	if dims_itself; then
		how="at the board's own level. Cover its photodiode"
	else
		how="at up to $((100 * low_ns / period_ns)) %, and then lower"
	fi
	step "The strings" "Switch VIN on. This lights the strings $how." \
		"Watch them, but do not look into them." || exit 1
	prove_dim_and_ledoff
	stop_on_problem
	ledoff_level "in a shutdown" high "${in_shutdown:-}"
	ledoff_level "without VIN" low "$without_vin"

	if is_wired enable && is_wired ledoff; then
		measure_soft_start
	else
		result skipped "Soft start: timing it needs EN and LEDOFF. Use lm343x-config."
	fi
	dims_itself || find_shortest_on_time
}
