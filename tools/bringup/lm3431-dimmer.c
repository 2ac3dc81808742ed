// SPDX-License-Identifier: GPL-2.0-only
/* The LM3431's light, its soft start and its shortest on-time */

#include <libfdt.h>
#include <math.h>

#include "lm3431.h"

#define FULL_BRIGHTNESS		1023
#define LOW_PERCENT		20
#define STARTS			5
#define NAMES_LIMIT		4096
#define TABLE_LIMIT		65536
#define MOST_SOFT_START_US	1000000
/* The longest that one on-time is tried for */
#define HOLD_MS			60000
/* SNVS547F: no fault is sensed for this long in each on-time. */
#define BLANKING_NS		1600

struct dimmer dimmer;

/* With a backlight's brightness-levels */
static long long table_on_ns(long brightness)
{
	const struct dimmer *d = &dimmer;
	const fdt32_t *below = d->levels + brightness / d->steps;
	double level = fdt32_ld(below), full = fdt32_ld(d->levels + d->num_levels - 1);

	if (brightness % d->steps)
		level += (fdt32_ld(below + 1) - level) * (brightness % d->steps) / d->steps;
	return level ? MAX((long long)(d->period_ns * level / full), d->min_on_ns) : 0;
}

/* A table may begin with dark levels, and its first lit one may be above the floor. */
static void read_table(struct dimmer *d)
{
	size_t size = 0;

	d->least_brightness = 1;
	d->levels = (void *)read_file(format("%s/brightness-levels", target.node), TABLE_LIMIT,
				      &size);
	if (!d->levels)
		return;
	d->num_levels = size / sizeof(*d->levels);
	d->steps = node_cell(target.node, "num-interpolated-steps", 0, 0) ?: 1;
	if (d->num_levels < 2 || d->max_brightness > (d->num_levels - 1) * d->steps)
		die("%s's brightness-levels do not match its max_brightness.", target.id);
	while (d->least_brightness < d->max_brightness && !table_on_ns(d->least_brightness))
		d->least_brightness++;
	d->min_on_ns = MAX(table_on_ns(d->least_brightness), d->min_on_ns);
}

/* What brightness_for() gives in the end, as a table may be coarse */
static long long reachable_ns(long long on_ns)
{
	long brightness = brightness_for(on_ns);

	if (brightness == dimmer.least_brightness)
		return dimmer.min_on_ns;
	return dimmer.levels ? table_on_ns(brightness) : on_ns;
}

void prepare_lm3431(void)
{
	const char *node = target.node;
	struct strings lights = target_lights();
	long long hz = node_cell(node, "ti,dim-frequency-hz", 0, 0) ?: 200;
	size_t size = 0;
	char *channels = read_file(format("%s/io-channel-names", node), NAMES_LIMIT, &size);
	struct dimmer *d = &dimmer;

	d->led = lights.count ? lights.item[0] : target.device;
	if (!parse_long(read_attr(d->led, "max_brightness"), 1, INT_MAX, &d->max_brightness))
		die("%s has no LED or backlight. See: sudo lm343x doctor", target.id);
	d->is_backlight = has_file(d->led, "bl_power");
	d->dims_itself = !has_file(node, "pwms") &&
			 !(channels && fdt_stringlist_contains(channels, size, "dim"));
	d->fault_delay_us = node_cell(node, "ti,fault-delay-us", 0, 5000);
	d->soft_start_us = node_cell(node, "ti,soft-start-us", 0, 20000);
	d->min_on_ns = node_cell(node, "ti,min-on-time-ns", 0, 10000);
	d->period_ns = node_cell(node, "pwms", 2, 1000000000 / hz);
	d->low_ns = d->min_on_ns + (d->period_ns - d->min_on_ns) * LOW_PERCENT / 100;
	read_table(d);
	if (d->levels)
		d->low_ns = reachable_ns(d->low_ns);
	d->low_brightness = d->dims_itself ? d->least_brightness : brightness_for(d->low_ns);
}

long brightness_for(long long on_ns)
{
	long brightness = dimmer.least_brightness;
	double share = 0;

	if (dimmer.levels) {
		while (brightness < dimmer.max_brightness && table_on_ns(brightness + 1) <= on_ns)
			brightness++;
		return brightness;
	}
	if (on_ns > dimmer.min_on_ns)
		share = (double)(on_ns - dimmer.min_on_ns) / (dimmer.period_ns - dimmer.min_on_ns);
	/* A backlight's own scale follows CIE 1931's lightness. */
	if (dimmer.is_backlight)
		share = share > 0.008856 ? 1.16 * cbrt(share) - 0.16 : 9.033 * share;
	return MIN((long)(1.5 + (FULL_BRIGHTNESS - 1) * share), dimmer.max_brightness);
}

void light_strings(long brightness)
{
	if (has_file(target.device, "ambient"))
		put_number(target.device, "ambient/enable", 0);
	put_number(dimmer.led, "brightness", brightness);
	if (dimmer.is_backlight)
		put_number(dimmer.led, "bl_power", 0);
}

/* These come from DLY, so they hold whatever the state of DIM and LEDOFF. Returns any other. */
const char *stop_on_string_fault(void)
{
	const char *fault = target_fault();

	if (streq(fault, "shutdown") || streq(fault, "restarting") ||
	    streq(fault, "led-open-or-short") || ends_with(fault, "io-error"))
		give_up("With the strings connected, the driver reports %s.\n"
			"Check each string, that no cathode is grounded, and DLY's wire.", fault);
	return fault;
}

/*
 * The most that it can have taken, from before EN rose to after LEDOFF first fell. LEDOFF is high
 * during start-up (SNVS547F), but not before VCC has risen.
 */
static long long time_soft_start(void)
{
	struct sample now = first_sample();
	long long en_low_us = 0;
	bool was_high = false;

	light_strings(dimmer.low_brightness);
	for (; now.before_us < START_MS * 1000; next_sample(&now)) {
		if (!now.enable)
			en_low_us = now.before_us;
		else if (now.ledoff == 1)
			was_high = true;
		else if (!now.ledoff && was_high)
			return now.after_us - en_low_us;
	}
	return LLONG_MAX;
}

/* Reading the pins, a busy CPU and the PWM's phase only add time, so the shortest is the best. */
void measure_soft_start(void)
{
	long long least_us = LLONG_MAX, us;

	if (!offer_step("Soft start",
			format("This starts the chip %d times, at the same level.", STARTS)))
		return;
	for (int i = 0; i < STARTS; i++) {
		power_down();
		us = time_soft_start();
		least_us = MIN(least_us, us);
		/* Time for the driver to find the strings sound, and count no failed start */
		wait_ms(1000);
		stop_on_string_fault();
	}
	darken();

	if (least_us == LLONG_MAX)
		give_up("Soft start did not end within %d ms.", START_MS);
	verdict(OK, "Soft start takes %lld us or less.", least_us);
	/* A quarter more, for temperature and ageing */
	recommend("soft_start_us=%lld", MIN(least_us * 5 / 4, MOST_SOFT_START_US));
}

/* Twice the time that DLY would need to charge */
static long long hold_ms(long long on_ns)
{
	if (on_ns <= BLANKING_NS)
		return LLONG_MAX;
	return 2 * dimmer.fault_delay_us * dimmer.period_ns / (on_ns - BLANKING_NS) / 1000 + 600;
}

static bool raises_no_fault(long long on_ns)
{
	const char *fault;

	light_strings(brightness_for(on_ns));
	wait_ms(hold_ms(on_ns));
	fault = target_fault();
	if (streq(fault, "none"))
		return true;
	if (!streq(fault, "led-open-or-short") && !streq(fault, "unclassified"))
		give_up("At an on-time of %lld ns, the driver reports %s.", on_ns, fault);
	darken();
	verdict(DIFFERS, "An on-time of %lld ns reads as %s.", on_ns, fault);
	return false;
}

static void judge_lowest_light(long long tested_ns)
{
	long long min_ns = dimmer.min_on_ns;

	if (tested_ns > min_ns) {
		light_strings(dimmer.least_brightness);
		verdict(SKIPPED, "Faults at on-times under %lld ns: they show too late or never.\n"
			"The chip senses none in the first %d ns of each.", tested_ns, BLANKING_NS);
	}
	if (ask("Is the light steady?")) {
		verdict(OK, "An on-time of %lld ns is steady%s.", min_ns,
			tested_ns > min_ns ? "" : ", and raises no fault");
	} else {
		verdict(DIFFERS, "An on-time of %lld ns is unsteady.", min_ns);
		recommend("min_on_ns=%lld", MIN(2 * min_ns, dimmer.period_ns));
	}
	darken();
}

void find_shortest_on_time(void)
{
	long long good_ns, on_ns;

	if (!offer_step("The shortest on-time",
			"This dims the strings in steps, down to brightness 1.\n"
			"It can take two minutes. Watch whether the light stays steady."))
		return;
	light_strings(dimmer.low_brightness);
	wait_ms(START_MS);
	for (good_ns = dimmer.low_ns; good_ns > dimmer.min_on_ns; good_ns = on_ns) {
		on_ns = reachable_ns(good_ns / 2);
		if (hold_ms(on_ns) > HOLD_MS)
			break;
		if (!raises_no_fault(on_ns)) {
			recommend("min_on_ns=%lld", good_ns);
			return;
		}
	}
	judge_lowest_light(good_ns);
}
