// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sync signal of the driver's own sequence: its pin, and sync_trigger
 *
 * The pin's interrupt takes the time and wakes the pulse timer, and neither waits for a
 * task. The chip's thread may be waiting for the bus, so a work item tells user space.
 */

#include <linux/cleanup.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/sysfs.h>

#include "../lm3435.h"

/* An edge that follows another so soon is ringing or noise. */
#define LM3435_SYNC_QUIET_US		250
/* How long that masks the interrupt. The least leaves room for the next edge at 500 Hz. */
#define LM3435_SYNC_MASK_MIN_MS		1U
#define LM3435_SYNC_MASK_MAX_MS		64U

static struct lm3435 *lm3435_input_chip(struct lm3435_sync_input *input)
{
	return container_of(input, struct lm3435, timer.input);
}

enum lm3435_sync_state lm3435_input_state(struct lm3435_sync_input *input)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	return lm3435_sync_state(&input->sync, ktime_get());
}

/* Returns whether the edge's colour means anything. */
bool lm3435_input_last(struct lm3435_sync_input *input, struct lm3435_edge *edge)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	*edge = input->sync.last;

	return input->sync.timing.mode == LM3435_SYNC_STEP;
}

static void lm3435_input_check_state(struct lm3435_sync_input *input)
{
	struct lm343x *core = &lm3435_input_chip(input)->core;
	enum lm3435_sync_state state;
	bool changed, needs_plan;
	ktime_t now, left;

	scoped_guard(raw_spinlock_irqsave, &input->lock) {
		now = ktime_get();
		state = lm3435_sync_state(&input->sync, now);
		changed = state != input->notified;
		input->notified = state;
		needs_plan = lm3435_sync_needs_plan(&input->sync, now);
		left = lm3435_pll_locked_until(&input->sync.pll) - now;
	}

	if (needs_plan)
		lm343x_schedule_apply(core);
	if (changed)
		sysfs_notify(&core->dev->kobj, NULL, "sync_state");
	if (state == LM3435_SYNC_STATE_LOCKED)
		schedule_delayed_work(&input->state_work, usecs_to_jiffies(ktime_to_us(left)) + 1);
}

static void lm3435_input_state_work(struct work_struct *work)
{
	lm3435_input_check_state(container_of(work, struct lm3435_sync_input, state_work.work));
}

static void lm3435_input_edge_work(struct work_struct *work)
{
	struct lm3435_sync_input *input = container_of(work, struct lm3435_sync_input, edge_work);

	sysfs_notify(&lm3435_input_chip(input)->core.dev->kobj, NULL, "sync_last");
	lm3435_input_check_state(input);
}

static void lm3435_input_add_edge(struct lm3435_sync_input *input, ktime_t now)
{
	lockdep_assert_held(&input->lock);

	lm3435_sync_add_edge(&input->sync, now);
	if (input->timer_waits)
		lm343x_timer_start(&lm3435_input_chip(input)->timer.edge, now);
	input->timer_waits = false;

	schedule_work(&input->edge_work);
}

void lm3435_input_trigger(struct lm3435_sync_input *input)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	lm3435_input_add_edge(input, ktime_get());
}

static irqreturn_t lm3435_input_irq(int irq, void *data)
{
	struct lm3435_sync_input *input = data;
	ktime_t now = ktime_get();

	guard(raw_spinlock)(&input->lock);

	if (!ktime_before(now, input->quiet_at)) {
		input->masking.ms = 0;
		lm3435_input_add_edge(input, now);
	} else if (!input->just_unmasked && !input->masked) {
		input->masked = true;
		disable_irq_nosync(irq);
		lm343x_backoff_begin(&input->masking, now, LM3435_SYNC_MASK_MIN_MS,
				     LM3435_SYNC_MASK_MAX_MS);
		hrtimer_start(&input->unmask_timer, input->masking.end, HRTIMER_MODE_ABS_HARD);
	}

	input->quiet_at = ktime_add_us(now, LM3435_SYNC_QUIET_US);
	input->just_unmasked = false;

	return IRQ_HANDLED;
}

/* A Raspberry Pi 5 latches an edge while masked, so one that comes at once is only dropped. */
static void lm3435_input_unmask(struct lm3435_sync_input *input)
{
	scoped_guard(raw_spinlock_irqsave, &input->lock) {
		input->quiet_at = ktime_add_us(ktime_get(), LM3435_SYNC_QUIET_US);
		input->just_unmasked = true;
	}

	enable_irq(input->irq);
}

static enum hrtimer_restart lm3435_input_unmask_timer(struct hrtimer *timer)
{
	struct lm3435_sync_input *input =
		container_of(timer, struct lm3435_sync_input, unmask_timer);

	scoped_guard(raw_spinlock, &input->lock)
		input->masked = false;
	lm3435_input_unmask(input);

	return HRTIMER_NORESTART;
}

/* Also in the dark, so that a blink keeps the lock */
static void lm3435_input_listen(struct lm3435_sync_input *input, bool listen)
{
	if (!input->irq || input->listening == listen)
		return;

	input->listening = listen;
	if (listen)
		lm3435_input_unmask(input);
	else
		disable_irq(input->irq);
}

/* For the apply step: fit the timing to the signal's period, and take it over. */
void lm3435_input_follow(struct lm3435 *chip)
{
	struct lm3435_sync_input *input = &chip->timer.input;
	struct lm3435_timing *timing = &chip->timing;
	bool synced = timing->mode != LM3435_SYNC_FREE;
	u32 period_ns;

	if (!synced && !chip->restart_requested)
		return;

	lm3435_input_listen(input, synced && chip->core.mode == LM343X_RUNNING);

	scoped_guard(raw_spinlock_irqsave, &input->lock)
		period_ns = lm3435_sync_period_ns(&input->sync, ktime_get());

	if (period_ns && timing->mode == LM3435_SYNC_LOCK) {
		bool logged = timing->period_ns && !timing->frames;
		const char *reason = lm3435_timing_lock(timing, &chip->board, period_ns);

		if (!logged)
			chip->news.cannot_lock = reason;
	}

	scoped_guard(raw_spinlock_irqsave, &input->lock) {
		input->sync.timing = *timing;
		if (chip->restart_requested)
			lm3435_sync_restart(&input->sync);
	}

	chip->restart_requested = false;
	lm3435_input_check_state(input);
}

/* The colours that a frame would light now. With none, no edge wakes the timer. */
void lm3435_input_set_colors(struct lm3435_sync_input *input, unsigned int colors)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	lm3435_sync_set_colors(&input->sync, colors);
	if (!colors)
		input->timer_waits = false;
}

/* See lm3435_sync_next_frame(). If that needs another edge, the edge will start the timer. */
unsigned int lm3435_input_next_frame(struct lm3435_sync_input *input, u32 frame_ns, ktime_t now,
				     ktime_t *start)
{
	unsigned int slots;

	guard(raw_spinlock_irqsave)(&input->lock);

	slots = lm3435_sync_next_frame(&input->sync, frame_ns, now, start);
	input->timer_waits = *start == KTIME_MAX;

	return slots;
}

/* While the timer waits for an edge: start it at @when, unless that edge has come and done so. */
void lm3435_input_start_timer(struct lm3435_sync_input *input, ktime_t when)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	if (input->timer_waits)
		lm343x_timer_start(&lm3435_input_chip(input)->timer.edge, when);
}

bool lm3435_input_edge_is_due(struct lm3435_sync_input *input, ktime_t from, ktime_t to)
{
	guard(raw_spinlock_irqsave)(&input->lock);

	return lm3435_pll_edge_is_due(&input->sync.pll, from, to);
}

static int lm3435_input_request_irq(struct lm3435_sync_input *input, struct device *dev)
{
	struct gpio_desc *gpio = devm_lm343x_gpio_get(dev, dev_fwnode(dev), "sync", GPIOD_IN);
	unsigned long flags = IRQF_NO_AUTOEN | IRQF_NO_THREAD;
	int irq, ret;

	if (IS_ERR_OR_NULL(gpio))
		return PTR_ERR_OR_ZERO(gpio);

	irq = gpiod_to_irq(gpio);
	if (irq == -EPROBE_DEFER)
		return irq;
	if (irq <= 0 || gpiod_cansleep(gpio))
		return lm343x_bad_property(dev, dev_fwnode(dev), "sync-gpios",
					   "must be a pin of the SoC, with an interrupt");

	/* Disabled lazily, it would catch an edge and replay it when enabled. */
	irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);

	flags |= gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = devm_request_irq(dev, irq, lm3435_input_irq, flags, dev_name(dev), input);
	if (ret)
		return dev_err_probe(dev, ret, "cannot request the interrupt of sync-gpios\n");

	input->irq = irq;

	return 0;
}

/* The last apply step has disabled the interrupt. */
static void lm3435_input_cancel(void *data)
{
	struct lm3435_sync_input *input = data;

	hrtimer_cancel(&input->unmask_timer);
	cancel_work_sync(&input->edge_work);
	cancel_delayed_work_sync(&input->state_work);
}

int lm3435_input_init(struct lm3435 *chip)
{
	struct lm3435_sync_input *input = &chip->timer.input;
	struct device *dev = chip->core.dev;

	raw_spin_lock_init(&input->lock);
	INIT_WORK(&input->edge_work, lm3435_input_edge_work);
	INIT_DELAYED_WORK(&input->state_work, lm3435_input_state_work);
	hrtimer_setup(&input->unmask_timer, lm3435_input_unmask_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
	input->sync.timing = chip->timing;
	input->sync.last.color = LM3435_OFF;

	return lm3435_input_request_irq(input, dev) ?:
	       devm_add_action_or_reset(dev, lm3435_input_cancel, input);
}
