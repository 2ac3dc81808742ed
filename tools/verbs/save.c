// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "lib/json.h"
#include "lib/settings.h"
#include "verbs.h"

static const char help[] =
	"Keeps each light's level, colour, timing, sync and ambient settings in\n"
	SETTINGS_FOLDER ". They return at each boot: a lamp that is saved lit comes on.";

static const char *draft(const struct light *light)
{
	return format("%s/.%s.new", SETTINGS_FOLDER, light->name);
}

static bool write_draft(const struct light *light)
{
	struct settings settings = settings_of(light);
	FILE *file;
	bool whole;

	unlink(draft(light));
	file = fopen(draft(light), "wx");
	if (!file)
		return false;
	whole = fputs(settings_text(&settings), file) >= 0 && !fflush(file) && !fsync(fileno(file));
	return !fclose(file) && whole;
}

static int give_up(const struct lights *lights, const char *outcome)
{
	complain("cannot write to %s: %m. %s%s", SETTINGS_FOLDER, outcome,
		 errno == EACCES ? " Use sudo." : "");
	list_for_each(light, lights)
		unlink(draft(light));
	return EXIT_FAILURE;
}

/* No file is replaced until all are on the disk. The folder's lock lasts until the program ends. */
static int save(const struct lights *lights)
{
	static int folder;

	folder = make_folder(SETTINGS_FOLDER) ?: open(SETTINGS_FOLDER, O_RDONLY | O_DIRECTORY);
	if (folder < 0 || flock(folder, LOCK_EX))
		return give_up(lights, "Nothing was saved.");
	list_for_each(light, lights)
		if (!write_draft(light))
			return give_up(lights, "Nothing was saved.");
	list_for_each(light, lights) {
		/* A replay of udev's events before the next boot must not bring these back. */
		settings_mark_restored(light);
		if (rename(draft(light), format("%s/%s", SETTINGS_FOLDER, light->name)))
			return give_up(lights, format("%s was not saved.", light->name));
	}
	return fsync(folder) ? give_up(lights, "The disk may not have it.") : EXIT_SUCCESS;
}

int verb_save(int argc, char **argv)
{
	struct lights lights = require_lights(light_argument(argc, argv, help));
	struct strings names = {};
	struct json_object *root;

	if (save(&lights))
		return EXIT_FAILURE;
	list_for_each(light, &lights)
		strings_add(&names, light->name);
	root = json_object_new_object();
	json_add_strings(root, "saved", &names);
	json_finish(root, format("Saved %s", join(&names, "\nSaved ")));
	return EXIT_SUCCESS;
}
