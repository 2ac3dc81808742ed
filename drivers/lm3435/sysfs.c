// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files frame_rate_hz, sequence and reset_count */

#include <linux/cleanup.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "lm3435.h"

static int lm3435_set_timing(struct lm3435 *chip, struct lm3435_timing *timing)
{
	const char *reason = chip->source->check_timing(chip, timing);

	lockdep_assert_held(&chip->core.lock);

	if (reason) {
		dev_warn_ratelimited(chip->core.dev, "cannot set %u slots at %u Hz: %s\n",
				     timing->num_slots, timing->rate_hz, reason);
		return -EINVAL;
	}

	chip->timing = *timing;
	lm343x_schedule_apply(&chip->core);

	return 0;
}

static ssize_t frame_rate_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(dev));

	guard(lm343x)(&chip->core);

	return sysfs_emit(buf, "%u\n", chip->timing.rate_hz);
}

static ssize_t frame_rate_hz_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(dev));
	struct lm3435_timing timing;
	int ret;

	guard(lm343x)(&chip->core);

	timing = chip->timing;
	ret = kstrtouint(buf, 10, &timing.rate_hz);
	if (ret)
		return ret;

	return lm3435_set_timing(chip, &timing) ?: count;
}
static DEVICE_ATTR_RW(frame_rate_hz);

static ssize_t sequence_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(dev));
	const struct lm3435_timing *timing = &chip->timing;
	int len = 0;

	guard(lm343x)(&chip->core);

	for (unsigned int i = 0; i < timing->num_slots; i++)
		len += sysfs_emit_at(buf, len, "%s%s:%u", i ? " " : "",
				     lm3435_color_names[timing->slots[i].color],
				     timing->slots[i].weight);

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t sequence_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(dev));
	struct lm3435_timing timing;

	if (strlen(buf) != count || lm3435_timing_parse(&timing, buf)) {
		dev_warn_ratelimited(dev, "a sequence is 1 to 8 slots, from red:1 to blue:1000\n");
		return -EINVAL;
	}

	guard(lm343x)(&chip->core);

	timing.rate_hz = chip->timing.rate_hz;

	return lm3435_set_timing(chip, &timing) ?: count;
}
static DEVICE_ATTR_RW(sequence);

static struct attribute *lm3435_timing_attrs[] = {
	&dev_attr_frame_rate_hz.attr,
	&dev_attr_sequence.attr,
	NULL
};

static umode_t lm3435_timing_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(kobj_to_dev(kobj)));

	return chip->source->check_timing ? attr->mode : 0;
}

static const struct attribute_group lm3435_timing_group = {
	.attrs = lm3435_timing_attrs,
	.is_visible = lm3435_timing_is_visible,
};

static ssize_t reset_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = to_lm3435(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%u\n", READ_ONCE(chip->news.resets_shown));
}
static DEVICE_ATTR_RO(reset_count);

static struct attribute *lm3435_attrs[] = {
	&dev_attr_reset_count.attr,
	NULL
};

static const struct attribute_group lm3435_group = {
	.attrs = lm3435_attrs,
};

const struct attribute_group *lm3435_groups[] = {
	&lm343x_group,
	&lm3435_group,
	&lm3435_timing_group,
	NULL
};
