// SPDX-License-Identifier: GPL-2.0-only
/* The LM3431's apply step: samples the status pins, and sets DIM and EN to match the request */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "lm3431.h"

/* A board that drives DIM itself is taken to be at RD-169's darkest, 20 %. */
#define LM3431_OWN_DUTY_DIVISOR	5
/* The minimum duty of light that stays on for a check: 3 % */
#define LM3431_VERIFY_DUTY_DIVISOR	32

static u32 lm3431_requested_on_time(struct lm3431 *chip)
{
	u32 brightness = READ_ONCE(chip->request);
	u32 on_ns = lm343x_derate(&chip->core, lm3431_dim_on_time(&chip->dim, brightness));

	if (!on_ns)
		return 0;

	if (!chip->dim_ops)
		return chip->dim.period_ns / LM3431_OWN_DUTY_DIVISOR;

	return max(on_ns, chip->dim.min_on_ns);
}

/* Raise an on-time at which a check would take long. */
static u32 lm3431_hasten_check(struct lm3431 *chip, u32 on_ns)
{
	if (!lm3431_diagnosis_needs_on_time(&chip->diag))
		return on_ns;

	return max(on_ns, LM3431_BLANKING_NS + chip->dim.period_ns / LM3431_VERIFY_DUTY_DIVISOR);
}

/* A request for 0 waits for a check of the chip. Full cooling, a suspend and a stop do not. */
static u32 lm3431_target_on_time(struct lm3431 *chip)
{
	u32 most_ns = lm343x_derate(&chip->core, chip->dim.period_ns);
	u32 on_ns = lm3431_requested_on_time(chip);

	/* Otherwise a dim lamp would be locked out if its system woke only for seconds. */
	if (on_ns && chip->diag.restart.aborted_checks)
		return lm3431_hasten_check(chip, on_ns);

	if (on_ns || !most_ns || !chip->lit || lm3431_diagnosis_may_switch_off(&chip->diag))
		return on_ns;

	on_ns = max(min(chip->diag.history.on_ns, most_ns), chip->dim.min_on_ns);

	return lm3431_hasten_check(chip, on_ns);
}

static void lm3431_feed_watchdog(struct lm3431 *chip)
{
	if (lm3431_needs_watchdog(chip))
		lm343x_watchdog_feed(&chip->core, ktime_get());
}

static int lm3431_set_dim(struct lm3431 *chip, u32 on_ns)
{
	return chip->dim_ops ? chip->dim_ops->set(chip, on_ns) : 0;
}

/* DIM first: it may be high while its PWM is disabled. */
static int lm3431_switch_on(struct lm3431 *chip, u32 on_ns)
{
	int ret;

	/* A new request does not end the back-off: each try powers what may be a short. */
	if (chip->core.io_error && lm343x_backoff_runs(&chip->retry, ktime_get()))
		return -EAGAIN;

	if (ktime_before(ktime_get(), chip->enable_at)) {
		lm343x_schedule_apply_at(&chip->core, chip->enable_at);
		return 0;
	}

	/* Start only if DLY can be read, as a cathode may be shorted. */
	ret = chip->powered ? 0 : lm3431_pins_read_dly(chip);
	if (ret < 0)
		return ret;

	ret = lm3431_set_dim(chip, on_ns);
	if (ret)
		return ret;

	lm3431_feed_watchdog(chip);

	return lm3431_power_on(chip);
}

/* Whether the chip is to stay enabled in the dark. If so, the step is scheduled for the end. */
static bool lm3431_power_down_delayed(struct lm3431 *chip)
{
	if (chip->core.mode != LM343X_RUNNING || lm343x_is_overheated(&chip->core) ||
	    !ktime_before(ktime_get(), chip->power_down_at))
		return false;

	lm343x_schedule_apply_at(&chip->core, chip->power_down_at);

	return true;
}

static int lm3431_switch_off(struct lm3431 *chip)
{
	int ret = 0;

	/* DIM does not stop the current of a shorted cathode, which an aborted check may leave. */
	if (lm3431_diagnosis_is_latched(&chip->diag) || !chip->dim_ops ||
	    lm3431_diagnosis_must_go_on(&chip->diag) || !lm3431_power_down_delayed(chip))
		ret = lm3431_power_off(chip);
	else if (chip->powered)
		lm3431_feed_watchdog(chip);

	return lm3431_set_dim(chip, 0) ?: ret;
}

static enum lm343x_state lm3431_sysfs_state(struct lm3431 *chip, bool requested, bool failed)
{
	if (!requested)
		return LM343X_OFF;

	if (failed || lm3431_diagnosis_is_blocked(&chip->diag))
		return LM343X_BLOCKED;

	if (!chip->powered || ktime_before(ktime_get(), chip->diag.history.soft_start_end))
		return LM343X_STARTING;

	return LM343X_ON;
}

static enum lm343x_detection lm3431_detection(struct lm3431 *chip, u32 on_ns)
{
	const struct lm3431_wiring *wiring = lm3431_wiring(chip);

	if (!wiring->dly && !wiring->ledoff)
		return LM343X_DETECT_NONE;

	if (!wiring->dly || !wiring->ledoff || (on_ns && on_ns < LM3431_BLANKING_NS))
		return LM343X_DETECT_PARTIAL;

	return LM343X_DETECT_FULL;
}

/* The watchdog has dropped EN. That is an error only if it took any light. */
static int lm3431_note_forced_off(struct lm3431 *chip)
{
	int ret = lm3431_power_off(chip);

	return chip->lit ? lm343x_watchdog_error(&chip->core) : ret;
}

static void lm3431_schedule_retry(struct lm3431 *chip)
{
	ktime_t now = ktime_get();

	if (ktime_ms_delta(now, chip->retry.end) > LM343X_RETRY_RESET_MS)
		chip->retry.ms = 0;

	lm343x_backoff_begin(&chip->retry, now, LM343X_RETRY_MIN_MS, LM343X_RETRY_MAX_MS);
	lm343x_schedule_apply_at(&chip->core, chip->retry.end);
}

static int lm3431_apply(struct lm343x *core)
{
	struct lm3431 *chip = to_lm3431(core);
	enum lm3431_fault fault;
	u32 on_ns;
	bool light;
	int ret = 0;

	/* Sample first: if this step drops EN, that clears what the pins show. */
	if (lm343x_watchdog_expired(&core->watchdog))
		ret = lm3431_note_forced_off(chip);
	else if (chip->powered)
		ret = lm3431_pins_sample(chip);

	on_ns = lm3431_target_on_time(chip);
	light = on_ns && !lm3431_diagnosis_is_latched(&chip->diag) && !ret;
	if (light || chip->lit)
		chip->power_down_at = ktime_add_ms(ktime_get(), LM343X_POWER_DOWN_DELAY_MS);

	ret = (light ? lm3431_switch_on(chip, on_ns) : lm3431_switch_off(chip)) ?: ret;
	if (ret) {
		lm3431_power_off(chip);
		lm3431_schedule_retry(chip);
	}

	chip->lit = light && chip->powered;
	if (!chip->powered)
		lm343x_watchdog_stop(&core->watchdog);

	lm3431_history_set_on_time(&chip->diag.history, ktime_get(), chip->lit ? on_ns : 0);
	lm3431_pins_schedule(chip);

	fault = lm3431_diagnosis_fault(&chip->diag);
	core->status.faults = fault ? BIT(fault - 1) : 0;
	core->status.state = lm3431_sysfs_state(chip, on_ns, ret);
	/* Between two blinks, it stays that of the last. */
	if (on_ns || !lm3431_is_active(chip))
		core->status.detection = lm3431_detection(chip, on_ns);
	if (core->status.state == LM343X_STARTING && chip->powered)
		lm343x_schedule_apply_at(core, chip->diag.history.soft_start_end);

	return ret;
}

static void lm3431_set_brightness(struct led_classdev *cdev, u32 brightness)
{
	lm3431_request(container_of(cdev, struct lm3431, led), brightness);
}

/* Cycle EN for any fault, as an unclassified one may be a shutdown. */
static void lm3431_clear_faults(struct lm343x *core)
{
	struct lm3431 *chip = to_lm3431(core);

	if (chip->diag.state == LM3431_S_RUNNING)
		return;

	lm3431_power_off(chip);
	lm3431_diagnosis_clear(&chip->diag);
	lm3431_diagnosis_note_enable(&chip->diag, ktime_get());
}

static void lm3431_force_off(struct lm343x *core)
{
	lm343x_enable_force_off(core, to_lm3431(core)->enable);
}

static void lm3431_panic(struct lm343x *core)
{
	lm343x_enable_panic(to_lm3431(core)->enable);
}

static struct attribute *lm3431_faults[] = {
	[LM3431_OPEN_OR_SHORT - 1] = LM343X_FAULT("led-open-or-short"),
	[LM3431_SHUTDOWN - 1] = LM343X_FAULT("shutdown"),
	[LM3431_STANDBY - 1] = LM343X_FAULT("standby"),
	[LM3431_RESTARTING - 1] = LM343X_FAULT("restarting"),
	[LM3431_UNCLASSIFIED - 1] = LM343X_FAULT("unclassified"),
	LM343X_FAULT("io-error"),
	NULL
};

const struct lm343x_ops lm3431_ops = {
	.apply = lm3431_apply,
	.set_brightness = lm3431_set_brightness,
	.clear_faults = lm3431_clear_faults,
	.force_off = lm3431_force_off,
	.panic = lm3431_panic,
	.faults = { .name = "fault_counts", .attrs = lm3431_faults },
	.num_faults = LM3431_UNCLASSIFIED,
	.channel = "dim",
};
