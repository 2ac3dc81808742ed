// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's registers over I2C, one at a time: bursts are undocumented */

#include <linux/regmap.h>
#include <linux/string.h>

#include "lm3435.h"

static int lm3435_bus_read(struct lm3435 *chip, u8 reg)
{
	unsigned int value;
	int ret;

	lm3435_power_guard(chip);
	ret = regmap_read(chip->regmap, reg, &value);
	ret = lm3435_power_unguard(chip) ?: ret;

	return lm343x_io_error(&chip->core, ret, "read a register") ?: value;
}

static int lm3435_bus_write(struct lm3435 *chip, u8 reg, u8 value)
{
	int ret;

	lockdep_assert_held(&chip->core.lock);

	lm3435_power_guard(chip);
	ret = regmap_write(chip->regmap, reg, value);
	ret = lm3435_power_unguard(chip) ?: ret;
	if (!ret)
		chip->regs.value[reg] = value;

	return lm343x_io_error(&chip->core, ret, "write a register");
}

/**
 * lm3435_bus_load() - learn what the chip holds
 * @chip: The chip, powered.
 *
 * Return: 1 if that is not what it was left with, 0 if it is or nothing was
 * expected, or a negative error code.
 */
int lm3435_bus_load(struct lm3435 *chip)
{
	static const u8 writable[] = {
		LM3435_REG_LEDLO, LM3435_REG_GLEDH, LM3435_REG_BLEDH, LM3435_REG_RLEDH,
		LM3435_REG_FLT_RPT, LM3435_REG_DELAY,
	};
	struct lm3435_regs found = {};
	bool lost;

	for (unsigned int i = 0; i < ARRAY_SIZE(writable); i++) {
		int value = lm3435_bus_read(chip, writable[i]);

		if (value < 0)
			return value;
		found.value[writable[i]] = value;
	}

	if (found.value[LM3435_REG_LEDLO] & LM3435_LEDLO_RESERVED)
		return lm343x_io_error(&chip->core, -EPROTO, "believe register 00h");

	lost = chip->regs_known && memcmp(&found, &chip->regs, sizeof(found));
	if (lost || !chip->regs_known)
		lm3435_seq_mark_stale(&chip->seq, LM3435_ALL_COLORS);

	chip->regs = found;
	chip->regs_known = true;

	return lost;
}

int lm3435_bus_set_codes(struct lm3435 *chip, const u16 *codes)
{
	u8 order[LM3435_NUM_SETTINGS];
	unsigned int count, changed = 0;
	struct lm3435_regs wanted;
	int ret = 0;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (lm3435_regs_code(&chip->regs, color) != codes[color])
			changed |= BIT(color);

	lm3435_regs_encode(&wanted, codes, chip->board.delay_us);
	count = lm3435_regs_order(&chip->regs, &wanted, order);
	for (unsigned int i = 0; i < count && !ret; i++)
		ret = lm3435_bus_write(chip, order[i], wanted.value[order[i]]);

	/* Afterwards, since an edge during the writes loads only a part. */
	lm3435_seq_mark_stale(&chip->seq, changed);

	return ret;
}

/* Turning it off also clears the latch and the FAULT pin. */
int lm3435_bus_set_reporting(struct lm3435 *chip, bool on)
{
	return lm3435_bus_write(chip, LM3435_REG_FLT_RPT, on ? LM3435_FLT_RPT_ON : 0);
}

/* Returns LM3435_OPEN() and LM3435_SHORT() bits, or a negative error code. */
int lm3435_bus_read_faults(struct lm3435 *chip)
{
	int ret = lm3435_bus_read(chip, LM3435_REG_FAULT);

	if (ret < 0)
		return ret;

	ret = lm3435_regs_faults(ret);

	return lm343x_io_error(&chip->core, ret, "believe register 07h") ?: ret;
}
