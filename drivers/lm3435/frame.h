/* SPDX-License-Identifier: GPL-2.0-only */
/* One frame of CTRL pulses, and a position in it. No I/O. */

#ifndef LM3435_FRAME_H
#define LM3435_FRAME_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "regs.h"

#define LM3435_MAX_SLOTS	8
#define LM3435_ALL_SLOTS	GENMASK(LM3435_MAX_SLOTS - 1, 0)
#define LM3435_NO_COLOR		(-1)

/* The least light that is worth a pulse. A colour that needs less leaves frames out. */
#define LM3435_MIN_LIGHT_NS	10000U
/* The most that a late pulse is made up for, and the furthest that one may leave its slot */
#define LM3435_MAX_ERROR_NS	250000U
/* A synced slot is cut into pulses of this length at most, so that a short latches in 25 ms. */
#define LM3435_MAX_PULSE_NS	7000000U
/* A locked slot may begin so much early, rather than take another interrupt. */
#define LM3435_SYNC_EARLY_NS	5000

/* What starts a frame */
enum lm3435_sync_mode {
	LM3435_SYNC_FREE,	/* the end of the one before */
	LM3435_SYNC_LOCK,	/* the period and the phase of the sync signal */
	LM3435_SYNC_STROBE,	/* an edge of that signal */
	LM3435_SYNC_STEP,	/* the same, but the frame has only the next slot */
	LM3435_NUM_SYNC_MODES,
};

static inline bool lm3435_is_strobed(enum lm3435_sync_mode mode)
{
	return mode == LM3435_SYNC_STROBE || mode == LM3435_SYNC_STEP;
}

/* A slot that is lit, timed from the start of its frame */
struct lm3435_pulse {
	u32 start_ns;
	u32 end_ns;
	u32 delay_ns;		/* the transition delay, which gives no light */
	u32 light_ns;		/* the mean over all frames */
	s32 max_excess_ns;	/* the most that is taken off it, or off those that follow */
	u8 color;
	u8 slot;
	bool fills_slot;
};

struct lm3435_frame {
	enum lm3435_sync_mode mode;
	u32 period_ns;
	u32 spin_ns;		/* how early the timer may fire, to wait for an edge in a loop */
	unsigned int colors;	/* a bit for each colour that has a pulse */
	unsigned int sparse;	/* for each with one so short that it may be left out */
	unsigned int num_pulses;
	struct lm3435_pulse pulses[LM3435_MAX_SLOTS];
};

/* A position in an endless run of frames */
struct lm3435_cursor {
	struct lm3435_frame frame;		/* the one under way */
	ktime_t start;				/* when it began */
	unsigned int slots;			/* a bit for each that it has */
	unsigned int index;			/* its first pulse that is still to come */
	const struct lm3435_pulse *pulse;	/* the one under way, or NULL in a gap */
	ktime_t until;				/* the end of that pulse or gap */
	ktime_t lit_at;				/* the end of that pulse's transition delay */
	ktime_t latest;				/* when its slot's light must end */
	s32 rest_ns;				/* the light that follows it in its slot */
	bool resumed;				/* that pulse is its colour's first after a pause */
	unsigned int paused;			/* a bit for each colour that is in a pause */
	u32 due_ns[LM3435_NUM_COLORS];		/* light of the slots that were left out */
	s32 excess_ns[LM3435_NUM_COLORS];	/* of the last pulse; negative if it was short */
	u32 latency_ns;				/* the least by which the timer is late */
	ktime_t spin_paid_at;			/* when all spinning is within its share */
	bool changed;
	struct lm3435_frame next;		/* if changed, for all frames that follow */
};

void lm3435_cursor_set_frame(struct lm3435_cursor *cursor, const struct lm3435_frame *frame);
void lm3435_cursor_start(struct lm3435_cursor *cursor, ktime_t now);
int lm3435_cursor_step(struct lm3435_cursor *cursor, ktime_t now);
void lm3435_cursor_begin_frame(struct lm3435_cursor *cursor, ktime_t start, unsigned int slots);
void lm3435_cursor_cut_pulse(struct lm3435_cursor *cursor);
ktime_t lm3435_cursor_wake_at(struct lm3435_cursor *cursor, ktime_t now);

/* Whether a synced frame has ended, so that lm3435_cursor_begin_frame() comes next */
static inline bool lm3435_cursor_waits(const struct lm3435_cursor *cursor)
{
	return cursor->frame.mode != LM3435_SYNC_FREE && !cursor->pulse &&
	       cursor->index == cursor->frame.num_pulses;
}

#endif
