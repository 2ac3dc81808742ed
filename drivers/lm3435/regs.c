// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's register encoding, and a safe order of writes. No I/O. */

#include <linux/bitops.h>

#include "regs.h"

const char * const lm3435_reg_names[] = {
	[LM3435_REG_LEDLO] = "LEDLO (00h)",
	[LM3435_REG_GLEDH] = "GLEDH (01h)",
	[LM3435_REG_BLEDH] = "BLEDH (02h)",
	[LM3435_REG_RLEDH] = "RLEDH (03h)",
	[LM3435_REG_FLT_RPT] = "FLT_RPT (05h)",
	[LM3435_REG_DELAY] = "DELAY (06h)",
	[LM3435_REG_FAULT] = "FAULT (07h)",
};

static const struct lm3435_layout {
	u8 high_reg;
	u8 low_mask;
	u8 delay_mask;
	u8 open_bit;
	u8 short_bit;
} lm3435_layouts[LM3435_NUM_COLORS] = {
	[LM3435_RED] = {
		LM3435_REG_RLEDH, LM3435_LEDLO_RED, LM3435_DELAY_RED,
		LM3435_FAULT_RED_OPEN, LM3435_FAULT_RED_SHORT,
	},
	[LM3435_GREEN] = {
		LM3435_REG_GLEDH, LM3435_LEDLO_GREEN, LM3435_DELAY_GREEN,
		LM3435_FAULT_GREEN_OPEN, LM3435_FAULT_GREEN_SHORT,
	},
	[LM3435_BLUE] = {
		LM3435_REG_BLEDH, LM3435_LEDLO_BLUE, LM3435_DELAY_BLUE,
		LM3435_FAULT_BLUE_OPEN, LM3435_FAULT_BLUE_SHORT,
	},
};

/* FIELD_PREP() wants a constant mask. */
static u8 lm3435_field(u8 mask, unsigned int value)
{
	return (value << __ffs(mask)) & mask;
}

void lm3435_regs_encode(struct lm3435_regs *regs, const u16 *codes, const u8 *delays_us)
{
	*regs = (struct lm3435_regs){ .value[LM3435_REG_DELAY] = LM3435_DELAY_RESERVED };

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		const struct lm3435_layout *layout = &lm3435_layouts[color];
		u8 steps = (delays_us[color] - LM3435_DELAY_MIN_US) / LM3435_DELAY_STEP_US;

		regs->value[layout->high_reg] = codes[color] >> LM3435_CODE_LOW_BITS;
		regs->value[LM3435_REG_LEDLO] |= lm3435_field(layout->low_mask, codes[color]);
		regs->value[LM3435_REG_DELAY] |= lm3435_field(layout->delay_mask, steps);
	}
}

u16 lm3435_regs_code(const struct lm3435_regs *regs, enum lm3435_color color)
{
	const struct lm3435_layout *layout = &lm3435_layouts[color];

	return regs->value[layout->high_reg] << LM3435_CODE_LOW_BITS |
	       (regs->value[LM3435_REG_LEDLO] & layout->low_mask) >> __ffs(layout->low_mask);
}

/**
 * lm3435_regs_order() - list the writes that lead from one setting to another
 * @from: What the chip holds.
 * @to: What it should hold. FLT_RPT is left out.
 * @order: Receives up to %LM3435_NUM_SETTINGS addresses.
 *
 * The chip may load a code between any two writes. With falling high bytes
 * first and rising ones last, it never gets more than the larger of the two.
 *
 * Return: The number of writes.
 */
unsigned int lm3435_regs_order(const struct lm3435_regs *from, const struct lm3435_regs *to,
			       u8 *order)
{
	unsigned int count = 0;
	u8 reg;

	for (reg = LM3435_REG_GLEDH; reg <= LM3435_REG_RLEDH; reg++)
		if (to->value[reg] < from->value[reg])
			order[count++] = reg;

	if (to->value[LM3435_REG_LEDLO] != from->value[LM3435_REG_LEDLO])
		order[count++] = LM3435_REG_LEDLO;

	for (reg = LM3435_REG_GLEDH; reg <= LM3435_REG_RLEDH; reg++)
		if (to->value[reg] > from->value[reg])
			order[count++] = reg;

	if (to->value[LM3435_REG_DELAY] != from->value[LM3435_REG_DELAY])
		order[count++] = LM3435_REG_DELAY;

	return count;
}

/* Returns a bit for the address of each register that differs. */
unsigned long lm3435_regs_diff(const struct lm3435_regs *a, const struct lm3435_regs *b)
{
	unsigned long diff = 0;

	for (unsigned int reg = 0; reg < LM3435_NUM_REGS; reg++)
		if (a->value[reg] != b->value[reg])
			diff |= BIT(reg);

	return diff;
}

/* The same against the defaults: the registers that a reset would change */
unsigned long lm3435_regs_non_default(const struct lm3435_regs *regs)
{
	static const struct lm3435_regs defaults = { {
		[LM3435_REG_LEDLO] = 0x3f,
		[LM3435_REG_GLEDH] = 0xff,
		[LM3435_REG_BLEDH] = 0xff,
		[LM3435_REG_RLEDH] = 0xff,
		[LM3435_REG_FLT_RPT] = LM3435_FLT_RPT_ON,
		[LM3435_REG_DELAY] = 0xff,
	} };

	return lm3435_regs_diff(regs, &defaults);
}

/* Returns LM3435_OPEN() and LM3435_SHORT() bits. */
unsigned int lm3435_regs_faults(u8 value)
{
	unsigned int faults = 0;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		if (value & lm3435_layouts[color].open_bit)
			faults |= LM3435_OPEN(color);
		if (value & lm3435_layouts[color].short_bit)
			faults |= LM3435_SHORT(color);
	}

	return faults;
}
