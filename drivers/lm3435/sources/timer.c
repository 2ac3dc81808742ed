// SPDX-License-Identifier: GPL-2.0-only
/* The driver's own sequence: an hrtimer makes the pulses on the CTRL pins */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "../lm3435.h"

/* A gap between pulses that a late falling edge could shorten to under LM3435_MIN_LOW_NS */
#define LM3435_SHORT_GAP_US	10

static struct lm3435 *lm3435_timer_chip(struct lm3435_timer *timer)
{
	return container_of(timer, struct lm3435, timer);
}

static void lm3435_timer_lock(struct lm3435_timer *timer)
{
	unsigned long flags;

	if (lm343x_timer_is_threaded(&timer->edge)) {
		spin_lock(&timer->lock);
	} else {
		raw_spin_lock_irqsave(&timer->raw_lock, flags);
		timer->flags = flags;
	}
}

static void lm3435_timer_unlock(struct lm3435_timer *timer)
{
	if (lm343x_timer_is_threaded(&timer->edge))
		spin_unlock(&timer->lock);
	else
		raw_spin_unlock_irqrestore(&timer->raw_lock, timer->flags);
}

DEFINE_GUARD(lm3435_timer, struct lm3435_timer *, lm3435_timer_lock(_T), lm3435_timer_unlock(_T))

/* A Raspberry Pi 5 posts a write over PCIe, and only a read makes sure that it has arrived. */
static void lm3435_timer_flush(struct lm3435_timer *timer, int color)
{
	gpiod_get_value(timer->ctrl[color]);
}

/* Returns the colour that was high, or LM3435_NO_COLOR. */
static int lm3435_timer_lower(struct lm3435_timer *timer)
{
	int color = timer->high;

	if (color != LM3435_NO_COLOR) {
		gpiod_set_value(timer->ctrl[color], 0);
		timer->stale &= ~BIT(color);
		timer->high = LM3435_NO_COLOR;
	}

	return color;
}

/* Keep a pin that has just been lowered low for long enough that it may be raised again. */
static void lm3435_timer_hold_low(struct lm3435_timer *timer, int color)
{
	if (color == LM3435_NO_COLOR)
		return;

	lm3435_timer_flush(timer, color);
	udelay(LM3435_MIN_LOW_NS / NSEC_PER_USEC);
}

static void lm3435_timer_halt(struct lm3435_timer *timer)
{
	lm3435_timer_hold_low(timer, lm3435_timer_lower(timer));
	timer->running = false;
}

static void lm3435_timer_raise(struct lm3435_timer *timer, int color)
{
	gpiod_set_value(timer->ctrl[color], 1);
	timer->high = color;
}

/* Any falling edge may latch a fault, and its interrupt would come after the next rise. */
static bool lm3435_timer_fault_is_high(struct lm3435_timer *timer)
{
	return timer->fault && gpiod_get_value(timer->fault);
}

/* Make the loading pulse. */
static void lm3435_timer_load(struct lm3435_timer *timer, int color)
{
	s64 left_ns = lm3435_load_ns(&lm3435_timer_chip(timer)->board, color);
	ktime_t arrived;

	lm3435_timer_raise(timer, color);
	lm3435_timer_flush(timer, color);
	arrived = ktime_get();

	/*
	 * Both reads and the falling edge add to the pulse, each about as much. Time
	 * the second read, as the first access may meet cold caches or a sleeping link.
	 */
	lm3435_timer_flush(timer, color);
	left_ns -= 3 * ktime_to_ns(ktime_sub(ktime_get(), arrived));
	if (left_ns > 0)
		udelay((u32)left_ns / NSEC_PER_USEC);

	lm3435_timer_hold_low(timer, lm3435_timer_lower(timer));
}

/* Start the pulse that the cursor began at @now, unless FAULT is high. */
static bool lm3435_timer_pulse(struct lm3435_timer *timer, int color, ktime_t now)
{
	struct lm3435_cursor *cursor = &timer->cursor;
	bool load = cursor->resumed && (timer->stale & BIT(color));

	if (lm3435_timer_fault_is_high(timer))
		return false;

	/*
	 * The chip loads a code at the falling edge, so after a pause a colour
	 * would show its old one, or its full current after a reset.
	 */
	if (load) {
		lm3435_timer_load(timer, color);
		if (lm3435_timer_fault_is_high(timer))
			return false;
	}

	/* Count from the real edge. A full pulse, which has no room, does so only after loading. */
	if (load || !cursor->pulse->fills_slot)
		cursor->until += ktime_sub(ktime_get(), now);

	lm3435_timer_raise(timer, color);

	return true;
}

static ktime_t lm3435_timer_edge(struct lm343x_timer *t)
{
	struct lm3435_timer *timer = container_of(t, struct lm3435_timer, edge);
	struct lm3435 *chip = lm3435_timer_chip(timer);
	struct lm3435_cursor *cursor = &timer->cursor;
	int color, lowered;
	ktime_t now;

	guard(lm3435_timer)(timer);

	if (lm3435_fault_rose(chip))
		lm3435_timer_halt(timer);
	if (!timer->running)
		return KTIME_MAX;

	/* The clock is read just before each edge, so that the edges' own delays cancel. */
	now = ktime_get();
	lowered = lm3435_timer_lower(timer);
	color = lm3435_cursor_step(cursor, now);

	/* The same pin may rise again after a gap, so ensure its low time if that is short. */
	if (color == LM3435_NO_COLOR) {
		if (cursor->until - now < LM3435_SHORT_GAP_US * NSEC_PER_USEC)
			lm3435_timer_hold_low(timer, lowered);
		return cursor->until;
	}

	if (color == lowered)
		lm3435_timer_hold_low(timer, lowered);
	if (lm3435_timer_pulse(timer, color, now))
		return cursor->until;

	timer->running = false;
	WRITE_ONCE(chip->cut_off.fault_rose, true);
	lm343x_schedule_apply(&chip->core);

	return KTIME_MAX;
}

/* A new plan takes effect at the end of the present frame. */
static int lm3435_timer_start(struct lm3435 *chip, const struct lm3435_plan *plan,
			      unsigned int *sparse)
{
	struct lm3435_timer *timer = &chip->timer;
	struct lm3435_frame frame;

	lm3435_plan_frame(&frame, &chip->board, &chip->plan_timing, plan);
	*sparse = frame.sparse;

	scoped_guard(lm3435_timer, timer) {
		lm3435_cursor_set_frame(&timer->cursor, &frame);
		if (timer->running)
			return 0;
	}

	/* A fault stops the pulses, but leaves the timer pending. */
	lm343x_timer_cancel(&timer->edge);

	guard(lm3435_timer)(timer);

	if (lm3435_fault_rose(chip))
		return 0;

	timer->running = true;
	lm3435_cursor_start(&timer->cursor, ktime_get());
	lm343x_timer_start(&timer->edge, timer->cursor.until);

	return 0;
}

static void lm3435_timer_force_off(struct lm3435 *chip)
{
	guard(lm3435_timer)(&chip->timer);

	lm3435_timer_halt(&chip->timer);
}

static int lm3435_timer_stop(struct lm3435 *chip)
{
	lm3435_timer_force_off(chip);
	lm343x_timer_cancel(&chip->timer.edge);

	return 0;
}

/* A hard interrupt cannot drive the pins of a threaded timer, so lm3435_timer_edge() does. */
static void lm3435_timer_fault(struct lm3435 *chip)
{
	if (lm343x_timer_is_threaded(&chip->timer.edge))
		lm343x_timer_queue(&chip->timer.edge);
	else
		lm3435_timer_force_off(chip);
}

static const char *lm3435_timer_check_timing(struct lm3435 *chip, struct lm3435_timing *timing)
{
	return lm3435_timing_check(timing, &chip->board);
}

static void lm3435_timer_reload(struct lm3435 *chip, unsigned int colors)
{
	guard(lm3435_timer)(&chip->timer);

	chip->timer.stale |= colors;
}

/* The other CPUs are stopped, and one of them may hold the lock. */
static void lm3435_timer_panic(struct lm3435 *chip)
{
	chip->timer.running = false;
	chip->cut_off.fault_rose = true;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		gpiod_set_value(chip->timer.ctrl[color], 0);
}

static int lm3435_timer_init(struct lm3435 *chip)
{
	struct lm3435_timer *timer = &chip->timer;

	if (hrtimer_resolution > NSEC_PER_USEC)
		dev_warn(chip->core.dev, "no high-resolution timers: colours and levels will be wrong\n");

	raw_spin_lock_init(&timer->raw_lock);
	spin_lock_init(&timer->lock);
	timer->high = LM3435_NO_COLOR;
	timer->fault = gpiod_cansleep(chip->cut_off.fault) ? NULL : chip->cut_off.fault;
	lm343x_timer_init(&timer->edge, &chip->core, lm3435_timer_edge);

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		int ret = devm_lm343x_timers_use_gpio(&chip->core, timer->ctrl[color]);

		if (ret)
			return ret;
	}

	return devm_lm343x_timers_use_gpio(&chip->core, timer->fault);
}

const struct lm3435_source lm3435_timer_source = {
	.abilities = LM3435_STOPS,
	.init = lm3435_timer_init,
	.check_timing = lm3435_timer_check_timing,
	.start = lm3435_timer_start,
	.stop = lm3435_timer_stop,
	.reload = lm3435_timer_reload,
	.fault = lm3435_timer_fault,
	.halt = lm3435_timer_force_off,
	.panic = lm3435_timer_panic,
};
