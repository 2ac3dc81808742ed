/* SPDX-License-Identifier: GPL-2.0-only */
/* What an LM3431's DLY and LEDOFF pins have shown so far. No I/O. */

#ifndef LM3431_HISTORY_H
#define LM3431_HISTORY_H

#include <linux/ktime.h>
#include <linux/types.h>

/* How often the pins are sampled while the LEDs are on, unless a check is under way */
#define LM3431_SAMPLE_MS	125
/* The first sample after an event may hold an edge of LEDOFF from before it, so wait for two. */
#define LM3431_CONFIRM_SAMPLES	2

/* What LEDOFF did between two samples */
enum lm3431_ledoff {
	LM3431_LEDOFF_UNKNOWN,
	LM3431_LEDOFF_FOLLOWS,	/* it follows DIM, so the chip runs */
	LM3431_LEDOFF_LOW,	/* the same at full duty, where a grounded pin looks alike */
	LM3431_LEDOFF_STUCK,	/* it stayed at "off" though DIM pulsed */
};

/* What the driver can see and do on this board */
struct lm3431_wiring {
	bool dly;		/* DLY is wired */
	bool ledoff;		/* LEDOFF is wired */
	bool auto_restart;	/* LEDOFF is grounded, so the chip restarts after a shutdown */
	bool can_power_off;	/* EN or the supply can be switched */
	u32 soft_start_us;	/* from EN to the first light */
	u32 fault_delay_us;	/* the on-time in which a fault charges DLY to shutdown */
	u32 period_ns;		/* of the dimming */
};

/* DLY rises for a fault of Type 1 or 2. */
struct lm3431_dly_history {
	bool high;		/* at the last sample */
	bool rose;		/* at the last sample, and not as chatter */
	ktime_t since;		/* when it was first seen at that level */
	s64 chatter_us;		/* how much longer it must be low for a rise to count */
	u64 on_time_ns;		/* on-time at that level in which the chip could sense a fault */
	u64 min_on_time_ns;	/* the least that can be, whatever the phase of DIM */
	ktime_t count_from;	/* the end of soft start, before which that does not count */
	bool from_soft_start;	/* a high may be no fault, as the end of soft start charges DLY */
	unsigned int rises;	/* with auto-restart: 1 for the fault, 1 for each failed restart */
};

/* LEDOFF stops following DIM for a fault of Type 2 or 3. */
struct lm3431_ledoff_history {
	ktime_t valid_from;		/* before this, the lack of an edge means nothing */
	ktime_t judged_at;		/* when it last followed DIM, or was seen to be stuck */
	u64 stuck_ns;			/* how long it has not followed DIM */
	u64 stuck_on_time_ns;		/* the on-time in that */
	bool was_stuck;			/* for long enough, and it has not followed since */
	bool followed;			/* at any time since EN rose */
	bool pulsed;			/* and with an edge, so it is not grounded */
	unsigned int samples;		/* in which it followed, at the present level of DLY */
	unsigned int late_samples;	/* those of them after Type 2 would have stopped the chip */
};

struct lm3431_history {
	struct lm3431_wiring wiring;
	ktime_t soft_start_end;
	ktime_t sampled_at;
	ktime_t lit_at;		/* when on_ns last rose from 0 */
	u32 on_ns;		/* in each period since the last sample */
	u64 dark_ns;		/* how long that has been 0 in all, since EN rose */
	struct lm3431_dly_history dly;
	struct lm3431_ledoff_history ledoff;
};

void lm3431_history_note_enable(struct lm3431_history *history, ktime_t now);
void lm3431_history_set_on_time(struct lm3431_history *history, ktime_t now, u32 on_ns);
void lm3431_history_ignore_ledoff_until(struct lm3431_history *history, ktime_t from);
enum lm3431_ledoff lm3431_history_sample(struct lm3431_history *history, ktime_t now, bool dly,
					 enum lm3431_ledoff ledoff);
bool lm3431_history_ledoff_is_stuck(const struct lm3431_history *history);
bool lm3431_history_shows_stop(const struct lm3431_history *history);
bool lm3431_history_ledoff_is_overdue(const struct lm3431_history *history);
bool lm3431_history_dly_is_overdue(const struct lm3431_history *history);
bool lm3431_history_rules_out_shutdown(const struct lm3431_history *history);
bool lm3431_history_verifies_start(const struct lm3431_history *history);
ktime_t lm3431_history_next_sample(const struct lm3431_history *history);
bool lm3431_history_needs_new_edge(const struct lm3431_history *history);

#endif
