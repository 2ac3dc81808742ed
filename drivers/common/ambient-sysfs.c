// SPDX-License-Identifier: GPL-2.0-only
/* The files in ambient/ */

#include <linux/cleanup.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "ambient.h"

static ssize_t enable_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);

	guard(lm343x)(core);

	return sysfs_emit(buf, "%d\n", core->ambient->enabled);
}

static ssize_t enable_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct lm343x *core = dev_get_drvdata(dev);
	bool enabled;
	int ret;

	ret = kstrtobool(buf, &enabled);
	if (ret)
		return ret;

	guard(lm343x)(core);

	core->ambient->enabled = enabled;
	lm343x_ambient_update_target(core);

	return count;
}
static DEVICE_ATTR_RW(enable);

static ssize_t level_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);

	guard(lm343x)(core);

	return sysfs_emit(buf, "%u\n", lm343x_window_mean(&core->ambient->window));
}
static DEVICE_ATTR_RO(level);

static ssize_t sensor_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[LM343X_SENSOR_UNKNOWN] = "unknown",
		[LM343X_SENSOR_OK] = "ok",
		[LM343X_SENSOR_FAILED] = "failed",
		[LM343X_SENSOR_MISSING] = "missing",
	};
	struct lm343x *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(core->ambient->sensor.state)]);
}
static DEVICE_ATTR_RO(sensor);

static const char * const lm343x_curve_names[] = {
	[LM343X_LINEAR] = "linear",
	[LM343X_EXPONENTIAL] = "exponential",
	[LM343X_LOGARITHMIC] = "logarithmic",
};

static ssize_t curve_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);

	guard(lm343x)(core);

	return sysfs_emit(buf, "%s\n", lm343x_curve_names[core->ambient->curve.type]);
}

static ssize_t curve_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	int curve = sysfs_match_string(lm343x_curve_names, buf);
	struct lm343x *core = dev_get_drvdata(dev);

	if (curve < 0)
		return curve;

	guard(lm343x)(core);

	core->ambient->curve.type = curve;
	lm343x_ambient_update_target(core);

	return count;
}
static DEVICE_ATTR_RW(curve);

/* One of the numbers in &struct lm343x_curve */
struct lm343x_curve_attribute {
	struct device_attribute attr;
	size_t offset;
};

static u32 *lm343x_curve_field(struct lm343x_curve *curve, struct device_attribute *attr)
{
	return (void *)curve + container_of(attr, struct lm343x_curve_attribute, attr)->offset;
}

static ssize_t lm343x_curve_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);

	guard(lm343x)(core);

	return sysfs_emit(buf, "%u\n", *lm343x_curve_field(&core->ambient->curve, attr));
}

static ssize_t lm343x_curve_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct lm343x *core = dev_get_drvdata(dev);
	struct lm343x_curve curve;
	int ret;

	guard(lm343x)(core);

	curve = core->ambient->curve;
	ret = kstrtou32(buf, 10, lm343x_curve_field(&curve, attr));
	if (ret)
		return ret;

	if (curve.dark_level == curve.bright_level ||
	    !curve.floor_percent || curve.floor_percent > 100)
		return -EINVAL;

	core->ambient->curve = curve;
	lm343x_ambient_update_target(core);

	return count;
}

static struct lm343x_curve_attribute lm343x_dark_level = {
	.attr = __ATTR(dark_level, 0644, lm343x_curve_show, lm343x_curve_store),
	.offset = offsetof(struct lm343x_curve, dark_level),
};

static struct lm343x_curve_attribute lm343x_bright_level = {
	.attr = __ATTR(bright_level, 0644, lm343x_curve_show, lm343x_curve_store),
	.offset = offsetof(struct lm343x_curve, bright_level),
};

static struct lm343x_curve_attribute lm343x_floor_percent = {
	.attr = __ATTR(floor_percent, 0644, lm343x_curve_show, lm343x_curve_store),
	.offset = offsetof(struct lm343x_curve, floor_percent),
};

static struct attribute *lm343x_ambient_attrs[] = {
	&dev_attr_enable.attr,
	&dev_attr_level.attr,
	&dev_attr_sensor.attr,
	&dev_attr_curve.attr,
	&lm343x_dark_level.attr.attr,
	&lm343x_bright_level.attr.attr,
	&lm343x_floor_percent.attr.attr,
	NULL
};

static const struct attribute_group lm343x_ambient_group = {
	.name = "ambient",
	.attrs = lm343x_ambient_attrs,
};

int devm_lm343x_ambient_add_files(struct lm343x *core)
{
	return core->ambient ? devm_device_add_group(core->dev, &lm343x_ambient_group) : 0;
}
