// SPDX-License-Identifier: GPL-2.0-only
/* What the program does and prints last */

#include <stdio.h>
#include <sys/klog.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "bringup.h"

#define MAINTAINERS	"maintainers@users.noreply.lm343x.example"
#define LOG_LINES	20
#define GO_OFF_MS	1000

/* From syslog(2) */
#define SYSLOG_ACTION_READ_ALL		3
#define SYSLOG_ACTION_SIZE_BUFFER	10

static void print_properties(const char *node)
{
	struct strings paths = list_folder(node, "*");

	list_for_each(path, &paths) {
		const char *name = base_name(*path), *line = *path + strlen(target.node) + 1;

		if (is_folder(*path)) {
			print_properties(*path);
		} else if (matches(name, "ti,*") || matches(name, "*-gpios") ||
			   streq(name, "pwms") || streq(name, "led-max-microamp")) {
			for (size_t i = 0; node_cell(node, name, i, -1) >= 0; i++)
				line = format("%s %lld", line, node_cell(node, name, i, -1));
			say("%s", line);
		}
	}
}

static void print_log(void)
{
	/* The buffer holds the lines without their times and levels. */
	int size = 2 * klogctl(SYSLOG_ACTION_SIZE_BUFFER, NULL, 0);
	const char *name = format(" %s: ", target.id);
	char *log = pool_alloc(MAX(size, 0) + 1);
	struct strings lines, ours = {};

	klogctl(SYSLOG_ACTION_READ_ALL, log, size);
	lines = split(log, "\n");
	list_for_each(line, &lines)
		if (strstr(*line, name))
			strings_add(&ours, *line + strspn(*line, "<0123456789>"));
	for (size_t i = ours.count - MIN(ours.count, LOG_LINES); i < ours.count; i++)
		say("%s", ours.item[i]);
}

static void print_report(const struct findings *findings)
{
	struct utsname system;

	uname(&system);
	say("\n== Report ==\nThe drivers' assumptions await real boards. Please send this to\n"
	    MAINTAINERS ".\n");
	say("%s %s", command_name, lm343x_version);
	say("%s at %s, Linux %s", target.chip, target.id, system.release);
	say("%s", read_attr("/sys/firmware/devicetree/base", "model") ?: "An unknown model");
	print_properties(target.node);
	say("\n%s%s", join(&findings->lines, "\n"), findings->lines.count ? "\n" : "");
	print_log();
	if (findings->parameters.count)
		say("\nPut these in config.txt, after the overlay's own lines, and reboot:\n\n"
		    "dtparam=%s", join(&findings->parameters, "\ndtparam="));
}

/* The driver acts on a brightness in a thread of its own. */
static bool goes_off(void)
{
	for (int ms = 0; ms < GO_OFF_MS; ms++) {
		if (streq(read_attr(target.device, "state"), "off"))
			return true;
		usleep(1000);
	}
	return false;
}

/* For atexit() */
void end_bringup(void)
{
	int status = EXIT_FAILURE;
	bool off;

	while (pop_guard())
		;
	off = goes_off();
	print_report(&bringup_findings);
	/* With a wrong wire, a driver that is off proves nothing about the LEDs. */
	if (bringup_findings.has_problem) {
		say("\nSwitch VIN off, mend the problem, and run this again.");
	} else if (!off) {
		say("\nThe driver has not switched the LEDs off. Switch VIN off.");
	} else if (!bringup_findings.complete) {
		say("\nThe LEDs are switched off. The bring-up was stopped before its end.");
	} else {
		say("\nThe LEDs are switched off. The bring-up is complete.");
		status = EXIT_SUCCESS;
	}
	fflush(stdout);
	_exit(status);
}
