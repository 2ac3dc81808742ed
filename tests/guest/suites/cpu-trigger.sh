# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The cpu triggers on both chips, driven by the idle loop as on 32-bit ARM

# idle_exits MS: how often the CPU stops idling in that time, in $got.
idle_exits() {
	put $BOARD/idle_exits 0
	ms $1
	get $BOARD/idle_exits
}

# shows_the_load BOARD TRIGGER METER: that file of the chip is 0 while it is dark.
shows_the_load() {
	plug $1
	put $BOARD/idle_trigger 1
	ms 1500
	idle_exits 200
	without=$got
	put $LED/trigger $2

	for _ in 1 2; do
		# The power-down delay is over by then.
		ms 1500
		is $CHIP/powered 0
		idle_exits 200
		[ $got -le $((without + 10)) ] || fail "$got idle times ended, not about $without"

		put $CHIP/restart_meter 1
		put $BOARD/busy_priority 1
		put $BOARD/busy_ms 200
		between $CHIP/$3 10000 1000000
	done

	# What the trigger set last must not come after this.
	put $LED/trigger none
	measure 200
	is $CHIP/$3 0
}

t_lm3435() {
	shows_the_load pi-lamp cpu0 green/mean_ua
}

t_lm3431() {
	shows_the_load pi-strings cpu0 mean_ppm
}

t_all_cpus() {
	shows_the_load strings-blind cpu mean_ppm
}
