/* SPDX-License-Identifier: GPL-2.0-only */
/* A pause that doubles each time that it is needed again. No I/O. */

#ifndef LM343X_BACKOFF_H
#define LM343X_BACKOFF_H

#include <linux/ktime.h>
#include <linux/minmax.h>

/* After an I/O error. One good try does not reset it, as a flaky bus would then blink the LEDs. */
#define LM343X_RETRY_MIN_MS	20U
#define LM343X_RETRY_MAX_MS	800U
#define LM343X_RETRY_RESET_MS	2000

struct lm343x_backoff {
	unsigned int ms;	/* 0 before the first */
	ktime_t end;
};

static inline bool lm343x_backoff_runs(const struct lm343x_backoff *backoff, ktime_t now)
{
	return ktime_before(now, backoff->end);
}

/* Begin the next pause, unless one still runs. */
static inline void lm343x_backoff_begin(struct lm343x_backoff *backoff, ktime_t now,
					unsigned int min_ms, unsigned int max_ms)
{
	if (lm343x_backoff_runs(backoff, now))
		return;

	backoff->ms = clamp(2 * backoff->ms, min_ms, max_ms);
	backoff->end = ktime_add_ms(now, backoff->ms);
}

#endif
