# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016
# lm343x set with true colours and fades, and lm343x calibrate, judged by the light

KERNEL=stock
LONG=1
PCA9685=1
NOT_ON_PCA9685='external|frame|profile|meter|boot|lm3431|takes_over|gives_way'
PROFILE=/etc/lm343x/profiles/rgb:indicator

. /tests/guest/command.sh
. /tests/guest/colour.sh

# judged PROGRAM: colorimetry, where each line that the program prints is a complaint.
judged() {
	colorimetry "$1"' END { if (!NR) print "nothing was measured" }' >/tmp/wrong </tmp/seen
	[ ! -s /tmp/wrong ] || fail "$(head -n 5 /tmp/wrong)"
}

# has_colour X Y [MS]
has_colour() {
	ms 50
	currents ${3:-200}
	echo "$1 $2$currents" >/tmp/seen
	judged 'error($1, $2) > 0.002 { print "the light is " error($1, $2) " from " $0 }'
}

calibrated() {
	ready $1
	gives 0 "lm343x calibrate $DATA_SHEET ${2:-}" "Wrote $PROFILE"
}

# The overlay's defaults, and TI's example, whose minimum current leaves the fewest pulses
t_whites_are_on_the_locus_from_full_light_down_to_5_percent() {
	lowest=51
	# A PCA9685 leaves no frame out, so its faintest blue is too much for 2000 K under 15 %.
	[ -z "$wiring" ] || lowest=153
	for board in pi-lamp ti-lamp; do
		calibrated $board
		whites 1023 300 $lowest >/tmp/seen
		judged 'error($2, $3) > 0.002 { print $1 " K at " $4 " is " error($2, $3) " off" }'
	done
}

t_whites_hold_under_late_interrupts_and_a_trigger() {
	calibrated pi-lamp
	with_late_interrupts
	gives 0 'lm343x set 2700K 10%'
	has_colour 0.4599 0.4106
	put $BOARD/latency_us 0
	put $LED/trigger timer
	gives 0 'lm343x set 6500K' 'under the trigger'
	# Some kernels show a new colour only from the next blink.
	ms 1000
	has_colour 0.3135 0.3237 1000
}

t_a_colour_allows_for_its_share_of_the_frame() {
	calibrated lamp-tuned
	put $DEV/frame_rate_hz 1000
	for sequence in 'red:1 green:1 blue:1' 'green:4 red:1 green:4 off:2 blue:3'; do
		put $DEV/sequence "$sequence"
		gives 0 'lm343x set 4000K 100%'
		has_colour 0.3804 0.3767
	done
	gives 0 'lm343x calibrate && lm343x set 1023 1023 1023'
	has_colour 0.3127 0.3290
}

t_a_profile_makes_srgb_and_xy_true_and_names_the_nearest() {
	calibrated pi-lamp white=5000K
	user=member
	gives 0 'lm343x set xy:0.45,0.41'
	[ ! -s /tmp/said ] || fail "it said: $(cat /tmp/said)"
	has_colour 0.45 0.41
	gives 0 'lm343x set "#ff8000"'
	has_colour 0.5430 0.4070
	gives 0 'lm343x status --json' '"chromaticity":{"x":0.54' '"kelvin":1'
	gives 0 'lm343x set white && lm343x status' 'K, by its profile' 'balance  red'
	has_colour 0.3451 0.3516
	gives 0 'lm343x set red && lm343x status --json' '"kelvin":null'
	read -r gain _ <$DEV/white_balance
	shows $((PI_FULL * gain / 1023)) 0 0
	gives 0 'lm343x set xy:0.05,0.4' 'cannot make xy:0.0500,0.4000. The nearest is xy:0.16'
	has_colour 0.1653 0.4021
	is $CHIP/red/mean_ua 0

	ready lamp-two
	gives 0 'lm343x set 2700K' 'cannot make'
}

t_without_a_profile_it_says_so_and_trusts_a_balance() {
	ready pi-lamp
	gives 0 'lm343x set 2700K' 'no profile, so typical LEDs are assumed'
	DATA_SHEET='xy:0.7006,0.2993,60lm@350mA xy:0.1639,0.7144,100lm@350mA'
	DATA_SHEET="$DATA_SHEET xy:0.1384,0.0442,25lm@350mA"
	has_colour 0.4599 0.4106
	put $DEV/white_balance '700 1023 400'
	gives 0 'lm343x set xy:0.3127,0.329'
	shows $((PI_FULL * 700 / 1023)) $PI_FULL $((PI_FULL * 400 / 1023))
	gives 0 'lm343x calibrate red=625nm' 'Assumed to be typical: green, blue'
	gives 0 'lm343x set white'
	has_colour 0.3127 0.3290
}

t_a_meter_s_readings_calibrate_a_lamp() {
	calibrated lamp-tuned
	gives 0 'lm343x calibrate --reset' Removed
	readings=''
	for led in $DATA_SHEET; do
		gives 0 "lm343x set ${led%%=*} on"
		ms 50
		currents 200
		readings="$readings ${led%,*},$(echo $currents | colorimetry '{ print lumens }')lx"
	done
	gives 2 "lm343x calibrate ${readings##* }" 'lm cannot be compared with lx'
	gives 0 "lm343x calibrate $readings && lm343x calibrate $readings" 'after --reset'
	gives 0 'lm343x set 2856K'
	has_colour 0.4476 0.4074
}

t_an_external_sequence_keeps_its_white_and_tells_of_the_rest() {
	calibrated ti-projector
	gives 0 'lm343x set white 1%'
	has_colour 0.3127 0.3290
	gives 0 'lm343x set 3500K 100%'
	[ ! -s /tmp/said ] || fail "it said: $(cat /tmp/said)"
	has_colour 0.4053 0.3907
	gives 0 'lm343x set 2000K 1%' 'as no LED can go below its minimum current'
	gives 2 'lm343x calibrate red=400lx' 'cannot light red alone'

	# Told that green has three times the share, it gives that a third of the current.
	gives 0 'lm343x calibrate red=20% green=60% blue=20% && lm343x set white 100%'
	ms 50
	currents 200
	echo $currents | awk '{ print $1, 3 * $2, $3 }' >/tmp/seen
	judged 'error(0.3127, 0.3290) > 0.002 { print "the currents are " $0 }'
}

t_the_balance_returns_at_boot_and_the_light_does_not() {
	ready pi-lamp
	gives 0 "umask 077; lm343x set on && lm343x calibrate $DATA_SHEET"
	reboot_to pi-lamp late
	is $CHIP/power_ups 0
	light 1023
	has_colour 0.3127 0.3290
	user=member
	gives 0 'lm343x set 2700K 50%'
	gives 1 'lm343x calibrate white=3000K' 'Use sudo'
	user=root
	gives 0 'lm343x save && lm343x calibrate'
	reboot_to pi-lamp early
	has_colour 0.4599 0.4106
	gives 0 'lm343x calibrate --reset && lm343x set white on'
	shows $PI_FULL $PI_FULL $PI_FULL
}

t_wrong_figures_or_a_damaged_profile_change_nothing() {
	calibrated pi-lamp
	before=$(cat $DEV/white_balance $PROFILE $SAVED/*)
	gives 2 'lm343x calibrate red=625' "'625' is none of"
	gives 2 'lm343x calibrate red=40%' 'its driver knows them'
	gives 2 'lm343x calibrate blue=525nm' 'would leave'
	gives 2 'lm343x calibrate --reset red=625nm' 'takes only'
	[ "$(cat $DEV/white_balance $PROFILE $SAVED/*)" = "$before" ] || fail "it changed something"
	sed -i /green/d $PROFILE
	gives 2 'lm343x set 2700K' "lacks green's" --reset
	gives 0 'lm343x status' "lacks green's" 'faults   none'
	is $CHIP/power_ups 0
	gives 0 'lm343x calibrate --reset'
	ready lamp-two
	gives 2 'lm343x calibrate green=525nm' 'has no green LED'
}

# follow COUNT: the currents of so many times 100 ms go to /tmp/seen.
follow() {
	for _ in $(seq $1); do
		currents 100
		echo $currents
	done >/tmp/seen
}

# Its CIE lightness moves by 3 to 6 in each 100 ms while it fades, and never the other way.
evenly() {
	judged '{ light[NR] = lumens; most = lumens > most ? lumens : most }
		END {
			for (i = 1; i <= NR; i++) {
				part = light[i] / most
				now = part > 0.008856 ? 116 * root(part, 3) - 16 : 903.3 * part
				step = i > 1 ? (now - before) * '$1' : 0
				before = now
				steps += step >= 3
				if (step < -0.3 || step > 6)
					print "step " i " is " step
			}
			if (steps < 18 || steps > 21)
				print steps " steps"
		}'
}

t_a_fade_is_even_and_has_no_flash_at_either_end() {
	calibrated pi-lamp
	gives 0 'lm343x set blue off'
	lm343x set 2700K 100% --fade 2s &
	follow 24
	evenly 1
	judged 'lumens > 2 && error(0.4599, 0.4106) > 0.002 { print "off its colour in step " NR }'
	wait $!
	lm343x set 10000K 2% --fade 2s &
	follow 24
	evenly -1
	judged 'NR > 1 && u > last + 0.0005 { print "it turned back in step " NR } { last = u }'
	has_colour 0.2806 0.2883
	measure 1
	gives 0 'lm343x set red off --fade 500ms'
	between $CHIP/red/mean_ua 0 $((PI_FULL / 100))
	shows 0 0 0
}

t_a_fade_ends_on_time_on_a_busy_cpu_and_bus() {
	calibrated pi-lamp
	with_a_display
	lm343x set 2700K 100% --fade 1s &
	ms 300
	put $BOARD/busy_ms 300
	ms 500
	is $LED/brightness 1023
	has_colour 0.4599 0.4106
}

# A backlight's scale is lightness already, so half the time is 18 % of the light on both.
t_an_lm3431_fades_evenly_too() {
	for board in strings backlight; do
		ready $board
		gives 0 'lm343x set off'
		lm343x set on --fade 2s &
		ms 950
		measure 40
		near $CHIP/duty_ppm 184000 10
		wait $!
		is $LED/brightness "$(cat $LED/max_brightness)"
	done
}

# fading: half-way up, to red.
fading() {
	lm343x set red off
	lm343x set on --fade 2s &
	fader=$!
	ms 1000
}

# holds RED GREEN BLUE PERCENT: also after the fade would have ended.
holds() {
	ms 1100
	shows "$@"
	wait $fader || fail "the fade left with $?"
}

t_a_second_set_takes_over() {
	ready pi-lamp
	lm343x set on --fade 1h &
	ms 1000
	awk '$1 ~ /^voluntary/ { print $2 }' /proc/$!/status >/tmp/wake-ups
	between /tmp/wake-ups 5 30
	gives 0 'lm343x set off'
	wait $!

	fading
	user=member
	gives 0 'lm343x set +0%'
	holds $((PI_FULL / 5)) 0 0 20

	fading
	gives 0 'lm343x set blue 10% --fade 200ms'
	holds 0 0 $((PI_FULL / 10))

	fading
	kill -STOP $fader
	gives 0 'lm343x set green 50%'
	kill -CONT $fader
	holds 0 $((PI_FULL / 2)) 0

	user=root
	gives 0 'lm343x set green 50% && lm343x save'
	fading
	gives 0 'lm343x restore'
	holds 0 $((PI_FULL / 2)) 0

	fading
	gives 2 'lm343x set 20000K'
	holds $PI_FULL 0 0
}

t_a_fade_gives_way_to_a_write_a_trigger_or_an_unbind() {
	ready pi-lamp
	fading
	put $LED/brightness 0
	holds 0 0 0

	fading
	put $LED/trigger timer
	ms 1100
	measure 1000
	between $CHIP/red/peak_ua 1 $((350000 / 2))
	gives 2 'lm343x set 50% --fade 1s' 'the trigger timer'

	fading
	unbind
	! wait $fader || fail "it faded a light that has gone"
}
