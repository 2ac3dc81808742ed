# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3431: what DLY and LEDOFF tell, on each wiring

LONG=1
RT=1

# lit BOARD [BRIGHTNESS [MS]]: and past the pulse on DLY that ends soft start.
lit() {
	plug $1
	light 1023 200
	light ${2:-512} ${3:-300}
}

fault() {
	put $CHIP/faults $1
}

t_each_type_at_each_frequency_and_duty() {
	# The board, the brightness, and the ms that DLY may take to charge at that duty
	for case in strings-2us:1:30000 strings-2us:10:300 strings:1022:0 strings:1023:0 \
		strings-25k-2us:1:300 strings-25k:512:0 strings-25k:1022:0 strings-25k:1023:0 \
		strings-dac:100:50 strings-dac:1023:0 strings-switched:1:20; do
		slow=${case##*:} case=${case%:*}
		lit ${case%:*} ${case#*:}
		context=$case
		fault $THM
		ms 500
		events standby
		delay_since $CHIP/stopped_at_ns 500
		is $DEV/state blocked
		fault 0
		light 1023 500
		light ${case#*:}
		events standby none

		fault $LED_OPEN
		ms $((500 + slow))
		events standby none led-open-or-short
		delay_since $CHIP/dly_rose_at_ns 500
		is $DEV/state on

		fault $MANY_SHORT
		ms $((500 + slow))
		events standby none led-open-or-short shutdown
		delay_since $CHIP/stopped_at_ns 500
		is $CHIP/powered 0
	done
}

t_a_healthy_chip_raises_nothing() {
	for board in strings-2us strings-25k-2us strings-dac strings-auto strings-dly \
		strings-ledoff; do
		plug $board
		light 1 3000
		lab fade $LED/brightness 1 200 5000
		lab fade $LED/brightness 1000 1023 30000
		lab fade $LED/brightness 100 0 10000
		lab blink $LED/brightness 1023 1 30 20
		lab blink $LED/brightness 300 130 130 5
		# Each of these ends a start while DLY is still high from its soft start.
		lab blink $LED/brightness 30 150 1200 7
		lab blink $LED/brightness 1023 10 1200 7
		light 1023
		is $CHIP/duty_ppm 1000000
		events
	done
}

t_a_slow_dac_raises_nothing() {
	lit strings-dac
	put $BOARD/dac/write_ms 45
	lab fade $LED/brightness 100 600 5000
	events
}

t_the_fifth_unverified_blink_is_stretched() {
	plug strings
	lab blink $LED/brightness 1 50 1200 4
	is $CHIP/powered 0
	light 1
	light 0
	near $CHIP/duty_ppm 31570 1
	becomes $CHIP/duty_ppm 0 1000
	becomes $CHIP/powered 0 1100
	light 1
	light 0
	is $CHIP/duty_ppm 0
	events
}

t_a_healthy_chip_costs_few_interrupts() {
	for board in strings strings-25k; do
		lit $board
		put $BOARD/irqs 0
		ms 2000
		between $BOARD/irqs 14 17
		put $BOARD/irqs 0
		lab fade $LED/brightness 100 600 4000
		between $BOARD/irqs 14 25
	done
}

t_shutdown_outlasts_everything_but_clear() {
	lit strings
	fault $CURRENT_LIMIT
	becomes $DEV/fault shutdown 500
	fault 0
	light 0 1500
	suspend_and_resume
	light 1023 500
	is $CHIP/starts 1
	is $DEV/state blocked
	quiet 1000
	put $DEV/fault_clear 1
	ms 500
	is $CHIP/duty_ppm 1000000
	events shutdown none
	clear_faults
	ms 50
	is $CHIP/starts 2
}

t_a_fault_stays_until_the_pins_rule_it_out() {
	lit strings
	fault $LED_SHORT
	becomes $DEV/fault led-open-or-short 500
	ms 300
	light 0 3000
	is $CHIP/powered 0
	is $DEV/fault led-open-or-short
	light 20 1000
	events led-open-or-short
	fault 0
	light 0 3000
	is $DEV/fault led-open-or-short
	light 1023
	becomes $DEV/fault none 500
	events led-open-or-short none
}

t_no_blinking_restarts_a_shorted_cathode_for_ever() {
	for board in strings strings-dly strings-ledoff strings-auto strings-switched; do
		for blink in "1023 500" "1023 30" "1023 6" "5 100" "1 20"; do
			plug $board
			context="$board, $blink"
			fault $CATHODE_SHORT
			lab blink $LED/brightness $blink 1200 10
			light 1023 100
			is $CHIP/powered 0
			is $DEV/state blocked
			# An auto-restart board gets one start and five restarts.
			if [ $board = strings-auto ]; then
				between $CHIP/starts_into_short 1 6
			else
				between $CHIP/starts_into_short 1 5
			fi
		done
	done
}

t_edges_kept_while_masked_prove_nothing() {
	plug strings-ledoff
	put $BOARD/latch_edges 1
	fault $CATHODE_SHORT
	lab blink $LED/brightness 300 500 1200 10
	between $CHIP/starts_into_short 1 5

	for board in strings strings-25k strings-20hz; do
		plug $board
		put $BOARD/latch_edges 1
		light 512 1000
		put $BOARD/irqs 0
		ms 2000
		between $BOARD/irqs 14 17
		for fault in $THM 0 $LED_OPEN 0 $MANY_SHORT; do
			fault $fault
			ms 1000
		done
		events standby none led-open-or-short none shutdown
		delay_since $CHIP/stopped_at_ns 500
	done
}

t_an_unreadable_dly_allows_no_start() {
	lit strings-expander
	put $BOARD/expander/dead 1
	becomes $DEV/fault io-error 200
	is $CHIP/duty_ppm 0
	measure 3000
	is $CHIP/most_ppm 0
	logged 1 "cannot read DLY"
	put $BOARD/expander/dead 0
	becomes $DEV/fault none 1000
	ms 50
	near $CHIP/duty_ppm 501000 1

	# The look before a start, and then the write to EN
	for nth in 1 2; do
		light 0 1200
		put $BOARD/expander/fail_in $nth
		light 512 1000
		near $CHIP/duty_ppm 501000 1
	done
	logged 2 "cannot read DLY"

	# The look before the drop, and then the write to EN
	light 0 500
	put $BOARD/expander/fail_in 2
	becomes $CHIP/powered 0 1400
	becomes $DEV/fault none 1000
	events io-error none io-error none io-error none io-error none
}

t_a_high_dly_of_unknown_cause_holds_en_low() {
	lit strings-dly
	is $DEV/fault_detection partial
	fault $LED_OPEN
	becomes $DEV/fault unclassified 500
	fault 0
	becomes $DEV/fault none 1000

	# In the dark, where only the look before the drop of EN can see it
	light 0 200
	fault $OVER_VOLTAGE
	ms 1000
	fault 0
	light 1023 500
	is $CHIP/powered 0
	is $DEV/state blocked
	put $DEV/fault_clear 1
	ms 500
	is $CHIP/duty_ppm 1000000
	events unclassified none unclassified none
}

t_ledoff_alone() {
	lit strings-ledoff
	is $DEV/fault_detection partial
	fault $TSD
	becomes $DEV/fault unclassified 500
	fault 0
	becomes $DEV/fault none 1000
	fault $MANY_SHORT
	becomes $DEV/fault unclassified 500
	fault 0
	ms 1000
	put $DEV/fault_clear 1
	ms 500
	near $CHIP/duty_ppm 501000 1
	events unclassified none unclassified none
}

t_neither_pin() {
	lit strings-blind
	is $DEV/fault_detection none
	fault $MANY_SHORT
	quiet 1000
	events
	fault 0
	lab blink $LED/brightness 1 5 1100 8
	is $CHIP/powered 0
}

t_auto_restart_gives_up_at_the_fifth() {
	for case in "strings-auto 1023 $MANY_SHORT" "strings-auto 512 $ALL_OPEN" \
		"strings-auto 20 $CURRENT_LIMIT" "strings-auto-expander 1023 $MANY_SHORT"; do
		set -- $case
		lit $1 $2
		fault $3
		becomes $DEV/fault shutdown 3000
		is $CHIP/powered 0
		is $CHIP/starts 6
		events restarting shutdown
	done
}

t_a_real_time_task_lets_no_restarts_go_on() {
	lit strings-auto 1023
	fault $MANY_SHORT
	put $BOARD/busy_ms 900
	# One takes 70 ms.
	between $CHIP/starts 2 8
	becomes $DEV/fault shutdown 3000
	logged 1 "cannot check the chip in time"

	# A chip that shuts down by itself needs no driver for that, and stays lit.
	lit strings 1023
	put $BOARD/busy_ms 900
	ms 500
	is $CHIP/starts 1
	events
}

t_restarts_end_with_the_dly_wire_off() {
	plug strings
	put $CHIP/dly_wire_off 1
	fault $CATHODE_SHORT
	lab blink $LED/brightness 512 500 1200 10
	is $CHIP/starts_into_short 5
	is $DEV/fault unclassified

	# A chip that is in standby from each start is let try.
	plug strings
	fault $THM
	lab blink $LED/brightness 512 500 1200 10
	fault 0
	light 1023 500
	is $CHIP/duty_ppm 1000000
}

t_auto_restart_is_one_event_and_ends_by_itself() {
	lit strings-auto-no-en
	fault $MANY_SHORT
	ms 3000
	between $CHIP/starts 30 60
	is $DEV/state blocked
	fault 0
	becomes $DEV/fault none 1000
	fault $LED_OPEN
	becomes $DEV/fault led-open-or-short 500
	events restarting none led-open-or-short

	# A steady DLY after restarts is what is left of the fault.
	fault $MANY_SHORT
	becomes $DEV/fault restarting 500
	fault $LED_OPEN
	becomes $DEV/fault led-open-or-short 6000
}

t_if_soft_start_charges_dly_almost_to_shutdown() {
	plug strings
	put $CHIP/blip_mv 2790
	light 1023 1500
	light 0 1200
	light 20 8000
	between $CHIP/dly_rose_at_ns 1 1000000000000000
	events
}

t_if_an_over_voltage_holds_up_a_restart_for_seconds() {
	lit strings-auto
	put $CHIP/ovp_fall_us 3000000
	fault $ALL_OPEN
	becomes $DEV/fault shutdown 20000
	is $CHIP/starts 6
	events led-open-or-short restarting shutdown
}

t_if_ledoff_is_low_while_stopped() {
	for case in $THM:standby $MANY_SHORT:shutdown; do
		lit strings
		put $CHIP/ledoff_low_when_stopped 1
		fault ${case%:*}
		becomes $DEV/fault ${case#*:} 500
	done

	# At 100 %, a stopped chip then looks like a running one.
	lit strings 1023
	put $CHIP/ledoff_low_when_stopped 1
	fault $MANY_SHORT
	becomes $DEV/fault led-open-or-short 500
	between $BOARD/irqs 0 10
}

t_a_lost_supply() {
	for high in 0 1; do
		lit strings-supplied
		put $CHIP/ledoff_high_without_vin $high
		put $BOARD/supply/vin 0
		becomes $DEV/fault standby 500
		put $BOARD/supply/vin 1
		becomes $DEV/fault none 500
		ms 1000
		events standby none
	done
}

t_a_failed_access_is_logged_with_its_value() {
	for case in "strings pwm:cannot set the PWM on DIM to 5000000 ns: -" \
		"strings-dac dac:cannot set the DAC on DIM to code " \
		"strings-full supply:cannot enable vin-supply: -"; do
		set -- ${case%%:*}
		plug $1
		put $BOARD/$2/fail_in 1
		light 1023
		logged 1 "${case#*:}"
	done
}

t_each_fault_name_has_a_count() {
	plug strings
	light 512 500
	for _ in 1 2; do
		put $CHIP/faults $TSD
		becomes $DEV/fault standby 1000
		put $CHIP/faults 0
		becomes $DEV/fault none 1000
	done
	counts=$(cd $DEV/fault_counts && grep . ./* | tr '\n' ' ')
	[ "$counts" = "$(printf './%s ' io-error:0 led-open-or-short:0 restarting:0 shutdown:0 \
		standby:2 unclassified:0)" ] || fail "the counts are $counts"
}
