# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# The colour of the simulated LM3435's light, from its mean currents. It shares nothing with lm343x.

# The LEDs that the chip is taken to drive, as their data sheet would give them
DATA_SHEET='red=xy:0.692,0.307,72lm@350mA green=xy:0.185,0.725,130lm@350mA'
DATA_SHEET="$DATA_SHEET blue=xy:0.143,0.037,40lm@700mA"

# KELVIN:X:Y, from Planck's law and the CIE 1931 observer
LOCUS='2000:0.5267:0.4133 2200:0.5056:0.4152 2500:0.4770:0.4137 2700:0.4599:0.4106
	2856:0.4476:0.4074 3200:0.4234:0.3990 3500:0.4053:0.3907 4000:0.3804:0.3767
	5000:0.3451:0.3516 6500:0.3135:0.3237 8000:0.2952:0.3048 10000:0.2806:0.2883'

# colorimetry PROGRAM: awk, with u, v and lumens for each line that ends in three mean currents.
# Its error(X, Y) is the distance in u'v' from there. busybox has no roots of its own.
colorimetry() {
	awk -v sheet="$DATA_SHEET" '
		function root(number, degree, r, i) {
			for (r = i = 1; i < 50; i++)
				r += (number / (degree == 3 ? r * r : r) - r) / degree
			return r
		}
		function error(x, y, du, dv) {
			du = u - 4 * x / (12 * y - 2 * x + 3)
			dv = v - 9 * y / (12 * y - 2 * x + 3)
			return root(du * du + dv * dv, 2)
		}
		BEGIN { split(sheet, fact, /[^0-9.]+/) }
		{
			X = lumens = Z = 0
			for (n = 0; n < 3; n++) {
				x = fact[4 * n + 2]; y = fact[4 * n + 3]
				flux = $(NF - 2 + n) / 1000 * fact[4 * n + 4] / fact[4 * n + 5]
				X += flux * x / y; lumens += flux; Z += flux * (1 - x - y) / y
			}
			sum = lumens ? X + 15 * lumens + 3 * Z : 1
			u = 4 * X / sum; v = 9 * lumens / sum
		}'"$1"
}

# currents MS: the three means of the next MS, in $currents.
currents() {
	# A frame that is cut short tints the mean, and 35 of a PCA9685's frames take 86 ms.
	whole=$1
	[ -z "${wiring:-}" ] || whole=$(($1 / 86 * 86))
	put "$CHIP/mean_ms" "$whole"
	put "$CHIP/restart_meter" 1
	ms "$1"
	currents=''
	for colour in red green blue; do
		get "$CHIP/$colour/mean_ua"
		# shellcheck disable=SC2154 # get sets it
		currents="$currents $got"
	done
}

# whites LEVEL...: "KELVIN X Y LEVEL RED GREEN BLUE" for each point of the locus at each brightness
whites() {
	for point in $LOCUS; do
		lm343x set "${point%%:*}K" >/dev/null
		xy=${point#*:}
		for level; do
			light "$level" 20
			currents 200
			echo "${point%%:*} ${xy%:*} ${xy#*:} $level$currents"
		done
	done
}
