/* SPDX-License-Identifier: GPL-2.0-only */
/* Random input that is the same on every run */

#ifndef LM343X_TEST_SEEDED_H
#define LM343X_TEST_SEEDED_H

#include <kunit/test.h>
#include <linux/prandom.h>

#define TEST_SEED	0x3435

static inline struct rnd_state seeded(void)
{
	struct rnd_state state;

	prandom_seed_state(&state, TEST_SEED);

	return state;
}

/* From @low to @high, both included */
static inline u32 pick(struct rnd_state *state, u32 low, u32 high)
{
	return low + prandom_u32_state(state) % (high - low + 1);
}

#endif
