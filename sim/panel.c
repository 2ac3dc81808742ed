// SPDX-License-Identifier: GPL-2.0-only
/* A panel, which switches the backlight that it points at as DRM's panels do */

#include <linux/backlight.h>
#include <linux/platform_device.h>

#include "sim.h"

static ssize_t enabled_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct backlight_device *backlight = dev_get_drvdata(dev);
	bool on;

	return kstrtobool(buf, &on) ?:
	       (on ? backlight_enable(backlight) : backlight_disable(backlight)) ?: count;
}
static DEVICE_ATTR_WO(enabled);

static struct attribute *sim_panel_attrs[] = {
	&dev_attr_enabled.attr,
	NULL
};
ATTRIBUTE_GROUPS(sim_panel);

static int sim_panel_probe(struct platform_device *pdev)
{
	struct backlight_device *backlight = devm_of_find_backlight(&pdev->dev);

	platform_set_drvdata(pdev, backlight);

	return PTR_ERR_OR_ZERO(backlight);
}

static const struct of_device_id sim_panel_match[] = {
	{ .compatible = "lm343x,sim-panel" },
	{ }
};

struct platform_driver sim_panel_driver = {
	.driver = {
		.name = "sim-panel",
		.of_match_table = sim_panel_match,
		.dev_groups = sim_panel_groups,
	},
	.probe = sim_panel_probe,
};
