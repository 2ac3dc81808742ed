// SPDX-License-Identifier: GPL-2.0-only
/* The order of the LM3431's steps, and its wires */

#include "lm3431.h"

/* Enough to tell a duty cycle of a third from one of a half */
#define SAMPLES		200
#define PERIODS		10
/* DLY is high before a shutdown too, while LEDOFF still follows DIM. */
#define STEADY_US	20000
/* From a new brightness to the rise of EN, on a busy Pi */
#define REACTION_US	20000

static const char how_to_measure[] =
	"With EN on, LEDOFF (pin 19) is at 5 V while DIM is low. Then put 3.3 V on DIM:\n"
	"DLY (pin 16) goes to 3.6 V. Measure every wire in both states.\n"
	"With auto-restart, DLY stays lower. Take its wire off the chip, and put 5 V on\n"
	"that end through 1 kOhm.";

struct start {
	bool dly_rose;
	int last_dly, ledoff_in_shutdown;
};

static bool has_shut_down(void)
{
	void *mark = pool_mark();
	const char *fault = target_fault();
	bool down = strstr(fault, "shutdown") || strstr(fault, "restarting");

	pool_release(mark);
	return down;
}

/* Without a pause, as the driver drops EN soon after a shutdown */
static struct start watch_start(void)
{
	struct start start = { .ledoff_in_shutdown = -1 };
	struct sample now = first_sample();
	long long steady_since_us = 0;

	light_strings(dimmer.low_brightness);
	do {
		int ledoff = now.ledoff;

		next_sample(&now);
		if (!now.enable || !now.dly || now.ledoff != ledoff)
			steady_since_us = now.after_us;
		if (now.before_us - steady_since_us >= STEADY_US)
			start.ledoff_in_shutdown = now.ledoff;
		start.dly_rose |= now.dly == 1;
	} while (now.after_us < START_MS * 1000 + dimmer.fault_delay_us && !has_shut_down());
	start.last_dly = now.dly;
	return start;
}

/* A sound chip also gives a pulse on DLY, at the end of soft start. */
static bool shows_open_strings(const struct start *start, const char *fault)
{
	return streq(fault, "shutdown") || streq(fault, "restarting") ||
	       (streq(fault, "unclassified") && start->dly_rose) ||
	       (start->last_dly == 1 && !streq(fault, "none"));
}

static void require_dly_low(void)
{
	if (!first_sample().dly)
		return;
	if (ask("DLY is active already. Measure EN (pin 28): is it under 0.5 V?"))
		give_up("DLY is active while the chip is off.\nCheck %s.",
			"dly_pin, dly_active, the buffer, and whether LEDOFF is in its place");
	give_up("EN does not switch the chip off.\n"
		"Check enable_pin, enable_active, the wire and its transistors.");
}

static noreturn void explain_no_dly(void)
{
	if (ask("DLY does not rise. Measure EN (pin 28): is it above 1.3 V?"))
		give_up("DLY does not show the open strings.\n"
			"Check that they are unplugged, then dly_pin, the wire and its buffer.");
	give_up("EN does not rise.\n"
		"Check VIN, enable_pin, the wire, its transistors and its divider.");
}

/* An over-voltage charges DLY and shuts the chip down. Returns LEDOFF's level then. */
static int prove_enable_and_dly(void)
{
	struct start start;
	const char *fault;

	require_step("The wires", "Switch VIN off, unplug all the strings, and switch VIN on.\n"
		     "This starts the chip, which then shuts down for an over-voltage.");
	if (target.enable.wired) {
		power_down();
		require_dly_low();
	}
	clear_target_faults();
	start = watch_start();
	fault = target_fault();
	if (!shows_open_strings(&start, fault))
		explain_no_dly();
	power_down();
	verdict(OK, "DLY: it rises with the strings open, and the driver reports %s.", fault);
	if (target.enable.wired) {
		require_dly_low();
		verdict(OK, "EN: it switches the chip on and off.");
	}
	return start.ledoff_in_shutdown;
}

/* Just after a start, as the driver soon takes crossed wires for a shutdown */
static bool dly_follows_dim(void)
{
	long long for_us = REACTION_US + dimmer.soft_start_us + PERIODS * dimmer.period_ns / 1000;
	int edges = 0;

	for (struct sample now = first_sample(); now.after_us < for_us;) {
		int dly = now.dly;

		next_sample(&now);
		edges += now.dly != dly;
	}
	return edges >= PERIODS / 2;
}

/* The share of the time that it is active. That is 0 or 1 only if it never changed. */
static double ledoff_share(void)
{
	long long for_us = PERIODS * dimmer.period_ns / 1000;
	struct sample now = first_sample();
	int active = 0, count;

	for (count = 0; count < SAMPLES || now.after_us < for_us; count++) {
		next_sample(&now);
		active += now.ledoff == 1;
	}
	return (double)active / count;
}

static void judge_dim(bool inverted)
{
	if (dimmer.low_brightness == dimmer.least_brightness) {
		if (!ask("Did the strings light?"))
			give_up("The strings stay dark.\nCheck VIN and EN.");
	} else if (ask("Did the strings light, and then get dimmer?")) {
		verdict(OK, "DIM: it dims the strings.");
	} else if (inverted) {
		give_up("DIM is inverted.\nCheck pwm_active against the circuit.");
	} else {
		give_up("DIM does not dim the strings.\n"
			"Check pwm_pin, the wire, MODE/F, and then VIN, EN and the strings.");
	}
}

static void judge_ledoff(bool toggles, bool inverted)
{
	if (!toggles)
		give_up("LEDOFF does not follow the light.\n"
			"Check ledoff_pin, the wire and its buffer.");
	if (inverted) {
		recommend("ledoff_active=%s", target.ledoff.active_low ? "high" : "low");
		give_up("LEDOFF is inverted.");
	}
	verdict(OK, "LEDOFF: it follows the light.");
}

static void prove_dim_and_ledoff(void)
{
	bool toggles, inverted;
	const char *fault;
	double share;

	clear_target_faults();
	light_strings(dimmer.low_brightness);
	if (target.ledoff.wired && target.dly.wired && dly_follows_dim()) {
		recommend("dly_pin=%u", target.ledoff.number);
		recommend("ledoff_pin=%u", target.dly.number);
		give_up("DLY and LEDOFF are crossed.");
	}
	wait_ms(START_MS);
	share = ledoff_share();
	fault = stop_on_string_fault();
	light_strings(MAX(dimmer.low_brightness / 4, dimmer.least_brightness));
	wait_ms(1000);
	darken();

	toggles = share > 0 && share < 1;
	/* Only a duty cycle well under a half can tell. */
	inverted = toggles && share < 0.5 && !dimmer.dims_itself &&
		   3 * dimmer.low_ns < dimmer.period_ns;
	judge_dim(inverted);
	if (target.ledoff.wired)
		judge_ledoff(toggles, inverted);
	if (!streq(fault, "none"))
		give_up("With the strings connected, the driver reports %s.", fault);
}

/* Only once LEDOFF's wire is proved */
static void judge_level(const char *when, int assumed, int found)
{
	if (found >= 0)
		verdict(found == assumed ? OK : DIFFERS, "LEDOFF is %s %s.", found ? "high" : "low",
			when);
	else if (target.ledoff.wired)
		verdict(SKIPPED, "LEDOFF %s: it could not be read.", when);
}

void bring_up_lm3431(void)
{
	const char *how = dimmer.dims_itself ? "the board's own level. Cover its photodiode" :
		format("up to %lld %%, and then lower", 100 * dimmer.low_ns / dimmer.period_ns);
	int in_shutdown = -1, without_vin;

	confirm_ratings();
	confirm_measured(how_to_measure);
	confirm_output("LEDOFF", &target.ledoff);
	confirm_output("DLY", &target.dly);
	confirm_the_rest("EN, DIM, any I2C");
	if (target.dly.wired)
		in_shutdown = prove_enable_and_dly();
	else
		verdict(SKIPPED,
			"DLY: it is not wired, so only the light can prove the other wires.");

	require_step("VIN off", "Switch VIN off, and connect the strings. Leave VIN off.");
	without_vin = first_sample().ledoff;
	confirm_no_short();
	require_step("The strings", format("Switch VIN on. This lights the strings at %s.\n"
					   "Watch them, but do not look into them.", how));
	prove_dim_and_ledoff();
	judge_level("in a shutdown", 1, in_shutdown);
	judge_level("without VIN", 0, without_vin);

	if (target.enable.wired && target.ledoff.wired)
		measure_soft_start();
	else
		verdict(SKIPPED, "Soft start: timing it needs EN and LEDOFF. Use lm343x config.");
	if (!dimmer.dims_itself)
		find_shortest_on_time();
}
