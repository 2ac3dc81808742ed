/* SPDX-License-Identifier: GPL-2.0-only */
/* From a plan to the waveforms of three PWMs that share a counter. No I/O. */

#ifndef LM3435_WAVEFORM_H
#define LM3435_WAVEFORM_H

#include "../plan.h"

/* A provider's clock may be off by one part in so many. A PCA9685's has no stated tolerance. */
#define LM3435_PWM_CLOCK_PARTS	8

/* What the PWMs' provider can really do */
struct lm3435_counter {
	u32 period_ns;
	u32 step_ns;	/* offsets and duty lengths are multiples of this */
};

u32 lm3435_waveform_load_ns(const struct lm3435_counter *counter, const struct lm3435_board *board,
			    unsigned int color);
const char *lm3435_waveform_check(const struct lm3435_counter *counter,
				  const struct lm3435_board *board,
				  const struct lm3435_timing *timing);
void lm3435_plan_waveforms(struct lm3435_plan *plan, const struct lm3435_counter *counter,
			   const struct lm3435_board *board, const struct lm3435_timing *timing);

#endif
