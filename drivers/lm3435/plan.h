/* SPDX-License-Identifier: GPL-2.0-only */
/* From levels, board limits and faults to current codes and pulses. No I/O. */

#ifndef LM3435_PLAN_H
#define LM3435_PLAN_H

#include "../common/units.h"
#include "timing.h"

/* A level is brightness times intensity. */
#define LM3435_LEVEL_MAX	(LM343X_MAX_BRIGHTNESS * LM343X_MAX_BRIGHTNESS)

/* A colour's PWM, timed from the start of the period */
struct lm3435_waveform {
	u32 offset_ns;
	u32 duty_ns;		/* 0 if it is dark */
	u32 max_duty_ns;	/* what its slot has room for */
};

/* What the hardware should do */
struct lm3435_plan {
	unsigned int requested;		/* a bit for each colour asked for, faulty or not */
	unsigned int lit;		/* a bit for each that is to be on */
	unsigned int held;		/* for each of those that is on only for a proof */
	u32 levels[LM3435_NUM_COLORS];	/* the light that each is to give */
	u16 codes[LM3435_NUM_COLORS];	/* the current codes */
	struct lm3435_waveform waveforms[LM3435_NUM_COLORS];	/* only with PWMs */
};

u32 lm3435_plan_share_ppm(const struct lm3435_board *board, const struct lm3435_timing *timing,
			  unsigned int color);
void lm3435_plan(struct lm3435_plan *plan, const struct lm3435_board *board,
		 const struct lm3435_timing *timing, const u32 *levels, unsigned long faults);
void lm3435_plan_hold(struct lm3435_plan *plan, unsigned int colors);
void lm3435_plan_frame(struct lm3435_frame *frame, const struct lm3435_board *board,
		       const struct lm3435_timing *timing, const struct lm3435_plan *plan);

#endif
