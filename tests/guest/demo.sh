#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
# What make demo shows

. /tests/guest/console.sh

heading() {
	printf '\n\033[1m# %s\033[0m\n' "$*"
}

# type COMMAND: show it as a user would type it, and run it.
type_in() {
	printf '\033[36m$ %s\033[0m\n' "$1"
	eval "$1" || echo "DEMO FAILED"
	ms 100
}

heading "Linux $(uname -r) on $(uname -m). The chips are simulated; \"look\" shows their light."
modprobe -a lm343x-sim i2c-dev bh1750
type_in 'SIM=/sys/kernel/debug/lm343x-sim'
type_in 'echo lamp > $SIM/plug'
type_in 'modprobe leds-lm3435'
start_udev
type_in 'cd /sys/class/leds/rgb:indicator'

heading "An LM3435 shows colours"
type_in 'echo 1023 > brightness; look'
type_in 'lm343x set orange; look'
type_in 'i2cdetect -y 0 0x20 0x2f | sed -n "1p;4p"'
type_in 'i2cdump -f -y -r 0-7 0 0x28 b'
type_in 'echo 0 700 1023 > multi_intensity; look'
type_in 'echo 40 > brightness; look'

heading "Told what its LEDs are, it gives a white by its temperature, and fades"
type_in "lm343x calibrate $DATA_SHEET"
type_in 'lm343x set 6500K 100%; white'
type_in 'lm343x set 2700K 10% --fade 2s & white 5; wait $!; white'
type_in 'lm343x calibrate --reset; lm343x set 0 700 1023'

heading "Its green LED shorts"
type_in 'echo 1023 > brightness'
type_in 'udevadm monitor --udev --property --subsystem-match=i2c > /tmp/udev &'
ms 500
type_in 'echo 1 > $SIM/board/chip0/green/short; look'
type_in 'grep -E "^UDEV  |LED_" /tmp/udev'
type_in 'lm343x status || :'

heading "Repair it, and clear the fault"
type_in 'echo 0 > $SIM/board/chip0/green/short'
type_in 'lm343x clear; look'

heading "A camera takes 30 pictures a second, and each gets one colour"
type_in 'echo pi-sync-lamp > $SIM/plug; udevadm settle'
type_in 'cd /sys/class/leds/rgb:indicator'
type_in 'echo step > device/sync_mode; echo 5000 > device/sync_width_us'
type_in 'echo 1023 > brightness'
type_in 'film 6'
type_in 'cat device/sync_last'

heading "An RD-169 board, an LM3431 with a light sensor, follows the room"
type_in 'echo rd169 > $SIM/plug; udevadm settle'
type_in 'cd /sys/class/leds/white:backlight'
type_in 'echo 1023 > brightness'
for lux in 1000 400 0; do
	type_in "echo $lux > \$SIM/board/sensor/lux; sleep 5; look"
done

heading "All its LEDs go open, and the chip shuts down"
type_in 'echo 4 > $SIM/board/chip0/faults; sleep 1; look'
type_in 'cat device/fault device/state'
type_in 'echo 0 > $SIM/board/chip0/faults'
type_in 'echo 1 > device/fault_clear; look'
type_in 'cat device/fault device/state'

heading "Violations of the datasheets that the chips saw: $(cat $SIM/violations)"
echo "The demo is over. \"make shell\" gives this guest with a prompt."
