// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <grp.h>
#include <libudev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "light.h"

static void add_light(struct lights *lights, struct udev_device *dev)
{
	struct udev_device *chip = udev_device_get_parent(dev);
	const char *driver = chip ? udev_device_get_driver(chip) : NULL;
	struct light *light;

	if (!driver || !matches(driver, "leds-lm343[15]"))
		return;
	light = list_append(lights);
	light->path = format("%s", udev_device_get_syspath(dev));
	light->name = base_name(light->path);
	light->device = format("%s", udev_device_get_syspath(chip));
	light->chip = format("%s", skip_prefix(driver, "leds-"));
	light->is_backlight = streq(udev_device_get_subsystem(dev), "backlight");
}

struct lights find_lights(void)
{
	struct udev *udev = udev_new();
	struct udev_enumerate *scan = udev_enumerate_new(udev);
	struct udev_list_entry *entry;
	struct lights lights = {};

	udev_enumerate_add_match_subsystem(scan, "leds");
	udev_enumerate_add_match_subsystem(scan, "backlight");
	udev_enumerate_scan_devices(scan);
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(scan)) {
		const char *path = udev_list_entry_get_name(entry);
		struct udev_device *dev = udev_device_new_from_syspath(udev, path);

		if (dev)
			add_light(&lights, dev);
		udev_device_unref(dev);
	}
	udev_enumerate_unref(scan);
	udev_unref(udev);
	return lights;
}

struct lights lights_named(const struct lights *all, const char *name)
{
	struct lights lights = {};

	list_for_each(light, all)
		if (!name || streq(light->name, name) || streq(base_name(light->device), name))
			*list_append(&lights) = *light;
	return lights;
}

const char *light_names(const struct lights *lights)
{
	struct strings names = {};

	list_for_each(light, lights)
		strings_add(&names, light->name);
	return join(&names, ", ");
}

struct lights require_lights(const char *name)
{
	struct lights all = find_lights(), lights = lights_named(&all, name);

	if (!all.count)
		die("no LM3435 or LM3431 has a driver. To learn why, run: sudo lm343x doctor");
	if (!lights.count)
		die("there is no light '%s', only %s", name, light_names(&all));
	return lights;
}

struct lights take_lights(struct strings *words)
{
	struct lights all = require_lights(NULL);
	struct lights named = lights_named(&all, words->count ? *words->item : "");

	if (!named.count)
		return all;
	words->item++;
	words->count--;
	return named;
}

const struct light *only_light(const struct lights *lights)
{
	if (lights->count != 1 || !lights->item)
		die("name one light first: %s", light_names(lights));
	return lights->item;
}

const char *light_text(const struct light *light, const char *file)
{
	const char *text = read_attr(light->path, file);

	if (!text)
		die("%s: cannot read %s: %m", light->name, file);
	return text;
}

unsigned long light_number(const struct light *light, const char *file)
{
	return strtoul(light_text(light, file), NULL, 10);
}

bool light_has(const struct light *light, const char *file)
{
	return exists(format("%s/%s", light->path, file));
}

const char *light_trigger(const struct light *light)
{
	struct strings parts = split(format(" %s", read_attr(light->path, "trigger") ?: ""), "[]");

	return parts.count > 1 && !streq(parts.item[1], "none") ? parts.item[1] : NULL;
}

void light_require_access(const struct light *light, const char *file)
{
	const char *path = format("%s/%s", light->path, file);
	struct group *group = NULL;
	struct stat status;

	if (!access(path, W_OK))
		return;
	if (errno != EACCES)
		die("%s: cannot write %s: %m", light->name, file);
	if (!stat(path, &status) && status.st_mode & 0020)
		group = getgrgid(status.st_gid);
	if (!group)
		die("%s: only root may write %s. Use sudo.", light->name, file);
	die("%s: only the group %s may write %s.\nRun \"sudo adduser $USER %s\", and log in again.",
	    light->name, group->gr_name, file, group->gr_name);
}

bool light_has_led(const struct light *light, int colour)
{
	struct strings fitted = split(read_attr(light->path, "multi_index") ?: "", " ");

	return strings_has(&fitted, colour_names[colour]);
}

/* The LED class keeps any number, which the driver takes for the highest. */
struct light_values light_values(const struct light *light)
{
	struct light_values values = { .brightness = light_number(light, "brightness") };
	char *rest = read_attr(light->path, "multi_intensity");

	for (int i = 0; rest && i < NUM_COLOURS; i++) {
		unsigned long value = light_has_led(light, i) ? strtoul(rest, &rest, 10) : 0;

		values.intensity[i] = MIN(value, MAX_INTENSITY);
	}
	return values;
}

bool have_one_colour(const struct light_values *a, const struct light_values *b)
{
	return !memcmp(a->intensity, b->intensity, sizeof(a->intensity));
}

static void put(const struct light *light, const char *file, const char *value)
{
	if (write_attr(light->path, file, value))
		die("%s: cannot write %s: %m", light->name, file);
}

/* A lower level goes first and a higher one last, so that nothing between them is brighter. */
void light_change(const struct light *light, const struct light_values *now,
		  const struct light_values *next, bool is_forced)
{
	const char *brightness = format("%u", next->brightness);
	struct strings intensities = {};

	for (int i = 0; !have_one_colour(now, next) && i < NUM_COLOURS; i++)
		if (light_has_led(light, i))
			strings_add(&intensities, format("%u", next->intensity[i]));

	if (next->brightness < now->brightness ||
	    (next->brightness == now->brightness && is_forced))
		put(light, "brightness", brightness);
	if (intensities.count)
		put(light, "multi_intensity", join(&intensities, " "));
	if (next->brightness > now->brightness)
		put(light, "brightness", brightness);
}
