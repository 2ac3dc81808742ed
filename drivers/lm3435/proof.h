/* SPDX-License-Identifier: GPL-2.0-only */
/* Which colours have had enough pulses in a row to show a short. No I/O. */

#ifndef LM3435_PROOF_H
#define LM3435_PROOF_H

#include <linux/ktime.h>

#include "regs.h"

#define LM3435_LATCH_PULSES		3
/* Three frames of an external sequence at 50 frames a second, and a margin */
#define LM3435_EXTERNAL_PROOF_MS	64

/* The pulses that a source is making by the clock. It keeps a &struct lm3435_tally of others. */
struct lm3435_pulses {
	unsigned int colors;
	unsigned int sparse;	/* those of them that may be left out of a frame */
	unsigned int rate_hz;	/* or 0 for an external sequence */
};

struct lm3435_proof {
	struct lm3435_pulses pulses;
	ktime_t proved_at[LM3435_NUM_COLORS];	/* for each that is lit; may be KTIME_MAX */
	u8 unproved[LM3435_NUM_COLORS];		/* at most so many pulses, before those */
};

/* One colour's pulses, where they depend on a sync signal */
struct lm3435_tally {
	u32 unproved_ns;	/* the light that may have fed a short without latching it */
	u32 last_ns;		/* of the last pulse */
	u8 in_a_row;		/* up to LM3435_LATCH_PULSES */
	u8 cuts;		/* so many of the next pulses are to end after the least light */
};

void lm3435_proof_update(struct lm3435_proof *proof, const struct lm3435_pulses *pulses,
			 ktime_t now);
unsigned int lm3435_proof_needed(const struct lm3435_proof *proof, ktime_t now);
ktime_t lm3435_proof_due(const struct lm3435_proof *proof, unsigned long colors);
void lm3435_tally_add(struct lm3435_tally *tally, s64 light_ns);

#endif
