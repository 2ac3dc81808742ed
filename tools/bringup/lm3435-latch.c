// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435 without its driver: what its fault latch does, and whether FAULT stops a PCA9685 */

#include "lm3435.h"

/* The first pulse may not count, and a fault latches at the third in a row. */
#define LATCH_PULSES	4
#define OPEN_TRIES	5

/* What 07h held, and whether the user found /OE high */
struct latch {
	int first, second, after_en_low;
	bool oe_high;
};

/* The chip's own word, as the user's is not enough to run it at the resistor's current */
static void require_open_leds(void)
{
	darken();
	clear_target_faults();
	list_for_each(color, &lamp) {
		light_color(color, LOW_BRIGHTNESS);
		for (int i = 1; !strstr(wait_for_lamp_fault(), format("%s-open", color->name)); i++)
			if (i == OPEN_TRIES)
				give_up("The %s LED is no longer open. Unplug it.", color->name);
	}
	darken();
}

static void set_enable(bool on)
{
	if (target.enable.wired)
		drive_wire(&target.enable, on);
	wait_ms(lamp.startup_us / 1000 + 10);
}

static struct latch latch_two_faults(void)
{
	struct latch latch;

	set_enable(true);
	write_lm3435(REG_FLT_RPT, 0);
	write_lm3435(REG_FLT_RPT, 1);
	pulse_wire(&lamp.item[0].ctrl, LATCH_PULSES);
	latch.first = read_lm3435(REG_FAULT);
	if (lamp.count > 1)
		pulse_wire(&lamp.item[1].ctrl, LATCH_PULSES);
	latch.second = read_lm3435(REG_FAULT);
	/* No second fault is also what a chip gives that latches only one. */
	latch.oe_high = lamp.has_pwms && latch.first > 0 && latch.second == latch.first &&
			ask("Measure the PCA9685's /OE (pin 23): is it above 2.3 V?");
	set_enable(false);
	set_enable(true);
	latch.after_en_low = read_lm3435(REG_FAULT);
	set_enable(false);
	return latch;
}

static const char *hex(int value)
{
	return value < 0 ? "" : format("0x%02x", value);
}

static void judge_latch(const struct latch *latch, bool relies_on_oe)
{
	const char *second = hex(latch->second);

	if (latch->first <= 0 || latch->second < 0 || latch->after_en_low < 0)
		give_up("Without the driver, 07h read '%s', '%s' and '%s'.", hex(latch->first),
			second, hex(latch->after_en_low));
	if (lamp.count == 1)
		verdict(SKIPPED, "A second fault: the board has only one colour.");
	else if (latch->oe_high)
		verdict(SKIPPED, "A second fault: /OE stops the pulses at the first.");
	else if (latch->second == latch->first)
		verdict(DIFFERS, "A second fault does not latch while FAULT is high (07h: %s).",
			second);
	else
		verdict(OK, "A second fault latches while FAULT is high (07h: %s).", second);

	if (latch->oe_high)
		verdict(OK, "/OE: FAULT takes it high.");
	if (latch->oe_high && !relies_on_oe)
		recommend("fault_to_oe");
	if (!latch->oe_high && relies_on_oe)
		verdict(PROBLEM, "FAULT does not take /OE high, though the driver relies on that.\n"
			"Check that wire, from before the divider, or remove fault_to_oe.");
}

static bool offer_second_fault(const struct wires *wires)
{
	/* Without its driver, a chip on a switched supply has no power. */
	if (!can_drive(wires) || has_file(target.node, "vin-supply") ||
	    has_file(target.node, "svdd-supply")) {
		verdict(SKIPPED, "A second fault: the chip cannot be run without its driver here.");
		return false;
	}
	return offer_step("A second fault",
			  "Keep the LEDs unplugged. This unbinds the driver for a moment,\n"
			  "and pulses the CTRL pins at the resistor's current.");
}

/* Returns what 07h held after EN had been low, or -1 if the step was left out. */
int try_without_driver(void)
{
	bool relies_on_oe = has_file(target.node, "ti,fault-disables-pwms");
	struct wires wires = {};
	struct latch latch;

	for (size_t i = 0; i < lamp.count; i++)
		*list_append(&wires) = &lamp.item[i].ctrl;
	if (target.enable.wired)
		*list_append(&wires) = &target.enable;
	if (!offer_second_fault(&wires)) {
		if (relies_on_oe)
			verdict(SKIPPED, "/OE: that step tests its wire. Do not rely on it yet.");
		return -1;
	}

	require_open_leds();
	take_wires(&wires);
	latch = latch_two_faults();
	give_back_wires();
	judge_latch(&latch, relies_on_oe);
	return latch.after_en_low;
}
