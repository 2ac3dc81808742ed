# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For the suites that load overlays into the running kernel. The host prepares those that a
# suite's lines name after "dtoverlay", "once" or "twice": see tests/rig/extras.sh.

LAMP=$BOARD/chip0
STRINGS=$BOARD/chip1

# wire BOARD BUS [PWM-CHANNEL]
wire() {
	put "$SIM/wired_bus" "$2"
	put "$SIM/wired_channel" "${3:-0}"
	plug "$1"
}

# dtoverlay NAME[,PARAMETER]...
dtoverlay() {
	dd bs=64k status=none if="/overlays/$(echo "$1" | tr / _)" of="$SIM/overlay" ||
		fail "the kernel refused $1"
	find_led
}

# list_devices: those that an overlay can add, in $devices.
list_devices() {
	set -- /sys/bus/platform/devices/* /sys/bus/i2c/devices/* /sys/bus/iio/devices/* \
		/sys/class/leds/* /sys/class/backlight/* /sys/class/pwm/*
	devices=$*
}

remember() {
	list_devices
	remembered=$devices
}

nothing_is_left() {
	list_devices
	[ "$devices" = "$remembered" ] || fail "the devices are '$devices', not '$remembered'"
}

# on_bus BUS ADDRESS...: exactly these devices are on any bus, and all on that node.
on_bus() {
	bus=$1 wanted='' seen=''
	shift
	for address; do
		wanted="$wanted $bus:$address"
	done
	for device in /sys/bus/i2c/devices/*-00*; do
		node=$(readlink -f "$device/of_node")
		node=${node%/*}
		seen="$seen ${node##*/}:${device##*-00}"
	done
	[ "$seen" = "$wanted" ] || fail "the I2C devices are '$seen', not '$wanted'"
}

lamp_lights() {
	CHIP=$LAMP
	light 1023
	shows "$PI_FULL" "$PI_FULL" "$PI_FULL"
}

strings_light() {
	CHIP=$STRINGS
	light 512 200
	measure 200
	near "$CHIP/mean_ppm" 501000 2
}

both_are_dark() {
	CHIP=$LAMP
	put "$STRINGS/restart_meter" 1
	shows 0 0 0
	is "$LAMP/powered" 0
	is "$STRINGS/powered" 0
	is "$STRINGS/most_ppm" 0
	quiet 200
}

# The kernel warns of a leak for each "status" that an overlay sets.
no_warnings() {
	! dmesg -r | grep '^<[0-4]>' | grep -v 'memory leak will occur .*/status$' ||
		fail "the kernel complained"
}

# They leave no light, and the system as "remember" found it.
remove_overlays() {
	put "$SIM/overlay" none
	both_are_dark
	nothing_is_left
}

# once OVERLAY COMMAND...: load it, have the command check and light it, and remove it while lit.
once() {
	# shellcheck disable=SC2034 # for fail
	context=$1
	remember
	dtoverlay "$1"
	shift
	"$@"
	remove_overlays
	no_warnings
}

twice() {
	once "$@"
	once "$@"
}
