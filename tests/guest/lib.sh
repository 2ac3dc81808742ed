# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# Helpers and assertions for the tests. Most avoid a fork, which is slow here.

SIM=/sys/kernel/debug/lm343x-sim
BOARD=$SIM/board
CHIP=$BOARD/chip0

# The real ones, not busybox's
modprobe() { /sbin/modprobe "$@"; }
i2cdetect() { /usr/sbin/i2cdetect "$@"; }
i2cdump() { /usr/sbin/i2cdump "$@"; }

fail() {
	echo "# ${context:+$context: }$*"
	exit 1
}

# A read that times out needs no fork.
[ -p /tmp/never ] || mkfifo /tmp/never
ms() {
	fraction=$((1000 + $1 % 1000))
	# shellcheck disable=SC3045 # busybox has it
	read -r -t $(($1 / 1000)).${fraction#1} _ <>/tmp/never || :
}

start_udev() {
	/lib/systemd/systemd-udevd --daemon --children-max=2 --resolve-names=early 2>/dev/null
}

# plug BOARD: swap the board, and point LED and DEV at its first class device.
plug() {
	context=$1
	unplug
	: >/tmp/events
	echo "$1" >$SIM/plug
	find_led
}

find_led() {
	for LED in /sys/class/leds/* /sys/class/backlight/*; do
		DEV=$LED/device
		[ ! -e "$DEV/fault" ] || return 0
	done
	LED=/nonexistent DEV=/nonexistent
}

unplug() {
	echo none >$SIM/plug
}

# unbind: the chip's driver lets go. "rebind" brings it back.
unbind() {
	DRIVER=$(readlink -f "$DEV/driver") DEVICE=$(readlink -f "$DEV")
	echo "${DEVICE##*/}" >"$DRIVER/unbind"
}

rebind() {
	echo "${DEVICE##*/}" >"$DRIVER/bind" && find_led
}

# Through every device's callbacks. Any light in between is a violation.
suspend_and_resume() {
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
}

put() {
	echo "$2" >"$1" || fail "cannot write '$2' to $1"
}

# get FILE: its first line, in $got.
get() {
	read -r got <"$1" || fail "cannot read $1"
}

is() {
	get "$1"
	[ "$got" = "$2" ] || fail "$1 is '$got', not '$2'"
}

# between FILE LOW HIGH
between() {
	get "$1"
	[ "$got" -ge "$2" ] || fail "$1 is $got, under $2"
	[ "$got" -le "$3" ] || fail "$1 is $got, over $3"
}

# near FILE VALUE PERCENT
near() {
	between "$1" $(($2 - $2 * $3 / 100)) $(($2 + $2 * $3 / 100))
}

# lasted FILE MS: it happened, and for no longer.
lasted() {
	between "$1" 1 $(($2 * 1000000))
}

# becomes FILE VALUE MS: of the guest's time.
becomes() {
	lab await "$@" || fail "$1 is '$(cat "$1")' after $3 ms, not '$2'"
}

# soon COMMAND...: it succeeds within $PATIENCE_S. For guests that run on the host's clock.
PATIENCE_S=40
soon() {
	for _ in $(seq $((PATIENCE_S * 10))); do
		! ("$@") >/dev/null 2>&1 || return 0
		sleep 0.1
	done
	dmesg | tail -n 20
	"$@" || fail "never true: $*"
}

# refuses FILE VALUE ERROR: the write fails so, and changes nothing.
refuses() {
	before=$(cat "$1" 2>&1) || :
	if said=$(lab put "$1" "$2" 2>&1); then
		fail "$1 took '$2'"
	fi
	[ "$said" = "$3" ] || fail "$1 refused '$2' with '$said', not '$3'"
	[ "$(cat "$1" 2>&1)" = "$before" ] || fail "a refused write changed $1"
}

# events [VALUE...]: exactly these values of LED_FAULT were sent since the plug.
events() {
	[ -z "$UDEV" ] || udevadm settle
	ms 20
	wanted='' seen=''
	for value; do
		wanted="$wanted($value)"
	done
	while read -r _ _ value; do
		seen="$seen($value)"
	done </tmp/events
	[ "$seen" = "$wanted" ] || fail "the events were '$seen', not '$wanted'"
}

# logged COUNT TEXT: so many lines of this test's kernel log hold TEXT.
logged() {
	lines=$(dmesg | grep -cF -e "$2") || :
	[ "$lines" = "$1" ] || fail "the log has $lines lines with '$2', not $1"
}

# measure MS: let a change settle, then meter the light for so long.
measure() {
	ms 50
	put $CHIP/restart_meter 1
	ms "$1"
}

# light BRIGHTNESS [MS]
light() {
	put "$LED/brightness" "$1"
	ms "${2:-50}"
}

# no_timers: none of the drivers' is pending.
no_timers() {
	if grep -E 'lm343x_(apply_timer|timer_expired)' /proc/timer_list; then
		fail "a timer runs"
	fi
}

# quiet MS: for so long, the board sees no transfer and no interrupt, and no timer runs.
quiet() {
	put $BOARD/i2c/calls 0
	put $BOARD/irqs 0
	ms "$1"
	is $BOARD/i2c/calls 0
	is $BOARD/irqs 0
	no_timers
}

# Any allocation may stall while KASAN empties its quarantine. Only that kernel has gcov.
STALL_MS=0
[ ! -e /sys/kernel/debug/gcov ] || STALL_MS=5

# How late one edge may come on a quiet board. With lockdep, the tick and the
# scheduler themselves keep interrupts off for over 100 us now and then.
LATE_NS=8000
[ ! -e /proc/lockdep ] || LATE_NS=200000

# delay_since FILE MS: the last event came within MS of the time in FILE.
delay_since() {
	get "$1"
	sent=$(tail -n 1 /tmp/events)
	[ $((${sent%% *} - got)) -le $((($2 + STALL_MS) * 1000000)) ] ||
		fail "the event took $(((${sent%% *} - got) / 1000000)) ms, over $2"
}

# clear_faults: waits out the limit on how often that may be done.
clear_faults() {
	ms 1000
	put "$DEV/fault_clear" 1
}

# no_pulse_after_fault COLOUR: but for one that a PCA9685 makes while the bus stops it.
no_pulse_after_fault() {
	case ${wiring:-} in
	pca9685) between "$CHIP/$1/pulses_into_short" 0 1 ;;
	*) is "$CHIP/$1/pulses_into_short" 0 ;;
	esac
}

# The worst time for a failure: the LM3435's driver has only just looked.
after_a_check() {
	put $CHIP/fault_reads 0
	for _ in $(seq 120); do
		get $CHIP/fault_reads
		[ "$got" = 0 ] || break
		ms 1
	done
	ms 1
}

# An idle Pi's bus, which a display keeps busy
with_a_display() {
	put $BOARD/i2c/hz 40000
	put $BOARD/display 1
	ms 1
}

# hinder HOW: keep the driver from reacting. All but the display end after 0.9 s.
hinder() {
	case $1 in
	task) put $BOARD/busy_ms 900 ;;
	display) with_a_display ;;
	hang) put $BOARD/i2c/hang_ms 900 && ms 900 && put $BOARD/i2c/hang_ms 0 ;;
	i2c | pca9685) put "$BOARD/$1/dead" 1 && ms 900 && put "$BOARD/$1/dead" 0 ;;
	esac
}

# Interrupts are off for a random 0 to 100 us, a fifth of the time.
with_late_interrupts() {
	put $BOARD/latency_gap_us 200
	put $BOARD/latency_us 100
}

SIGNAL=$CHIP/sync
CAMERA=$CHIP/camera

# edges COUNT PERIOD_MS: the sync signal makes so many, and then has a period's rest.
edges() {
	put $SIGNAL/count "$1"
	put $SIGNAL/period_ns $(($2 * 1000000))
	ms $(($1 * $2 + $2))
}

# strobes MODE WIDTH_US
strobes() {
	put "$DEV/sync_width_us" "$2"
	put "$DEV/sync_mode" "$1"
}

# locks PERIOD_NS FRAMES: start the signal, wait for the lock, and expect so many frames a period.
locks() {
	put $SIGNAL/period_ns "$1"
	put $SIGNAL/frames "$2"
	becomes "$DEV/sync_state" locked $(($1 / 100000 + 20))
	ms $(($1 / 1000000 + 1))
}

# The LM3435: the mean currents in uA of its three LEDs, within PERCENT. A dark
# colour must get no light at all. Lockdep's gaps between the pulses cost over 1 %.
METER_MS=200 TOLERANCE=3
shows() {
	# Whole frames, or the result would depend on where in one the meter starts.
	put $CHIP/mean_ms $METER_MS
	measure $METER_MS
	tolerance=${4:-$TOLERANCE}
	near $CHIP/red/mean_ua "$1" "$tolerance"
	near $CHIP/green/mean_ua "$2" "$tolerance"
	near $CHIP/blue/mean_ua "$3" "$tolerance"
}

# The full light of the test boards' LEDs: 1 A and 1.5 A, for 833 us less 35 in 2500
RED=319333
FULL=479000
# That of the overlay's default, 350 mA
PI_FULL=111760

# The same under the video processor, whose frames last 4167 us
VIDEO_RED=324933
VIDEO_FULL=487400

# The LM3431's faults, in the order of the table in SNVS547F
LED_OPEN=1 LED_SHORT=2
ALL_OPEN=4 OVER_VOLTAGE=8 MANY_SHORT=16 MANY_SHORT_LOW_VIN=32 CATHODE_SHORT=64 CURRENT_LIMIT=128
UVLO=256 TSD=512 THM=1024
