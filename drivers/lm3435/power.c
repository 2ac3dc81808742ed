// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's EN and supplies, and the ways to cut the light without its lock */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>
#include <linux/panic_notifier.h>

#include "lm3435.h"

/* Room for a wait on a busy bus, and a tenth of a usual bus timeout */
#define LM3435_GUARD_MS		100

int lm3435_power_on(struct lm3435 *chip)
{
	int ret;

	/* SVDD must stay under VIN, so it comes last and goes first. */
	ret = lm343x_supply_set(&chip->core, &chip->vin, true);
	if (ret)
		return ret;

	ret = lm343x_supply_set(&chip->core, &chip->svdd, true);
	if (ret || chip->powered)
		return ret;

	ret = lm343x_enable_set(&chip->core, chip->enable, true);
	if (ret)
		return ret;

	fsleep(chip->startup_us);
	chip->powered = true;

	return 0;
}

int lm3435_power_off(struct lm3435 *chip)
{
	int ret, enable_ret;

	lm3435_watch_stop(chip);
	enable_ret = lm343x_enable_set(&chip->core, chip->enable, false);
	chip->powered = false;
	chip->regs_known = false;

	ret = lm343x_supply_set(&chip->core, &chip->svdd, false);
	if (ret)
		return ret;

	return lm343x_supply_set(&chip->core, &chip->vin, false) ?: enable_ret;
}

static void lm3435_guard_work(struct work_struct *work)
{
	struct lm3435 *chip = container_of(work, struct lm3435, guard.work);

	chip->guard_fired = true;
	lm3435_seq_trip(&chip->seq);
	if (chip->board.external)
		gpiod_set_value_cansleep(chip->enable, 0);
}

/* Where protection needs the bus, a hung transfer must not hold the light on. */
void lm3435_power_guard(struct lm3435 *chip)
{
	if (chip->board.external || lm3435_watch_polls(chip))
		queue_delayed_work(system_highpri_wq, &chip->guard,
				   msecs_to_jiffies(LM3435_GUARD_MS));
}

int lm3435_power_unguard(struct lm3435 *chip)
{
	cancel_delayed_work_sync(&chip->guard);
	if (!chip->guard_fired)
		return 0;

	chip->guard_fired = false;

	return -ETIMEDOUT;
}

static int lm3435_panic(struct notifier_block *block, unsigned long event, void *unused)
{
	struct lm3435 *chip = container_of(block, struct lm3435, panic);

	lm3435_seq_panic(&chip->seq);
	if (chip->enable && !gpiod_cansleep(chip->enable))
		gpiod_set_value(chip->enable, 0);

	return NOTIFY_DONE;
}

static void lm3435_panic_unregister(void *block)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, block);
}

/* With @keep, a chip that the boot loader left running stays so. */
int lm3435_power_init(struct lm3435 *chip, bool keep)
{
	struct device *dev = chip->core.dev;
	int ret;

	INIT_DELAYED_WORK(&chip->guard, lm3435_guard_work);

	ret = devm_lm343x_supply_get(dev, &chip->vin, "vin");
	if (ret)
		return ret;

	ret = devm_lm343x_supply_get(dev, &chip->svdd, "svdd");
	if (ret)
		return ret;

	ret = devm_lm343x_enable_get(dev, &chip->enable, keep && lm343x_supply_is_live(&chip->vin));
	if (ret < 0)
		return ret;

	chip->powered = ret;
	chip->panic.notifier_call = lm3435_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &chip->panic);

	return devm_add_action_or_reset(dev, lm3435_panic_unregister, &chip->panic);
}
