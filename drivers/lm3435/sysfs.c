// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files of the timing and the sync signal, and reset_count */

#include <linux/cleanup.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "lm3435.h"

/* A file that sets a part of the timing */
struct lm3435_timing_attribute {
	struct device_attribute dev_attr;
	int (*parse)(struct device *dev, struct lm3435_timing *timing, const char *buf);
	size_t offset;		/* of its number, if it has no parser */
};

static struct lm3435_timing_attribute *lm3435_file_of(struct device_attribute *attr)
{
	return container_of(attr, struct lm3435_timing_attribute, dev_attr);
}

static u32 *lm3435_number(struct lm3435_timing *timing, struct device_attribute *attr)
{
	return (void *)timing + lm3435_file_of(attr)->offset;
}

static int lm3435_set_timing(struct lm3435 *chip, struct lm3435_timing_attribute *file,
			     const char *buf)
{
	struct device *dev = chip->core.dev;
	struct lm3435_timing timing;
	const char *reason;
	int ret;

	guard(lm343x)(&chip->core);

	timing = chip->timing;
	timing.period_ns = 0;
	timing.frames = 0;

	if (file->parse)
		ret = file->parse(dev, &timing, buf);
	else
		ret = kstrtou32(buf, 10, lm3435_number(&timing, &file->dev_attr));
	if (ret)
		return ret;

	reason = chip->source->check_timing(chip, &timing);
	if (reason) {
		dev_warn_ratelimited(dev, "cannot set %s: %s\n", file->dev_attr.attr.name, reason);
		return -EINVAL;
	}

	chip->timing = timing;
	chip->restart_requested |= !!file->parse;

	return 0;
}

/* It returns once the next edge will meet the new timing. */
static ssize_t lm3435_timing_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct lm3435 *chip = lm3435_of(dev);
	int ret;

	if (strlen(buf) != count)
		return -EINVAL;

	ret = lm3435_set_timing(chip, lm3435_file_of(attr), buf);
	if (ret)
		return ret;

	lm343x_apply_sync(&chip->core);

	return count;
}

static ssize_t lm3435_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = lm3435_of(dev);

	guard(lm343x)(&chip->core);

	return sysfs_emit(buf, "%u\n", *lm3435_number(&chip->timing, attr));
}

#define LM3435_NUMBER_ATTR(_name, _field) \
	struct lm3435_timing_attribute lm3435_attr_##_name = { \
		.dev_attr = __ATTR(_name, 0644, lm3435_number_show, lm3435_timing_store), \
		.offset = offsetof(struct lm3435_timing, _field), \
	}

static LM3435_NUMBER_ATTR(frame_rate_hz, rate_hz);
static LM3435_NUMBER_ATTR(spin_us, spin_us);
static LM3435_NUMBER_ATTR(sync_frames, sync_frames);
static LM3435_NUMBER_ATTR(sync_delay_us, delay_us);
static LM3435_NUMBER_ATTR(sync_width_us, width_us);

static ssize_t sequence_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = lm3435_of(dev);
	const struct lm3435_timing *timing = &chip->timing;
	int len = 0;

	guard(lm343x)(&chip->core);

	for (unsigned int i = 0; i < timing->num_slots; i++)
		len += sysfs_emit_at(buf, len, "%s%s:%u", i ? " " : "",
				     lm3435_color_names[timing->slots[i].color],
				     timing->slots[i].weight);

	return len + sysfs_emit_at(buf, len, "\n");
}

static int sequence_parse(struct device *dev, struct lm3435_timing *timing, const char *buf)
{
	int ret = lm3435_timing_parse(timing, buf);

	if (ret)
		dev_warn_ratelimited(dev, "a sequence is 1 to 8 slots, from red:1 to off:1000\n");

	return ret;
}

static struct lm3435_timing_attribute lm3435_attr_sequence = {
	.dev_attr = __ATTR(sequence, 0644, sequence_show, lm3435_timing_store),
	.parse = sequence_parse,
};

static ssize_t sync_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435 *chip = lm3435_of(dev);

	guard(lm343x)(&chip->core);

	return sysfs_emit(buf, "%s\n", lm3435_sync_mode_names[chip->timing.mode]);
}

static int sync_mode_parse(struct device *dev, struct lm3435_timing *timing, const char *buf)
{
	int mode = sysfs_match_string(lm3435_sync_mode_names, buf);

	if (mode < 0) {
		dev_warn_ratelimited(dev, "sync_mode is free, lock, strobe or step\n");
		return mode;
	}

	timing->mode = mode;

	return 0;
}

static struct lm3435_timing_attribute lm3435_attr_sync_mode = {
	.dev_attr = __ATTR(sync_mode, 0644, sync_mode_show, lm3435_timing_store),
	.parse = sync_mode_parse,
};

static ssize_t sync_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[LM3435_SYNC_STATE_FREE] = "free",
		[LM3435_SYNC_STATE_WAITING] = "waiting",
		[LM3435_SYNC_STATE_LOCKED] = "locked",
	};

	return sysfs_emit(buf, "%s\n", names[lm3435_input_state(&lm3435_of(dev)->timer.input)]);
}
static DEVICE_ATTR_RO(sync_state);

static ssize_t sync_last_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm3435_edge edge;

	if (!lm3435_input_last(&lm3435_of(dev)->timer.input, &edge))
		return sysfs_emit(buf, "%llu %lld\n", edge.number, ktime_to_ns(edge.time));

	return sysfs_emit(buf, "%llu %lld %s\n", edge.number, ktime_to_ns(edge.time),
			  lm3435_color_names[edge.color]);
}
static DEVICE_ATTR_RO(sync_last);

static ssize_t sync_trigger_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct lm3435 *chip = lm3435_of(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	lm3435_flush_requests(chip);
	lm3435_input_trigger(&chip->timer.input);

	return count;
}
static DEVICE_ATTR_WO(sync_trigger);

static struct attribute *lm3435_sequence_attrs[] = {
	&lm3435_attr_frame_rate_hz.dev_attr.attr,
	&lm3435_attr_sequence.dev_attr.attr,
	NULL
};

static umode_t lm3435_sequence_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return lm3435_of(kobj_to_dev(kobj))->source->check_timing ? attr->mode : 0;
}

static const struct attribute_group lm3435_sequence_group = {
	.attrs = lm3435_sequence_attrs,
	.is_visible = lm3435_sequence_is_visible,
};

static struct attribute *lm3435_timer_attrs[] = {
	&lm3435_attr_spin_us.dev_attr.attr,
	&lm3435_attr_sync_mode.dev_attr.attr,
	&lm3435_attr_sync_frames.dev_attr.attr,
	&lm3435_attr_sync_delay_us.dev_attr.attr,
	&lm3435_attr_sync_width_us.dev_attr.attr,
	&dev_attr_sync_state.attr,
	&dev_attr_sync_last.attr,
	&dev_attr_sync_trigger.attr,
	NULL
};

static umode_t lm3435_timer_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return lm3435_of(kobj_to_dev(kobj))->source->follow ? attr->mode : 0;
}

static const struct attribute_group lm3435_timer_group = {
	.attrs = lm3435_timer_attrs,
	.is_visible = lm3435_timer_is_visible,
};

static ssize_t reset_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(lm3435_of(dev)->news.resets_shown));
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
	&lm3435_color_group,
	&lm3435_sequence_group,
	&lm3435_timer_group,
	NULL
};
