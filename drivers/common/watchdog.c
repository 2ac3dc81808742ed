// SPDX-License-Identifier: GPL-2.0-only
/* Forces the LEDs off when a busy CPU or bus keeps the apply step from checking the chip */

#include <linux/cleanup.h>

#include "lm343x.h"

#define LM343X_WATCHDOG_REPEAT_MS	20

/* The timer may be left over from an earlier deadline. Returns false if it is. */
static bool lm343x_watchdog_expire(struct lm343x_watchdog *watchdog)
{
	ktime_t now = ktime_get();

	guard(raw_spinlock_irqsave)(&watchdog->lock);

	if (!watchdog->running || ktime_before(now, watchdog->deadline))
		return false;

	WRITE_ONCE(watchdog->expired, true);

	/* Repeat, as the apply step may have been just about to switch the light on. */
	lm343x_timer_start(&watchdog->timer, ktime_add_ms(now, LM343X_WATCHDOG_REPEAT_MS));

	return true;
}

static ktime_t lm343x_watchdog_timer(struct lm343x_timer *timer)
{
	struct lm343x_watchdog *watchdog = container_of(timer, struct lm343x_watchdog, timer);
	bool first = !lm343x_watchdog_expired(watchdog);
	struct lm343x *core = timer->core;

	if (!lm343x_watchdog_expire(watchdog))
		return KTIME_MAX;

	core->ops->force_off(core);
	if (first)
		lm343x_schedule_apply(core);

	return KTIME_MAX;
}

void lm343x_watchdog_init(struct lm343x_watchdog *watchdog, struct lm343x *core)
{
	raw_spin_lock_init(&watchdog->lock);
	lm343x_timer_init(&watchdog->timer, core, lm343x_watchdog_timer);
}
EXPORT_SYMBOL_GPL(lm343x_watchdog_init);

/**
 * lm343x_watchdog_extend() - start a watchdog, or move its deadline later
 * @watchdog: The watchdog. One that has expired stays so until it is stopped.
 * @deadline: When to force the LEDs off. One before the present deadline is ignored.
 *
 * Context: Any.
 */
void lm343x_watchdog_extend(struct lm343x_watchdog *watchdog, ktime_t deadline)
{
	guard(raw_spinlock_irqsave)(&watchdog->lock);

	if (watchdog->expired || !ktime_after(deadline, watchdog->deadline))
		return;

	watchdog->deadline = deadline;
	WRITE_ONCE(watchdog->running, true);
	lm343x_timer_start(&watchdog->timer, deadline);
}
EXPORT_SYMBOL_GPL(lm343x_watchdog_extend);

/* Stop it, forget that it has expired, and wait for its timer. */
void lm343x_watchdog_stop(struct lm343x_watchdog *watchdog)
{
	scoped_guard(raw_spinlock_irqsave, &watchdog->lock) {
		WRITE_ONCE(watchdog->running, false);
		WRITE_ONCE(watchdog->expired, false);
		watchdog->deadline = 0;
	}

	lm343x_timer_cancel(&watchdog->timer);

	/* An interrupt may have started it again, and that timer has been cancelled too. */
	guard(raw_spinlock_irqsave)(&watchdog->lock);

	if (watchdog->running)
		lm343x_timer_start(&watchdog->timer, watchdog->deadline);
}
EXPORT_SYMBOL_GPL(lm343x_watchdog_stop);
