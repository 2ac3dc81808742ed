# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# The parameters of the lm343x overlays: names, defaults and valid values. They repeat the
# overlays and the bindings, and tests/host/cases/parameters.sh checks that they agree.
#
# Offers: select_overlay, value_error, effective_value, is_given, last_given,
#         check_combinations, note_no_minimum, note_external, describe_choices,
#         $LM343X_OVERLAYS, $LM343X_PARAMETERS, $LM3435_ADDRESS, $PCA9685_ALL_CALL
# Reads:  $overlay, $given

SWITCH_VALUES='on true 1'
BOOLEAN_VALUES='on true yes y 1 off false no n 0'
WEIGHT='([1-9][0-9]{0,2}|1000)'
# The LM3435's full current times its IREF resistance
IREF_MICROVOLTS=24750000000
LM3435_ADDRESS=0x28
# Every PCA9685 answers at its LED All Call address from power-up.
PCA9685_ALL_CALL=0x70
# From this period on, a PCA9685's steps are too coarse for a transition delay of 5 us.
COARSE_PERIOD_NS=15400960

LM343X_OVERLAYS='lm3435 lm3435-pca9685 lm3431 rd169'
LED_PARAMETERS='label trigger default_state default_brightness max_brightness'
LM3431_PARAMETERS="pwm_pin pwm_channel pwm_period_ns pwm_active enable_pin enable_active \
no_enable dly_pin dly_active no_dly ledoff_pin ledoff_active no_ledoff auto_restart \
soft_start_us fault_delay_us min_on_ns backlight $LED_PARAMETERS"
LM3435_PARAMETERS="bus enable_pin enable_active fault_pin fault_active no_fault startup_us \
iref_ohms max_ua min_ua delay_us sequence $LED_PARAMETERS"
for colour in red green blue; do
	LM3435_PARAMETERS="$LM3435_PARAMETERS ${colour}_iref_ohms ${colour}_max_ua \
${colour}_min_ua ${colour}_delay_us no_$colour"
done
TIMER_PARAMETERS="frame_rate_hz sync_pin sync_falling sync_mode sync_frames sync_delay_us \
sync_width_us"
CTRL_PARAMETERS="no_enable ctrl_active external red_pin green_pin blue_pin $TIMER_PARAMETERS"
PCA9685_PARAMETERS='pca9685_addr red_channel green_channel blue_channel period_ns fault_to_oe'
LM343X_PARAMETERS="$LM3435_PARAMETERS $CTRL_PARAMETERS $PCA9685_PARAMETERS $LM3431_PARAMETERS \
no_pwm sensor_addr"

# select_overlay OVERLAY: sets $parameters and the default $pins. Fails for other overlays.
select_overlay() {
	case $1 in
	lm3435)
		parameters="$LM3435_PARAMETERS $CTRL_PARAMETERS"
		pins='enable=17 fault=27 red=22 green=23 blue=24'
		;;
	lm3435-pca9685)
		parameters="$LM3435_PARAMETERS $PCA9685_PARAMETERS"
		pins='enable=17 fault=27'
		;;
	lm3431)
		parameters="$LM3431_PARAMETERS no_pwm"
		pins='pwm=12 enable=25 dly=26 ledoff=16'
		;;
	rd169)
		parameters="$LM3431_PARAMETERS bus sensor_addr"
		pins='pwm=13 enable=20 dly=19 ledoff=21'
		;;
	*) return 1 ;;
	esac
}

# default_value NAME: sets $value, only for the parameters that effective_value is asked for
default_value() {
	value=
	case $1 in
	iref_ohms) value=12375 ;;
	max_ua) value=350000 ;;
	max_brightness) value=1023 ;;
	frame_rate_hz) value=400 ;;
	sync_width_us) value=1000 ;;
	pwm_period_ns) value=5000000 ;;
	sensor_addr) value=0x23 ;;
	pca9685_addr) value=0x40 ;;
	period_ns) value=2500000 ;;
	red_channel) value=0 ;;
	green_channel) value=1 ;;
	blue_channel) value=2 ;;
	esac
}

# value_choices NAME: sets $choices to the valid values, if they are a list
value_choices() {
	choices=
	case $1 in
	no_* | external | auto_restart | fault_to_oe | sync_falling) choices=$SWITCH_VALUES ;;
	backlight) choices=$BOOLEAN_VALUES ;;
	*_active) choices='high low' ;;
	default_state) choices='off on keep' ;;
	pwm_pin) choices='12 13 18 19' ;;
	sensor_addr) choices='0x23 0x5c' ;;
	sync_mode) choices='free lock strobe step' ;;
	fault_delay_us | sync_delay_us) ;;
	*delay_us) choices='5 15 25 35' ;;
	esac
}

# describe_choices LIST: as "a, b or c"
describe_choices() {
	case $1 in
	"$SWITCH_VALUES") echo 'on, or left out' ;;
	"$BOOLEAN_VALUES") echo 'on or off' ;;
	*) echo "$(echo "${1% *}" | sed 's/ /, /g') or ${1##* }" ;;
	esac
}

# value_range NAME: sets $range to the minimum and maximum that the drivers accept
value_range() {
	range=
	case $1 in
	*_pin) range='0 57' ;;
	pwm_channel) range='0 3' ;;
	*_channel) range='0 15' ;;
	pca9685_addr) range='0x40 0x7f' ;;
	period_ns) range='655360 20000000' ;;
	*_ohms) range='12375 49900' ;;
	*_ua) range='8000 2000000' ;;
	frame_rate_hz) range='50 2000' ;;
	sync_frames) range='0 200' ;;
	sync_delay_us) range='0 1000000' ;;
	*_us) range='1 1000000' ;;
	pwm_period_ns) range='40000 50000000' ;;
	min_on_ns) range='400 50000000' ;;
	max_brightness) range='1 1023' ;;
	default_brightness) range='0 1023' ;;
	esac
}

number_error() {
	value_range "$1"
	if ! is_number "$2"; then
		expected='a plain whole number, with no unit and no leading 0'
	elif [ $(($2)) -lt $((${range% *})) ] || [ $(($2)) -gt $((${range#* })) ]; then
		expected="from ${range% *} to ${range#* }"
	fi
}

# value_error NAME VALUE: sets $expected to the valid values if VALUE is not one of them.
value_error() {
	expected=
	value_choices "$1"
	if [ -n "$choices" ]; then
		has "$choices" "$2" || expected=$(describe_choices "$choices")
		return
	fi
	case $1 in
	bus)
		case $2 in
		[a-z/]*) ;;
		*) expected='the name of a bus, such as i2c3' ;;
		esac
		;;
	pca9685_addr)
		number_error "$@"
		[ -n "$expected" ] || [ $(($2)) != $((PCA9685_ALL_CALL)) ] ||
			expected="another address than $PCA9685_ALL_CALL, the LED All Call's"
		;;
	sequence)
		printf '%s+\n' "$2" | grep -qxE "((red|green|blue|off):$WEIGHT\+){1,8}" ||
			expected='1 to 8 slots, such as red:2+green:1+off:1'
		;;
	label | trigger) [ -n "$2" ] || expected='a name' ;;
	*) number_error "$@" ;;
	esac
}

# effective_value NAME [COLOUR]: sets $value to the last in $given, or the default, or 0.
effective_value() {
	default_value "$1"
	for entry in $given; do
		case $entry in
		"$1="* | "${2:-}_$1="*) value=${entry#*=} ;;
		esac
	done
	value=$((${value:-0}))
}

is_given() {
	case $given in
	*" $1="*) return 0 ;;
	esac
	return 1
}

# check_at_most NAME VALUE LIMIT SOURCE-OF-LIMIT
check_at_most() {
	[ "$2" -le "$3" ] || problem "$overlay's $1 is $2, and must not exceed $3, $4."
}

# check_current COLOUR
check_current() {
	effective_value iref_ohms "$1" && full_ua=$((IREF_MICROVOLTS / value))
	effective_value max_ua "$1" && max_ua=$value
	effective_value min_ua "$1" && min_ua=$value
	check_at_most "max_ua for $1" "$max_ua" "$full_ua" "which its resistor sets"
	check_at_most "min_ua for $1" "$min_ua" "$max_ua" "its max_ua"
	[ "$min_ua" != 0 ] || [ $((max_ua * 1023 / full_ua)) -ge 64 ] ||
		problem "$overlay's max_ua for $1 is under 1/16 of the resistor's $full_ua." \
			"Name the real resistor with iref_ohms, or add a min_ua below max_ua."
}

# Reports only the first wrong colour, as one parameter often sets all three.
check_currents() {
	problems_before_currents=$problems
	for colour in red green blue; do
		is_given no_$colour || check_current $colour
		[ "$problems" = "$problems_before_currents" ] || break
	done
}

# note_no_minimum WHO SETTING COLOURS
note_no_minimum() {
	[ -z "$3" ] || note "$1 has no $2 for:$3." \
		"The driver may then dim below the least current that the converter regulates." \
		"lm343x-config works that current out from the board's parts."
}

# note_external WHO
note_external() {
	note "$1 has an external sequence." \
		"Its LEDs must stand the resistors' current for two pulses at each power-up," \
		"whatever their limits are, and for longer if the bus fails."
}

check_colours() {
	if is_given no_red && is_given no_green && is_given no_blue; then
		problem "With no_red, no_green and no_blue, $overlay has no colour left." \
			"Name only the colours that the board lacks."
	fi
	check_currents
	without=
	for colour in red green blue; do
		is_given no_$colour || is_given min_ua || is_given ${colour}_min_ua ||
			without="$without $colour"
	done
	note_no_minimum "$overlay" min_ua "$without"
	! is_given external || note_external "$overlay"
}

# last_given NAME DEFAULT: sets $last.
last_given() {
	last=$2
	for entry in $given; do
		[ "${entry%%=*}" != "$1" ] || last=${entry#*=}
	done
}

# check_slots FRAME_NS MODE: of the sequence
check_slots() {
	last_given sequence ''
	slots=$(echo "$last" | tr + ' ') total=0 lit=''
	for colour in red green blue; do
		[ -n "$last" ] || is_given no_$colour || slots="$slots $colour:1"
	done
	for slot in $slots; do
		total=$((total + ${slot#*:}))
	done
	for slot in $slots; do
		colour=${slot%:*} slot_ns=$(($1 * ${slot#*:} / total))
		[ "$colour" != off ] || continue
		[ "$2" != step ] || slot_ns=$1
		lit=yes
		effective_value delay_us "$colour"
		[ "$value" != 0 ] || value=35
		if is_given "no_$colour"; then
			problem "$overlay's sequence has $colour, but no_$colour is set."
		elif [ "$slot_ns" -lt $((value * 1000 + 20000)) ]; then
			problem "$overlay's slot for $colour lasts $((slot_ns / 1000)) us." \
				"It needs $((value + 20)): its transition delay, and 20 us of light."
			return
		fi
	done
	[ -n "$lit" ] || [ -z "$slots" ] || problem "$overlay's sequence has no colour."
}

check_timing() {
	if is_given external; then
		for name in sequence $TIMER_PARAMETERS; do
			[ "$name" = sync_falling ] || ! is_given "$name" ||
				problem "$overlay cannot take $name with external." \
					"Only the driver's own sequence can be timed."
		done
		return
	fi
	is_given sync_pin || ! is_given sync_falling ||
		note "sync_falling has no effect without sync_pin."
	last_given sync_mode free
	case $overlay:$last in
	*-pca9685:*) effective_value period_ns ;;
	*:strobe | *:step) effective_value sync_width_us && value=$((value * 1000)) ;;
	*) effective_value frame_rate_hz && value=$((1000000000 / value)) ;;
	esac
	check_slots "$value" "$last"
}

check_pca9685_parameters() {
	taken='' too_short=''
	for colour in red green blue; do
		! is_given no_$colour || continue
		effective_value ${colour}_channel
		for entry in $taken; do
			[ "${entry#*=}" != "$value" ] ||
				problem "$overlay has ${entry%=*} and $colour on channel $value." \
					"Change ${entry%=*}_channel or ${colour}_channel."
		done
		taken="$taken $colour=$value"
		effective_value delay_us $colour
		[ "$value" != 5 ] || too_short="$too_short $colour"
	done
	effective_value period_ns
	if [ -n "$too_short" ] && [ "$value" -ge $COARSE_PERIOD_NS ]; then
		problem "$overlay's period_ns is too long for the delay_us of 5 of:$too_short." \
			"Keep period_ns under $COARSE_PERIOD_NS, or raise delay_us."
	fi
	last_state=${given##* default_state=}
	[ "${last_state%% *}" != keep ] ||
		note "default_state=keep has no effect with $overlay, which starts dark."
}

# Reports values in $given that are valid alone, but that the driver rejects together.
check_combinations() {
	effective_value max_brightness && highest=$value
	! is_given no_pwm || highest=1
	effective_value default_brightness
	check_at_most default_brightness "$value" "$highest" "the highest brightness"
	effective_value pwm_period_ns && period=$value
	effective_value min_on_ns
	check_at_most min_on_ns "$value" "$period" "the period"
	if is_given no_pwm && is_given no_enable; then
		problem "With no_pwm and no_enable, nothing can switch $overlay." "Wire EN or DIM."
	fi
	[ "${overlay%-pca9685}" != lm3435 ] || { check_colours; check_timing; }
	[ "$overlay" != lm3435-pca9685 ] || check_pca9685_parameters
}
