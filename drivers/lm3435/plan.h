/* SPDX-License-Identifier: GPL-2.0-only */
/* From levels, board limits and faults to codes and pulses. No I/O. */

#ifndef LM3435_PLAN_H
#define LM3435_PLAN_H

#include <linux/types.h>

#include "../common/units.h"
#include "frame.h"
#include "regs.h"

/* A level is brightness times intensity. */
#define LM3435_LEVEL_MAX	(LM343X_MAX_BRIGHTNESS * LM343X_MAX_BRIGHTNESS)

#define LM3435_RATE_MIN_HZ	50
#define LM3435_RATE_MAX_HZ	2000
#define LM3435_RATE_DEFAULT_HZ	400
#define LM3435_WEIGHT_MAX	1000

/**
 * struct lm3435_board - what the device tree says of the LEDs
 * @colors: A bit for each colour that is fitted.
 * @external: A video processor drives the CTRL pins.
 * @min_code: The least current at which the converter regulates.
 * @max_code: The most that the LED may get.
 * @delay_us: The transition delay.
 */
struct lm3435_board {
	unsigned int colors;
	bool external;
	u16 min_code[LM3435_NUM_COLORS];
	u16 max_code[LM3435_NUM_COLORS];
	u8 delay_us[LM3435_NUM_COLORS];
};

/* The files frame_rate_hz and sequence */
struct lm3435_timing {
	unsigned int rate_hz;
	unsigned int num_slots;
	struct lm3435_slot {
		u8 color;
		u16 weight;
	} slots[LM3435_MAX_SLOTS];
};

/**
 * struct lm3435_plan - what the hardware should do
 * @asked: A bit for each colour that would give light, but for faults.
 * @lit: A bit for each that does.
 * @codes: The currents.
 * @frame: The pulses, unless the sequence is external.
 */
struct lm3435_plan {
	unsigned int asked;
	unsigned int lit;
	u16 codes[LM3435_NUM_COLORS];
	struct lm3435_frame frame;
};

extern const char * const lm3435_color_names[LM3435_NUM_COLORS];

/* timing.c */
void lm3435_timing_init(struct lm3435_timing *timing, const struct lm3435_board *board);
int lm3435_timing_parse(struct lm3435_timing *timing, const char *text);
const char *lm3435_timing_check(const struct lm3435_timing *timing,
				const struct lm3435_board *board);
u32 lm3435_timing_slot_start(const struct lm3435_timing *timing, unsigned int slot);

/* plan.c */
void lm3435_plan(struct lm3435_plan *plan, const struct lm3435_board *board,
		 const struct lm3435_timing *timing, const u32 *levels, unsigned long faults);

#endif
