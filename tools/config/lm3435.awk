# SPDX-License-Identifier: GPL-2.0-only
# The LM3435's parts and sums. The equations and limits are those of SNVS724C.

BEGIN {
	COLOUR_COUNT = split("red green blue", COLOURS, " ")

	RT_OHM_HERTZ = 2.5e11	# equation 1
	IREF_VOLTS = 24750	# equation 2
	# As in the binding: 2 A, and the standard value for 0.5 A
	IREF_MIN = 12375
	IREF_MAX = 49900

	VIN_MIN = 2.7
	VIN_MAX = 5.5
	VIN_ABSOLUTE_MAX = 6
	VF_MIN = 2
	VF_MAX = 4.5
	FREQUENCY_MAX = 1e6
	RIPPLE_MIN = 0.3
	CURRENT_LIMIT = 6
	CURRENT_LIMIT_MAX = 8.5
	# The switches' highest resistances. The inductor's is an assumption.
	MAIN_OHMS = 0.1
	SYNC_OHMS = 0.2
	LED_SWITCH_OHMS = 0.2
	INDUCTOR_OHMS = 0.02
	# More than the nominal maximum needs this VIN.
	NOMINAL_MAX = 1.5
	HIGH_CURRENT_VIN = 4.5
	# Over 100 uA, FAULT may be 0.5 V under VIN. A PCA9685's /OE needs 0.7 of its 3.3 V.
	FAULT_TO_OE_VIN = 3

	# At code 3FFh, 1.5 A is at most 1.575 A over temperature.
	ACCURACY = 1.575 / 1.5
	# Code 1FFh gives 0.8 A of 1.5 A. A line through both leaves this share at code 0.
	OFFSET = (0.8 / 1.5 - 511 / 1023) / (1 - 511 / 1023)
	# The driver's default minimum, under which a code may read as a short
	FALSE_SHORT_SHARE = 1 / 16
}

function declare_led(prefix) {
	declare(prefix "iref", "Ohm", 1e3, 1e6, "the resistor on IREF")
	declare(prefix "vf", "V", 1, 10, "an LED's forward voltage", MAY_BE_RANGE)
	declare(prefix "rating", "A", 0.01, 15, "an LED's rated current")
}

function declare_parts(    i) {
	declare("vin", "V", 1, 60, "the supply's voltage", MAY_BE_RANGE)
	declare("inductor", "H", 0.1e-6, 470e-6, "the inductance")
	declare("isat", "A", 0.1, 50, "the inductor's saturation current")
	declare("rt", "Ohm", 50e3, 10e6, "the resistor on RT")
	declare_led("")
	for (i = 1; i <= COLOUR_COUNT; i++)
		declare_led(COLOURS[i] "_")
	for (i = 1; i <= COLOUR_COUNT; i++)
		declare_switch("no_" COLOURS[i])
}

# The name that holds a colour's value: its own, or else the one for all colours
function part(colour, name) {
	return given(colour "_" name) ? colour "_" name : name
}

function complete_parts(overlay,    i, j, colour, each) {
	require("vin")
	require("inductor")
	require("rt")
	split("iref vf rating", each, " ")
	for (i = 1; i <= COLOUR_COUNT; i++) {
		colour = COLOURS[i]
		if (!given("no_" colour))
			fitted[++fitted_count] = colour
		for (j = 1; j in each; j++) {
			if (!given("no_" colour))
				require(part(colour, each[j]), colour)
			else if (given(colour "_" each[j]))
				refuse("no_" colour " contradicts " colour "_" each[j] ".")
		}
	}
	if (!fitted_count)
		refuse("no_red, no_green and no_blue leave no LED.")
}

# Equation 7
function duty(vin, vf) {
	return vf / (vin + vf)
}

# Equation 8: the inductor current from peak to peak
function ripple(vin, vf, henries, rt) {
	return vin / henries * rt / RT_OHM_HERTZ * duty(vin, vf)
}

# Equation 11. It rises with VIN, and is highest for a forward voltage equal to VIN.
function minimum_current(colour, henries, rt,    vin, vf) {
	vin = high["vin"]
	vf = min(max(vin, low[part(colour, "vf")]), high[part(colour, "vf")])
	return ripple(vin, vf, henries, rt) / 2 * (1 - duty(vin, vf))
}

# Equation 15, at the lowest VIN as in equation 17
function peak_current(colour, amperes, henries, rt,    vin, vf) {
	vin = low["vin"]
	vf = high[part(colour, "vf")]
	return amperes / (1 - duty(vin, vf)) + ripple(vin, vf, henries, rt) / 2
}

# The same with the drop across each resistance, which equation 7 leaves out. With the
# inductor's mean current I = amperes / (1 - D), its volt-seconds balance at
#   (vin - I * on_ohms) * D = (vout + I * off_ohms) * (1 - D)
# That is a quadratic in 1 - D. Without a root, the current rises to the chip's limit.
function peak_with_losses(colour, amperes, henries, rt,    vin, on_ohms, a, b, square, off, mean) {
	vin = low["vin"]
	on_ohms = MAIN_OHMS + INDUCTOR_OHMS
	a = vin + high[part(colour, "vf")] + amperes * LED_SWITCH_OHMS
	b = vin - amperes * (SYNC_OHMS - MAIN_OHMS)
	square = b * b - 4 * a * amperes * on_ohms
	if (square < 0)
		return CURRENT_LIMIT_MAX
	off = (b + sqrt(square)) / (2 * a)
	mean = amperes / off
	return min(mean + (vin - mean * on_ohms) / henries * rt / RT_OHM_HERTZ * (1 - off) / 2,
		   CURRENT_LIMIT_MAX)
}

function check_converter(    hertz) {
	if (above(high["vin"], VIN_MAX))
		refuse("VIN reaches " format_apart(high["vin"], VIN_MAX, "V") \
		       ". The LM3435 takes " VIN_MAX " V at most, and more than " \
		       VIN_ABSOLUTE_MAX " V can destroy it.")
	if (above(VIN_MIN, low["vin"]))
		warn("VIN falls to " format_apart(low["vin"], VIN_MIN, "V") \
		     ". The LM3435 needs " VIN_MIN " V.")

	# The standard value for 1 MHz, 249 kOhm, is a little under the exact one.
	hertz = RT_OHM_HERTZ / nominal["rt"]
	if (above(hertz, FREQUENCY_MAX * 1.01))
		refuse("rt sets " format(hertz, "Hz") ". The LM3435 switches at up to " \
		       format(FREQUENCY_MAX, "Hz") ".")
}

function check_fault_to_oe() {
	if (overlay == "lm3435-pca9685" && above(FAULT_TO_OE_VIN, low["vin"]))
		warn("VIN falls under " FAULT_TO_OE_VIN " V, where FAULT may not raise /OE " \
		     "against a PCA9685 board's 10 kOhm. For fault_to_oe, fit 100 kOhm there.")
}

function check_resistor(colour,    ohms) {
	ohms = nominal[part(colour, "iref")]
	if (above(IREF_MIN, ohms) || above(ohms, IREF_MAX))
		refuse("iref sets " format_apart(IREF_VOLTS / ohms, IREF_VOLTS / IREF_MIN, "A") \
		       ". The LM3435 takes " format(IREF_MIN, "Ohm", 5) " for 2 A to " \
		       format(IREF_MAX, "Ohm") " for 0.5 A.", colour)
}

# The chip resets to the resistor's current, so the peak is for that, whatever max_ua is.
function work_out_currents(colour,    iref) {
	iref = part(colour, "iref")
	full[colour] = IREF_VOLTS / nominal[iref]
	worst_full[colour] = IREF_VOLTS / low[iref] * ACCURACY
	minimum[colour] = minimum_current(colour, nominal["inductor"], nominal["rt"])
	worst_minimum[colour] = minimum_current(colour, low["inductor"], high["rt"])
	peak[colour] = peak_current(colour, full[colour], nominal["inductor"], nominal["rt"])
	worst_peak[colour] = peak_with_losses(colour, worst_full[colour], low["inductor"],
					      high["rt"])
}

# Each limit is rounded towards the other. A lower iref_ohms gives a lower code.
function choose_limits(colour,    full_ua, share) {
	iref_ohms[colour] = round_down(nominal[part(colour, "iref")])
	# The driver's own division, as it refuses a microampere more
	full_ua = int(IREF_VOLTS * 1e6 / iref_ohms[colour])

	share = (nominal[part(colour, "rating")] / worst_full[colour] - OFFSET) / (1 - OFFSET)
	max_ua[colour] = share >= 1 ? full_ua : 1000 * round_down(max(share, 0) * full_ua / 1000)
	if (above(HIGH_CURRENT_VIN, low["vin"]))
		max_ua[colour] = min(max_ua[colour], NOMINAL_MAX * 1e6)
	worst_limit[colour] = worst_full[colour] * \
			      (OFFSET + (1 - OFFSET) * max_ua[colour] / full_ua)

	min_ua[colour] = 1000 * round_up(1000 * max(minimum[colour],
						    full[colour] * FALSE_SHORT_SHARE))
}

# The least value of the E96 series that is at least this many ohms, from 10 kOhm up
function standard_resistor(ohms,    step, value) {
	for (step = 0; value < ohms; step++)
		value = int(100 * 10 ^ (step % 96 / 96) + 0.5) * 10 ^ (2 + int(step / 96))
	return value
}

function check_rating(colour,    rating, ohms) {
	rating = nominal[part(colour, "rating")]
	if (!above(worst_full[colour], rating))
		return
	ohms = standard_resistor(nominal[part(colour, "iref")] * worst_full[colour] / rating)
	warn("the resistor allows " format(full[colour], "A") ", at worst " \
	     format_apart(worst_full[colour], rating, "A") ", and the LED stands " \
	     format_apart(rating, worst_full[colour], "A") \
	     ". max_ua holds it under that, but not after a reset of the chip. " \
	     (overlay != "lm3435" ? "" : "An external sequence needs an LED that stands " \
	      "the resistor's current for two pulses at each power-up. ") \
	     (ohms > IREF_MAX ? "No resistor that the chip takes is safe for this LED." : \
	      "Fit " format(ohms, "Ohm") " or more on IREF."), colour)
}

function check_high_current(colour,    text) {
	if (!above(full[colour], NOMINAL_MAX))
		return
	text = "the resistor allows more than " NOMINAL_MAX " A, which needs a VIN of " \
	       HIGH_CURRENT_VIN " V or more, 0 to 50 C around the chip, and a heat sink on it."
	if (above(HIGH_CURRENT_VIN, low["vin"]))
		text = text " VIN is lower, so max_ua stays within " NOMINAL_MAX " A."
	warn(text, colour)
}

function check_inductor(colour,    most, isat, vf, least) {
	most = worst_peak[colour]
	isat = nominal["isat"]
	if (above(most, CURRENT_LIMIT))
		warn("the inductor current may peak at " format_apart(most, CURRENT_LIMIT, "A") \
		     ", over the chip's typical limit of " CURRENT_LIMIT " A. The LED then " \
		     "gets less than its current at the lowest VIN.", colour)
	if (given("isat") && above(most, isat))
		warn("the inductor saturates at " format_apart(isat, most, "A") ", and its " \
		     "current may peak at " format_apart(most, isat, "A") \
		     ". Fit one with a higher isat.", colour)

	vf = low[part(colour, "vf")]
	least = ripple(low["vin"], vf, nominal["inductor"], nominal["rt"])
	if (above(RIPPLE_MIN, least))
		warn("the inductor's ripple falls to " format_apart(least, RIPPLE_MIN, "A") \
		     ", and the converter needs about " format(RIPPLE_MIN, "A") \
		     ". Fit a smaller inductor.", colour)
}

function check_forward_voltage(colour,    vf) {
	vf = part(colour, "vf")
	if (above(VF_MIN, low[vf]) || above(high[vf], VF_MAX))
		warn("the forward voltage is outside the chip's " VF_MIN " to " VF_MAX " V, so " \
		     "the LED may read as shorted or open.", colour)
}

function check_limits(colour,    least, limit) {
	if (min_ua[colour] <= max_ua[colour])
		return
	least = min_ua[colour] / 1e6
	limit = max_ua[colour] / 1e6
	if (limit < full[colour] * FALSE_SHORT_SHARE) {
		refuse("the LED stands too little of the resistor's current: so low a code " \
		       "may read as a short.", colour)
		return
	}
	# Equation 12, with a margin for the rounding of the text
	refuse("the converter regulates only from " format_apart(least, limit, "A") \
	       ", and the LED may have only " format_apart(limit, least, "A") \
	       ". Fit an inductor of " \
	       format(nominal["inductor"] * minimum[colour] / limit * 1.01, "H") " or more.",
	       colour)
}

function colour_row(title, amperes, source,    i, cells) {
	for (i = 1; i <= COLOUR_COUNT; i++)
		cells[i] = (COLOURS[i] in amperes) ? format(amperes[COLOURS[i]], "A") : "-"
	row(title, cells[1], cells[2], cells[3], source)
}

function print_figures() {
	row("", COLOURS[1], COLOURS[2], COLOURS[3], "SNVS724C")
	row("Switching frequency", format(RT_OHM_HERTZ / nominal["rt"], "Hz"), "", "", "equation 1")
	colour_row("Full current", full, "equation 2")
	colour_row("  at worst", worst_full)
	colour_row("  at worst, within max_ua", worst_limit)
	colour_row("Minimum regulated current", minimum, "equation 11")
	colour_row("  at worst", worst_minimum)
	colour_row("Peak inductor current", peak, "equation 15")
	colour_row("  at worst, with losses", worst_peak, "limit " CURRENT_LIMIT " A")
}

# One parameter for all colours if they agree, and else one for each
function set_per_colour(name, numbers,    i, differ) {
	for (i = 2; i <= fitted_count; i++)
		if (numbers[fitted[i]] != numbers[fitted[1]])
			differ = 1
	for (i = 1; i <= (differ ? fitted_count : 1); i++)
		set_parameter((differ ? fitted[i] "_" : "") name, numbers[fitted[i]])
}

function work_out(    i, colour) {
	check_converter()
	check_fault_to_oe()
	for (i = 1; i <= fitted_count; i++)
		check_resistor(fitted[i])
	stop_if_refused(1)

	for (i = 1; i <= fitted_count; i++) {
		colour = fitted[i]
		work_out_currents(colour)
		choose_limits(colour)
		check_rating(colour)
		check_high_current(colour)
		check_inductor(colour)
		check_forward_voltage(colour)
		check_limits(colour)
	}
	print_figures()

	for (i = 1; i <= COLOUR_COUNT; i++)
		if (given("no_" COLOURS[i]))
			set_switch("no_" COLOURS[i])
	set_per_colour("iref_ohms", iref_ohms)
	set_per_colour("max_ua", max_ua)
	set_per_colour("min_ua", min_ua)
}
