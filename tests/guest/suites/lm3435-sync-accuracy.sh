# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The LM3435's synced light to the microsecond, and spin_us, on the distribution's kernel

KERNEL=stock

P59_94=16683350

# on_time EARLY_US LATE_US: red began each frame, since the meter's restart.
on_time() {
	between $CHIP/red/lit_pulses 3 100000
	between $SIGNAL/early_ns 0 ${1}000
	between $SIGNAL/late_ns 0 ${2}000
}

t_locked_frames_start_within_20_us() {
	# The period, sync_frames, the frames that gives, and the delay
	for case in "$P59_94 0 7 0" "100000000 0 40 0" "100000000 1 1 2500" "2000000 0 1 0" \
		"2000000 4 4 130" "41708333 3 3 1000000"; do
		set -- $case
		plug pi-sync-lamp
		context=$case
		put $DEV/sync_frames $2
		put $DEV/sync_delay_us $4
		put $SIGNAL/delay_us $4
		light 1023
		locks $1 $3
		measure 500
		on_time 20 20
		# Red's third of a frame is cut into pulses of 7 ms at most.
		cuts=$(($1 / $3 / 21000000))
		frames=$((500000000 * $3 / $1))
		between $CHIP/red/lit_pulses $((frames * (cuts + 1) - 1)) \
			$(((frames + 2) * (cuts + 1)))
	done
}

t_signals_out_of_range_give_no_light() {
	for period in 1900000 105000000; do
		plug pi-sync-lamp
		light 1023
		put $SIGNAL/period_ns $period
		ms $((period / 50000))
		is $DEV/sync_state waiting
		is $CHIP/red/lit_pulses 0
	done
}

t_jitter_and_drift() {
	for case in jitter_ns:10000 drift_ns:100; do
		plug pi-sync-lamp
		light 100
		put $SIGNAL/${case%:*} ${case#*:}
		locks $P59_94 7
		ms 200
		measure 2000
		on_time 20 20
	done
}

# The frames come when interrupts are on again, so only the edges are seen late.
t_an_edge_that_is_seen_late_moves_no_frame() {
	plug pi-sync-lamp
	put $DEV/sync_frames 1
	put $DEV/sync_delay_us 3000
	put $SIGNAL/delay_us 3000
	light 100
	locks 10000000 1
	put $CHIP/restart_meter 1
	for _ in 1 2 3 4 5; do
		lab late-edge $SIGNAL/edge_at_ns 10000000 $BOARD/stop_cpu_ms
		read -r _ seen <$DEV/sync_last
		between $SIGNAL/edge_at_ns $((seen - 1000000)) $((seen - 300000))
		ms 100
	done
	on_time 20 20
}

t_locked_light_under_late_interrupts() {
	plug pi-sync-lamp
	light 1023
	locks 10000000 4
	with_late_interrupts
	METER_MS=2000
	shows $PI_FULL $PI_FULL $PI_FULL 1
	on_time 20 130
}

t_strobes_start_within_20_us_and_repeat_within_1_percent() {
	# The mode, the width, the delay, the brightness, and green's charge in nC
	for case in "strobe 3000 0 1023 337750" "step 1000 0 1023 337750" \
		"step 5000 777 512 870000" "step 20000 0 1023 6963000"; do
		set -- $case
		plug pi-sync-lamp
		context=$case
		strobes $1 $2
		put $DEV/sync_delay_us $3
		put $SIGNAL/delay_us $3
		put $SIGNAL/frames 1
		put $CAMERA/exposure_us 22000
		light $4
		edges 90 23
		on_time 0 20
		between $CAMERA/spread_ppm 0 10000
		near $CAMERA/green_nc $5 1
	done
}

# 30 pictures a second, whose rows take 20 ms to read
t_a_rolling_shutter_shows_bands_unless() {
	plug pi-sync-lamp
	put $CAMERA/readout_us 20000
	light 1023
	locks 33333333 13
	# ... the exposure is a whole number of frames, here 4 of 13,
	for case in 9000:100000:1000000 10256:0:10000; do
		put $CAMERA/exposure_us ${case%%:*}
		ms 100
		measure 300
		range=${case#*:}
		between $CAMERA/bands_ppm ${range%:*} ${range#*:}
		between $CAMERA/pictures 8 10
	done

	# ... or the strobe comes while all rows are open.
	strobes strobe 3000
	put $CAMERA/exposure_us 25000
	for case in 10000:1000000 21000:0; do
		put $DEV/sync_delay_us ${case%:*}
		ms 100
		measure 300
		is $CAMERA/bands_ppm ${case#*:}
		near $CAMERA/pictures 9 20
	done
}

t_spinning_steadies_the_light() {
	plug pi-lamp
	put $DEV/spin_us 110
	with_late_interrupts
	METER_MS=400
	for level in 10 200 400; do
		light $level
		mean=$((PI_FULL * level / 1023))
		shows $mean $mean $mean 2
		between $CHIP/green/flicker_ppm 0 2000
	done
}

t_spinning_steadies_strobes() {
	plug pi-sync-lamp
	strobes strobe 1000
	put $DEV/sync_delay_us 300
	put $DEV/spin_us 110
	put $SIGNAL/delay_us 300
	put $CAMERA/exposure_us 2000
	light 1023
	with_late_interrupts
	edges 60 5
	between $CAMERA/spread_ppm 0 10000
	is $CAMERA/pictures 60
}

t_spinning_does_not_pull_the_lock() {
	for case in 1023:0 10:0 1023:50; do
		plug pi-sync-lamp
		put $DEV/sync_frames 1
		put $DEV/spin_us 200
		put $DEV/sync_delay_us ${case#*:}
		put $SIGNAL/delay_us ${case#*:}
		put $SIGNAL/jitter_ns 3000
		light ${case%:*}
		locks $P59_94 1
		measure 2000
		on_time 20 20
	done
}

t_spinning_leaves_the_cpu_to_others() {
	plug pi-lamp
	put $DEV/frame_rate_hz 2000
	put $DEV/spin_us 200
	light 340
	lab spin 60 | cut -d' ' -f1 >/tmp/stolen
	between /tmp/stolen 15000000 30000000
	is $DEV/fault none
}
