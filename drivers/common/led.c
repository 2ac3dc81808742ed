// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for the LED class devices of both chips */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "lm343x.h"

/* How often a brightness that an idle loop sets is looked at */
#define LM343X_IDLE_SAMPLE_MS	20

static struct lm343x_led *lm343x_led_find(struct lm343x *core, struct led_classdev *cdev)
{
	struct lm343x_led *led = core->leds;

	while (led->cdev != cdev)
		led++;

	return led;
}

static void lm343x_led_pass_on(struct lm343x_led *led)
{
	led->brightness = led->latest;
	led->core->ops->set_brightness(led->cdev, led->brightness);
}

/* The interrupt comes before the idle loop ends, so it sees what the CPU was doing until then. */
static enum hrtimer_restart lm343x_led_timer(struct hrtimer *timer)
{
	struct lm343x_led *led = container_of(timer, struct lm343x_led, timer);

	guard(spinlock_irqsave)(&led->core->request_lock);

	if (led->latest != led->brightness)
		lm343x_led_pass_on(led);

	return HRTIMER_NORESTART;
}

/*
 * On 32-bit ARM the idle loop drives the cpu triggers. Waking the chip's thread from
 * there would end the idle time, which is another change. So a timer samples such
 * changes. It would wake the CPU as well, so it never runs while a dark LED stays dark.
 */
static void lm343x_led_set(struct lm343x *core, struct led_classdev *cdev, u32 value)
{
	struct lm343x_led *led = lm343x_led_find(core, cdev);

	guard(spinlock_irqsave)(&core->request_lock);

	/* The LED core may not have clamped it. */
	led->latest = min(value, cdev->max_brightness);

	if (!is_idle_task(current) || !in_task())
		lm343x_led_pass_on(led);
	else if (!led->latest && !led->brightness)
		hrtimer_try_to_cancel(&led->timer);
	else if (!hrtimer_is_queued(&led->timer))
		hrtimer_start(&led->timer, ms_to_ktime(LM343X_IDLE_SAMPLE_MS), HRTIMER_MODE_REL);
}

static void lm343x_led_brightness_set(struct led_classdev *cdev, enum led_brightness value)
{
	lm343x_led_set(dev_get_drvdata(cdev->dev->parent), cdev, value);
}

/* Request the LED's first brightness, just before it is registered. */
void lm343x_led_prepare(struct lm343x *core, struct led_classdev *cdev)
{
	cdev->brightness_set = lm343x_led_brightness_set;
	lm343x_led_set(core, cdev, cdev->brightness);
}
EXPORT_SYMBOL_GPL(lm343x_led_prepare);

/* Once the class devices are gone */
void lm343x_led_cancel_timers(struct lm343x *core)
{
	for (unsigned int i = 0; i < core->num_leds; i++)
		hrtimer_cancel(&core->leds[i].timer);
}

static bool lm343x_default_state_is(struct fwnode_handle *node, const char *state)
{
	return fwnode_property_match_string(node, "default-state", state) == 0;
}

/* Whether the LED takes over the light that the boot loader left on */
bool lm343x_led_keeps_state(struct fwnode_handle *node)
{
	return lm343x_default_state_is(node, "keep");
}
EXPORT_SYMBOL_GPL(lm343x_led_keeps_state);

/*
 * Add an LED to the chip, and read its max-brightness and its default state.
 * @cdev comes with the hardware's maximum.
 */
int lm343x_led_parse(struct device *dev, struct fwnode_handle *node, struct led_classdev *cdev)
{
	struct lm343x_range range = { "max-brightness", 1, cdev->max_brightness };
	struct lm343x *core = dev_get_drvdata(dev);
	struct lm343x_led *led;
	u32 brightness;
	int ret;

	if (WARN_ON(core->num_leds == ARRAY_SIZE(core->leds)))
		return -EINVAL;

	led = &core->leds[core->num_leds++];
	led->core = core;
	led->cdev = cdev;
	hrtimer_setup(&led->timer, lm343x_led_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	/* The LED core reads this only on recent kernels, and checks no range. */
	ret = lm343x_read_u32(dev, node, &range, &cdev->max_brightness);
	if (ret)
		return ret;

	range = (struct lm343x_range){ "default-brightness", 0, cdev->max_brightness };
	brightness = cdev->max_brightness;
	ret = lm343x_read_u32(dev, node, &range, &brightness);
	if (ret)
		return ret;

	if (lm343x_default_state_is(node, "on"))
		cdev->brightness = brightness;
	else if (fwnode_property_present(node, "default-state") &&
		 !lm343x_default_state_is(node, "off") && !lm343x_led_keeps_state(node))
		return lm343x_bad_property(dev, node, "default-state", "must be on, off or keep");

	return 0;
}
EXPORT_SYMBOL_GPL(lm343x_led_parse);

bool lm343x_led_has_trigger(struct lm343x *core)
{
#ifdef CONFIG_LEDS_TRIGGERS
	for (unsigned int i = 0; i < core->num_leds; i++)
		if (READ_ONCE(core->leds[i].cdev->trigger))
			return true;
#endif

	return false;
}

static void lm343x_led_disable_sysfs(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);

	led_sysfs_disable(cdev);
}

/**
 * devm_lm343x_led_disable_sysfs_on_unbind() - have an LED refuse writes as it goes
 * @dev: The chip's device.
 * @cdev: The LED, just registered.
 *
 * The core stops an LED's trigger and work before it removes the files, so a
 * write in between could leave either running on freed memory.
 *
 * Return: 0, or a negative error code.
 */
int devm_lm343x_led_disable_sysfs_on_unbind(struct device *dev, struct led_classdev *cdev)
{
	return devm_add_action_or_reset(dev, lm343x_led_disable_sysfs, cdev);
}
EXPORT_SYMBOL_GPL(devm_lm343x_led_disable_sysfs_on_unbind);
