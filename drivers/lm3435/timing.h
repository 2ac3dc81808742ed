/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame rate and the sequence of colours, as the user sets them. No I/O. */

#ifndef LM3435_TIMING_H
#define LM3435_TIMING_H

#include "board.h"
#include "frame.h"

#define LM3435_RATE_MIN_HZ	50
#define LM3435_RATE_MAX_HZ	2000
#define LM3435_RATE_DEFAULT_HZ	400
#define LM3435_WEIGHT_MAX	1000

/* A frame is divided into slots, each for one colour, in proportion to their weights. */
struct lm3435_timing {
	unsigned int rate_hz;
	unsigned int num_slots;
	struct lm3435_slot {
		u8 color;
		u16 weight;
	} slots[LM3435_MAX_SLOTS];
};

extern const char * const lm3435_color_names[LM3435_NUM_COLORS];

void lm3435_timing_init(struct lm3435_timing *timing, const struct lm3435_board *board);
int lm3435_timing_parse(struct lm3435_timing *timing, const char *text);
const char *lm3435_timing_check(const struct lm3435_timing *timing,
				const struct lm3435_board *board);
unsigned int lm3435_timing_colors(const struct lm3435_timing *timing);
u32 lm3435_timing_slot_start(const struct lm3435_timing *timing, unsigned int slot);

#endif
