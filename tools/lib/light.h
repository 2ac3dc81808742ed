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
/* Those with that name, or on the chip of that name. All of them if it is NULL. */
struct lights lights_named(const struct lights *all, const char *name);
/* As find_lights() and lights_named(), but it dies rather than return none. */
struct lights require_lights(const char *name);
__never_null const char *light_names(const struct lights *lights);

/* A file of the light, such as "brightness" or "device/state". These die if it cannot be read. */
__never_null const char *light_text(const struct light *light, const char *file);
unsigned long light_number(const struct light *light, const char *file);
bool light_has(const struct light *light, const char *file);
const char *light_trigger(const struct light *light);	/* NULL for none */
/* Dies, and says who may, unless this user may write the file. */
void light_require_access(const struct light *light, const char *file);

#endif
