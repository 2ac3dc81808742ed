/* SPDX-License-Identifier: GPL-2.0-only */
/* The state machine that names an LM3431's fault from the history of its pins. No I/O. */

#ifndef LM3431_DIAGNOSIS_H
#define LM3431_DIAGNOSIS_H

#include "history.h"
#include "restart.h"

/* SNVS547F sorts faults into Types 1 to 3. Documentation/faults.rst lists them. */
enum lm3431_state {
	LM3431_S_RUNNING,	/* no fault is known */
	LM3431_S_LED_FAULT,	/* Type 1: an LED is open or shorted, and the chip runs on */
	LM3431_S_UNCLASSIFIED,	/* there is or was a fault, of a type that the pins do not show */
	LM3431_S_STANDBY,	/* Type 3: the chip has stopped, and will resume by itself */
	LM3431_S_NOT_RUNNING,	/* Type 2 or 3: it has stopped, and DLY is not wired */
	LM3431_S_RESTARTING,	/* Type 2 on an auto-restart board */
	LM3431_S_SHUTDOWN,	/* Type 2: kept off until fault_clear */
	LM3431_S_LOCKED_OUT,	/* possibly Type 2: kept off likewise */
};

/* What the file fault shows. Less one, these are the bits of &lm343x_status.faults. */
enum lm3431_fault {
	LM3431_NO_FAULT,
	LM3431_OPEN_OR_SHORT,
	LM3431_SHUTDOWN,
	LM3431_STANDBY,
	LM3431_RESTARTING,
	LM3431_UNCLASSIFIED,
};

struct lm3431_diagnosis {
	struct lm3431_history history;
	struct lm3431_restart restart;
	enum lm3431_state state;
};

void lm3431_diagnosis_note_enable(struct lm3431_diagnosis *diag, ktime_t now);
void lm3431_diagnosis_sample(struct lm3431_diagnosis *diag, ktime_t now, bool dly,
			     enum lm3431_ledoff ledoff);
void lm3431_diagnosis_note_disable(struct lm3431_diagnosis *diag);
void lm3431_diagnosis_clear(struct lm3431_diagnosis *diag);
enum lm3431_fault lm3431_diagnosis_fault(const struct lm3431_diagnosis *diag);

/* Whether the driver must keep the chip off */
static inline bool lm3431_diagnosis_is_latched(const struct lm3431_diagnosis *diag)
{
	return diag->state == LM3431_S_SHUTDOWN || diag->state == LM3431_S_LOCKED_OUT;
}

/* Whether the LEDs are off, whatever the request */
static inline bool lm3431_diagnosis_is_blocked(const struct lm3431_diagnosis *diag)
{
	return diag->state != LM3431_S_RUNNING && diag->state != LM3431_S_LED_FAULT &&
	       diag->state != LM3431_S_UNCLASSIFIED;
}

/* Whether the check of this start has not ended, and can be put off no longer */
static inline bool lm3431_diagnosis_must_go_on(const struct lm3431_diagnosis *diag)
{
	return lm3431_restart_must_go_on(&diag->restart, &diag->history);
}

/* Whether a check needs more on-time, and not only an edge of LEDOFF */
static inline bool lm3431_diagnosis_needs_on_time(const struct lm3431_diagnosis *diag)
{
	return lm3431_diagnosis_must_go_on(diag) ||
	       lm3431_history_dly_is_overdue(&diag->history);
}

/* Whether the LEDs may go off now, or should stay on for a check */
static inline bool lm3431_diagnosis_may_switch_off(const struct lm3431_diagnosis *diag)
{
	return lm3431_diagnosis_is_latched(diag) ||
	       (!lm3431_diagnosis_needs_on_time(diag) &&
		!lm3431_history_ledoff_is_overdue(&diag->history));
}

/* Whether an early sample may end a check */
static inline bool lm3431_diagnosis_is_checking(const struct lm3431_diagnosis *diag)
{
	return lm3431_restart_is_checking(&diag->restart, &diag->history) ||
	       !lm3431_diagnosis_may_switch_off(diag);
}

#endif
