# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What a Pi's owner gets in user space: the udev rules, the doctor, the guide

KERNEL=stock
UDEV=1
HANDLER=/etc/lm343x/fault-handler

# This runs before udevd starts, which reads the rules and the groups once.
# shellcheck source=tests/guest/user.sh
. /tests/guest/user.sh
syslogd -O /tmp/syslog

# ready BOARD: with a handler that lists its calls, and with udev done.
ready() {
	cat >$HANDLER <<-'END'
		#!/bin/sh
		[ ! -e "$LED_DEVICE/fault" ] ||
			printf '(%s %s)' $LED_FAULT_COUNT "$LED_FAULT" >>/tmp/calls
	END
	chmod 755 $HANDLER
	: >/tmp/calls
	: >/tmp/syslog
	plug $1
	udevadm settle
}

calls() {
	udevadm settle
	[ "$(cat /tmp/calls)" = "$1" ] || fail "the handler got '$(cat /tmp/calls)', not '$1'"
}

in_syslog() {
	udevadm settle
	ms 20
	grep -q "$1" /tmp/syslog || fail "no '$1' in the log: $(cat /tmp/syslog)"
}

break_red() {
	light 1023
	put $CHIP/red/open 1
	becomes $DEV/fault red-open 500
}

coldplug() {
	udevadm trigger --action=$1 --subsystem-match=i2c --subsystem-match=leds
	udevadm settle
}

# doctor STATUS TEXT...
doctor() {
	status=0
	/tests/tools/lm343x-doctor >/tmp/said 2>&1 || status=$?
	[ $status = $1 ] || fail "the doctor left with $status: $(cat /tmp/said)"
	shift
	for text; do
		grep -qF -e "$text" /tmp/said || fail "no '$text' in: $(cat /tmp/said)"
	done
}

t_the_group_sets_light_colour_and_trigger() {
	ready lamp
	may member $LED/multi_intensity '0 1023 0'
	may member $LED/brightness 1023
	shows 0 $FULL 0
	may member $LED/trigger timer
	udevadm settle
	may member $LED/delay_on 123
	is $LED/delay_on 123
	may member $DEV/fault_clear 1
	may member $DEV/sync_trigger 1
	may member $DEV/white_balance '1023 1023 1023'

	for file in brightness multi_intensity trigger delay_on device/fault_clear; do
		may_not stranger $LED/$file
	done
	for file in uevent device/uevent device/sequence device/frame_rate_hz device/sync_mode \
		device/spin_us; do
		may_not member $LED/$file
	done
}

t_the_group_gets_every_kind_of_device() {
	ready lamp-plain
	for colour in red green blue; do
		may member /sys/class/leds/$colour:status/brightness 5
	done
	ready backlight
	may member $LED/brightness 5
	may member $LED/bl_power 0
	unbind
	rebind
	udevadm settle
	may member $LED/brightness 6
}

t_the_manual_s_rule_picks_another_group() {
	grep -h 'ENV{LM343X_GROUP}' /tests/Documentation/*.rst >/etc/udev/rules.d/89-lm343x.rules
	trap 'rm /etc/udev/rules.d/89-lm343x.rules; udevadm control --reload' EXIT
	udevadm control --reload
	ready strings
	may stranger $LED/trigger timer
	udevadm settle
	may stranger $LED/delay_on 5
	may_not member $LED/brightness
}

t_each_change_of_fault_is_logged_and_handled_once() {
	ready lamp
	break_red
	calls '(1 red-open)'
	in_syslog 'daemon.err lm343x: .*-0028: fault: red-open$'
	put $CHIP/green/open 1
	becomes $DEV/fault 'red-open green-open' 500
	put $CHIP/red/open 0
	put $CHIP/green/open 0
	put $DEV/fault_clear 1
	calls '(1 red-open)(2 red-open green-open)(2 none)'
	in_syslog 'daemon.notice lm343x: .*no fault any more'

	ready strings
	light 1023
	put $CHIP/faults $THM
	becomes $DEV/fault standby 1000
	calls '(1 standby)'
}

t_the_same_fault_after_a_rebind_is_handled_again() {
	ready lamp
	break_red
	calls '(1 red-open)'
	unbind
	rebind
	break_red
	calls '(1 red-open)(1 red-open)'
}

t_other_events_do_not_run_the_handler() {
	ready lamp
	coldplug change
	put $LED/trigger timer
	put $LED/trigger none
	calls ''
	break_red
	put $LED/trigger heartbeat
	coldplug add
	coldplug change
	calls '(1 red-open)'

	ready backlight
	put $CHIP/faults $THM
	becomes $DEV/fault standby 1000
	light 700
	light 800
	calls '(1 standby)'
}

t_a_fault_from_before_udevd_is_handled_at_coldplug() {
	ready none
	udevadm control --exit
	plug lamp
	break_red
	start_udev
	calls ''
	may_not member $LED/brightness
	coldplug add
	calls '(1 red-open)'
	in_syslog 'fault: red-open'
	may member $LED/brightness 1
}

t_a_resets_event_runs_no_program() {
	ready lamp
	break_red
	calls '(1 red-open)'
	# Without this record, report-fault would take the fault for new.
	rm /run/lm343x/*
	put $CHIP/reset 1
	becomes $DEV/reset_count 1 200
	calls '(1 red-open)'
}

t_a_handler_that_fails_or_hangs_is_logged() {
	ready lamp
	chmod 644 $HANDLER
	break_red
	in_syslog 'is not executable'

	printf '#!/bin/sh\nexec sleep 1000\n' >$HANDLER
	chmod 755 $HANDLER
	light 0
	put $DEV/fault_clear 1
	in_syslog 'fault-handler failed with status'
}

t_the_example_handler_switches_off_the_lamp_and_leaves_a_notice() {
	ready lamp
	cp /tests/tools/examples/fault-handler $HANDLER
	break_red
	udevadm settle
	shows 0 0 0
	is /run/motd.d/lm343x-* 'LED fault: red-open. Run: sudo lm343x doctor'
	put $DEV/fault_clear 1
	udevadm settle
	[ -z "$(ls /run/motd.d)" ] || fail "the notice stays"
}

t_the_doctor_reads_a_powered_chip_and_changes_nothing() {
	ready lamp
	doctor 0 'is at brightness 0' 'cannot answer on the bus' 'Nothing else holds a pin' \
		'has no ti,min-microamp' 'lm343x config'
	is $CHIP/power_ups 0
	light 1023
	doctor 0 'answers at 0x28' 'the chip is on'
	is $CHIP/power_ups 1
	is $DEV/fault_count 0
	is $CHIP/reporting 1
	put $LED/multi_intensity '0 0 0'
	doctor 1 'every colour at 0'
	put $LED/multi_intensity '1023 0 0'
	put $DEV/white_balance '0 1023 1023'
	doctor 1 'white balance has a gain of 0'
}

t_the_doctor_reports_an_i2c_failure_and_each_fault() {
	ready lamp
	put $BOARD/i2c/dead 1
	light 1023
	doctor 1 'fault io-error' 'Nothing answers at 0x28'
	put $BOARD/i2c/dead 0
	becomes $DEV/fault none 2000
	break_red
	doctor 1 'No current flows in the red LED' fault_clear

	ready strings
	light 1023
	put $CHIP/faults $ALL_OPEN
	becomes $DEV/fault shutdown 1000
	doctor 1 'The chip latched off'
}

t_the_doctor_reports_a_missing_sync_signal() {
	ready pi-sync-lamp
	light 1023
	doctor 1 'finds no steady one' 'echo free'
	locks 100000000 40
	doctor 0 'the chip is on'
}

t_the_doctor_reports_blanking_and_cooling() {
	ready backlight
	put $LED/bl_power 4
	doctor 1 'is blanked'
	ready lamp-ambient
	light 1023
	put /sys/class/thermal/cooling_device*/cur_state 10
	doctor 1 '1 problem.' 'LM3435 is overheated' 'cooling device'
	put /sys/class/thermal/cooling_device*/cur_state 4
	doctor 0 'is hot' 'at state 4 of 10'
}

t_the_doctor_reports_a_trigger_that_is_not_loaded() {
	modprobe -r ledtrig-timer
	trap 'modprobe ledtrig-timer' EXIT
	ready lamp-blinking
	doctor 1 "starts with the trigger 'timer'" 'sudo modprobe ledtrig-timer'
	modprobe ledtrig-timer
	light 0
	doctor 0
}

t_the_doctor_reports_a_missing_multicolor_class() {
	ready lamp
	modprobe -r leds-lm3435
	modprobe -r led-class-multicolor
	module=$(echo /lib/modules/*/led-class-multicolor.ko)
	mv $module /tmp
	trap 'mv /tmp/led-class-multicolor.ko $module' EXIT
	doctor 1 'needs the missing module led-class-multicolor' 'apt install --reinstall'
}

t_the_doctor_says_why_a_chip_is_not_bound() {
	ready zero-iref
	doctor 1 'leds-lm3435 refused' 'ti,iref-ohms must be'

	ready lamp
	modprobe -r leds-lm3435
	doctor 1 'sudo modprobe leds-lm3435'

	ready strings-dac-absent
	doctor 1 'waits for another device: ' 'dim channel'
}

t_the_doctor_reports_a_missing_or_dead_sensor() {
	ready rd169
	sensor=$(basename /sys/bus/i2c/devices/*-0023)
	put /sys/bus/i2c/drivers/bh1750/unbind $sensor
	doctor 1 'finds no light sensor' /sys/bus/i2c/drivers_probe
	put /sys/bus/i2c/drivers_probe $sensor
	put $BOARD/i2c/dead 1
	light 1023 1000
	doctor 1 'cannot read its light sensor'
	put $BOARD/i2c/dead 0
	becomes $DEV/ambient/sensor ok 1000
	doctor 0 'last read 0 from its light sensor'
}

t_the_doctor_reports_a_pin_that_is_taken() {
	ready strings
	unbind
	put /sys/class/pwm/pwmchip*/export 0
	trap 'echo 0 >"$(echo /sys/class/pwm/pwmchip*)/unexport"' EXIT
	rebind 2>/dev/null || :
	doctor 1 'something else holds it' 'cannot get the PWM'
}

# The example number N of a page: its commands, or what they print
example() {
	awk -v wanted=$2 -v part=$3 '
		/^\.\. tested on:/ { inside = ++n == wanted; next }
		/^[^ .]/ { inside = 0 }
		inside && sub(/^   /, "") && sub(/^\$ /, "") == (part == "commands")' $1
}

# The light that the example just run must have made
check_example() {
	# The end of a process keeps interrupts off for long in a debug kernel.
	udevadm settle
	ms 500
	case $1 in
	*multi_intensity* | *'set 1023 300 0'*) shows $((RED / 2)) $((FULL * 300 / 2046)) 0 ;;
	*timer*)
		measure 2000
		near $CHIP/blue/mean_ua $((FULL / 10)) 20
		;;
	*clear*) shows $RED $FULL $FULL ;;
	*ambient*)
		put $BOARD/sensor/lux 400
		ms 6000
		near $CHIP/duty_ppm 1000000 2
		;;
	*'echo 256'*) near $CHIP/duty_ppm 250000 2 ;;
	*) is $CHIP/duty_ppm 1000000 ;;
	esac
}

t_the_examples_of_the_guide_work_for_the_group() {
	grep -l '^\.\. tested on: ' /tests/Documentation/*.rst >/tmp/pages || fail "no examples"
	pages=$(cat /tmp/pages)
	for page in $pages; do
		sed -n 's/^\.\. tested on: //p' $page | grep -n . | tr : ' ' >/tmp/examples
		while read -r number board after; do
			ready $board
			if [ -n "$after" ]; then
				break_red
				put $CHIP/red/open 0
			fi
			# The test's backlight bears the name of its own node.
			commands=$(example $page $number commands | sed 's|/lm3431$|/*|')
			said=$(as member "set -e; $commands" 2>&1) || fail "$commands: $said"
			# The Pi's bus is number 1.
			said=$(echo "$said" | sed 's/, [0-9]*-0028)/, 1-0028)/')
			[ "$said" = "$(example $page $number output)" ] || fail "$commands: $said"
			check_example "$commands"
		done </tmp/examples
	done
}
