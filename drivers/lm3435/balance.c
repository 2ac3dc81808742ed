// SPDX-License-Identifier: GPL-2.0-only
/* The white balance: a gain for each colour. No I/O. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "balance.h"

/* Read a gain for each colour. An error leaves @gains undefined. sscanf() would wrap them. */
int lm3435_balance_parse(u32 *gains, const char *text)
{
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		text = skip_spaces(text);
		if (!isdigit(*text))
			return -EINVAL;

		for (gains[color] = 0; isdigit(*text); text++) {
			gains[color] = 10 * gains[color] + *text - '0';
			if (gains[color] > LM3435_GAIN_MAX)
				return -EINVAL;
		}
	}

	return *skip_spaces(text) ? -EINVAL : 0;
}

/*
 * Currents alone cannot dim a colour below its minimum. Returns the level at which the weakest
 * colour of a white gets there, which may be over full light, or 0 if there is no white to keep.
 */
static u32 lm3435_balance_floor(const struct lm3435_board *board, const u32 *gains)
{
	bool balanced = false;
	u64 floor = 0;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		u64 least = mul_u32_u32(LM3435_LEVEL_MAX, board->min_code[color] * LM3435_GAIN_MAX);

		if (!(board->colors & BIT(color)))
			continue;

		balanced |= gains[color] < LM3435_GAIN_MAX;
		if (gains[color])
			floor = max(floor, div_u64(least, board->max_code[color] * gains[color]));
	}

	return balanced && !board->dims_by_pulses ? floor : 0;
}

/**
 * lm3435_balance() - apply the white balance
 * @levels: For each colour, 0 to %LM3435_LEVEL_MAX. Only a gain of 0 makes one dark.
 * @board: The LEDs and their limits.
 * @gains: For each colour, 0 to %LM3435_GAIN_MAX.
 * @cooling: The factor by which cooling has lowered @levels.
 *
 * A plain LED is first raised to lm3435_balance_floor(), and so is a mix as a whole.
 * Heat matters more than colour, so max-brightness and cooling lower that floor.
 */
void lm3435_balance(u32 *levels, const struct lm3435_board *board, const u32 *gains, u32 cooling)
{
	u32 floor = lm3435_balance_floor(board, gains);
	u32 highest = max3(levels[0], levels[1], levels[2]);

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		u32 level = levels[color], from = board->multicolor ? highest : level;
		u32 to = mul_u64_u32_shr(min(floor, board->max_level[color]), cooling,
					 LM343X_FACTOR_BITS);

		if (level && to > from)
			level = mul_u64_u32_div(level, to, from);

		levels[color] = DIV_ROUND_UP(level * gains[color], LM3435_GAIN_MAX);
	}
}
