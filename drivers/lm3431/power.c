// SPDX-License-Identifier: GPL-2.0-only
/* The LM3431's EN pin and supply */

#include "lm3431.h"

/* How long EN stays low, for the latch to clear. SNVS547F gives no figure. */
#define LM3431_OFF_MS		10

int lm3431_power_on(struct lm3431 *chip)
{
	int ret;

	ret = lm343x_supply_set(&chip->core, &chip->vin, true);
	if (ret || chip->powered)
		return ret;

	ret = lm343x_enable_set(&chip->core, chip->enable, true);
	if (ret)
		return ret;

	chip->powered = true;
	lm3431_diagnosis_note_enable(&chip->diag, ktime_get());

	return 0;
}

int lm3431_power_off(struct lm3431 *chip)
{
	int ret;

	if (!lm3431_wiring(chip)->can_power_off)
		return 0;

	/* Powered or not: the last try may have failed. */
	ret = lm343x_enable_set(&chip->core, chip->enable, false);

	if (chip->powered) {
		lm3431_pins_disarm(chip);
		lm3431_diagnosis_note_disable(&chip->diag);
		chip->powered = false;
		chip->enable_at = ktime_add_ms(ktime_get(), LM3431_OFF_MS);
	}

	return lm343x_supply_set(&chip->core, &chip->vin, false) ?: ret;
}

static bool lm3431_lit_at_boot(struct lm3431 *chip)
{
	if (!chip->powered)
		return false;

	/* A Raspberry Pi's PWM cannot be read back, so only EN can tell. */
	if (!chip->dim_ops || chip->dim_write_only)
		return chip->enable;

	return chip->dim_ops->get(chip);
}

/* With @keep, a chip that the boot loader left running stays so, without a blink. */
int lm3431_power_init(struct lm3431 *chip, bool keep)
{
	struct device *dev = chip->core.dev;
	int ret;

	ret = devm_lm343x_supply_get(dev, &chip->vin, "vin");
	if (ret)
		return ret;

	keep = keep && lm343x_supply_may_be_on(&chip->vin);
	ret = devm_lm343x_enable_get(dev, &chip->enable, keep);
	if (ret < 0)
		return ret;

	lm3431_wiring(chip)->can_power_off = chip->enable || chip->vin.regulator;
	chip->powered = ret || !lm3431_wiring(chip)->can_power_off;
	chip->core.lit_at_boot = keep && lm3431_lit_at_boot(chip);
	lm3431_diagnosis_note_enable(&chip->diag, ktime_get());

	if (!lm3431_needs_watchdog(chip))
		return 0;

	return devm_lm343x_timers_use_enable(&chip->core, chip->enable);
}
