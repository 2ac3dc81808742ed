/* SPDX-License-Identifier: GPL-2.0-only */
/* From ambient light readings to a dimming factor. No I/O. */

#ifndef LM343X_CURVE_H
#define LM343X_CURVE_H

#include <linux/types.h>

#include "units.h"

/*
 * A change in light takes effect once it fills the window of samples, in 2 s.
 * The longest ramp, from 1 % to 100 %, takes another 2.4 s, or 0.32 s if it is fast.
 */
#define LM343X_WINDOW		8
#define LM343X_SAMPLE_MS	250
#define LM343X_RAMP_STEP_MS	8

enum lm343x_curve_type {
	LM343X_LINEAR,
	LM343X_EXPONENTIAL,
	LM343X_LOGARITHMIC,
};

struct lm343x_curve {
	u32 dark_level;
	u32 bright_level;	/* above or below dark_level, but not equal */
	u32 floor_percent;	/* 1 to 100 */
	enum lm343x_curve_type type;
};

struct lm343x_window {
	u32 samples[LM343X_WINDOW];
	unsigned int next;
};

u32 lm343x_curve_factor(const struct lm343x_curve *curve, u32 level);
void lm343x_window_fill(struct lm343x_window *window, u32 sample);
void lm343x_window_add(struct lm343x_window *window, u32 sample);
u32 lm343x_window_mean(const struct lm343x_window *window);
u32 lm343x_curve_target(const struct lm343x_curve *curve, const struct lm343x_window *window,
			u32 target);
u32 lm343x_ramp(u32 factor, u32 target, bool fast);

#endif
