# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Makes the guest an installed system: our rules and programs, and users to run them.
# "member" is in the group video, and "stranger" in the group lights.

mkdir -p /etc/udev/rules.d /etc/lm343x /usr/libexec /usr/lib/udev/rules.d /usr/share/lm343x
ln -s /tests/tools /usr/libexec/lm343x
ln -s /tests/tools/examples /usr/share/lm343x
cp /tests/tools/*.rules /usr/lib/udev/rules.d
printf '%s\n' root:x:0:0::/:/bin/sh member:x:1000:1000::/home/member:/bin/sh \
	stranger:x:1001:1001::/:/bin/sh >/etc/passwd
printf '%s\n' root:x:0: video:x:44:member lights:x:45:stranger input:x:46: feedbackd:x:47: \
	>/etc/group
chmod 755 / /tests /etc

# as USER COMMANDS
as() {
	su -s /bin/sh -c "$2" "$1"
}

may() {
	as "$1" "echo '$3' >$2" || fail "$1 cannot write $2"
}

may_not() {
	[ -e "$2" ] || fail "there is no $2"
	if as "$1" ": >>$2" 2>/dev/null; then
		fail "$1 can write $2"
	fi
}

stop_udev() {
	[ ! -S /run/udev/control ] || udevadm control --exit
	rm -rf /run/udev
}

# replay ACTION: the board's events, as at boot ("add") or after an upgrade ("change")
replay() {
	udevadm trigger --action="$1" --parent-match=/sys/devices/platform/sim-board \
		--subsystem-match=i2c --subsystem-match=platform --subsystem-match=leds \
		--subsystem-match=backlight
	udevadm settle
}

# reboot_to BOARD early|late: the driver is loaded before udev starts, or by udev.
reboot_to() {
	stop_udev
	unplug
	rm -rf /run/lm343x
	[ "$2" = early ] || rmmod leds_lm3435
	plug "$1"
	[ ! -e "$BOARD/sensor/lux" ] || put "$BOARD/sensor/lux" 500
	start_udev
	replay add
	find_led
}
