// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "gpio.h"

int gpio_request_output(const char *controller, unsigned int offset, bool active_low)
{
	struct gpio_v2_line_request request = {
		.offsets = { offset },
		.num_lines = 1,
		.consumer = "lm343x",
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT |
				(active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0),
	};
	int fd = open(format("/dev/%s", controller), O_RDWR | O_CLOEXEC), ret;

	if (fd < 0)
		return -1;
	ret = ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request);
	close(fd);
	return ret ?: request.fd;
}

int gpio_set_active(int request, bool active)
{
	struct gpio_v2_line_values values = { .bits = active, .mask = 1 };

	return ioctl(request, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

/* The names in parentheses may be any text, so the last direction counts. */
static int level_of(const char *line)
{
	const char *level = "";

	for (const char *c = strchr(line, ')'); c; c = strchr(c + 1, ')'))
		level = skip_prefix(c, ") in  ") ?: skip_prefix(c, ") out ") ?: level;
	if (!skip_prefix(level, "hi") && !skip_prefix(level, "lo"))
		return -1;
	return (*level == 'h') != !!strstr(level, "ACTIVE LOW");
}

int gpio_parse_level(const char *text, const char *controller, unsigned int offset)
{
	const char *heading = format("%s: ", controller), *wanted = NULL;
	struct strings lines = split(text, "\n");

	list_for_each(line, &lines) {
		const char *rest = skip_prefix(*line, heading);

		if (rest) {
			/* Older kernels number the GPIOs of all controllers in one run. */
			rest = skip_prefix(rest, "GPIOs ") ?: "0";
			wanted = format(" gpio-%lu ", strtoul(rest, NULL, 10) + offset);
		} else if (skip_prefix(*line, "gpiochip")) {
			wanted = NULL;
		} else if (wanted && skip_prefix(*line, wanted)) {
			return level_of(*line);
		}
	}
	return -1;
}
