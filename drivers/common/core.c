// SPDX-License-Identifier: GPL-2.0-only
/* Runs the chip's apply step, from probe through suspend to unbind */

#include <linux/cleanup.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/panic_notifier.h>
#include <linux/sched/prio.h>

#include "lm343x.h"

#define LM343X_OFF_TRIES	3
/* That of the interrupt threads, on which the bus may depend anyway */
#define LM343X_PRIORITY		(MAX_RT_PRIO / 2)

/* Run the chip's apply step, and report the result. */
static void lm343x_apply(struct lm343x *core)
{
	lockdep_assert_held(&core->lock);

	/* If it fired during each slow step, the thread would never leave the lock to others. */
	hrtimer_try_to_cancel(&core->apply_timer);
	core->apply_at = KTIME_MAX;
	lm343x_ambient_ramp(core);

	core->io_error = core->ops->apply(core);
	core->lit_at_boot = false;
	lm343x_ambient_update_sampling(core);
	lm343x_report_status(core);

	if (core->mode != LM343X_RUNNING || core->apply_at == KTIME_MAX)
		hrtimer_cancel(&core->apply_timer);
	else
		hrtimer_start(&core->apply_timer, core->apply_at, HRTIMER_MODE_ABS_HARD);
}

static void lm343x_apply_work(struct kthread_work *work)
{
	struct lm343x *core = container_of(work, struct lm343x, apply_work);

	guard(lm343x)(core);

	if (core->mode == LM343X_RUNNING)
		lm343x_apply(core);
}

static enum hrtimer_restart lm343x_apply_timer(struct hrtimer *timer)
{
	lm343x_schedule_apply(container_of(timer, struct lm343x, apply_timer));

	return HRTIMER_NORESTART;
}

/*
 * Scale @level, in any unit that is proportional to light, for ambient light and cooling.
 * Returns 0 only for a level of 0, at full cooling, or in any mode but LM343X_RUNNING.
 */
u32 lm343x_derate(struct lm343x *core, u32 level)
{
	u32 cooling = lm343x_cooling_factor(core);

	if (!level || !cooling || core->mode != LM343X_RUNNING)
		return 0;

	level = mul_u64_u32_shr(level, cooling, LM343X_FACTOR_BITS);
	level = mul_u64_u32_shr(level, lm343x_ambient_factor(core), LM343X_FACTOR_BITS);

	return max(level, 1U);
}
EXPORT_SYMBOL_GPL(lm343x_derate);

/* lm343x_derate() now returns 0, so the apply step switches off. No timer runs: retry here. */
static int lm343x_switch_off(struct lm343x *core)
{
	unsigned int tries = LM343X_OFF_TRIES;

	do {
		lm343x_apply(core);
	} while (core->io_error && --tries);

	return core->io_error && !core->enable_is_low ? -EIO : 0;
}

/* Start, suspend or stop the chip, and wait until that is done. Fails if it cannot switch off. */
int lm343x_set_mode(struct lm343x *core, enum lm343x_mode mode)
{
	int ret = 0;

	scoped_guard(lm343x, core) {
		core->mode = mode;
		if (mode == LM343X_RETAINED)
			lm343x_watchdog_stop(&core->watchdog);
		else if (mode != LM343X_RUNNING)
			ret = lm343x_switch_off(core);
	}

	if (mode == LM343X_RUNNING)
		lm343x_apply_sync(core);
	else	/* The sensor's bus may be suspended or shut down next. */
		lm343x_ambient_stop(core);

	return ret;
}
EXPORT_SYMBOL_GPL(lm343x_set_mode);

static int lm343x_resume(struct device *dev)
{
	return lm343x_set_mode(dev_get_drvdata(dev), LM343X_RUNNING);
}

/* Nothing would watch a light that stays on. No resume follows a failure, so do that here. */
static int lm343x_suspend(struct device *dev)
{
	int ret = lm343x_set_mode(dev_get_drvdata(dev), LM343X_SUSPENDED);

	if (ret) {
		dev_err(dev, "cannot suspend: the LEDs could not be switched off\n");
		lm343x_resume(dev);
	}

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(lm343x_pm_ops, lm343x_suspend, lm343x_resume);

/* Prepare the shared part of a chip. @core must be zeroed. */
int devm_lm343x_init(struct lm343x *core, struct device *dev, const struct lm343x_ops *ops)
{
	int ret;

	core->dev = dev;
	core->ops = ops;
	spin_lock_init(&core->request_lock);
	rt_mutex_init(&core->lock);
	kthread_init_work(&core->apply_work, lm343x_apply_work);
	hrtimer_setup(&core->apply_timer, lm343x_apply_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
	lm343x_watchdog_init(&core->watchdog, core);
	dev_set_drvdata(dev, core);

	/* For an error that ends the probe */
	ret = devm_add_action_or_reset(dev, lm343x_flush_log, core);
	if (ret)
		return ret;

	core->worker = devm_lm343x_worker_create(dev, "lm343x", LM343X_PRIORITY);
	if (IS_ERR(core->worker))
		return PTR_ERR(core->worker);

	ret = lm343x_check_channels(dev, ops->channel);
	if (ret)
		return ret;

	return devm_lm343x_ambient_init(core);
}
EXPORT_SYMBOL_GPL(devm_lm343x_init);

static int lm343x_panic(struct notifier_block *block, unsigned long event, void *unused)
{
	struct lm343x *core = container_of(block, struct lm343x, panic);

	core->ops->panic(core);

	return NOTIFY_DONE;
}

static void lm343x_detach(void *data)
{
	struct lm343x *core = data;

	lm343x_led_cancel_timers(core);
	lm343x_set_mode(core, LM343X_STOPPED);
	kthread_cancel_work_sync(&core->apply_work);
	atomic_notifier_chain_unregister(&panic_notifier_list, &core->panic);
}

/**
 * devm_lm343x_attach() - take charge of the hardware
 * @core: The chip, ready for its apply step.
 *
 * From here on, a failed probe, an unbind or a panic switches the chip off. The
 * caller then registers its class devices, and sets the mode to %LM343X_RUNNING.
 *
 * Return: 0, or a negative error code.
 */
int devm_lm343x_attach(struct lm343x *core)
{
	int ret;

	core->panic.notifier_call = lm343x_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &core->panic);

	ret = devm_add_action_or_reset(core->dev, lm343x_detach, core);
	if (ret)
		return ret;

	ret = devm_lm343x_ambient_attach(core);
	if (ret)
		return ret;

	ret = devm_lm343x_ambient_add_files(core);
	if (ret)
		return ret;

	ret = devm_device_add_group(core->dev, &core->ops->faults);
	if (ret)
		return ret;

	return devm_lm343x_cooling_init(core);
}
EXPORT_SYMBOL_GPL(devm_lm343x_attach);

MODULE_DESCRIPTION("Shared code of the TI LM3435 and LM3431 LED drivers");
MODULE_LICENSE("GPL");
MODULE_VERSION(LM343X_VERSION);
