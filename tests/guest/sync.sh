#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Prints a trace of an LM3435's steps.

. /tests/guest/lib.sh

modprobe -a lm343x-sim leds-lm3435
plug sync-lamp-full
put "$DEV/ambient/enable" 0
put "$DEV/sync_delay_us" 300
strobes step 900
put "$LED/multi_intensity" "1023 400 25"
light 1023
put $CHIP/trace.vcd 1
put $SIGNAL/period_ns 1600000
ms 10
cat $CHIP/trace.vcd
