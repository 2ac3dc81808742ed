// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an LM3431's DLY and LEDOFF pins have shown so far. No I/O.
 *
 * DLY is a capacitor that, for most faults, moves only while the LEDs are on.
 * So most waits here are counted in on-time, as multiples of the fault delay.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "dim.h"
#include "history.h"

/* Fault delays after which any fault has charged DLY to shutdown, even at 39 uA for 57 uA */
#define LM3431_CHARGE_DELAYS		2
/* Those after which 1.8 uA have drained it to a logic low, and to an auto-restart */
#define LM3431_DISCHARGE_DELAYS		24
#define LM3431_RESTART_DELAYS		32
/* An over-voltage holds up an auto-restart, but not for this long. */
#define LM3431_NO_RESTART_MS		5000
/* The most low time that is taken for chatter, however long ti,soft-start-us is */
#define LM3431_CHATTER_US		20000U

/* A new duty cycle may wait one period, and its first pulse another. */
#define LM3431_SETTLE_PERIODS		2
/* Two edges, for lm3431_history_needs_new_edge(), and a margin */
#define LM3431_STUCK_PERIODS		3
#define LM3431_STUCK_MIN_MS		40
/* The interrupt waits for one sample's time, so an edge is late only after two. */
#define LM3431_OVERDUE_MS		(2 * LM3431_SAMPLE_MS)

/* A check samples twice in each fault delay of on-time, but leaves time for an expander's bus. */
#define LM3431_SAMPLES_PER_DELAY	2
#define LM3431_MIN_SAMPLE_NS		(2 * NSEC_PER_MSEC)

/* The time since the last sample, less any of it before @from */
static u64 lm3431_elapsed_ns(const struct lm3431_history *history, ktime_t from, ktime_t now)
{
	return max_t(s64, ktime_to_ns(ktime_sub(now, max(history->sampled_at, from))), 0);
}

static u64 lm3431_delays_ns(const struct lm3431_history *history, unsigned int delays)
{
	return (u64)delays * history->wiring.fault_delay_us * NSEC_PER_USEC;
}

/* The part of each period in which the chip senses LED faults */
static u32 lm3431_sensed_ns(const struct lm3431_history *history)
{
	if (history->on_ns >= history->wiring.period_ns)
		return history->on_ns;

	return history->on_ns - min(history->on_ns, LM3431_BLANKING_NS);
}

/* How much of the time since the last sample, and since @from, that is on average */
static u64 lm3431_on_time_ns(const struct lm3431_history *history, ktime_t from, ktime_t now)
{
	return mul_u64_u32_div(lm3431_elapsed_ns(history, from, now), lm3431_sensed_ns(history),
			       history->wiring.period_ns);
}

static bool lm3431_dly_lasted(const struct lm3431_history *history, unsigned int delays)
{
	return history->dly.on_time_ns >= lm3431_delays_ns(history, delays);
}

/* Blinks in step with DIM's period may give far less than their average. */
static bool lm3431_dly_surely_lasted(const struct lm3431_history *history, unsigned int delays)
{
	return history->dly.min_on_time_ns >= lm3431_delays_ns(history, delays);
}

static void lm3431_dly_new_level(struct lm3431_history *history, ktime_t now, bool high)
{
	history->dly.high = high;
	history->dly.since = now;
	history->dly.on_time_ns = 0;
	history->dly.min_on_time_ns = 0;
	history->ledoff.samples = 0;
	history->ledoff.late_samples = 0;
}

static void lm3431_dly_note_rise(struct lm3431_history *history, ktime_t now)
{
	struct lm3431_dly_history *dly = &history->dly;

	/*
	 * Lows that are shorter than a soft start are the input's chatter on a slow ramp.
	 * They add up, so that restarts are counted even if the device tree is wrong.
	 */
	dly->chatter_us -= ktime_us_delta(now, dly->since);
	if (dly->chatter_us > 0)
		return;

	dly->chatter_us = min(history->wiring.soft_start_us, LM3431_CHATTER_US);
	dly->rose = true;
	dly->rises += history->wiring.auto_restart;
}

static void lm3431_dly_add_on_time(struct lm3431_history *history, ktime_t now)
{
	struct lm3431_dly_history *dly = &history->dly;
	u32 period_ns = history->wiring.period_ns;
	/* At worst the count began with an off-time, and a PWM took a period to come on. */
	ktime_t latest = max(ktime_add_ns(max(dly->count_from, dly->since),
					  period_ns - history->on_ns),
			     ktime_add_ns(history->lit_at, period_ns));

	dly->on_time_ns += lm3431_on_time_ns(history, dly->count_from, now);
	dly->min_on_time_ns += lm3431_on_time_ns(history, latest, now);

	if (lm3431_dly_surely_lasted(history,
				     dly->high ? LM3431_DISCHARGE_DELAYS : LM3431_CHARGE_DELAYS))
		dly->from_soft_start = false;
}

static void lm3431_dly_sample(struct lm3431_history *history, ktime_t now, bool high)
{
	const struct lm3431_wiring *wiring = &history->wiring;
	struct lm3431_dly_history *dly = &history->dly;

	dly->rose = false;
	if (high == dly->high) {
		lm3431_dly_add_on_time(history, now);
		return;
	}

	if (high)
		lm3431_dly_note_rise(history, now);
	else if (wiring->auto_restart)	/* The chip may be on its way to the next soft start. */
		dly->count_from = ktime_add_us(now, wiring->soft_start_us +
					       LM3431_RESTART_DELAYS * wiring->fault_delay_us);

	lm3431_dly_new_level(history, now, high);
}

static void lm3431_ledoff_note_edge(struct lm3431_history *history, ktime_t now)
{
	struct lm3431_ledoff_history *ledoff = &history->ledoff;

	ledoff->stuck_ns = 0;
	ledoff->stuck_on_time_ns = 0;
	ledoff->followed = true;
	ledoff->judged_at = now;

	/* The chip leaves standby through a new soft start. */
	if (ledoff->was_stuck) {
		ledoff->was_stuck = false;
		history->dly.from_soft_start = true;
		lm3431_dly_new_level(history, now, history->dly.high);
	}

	/* If DLY changed in this sample, LEDOFF's edge may have come before that. */
	if (history->dly.since == now)
		return;

	ledoff->samples = min_t(unsigned int, ledoff->samples + 1, LM3431_CONFIRM_SAMPLES);
	if (lm3431_dly_lasted(history, LM3431_CHARGE_DELAYS))
		ledoff->late_samples = min(ledoff->late_samples + 1, ledoff->samples);
}

/* For how long LEDOFF must not follow DIM to be stuck */
static u64 lm3431_stuck_ns(const struct lm3431_history *history)
{
	return max_t(u64, LM3431_STUCK_PERIODS * history->wiring.period_ns,
		     LM3431_STUCK_MIN_MS * NSEC_PER_MSEC);
}

bool lm3431_history_ledoff_is_stuck(const struct lm3431_history *history)
{
	return history->ledoff.stuck_ns >= lm3431_stuck_ns(history);
}

/* A loose LEDOFF wire is stuck too, so DLY must have had the time to show a fault. */
bool lm3431_history_shows_stop(const struct lm3431_history *history)
{
	u64 charge_ns = lm3431_delays_ns(history, LM3431_CHARGE_DELAYS);

	return lm3431_history_ledoff_is_stuck(history) &&
	       (!history->wiring.dly || history->ledoff.stuck_on_time_ns >= charge_ns);
}

/* Returns true if it has been stuck for long enough. */
static bool lm3431_ledoff_note_no_edge(struct lm3431_history *history, ktime_t now)
{
	struct lm3431_ledoff_history *ledoff = &history->ledoff;

	ledoff->stuck_ns += lm3431_elapsed_ns(history, ledoff->valid_from, now);
	ledoff->stuck_on_time_ns += lm3431_on_time_ns(history, ledoff->valid_from, now);
	if (!lm3431_history_ledoff_is_stuck(history))
		return false;

	/* Short blinks may hold no pulse, and so not show that the chip runs again. */
	if (!ktime_before(now, ktime_add_ns(ledoff->valid_from, lm3431_stuck_ns(history))))
		ledoff->judged_at = now;

	ledoff->was_stuck = true;

	return true;
}

/* Whether it has shown nothing for long, as when the blinks are too short */
bool lm3431_history_ledoff_is_overdue(const struct lm3431_history *history)
{
	return history->wiring.ledoff &&
	       ktime_ms_delta(history->sampled_at, history->ledoff.judged_at) >= LM3431_OVERDUE_MS;
}

/* Whether its level should have been judged by now, but too little of the on-time is certain */
bool lm3431_history_dly_is_overdue(const struct lm3431_history *history)
{
	const struct lm3431_dly_history *dly = &history->dly;

	return (dly->high ? dly->from_soft_start : dly->rises) &&
	       lm3431_dly_lasted(history, LM3431_DISCHARGE_DELAYS);
}

/* Whether the chip has run, with DLY as it is, for longer than a Type 2 fault would let it */
bool lm3431_history_rules_out_shutdown(const struct lm3431_history *history)
{
	if (history->wiring.dly && !history->dly.high)
		return lm3431_dly_lasted(history, LM3431_CHARGE_DELAYS);
	if (history->wiring.auto_restart)
		return lm3431_dly_lasted(history, LM3431_RESTART_DELAYS);

	return history->ledoff.late_samples == LM3431_CONFIRM_SAMPLES;
}

static bool lm3431_awaits_ledoff(const struct lm3431_history *history)
{
	return history->wiring.ledoff && history->ledoff.late_samples < LM3431_CONFIRM_SAMPLES;
}

/* The same, but trusting neither DLY's wire, if LEDOFF can confirm it, nor the phase of DIM */
bool lm3431_history_verifies_start(const struct lm3431_history *history)
{
	return lm3431_history_rules_out_shutdown(history) && !lm3431_awaits_ledoff(history) &&
	       lm3431_dly_surely_lasted(history, LM3431_CHARGE_DELAYS);
}

/* When to sample for a check that is to end as soon as it can */
ktime_t lm3431_history_next_sample(const struct lm3431_history *history)
{
	u32 period_ns = history->wiring.period_ns;
	u32 sensed_ns = lm3431_sensed_ns(history);
	u64 wait_ns = LM3431_SAMPLE_MS * NSEC_PER_MSEC;

	if (sensed_ns)
		wait_ns = mul_u64_u32_div(lm3431_delays_ns(history, 1) / LM3431_SAMPLES_PER_DELAY,
					  period_ns, sensed_ns);

	/* Only edges are missing, and each period has one. */
	if (lm3431_history_ledoff_is_overdue(history) ||
	    (lm3431_awaits_ledoff(history) && lm3431_dly_lasted(history, LM3431_CHARGE_DELAYS)))
		wait_ns = min_t(u64, wait_ns, period_ns);

	return ktime_add_ns(max(history->sampled_at, history->dly.count_from),
			    max_t(u64, wait_ns, LM3431_MIN_SAMPLE_NS));
}

/**
 * lm3431_history_sample() - add a reading of the pins
 * @history: The history of a chip that is enabled.
 * @now: The time.
 * @dly: DLY is wired and high. It must have been read before LEDOFF.
 * @ledoff: What LEDOFF has done since the last sample.
 *
 * Return: %LM3431_LEDOFF_FOLLOWS, %LM3431_LEDOFF_STUCK if it has been so for long
 * enough, or %LM3431_LEDOFF_UNKNOWN.
 */
enum lm3431_ledoff lm3431_history_sample(struct lm3431_history *history, ktime_t now, bool dly,
					 enum lm3431_ledoff ledoff)
{
	bool runs = ledoff == LM3431_LEDOFF_FOLLOWS || ledoff == LM3431_LEDOFF_LOW;

	/* Whatever the device tree says, soft start lasts until LEDOFF shows its end. */
	if (history->wiring.ledoff && !history->ledoff.followed && !runs)
		history->dly.count_from = max(history->dly.count_from, now);

	lm3431_dly_sample(history, now, dly);

	if (runs) {
		history->ledoff.pulsed |= ledoff == LM3431_LEDOFF_FOLLOWS;
		ledoff = LM3431_LEDOFF_FOLLOWS;
		lm3431_ledoff_note_edge(history, now);
	} else if (ledoff != LM3431_LEDOFF_STUCK || !history->on_ns ||
		   !lm3431_ledoff_note_no_edge(history, now)) {
		ledoff = LM3431_LEDOFF_UNKNOWN;
	}

	/* The restarts are over. A DLY that stays high is still the first fault. */
	if (lm3431_history_verifies_start(history) &&
	    (!dly || ktime_ms_delta(now, history->dly.since) >= LM3431_NO_RESTART_MS))
		history->dly.rises = dly ? min(history->dly.rises, 1U) : 0;

	if (!history->on_ns)
		history->dark_ns += lm3431_elapsed_ns(history, 0, now);
	history->sampled_at = now;

	return ledoff;
}

/* Whether the next sample may confirm that the chip runs, so that no stale edge must count in it */
bool lm3431_history_needs_new_edge(const struct lm3431_history *history)
{
	return history->ledoff.samples == LM3431_CONFIRM_SAMPLES - 1 ||
	       history->ledoff.late_samples == LM3431_CONFIRM_SAMPLES - 1;
}

void lm3431_history_ignore_ledoff_until(struct lm3431_history *history, ktime_t from)
{
	history->ledoff.valid_from = max(history->ledoff.valid_from, from);
}

/* The pins must have been sampled just before the change. */
void lm3431_history_set_on_time(struct lm3431_history *history, ktime_t now, u32 on_ns)
{
	ktime_t settled = ktime_add_ns(now, LM3431_SETTLE_PERIODS * history->wiring.period_ns);

	if (!history->on_ns) {
		history->lit_at = now;
		lm3431_history_ignore_ledoff_until(history, settled);
	}

	history->on_ns = on_ns;
}

/* EN has risen. */
void lm3431_history_note_enable(struct lm3431_history *history, ktime_t now)
{
	u32 soft_start_us = history->wiring.soft_start_us;

	history->sampled_at = now;
	history->soft_start_end = ktime_add_us(now, soft_start_us);
	history->on_ns = 0;
	history->dark_ns = 0;

	/* The soft-start capacitor and its current are both loosely specified. */
	history->dly.count_from = ktime_add_us(history->soft_start_end, soft_start_us / 2);
	history->dly.from_soft_start = true;
	history->dly.chatter_us = 0;
	history->dly.rises = 0;
	lm3431_dly_new_level(history, now, false);

	/* A soft start of up to one sample's time is no standby, even if it was to be shorter. */
	history->ledoff.valid_from = max(history->dly.count_from,
					 ktime_add_ms(now, LM3431_SAMPLE_MS - LM3431_STUCK_MIN_MS));
	history->ledoff.judged_at = history->soft_start_end;
	history->ledoff.stuck_ns = 0;
	history->ledoff.stuck_on_time_ns = 0;
	history->ledoff.followed = false;
	history->ledoff.pulsed = false;
}
