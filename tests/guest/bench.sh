#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2086
# What make bench measures on Debian's kernel

set -e
. /tests/guest/lib.sh
. /tests/guest/figures.sh

TRACE=/sys/kernel/tracing
# At 100 kHz, with its acknowledgment
BYTE_NS=90000

bus_bytes() {
	plug_any $1
	light $max
	# The LM3435's last 64 steps need no bus, and would flatter it.
	low=$((max / 16 + 1))
	put $BOARD/i2c/bytes 0
	lab fade $LED/brightness $((max - 1)) $low 3000
	get $BOARD/i2c/bytes
	fade=$got
	# The LM3435's periodic checks may fall into some tries, but not into all.
	same=$fade
	for _ in 1 2 3 4; do
		ms 10
		put $BOARD/i2c/bytes 0
		light $low 20
		get $BOARD/i2c/bytes
		[ $got -ge $same ] || same=$got
	done
	row "Bus bytes a fade step; unchanged: $1" "$(ratio $fade $((max - low))); $same"
}

# $got and $irqs for a frame, less the simulator's share
frame_cost() {
	ms 100
	put $BOARD/detached 1
	busy
	irqs=$(ratio $((irqs - idle_irqs)) 400)
	got=$(((got - idle_ns) / 400))
	put $BOARD/detached 0
}

# cpu_ns INTENSITIES: the same, with every lamp lit so.
cpu_ns() {
	for led in /sys/class/leds/*; do
		put $led/multi_intensity "$1"
		put $led/brightness 600
		# Lamps are not in step, so they share no interrupts.
		usleep 20070
	done
	frame_cost
}

# cpu BOARD: its figures for each mix, a line each.
cpu() {
	plug_any $1
	for mix in "1023 700 300" "1023 1023 1023" "100 70 30"; do
		cpu_ns "$mix"
		echo "$got $irqs $mix"
	done
}

cpu_beside_pwm_gpio() {
	cpu lamp >/tmp/ours
	cpu pwm-gpio >/tmp/theirs
	# Now, as the PWM core refuses this board a second time
	steadiness pwm-gpio $BOARD/plain-led duty_ppm 1000000 >/tmp/their-steadiness
	while read -r ours our_irqs mix && read -r theirs their_irqs _ <&3; do
		row "CPU ns a frame at $mix: ours; pwm-gpio" \
			"$ours; $theirs ($(ratio $ours $theirs)x)"
		row "  in so many interrupts" "$our_irqs; $their_irqs"
	done </tmp/ours 3</tmp/theirs

	read -r theirs _ </tmp/theirs
	plug floor
	frame_cost
	row "CPU ns a frame: a bare timer and pins; pwm-gpio" \
		"$got; $theirs ($(ratio $got $theirs)x)"
	row "  in so many interrupts" "$irqs"
}

late_interrupts() {
	echo "Under late interrupts, at 1023 100 40 10 2 1, in %: flicker; mean of the formula's"
	for case in lamp:$FULL pi-lamp:$PI_FULL ti-lamp:$FULL; do
		plug ${case%:*}
		steadiness ${case%:*} $CHIP/green mean_ua ${case#*:}
	done
	cat /tmp/their-steadiness
}

spinning() {
	echo "With spin_us at 110, under late interrupts, at 1023 400 100 40 10, in %: flicker"
	plug pi-lamp
	put $DEV/spin_us 110
	with_late_interrupts
	flicker=
	for level in 1023 400 100 40 10; do
		light $level
		measure 2000
		get $CHIP/green/flicker_ppm
		flicker="$flicker $(ratio $got 10000)"
	done
	row "  pi-lamp" $flicker

	plug pi-lamp
	for case in 0:1023 110:10 110:1023 200:1023; do
		put $DEV/spin_us ${case%:*}
		light ${case#*:}
		busy
		row "spin_us:brightness $case: % of a CPU; longest us" \
			"$(ratio $((got - idle_ns)) 10000000); $((held_ns / 1000))"
	done
}

# synced MODE WIDTH_US DELAY_US SPIN_US LOAD
synced() {
	plug pi-sync-lamp
	strobes $1 $2
	put $DEV/sync_delay_us $3
	put $SIGNAL/delay_us $3
	put $DEV/spin_us $4
	put $CAMERA/exposure_us 16683
	light 1023
	frames=1
	[ $1 != lock ] || frames=7
	locks 16683350 $frames
	[ $5 = idle ] || with_late_interrupts
	measure 3000
	figures=
	for file in $SIGNAL/early_ns:1000 $SIGNAL/late_ns:1000 $CAMERA/spread_ppm:10000; do
		get ${file%:*}
		figures="$figures $(ratio $got ${file#*:})"
	done
	row "  $*" $figures
}

sync_figures() {
	echo "At 59.94 Hz. Mode, width, delay, spin, load: us early; us late; % between pictures"
	for case in "lock 1000 0" "lock 1000 300" "strobe 1000 0" "strobe 1000 300" \
		"step 5000 300"; do
		synced $case 0 idle
		synced $case 0 late
		synced $case 110 late
	done
}

faults() {
	pulses=0 worst=0
	for colour in red green blue; do
		for level in 1 40 300 700 1023; do
			plug lamp
			light $level
			put $CHIP/$colour/short 1
			ms 50
			events $colour-short
			read -r sent _ </tmp/events
			get $CHIP/fault_at_ns
			[ $((sent - got)) -lt $worst ] || worst=$((sent - got))
			get $CHIP/$colour/pulses_into_short
			pulses=$((pulses + got))
		done
	done
	row "Pulses into a short after FAULT, in 15 shorts" $pulses
	# One read names the fault, and one rules out a reset as its cause.
	row "FAULT to uevent, worst: us; two reads' bus time" \
		"$((worst / 1000)); $((8 * BYTE_NS / 1000)) ($(ratio $worst $((8 * BYTE_NS)))x)"
}

# write_latency FROM TO
write_latency() {
	plug lamp
	light $1
	after_a_check
	put $BOARD/i2c/written_bytes 0
	times=$(lab timed-put $LED/brightness $2)
	start=${times% *}
	get $BOARD/i2c/written_bytes
	bytes=$got
	get $BOARD/i2c/written_at_ns
	took=$((got - start)) need=$((bytes * BYTE_NS))
	row "Write to registers, $bytes bytes: us; bus time" \
		"$((took / 1000)); $((need / 1000)) ($(ratio $took $need)x)"
}

# traced EVENTS COMMAND...
traced() {
	echo >$TRACE/trace
	put $TRACE/set_event "$1"
	shift
	"$@"
	echo >$TRACE/set_event
}

# wake_ups: GPIO interrupts and the drivers' timers in 10 s, in $got; LEDOFF's $edges.
wake_ups() {
	put $BOARD/irqs 0
	traced "hrtimer_expire_entry workqueue_queue_work" ms 10000
	[ ! -e $CHIP/ledoff_edges ] || read -r edges <$CHIP/ledoff_edges
	timers=$(grep -cE 'function=lm343x_(apply_timer|timer_expired|ambient)' $TRACE/trace) || :
	get $BOARD/irqs
	got=$((got + timers))
}

lm3431_interrupts() {
	plug strings-25k
	light 512 500
	put $CHIP/restart_meter 1
	wake_ups
	row "LM3431 at 25 kHz, a second: interrupts; edges" "$(ratio $got 10); $((edges / 10))"
}

dark() {
	plug $1
	light 1023 500
	light 0 1100
	wake_ups
	row "Wake-ups in 10 s of dark: $1" $got
}

# scale BOARD: $got is the CPU time, and $bytes what the driver allocated.
scale() {
	traced devres_log plug $1
	bytes=$(awk '/-0028 +ADD .* devm_kzalloc_release/ { gsub(/[()]/, ""); sum += $(NF - 1) }
		END { print sum }' $TRACE/trace)
	cpu_ns "1023 700 300"
}

ten_chips() {
	scale lamps-1
	one_ns=$got one_bytes=$bytes
	scale lamps-10
	row "CPU ns a frame: ten chips; one" "$got; $one_ns ($(ratio $got $one_ns)x)"
	row "Bytes of state: ten chips; one" "$bytes; $one_bytes ($(ratio $bytes $one_bytes)x)"
}

mount -t tracefs none $TRACE
modprobe -a lm343x-sim leds-lm3435 leds-lm3431 leds-lp50xx leds-ktd202x leds-ncp5623 pwm-gpio \
	leds-pwm-multicolor i2c-mux-gpio
lab events kernel >>/tmp/events &
echo "Linux $(uname -r), one instruction a nanosecond, I2C at 100 kHz"
ms 3000
busy
idle_ns=$got idle_irqs=$irqs

for board in lamp lp50xx ktd202x ncp5623; do
	bus_bytes $board
done
cpu_beside_pwm_gpio
late_interrupts
spinning
sync_figures
first_pulse pi-lamp
faults
write_latency 501 502
write_latency 300 901
check_bytes pi-lamp
check_bytes pi-lamp-polled
protection pi-lamp:0 pi-lamp-edge:0 pi-lamp:1 pi-lamp-polled:0 pi-projector:0 pi-projector:1 \
	pi-projector-polled:0 pi-projector-expander:0
lm3431_interrupts
dark lamp-full
dark strings-full
ten_chips
echo "end of bench"
