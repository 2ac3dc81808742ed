# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The manual's named blocks, judged by the light

KERNEL=stock
EXTRAS=recipes
EXAMPLES=/usr/share/lm343x/examples

. /tests/guest/command.sh
mkdir /etc/modules-load.d
chmod 755 /home /home/member

# The examples get a Pi's shell. Under udev, that shell has only its default PATH.
ln -sf dash /bin/sh
busybox --install -s /usr/sbin
rm /usr/sbin/sh /usr/sbin/modprobe

# recipe NAME [output]
recipe() {
	mawk -v name=$1 -v part="$2" -f /tests/guest/recipe.awk /tests/Documentation/*.rst
}

# follow NAME: type a block's commands, which must print what the page shows.
follow() {
	commands=$(recipe $1)
	case $commands in
	*sudo*) user=root ;;
	*) user=member ;;
	esac
	timeout 20 su $user -c "set -e; cd; sudo() { \"\$@\"; }; $commands" >/tmp/printed 2>&1 ||
		fail "$1 failed with $?: $(cat /tmp/printed)"
	[ "$(cat /tmp/printed)" = "$(recipe $1 output)" ] || fail "$1 printed $(cat /tmp/printed)"
}

# The sRGB standard makes 0x80 21.6 % of the light, and 0x40 5.1 %.
t_a_colour_of_the_web_gets_its_gamma() {
	ready lamp
	follow colour
	shows $RED $((FULL * 216 / 1000)) 0

	for colour in '' '#ff80' ff80000 '#ff80g0' 'ff8000 nonesuch'; do
		! $EXAMPLES/set-colour $colour 2>/tmp/said || fail "it took '$colour'"
		grep -q '^set-colour: ' /tmp/said || fail "it said: $(cat /tmp/said)"
	done
	is $LED/multi_intensity '1023 221 0'

	plug lamp-limited
	$EXAMPLES/set-colour 004080
	shows 0 0 0
	light 511
	shows 0 $((FULL * 51 / 2000)) $((FULL * 216 / 2000))
}

t_a_lamp_is_calibrated_or_balanced_by_eye() {
	ready pi-lamp
	follow warm-white
	measure 200
	near $CHIP/red/mean_ua $((PI_FULL * 4 / 10)) 3
	follow balance
	shows $((PI_FULL * 280 / 1023)) $((PI_FULL * 4 / 10)) $((PI_FULL * 160 / 1023))
	follow calibrate
	read -r red green blue <$DEV/white_balance
	shows $((PI_FULL * red / 2558)) $((PI_FULL * green / 2558)) $((PI_FULL * blue / 2558))
}

# sample COUNT: green's light in $samples, in thousandths, each over 100 ms.
sample() {
	samples=
	put $CHIP/mean_ms 100
	for _ in $(seq $1); do
		put $CHIP/restart_meter 1
		ms 100
		get $CHIP/green/mean_ua
		samples="$samples $((got * 1000 / FULL))"
	done
}

# samples_are CONDITION: on the samples, and on the number of their rises and falls.
samples_are() {
	echo $samples | mawk '{
		for (i = 2; i <= NF; i++) {
			rises += $i > $(i - 1)
			falls += $i < $(i - 1) - 5
		}
		exit !('"$1"')
	}' || fail "the light was$samples, against $1"
}

# shellcheck disable=SC2016 # awk's fields
t_a_pattern_breathes_until_it_is_set_off() {
	rmmod ledtrig_pattern
	ready lamp
	follow load-pattern
	follow breathe
	sample 30
	samples_are 'rises >= 15 && falls >= 8'
	may member $LED/brightness 0
	shows 0 0 0
}

# Until the program sleeps in poll()
waiting() {
	for _ in $(seq 100); do
		ms 50
		! grep -qs poll /proc/[0-9]*/wchan || return 0
	done
	fail "nothing waits in poll()"
}

# waits_for_a_fault NAME
waits_for_a_fault() {
	stop_udev
	plug lamp
	light 1023
	follow $1 &
	waiter=$!
	waiting
	put $CHIP/red/open 1
	becomes /tmp/printed red-open 500
	wait $waiter
	# The fault is there already.
	follow $1

	plug lamp
	follow $1 >/tmp/said &
	waiter=$!
	waiting
	unbind
	! wait $waiter || fail "it took the driver's end for a fault"
	grep -q 'fault: No such device$' /tmp/said || fail "it said: $(cat /tmp/said)"
}

t_python_waits_for_a_fault() {
	waits_for_a_fault wait-in-python
}

t_c_waits_for_a_fault() {
	waits_for_a_fault wait-in-c
}

# The two levels are the defaults, swapped: the driver refuses either as the first write.
set_ambient() {
	put $DEV/ambient/bright_level 1
	put $DEV/ambient/dark_level 1000
	put $DEV/ambient/bright_level 0
	put $DEV/ambient/floor_percent 25
	put $DEV/ambient/curve exponential
}

# At 500 lux, that curve gives half. Red is at half, and blue at a quarter.
shows_what_was_saved() {
	ms 700
	shows $((RED / 4)) 0 $((FULL / 8)) 5
}

t_settings_outlast_a_reboot_and_nothing_else_lights_the_lamp() {
	ready lamp-ambient
	set_ambient
	put $LED/multi_intensity '1023 0 512'
	light 512
	follow save
	light 0
	replay add
	shows 0 0 0

	for driver in late early; do
		reboot_to lamp-ambient $driver
		context=$driver
		is $DEV/ambient/dark_level 1000
		shows_what_was_saved
	done

	light 0
	put $DEV/ambient/floor_percent 90
	replay add
	is $DEV/ambient/floor_percent 90
	unbind
	rebind
	udevadm settle
	shows 0 0 0
	light 512
	shows_what_was_saved
}

t_the_level_of_a_trigger_or_a_backlight_is_not_saved() {
	ready lamp
	follow save
	reboot_to lamp-blinking early
	is $LED/delay_on 500
	becomes $LED/brightness 1023 1000
	follow save
	reboot_to lamp early
	is $CHIP/power_ups 0

	plug backlight-ambient
	set_ambient
	light 700
	$EXAMPLES/save-settings >/dev/null
	reboot_to backlight-ambient early
	is $LED/brightness 512
	is $DEV/ambient/floor_percent 25
}

t_two_lamps_keep_their_names_in_either_probe_order() {
	modprobe i2c-mux
	insmod /opt/i2c-mux-gpio.ko
	ready left-and-right
	driver=/sys/bus/i2c/drivers/leds-lm3435
	for order in '' -r; do
		chips=$(cd $driver && printf '%s\n' *-0028 | sort $order)
		for file in unbind bind; do
			for chip in $chips; do
				put $driver/$file $chip
			done
		done
		udevadm settle
		follow two-lamps
		CHIP=$BOARD/chip0
		shows $FULL 0 0
		CHIP=$BOARD/chip1
		shows 0 0 $FULL
	done
}
