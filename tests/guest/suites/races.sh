# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Two CPUs at once. This clock is the host's, so nothing here is judged by time.

CLOCK=real

# shellcheck source=tests/guest/random.sh
. /tests/guest/random.sh

lm3431_operations() {
	cat <<-END
		10 $CHIP/faults %
		30 $CHIP/faults 0
		20 $BOARD/pwm/fail_in 2
	END
}

t_lm3435_at_random() {
	stress_lm3435 lamp-full lm3435_operations
}

t_a_synced_lm3435_at_random() {
	stress_lm3435 sync-lamp-full sync_operations
}

t_a_projector_at_random() {
	stress_lm3435 projector-full lm3435_operations
}

t_lm3431_at_random() {
	stress strings-full lm3431_operations chip0/faults pwm/fail_in
	becomes $CHIP/duty_ppm 1000000 $PATIENCE
	finish
}

t_writes_during_a_hundred_binds() {
	for board in lamp strings; do
		plug $board
		put $BOARD/i2c/hz 400000
		[ $board = strings ] || put $CHIP/host_clock 1
		cat >/tmp/operations <<-END
			5 /sys/class/leds/*/brightness %
			2 /sys/class/leds/*/multi_intensity % % %
			5 /sys/class/leds/*/device/frame_rate_hz 50
			1 /sys/class/leds/*/trigger timer
			1 /sys/class/leds/*/device/fault_clear 1
			5 sleep %
		END
		lab stress /tmp/operations $SEED 100000000 &
		unbind
		for round in $(seq 100); do
			rebind
			[ $((round % 10)) != 0 ] || becomes $CHIP/powered 1 $PATIENCE
			echo "${DEVICE##*/}" >$DRIVER/unbind
			is $CHIP/powered 0
		done
		kill $! || fail "the writer died"
		ms 100
		is $CHIP/powered 0
		[ $board = strings ] || is $CHIP/pins 0
	done
}
