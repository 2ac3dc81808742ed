// SPDX-License-Identifier: GPL-2.0-only
/* The optional EN pin and supplies */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/regulator/consumer.h>

#include "lm343x.h"

/* A missing supply gets no dummy: the drivers must know whether they can cut the power. */
int devm_lm343x_supply_get(struct device *dev, struct lm343x_supply *supply, const char *name)
{
	char property[sizeof("svdd-supply")];
	struct regulator *regulator;

	/* Without the property, the core would hand out any regulator of that name. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (!device_property_present(dev, property))
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	supply->regulator = regulator;
	supply->name = name;

	return 0;
}
EXPORT_SYMBOL_GPL(devm_lm343x_supply_get);

int lm343x_supply_set(struct lm343x *core, struct lm343x_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (!ret)
		supply->on = on;

	return lm343x_log_if_error(core, ret, "cannot %s %s-supply", on ? "enable" : "disable",
			       supply->name);
}
EXPORT_SYMBOL_GPL(lm343x_supply_set);

/* False only if the supply is known to be off. Another consumer may keep it on. */
bool lm343x_supply_may_be_on(struct lm343x_supply *supply)
{
	return !supply->regulator || regulator_is_enabled(supply->regulator);
}
EXPORT_SYMBOL_GPL(lm343x_supply_may_be_on);

/*
 * Only an output is known to show what the boot loader wanted. A Raspberry Pi 5's inputs are
 * disabled from reset and read low, which is "on" if EN is inverted.
 */
static bool lm343x_enable_was_left_on(struct device *dev, struct gpio_desc *enable)
{
	/* Such a pin is an input whenever it is on. */
	bool open_drain = lm343x_enable_is_single_ended(dev) && !gpiod_is_active_low(enable);

	return (open_drain || gpiod_get_direction(enable) == GPIO_LINE_DIRECTION_OUT) &&
	       gpiod_get_value_cansleep(enable) > 0;
}

/**
 * devm_lm343x_enable_get() - request the EN pin
 * @dev: The chip's device.
 * @enable: Receives the pin, or NULL if the board has none.
 * @keep: Leave the chip on if the boot loader left it so, rather than switch it off.
 *
 * Return: 1 if the chip was kept enabled, 0 if not, or a negative error code.
 */
int devm_lm343x_enable_get(struct device *dev, struct gpio_desc **enable, bool keep)
{
	int ret;

	*enable = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "enable", GPIOD_ASIS);
	if (IS_ERR(*enable))
		return PTR_ERR(*enable);

	if (*enable && keep)
		keep = lm343x_enable_was_left_on(dev, *enable);

	ret = gpiod_direction_output(*enable, keep);
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive EN %s\n", keep ? "high" : "low");

	return keep;
}
EXPORT_SYMBOL_GPL(devm_lm343x_enable_get);

/* @enable may be NULL. After an error, the pin's level is not known. */
int lm343x_enable_set(struct lm343x *core, struct gpio_desc *enable, bool on)
{
	/* Of the ways to set a level, only this reports a failure on every kernel. */
	int ret = gpiod_direction_output(enable, on);

	core->enable_is_low = enable && !on && !ret;

	return lm343x_log_if_error(core, ret, "cannot drive EN %s", on ? "high" : "low");
}
EXPORT_SYMBOL_GPL(lm343x_enable_set);

/* From a timer or a task, without the lock. See devm_lm343x_timers_use_enable(). */
void lm343x_enable_force_off(struct lm343x *core, struct gpio_desc *enable)
{
	if (core->timer_worker)
		gpiod_set_value_cansleep(enable, 0);
	else
		gpiod_set_value(enable, 0);
}
EXPORT_SYMBOL_GPL(lm343x_enable_force_off);

/* For &lm343x_ops.panic. A pin behind a bus is out of reach by then. */
void lm343x_enable_panic(struct gpio_desc *enable)
{
	if (enable && !gpiod_cansleep(enable))
		gpiod_set_value(enable, 0);
}
EXPORT_SYMBOL_GPL(lm343x_enable_panic);
