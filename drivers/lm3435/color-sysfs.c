// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files that have a number for each colour: red, green and blue */

#include <linux/cleanup.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "lm3435.h"

static ssize_t lm3435_colors_show(struct device *dev, char *buf,
				  u32 (*value)(struct lm3435 *chip, unsigned int color))
{
	struct lm3435 *chip = lm3435_of(dev);

	guard(lm343x)(&chip->core);

	return sysfs_emit(buf, "%u %u %u\n", value(chip, LM3435_RED), value(chip, LM3435_GREEN),
			  value(chip, LM3435_BLUE));
}

static u32 lm3435_gain(struct lm3435 *chip, unsigned int color)
{
	return chip->gains[color];
}

static ssize_t white_balance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return lm3435_colors_show(dev, buf, lm3435_gain);
}

static ssize_t white_balance_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct lm3435 *chip = lm3435_of(dev);
	u32 gains[LM3435_NUM_COLORS];

	if (strlen(buf) != count || lm3435_balance_parse(gains, buf)) {
		dev_warn_ratelimited(dev, "white_balance is three gains from 0 to 1023\n");
		return -EINVAL;
	}

	scoped_guard(lm343x, &chip->core)
		memcpy(chip->gains, gains, sizeof(gains));

	lm343x_apply_sync(&chip->core);

	return count;
}
static DEVICE_ATTR_RW(white_balance);

static u32 lm3435_current_ua(struct lm3435 *chip, unsigned int color)
{
	/* An external sequence also pulses the colours that are not asked for. */
	if (chip->core.status.state != LM343X_ON ||
	    (chip->board.dims_by_pulses && !(chip->plan.lit & BIT(color))))
		return 0;

	return chip->board.full_ua[color] * chip->plan.codes[color] / LM3435_CODE_MAX;
}

static ssize_t current_microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	lm3435_flush_requests(lm3435_of(dev));

	return lm3435_colors_show(dev, buf, lm3435_current_ua);
}
static DEVICE_ATTR_RO(current_microamp);

static u32 lm3435_max_current_ua(struct lm3435 *chip, unsigned int color)
{
	return chip->board.full_ua[color] * chip->board.max_code[color] / LM3435_CODE_MAX;
}

static ssize_t max_current_microamp_show(struct device *dev, struct device_attribute *attr,
					 char *buf)
{
	return lm3435_colors_show(dev, buf, lm3435_max_current_ua);
}
static DEVICE_ATTR_RO(max_current_microamp);

static u32 lm3435_share_ppm(struct lm3435 *chip, unsigned int color)
{
	return lm3435_plan_share_ppm(&chip->board, &chip->timing, color);
}

static ssize_t frame_share_ppm_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return lm3435_colors_show(dev, buf, lm3435_share_ppm);
}
static DEVICE_ATTR_RO(frame_share_ppm);

static struct attribute *lm3435_color_attrs[] = {
	&dev_attr_white_balance.attr,
	&dev_attr_current_microamp.attr,
	&dev_attr_max_current_microamp.attr,
	&dev_attr_frame_share_ppm.attr,
	NULL
};

static umode_t lm3435_color_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	bool knows_frame = lm3435_of(kobj_to_dev(kobj))->source->check_timing;

	return knows_frame || attr != &dev_attr_frame_share_ppm.attr ? attr->mode : 0;
}

const struct attribute_group lm3435_color_group = {
	.attrs = lm3435_color_attrs,
	.is_visible = lm3435_color_is_visible,
};
