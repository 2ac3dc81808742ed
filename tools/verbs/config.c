// SPDX-License-Identifier: GPL-2.0-only
/* lm343x config: does the datasheets' sums for a board's parts, and prints its lines */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "config/config.h"
#include "verbs.h"

#define FILE_LIMIT	65536

static const char help[] =
	"Does the datasheets' sums for a board's parts, and prints its lines for\n"
	"config.txt, or with --dts its node for another board's device tree. It changes\n"
	"nothing. Names in brackets are optional.\n\n"
	"lm3435 and lm3435-pca9685\n"
	"  vin             the supply's range, such as 2.7-5.5V\n"
	"  inductor        its inductance, such as 2.2uH\n"
	"  [isat]          its saturation current\n"
	"  rt              the resistor on RT, such as 499k\n"
	"  iref            the resistor on IREF, such as 16.5k\n"
	"  vf              the LED's forward voltage, or its range\n"
	"  rating          the highest current that the LED stands\n"
	"  [no_red]        a colour that the board lacks; or no_green, no_blue\n"
	"  For one colour, put red_, green_ or blue_ before iref, vf or rating.\n\n"
	"lm3431, and rd169, which needs only ss and dly\n"
	"  ss, dly         the capacitors on SS/SH and on DLY, such as 47n\n"
	"  sns             a string's sense resistor, such as 7R5\n"
	"  refin_top       the resistor from REF to REFIN\n"
	"  refin_bottom    the resistor from REFIN to ground\n"
	"  [refin]         the voltage on REFIN, in place of those two\n"
	"  [dim]           the dimming frequency; 200Hz by default\n"
	"  [mode]          in its place, the capacitor on MODE/F, if the board dims itself\n"
	"  [min_on]        the on-time of brightness 1; 10us by default\n"
	"  [rating]        the highest current that a string stands\n"
	"  [vin, vout, strings]  the supply, the output and the count, for the fuse\n"
	"  [auto_restart]  LEDOFF is grounded\n\n"
	"A tolerance, a rating, a package or a dielectric may follow a value, as in\n"
	"ss=47nF 10% 50V X7R. FILE has a NAME=VALUE on each line, and arguments override\n"
	"it. Or it is a CSV file, such as KiCad's, whose parts you name as in iref=R3.\n\n"
	"The exit status is 1 if the parts cannot work, and 2 for wrong arguments.\n"
	"No line is printed then.\n";

static int print_help(FILE *out, int status)
{
	fprintf(out, "usage: %s lm3435|lm3435-pca9685|lm3431|rd169\n", command_name);
	fprintf(out, "%21s[--file FILE] [--dts] [--json] [NAME=VALUE...]\n", "");
	fprintf(out, "       %s --version\n\n%s", command_name, help);
	return status;
}

/* Not read_file(), as the list may come through a pipe, such as /dev/stdin. */
static void read_list(struct config *c, const char *file)
{
	char *data = pool_alloc(FILE_LIMIT + 1);
	FILE *stream = fopen(file, "r");
	size_t size = stream ? fread(data, 1, FILE_LIMIT + 1, stream) : 0;

	if (!stream && errno == ENOENT)
		die("there is no file '%s'", file);
	if (!stream || ferror(stream))
		die("cannot read '%s': %m", file);
	fclose(stream);
	if (size > FILE_LIMIT)
		die("%s has over %d bytes: no parts list", file, FILE_LIMIT);
	read_parts_list(c, file, data, size);
}

static int run(struct config *c, const char *file, const struct strings *words)
{
	c->chip = sums_of_overlay(c->overlay);
	if (!c->chip)
		die("name the overlay first: lm3435, lm3435-pca9685, lm3431 or rd169, not '%s'",
		    c->overlay);
	if (file)
		read_list(c, file);
	/* What is missing or unknown after a list that cannot be read would only mislead. */
	if (!c->is_list_unread) {
		read_part_arguments(c, words);
		c->chip->complete(c);
	}
	if (c->errors.count)
		return EXIT_USAGE;
	c->chip->work_out(c);
	return c->errors.count ? EXIT_FAILURE : EXIT_SUCCESS;
}

int verb_config(int argc, char **argv)
{
	struct strings words = {}, files = {};
	struct config c = {};
	int status;

	for (int i = 1; i < argc; i++) {
		const char *word = argv[i];

		if (streq(word, "-h") || streq(word, "--help"))
			return print_help(stdout, EXIT_SUCCESS);
		if (streq(word, "--version")) {
			say("%s %s", command_name, lm343x_version);
			return EXIT_SUCCESS;
		}
		if (streq(word, "--file") && i + 1 == argc)
			return print_help(stderr, EXIT_USAGE);
		if (streq(word, "--file") || skip_prefix(word, "--file="))
			strings_add(&files, skip_prefix(word, "--file=") ?: argv[++i]);
		else if (streq(word, "--dts"))
			c.wants_dts = true;
		else if (skip_prefix(word, "--"))
			die("unknown option '%s'. See %s --help.", word, command_name);
		else if (!c.overlay)
			c.overlay = word;
		else
			strings_add(&words, word);
	}
	if (files.count > 1)
		die("--file is given twice");
	if (!c.overlay)
		return print_help(stderr, EXIT_USAGE);
	status = run(&c, files.count ? files.item[0] : NULL, &words);
	print_config(&c);
	return status;
}
