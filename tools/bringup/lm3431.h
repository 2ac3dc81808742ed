/* SPDX-License-Identifier: GPL-2.0-only */
/* What the LM3431's steps share. Its resistors set the current, so no duty cycle is too much. */

#ifndef LM343X_BRINGUP_LM3431_H
#define LM343X_BRINGUP_LM3431_H

#include <libfdt.h>

#include "bringup.h"

/* More than the longest soft start that the driver takes */
#define START_MS	1200

extern struct dimmer {
	const char *led;
	long max_brightness, low_brightness, least_brightness;
	const fdt32_t *levels;	/* brightness-levels, or NULL */
	long long num_levels, steps;
	long long fault_delay_us, soft_start_us, period_ns, min_on_ns, low_ns;
	bool is_backlight, dims_itself;
} dimmer;

long brightness_for(long long on_ns);
void light_strings(long brightness);
const char *stop_on_string_fault(void);

void confirm_ratings(void);
void measure_soft_start(void);
void find_shortest_on_time(void);

#endif
