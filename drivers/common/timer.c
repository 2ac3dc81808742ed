// SPDX-License-Identifier: GPL-2.0-only
/* Timers that drive GPIOs: in a hard interrupt, or in a thread if the GPIOs may sleep */

#include <linux/gpio/driver.h>
#include <linux/regmap.h>
#include <linux/sched/prio.h>

#include "lm343x.h"

/*
 * gpiod_cansleep() does not tell of a spinlock_t, which sleeps on PREEMPT_RT.
 * A regmap takes one, and mainline's driver for the Raspberry Pi 5 uses regmaps.
 */
static bool lm343x_gpio_needs_thread(struct gpio_desc *gpio)
{
	/* With this option, lockdep holds any kernel to the rules of PREEMPT_RT. */
	bool rt = IS_ENABLED(CONFIG_PREEMPT_RT) || IS_ENABLED(CONFIG_PROVE_RAW_LOCK_NESTING);
	struct device *controller;

	if (!gpio || !rt || gpiod_cansleep(gpio))
		return gpiod_cansleep(gpio);

	controller = gpio_device_to_device(gpiod_to_gpio_device(gpio))->parent;

	return controller && dev_get_regmap(controller, NULL);
}

static int lm343x_timers_use_thread(struct lm343x *core)
{
	struct kthread_worker *worker;

	if (core->timer_worker)
		return 0;

	worker = devm_lm343x_worker_create(core->dev, "lm343x-pins", MAX_RT_PRIO - 1);
	if (IS_ERR(worker))
		return PTR_ERR(worker);

	core->timer_worker = worker;
	dev_notice(core->dev,
		   "the GPIOs may sleep: a task of priority %d can delay the protection\n",
		   MAX_RT_PRIO - 1);

	return 0;
}

/*
 * Declare a GPIO, or NULL, that the chip's timers will access, before any is started.
 * If a hard interrupt cannot access it, they all run in a thread of the highest priority.
 */
int devm_lm343x_timers_use_gpio(struct lm343x *core, struct gpio_desc *gpio)
{
	return lm343x_gpio_needs_thread(gpio) ? lm343x_timers_use_thread(core) : 0;
}
EXPORT_SYMBOL_GPL(devm_lm343x_timers_use_gpio);

/* The same as devm_lm343x_timers_use_gpio() for EN, which may be open-drain */
int devm_lm343x_timers_use_enable(struct lm343x *core, struct gpio_desc *enable)
{
	/* gpiolib sets such a pin by changing its direction, which may sleep. */
	if (lm343x_enable_is_single_ended(core->dev))
		return lm343x_timers_use_thread(core);

	return devm_lm343x_timers_use_gpio(core, enable);
}
EXPORT_SYMBOL_GPL(devm_lm343x_timers_use_enable);

static void lm343x_timer_work(struct kthread_work *work)
{
	struct lm343x_timer *timer = container_of(work, struct lm343x_timer, work);
	ktime_t next = timer->function(timer);

	if (next != KTIME_MAX)
		lm343x_timer_start(timer, next);
}

static enum hrtimer_restart lm343x_timer_expired(struct hrtimer *hrtimer)
{
	struct lm343x_timer *timer = container_of(hrtimer, struct lm343x_timer, hrtimer);
	ktime_t next;

	if (lm343x_timer_is_threaded(timer)) {
		lm343x_timer_queue(timer);
		return HRTIMER_NORESTART;
	}

	next = timer->function(timer);
	if (next == KTIME_MAX)
		return HRTIMER_NORESTART;

	hrtimer_set_expires(hrtimer, next);

	return HRTIMER_RESTART;
}

void lm343x_timer_init(struct lm343x_timer *timer, struct lm343x *core,
		       ktime_t (*function)(struct lm343x_timer *timer))
{
	timer->core = core;
	timer->function = function;
	kthread_init_work(&timer->work, lm343x_timer_work);
	hrtimer_setup(&timer->hrtimer, lm343x_timer_expired, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
}
EXPORT_SYMBOL_GPL(lm343x_timer_init);

/* Stop it and wait for its function, which must return %KTIME_MAX at any later call. */
void lm343x_timer_cancel(struct lm343x_timer *timer)
{
	/* A call that is under way may restart the hrtimer, which may queue another. */
	kthread_cancel_work_sync(&timer->work);
	hrtimer_cancel(&timer->hrtimer);
	kthread_cancel_work_sync(&timer->work);
}
EXPORT_SYMBOL_GPL(lm343x_timer_cancel);
