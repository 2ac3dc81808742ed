/* SPDX-License-Identifier: GPL-2.0-only */
/* The LM3435's state machine, whose transitions are in machine.c. No I/O. */

#ifndef LM3435_MACHINE_H
#define LM3435_MACHINE_H

#include "../common/backoff.h"
#include "proof.h"

enum lm3435_state {
	LM3435_S_UNKNOWN,	/* as the boot loader left it */
	LM3435_S_OFF,
	LM3435_S_SUSPENDED,	/* off, but anything may happen to it meanwhile */
	LM3435_S_STARTING,	/* enabled or reset: VOUT is settling, so no fault is valid */
	LM3435_S_UNCLEARED,	/* started, but the latch must be cleared before any light */
	LM3435_S_LIT,
	LM3435_S_DARK,		/* without pulses, and ready for more */
	LM3435_S_LOWEST,	/* an external sequence pulses the lowest codes */
	LM3435_S_IDENTIFYING,	/* the FAULT pin rose, and the latch is being read */
	LM3435_S_VERIFYING,	/* it holds a new fault, which a reset may have caused */
	LM3435_S_RELATCHING,	/* lit, until a fault that was lost with EN latches again */
	LM3435_S_HALTED,	/* after a failure: no pulses, but the latch keeps its faults */
	LM3435_S_BACK_OFF,	/* after a failure: off */
	LM3435_S_LOCKED_OUT,	/* off until fault_clear, after too many faulty tries */
	LM3435_S_STUCK,		/* switching off failed */
	LM3435_NUM_STATES,
};

enum lm3435_event {
	/* Between transitions */
	LM3435_E_LIGHT,		/* a request, which the machine may turn into the next */
	LM3435_E_NO_LIGHT,
	LM3435_E_SUSPEND,	/* or a shutdown, or an unbind */
	LM3435_E_KEEP,		/* the boot loader left the chip lit */
	LM3435_E_FAULT_CLEAR,
	LM3435_E_DEADLINE,
	LM3435_E_FAULT_PIN,
	/* The outcome of an action */
	LM3435_E_DONE,
	LM3435_E_NEW_FAULT,	/* what the machine makes of DONE, if the latch held one */
	LM3435_E_RESET,		/* a register has lost its value */
	/* At any time */
	LM3435_E_FAILED,	/* an I/O error, or the watchdog has stopped the pulses */
	LM3435_E_CUT_OFF,	/* the same, and EN has been forced low */
	LM3435_E_LATE,		/* EN has been forced low, as FAULT was not served in time */
	LM3435_NUM_EVENTS,
};

enum lm3435_action {
	LM3435_A_NONE,
	LM3435_A_REPORT,	/* tell user space now, before work that takes time */
	LM3435_A_SUPPLY,	/* switch VIN and SVDD on */
	LM3435_A_GUARD,		/* take the bus, and have the watchdog bound the start-up */
	LM3435_A_ENABLE,	/* raise EN */
	LM3435_A_ARM,		/* arm FAULT's interrupt during the start-up */
	LM3435_A_LIMIT,		/* write the plan's codes as soon as the chip answers */
	LM3435_A_SET_UP,	/* check for a reset, and write the plan's codes */
	LM3435_A_WRITE,		/* write those of the plan's codes that differ */
	LM3435_A_LOWER,		/* write the lowest codes */
	LM3435_A_CLEAR,		/* turn fault reporting off, which clears the latch */
	LM3435_A_TRY_LATCH,	/* fail unless it can be read */
	LM3435_A_CHECK_PIN,	/* fail unless the FAULT pin is low */
	LM3435_A_WATCH,		/* turn reporting on, and arm FAULT's interrupt */
	LM3435_A_PULSE,		/* start or change the pulses */
	LM3435_A_STOP,		/* stop them */
	LM3435_A_READ_LATCH,
	LM3435_A_CHECK_RESET,	/* if that is due */
	LM3435_A_READ_BACK,	/* FLT_RPT or DELAY */
	LM3435_A_READ_PWMS,
	LM3435_A_REST,		/* without EN: the lowest codes, whatever the chip holds */
	LM3435_A_POWER_OFF,	/* drop EN, and switch the supplies off */
	LM3435_NUM_ACTIONS,
};

/* What the board and its source of pulses can do */
#define LM3435_STOPS		BIT(0)	/* the driver makes the pulses, for each colour */
#define LM3435_HAS_PWMS		BIT(1)	/* on hardware that may change them by itself */
#define LM3435_HAS_EN		BIT(2)
#define LM3435_CUTS_POWER	BIT(3)	/* by EN or by VIN */
#define LM3435_HAS_IRQ		BIT(4)	/* for FAULT */
#define LM3435_OVERDRIVES	BIT(5)	/* R(IREF) gives an LED more than its limit */

/**
 * struct lm3435_input - an event, and what goes with it
 * @event: The event.
 * @now: Its time.
 * @fault_rose: FAULT has risen since the latch was cleared.
 * @irq_reliable: Its interrupt is unlikely to be lost.
 * @colors: With %LM3435_E_LIGHT, the colours that are asked for and sound. May be 0.
 * @at_once: With %LM3435_E_LIGHT, no colour may stay lit for a proof.
 * @faults: After %LM3435_A_READ_LATCH, what the latch holds.
 * @unproved: After %LM3435_A_CHECK_RESET, there have been too few pulses to show a short.
 * @pulses: After %LM3435_A_PULSE, the pulses that are being made.
 */
struct lm3435_input {
	enum lm3435_event event;
	ktime_t now;
	bool fault_rose;
	bool irq_reliable;
	unsigned int colors;
	bool at_once;
	unsigned long faults;
	bool unproved;
	struct lm3435_pulses pulses;
};

struct lm3435_machine {
	unsigned int abilities;		/* LM3435_STOPS and so on */
	u32 startup_us;			/* from EN or a reset to a settled VOUT */

	enum lm3435_state state;
	u8 wanted;			/* the colours of the last request */
	u8 held;			/* others, which stay lit until they are proved */
	struct lm3435_proof proof;
	const u8 *actions;		/* those still to do, up to LM3435_A_NONE */

	u8 faults;			/* LM3435_OPEN() and _SHORT(), until fault_clear */
	u8 suspected;			/* while verifying */
	bool second_look;		/* a fault came with a reset, and was not believed */
	bool unread;			/* there have been pulses since the latch was read */
	bool lost;			/* EN dropped while the latch held an unread fault */
	u8 repeats;			/* reads since clearing that found known faults */
	bool armed;			/* FAULT's interrupt, when the latch was cleared */
	u8 poll_ms;			/* how often the latch is read */
	struct lm343x_backoff polling;	/* after a spurious interrupt */

	struct lm343x_backoff retry;
	bool restarted;			/* without a back-off, and not lit since */
	u8 faulty_tries;		/* they met a reset, or failed after FAULT rose */

	ktime_t ready_at;		/* the end of the start-up time */
	ktime_t relatch_end;		/* when a lasting fault will have latched again */
	ktime_t lit_at;			/* when light was last asked for, or given */
	ktime_t latch_at;		/* when the latch was last known */
	ktime_t worked_at;		/* when it was last read */
	ktime_t checked_at;		/* for a reset */
	ktime_t reset_at;		/* when one was last found */
	ktime_t read_back_at;
	ktime_t pwms_read_at;
};

extern const char * const lm3435_state_names[LM3435_NUM_STATES];
extern const char * const lm3435_event_names[LM3435_NUM_EVENTS];

void lm3435_machine_init(struct lm3435_machine *m, unsigned int abilities, u32 startup_us);
bool lm3435_machine_step(struct lm3435_machine *m, struct lm3435_input *in);
ktime_t lm3435_machine_deadline(const struct lm3435_machine *m);
ktime_t lm3435_machine_checked_at(const struct lm3435_machine *m);
bool lm3435_machine_may_arm(const struct lm3435_machine *m, ktime_t now);

static inline enum lm3435_action lm3435_machine_action(const struct lm3435_machine *m)
{
	return *m->actions;
}

static inline bool lm3435_machine_has_failed(const struct lm3435_machine *m)
{
	return m->state >= LM3435_S_HALTED;
}

#define LM3435_MAX_FAULTY_TRIES	5

static inline bool lm3435_machine_has_given_up(const struct lm3435_machine *m)
{
	return m->faulty_tries >= LM3435_MAX_FAULTY_TRIES;
}

/* The wait for the deadline is short, and no request can change what follows it. */
static inline bool lm3435_machine_is_busy(const struct lm3435_machine *m)
{
	return m->state == LM3435_S_STARTING || m->state == LM3435_S_RELATCHING;
}

/* The same request again would only repeat the last transition. */
static inline bool lm3435_machine_is_settled(const struct lm3435_machine *m)
{
	return m->state == LM3435_S_LIT || m->state == LM3435_S_STUCK;
}

/* A check may come so much early, to share a wake-up with another. */
#define LM3435_CHECK_EARLY_US	1000

#endif
