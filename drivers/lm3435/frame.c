// SPDX-License-Identifier: GPL-2.0-only
/* Which CTRL pin is high at a given time. No I/O. */

#include <linux/minmax.h>

#include "frame.h"

void lm3435_walk_start(struct lm3435_walk *walk, ktime_t now)
{
	walk->frame = walk->next;
	walk->start = now;
	walk->pulse = 0;
}

/* Frames that passed unserved are skipped whole, which keeps the phase. */
static void lm3435_walk_catch_up(struct lm3435_walk *walk, ktime_t now)
{
	ktime_t end = ktime_add_ns(walk->start, walk->frame.period_ns);
	u32 period_ns = walk->next.period_ns;

	if (ktime_before(now, end))
		return;

	end = ktime_add_ns(end, ktime_divns(ktime_sub(now, end), period_ns) * period_ns);
	lm3435_walk_start(walk, end);
}

/**
 * lm3435_walk_step() - end the last step, and find the next
 * @walk: The place in the frames.
 * @now: The time, no earlier than the last step's @until.
 * @until: Receives the end of the step, which is after @now.
 *
 * Every deadline counts from the start of the frame, so lateness does not add
 * up. A late pulse keeps its least length, or is dropped if its slot lacks room.
 *
 * Return: The colour to light until then, or %LM3435_NO_COLOR.
 */
int lm3435_walk_step(struct lm3435_walk *walk, ktime_t now, ktime_t *until)
{
	u32 offset_ns;

	lm3435_walk_catch_up(walk, now);
	offset_ns = ktime_to_ns(ktime_sub(now, walk->start));

	while (walk->pulse < walk->frame.num_pulses) {
		const struct lm3435_pulse *pulse = &walk->frame.pulses[walk->pulse];
		u32 least_ns = offset_ns + pulse->least_ns;

		if (offset_ns < pulse->rise_ns) {
			*until = ktime_add_ns(walk->start, pulse->rise_ns);
			return LM3435_NO_COLOR;
		}

		walk->pulse++;
		if (least_ns <= pulse->end_ns) {
			*until = ktime_add_ns(walk->start, max(pulse->fall_ns, least_ns));
			return pulse->color;
		}
	}

	*until = ktime_add_ns(walk->start, walk->frame.period_ns);

	return LM3435_NO_COLOR;
}
