/* SPDX-License-Identifier: GPL-2.0-only */
/* From light readings to a factor. No I/O. */

#ifndef LM343X_LAW_H
#define LM343X_LAW_H

#include <linux/types.h>

#include "units.h"

/*
 * A step in light takes a window of samples to be believed, 2 s, and the
 * longest ramp, from 1 % to 100 %, another 2.4 s.
 */
#define LM343X_WINDOW		8
#define LM343X_SAMPLE_MS	250
#define LM343X_RAMP_STEP_MS	8

enum lm343x_curve {
	LM343X_LINEAR,
	LM343X_EXPONENTIAL,
};

struct lm343x_law {
	u32 dark_level;
	u32 bright_level;	/* above dark_level */
	u32 floor_percent;	/* 1 to 100 */
	enum lm343x_curve curve;
};

struct lm343x_window {
	u32 samples[LM343X_WINDOW];
	unsigned int next;
};

u32 lm343x_law_factor(const struct lm343x_law *law, u32 level);
void lm343x_window_fill(struct lm343x_window *window, u32 sample);
void lm343x_window_add(struct lm343x_window *window, u32 sample);
u32 lm343x_window_mean(const struct lm343x_window *window);
u32 lm343x_law_target(const struct lm343x_law *law, const struct lm343x_window *window,
		      u32 target);
u32 lm343x_ramp(u32 factor, u32 target);

#endif
