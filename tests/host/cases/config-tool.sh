# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2086 # values are split into words, as a user's shell does
# lm343x config: its sums against TI's, the values that it reads, and who takes its lines

CONFIG_TOOL=$TOOLS/lm343x-config
# SNVS724C's design example, which names no rating
EXAMPLE='vin=2.7-5.5V inductor=2.2uH rt=499k iref=16.5k vf=3.5V rating=2A'
# RD-169's R13, R7 and R15, with the capacitors of the binding's example
STRINGS='ss=47n dly=47n sns=7.50 refin_top=100k refin_bottom=10.0k'

# run_tool STATUS OVERLAY WORD...: stdout is left in ./lines, and all as one line in ./said.
run_tool() {
	wanted=$1 status=0
	shift
	"$CONFIG_TOOL" "$@" >lines 2>messages || status=$?
	awk '{ $1 = $1; printf "%s ", $0 }' lines messages >said
	[ $status = "$wanted" ] || die "'$*' exits with $status, not $wanted: $(cat said)"
	[ $status = 0 ] || [ ! -s lines ] || die "'$*' failed, but printed lines"
}

# example STATUS WORD...: TI's example, with these parts changed
example() {
	printf '%s\n' $EXAMPLE >parts
	wanted=$1
	shift
	run_tool "$wanted" lm3435 --file parts "$@"
}

# strings STATUS WORD...: the same for the LM3431
strings() {
	printf '%s\n' $STRINGS >parts
	wanted=$1
	shift
	run_tool "$wanted" lm3431 --file parts "$@"
}

no_warning() {
	[ ! -s messages ] || die "it said: $(cat messages)"
}

# near TITLE COLUMN NUMBER UNIT [PERCENT]: a figure of the table, by default within 1 %
near() {
	awk -v title="# $1  " -v column="$2" -v wanted="$3" -v unit="$4" -v percent="${5:-1}" '
		index($0, title) == 1 || index($0, substr(title, 1, 35)) == 1 {
			split(substr($0, 25 + 11 * column, 10), cell)
			error = 100 * (cell[1] / wanted - 1)
			ok = cell[2] == unit && error * error <= percent * percent
		}
		END { exit !ok }' lines || die "$1 is not $3 $4: $(cat lines)"
}

# parameters: those of ./lines, as words
parameters() {
	sed -n 's/^dtoverlay=[^,]*,//p; s/^dtparam=//p' lines | tr ',\n' '  '
}

config_gives_the_figures_of_snvs724c() {
	run_tool 0 lm3435 $EXAMPLE
	near 'Switching frequency' 1 500 kHz
	for column in 1 2 3; do
		near 'Full current' $column 1.5 A
		near 'Minimum regulated current' $column 595 mA
		near 'Peak inductor current' $column 4.1 A
	done
	# Equation 14: 2.18 uH for 600 mA at 500 kHz
	example 0 inductor=2.18uH rt=500k
	near 'Minimum regulated current' 1 600 mA
	# The electrical characteristics: at most 1.575 A from an exact resistor
	example 0 iref=16.5k 0% rating=1.575A
	said max_ua=1500000
	example 0 iref=16.5k 0% rating=1.574A
	never_said max_ua=1500000
}

config_gives_the_figures_of_rd169() {
	strings 0 mode=0.047uF dly=0.1uF
	no_warning
	near 'Dimming frequency' 1 200 Hz
	# TI measured 30 mA. Its equation 3 gives 30.3.
	near 'String current' 1 30 mA 1.1
	said ,no_pwm,
	never_said pwm_period_ns
	# 1.5 W out at an efficiency of 75 % are 250 mA from 8 V.
	run_tool 0 rd169 ss=47n dly=47n vout=24.75V
	near 'String current' 1 30 mA 1.1
	near 'Input current at the lowest VIN' 1 250 mA
	near 'Fuse, at least' 2 357 mA
}

config_gives_the_figures_of_snvs547f() {
	strings 0 dim=25kHz min_on=0.4us
	said 'Contrast 100:1' pwm_period_ns=40000, 'min_on_ns=400 '
	# "At 20 kHz, the dimming duty cycle is limited to 0.8 %"
	strings 0 dim=20kHz min_on=0.4us
	said 'Contrast 125:1'
	# 19 uA charge 19 nF by 1 V in 1 ms, and so do 57 uA 57 nF.
	strings 0 ss=19n dly=57n min_on=51.6us
	near 'Soft start' 1 1.85 ms 0
	near 'Fault delay' 1 2.8 ms 0
	near 'Shorted cathode, always on' 1 4.65 ms 0
	near 'Shorted cathode, at min_on' 1 281.85 ms
	# "LED Current Accuracy": 1 % + 2 % + 1 % + 1 % + 5 mV / 250 mV
	run_tool 0 lm3431 ss=47n dly=47n sns=2R5 refin=250mV
	near 'String current' 2 107 mA 0
}

config_times_are_those_of_slow_parts() {
	strings 0 ss=13n 10% dly=57n 10%
	said soft_start_us=2090, fault_delay_us=3080,
	strings 0 ss=10n 0% dly=39n 0%
	said soft_start_us=1462, fault_delay_us=1916,
	near 'Fault delay' 2 3.16 ms 0
}

config_takes_the_worst_end_of_each_range() {
	# Over 2 us and 1 uH, 5 V give a ripple of 3.75 A at a D of 3/8, and 3 V one of 3 A at 1/2.
	example 0 vin=3-5V vf=2-3V inductor=1uH rt=500k iref=19.8k
	near 'Minimum regulated current' 1 1.17 A
	near 'Peak inductor current' 1 4 A
	# Equation 11 is highest at a D of 1/2, which is inside this range.
	example 0 vin=3V vf=2-4.5V inductor=1uH rt=500k
	near 'Minimum regulated current' 1 750 mA 0
	# 1 % more period, and 20 % less inductance
	said '750 mA equation 11 # at worst 947 mA'
}

config_warns_of_an_lm3435s_parts() {
	example 0 red_rating=1A
	said 'warning: red: the resistor allows 1.5 A' 'LED stands 1 A' 'Fit 26.7 kOhm'
	example 0 red_rating=1A red_iref=26.7k vin=3-5.5V
	no_warning
	example 0 red_rating=1A red_iref=26.1k
	said 'warning: red: the resistor allows'
	example 0 iref=49.9k rating=450mA inductor=4.7uH
	said 'No resistor that the chip takes is safe'
	example 0 iref=12.4k rating=3A
	said 'heat sink' max_ua=1500000,
	example 0 iref=12.4k rating=3A vin=4.5-5.5V
	said 'heat sink' max_ua=1995967,
	example 0 inductor=1uH iref=12.4k rating=3A
	said "over the chip's typical limit of 6 A"
	example 0 inductor=12uH
	said 'ripple falls to'
	example 0 vin=2.5-4.2V blue_vf=4.6V red_vf=1.9V
	said 'VIN falls to 2.5 V' 'red, blue: the forward voltage'
}

config_counts_the_losses_in_the_peak_at_worst() {
	# 1.575 A at a D of 2/3 are 4.725 A in the inductor. That leaves 2.433 V of 3 V across it
	# while it charges, and twice that while it feeds 1.0395 + 0.315 + 3.5115 V. So over 2 us
	# and 2 uH, the ripple is 1.622 A.
	example 0 vin=3V vf=3.5115V iref=16.5k 0% rt=500k 0% inductor=2uH 0% isat=5.54A
	near '  at worst, with losses' 1 5.54 A 0
	no_warning
	example 0 vin=3V vf=3.5115V iref=16.5k 0% rt=500k 0% inductor=2uH 0% isat=5.535A
	said 'saturates at 5.535 A, and its current may peak at 5.536 A'
	example 0 vin=3V vf=3.5115V iref=16.5k 0% rt=500k 0% inductor=1.27uH 0%
	said 'may peak at 6.002 A, over'
}

config_warns_of_an_inductor_that_only_the_losses_saturate() {
	example 0 isat=4.6A
	said 'the inductor saturates at 4.6 A, and its current may peak at 6.35 A' \
		dtoverlay=lm3435,iref_ohms=16500,max_ua=1500000,min_ua=593000
	# No duty cycle gives this current, so only the chip's limit ends the rise.
	example 0 iref=12.4k rating=3A vf=4.5V isat=8A
	said 'saturates at 8 A, and its current may peak at 8.5 A'
}

config_refuses_an_lm3435_that_cannot_work() {
	example 0 vin=5V 10% rt=249k
	example 1 vin=5.51V
	said 'more than 6 V can destroy it'
	example 1 rt=243k
	said 'up to 1 MHz'
	example 1 red_iref=12374 blue_iref=49901
	said 'red: iref sets' 'blue: iref sets'
	example 1 rating=150mA inductor=47uH
	said 'may read as a short'
	example 1 green_rating=500mA
	said 'green: the converter regulates only from 593 mA'
	example 0 green_rating=500mA inductor="$(sed 's/.*inductor of \(.*\) or more.*/\1/' said)"
}

config_warns_of_an_lm3431s_parts() {
	strings 0 min_on=1.6us
	said 'at min_on no end' 'for ever'
	strings 0 dim=1kHz
	said sing
	strings 0 dim=18kHz rating=35mA vin=12V vout=24V strings=3 auto_restart
	no_warning
	strings 0 mode=150n
	said 'under 75 Hz'
	strings 0 rating=31mA
	said 'warning: a string gets 30.3 mA'
	strings 0 refin_top=1k refin_bottom=1k
	said 'REFIN is 1.25 V' 'draws over 300 uA'
	strings 0 vin=5-24V vout=24.5-28V strings=3
	said '4.7 Ohm' '1 V under the output' 'over 80 %'
	strings 0 vin=4V
	said 'needs 4.5 V'
}

config_lets_the_driver_count_auto_restarts() {
	# 24 uA charge 240 nF to 1.8 V in 18 ms, and 1.8 uA drain 90 nF by 0.25 V in 12.5 ms.
	strings 0 ss=240n 0% dly=90n 0% auto_restart
	said auto_restart,soft_start_us=30500,
	strings 1 ss=1uF dly=10n auto_restart
	said 'may miss auto-restarts'
	strings 0 ss=1uF auto_restart dly="$(sed 's/.*, or \(.*\) or more.*/\1/' said)"
}

config_refuses_an_lm3431_that_cannot_work() {
	while IFS='|' read -r words text; do
		strings 1 $words
		said "$text"
	done <<-END
		rating=30mA|fit a larger sense resistor
		vin=12-36.1V|more than 37 V can destroy it
		refin_bottom=4k|needs 100 mV
		dim=19.9Hz|from 20 Hz to 25 kHz
		dim=25001|from 20 Hz to 25 kHz
		min_on=399ns|min_on must be
		min_on=5001us|min_on must be
		ss=6.8uF|ss gives up to 1.19 s
		dly=22uF|dly gives up to 1.3 s
	END
}

config_keeps_the_output_within_what_sc_stands() {
	run_tool 1 rd169 ss=47n dly=100n vout=48V
	said 'error: vout reaches 48 V' 'SC, which stands 40 V'
	strings 1 vin=12V strings=3 vout=30-40.001V
	said 'vout reaches 40.001 V'
	strings 0 vin=12V strings=3 vout=40V
	said 'warning: an open string raises vout to 42.6 V'
	strings 0 vin=12V strings=3 vout=37.4V
	no_warning
	# 37 V is the absolute maximum of VIN, a pin that is not on the output.
	strings 0 vin=12V strings=3 vout=37V
	no_warning
}

warns_only_of_rd169s_ratings() {
	said "warning: TI's parts list"
	same 'the number of warnings' "$(grep -o 'warning: ' said | wc -l)" 1
}

config_refuses_auto_restart_with_added_strings() {
	for count in 4 6; do
		run_tool 1 rd169 ss=47n dly=100n strings=$count auto_restart
		said "strings=$count rules out auto_restart" LEDOFF
		run_tool 0 rd169 ss=47n dly=100n strings=$count
		warns_only_of_rd169s_ratings
	done
	run_tool 0 rd169 ss=47n dly=100n strings=3 auto_restart
	warns_only_of_rd169s_ratings
}

config_warns_of_the_ratings_in_rd169s_parts_list() {
	run_tool 0 rd169 ss=47n dly=100n
	said 'warning: ' 'C1 and C2 for 10 V' 'C7 for 25 V'
}

config_warns_of_a_current_that_ndrv_may_not_drive() {
	# 227 mV over 0.2 Ohm, and 7.2 % more at worst
	strings 0 sns=0.2
	said 'warning: sns sets 1.14 A' 'NDRV is sure to give only 10 mA' 'a gain of 122 or more'
	strings 0 sns=0.81
	said 'a gain of 31 or more'
	strings 0 sns=0.82
	no_warning
}

config_refuses_a_swapped_divider() {
	strings 1 refin_top=10k refin_bottom=100k
	said 'error: REFIN is 2.27 V, which asks for 303 mA' 'refin_top and refin_bottom swapped'
	strings 1 refin_top=12.1k refin_bottom=88.7k
	run_tool 1 lm3431 ss=47n dly=100n sns=7R5 refin=1.2501V
	said 'REFIN is 1.2501 V' 'Lower refin to 300 mV'
}

config_takes_standard_resistors_for_300_mv() {
	strings 0 refin_top=88.7k refin_bottom=12.1k
	no_warning
	strings 0 refin_top=86.6k refin_bottom=12.1k
	said 'REFIN is 306 mV, over the recommended 300 mV'
}

config_shows_how_a_value_differs_from_its_limit() {
	while IFS='|' read -r board status words text; do
		$board $status $words
		said "$text"
	done <<-END
		strings|1|refin_top=240.1k|REFIN is 99.96 mV, and the LM3431 needs 100 mV
		strings|1|rating=30.3mA|gets 30.303 mA, at worst 32.485 mA, and stands 30.3 mA
		strings|0|rating=32.48mA|at worst 32.485 mA, and stands 32.48 mA
		strings|1|dly=20.36uF 0%|dly gives up to 1.0001 s
		strings|1|dim=25000.1|is 25.0001 kHz
		strings|1|dim=19.9999|is 19.9999 Hz
		strings|1|dim=150 min_on=6.67ms|period, 6.667 ms
		strings|1|vin=36.001V|reaches 36.001 V
		strings|0|vin=4.4999V|falls to 4.4999 V
		strings|2|strings=6.0000001|reads as 6.0000001, but
		example|2|vf=0.9999999V|reads as 999.9999 mV
		example|1|vin=5.5001V|reaches 5.5001 V
		example|0|vin=2.6999V|falls to 2.6999 V
		example|1|iref=12374|iref sets 2.0002 A
		example|0|rating=1.59A|at worst 1.591 A, and the LED stands 1.59 A
		example|0|rating=1.59A|An external sequence needs an LED that stands
		example|0|vin=3V vf=3V rt=500k inductor=10.001uH|ripple falls to 299.97 mA
		example|1|inductor=1.303uH rating=1.098A|1.002 A, and the LED may have only 1.001 A
	END
}

# The bytes of the Greek mu, the ohm sign, a no-break space, and the micro sign of Windows-1252
config_reads_values_as_engineers_type_them() {
	mu=$(printf '\316\274') ohm=$(printf '\342\204\246') space=$(printf '\302\240')
	while IFS='|' read -r words understood; do
		example 0 $words
		said " $understood "
	done <<-END
		iref=16k5|iref=16.5kOhm+-1%
		IREF=16K5 0,1 %|iref=16.5kOhm+-0.1%
		iref = 16,5 kohms|iref=16.5kOhm+-1%
		iref=16500R|iref=16.5kOhm+-1%
		red-iref=12.375k|red_iref=12.375kOhm+-1%
		rt=499kΩ|rt=499kOhm+-1%
		rt=499${space}k$ohm|rt=499kOhm+-1%
		rt=1.00Meg rating=3A|rt=1MOhm+-1%
		rt=0M47|rt=470kOhm+-1%
		inductor=2,2 µH|inductor=2.2uH+-20%
		inductor=2,2 ${mu}H ±30%|inductor=2.2uH+-30%
		inductor=2$(printf '\265')2|inductor=2.2uH+-20%
		inductor=2.2e-6|inductor=2.2uH+-20%
		inductor=0,002mH (10%)|inductor=2uH+-10%
		vin=2V7..5V5|vin=2.7V-5.5V
		vin=2700 – 5500 mV|vin=2.7V-5.5V
		vin=3 V to 5 V|vin=3V-5V
		vin=+5V +/-5%|vin=4.75V-5.25V
		rating=1800 mA no_red|rating=1.8A no_red
		rating=1.800A|rating=1.8A
	END
	strings 0 sns=4R7 ss=4n7 dly=.1UF
	said ' ss=4.7nF+-20% dly=100nF+-20% sns=4.7Ohm+-1% '
	strings 0 sns=R47
	said sns=470mOhm
}

config_names_what_it_cannot_read() {
	while IFS='|' read -r words text; do
		example 2 $words
		said "$text"
	done <<-END
		iref=16,500|'iref=16,500' is ambiguous: write 16500 or 16.5.
		rating=1,500 A|is ambiguous
		iref=16 500|'iref=16 500' cannot be read
		iref=16.5.k|cannot be read
		iref=16k5k|cannot be read
		iref=16k51%|cannot be read
		iref=-16k5|cannot be read
		iref=|'iref' has no value
		iref=16-17k|not a range
		iref=16k5 60%|tolerance over
		iref=16.500|reads as 16.5 Ohm
		rt=1m|m is milli
		rating=700MA|reads as 700 MA
		rating=700|reads as 700 A
		rating=2A 5%|takes no tolerance
		inductor=2.2uF|is in F, but must be in H
		inductor=2R2|is in Ohm, but must be in H
		vin=5.5-2.7V|low end
		vin=0.27-5.5V|reads as 270 mV
		vin=2.7A-5.5V|is in A
		vin=5V vin=4V|vin is given twice
		red_ratnig=1A|'red_ratnig': unknown name
		rating=2A no_rde|'no_rde': unknown name
		enable_pin=5|dtparam= line
		no_red=off|takes no value
		no_red red_vf=2V|contradicts
		no_red no_green no_blue|no LED
	END
	strings 2 dim=25.000Hz strings=2.5
	said 'write 25000Hz or 25Hz' 'whole number'
}

config_names_what_is_missing() {
	run_tool 2 lm3435 red_iref=16k5 no_blue
	said 'vin is missing' 'inductor is missing' 'rt is missing' 'red, green: vf is missing' \
		'error: green: iref is missing' 'red, green: rating is missing'
	run_tool 2 lm3431 vout=24V
	said 'ss is' 'dly is' 'sns is' 'refin_top is' 'refin_bottom is' 'vin is' 'strings is'
	strings 2 refin=0.2V dim=200 mode=47n
	said 'either refin' 'either dim'
	run_tool 2 rd169 ss=47n dly=47n mode=47n
	said 'name lm3431'
}

config_reads_parts_lists_as_they_are_saved() {
	run_tool 0 lm3435 $EXAMPLE
	mv lines wanted
	for format in '%s=%s\n' '  %s : %s  # a comment\n\n' '%s %s\r' '%s\t%s\t\r\n' \
		'"%s","%s"\r\n,\r\n' '%s;%s;;\n'; do
		# shellcheck disable=SC2046,SC2059 # the format is the file
		printf "$format" $(echo $EXAMPLE | tr '=' ' ') >list
		printf '\357\273\277' | cat - list >parts
		run_tool 0 --file=parts lm3435
		cmp lines wanted
	done

	printf '%s\n' Note,Value,Unit,Tolerance,Name '"L1, #2","3,3",uH,10%,inductor' >parts
	run_tool 0 lm3435 --file parts vin=5V rt=499k iref=16k5 vf=3V rating=2A
	said inductor=3.3uH+-10%
	printf '%s\n' name,value rating,1,5A >parts
	run_tool 2 lm3435 --file parts
	said 'more columns than the header'

	printf 'vin=5V\r\nrating,1,3\r\nrt=lots\r\nvin=5V\r\n' >parts
	run_tool 2 lm3435 --file parts
	said "parts:2: 'rating,1,3' has more than two" "parts:3: 'rt=lots'" 'parts:4: vin is given'
	printf '\377\376v\000i\000n\000' >parts
	run_tool 2 lm3435 --file parts
	said UTF-16
	yes '' | head -c 70000 >parts
	run_tool 2 lm3435 --file parts
	said 'over 65536 bytes'
}

config_takes_a_rating_a_package_or_a_dielectric_after_a_value() {
	example 0 iref=16.5k 1% 0.1W rt=499k/0603/5% inductor=2,2 uH 30% 6A 20mOhm SMD \
		isat=9A vin=5V
	said inductor=2.2uH+-30% rt=499kOhm+-5% iref=16.5kOhm+-1%
	no_warning
	strings 0 ss=47nF 50V dly=100n, X7R, 10%, 0805 sns=7R5 1/4W
	said ' ss=47nF+-20% dly=100nF+-10% sns=7.5Ohm+-1% '
	example 0 inductor=2.2uH 3A
	said 'Give the saturation current as isat'
	strings 2 sns=1/4W dly=100n Y5V vin=12V 24V
	said "'sns=1/4W' cannot be read" 'Give its tolerance' "'vin=12V 24V' cannot be read"
}

config_ends_a_value_at_an_overlay_parameter() {
	example 2 rating=2A external
	said 'error: external is no part' 'dtparam= line'
	never_said "'rating="
	# Of another overlay
	example 2 rating=2A backlight
	said "'backlight': unknown name"
	example 0 rating=2A no-red
	said ,no_red,
	run_tool 2 rd169 ss=47n dly=47n sensor_addr=0x5c --dts
	said 'sensor_addr is no part' 'edit the node'
}

# exported LINE...: as a parts list, they give the lines of TI's example.
exported() {
	printf '%s\r\n' "$@" >list.csv
	run_tool 0 lm3435 --file list.csv vin=2.7-5.5V vf=3.5V rating=2A iref=R3 rt=R1 inductor=L1
	said '# From the parts list: inductor=L1 rt=R1 iref=R3 '
	grep -v '^# From' lines | diff wanted -
}

config_names_the_parts_of_a_kicad_export_by_reference() {
	run_tool 0 lm3435 $EXAMPLE
	mv lines wanted
	# The schematic editor's
	exported '"#","Reference","Qty","Value","Footprint","DNP"' \
		'"1","L1","1","2.2uH","L_Bourns",""' '"2","R1","1","499k","R_0603",""' \
		'"3","R2-R4","3","16k5 1%","R_0603",""' '"4","R30","1","20k","R_0603","DNP"'
	# Its older one
	exported '"Source:","/home/pi/my_lamp.kicad_sch"' '"Component Count:","5"' '' \
		'"Ref","Qnty","Value","Cmp name"' '"L1, ","1","2u2","L"' '"R1, ","1","499K","R"' \
		'"R2, R3, R4, ","3","16.5k","R"'
	# The board editor's
	exported '"Id";"Designator";"Footprint";"Quantity";"Designation";"Supplier and ref";' \
		'1;"R4,R3,R2";"R_0603";3;"16,5k";;;' '2;"R1";"R_0603";1;"499k";;;' \
		'3;"L1";"L_Bourns";1;"2.2uH";;;' '4;"U1";"WQFN";1;"LM3435";;;'
}

config_refuses_a_reference_that_may_be_misread() {
	printf '%s\n' Reference,Value,DNP,Description R1,7.5,, R2,7.5,DNP, R3,7,5,, R4,7.5,, \
		R4,10,, R5,TBD,, C1,47n,, 'R6,7.5,,"5%, 0.125W"' 'R7,7.5 1%,,5%' 'R8,7.5,,0.1%' \
		'C2,47n,,"Y5V, +80/-20%"' >list.csv
	while IFS='|' read -r status words text; do
		run_tool "$status" rd169 --file list.csv dly=C1 ss=47n $words
		said "$text"
	done <<-END
		0|sns=r1 5%|sns=7.5Ohm+-5%
		0|sns=R6|sns=7.5Ohm+-5%
		0|sns=R8|sns=7.5Ohm+-1%
		2|sns=R7|has two tolerances
		2|sns=R2|list.csv:3: it is marked as not fitted
		2|sns=R3|list.csv:4: it has more columns
		2|sns=R4|as both '7.5' and '10'
		2|sns=R5|stands for 'TBD', which cannot be read
		2|sns=R47|is no reference in the parts list. If it is a value, write 0.47.
		2|sns=R1 k|cannot be read
		2|sns=C1|cannot be the reference of a string's sense resistor
		2|mode=C2|has a tolerance over 50 %
	END
	echo rating,20mA >>list.csv
	run_tool 2 rd169 --file list.csv dly=C1 ss=C1
	said "'rating,20mA' is among references"
	example 2 iref=R3
	said 'A reference needs a --file'
}

config_passes_over_a_title_and_a_total() {
	run_tool 0 lm3435 $EXAMPLE
	mv lines wanted
	{
		printf '%s\n' 'The lamp in the hall,,' 'Revision:,2,' '' Name,Value,Price
		printf '%s,0.10\n' $EXAMPLE | tr '=' ,
		printf '%s\n' ,, Total,6,0.60 ,,0.72 'Prices are without tax.'
	} >list.csv
	run_tool 0 lm3435 --file list.csv
	cmp lines wanted
	run_tool 0 lm3435 --file /dev/stdin <list.csv
	cmp lines wanted

	# To pass over one of these would leave the red LED at 2 A.
	for line in 'red_ratnig,1A,' 'red rating 1A,,' ',1A,' 'red_rating=1A,,'; do
		echo "$line" | cat list.csv - >parts
		run_tool 2 lm3435 --file parts
		said parts:15:
	done
	echo red_ratnig,1A | cat - list.csv >parts
	run_tool 2 lm3435 --file parts
	echo red_rating,1A | cat - list.csv >parts
	run_tool 0 lm3435 --file parts
	said red_max_ua=902000
}

config_is_brief_about_a_file_that_is_no_parts_list() {
	seq -f 'vin=%gx' 5000 >parts
	run_tool 2 lm3435 --file parts
	said 'there are more'
	[ "$(wc -l <messages)" -lt 40 ] || die "it said $(wc -l <messages) lines"
}

# json STATUS FILTER WANTED WORD...
json() {
	expected=$1 filter=$2 answer=$3 status=0
	shift 3
	"$TOOLS/lm343x" config --json "$@" >json 2>messages || status=$?
	same 'the status' $status "$expected"
	no_warning
	same "$filter" "$(jq -c "$filter" json)" "$answer"
}

config_answers_in_json() {
	json 0 .parameters '{"no_red":true,"iref_ohms":16500,"max_ua":1500000,"min_ua":593000}' \
		lm3435 $EXAMPLE no_red
	same 'the figures' "$(jq -c '[.figures.full_current, .parts.vin.low, .errors]' json)" \
		'[{"unit":"A","green":1.5,"blue":1.5},2.7,[]]'
	jq -r '.warnings[]' json | grep -q '^green, blue: the inductor current may peak'
	"$TOOLS/lm343x" config lm3435 $EXAMPLE no_red >lines
	jq -r '"", .lines[]' json | diff lines -

	json 0 .figures.shorted_cathode_at_min_on '{"unit":"s","typical":null,"worst":null}' \
		lm3431 $STRINGS min_on=1us
	json 1 '[.lines, .parameters, (.errors | length)]' '[[],null,1]' lm3431 $STRINGS vin=40V
	json 2 '.errors[0]' "\"'vin=\\\"??' cannot be read as a value.\"" \
		lm3431 $STRINGS "$(printf 'vin="\033\377')"
}

config_prints_no_control_character() {
	printf 'a\033[2Jb=1\nc\302\233d=1\nvin=5\033V\n' >parts
	run_tool 2 lm3435 --file parts
	said "parts:1: 'a?[2Jb'" "'c?d': unknown name" "'vin=5?V' cannot be read"
	run_tool 2 lm3435 --file "$(printf 'a\033b')"
	said "no file 'a?b'"
}

config_warns_of_a_vin_too_low_for_a_pca9685() {
	run_tool 0 lm3435-pca9685 $EXAMPLE
	said 'FAULT may not raise /OE'
	run_tool 0 lm3435-pca9685 ${EXAMPLE#* } vin=3-5.5V
	no_warning
	run_tool 0 lm3435 ${EXAMPLE#* } vin=2.99-5.5V
	no_warning
}

config_has_the_usual_options() {
	run_tool 0 --help
	said 'usage: lm343x-config'
	run_tool 0 --version
	said "lm343x-config $(sh "$TOP/tools/version")"
	for words in '' lm3436 'lm3435 --file' "lm3435 --file none $EXAMPLE" \
		"lm3435 --file . $EXAMPLE" "lm3435 $EXAMPLE --force"; do
		run_tool 2 $words
	done
}

config_runs_where_it_is_installed() {
	install -D -t 'a root/usr/bin' "$TOOLS/lm343x"
	CONFIG_TOOL="$PWD/a root/usr/bin/lm343x-config"
	ln -s lm343x "$CONFIG_TOOL"
	run_tool 0 lm3435 $EXAMPLE
	run_tool 0 lm3435 --version
	said "lm343x-config $(sh "$TOP/tools/version")"
}

# The driver's rules are those of lm3435_parse_currents(). The current is that of the simulator
# with its offset, from a chip that gives 5 % more and a resistor that is 1 % low.
config_limits_suit_the_driver_and_the_led() {
	for ohms in 12375 12400 16500 24900 33333 49900; do
		for rating_ma in 300 496 700 1500 2200; do
			run_tool 0 lm3435 vin=5V inductor=22uH rt=499k vf=3V iref=$ohms \
				rating=${rating_ma}mA
			max_ua=0 min_ua=0
			eval "$(parameters)"
			full_ua=$((24750000000 / ohms)) board="$ohms Ohm and $rating_ma mA"
			valid=$((full_ua <= 16 * min_ua && min_ua <= max_ua && max_ua <= full_ua))
			[ $valid = 1 ] || die "$board give $min_ua to $max_ua"

			ua=$((full_ua * (max_ua * 1023 / full_ua) / 1023))
			ua=$(((ua + (full_ua - ua) / 15) * 105 / 99))
			[ $ua -le $((rating_ma * 1000)) ] || die "$board give $ua uA"
			[ $max_ua = $full_ua ] || [ $ua -ge $((rating_ma * 980)) ] ||
				die "$board give only $ua uA"
		done
	done
}

# appended OVERLAY: ./lines pass the doctor after a file's unfinished last line, under a filter
# that applies to no Pi. The tree that they give is left in ./flat.
appended() {
	! grep -E '.{99}|[^ -~]' lines || die 'a line is too long, or not ASCII'
	printf '[none]\ndtparam=spi=on' | cat - lines >config.txt
	grep -qx dtparam=spi=on config.txt || die 'the last line has changed'
	exits 0 "$TOOLS/lm343x-doctor" --config config.txt
	# shellcheck disable=SC2046 # a list of words
	load "$PI4" tree.dtb "$DTBO/$1.dtbo" $(parameters)
	flatten tree.dtb >said
}

config_lines_load_the_lm3435() {
	example 0 no_green red_iref=49.9k red_vf=2V blue_rating=1A inductor=3.3uH
	grep -q ^dtparam= lines || die 'the parameters fit one line'
	appended lm3435
	said 'led@1 status disabled' 'led@0 ti,iref-ohms 49900' 'led@0 led-max-microamp 495991' \
		'led@0 ti,min-microamp 326000' 'led@2 ti,iref-ohms 16500' \
		'led@2 led-max-microamp 902000' 'led@2 ti,min-microamp 396000'
}

config_lines_load_the_lm3435_with_a_pca9685() {
	printf '%s\n' $EXAMPLE >parts
	run_tool 0 lm3435-pca9685 --file parts no_green red_iref=49.9k red_vf=2V inductor=3.3uH
	said 'dtoverlay=lm3435-pca9685,no_green,'
	appended lm3435-pca9685
	said 'led@1 status disabled' 'led@0 ti,iref-ohms 49900' 'led@0 led-max-microamp 495991' \
		'led@2 ti,min-microamp 396000' 'led@2 pwms @ 2 2500000'
}

config_lines_load_the_lm3431() {
	strings 0 mode=47n ss=13n 0% dly=57n 0% auto_restart
	appended lm3431
	said 'lm3431 ti,soft-start-us 1900' 'lm3431 ti,fault-delay-us 2800' 'lm3431 ti,auto-restart'
	never_said 'lm3431 pwms'
}

config_lines_load_the_rd169() {
	run_tool 0 rd169 ss=47n dly=47n dim=300Hz min_on=3333.333us
	appended rd169
	said 'rd169 pwms @ 1 3333333 0' 'rd169 ti,min-on-time-ns 3333333'
}

# A board that is no Pi, with the labels that the overlays name
other_board() {
	cat <<-END
		/dts-v1/;
		/ {
			#address-cells = <1>;
			#size-cells = <0>;
			gpio: gpio { gpio-controller; #gpio-cells = <2>; };
			pwm: pwm { #pwm-cells = <3>; status = "disabled"; };
			i2c1: i2c { status = "disabled"; };
		};
	END
}

# same_node OVERLAY WORD...: --dts gives that board what the lines give it, but for the pin groups.
same_node() {
	other_board | dtc -q -@ -o board.dtb -
	run_tool 0 "$@"
	# shellcheck disable=SC2046 # a list of words
	load board.dtb overlaid.dtb "$DTBO/$1.dtbo" $(parameters)
	flatten overlaid.dtb | grep -vE ' (brcm,|pinctrl-)' >wanted

	run_tool 0 "$@" --dts
	other_board | cat - lines >board.dts
	exits 0 dtc -@ -o "$1.dtb" board.dts
	same 'what dtc says' "$(cat said)" ''
	flatten "$1.dtb" | sed 's/post-init-providers .*/post-init-providers/' >flat
	sed 's/post-init-providers .*/post-init-providers/' wanted | diff - flat
	grep -q ' compatible ti,lm343' flat
}

config_prints_a_node_with_the_values_of_the_lines() {
	same_node lm3435 $EXAMPLE no_green blue_rating=1.5A red_iref=20k
	same_node lm3435-pca9685 $EXAMPLE no_blue
	pointed_at lm3435-pca9685.dtb /i2c/led-controller@28/multi-led/led@1 pwms lm3435_pca9685
	same_node lm3431 $STRINGS mode=47n auto_restart
	pointed_at lm3431.dtb /lm3431 enable-gpios gpio
	same_node rd169 ss=47n dly=100n dim=300Hz min_on=5us
	pointed_at rd169.dtb /rd169 pwms pwm
	pointed_at rd169.dtb /rd169 io-channels rd169_sensor
	pointed_at rd169.dtb /rd169 post-init-providers rd169_sensor

	schemas
	valid ./lm3435.dtb ./lm3435-pca9685.dtb ./lm3431.dtb ./rd169.dtb
	example 1 --dts vin=6V
}

config_example_of_rd169_has_the_capacitors_of_its_parts_list() {
	recipe rd169-parts | grep -oE '(ss|dly|mode)=[^ ]*' | cut -d = -f 2 >used
	same 'the number of capacitors' "$(wc -l <used)" 3
	# C1 to C11
	printf '%s\n' 1u 10u 4.7u 10n 47n 47n 10u 1u 4.7n 100p 100n | sort >listed
	same 'what the list lacks' "$(sort used | comm -23 - listed)" ''
}

config_prints_its_transcript() {
	PATH=$TOOLS:$PATH
	sed 1d "$TOP/tests/host/cases/config-transcript.txt" >wanted
	for file in parts.txt lamp.csv; do
		sed -n "/^[$] cat $file/,/^[$] lm/ { /^[$]/!p; }" wanted >$file
	done
	sed -n 's/^\$ //p' wanted | grep . >commands
	while read -r command; do
		echo "\$ $command"
		sh -c "$command" 2>&1 || :
	done <commands | grep . | expand | diff wanted -
}

config_examples_of_the_manual_run() {
	PATH=$TOOLS:$PATH
	for name in parts rd169-parts; do
		sh -ec "$(recipe $name)" >config.txt
		same "$name" "$(tail -n 1 config.txt)" "$(recipe $name output | tail -n 1)"
		sh -ec "$(recipe check-config | sed 's|/boot/firmware/||')"
	done

	sed -n '/^\.nf/,/^\.fi/ { /^\./d; s/\\-/-/g; s/\\e/\\/; p; }' \
		"$TOP/tools/lm343x-config.1" | sh >said
	said dtoverlay=lm3435,
}
