// SPDX-License-Identifier: GPL-2.0-only
/* The LM3431 in the LED class */

#include <linux/minmax.h>

#include "lm3431.h"

int lm3431_led_parse(struct lm3431 *chip, struct fwnode_handle *node)
{
	struct device *dev = chip->core.dev;
	int ret;

	ret = lm3431_levels_refuse(dev);
	if (ret)
		return ret;

	chip->led.max_brightness = lm3431_max_brightness(chip, node);

	return lm343x_led_parse(dev, node, &chip->led);
}

int lm3431_led_register(struct lm3431 *chip, struct fwnode_handle *node)
{
	struct led_init_data init_data = { .fwnode = node };
	struct led_classdev *cdev = &chip->led;
	struct device *dev = chip->core.dev;
	int ret;

	if (chip->powered && lm343x_led_keeps_state(node)) {
		u32 kept = cdev->max_brightness;

		if (chip->dim_ops)
			kept = lm3431_dim_brightness(&chip->dim, chip->dim_ops->get(chip));
		cdev->brightness = min(kept, cdev->max_brightness);
	}

	lm343x_led_prepare(&chip->core, cdev);

	ret = devm_led_classdev_register_ext(dev, cdev, &init_data);
	if (ret)
		return dev_err_probe(dev, ret, "%pfw: cannot register the LED\n", node);

	return devm_lm343x_led_disable_sysfs_on_unbind(dev, cdev);
}
