// SPDX-License-Identifier: GPL-2.0-only
/* The driver's own sequence: an hrtimer makes the pulses on the CTRL pins */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "../lm3435.h"

/* A gap between pulses that a late falling edge could shorten to under LM3435_MIN_LOW_NS */
#define LM3435_SHORT_GAP_US	10
/* Loading pulses keep interrupts off, so others get a turn between them. */
#define LM3435_LOAD_APART_US	100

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

static bool lm3435_timer_is_synced(struct lm3435_timer *timer)
{
	return timer->cursor.frame.mode != LM3435_SYNC_FREE;
}

/* Returns the colour that was high, or LM3435_NO_COLOR. */
static int lm3435_timer_lower(struct lm3435_timer *timer)
{
	int color = timer->high;

	if (color != LM3435_NO_COLOR) {
		gpiod_set_value(timer->ctrl[color], 0);
		timer->stale &= ~BIT(color);
		timer->high = LM3435_NO_COLOR;
		if (lm3435_timer_is_synced(timer))
			lm3435_tally_add(&timer->tallies[color], ktime_get() - timer->lit_at);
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

	timer->lit_at = KTIME_MAX;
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
	ktime_t late = 0;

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

	if (lm3435_timer_is_synced(timer) && timer->tallies[color].cuts)
		lm3435_cursor_cut_pulse(cursor);

	/* Count from the real edge, unless that would push full pulses out of their frames. */
	if (load || !cursor->pulse->fills_slot || lm3435_is_strobed(cursor->frame.mode))
		late = ktime_sub(ktime_get(), now);

	cursor->until += late;
	timer->lit_at = cursor->lit_at + late;
	lm3435_timer_raise(timer, color);

	return true;
}

/* After a synced frame, begin the next if it is due. Returns as lm3435_cursor_step(). */
static int lm3435_timer_next_frame(struct lm3435_timer *timer, ktime_t now)
{
	struct lm3435_cursor *cursor = &timer->cursor;
	int color = LM3435_NO_COLOR;

	while (lm3435_cursor_waits(cursor)) {
		unsigned int slots = lm3435_input_next_frame(&timer->input, cursor->next.period_ns,
							     now, &cursor->until);

		if (cursor->until == KTIME_MAX)
			cursor->paused = LM3435_ALL_COLORS;
		if (!slots)
			break;

		lm3435_cursor_begin_frame(cursor, cursor->until, slots);
		color = lm3435_cursor_step(cursor, now);
	}

	return color;
}

/* Make the edges that are due at @now. */
static void lm3435_timer_step(struct lm3435_timer *timer, ktime_t now)
{
	struct lm3435 *chip = lm3435_timer_chip(timer);
	struct lm3435_cursor *cursor = &timer->cursor;
	int lowered = lm3435_timer_lower(timer);
	int color = lm3435_cursor_step(cursor, now);

	if (lm3435_cursor_waits(cursor))
		color = lm3435_timer_next_frame(timer, now);

	/* The same pin may rise again after a gap, so ensure its low time if that may be short. */
	if (color == LM3435_NO_COLOR) {
		if (cursor->until - now < LM3435_SHORT_GAP_US * NSEC_PER_USEC ||
		    lm3435_cursor_waits(cursor))
			lm3435_timer_hold_low(timer, lowered);
		return;
	}

	if (color == lowered)
		lm3435_timer_hold_low(timer, lowered);
	if (lm3435_timer_pulse(timer, color, now))
		return;

	timer->running = false;
	WRITE_ONCE(chip->cut_off.fault_rose, true);
	lm343x_schedule_apply(&chip->core);
}

/* Spinning over the signal's edge would delay its interrupt, and the PLL would follow that. */
static ktime_t lm3435_timer_wake_at(struct lm3435_timer *timer, ktime_t now)
{
	struct lm3435_cursor *cursor = &timer->cursor;
	ktime_t wake_at = lm3435_cursor_wake_at(cursor, now);

	if (wake_at != cursor->until && cursor->frame.mode == LM3435_SYNC_LOCK &&
	    lm3435_input_edge_is_due(&timer->input, wake_at, cursor->until))
		return cursor->until;

	return wake_at;
}

/* Make each edge that is due, or so near that the timer is to spin for it. */
static void lm3435_timer_run(struct lm3435_timer *timer)
{
	struct lm3435_cursor *cursor = &timer->cursor;
	ktime_t now = ktime_get();

	/* A sync edge or a new plan starts the timer early. */
	if (now < timer->wake_at && !lm3435_cursor_waits(cursor))
		return;

	do {
		/* The clock is read just before each edge, so that the edges' own delays cancel. */
		for (; now >= timer->wake_at && now < cursor->until; now = ktime_get())
			cpu_relax();

		lm3435_timer_step(timer, now);
		timer->wake_at = lm3435_timer_wake_at(timer, now);
		if (timer->wake_at == cursor->until)
			break;

		now = ktime_get();
	} while (timer->running && now >= timer->wake_at);
}

/* While waiting for a frame, load a code so that it need not. Returns when to be called again. */
static ktime_t lm3435_timer_load_ahead(struct lm3435_timer *timer)
{
	struct lm3435_cursor *cursor = &timer->cursor;
	unsigned int colors = timer->stale & cursor->paused & cursor->next.colors;

	if (!colors || !lm3435_cursor_waits(cursor) ||
	    ktime_add_us(ktime_get(), LM3435_DELAY_MAX_US) > timer->wake_at)
		return timer->wake_at;

	lm3435_timer_load(timer, __ffs(colors));

	return min(ktime_add_us(ktime_get(), LM3435_LOAD_APART_US), timer->wake_at);
}

static ktime_t lm3435_timer_edge(struct lm343x_timer *t)
{
	struct lm3435_timer *timer = container_of(t, struct lm3435_timer, edge);
	ktime_t next;

	guard(lm3435_timer)(timer);

	if (lm3435_fault_rose(lm3435_timer_chip(timer)))
		lm3435_timer_halt(timer);
	if (timer->running)
		lm3435_timer_run(timer);
	if (!timer->running)
		return KTIME_MAX;
	if (!lm3435_timer_is_synced(timer))
		return timer->wake_at;

	/* Another CPU may start the hrtimer meanwhile, so its expiry must not be set in place. */
	next = lm3435_timer_load_ahead(timer);
	if (timer->wake_at != KTIME_MAX)
		lm343x_timer_start(t, next);
	else if (next != KTIME_MAX)
		lm3435_input_start_timer(&timer->input, next);

	return KTIME_MAX;
}

static void lm3435_timer_force_off(struct lm3435 *chip)
{
	guard(lm3435_timer)(&chip->timer);

	lm3435_timer_halt(&chip->timer);
}

static int lm3435_timer_stop(struct lm3435 *chip)
{
	lm3435_timer_force_off(chip);
	lm3435_input_set_colors(&chip->timer.input, 0);
	lm343x_timer_cancel(&chip->timer.edge);

	return 0;
}

/* Returns false if the pulses must start anew. */
static bool lm3435_timer_change(struct lm3435_timer *timer, const struct lm3435_frame *frame)
{
	guard(lm3435_timer)(timer);

	if (!timer->running || frame->mode != timer->cursor.frame.mode)
		return false;

	lm3435_cursor_set_frame(&timer->cursor, frame);
	if (lm3435_timer_is_synced(timer))
		lm3435_input_set_colors(&timer->input, frame->colors);

	/* There may be a code to load, or a frame that fits the signal at last. */
	if (lm3435_cursor_waits(&timer->cursor))
		lm343x_timer_start(&timer->edge, ktime_get());

	return true;
}

/* A new plan takes effect at the end of the present frame, and a new mode at once. */
static int lm3435_timer_start(struct lm3435 *chip, const struct lm3435_plan *plan,
			      struct lm3435_pulses *pulses)
{
	struct lm3435_timer *timer = &chip->timer;
	struct lm3435_frame frame;

	lm3435_plan_frame(&frame, &chip->board, &chip->plan_timing, plan);
	pulses->sparse = frame.sparse;
	if (frame.mode != LM3435_SYNC_FREE)
		*pulses = (struct lm3435_pulses){};

	if (lm3435_timer_change(timer, &frame))
		return 0;

	/* A fault stops the pulses, but leaves the timer pending. */
	lm3435_timer_stop(chip);

	guard(lm3435_timer)(timer);

	if (lm3435_fault_rose(chip))
		return 0;

	timer->running = true;
	timer->wake_at = ktime_get();
	lm3435_cursor_set_frame(&timer->cursor, &frame);
	lm3435_cursor_start(&timer->cursor, timer->wake_at);
	if (lm3435_timer_is_synced(timer))
		lm3435_input_set_colors(&timer->input, frame.colors);
	lm343x_timer_start(&timer->edge, timer->wake_at);

	return 0;
}

static bool lm3435_timer_is_unproved(struct lm3435 *chip)
{
	struct lm3435_timer *timer = &chip->timer;

	guard(lm3435_timer)(timer);

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (lm3435_timer_is_synced(timer) && (timer->cursor.next.colors & BIT(color)) &&
		    timer->tallies[color].in_a_row < LM3435_LATCH_PULSES)
			return true;

	return false;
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

	return devm_lm343x_timers_use_gpio(&chip->core, timer->fault) ?: lm3435_input_init(chip);
}

const struct lm3435_source lm3435_timer_source = {
	.abilities = LM3435_STOPS,
	.init = lm3435_timer_init,
	.check_timing = lm3435_timer_check_timing,
	.follow = lm3435_input_follow,
	.start = lm3435_timer_start,
	.stop = lm3435_timer_stop,
	.is_unproved = lm3435_timer_is_unproved,
	.reload = lm3435_timer_reload,
	.fault = lm3435_timer_fault,
	.halt = lm3435_timer_force_off,
	.panic = lm3435_timer_panic,
};
