/* SPDX-License-Identifier: GPL-2.0-only */
/* From the edges of the sync signal to the starts of frames. No I/O. */

#ifndef LM3435_SYNC_H
#define LM3435_SYNC_H

#include "pll.h"
#include "timing.h"

enum lm3435_sync_state {
	LM3435_SYNC_STATE_FREE,
	LM3435_SYNC_STATE_WAITING,
	LM3435_SYNC_STATE_LOCKED,
};

/* The sysfs file sync_last */
struct lm3435_edge {
	u64 number;
	ktime_t time;
	u8 color;			/* that it lit as a step, or LM3435_OFF */
};

struct lm3435_sync {
	struct lm3435_timing timing;
	struct lm3435_pll pll;
	struct lm3435_edge last;
	unsigned int colors;		/* that a frame would light; with none, no frame starts */
	unsigned int next_slot;		/* of a step */
	unsigned int slots;		/* a bit for each that the next frame has */
	ktime_t strobe_at;		/* the start of one that is still to come, or 0 */
	ktime_t strobe_end;
	ktime_t earliest;		/* the next locked frame's start, or 0 after a pause */
};

void lm3435_sync_set_colors(struct lm3435_sync *sync, unsigned int colors);
void lm3435_sync_restart(struct lm3435_sync *sync);
void lm3435_sync_add_edge(struct lm3435_sync *sync, ktime_t now);
u32 lm3435_sync_period_ns(const struct lm3435_sync *sync, ktime_t now);
bool lm3435_sync_needs_plan(const struct lm3435_sync *sync, ktime_t now);
enum lm3435_sync_state lm3435_sync_state(const struct lm3435_sync *sync, ktime_t now);
unsigned int lm3435_sync_next_frame(struct lm3435_sync *sync, u32 frame_ns, ktime_t now,
				    ktime_t *start);

#endif
