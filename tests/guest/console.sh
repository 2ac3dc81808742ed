# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Commands for a person at the guest's console

. /tests/guest/lib.sh
. /tests/guest/colour.sh

# So that the manual's commands can be typed as they stand. The console is root's.
sudo() {
	"$@"
}

# swatch RED GREEN BLUE: each from 0 to 255.
swatch() {
	printf '\033[48;2;%d;%d;%dm        \033[0m' "$1" "$2" "$3"
}

# shade VALUE FULL: as a screen's 0 to 255, whose gamma is about 2.
shade() {
	root=0
	while [ $root -lt 255 ] && [ $((root * root * $2)) -lt $(($1 * 65025)) ]; do
		root=$((root + 1))
	done
	echo $root
}

# look: the light that the simulated chip gives.
look() {
	measure 400
	if [ -e $CHIP/mean_ppm ]; then
		get $CHIP/mean_ppm
		grey=$(shade "$got" 1000000)
		swatch "$grey" "$grey" "$grey"
		echo " on for $(((got + 5000) / 10000)) % of the time"
		return
	fi
	read -r red <$CHIP/red/mean_ua
	read -r green <$CHIP/green/mean_ua
	read -r blue <$CHIP/blue/mean_ua
	swatch "$(shade "$red" $RED)" "$(shade "$green" $FULL)" "$(shade "$blue" $FULL)"
	echo " mean mA: red $((red / 1000)), green $((green / 1000)), blue $((blue / 1000))"
}

# white [COUNT]: the colour of that light with the LEDs of $DATA_SHEET, once in each 0.4 s.
white() {
	for _ in $(seq "${1:-1}"); do
		ms 50
		currents 350
		echo "$currents"
	done | colorimetry '{
		x = 9 * u / (6 * u - 16 * v + 12); y = 4 * v / (6 * u - 16 * v + 12)
		# The cubic by which McCamy gives the correlated colour temperature
		n = lumens ? (x - 0.332) / (y - 0.1858) : 0
		kelvin = int((5520.33 - n * (6823.3 - n * (3525 - 449 * n))) / 50 + 0.5) * 50
		text = sprintf("%6.1f lm, xy:%.4f,%.4f, about %d K", lumens, x, y, kelvin)
		print lumens ? text : "dark"
	}'
}

# film COUNT: the simulated camera takes up to 15 pictures, and its signal goes to the sync pin.
film() {
	put $CAMERA/exposure_us 20000
	put $CHIP/restart_meter 1
	edges "$1" 33
	get $CAMERA/colors
	for picture in $(seq "$1"); do
		seen=$((got >> 4 * ($1 - picture))) names=''
		for colour in red:1 green:2 blue:4; do
			[ $((seen & ${colour#*:})) = 0 ] || names="$names ${colour%:*}"
		done
		swatch $((seen % 2 * 255)) $((seen / 2 % 2 * 255)) $((seen / 4 % 2 * 255))
		echo " picture $picture:${names:- dark}"
	done
}

# rehearse: lm343x bringup on an LM3435, whose LEDs are off the board until it asks for them.
rehearse() (
	put $CHIP/unplugged 1
	: >/tmp/said
	{
		until grep -q 'connect the LEDs' /tmp/said; do sleep 0.5; done
		put $CHIP/unplugged 0
	} &
	trap 'kill $! 2>/dev/null; put $CHIP/unplugged 0' EXIT
	lm343x bringup | tee /tmp/said
)
