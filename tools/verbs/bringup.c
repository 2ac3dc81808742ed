// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <unistd.h>

#include "bringup/bringup.h"
#include "verbs.h"

static int print_usage(FILE *out, int status)
{
	fprintf(out, "usage: %s [DEVICE | --version]\n\n"
		"Guides the first power-up of an LM3435 or LM3431, and asks before each step.\n"
		"It asks for your meter's readings, tests the wires with the LEDs unplugged,\n"
		"and then the LEDs at low light.\n\n"
		"  DEVICE     the chip, such as 1-0028 or lm3431, if there are several\n"
		"  --version  print the version of lm343x\n\n"
		"The exit status is 1 after a problem or a stop, and 2 if it cannot start.\n",
		command_name);
	return status;
}

int verb_bringup(int argc, char **argv)
{
	bool is_lm3435;

	if (argc == 2 && (streq(argv[1], "--help") || streq(argv[1], "-h")))
		return print_usage(stdout, EXIT_SUCCESS);
	if (argc > 2 || (argc == 2 && !matches(argv[1], "[!-]*")))
		return print_usage(stderr, EXIT_USAGE);
	if (geteuid())
		die("this needs root: sudo %s", command_name);

	setenv("PATH", format("%s:/usr/sbin:/sbin", getenv("PATH") ?: "/usr/bin:/bin"), true);
	find_target(argv[1]);
	require_levels();
	is_lm3435 = streq(target.chip, "lm3435");
	(is_lm3435 ? prepare_lm3435 : prepare_lm3431)();

	hold_signals();
	guard_target();
	atexit(end_bringup);
	darken();
	(is_lm3435 ? bring_up_lm3435 : bring_up_lm3431)();
	bringup_findings.complete = true;
	exit(EXIT_SUCCESS);
}
