// SPDX-License-Identifier: GPL-2.0-only
/* The frame rate, the sequence of colours and their sync, as the user sets them. No I/O. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kstrtox.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "timing.h"

/* What a slot must last beyond its transition delay */
#define LM3435_SLOT_MARGIN_US	20
/* The highest frame rate, and 2 % for the clock of the sync signal */
#define LM3435_LOCKED_FRAME_MIN_NS	490000

const char * const lm3435_color_names[LM3435_OFF + 1] = {
	[LM3435_RED] = "red",
	[LM3435_GREEN] = "green",
	[LM3435_BLUE] = "blue",
	[LM3435_OFF] = "off",
};

const char * const lm3435_sync_mode_names[LM3435_NUM_SYNC_MODES] = {
	[LM3435_SYNC_FREE] = "free",
	[LM3435_SYNC_LOCK] = "lock",
	[LM3435_SYNC_STROBE] = "strobe",
	[LM3435_SYNC_STEP] = "step",
};

void lm3435_timing_init(struct lm3435_timing *timing, const struct lm3435_board *board)
{
	*timing = (struct lm3435_timing){
		.rate_hz = LM3435_RATE_DEFAULT_HZ,
		.width_us = LM3435_WIDTH_DEFAULT_US,
	};

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (board->colors & BIT(color))
			timing->slots[timing->num_slots++] = (struct lm3435_slot){ color, 1 };
}

static int lm3435_parse_slot(struct lm3435_slot *slot, const char *text, size_t len)
{
	char word[sizeof("green:1000")];
	char *weight = word;
	int color;

	if (len >= sizeof(word))
		return -EINVAL;

	strscpy(word, text, len + 1);
	color = match_string(lm3435_color_names, LM3435_OFF + 1, strsep(&weight, ":"));
	if (color < 0 || !weight || !isdigit(*weight) || kstrtou16(weight, 10, &slot->weight))
		return -EINVAL;

	slot->color = color;

	return slot->weight && slot->weight <= LM3435_WEIGHT_MAX ? 0 : -EINVAL;
}

/* Read colour:weight slots, separated by white space. An error leaves @timing undefined. */
int lm3435_timing_parse(struct lm3435_timing *timing, const char *text)
{
	static const char spaces[] = " \t\r\n";

	timing->num_slots = 0;

	for (text += strspn(text, spaces); *text; text += strspn(text, spaces)) {
		size_t len = strcspn(text, spaces);

		if (timing->num_slots == LM3435_MAX_SLOTS ||
		    lm3435_parse_slot(&timing->slots[timing->num_slots++], text, len))
			return -EINVAL;
		text += len;
	}

	return timing->num_slots ? 0 : -EINVAL;
}

/* Returns a bit for each colour that has a slot. */
unsigned int lm3435_timing_colors(const struct lm3435_timing *timing)
{
	unsigned int colors = 0;

	for (unsigned int i = 0; i < timing->num_slots; i++)
		colors |= BIT(timing->slots[i].color);

	return colors & LM3435_ALL_COLORS;
}

/* Until there is a signal, locked frames are planned at the frame rate. */
u32 lm3435_timing_frame_ns(const struct lm3435_timing *timing)
{
	if (lm3435_is_strobed(timing->mode))
		return timing->width_us * NSEC_PER_USEC;

	return timing->frames ? timing->period_ns / timing->frames : NSEC_PER_SEC / timing->rate_hz;
}

/* In ns. The slot after the last starts at the end of the frame. A step is a frame of its own. */
u32 lm3435_timing_slot_start(const struct lm3435_timing *timing, unsigned int slot)
{
	u32 before = 0, total = 0;

	if (timing->mode == LM3435_SYNC_STEP)
		return 0;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		total += timing->slots[i].weight;
		if (i < slot)
			before = total;
	}

	return mul_u64_u32_div(lm3435_timing_frame_ns(timing), before, total);
}

u32 lm3435_timing_slot_ns(const struct lm3435_timing *timing, unsigned int slot)
{
	if (timing->mode == LM3435_SYNC_STEP)
		return lm3435_timing_frame_ns(timing);

	return lm3435_timing_slot_start(timing, slot + 1) - lm3435_timing_slot_start(timing, slot);
}

static const char *lm3435_timing_check_slots(const struct lm3435_timing *timing,
					     const struct lm3435_board *board)
{
	for (unsigned int i = 0; i < timing->num_slots; i++) {
		unsigned int color = timing->slots[i].color;

		if (color == LM3435_OFF)
			continue;
		if (!(board->colors & BIT(color)))
			return "the sequence names a colour that the board lacks";
		if (lm3435_timing_slot_ns(timing, i) <
		    (board->delay_us[color] + LM3435_SLOT_MARGIN_US) * NSEC_PER_USEC)
			return "each slot must last 20 us longer than its transition delay";
	}

	return NULL;
}

/* Returns NULL if the board can follow the timing, else the reason why not. */
const char *lm3435_timing_check(const struct lm3435_timing *timing,
				const struct lm3435_board *board)
{
	if (timing->rate_hz < LM3435_RATE_MIN_HZ || timing->rate_hz > LM3435_RATE_MAX_HZ)
		return "the frame rate must be from 50 to 2000 Hz";
	if (timing->sync_frames > LM3435_SYNC_FRAMES_MAX)
		return "a period of the signal can have 200 frames at most";
	if (timing->delay_us > LM3435_SYNC_MAX_US)
		return "the delay must be 1000000 us at most";
	if (!timing->width_us || timing->width_us > LM3435_SYNC_MAX_US)
		return "the width must be from 1 to 1000000 us";
	if (timing->spin_us > LM3435_SPIN_MAX_US)
		return "the timer can spin for 200 us at most";
	if (!lm3435_timing_colors(timing))
		return "the sequence needs a colour";

	return lm3435_timing_check_slots(timing, board);
}

/* The number nearest to the frame rate. Halfway, jitter must not change it to and fro. */
static u32 lm3435_timing_nearest_frames(const struct lm3435_timing *timing)
{
	s32 frame_ns = NSEC_PER_SEC / timing->rate_hz;
	s32 error_ns = timing->period_ns - timing->frames * frame_ns;

	if (timing->frames && abs(error_ns) < frame_ns / 2 + frame_ns / 32)
		return timing->frames;

	return max(DIV_ROUND_CLOSEST(timing->period_ns, (u32)frame_ns), 1U);
}

/**
 * lm3435_timing_lock() - fill a period of the sync signal with whole frames
 * @timing: A timing that passed lm3435_timing_check().
 * @board: The LEDs.
 * @period_ns: The period.
 *
 * Without &lm3435_timing.sync_frames, it takes fewer frames if the nearest number is too many.
 *
 * Return: NULL, or the reason why no frames fit.
 */
const char *lm3435_timing_lock(struct lm3435_timing *timing, const struct lm3435_board *board,
			       u32 period_ns)
{
	const char *reason;

	timing->period_ns = period_ns;
	timing->frames = timing->sync_frames ?: lm3435_timing_nearest_frames(timing);

	do {
		if (lm3435_timing_frame_ns(timing) < LM3435_LOCKED_FRAME_MIN_NS)
			reason = "the frame rate would be over 2000 Hz";
		else
			reason = lm3435_timing_check_slots(timing, board);
		if (!reason)
			return NULL;
	} while (--timing->frames && !timing->sync_frames);

	timing->frames = 0;

	return reason;
}
