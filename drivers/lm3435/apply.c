// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's apply step: passes what has happened to the machine, and has its actions done */

#include <linux/cleanup.h>
#include <linux/string.h>

#include "lm3435.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Each check, and the pin, twice. On a very slow bus they would else never leave it to others. */
#define LM3435_MAX_ROUNDS	8

/* The machine turns a second restart in a row into a failure, whose cause only it knows. */
static void lm3435_log_restart(struct lm3435 *chip, enum lm3435_event cause)
{
	if (cause == LM3435_E_RESET)
		lm343x_log_if_error(&chip->core, -EIO, "the chip keeps losing its settings");
	else if (cause == LM3435_E_LATE)
		lm343x_watchdog_error(&chip->core);
}

static bool lm3435_step(struct lm3435 *chip, struct lm3435_input *in)
{
	struct lm3435_machine *m = &chip->machine;
	enum lm3435_event event = in->event;
	enum lm3435_state from = m->state;
	ktime_t checked_at;
	bool moved;

	in->now = ktime_get();
	in->fault_rose = lm3435_fault_rose(chip);
	in->irq_reliable = lm3435_irq_is_reliable(chip);
	moved = lm3435_machine_step(m, in);

	checked_at = lm3435_machine_checked_at(m);
	if (checked_at)
		lm343x_watchdog_feed(&chip->core, checked_at);

	if (!moved)
		return false;

	trace_lm3435_transition(chip->core.dev, from, in->event, m->state);
	if (in->event == LM3435_E_NEW_FAULT)
		trace_lm3435_fault(chip->core.dev, m->suspected);
	if (in->event != event)
		lm3435_log_restart(chip, event);

	return true;
}

static void lm3435_do_actions(struct lm3435 *chip)
{
	enum lm3435_action action;

	while ((action = lm3435_machine_action(&chip->machine))) {
		struct lm3435_input outcome = {};

		outcome.event = lm3435_act(chip, action, &outcome);
		lm3435_step(chip, &outcome);
	}
}

/* Returns whether it caused a transition. */
static bool lm3435_handle(struct lm3435 *chip, enum lm3435_event event)
{
	bool moved = lm3435_step(chip, &(struct lm3435_input){ .event = event });

	lm3435_do_actions(chip);

	return moved;
}

static bool lm3435_handle_cut_off(struct lm3435 *chip)
{
	if (lm3435_is_cut_off(chip))
		return lm3435_handle(chip, lm3435_cut_off_event(chip, 0));

	return lm3435_fault_rose(chip) && lm3435_handle(chip, LM3435_E_FAULT_PIN);
}

static bool lm3435_handle_deadline(struct lm3435 *chip)
{
	ktime_t by = ktime_add_us(ktime_get(), chip->bus.locked ? LM3435_CHECK_EARLY_US : 0);

	if (ktime_before(by, lm3435_machine_deadline(&chip->machine)))
		return false;

	/* Wait for the bus first, so that checks which fall due meanwhile need not wait again. */
	if (chip->machine.state == LM3435_S_LIT && !chip->bus.locked)
		lm3435_wait(chip);

	return lm3435_handle(chip, LM3435_E_DEADLINE);
}

/* Returns whether @levels have changed. */
static bool lm3435_update_levels(struct lm3435 *chip, u32 *levels)
{
	struct lm343x *core = &chip->core;
	u32 before[LM3435_NUM_COLORS];

	memcpy(before, levels, sizeof(before));
	scoped_guard(spinlock_irqsave, &core->request_lock)
		memcpy(levels, chip->request, sizeof(before));

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		levels[color] = lm343x_derate(core, levels[color]);

	lm3435_balance(levels, &chip->board, chip->gains, lm343x_cooling_factor(core));

	return memcmp(levels, before, sizeof(before));
}

static bool lm3435_handle_request(struct lm3435 *chip, u32 *levels)
{
	struct lm3435_machine *m = &chip->machine;
	struct lm343x *core = &chip->core;
	struct lm3435_input in = {
		.event = core->mode == LM343X_RUNNING ? LM3435_E_LIGHT : LM3435_E_SUSPEND,
		.at_once = lm343x_is_overheated(core),
	};
	bool moved;

	if (chip->source->follow)
		chip->source->follow(chip);

	lm3435_update_levels(chip, levels);
	lm3435_plan(&chip->plan, &chip->board, &chip->timing, levels, m->faults);
	in.colors = chip->plan.lit;
	moved = lm3435_step(chip, &in);

	/* A new sequence waits for the proof of a colour that it lacks. */
	if (m->held & ~lm3435_timing_colors(&chip->timing) && (m->abilities & LM3435_STOPS))
		lm3435_plan(&chip->plan, &chip->board, &chip->plan_timing, levels, m->faults);
	else
		chip->plan_timing = chip->timing;

	lm3435_plan_hold(&chip->plan, m->held);
	if (chip->source->plan)
		chip->source->plan(chip, &chip->plan);

	lm3435_do_actions(chip);

	return moved;
}

/* Until the machine has done what it can for the latest request */
static void lm3435_follow_request(struct lm3435 *chip, u32 *levels)
{
	const struct lm3435_machine *m = &chip->machine;

	do {
		while (lm3435_machine_is_busy(m)) {
			lm3435_wait(chip);
			if (!lm3435_handle_cut_off(chip))
				lm3435_handle(chip, LM3435_E_DEADLINE);
		}
	} while (lm3435_handle_request(chip, levels) && !lm3435_machine_is_settled(m));
}

static int lm3435_apply(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);
	unsigned int requests = READ_ONCE(chip->requests), rounds = LM3435_MAX_ROUNDS;
	u32 levels[LM3435_NUM_COLORS] = {};

	if (core->lit_at_boot)
		lm3435_handle(chip, LM3435_E_KEEP);
	if (chip->clear_requested)
		lm3435_handle(chip, LM3435_E_FAULT_CLEAR);
	chip->clear_requested = false;

	lm3435_handle_cut_off(chip);
	lm3435_follow_request(chip, levels);
	WRITE_ONCE(chip->requests_applied, requests);

	/* A new request comes before the next check, so it waits for one at most. */
	while (rounds-- && (lm3435_handle_cut_off(chip) || lm3435_handle_deadline(chip)))
		if (chip->machine.state != LM3435_S_LIT || lm3435_update_levels(chip, levels))
			lm3435_follow_request(chip, levels);

	lm3435_release_bus(chip);
	lm3435_report(chip);
	lm343x_schedule_apply_at(core, lm3435_machine_deadline(&chip->machine));

	return lm3435_machine_has_failed(&chip->machine) ? -EIO : 0;
}

static void lm3435_clear_faults(struct lm343x *core)
{
	to_lm3435(core)->clear_requested = true;
}

static struct attribute *lm3435_faults[] = {
	LM343X_FAULT("red-open"), LM343X_FAULT("red-short"),
	LM343X_FAULT("green-open"), LM343X_FAULT("green-short"),
	LM343X_FAULT("blue-open"), LM343X_FAULT("blue-short"),
	LM343X_FAULT("io-error"),
	NULL
};

const struct lm343x_ops lm3435_ops = {
	.apply = lm3435_apply,
	.set_brightness = lm3435_led_set,
	.clear_faults = lm3435_clear_faults,
	.force_off = lm3435_cut_off_now,
	.panic = lm3435_cut_off_panic,
	.faults = { .name = "fault_counts", .attrs = lm3435_faults },
	.num_faults = 2 * LM3435_NUM_COLORS,
};
