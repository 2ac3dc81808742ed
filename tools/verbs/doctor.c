// SPDX-License-Identifier: GPL-2.0-only
/* lm343x doctor: says why an LM3435 or LM3431 gives no light, and what to do */

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "doctor/doctor.h"
#include "verbs.h"

static int print_usage(FILE *out)
{
	fprintf(out, "usage: %1$s [--root FOLDER] [--config FILE] [--model FILTER] [--json]\n"
		"       %1$s --version\n\n"
		"Says why an LM3435 or LM3431 gives no light. It changes nothing.\n\n"
		"  --root FOLDER   examine the system or the card that is mounted there\n"
		"  --config FILE   examine only this config.txt, or use it for --root\n"
		"  --model FILTER  the Pi that it is for, such as pi4, pi5 or cm4\n"
		"  --json          print the findings as JSON\n"
		"  --version       print the version of lm343x\n\n"
		"With its includes, a config.txt may have %2$d KiB, and %3$d settings of which\n"
		"%4$d overlays and includes.\n"
		"The exit status is 1 if there is a problem, and 2 for wrong arguments.\n",
		command_name, CONFIG_SIZE_LIMIT_KIB, CONFIG_SETTINGS_LIMIT, CONFIG_FILES_LIMIT);
	return out == stdout ? EXIT_SUCCESS : EXIT_USAGE;
}

static bool read_option(const char *option, const char *value)
{
	/* It goes into commands that the user is told to run. */
	const char *path = *value == '-' ? format("./%s", value) : value;

	if (matches(value, "*[[:cntrl:]]*"))
		die("%s has a control character. Rename it, or mount it elsewhere.", value);
	if (streq(option, "--root")) {
		if (!is_folder(value))
			die("%s is no folder", value);
		sys.root = pool_copy(path, strlen(path) - ends_with(path, "/"));
		sys.is_installation = true;
	} else if (streq(option, "--config")) {
		if (!is_file(value))
			die("%s is no file", value);
		sys.config = strchr(path, '/') ? path : format("./%s", path);
	} else if (streq(option, "--model")) {
		sys.model = *value ? value : "''";
		sys.models = pi_models_named(value);
		if (!sys.models.count)
			die("%s is no model's filter, such as pi4, pi5 or cm4", sys.model);
	} else {
		return false;
	}
	return true;
}

static void find_model(void)
{
	if (sys.model)
		return;
	sys.model = read_text(in_root("/sys/firmware/devicetree/base"), "model");
	sys.models = pi_models_of_product(sys.model);
}

static void check_system(void)
{
	if (!sys.is_installation && geteuid())
		note("Without sudo, the bus, the pins and the kernel's log may be hidden.");
	find_partitions();
	find_model();
	find_devices();
	if (!*sys.root)
		read_log();
	if (sys.is_installation)
		check_installation();
	if (sys.config) {
		check_config();
		check_overlay_files();
	} else if (!sys.devices.count) {
		problem("The device tree has no LM3435 or LM3431, and there is no config.txt.\n"
			"On a Pi, mount the boot partition. For a card, add --config FILE.\n"
			"Elsewhere, add the chip to the board's tree.");
	}
	if (sys.is_installation)
		check_pca9685_kernels();
	check_devices();
}

int verb_doctor(int argc, char **argv)
{
	if (argc == 2 && matches_any(argv[1], "-h --help"))
		return print_usage(stdout);
	for (int i = 1; i < argc; i += 2)
		if (i + 1 == argc || !read_option(argv[i], argv[i + 1]))
			return print_usage(stderr);

	if (sys.config && !sys.is_installation) {
		find_model();
		check_config();
	} else {
		check_system();
	}
	return report_print();
}
