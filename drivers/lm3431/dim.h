/* SPDX-License-Identifier: GPL-2.0-only */
/* From brightness to on-time, and on to a DAC code. No I/O. */

#ifndef LM3431_DIM_H
#define LM3431_DIM_H

#include <linux/types.h>

#include "../common/units.h"

#define LM3431_MIN_HZ		20
#define LM3431_MAX_HZ		25000
/* The chip stretches shorter pulses to this. */
#define LM3431_MIN_ON_NS	400
/* Shorter pulses hide LED faults. */
#define LM3431_BLANKING_NS	1600U

/* A backlight's brightness-levels, with a straight line of @steps from each to the next */
struct lm3431_levels {
	const u32 *values;	/* none is below the one before, and the last, 100 %, is not 0 */
	u32 count;		/* 2 or more, or 0 without a table */
	u32 steps;		/* 1 or more */
};

/* How a board dims */
struct lm3431_dim {
	u32 period_ns;
	u32 min_on_ns;		/* the floor, and without a table the on-time of brightness 1 */
	bool perceptual;	/* brightness is CIE 1931 lightness, not linear */
	u32 low_code;		/* the DAC code for 0 % */
	u32 high_code;		/* the DAC code for 100 % */
	struct lm3431_levels levels;	/* replaces both scales */
};

bool lm3431_levels_are_linear(const struct lm3431_levels *levels);
u32 lm3431_dim_on_time(const struct lm3431_dim *dim, u32 brightness);
u32 lm3431_dim_brightness(const struct lm3431_dim *dim, u32 on_ns);
u32 lm3431_dim_code(const struct lm3431_dim *dim, u32 on_ns);
u32 lm3431_dim_code_on_time(const struct lm3431_dim *dim, u32 code);

#endif
