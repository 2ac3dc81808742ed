// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which colours have had enough pulses in a row to show a short. No I/O.
 *
 * The chip latches a fault at the third pulse in a row. A loading pulse, a clearing of the
 * latch and a power-down each restart its count, so brief light could feed a short for ever.
 * Such unproved pulses are counted. Before there are too many, a colour is kept lit, as
 * dimly as it can be, until it has had its three.
 *
 * Under a sync signal, the time does not tell the number of pulses, and no light may come
 * without an edge. There each pulse is tallied, and a proof cuts the next one into three.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "proof.h"

/* With those of the proof and of the cut-off, a short gets 15 pulses at most. */
#define LM3435_MAX_UNPROVED		10
/* The last pulses before a pause are never proved. */
#define LM3435_UNPROVED_A_PAUSE		2
/* An external sequence also pulses while fault reporting is off, as at a power-up. */
#define LM3435_UNPROVED_EXTERNAL	4
/* Three, one before a change takes effect, and one for late interrupts or a slow clock */
#define LM3435_PROOF_FRAMES		5
/* With three pulses of LM3435_MAX_PULSE_NS, a short gets under 25 ms of current. */
#define LM3435_MAX_UNPROVED_NS		3000000U

static unsigned int lm3435_proof_after_pause(const struct lm3435_proof *proof, unsigned int color,
					     ktime_t now)
{
	unsigned int before = ktime_before(now, proof->proved_at[color]) ?
			      min_t(u8, proof->unproved[color], LM3435_MAX_UNPROVED) : 0;

	return before + (proof->pulses.rate_hz ? LM3435_UNPROVED_A_PAUSE :
						 LM3435_UNPROVED_EXTERNAL);
}

/* From @now on, these are the pulses. */
void lm3435_proof_update(struct lm3435_proof *proof, const struct lm3435_pulses *pulses,
			 ktime_t now)
{
	u32 proof_us = pulses->rate_hz ? LM3435_PROOF_FRAMES * USEC_PER_SEC / pulses->rate_hz :
					 LM3435_EXTERNAL_PROOF_MS * USEC_PER_MSEC;
	unsigned int before = proof->pulses.colors;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		ktime_t *proved_at = &proof->proved_at[color];

		if (before & ~pulses->colors & BIT(color))
			proof->unproved[color] = lm3435_proof_after_pause(proof, color, now);

		if ((before & BIT(color)) && !ktime_before(now, *proved_at))
			continue;

		if (pulses->sparse & BIT(color))
			*proved_at = KTIME_MAX;
		else if (!(before & BIT(color)) || *proved_at == KTIME_MAX ||
			 pulses->rate_hz != proof->pulses.rate_hz)
			*proved_at = ktime_add_us(now, proof_us);
	}

	proof->pulses = *pulses;
}

/* Returns the lit colours that must not pause yet. */
unsigned int lm3435_proof_needed(const struct lm3435_proof *proof, ktime_t now)
{
	unsigned long lit = proof->pulses.colors;
	unsigned int color, needed = 0;

	for_each_set_bit(color, &lit, LM3435_NUM_COLORS)
		if (lm3435_proof_after_pause(proof, color, now) > LM3435_MAX_UNPROVED)
			needed |= BIT(color);

	return needed;
}

/* When the first of these lit colours will be proved, or KTIME_MAX */
ktime_t lm3435_proof_due(const struct lm3435_proof *proof, unsigned long colors)
{
	ktime_t due = KTIME_MAX;
	unsigned int color;

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS)
		due = min(due, proof->proved_at[color]);

	return due;
}

/* A pulse has ended. One without light, such as a loading pulse, restarts the chip's count. */
void lm3435_tally_add(struct lm3435_tally *tally, s64 light_ns)
{
	/* Short pulses count as longer, so that their number is limited too. */
	u32 ns = clamp_t(s64, light_ns, LM3435_MAX_UNPROVED_NS / LM3435_MAX_UNPROVED,
			 LM3435_MAX_UNPROVED_NS);

	if (light_ns <= 0) {
		tally->in_a_row = 0;
		if (tally->unproved_ns >= LM3435_MAX_UNPROVED_NS)
			tally->cuts = LM3435_LATCH_PULSES - 1;
		return;
	}

	if (tally->in_a_row < LM3435_LATCH_PULSES)
		tally->in_a_row++;

	/* A short that began in the last two pulses has not latched yet. */
	if (tally->in_a_row == LM3435_LATCH_PULSES)
		tally->unproved_ns = tally->last_ns;

	tally->unproved_ns = min(tally->unproved_ns + ns, LM3435_MAX_UNPROVED_NS);
	tally->last_ns = ns;
	if (tally->cuts)
		tally->cuts--;
}
