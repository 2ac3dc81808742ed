// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the LM3431's DLY and LEDOFF pins
 *
 * LEDOFF pulses at up to 25 kHz and down to 0.4 us, too short to poll and too
 * often to follow, so its interrupt is armed for one edge a sample. DLY moves
 * slowly and is polled, except for the quick cycles of an auto-restart board.
 */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/minmax.h>

#include "lm3431.h"

#define LM3431_DEFAULT_SOFT_START_US	20000
#define LM3431_DEFAULT_FAULT_DELAY_US	5000
#define LM3431_MAX_DELAY_US		USEC_PER_SEC
/* Each level of a restart cycle lasts over twice this many fault delays. */
#define LM3431_DEBOUNCE_DELAYS		4
/* Off-times shorter than this may not reach the pin. */
#define LM3431_SURE_OFF_NS		2000
/* The chip's own ramp reaches 100 % at a loosely specified voltage. */
#define LM3431_SURE_OFF_DIVISOR		8

/* Whether LEDOFF may rightly rest at "on" */
static bool lm3431_may_rest(struct lm3431 *chip)
{
	u32 off_ns = chip->dim.period_ns - chip->status.on_ns;

	if (chip->pwm)
		return off_ns < LM3431_SURE_OFF_NS;

	return !chip->dac || off_ns < chip->dim.period_ns / LM3431_SURE_OFF_DIVISOR;
}

static enum lm3431_ledoff lm3431_read_ledoff(struct lm3431 *chip, bool fired)
{
	struct lm3431_pins *pins = &chip->pins;

	if (!pins->ledoff || !chip->status.on_ns)
		return LM3431_LEDOFF_UNSEEN;

	if (fired || (lm3431_may_rest(chip) && !gpiod_get_value(pins->ledoff)))
		return LM3431_LEDOFF_FOLLOWS;

	return pins->irq.armed ? LM3431_LEDOFF_STUCK : LM3431_LEDOFF_UNSEEN;
}

static void lm3431_pins_disarm(struct lm3431 *chip)
{
	struct lm3431_pins *pins = &chip->pins;

	if (!lm343x_oneshot_disarm(&pins->irq))
		return;

	if (pins->ledoff)
		pins->arm_at = ktime_add_ms(pins->armed_at, LM3431_SAMPLE_MS);
	else
		pins->arm_at = ktime_add_us(ktime_get(), LM3431_DEBOUNCE_DELAYS *
					    chip->status.wiring.fault_delay_us);
}

/* Returns its level, 0 if it is not wired, or a negative error code. */
int lm3431_pins_read_dly(struct lm3431 *chip)
{
	int dly = gpiod_get_value_cansleep(chip->pins.dly);

	return lm343x_io_error(&chip->core, dly, "read DLY") ?: dly;
}

int lm3431_pins_sample(struct lm3431 *chip)
{
	int dly = lm3431_pins_read_dly(chip);
	bool fired = lm343x_oneshot_fired(&chip->pins.irq);

	if (dly < 0)
		return dly;

	lm3431_status_sample(&chip->status, ktime_get(), dly, lm3431_read_ledoff(chip, fired));
	if (fired)
		lm3431_pins_disarm(chip);

	return 0;
}

/* Arrange for the next sample, if there is light to watch. */
void lm3431_pins_watch(struct lm3431 *chip)
{
	struct lm3431_pins *pins = &chip->pins;
	ktime_t now = ktime_get();

	if (!chip->lit || (!pins->dly && !pins->ledoff)) {
		lm3431_pins_disarm(chip);
		return;
	}

	lm343x_wake_at(&chip->core, ktime_add_ms(now, LM3431_SAMPLE_MS));

	if (ktime_before(now, pins->arm_at)) {
		lm343x_wake_at(&chip->core, pins->arm_at);
	} else if (!pins->irq.armed) {
		pins->armed_at = now;
		lm343x_oneshot_arm(&pins->irq, lm3431_status_confirms(&chip->status));
		lm3431_status_listen(&chip->status, ktime_get());
	}
}

static void lm3431_dly_moved(struct lm343x_oneshot *shot)
{
	lm343x_kick(&container_of(shot, struct lm3431, pins.irq)->core);
}

static int lm3431_pins_request_irq(struct lm3431 *chip)
{
	struct lm3431_pins *pins = &chip->pins;
	struct device *dev = chip->core.dev;
	int irq;

	if (pins->ledoff) {
		/* An expander misses short pulses, and interrupts for the rest, masked or not. */
		if (gpiod_cansleep(pins->ledoff))
			return lm343x_refuse(dev, dev_fwnode(dev), "ledoff-gpios",
					     "must not sleep: use a pin of the SoC, not of an expander");

		irq = gpiod_to_irq(pins->ledoff);
		if (irq < 0)
			return dev_err_probe(dev, irq, "ledoff-gpios needs an interrupt\n");

		/* The edge at which the strings come on */
		return devm_lm343x_oneshot_request(dev, &pins->irq, irq,
						   gpiod_is_active_low(pins->ledoff) ?
						   IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING);
	}

	if (!pins->dly || !chip->status.wiring.auto_restart)
		return 0;

	irq = gpiod_to_irq(pins->dly);
	if (irq < 0)
		return dev_err_probe(dev, irq, "dly-gpios needs an interrupt\n");

	pins->irq.notify = lm3431_dly_moved;
	pins->irq.slow = gpiod_cansleep(pins->dly);

	return devm_lm343x_oneshot_request(dev, &pins->irq, irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING);
}

static int lm3431_pins_parse(struct device *dev, struct lm3431_wiring *wiring)
{
	static const struct lm343x_range start = { "ti,soft-start-us", 1, LM3431_MAX_DELAY_US };
	static const struct lm343x_range delay = { "ti,fault-delay-us", 1, LM3431_MAX_DELAY_US };
	int ret;

	wiring->auto_restart = device_property_read_bool(dev, "ti,auto-restart");
	if (wiring->auto_restart && wiring->ledoff)
		return lm343x_refuse(dev, dev_fwnode(dev), "ti,auto-restart",
				     "must not be given together with ledoff-gpios");

	wiring->soft_start_us = LM3431_DEFAULT_SOFT_START_US;
	ret = lm343x_read_u32(dev, dev_fwnode(dev), &start, &wiring->soft_start_us);
	if (ret)
		return ret;

	wiring->fault_delay_us = LM3431_DEFAULT_FAULT_DELAY_US;

	return lm343x_read_u32(dev, dev_fwnode(dev), &delay, &wiring->fault_delay_us);
}

int lm3431_pins_init(struct lm3431 *chip)
{
	struct lm3431_wiring *wiring = &chip->status.wiring;
	struct lm3431_pins *pins = &chip->pins;
	struct device *dev = chip->core.dev;
	int ret;

	pins->dly = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "dly", GPIOD_IN);
	if (IS_ERR(pins->dly))
		return PTR_ERR(pins->dly);

	pins->ledoff = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "ledoff", GPIOD_IN);
	if (IS_ERR(pins->ledoff))
		return PTR_ERR(pins->ledoff);

	wiring->dly = pins->dly;
	wiring->ledoff = pins->ledoff;
	wiring->period_ns = chip->dim.period_ns;

	ret = lm3431_pins_parse(dev, wiring);
	if (ret)
		return ret;

	return lm3431_pins_request_irq(chip);
}
