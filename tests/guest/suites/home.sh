# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The example for Home Assistant, against a real broker. The suite home-cases has the rarer cases.

KERNEL=stock
EXTRAS=mosquitto
UDEV=1

. /tests/guest/home.sh

# systemd_sees TEXT: among the light's properties
systemd_sees() {
	udevadm info $LED | grep -qF "$1"
}

t_a_light_is_ready_for_systemd_only_after_its_chip() {
	echo 'ACTION=="bind", DRIVER=="leds-*", RUN+="/bin/sh -c '"'udevadm info /sys%p/leds/*" \
		">/tmp/early'\"" >/etc/udev/rules.d/50-early.rules
	udevadm control --reload
	plug lamp
	udevadm settle
	rm /etc/udev/rules.d/50-early.rules
	grep -q SYSTEMD_READY=0 /tmp/early || fail "it was ready before the chip's rules had run"
	systemd_sees CURRENT_TAGS=:systemd: || fail "it has no tag"
	systemd_sees "SYSTEMD_ALIAS='/lm343x/rgb:indicator'" || fail "it has no alias"
	! systemd_sees SYSTEMD_READY=0 || fail "it is never ready"
}

t_a_lamp_is_announced_obeys_and_reports() {
	at_home lamp
	announces '"command_topic": "lm343x/pi_rgb_indicator/set"' '"brightness_scale": 1023' \
		'"state_topic": "lm343x/pi_rgb_indicator/state"' '"color_temp_kelvin": true' \
		'"availability_topic": "lm343x/pi_rgb_indicator/availability"' \
		'"supported_color_modes": ["color_temp", "xy"]'

	tell '{"state":"ON","brightness":512}' '{"state": "ON", *"brightness": 512*'
	shows $((RED / 2)) $((FULL / 2)) $((FULL / 2))
	tell '{"state":"OFF"}' '{"state": "OFF", *'
	shows 0 0 0
	tell '{"state":"ON","color":{"x":0.735,"y":0.265}}' '*"xy", "color": {"x": 0.[67]*'
	shows $((RED / 2)) 0 0

	tell '{"state":"ON","color_temp":2700}' '*"color_temp", "color_temp": 2[67][09][0-9]}'
	looks_as_after 2700K 50%

	lm343x set red 100% >/dev/null
	reports state '*"brightness": 1023, "color_mode": "xy"*'
	put $CHIP/red/open 1
	reports state '*"faults": \["red-open"\]*'
	kill -9 $example
	reports availability offline
}

t_a_bad_message_changes_nothing() {
	at_home lamp
	tell '{"state":"ON","brightness":512}' '*"brightness": 512*'
	# shellcheck disable=SC2016 # no shell may expand them
	for value in '"$(touch /tmp/ran)"' '"`touch /tmp/ran`"' '"--fade 1s"' '"%n%s"' '"100"' \
		'"{0.__class__}"' -1 1024 1e999 NaN true null '[5]'; do
		echo "{\"state\":\"ON\",\"brightness\":$value}"
	done >/tmp/bad
	cat >>/tmp/bad <<-'END'
		OFF
		["OFF"]
		{"state":"off"}
		{"state":["OFF"]}
		{"brightness":5}
		{"state":"OFF"
		{"state":"OFF"} {"state":"OFF"}
		{"state":"OFF","flash":2}
		{"state":"OFF","transition":-1}
		{"state":"OFF","color_temp":"2700K; touch /tmp/ran"}
		{"state":"OFF","color_temp":370}
		{"state":"OFF","color":{"x":0.3}}
		{"state":"OFF","color":{"x":0.9,"y":0.9}}
		{"state":"OFF","color":{"x":"0.3","y":0.3}}
		{"state":"OFF","color":{"x":0.3,"y":0.3},"color_temp":2700}
	END
	printf '{"state":"OFF"\377}\n%0990d\n' 0 | tr 0 [ >>/tmp/bad
	put $CHIP/restart_meter 1
	pub -t lm343x/$ID/set -l </tmp/bad
	pub -t lm343x/$ID/set -n
	printf 'x\nlm343x/%s/set %s\n\0' $ID "$(printf '{"state":"OFF"}' | xxd -p)" |
		pub -t lm343x/$ID/set -s
	printf '{"state":"OFF"%2000s}' '' | pub -t lm343x/$ID/set -s
	tell 'the last'

	# All but the long one reach the example.
	eventually ignored $(($(wc -l </tmp/bad) + 3))
	shows $((RED / 2)) $((FULL / 2)) $((FULL / 2))
	[ ! -e /tmp/ran ] || fail "a message ran a command"
	tell '{"state":"OFF"}' '{"state": "OFF", *'
}
