// SPDX-License-Identifier: GPL-2.0-only
/*
 * The period and the phase of the sync signal. No I/O.
 *
 * An interrupt may see an edge late, but never early, so a mean would move with the load.
 * Instead, the older and the newer half of the recent edges each give the phase by their
 * second earliest edge: the earliest may be noise. The two phases differ by the error of
 * the period.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "pll.h"

/* 500 and 10 Hz, and 2 % for the two clocks */
#define LM3435_PLL_MIN_PERIOD_NS	1960000
#define LM3435_PLL_MAX_PERIOD_NS	102000000
#define LM3435_PLL_EDGES_TO_LOCK	8
/* With more of these among the recent periods, the signal has changed its rate. */
#define LM3435_PLL_MAX_IRREGULAR	4
#define LM3435_PLL_JITTER_NS		20000

/* How far from its time an edge still belongs to the signal */
static u32 lm3435_pll_window_ns(const struct lm3435_pll *pll)
{
	return pll->period_ns / 8;
}

/* Unless another edge comes. One may be missing. Returns 0 if there is no lock. */
ktime_t lm3435_pll_locked_until(const struct lm3435_pll *pll)
{
	if (pll->num_edges < LM3435_PLL_EDGES_TO_LOCK)
		return 0;

	return ktime_add_ns(pll->phase, 2 * pll->period_ns + lm3435_pll_window_ns(pll));
}

/* Whether the next edge, or the one after if that is missing, is expected in this span */
bool lm3435_pll_edge_is_due(const struct lm3435_pll *pll, ktime_t from, ktime_t to)
{
	ktime_t due = ktime_add_ns(pll->phase, pll->period_ns);

	if (due + LM3435_PLL_JITTER_NS < from)
		due += pll->period_ns;

	return due + LM3435_PLL_JITTER_NS >= from && due - LM3435_PLL_JITTER_NS <= to;
}

static bool lm3435_pll_is_in_range(s64 period_ns)
{
	return period_ns >= LM3435_PLL_MIN_PERIOD_NS && period_ns <= LM3435_PLL_MAX_PERIOD_NS;
}

static bool lm3435_pll_expects(const struct lm3435_pll *pll, unsigned int periods, ktime_t now)
{
	return abs(now - pll->phase - periods * pll->period_ns) <= lm3435_pll_window_ns(pll);
}

static void lm3435_pll_restart(struct lm3435_pll *pll, ktime_t edge)
{
	pll->edges[0] = edge;
	pll->num_edges = 1;
	pll->irregular = 0;
	pll->phase = edge;
}

static void lm3435_pll_append(struct lm3435_pll *pll, ktime_t edge)
{
	if (pll->num_edges == LM3435_PLL_EDGES)
		memmove(pll->edges, pll->edges + 1, --pll->num_edges * sizeof(*pll->edges));

	pll->edges[pll->num_edges++] = edge;
	pll->irregular <<= 1;
}

/* The phase, as told by @count edges from @first on */
static ktime_t lm3435_pll_phase_of(const struct lm3435_pll *pll, unsigned int first,
				   unsigned int count)
{
	ktime_t earliest = KTIME_MAX, second = KTIME_MAX;

	for (unsigned int i = first; i < first + count; i++) {
		ktime_t phase = pll->edges[i] + mul_u32_u32(pll->num_edges - 1 - i, pll->period_ns);

		second = min(second, max(earliest, phase));
		earliest = min(earliest, phase);
	}

	return second;
}

static void lm3435_pll_fit(struct lm3435_pll *pll)
{
	unsigned int half = pll->num_edges / 2, newer = pll->num_edges - half;

	pll->period_ns += div_s64(lm3435_pll_phase_of(pll, newer, half) -
				  lm3435_pll_phase_of(pll, newer - half, half), half);
	pll->phase = lm3435_pll_phase_of(pll, newer, half);
}

/* A lock needs evenly spaced edges in a row. */
static void lm3435_pll_acquire(struct lm3435_pll *pll, ktime_t now)
{
	if (!pll->num_edges || !lm3435_pll_is_in_range(now - pll->phase)) {
		lm3435_pll_restart(pll, now);
		return;
	}

	if (!lm3435_pll_expects(pll, 1, now))
		lm3435_pll_restart(pll, pll->phase);

	lm3435_pll_append(pll, now);
	pll->period_ns = div_u64(now - pll->edges[0], pll->num_edges - 1);
	pll->phase = now;

	if (pll->num_edges == LM3435_PLL_EDGES_TO_LOCK)
		lm3435_pll_fit(pll);
}

static void lm3435_pll_track(struct lm3435_pll *pll, ktime_t now)
{
	bool missed = lm3435_pll_expects(pll, 2, now);

	if (missed) {
		/* As a very late edge, it has no say in the fit. */
		lm3435_pll_append(pll, pll->phase + pll->period_ns + lm3435_pll_window_ns(pll));
		pll->irregular |= BIT(0);
	}

	if (missed || lm3435_pll_expects(pll, 1, now)) {
		lm3435_pll_append(pll, now);
		lm3435_pll_fit(pll);
	} else {
		pll->irregular |= BIT(0);
	}

	if (hweight16(pll->irregular) > LM3435_PLL_MAX_IRREGULAR ||
	    !lm3435_pll_is_in_range(pll->period_ns))
		lm3435_pll_restart(pll, now);
}

void lm3435_pll_add_edge(struct lm3435_pll *pll, ktime_t now)
{
	ktime_t locked_until = lm3435_pll_locked_until(pll);

	if (!locked_until)
		lm3435_pll_acquire(pll, now);
	else if (ktime_after(now, locked_until))
		lm3435_pll_restart(pll, now);
	else
		lm3435_pll_track(pll, now);
}
