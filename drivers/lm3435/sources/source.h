/* SPDX-License-Identifier: GPL-2.0-only */
/* The sources of the LM3435's sequence: the pulses on its CTRL pins */

#ifndef LM3435_SOURCE_H
#define LM3435_SOURCE_H

#include <linux/pwm.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../../common/backoff.h"
#include "../../common/lm343x.h"
#include "../proof.h"
#include "../sync.h"
#include "waveform.h"

struct lm3435;

/**
 * struct lm3435_source - a source of the pulses
 * @abilities: %LM3435_STOPS and %LM3435_HAS_PWMS, as they apply.
 * @init: Prepare it, once the GPIOs have been requested.
 * @check_timing: Return NULL if it can follow the timing, else why not. It may round the
 *	rate. Without this, the user cannot set a timing.
 * @follow: Fit the timing to the sync signal, before each plan. Without this, it takes none.
 * @plan: Fit the plan to the hardware, without I/O.
 * @needs_bus: Whether @start, or for a NULL plan @stop, would use a device that may be on
 *	the chip's bus.
 * @start: Pulse the colours that the plan lights, and correct @pulses if that is not once in
 *	each frame. It starts nothing once FAULT has risen. A positive result asks for another
 *	call in so many microseconds.
 * @stop: Stop the pulses. A positive result is the microseconds that the last may take.
 * @read_back: Fail if the hardware has changed by itself.
 * @is_unproved: Whether the sync signal has yet to give a lit colour three pulses in a row.
 * @reload: These colours need a loading pulse if they start after a pause.
 * @fault: FAULT rose: stop the pulses, from its interrupt. Without this, EN protects the LEDs.
 * @halt: The same from a &struct lm343x_timer.
 * @panic: The same without a lock.
 *
 * Only @init is required, and with %LM3435_STOPS also @start, @stop and @reload.
 */
struct lm3435_source {
	unsigned int abilities;
	int (*init)(struct lm3435 *chip);
	const char *(*check_timing)(struct lm3435 *chip, struct lm3435_timing *timing);
	void (*follow)(struct lm3435 *chip);
	void (*plan)(struct lm3435 *chip, struct lm3435_plan *plan);
	bool (*needs_bus)(struct lm3435 *chip, const struct lm3435_plan *plan);
	int (*start)(struct lm3435 *chip, const struct lm3435_plan *plan,
		     struct lm3435_pulses *pulses);
	int (*stop)(struct lm3435 *chip);
	int (*read_back)(struct lm3435 *chip);
	bool (*is_unproved)(struct lm3435 *chip);
	void (*reload)(struct lm3435 *chip, unsigned int colors);
	void (*fault)(struct lm3435 *chip);
	void (*halt)(struct lm3435 *chip);
	void (*panic)(struct lm3435 *chip);
};

/* The state of sync-input.c */
struct lm3435_sync_input {
	int irq;			/* 0 without sync-gpios */
	bool listening;			/* the apply step has enabled it */
	struct hrtimer unmask_timer;
	struct work_struct edge_work;	/* wakes poll() after an edge */
	struct delayed_work state_work;	/* and when they stop */

	raw_spinlock_t lock;		/* guards all below, and nests inside the timer's */
	struct lm3435_sync sync;
	bool timer_waits;		/* for the next edge */
	enum lm3435_sync_state notified;
	ktime_t quiet_at;		/* an edge before then is noise */
	struct lm343x_backoff masking;	/* for noise */
	bool masked;
	bool just_unmasked;
};

/* The state of timer.c */
struct lm3435_timer {
	struct gpio_desc *ctrl[LM3435_NUM_COLORS];
	struct gpio_desc *fault;	/* the FAULT pin, if reading it does not sleep */
	struct lm343x_timer edge;	/* fires at each */
	struct lm3435_sync_input input;

	raw_spinlock_t raw_lock;	/* guards the pins and all below */
	unsigned long flags;		/* the interrupt state of its holder */
	spinlock_t lock;		/* takes its place if the timer is threaded */
	struct lm3435_cursor cursor;
	ktime_t wake_at;		/* for the cursor's next edge */
	bool running;
	int high;			/* the colour whose pin is high, or LM3435_NO_COLOR */
	unsigned int stale;		/* colours with a new code since their last pulse */

	/* Only for synced frames */
	ktime_t lit_at;			/* when that pin's light began, or KTIME_MAX */
	struct lm3435_tally tallies[LM3435_NUM_COLORS];
};

/* The state of pwm.c and its helpers */
struct lm3435_pwms {
	struct lm3435_channel {
		struct fwnode_handle *node;	/* the colour's */
		struct pwm_device *pwm;
		u32 offset_ns;			/* as last asked for */
		u32 duty_ns;			/* the same; 0 for off */
		struct pwm_waveform rounded;	/* what the provider made of them */
		bool valid;			/* the hardware is known to have that */
	} channels[LM3435_NUM_COLORS];
	struct lm3435_counter counter;
	unsigned int nominal_hz;		/* the frame rate that the device tree asks for */
	ktime_t written_at;
	struct lm3435_waveform slots[LM3435_NUM_COLORS];	/* where pulses may be under way */
	unsigned int stale;			/* colours with a new code since they were loaded */
	unsigned int loading;			/* those of them that are being loaded */
};

#endif
