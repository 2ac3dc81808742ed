// SPDX-License-Identifier: GPL-2.0-only
/*
 * When each CTRL pulse starts and ends. No I/O.
 *
 * Interrupts come late. A pulse that starts late still gets its whole length, unless
 * that takes it too far out of its slot. One that ends late has the excess taken off
 * its colour's next pulse. So the mean light is right, and the frames keep their rate.
 * The timer is also set early by the latency that it always has, or every short pulse
 * would end late.
 *
 * A locked pulse never leaves its slot, where a display expects its colour. A strobe is
 * one picture's light: each pulse gets its whole length, and nothing is carried over.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "board.h"
#include "frame.h"

/* Taking an excess off may shorten a pulse to this. Any shorter, and it is left out. */
#define LM3435_SHORTEST_LIGHT_NS	((s32)LM3435_MIN_LIGHT_NS / 2)
/* The estimate of the timer's latency falls at once, and rises by this much a pulse. */
#define LM3435_LATENCY_STEP_NS		100
/* Spinning may take one part in so many of a CPU, and this much beyond that share. */
#define LM3435_SPIN_PARTS		3
#define LM3435_SPIN_BURST_NS		1000000

/* It takes effect at the end of the frame under way. */
void lm3435_cursor_set_frame(struct lm3435_cursor *cursor, const struct lm3435_frame *frame)
{
	cursor->next = *frame;
	cursor->changed = true;
}

/* A free frame begins with its first pulse at @now, not with any empty slots before it. */
void lm3435_cursor_start(struct lm3435_cursor *cursor, ktime_t now)
{
	cursor->frame = cursor->next;
	cursor->changed = false;
	cursor->start = ktime_sub_ns(now, cursor->frame.pulses[0].start_ns);
	cursor->slots = LM3435_ALL_SLOTS;
	cursor->index = cursor->frame.mode == LM3435_SYNC_FREE ? 0 : cursor->frame.num_pulses;
	cursor->pulse = NULL;
	cursor->until = now;
	cursor->paused = LM3435_ALL_COLORS;
}

/* @slots has a bit for each slot that is to be lit. lm3435_cursor_step() comes next. */
void lm3435_cursor_begin_frame(struct lm3435_cursor *cursor, ktime_t start, unsigned int slots)
{
	cursor->start = start;
	cursor->slots = slots;
	cursor->index = 0;

	if (cursor->changed) {
		cursor->frame = cursor->next;
		cursor->changed = false;
		cursor->paused |= ~cursor->frame.colors;
	}
}

static void lm3435_cursor_next_frame(struct lm3435_cursor *cursor, ktime_t now)
{
	s64 late_ns;

	lm3435_cursor_begin_frame(cursor, ktime_add_ns(cursor->start, cursor->frame.period_ns),
				  LM3435_ALL_SLOTS);

	/* Frames that were missed are skipped whole, which keeps the phase. */
	late_ns = ktime_to_ns(ktime_sub(now, cursor->start));
	if (late_ns >= cursor->frame.period_ns)
		cursor->start += ktime_divns(late_ns, cursor->frame.period_ns) *
				 cursor->frame.period_ns;
}

/* How early the timer is set for the end of @pulse. An estimate would make strobes differ. */
static u32 lm3435_cursor_lead_ns(const struct lm3435_cursor *cursor,
				 const struct lm3435_pulse *pulse)
{
	return lm3435_is_strobed(cursor->frame.mode) ? 0 : min(cursor->latency_ns, pulse->delay_ns);
}

/* Returns a time: a pulse whose slot starts by then may begin at once. */
static ktime_t lm3435_cursor_end_pulse(struct lm3435_cursor *cursor, ktime_t now)
{
	const struct lm3435_pulse *pulse = cursor->pulse;
	ktime_t slot_end = ktime_add_ns(cursor->start, pulse->end_ns);
	u32 late_ns = clamp_t(s64, now - cursor->until, 0, LM3435_MAX_ERROR_NS);
	u32 early_ns = cursor->frame.mode == LM3435_SYNC_FREE ? LM3435_MAX_ERROR_NS :
								LM3435_SYNC_EARLY_NS;

	cursor->excess_ns[pulse->color] = late_ns - lm3435_cursor_lead_ns(cursor, pulse);
	cursor->latency_ns = min(late_ns, cursor->latency_ns + LM3435_LATENCY_STEP_NS);
	cursor->pulse = NULL;

	/* If an excess shortened a full pulse, the next starts early to save an interrupt. */
	if (pulse->fills_slot && slot_end - now <= early_ns)
		return max(now, slot_end);

	return now;
}

/* The light that @pulse is to give in this frame, or 0 if it is to be left out */
static u32 lm3435_cursor_light(const struct lm3435_cursor *cursor, const struct lm3435_pulse *pulse)
{
	u32 due_ns = cursor->due_ns[pulse->color] + pulse->light_ns;
	s32 light_ns = due_ns - min(cursor->excess_ns[pulse->color], pulse->max_excess_ns);

	if (cursor->paused & BIT(pulse->color))
		return max(pulse->light_ns, LM3435_MIN_LIGHT_NS);

	if (due_ns < LM3435_MIN_LIGHT_NS || light_ns < LM3435_SHORTEST_LIGHT_NS)
		return 0;

	return light_ns;
}

/* How far a late @pulse may run past the end of its slot */
static u32 lm3435_cursor_overrun_ns(const struct lm3435_cursor *cursor,
				    const struct lm3435_pulse *pulse)
{
	if (cursor->frame.mode == LM3435_SYNC_FREE)
		return min((pulse->end_ns - pulse->start_ns) / 2, LM3435_MAX_ERROR_NS);

	return cursor->frame.mode == LM3435_SYNC_LOCK ? 0 : U32_MAX;
}

/* Returns false if it is too late for @pulse. Light that does not fit is lost, not saved up. */
static bool lm3435_cursor_begin_pulse(struct lm3435_cursor *cursor,
				      const struct lm3435_pulse *pulse, u32 light_ns, ktime_t now)
{
	u32 now_ns = light_ns;

	cursor->lit_at = ktime_add_ns(now, pulse->delay_ns);
	if (cursor->latest - cursor->lit_at < LM3435_SHORTEST_LIGHT_NS)
		return false;

	if (cursor->frame.mode != LM3435_SYNC_FREE)
		now_ns /= DIV_ROUND_UP(light_ns, LM3435_MAX_PULSE_NS - pulse->delay_ns);

	cursor->pulse = pulse;
	cursor->rest_ns = light_ns - now_ns;
	cursor->until = min(cursor->lit_at + now_ns, cursor->latest) -
			lm3435_cursor_lead_ns(cursor, pulse);
	cursor->due_ns[pulse->color] = 0;
	cursor->resumed = cursor->paused & BIT(pulse->color);
	cursor->paused &= ~BIT(pulse->color);

	return true;
}

/* After a cut in the slot of @pulse */
static bool lm3435_cursor_begin_rest(struct lm3435_cursor *cursor, const struct lm3435_pulse *pulse,
				     ktime_t now)
{
	s32 light_ns = cursor->rest_ns - cursor->excess_ns[pulse->color];

	return lm3435_cursor_begin_pulse(cursor, pulse, max(light_ns, LM3435_SHORTEST_LIGHT_NS),
					 now);
}

/* End the pulse just begun after the least light. The rest follows, even beyond its slot. */
void lm3435_cursor_cut_pulse(struct lm3435_cursor *cursor)
{
	ktime_t until = ktime_add_ns(cursor->lit_at, LM3435_MIN_LIGHT_NS) -
			lm3435_cursor_lead_ns(cursor, cursor->pulse);
	u32 least_ns = LM3435_MIN_LOW_NS + cursor->pulse->delay_ns + LM3435_MIN_LIGHT_NS;

	cursor->rest_ns = max_t(s64, cursor->rest_ns + cursor->until - until, 1);
	cursor->until = until;
	cursor->latest = max(cursor->latest, until + least_ns + LM3435_MAX_ERROR_NS);
}

/**
 * lm3435_cursor_step() - end the pulse or gap under way, and begin the next
 * @cursor: The position in the frames.
 * @now: The time, no earlier than &lm3435_cursor.until.
 *
 * That field receives the end of the new pulse or gap, or %KTIME_MAX after a synced frame.
 * If the caller starts a pulse later than @now, it moves that end by as much.
 *
 * Return: The colour to light until then, or %LM3435_NO_COLOR.
 */
int lm3435_cursor_step(struct lm3435_cursor *cursor, ktime_t now)
{
	const struct lm3435_pulse *pulse = cursor->pulse;
	ktime_t begin_by = pulse ? lm3435_cursor_end_pulse(cursor, now) : max(now, cursor->start);

	if (pulse && cursor->rest_ns && lm3435_cursor_begin_rest(cursor, pulse, now))
		return pulse->color;

	while (!lm3435_cursor_waits(cursor)) {
		u32 light_ns;

		if (cursor->index == cursor->frame.num_pulses) {
			cursor->until = ktime_add_ns(cursor->start, cursor->frame.period_ns);
			if (ktime_before(begin_by, cursor->until))
				return LM3435_NO_COLOR;

			lm3435_cursor_next_frame(cursor, now);
			continue;
		}

		pulse = &cursor->frame.pulses[cursor->index];
		if (!(cursor->slots & BIT(pulse->slot))) {
			cursor->index++;
			continue;
		}

		light_ns = lm3435_cursor_light(cursor, pulse);
		cursor->until = ktime_add_ns(cursor->start, pulse->start_ns);
		if (light_ns && ktime_before(begin_by, cursor->until))
			return LM3435_NO_COLOR;

		cursor->index++;
		cursor->latest = cursor->start + pulse->end_ns +
				 lm3435_cursor_overrun_ns(cursor, pulse);
		if (!light_ns)
			cursor->due_ns[pulse->color] += pulse->light_ns;
		else if (lm3435_cursor_begin_pulse(cursor, pulse, light_ns, now))
			return pulse->color;
	}

	if (lm3435_is_strobed(cursor->frame.mode))
		cursor->paused = LM3435_ALL_COLORS;
	cursor->until = KTIME_MAX;

	return LM3435_NO_COLOR;
}

/*
 * When the timer is to fire for the next edge. If that is before &lm3435_cursor.until, the
 * caller spins for the rest. A free pulse that starts late loses nothing, so it needs none.
 */
ktime_t lm3435_cursor_wake_at(struct lm3435_cursor *cursor, ktime_t now)
{
	ktime_t paid_at = max(cursor->spin_paid_at, now);
	u32 spin_ns;

	if (!cursor->next.spin_ns || cursor->until == KTIME_MAX ||
	    paid_at - now > LM3435_SPIN_PARTS * LM3435_SPIN_BURST_NS)
		return cursor->until;

	if (cursor->frame.mode == LM3435_SYNC_FREE && !cursor->pulse)
		return cursor->until;

	spin_ns = clamp_t(s64, cursor->until - now, 0, cursor->next.spin_ns);
	cursor->spin_paid_at = ktime_add_ns(paid_at, LM3435_SPIN_PARTS * spin_ns);

	return ktime_sub_ns(cursor->until, spin_ns);
}
