/* SPDX-License-Identifier: GPL-2.0-only */
/* From brightness to on-time, and on to a DAC code. No I/O. */

#ifndef LM3431_DIM_H
#define LM3431_DIM_H

#include <linux/types.h>

#include "../common/units.h"

/* The chip stretches shorter pulses to this. */
#define LM3431_LEAST_ON_NS	400
/* Shorter pulses hide LED faults. */
#define LM3431_BLANKING_NS	1600U

/**
 * struct lm3431_dim - how a board dims
 * @period_ns: The dimming period.
 * @min_on_ns: The on-time of brightness 1.
 * @perceptual: Brightness is CIE 1931 lightness, not linear.
 * @low_code: The DAC code for 0 %.
 * @high_code: The DAC code for 100 %.
 */
struct lm3431_dim {
	u32 period_ns;
	u32 min_on_ns;
	bool perceptual;
	u32 low_code;
	u32 high_code;
};

u32 lm3431_dim_on_time(const struct lm3431_dim *dim, u32 brightness);
u32 lm3431_dim_brightness(const struct lm3431_dim *dim, u32 on_ns);
u32 lm3431_dim_code(const struct lm3431_dim *dim, u32 on_ns);
u32 lm3431_dim_code_on_time(const struct lm3431_dim *dim, u32 code);

#endif
