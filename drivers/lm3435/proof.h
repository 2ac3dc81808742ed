/* SPDX-License-Identifier: GPL-2.0-only */
/* Which colours have had enough pulses in a row to show a short. No I/O. */

#ifndef LM3435_PROOF_H
#define LM3435_PROOF_H

#include <linux/ktime.h>

#include "regs.h"

/* Three frames of an external sequence at 50 frames a second, and a margin */
#define LM3435_EXTERNAL_PROOF_MS	64

/* The pulses that a source is making */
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

void lm3435_proof_update(struct lm3435_proof *proof, const struct lm3435_pulses *pulses,
			 ktime_t now);
unsigned int lm3435_proof_needed(const struct lm3435_proof *proof, ktime_t now);
ktime_t lm3435_proof_due(const struct lm3435_proof *proof, unsigned long colors);

#endif
