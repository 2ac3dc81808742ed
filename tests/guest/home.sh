# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Debian's mosquitto on the guest's loopback, and what a test needs to play Home Assistant

# shellcheck source=tests/guest/user.sh
. /tests/guest/user.sh

EXAMPLE=/usr/share/lm343x/examples/home-assistant.py
# As in the manual
PASSWORD='my secret'
ID=pi_rgb_indicator

hostname pi
ip link set lo up
mkdir -p /home/member/.config
chmod 755 /home /home/member
printf '%s\n' '-h 127.0.0.1' '-u lamp' "-P $PASSWORD" >/tmp/options
cp /tmp/options /home/member/.config/mosquitto_sub
cp /tmp/options /home/member/.config/mosquitto_pub
mosquitto_passwd -c -b /tmp/passwords lamp "$PASSWORD"
printf '%s\n' 'user root' 'listener 1883 127.0.0.1' 'password_file /tmp/passwords' \
	>/tmp/mosquitto.conf

# eventually COMMAND...: within 10 s of the guest's time. Each try is slow, so there are few.
eventually() {
	for pause in 50 100 200 400 750 1000 1500 2000 4000; do
		ms $pause
		! ("$@") >/dev/null 2>&1 || return 0
	done
	"$@" || fail "never true: $*: $(cat /tmp/said)"
}

# start_broker: with nothing retained, and with a listener that lists all messages in /tmp/heard.
start_broker() {
	: >/tmp/said
	mosquitto -c /tmp/mosquitto.conf 2>/tmp/broker &
	broker=$!
	eventually grep -q running /tmp/broker
	: >/tmp/heard
	XDG_CONFIG_HOME=/home/member/.config mosquitto_sub -v -t 'homeassistant/device/#' \
		-t 'lm343x/+/state' -t 'lm343x/+/availability' >>/tmp/heard &
	listener=$!
	trap 'kill -9 $broker $listener ${examples:-} 2>/dev/null || :' EXIT
}

stop_broker() {
	kill -9 "$broker" "$listener"
	wait "$broker" "$listener" 2>/dev/null || :
}

pub() {
	XDG_CONFIG_HOME=/home/member/.config mosquitto_pub -q 1 "$@"
}

# last_is TOPIC PATTERN
last_is() {
	got=
	while read -r topic payload; do
		[ "$topic" != "$1" ] || got=$payload
	done </tmp/heard
	# shellcheck disable=SC2254 # it is a pattern
	case $got in
	$2) ;;
	*) fail "$1 is '$got', not '$2': $(cat /tmp/said)" ;;
	esac
}

# reports state|availability PATTERN: of the light $ID
reports() {
	eventually last_is "lm343x/$ID/$1" "$2"
}

# announces TEXT...: the discovery of the light $ID holds each.
announces() {
	last_is "homeassistant/device/$ID/config" '{*}'
	for text; do
		[ "${got#*"$text"}" != "$got" ] || fail "no $text in $got"
	done
}

ignored() {
	[ "$(grep -c '^ignored a command' /tmp/said)" = "$1" ] ||
		fail "it did not ignore $1 commands: $(cat /tmp/said)"
}

# looks_as_after ARGUMENT...: the chip's light is that which "lm343x set" gives with these.
looks_as_after() {
	put "$CHIP/mean_ms" "$METER_MS"
	measure "$METER_MS"
	light=$(cat "$CHIP/red/mean_ua" "$CHIP/green/mean_ua" "$CHIP/blue/mean_ua")
	lm343x set "$@" >/dev/null
	# shellcheck disable=SC2086 # three numbers
	shows $light 1
}

# tell COMMAND [STATE]: as Home Assistant does, which then waits for the state.
tell() {
	pub -t "lm343x/$ID/set" -m "$1"
	[ $# = 1 ] || reports state "$2"
}

# serve LIGHT: the example, as a member of the group video. Its process is $example.
serve() {
	XDG_CONFIG_HOME=/home/member/.config /usr/bin/setpriv --reuid=1000 --regid=44 \
		--clear-groups $EXAMPLE "$1" >>/tmp/said 2>&1 &
	example=$!
	examples="${examples:-} $example"
	reports availability online
}

# at_home BOARD: with udev, a broker, and the example for its first light
at_home() {
	plug "$1"
	udevadm settle
	start_broker
	serve "${LED##*/}"
}
