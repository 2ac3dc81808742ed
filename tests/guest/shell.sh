#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The prompt of make shell

. /tests/guest/console.sh

start_udev
modprobe -a lm343x-sim i2c-dev ledtrig-timer ledtrig-heartbeat ledtrig-pattern
mount -t tracefs tracefs /sys/kernel/tracing
mkdir -p /etc/modules-load.d
plug lamp
udevadm settle

cat <<'END'

A simulated LM3435 is plugged in. Try:

  lm343x set orange 50%       or write to /sys/class/leds/rgb:indicator
  lm343x status               lm343x --help has the other verbs
  look                        show the light
  ls $CHIP $CHIP/red          the simulator's switches and meters
  echo 1 > $CHIP/red/short    break an LED
  echo 1 > $CHIP/unplugged    take the LEDs off, for lm343x bringup; 0 puts them back
  echo rd169 > $SIM/plug      swap the board; those marked + in /tests/boards
  exit                        power off

END
ENV=/tests/guest/console.sh PS1='\w # ' setsid cttyhack sh
