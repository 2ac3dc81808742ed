// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the edges of the sync signal to the starts of frames. No I/O.
 *
 * A strobe or a step starts a delay after its edge. Locked frames take their times from
 * the PLL alone, so that they do not move with an edge that is seen late.
 */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "sync.h"

/* The frames are planned anew if the period has changed by one part in so many. */
#define LM3435_SYNC_PLAN_PARTS	256
/* Until that is done they go on, unless their length is off by one part in so many. */
#define LM3435_SYNC_FIT_PARTS	16

/* With no colours, a strobe that is still to come is dropped. */
void lm3435_sync_set_colors(struct lm3435_sync *sync, unsigned int colors)
{
	sync->colors = colors;
	if (colors)
		return;

	sync->strobe_at = 0;
	sync->strobe_end = 0;
	sync->earliest = 0;
}

/* For a new mode or sequence. No frame starts until the colours are set again. */
void lm3435_sync_restart(struct lm3435_sync *sync)
{
	lm3435_sync_set_colors(sync, 0);
	sync->next_slot = 0;
}

/* The steps go on in the dark too, so that they keep their place among a camera's pictures. */
static void lm3435_sync_strobe(struct lm3435_sync *sync, ktime_t now)
{
	const struct lm3435_timing *timing = &sync->timing;
	unsigned int slot = sync->next_slot, color = timing->slots[slot].color;
	bool step = timing->mode == LM3435_SYNC_STEP;

	if (sync->strobe_at || ktime_before(now, sync->strobe_end))
		return;

	sync->strobe_end = ktime_add_us(now, timing->delay_us + timing->width_us);
	if (step)
		sync->next_slot = (slot + 1) % timing->num_slots;
	if (!(sync->colors & (step ? BIT(color) : LM3435_ALL_COLORS)))
		return;

	sync->strobe_at = ktime_add_us(now, timing->delay_us);
	sync->slots = step ? BIT(slot) : LM3435_ALL_SLOTS;
	sync->last.color = step ? color : LM3435_OFF;
}

void lm3435_sync_add_edge(struct lm3435_sync *sync, ktime_t now)
{
	sync->last = (struct lm3435_edge){ sync->last.number + 1, now, LM3435_OFF };
	lm3435_pll_add_edge(&sync->pll, now);

	if (lm3435_is_strobed(sync->timing.mode))
		lm3435_sync_strobe(sync, now);
}

/* Returns 0 if the signal is not steady. */
u32 lm3435_sync_period_ns(const struct lm3435_sync *sync, ktime_t now)
{
	return ktime_before(now, lm3435_pll_locked_until(&sync->pll)) ? sync->pll.period_ns : 0;
}

bool lm3435_sync_needs_plan(const struct lm3435_sync *sync, ktime_t now)
{
	s32 period_ns = lm3435_sync_period_ns(sync, now);

	return sync->timing.mode == LM3435_SYNC_LOCK && period_ns &&
	       abs(period_ns - (s32)sync->timing.period_ns) > period_ns / LM3435_SYNC_PLAN_PARTS;
}

/* Whether the signal is steady, and frames of this length fill its period */
static bool lm3435_sync_fits(const struct lm3435_sync *sync, u32 frame_ns, ktime_t now)
{
	s64 period_ns = lm3435_sync_period_ns(sync, now);

	return abs(period_ns - (s64)frame_ns * sync->timing.frames) <
	       (u32)period_ns / LM3435_SYNC_FIT_PARTS;
}

enum lm3435_sync_state lm3435_sync_state(const struct lm3435_sync *sync, ktime_t now)
{
	const struct lm3435_timing *timing = &sync->timing;
	bool locked;

	if (timing->mode == LM3435_SYNC_FREE)
		return LM3435_SYNC_STATE_FREE;

	if (timing->mode == LM3435_SYNC_LOCK)
		locked = lm3435_sync_fits(sync, lm3435_timing_frame_ns(timing), now);
	else
		locked = lm3435_sync_period_ns(sync, now);

	return locked ? LM3435_SYNC_STATE_LOCKED : LM3435_SYNC_STATE_WAITING;
}

/* The start of the first locked frame from @from on */
static ktime_t lm3435_sync_locked_start(const struct lm3435_sync *sync, ktime_t from)
{
	u32 period_ns = sync->pll.period_ns, frames = sync->timing.frames, index;
	s32 since_ns;

	/* From the start of a period's first frame, which the delay may put after @from */
	div_s64_rem(from - ktime_add_us(sync->pll.phase, sync->timing.delay_us), period_ns,
		    &since_ns);
	if (since_ns < 0)
		since_ns += period_ns;

	index = DIV_ROUND_UP_ULL(mul_u32_u32(since_ns, frames), period_ns);

	return from - since_ns + mul_u64_u32_div(index, period_ns, frames);
}

static ktime_t lm3435_sync_next_locked(struct lm3435_sync *sync, u32 frame_ns, ktime_t now)
{
	/* A late frame is still worth its remaining slots, but the first one is whole. */
	ktime_t from = sync->earliest ? max(sync->earliest, ktime_sub_ns(now, frame_ns)) : now;
	ktime_t start;

	sync->earliest = 0;
	if (!sync->colors || !lm3435_sync_fits(sync, frame_ns, now))
		return KTIME_MAX;

	/* One edge may be missing. After that, the light ends within three periods of the last. */
	start = lm3435_sync_locked_start(sync, from);
	sync->earliest = from;

	return start - sync->pll.phase <= 2 * sync->pll.period_ns ? start : KTIME_MAX;
}

/**
 * lm3435_sync_next_frame() - find the next frame, and take it if it is due
 * @sync: The edges so far.
 * @frame_ns: The length for which that frame was planned.
 * @now: The time.
 * @start: Receives its start, or %KTIME_MAX if that needs another edge.
 *
 * Return: A bit for each slot that it has, or 0 if it is not due yet.
 */
unsigned int lm3435_sync_next_frame(struct lm3435_sync *sync, u32 frame_ns, ktime_t now,
				    ktime_t *start)
{
	if (sync->timing.mode == LM3435_SYNC_LOCK) {
		*start = lm3435_sync_next_locked(sync, frame_ns, now);
		if (*start - now > LM3435_SYNC_EARLY_NS)
			return 0;

		sync->earliest = ktime_add_ns(*start, frame_ns / 2);

		return LM3435_ALL_SLOTS;
	}

	*start = sync->strobe_at ?: KTIME_MAX;
	if (ktime_before(now, *start))
		return 0;

	sync->strobe_at = 0;

	return sync->slots;
}
