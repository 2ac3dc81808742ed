// SPDX-License-Identifier: GPL-2.0-only
/* The pulses on the LM3435's CTRL pins, from an hrtimer */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "lm3435.h"

/* Well under the shortest transition delay, so it gives no light */
#define LM3435_LOAD_PULSE_US	1
#define LM3435_LEAST_LOW_US	2

static void lm3435_seq_lower(struct lm3435_sequencer *seq)
{
	lockdep_assert_held(&seq->lock);

	if (seq->high == LM3435_NO_COLOR)
		return;

	gpiod_set_value(seq->ctrl[seq->high], 0);
	seq->stale &= ~BIT(seq->high);
	seq->high = LM3435_NO_COLOR;
}

static void lm3435_seq_halt(struct lm3435_sequencer *seq)
{
	bool was_high = seq->high != LM3435_NO_COLOR;

	lm3435_seq_lower(seq);
	seq->running = false;
	if (was_high)
		udelay(LM3435_LEAST_LOW_US);
}

/* Any falling edge may have latched a fault, and the interrupt comes too late. */
static bool lm3435_seq_raise(struct lm3435_sequencer *seq, int color)
{
	if (seq->fault && gpiod_get_value(seq->fault))
		return false;

	gpiod_set_value(seq->ctrl[color], 1);
	seq->high = color;

	return true;
}

static bool lm3435_seq_pulse(struct lm3435_sequencer *seq, int color, int last)
{
	if (color == last)
		udelay(LM3435_LEAST_LOW_US);

	/*
	 * The chip loads a code at the falling edge, so after a pause a colour
	 * would show its old one, or its full current after a reset.
	 */
	if (seq->stale & seq->paused & BIT(color)) {
		if (!lm3435_seq_raise(seq, color))
			return false;
		udelay(LM3435_LOAD_PULSE_US);
		lm3435_seq_lower(seq);
		udelay(LM3435_LEAST_LOW_US);
	}
	seq->paused &= ~BIT(color);

	return lm3435_seq_raise(seq, color);
}

static enum hrtimer_restart lm3435_seq_timer(struct hrtimer *timer)
{
	struct lm3435 *chip = container_of(timer, struct lm3435, seq.timer);
	struct lm3435_sequencer *seq = &chip->seq;
	ktime_t until;
	int color, last;

	guard(spinlock_irqsave)(&seq->lock);

	if (!seq->running)
		return HRTIMER_NORESTART;

	color = lm3435_walk_step(&seq->walk, ktime_get(), &until);
	seq->paused |= ~seq->walk.frame.colors;

	last = seq->high;
	lm3435_seq_lower(seq);

	if (color == LM3435_NO_COLOR) {
		/* The same pin may be next. */
		if (ktime_us_delta(until, ktime_get()) < LM3435_LEAST_LOW_US)
			udelay(LM3435_LEAST_LOW_US);
	} else if (!lm3435_seq_pulse(seq, color, last)) {
		seq->running = false;
		seq->tripped = true;
		lm343x_kick(&chip->core);
		return HRTIMER_NORESTART;
	}

	hrtimer_set_expires(timer, until);

	return HRTIMER_RESTART;
}

/* Repeat @frame from the end of the present one, unless the sequencer is tripped. */
void lm3435_seq_run(struct lm3435_sequencer *seq, const struct lm3435_frame *frame)
{
	scoped_guard(spinlock_irqsave, &seq->lock) {
		seq->walk.next = *frame;
		if (seq->running)
			return;
	}

	/* A trip leaves the timer to run out. */
	hrtimer_cancel(&seq->timer);

	guard(spinlock_irqsave)(&seq->lock);

	if (seq->tripped)
		return;

	seq->running = true;
	seq->paused = LM3435_ALL_COLORS;
	lm3435_walk_start(&seq->walk, ktime_get());
	hrtimer_start(&seq->timer, seq->walk.start, HRTIMER_MODE_ABS);
}

void lm3435_seq_stop(struct lm3435_sequencer *seq)
{
	scoped_guard(spinlock_irqsave, &seq->lock)
		lm3435_seq_halt(seq);

	hrtimer_cancel(&seq->timer);
}

/* Stop at once, from any context, and stay stopped until lm3435_seq_untrip(). */
void lm3435_seq_trip(struct lm3435_sequencer *seq)
{
	guard(spinlock_irqsave)(&seq->lock);

	lm3435_seq_halt(seq);
	seq->tripped = true;
}

bool lm3435_seq_tripped(struct lm3435_sequencer *seq)
{
	guard(spinlock_irqsave)(&seq->lock);

	return seq->tripped;
}

void lm3435_seq_untrip(struct lm3435_sequencer *seq)
{
	guard(spinlock_irqsave)(&seq->lock);

	seq->tripped = false;
}

void lm3435_seq_mark_stale(struct lm3435_sequencer *seq, unsigned int colors)
{
	guard(spinlock_irqsave)(&seq->lock);

	seq->stale |= colors;
}

/* No lock: the other CPUs are stopped, and one of them may hold it. */
void lm3435_seq_panic(struct lm3435_sequencer *seq)
{
	seq->running = false;
	seq->tripped = true;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		gpiod_set_value(seq->ctrl[color], 0);
}

void lm3435_seq_init(struct lm3435_sequencer *seq)
{
	spin_lock_init(&seq->lock);
	seq->high = LM3435_NO_COLOR;
	hrtimer_setup(&seq->timer, lm3435_seq_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
