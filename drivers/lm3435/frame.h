/* SPDX-License-Identifier: GPL-2.0-only */
/* One frame of CTRL pulses, and a position in it. No I/O. */

#ifndef LM3435_FRAME_H
#define LM3435_FRAME_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "regs.h"

#define LM3435_MAX_SLOTS	8
#define LM3435_NO_COLOR		(-1)

/* The least light that is worth a pulse. A colour that needs less leaves frames out. */
#define LM3435_MIN_LIGHT_NS	10000U
/* The most that a late pulse is made up for, and the furthest that one may leave its slot */
#define LM3435_MAX_ERROR_NS	250000U

/* A slot that is lit, timed from the start of its frame */
struct lm3435_pulse {
	u32 start_ns;
	u32 end_ns;
	u32 delay_ns;		/* the transition delay, which gives no light */
	u32 light_ns;		/* the mean over all frames */
	s32 max_excess_ns;	/* the most that is taken off it, or off those that follow */
	u8 color;
	bool fills_slot;
};

struct lm3435_frame {
	u32 period_ns;
	unsigned int colors;	/* a bit for each colour that has a pulse */
	unsigned int sparse;	/* for each with one so short that it may be left out */
	unsigned int num_pulses;
	struct lm3435_pulse pulses[LM3435_MAX_SLOTS];
};

/* A position in an endless run of frames */
struct lm3435_cursor {
	struct lm3435_frame frame;		/* the one under way */
	ktime_t start;				/* when it began */
	unsigned int index;			/* its first pulse that is still to come */
	const struct lm3435_pulse *pulse;	/* the one under way, or NULL in a gap */
	ktime_t until;				/* the end of that pulse or gap */
	bool resumed;				/* that pulse is its colour's first after a pause */
	unsigned int paused;			/* a bit for each colour that is in a pause */
	u32 due_ns[LM3435_NUM_COLORS];		/* light of the slots that were left out */
	s32 excess_ns[LM3435_NUM_COLORS];	/* of the last pulse; negative if it was short */
	u32 latency_ns;				/* the least by which the timer is late */
	bool changed;
	struct lm3435_frame next;		/* if changed, for all frames that follow */
};

void lm3435_cursor_set_frame(struct lm3435_cursor *cursor, const struct lm3435_frame *frame);
void lm3435_cursor_start(struct lm3435_cursor *cursor, ktime_t now);
int lm3435_cursor_step(struct lm3435_cursor *cursor, ktime_t now);

#endif
