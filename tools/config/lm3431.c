// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LM3431's parts and sums. The equations and limits are those of SNVS547F, which numbers
 * none, so the comments name its sections.
 */

#include <assert.h>

#include "config.h"

/* "Soft-start", and the limits of the electrical characteristics */
#define SS_SECONDS_PER_FARAD	(1.85 / (19 / MICRO))
#define SS_SLOWEST		(1.90 / (13 / MICRO))
#define SS_FASTEST		(1.80 / (24 / MICRO))
/* "Fault Modes and Fault Delay" */
#define DLY_SECONDS_PER_FARAD	(2.8 / (57 / MICRO))
#define DLY_SLOWEST		(3.16 / (39 / MICRO))
#define BLANKING		(1.6 / MICRO)
/* Before an auto-restart, 1.8 uA drain DLY from the buffer's lowest threshold to 0.35 V. */
#define DLY_DRAIN		((0.6 - 0.35) / (1.8 / MICRO))
/* The driver allows 32 fault delays for that, and from the highest threshold it takes 16. */
#define RESTART_SLACK_DELAYS	(32 - 16)

/* "Dimming", and RD-169's equation 4 */
#define MODE_FARAD_HERTZ	((40 / MICRO) / (2 * 2.13))
#define ON_TIME_MIN		(0.4 / MICRO)
#define AUDIBLE_MIN		500.0
#define AUDIBLE_MAX		18000.0

/* "Setting LED Current" and "LED Current Accuracy" */
#define VREF			2.5
#define VREF_ACCURACY		0.02
#define REF_CURRENT_MAX		(300 / MICRO)
#define SNS_OFFSET		(5 / MILLI)
#define REFIN_MIN		0.1
#define REFIN_USUAL_MAX		0.3
/* Standard resistors for that, 88.7 and 12.1 kOhm, give a little more. */
#define REFIN_SLACK		1.01
/*
 * A cathode is held a diode's drop under 1.7 V, and must stay above REFIN. Any divider whose
 * resistors are swapped gives more than this.
 */
#define REFIN_MAX		(VREF / 2)

/* "NDRV", and its least source current. The gain is an assumption, for a small NPN. */
#define NDRV_CURRENT		(10 / MILLI)
#define NPN_GAIN		30
/* "LEDOFF: Adding Additional Channels" */
#define OWN_STRINGS		3
/* A shorted string puts the output on SC, and an open one raises the output. */
#define SC_ABSOLUTE_MAX		40.0
#define OPEN_STRING_RISE	2.6

#define VIN_MIN			4.5
#define VIN_MAX			36.0
#define VIN_ABSOLUTE_MAX	37.0
#define VCC_DROPOUT_VIN		5.5
#define BOOST_MIN_VOLTS		1.0
#define BOOST_DUTY_MAX		0.8
/* RD-169's measured one */
#define EFFICIENCY		0.75
/* The share of its rating that a fuse carries for good */
#define FUSE_LOAD		0.75

/* As in the binding */
#define DIM_MIN			20.0
#define DIM_MAX			25000.0
#define DELAY_MAX		1.0
/* Without a PWM the driver takes LEDOFF for stuck after 40 ms, which must be three periods. */
#define SELF_DIM_MIN		(3 / 0.04)

enum {
	SS, DLY, SNS, REFIN_TOP, REFIN_BOTTOM, REFIN, DIM, MODE, MIN_ON, RATING, VIN, VOUT, STRINGS,
	AUTO_RESTART
};

static const struct part_type types[] = {
	[SS] = { "ss", "F", 100 / PICO, 47 / MICRO, "the capacitor on SS/SH", false },
	[DLY] = { "dly", "F", 100 / PICO, 47 / MICRO, "the capacitor on DLY", false },
	[SNS] = { "sns", "Ohm", 0.1, 300, "a string's sense resistor", false },
	[REFIN_TOP] = { "refin_top", "Ohm", 100, 10e6, "the resistor from REF to REFIN", false },
	[REFIN_BOTTOM] = { "refin_bottom", "Ohm", 100, 10e6, "the resistor from REFIN to ground",
			   false },
	[REFIN] = { "refin", "V", 0.01, VREF, "the voltage on REFIN", false },
	[DIM] = { "dim", "Hz", 1, 1e6, "the dimming frequency", false },
	[MODE] = { "mode", "F", 10 / PICO, 4.7 / MICRO, "the capacitor on MODE/F", false },
	[MIN_ON] = { "min_on", "s", 10 / NANO, 1, "the shortest on-time", false },
	[RATING] = { "rating", "A", 1 / MILLI, 5, "a string's rated current", false },
	[VIN] = { "vin", "V", 1, 100, "the supply's voltage", true },
	[VOUT] = { "vout", "V", 3, 100, "the output voltage", true },
	[STRINGS] = { "strings", "", 1, 6, "the number of strings", false },
	[AUTO_RESTART] = { .name = "auto_restart" },
};

static_assert(ARRAY_SIZE(types) <= MOST_PARTS, "struct config has too few parts");

struct spread {
	double typical, worst;
};

static struct spread add_spread(struct config *c, const char *key, const char *title,
				const char *unit, double typical, double worst)
{
	struct figure *figure = add_figure(c, key, title, unit, typical);

	figure->value[figure->count++] = worst;
	return (struct spread){ typical, worst };
}

/* The parts that RD-169's text names. It does not say which capacitors are on SS/SH and DLY. */
static void assume_rd169(struct config *c)
{
	set_default(c, SNS, "7.50");
	if (!c->parts[REFIN].origin) {
		set_default(c, REFIN_TOP, "100k");
		set_default(c, REFIN_BOTTOM, "10.0k");
	}
	set_default(c, VIN, "8-16V");
	set_default(c, VOUT, "21-28V");
	set_default(c, STRINGS, "2");
	warn(c,
	     "TI's parts list for RD-169 rates C1 and C2 for 10 V, C7 for 25 V, and D2, D3, D6 and D7 for 30 V. They get VIN, and up to 32.9 V: check them before you power it.");
	if (c->parts[MODE].origin)
		refuse(c, "with rd169, the Pi dims. For a board that dims itself, name lm3431.");
}

static void require_parts(struct config *c, int first, int last)
{
	for (int i = first; i <= last; i++)
		require_part(c, i, NULL);
}

static void complete(struct config *c)
{
	const struct part *p = c->parts;

	if (streq(c->overlay, "rd169"))
		assume_rd169(c);
	require_parts(c, SS, SNS);
	if (!p[REFIN].origin)
		require_parts(c, REFIN_TOP, REFIN_BOTTOM);
	else if (p[REFIN_TOP].origin || p[REFIN_BOTTOM].origin)
		refuse(c, "give either refin, or refin_top and refin_bottom.");
	if (p[VOUT].origin || p[STRINGS].origin)
		require_parts(c, VIN, STRINGS);
	if (!p[MODE].origin) {
		set_default(c, DIM, "200Hz");
		set_default(c, MIN_ON, "10us");
	} else if (p[DIM].origin) {
		refuse(c,
		       "give either dim, for the Pi's PWM, or mode, for a board that dims itself.");
	}
}

static void add_note(struct config *c, const char *text)
{
	list_append(&c->figures)->title = text;
}

static void set_time(struct config *c, const char *parameter, double seconds, int part)
{
	if (above(seconds, DELAY_MAX))
		refuse(c,
		       "%s gives up to %s, and the driver takes %g s at most. Fit a smaller capacitor.",
		       types[part].name, si_apart(seconds, DELAY_MAX, "s"), DELAY_MAX);
	set_parameter(c, parameter, round_up(seconds * 1e6));
}

/*
 * The driver is sure to count every auto-restart if DLY was low for soft_start_us before it, but
 * not for much longer. Returns a time that suits both the fastest and the slowest start.
 */
static double soft_start_with_auto_restart(struct config *c, double slowest)
{
	const struct part *dly = &c->parts[DLY];
	double fastest = c->parts[SS].low * SS_FASTEST, drain = dly->low * DLY_DRAIN;
	double slack = dly->high * DLY_SECONDS_PER_FARAD * RESTART_SLACK_DELAYS;
	double times = (slowest - fastest) / (drain + slack);

	if (times > 1)
		refuse(c,
		       "with so long a soft start, the driver may miss auto-restarts, and let more than five go into a short. Fit a smaller capacitor on SS/SH, or %s or more on DLY.",
		       si(dly->nominal * times * 1.01, "F"));
	return fmin(slowest, fastest + drain);
}

/*
 * Too short a soft start reads as standby, and too short a delay lets a start into a short pass
 * for a good one. The driver doubles the delay, which covers the chip's own spread.
 */
static void set_times(struct config *c, double soft_start)
{
	if (c->parts[AUTO_RESTART].origin) {
		set_switch(c, "auto_restart");
		soft_start = soft_start_with_auto_restart(c, soft_start);
	}
	set_time(c, "soft_start_us", soft_start, SS);
	set_time(c, "fault_delay_us", c->parts[DLY].high * DLY_SECONDS_PER_FARAD, DLY);
}

static void check_refin(struct config *c, double refin, double amperes)
{
	if (above(REFIN_MIN, refin))
		refuse(c, "REFIN is %s, and the LM3431 needs %s.", si_apart(refin, REFIN_MIN, "V"),
		       si(REFIN_MIN, "V"));
	else if (above(refin, REFIN_MAX))
		refuse(c,
		       "REFIN is %s, which asks for %s in each string. Over %s, their transistors cannot regulate. %s",
		       si_apart(refin, REFIN_MAX, "V"), si(amperes, "A"), si(REFIN_MAX, "V"),
		       c->parts[REFIN].origin ?
		       format("Lower refin to %s.", si(REFIN_USUAL_MAX, "V")) :
		       "Are refin_top and refin_bottom swapped? refin_top is the larger.");
	else if (above(refin, REFIN_USUAL_MAX * REFIN_SLACK))
		warn(c, "REFIN is %s, over the recommended %s.", si(refin, "V"),
		     si(REFIN_USUAL_MAX, "V"));
}

/* An NPN's base current is left out, so the LEDs get a little less. */
static struct spread work_out_current(struct config *c)
{
	const struct part *p = c->parts;
	double refin = p[REFIN].nominal, divider = 2 * RESISTOR_TOLERANCE, amperes, worst;

	if (!p[REFIN].origin) {
		double ohms = p[REFIN_TOP].nominal + p[REFIN_BOTTOM].nominal;

		refin = VREF * p[REFIN_BOTTOM].nominal / ohms;
		divider = p[REFIN_TOP].tolerance + p[REFIN_BOTTOM].tolerance;
		if (VREF / ohms > REF_CURRENT_MAX)
			warn(c,
			     "the divider on REFIN draws over %s from REF. Its resistors should add up to about 100 kOhm.",
			     si(REF_CURRENT_MAX, "A"));
	}
	amperes = refin / p[SNS].nominal;
	worst = amperes * (1 + p[SNS].tolerance + VREF_ACCURACY + divider + SNS_OFFSET / refin);
	check_refin(c, refin, amperes);
	if (above(worst, NDRV_CURRENT * NPN_GAIN))
		warn(c,
		     "sns sets %s in a string, and NDRV is sure to give only %s. The string's NPN needs a gain of %.0f or more at that current. Otherwise fit an NFET, or a larger sense resistor.",
		     si(amperes, "A"), si(NDRV_CURRENT, "A"), round_up(worst / NDRV_CURRENT));
	return add_spread(c, "string_current", "String current", "A", amperes, worst);
}

/* Dimming shortens the pulses, but does not lower them. */
static void check_rating(struct config *c, struct spread current)
{
	double rating = c->parts[RATING].nominal;
	bool is_over = above(current.typical, rating);
	int digits = digits_apart(is_over ? current.typical : current.worst, rating);

	if (above(current.worst, rating))
		add_message(is_over ? &c->errors : &c->warnings, NULL,
			    "a string gets %s, at worst %s, and stands %s. No parameter lowers that: fit a larger sense resistor.",
			    si_digits(current.typical, "A", digits),
			    si_digits(current.worst, "A", digits), si_digits(rating, "A", digits));
}

/* The worst is the lowest. */
static struct spread work_out_frequency(struct config *c)
{
	const struct part *mode = &c->parts[MODE];
	double hertz = mode->origin ? MODE_FARAD_HERTZ / mode->nominal : c->parts[DIM].nominal;
	double lowest = mode->origin ? MODE_FARAD_HERTZ / mode->high : hertz;

	add_figure(c, "dimming_frequency", "Dimming frequency", "Hz", hertz);
	if (above(DIM_MIN, hertz) || above(hertz, DIM_MAX))
		refuse(c, "the dimming frequency is %s, and must be from %s to %s.",
		       si_apart(hertz, hertz < DIM_MIN ? DIM_MIN : DIM_MAX, "Hz"),
		       si(DIM_MIN, "Hz"), si(DIM_MAX, "Hz"));
	else if (above(hertz, AUDIBLE_MIN) && above(AUDIBLE_MAX, hertz))
		warn(c, "dimming between %s and %s can make the capacitors sing.",
		     si(AUDIBLE_MIN, "Hz"), si(AUDIBLE_MAX, "Hz"));
	else if (mode->origin && lowest < SELF_DIM_MIN)
		warn(c,
		     "the overlay cannot tell the driver of dimming under %g Hz, which may read as standby. Fit a smaller capacitor on MODE/F.",
		     SELF_DIM_MIN);
	return (struct spread){ hertz, lowest };
}

static void work_out_on_time(struct config *c, double hertz)
{
	double min_on = c->parts[MIN_ON].nominal;
	double period_ns = round(1e9 / hertz), min_on_ns = round_up(min_on * 1e9);

	add_figure(c, "contrast", "Contrast", "", period_ns / min_on_ns);
	if (above(ON_TIME_MIN, min_on) || min_on_ns > period_ns)
		refuse(c, "min_on must be from %s to the dimming period, %s.", si(ON_TIME_MIN, "s"),
		       si_apart(period_ns / 1e9, min_on, "s"));
	if (!c->parts[MODE].origin) {
		set_parameter(c, "pwm_period_ns", period_ns);
		set_parameter(c, "min_on_ns", min_on_ns);
	}
}

/* "Shorted Cathode": soft start, and then DLY charges in each on-time after the blanking. */
static void work_out_shorted_cathode(struct config *c, struct spread start, struct spread delay,
				     struct spread hertz)
{
	double sensed = c->parts[MIN_ON].nominal - BLANKING;
	bool is_sensed = above(c->parts[MIN_ON].nominal, BLANKING);

	add_spread(c, "shorted_cathode", "Shorted cathode, always on", "s",
		   start.typical + delay.typical, start.worst + delay.worst);
	if (!c->parts[MIN_ON].origin) {
		add_note(c, "Dimming lengthens that. Give the board's shortest on-time as min_on.");
		return;
	}
	add_spread(c, "shorted_cathode_at_min_on", "Shorted cathode, at min_on", "s",
		   is_sensed ? start.typical + delay.typical / (sensed * hertz.typical) : INFINITY,
		   is_sensed ? start.worst + delay.worst / (sensed * hertz.worst) : INFINITY);
	if (!is_sensed)
		warn(c,
		     "the chip senses no LED fault in an on-time of %s or less, so a shorted cathode may pass unregulated current for ever.",
		     si(BLANKING, "s"));
}

static void check_supply(struct config *c, const struct part *vin)
{
	if (above(vin->high, VIN_MAX))
		refuse(c,
		       "VIN reaches %s. The LM3431 takes %g V at most, and more than %g V can destroy it.",
		       si_apart(vin->high, VIN_MAX, "V"), VIN_MAX, VIN_ABSOLUTE_MAX);
	if (above(VIN_MIN, vin->low))
		warn(c, "VIN falls to %s. The LM3431 needs %g V.", si_apart(vin->low, VIN_MIN, "V"),
		     VIN_MIN);
	else if (above(VCC_DROPOUT_VIN, vin->low))
		warn(c,
		     "a VIN under %g V needs 4.7 Ohm from VIN to VCC. With that resistor, VIN must stay under %g V.",
		     VCC_DROPOUT_VIN, VCC_DROPOUT_VIN);
}

static void check_output(struct config *c, double vout, double strings)
{
	if (above(vout, SC_ABSOLUTE_MAX))
		refuse(c,
		       "vout reaches %s. A shorted string puts that on SC, which stands %g V. Use fewer LEDs in a string.",
		       si_apart(vout, SC_ABSOLUTE_MAX, "V"), SC_ABSOLUTE_MAX);
	else if (above(vout + OPEN_STRING_RISE, SC_ABSOLUTE_MAX))
		warn(c,
		     "an open string raises vout to %s. A shorted string then puts that on SC, which stands %g V.",
		     si_apart(vout + OPEN_STRING_RISE, SC_ABSOLUTE_MAX, "V"), SC_ABSOLUTE_MAX);
	if (c->parts[AUTO_RESTART].origin && strings > OWN_STRINGS)
		refuse(c,
		       "strings=%g rules out auto_restart. More than %d strings need LEDOFF to switch their op-amps off, so it cannot be grounded.",
		       strings, OWN_STRINGS);
}

/* "Inductor Selection" gives the average input current, but without the losses. */
static void work_out_input_current(struct config *c, struct spread current)
{
	const struct part *vin = &c->parts[VIN], *vout = &c->parts[VOUT];
	double ratio = c->parts[STRINGS].nominal * vout->high / vin->low / EFFICIENCY;

	add_spread(c, "input_current", "Input current at the lowest VIN", "A",
		   current.typical * ratio, current.worst * ratio);
	add_spread(c, "fuse", "Fuse, at least", "A", NAN, current.worst * ratio / FUSE_LOAD);
	if (above(vin->high + BOOST_MIN_VOLTS, vout->low))
		warn(c,
		     "VIN must stay %g V under the output. Above that, the output is unregulated, and the strings' transistors take the excess as heat.",
		     BOOST_MIN_VOLTS);
	if (above(1 - vin->low / vout->high, BOOST_DUTY_MAX))
		warn(c,
		     "at the lowest VIN, the converter needs a duty cycle over %g %%, at which the chip may shut down.",
		     BOOST_DUTY_MAX * 100);
}

static void work_out(struct config *c)
{
	struct spread start, delay, current, hertz;
	const struct part *p = c->parts;

	if (p[MODE].origin)
		set_switch(c, "no_pwm");
	start = add_spread(c, "soft_start", "Soft start", "s",
			   p[SS].nominal * SS_SECONDS_PER_FARAD, p[SS].high * SS_SLOWEST);
	delay = add_spread(c, "fault_delay", "Fault delay", "s",
			   p[DLY].nominal * DLY_SECONDS_PER_FARAD, p[DLY].high * DLY_SLOWEST);
	set_times(c, start.worst);
	current = work_out_current(c);
	if (p[RATING].origin)
		check_rating(c, current);
	hertz = work_out_frequency(c);
	if (p[MIN_ON].origin)
		work_out_on_time(c, hertz.typical);
	work_out_shorted_cathode(c, start, delay, hertz);
	if (p[VIN].origin)
		check_supply(c, &p[VIN]);
	if (p[VOUT].origin) {
		check_output(c, p[VOUT].high, p[STRINGS].nominal);
		work_out_input_current(c, current);
	}
	if (!p[MODE].origin && !c->wants_dts)
		add_note(c, "On a Pi 3 or 4, turn dtparam=audio off: the jack uses the same PWM.");
}

const struct chip_sums lm3431_sums = {
	.types = types,
	.type_count = ARRAY_SIZE(types),
	.heading = { "SNVS547F", "typical", "at worst", "", "" },
	.columns = { "typical", "worst" },
	.no_figure = "",
	.complete = complete,
	.work_out = work_out,
};
