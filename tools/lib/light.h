/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs and backlights of the chips that have a driver */

#ifndef LM343X_LIGHT_H
#define LM343X_LIGHT_H

#include "colour.h"

#define MAX_INTENSITY	1023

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

/* Its "brightness" and "multi_intensity". An LED that it lacks has the intensity 0. */
struct light_values {
	unsigned int brightness;
	unsigned int intensity[NUM_COLOURS];
};

struct lights find_lights(void);
/* Those with that name, or on the chip of that name. All of them if it is NULL. */
struct lights lights_named(const struct lights *all, const char *name);
/* As find_lights() and lights_named(), but it dies rather than return none. */
struct lights require_lights(const char *name);
/* Those that the first word names, which it takes away, or else all */
struct lights take_lights(struct strings *words);
__never_null const struct light *only_light(const struct lights *lights);	/* or it dies */
__never_null const char *light_names(const struct lights *lights);

/* A file of the light, such as "brightness" or "device/state". These die if it cannot be read. */
__never_null const char *light_text(const struct light *light, const char *file);
unsigned long light_number(const struct light *light, const char *file);
bool light_has(const struct light *light, const char *file);
const char *light_trigger(const struct light *light);	/* NULL for none */
/* Dies, and says who may, unless this user may write the file. */
void light_require_access(const struct light *light, const char *file);

bool light_has_led(const struct light *light, int colour);
struct light_values light_values(const struct light *light);
bool have_one_colour(const struct light_values *a, const struct light_values *b);
/* Writes what differs, and the brightness also if that is forced. It dies if it cannot. */
void light_change(const struct light *light, const struct light_values *now,
		  const struct light_values *next, bool is_forced);

#endif
