// SPDX-License-Identifier: GPL-2.0-only
/* Faults and state, for user space: sysfs, poll(), uevents and the log */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "lm343x.h"

#define LM343X_CLEAR_INTERVAL_MS	1000
/* Holds every fault name of either chip at once */
#define LM343X_NAMES_SIZE		96

/*
 * Returns @err if it is negative, else 0. A serial console is slow, so the message waits until
 * the LEDs are safe and the bus is free. Only the first of a run of errors is logged.
 */
int lm343x_log_if_error(struct lm343x *core, int err, const char *fmt, ...)
{
	va_list args;
	struct va_format vaf = { .fmt = fmt, .va = &args };

	if (err >= 0 || core->io_error || core->error[0])
		return min(err, 0);

	va_start(args, fmt);
	snprintf(core->error, sizeof(core->error), "%pV: %pe", &vaf, ERR_PTR(err));
	va_end(args);

	return err;
}
EXPORT_SYMBOL_GPL(lm343x_log_if_error);

void lm343x_flush_log(void *data)
{
	struct lm343x *core = data;

	if (core->error[0])
		dev_err_ratelimited(core->dev, "%s\n", core->error);
	core->error[0] = '\0';
}

static void lm343x_format_faults(struct lm343x *core, unsigned long faults, char *names)
{
	unsigned int bit;
	int len = 0;

	strscpy(names, "none", LM343X_NAMES_SIZE);

	for_each_set_bit(bit, &faults, core->ops->num_faults + 1)
		len += scnprintf(names + len, LM343X_NAMES_SIZE - len, "%s%s", len ? " " : "",
				 core->ops->faults.attrs[bit]->name);
}

static void lm343x_send_event(struct lm343x *core, unsigned long raised)
{
	char fault[sizeof("LED_FAULT=") + LM343X_NAMES_SIZE];
	char count[sizeof("LED_FAULT_COUNT=4294967295")];
	char *envp[3] = { fault, count, NULL };
	char names[LM343X_NAMES_SIZE];

	lm343x_format_faults(core, core->reported.faults, names);
	snprintf(fault, sizeof(fault), "LED_FAULT=%s", names);
	snprintf(count, sizeof(count), "LED_FAULT_COUNT=%u", core->fault_count);

	sysfs_notify(&core->dev->kobj, NULL, "fault");
	kobject_uevent_env(&core->dev->kobj, KOBJ_CHANGE, envp);

	/* Last, as a serial console is slow. An io-error was logged with its cause. */
	if (raised & ~BIT(core->ops->num_faults))
		dev_warn_ratelimited(core->dev, "fault: %s\n", names);
}

/* A trigger may change the state at each blink, which is not worth a wake-up. */
static void lm343x_report_state(struct lm343x *core)
{
	if (core->reported.state == core->status.state)
		return;

	WRITE_ONCE(core->reported.state, core->status.state);
	if (!lm343x_led_has_trigger(core))
		sysfs_notify(&core->dev->kobj, NULL, "state");
}

/* Show &lm343x.status to user space. This follows each apply step, which may also call it. */
void lm343x_report_status(struct lm343x *core)
{
	unsigned long faults = core->status.faults;
	unsigned long before = core->reported.faults, raised;
	unsigned int bit;

	lockdep_assert_held(&core->lock);

	if (core->io_error)
		faults |= BIT(core->ops->num_faults);

	lm343x_report_state(core);
	WRITE_ONCE(core->reported.detection, core->status.detection);
	lm343x_flush_log(core);
	if (faults == before)
		return;

	raised = faults & ~before;
	for_each_set_bit(bit, &raised, LM343X_MAX_FAULTS)
		WRITE_ONCE(core->fault_counts[bit], core->fault_counts[bit] + 1);

	WRITE_ONCE(core->fault_count, core->fault_count + hweight_long(raised));
	WRITE_ONCE(core->reported.faults, faults);
	lm343x_send_event(core, raised);
}
EXPORT_SYMBOL_GPL(lm343x_report_status);

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);
	char names[LM343X_NAMES_SIZE];

	lm343x_format_faults(core, READ_ONCE(core->reported.faults), names);

	return sysfs_emit(buf, "%s\n", names);
}
static DEVICE_ATTR_RO(fault);

static ssize_t fault_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(core->fault_count));
}
static DEVICE_ATTR_RO(fault_count);

static ssize_t fault_clear_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct lm343x *core = dev_get_drvdata(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	scoped_guard(lm343x, core) {
		if (core->mode != LM343X_RUNNING || ktime_before(ktime_get(), core->clear_at))
			return -EBUSY;

		core->clear_at = ktime_add_ms(ktime_get(), LM343X_CLEAR_INTERVAL_MS);
		core->ops->clear_faults(core);
	}
	lm343x_apply_sync(core);

	return count;
}
static DEVICE_ATTR_WO(fault_clear);

static ssize_t fault_detection_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[LM343X_DETECT_NONE] = "none",
		[LM343X_DETECT_PARTIAL] = "partial",
		[LM343X_DETECT_FULL] = "full",
	};
	struct lm343x *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(core->reported.detection)]);
}
static DEVICE_ATTR_RO(fault_detection);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[LM343X_OFF] = "off",
		[LM343X_STARTING] = "starting",
		[LM343X_ON] = "on",
		[LM343X_BLOCKED] = "blocked",
	};
	struct lm343x *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(core->reported.state)]);
}
static DEVICE_ATTR_RO(state);

static struct attribute *lm343x_attrs[] = {
	&dev_attr_fault.attr,
	&dev_attr_fault_count.attr,
	&dev_attr_fault_clear.attr,
	&dev_attr_fault_detection.attr,
	&dev_attr_state.attr,
	NULL
};

const struct attribute_group lm343x_group = {
	.attrs = lm343x_attrs,
};
EXPORT_SYMBOL_GPL(lm343x_group);

ssize_t lm343x_fault_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lm343x *core = dev_get_drvdata(dev);
	unsigned int bit = 0;

	while (core->ops->faults.attrs[bit] != &attr->attr)
		bit++;

	return sysfs_emit(buf, "%u\n", READ_ONCE(core->fault_counts[bit]));
}
EXPORT_SYMBOL_GPL(lm343x_fault_count_show);
