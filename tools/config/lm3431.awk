# SPDX-License-Identifier: GPL-2.0-only
# The LM3431's parts and sums. The equations and limits are those of SNVS547F, which numbers
# none, so the comments name its sections.

BEGIN {
	# "Soft-start", and the limits of the electrical characteristics
	SS_SECONDS_PER_FARAD = 1.85 / 19e-6
	SS_SLOWEST = 1.90 / 13e-6
	SS_FASTEST = 1.80 / 24e-6
	# "Fault Modes and Fault Delay"
	DLY_SECONDS_PER_FARAD = 2.8 / 57e-6
	DLY_SLOWEST = 3.16 / 39e-6
	BLANKING = 1.6e-6
	# Before an auto-restart, 1.8 uA drain DLY from the buffer's lowest threshold to 0.35 V.
	DLY_LOW_SECONDS_PER_FARAD = (0.6 - 0.35) / 1.8e-6
	# The driver allows 32 fault delays for that, and from the highest threshold it takes 16.
	RESTART_SLACK_DELAYS = 32 - 16

	# "Dimming", and RD-169's equation 4
	MODE_FARAD_HERTZ = 40e-6 / (2 * 2.13)
	ON_TIME_MIN = 0.4e-6
	AUDIBLE_MIN = 500
	AUDIBLE_MAX = 18000

	# "Setting LED Current" and "LED Current Accuracy"
	VREF = 2.5
	VREF_ACCURACY = 0.02
	REF_CURRENT_MAX = 300e-6
	SNS_OFFSET = 5e-3
	REFIN_MIN = 0.1
	REFIN_USUAL_MAX = 0.3
	# Standard resistors for that, 88.7 and 12.1 kOhm, give a little more.
	REFIN_SLACK = 1.01
	# A cathode is held a diode's drop under 1.7 V, and must stay above REFIN. Any divider
	# whose resistors are swapped gives more than this.
	REFIN_MAX = VREF / 2

	# "NDRV", and its least source current. The gain is an assumption, for a small NPN.
	NDRV_CURRENT = 10e-3
	NPN_GAIN = 30
	# "LEDOFF: Adding Additional Channels"
	OWN_STRINGS = 3
	# A shorted string puts the output on SC, and an open one raises the output.
	SC_ABSOLUTE_MAX = 40
	OPEN_STRING_RISE = 2.6

	VIN_MIN = 4.5
	VIN_MAX = 36
	VIN_ABSOLUTE_MAX = 37
	VCC_DROPOUT_VIN = 5.5
	BOOST_MIN_VOLTS = 1
	BOOST_DUTY_MAX = 0.8
	# RD-169's measured one
	EFFICIENCY = 0.75
	# The share of its rating that a fuse carries for good
	FUSE_LOAD = 0.75

	# As in the binding
	DIM_MIN = 20
	DIM_MAX = 25000
	DELAY_MAX = 1
	# Without a PWM the driver takes LEDOFF for stuck after 40 ms, which must be three periods.
	SELF_DIM_MIN = 3 / 0.04
}

function declare_parts() {
	declare("ss", "F", 100e-12, 47e-6, "the capacitor on SS/SH")
	declare("dly", "F", 100e-12, 47e-6, "the capacitor on DLY")
	declare("sns", "Ohm", 0.1, 300, "a string's sense resistor")
	declare("refin_top", "Ohm", 100, 10e6, "the resistor from REF to REFIN")
	declare("refin_bottom", "Ohm", 100, 10e6, "the resistor from REFIN to ground")
	declare("refin", "V", 0.01, VREF, "the voltage on REFIN")
	declare("dim", "Hz", 1, 1e6, "the dimming frequency")
	declare("mode", "F", 10e-12, 4.7e-6, "the capacitor on MODE/F")
	declare("min_on", "s", 10e-9, 1, "the shortest on-time")
	declare("rating", "A", 1e-3, 5, "a string's rated current")
	declare("vin", "V", 1, 100, "the supply's voltage", MAY_BE_RANGE)
	declare("vout", "V", 3, 100, "the output voltage", MAY_BE_RANGE)
	declare("strings", "", 1, 6, "the number of strings")
	declare_switch("auto_restart")
}

# The parts that RD-169's text names. It does not say which capacitors are on SS/SH and DLY.
function assume_rd169() {
	set_default("sns", "7.50")
	if (!given("refin")) {
		set_default("refin_top", "100k")
		set_default("refin_bottom", "10.0k")
	}
	set_default("vin", "8-16V")
	set_default("vout", "21-28V")
	set_default("strings", "2")
	warn("TI's parts list for RD-169 rates C1 and C2 for 10 V, C7 for 25 V, and D2, D3, D6 " \
	     "and D7 for 30 V. They get VIN, and up to 32.9 V: check them before you power it.")
	if (given("mode"))
		refuse("with rd169, the Pi dims. For a board that dims itself, name lm3431.")
}

function complete_parts(overlay) {
	if (overlay == "rd169")
		assume_rd169()
	require("ss")
	require("dly")
	require("sns")
	if (!given("refin")) {
		require("refin_top")
		require("refin_bottom")
	} else if (given("refin_top") || given("refin_bottom")) {
		refuse("give either refin, or refin_top and refin_bottom.")
	}
	if (given("vout") || given("strings")) {
		require("vin")
		require("vout")
		require("strings")
	}
	if (!given("mode")) {
		set_default("dim", "200Hz")
		set_default("min_on", "10us")
	} else if (given("dim")) {
		refuse("give either dim, for the Pi's PWM, or mode, for a board that dims itself.")
	}
}

function work_out_times() {
	soft_start = nominal["ss"] * SS_SECONDS_PER_FARAD
	worst_soft_start = high["ss"] * SS_SLOWEST
	fault_delay = nominal["dly"] * DLY_SECONDS_PER_FARAD
	worst_fault_delay = high["dly"] * DLY_SLOWEST
	row("Soft start", format(soft_start, "s"), format(worst_soft_start, "s"))
	row("Fault delay", format(fault_delay, "s"), format(worst_fault_delay, "s"))

	# Too short a soft start reads as standby, and too short a delay lets a start into a short
	# pass for a good one. The driver doubles the delay, which covers the chip's own spread.
	set_time("soft_start_us",
		 given("auto_restart") ? soft_start_with_auto_restart() : worst_soft_start, "ss")
	set_time("fault_delay_us", high["dly"] * DLY_SECONDS_PER_FARAD, "dly")
}

function set_time(parameter, seconds, name) {
	if (above(seconds, DELAY_MAX))
		refuse(name " gives up to " format_apart(seconds, DELAY_MAX, "s") ", and the " \
		       "driver takes " DELAY_MAX " s at most. Fit a smaller capacitor.")
	set_parameter(parameter, round_up(seconds * 1e6))
}

# The driver is sure to count every auto-restart if DLY was low for soft_start_us before it, but
# not for much longer. Returns a time that suits both the fastest and the slowest start.
function soft_start_with_auto_restart(    fastest, drain, slack, times) {
	fastest = low["ss"] * SS_FASTEST
	drain = low["dly"] * DLY_LOW_SECONDS_PER_FARAD
	slack = high["dly"] * DLY_SECONDS_PER_FARAD * RESTART_SLACK_DELAYS
	times = (worst_soft_start - fastest) / (drain + slack)
	if (times > 1)
		refuse("with so long a soft start, the driver may miss auto-restarts, and let " \
		       "more than five go into a short. Fit a smaller capacitor on SS/SH, or " \
		       format(nominal["dly"] * times * 1.01, "F") " or more on DLY.")
	return min(worst_soft_start, fastest + drain)
}

# An NPN's base current is left out, so the LEDs get a little less.
function work_out_current(    refin, divider, ohms) {
	if (given("refin")) {
		refin = nominal["refin"]
		divider = 2 * TOLERANCES["Ohm"]
	} else {
		ohms = nominal["refin_top"] + nominal["refin_bottom"]
		refin = VREF * nominal["refin_bottom"] / ohms
		divider = tolerance["refin_top"] + tolerance["refin_bottom"]
		if (VREF / ohms > REF_CURRENT_MAX)
			warn("the divider on REFIN draws over " format(REF_CURRENT_MAX, "A") \
			     " from REF. Its resistors should add up to about 100 kOhm.")
	}
	current = refin / nominal["sns"]
	worst_current = current * \
			(1 + tolerance["sns"] + VREF_ACCURACY + divider + SNS_OFFSET / refin)
	row("String current", format(current, "A"), format(worst_current, "A"))

	check_refin(refin)
}

function check_refin(refin) {
	if (above(REFIN_MIN, refin))
		refuse("REFIN is " format_apart(refin, REFIN_MIN, "V") ", and the LM3431 needs " \
		       format(REFIN_MIN, "V") ".")
	else if (above(refin, REFIN_MAX))
		refuse("REFIN is " format_apart(refin, REFIN_MAX, "V") ", which asks for " \
		       format(current, "A") " in each string. Over " format(REFIN_MAX, "V") \
		       ", their transistors cannot regulate. " \
		       (given("refin") ? "Lower refin to " format(REFIN_USUAL_MAX, "V") "." : \
			"Are refin_top and refin_bottom swapped? refin_top is the larger."))
	else if (above(refin, REFIN_USUAL_MAX * REFIN_SLACK))
		warn("REFIN is " format(refin, "V") ", over the recommended " \
		     format(REFIN_USUAL_MAX, "V") ".")
}

function check_base_current() {
	if (above(worst_current, NDRV_CURRENT * NPN_GAIN))
		warn("sns sets " format(current, "A") " in a string, and NDRV is sure to give " \
		     "only " format(NDRV_CURRENT, "A") ". The string's NPN needs a gain of " \
		     round_up(worst_current / NDRV_CURRENT) " or more at that current. " \
		     "Otherwise fit an NFET, or a larger sense resistor.")
}

# Dimming shortens the pulses, but does not lower them.
function check_rating(    rating, digits, text) {
	rating = nominal["rating"]
	digits = digits_apart(above(current, rating) ? current : worst_current, rating)
	text = "a string gets " format(current, "A", digits) ", at worst " \
	       format(worst_current, "A", digits) ", and stands " format(rating, "A", digits) \
	       ". No parameter lowers that: fit a larger sense resistor."
	if (above(current, rating))
		refuse(text)
	else if (above(worst_current, rating))
		warn(text)
}

function work_out_frequency() {
	hertz = given("mode") ? MODE_FARAD_HERTZ / nominal["mode"] : nominal["dim"]
	lowest_hertz = given("mode") ? MODE_FARAD_HERTZ / high["mode"] : hertz
	row("Dimming frequency", format(hertz, "Hz"))

	if (above(DIM_MIN, hertz) || above(hertz, DIM_MAX))
		refuse("the dimming frequency is " \
		       format_apart(hertz, hertz < DIM_MIN ? DIM_MIN : DIM_MAX, "Hz") \
		       ", and must be from " format(DIM_MIN, "Hz") " to " format(DIM_MAX, "Hz") ".")
	else if (above(hertz, AUDIBLE_MIN) && above(AUDIBLE_MAX, hertz))
		warn("dimming between " format(AUDIBLE_MIN, "Hz") " and " \
		     format(AUDIBLE_MAX, "Hz") " can make the capacitors sing.")
	else if (given("mode") && lowest_hertz < SELF_DIM_MIN)
		warn("the overlay cannot tell the driver of dimming under " SELF_DIM_MIN \
		     " Hz, which may read as standby. Fit a smaller capacitor on MODE/F.")
}

function work_out_on_time(    period_ns, min_on_ns) {
	period_ns = int(1e9 / hertz + 0.5)
	min_on_ns = round_up(nominal["min_on"] * 1e9)
	row("Contrast", sprintf("%.0f:1", period_ns / min_on_ns))
	if (above(ON_TIME_MIN, nominal["min_on"]) || min_on_ns > period_ns)
		refuse("min_on must be from " format(ON_TIME_MIN, "s") " to the dimming period, " \
		       format_apart(period_ns / 1e9, nominal["min_on"], "s") ".")
	if (!given("mode")) {
		set_parameter("pwm_period_ns", period_ns)
		set_parameter("min_on_ns", min_on_ns)
	}
}

# "Shorted Cathode": soft start, and then DLY charges in each on-time after the blanking.
function work_out_shorted_cathode(    sensed) {
	row("Shorted cathode, always on", format(soft_start + fault_delay, "s"),
	    format(worst_soft_start + worst_fault_delay, "s"))
	if (!given("min_on")) {
		comment("Dimming lengthens that. Give the board's shortest on-time as min_on.")
	} else if (above(nominal["min_on"], BLANKING)) {
		sensed = nominal["min_on"] - BLANKING
		row("Shorted cathode, at min_on",
		    format(soft_start + fault_delay / (sensed * hertz), "s"),
		    format(worst_soft_start + worst_fault_delay / (sensed * lowest_hertz), "s"))
	} else {
		row("Shorted cathode, at min_on", "no end", "no end")
		warn("the chip senses no LED fault in an on-time of " format(BLANKING, "s") \
		     " or less, so a shorted cathode may pass unregulated current for ever.")
	}
}

function check_supply() {
	if (above(high["vin"], VIN_MAX))
		refuse("VIN reaches " format_apart(high["vin"], VIN_MAX, "V") \
		       ". The LM3431 takes " VIN_MAX " V at most, and more than " \
		       VIN_ABSOLUTE_MAX " V can destroy it.")
	if (above(VIN_MIN, low["vin"]))
		warn("VIN falls to " format_apart(low["vin"], VIN_MIN, "V") \
		     ". The LM3431 needs " VIN_MIN " V.")
	else if (above(VCC_DROPOUT_VIN, low["vin"]))
		warn("a VIN under " VCC_DROPOUT_VIN " V needs 4.7 Ohm from VIN to VCC. With that " \
		     "resistor, VIN must stay under " VCC_DROPOUT_VIN " V.")
}

function check_output(    vout) {
	vout = high["vout"]
	if (above(vout, SC_ABSOLUTE_MAX))
		refuse("vout reaches " format_apart(vout, SC_ABSOLUTE_MAX, "V") ". A shorted " \
		       "string puts that on SC, which stands " SC_ABSOLUTE_MAX " V. Use fewer " \
		       "LEDs in a string.")
	else if (above(vout + OPEN_STRING_RISE, SC_ABSOLUTE_MAX))
		warn("an open string raises vout to " \
		     format_apart(vout + OPEN_STRING_RISE, SC_ABSOLUTE_MAX, "V") ". A shorted " \
		     "string then puts that on SC, which stands " SC_ABSOLUTE_MAX " V.")
	if (given("auto_restart") && nominal["strings"] > OWN_STRINGS)
		refuse("strings=" nominal["strings"] " rules out auto_restart. More than " \
		       OWN_STRINGS " strings need LEDOFF to switch their op-amps off, so it " \
		       "cannot be grounded.")
}

# "Inductor Selection" gives the average input current, but without the losses.
function work_out_input_current(    ratio) {
	ratio = nominal["strings"] * high["vout"] / low["vin"] / EFFICIENCY
	row("Input current at the lowest VIN", format(current * ratio, "A"),
	    format(worst_current * ratio, "A"))
	row("Fuse, at least", "", format(worst_current * ratio / FUSE_LOAD, "A"))

	if (above(high["vin"] + BOOST_MIN_VOLTS, low["vout"]))
		warn("VIN must stay " BOOST_MIN_VOLTS " V under the output. Above that, the " \
		     "output is unregulated, and the strings' transistors take the excess as heat.")
	if (above(1 - low["vin"] / high["vout"], BOOST_DUTY_MAX))
		warn("at the lowest VIN, the converter needs a duty cycle over " \
		     BOOST_DUTY_MAX * 100 " %, at which the chip may shut down.")
}

function work_out() {
	if (given("mode"))
		set_switch("no_pwm")
	if (given("auto_restart"))
		set_switch("auto_restart")
	row("SNVS547F", "typical", "at worst")
	work_out_times()
	work_out_current()
	check_base_current()
	if (given("rating"))
		check_rating()
	work_out_frequency()
	if (given("min_on"))
		work_out_on_time()
	work_out_shorted_cathode()
	if (given("vin"))
		check_supply()
	if (given("vout")) {
		check_output()
		work_out_input_current()
	}
	if (!given("mode"))
		comment("On a Pi 3 or 4, turn dtparam=audio off: the jack uses the same PWM.")
}
