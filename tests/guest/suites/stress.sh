# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435 at random on one CPU, where a real-time task starves all others. The
# clock is counted, so the simulator holds each short and each reset to its bound.

LONG=1
RT=1
PCA9685=1
NOT_ON_PCA9685='external|synced'

# shellcheck source=tests/guest/random.sh
. /tests/guest/random.sh

# With enough time between them for a bound to be passed
slow_operations() {
	lm3435_operations
	cat <<-END
		40 sleep 10000
		20 $BOARD/busy_ms %
		5 $BOARD/busy_priority 40
		20 $BOARD/busy_priority 90
		5 $BOARD/i2c/hz 40000
		5 $BOARD/i2c/hz 100000
		20 $CHIP/red/short 1
		10 $CHIP/reset 1
		10 /sys/class/leds/*/trigger none
		40 /sys/class/leds/*/brightness 1023
	END
}

t_own_sequence() {
	stress_lm3435 lamp-full slow_operations
}

t_own_sequence_polled() {
	stress_lm3435 lamp-full-polled slow_operations
}

t_synced_sequence() {
	stress_lm3435 sync-lamp-full sync_operations
}

t_external_sequence() {
	stress_lm3435 projector-full slow_operations
}
