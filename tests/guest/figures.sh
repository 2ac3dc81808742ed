# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2086,SC2153,SC2154
# Measurements that both boots of make bench take. A nanosecond here is one instruction.

# row FIGURE VALUE...
row() {
	printf '%-52s' "$1"
	shift
	echo "$*"
}

# ratio A B: to two places.
ratio() {
	printf '%d.%02d' $(($1 / $2)) $(($1 * 100 / $2 % 100))
}

# Of any driver, not just ours
plug_any() {
	plug $1
	ms 100
	set -- /sys/class/leds/*
	LED=$1
	read -r max <$LED/max_brightness
	put $LED/multi_intensity "$max $max $max"
}

timer_irqs() {
	awk '/arch_timer/ { print $2 }' /proc/interrupts
}

# busy: of a second, the ns in $got that a spinning task lost to $irqs interrupts. The
# longest loss is in $held_ns.
busy() {
	irqs=$(timer_irqs)
	got=$(lab spin 1000)
	held_ns=${got#* } got=${got% *}
	irqs=$(($(timer_irqs) - irqs))
}

# steadiness BOARD METER MEAN FULL: the flicker, and the mean over the formula's, at each level.
steadiness() {
	put $LED/multi_intensity "1023 1023 1023"
	with_late_interrupts
	flicker='' means=''
	for level in 1023 100 40 10 2 1; do
		light $level 100
		put $CHIP/mean_ms 4000
		put $CHIP/restart_meter 1
		put $BOARD/plain-led/restart_meter 1
		ms 4000
		get $2/flicker_ppm
		flicker="$flicker $(ratio $got 10000)"
		get $2/$3
		means="$means $(ratio $((got * 102300)) $(($4 * level)))"
	done
	row "  $1" $flicker\; $means
}

# longest BOARD WIRE_OFF LOAD FAILURE METER: in $worst, the most ms over a check's phases.
longest() {
	worst=0
	for phase in 0 25 49 53 75 100; do
		plug $1
		light 1023
		put $CHIP/fault_wire_off $2
		[ $3 != display ] || with_a_display
		after_a_check
		ms $phase
		put $CHIP/restart_meter 1
		put $CHIP/$4 1
		[ $3 != task ] || put $BOARD/busy_ms 900
		ms 700
		for colour in red green blue; do
			get $CHIP/$colour/$5
			got=$(((got + 999999) / 1000000))
			[ $got -le $worst ] || worst=$got
		done
	done
}

# protection BOARD:WIRE_OFF...
protection() {
	echo "Longest short; longest reset, in ms: idle, beside a task, beside a display"
	for wiring; do
		board=${wiring%:*} off=${wiring#*:} shorts='' resets=''
		for load in none task display; do
			longest $board $off $load red/short into_short_ns
			shorts="$shorts $worst"
			longest $board $off $load reset over_limit_ns
			resets="$resets $worst"
		done
		[ $off = 0 ] || board="$board, the FAULT wire off"
		row "  $board" $shorts\; $resets
	done
}

first_pulse() {
	plug $1
	light 1023
	get $CHIP/powered_at_ns
	enabled=$got
	get $CHIP/red/first_lit_at_ns
	row "EN to the first pulse, less the start-up time: us" $(((got - enabled) / 1000 - 5000))
}

check_bytes() {
	plug $1
	light 1023
	put $BOARD/i2c/bytes 0
	ms 10000
	get $BOARD/i2c/bytes
	row "Bus bytes a second in steady light: $1" "$(ratio $got 10)"
}
