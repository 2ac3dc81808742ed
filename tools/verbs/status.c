// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "lib/gamut.h"
#include "lib/json.h"
#include "verbs.h"

static const char help[] =
	"Shows each light's state, level, colour, currents, faults, timing and ambient light.\n"
	"The exit status is 1 if there is a fault.";

/* Each part of the screen adds the same facts to the light's object, for --json. */
struct view {
	const struct light *light;
	struct json_object *json;
};

static __printf(2, 3) void row(const char *title, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	if (!want_json)
		say("  %-9s%s", title, vformat(fmt, args));
	va_end(args);
}

/* These read a file, and add it to the object under its own name. */
static const char *text(struct view *view, const char *file)
{
	const char *value = light_text(view->light, file);

	json_add_text(view->json, base_name(file), value);
	return value;
}

static unsigned long number(struct view *view, const char *file)
{
	unsigned long value = light_number(view->light, file);

	json_add(view->json, base_name(file), json_object_new_int64(value));
	return value;
}

static struct view part(struct view *view, const char *key)
{
	return (struct view){ view->light, json_add(view->json, key, json_object_new_object()) };
}

static void show_level(struct view *view)
{
	unsigned long level = number(view, "brightness"), max = number(view, "max_brightness");
	const char *trigger = light_trigger(view->light);
	bool is_blanked = view->light->is_backlight && number(view, "bl_power");

	json_add_text(view->json, "trigger", trigger);
	row("state", "%s%s", text(view, "device/state"), is_blanked ? ", blanked by bl_power" : "");
	row("level", "%.3g %% (%lu of %lu)%s", 100.0 * level / max, level, max,
	    trigger ? format(", under the trigger %s", trigger) : "");
}

/* A file with a number for each of these colours, shown in units of "scale" */
static void show_colours(struct view *view, const char *title, const char *file,
			 const struct strings *names, int scale, const char *unit)
{
	struct strings values = split(light_text(view->light, file), " "), shown = {};
	struct view colours = part(view, base_name(file));

	for (size_t i = 0; i < values.count && i < names->count; i++) {
		long value = atol(values.item[i]);

		json_add(colours.json, names->item[i], json_object_new_int64(value));
		strings_add(&shown, format("%s %.0f%s", names->item[i], 1.0 * value / scale, unit));
	}
	row(title, "%s", join(&shown, ", "));
}

/* Of the intensities, whatever the level. A damaged profile must not hide the faults. */
static void show_chromaticity(struct view *view)
{
	struct light_values values = light_values(view->light);
	double parts[] = { values.intensity[0], values.intensity[1], values.intensity[2] }, kelvin;
	struct colour mix = {};
	struct gamut gamut;
	const char *error = gamut_read(&gamut, view->light);
	struct view point;

	json_add_text(view->json, "profile", gamut.has_profile ? profile_path(view->light) : NULL);
	if (error)
		row("", "%s", error);
	else
		mix = colour_of_mix(gamut.led, parts);
	if (!mix.flux) {
		json_add(view->json, "chromaticity", NULL);
		return;
	}
	kelvin = kelvin_of_uv(mix.uv);
	point = part(view, "chromaticity");
	json_add_decimal(point.json, "x", xy_of_uv(mix.uv).x);
	json_add_decimal(point.json, "y", xy_of_uv(mix.uv).y);
	json_add(point.json, "kelvin", kelvin ? json_object_new_int(kelvin) : NULL);
	row("", "%s%s, %s", chromaticity_text(mix.uv), kelvin ? format(", %.0f K", kelvin) : "",
	    gamut.has_profile ? "by its profile" : "if the LEDs are typical");
}

static void show_light(struct view *view)
{
	struct strings names = { (const char **)colour_names, NUM_COLOURS };

	if (light_has(view->light, "multi_index")) {
		struct strings fitted = split(light_text(view->light, "multi_index"), " ");

		show_colours(view, "colour", "multi_intensity", &fitted, 1, "");
		show_chromaticity(view);
	}
	if (light_has(view->light, "device/white_balance"))
		show_colours(view, "balance", "device/white_balance", &names, 1, "");
	if (light_has(view->light, "device/current_microamp"))
		show_colours(view, "current", "device/current_microamp", &names, 1000, " mA");
}

static bool show_faults(struct view *view)
{
	struct strings files = list_folder(format("%s/fault_counts", view->light->device), "*");
	const char *fault = light_text(view->light, "device/fault");
	struct strings faults = split(streq(fault, "none") ? "" : fault, " "), so_far = {};
	struct view counts = part(view, "fault_counts");
	unsigned long count;

	json_add_strings(view->json, "faults", &faults);
	row("faults", "%s (detection: %s)", fault, text(view, "device/fault_detection"));
	number(view, "device/fault_count");
	list_for_each(file, &files) {
		count = number(&counts, format("device/fault_counts/%s", base_name(*file)));
		if (count)
			strings_add(&so_far, format("%s %lu", base_name(*file), count));
	}
	if (light_has(view->light, "device/reset_count"))
		strings_add(&so_far, format("resets %lu", number(view, "device/reset_count")));
	if (so_far.count)
		row("counts", "%s", join(&so_far, ", "));
	return faults.count;
}

static void show_sync(struct view *view)
{
	const char *mode = text(view, "device/sync_mode"), *state = text(view, "device/sync_state");
	unsigned long delay = number(view, "device/sync_delay_us");
	unsigned long width = number(view, "device/sync_width_us");
	unsigned long edges = light_number(view->light, "device/sync_last");

	number(view, "device/sync_frames");
	number(view, "device/spin_us");
	json_add(view->json, "sync_edges", json_object_new_int64(edges));
	if (streq(mode, "free"))
		row("sync", "free");
	else if (streq(mode, "lock"))
		row("sync", "lock, %s, delay %lu us, %lu edges", state, delay, edges);
	else
		row("sync", "%s, %lu us long, delay %lu us, %lu edges", mode, width, delay, edges);
}

static void show_ambient(struct view *view)
{
	struct view ambient = part(view, "ambient");
	const char *use = number(&ambient, "device/ambient/enable") ? "on" : "off";
	const char *sensor = text(&ambient, "device/ambient/sensor");
	const char *curve = text(&ambient, "device/ambient/curve");
	unsigned long floor = number(&ambient, "device/ambient/floor_percent");
	unsigned long dark = number(&ambient, "device/ambient/dark_level");

	row("ambient", "%s, sensor %s, level %lu", use, sensor,
	    number(&ambient, "device/ambient/level"));
	row("", "%s from %lu %% at %lu to 100 %% at %lu", curve, floor, dark,
	    number(&ambient, "device/ambient/bright_level"));
}

static bool show(struct view *view)
{
	const struct light *light = view->light;
	bool has_fault;

	json_add_text(view->json, "name", light->name);
	json_add_text(view->json, "chip", light->chip);
	json_add_text(view->json, "device", base_name(light->device));
	if (!want_json)
		say("%s (%s, %s)", light->name, light->chip, base_name(light->device));
	show_level(view);
	show_light(view);
	has_fault = show_faults(view);
	if (light_has(light, "device/sequence")) {
		const char *sequence = text(view, "device/sequence");

		row("frames", "%s at %lu Hz", sequence, number(view, "device/frame_rate_hz"));
	}
	if (light_has(light, "device/sync_mode"))
		show_sync(view);
	if (light_has(light, "device/ambient"))
		show_ambient(view);
	return has_fault;
}

int verb_status(int argc, char **argv)
{
	struct lights lights = require_lights(light_argument(argc, argv, help));
	struct json_object *root = json_object_new_object();
	struct json_object *list = json_add(root, "lights", json_object_new_array());
	bool has_fault = false;

	list_for_each(light, &lights)
		has_fault |= show(&(struct view){ light,
						  json_add(list, NULL, json_object_new_object()) });
	json_finish(root, has_fault ? "To learn what to do, run: sudo lm343x doctor" : NULL);
	return has_fault ? EXIT_FAILURE : EXIT_SUCCESS;
}
