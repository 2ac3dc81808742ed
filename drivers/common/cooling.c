// SPDX-License-Identifier: GPL-2.0-only
/* The chip as a thermal cooling device */

#include <linux/of.h>
#include <linux/thermal.h>

#include "lm343x.h"

#define LM343X_COOLING_MAX	10

u32 lm343x_cooling_factor(struct lm343x *core)
{
	unsigned int left = LM343X_COOLING_MAX - READ_ONCE(core->cooling_state);

	return LM343X_FACTOR_ONE * left / LM343X_COOLING_MAX;
}
EXPORT_SYMBOL_GPL(lm343x_cooling_factor);

bool lm343x_is_overheated(struct lm343x *core)
{
	return READ_ONCE(core->cooling_state) == LM343X_COOLING_MAX;
}
EXPORT_SYMBOL_GPL(lm343x_is_overheated);

static int lm343x_get_max_state(struct thermal_cooling_device *cdev, unsigned long *state)
{
	*state = LM343X_COOLING_MAX;

	return 0;
}

static int lm343x_get_cur_state(struct thermal_cooling_device *cdev, unsigned long *state)
{
	struct lm343x *core = cdev->devdata;

	*state = READ_ONCE(core->cooling_state);

	return 0;
}

static int lm343x_set_cur_state(struct thermal_cooling_device *cdev, unsigned long state)
{
	struct lm343x *core = cdev->devdata;

	if (state > LM343X_COOLING_MAX)
		return -EINVAL;

	WRITE_ONCE(core->cooling_state, state);
	lm343x_schedule_apply(core);

	return 0;
}

static const struct thermal_cooling_device_ops lm343x_cooling_ops = {
	.get_max_state = lm343x_get_max_state,
	.get_cur_state = lm343x_get_cur_state,
	.set_cur_state = lm343x_set_cur_state,
};

int devm_lm343x_cooling_init(struct lm343x *core)
{
	static const struct lm343x_range cells_range = { "#cooling-cells", 2, 2 };
	struct thermal_cooling_device *cdev;
	struct device *dev = core->dev;
	u32 cells = 0;
	int ret;

	ret = lm343x_read_u32(dev, dev_fwnode(dev), &cells_range, &cells);
	if (ret || !cells)
		return ret;

	if (!IS_ENABLED(CONFIG_THERMAL_OF))
		return lm343x_bad_property(dev, dev_fwnode(dev), cells_range.name,
				     "needs a kernel with CONFIG_THERMAL_OF");

	cdev = devm_thermal_of_child_cooling_device_register(dev, dev_of_node(dev),
							     dev->driver->name, core,
							     &lm343x_cooling_ops);
	if (IS_ERR(cdev))
		return dev_err_probe(dev, PTR_ERR(cdev), "cannot register the cooling device\n");

	return 0;
}
