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
#include <linux/random.h>

#include "lm3431.h"

/* Each level of a restart cycle lasts over twice this many fault delays. */
#define LM3431_DEBOUNCE_DELAYS		4

static enum lm3431_ledoff lm3431_read_ledoff(struct lm3431 *chip, bool fired)
{
	struct lm3431_pins *pins = &chip->pins;
	u32 on_ns = chip->diag.history.on_ns;
	/* At or near full duty LEDOFF makes no edge, and its level tells instead. */
	bool steady = !chip->dim_ops || chip->dim.period_ns - on_ns < chip->min_off_ns;

	if (pins->ledoff && fired)
		return LM3431_LEDOFF_FOLLOWS;

	if (!pins->ledoff || !on_ns)
		return LM3431_LEDOFF_UNKNOWN;

	if (steady && !gpiod_get_value(pins->ledoff))
		return LM3431_LEDOFF_LOW;

	return pins->irq.armed ? LM3431_LEDOFF_STUCK : LM3431_LEDOFF_UNKNOWN;
}

static u32 lm3431_debounce_us(struct lm3431 *chip)
{
	return min_t(u32, LM3431_DEBOUNCE_DELAYS * lm3431_wiring(chip)->fault_delay_us,
		     LM3431_SAMPLE_MS * USEC_PER_MSEC);
}

void lm3431_pins_disarm(struct lm3431 *chip)
{
	struct lm3431_pins *pins = &chip->pins;

	if (!lm343x_irq_disarm(&pins->irq))
		return;

	if (pins->ledoff)
		pins->rearm_at = ktime_add_ms(pins->armed_at, LM3431_SAMPLE_MS);
	else
		pins->rearm_at = ktime_add_us(ktime_get(), lm3431_debounce_us(chip));
}

/* Returns its level, 0 if it is not wired, or a negative error code. */
int lm3431_pins_read_dly(struct lm3431 *chip)
{
	int dly = gpiod_get_value_cansleep(chip->pins.dly);

	return lm343x_log_if_error(&chip->core, dly, "cannot read DLY") ?: dly;
}

/* If the thread came late after DLY's interrupt, the pin may be back at its old level. */
static void lm3431_sample_missed_level(struct lm3431 *chip, bool dly)
{
	const struct lm3431_history *history = &chip->diag.history;
	ktime_t fired_at = max(chip->pins.fired_at, history->sampled_at);

	if (dly == history->dly.high &&
	    ktime_us_delta(ktime_get(), fired_at) >= lm3431_debounce_us(chip))
		lm3431_diagnosis_sample(&chip->diag, fired_at, !dly, LM3431_LEDOFF_UNKNOWN);
}

int lm3431_pins_sample(struct lm3431 *chip)
{
	int dly = lm3431_pins_read_dly(chip);
	bool fired = lm343x_irq_fired(&chip->pins.irq);

	if (dly < 0)
		return dly;

	if (fired)
		lm3431_pins_disarm(chip);
	if (fired && !chip->pins.ledoff)
		lm3431_sample_missed_level(chip, dly);

	lm3431_diagnosis_sample(&chip->diag, ktime_get(), dly, lm3431_read_ledoff(chip, fired));

	return 0;
}

/* Auto-restarts that the device tree does not declare could keep in step with a fixed interval. */
static u32 lm3431_sample_ms(const struct lm3431_history *history)
{
	if (!history->wiring.dly || history->wiring.auto_restart || history->ledoff.pulsed)
		return LM3431_SAMPLE_MS;

	return LM3431_SAMPLE_MS - get_random_u32() % (LM3431_SAMPLE_MS / 2);
}

/* Schedule the next sample, and arm the interrupt. */
void lm3431_pins_schedule(struct lm3431 *chip)
{
	struct lm3431_history *history = &chip->diag.history;
	struct lm3431_pins *pins = &chip->pins;
	ktime_t now = ktime_get();

	if (!lm3431_is_active(chip) || (!pins->dly && !pins->ledoff)) {
		lm3431_pins_disarm(chip);
		return;
	}

	if (chip->lit || lm3431_needs_watchdog(chip))
		lm343x_schedule_apply_at(&chip->core, ktime_add_ms(now, lm3431_sample_ms(history)));

	if (chip->lit && lm3431_diagnosis_is_checking(&chip->diag)) {
		lm343x_schedule_apply_at(&chip->core, lm3431_history_next_sample(history));
		if (pins->ledoff)
			pins->rearm_at = now;
	}

	if (ktime_before(now, pins->rearm_at)) {
		lm343x_schedule_apply_at(&chip->core, pins->rearm_at);
	} else if (!pins->irq.armed) {
		pins->armed_at = now;
		lm343x_irq_arm(&pins->irq, lm3431_history_needs_new_edge(history));
		lm3431_history_ignore_ledoff_until(history, ktime_get());
	}
}

static void lm3431_dly_irq_handler(struct lm343x_irq *irq)
{
	struct lm3431 *chip = container_of(irq, struct lm3431, pins.irq);

	chip->pins.fired_at = ktime_get();
	lm343x_schedule_apply(&chip->core);
}

static int lm3431_pins_request_irq(struct lm3431 *chip)
{
	struct lm3431_pins *pins = &chip->pins;
	struct device *dev = chip->core.dev;
	int irq;

	if (pins->ledoff) {
		/* An expander misses short pulses, and interrupts for the rest, masked or not. */
		if (gpiod_cansleep(pins->ledoff))
			return lm343x_bad_property(dev, dev_fwnode(dev), "ledoff-gpios",
					     "must not sleep: use a pin of the SoC, not of an expander");

		irq = gpiod_to_irq(pins->ledoff);
		if (irq < 0)
			return dev_err_probe(dev, irq, "ledoff-gpios needs an interrupt\n");

		/* The edge at which the strings come on */
		return devm_lm343x_irq_request(dev, &pins->irq, irq,
						   gpiod_is_active_low(pins->ledoff) ?
						   IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING);
	}

	if (!pins->dly || !lm3431_wiring(chip)->auto_restart)
		return 0;

	irq = gpiod_to_irq(pins->dly);
	if (irq < 0)
		return dev_err_probe(dev, irq, "dly-gpios needs an interrupt\n");

	pins->irq.handler = lm3431_dly_irq_handler;
	pins->irq.can_sleep = gpiod_cansleep(pins->dly);

	return devm_lm343x_irq_request(dev, &pins->irq, irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING);
}

int lm3431_pins_init(struct lm3431 *chip)
{
	struct lm3431_wiring *wiring = lm3431_wiring(chip);
	struct lm3431_pins *pins = &chip->pins;
	struct device *dev = chip->core.dev;

	pins->dly = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "dly", GPIOD_IN);
	if (IS_ERR(pins->dly))
		return PTR_ERR(pins->dly);

	pins->ledoff = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "ledoff", GPIOD_IN);
	if (IS_ERR(pins->ledoff))
		return PTR_ERR(pins->ledoff);

	wiring->dly = pins->dly;
	wiring->ledoff = pins->ledoff;
	if (wiring->auto_restart && wiring->ledoff)
		return lm343x_bad_property(dev, dev_fwnode(dev), "ti,auto-restart",
					   "must not be given together with ledoff-gpios");

	return lm3431_pins_request_irq(chip);
}
