// SPDX-License-Identifier: GPL-2.0-only
/*
 * overlay-places CONFIG [FILTER...]: prints each place from which the firmware may load overlays
 * under that config.txt. FILTERs match the model, the narrowest last. Without any, all count.
 */

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "doctor/doctor.h"
#include "verbs.h"

/* The kernel's files that block their reader have no size. */
static bool may_open(const char *path)
{
	struct stat status;

	if (!is_file(path))
		complain("%s is no regular file, and is ignored.", path);
	return is_file(path) && !stat(path, &status) && status.st_size;
}

int verb_overlay_places(int argc, char **argv)
{
	struct config_txt config = { argv[1], may_open, .reads_damaged_files = true };
	struct pi_models models = {};
	struct strings places;

	if (argc < 2 || !is_file(argv[1]) || access(argv[1], R_OK))
		die("usage: CONFIG [FILTER...], with a config.txt that can be read");
	if (argc > 2)
		models = pi_models_named(argv[argc - 1]);
	config_read(&config);
	list_for_each(line, &config.lines)
		if (line->kind == CONFIG_DAMAGE)
			complain("%s %s", before(line->text, "\n"), after(line->text, "\n"));
	if (config.refusal)
		complain("%s The rest is ignored.", config.refusal);
	places = find_places(&config, models);
	list_for_each(place, &places)
		say("%s", *place);
	return EXIT_SUCCESS;
}
