/* SPDX-License-Identifier: GPL-2.0-only */
/* The period and the phase of the sync signal. No I/O. */

#ifndef LM3435_PLL_H
#define LM3435_PLL_H

#include <linux/ktime.h>

#define LM3435_PLL_EDGES	16

struct lm3435_pll {
	ktime_t edges[LM3435_PLL_EDGES];	/* when each was seen, the oldest first */
	unsigned int num_edges;
	u16 irregular;		/* a bit for each recent period with a missing or an extra edge */
	u32 period_ns;
	ktime_t phase;		/* when the newest edge really came */
};

void lm3435_pll_add_edge(struct lm3435_pll *pll, ktime_t now);
ktime_t lm3435_pll_locked_until(const struct lm3435_pll *pll);
bool lm3435_pll_edge_is_due(const struct lm3435_pll *pll, ktime_t from, ktime_t to);

#endif
