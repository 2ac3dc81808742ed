// SPDX-License-Identifier: GPL-2.0-only
/* The frame rate and the sequence of colours, as the user sets them. No I/O. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kstrtox.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "timing.h"

/* What a slot must last beyond its transition delay */
#define LM3435_SLOT_MARGIN_US	20

const char * const lm3435_color_names[LM3435_NUM_COLORS] = {
	[LM3435_RED] = "red",
	[LM3435_GREEN] = "green",
	[LM3435_BLUE] = "blue",
};

void lm3435_timing_init(struct lm3435_timing *timing, const struct lm3435_board *board)
{
	*timing = (struct lm3435_timing){ .rate_hz = LM3435_RATE_DEFAULT_HZ };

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
	color = match_string(lm3435_color_names, LM3435_NUM_COLORS, strsep(&weight, ":"));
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

	return colors;
}

/* In ns. The slot after the last starts at the end of the frame. */
u32 lm3435_timing_slot_start(const struct lm3435_timing *timing, unsigned int slot)
{
	u32 before = 0, total = 0;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		total += timing->slots[i].weight;
		if (i < slot)
			before = total;
	}

	return mul_u64_u32_div(NSEC_PER_SEC, before, total * timing->rate_hz);
}

/* Returns NULL if the board can follow the timing, else the reason why not. */
const char *lm3435_timing_check(const struct lm3435_timing *timing,
				const struct lm3435_board *board)
{
	if (timing->rate_hz < LM3435_RATE_MIN_HZ || timing->rate_hz > LM3435_RATE_MAX_HZ)
		return "the frame rate must be from 50 to 2000 Hz";

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		unsigned int color = timing->slots[i].color;
		u32 length_ns = lm3435_timing_slot_start(timing, i + 1) -
				lm3435_timing_slot_start(timing, i);

		if (!(board->colors & BIT(color)))
			return "the sequence names a colour that the board lacks";
		if (length_ns < (board->delay_us[color] + LM3435_SLOT_MARGIN_US) * NSEC_PER_USEC)
			return "each slot must last 20 us longer than its transition delay";
	}

	return NULL;
}
