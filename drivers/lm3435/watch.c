// SPDX-License-Identifier: GPL-2.0-only
/* The watch on the LM3435's fault latch, by interrupt or by polling */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/minmax.h>

#include "lm3435.h"

#define LM3435_POLL_MS		50
/* Clearing restarts the count of three edges, so leave slow frames the time. */
#define LM3435_POLLS_PER_CLEAR	4
#define LM3435_DISTRUST_MIN_MS	1000U
#define LM3435_DISTRUST_MAX_MS	32000U

/* A lasting short destroys the chip: stop first, and ask which colour afterwards. */
static void lm3435_watch_alarm(struct lm343x_oneshot *shot)
{
	struct lm3435 *chip = container_of(shot, struct lm3435, watch.irq);

	lm3435_seq_trip(&chip->seq);
	lm343x_kick(&chip->core);
}

/* The first false alarm is free. Each further one doubles the time spent polling. */
static void lm3435_watch_distrust(struct lm3435_watch *watch)
{
	ktime_t now = ktime_get();

	if (ktime_ms_delta(now, watch->arm_at) > LM3435_DISTRUST_MAX_MS)
		watch->distrust_ms = 0;

	watch->arm_at = ktime_add_ms(now, watch->distrust_ms);
	watch->distrust_ms = clamp(2 * watch->distrust_ms, LM3435_DISTRUST_MIN_MS,
				   LM3435_DISTRUST_MAX_MS);
}

static bool lm3435_watch_may_arm(struct lm3435 *chip)
{
	struct lm3435_watch *watch = &chip->watch;

	/* A processor goes on pulsing a faulted colour, which latches again and again. */
	if (chip->board.external && watch->faults)
		return false;

	return watch->irq.irq && !ktime_before(ktime_get(), watch->arm_at);
}

/* Whether the interrupt alone watches the chip, whenever it is lit */
bool lm3435_watch_is_full(struct lm3435 *chip)
{
	return lm3435_watch_may_arm(chip) && !chip->watch.irq.slow;
}

static bool lm3435_watch_poll_due(struct lm3435 *chip, bool asked)
{
	if (!lm3435_watch_polls(chip))
		return false;

	/* The last pulses before the dark must not go unread. */
	if (!asked)
		return chip->lit;

	return !ktime_before(ktime_get(), chip->watch.poll_at);
}

/* Read the latch if there is cause to, and add what it holds to the known faults. */
int lm3435_watch_collect(struct lm3435 *chip, bool asked)
{
	bool tripped = lm3435_seq_tripped(&chip->seq);
	struct lm3435_watch *watch = &chip->watch;
	ktime_t now = ktime_get();
	int found;

	if (!watch->live || !(tripped || lm3435_watch_poll_due(chip, asked)))
		return 0;

	found = lm3435_bus_read_faults(chip);
	if (found < 0)
		return found;

	watch->poll_at = ktime_add_ms(now, LM3435_POLL_MS);

	if (found & ~watch->faults) {
		watch->faults |= found;
		lm3435_watch_stop(chip);
	} else if (tripped) {
		lm3435_watch_distrust(watch);
		lm3435_watch_stop(chip);
	} else if (found && ++watch->repeats == LM3435_POLLS_PER_CLEAR) {
		/* A full latch may not take a second fault. */
		lm3435_watch_stop(chip);
	} else if (!watch->irq.armed && lm3435_watch_may_arm(chip)) {
		/* Back to the interrupt, which needs a fresh edge. */
		lm3435_watch_stop(chip);
	}

	return 0;
}

/* Empty the latch, unless it is being watched already, and watch it. */
int lm3435_watch_start(struct lm3435 *chip)
{
	struct lm3435_watch *watch = &chip->watch;
	int ret;

	if (watch->live)
		return 0;

	ret = lm3435_bus_set_reporting(chip, false);
	if (ret)
		return ret;

	/* A retry has not worked until the latch can be read. */
	if (chip->core.failing) {
		ret = lm3435_bus_read_faults(chip);
		if (ret < 0)
			return ret;
	}

	if (!chip->board.external && gpiod_get_value_cansleep(watch->gpio))
		return lm343x_io_error(&chip->core, -EIO, "clear FAULT, which stays high");

	/* With reporting still off, so that no edge can come first. */
	lm3435_seq_untrip(&chip->seq);
	if (lm3435_watch_may_arm(chip))
		lm343x_oneshot_arm(&watch->irq, false);

	ret = lm3435_bus_set_reporting(chip, true);
	if (ret) {
		lm343x_oneshot_disarm(&watch->irq);
		return ret;
	}

	watch->live = true;
	watch->repeats = 0;
	watch->poll_at = ktime_add_ms(ktime_get(), LM3435_POLL_MS);

	/* A pin that never fell makes no edge. */
	if (watch->irq.armed && gpiod_get_value_cansleep(watch->gpio))
		lm3435_watch_alarm(&watch->irq);

	return 0;
}

/* No pulse is made unwatched. */
void lm3435_watch_stop(struct lm3435 *chip)
{
	lm3435_seq_stop(&chip->seq);
	lm343x_oneshot_disarm(&chip->watch.irq);
	chip->watch.live = false;
}

void lm3435_watch_forget(struct lm3435 *chip)
{
	struct lm3435_watch *watch = &chip->watch;

	/* The latch may still hold what was just forgotten. */
	if (watch->faults || !watch->irq.armed)
		lm3435_watch_stop(chip);

	watch->faults = 0;
	watch->arm_at = 0;
	watch->distrust_ms = 0;
}

int lm3435_watch_init(struct lm3435 *chip, int irq)
{
	struct lm3435_watch *watch = &chip->watch;
	struct device *dev = chip->core.dev;
	unsigned long trigger = 0;

	watch->gpio = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "fault", GPIOD_IN);
	if (IS_ERR(watch->gpio))
		return PTR_ERR(watch->gpio);

	if (watch->gpio) {
		if (irq)
			return lm343x_refuse(dev, dev_fwnode(dev), "fault-gpios",
					     "must not be given together with an interrupt");

		watch->irq.slow = gpiod_cansleep(watch->gpio);
		if (!watch->irq.slow)
			chip->seq.fault = watch->gpio;

		irq = gpiod_to_irq(watch->gpio);
		if (irq == -EPROBE_DEFER)
			return irq;

		trigger = gpiod_is_active_low(watch->gpio) ? IRQF_TRIGGER_FALLING :
							     IRQF_TRIGGER_RISING;
	}

	if (irq <= 0)
		return 0;

	watch->irq.notify = lm3435_watch_alarm;

	return devm_lm343x_oneshot_request(dev, &watch->irq, irq, trigger);
}
