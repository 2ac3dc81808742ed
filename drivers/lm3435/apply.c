// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's apply step: brings the hardware in line with the request, and checks the chip */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "lm3435.h"

#define LM3435_CHECK_EARLY_US	1000

static const struct lm3435_check * const lm3435_checks[] = {
	&lm3435_fault_check, &lm3435_reset_check, &lm3435_read_back_check, &lm3435_pwm_check,
	/* Again, as another user of the bus may have come between the reads of the PWMs. */
	&lm3435_fault_check, &lm3435_reset_check,
};

/* A shorted LED that cannot be left out is stopped through EN or the supply, if there is one. */
static bool lm3435_must_power_off(struct lm3435 *chip)
{
	return (chip->faults & LM3435_ANY_SHORT) && chip->off_method != LM3435_OFF_BY_CTRL &&
	       (chip->enable || chip->vin.regulator);
}

static void lm3435_make_plan(struct lm3435 *chip, struct lm3435_plan *plan)
{
	u32 levels[LM3435_NUM_COLORS];

	scoped_guard(spinlock_irqsave, &chip->core.request_lock)
		memcpy(levels, chip->request, sizeof(levels));

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		levels[color] = lm343x_derate(&chip->core, levels[color]);

	lm3435_plan(plan, &chip->board, &chip->timing, levels, chip->faults);
	if (lm3435_must_power_off(chip))
		plan->lit = 0;
	if (chip->seq_ops->plan)
		chip->seq_ops->plan(chip, plan);
}

static int lm3435_switch_on(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	int ret;

	chip->at_min_codes = false;

	ret = lm3435_power_on(chip) ?: lm3435_settings_write(chip, plan->codes);
	if (ret)
		return ret;

	ret = lm3435_monitor_start(chip);
	if (ret)
		return ret;

	if (lm3435_forced_off(chip))
		return -ECANCELED;

	return chip->seq_ops->start ? chip->seq_ops->start(chip, plan) : 0;
}

static int lm3435_set_min_codes(struct lm3435 *chip)
{
	static const u16 codes[] = { LM3435_CODE_MIN, LM3435_CODE_MIN, LM3435_CODE_MIN };
	int ret;

	if (chip->at_min_codes)
		return 0;

	/* Do not enable a supply only for this. */
	if (chip->vin.regulator && !chip->vin.on) {
		lm3435_bus_unlock(chip);
		if (!lm343x_supply_may_be_on(&chip->vin))
			return 0;
	}

	lm3435_monitor_stop(chip);

	/* No periodic check will follow, so look for a reset now. */
	chip->regs_suspect = true;

	ret = lm3435_power_on(chip) ?: lm3435_settings_write(chip, codes);
	if (ret)
		return ret;

	/* Such low currents read as shorts. */
	ret = lm3435_bus_write(chip, LM3435_REG_FLT_RPT, 0);
	chip->at_min_codes = !ret;

	return ret;
}

static int lm3435_switch_off(struct lm3435 *chip)
{
	bool may_stay_powered = chip->off_method == LM3435_OFF_BY_CTRL;
	int ret = 0;

	/* Even if the supply is to be disabled, as another consumer may keep it on */
	if (chip->off_method == LM3435_OFF_BY_MIN_CODES) {
		ret = lm3435_set_min_codes(chip);
		may_stay_powered = !ret && !lm3435_must_power_off(chip);
	}

	if (may_stay_powered && lm343x_power_down_delayed(&chip->core))
		return 0;

	return lm3435_power_off(chip) ?: ret;
}

/* A chip that does not answer may have been reset, or hold a fault: switch the LEDs off. */
static void lm3435_handle_error(struct lm3435 *chip)
{
	if (chip->powered)
		lm3435_stop_pulses(chip);
	if (chip->off_method != LM3435_OFF_BY_CTRL || chip->core.mode != LM343X_RUNNING ||
	    READ_ONCE(chip->enable_forced_low))
		lm3435_power_off(chip);

	chip->lit = false;
	chip->regs_suspect = true;
}

static void lm3435_update_status(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	struct lm343x_status *status = &chip->core.status;

	status->faults = chip->faults;

	/* An external sequence may pulse a colour that the board lacks. */
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (!(chip->board.colors & BIT(color)))
			status->faults &= ~LM3435_OPEN(color);

	if (!plan->requested)
		status->state = LM343X_OFF;
	else if (!plan->lit)
		status->state = LM343X_BLOCKED;
	else
		status->state = chip->powered ? LM343X_ON : LM343X_STARTING;

	if (chip->at_min_codes)
		status->detection = LM343X_DETECT_NONE;
	else if (lm3435_fault_pin_may_arm(chip) && lm3435_fault_pin_is_reliable(chip))
		status->detection = LM343X_DETECT_FULL;
	else
		status->detection = LM343X_DETECT_PARTIAL;
}

/* Pick up any new fault, which changes @plan, and switch the LEDs on or off. */
static int lm3435_switch(struct lm3435 *chip, struct lm3435_plan *plan)
{
	unsigned long known = chip->faults;
	int ret;

	ret = lm3435_fault_update(chip, plan->lit);
	if (chip->faults != known)
		lm3435_make_plan(chip, plan);

	/* A failure to read the latch no longer matters once the power is off. */
	if (!plan->lit)
		return lm3435_switch_off(chip) ?: (chip->powered ? ret : 0);
	if (ret)
		return ret;

	if (lm343x_in_backoff(&chip->core))
		return -EAGAIN;

	/* Report a fault before the transfers that bring the other colours back. */
	if (!chip->core.io_error) {
		lm3435_update_status(chip, plan);
		lm343x_report_status(&chip->core);
	}

	return lm3435_switch_on(chip, plan);
}

/* Make @plan from the latest request, and carry it out. */
static int lm3435_update(struct lm3435 *chip, struct lm3435_plan *plan)
{
	int ret;

	lm3435_make_plan(chip, plan);
	ret = plan->lit ? 0 : lm3435_stop_pulses(chip);
	if (plan->lit || chip->lit)
		lm343x_delay_power_down(&chip->core);

	ret = ret ?: lm3435_switch(chip, plan);
	chip->lit = plan->lit;

	return ret;
}

static ktime_t lm3435_next_check(struct lm3435 *chip)
{
	ktime_t next = KTIME_MAX;

	for (unsigned int i = 0; i < ARRAY_SIZE(lm3435_checks); i++)
		next = min(next, lm3435_checks[i]->due(chip));

	return next;
}

/* While the bus is held, one that is nearly due runs too, and so needs no wake-up of its own. */
static bool lm3435_check_is_due(struct lm3435 *chip, const struct lm3435_check *check)
{
	ktime_t by = ktime_add_us(ktime_get(), chip->bus_locked ? LM3435_CHECK_EARLY_US : 0);

	return !ktime_before(by, check->due(chip));
}

/* The request comes first, and again after each check, so it waits for one read at most. */
static int lm3435_update_and_check(struct lm3435 *chip, struct lm3435_plan *plan)
{
	int ret = lm3435_update(chip, plan);

	/* Wait for the bus first, so that checks which fall due meanwhile need not wait again. */
	if (!ret && plan->lit && !ktime_before(ktime_get(), lm3435_next_check(chip)))
		lm3435_bus_lock(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(lm3435_checks) && !ret && plan->lit; i++)
		if (lm3435_check_is_due(chip, lm3435_checks[i]))
			ret = lm3435_checks[i]->run(chip) ?: lm3435_update(chip, plan);

	/* Serve FAULT while the bus is held. If the pin is stuck, two reads switch to polling. */
	for (unsigned int i = 0; i < 2 && !ret && plan->lit && lm3435_fault_pending(chip); i++)
		ret = lm3435_update(chip, plan);

	if (!ret && plan->lit)
		lm343x_schedule_apply_at(&chip->core, lm3435_next_check(chip));

	return ret;
}

static int lm3435_apply(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);
	struct lm3435_plan plan;
	int ret;

	ret = lm3435_update_and_check(chip, &plan);

	/* If EN was dropped after FAULT, or in place of stopping the PWMs, power up again. */
	if (ret == -ECANCELED && lm3435_forced_off(chip) &&
	    !lm343x_watchdog_expired(&core->watchdog))
		ret = lm3435_power_drop_enable(chip) ?: lm3435_update_and_check(chip, &plan);
	if (ret == -ECANCELED)
		ret = lm343x_watchdog_error(core);

	if (ret) {
		lm3435_handle_error(chip);
		plan.lit = 0;
	}
	lm3435_bus_unlock(chip);
	lm3435_update_status(chip, &plan);

	/* The chip may be reset before the driver runs again. */
	if (core->mode != LM343X_RUNNING)
		chip->at_min_codes = false;

	return ret;
}

static void lm3435_force_off(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);

	chip->seq_ops->force_off(chip);
}

static void lm3435_panic(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);

	if (chip->seq_ops->panic)
		chip->seq_ops->panic(chip);
	lm343x_enable_panic(chip->enable);
}

static const char * const lm3435_fault_names[] = {
	"red-open", "red-short", "green-open", "green-short", "blue-open", "blue-short",
};

const struct lm343x_ops lm3435_ops = {
	.apply = lm3435_apply,
	.set_brightness = lm3435_led_set,
	.clear_faults = lm3435_forget_faults,
	.force_off = lm3435_force_off,
	.panic = lm3435_panic,
	.fault_names = lm3435_fault_names,
	.num_faults = ARRAY_SIZE(lm3435_fault_names),
};
