// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LM3435's wires, with the LEDs unplugged. The fault that an open LED latches tells which of
 * the chip's CTRL pins got the pulses.
 */

#include <stdio.h>

#include "lm3435.h"

#define MOST_STARTUP_US	1000000

static const char *pulse_from_cold(const struct color *color)
{
	darken();
	clear_target_faults();
	power_down();
	light_color(color, LOW_BRIGHTNESS);
	return wait_for_lamp_fault();
}

static noreturn void explain_silence(void)
{
	if (target.enable.wired) {
		bool rises = ask("The chip does not answer. Measure EN (pin 28): is it near VIN?");

		power_down();
		if (read_lm3435(REG_FLT_RPT) >= 0) {
			recommend("enable_active=%s", target.enable.active_low ? "high" : "low");
			give_up("EN is inverted: the chip answers only while it should be off.");
		}
		if (!rises)
			give_up("EN does not rise.\n"
				"Check VIN, enable_pin, the wire and its transistors.");
	}
	give_up("I2C: nothing answers at %#x on bus %d.\n"
		"Check SDATA and SCLK, which may be crossed, SVDD, VIN and the common ground.",
		ADDRESS, lamp.bus);
}

/* The driver drops EN when it loses the PCA9685, and then the LM3435 is silent too. */
static void require_pca9685(const struct wire *ctrl)
{
	const char *device = find_by_phandle("/sys/bus/i2c/devices", "of_node", ctrl->phandle);
	unsigned int bus, address;

	if (device && sscanf(base_name(device), "%u-%x", &bus, &address) == 2 &&
	    read_i2c(bus, address, 0) < 0)
		give_up("I2C: the PCA9685 (%s) no longer answers.\n"
			"Check its SDA, SCL, VDD and ground, and then reboot.", base_name(device));
}

static void prove_i2c(const struct color *color)
{
	if (!strstr(pulse_from_cold(color), "io-error")) {
		verdict(OK, "I2C: the chip answers on bus %d.", lamp.bus);
		return;
	}
	if (lamp.has_pwms)
		require_pca9685(&color->ctrl);
	if (read_lm3435(REG_FLT_RPT) < 0)
		explain_silence();
	if (first_sample().fault == 1)
		give_up("FAULT is active with no fault latched.\n"
			"Check its wire, its divider, fault_pin and fault_active.");
	give_up("The chip answers, but the driver reports io-error.\n"
		"The log below has the cause, such as a loose wire or a busy bus.");
}

/* An open LED cannot read as a short once VOUT has settled, so try again while EN is high. */
static noreturn void explain_short(const char *fault)
{
	clear_target_faults();
	if (strstr(wait_for_lamp_fault(), "-short"))
		give_up("%s, with the LEDs unplugged.\nLook for a short on the board.", fault);
	recommend("startup_us=%d", MIN(4 * lamp.startup_us, MOST_STARTUP_US));
	give_up("VOUT has not settled %d us after EN, which reads as %s.", lamp.startup_us, fault);
}

/* Returns the colour that its pulses reach, or "". "kind" ends the names of the parameters. */
static const char *prove_ctrl(const struct color *color, const char *kind)
{
	const char *pin = format("%s %u", lamp.has_pwms ? "channel" : "GPIO", color->ctrl.number);
	const char *fault = pulse_from_cold(color), *name = color->name, *reached = "";

	if (strstr(fault, "-short"))
		explain_short(fault);
	if (ends_with(fault, "-open") && !strchr(fault, ' '))
		reached = pool_copy(fault, strcspn(fault, "-"));

	if (streq(reached, name))
		verdict(OK, "CTRL: %s pulses %s.", pin, name);
	else if (*reached)
		verdict(PROBLEM, "CTRL: %s is meant for %s, but pulses %s.", pin, name, reached);
	else if (streq(fault, "none"))
		verdict(PROBLEM, "CTRL: %s latched no open %s LED.\n"
			"Check that the LED is unplugged, then the wire, %s_%s and %s.",
			pin, name, name, kind, lamp.has_pwms ? "that /OE is low" : "ctrl_active");
	else
		verdict(PROBLEM, "CTRL: pulses on %s gave %s.", pin, fault);
	return reached;
}

static void prove_ctrl_pins(void)
{
	const char *kind = lamp.has_pwms ? "channel" : "pin";
	struct strings reached = {};

	list_for_each(color, &lamp)
		strings_add(&reached, prove_ctrl(color, kind));

	/* Crossed wires need no soldering, if each colour has a pin of its own. */
	list_for_each(color, &lamp)
		if (!strings_has(&reached, color->name))
			exit(EXIT_FAILURE);
	for (size_t i = 0; i < reached.count; i++)
		if (!streq(reached.item[i], lamp.item[i].name))
			recommend("%s_%s=%u", reached.item[i], kind, lamp.item[i].ctrl.number);
	stop_on_problem();
}

/* Right after a fault: the driver has noted whether it came by the wire. */
static void prove_fault(void)
{
	if (streq(read_attr(target.device, "fault_detection"), "full"))
		verdict(OK, "FAULT: it rises with a fault.");
	else if (!target.fault.wired)
		verdict(SKIPPED, "FAULT: it is not wired, so the driver polls the chip.");
	else if (first_sample().fault == 1)
		verdict(OK, "FAULT: it rises with a fault, but its interrupt may be lost.");
	else
		give_up("FAULT stays low with a fault latched.\n"
			"Check its wire, its divider and fault_pin.");
}

/* An inverted pin latches the same fault, but would hold its LED on at the resistor's current. */
static void prove_resting_level(void)
{
	if (!ask("Measure RCTRL, GCTRL and BCTRL (pins 20, 18 and 19): are all under 0.5 V?"))
		give_up("CTRL rests high, which would give an LED the resistor's current.\n%s",
			lamp.has_pwms ? "Nothing may invert the PCA9685's outputs." :
					"Check ctrl_active against the circuit.");
	verdict(OK, "CTRL: each pin rests low.");
}

/* A chip that still answers with EN low is off only if its latch cleared. */
static void prove_enable(int gledh, int latch)
{
	if (gledh >= 0 && latch < 0)
		give_up("The chip answers with EN low, so EN may not switch it off.\n"
			"The step 'A second fault' tells. Without that, measure EN (pin 28).");
	if (gledh >= 0 && latch)
		give_up("EN does not switch the chip off.\n"
			"Check enable_pin, the wire and its transistors. The chip pulls EN up.");
	verdict(OK, "EN: it switches the chip on and off.");
	if (gledh < 0)
		verdict(OK, "I2C with EN low: the chip does not answer.");
	else
		verdict(DIFFERS, "I2C with EN low: the chip answers, and GLEDH (01h) reads 0x%02x.",
			gledh);
}

void prove_lm3435_wires(void)
{
	int gledh, latch;

	require_step("The wires", "Switch VIN off, unplug all the LEDs, and switch VIN on.\n"
		     "This pulses each CTRL pin in turn, at the lowest current.");
	prove_i2c(lamp.item);
	prove_ctrl_pins();
	prove_fault();
	power_down();
	prove_resting_level();
	gledh = read_lm3435(REG_GLEDH);
	latch = try_without_driver();
	if (target.enable.wired)
		prove_enable(gledh, latch);
	else
		verdict(SKIPPED, "EN: it is not wired.");
	stop_on_problem();
}
