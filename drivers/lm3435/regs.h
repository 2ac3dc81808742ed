/* SPDX-License-Identifier: GPL-2.0-only */
/* The LM3435's registers (SNVS724C), and their encoding. No I/O. */

#ifndef LM3435_REGS_H
#define LM3435_REGS_H

#include <linux/bits.h>
#include <linux/types.h>

#define LM3435_REG_LEDLO		0x00
#define   LM3435_LEDLO_RESERVED		GENMASK(7, 6)
#define   LM3435_LEDLO_RED		GENMASK(5, 4)
#define   LM3435_LEDLO_BLUE		GENMASK(3, 2)
#define   LM3435_LEDLO_GREEN		GENMASK(1, 0)
#define LM3435_REG_GLEDH		0x01
#define LM3435_REG_BLEDH		0x02
#define LM3435_REG_RLEDH		0x03
#define LM3435_REG_FLT_RPT		0x05
#define   LM3435_FLT_RPT_ON		BIT(0)
#define LM3435_REG_DELAY		0x06
#define   LM3435_DELAY_RED		GENMASK(7, 6)
#define   LM3435_DELAY_BLUE		GENMASK(4, 3)
#define   LM3435_DELAY_GREEN		GENMASK(1, 0)
#define   LM3435_DELAY_RESERVED		(BIT(5) | BIT(2))
#define LM3435_REG_FAULT		0x07
#define   LM3435_FAULT_GREEN_OPEN	BIT(7)
#define   LM3435_FAULT_GREEN_SHORT	BIT(6)
#define   LM3435_FAULT_BLUE_OPEN	BIT(4)
#define   LM3435_FAULT_BLUE_SHORT	BIT(3)
#define   LM3435_FAULT_RED_OPEN		BIT(1)
#define   LM3435_FAULT_RED_SHORT	BIT(0)
#define   LM3435_FAULT_RESERVED		(BIT(5) | BIT(2))

/* A current code has its low bits in LEDLO, and the rest in its colour's register. */
#define LM3435_CODE_LOW_BITS		2
#define LM3435_CODE_MAX			1023U
/* Below this, a state between two writes could be 0, which reads as a short. */
#define LM3435_CODE_MIN			4U

#define LM3435_DELAY_MIN_US		5
#define LM3435_DELAY_STEP_US		10
#define LM3435_DELAY_MAX_US		35

/* In the order of the device tree's reg, of multi_index and of the fault names */
enum lm3435_color {
	LM3435_RED,
	LM3435_GREEN,
	LM3435_BLUE,
	LM3435_NUM_COLORS,
};

#define LM3435_ALL_COLORS		GENMASK(LM3435_NUM_COLORS - 1, 0)

/* Decoded faults */
#define LM3435_OPEN(color)		BIT(2 * (color))
#define LM3435_SHORT(color)		BIT(2 * (color) + 1)
#define LM3435_ANY_SHORT \
	(LM3435_SHORT(LM3435_RED) | LM3435_SHORT(LM3435_GREEN) | LM3435_SHORT(LM3435_BLUE))

/* Returns a bit for each colour that has one of these faults. */
static inline unsigned int lm3435_faulty_colors(unsigned long faults)
{
	unsigned int colors = 0;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (faults & (LM3435_OPEN(color) | LM3435_SHORT(color)))
			colors |= BIT(color);

	return colors;
}

/* The registers that hold currents and delays */
#define LM3435_NUM_SETTINGS		5

/* The writable registers, by address */
#define LM3435_NUM_REGS			(LM3435_REG_DELAY + 1)
#define LM3435_WRITABLE_REGS \
	(GENMASK(LM3435_REG_RLEDH, LM3435_REG_LEDLO) | BIT(LM3435_REG_FLT_RPT) | \
	 BIT(LM3435_REG_DELAY))

struct lm3435_regs {
	u8 value[LM3435_NUM_REGS];
};

extern const char * const lm3435_reg_names[];

void lm3435_regs_encode(struct lm3435_regs *regs, const u16 *codes, const u8 *delays_us);
u16 lm3435_regs_code(const struct lm3435_regs *regs, enum lm3435_color color);
unsigned int lm3435_regs_order(const struct lm3435_regs *from, const struct lm3435_regs *to,
			       u8 *order);
unsigned long lm3435_regs_diff(const struct lm3435_regs *a, const struct lm3435_regs *b);
unsigned long lm3435_regs_non_default(const struct lm3435_regs *regs);
unsigned int lm3435_regs_faults(u8 value);

#endif
