#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The prompt of make shell

. /tests/guest/console.sh

start_udev
modprobe -a lm343x-sim i2c-dev ledtrig-timer ledtrig-heartbeat ledtrig-pattern
mount -t tracefs none /sys/kernel/tracing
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
  rehearse                    lm343x bringup, with the LEDs plugged in when it asks
  echo rd169 > $SIM/plug      swap the board; those marked + in /tests/boards
  exit                        power off

END
ENV=/tests/guest/console.sh PS1='\w # ' setsid cttyhack sh
