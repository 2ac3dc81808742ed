// SPDX-License-Identifier: GPL-2.0-only
/* What a scope shows of the LM3435's pulses */

#include "lm3435.h"

/* The tolerances of the chip, its resistor and a probe together */
#define SCOPE_PERCENT	15

struct pulses {
	long long ua;
	const char *text;
};

static void check_first_pulse(const struct color *color)
{
	power_down();
	if (!ask("Set the scope to a single sweep, on the rise of EN. Is it ready?"))
		return;
	light_gently(color);
	if (!ask("Does the first pulse of current differ in height from those after it?"))
		verdict(OK, "The chip takes the loading pulse, and its first pulse is right.");
	else if (ask("Is it near the resistor's current, %lld mA?", color->full_ua / 1000))
		verdict(DIFFERS, "The chip ignores the loading pulse.");
	else
		verdict(DIFFERS, "The first pulse is off, as VOUT does not yet suit its colour.");
}

/* The slot before must be empty, or both kinds of delay would look the same. */
static void check_transition_delay(const struct color *color)
{
	light_gently(color);
	if (ask("Does the current start about %lld us after CTRL rises, rather than at once?",
		node_cell(color->node, "ti,transition-delay-us", 0, 35)))
		verdict(OK, "The transition delay runs from the rising edge.");
	else
		verdict(DIFFERS, "The transition delay runs from the falling edge before.");
}

static long long with_offset(const struct color *color, long long ua)
{
	return ua + (color->full_ua - ua) / OFFSET_PART;
}

static struct pulses ask_pulses(const struct color *color, long long set_ua)
{
	long long ua = ask_reading("How high are the pulses of current?", "mA", 10, 9999, "600");
	const char *text = format("%lld mA for a setting of %lld mA", ua / 1000, set_ua / 1000);

	if (ua > with_offset(color, set_ua) * (100 + SCOPE_PERCENT) / 100)
		give_up("The current is too high: %s.\nMeasure the IREF resistor again.", text);
	return (struct pulses){ ua, text };
}

/* The ratios are in thousandths: that of the two readings, and those that they could match. */
static void judge_ratio(long long ratio, long long linear, long long offset, const char *text)
{
	if (10 * ratio > 11 * linear || 10 * ratio < 9 * offset)
		verdict(DIFFERS, "The current does not follow its setting: %s.", text);
	else if (2 * ratio >= linear + offset)
		verdict(OK, "The current has no offset: %s.", text);
	else
		verdict(DIFFERS, "The current has an offset: %s.\n"
			"Take max_ua from lm343x config, which allows for that.", text);
}

/* The tolerances can be as large as an offset, but cancel in the ratio of two currents. */
static void check_linearity(const struct color *c)
{
	struct pulses low = ask_pulses(c, c->min_ua), high;
	/* Within the limit even if that reading was high through a wrong resistor */
	long long most_ua = MIN(highest_ua(c), c->max_ua * c->min_ua / low.ua);
	long long brightness = MAX_CODE * MIN(most_ua, 3 * c->min_ua) / c->max_ua;
	long long ua = c->max_ua * brightness / MAX_CODE, linear = 1000 * ua / c->min_ua;
	long long offset = 1000 * with_offset(c, ua) / with_offset(c, c->min_ua);

	if (100 * linear < 103 * offset) {
		verdict(SKIPPED, "An offset: the limit is too near the minimum to tell (%s).",
			low.text);
	} else if (!ask("Go up to %lld mA, which is brighter?", ua / 1000)) {
		verdict(SKIPPED, "An offset: that needs a second current (%s).", low.text);
	} else {
		light_color(c, brightness);
		high = ask_pulses(c, ua);
		judge_ratio(1000 * high.ua / low.ua, linear, offset,
			    format("%s, and %s", low.text, high.text));
	}
}

void check_with_a_scope(const struct color *color)
{
	static const char text[] =
		"This needs a scope on EN, on the %s CTRL pin and on the\n"
		"current of the %s LED, which it lights dimly. Without one, answer n.\n"
		"WARNING: put the ground clip on GND only. Both ends of the LED are above VIN,\n"
		"so a clip on either one, or on a shunt, shorts the supply through the chip.\n"
		"Use a current probe, or a differential probe across a shunt.";

	if (!offer_step("With a scope", format(text, color->name, color->name)))
		return;
	check_first_pulse(color);
	check_transition_delay(color);
	check_linearity(color);
	darken();
}
