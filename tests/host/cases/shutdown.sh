# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# How a dying kernel leaves the chips. Each case needs a boot of its own.

# left_with KERNEL BOARD METHOD PINS: a disabled PWM shows as a huge duty cycle.
left_with() {
	log=$WORK/shutdown.$2.log
	echo "$2" >"$WORK/shutdown.$2.board"
	LIMIT=300 boot "$1" "$WORK/$1.cpio" counted "$WORK/shutdown.$2.board" \
		"script=guest/shutdown.sh board=$2 method=$3" -serial stdio </dev/null >"$log"
	cat "$log"
	grep -q 'sim: lit' "$log"
	grep -q "sim: left with $4" "$log"
	if grep -E 'BUG:|WARNING:' "$log"; then
		return 1
	fi
}

# All at once. Each one's progress is held back until it ends, so that lines do not mix.
check_shutdowns() (
	while read -r board method pins; do
		say "$(check "shutdown.$board.$method" \
			left_with "$1" "$board" "$method" "$pins" 2>&1)" &
	done <<-END
		lamp-no-en panic ctrl=000 en=1
		pi5-lamp panic ctrl=000 en=0 .* ctrl_before_en=0
		projector panic ctrl=... en=0
		strings-auto panic ctrl=000 en=0
		strings-expander panic ctrl=000 en=1
		lamp poweroff ctrl=000 en=0
		strings-no-en reboot ctrl=000 en=1 pwm=0
		strings-retained poweroff ctrl=000 en=1 pwm=5000000
	END
	wait
)
