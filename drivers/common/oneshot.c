// SPDX-License-Identifier: GPL-2.0-only
/* Interrupts that cannot storm, whatever the pin does */

#include <linux/interrupt.h>
#include <linux/irq.h>

#include "lm343x.h"

static irqreturn_t lm343x_oneshot_handler(int irq, void *data)
{
	struct lm343x_oneshot *shot = data;

	/* A controller on a slow bus may deliver once more before it has masked. */
	if (!shot->fired) {
		disable_irq_nosync(irq);
		WRITE_ONCE(shot->fired, true);
	}

	if (shot->notify)
		shot->notify(shot);

	return IRQ_HANDLED;
}

/**
 * devm_lm343x_oneshot_request() - request an interrupt, disarmed
 * @dev: The chip's device.
 * @shot: The interrupt's state.
 * @irq: Its number.
 * @trigger: IRQF_TRIGGER_* flags, or 0 for what firmware set up.
 *
 * Return: 0, or a negative error code.
 */
int devm_lm343x_oneshot_request(struct device *dev, struct lm343x_oneshot *shot, int irq,
				unsigned long trigger)
{
	int ret;

	/* Disabled lazily, it would catch an edge and replay it when armed. */
	irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);

	ret = devm_request_any_context_irq(dev, irq, lm343x_oneshot_handler,
					   trigger | IRQF_NO_AUTOEN, dev_name(dev), shot);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot request interrupt %d\n", irq);

	shot->irq = irq;

	return 0;
}
EXPORT_SYMBOL_GPL(devm_lm343x_oneshot_request);

/**
 * lm343x_oneshot_arm() - let the interrupt fire once
 * @shot: The interrupt. Nothing happens if it is missing or armed.
 */
void lm343x_oneshot_arm(struct lm343x_oneshot *shot)
{
	if (!shot->irq || shot->armed)
		return;

	shot->armed = true;
	enable_irq(shot->irq);
}
EXPORT_SYMBOL_GPL(lm343x_oneshot_arm);

/**
 * lm343x_oneshot_disarm() - mask the interrupt, and wait for its handler
 * @shot: The interrupt.
 *
 * Return: true if it fired since it was armed.
 */
bool lm343x_oneshot_disarm(struct lm343x_oneshot *shot)
{
	if (!shot->armed)
		return false;

	shot->armed = false;
	disable_irq(shot->irq);
	if (!shot->fired)
		return false;

	/* Disabling nests, and the handler did it too. */
	shot->fired = false;
	enable_irq(shot->irq);

	return true;
}
EXPORT_SYMBOL_GPL(lm343x_oneshot_disarm);
