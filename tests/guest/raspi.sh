#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154,SC2086
# On an emulated Raspberry Pi: plays $scene. The host judges each phase from QEMU's trace.

set -e
. /tests/guest/lib.sh

LAMP=/sys/class/leds/rgb:indicator
STRINGS=/sys/class/leds/white:backlight
FAULT_PIN=27
# The Pi 2 runs on the host's clock.
PATIENCE_S=120

PERIPHERALS=0x3f000000
! grep -q bcm2711 /proc/device-tree/compatible || PERIPHERALS=0xfe000000

phase() {
	devmem $((PERIPHERALS + 0x203080)) 32 0
	echo "phase $1"
}

# fault_pin 0|1: QEMU lets GPSET and GPCLR move an input.
fault_pin() {
	devmem $((PERIPHERALS + 0x200000 + ($1 == off ? 0x28 : 0x1c))) 32 $((1 << FAULT_PIN))
}

# Nothing but udev loads a driver.
coldplug() {
	modprobe -a raspi-irq i2c-dev
	fault_pin 0
	start_udev
	udevadm trigger --action=add --subsystem-match=platform
	# On several CPUs, udevd now and then hangs up on it.
	soon udevadm settle
}

both_exist() {
	soon test -e $LAMP/device/state
	soon test -e $STRINGS/device/state
}

light_both() {
	put $LAMP/brightness 1023
	put $STRINGS/brightness 256
	soon is $LAMP/device/state on
	# Not "on": no LM3431 drives its fault pins here, so it may be blocked.
	soon grep -qvx off $STRINGS/device/state
	ms 100
}

# for_both bind|unbind
for_both() {
	put /sys/bus/i2c/drivers/leds-lm3435/$1 $lamp
	put /sys/bus/platform/drivers/leds-lm3431/$1 $strings
}

doctor() {
	lm343x doctor || :
}

device_of() {
	basename "$(readlink -f $1/device)"
}

faults() {
	irq=$(awk -v name=$lamp '$NF == name { print $1 + 0 }' /proc/interrupts)
	phase interrupt
	put /sys/module/raspi_irq/parameters/raise $irq
	ms 100
	is $LAMP/device/fault none

	phase rising
	fault_pin 1
	soon is $LAMP/device/fault io-error
	phase high
	ms 100
	phase falling
	fault_pin 0
	soon is $LAMP/device/fault none

	phase latching
	/usr/sbin/i2cset -f -y ${lamp%-*} 0x28 7 0x40
	soon is $LAMP/device/fault green-short
	/usr/sbin/i2cset -f -y ${lamp%-*} 0x28 7 0
	ms 50
	phase shorted
	ms 100
}

scene_life() {
	coldplug
	both_exist
	lamp=$(device_of $LAMP) strings=$(device_of $STRINGS)
	ms 100
	phase start
	light_both
	phase lit
	ms 100
	faults

	phase unbind
	for_both unbind
	phase rebind
	for_both bind
	ms 100
	phase relight
	light_both
	phase rmmod
	modprobe -r leds-lm3435 leds-lm3431
	phase reload
	modprobe -a leds-lm3435 leds-lm3431
	both_exist
	light_both
	phase poweroff
}

scene_light() {
	coldplug
	both_exist
	phase lit
	light_both
	ms 1000
	cat /sys/kernel/debug/pinctrl/*gpio*/pinmux-pins
	[ ! -e $STRINGS/device/ambient ] || soon test -e /sys/bus/iio/devices/iio:device0
	phase poweroff
}

# Nothing answers the BH1750's probe.
coldplug_without_sensor() {
	coldplug
	soon sh -c 'dmesg | grep "bh1750.*failed"'
	soon udevadm settle
}

scene_no_sensor() {
	coldplug_without_sensor
	soon is $STRINGS/device/ambient/sensor missing
	phase lit
	put $STRINGS/brightness 256
	ms 1500
	phase poweroff
}

scene_held_back() {
	coldplug_without_sensor
	# Longer than deferred_probe_timeout
	ms 12000
	[ ! -e $STRINGS ] || fail "it probed"
	doctor
	phase poweroff
}

# Whichever of i2c6 and the LM3435 comes second is refused.
scene_clash() {
	coldplug
	bus=/sys/bus/platform/drivers/i2c-bcm2835 chip=/sys/bus/i2c/drivers/leds-lm3435
	soon test -e $chip
	lamp=$(basename /sys/bus/i2c/devices/*-0028) i2c6=fe205000.i2c
	[ ! -e $chip/$lamp ] || put $chip/unbind $lamp
	[ -e $bus/$i2c6 ] || put $bus/bind $i2c6

	phase bus-first
	! echo $lamp >$chip/bind || fail "the LM3435 took the bus's pins"
	phase swap
	doctor
	put $bus/unbind $i2c6
	put $chip/bind $lamp
	phase chip-first
	! echo $i2c6 >$bus/bind || fail "the bus took the LM3435's pins"
	dmesg | grep 'already requested'
	doctor
	phase poweroff
}

# Hogs hold DIM, which the LM3431 binds without noticing, and a CTRL pin.
scene_hogs() {
	coldplug
	soon test -e $STRINGS/device/state
	soon sh -c 'dmesg | grep "cannot get ctrl-gpios"'
	doctor
	phase poweroff
}

scene_refusal() {
	coldplug
	soon sh -c 'dmesg | grep leds-lm3431'
	dmesg | grep leds-lm3431
	[ ! -e $STRINGS ] || fail "it probed"
	phase poweroff
}

"scene_$scene"
echo "end of $scene"
