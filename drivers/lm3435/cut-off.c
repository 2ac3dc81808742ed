// SPDX-License-Identifier: GPL-2.0-only
/*
 * What protects the LEDs without the lock or the bus: FAULT's interrupt, the watchdogs, a panic
 *
 * Each stops the pulses if their source allows it, and else drops EN. The machine learns
 * of that afterwards.
 */

#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/minmax.h>

#include "lm3435.h"

/* From a fault to the drop of EN, unless the apply step has made the LEDs safe by then */
#define LM3435_SERVE_MS		20

/* Dropping EN at once would clear the latch, and switch all colours off for one open LED. */
void lm3435_cut_off_soon(struct lm3435 *chip)
{
	struct lm343x_watchdog *watchdog = &chip->cut_off.watchdog;
	ktime_t from = max(ktime_get(), chip->cut_off.not_before);

	if (chip->enable && !lm343x_watchdog_is_running(watchdog))
		lm343x_watchdog_extend(watchdog, ktime_add_ms(from, LM3435_SERVE_MS));
}

/* From a watchdog's timer, or from the apply step if EN's GPIO does not sleep */
void lm3435_cut_off_now(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);

	if (chip->source->halt) {
		chip->source->halt(chip);
		return;
	}

	WRITE_ONCE(chip->cut_off.enable_dropped, true);
	lm343x_enable_force_off(core, chip->enable);
}

/* EN first: a CTRL pin's driver may wait for a lock that a stopped CPU holds. */
void lm3435_cut_off_panic(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);

	lm343x_enable_panic(chip->enable);
	if (chip->source->panic)
		chip->source->panic(chip);
}

/* A lasting short destroys the chip: protect it now, and let the apply step find the colour. */
static void lm3435_cut_off_fault(struct lm343x_irq *irq)
{
	struct lm3435 *chip = container_of(irq, struct lm3435, cut_off.irq);

	if (!lm3435_fault_rose(chip)) {
		WRITE_ONCE(chip->cut_off.fault_rose, true);
		if (chip->source->fault)
			chip->source->fault(chip);
		else if (!chip->cut_off.by_hardware)
			lm3435_cut_off_soon(chip);
	}

	lm343x_schedule_apply(&chip->core);
}

/* The interrupt must be disarmed, as its handler reads the time. */
void lm3435_cut_off_arm(struct lm3435 *chip)
{
	chip->cut_off.not_before = chip->machine.ready_at;
	lm343x_irq_arm(&chip->cut_off.irq, false);
}

/* After arming: a pin that never fell makes no edge, so treat a high level as one. */
void lm3435_cut_off_check_level(struct lm3435 *chip)
{
	if (!gpiod_get_value(chip->cut_off.fault))
		return;

	lm343x_irq_disarm(&chip->cut_off.irq);
	lm3435_cut_off_fault(&chip->cut_off.irq);
}

/* The FAULT pin is optional, and either fault-gpios or the I2C device's interrupt. */
int lm3435_cut_off_init(struct lm3435 *chip)
{
	struct lm3435_cut_off *cut_off = &chip->cut_off;
	struct device *dev = chip->core.dev;
	int irq = chip->client->irq;
	unsigned long trigger = 0;

	lm343x_watchdog_init(&cut_off->watchdog, &chip->core);

	cut_off->fault = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "fault", GPIOD_IN);
	if (IS_ERR(cut_off->fault))
		return PTR_ERR(cut_off->fault);

	if (cut_off->fault) {
		if (irq)
			return lm343x_bad_property(dev, dev_fwnode(dev), "fault-gpios",
						   "must not be given together with an interrupt");

		irq = gpiod_to_irq(cut_off->fault);
		if (irq == -EPROBE_DEFER)
			return irq;

		cut_off->irq.can_sleep = gpiod_cansleep(cut_off->fault);
		trigger = gpiod_is_active_low(cut_off->fault) ? IRQF_TRIGGER_FALLING :
								IRQF_TRIGGER_RISING;
	}

	cut_off->irq.handler = lm3435_cut_off_fault;

	return irq > 0 ? devm_lm343x_irq_request(dev, &cut_off->irq, irq, trigger) : 0;
}
