// SPDX-License-Identifier: GPL-2.0-only
/*
 * The values that the drivers refuse. Names, defaults and lists of choices come from the overlays.
 * The ranges repeat the bindings, and tests/host/cases/parameters.sh checks that they agree.
 */

#include "boot.h"

/* The LM3435's full current times its IREF resistance */
#define IREF_MICROVOLTS		24750000000ULL
#define MAX_CODE		1023
#define DEFAULT_MIN_CODE	64
#define MAX_BRIGHTNESS		1023
#define DEFAULT_DELAY_US	35
#define DEFAULT_FRAME_RATE_HZ	400
#define DEFAULT_SYNC_WIDTH_US	1000
#define LEAST_LIGHT_US		20
#define MAX_SLOTS		8
#define MAX_WEIGHT		1000
/* From this period on, a PCA9685's steps are too coarse for a transition delay of 5 us. */
#define COARSE_PERIOD_NS	15400960
#define TIMER_PARAMETERS	"sequence frame_rate_hz sync_pin sync_mode sync_frames sync_*_us"

/* The first that matches counts. */
static const struct range {
	const char *names, *min, *max;
} ranges[] = {
	{ "*_pin", "0", "57" },
	{ "pwm_channel", "0", "3" },
	{ "*_channel", "0", "15" },
	{ "pca9685_addr", "0x40", "0x7f" },
	{ "period_ns", "655360", "20000000" },
	{ "*_ohms", "12375", "49900" },
	{ "*_ua", "8000", "2000000" },
	{ "*_gain", "0", "1023" },
	{ "frame_rate_hz", "50", "2000" },
	{ "sync_frames", "0", "200" },
	{ "sync_delay_us", "0", "1000000" },
	{ "*_us", "1", "1000000" },
	{ "pwm_period_ns", "40000", "50000000" },
	{ "min_on_ns", "400", "50000000" },
	{ "max_brightness", "1", "1023" },
	{ "default_brightness", "0", "1023" },
};

static uint32_t number_of(const char *text)
{
	uint32_t number;

	return parse_number(text, &number) ? number : 0;
}

/* "settings" are NAME=VALUE. NULL if none has that name. */
const char *last_value(const struct strings *settings, const char *name)
{
	const char *value = NULL, *prefix = format("%s=", name);

	list_for_each(setting, settings)
		value = skip_prefix(*setting, prefix) ?: value;
	return value;
}

static bool is_sequence(const char *value)
{
	struct strings slots = split(value, "+");

	list_for_each(slot, &slots)
		if (!matches_any(*slot, "red:[1-9]* green:[1-9]* blue:[1-9]* off:[1-9]*") ||
		    number_of(after(*slot, ":")) - 1 >= MAX_WEIGHT)
			return false;
	return slots.count && slots.count <= MAX_SLOTS && streq(join(&slots, "+"), value);
}

static const char *expected_number(const char *name, const char *value)
{
	const struct range *range = ranges;
	uint32_t number;

	while (range < ranges + ARRAY_SIZE(ranges) && !matches(name, range->names))
		range++;
	if (range == ranges + ARRAY_SIZE(ranges))
		return NULL;
	if (!parse_number(value, &number))
		return "a plain whole number, with no unit and no leading 0";
	if (number < number_of(range->min) || number > number_of(range->max))
		return format("from %s to %s", range->min, range->max);
	if (streq(name, "pca9685_addr") && number == PCA9685_ALL_CALL)
		return format("another address than %#x, the LED All Call's", number);
	return NULL;
}

/* The valid values, or NULL if this is one */
static const char *expected_value(const struct overlay *overlay, const char *name,
				  const char *value)
{
	struct strings choices = overlay_choices(overlay->tree, name);

	if (matches_any(name, "delay_us red_delay_us green_delay_us blue_delay_us"))
		choices = split("5 15 25 35", " ");
	if (strings_has(&choices, value))
		return NULL;
	if (strings_has(&choices, "true"))
		return "on, or left out";
	if (choices.count)
		return describe_choices(choices);
	if (streq(name, "backlight"))
		return matches_any(value, "on true yes y 1 off false no n 0") ? NULL : "on or off";
	if (streq(name, "bus"))
		return matches(value, "[a-z/]*") ? NULL : "the name of a bus, such as i2c3";
	if (streq(name, "sequence"))
		return is_sequence(value) ? NULL : "1 to 8 slots, such as red:2+green:1+off:1";
	if (matches_any(name, "label trigger"))
		return *value ? NULL : "a name";
	return expected_number(name, value);
}

static uint32_t colour_value(const struct overlay *overlay, const char *colour, const char *name)
{
	return overlay_get(overlay->tree, format("%s_%s", colour, name), 0);
}

/* A parameter for all colours undoes earlier ones for one colour. */
static void check_overridden(const struct boot *boot, const char *name, uint32_t value)
{
	for (int i = 0; i < NUM_COLOURS; i++) {
		const char *own = format("%s_%s", colour_names[i], name);
		uint32_t earlier = colour_value(&boot->overlay, colour_names[i], name);
		bool is_brighter = matches_any(name, "max_ua iref_ohms") && value > earlier;

		if (last_value(&boot->overlay.given, own) && value != earlier)
			report(is_brighter ? PROBLEM : NOTE,
			       "%s: %s overrides the earlier %s.\nPut %s first.",
			       boot->where, name, own, name);
	}
}

bool check_value(const struct boot *boot, const char *name, const char *value)
{
	const char *expected = expected_value(&boot->overlay, name, value), *meant;

	if (expected) {
		problem("%s: %s is '%s', and must be %s.\n%s", boot->where, name, value, expected,
			streq(name, "pwm_pin") ? header_pin_advice(number_of(value)) : "");
		return false;
	}
	check_overridden(boot, name, number_of(value));
	/* Drivers add triggers of their own, which a running kernel lists. */
	meant = streq(name, "trigger") ? trigger_meant(value, &(struct strings){}) : NULL;
	if (meant)
		report(sys.devices.count ? NOTE : PROBLEM,
		       "%s: the kernel has no trigger '%s' of its own.\nDid you mean %s?",
		       boot->where, value, meant);
	return true;
}

static bool has_colour(const struct overlay *overlay, const char *colour)
{
	return !last_value(&overlay->given, format("no_%s", colour));
}

static bool is_at_most(const struct overlay *overlay, const char *name, uint32_t value,
		       uint32_t limit, const char *source)
{
	if (value > limit)
		problem("%s's %s is %u, and must not exceed %u, %s.", overlay->name, name, value,
			limit, source);
	return value <= limit;
}

static bool check_current(const struct overlay *overlay, const char *colour)
{
	uint32_t full_ua = IREF_MICROVOLTS / (colour_value(overlay, colour, "iref_ohms") ?: 1);
	uint32_t max_ua = colour_value(overlay, colour, "max_ua");
	uint32_t min_ua = colour_value(overlay, colour, "min_ua");
	bool is_right = is_at_most(overlay, format("max_ua for %s", colour), max_ua, full_ua,
				   "which its resistor sets");

	is_right &= is_at_most(overlay, format("min_ua for %s", colour), min_ua, max_ua,
			       "its max_ua");
	if (min_ua || max_ua * MAX_CODE / full_ua >= DEFAULT_MIN_CODE)
		return is_right;
	problem("%s's max_ua for %s is under 1/16 of the resistor's %u.\n"
		"Name the real resistor with iref_ohms, or add a min_ua below max_ua.",
		overlay->name, colour, full_ua);
	return false;
}

static uint64_t frame_ns(const struct overlay *overlay, const char *mode)
{
	if (matches_any(mode, "strobe step"))
		return overlay_get(overlay->tree, "sync_width_us", DEFAULT_SYNC_WIDTH_US) * 1000ULL;
	return overlay_get(overlay->tree, "period_ns", 0) ?:
	       1000000000 / overlay_get(overlay->tree, "frame_rate_hz", DEFAULT_FRAME_RATE_HZ);
}

static void check_slots(const struct overlay *overlay)
{
	const char *mode = last_value(&overlay->given, "sync_mode") ?: "free";
	const char *sequence = last_value(&overlay->given, "sequence");
	struct strings slots = split(sequence ?: "", "+");
	uint32_t total = 0;
	bool is_lit = false;

	for (int i = 0; i < NUM_COLOURS && !sequence; i++)
		if (has_colour(overlay, colour_names[i]))
			strings_add(&slots, format("%s:1", colour_names[i]));
	list_for_each(slot, &slots)
		total += number_of(after(*slot, ":"));
	list_for_each(slot, &slots) {
		const char *colour = before(*slot, ":");
		uint32_t share = streq(mode, "step") ? total : number_of(after(*slot, ":"));
		uint32_t slot_us = frame_ns(overlay, mode) * share / (total ?: 1) / 1000;
		uint32_t delay_us = colour_value(overlay, colour, "delay_us") ?: DEFAULT_DELAY_US;

		is_lit |= !streq(colour, "off");
		if (!has_colour(overlay, colour)) {
			problem("%s's sequence has %s, but no_%s is set.", overlay->name, colour,
				colour);
		} else if (!streq(colour, "off") && slot_us < delay_us + LEAST_LIGHT_US) {
			problem("%s's slot for %s lasts %u us.\n"
				"It needs %u: its transition delay, and %d us of light.",
				overlay->name, colour, slot_us, delay_us + LEAST_LIGHT_US,
				LEAST_LIGHT_US);
			return;
		}
	}
	if (slots.count && !is_lit)
		problem("%s's sequence has no colour.", overlay->name);
}

static void check_timing(const struct overlay *overlay)
{
	const struct strings *given = &overlay->given;

	if (!last_value(given, "external")) {
		if (last_value(given, "sync_falling") && !last_value(given, "sync_pin"))
			note("sync_falling has no effect without sync_pin.");
		check_slots(overlay);
		return;
	}
	list_for_each(name, &overlay->parameters)
		if (matches_any(*name, TIMER_PARAMETERS) && last_value(given, *name))
			problem("%s cannot take %s with external.\n"
				"Only the driver's own sequence can be timed.",
				overlay->name, *name);
}

static void check_pca9685_parameters(const struct overlay *overlay)
{
	const char *too_short = "";

	for (int i = 0; i < NUM_COLOURS; i++) {
		const char *colour = colour_names[i];
		uint32_t channel = colour_value(overlay, colour, "channel");

		if (!has_colour(overlay, colour))
			continue;
		for (const char *const *other = colour_names; other < colour_names + i; other++)
			if (has_colour(overlay, *other) &&
			    colour_value(overlay, *other, "channel") == channel)
				problem("%s has %s and %s on channel %u.\n"
					"Change %s_channel or %s_channel.",
					overlay->name, *other, colour, channel, *other, colour);
		if (colour_value(overlay, colour, "delay_us") == 5)
			too_short = format("%s %s", too_short, colour);
	}
	if (*too_short && overlay_get(overlay->tree, "period_ns", 0) >= COARSE_PERIOD_NS)
		problem("%s's period_ns is too long for the delay_us of 5 of:%s.\n"
			"Keep period_ns under %d, or raise delay_us.",
			overlay->name, too_short, COARSE_PERIOD_NS);
	if (streq(last_value(&overlay->given, "default_state"), "keep"))
		note("default_state=keep has no effect with %s, which starts dark.", overlay->name);
}

/* Values that are valid alone, but that the driver refuses together */
void check_combinations(const struct overlay *overlay)
{
	const struct tree *tree = overlay->tree;
	bool has_pwm = !last_value(&overlay->given, "no_pwm");

	is_at_most(overlay, "default_brightness", overlay_get(tree, "default_brightness", 0),
		   overlay_get(tree, "max_brightness", has_pwm ? MAX_BRIGHTNESS : 1),
		   "the highest brightness");
	is_at_most(overlay, "min_on_ns", overlay_get(tree, "min_on_ns", 0),
		   overlay_get(tree, "pwm_period_ns", UINT32_MAX), "the period");
	if (!has_pwm && last_value(&overlay->given, "no_enable"))
		problem("With no_pwm and no_enable, nothing can switch %s.\nWire EN or DIM.",
			overlay->name);
	if (!skip_prefix(overlay->name, "lm3435"))
		return;

	/* Only the first wrong colour, as one parameter often sets all three */
	for (int i = 0; i < NUM_COLOURS; i++)
		if (has_colour(overlay, colour_names[i]) &&
		    !check_current(overlay, colour_names[i]))
			break;
	check_timing(overlay);
	if (ends_with(overlay->name, "-pca9685"))
		check_pca9685_parameters(overlay);
}
