# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The lights' units and the service for Home Assistant, under Debian's systemd

KERNEL=stock
EXTRAS=systemd
COMPAT=1
UNITS=/etc/systemd/system
LAMP=lm343x-rgb:indicator.device

. /tests/guest/home.sh
systemctl start systemd-udevd systemd-journald
udevadm control --reload

# The manual's lines, for a service that notes what it finds
{
	sed -n '/^  \[Unit\]/,/^  WantedBy/s/^  //p' /tests/Documentation/home.rst
	printf '%s\n' '[Service]' User=member RemainAfterExit=yes 'ExecStart=/bin/sh /tmp/look'
} >$UNITS/look.service
cat >/tmp/look <<'END'
cd /sys/class/leds/rgb:indicator
[ -w brightness ] && [ -w device/fault_clear ] && cat multi_intensity >>/tmp/found
END

# unit_is UNIT STATE
unit_is() {
	got=$(systemctl is-active "$1") || :
	[ "$got" = $2 ] || fail "$1 is $got, not $2"
}

unit_becomes() {
	eventually unit_is "$@"
}

found() {
	got=$(xargs </tmp/found)
	[ "$got" = "$*" ] || fail "the service found '$got', not '$*'"
}

# With a saved colour, and with a chip whose rules take a second
enable_look() {
	install -m 666 /dev/null /tmp/found
	mkdir -p /etc/lm343x/settings
	echo 'multi_intensity 1 2 3' >/etc/lm343x/settings/rgb:indicator
	echo 'DRIVER=="leds-lm3435", RUN+="/bin/sleep 1"' >/etc/udev/rules.d/50-slow.rules
	udevadm control --reload
	systemctl -q enable look
	trap 'systemctl -q disable look; rm -r /etc/lm343x/settings /etc/udev/rules.d/*' EXIT
}

t_a_service_starts_after_access_and_settings_and_follows_the_driver() {
	enable_look
	plug lamp
	eventually found 1 2 3

	light 1023
	put $CHIP/red/open 1
	becomes $DEV/fault red-open 500
	put $LED/trigger timer
	replay change
	unit_is look active
	found 1 2 3

	unbind
	unit_becomes look inactive
	unit_is $LAMP inactive
	rebind
	eventually found 1 2 3 1 2 3
}

t_a_service_starts_if_the_driver_was_bound_before_udev() {
	enable_look
	systemctl stop 'systemd-udevd*'
	rm -rf /run/lm343x
	plug lamp
	systemctl start systemd-udevd
	replay add
	eventually found 1 2 3
}

t_an_installation_gives_a_bound_light_its_unit() {
	rm /usr/lib/udev/rules.d/90-lm343x.rules
	udevadm control --reload
	plug lamp
	udevadm settle
	cp /tests/tools/90-lm343x.rules /usr/lib/udev/rules.d
	unit_is $LAMP inactive
	eval "$(sed -n '/^reload_udev/,/^}/p' /tests/tools/install.sh)"
	reload_udev
	unit_becomes $LAMP active
}

t_every_kind_of_light_has_a_unit() {
	plug lamp-plain
	for colour in red green blue; do
		unit_becomes lm343x-$colour:status.device active
	done
	plug backlight
	unit_becomes "lm343x-$(systemd-escape ${LED##*/}).device" active
	# systemd's own rule for a backlight must still take effect.
	unit_becomes systemd-backlight@backlight:${LED##*/} active
}

# in_manual PATTERN: those lines of the page
in_manual() {
	sed -n "s/^ *\(sudo \)\?\($1\)/\2/p" /tests/Documentation/home.rst
}

t_the_manual_s_service_keeps_its_password_and_comes_back() {
	plug lamp-desk
	udevadm settle
	ID=pi_my_20desk-lamp
	service=lm343x-home@$(systemd-escape 'my desk-lamp')
	eval "$(in_manual install)"
	in_manual '-[huP] ' | sed 's/homeassistant.local/127.0.0.1/' >/etc/lm343x/mqtt
	eval "$(in_manual cp)"
	# shellcheck disable=SC2016 # eval expands it
	eval "$(in_manual systemctl | sed 's/lm343x-home@.*/-q "$service"/')"

	# The broker comes later than the service.
	eventually sh -c 'journalctl -u "lm343x-home@*" | grep "mosquitto_sub has ended"'
	start_broker
	reports availability online
	tell '{"state":"ON","color":{"x":0.7,"y":0.3},"transition":0.2}' '*"brightness": 1023*'
	measure 200
	near $CHIP/red/mean_ua $RED 3
	is $CHIP/blue/mean_ua 0
	main=$(systemctl show -P MainPID "$service")
	[ "$(stat -c %u /proc/$main)" != 0 ] || fail "it runs as root"
	! as stranger 'cat /etc/lm343x/mqtt /run/credentials/*/* /proc/*/cmdline' 2>&1 |
		grep -F "$PASSWORD" || fail "another user can see the password"

	unbind
	reports availability offline
	unit_becomes "$service" inactive
	rebind
	reports availability online
	systemctl -q disable --now "$service"
	reports availability offline
}
