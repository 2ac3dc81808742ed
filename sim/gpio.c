// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIOs with level and edge interrupts. As on a Raspberry Pi, a released
 * output keeps its level, and a masked line forgets its edges.
 */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>

#include "sim.h"

static void sim_gpio_raise(struct sim_gpio *gpio, unsigned int pin, unsigned int events)
{
	if (!test_bit(pin, gpio->unmasked) || !(gpio->trigger[pin] & events))
		return;

	__set_bit(pin, gpio->pending);
	irq_work_queue(&gpio->work);
}

static void sim_gpio_check_level(struct sim_gpio *gpio, unsigned int pin)
{
	sim_gpio_raise(gpio, pin,
		       test_bit(pin, gpio->level) ? IRQ_TYPE_LEVEL_HIGH : IRQ_TYPE_LEVEL_LOW);
}

/* Edges that have come and gone since the chip last set the pin */
void sim_pin_edges(struct sim_chip *chip, enum sim_pin pin, bool rose, bool fell)
{
	sim_gpio_raise(&chip->board->gpio, chip->first_pin + pin,
		       (rose ? IRQ_TYPE_EDGE_RISING : 0) | (fell ? IRQ_TYPE_EDGE_FALLING : 0));
}

void sim_pin_set(struct sim_chip *chip, enum sim_pin pin, bool level)
{
	if (sim_pin_get(chip, pin) == level)
		return;

	__assign_bit(chip->first_pin + pin, chip->board->gpio.level, level);
	sim_pin_edges(chip, pin, level, !level);
	sim_gpio_check_level(&chip->board->gpio, chip->first_pin + pin);
}

static unsigned int sim_gpio_take_pending(struct sim_board *board)
{
	unsigned int pin;

	guard(raw_spinlock_irqsave)(&board->lock);

	pin = find_first_bit(board->gpio.pending, SIM_PINS);
	if (pin < SIM_PINS) {
		__clear_bit(pin, board->gpio.pending);
		board->gpio.irqs++;
	}

	return pin;
}

static void sim_gpio_deliver(struct irq_work *work)
{
	struct sim_board *board = container_of(work, struct sim_board, gpio.work);
	unsigned int pin;

	while ((pin = sim_gpio_take_pending(board)) < SIM_PINS)
		generic_handle_domain_irq(board->gpio.chip.irq.domain, pin);
}

/* The benchmark detaches the chips, so as not to count the time that they take. */
static void sim_gpio_sync(struct sim_board *board, unsigned int pin)
{
	struct sim_chip *chip = pin < SIM_MUX_PIN ? board->chips[pin / SIM_SOCKET_PINS] : NULL;

	if (chip && !board->gpio.detached)
		chip->ops->sync(chip, ktime_get());
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	/* Only this one moves without a timer of its own. */
	if (pin % SIM_SOCKET_PINS == SIM_LEDOFF) {
		guard(raw_spinlock_irqsave)(&board->lock);

		sim_gpio_sync(board, pin);
	}

	return test_bit(pin, board->gpio.level);
}

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);

	if (READ_ONCE(board->gpio.detached))
		return 0;

	guard(raw_spinlock_irqsave)(&board->lock);

	__assign_bit(pin, board->gpio.level, value);
	sim_gpio_sync(board, pin);

	return 0;
}

/* For kernels on which setting a GPIO cannot fail */
static void sim_gpio_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	sim_gpio_output(gc, pin, value);
}

static int sim_gpio_input(struct gpio_chip *gc, unsigned int pin)
{
	return 0;
}

static int sim_gpio_direction(struct gpio_chip *gc, unsigned int pin)
{
	return pin % SIM_SOCKET_PINS <= SIM_EN ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static void sim_irq_set_mask(struct irq_data *data, bool masked)
{
	struct sim_board *board = gpiochip_get_data(irq_data_get_irq_chip_data(data));
	unsigned int pin = irqd_to_hwirq(data);

	guard(raw_spinlock_irqsave)(&board->lock);

	/* Before, for the edges so far; after, so that the chip makes the next on time. */
	sim_gpio_sync(board, pin);
	__assign_bit(pin, board->gpio.unmasked, !masked);
	__clear_bit(pin, board->gpio.pending);
	sim_gpio_sync(board, pin);
	sim_gpio_check_level(&board->gpio, pin);
}

static void sim_irq_mask(struct irq_data *data)
{
	sim_irq_set_mask(data, true);
	gpiochip_disable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
}

static void sim_irq_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
	sim_irq_set_mask(data, false);
}

static void sim_irq_ack(struct irq_data *data)
{
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_board *board = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	WRITE_ONCE(board->gpio.trigger[irqd_to_hwirq(data)], type);
	irq_set_handler_locked(data, type & IRQ_TYPE_LEVEL_MASK ? handle_level_irq :
								  handle_edge_irq);

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "sim-gpio",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static void sim_gpio_drain(void *work)
{
	irq_work_sync(work);
}

int sim_gpio_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_gpio, irqs),
		SIM_KNOB(struct sim_gpio, detached),
		{ }
	};
	struct gpio_chip *gc = &board->gpio.chip;

	board->gpio.work = IRQ_WORK_INIT_HARD(sim_gpio_deliver);

	gc->label = "sim-gpio";
	gc->parent = board->dev;
	gc->base = -1;
	gc->ngpio = SIM_PINS;
	gc->can_sleep = of_property_read_bool(board->dev->of_node, "expander");
	gc->get = sim_gpio_get;
	gc->set = __builtin_choose_expr(__same_type(gc->set, &sim_gpio_set),
					sim_gpio_set, sim_gpio_output);
	gc->get_direction = sim_gpio_direction;
	gc->direction_input = sim_gpio_input;
	gc->direction_output = sim_gpio_output;

	/* The sleeping kind stands for an expander without an interrupt line. */
	if (!gc->can_sleep) {
		gpio_irq_chip_set_chip(&gc->irq, &sim_irq_chip);
		gc->irq.handler = handle_bad_irq;
	}

	return devm_gpiochip_add_data(board->dev, gc, board) ?:
	       devm_add_action_or_reset(board->dev, sim_gpio_drain, &board->gpio.work) ?:
	       sim_knobs(board, board->dir, &board->gpio, knobs);
}
