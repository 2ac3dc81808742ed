# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Device trees that are bad or large, and the documented ABI

LONG=1

t_refused_boards() {
	grep -v '^[^ ]* +' /tests/boards >/tmp/refused
	[ "$(wc -l </tmp/refused)" -ge 80 ] || fail "the list of refused_boards is short"
	while read -r board _ message; do
		plug $board
		[ ! -e $LED ] || fail "it probed"
		dmesg -c | grep leds-lm343 | grep -v 'probe with driver' >/tmp/said || :
		{ read -r line && ! read -r _; } </tmp/said || fail "not one line: $(cat /tmp/said)"
		case $line in
		*"$message"*) ;;
		*) fail "it said '$line', not '$message'" ;;
		esac
		is $CHIP/powered 0
	done </tmp/refused
}

t_ten_chips_do_not_disturb_each_other() {
	plug lamps-10
	for chip in 0 1 2 3 4 5 6 7 8 9; do
		# Ten at 400 Hz would take all of a CPU that runs lockdep and KASAN.
		put /sys/class/leds/rgb:indicator-$chip/device/frame_rate_hz 100
		put /sys/class/leds/rgb:indicator-$chip/brightness $((100 * chip + 100))
	done
	ms 200
	put $BOARD/chip3/red/short 1
	put $BOARD/chip6/reset 1
	ms 1100
	for chip in 0 1 2 3 4 5 6 7 8 9; do
		put $BOARD/chip$chip/restart_meter 1
	done
	ms 600
	for chip in 0 1 2 3 4 5 6 7 8 9; do
		near $BOARD/chip$chip/green/mean_ua $((494750 * (100 * chip + 100) / 1023)) 4
	done
	is /sys/class/leds/rgb:indicator-3/device/fault red-short
	is $BOARD/chip3/red/pulses_into_short 0
	events red-short
}

# The files that a driver adds to its device, with "r" and "w"
own_files() {
	for file in $DEV/* $DEV/ambient/* $DEV/fault_counts/*; do
		case ${file##*/} in
		driver_override | modalias | name | uevent) ;;
		*) [ ! -f $file ] || stat -c "${file#"$DEV"/} %A" $file ;;
		esac
	done | sed 's/ -\(..\).*/ \1/; s|^\(fault_counts/\)[^ ]*|\1<name>|'
}

t_the_abi_entries_match_the_files() {
	for board in lamp-ambient strings-ambient; do
		plug $board
		own_files
	done | sort -u >/tmp/real
	awk '$1 == "What:" { sub(/.*device\//, ""); name = $0 }
		/^\t\t\(RO\)/ { print name, "r-" }
		/^\t\t\(WO\)/ { print name, "-w" }
		/^\t\t\(RW\)/ { print name, "rw" }' /tests/Documentation/ABI/testing/* |
		sort >/tmp/documented
	[ -s /tmp/real ] || fail "no files"
	diff /tmp/documented /tmp/real || fail "they differ"
}
