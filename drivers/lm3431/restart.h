/* SPDX-License-Identifier: GPL-2.0-only */
/* The limit on how often an LM3431 may start into a shorted cathode. No I/O. */

#ifndef LM3431_RESTART_H
#define LM3431_RESTART_H

#include "history.h"

/* A start is checked until the pins have shown whether there is a fault. */
struct lm3431_restart {
	bool verified;			/* the present start has ruled out a shorted cathode */
	bool dly_unexplained;		/* DLY is high, and no fault is reported yet */
	unsigned int starts;		/* those in a row before it whose check did not end */
	unsigned int aborted_checks;	/* of them, those that were not allowed to go on */
	unsigned int rises;		/* of DLY since it was last at rest, less one a start */
};

void lm3431_restart_sample(struct lm3431_restart *restart, const struct lm3431_history *history,
			   bool fault_reported);
bool lm3431_restart_limit_reached(const struct lm3431_restart *restart,
				  const struct lm3431_history *history);
bool lm3431_restart_is_suspected(const struct lm3431_restart *restart,
				 const struct lm3431_history *history);
bool lm3431_restart_is_checking(const struct lm3431_restart *restart,
				const struct lm3431_history *history);
bool lm3431_restart_must_go_on(const struct lm3431_restart *restart,
			       const struct lm3431_history *history);
bool lm3431_restart_note_disable(struct lm3431_restart *restart,
				 const struct lm3431_history *history);

#endif
