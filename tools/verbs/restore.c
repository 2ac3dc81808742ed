// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <syslog.h>

#include "lib/json.h"
#include "lib/settings.h"
#include "lib/turn.h"
#include "verbs.h"

static const char help[] =
	"Gives each light the settings that lm343x save has kept. A file that is damaged, or\n"
	"that the driver refuses, changes nothing, and the exit status is 1.";

/* A level that suited another timing or colour may be too much without it. */
static void drop_lacking(struct settings *settings, const struct light *light,
			 struct strings *problems)
{
	for (int i = 0; i < NUM_SETTINGS; i++) {
		if (!settings->value[i] || light_has(light, setting_file(i)))
			continue;
		strings_add(problems, format("%s: cannot restore %s, which this board lacks",
					     light->name, setting_file(i)));
		settings->value[i] = NULL;
		if (i > SET_AMBIENT)
			settings->value[SET_LEVEL] = NULL;
	}
}

static bool restore(const struct light *light, bool with_level, struct strings *problems)
{
	struct settings settings = {};
	const char *error = settings_read(&settings, light);
	struct turn turn;

	if (!error) {
		drop_lacking(&settings, light, problems);
		if (!with_level)
			settings.value[SET_LEVEL] = NULL;
		for (int i = 0; i < NUM_SETTINGS; i++)
			if (settings.value[i] &&
			    !streq(settings.value[i], light_text(light, setting_file(i))))
				light_require_access(light, setting_file(i));
		turn = take_turn(light);
		error = settings_apply(&settings, light);
		end_turn(&turn);
	}
	if (error)
		strings_add(problems, format("%s is not restored: %s. Set the light, and save it.",
					     settings_path(light), error));
	return !error;
}

/*
 * For a chip's "bind" or "add". Only a boot may switch the light on, not a driver that is loaded
 * again. A second "add" is only a replay: the chip has lost nothing.
 */
static int restore_for_udev(void)
{
	const char *device = format("/sys%s", getenv("DEVPATH") ?: "");
	struct lights lights = find_lights();
	struct strings problems = {};

	list_for_each(light, &lights) {
		bool again;

		if (!streq(light->device, device))
			continue;
		again = settings_mark_restored(light);
		if (exists(settings_path(light)) && !(again && streq(getenv("ACTION"), "add")))
			restore(light, !again, &problems);
	}
	openlog("lm343x", LOG_PERROR, LOG_DAEMON);
	list_for_each(problem, &problems)
		syslog(LOG_WARNING, "%s", printable(*problem));
	return problems.count ? EXIT_FAILURE : EXIT_SUCCESS;
}

int verb_restore(int argc, char **argv)
{
	struct strings restored = {}, problems = {};
	struct json_object *root;
	struct lights lights;

	if (argc == 2 && streq(argv[1], "--udev"))
		return restore_for_udev();
	lights = require_lights(light_argument(argc, argv, help));
	list_for_each(light, &lights)
		if (exists(settings_path(light)) && restore(light, true, &problems))
			strings_add(&restored, light->name);
	if (!restored.count && !problems.count)
		strings_add(&problems, format("nothing is saved for %s. Run: sudo lm343x save",
					      light_names(&lights)));
	list_for_each(problem, &problems)
		complain("%s", *problem);
	root = json_object_new_object();
	json_add_strings(root, "restored", &restored);
	json_add_strings(root, "problems", &problems);
	json_finish(root, restored.count ? format("Restored %s", join(&restored, "\nRestored ")) :
					   NULL);
	return problems.count ? EXIT_FAILURE : EXIT_SUCCESS;
}
