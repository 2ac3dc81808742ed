// SPDX-License-Identifier: GPL-2.0-only
/* GPIOs of an SoC or of an expander. As on a Raspberry Pi, a released output keeps its level. */

#include "sim.h"

void sim_pin_set(struct sim_chip *chip, enum sim_pin pin, bool level)
{
	if (sim_pin_get(chip, pin) == level)
		return;

	__assign_bit(chip->first_pin + pin, chip->board->gpio.level, level);
	sim_pin_edges(chip, pin, level, !level);
	sim_irq_check_level(&chip->board->gpio, chip->first_pin + pin);
}

/* The benchmark detaches the chips, so as not to count the time that they take. */
void sim_gpio_sync(struct sim_board *board, unsigned int pin)
{
	struct sim_chip *chip = pin < SIM_MUX_PIN ? board->chips[pin / SIM_SOCKET_PINS] : NULL;

	if (chip && !board->gpio.detached)
		chip->ops->sync(chip, ktime_get());
}

bool sim_expander_fails(struct sim_board *board)
{
	guard(raw_spinlock_irqsave)(&board->lock);

	return sim_fails(&board->gpio.outage);
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	if (gc->can_sleep && sim_expander_fails(board))
		return -EIO;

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
	if (gc->can_sleep && sim_expander_fails(board))
		return -EIO;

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

int sim_gpio_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_gpio, irqs),
		SIM_KNOB(struct sim_gpio, detached),
		SIM_KNOB(struct sim_gpio, latch_edges),
		{ }
	};
	struct gpio_chip *gc = &board->gpio.chip;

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

	sim_irq_init(board);

	return devm_gpiochip_add_data(board->dev, gc, board) ?:
	       devm_add_action_or_reset(board->dev, sim_irq_drain, &board->gpio) ?:
	       sim_outage_init(board, "expander", &board->gpio.outage, NULL, NULL) ?:
	       sim_knobs(board, board->dir, &board->gpio, knobs);
}
