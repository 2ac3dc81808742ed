/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs of an LM3435 board and their limits, as board.c reads them from the device tree */

#ifndef LM3435_BOARD_H
#define LM3435_BOARD_H

#include <linux/time64.h>

#include "regs.h"

/* How long a CTRL pin stays low between two of its pulses */
#define LM3435_MIN_LOW_NS	2000U

struct lm3435_board {
	unsigned int colors;			/* a bit for each colour that is fitted */
	bool multicolor;			/* they make one class device, and so one mix */
	bool dims_by_pulses;			/* the driver sets the length of the CTRL pulses */
	bool min_is_default;			/* a colour has no ti,min-microamp */
	bool overdrives;			/* R(IREF) gives an LED more than its limit */
	u32 startup_us;				/* from EN or a reset to a settled VOUT */
	u32 full_ua[LM3435_NUM_COLORS];		/* at the highest code, as R(IREF) sets it */
	u32 max_level[LM3435_NUM_COLORS];	/* the most that max-brightness allows */
	u16 min_code[LM3435_NUM_COLORS];	/* the least at which the converter regulates */
	u16 max_code[LM3435_NUM_COLORS];	/* the most that the LED may get */
	u8 delay_us[LM3435_NUM_COLORS];		/* the transition delay, which gives no light */
};

/*
 * A pulse that ends within the transition delay loads a new code without light.
 * SNVS724C gives no minimum width for it, and no tolerance for the delay: use 3/4.
 */
static inline u32 lm3435_load_ns(const struct lm3435_board *board, unsigned int color)
{
	return board->delay_us[color] * NSEC_PER_USEC * 3 / 4;
}

#endif
