// SPDX-License-Identifier: GPL-2.0-only
/* Whether the parts around an LM3431 stand its output, before it is ever started */

#include "lm3431.h"

/* SNVS547F: AFB at the end of soft start, its over-voltage threshold, and the most on SC */
#define AFB_START_MV	1850
#define AFB_TYPICAL_MV	2000
#define AFB_WORST_MV	2220
#define SC_MOST_VOLTS	40

struct resistor {
	long long ohms, permille;
};

static struct resistor ask_resistor(const char *where, const char *example)
{
	const char *question = format("Which resistor goes from %s?", where);
	struct resistor resistor;

	resistor.ohms = ask_reading(question, "Ohm", 100, 10000000, example) / 1000;
	resistor.permille = howmany(ask_reading("What is its tolerance?", "%", 0, 20, "1"), 100);
	return resistor;
}

/* To the nearest 0.1 V */
static double output_volts(int afb_mv, long long top, long long bottom)
{
	return (afb_mv * (top + bottom) / bottom + 50) / 100 / 10.0;
}

static double ask_worst_output(void)
{
	struct resistor top, bottom;
	double worst;

	for (;;) {
		top = ask_resistor("the output to AFB (pin 14)", "100k");
		bottom = ask_resistor("AFB to ground", "7.68k");
		if (top.ohms >= 3 * bottom.ohms / 2 && top.ohms <= 100 * bottom.ohms)
			break;
		tell("No board has those: the first is 1.5 to 100 times the second.\n"
		     "Are they swapped, or is a k missing?");
	}
	worst = output_volts(AFB_WORST_MV, top.ohms * (1000 + top.permille),
			     bottom.ohms * (1000 - bottom.permille));
	tell("Each start takes the output to %g V.\n"
	     "The threshold is %g V typically, and %g V at worst.",
	     output_volts(AFB_START_MV, top.ohms, bottom.ohms),
	     output_volts(AFB_TYPICAL_MV, top.ohms, bottom.ohms), worst);
	return worst;
}

void confirm_ratings(void)
{
	double worst, rating;

	if (!ask("Do the input capacitors stand the highest VIN? RD-169's are for 10 V."))
		give_up("VIN is too high for the input capacitors.\nFit others, or lower VIN.");

	tell("\n== The output voltage ==\n"
	     "With no strings, the output rises to the over-voltage threshold. Two resistors\n"
	     "set that. Find them by their place, as each board numbers them differently.");
	worst = ask_worst_output();
	if (worst > SC_MOST_VOLTS)
		tell("WARNING: a shorted string puts the output on SC, which stands only 40 V.");
	tell("These must stand that: the output capacitors, the converter's diode, the NFET\n"
	     "(count it as 1 V less), the strings' transistors and the diodes on CFB and SC.");
	rating = ask_reading("What is the lowest of their ratings?", "V", 1, 1000, "50") / 1e3;
	if (rating < worst)
		give_up("The output can reach %g V, on a part for %g V.\n"
			"Fit a part with a higher rating, or lower the threshold.", worst, rating);
	verdict(OK, "The output can reach %g V, and its parts stand %g V.", worst, rating);
}
