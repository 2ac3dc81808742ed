#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2086
# Prints "BOARD KELVIN X Y BRIGHTNESS U V ERROR" for the whites of a calibrated lamp, in u'v'.

. /tests/guest/lib.sh
. /tests/guest/colour.sh

modprobe -a lm343x-sim leds-lm3435
for board in pi-lamp lamp ti-lamp; do
	plug $board
	lm343x calibrate $DATA_SHEET >/dev/null
	whites 1023 800 640 512 400 330 270 220 170 130 100 80 64 51 |
		colorimetry '{ print "'$board'", $1, $2, $3, $4, u, v, error($2, $3) }'
done
