// SPDX-License-Identifier: GPL-2.0-only
/* The steps from an overlay to a device with a driver */

#include "boot.h"

#define MULTICOLOR	"led-class-multicolor"

void find_devices(void)
{
	struct strings buses = split("i2c platform", " ");

	list_for_each(bus, &buses) {
		struct strings paths = list_folder(in_root("/sys/bus/%s/devices", *bus), "*");

		list_for_each(path, &paths)
			if (matches(read_text(*path, "of_node/compatible"), "*ti,lm343[15]*"))
				strings_add(&sys.devices, *path);
	}
}

static bool tree_has_lm3435(void)
{
	struct nodes chips = find_chips(read_node(in_root("/sys/firmware/devicetree/base")));

	list_for_each(chip, &chips)
		if (streq(chip_of(*chip), "lm3435"))
			return true;
	return false;
}

/* An overlay that config.txt loads must have made a device. */
static void check_applied(const char *overlay, bool is_lm3435)
{
	const char *prefix = in_root("/sys/bus/%s/devices/%s", is_lm3435 ? "i2c" : "platform",
				     matches_any(overlay, "lm3431 rd169") ? overlay : "");

	list_for_each(path, &sys.devices)
		if (skip_prefix(*path, prefix))
			return;
	if (is_lm3435 && tree_has_lm3435())
		problem("The %s overlay was applied, but its I2C bus is not running.\n"
			"Load that bus's own overlay before it, and see: sudo dmesg | grep -i i2c",
			overlay);
	else
		problem("The %s overlay is not in the running device tree.\n"
			"Reboot, if you have not since the edit. Otherwise: sudo vclog --msg",
			overlay);
}

/* Whether the kernel has the class as a module, whose file is not there */
static bool lacks_multicolor(void)
{
	const char *modules = in_root("/lib/modules/%s", sys.release);
	struct strings words = split(read_text(modules, "modules.dep"), " :\n");

	if (is_folder(in_root("/sys/module/led_class_multicolor")))
		return false;
	list_for_each(word, &words)
		if (skip_prefix(base_name(*word), MULTICOLOR ".ko"))
			return !exists(format("%s/%s", modules, *word));
	return log_lines("Unknown symbol devm_led_classdev_multicolor", 1).count ||
	       strstr(read_text(modules, "build/.config"), "CONFIG_LEDS_CLASS_MULTICOLOR=m");
}

/* Ubuntu has it in linux-modules, or in linux-modules-extra where there is one. */
static void explain_no_multicolor(const struct device *device)
{
	const char *release = quote(sys.release);
	bool is_ubuntu = ends_with(release, "-raspi");

	problem("%s has no driver, as %s needs the missing module " MULTICOLOR ".\n"
		"Run: sudo apt install --reinstall linux-%s-%s\n%s\nThen reboot.", device->id,
		device->driver, is_ubuntu ? "modules" : "image", release, is_ubuntu ?
		format("and, if it exists: sudo apt install linux-modules-extra-%s", release) :
		"");
}

static void explain_no_driver(const struct device *device)
{
	if (streq(device->driver, "leds-lm3435") && lacks_multicolor())
		explain_no_multicolor(device);
	else
		problem("%s has no driver, as %s is not loaded.\nRun: sudo modprobe %s\n"
			"and look for 'blacklist %s' in /etc/modprobe.d.",
			device->id, device->driver, device->driver, device->driver);
}

const char *sensor_advice(void)
{
	return "A light sensor needs its driver, power, SDA, SCL and the right sensor_addr.\n"
	       "The kernel tries it only once. To try a BH1750 at 0x23 on bus 1 again:\n"
	       "echo 1-0023 | sudo tee /sys/bus/i2c/drivers_probe";
}

/* The driver does not wait for a light sensor, but fw_devlink may. */
static const char *wait_advice(const struct node *node)
{
	static const char post_init[] =
		"For light without the sensor, name it in the overlay's post-init-providers.";
	static const char permissive[] =
		"For light without it on Linux 6.1, add fw_devlink=permissive to cmdline.txt.";
	struct strings channels = node_strings(node, "io-channel-names");

	if (!strings_has(&channels, "ambient"))
		return "";
	return format("%s\n%s\n%s", sensor_advice(),
		      node_get(node, "post-init-providers") ? "" : post_init, permissive);
}

/* The reason, which may be "", or NULL if the device does not wait */
static const char *find_deferral(const struct device *device)
{
	struct strings lines = split(read_text(in_root("/sys/kernel/debug"), "devices_deferred"),
				     "\n");

	list_for_each(line, &lines)
		if (streq(before(*line, " \t"), device->id))
			return trim(after(*line, " \t"));
	return streq(read_text(device->path, "waiting_for_supplier"), "1") ? "" : NULL;
}

static void explain_unbound(const struct device *device)
{
	const char *bus = skip_prefix(device->path, in_root("/sys/bus/")) ?: "";
	const char *id = device->id, *driver = device->driver, *reason = find_deferral(device);
	struct strings lines = log_lines(format("%s %s:", driver, id), 3);
	const char *log = join(&lines, "\n");

	if (!is_folder(in_root("/sys/bus/%s/drivers/%s", before(bus, "/"), driver)))
		explain_no_driver(device);
	else if (!check_pin_owners(device, false) || !check_pca9685(device))
		return;
	else if (reason)
		problem("%s waits for another device%s%s\n"
			"A PWM, DAC or supply needs its own driver.\n%s",
			id, *reason ? ": " : "", reason, wait_advice(device->node));
	else if (strstr(log, "error -EBUSY") || strstr(log, "error -16"))
		problem("%s cannot have a pin or a PWM: something else holds it.\n%s\n"
			"If it is free by now, reboot. For a PWM's user, see %s.",
			id, log, "/sys/kernel/debug/pwm");
	else if (*log)
		problem("%s refused %s:\n%s\nMend that parameter or property, and reboot.",
			driver, id, log);
	else
		problem("%s is not bound to %s.\nSee: sudo dmesg | grep %s", id, driver, driver);
}

static void check_minimum(const struct device *device)
{
	struct nodes nodes = node_family(device->node);
	const char *without = "";

	for (int i = 0; i < NUM_COLOURS; i++)
		list_for_each(node, &nodes)
			if (streq((*node)->name, format("led@%d", i)) && node_is_enabled(*node) &&
			    !node_get(*node, "ti,min-microamp"))
				without = format("%s %s", without, colour_names[i]);
	note_no_minimum(device->id, "ti,min-microamp (min_ua)", without);
}

void check_devices(void)
{
	bool has_noted_minimum = sys.has_noted_minimum;

	if (!is_folder(in_root("/sys/bus")))
		return;
	list_for_each(chip, &sys.certain_chips)
		check_applied(pool_copy(*chip, strlen(*chip) - strlen("=lm343x")),
			      ends_with(*chip, "=lm3435"));
	check_cooling();
	list_for_each(path, &sys.devices) {
		struct device device = { *path, base_name(*path), "leds-lm3431",
					 .node = read_node(format("%s/of_node", *path)) };

		if (streq(chip_of(device.node), "lm3435"))
			device.driver = "leds-lm3435";
		if (!has_noted_minimum)
			check_minimum(&device);
		check_gpio_names(device.id, device.node);
		device.pca9685 = find_pca9685(*path, device.node);
		if (exists(format("%s/fault", *path)))
			check_bound(&device);
		else
			explain_unbound(&device);
	}
}
