// SPDX-License-Identifier: GPL-2.0-only
/* Firmware properties, with errors that name the node, the property and the rule */

#include <dt-bindings/gpio/gpio.h>
#include <linux/of.h>

#include "lm343x.h"

/* Log "@node: @property @rule", and return -EINVAL. */
int lm343x_bad_property(struct device *dev, struct fwnode_handle *node, const char *property,
			const char *rule)
{
	return dev_err_probe(dev, -EINVAL, "%pfw: %s %s\n", node, property, rule);
}
EXPORT_SYMBOL_GPL(lm343x_bad_property);

/* Read a property of one cell, which must lie within @range. */
int lm343x_require_u32(struct device *dev, struct fwnode_handle *node,
		       const struct lm343x_range *range, u32 *value)
{
	char found[sizeof(", not 4294967295")] = "";

	if (fwnode_property_count_u32(node, range->name) == 1 &&
	    !fwnode_property_read_u32(node, range->name, value)) {
		if (*value >= range->min && *value <= range->max)
			return 0;
		snprintf(found, sizeof(found), ", not %u", *value);
	}

	if (range->min == range->max)
		return dev_err_probe(dev, -EINVAL, "%pfw: %s must be %u%s\n",
				     node, range->name, range->min, found);

	return dev_err_probe(dev, -EINVAL, "%pfw: %s must be one value from %u to %u%s\n",
			     node, range->name, range->min, range->max, found);
}
EXPORT_SYMBOL_GPL(lm343x_require_u32);

/* The same for an optional property. Without it, @value keeps its default. */
int lm343x_read_u32(struct device *dev, struct fwnode_handle *node,
		    const struct lm343x_range *range, u32 *value)
{
	if (!fwnode_property_present(node, range->name))
		return 0;

	return lm343x_require_u32(dev, node, range, value);
}
EXPORT_SYMBOL_GPL(lm343x_read_u32);

/* Request the GPIO of the property "@name-gpios". Returns NULL if @node has none. */
struct gpio_desc *devm_lm343x_gpio_get(struct device *dev, struct fwnode_handle *node,
				       const char *name, enum gpiod_flags flags)
{
	char property[sizeof("enable-gpios")];
	struct gpio_desc *gpio;

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!fwnode_property_present(node, property))
		return NULL;

	if (of_count_phandle_with_args(to_of_node(node), property, "#gpio-cells") > 1)
		return ERR_PTR(lm343x_bad_property(dev, node, property, "must be one GPIO"));

	gpio = devm_fwnode_gpiod_get(dev, node, name, flags, dev->driver->name);
	if (IS_ERR(gpio))
		dev_err_probe(dev, PTR_ERR(gpio), "%pfw: cannot get %s\n", node, property);

	return gpio;
}
EXPORT_SYMBOL_GPL(devm_lm343x_gpio_get);

/* Whether EN is open-drain or open-source. gpiolib has no query for this. */
bool lm343x_enable_is_single_ended(struct device *dev)
{
	struct of_phandle_args args;

	if (of_parse_phandle_with_args(dev_of_node(dev), "enable-gpios", "#gpio-cells", 0, &args))
		return false;

	of_node_put(args.np);

	return args.args_count > 1 && (args.args[args.args_count - 1] & GPIO_SINGLE_ENDED);
}

bool lm343x_has_channel(struct device *dev, const char *name)
{
	return device_property_match_string(dev, "io-channel-names", name) >= 0;
}
EXPORT_SYMBOL_GPL(lm343x_has_channel);

/* Refuse IIO channels that would be ignored: all but "ambient" and @other. */
int lm343x_check_channels(struct device *dev, const char *other)
{
	int known = lm343x_has_channel(dev, "ambient") + (other && lm343x_has_channel(dev, other));
	int named = max(device_property_string_array_count(dev, "io-channel-names"), 0);

	if (named != known || !!named != device_property_present(dev, "io-channels"))
		return dev_err_probe(dev, -EINVAL,
				     "%pfw: io-channel-names must name io-channels, once each, from: ambient %s\n",
				     dev_fwnode(dev), other ?: "");

	if (named && !IS_REACHABLE(CONFIG_IIO))
		return lm343x_bad_property(dev, dev_fwnode(dev), "io-channels",
				     "needs a kernel with CONFIG_IIO");

	return 0;
}
