// SPDX-License-Identifier: GPL-2.0-only

#include <libudev.h>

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
