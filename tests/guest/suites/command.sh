# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# lm343x status, set, watch, clear, save and restore, judged by the light

KERNEL=stock

. /tests/guest/command.sh
syslogd -O /tmp/syslog

t_set_gives_levels_and_colours() {
	user=member
	ready lamp
	gives 0 'lm343x set orange'
	shows $RED $((FULL * 216 / 1000)) 0
	gives 0 'lm343x set rgb:indicator 0 1023 512 40%'
	shows 0 $((FULL * 4 / 10)) $((FULL / 5))
	gives 0 'lm343x set blue && lm343x set +10% --json' '"brightness":511'
	shows 0 0 $((FULL / 2))
	gives 0 'lm343x set "#ff0000" off'
	shows 0 0 0
	gives 0 'lm343x set on'
	shows $RED 0 0

	ready lamp-two
	gives 0 'lm343x set magenta'
	# Each has half of the frame.
	shows 486000 0 729000
	# A backlight's scale follows the eye: a lightness of 25 is 4.4 % of the light.
	for board in strings:250000 backlight:45000; do
		ready ${board%:*}
		gives 0 'lm343x set 25%'
		measure 200
		near $CHIP/duty_ppm ${board#*:} 3
	done
}

# The wrong order would show the new colour at the old level, or the old one at the new.
t_set_passes_through_nothing_brighter() {
	ready lamp
	gives 0 'lm343x set blue'
	# A slow bus makes each step last for frames.
	put $BOARD/i2c/hz 10000
	measure 1
	gives 0 'lm343x set red 10% && sleep 0.1 && lm343x set blue 100%'
	ms 100
	between $CHIP/red/peak_ua 1 110000
}

t_set_refuses_with_cause_and_remedy_and_stays_dark() {
	ready lamp-two
	gives 2 'lm343x set yellow 50%' 'has no green LED'
	gives 2 'lm343x set #ff0000' quotes
	gives 2 'lm343x set rgb:other 50%' "'rgb:other' is no light"
	user=stranger
	gives 2 'lm343x set red' 'only the group video' adduser
	is $CHIP/power_ups 0
	ready lamp-plain
	gives 2 'lm343x set 50%' 'name one light first: blue:status, green:status, red:status'
	gives 2 'lm343x set red:status blue' 'only one colour'
	gives 2 'lm343x status white' "no light 'white', only blue:status"
	is $CHIP/power_ups 0
	unplug
	gives 2 'lm343x status' 'lm343x doctor'
}

t_set_leaves_a_trigger_until_off() {
	ready lamp-blinking
	gives 2 'lm343x set +10%' 'the trigger timer'
	gives 0 'lm343x set blue' 'stays under the trigger timer'
	# Some kernels show a new colour only from the next blink.
	ms 1000
	measure 2000
	is $CHIP/red/mean_ua 0
	near $CHIP/blue/mean_ua $((FULL / 2)) 10
	becomes $LED/brightness 0 1000
	gives 0 'lm343x set off'
	measure 2000
	is $CHIP/blue/mean_ua 0
}

# currents_are_the_chips: those of the status, within 1 %
currents_are_the_chips() {
	measure 100
	gives 0 'lm343x status --json'
	for colour in red green blue; do
		ua=$(sed "s/.*current_microamp\":{[^}]*\"$colour\":\([0-9]*\).*/\1/" /tmp/said)
		near $CHIP/$colour/peak_ua $ua 1
	done
}

t_status_shows_the_currents_that_the_chip_gives() {
	for board in lamp-tuned pi-lamp projector; do
		ready $board
		gives 0 'lm343x status' 'state    off' 'red 0 mA, green 0 mA, blue 0 mA'
		gives 0 'lm343x set 1023 0 300 50%'
		ms 100
		currents_are_the_chips
	done
}

t_a_light_s_name_stays_text() {
	ready lamp-odd-name
	# shellcheck disable=SC2016 # it must not be expanded
	name='-%s\cb?"$(x)'
	gives 0 'lm343x status && lm343x save' "$name (lm3435" "Saved $name"
	gives 0 'lm343x status --json' '"name":"-%s\\cb?\"'
}

t_status_shows_all_and_fails_on_a_fault() {
	user=stranger
	ready lamp-ambient
	put $BOARD/sensor/lux 1000
	put $LED/multi_intensity '1023 300 0'
	light 512 500
	gives 0 'lm343x status' 'rgb:indicator (lm3435, ' 'state    on' '50 % (512 of 1023)' \
		'red 1023, green 300, blue 0' 'faults   none' 'red:1 green:1 blue:1 at 400 Hz' \
		'sync     free' 'on, sensor ok, level 1000'
	put $CHIP/red/open 1
	becomes $DEV/fault red-open 500
	gives 1 'lm343x status' 'faults   red-open' 'red-open 1, resets 0' 'red 0 mA' doctor
	gives 1 'lm343x status --json' '"faults":["red-open"]' '"fault_counts":{"blue-open":0' \
		'"ambient":{"enable":1' '"multi_intensity":{"red":1023,"green":300,"blue":0}'

	ready pi-sync-lamp
	light 1023
	gives 0 'lm343x status' 'lock, waiting'
	locks 100000000 40
	gives 0 'lm343x status' 'lock, locked'
	ready backlight
	put $LED/bl_power 4
	gives 0 'lm343x status' '(lm3431, ' 'blanked'
	ready pi-lamp-and-strings
	gives 0 'lm343x status' '(lm3435, ' '(lm3431, '
	gives 2 'lm343x clear' 'name one light'
}

start_watch() {
	su -s /bin/sh -c "exec lm343x watch $*" stranger >/tmp/watched 2>&1 &
	watcher=$!
	trap 'kill $watcher' EXIT
	ms 500
}

# watched EVENT...: exactly these since the last call, but for a state that passes
watched() {
	ms 300
	seen=$(tail -n +$((${lines:-0} + 1)) /tmp/watched | cut -d' ' -f3- | grep -v start | xargs)
	[ "$seen" = "$*" ] || fail "it printed '$seen', not '$*'"
	lines=$(wc -l </tmp/watched)
}

watcher_sleeps() {
	before=$(grep ctxt /proc/$watcher/status)
	ms 2000
	[ "$(grep ctxt /proc/$watcher/status)" = "$before" ] || fail "it woke up"
}

t_watch_tells_each_change_and_sleeps_between() {
	ready lamp
	start_watch
	watched state off sync_state free reset_count 0 fault none
	light 1023
	watched state on
	watcher_sleeps
	put $CHIP/reset 1
	watched reset_count 1
	put $CHIP/red/open 1
	watched fault red-open
	# Both changes come while it cannot run.
	kill -STOP $watcher
	clear_faults
	ms 100
	kill -CONT $watcher
	watched fault none fault red-open
	put $CHIP/red/open 0

	unbind
	watched driver unbound
	watcher_sleeps
	rebind
	watched driver bound state off sync_state free reset_count 0 fault none
	put $LED/trigger timer
	udevadm settle
	watcher_sleeps
	watched
}

t_watch_gives_json_for_an_lm3431() {
	ready strings
	start_watch --json white:backlight
	light 1023 500
	put $CHIP/faults $ALL_OPEN
	ms 1000
	gives 0 'cat /tmp/watched' '"name":"white:backlight","event":"fault","value":"shutdown"}' \
		'"event":"state","value":"blocked"}'
}

t_clear_says_whether_the_fault_is_back() {
	user=member
	ready lamp
	gives 0 'lm343x clear' 'no fault to clear'
	light 1023
	put $CHIP/green/short 1
	becomes $DEV/fault green-short 500
	gives 1 'lm343x clear' 'The fault is back: green-short'
	gives 2 'lm343x clear' 'one try a second'
	ms 1000
	gives 0 'lm343x set red && lm343x clear' 'Cleared green-short' 'That LED is dark'
	gives 0 'lm343x set white'
	becomes $DEV/fault green-short 500
	put $CHIP/green/short 0
	gives 0 'lm343x clear' 'Cleared green-short. It has not come back.'
	shows $RED $FULL $FULL

	ready pi-strings
	light 1023
	put $CHIP/faults $ALL_OPEN
	becomes $DEV/fault shutdown 1000
	gives 1 'lm343x clear --json' '"faults":["shutdown"]'
	put $CHIP/faults 0
	ms 1000
	gives 0 'lm343x clear --json' '{"cleared":["shutdown"],"faults":[],"tried":true}'
}

# Neither the sequence nor the rate can be restored before the other in both directions.
t_the_timing_returns_at_boot_and_on_demand() {
	ready pi-lamp
	put $DEV/frame_rate_hz 50
	put $DEV/sequence 'red:1 off:198 blue:1'
	put $DEV/spin_us 20
	light 1023
	gives 0 'lm343x save' 'Saved rgb:indicator'
	reboot_to pi-lamp late
	is $DEV/spin_us 20
	measure 1000
	is $CHIP/green/mean_ua 0
	between $CHIP/red/pulses 49 51

	put $DEV/sequence 'green:1 blue:1'
	put $DEV/frame_rate_hz 2000
	put $DEV/sync_delay_us 300
	put $DEV/sync_frames 3
	strobes step 5000
	gives 0 'lm343x save --json' '{"saved":["rgb:indicator"]}'
	put $DEV/sync_mode free
	put $DEV/frame_rate_hz 50
	put $DEV/sequence 'red:1 off:198 blue:1'
	put $DEV/sync_width_us 10
	user=member
	gives 2 'lm343x restore' 'only root may write device/frame_rate_hz'
	user=root
	gives 0 'lm343x restore' 'Restored rgb:indicator'
	for moment in now after-a-boot; do
		[ $moment = now ] || reboot_to pi-lamp early
		is $DEV/frame_rate_hz 2000
		is $DEV/sync_frames 3
		is $DEV/sync_delay_us 300
		measure 1
		put $DEV/sync_trigger 1
		ms 20
		between $CHIP/green/pulses 1 3
		is $CHIP/blue/pulses 0
	done
}

# As save-settings of 570dc59 wrote it, under the rule that its manual gave
t_an_older_file_and_its_rule_still_work() {
	ready lamp-ambient
	mkdir $SAVED
	printf 'device/ambient/%s\n' 'bright_level 1001' 'dark_level 1000' 'bright_level 0' \
		'floor_percent 25' 'curve exponential' 'enable 1' >$SAVED/rgb:indicator
	printf '%s\n' 'multi_intensity 1023 0 512' 'brightness 512' >>$SAVED/rgb:indicator
	echo 'ACTION=="bind|add", DRIVER=="leds-lm343[15]", TEST=="fault",' \
		'RUN+="/usr/share/lm343x/examples/restore-settings"' \
		>/etc/udev/rules.d/91-lm343x-settings.rules
	for rules in both only-that; do
		[ $rules = both ] || ln -s /dev/null /etc/udev/rules.d/90-lm343x.rules
		reboot_to lamp-ambient late
		ms 700
		shows $((RED / 4)) 0 $((FULL / 8)) 5
	done
	stop_udev
}

t_a_damaged_or_refused_file_changes_nothing() {
	ready lamp-two
	mkdir $SAVED
	for colour in '1023 x' '1023 0 0' '0 0\ndevice/sequence green:1' '0 0\nbrightness 5\0'; do
		printf "device/frame_rate_hz 100\nmulti_intensity $colour\nbrightness 1023\n%s" '' \
			>$SAVED/rgb:indicator
		gives 1 'lm343x restore' 'rgb:indicator is not restored'
		is $DEV/frame_rate_hz 400
		is $LED/multi_intensity '1023 1023'
		is $CHIP/power_ups 0
	done
	reboot_to lamp-two late
	is $CHIP/power_ups 0
	grep -q 'daemon.warn lm343x: .*NUL bytes' /tmp/syslog || fail "$(cat /tmp/syslog)"

	rm $SAVED/rgb:indicator
	gives 1 'lm343x restore' 'nothing is saved'
	mkfifo $SAVED/rgb:indicator
	gives 1 'timeout 5 lm343x restore' 'is not restored'
}

t_a_level_for_strobes_does_not_light_a_board_without_them() {
	ready lamp
	strobes strobe 1000
	light 1023
	gives 0 'lm343x save'
	reboot_to projector late
	is $CHIP/power_ups 0
	gives 1 'lm343x restore' 'cannot restore device/sync_mode, which this board lacks'
}

t_a_full_disk_or_two_saves_lose_nothing() {
	ready lamp-plain
	mkdir $SAVED
	# A page for each of three files, and for two more
	mount -t tmpfs -o size=20k none $SAVED
	gives 0 'lm343x set red:status 10% && lm343x set green:status 20% && lm343x save'
	before=$(grep -r '' $SAVED | sort)
	gives 1 'lm343x set blue:status on && lm343x save' 'No space left' 'Nothing was saved'
	[ "$(grep -r '' $SAVED | sort)" = "$before" ] || fail "it left: $(grep -r '' $SAVED)"
	user=member
	umount $SAVED
	gives 1 'lm343x save' 'Use sudo'
	user=root

	# As a save that is under way
	lab lock $SAVED 1000 &
	gives 0 "sleep 0.1; lm343x save & sleep 0.5; [ -z \"\$(ls -A $SAVED)\" ] && wait \$!"
	reboot_to lamp-plain late
	shows $((RED / 10)) $((FULL / 5)) $FULL
}
