/* SPDX-License-Identifier: GPL-2.0-only */
/* One frame of CTRL pulses, and the walk through it. No I/O. */

#ifndef LM3435_FRAME_H
#define LM3435_FRAME_H

#include <linux/ktime.h>
#include <linux/types.h>

#define LM3435_MAX_SLOTS	8
#define LM3435_NO_COLOR		(-1)

/**
 * struct lm3435_pulse - a lit slot, timed from the start of its frame
 * @rise_ns: The start of the slot and of the pulse.
 * @fall_ns: The end of the pulse.
 * @end_ns: The end of the slot.
 * @least_ns: The shortest pulse that is worth making.
 * @color: Its colour.
 */
struct lm3435_pulse {
	u32 rise_ns;
	u32 fall_ns;
	u32 end_ns;
	u32 least_ns;
	u8 color;
};

struct lm3435_frame {
	u32 period_ns;
	unsigned int colors;	/* a bit for each colour that has a pulse */
	unsigned int num_pulses;
	struct lm3435_pulse pulses[LM3435_MAX_SLOTS];
};

/**
 * struct lm3435_walk - a place in an endless run of frames
 * @frame: The frame under way.
 * @next: The frame for all that follow.
 * @start: When @frame began.
 * @pulse: The first pulse of @frame that is still to come.
 */
struct lm3435_walk {
	struct lm3435_frame frame;
	struct lm3435_frame next;
	ktime_t start;
	unsigned int pulse;
};

void lm3435_walk_start(struct lm3435_walk *walk, ktime_t now);
int lm3435_walk_step(struct lm3435_walk *walk, ktime_t now, ktime_t *until);

#endif
