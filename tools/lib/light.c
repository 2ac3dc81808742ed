// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <grp.h>
#include <libudev.h>
#include <stdlib.h>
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
