// SPDX-License-Identifier: GPL-2.0-only
/*
 * What only the user's meter can prove. The Pi reads 5 V as it reads 3.3 V, and a short draws its
 * current whatever EN does.
 */

#include "bringup.h"

/* A 3.3 V rail may be a little high. */
#define MOST_VOLTS		3.35
/* Under this, the pin was low, or is too weak for the Pi. */
#define LEAST_HIGH_VOLTS	2

static double ask_volts(const char *wires)
{
	const char *question = format("What was the highest reading on %s?", wires);
	double volts = ask_reading(question, "V", 0, 100, "3.1") / 1e3;

	if (volts > MOST_VOLTS)
		give_up("%g V on %s can destroy the Pi.\n"
			"Switch VIN off now. Check the divider, the buffer or the transistors.",
			volts, wires);
	return volts;
}

void confirm_measured(const char *how)
{
	tell("\n== The meter ==\n"
	     "A wire above 3.3 V destroys the Pi. Measure each at the Pi's end, unplugged from\n"
	     "the Pi, with no LEDs and the highest VIN: first with EN off, then with it on.\n"
	     "%s\nThe manual's page 'Wiring a Pi' has each step.", how);
	if (!ask("Have you measured every wire in that way?"))
		give_up("The wires are not measured.\nTake them off the Pi, and do that first.");
}

/* A low pin passes any voltmeter, so the reading must be a high level. */
void confirm_output(const char *name, const struct wire *wire)
{
	double volts;

	if (!wire->wired && !ask("Does a wire go from %s to the Pi?", name))
		return;
	volts = ask_volts(format("%s's wire", name));
	if (volts < LEAST_HIGH_VOLTS)
		give_up("%g V on %s's wire is no high level.\n"
			"Take the wire off the Pi, and measure it while %s is high.",
			volts, name, name);
	verdict(OK, "%s's wire reaches %g V.", name, volts);
}

void confirm_the_rest(const char *wires)
{
	verdict(OK, "The other wires reach %g V.",
		ask_volts(format("the other wires (%s)", wires)));
	if (!ask("Is there a fuse in the supply's positive lead?"))
		give_up("Only a fuse ends a short on the output.\nSee the manual's 'Wiring a Pi'.");
	confirm_no_short();
}

void confirm_no_short(void)
{
	if (!ask("With VIN off and the output run down, put an ohmmeter from the LEDs' anode to\n"
		 "ground, and from each cathode. Does each reading settle above 100 Ohm?"))
		give_up("An anode or a cathode may be on ground. Leave VIN off.\n"
			"Look at the wires, and at the LEDs' heat sink.");
}
