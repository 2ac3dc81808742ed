// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's parts and sums. The equations and limits are those of SNVS724C. */

#include <assert.h>

#include "config.h"

#define RT_OHM_HERTZ		2.5e11	/* equation 1 */
#define IREF_VOLTS		24750.0	/* equation 2 */
/* As in the binding: 2 A, and the standard value for 0.5 A */
#define IREF_MIN		12375.0
#define IREF_MAX		49900.0

#define VIN_MIN			2.7
#define VIN_MAX			5.5
#define VIN_ABSOLUTE_MAX	6.0
#define VF_MIN			2.0
#define VF_MAX			4.5
#define FREQUENCY_MAX		1e6
#define RIPPLE_MIN		0.3
#define CURRENT_LIMIT		6.0
#define CURRENT_LIMIT_MAX	8.5
/* The switches' highest resistances. The inductor's is an assumption. */
#define MAIN_OHMS		0.1
#define SYNC_OHMS		0.2
#define LED_SWITCH_OHMS		0.2
#define INDUCTOR_OHMS		0.02
/* More than the nominal maximum needs this VIN. */
#define NOMINAL_MAX		1.5
#define HIGH_CURRENT_VIN	4.5
/* Over 100 uA, FAULT may be 0.5 V under VIN. A PCA9685's /OE needs 0.7 of its 3.3 V. */
#define FAULT_TO_OE_VIN		3.0

/* At code 3FFh, 1.5 A is at most 1.575 A over temperature. */
#define ACCURACY		(1.575 / 1.5)
/* Code 1FFh gives 0.8 A of 1.5 A. A line through both leaves this share at code 0. */
#define OFFSET			((0.8 / 1.5 - 511.0 / 1023) / (1 - 511.0 / 1023))
/* The driver's default minimum, under which a code may read as a short */
#define FALSE_SHORT_SHARE	(1.0 / 16)

#define COLOURS			3
#define LED_PARTS		3

/* An LED's parts come once for all colours, and then once for each. */
enum { VIN, INDUCTOR, ISAT, RT, IREF, VF, RATING, NO_RED = IREF + LED_PARTS * (1 + COLOURS) };

#define IREF_TYPE(name)		{ name, "Ohm", 1e3, 1e6, "the resistor on IREF", false }
#define VF_TYPE(name)		{ name, "V", 1, 10, "an LED's forward voltage", true }
#define RATING_TYPE(name)	{ name, "A", 0.01, 15, "an LED's rated current", false }

static const struct part_type types[] = {
	[VIN] = { "vin", "V", 1, 60, "the supply's voltage", true },
	[INDUCTOR] = { "inductor", "H", 0.1 / MICRO, 470 / MICRO, "the inductance", false },
	[ISAT] = { "isat", "A", 0.1, 50, "the inductor's saturation current", false },
	[RT] = { "rt", "Ohm", 50e3, 10e6, "the resistor on RT", false },
	[IREF] = IREF_TYPE("iref"), VF_TYPE("vf"), RATING_TYPE("rating"),
	IREF_TYPE("red_iref"), VF_TYPE("red_vf"), RATING_TYPE("red_rating"),
	IREF_TYPE("green_iref"), VF_TYPE("green_vf"), RATING_TYPE("green_rating"),
	IREF_TYPE("blue_iref"), VF_TYPE("blue_vf"), RATING_TYPE("blue_rating"),
	[NO_RED] = { .name = "no_red" }, { .name = "no_green" }, { .name = "no_blue" },
};

static_assert(ARRAY_SIZE(types) <= MOST_PARTS, "struct config has too few parts");

enum { FULL, WORST_FULL, WORST_LIMIT, MINIMUM, WORST_MINIMUM, PEAK, WORST_PEAK, CURRENTS };
enum { IREF_OHMS, MAX_UA, MIN_UA, SETTINGS };

struct led {
	int index;
	const char *colour;
	const struct part *iref, *vf;
	double rating;
	double amperes[CURRENTS], setting[SETTINGS];
};

static int own_part(int colour, int part)
{
	return part + LED_PARTS * (1 + colour);
}

static int part_of(const struct config *c, int colour, int part)
{
	return c->parts[own_part(colour, part)].origin ? own_part(colour, part) : part;
}

static void complete(struct config *c)
{
	const struct part *absent = &c->parts[NO_RED];

	require_part(c, VIN, NULL);
	require_part(c, INDUCTOR, NULL);
	require_part(c, RT, NULL);
	for (int i = 0; i < COLOURS; i++)
		for (int part = IREF; part <= RATING; part++)
			if (!absent[i].origin)
				require_part(c, part_of(c, i, part), c->chip->columns[i]);
			else if (part_of(c, i, part) != part)
				refuse(c, "%s contradicts %s.", types[NO_RED + i].name,
				       types[own_part(i, part)].name);
	if (absent[0].origin && absent[1].origin && absent[2].origin)
		refuse(c, "no_red, no_green and no_blue leave no LED.");
}

/* Equation 7 */
static double duty(double vin, double vf)
{
	return vf / (vin + vf);
}

/* Equation 8: the inductor current from peak to peak */
static double ripple(double vin, double vf, double henries, double rt)
{
	return vin / henries * rt / RT_OHM_HERTZ * duty(vin, vf);
}

/* Equation 11. It rises with VIN, and is highest for a forward voltage equal to VIN. */
static double minimum_current(double vin, const struct part *vf, double henries, double rt)
{
	double volts = fmin(fmax(vin, vf->low), vf->high);

	return ripple(vin, volts, henries, rt) / 2 * (1 - duty(vin, volts));
}

/* Equation 15 */
static double peak_current(double vin, double vf, double amperes, double henries, double rt)
{
	return amperes / (1 - duty(vin, vf)) + ripple(vin, vf, henries, rt) / 2;
}

/*
 * The same with the drop across each resistance, which equation 7 leaves out. With the
 * inductor's mean current I = amperes / (1 - D), its volt-seconds balance at
 *   (vin - I * on_ohms) * D = (vout + I * off_ohms) * (1 - D)
 * That is a quadratic in 1 - D. Without a root, the current rises to the chip's limit.
 */
static double peak_with_losses(double vin, double vf, double amperes, double henries, double rt)
{
	double on_ohms = MAIN_OHMS + INDUCTOR_OHMS;
	double a = vin + vf + amperes * LED_SWITCH_OHMS;
	double b = vin - amperes * (SYNC_OHMS - MAIN_OHMS);
	double square = b * b - 4 * a * amperes * on_ohms, off, mean;

	if (square < 0)
		return CURRENT_LIMIT_MAX;
	off = (b + sqrt(square)) / (2 * a);
	mean = amperes / off;
	return fmin(mean + (vin - mean * on_ohms) / henries * rt / RT_OHM_HERTZ * (1 - off) / 2,
		    CURRENT_LIMIT_MAX);
}

static void check_converter(struct config *c)
{
	const struct part *vin = &c->parts[VIN];
	double hertz = RT_OHM_HERTZ / c->parts[RT].nominal;

	if (above(vin->high, VIN_MAX))
		refuse(c,
		       "VIN reaches %s. The LM3435 takes %g V at most, and more than %g V can destroy it.",
		       si_apart(vin->high, VIN_MAX, "V"), VIN_MAX, VIN_ABSOLUTE_MAX);
	if (above(VIN_MIN, vin->low))
		warn(c, "VIN falls to %s. The LM3435 needs %g V.", si_apart(vin->low, VIN_MIN, "V"),
		     VIN_MIN);
	/* The standard value for 1 MHz, 249 kOhm, is a little under the exact one. */
	if (above(hertz, FREQUENCY_MAX * 1.01))
		refuse(c, "rt sets %s. The LM3435 switches at up to %s.", si(hertz, "Hz"),
		       si(FREQUENCY_MAX, "Hz"));
	if (has_override(c->overlay, "fault_to_oe") && above(FAULT_TO_OE_VIN, vin->low))
		warn(c,
		     "VIN falls under %g V, where FAULT may not raise /OE against a PCA9685 board's 10 kOhm. For fault_to_oe, fit 100 kOhm there.",
		     FAULT_TO_OE_VIN);
	if (c->parts[INDUCTOR].has_current && !c->parts[ISAT].origin)
		warn(c,
		     "the current after the inductance is not checked, as it may be a limit of heat. Give the saturation current as isat.");
}

static void check_resistor(struct config *c, const struct led *led)
{
	double ohms = led->iref->nominal;

	if (above(IREF_MIN, ohms) || above(ohms, IREF_MAX))
		refuse_of(c, led->colour,
			  "iref sets %s. The LM3435 takes %s for 2 A to %s for 0.5 A.",
			  si_apart(IREF_VOLTS / ohms, IREF_VOLTS / IREF_MIN, "A"),
			  si_digits(IREF_MIN, "Ohm", 5), si(IREF_MAX, "Ohm"));
}

/*
 * The chip resets to the resistor's current, so the peak is for that, whatever max_ua is. It is
 * at the lowest VIN, as in equation 17.
 */
static void work_out_currents(const struct config *c, struct led *led)
{
	const struct part *vin = &c->parts[VIN], *l = &c->parts[INDUCTOR], *rt = &c->parts[RT];
	double *a = led->amperes;

	a[FULL] = IREF_VOLTS / led->iref->nominal;
	a[WORST_FULL] = IREF_VOLTS / led->iref->low * ACCURACY;
	a[MINIMUM] = minimum_current(vin->high, led->vf, l->nominal, rt->nominal);
	a[WORST_MINIMUM] = minimum_current(vin->high, led->vf, l->low, rt->high);
	a[PEAK] = peak_current(vin->low, led->vf->high, a[FULL], l->nominal, rt->nominal);
	a[WORST_PEAK] = peak_with_losses(vin->low, led->vf->high, a[WORST_FULL], l->low, rt->high);
}

/* Each limit is rounded towards the other. A lower iref_ohms gives a lower code. */
static void choose_limits(const struct config *c, struct led *led)
{
	double *a = led->amperes, ohms = round_down(led->iref->nominal);
	/* The driver's own division, as it refuses a microampere more */
	double full_ua = floor(IREF_VOLTS * 1e6 / ohms);
	double share = (led->rating / a[WORST_FULL] - OFFSET) / (1 - OFFSET);
	double least = fmax(a[MINIMUM], a[FULL] * FALSE_SHORT_SHARE);
	double max_ua = share >= 1 ? full_ua : 1000 * round_down(fmax(share, 0) * full_ua / 1000);

	if (above(HIGH_CURRENT_VIN, c->parts[VIN].low))
		max_ua = fmin(max_ua, NOMINAL_MAX * 1e6);
	a[WORST_LIMIT] = a[WORST_FULL] * (OFFSET + (1 - OFFSET) * max_ua / full_ua);
	led->setting[IREF_OHMS] = ohms;
	led->setting[MAX_UA] = max_ua;
	led->setting[MIN_UA] = 1000 * round_up(1000 * least);
}

/* The least value of the E96 series that is at least this many ohms, from 10 kOhm up */
static double standard_resistor(double ohms)
{
	double value = 0;

	for (int step = 0; value < ohms; step++)
		value = round(100 * pow(10, step % 96 / 96.0)) * pow(10, 2 + step / 96);
	return value;
}

static void check_rating(struct config *c, const struct led *led)
{
	double worst = led->amperes[WORST_FULL];
	double ohms = standard_resistor(led->iref->nominal * worst / led->rating);

	if (!above(worst, led->rating))
		return;
	warn_of(c, led->colour,
		"the resistor allows %s, at worst %s, and the LED stands %s. max_ua holds it under that, but not after a reset of the chip. %s%s",
		si(led->amperes[FULL], "A"), si_apart(worst, led->rating, "A"),
		si_apart(led->rating, worst, "A"), !has_override(c->overlay, "external") ? "" :
		"An external sequence needs an LED that stands the resistor's current for two pulses at each power-up. ",
		ohms > IREF_MAX ? "No resistor that the chip takes is safe for this LED." :
		format("Fit %s or more on IREF.", si(ohms, "Ohm")));
}

static void check_high_current(struct config *c, const struct led *led)
{
	if (!above(led->amperes[FULL], NOMINAL_MAX))
		return;
	warn_of(c, led->colour,
		"the resistor allows more than %g A, which needs a VIN of %g V or more, 0 to 50 C around the chip, and a heat sink on it.%s",
		NOMINAL_MAX, HIGH_CURRENT_VIN, !above(HIGH_CURRENT_VIN, c->parts[VIN].low) ? "" :
		format(" VIN is lower, so max_ua stays within %g A.", NOMINAL_MAX));
}

static void check_inductor(struct config *c, const struct led *led)
{
	const struct part *p = c->parts;
	double most = led->amperes[WORST_PEAK], isat = p[ISAT].nominal;
	double least = ripple(p[VIN].low, led->vf->low, p[INDUCTOR].nominal, p[RT].nominal);

	if (above(most, CURRENT_LIMIT))
		warn_of(c, led->colour,
			"the inductor current may peak at %s, over the chip's typical limit of %g A. The LED then gets less than its current at the lowest VIN.",
			si_apart(most, CURRENT_LIMIT, "A"), CURRENT_LIMIT);
	if (p[ISAT].origin && above(most, isat))
		warn_of(c, led->colour,
			"the inductor saturates at %s, and its current may peak at %s. Fit one with a higher isat.",
			si_apart(isat, most, "A"), si_apart(most, isat, "A"));
	if (above(RIPPLE_MIN, least))
		warn_of(c, led->colour,
			"the inductor's ripple falls to %s, and the converter needs about %s. Fit a smaller inductor.",
			si_apart(least, RIPPLE_MIN, "A"), si(RIPPLE_MIN, "A"));
}

static void check_limits(struct config *c, const struct led *led)
{
	double least = led->setting[MIN_UA] / 1e6, limit = led->setting[MAX_UA] / 1e6;
	/* Equation 12 for 1 A, with a margin for the rounding of the text */
	double henries = c->parts[INDUCTOR].nominal * led->amperes[MINIMUM] * 1.01;

	if (above(VF_MIN, led->vf->low) || above(led->vf->high, VF_MAX))
		warn_of(c, led->colour,
			"the forward voltage is outside the chip's %g to %g V, so the LED may read as shorted or open.",
			VF_MIN, VF_MAX);
	if (led->setting[MIN_UA] <= led->setting[MAX_UA])
		return;
	if (limit < led->amperes[FULL] * FALSE_SHORT_SHARE)
		refuse_of(c, led->colour,
			  "the LED stands too little of the resistor's current: so low a code may read as a short.");
	else
		refuse_of(c, led->colour,
			  "the converter regulates only from %s, and the LED may have only %s. Fit an inductor of %s or more.",
			  si_apart(least, limit, "A"), si_apart(limit, least, "A"),
			  si(henries / limit, "H"));
}

static void add_figures(struct config *c, const struct led *leds, int count)
{
	static const char *const rows[CURRENTS][3] = {
		[FULL] = { "full_current", "Full current", "equation 2" },
		[WORST_FULL] = { "worst_full_current", "  at worst" },
		[WORST_LIMIT] = { "worst_limited_current", "  at worst, within max_ua" },
		[MINIMUM] = { "minimum_current", "Minimum regulated current", "equation 11" },
		[WORST_MINIMUM] = { "worst_minimum_current", "  at worst" },
		[PEAK] = { "peak_current", "Peak inductor current", "equation 15" },
		[WORST_PEAK] = { "worst_peak_current", "  at worst, with losses", "limit 6 A" },
	};

	add_figure(c, "switching_frequency", "Switching frequency", "Hz",
		   RT_OHM_HERTZ / c->parts[RT].nominal)->source = "equation 1";
	for (int row = 0; row < CURRENTS; row++) {
		struct figure *figure = add_figure(c, rows[row][0], rows[row][1], "A", NAN);

		figure->count = COLOURS;
		figure->source = rows[row][2] ?: "";
		for (int i = 0; i < count; i++)
			figure->value[leds[i].index] = leds[i].amperes[row];
	}
}

/* One parameter for all colours if they agree, and else one for each */
static void set_per_colour(struct config *c, const struct led *leds, int count, int setting,
			   const char *name)
{
	bool differ = false;

	for (int i = 1; i < count; i++)
		differ |= leds[i].setting[setting] != leds[0].setting[setting];
	for (int i = 0; i < (differ ? count : 1); i++)
		set_parameter(c, differ ? format("%s_%s", leds[i].colour, name) : name,
			      leds[i].setting[setting]);
}

static void work_out(struct config *c)
{
	struct led *leds = pool_alloc(COLOURS * sizeof(*leds));
	int count = 0;

	check_converter(c);
	for (int i = 0; i < COLOURS; i++) {
		if (c->parts[NO_RED + i].origin) {
			set_switch(c, types[NO_RED + i].name);
			continue;
		}
		leds[count] = (struct led){
			.index = i,
			.colour = c->chip->columns[i],
			.iref = &c->parts[part_of(c, i, IREF)],
			.vf = &c->parts[part_of(c, i, VF)],
			.rating = c->parts[part_of(c, i, RATING)].nominal,
		};
		check_resistor(c, &leds[count++]);
	}
	if (c->errors.count)
		return;

	for (struct led *led = leds; led < leds + count; led++) {
		work_out_currents(c, led);
		choose_limits(c, led);
		check_rating(c, led);
		check_high_current(c, led);
		check_inductor(c, led);
		check_limits(c, led);
	}
	add_figures(c, leds, count);
	set_per_colour(c, leds, count, IREF_OHMS, "iref_ohms");
	set_per_colour(c, leds, count, MAX_UA, "max_ua");
	set_per_colour(c, leds, count, MIN_UA, "min_ua");
}

const struct chip_sums lm3435_sums = {
	.types = types,
	.type_count = ARRAY_SIZE(types),
	.heading = { "", "red", "green", "blue", "SNVS724C" },
	.columns = { "red", "green", "blue" },
	.no_figure = "-",
	.complete = complete,
	.work_out = work_out,
};
