// SPDX-License-Identifier: GPL-2.0-only
/* The LM3431 in the backlight class */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/of.h>

#include "lm3431.h"

static int lm3431_backlight_update(struct backlight_device *backlight)
{
	lm3431_request(bl_get_data(backlight), backlight_get_brightness(backlight));

	return 0;
}

static void lm3431_backlight_blank_work(struct work_struct *work)
{
	struct backlight_device *backlight =
		container_of(work, struct lm3431_backlight, blank_work)->device;

	scoped_guard(mutex, &backlight->ops_lock)
		backlight_update_status(backlight);

	put_device(&backlight->dev);
}

/*
 * The core blanks a backlight when its count of unblanked displays falls to 0. But it counts
 * only those that it saw being unblanked, so it ignores a blank of one that began lit.
 *
 * It asks about each blank or unblank first, under ops_lock, without telling which it is. So
 * take it for a blank, and update once the core is done: for an unblank, it clears the flag.
 */
static void lm3431_backlight_presume_blank(struct backlight_device *backlight)
{
	struct lm3431 *chip = bl_get_data(backlight);

	backlight->props.state |= BL_CORE_FBBLANK;

	chip->backlight.device = to_backlight_device(get_device(&backlight->dev));
	if (!schedule_work(&chip->backlight.blank_work))
		put_device(&backlight->dev);
}

/* Without this, blanking any framebuffer would switch a lamp off. */
static bool lm3431_backlight_controls(struct backlight_device *backlight, struct device *display)
{
	struct fwnode_handle *target __free(fwnode_handle) =
		fwnode_find_reference(display ? dev_fwnode(display) : NULL, "backlight", 0);

	if (target != dev_fwnode(backlight->dev.parent))
		return false;

	if (!backlight->use_count)
		lm3431_backlight_presume_blank(backlight);

	return true;
}

/* No get_brightness: systemd would save a derated level as the user's. */
static const struct backlight_ops lm3431_backlight_ops = {
	.update_status = lm3431_backlight_update,
	.controls_device = lm3431_backlight_controls,
};

int lm3431_backlight_parse(struct lm3431 *chip)
{
	struct backlight_properties *props = &chip->backlight.props;
	struct device *dev = chip->core.dev;
	int ret;

	if (!IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return lm343x_bad_property(dev, dev_fwnode(dev), "led",
				     "is needed on a kernel without the backlight class");

	ret = lm3431_levels_parse(chip, props);
	if (ret)
		return ret;

	props->type = BACKLIGHT_RAW;
	chip->request = props->brightness;

	return 0;
}

static bool lm3431_panel_is_bound(struct device_node *panel)
{
	struct device *dev = get_dev_from_fwnode(of_fwnode_handle(panel));
	bool bound = dev && READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;

	put_device(dev);

	return bound;
}

/*
 * Whether a panel will switch the backlight on. pwm_bl asks if its node has a phandle,
 * but every labelled node of an overlay has one. A panel that is bound already holds
 * the backlight of an earlier probe, and will never find this one.
 */
static bool lm3431_backlight_awaits_panel(struct device *dev)
{
	struct device_node *panel;
	bool awaits = false;

	for_each_node_with_property(panel, "backlight") {
		struct device_node *target = of_parse_phandle(panel, "backlight", 0);

		if (target && target == dev_of_node(dev) && of_device_is_available(panel) &&
		    !lm3431_panel_is_bound(panel))
			awaits = true;
		of_node_put(target);
	}

	return awaits;
}

static void lm3431_backlight_flush(void *work)
{
	flush_work(work);
}

int lm3431_backlight_register(struct lm3431 *chip)
{
	struct backlight_properties *props = &chip->backlight.props;
	struct work_struct *work = &chip->backlight.blank_work;
	struct device *dev = chip->core.dev;
	struct backlight_device *backlight;
	int ret;

	if (!IS_REACHABLE(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return -ENODEV;

	if (!chip->core.lit_at_boot && lm3431_backlight_awaits_panel(dev)) {
		props->power = BACKLIGHT_POWER_OFF;
		chip->request = 0;
	}

	/* First, so that it runs once the backlight is gone and cannot queue the work again. */
	INIT_WORK(work, lm3431_backlight_blank_work);
	ret = devm_add_action_or_reset(dev, lm3431_backlight_flush, work);
	if (ret)
		return ret;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, chip,
						   &lm3431_backlight_ops, props);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	return 0;
}
