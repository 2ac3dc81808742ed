// SPDX-License-Identifier: GPL-2.0-only
/* Asks the running kernel, through debugfs, who holds each pin that a chip's node names. */

#include <unistd.h>

#include "doctor.h"

/* What debugfs says of one GPIO controller, and the pins that have been asked about */
struct controller {
	struct strings lines;	/* its part of "gpio" */
	long base;
	struct strings pinmux;
	struct strings asked;
};

/* Lines are numbered from the base in "GPIOs 512-569", or from 0 after the newer "58 GPIOs". */
static struct controller read_controller(const char *name)
{
	const char *debug = in_root("/sys/kernel/debug");
	struct strings lines = split(read_text(debug, "gpio"), "\n"), folders;
	struct controller controller = {};
	const char *parent = "";
	bool is_inside = false;

	list_for_each(line, &lines) {
		const char *rest = skip_prefix(*line, format("%s: ", name));

		if (matches(*line, "gpiochip*"))
			is_inside = rest;
		if (is_inside)
			strings_add(&controller.lines, *line);
		if (rest && skip_prefix(rest, "GPIOs "))
			parse_long(before(after(rest, " "), "-"), 0, INT32_MAX, &controller.base);
		if (rest && strstr(rest, "parent: "))
			parent = before(after(strstr(rest, "parent: "), "/"), ",:");
	}
	folders = list_folder(format("%s/pinctrl", debug), "*");
	list_for_each(folder, &folders)
		if (*parent && skip_prefix(base_name(*folder), parent))
			controller.pinmux = split(read_text(*folder, "pinmux-pins"), "\n");
	return controller;
}

/* From "OWNER GPIO-OWNER", or for a strict controller "device OWNER", "GPIO ..." or "UNCLAIMED" */
static const char *pinmux_owner(const struct controller *controller, uint32_t gpio)
{
	const char *pattern = format("pin * (gpio%u): *", gpio);

	list_for_each(line, &controller->pinmux) {
		const char *rest = trim(after(*line, ":"));

		/* A controller that sets up its own pin as a GPIO takes it from nobody. */
		if (matches(*line, pattern) && !strstr(rest, "(HOG) function gpio") &&
		    !matches_any(before(rest, " "), "(MUX GPIO UNCLAIMED"))
			return before(skip_prefix(rest, "device ") ?: rest, " ");
	}
	return NULL;
}

/* From " gpio-17 (NAME |CONSUMER ) out lo" */
static const char *consumer(const struct controller *controller, uint32_t gpio)
{
	const char *pattern = format(" gpio-%lld *|*", (long long)controller->base + gpio);

	list_for_each(line, &controller->lines) {
		char *label = format("%s", after(*line, "|"));

		if (!matches(*line, pattern))
			continue;
		*(strstr(label, ") in") ?: strstr(label, ") out") ?: strchr(label, '\0')) = '\0';
		return trim(label);
	}
	return NULL;
}

/* "own" is the consumer's name under which the chip itself may hold the pin, or NULL. */
static void ask(struct strings *holders, struct controller *controller, const char *id,
		uint32_t gpio, const char *property, const char *own)
{
	const char *owner = pinmux_owner(controller, gpio), *label = consumer(controller, gpio);
	const char *pin = format("GPIO %u", gpio);

	if (strings_has(&controller->asked, pin))
		return;
	strings_add(&controller->asked, pin);
	if (owner && !streq(owner, id))
		strings_add(holders, format("%s, for %s, is held by %s.", pin, property, owner));
	else if (label && !streq(label, own))
		strings_add(holders, format("%s, for %s, is held by '%s'.", pin, property, label));
}

static const char *path_within(const struct node *node, const char *name)
{
	return node->parent ? path_within(node->parent, format("%s/%s", node->name, name)) : name;
}

static void find_holders(struct strings *holders, const struct device *device, const char *own,
			 const char *path)
{
	struct controller controller = read_controller(base_name(path));
	struct node *top = read_node(format("%s/of_node", path));
	struct nodes nodes = node_family(device->node), groups = node_family(top);
	uint32_t phandle = tree_cell(top, "phandle", 0);

	list_for_each(node, &nodes)
		list_for_each(gpios, &(*node)->properties)
			if (phandle && ends_with(gpios->name, "-gpios") && node_is_enabled(*node) &&
			    tree_cell(*node, gpios->name, 0) == phandle)
				ask(holders, &controller, device->id,
				    tree_cell(*node, gpios->name, 1),
				    path_within(*node, gpios->name), own);
	/* Only its pinctrl groups name DIM. */
	for (size_t i = 0; i < tree_cells(device->node, "pinctrl-0"); i++) {
		phandle = tree_cell(device->node, "pinctrl-0", i);
		list_for_each(group, &groups)
			for (size_t j = 0; j < tree_cells(*group, "brcm,pins"); j++)
				if (tree_cell(*group, "phandle", 0) == phandle)
					ask(holders, &controller, device->id,
					    tree_cell(*group, "brcm,pins", j), "pinctrl-0", NULL);
	}
}

/* Fails if a pin is taken. */
bool check_pin_owners(const struct device *device, bool is_bound)
{
	struct strings controllers = list_folder(in_root("/sys/bus/gpio/devices"), "gpiochip*");
	const char *list = in_root("/sys/kernel/debug/gpio");
	struct strings holders = {};

	if (!is_readable(list) || access(list, R_OK)) {
		note("Cannot tell who holds the pins of %s.\n"
		     "That needs sudo, and debugfs on /sys/kernel/debug.", device->id);
		return true;
	}
	list_for_each(path, &controllers)
		find_holders(&holders, device, is_bound ? device->driver : NULL, *path);
	if (!holders.count) {
		ok("Nothing else holds a pin of %s.", device->id);
		return true;
	}
	problem("%s needs a pin that something else holds.\n%s\n"
		"Stop that program or remove that overlay, or name another pin in config.txt.",
		device->id, join(&holders, "\n"));
	return false;
}
