// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "lib/json.h"
#include "lib/light.h"
#include "lib/request.h"
#include "verbs.h"

static const char help[] =
	"usage: lm343x set [LIGHT] [COLOUR] [LEVEL] [--json]\n\n"
	"  LEVEL   40%, a step such as +10% or -10%, on, or off\n"
	"  COLOUR  '#ff8000' in sRGB; red, green and blue from 0 to 1023, as in 1023 300 0; or\n"
	"          white, red, orange, yellow, green, cyan, blue, violet, purple, magenta, pink\n\n"
	"A colour without a level switches a dark lamp fully on.";

static const char *intensities(const struct request *request, const struct light *light)
{
	unsigned int max = light_number(light, "max_brightness");
	struct strings fitted, values = {};

	if (!light_has(light, "multi_index"))
		die("%s has only one colour. Give it a level, such as 40%%.", light->name);
	fitted = split(light_text(light, "multi_index"), " ");
	for (int i = 0; i < NUM_COLOURS; i++) {
		if (strings_has(&fitted, colour_names[i]))
			strings_add(&values, format("%u", request_intensity(request, i, max)));
		else if (request->colour[i])
			die("%s has no %s LED for that colour", light->name, colour_names[i]);
	}
	light_require_access(light, "multi_intensity");
	return join(&values, " ");
}

static void put(const struct light *light, const char *file, const char *value)
{
	if (value && write_attr(light->path, file, value))
		die("%s: cannot write %s: %m", light->name, file);
}

/* A lower level goes first and a higher one last, so that nothing between them is brighter. */
static void apply(const struct request *request, const struct light *light)
{
	unsigned int now = light_number(light, "brightness"), level = now;
	unsigned int max = light_number(light, "max_brightness");
	const char *colour = request->kind ? intensities(request, light) : NULL;
	const char *trigger = light_trigger(light), *brightness = NULL;

	if (request->is_relative && request->percent && trigger)
		die("%s: the trigger %s keeps changing the level. Give one such as 40%%, or off.",
		    light->name, trigger);
	if (request->has_level)
		level = request_brightness(request, now, max);
	else if (!now && !trigger)
		level = max;
	if (level != now || (request->has_level && !request->is_relative)) {
		light_require_access(light, "brightness");
		brightness = format("%u", level);
	}
	put(light, "brightness", level <= now ? brightness : NULL);
	put(light, "multi_intensity", colour);
	put(light, "brightness", level > now ? brightness : NULL);
}

/* It is silent unless the light will not be what was asked for. */
static void report(const struct light *light)
{
	const char *fault = light_text(light, "device/fault"), *trigger = light_trigger(light);
	struct json_object *root = json_object_new_object();
	struct strings notes = {};

	if (!streq(fault, "none"))
		strings_add(&notes, format("%s has a fault: %s", light->name, fault));
	if (trigger)
		strings_add(&notes, format("%s stays under the trigger %s, until it is set off",
					   light->name, trigger));
	if (light->is_backlight && light_number(light, "bl_power"))
		strings_add(&notes, format("%s is blanked, until bl_power is 0", light->name));
	json_add_text(root, "name", light->name);
	json_add(root, "brightness", json_object_new_int64(light_number(light, "brightness")));
	json_add_strings(root, "notes", &notes);
	json_finish(root, notes.count ? join(&notes, "\n") : NULL);
}

int verb_set(int argc, char **argv)
{
	struct strings words = { (const char **)argv + 1, argc - 1 };
	struct lights all, lights;
	struct request request;
	const char *error;

	if (strings_has(&words, "--help") || strings_has(&words, "-h")) {
		say("%s", help);
		return EXIT_SUCCESS;
	}
	all = require_lights(NULL);
	lights = lights_named(&all, argc > 1 ? argv[1] : "");
	if (lights.count) {
		words.item++;
		words.count--;
	} else {
		lights = all;
	}
	error = request_parse(&request, join(&words, " "));
	if (error)
		die("%s", error);
	if (lights.count != 1)
		die("name one light first: %s", light_names(&lights));
	apply(&request, lights.item);
	report(lights.item);
	return EXIT_SUCCESS;
}
