#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A root that has only what modules_install and install-tools put there, under /opt/leds

set -e
# shellcheck source=tests/guest/lib.sh
. /tests/lib.sh
PATH=$PATH:/opt/leds/bin

printf '%s\n' root:x:0: video:x:44: >/etc/group
modprobe -a i2c-dev lm343x-sim
start_udev
# udev alone loads the driver.
plug lm3435
udevadm settle
find_led
is "$DEV/fault" none
[ "$(stat -c %G:%a "$LED/brightness")" = video:664 ] || fail "the group has no access"

# The node's limit for an LED of 1 A, where the resistor would give 1.5 A
shows_red() {
	measure 100
	near $CHIP/red/peak_ua 902000 1
	is $CHIP/green/pulses 0
	is $CHIP/blue/pulses 0
}

lm343x set red 100%
shows_red

lm343x save
unbind
# As after a boot, as only that may switch the light on
rm -r /run/lm343x
rebind
udevadm settle
shows_red

said=$(lm343x doctor) || fail "$said"
case $said in
*'rules are not installed'*) fail "$said" ;;
esac

put $CHIP/red/open 1
soon is /run/lm343x/0-0028 '1 red-open'
is $SIM/violations 0
echo 'the board works'
