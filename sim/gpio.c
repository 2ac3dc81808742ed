// SPDX-License-Identifier: GPL-2.0-only
/* GPIOs of an SoC or of an expander. As on a Raspberry Pi, a released output keeps its level. */

#include <linux/delay.h>
#include <linux/regmap.h>

#include "sim.h"

static struct sim_chip *sim_gpio_chip(struct sim_board *board, unsigned int pin)
{
	return pin < SIM_MUX_PIN ? board->chips[pin / SIM_SOCKET_PINS] : NULL;
}

/* The benchmark detaches the chips, so as not to count the time that they take. */
void sim_gpio_sync(struct sim_board *board, unsigned int pin)
{
	struct sim_chip *chip = sim_gpio_chip(board, pin);

	if (chip && !board->gpio.detached)
		chip->ops->sync(chip, ktime_get());
}

bool sim_expander_fails(struct sim_board *board)
{
	sim_i2c_wait(board);

	guard(raw_spinlock_irqsave)(&board->lock);

	return sim_fails(&board->gpio.outage);
}

/* Mainline's driver for the Pi 5 takes a regmap's spinlock, which sleeps on PREEMPT_RT. */
static void sim_gpio_lock_regmap(struct sim_gpio *gpio)
{
	if (!gpio->regmap)
		return;

	if (IS_ENABLED(CONFIG_PREEMPT_RT) && !preemptible())
		sim_violation("sleeping lock in atomic context");
	else
		regmap_write(gpio->regmap, 0, 0);
}

static void sim_gpio_write(struct sim_board *board, unsigned int pin, bool level)
{
	/* Such a write could wait for ever for a lock that a stopped CPU holds. */
	if (oops_in_progress && pin <= SIM_BCTRL && sim_pin_get(board->chips[0], SIM_EN))
		board->gpio.ctrl_before_en = true;

	/* Its edges up to now must meet the old level. */
	if (board->pca9685)
		sim_gpio_sync(board, pin);

	__assign_bit(pin, board->gpio.level, level);
	sim_gpio_sync(board, pin);
	if (pin == SIM_PLAIN_LED_PIN && !board->chips[pin / SIM_SOCKET_PINS])
		sim_plain_led_set(&board->gpio.led, level);
}

/* As over a PCIe link that has to wake up: all writes so far arrive together. */
static void sim_gpio_flush(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;

	while (gpio->num_posted && ktime_before(ktime_get(), gpio->arrive_at))
		cpu_relax();

	for (unsigned int i = 0; i < gpio->num_posted; i++)
		sim_gpio_write(board, gpio->posted[i].pin, gpio->posted[i].level);
	gpio->num_posted = 0;
}

static enum hrtimer_restart sim_gpio_posted_timer(struct hrtimer *timer)
{
	struct sim_board *board = container_of(timer, struct sim_board, gpio.posted_timer);

	guard(raw_spinlock_irqsave)(&board->lock);

	sim_gpio_flush(board);

	return HRTIMER_NORESTART;
}

static void sim_gpio_post(struct sim_board *board, unsigned int pin, bool level)
{
	struct sim_gpio *gpio = &board->gpio;

	if (gpio->num_posted == SIM_POSTED_WRITES)
		sim_gpio_flush(board);

	if (!gpio->num_posted) {
		gpio->arrive_at = ktime_add_us(ktime_get(), gpio->posted_us);
		hrtimer_start(&gpio->posted_timer, gpio->arrive_at, HRTIMER_MODE_ABS_HARD);
	}
	gpio->posted[gpio->num_posted++] = (struct sim_write){ pin, level };
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);
	struct sim_chip *chip = sim_gpio_chip(board, pin);

	if (gc->can_sleep && sim_expander_fails(board))
		return -EIO;

	sim_gpio_lock_regmap(&board->gpio);

	if (pin == SIM_EN && READ_ONCE(board->gpio.en_mode) == SIM_DISABLED)
		return 0;

	/* A read does not overtake a write. */
	if (READ_ONCE(board->gpio.num_posted)) {
		guard(raw_spinlock_irqsave)(&board->lock);

		sim_gpio_flush(board);
	}

	/* Only this one moves without a timer of its own. */
	if (chip && pin == sim_pin_gpio(chip, SIM_LEDOFF)) {
		guard(raw_spinlock_irqsave)(&board->lock);

		sim_gpio_sync(board, pin);
	}

	return test_bit(pin, board->gpio.level);
}

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);
	struct sim_chip *chip = sim_gpio_chip(board, pin);
	bool interruptible = !irqs_disabled();

	if (READ_ONCE(board->gpio.detached))
		return 0;
	if (gc->can_sleep && sim_expander_fails(board))
		return -EIO;

	sim_gpio_lock_regmap(&board->gpio);

	guard(raw_spinlock_irqsave)(&board->lock);

	if (chip && pin % SIM_SOCKET_PINS <= SIM_BCTRL)
		chip->interruptible = interruptible;

	if (board->gpio.posted_us || board->gpio.num_posted)
		sim_gpio_post(board, pin, value);
	else
		sim_gpio_write(board, pin, value);

	return 0;
}

/* For kernels on which setting a GPIO cannot fail */
static void sim_gpio_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	sim_gpio_output(gc, pin, value);
}

/* Most pin controllers take a mutex to turn a pin round. */
static int sim_gpio_to_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);

	might_sleep();

	if (pin == SIM_EN)
		WRITE_ONCE(board->gpio.en_mode, SIM_OUTPUT);

	return sim_gpio_output(gc, pin, value);
}

/* EN pulls itself up. */
static int sim_gpio_to_input(struct gpio_chip *gc, unsigned int pin)
{
	return pin % SIM_SOCKET_PINS == SIM_EN ? sim_gpio_to_output(gc, pin, 1) : 0;
}

static int sim_gpio_direction(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	if (pin == SIM_EN && READ_ONCE(board->gpio.en_mode) != SIM_OUTPUT)
		return GPIO_LINE_DIRECTION_IN;

	return pin % SIM_SOCKET_PINS <= SIM_EN ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_register_write(void *context, unsigned int address, unsigned int value)
{
	return 0;
}

static int sim_gpio_regmap_init(struct sim_board *board)
{
	static const struct regmap_config config = {
		.reg_bits = 32,
		.val_bits = 32,
		.fast_io = true,
		.reg_write = sim_gpio_register_write,
	};

	if (of_property_read_bool(board->dev->of_node, "gpio-regmap"))
		board->gpio.regmap = devm_regmap_init(board->dev, NULL, NULL, &config);

	return PTR_ERR_OR_ZERO(board->gpio.regmap);
}

int sim_gpio_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_gpio, irqs),
		SIM_KNOB(struct sim_gpio, detached),
		SIM_KNOB(struct sim_gpio, latch_edges),
		SIM_KNOB(struct sim_gpio, posted_us),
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
	gc->direction_input = sim_gpio_to_input;
	gc->direction_output = sim_gpio_to_output;

	if (of_property_read_bool(board->dev->of_node, "en-input"))
		board->gpio.en_mode = SIM_INPUT;
	if (of_property_read_bool(board->dev->of_node, "en-disabled"))
		board->gpio.en_mode = SIM_DISABLED;

	sim_irq_init(board);

	return sim_gpio_regmap_init(board) ?:
	       sim_timer_init(board->dev, &board->gpio.posted_timer, sim_gpio_posted_timer) ?:
	       devm_gpiochip_add_data(board->dev, gc, board) ?:
	       devm_add_action_or_reset(board->dev, sim_irq_drain, &board->gpio) ?:
	       sim_outage_init(board, "expander", &board->gpio.outage, NULL, NULL) ?:
	       sim_plain_led_init(board) ?:
	       sim_knobs(board, board->dir, &board->gpio, knobs);
}
