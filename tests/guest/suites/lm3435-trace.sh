# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435's tracepoints, and what else only the kernel's tracing can see

KERNEL=stock

TRACING=/sys/kernel/tracing

# trace EVENT...
trace() {
	[ -e $TRACING/trace ] || mount -t tracefs none $TRACING
	put $TRACING/set_event "$*"
	: >$TRACING/trace
}

# The events so far, without the columns before their names
traced() {
	: >$TRACING/set_event
	sed -n 's/^[^#].* [0-9.]*: \([a-z0-9_]*: \)/\1/p' $TRACING/trace | sed 's/ [0-9]*-0028 / /'
}

t_a_short_is_traced() {
	plug lamp
	trace lm3435:*
	light 1023
	put $CHIP/red/short 1
	ms 50
	traced | uniq >/tmp/traced
	diff - /tmp/traced <<-END || fail "the trace differs"
		lm3435_transition: LIGHT: OFF -> STARTING
		lm3435_transition: DEADLINE: STARTING -> LIT
		lm3435_transition: LIGHT: LIT -> LIT
		lm3435_transition: FAULT_PIN: LIT -> IDENTIFYING
		lm3435_transition: NEW_FAULT: IDENTIFYING -> VERIFYING
		lm3435_fault: red-short
		lm3435_transition: DONE: VERIFYING -> UNCLEARED
		lm3435_transition: LIGHT: UNCLEARED -> LIT
	END
}

# A serial console takes milliseconds for a line, and a uevent may wait for memory.
t_nothing_is_logged_or_sent_with_the_bus_locked() {
	trace
	printf 'p:%s\n' "lock i2c_adapter_lock_bus" "unlock i2c_adapter_unlock_bus" \
		"uevent netlink_broadcast" >$TRACING/kprobe_events
	for board in pi-lamp pi-projector; do
		plug $board
		light 1023
		trace kprobes:* printk:console
		for knob in chip0/reset i2c/fail_in chip0/bad_reads chip0/blue/open \
			chip0/fault_wire_off chip0/red/short; do
			put $BOARD/$knob 1
			ms 400
		done
		traced | awk '$1 == "lock:" { locked = 1; locks++ }
			$1 == "unlock:" { locked = 0 }
			$1 == "console:" || $1 == "uevent:" { told++; if (locked) print "# " $0 }
			END { if (told < 10 || !locks) print "# too few events" }' >/tmp/locked
		! grep . /tmp/locked || fail "the bus was locked"
	done
}

t_the_pulses_stop_before_a_failure_is_logged() {
	plug pi-lamp
	light 1023
	trace gpio:gpio_value printk:console
	put $BOARD/i2c/dead 1
	ms 300
	traced | grep -e ' set ' -e console: | sed -n '/console:/,$p' >/tmp/traced
	grep -q "cannot read" /tmp/traced || fail "nothing was logged"
	! grep gpio_value /tmp/traced || fail "a pin changed afterwards"
}
