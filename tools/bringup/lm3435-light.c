// SPDX-License-Identifier: GPL-2.0-only
/* The order of the LM3435's steps, and its LEDs. All light goes through the driver's limits. */

#include "lm3435.h"

static const char how_to_measure[] =
	"FAULT is low until a fault. With EN on, touch RCTRL with 3.3 V until FAULT\n"
	"(pin 27) stays near VIN, and measure every wire again.";

static void confirm_limits(void)
{
	tell("The device tree gives these values:\n");
	list_for_each(c, &lamp)
		tell("  %-6s IREF resistor %lld Ohm (%lld mA), limit %lld mA, minimum %lld mA",
		     c->name, c->ohms, c->full_ua / 1000, c->max_ua / 1000, c->min_ua / 1000);
	tell("\nMeasure the resistors with VIN off. A smaller one gives more than the limit.");
	if (!ask("Are they right, and does each LED stand its limit?"))
		give_up("The overlay does not describe this board.\n"
			"lm343x config works out its lines.");
}

static bool may_light(const struct color *color)
{
	list_for_each(other, &lamp) {
		if (other->safe_ua >= color->min_ua)
			continue;
		tell("Even %s's minimum may pass an LED's limit, if the chip's current has an\n"
		     "offset or the LEDs are on each other's outputs. Check their wires.",
		     color->name);
		return ask("Light it?");
	}
	return true;
}

/* A false short and unsteady light both come of too little current. */
static bool is_lit_and_steady(const char *name, long long ua)
{
	const char *fault = wait_for_lamp_fault();

	if (streq(fault, format("%s-short", name))) {
		tell("The %s LED reads as shorted at %lld mA.\n"
		     "Too little current can do that, but first test the LED and its wires.",
		     name, ua / 1000);
		return false;
	}
	if (streq(fault, format("%s-open", name)))
		give_up("The %s LED is open.\nCheck its wires and its polarity.", name);
	if (!streq(fault, "none"))
		give_up("Lighting %s gave %s.", name, fault);
	if (!ask("Is the %s LED lit, and no other?", name))
		give_up("The %s output does not light the %s LED.\n"
			"Check RLED, GLED and BLED: each output has the limit of its own colour.",
			name, name);
	return ask("Is its light steady?");
}

/* Half as much again, if the limits and the user allow it */
static long long try_more_current(const struct color *color, long long ua)
{
	long long next_ua = MIN(highest_ua(color), ua * 3 / 2);

	darken();
	if (next_ua <= ua || !ask("Try %lld mA, which is brighter?", next_ua / 1000))
		give_up("The %s LED is shorted or unsteady up to %lld mA.\n"
			"If it is sound, take min_ua from lm343x config.", color->name, ua / 1000);
	clear_target_faults();
	light_color(color, MAX_CODE * next_ua / color->max_ua);
	return next_ua;
}

/* Returns whether the device tree's is enough. */
static bool find_minimum(const struct color *color)
{
	long long ua = color->min_ua;

	clear_target_faults();
	if (!may_light(color)) {
		verdict(SKIPPED, "The %s LED", color->name);
		return false;
	}
	light_gently(color);
	while (!is_lit_and_steady(color->name, ua))
		ua = try_more_current(color, ua);
	darken();

	if (ua == color->min_ua) {
		verdict(OK, "The %s LED is steady at its minimum of %lld mA.", color->name,
			ua / 1000);
		return true;
	}
	verdict(DIFFERS, "The %s LED needs %lld mA, not %lld mA.", color->name, ua / 1000,
		color->min_ua / 1000);
	recommend("%s_min_ua=%lld", color->name, ua);
	return false;
}

void bring_up_lm3435(void)
{
	const struct color *sound = NULL;

	confirm_limits();
	confirm_measured(how_to_measure);
	confirm_output("FAULT", &target.fault);
	confirm_the_rest("EN, SDA, SCL, CTRL");
	prove_lm3435_wires();

	require_step("VIN off", "Switch VIN off, and connect the LEDs. Leave VIN off.\n"
		     "All anodes go to VOUT, so a part with a common cathode cannot be used.");
	confirm_no_short();
	require_step("The LEDs", "Switch VIN on. This lights each dimly, at its minimum current.\n"
		     "Do not look into them.");
	list_for_each(color, &lamp)
		if (find_minimum(color) && !sound)
			sound = color;
	if (sound)
		check_with_a_scope(sound);
}
