// SPDX-License-Identifier: GPL-2.0-only
/* The pins in the device tree, and their levels. Only debugfs shows those that a driver holds. */

#include <libfdt.h>

#include "bringup.h"
#include "lib/gpio.h"
#include "lib/turn.h"

#define LEVELS		"/sys/kernel/debug/gpio"
#define FILE_LIMIT	1000000

/* The flags of a GPIO in a device tree */
#define ACTIVE_LOW	1
#define SINGLE_ENDED	2

long long node_cell(const char *node, const char *property, size_t index, long long otherwise)
{
	size_t size = 0;
	const void *cells = read_file(format("%s/%s", node, property), FILE_LIMIT, &size);

	if (!cells || index >= size / sizeof(fdt32_t))
		return otherwise;
	return fdt32_ld((const fdt32_t *)cells + index);
}

/* The device in the folder whose link leads to that node, or NULL */
const char *find_by_phandle(const char *folder, const char *link, unsigned int phandle)
{
	struct strings devices = list_folder(folder, "*");

	list_for_each(device, &devices)
		if (node_cell(format("%s/%s", *device, link), "phandle", 0, -1) == phandle)
			return *device;
	return NULL;
}

struct wire find_wire(const char *node, const char *property)
{
	unsigned int third = node_cell(node, property, 2, 0);
	struct wire wire = {
		.wired = has_file(node, property),
		.is_pwm = streq(property, "pwms"),
		.phandle = node_cell(node, property, 0, 0),
		.number = node_cell(node, property, 1, 0),
		.request = -1,
	};

	if (wire.is_pwm) {
		wire.controller = find_by_phandle("/sys/class/pwm", "device/of_node", wire.phandle);
		wire.period_ns = third;
	} else {
		wire.controller = find_by_phandle("/sys/bus/gpio/devices", "of_node", wire.phandle);
		wire.active_low = third & ACTIVE_LOW;
		wire.single_ended = third & SINGLE_ENDED;
	}
	return wire;
}

void require_levels(void)
{
	if (!read_file(LEVELS, FILE_LIMIT, NULL))
		die("cannot read " LEVELS ". Run: sudo mount -t debugfs none /sys/kernel/debug");
}

static int level(const char *text, const struct wire *wire)
{
	if (!text || !wire->controller)
		return -1;
	return gpio_parse_level(text, base_name(wire->controller), wire->number);
}

void next_sample(struct sample *sample)
{
	void *mark = pool_mark();
	const char *text = read_file(LEVELS, FILE_LIMIT, NULL);

	sample->before_us = sample->after_us;
	sample->after_us = monotonic_ns() / 1000 - sample->start_us;
	sample->enable = level(text, &target.enable);
	sample->fault = level(text, &target.fault);
	sample->dly = level(text, &target.dly);
	sample->ledoff = level(text, &target.ledoff);
	pool_release(mark);
	wait_ms(0);
}

struct sample first_sample(void)
{
	struct sample sample = { .start_us = monotonic_ns() / 1000 };

	next_sample(&sample);
	return sample;
}
