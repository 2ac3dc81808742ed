/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs and backlights of the chips that have a driver */

#ifndef LM343X_LIGHT_H
#define LM343X_LIGHT_H

#include "util.h"

struct light {
	const char *name;	/* such as "rgb:indicator" */
	const char *path;	/* of the LED or backlight, in /sys/devices */
	const char *device;	/* the path of its chip, which ends in a name such as "1-0028" */
	const char *chip;	/* "lm3435" or "lm3431" */
	bool is_backlight;
};

struct lights {
	struct light *item;
	size_t count;
};

struct lights find_lights(void);

#endif
