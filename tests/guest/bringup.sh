# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2086,SC2154
# Runs lm343x-bringup for a user who does as it asks, and answers from what the chip shows.

BRINGUP=/tests/tools/lm343x-bringup

# The bits of wires_high and wires_inverted
EN=8 FAULT=16 DLY=16 LEDOFF=32

yes_if() {
	reply=n
	! "$@" || reply=y
}

reads() {
	get "$1"
	test "$got" "$2" "$3"
}

only_lit() {
	measure 50
	for color in red green blue; do
		[ $color = $1 ] || reads $CHIP/$color/lit_pulses = 0 || return
	done
	reads $CHIP/$1/lit_pulses -gt 0
}

is_steady() {
	measure 500
	reads $CHIP/$lit/flicker_ppm -lt 20000
}

first_pulse_was_higher() {
	get $CHIP/$lit/peak_ua
	highest=$got
	measure 50
	reads $CHIP/$lit/peak_ua -lt $highest
}

# The simulator has no volts, so a test gives those that differ from a sound board's.
answer_from_the_meter() {
	case $1 in
	*'Does a wire go from'*) yes_if [ -n "$SPARE_WIRE" ] ;;
	*"reading on FAULT's wire"*) reply=${FAULT_V:-2.9} ;;
	*"reading on DLY's wire"*) reply=${DLY_V:-3.3} ;;
	*"reading on LEDOFF's wire"*) reply=${LEDOFF_V:-3.3} ;;
	*'reading on the other wires'*) reply=${OTHERS_V:-3.3} ;;
	*'put an ohmmeter'*) yes_if [ -z "$grounded" ] ;;
	*'the output to AFB'*) reply=100k ;;
	*'AFB to ground'*) reply=7.68k ;;
	*'its tolerance'*) reply=1 ;;
	*'lowest of their ratings'*) reply=${RATING_V:-50} ;;
	esac
}

answer_for_lm3435() {
	case $1 in
	*'unplug all the LEDs'*) [ -n "$FORGETFUL" ] || put $CHIP/unplugged 1 ;;
	*'connect the LEDs'*) put $CHIP/unplugged 0 ;;
	*'are all under 0.5 V'*) yes_if reads $CHIP/ctrl = 0 ;;
	*'is it above 2.3 V'*) yes_if reads $BOARD/pca9685/oe = 1 ;;
	*'is it near VIN'*) yes_if reads $CHIP/powered = 1 ;;
	*'LED lit, and no other'*)
		lit=${1##*Is the }
		lit=${lit%% *}
		yes_if only_lit $lit
		;;
	*'Is its light steady'*) yes_if is_steady ;;
	*'which is brighter?'*) yes_if [ -z "$CAUTIOUS" ] ;;
	*'== With a scope'*)
		lit=${1##*current of the }
		lit=${lit%% *}
		yes_if [ -n "$SCOPE" ]
		;;
	*'Is it ready'*) put $CHIP/restart_meter 1 ;;
	*'first pulse of current'*) yes_if first_pulse_was_higher ;;
	*"near the resistor's current"*)
		ma=${1##*current, }
		yes_if [ $((highest / 900)) -gt ${ma%% *} ]
		;;
	*'after CTRL rises'*) yes_if reads $CHIP/delay_from_fall = 0 ;;
	*'How high are the pulses'*)
		measure 50
		get $CHIP/$lit/peak_ua
		reply="$((got * ${PROBE_PERCENT:-100} / 100000)) mA"
		;;
	esac
}

# The user remembers the first duty cycle and the last.
watch_strings() {
	echo 0 >/tmp/last
	(
		ms 900
		cat $CHIP/duty_ppm >/tmp/first
		for _ in $(seq 20); do
			reads $CHIP/duty_ppm != 0 || break
			echo $got >/tmp/last
			ms 300
		done
	) &
}

got_dimmer() {
	reads /tmp/last -gt 0 && reads /tmp/first -gt $got
}

answer_for_lm3431() {
	case $1 in
	*'unplug all the strings'*) [ -n "$FORGETFUL" ] || put $CHIP/faults $ALL_OPEN ;;
	*'connect the strings'*)
		put $CHIP/vin_off 1
		put $CHIP/faults ${STRING_FAULT:-0}
		;;
	*'This lights the strings'*)
		put $CHIP/vin_off 0
		watch_strings
		;;
	*'is it above 1.3 V'*) yes_if reads $CHIP/powered = 1 ;;
	*'is it under 0.5 V'*) yes_if reads $CHIP/powered = 0 ;;
	*'and then get dimmer'*) yes_if got_dimmer ;;
	*'Did the strings light?'*) yes_if reads /tmp/first -gt 0 ;;
	esac
}

# at PART-OF-A-QUESTION COMMAND...: the user also does that, before answering.
at() {
	AT=$1
	shift
	ALSO=$*
}

# From now on, the replies are those of $ANSWERS, each of which ends with "|".
answer() {
	typed=$ANSWERS AT=
}

play_the_user() {
	# shellcheck disable=SC3045 # busybox has it
	while IFS='' read -r -d ']' text; do
		printf '%s]' "$text" >>/tmp/said
		[ "${text%/q}" != "$text" ] || continue
		[ $((questions += 1)) -le 80 ] || exit
		reply=y
		answer_from_the_meter "$text"
		answer_for_lm3435 "$text"
		answer_for_lm3431 "$text"
		[ -z "$AT" ] || [ "${text#*"$AT"}" = "$text" ] || $ALSO
		[ -z "$typed" ] || reply=${typed%%|*} typed=${typed#*|}
		[ -z "$reply" ] || printf '%b\n' "$reply"
		echo "$reply" >>/tmp/said
	done
	printf %s "$text" >>/tmp/said
}

signal() {
	kill -s $1 "$(cat /tmp/pid)"
	reply=
}

signal_while_lit() {
	is $DEV/state on
	signal $1
}

# bring_up STATUS TEXT...: it ends so, says so, and leaves the chip off.
bring_up() {
	rm -f /tmp/questions /tmp/answers
	mkfifo /tmp/questions /tmp/answers
	: >/tmp/said
	play_the_user >/tmp/answers </tmp/questions &
	status=0
	# In the foreground, where SIGINT is not ignored
	sh -c 'echo $$ >/tmp/pid; exec "$@"' - $BRINGUP $ARGUMENT \
		</tmp/answers >/tmp/questions 2>&1 || status=$?
	wait $! || fail_with_dialogue "the user failed"
	[ $status = $1 ] || fail_with_dialogue "it left with $status"
	shift
	said "$@"
	[ $status = 2 ] || left_dark
}

fail_with_dialogue() {
	tail -n 45 /tmp/said | sed 's/^/# /'
	fail "$1"
}

said() {
	for text; do
		grep -qF -e "$text" /tmp/said || fail_with_dialogue "it did not say '$text'"
	done
}

never_said() {
	! grep -qF -e "$1" /tmp/said || fail_with_dialogue "it said '$1'"
}

# The driver has the chip again, and asks nothing of it.
left_dark() {
	ms 1300
	! ls -d /run/lm343x-bringup.* 2>/dev/null || fail "it has not cleaned up"
	is $DEV/state off
	measure 50
	if [ -e $CHIP/red ]; then
		is $CHIP/pins ${RESTING_PINS:-0}
		for color in red green blue; do
			is $CHIP/$color/pulses 0
		done
	elif [ -z "$MISWIRED" ]; then
		is $CHIP/most_ppm 0
	fi
	[ -n "$MISWIRED" ] || is $CHIP/powered 0
}

# The user's ohmmeter finds a short from now on.
ground_a_cathode() {
	grounded=1
}

never_powered() {
	if [ -e $CHIP/red ]; then
		is $CHIP/power_ups 0
	else
		is $CHIP/starts 0
	fi
}

# recommended NAME: its value, in $got.
recommended() {
	sed -n "s/^dtparam=$1=//p" /tmp/said >/tmp/recommended
	get /tmp/recommended
}
