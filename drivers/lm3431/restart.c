// SPDX-License-Identifier: GPL-2.0-only
/*
 * The limit on how often an LM3431 may start into a shorted cathode. No I/O.
 *
 * A string whose cathode is shorted to ground takes unregulated current at every start,
 * until the chip shuts down: a Type 2 fault (SNVS547F). EN or an auto-restart repeats that.
 */

#include "restart.h"

/* The start, of those in a row whose check did not end, that has to go on until it does */
#define LM3431_LAST_START	5
/* So has one that has been dark for this long, as a shorted cathode conducts in the dark too */
#define LM3431_MAX_DARK_NS	NSEC_PER_SEC
/* The most starts on an auto-restart board: one, and five restarts */
#define LM3431_MAX_STARTS	6
/* How often in a row cooling, a suspend or an error may abort such a check */
#define LM3431_MAX_ABORTS	5

/*
 * The limits above trust the device tree. These hold whatever it says: DLY may rise
 * so often before it has been low for an on-time that is longer than any restart.
 */
#define LM3431_MAX_RISES	20
#define LM3431_REST_NS		(10ULL * NSEC_PER_SEC)

/* Each rise of DLY may be a shutdown, after which an auto-restart board starts again. */
static unsigned int lm3431_starts(const struct lm3431_restart *restart,
				  const struct lm3431_history *history)
{
	return restart->starts + 1 + history->dly.rises;
}

static bool lm3431_check_ended(const struct lm3431_restart *restart)
{
	return restart->verified && !restart->dly_unexplained;
}

/* DLY shows a fault that may yet shut the chip down, and that no auto-restart is counting. */
static bool lm3431_shutdown_pending(const struct lm3431_history *history)
{
	return history->dly.high && !history->dly.from_soft_start && history->dly.rises <= 1 &&
	       !lm3431_history_rules_out_shutdown(history);
}

/* After each sample */
void lm3431_restart_sample(struct lm3431_restart *restart, const struct lm3431_history *history,
			   bool fault_reported)
{
	const struct lm3431_dly_history *dly = &history->dly;

	if (dly->rose && history->wiring.auto_restart)
		restart->verified = false;
	else if (!history->ledoff.was_stuck && dly->rises <= 1 &&
		 lm3431_history_verifies_start(history))
		restart->verified = true;

	restart->dly_unexplained = dly->high && !fault_reported;
	if (lm3431_check_ended(restart)) {
		restart->starts = 0;
		restart->aborted_checks = 0;
	}

	/* Only a chip whose LEDOFF is grounded restarts by itself. */
	if (history->ledoff.pulsed || (!dly->high && dly->on_time_ns >= LM3431_REST_NS))
		restart->rises = 0;
	else
		restart->rises += dly->rose;
}

/* Whether too many auto-restarts have failed, and can be stopped */
bool lm3431_restart_limit_reached(const struct lm3431_restart *restart,
				  const struct lm3431_history *history)
{
	return history->wiring.can_power_off && history->dly.rises > 1 &&
	       lm3431_starts(restart, history) > LM3431_MAX_STARTS;
}

/* The same for what may be auto-restarts that the device tree does not lead us to expect */
bool lm3431_restart_is_suspected(const struct lm3431_restart *restart,
				 const struct lm3431_history *history)
{
	return history->wiring.can_power_off && restart->rises > LM3431_MAX_RISES;
}

/* Whether the pins have yet to show if the present start has a fault */
bool lm3431_restart_is_checking(const struct lm3431_restart *restart,
				const struct lm3431_history *history)
{
	const struct lm3431_wiring *wiring = &history->wiring;

	return wiring->can_power_off && (wiring->dly || wiring->ledoff) &&
	       !lm3431_check_ended(restart) && !lm3431_shutdown_pending(history) &&
	       !lm3431_history_shows_stop(history);
}

/*
 * Whether the LEDs should stay on for that check. Blinks that are too short for a
 * shorted cathode to show would otherwise feed it for minutes, or start into it for ever.
 */
bool lm3431_restart_must_go_on(const struct lm3431_restart *restart,
			       const struct lm3431_history *history)
{
	return lm3431_restart_is_checking(restart, history) &&
	       (lm3431_starts(restart, history) >= LM3431_LAST_START ||
		(history->on_ns && history->dark_ns >= LM3431_MAX_DARK_NS));
}

/* Without a working DLY, a chip that stops early in every start may be shutting down. */
static bool lm3431_keeps_stopping(const struct lm3431_restart *restart,
				  const struct lm3431_history *history)
{
	return (!history->wiring.dly || history->ledoff.followed) && !restart->verified &&
	       lm3431_history_ledoff_is_stuck(history) &&
	       lm3431_starts(restart, history) >= LM3431_LAST_START;
}

/* EN drops, which clears what the pins show. Returns true if the chip must not start again. */
bool lm3431_restart_note_disable(struct lm3431_restart *restart,
				 const struct lm3431_history *history)
{
	bool unsafe = lm3431_keeps_stopping(restart, history) || lm3431_shutdown_pending(history);

	restart->aborted_checks += lm3431_restart_must_go_on(restart, history);
	if (!lm3431_check_ended(restart))
		restart->starts = lm3431_starts(restart, history);
	restart->verified = false;

	/* The end of a healthy soft start may raise DLY. */
	if (restart->rises)
		restart->rises--;

	return unsafe || restart->aborted_checks >= LM3431_MAX_ABORTS;
}
