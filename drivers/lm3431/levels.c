// SPDX-License-Identifier: GPL-2.0-only
/* A backlight's scale and first brightness, from the same properties as a pwm-backlight's */

#include <linux/math.h>

#include "lm3431.h"

#define LM3431_MAX_LEVELS		4096
/* The highest brightness that interpolation may give */
#define LM3431_MAX_INTERPOLATED		65535

static const char lm3431_table_name[] = "brightness-levels";
static const char lm3431_steps_name[] = "num-interpolated-steps";
static const char lm3431_index_name[] = "default-brightness-level";
static const char lm3431_default_name[] = "default-brightness";
static const char lm3431_max_name[] = "max-brightness";

static int lm3431_forbid(struct device *dev, const char *name, const char *rule)
{
	if (!device_property_present(dev, name))
		return 0;

	return lm343x_bad_property(dev, dev_fwnode(dev), name, rule);
}

static int lm3431_read_table(struct device *dev, struct lm3431_levels *levels)
{
	int count = device_property_count_u32(dev, lm3431_table_name);
	u32 *values;
	int ret;

	if (count < 2 || count > LM3431_MAX_LEVELS)
		return lm343x_bad_property(dev, dev_fwnode(dev), lm3431_table_name,
				     "must have 2 to " __stringify(LM3431_MAX_LEVELS) " values");

	values = devm_kcalloc(dev, count, sizeof(*values), GFP_KERNEL);
	if (!values)
		return -ENOMEM;

	ret = device_property_read_u32_array(dev, lm3431_table_name, values, count);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read %s\n", lm3431_table_name);

	/* Such a table makes up for an inverter, behind which cooling would raise the light. */
	for (int i = 1; i < count; i++)
		if (values[i] < values[i - 1])
			return dev_err_probe(dev, -EINVAL,
					     "%pfw: %s must not fall, as from %u to %u: for an inverted DIM, invert pwms\n",
					     dev_fwnode(dev), lm3431_table_name,
					     values[i - 1], values[i]);

	if (!values[count - 1])
		return lm343x_bad_property(dev, dev_fwnode(dev), lm3431_table_name,
				     "must not all be 0");

	levels->values = values;
	levels->count = count;

	return 0;
}

static int lm3431_parse_table(struct device *dev, struct lm3431_levels *levels)
{
	struct lm343x_range range = { lm3431_steps_name };
	int ret;

	if (!device_property_present(dev, lm3431_table_name))
		return lm3431_forbid(dev, lm3431_steps_name, "needs brightness-levels") ?:
		       lm3431_forbid(dev, lm3431_index_name, "needs brightness-levels");

	ret = lm3431_read_table(dev, levels);
	if (ret)
		return ret;

	range.max = LM3431_MAX_INTERPOLATED / (levels->count - 1);
	ret = lm343x_read_u32(dev, dev_fwnode(dev), &range, &levels->steps);
	levels->steps = levels->steps ?: 1;

	return ret;
}

static int lm3431_parse_default(struct device *dev, struct backlight_properties *props)
{
	struct lm343x_range range = { lm3431_default_name, 0, props->max_brightness };
	u32 brightness = DIV_ROUND_UP(range.max, 2);
	int ret = 0;

	if (device_property_present(dev, lm3431_index_name)) {
		range.name = lm3431_index_name;
		ret = lm3431_forbid(dev, lm3431_default_name,
				    "must not be given together with default-brightness-level");
	}

	ret = ret ?: lm343x_read_u32(dev, dev_fwnode(dev), &range, &brightness);
	props->brightness = brightness;

	return ret;
}

int lm3431_levels_parse(struct lm3431 *chip, struct backlight_properties *props)
{
	struct lm3431_levels *levels = &chip->dim.levels;
	struct lm343x_range range = { lm3431_max_name, 1 };
	struct device *dev = chip->core.dev;
	u32 highest;
	int ret;

	ret = lm3431_parse_table(dev, levels);
	if (ret)
		return ret;

	if (levels->count)
		range.max = (levels->count - 1) * levels->steps;
	else
		range.max = lm3431_max_brightness(chip, dev_fwnode(dev));

	highest = range.max;
	ret = lm343x_read_u32(dev, dev_fwnode(dev), &range, &highest);
	if (ret)
		return ret;

	chip->dim.perceptual = true;
	props->max_brightness = highest;
	if (chip->dim_ops && levels->count && lm3431_levels_are_linear(levels))
		props->scale = BACKLIGHT_SCALE_LINEAR;
	else
		props->scale = BACKLIGHT_SCALE_NON_LINEAR;

	return lm3431_parse_default(dev, props);
}

/* An LED would ignore these properties of the chip's node. */
int lm3431_levels_refuse(struct device *dev)
{
	static const char misplaced[] = "must be in the led node, where there is one";
	static const char unused[] = "is only for a backlight, which has no led node";

	return lm3431_forbid(dev, lm3431_default_name, misplaced) ?:
	       lm3431_forbid(dev, lm3431_max_name, misplaced) ?:
	       lm3431_forbid(dev, lm3431_table_name, unused) ?:
	       lm3431_forbid(dev, lm3431_steps_name, unused) ?:
	       lm3431_forbid(dev, lm3431_index_name, unused);
}
