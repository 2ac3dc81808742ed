// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's registers over I2C, one at a time: bursts are undocumented */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/i2c.h>

#include "lm3435.h"

#define LM3435_SETTINGS		(LM3435_WRITABLE_REGS & ~BIT(LM3435_REG_FLT_RPT))
#define LM3435_ANSWER_POLL_US	250

static int lm3435_transfer(struct lm3435 *chip, char read_write, u8 reg, u8 value)
{
	union i2c_smbus_data data = { .byte = value };
	struct i2c_client *client = chip->client;
	int ret;

	if (WARN_ON_ONCE(!chip->bus.locked))
		return -ENOLCK;

	ret = __i2c_smbus_xfer(client->adapter, client->addr, client->flags, read_write, reg,
			       I2C_SMBUS_BYTE_DATA, &data);

	/* EN may have dropped, so neither a value nor an error says anything about the chip. */
	if (lm3435_is_cut_off(chip))
		return -ECANCELED;

	return ret ?: data.byte;
}

/* Pass on what a read gave, unless @reserved bits are set. */
static int lm3435_check_read(struct lm3435 *chip, u8 reg, int value, u8 reserved)
{
	const char *name = lm3435_reg_names[reg];

	if (value == -ECANCELED)
		return value;
	if (value >= 0 && (value & reserved))
		return lm343x_log_if_error(&chip->core, -EPROTO,
					   "%s reads 0x%02x: reserved bits are set", name, value);

	return lm343x_log_if_error(&chip->core, value, "cannot read %s", name) ?: value;
}

static int lm3435_read(struct lm3435 *chip, u8 reg, u8 reserved)
{
	int value = lm3435_transfer(chip, I2C_SMBUS_READ, reg, 0);

	return lm3435_check_read(chip, reg, value, reserved);
}

static void lm3435_remember(struct lm3435 *chip, u8 reg, u8 value)
{
	chip->settings.regs.value[reg] = value;
	chip->settings.known |= BIT(reg);
	chip->settings.accessed_at[reg] = ktime_get();
}

static int lm3435_write(struct lm3435 *chip, u8 reg, u8 value)
{
	int ret = lm3435_transfer(chip, I2C_SMBUS_WRITE, reg, value);

	if (ret >= 0) {
		lm3435_remember(chip, reg, value);
		return 0;
	}

	/* The chip may have taken it all the same. */
	chip->settings.known &= ~BIT(reg);
	if (ret == -ECANCELED)
		return ret;

	return lm343x_log_if_error(&chip->core, ret, "cannot write 0x%02x to %s", value,
				   lm3435_reg_names[reg]);
}

int lm3435_set_reporting(struct lm3435 *chip, bool on)
{
	return lm3435_write(chip, LM3435_REG_FLT_RPT, on ? LM3435_FLT_RPT_ON : 0);
}

/* Returns LM3435_OPEN() and LM3435_SHORT() bits, or a negative error code. */
int lm3435_read_latch(struct lm3435 *chip)
{
	int value = lm3435_read(chip, LM3435_REG_FAULT, LM3435_FAULT_RESERVED);

	return value < 0 ? value : lm3435_regs_faults(value);
}

int lm3435_settings_read(struct lm3435 *chip)
{
	unsigned long writable = LM3435_WRITABLE_REGS;
	unsigned int reg;

	for_each_set_bit(reg, &writable, LM3435_NUM_REGS) {
		u8 reserved = reg == LM3435_REG_LEDLO ? LM3435_LEDLO_RESERVED : 0;
		int value = lm3435_read(chip, reg, reserved);

		if (value < 0)
			return value;
		lm3435_remember(chip, reg, value);
	}

	return 0;
}

static int lm3435_write_all(struct lm3435 *chip, const struct lm3435_regs *wanted)
{
	unsigned long settings = LM3435_SETTINGS;
	unsigned int reg;

	for_each_set_bit(reg, &settings, LM3435_NUM_REGS) {
		int ret = lm3435_write(chip, reg, wanted->value[reg]);

		if (ret)
			return ret;
	}

	return 0;
}

static bool lm3435_settings_are_known(struct lm3435 *chip)
{
	return (chip->settings.known & LM3435_SETTINGS) == LM3435_SETTINGS;
}

bool lm3435_settings_differ(struct lm3435 *chip, const u16 *codes)
{
	struct lm3435_regs wanted;

	lm3435_regs_encode(&wanted, codes, chip->board.delay_us);

	return !lm3435_settings_are_known(chip) ||
	       (lm3435_regs_diff(&chip->settings.regs, &wanted) & LM3435_SETTINGS);
}

/* Write what differs. If that is not known, write all, which is safe only without pulses. */
int lm3435_settings_write(struct lm3435 *chip, const u16 *codes)
{
	u8 order[LM3435_NUM_SETTINGS];
	struct lm3435_regs wanted;
	unsigned int count;
	int ret = 0;

	lm3435_regs_encode(&wanted, codes, chip->board.delay_us);
	if (!lm3435_settings_are_known(chip))
		return lm3435_write_all(chip, &wanted);

	count = lm3435_regs_order(&chip->settings.regs, &wanted, order);
	for (unsigned int i = 0; i < count && !ret; i++)
		ret = lm3435_write(chip, order[i], wanted.value[order[i]]);

	return ret;
}

/*
 * Write all, while pulses may be running. SNVS724C does not say how soon after EN the
 * chip answers, so its silence is no error until @answers_by.
 */
int lm3435_settings_overwrite(struct lm3435 *chip, const u16 *codes, ktime_t answers_by)
{
	struct lm3435_regs wanted;
	int ret;

	for (;;) {
		ret = lm3435_transfer(chip, I2C_SMBUS_READ, LM3435_REG_LEDLO, 0);
		if (ret >= 0 || ret == -ECANCELED || ktime_after(ktime_get(), answers_by))
			break;
		fsleep(LM3435_ANSWER_POLL_US);
	}

	ret = lm3435_check_read(chip, LM3435_REG_LEDLO, ret, LM3435_LEDLO_RESERVED);
	if (ret < 0)
		return ret;

	/* With the low bits at 0, no code passes both its old and its new value. */
	lm3435_regs_encode(&wanted, codes, chip->board.delay_us);
	wanted.value[LM3435_REG_LEDLO] = 0;

	return lm3435_write_all(chip, &wanted) ?: lm3435_settings_write(chip, codes);
}

static void lm3435_note_loss(struct lm3435 *chip, u8 reg, u8 found)
{
	struct lm3435_settings *settings = &chip->settings;

	chip->news.lost_setting = true;
	chip->news.reg = reg;
	chip->news.found = found;
	chip->news.expected = settings->regs.value[reg];

	/* Any other value than the default is a stray write. */
	settings->regs.value[reg] = found;
	settings->resets += !(lm3435_regs_non_default(&settings->regs) & BIT(reg));
	settings->known = 0;
}

/*
 * Of @regs, a bit for each address, read the one that was accessed the longest ago. If that is
 * intact, all the others have been written or read since the last reset.
 * Returns 1 if it has lost its value, 0 if not, or a negative error code.
 */
int lm3435_settings_check(struct lm3435 *chip, unsigned long regs)
{
	struct lm3435_settings *settings = &chip->settings;
	unsigned int reg, oldest;
	int value;

	regs &= settings->known;
	if (!regs)
		return 0;

	oldest = __ffs(regs);
	for_each_set_bit(reg, &regs, LM3435_NUM_REGS)
		if (ktime_before(settings->accessed_at[reg], settings->accessed_at[oldest]))
			oldest = reg;

	/* A difference counts only the second time, as noise can garble a read. */
	value = lm3435_read(chip, oldest, 0);
	if (value >= 0 && value != settings->regs.value[oldest])
		value = lm3435_read(chip, oldest, 0);
	if (value < 0)
		return value;

	if (value == settings->regs.value[oldest]) {
		lm3435_remember(chip, oldest, value);
		return 0;
	}

	lm3435_note_loss(chip, oldest, value);

	return 1;
}
