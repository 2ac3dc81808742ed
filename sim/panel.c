// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel, which switches the backlight that it points at as DRM's panels do,
 * and a framebuffer of one pixel that can be blanked
 */

#include <linux/backlight.h>
#include <linux/fb.h>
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

static int sim_fb_blank(int mode, struct fb_info *info)
{
	return 0;
}

static const struct fb_ops sim_fb_ops = {
	.fb_blank = sim_fb_blank,
};

static void sim_fb_release(void *info)
{
	framebuffer_release(info);
}

static int sim_fb_add(struct device *dev)
{
	struct fb_info *info = framebuffer_alloc(0, dev);

	if (!info)
		return -ENOMEM;

	info->fbops = &sim_fb_ops;
	info->var = (struct fb_var_screeninfo){ .xres = 1, .yres = 1, .bits_per_pixel = 1 };

	return devm_add_action_or_reset(dev, sim_fb_release, info) ?:
	       devm_register_framebuffer(dev, info);
}

static int sim_panel_probe(struct platform_device *pdev)
{
	struct backlight_device *backlight = devm_of_find_backlight(&pdev->dev);

	platform_set_drvdata(pdev, backlight);

	return PTR_ERR_OR_ZERO(backlight) ?: sim_fb_add(&pdev->dev);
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
