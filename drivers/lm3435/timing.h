/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame rate, the sequence of colours and their sync, as the user sets them. No I/O. */

#ifndef LM3435_TIMING_H
#define LM3435_TIMING_H

#include "board.h"
#include "frame.h"

#define LM3435_RATE_MIN_HZ	50
#define LM3435_RATE_MAX_HZ	2000
#define LM3435_RATE_DEFAULT_HZ	400
#define LM3435_WEIGHT_MAX	1000
/* The highest frame rate, under the slowest signal */
#define LM3435_SYNC_FRAMES_MAX	200
#define LM3435_SYNC_MAX_US	1000000
#define LM3435_WIDTH_DEFAULT_US	1000
#define LM3435_SPIN_MAX_US	200

/* In place of a slot's colour */
#define LM3435_OFF		LM3435_NUM_COLORS

/* A frame is divided into slots, each for one colour, in proportion to their weights. */
struct lm3435_timing {
	enum lm3435_sync_mode mode;
	u32 rate_hz;
	u32 sync_frames;	/* in each period of the signal, or 0 to go by the rate */
	u32 delay_us;		/* from an edge to the start of a frame */
	u32 width_us;		/* of a strobe or a step */
	u32 spin_us;
	unsigned int num_slots;
	struct lm3435_slot {
		u8 color;
		u16 weight;
	} slots[LM3435_MAX_SLOTS];

	/* From lm3435_timing_lock() */
	u32 period_ns;		/* of the signal */
	u32 frames;		/* in that period, or 0 if none fit */
};

extern const char * const lm3435_color_names[LM3435_OFF + 1];
extern const char * const lm3435_sync_mode_names[LM3435_NUM_SYNC_MODES];

void lm3435_timing_init(struct lm3435_timing *timing, const struct lm3435_board *board);
int lm3435_timing_parse(struct lm3435_timing *timing, const char *text);
const char *lm3435_timing_check(const struct lm3435_timing *timing,
				const struct lm3435_board *board);
const char *lm3435_timing_lock(struct lm3435_timing *timing, const struct lm3435_board *board,
			       u32 period_ns);
unsigned int lm3435_timing_colors(const struct lm3435_timing *timing);
u32 lm3435_timing_frame_ns(const struct lm3435_timing *timing);
u32 lm3435_timing_slot_start(const struct lm3435_timing *timing, unsigned int slot);
u32 lm3435_timing_slot_ns(const struct lm3435_timing *timing, unsigned int slot);

#endif
