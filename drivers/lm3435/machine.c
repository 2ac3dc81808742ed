// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LM3435's state machine. No I/O.
 *
 * An event selects a row of lm3435_transitions[], which gives the next state and its
 * actions. The caller does one action at a time, and passes its outcome in as an event.
 * Any outcome but DONE drops the remaining actions. A request is passed in again after
 * each transition, until it causes none or the LEDs are lit. machine.h says what each
 * state, event, action and ability means.
 *
 * A short during the start-up: until VOUT has settled, every colour reads as a short, so
 * none is believed. The driver makes no pulses in that time, but an external sequence feeds
 * the short. STARTING then clears the latch and goes to LIT. The short latches at its third
 * pulse, and IDENTIFYING and VERIFYING lead to a light without that colour. An external
 * sequence cannot leave one out, so there the power goes off.
 *
 * A reset while the bus is busy: the chip does not signal it, so the LEDs have the full
 * current of R(IREF) until CHECK_RESET gets the bus. RESET then leads back to STARTING. If
 * the last check is 480 ms old before that, the watchdog stops the pulses (FAILED) or drops
 * EN (CUT_OFF). The light returns after a back-off, once the registers have been checked.
 */

#include <linux/kernel.h>

#include "../common/units.h"
#include "machine.h"

/*
 * How often a lit chip is checked for a reset and for a fault, and how often for a fault
 * if its interrupt cannot be relied on. On a free bus, a short or a reset then ends within
 * 120 ms, and all checks of the chip take under 120 bytes a second.
 */
#define LM3435_CHECK_MS		104
#define LM3435_POLL_MS		(LM3435_CHECK_MS / 2)
#define LM3435_RELATCH_POLL_MS	3
#define LM3435_READ_BACK_MS	1000
/* The three pulses that latch a fault then take 12 ms at most. */
#define LM3435_FAST_RATE_HZ	250
/* Clearing restarts the chip's count of three frames, so leave slow frames the time. */
#define LM3435_POLLS_PER_CLEAR	4
/* How long the latch is only polled after spurious interrupts */
#define LM3435_POLLING_MIN_MS	1000U
#define LM3435_POLLING_MAX_MS	32000U
/* Under an external sequence, each try powers what may be a short. */
#define LM3435_RETRY_MAX_EXTERNAL_MS	60000U
/* Resets that are further apart do not add up to a lock-out. */
#define LM3435_RESETS_APART_MS	60000

/* What a row can ask for, beside the abilities in machine.h, which are the lower bits */
#define LM3435_WANTED		BIT(6)	/* some colour is to be lit */
#define LM3435_FAULTY		BIT(7)	/* a fault is known */
#define LM3435_SHORTED		BIT(8)	/* a short is known */
#define LM3435_UNREAD		BIT(9)	/* there have been pulses since the latch was read */
#define LM3435_LOST		BIT(10)	/* EN dropped before a fault was read */
#define LM3435_SECOND_LOOK	BIT(11)	/* the last fault came with a reset too */
#define LM3435_STALE		BIT(12)	/* the latch or the interrupt could miss a fault */
#define LM3435_PAUSED		BIT(13)	/* the back-off after a failure runs */
#define LM3435_ON_TRIAL		BIT(14)	/* the latch was not read since the last failure */
#define LM3435_GIVEN_UP		BIT(15)	/* there have been too many faulty tries */
#define LM3435_STOPPING		BIT(16)	/* the action that failed was STOP */
#define LM3435_IDLE		BIT(17)	/* no light was asked for in the last second */
#define LM3435_READY		BIT(18)	/* the start-up time is over */
#define LM3435_RELATCH_OVER	BIT(19)	/* a lost fault has had the time to latch again */
#define LM3435_LATCH_DUE	BIT(20)	/* each of these checks is due */
#define LM3435_RESET_DUE	BIT(21)
#define LM3435_READ_BACK_DUE	BIT(22)
#define LM3435_PWMS_DUE		BIT(23)
#define LM3435_ONLY_HELD	BIT(24)	/* all light is only for a proof: see proof.c */

struct lm3435_transition {
	u16 from;		/* any of these states */
	u16 events;		/* any of these events */
	u64 conditions;		/* all of these */
	u8 to;
	u8 actions[10];
};

#define IN(state)	BIT(LM3435_S_##state)
#define ON(event)	BIT(LM3435_E_##event)
#define IF(condition)	((u64)LM3435_##condition)
#define NOT(condition)	((u64)LM3435_##condition << 32)
#define TO(state)	LM3435_S_##state
#define DO(action)	LM3435_A_##action

#define ALWAYS		0
#define IN_OFF		(IN(UNKNOWN) | IN(OFF) | IN(SUSPENDED))
#define IN_PULSING	(IN(LIT) | IN(RELATCHING))
#define IN_RESTING	(IN(UNCLEARED) | IN(DARK) | IN(LOWEST))
#define IN_STARTED	(IN_PULSING | IN_RESTING | IN(IDENTIFYING) | IN(VERIFYING) | IN(HALTED))
#define IN_POWERED	(IN_STARTED | IN(STARTING))
#define IN_FAILED	(IN(BACK_OFF) | IN(LOCKED_OUT) | IN(STUCK))
#define ON_FAILURE	(ON(FAILED) | ON(CUT_OFF))

/* An action is left out unless this holds. */
static const u64 lm3435_action_conditions[LM3435_NUM_ACTIONS] = {
	[DO(STOP)] = IF(STOPS),
	[DO(READ_PWMS)] = IF(HAS_PWMS),
	[DO(GUARD)] = NOT(STOPS) | IF(HAS_EN),
	[DO(ARM)] = NOT(STOPS) | IF(ON_TRIAL),
	[DO(TRY_LATCH)] = IF(ON_TRIAL),
	[DO(CHECK_PIN)] = IF(STOPS),
	[DO(CHECK_RESET)] = IF(RESET_DUE),
	[DO(LIMIT)] = NOT(STOPS),
	[DO(REST)] = NOT(STOPS) | NOT(HAS_EN),
};

/* The first row that matches is taken. An event that matches none changes nothing. */
static const struct lm3435_transition lm3435_transitions[] = {
	/* Powering up. An external sequence pulses the full current of R(IREF) until LIMIT. */
	{ IN_OFF | IN(BACK_OFF), ON(LIGHT), IF(GIVEN_UP), TO(LOCKED_OUT) },
	{ IN_OFF, ON(LIGHT), IF(PAUSED), TO(BACK_OFF) },
	{ IN_OFF | IN(BACK_OFF), ON(LIGHT), NOT(PAUSED), TO(STARTING),
	  { DO(REPORT), DO(SUPPLY), DO(STOP), DO(READ_PWMS), DO(GUARD), DO(ENABLE), DO(GUARD),
	    DO(ARM), DO(LIMIT) } },
	{ IN(STARTING), ON(DEADLINE), IF(READY) | IF(LOST), TO(RELATCHING),
	  { DO(SET_UP), DO(CLEAR), DO(TRY_LATCH), DO(CHECK_PIN), DO(WATCH), DO(PULSE) } },
	{ IN(STARTING), ON(DEADLINE), IF(READY), TO(LIT),
	  { DO(SET_UP), DO(CLEAR), DO(TRY_LATCH), DO(CHECK_PIN), DO(WATCH), DO(PULSE) } },
	{ IN(UNKNOWN), ON(KEEP), ALWAYS, TO(UNCLEARED) },

	/* Light from a chip that is powered. It may reset in the dark, or while the bus is busy. */
	{ IN(DARK), ON(LIGHT), IF(RESET_DUE), TO(DARK), { DO(CHECK_RESET) } },
	{ IN(UNCLEARED) | IN(LOWEST), ON(LIGHT), IF(RESET_DUE), TO(UNCLEARED),
	  { DO(CHECK_RESET) } },
	{ IN(UNCLEARED) | IN(LOWEST), ON(LIGHT), ALWAYS, TO(LIT),
	  { DO(WRITE), DO(CLEAR), DO(TRY_LATCH), DO(CHECK_PIN), DO(CHECK_RESET), DO(WATCH),
	    DO(PULSE) } },
	{ IN(DARK), ON(LIGHT), ALWAYS, TO(LIT), { DO(WRITE), DO(CHECK_RESET), DO(PULSE) } },
	/* The end of a flash must not wait for the bus, so its proof keeps the codes. */
	{ IN(LIT), ON(LIGHT), IF(ONLY_HELD) | IF(STOPS), TO(LIT), { DO(PULSE) } },
	{ IN(LIT), ON(LIGHT), ALWAYS, TO(LIT), { DO(WRITE), DO(PULSE) } },

	/*
	 * The checks. A reset is silent, and a loose FAULT wire reads as no fault. If they
	 * have to wait too long for the bus or a CPU, the watchdog cuts the light off.
	 */
	{ IN(LIT), ON(DEADLINE), IF(LATCH_DUE), TO(LIT), { DO(READ_LATCH) } },
	{ IN(LIT), ON(DEADLINE), IF(RESET_DUE), TO(LIT), { DO(CHECK_RESET) } },
	{ IN(LIT), ON(DEADLINE), IF(READ_BACK_DUE), TO(LIT), { DO(READ_BACK) } },
	{ IN(LIT), ON(DEADLINE), IF(PWMS_DUE), TO(LIT), { DO(READ_PWMS) } },
	{ IN(LOWEST), ON(DEADLINE), IF(RESET_DUE), TO(LOWEST), { DO(CHECK_RESET) } },
	{ IN(LIT), ON(DONE), IF(STALE), TO(UNCLEARED), { DO(STOP) } },

	/*
	 * Going dark. The last pulses may have latched a fault, or reset the chip. The power
	 * stays on for a second, so that blinking does not restart it. An external sequence gets
	 * the lowest codes for that time if a restart would overdrive an LED, or EN is missing.
	 */
	{ IN(LIT), ON(NO_LIGHT), IF(STOPS), TO(DARK),
	  { DO(STOP), DO(READ_LATCH), DO(CHECK_RESET) } },
	{ IN(LIT), ON(NO_LIGHT), ALWAYS, TO(UNCLEARED), { DO(READ_LATCH) } },
	{ IN_PULSING, ON(SUSPEND), ALWAYS, TO(UNCLEARED), { DO(STOP), DO(READ_LATCH) } },
	{ IN_RESTING | IN(HALTED), ON(NO_LIGHT), IF(IDLE), TO(OFF), { DO(REST), DO(POWER_OFF) } },
	{ IN(UNCLEARED), ON(NO_LIGHT), NOT(STOPS) | IF(SHORTED) | IF(CUTS_POWER), TO(OFF),
	  { DO(REST), DO(POWER_OFF) } },
	{ IN(UNCLEARED), ON(NO_LIGHT), NOT(STOPS) | IF(HAS_EN) | NOT(OVERDRIVES), TO(OFF),
	  { DO(POWER_OFF) } },
	{ IN(UNCLEARED), ON(NO_LIGHT), NOT(STOPS), TO(LOWEST), { DO(LOWER), DO(CLEAR) } },
	{ IN(UNKNOWN) | IN(SUSPENDED) | IN_FAILED, ON(NO_LIGHT), ALWAYS, TO(OFF),
	  { DO(STOP), DO(REST), DO(POWER_OFF) } },
	{ IN(OFF), ON(SUSPEND), ALWAYS, TO(SUSPENDED) },
	{ IN(UNKNOWN) | IN_POWERED | IN_FAILED, ON(SUSPEND), ALWAYS, TO(SUSPENDED),
	  { DO(STOP), DO(REST), DO(POWER_OFF) } },

	/*
	 * A fault. FAULT's interrupt has already stopped the timer's pulses, or has started
	 * the 20 ms after which EN drops. The request that follows leaves the faulty colour
	 * out. Under an external sequence, a short turns it into NO_LIGHT.
	 */
	{ IN_PULSING | IN(DARK), ON(FAULT_PIN), ALWAYS, TO(IDENTIFYING), { DO(READ_LATCH) } },
	{ IN(IDENTIFYING), ON(DONE), ALWAYS, TO(UNCLEARED), { DO(STOP) } },
	{ IN_STARTED, ON(NEW_FAULT), ALWAYS, TO(VERIFYING), { DO(STOP), DO(CHECK_RESET) } },
	{ IN(VERIFYING), ON(DONE), IF(STOPS), TO(UNCLEARED), { DO(REPORT) } },
	{ IN(VERIFYING), ON(DONE), ALWAYS, TO(UNCLEARED) },
	{ IN(LIT), ON(FAULT_CLEAR), NOT(STOPS) | IF(FAULTY), TO(UNCLEARED) },
	{ IN(LOCKED_OUT), ON(FAULT_CLEAR), ALWAYS, TO(BACK_OFF) },

	/* A drop of EN clears the latch. To learn the fault, light again and keep the bus. */
	{ IN_POWERED, ON(LATE), ALWAYS, TO(OFF), { DO(POWER_OFF), DO(STOP) } },
	{ IN(RELATCHING), ON(DEADLINE), IF(RELATCH_OVER), TO(IDENTIFYING), { DO(READ_LATCH) } },
	{ IN(RELATCHING), ON(DEADLINE), ALWAYS, TO(RELATCHING), { DO(READ_LATCH) } },

	/*
	 * A reset is a start-up. A fault that came with it is forgotten, but only once: a real
	 * short is believed at the second look, even if it resets the chip again. One that
	 * resets the chip before it can latch shows only as resets in a row.
	 */
	{ IN_STARTED, ON(RESET), IF(GIVEN_UP), TO(OFF), { DO(STOP), DO(REST), DO(POWER_OFF) } },
	{ IN(VERIFYING), ON(RESET), IF(SECOND_LOOK), TO(OFF), { DO(REST), DO(POWER_OFF) } },
	{ IN_STARTED, ON(RESET), NOT(WANTED), TO(OFF), { DO(REST), DO(POWER_OFF) } },
	{ IN_STARTED, ON(RESET), IF(STOPS), TO(STARTING), { DO(STOP) } },
	{ IN_STARTED, ON(RESET), ALWAYS, TO(STARTING), { DO(GUARD), DO(LIMIT), DO(CLEAR) } },

	/*
	 * A failure. A chip that cannot be checked may have reset, or hold a fault, so the
	 * LEDs go dark. If stopping the pulses does that, the power stays on, and the latch
	 * is read before they start again. No request ends the back-off.
	 */
	{ IN_STARTED, ON(FAILED), IF(STOPS), TO(HALTED), { DO(STOP) } },
	{ IN_POWERED, ON_FAILURE, ALWAYS, TO(BACK_OFF), { DO(POWER_OFF) } },
	{ IN(HALTED), ON(LIGHT) | ON(NO_LIGHT), NOT(PAUSED) | IF(UNREAD), TO(UNCLEARED),
	  { DO(READ_LATCH) } },
	{ IN(HALTED), ON(LIGHT), NOT(PAUSED), TO(STARTING) },
	{ IN(HALTED), ON(NO_LIGHT), NOT(UNREAD), TO(OFF), { DO(POWER_OFF) } },

	/* A failure to switch off. With EN low, PWMs that cannot be stopped hinder no suspend. */
	{ IN(SUSPENDED), ON_FAILURE, IF(STOPPING), TO(SUSPENDED), { DO(POWER_OFF) } },
	{ IN_OFF | IN(BACK_OFF), ON_FAILURE, ALWAYS, TO(STUCK), { DO(POWER_OFF) } },
	{ IN(STUCK), ON_FAILURE, ALWAYS, TO(STUCK) },
	{ IN(STUCK), ON(LIGHT), NOT(PAUSED), TO(BACK_OFF), { DO(POWER_OFF) } },
};

const char * const lm3435_state_names[LM3435_NUM_STATES] = {
	[LM3435_S_UNKNOWN] = "UNKNOWN",
	[LM3435_S_OFF] = "OFF",
	[LM3435_S_SUSPENDED] = "SUSPENDED",
	[LM3435_S_STARTING] = "STARTING",
	[LM3435_S_UNCLEARED] = "UNCLEARED",
	[LM3435_S_LIT] = "LIT",
	[LM3435_S_DARK] = "DARK",
	[LM3435_S_LOWEST] = "LOWEST",
	[LM3435_S_IDENTIFYING] = "IDENTIFYING",
	[LM3435_S_VERIFYING] = "VERIFYING",
	[LM3435_S_RELATCHING] = "RELATCHING",
	[LM3435_S_HALTED] = "HALTED",
	[LM3435_S_BACK_OFF] = "BACK_OFF",
	[LM3435_S_LOCKED_OUT] = "LOCKED_OUT",
	[LM3435_S_STUCK] = "STUCK",
};

const char * const lm3435_event_names[LM3435_NUM_EVENTS] = {
	[LM3435_E_LIGHT] = "LIGHT",
	[LM3435_E_NO_LIGHT] = "NO_LIGHT",
	[LM3435_E_SUSPEND] = "SUSPEND",
	[LM3435_E_KEEP] = "KEEP",
	[LM3435_E_FAULT_CLEAR] = "FAULT_CLEAR",
	[LM3435_E_DEADLINE] = "DEADLINE",
	[LM3435_E_FAULT_PIN] = "FAULT_PIN",
	[LM3435_E_DONE] = "DONE",
	[LM3435_E_NEW_FAULT] = "NEW_FAULT",
	[LM3435_E_RESET] = "RESET",
	[LM3435_E_FAILED] = "FAILED",
	[LM3435_E_CUT_OFF] = "CUT_OFF",
	[LM3435_E_LATE] = "LATE",
};

static const u8 lm3435_no_actions[] = { LM3435_A_NONE };

static bool lm3435_is_in(const struct lm3435_machine *m, unsigned int states)
{
	return states & BIT(m->state);
}

static bool lm3435_can(const struct lm3435_machine *m, unsigned int ability)
{
	return m->abilities & ability;
}

/* Each try would power a short that nothing but the loss of that power can end. */
static bool lm3435_tries_are_risky(const struct lm3435_machine *m)
{
	return !lm3435_can(m, LM3435_STOPS) && lm3435_can(m, LM3435_CUTS_POWER);
}

static bool lm3435_is_on_trial(const struct lm3435_machine *m)
{
	return m->retry.ms && ktime_before(m->worked_at, m->retry.end);
}

bool lm3435_machine_may_arm(const struct lm3435_machine *m, ktime_t now)
{
	/* A faulty colour that still gets pulses raises FAULT again and again. */
	if (m->faults && !lm3435_can(m, LM3435_STOPS))
		return false;

	return lm3435_can(m, LM3435_HAS_IRQ) && !lm343x_backoff_runs(&m->polling, now);
}

static ktime_t lm3435_idle_at(const struct lm3435_machine *m)
{
	return ktime_add_ms(m->lit_at, LM343X_POWER_DOWN_DELAY_MS);
}

static ktime_t lm3435_latch_due(const struct lm3435_machine *m)
{
	return ktime_add_ms(m->latch_at, m->poll_ms);
}

static ktime_t lm3435_reset_due(const struct lm3435_machine *m)
{
	return ktime_add_ms(m->checked_at, LM3435_CHECK_MS);
}

static ktime_t lm3435_read_back_due(const struct lm3435_machine *m)
{
	return ktime_add_ms(m->read_back_at, LM3435_READ_BACK_MS);
}

static ktime_t lm3435_pwms_due(const struct lm3435_machine *m)
{
	return lm3435_can(m, LM3435_HAS_PWMS) ? ktime_add_ms(m->pwms_read_at, LM3435_READ_BACK_MS) :
						KTIME_MAX;
}

/* Returns the conditions that hold, in the form of IF() and NOT(). */
static u64 lm3435_conditions(const struct lm3435_machine *m, ktime_t now)
{
	ktime_t soon = ktime_add_us(now, LM3435_CHECK_EARLY_US);
	/* A latch that holds one fault may not take a second. Arming needs FAULT low. */
	bool stale = m->repeats >= LM3435_POLLS_PER_CLEAR ||
		     (!m->armed && lm3435_machine_may_arm(m, now));
	u32 met = m->abilities;

	met |= m->wanted | m->held ? LM3435_WANTED : 0;
	met |= m->held && !m->wanted ? LM3435_ONLY_HELD : 0;
	met |= m->faults ? LM3435_FAULTY : 0;
	met |= m->faults & LM3435_ANY_SHORT ? LM3435_SHORTED : 0;
	met |= m->unread ? LM3435_UNREAD : 0;
	met |= m->lost ? LM3435_LOST : 0;
	met |= m->second_look ? LM3435_SECOND_LOOK : 0;
	met |= stale ? LM3435_STALE : 0;
	met |= lm343x_backoff_runs(&m->retry, now) ? LM3435_PAUSED : 0;
	met |= lm3435_is_on_trial(m) ? LM3435_ON_TRIAL : 0;
	met |= lm3435_machine_has_given_up(m) ? LM3435_GIVEN_UP : 0;
	met |= *m->actions == LM3435_A_STOP ? LM3435_STOPPING : 0;
	met |= now >= lm3435_idle_at(m) ? LM3435_IDLE : 0;
	met |= now >= m->ready_at ? LM3435_READY : 0;
	met |= now >= m->relatch_end ? LM3435_RELATCH_OVER : 0;
	met |= soon >= lm3435_latch_due(m) ? LM3435_LATCH_DUE : 0;
	met |= soon >= lm3435_reset_due(m) ? LM3435_RESET_DUE : 0;
	met |= soon >= lm3435_read_back_due(m) ? LM3435_READ_BACK_DUE : 0;
	met |= soon >= lm3435_pwms_due(m) ? LM3435_PWMS_DUE : 0;

	return (u64)~met << 32 | met;
}

static const struct lm3435_transition *lm3435_find_row(const struct lm3435_machine *m,
						       const struct lm3435_input *in)
{
	u64 met = lm3435_conditions(m, in->now);

	for (unsigned int i = 0; i < ARRAY_SIZE(lm3435_transitions); i++) {
		const struct lm3435_transition *row = &lm3435_transitions[i];

		if (lm3435_is_in(m, row->from) && (row->events & BIT(in->event)) &&
		    !(row->conditions & ~met))
			return row;
	}

	return NULL;
}

static enum lm3435_event lm3435_note_request(struct lm3435_machine *m,
					     const struct lm3435_input *in)
{
	m->wanted = in->event == LM3435_E_LIGHT ? in->colors : 0;
	m->held = 0;

	/* An external sequence pulses all colours or none. */
	if (m->wanted && !lm3435_can(m, LM3435_STOPS))
		m->wanted = LM3435_ALL_COLORS;
	if (lm3435_tries_are_risky(m) && (m->faults & LM3435_ANY_SHORT))
		m->wanted = 0;

	if (in->event == LM3435_E_LIGHT && !in->at_once)
		m->held = lm3435_proof_needed(&m->proof, in->now) & ~m->wanted;

	if (m->wanted || m->state == LM3435_S_LIT)
		m->lit_at = in->now;
	if (!m->wanted)
		m->restarted = false;

	if (in->event == LM3435_E_SUSPEND)
		return LM3435_E_SUSPEND;

	return m->wanted | m->held ? LM3435_E_LIGHT : LM3435_E_NO_LIGHT;
}

/* After a spurious interrupt: poll for a time that doubles with each. The first costs none. */
static void lm3435_note_spurious(struct lm3435_machine *m, ktime_t now)
{
	if (!m->polling.end || ktime_ms_delta(now, m->polling.end) > LM3435_POLLING_MAX_MS)
		m->polling = (struct lm343x_backoff){ .end = now };
	else
		lm343x_backoff_begin(&m->polling, now, LM3435_POLLING_MIN_MS,
				     LM3435_POLLING_MAX_MS);
}

static void lm3435_note_latch(struct lm3435_machine *m, const struct lm3435_input *in)
{
	m->latch_at = in->now;
	m->worked_at = in->now;
	m->suspected = in->faults & ~m->faults;
	m->repeats += !!in->faults;
	m->unread = lm3435_is_in(m, IN_PULSING) && !m->suspected;

	if (m->suspected || m->state == LM3435_S_IDENTIFYING)
		m->lost = false;
	if (!m->suspected && m->state == LM3435_S_IDENTIFYING)
		lm3435_note_spurious(m, in->now);
	if (!m->suspected && ktime_after(in->now, m->relatch_end))
		m->second_look = false;
}

static void lm3435_note_pulses(struct lm3435_machine *m, const struct lm3435_input *in)
{
	/* Infrequent pulses use up much of the 120 ms before a fault has even latched. */
	bool fast = in->pulses.rate_hz >= LM3435_FAST_RATE_HZ && !in->pulses.sparse;

	m->poll_ms = fast && m->armed && in->irq_reliable ? LM3435_CHECK_MS : LM3435_POLL_MS;
	m->restarted = false;
	lm3435_proof_update(&m->proof, &in->pulses, in->now);
}

static void lm3435_note_done(struct lm3435_machine *m, const struct lm3435_input *in)
{
	switch (*m->actions) {
	case LM3435_A_ENABLE:
		m->ready_at = ktime_add_us(in->now, m->startup_us);
		break;
	case LM3435_A_SET_UP:
		m->checked_at = in->now;
		m->read_back_at = in->now;
		break;
	case LM3435_A_CLEAR:
		m->armed = lm3435_machine_may_arm(m, in->now);
		m->repeats = 0;
		break;
	case LM3435_A_WATCH:
		m->latch_at = in->now;
		m->relatch_end = ktime_add_ms(in->now, LM3435_EXTERNAL_PROOF_MS);
		break;
	case LM3435_A_PULSE:
		lm3435_note_pulses(m, in);
		break;
	case LM3435_A_READ_LATCH:
		lm3435_note_latch(m, in);
		break;
	case LM3435_A_CHECK_RESET:
		m->checked_at = in->now;
		/* The chip has stood its pulses. */
		if (m->state == LM3435_S_LIT && m->unread && !in->unproved)
			m->faulty_tries = 0;
		break;
	case LM3435_A_READ_BACK:
		m->read_back_at = in->now;
		break;
	case LM3435_A_READ_PWMS:
		m->pwms_read_at = in->now;
		break;
	}
}

static void lm3435_note_reset(struct lm3435_machine *m, ktime_t now)
{
	if (ktime_ms_delta(now, m->reset_at) > LM3435_RESETS_APART_MS && !lm3435_is_on_trial(m))
		m->faulty_tries = 0;

	/* A board that cannot end the light needs its codes restored. */
	m->faulty_tries += lm3435_can(m, LM3435_STOPS | LM3435_CUTS_POWER);
	m->reset_at = now;
	m->ready_at = ktime_add_us(now, m->startup_us);
}

static void lm3435_note_failure(struct lm3435_machine *m, const struct lm3435_input *in)
{
	bool risky = lm3435_tries_are_risky(m) && m->state != LM3435_S_STUCK;

	if (ktime_ms_delta(m->worked_at, m->retry.end) > LM343X_RETRY_RESET_MS) {
		m->retry.ms = 0;
		m->faulty_tries = 0;
	}

	if (risky && in->fault_rose && lm3435_is_on_trial(m))
		m->faulty_tries++;

	lm343x_backoff_begin(&m->retry, in->now, LM343X_RETRY_MIN_MS,
			     risky ? LM3435_RETRY_MAX_EXTERNAL_MS : LM343X_RETRY_MAX_MS);
	if (!risky)
		m->retry.end = min(m->retry.end, ktime_add_ms(in->now, LM343X_RETRY_MAX_MS));
	m->restarted = false;
}

/* Returns the event to look up. */
static enum lm3435_event lm3435_note_event(struct lm3435_machine *m, const struct lm3435_input *in)
{
	switch (in->event) {
	case LM3435_E_LIGHT:
	case LM3435_E_NO_LIGHT:
	case LM3435_E_SUSPEND:
		return lm3435_note_request(m, in);
	case LM3435_E_DONE:
		lm3435_note_done(m, in);
		if (*m->actions == LM3435_A_READ_LATCH && m->suspected)
			return LM3435_E_NEW_FAULT;
		return LM3435_E_DONE;
	case LM3435_E_KEEP:
		m->checked_at = in->now;
		return LM3435_E_KEEP;
	case LM3435_E_RESET:
		lm3435_note_reset(m, in->now);
		/* Only the first restart comes without a back-off. */
		if (m->restarted && !lm3435_machine_has_given_up(m))
			return LM3435_E_FAILED;
		return LM3435_E_RESET;
	case LM3435_E_LATE:
		return m->restarted || m->lost || lm3435_is_on_trial(m) ||
		       !lm3435_is_in(m, IN_POWERED) ? LM3435_E_CUT_OFF : LM3435_E_LATE;
	default:
		return in->event;
	}
}

/* VERIFYING ends. The fault is believed, unless it is the first to come with a reset. */
static void lm3435_note_verdict(struct lm3435_machine *m, enum lm3435_event event)
{
	bool reset = event == LM3435_E_RESET;

	/* After a reset every colour reads as a short, so any may be the one that caused it. */
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (reset && lm3435_can(m, LM3435_STOPS) && (m->wanted & BIT(color)))
			m->suspected |= LM3435_SHORT(color);

	m->second_look = reset && !m->second_look;
	if (!m->second_look)
		m->faults |= m->suspected;
	m->suspected = 0;

	/* For a report that comes before the next request */
	if (lm3435_can(m, LM3435_STOPS))
		m->wanted &= ~lm3435_faulty_colors(m->faults);
}

static void lm3435_enter(struct lm3435_machine *m, const struct lm3435_transition *row,
			 const struct lm3435_input *in)
{
	static const struct lm3435_pulses none;
	bool was_pulsing = lm3435_is_in(m, IN_PULSING);

	if (m->state == LM3435_S_VERIFYING)
		lm3435_note_verdict(m, in->event);

	m->state = row->to;
	m->actions = row->actions;

	if (!lm3435_is_in(m, IN_PULSING))
		lm3435_proof_update(&m->proof, &none, in->now);
	else if (!was_pulsing)
		m->latch_at = in->now;

	if (!lm3435_is_in(m, IN_STARTED) || in->event == LM3435_E_FAULT_CLEAR) {
		/* PWMs that stop late cost EN, and with it a fault that only polling would find. */
		bool unseen = in->event == LM3435_E_LATE && !(m->armed && in->irq_reliable);

		m->lost |= m->unread && (in->fault_rose || unseen) && in->event != LM3435_E_RESET;
		m->unread = false;
	}

	if (in->event == LM3435_E_RESET || in->event == LM3435_E_LATE)
		m->restarted = true;
	if (BIT(in->event) & ON_FAILURE)
		lm3435_note_failure(m, in);

	/* A check is due after these, and after a flash so short that it has had none. */
	if ((BIT(in->event) & (ON_FAILURE | ON(NEW_FAULT))) ||
	    (was_pulsing && m->state == LM3435_S_DARK &&
	     ktime_ms_delta(m->checked_at, m->ready_at) < LM3435_CHECK_MS))
		m->checked_at = ktime_sub_ms(in->now, LM3435_CHECK_MS);
}

/* Move on to an action that this board needs. */
static void lm3435_skip_actions(struct lm3435_machine *m, ktime_t now)
{
	while (lm3435_action_conditions[*m->actions] &&
	       (lm3435_action_conditions[*m->actions] & ~lm3435_conditions(m, now)))
		m->actions++;

	/* The latch stays as it is until the first pulse, however long that had to wait. */
	if (*m->actions == LM3435_A_PULSE && !m->unread) {
		m->latch_at = now;
		m->unread = true;
	}
}

static bool lm3435_expects(const struct lm3435_machine *m, enum lm3435_event event)
{
	if (event >= LM3435_E_FAILED)
		return true;
	if (event <= LM3435_E_NO_LIGHT && lm3435_machine_is_busy(m))
		return false;

	return (event >= LM3435_E_DONE) == (*m->actions != LM3435_A_NONE);
}

/**
 * lm3435_machine_step() - pass an event to the machine
 * @m: The machine. lm3435_machine_action() then tells what to do next.
 * @in: The event, which is replaced by what the machine has made of it.
 *
 * Return: Whether it caused a transition.
 */
bool lm3435_machine_step(struct lm3435_machine *m, struct lm3435_input *in)
{
	const struct lm3435_transition *row;

	if (!lm3435_expects(m, in->event))
		return false;

	in->event = lm3435_note_event(m, in);
	if (in->event == LM3435_E_DONE) {
		m->actions++;
		lm3435_skip_actions(m, in->now);
		if (*m->actions != LM3435_A_NONE)
			return false;
	}

	row = lm3435_find_row(m, in);
	if (row) {
		lm3435_enter(m, row, in);
		lm3435_skip_actions(m, in->now);
	}

	if (in->event == LM3435_E_FAULT_CLEAR) {
		m->faults = 0;
		m->faulty_tries = 0;
		m->polling = (struct lm343x_backoff){};
		m->retry = (struct lm343x_backoff){};
	}

	return row;
}

/* When to pass in the request again, and then %LM3435_E_DEADLINE. May be %KTIME_MAX. */
ktime_t lm3435_machine_deadline(const struct lm3435_machine *m)
{
	switch (m->state) {
	case LM3435_S_STARTING:
		return m->ready_at;
	case LM3435_S_RELATCHING:
		return ktime_add_ms(m->latch_at, LM3435_RELATCH_POLL_MS);
	case LM3435_S_LIT:
		return min3(min(lm3435_latch_due(m), lm3435_reset_due(m)),
			    min(lm3435_read_back_due(m), lm3435_pwms_due(m)),
			    lm3435_proof_due(&m->proof, m->held));
	case LM3435_S_LOWEST:
		return min(lm3435_reset_due(m), lm3435_idle_at(m));
	case LM3435_S_UNCLEARED:
	case LM3435_S_DARK:
		return lm3435_idle_at(m);
	case LM3435_S_HALTED:
		return m->wanted ? m->retry.end : min(m->retry.end, lm3435_idle_at(m));
	case LM3435_S_BACK_OFF:
	case LM3435_S_STUCK:
		return m->retry.end;
	default:
		return KTIME_MAX;
	}
}

/* The time from which the watchdog is to count, or 0 to leave it as it is */
ktime_t lm3435_machine_checked_at(const struct lm3435_machine *m)
{
	/* No pulses need watching, or nothing could end them. */
	if (lm3435_can(m, LM3435_STOPS) ? !m->unread : !lm3435_can(m, LM3435_HAS_EN))
		return 0;

	if (m->state == LM3435_S_LOWEST)
		return m->checked_at;

	return lm3435_is_in(m, IN_PULSING) ? min(m->latch_at, m->checked_at) : 0;
}

void lm3435_machine_init(struct lm3435_machine *m, unsigned int abilities, u32 startup_us)
{
	*m = (struct lm3435_machine){
		.abilities = abilities,
		.startup_us = startup_us,
		.actions = lm3435_no_actions,
		/* So that a chip is idle from the start, however soon after boot that is */
		.lit_at = -ms_to_ktime(LM343X_POWER_DOWN_DELAY_MS),
	};
}
