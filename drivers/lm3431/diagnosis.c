// SPDX-License-Identifier: GPL-2.0-only
/* The state machine that names an LM3431's fault from the history of its pins. No I/O. */

#include "diagnosis.h"

/* A Type 2 fault looks like Type 1 at first: give it two samples to stop the chip. */
#define LM3431_TYPE_1_MS	(2 * LM3431_SAMPLE_MS - 10)
/* One more sample, for LEDOFF to show which it is */
#define LM3431_TIMEOUT_MS	(3 * LM3431_SAMPLE_MS - 10)

enum lm3431_event {
	LM3431_E_NONE,
	/* From the pins */
	LM3431_E_NO_FAULT,		/* DLY has stayed low for longer than a fault allows */
	LM3431_E_LEDOFF_FOLLOWS,	/* the chip runs */
	LM3431_E_TYPE_1,		/* DLY is high, and the chip runs on */
	LM3431_E_TYPE_2,		/* LEDOFF is stuck, and DLY is high */
	LM3431_E_TYPE_3,		/* LEDOFF is stuck, and DLY is low */
	LM3431_E_TYPE_1_OR_2,		/* DLY is high, and LEDOFF tells nothing */
	LM3431_E_TYPE_2_OR_3,		/* LEDOFF is stuck, and DLY is not wired */
	LM3431_E_RESTART_FAILED,	/* DLY has risen twice in a row */
	/* From the limit on restarts */
	LM3431_E_RESTART_LIMIT,
	LM3431_E_UNSAFE_TO_START,
};

static enum lm3431_state lm3431_next_state(enum lm3431_state state, enum lm3431_event event)
{
	/* Only lm3431_diagnosis_clear() leaves these. */
	if (state == LM3431_S_SHUTDOWN || state == LM3431_S_LOCKED_OUT)
		return state;

	switch (event) {
	case LM3431_E_NONE:
		break;
	case LM3431_E_NO_FAULT:
		return LM3431_S_RUNNING;
	case LM3431_E_LEDOFF_FOLLOWS:
		if (state == LM3431_S_STANDBY)
			return LM3431_S_RUNNING;
		if (state == LM3431_S_NOT_RUNNING)
			return LM3431_S_UNCLASSIFIED;
		break;
	case LM3431_E_TYPE_1:
		return LM3431_S_LED_FAULT;
	case LM3431_E_TYPE_2:
	case LM3431_E_RESTART_LIMIT:
		return LM3431_S_SHUTDOWN;
	case LM3431_E_TYPE_3:
		return LM3431_S_STANDBY;
	case LM3431_E_TYPE_1_OR_2:
		if (state == LM3431_S_RUNNING)
			return LM3431_S_UNCLASSIFIED;
		break;
	case LM3431_E_TYPE_2_OR_3:
		return LM3431_S_NOT_RUNNING;
	case LM3431_E_RESTART_FAILED:
		return LM3431_S_RESTARTING;
	case LM3431_E_UNSAFE_TO_START:
		return LM3431_S_LOCKED_OUT;
	}

	return state;
}

/* What the pins mean, given what lm3431_history_sample() confirmed of LEDOFF */
static enum lm3431_event lm3431_classify(const struct lm3431_history *history,
					 enum lm3431_ledoff ledoff)
{
	s64 level_ms = ktime_ms_delta(history->sampled_at, history->dly.since);
	const struct lm3431_wiring *wiring = &history->wiring;

	if (ledoff == LM3431_LEDOFF_STUCK && !wiring->dly)
		return LM3431_E_TYPE_2_OR_3;
	if (ledoff == LM3431_LEDOFF_STUCK)
		return history->dly.high ? LM3431_E_TYPE_2 : LM3431_E_TYPE_3;
	if (history->ledoff.was_stuck)
		return LM3431_E_NONE;
	if (history->dly.rises > 1)
		return LM3431_E_RESTART_FAILED;
	if (!history->dly.high && lm3431_history_rules_out_shutdown(history))
		return LM3431_E_NO_FAULT;

	if (history->dly.high && !history->dly.from_soft_start && level_ms >= LM3431_TYPE_1_MS) {
		if (wiring->auto_restart || history->ledoff.samples == LM3431_CONFIRM_SAMPLES)
			return LM3431_E_TYPE_1;
		if (!wiring->ledoff || level_ms >= LM3431_TIMEOUT_MS)
			return LM3431_E_TYPE_1_OR_2;
	}

	return ledoff == LM3431_LEDOFF_FOLLOWS ? LM3431_E_LEDOFF_FOLLOWS : LM3431_E_NONE;
}

/* Take a reading of the pins. See lm3431_history_sample() for the arguments. */
void lm3431_diagnosis_sample(struct lm3431_diagnosis *diag, ktime_t now, bool dly,
			     enum lm3431_ledoff ledoff)
{
	enum lm3431_ledoff confirmed = lm3431_history_sample(&diag->history, now, dly, ledoff);

	diag->state = lm3431_next_state(diag->state, lm3431_classify(&diag->history, confirmed));

	lm3431_restart_sample(&diag->restart, &diag->history, diag->state != LM3431_S_RUNNING);
	if (lm3431_restart_limit_reached(&diag->restart, &diag->history))
		diag->state = lm3431_next_state(diag->state, LM3431_E_RESTART_LIMIT);
	else if (lm3431_restart_is_suspected(&diag->restart, &diag->history))
		diag->state = lm3431_next_state(diag->state, LM3431_E_UNSAFE_TO_START);
}

/* EN has risen. The state stays, as a fault is over only once the pins have shown that. */
void lm3431_diagnosis_note_enable(struct lm3431_diagnosis *diag, ktime_t now)
{
	lm3431_history_note_enable(&diag->history, now);
}

/* EN drops. The pins must have been sampled just before. */
void lm3431_diagnosis_note_disable(struct lm3431_diagnosis *diag)
{
	if (lm3431_restart_note_disable(&diag->restart, &diag->history))
		diag->state = lm3431_next_state(diag->state, LM3431_E_UNSAFE_TO_START);
}

void lm3431_diagnosis_clear(struct lm3431_diagnosis *diag)
{
	*diag = (struct lm3431_diagnosis){
		.history.wiring = diag->history.wiring,
		.state = LM3431_S_RUNNING,
	};
}

enum lm3431_fault lm3431_diagnosis_fault(const struct lm3431_diagnosis *diag)
{
	static const enum lm3431_fault faults[] = {
		[LM3431_S_RUNNING] = LM3431_NO_FAULT,
		[LM3431_S_LED_FAULT] = LM3431_OPEN_OR_SHORT,
		[LM3431_S_UNCLASSIFIED] = LM3431_UNCLASSIFIED,
		[LM3431_S_STANDBY] = LM3431_STANDBY,
		[LM3431_S_NOT_RUNNING] = LM3431_UNCLASSIFIED,
		[LM3431_S_RESTARTING] = LM3431_RESTARTING,
		[LM3431_S_SHUTDOWN] = LM3431_SHUTDOWN,
		[LM3431_S_LOCKED_OUT] = LM3431_UNCLASSIFIED,
	};

	return faults[diag->state];
}
