// SPDX-License-Identifier: GPL-2.0-only
/* lm343x VERB, which also answers to the names lm343x-VERB and VERB */

#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/param.h>
#include <unistd.h>

#include "lib/json.h"
#include "lib/util.h"
#include "verbs/verbs.h"

static const struct verb {
	const char *name;
	int (*run)(int argc, char **argv);
	bool has_json;
	const char *summary;	/* NULL for a verb that only the installer runs */
} verbs[] = {
	{ "status", verb_status, true, "show each light's colour, level, state and faults" },
	{ "set", verb_set, true, "set a level or a colour, or switch a light off" },
	{ "calibrate", verb_calibrate, true, "describe a lamp's LEDs, so that its white is white" },
	{ "watch", verb_watch, true, "print a line for each fault, reset and change of state" },
	{ "clear", verb_clear, true, "clear the faults, and say whether they came back" },
	{ "save", verb_save, true, "keep the settings, for each boot" },
	{ "restore", verb_restore, true, "go back to the saved settings" },
	{ "config", verb_config, true, "turn a board's parts into lines for config.txt" },
	{ "bringup", verb_bringup, false, "guide the first power-up of a board" },
	{ "doctor", verb_doctor, true, "say why there is no light" },
	{ "overlay-places", verb_overlay_places, false, NULL },
};

static const struct verb *find_verb(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++)
		if (streq(verbs[i].name, name))
			return &verbs[i];
	return NULL;
}

static void print_help(FILE *out)
{
	fputs("usage: lm343x VERB [ARGUMENT...] [--json]\n"
	      "       lm343x --version\n\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++)
		if (verbs[i].summary)
			fprintf(out, "  %-9s %s\n", verbs[i].name, verbs[i].summary);
	fputs("\nSee lm343x VERB --help, or man lm343x.\n", out);
}

const char *light_argument(int argc, char **argv, const char *help)
{
	if (argc == 2 && (streq(argv[1], "--help") || streq(argv[1], "-h"))) {
		say("usage: %s [LIGHT] [--json]\n\n%s", command_name, help);
		exit(EXIT_SUCCESS);
	}
	if (argc > 2 || (argc == 2 && skip_prefix(argv[1], "--")))
		die("it takes only a light's name. See %s --help.", command_name);
	return argv[1];
}

struct strings verb_words(int argc, char **argv, const char *help)
{
	struct strings words = { (const char **)argv + 1, argc - 1 };

	if (strings_has(&words, "--help") || strings_has(&words, "-h")) {
		say("%s", help);
		exit(EXIT_SUCCESS);
	}
	return words;
}

static int run(const struct verb *verb, int argc, char **argv)
{
	int kept = 1, status;

	for (int i = 1; i < argc; i++) {
		if (verb->has_json && streq(argv[i], "--json"))
			want_json = true;
		else
			argv[kept++] = argv[i];
	}
	argv[kept] = NULL;
	status = verb->run(kept, argv);
	if (fflush(stdout))
		die("cannot write the output: %m");
	return status;
}

/* The verb that the program's own name stands for. A user's link to it may have any name. */
static const struct verb *verb_of_program(void)
{
	const char *path = (const char *)getauxval(AT_EXECFN);
	char target[PATH_MAX];

	for (int i = 0; i < MAXSYMLINKS; i++) {
		const char *name = base_name(path);
		const struct verb *verb = find_verb(skip_prefix(name, "lm343x-") ?: name);
		int length = readlink(path, target, sizeof(target));

		if (verb)
			command_name = name;
		if (verb || length <= 0)
			return verb;
		path = format("%.*s%.*s", *target == '/' ? 0 : (int)(name - path), path,
			      length, target);
	}
	return NULL;
}

int main(int argc, char **argv)
{
	const struct verb *verb = verb_of_program();

	if (!verb && argc > 1 && find_verb(argv[1])) {
		verb = find_verb(*++argv);
		command_name = format("lm343x %s", *argv);
		argc--;
	}

	if (argc == 2 && streq(argv[1], "--version")) {
		say("%s %s", command_name, lm343x_version);
		return EXIT_SUCCESS;
	}
	if (verb)
		return run(verb, argc, argv);
	if (argc < 2) {
		print_help(stderr);
		return EXIT_USAGE;
	}
	if (!streq(argv[1], "--help") && !streq(argv[1], "-h") && !streq(argv[1], "help"))
		die("there is no verb '%s'. See lm343x --help.", argv[1]);
	print_help(stdout);
	return EXIT_SUCCESS;
}
