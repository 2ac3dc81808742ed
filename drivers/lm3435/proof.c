// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which colours have had enough pulses in a row to show a short. No I/O.
 *
 * The chip latches a fault at the third pulse in a row. A loading pulse, a clearing of the
 * latch and a power-down each restart its count, so brief light could feed a short for ever.
 * Such unproved pulses are counted. Before there are too many, a colour is kept lit, as
 * dimly as it can be, until it has had its three.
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
