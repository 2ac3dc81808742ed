// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "lib/json.h"
#include "lib/settings.h"
#include "lib/store.h"
#include "verbs.h"

static const char help[] =
	"Keeps each light's level, colour, balance, timing, sync and ambient settings in\n"
	SETTINGS_FOLDER ". They return at each boot: a lamp that is saved lit comes on.";

int verb_save(int argc, char **argv)
{
	struct lights lights = require_lights(light_argument(argc, argv, help));
	struct store store = store_begin();
	struct strings names = {};
	struct json_object *root;

	list_for_each(light, &lights) {
		struct settings settings = settings_of(light);

		store_add(&store, settings_path(light), settings_text(&settings));
		strings_add(&names, light->name);
	}
	/* A replay of udev's events before the next boot must not bring these back. */
	list_for_each(light, &lights)
		settings_mark_restored(light);
	store_commit(&store);

	root = json_object_new_object();
	json_add_strings(root, "saved", &names);
	json_finish(root, format("Saved %s", join(&names, "\nSaved ")));
	return EXIT_SUCCESS;
}
