// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's apply step: the one way from a request to the hardware */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/string.h>

#include "lm3435.h"

#define LM3435_CHECK_MS		1000

static bool lm3435_can_cut(struct lm3435 *chip)
{
	return chip->enable || chip->vin.regulator;
}

/* Under a video processor, only the power can take a shorted colour out. */
static bool lm3435_must_cut(struct lm3435 *chip)
{
	return chip->board.external && (chip->watch.faults & LM3435_ANY_SHORT) &&
	       lm3435_can_cut(chip);
}

static void lm3435_make_plan(struct lm3435 *chip, struct lm3435_plan *plan)
{
	u32 levels[LM3435_NUM_COLORS];

	scoped_guard(spinlock_irqsave, &chip->request_lock)
		memcpy(levels, chip->request, sizeof(levels));

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		levels[color] = lm343x_derate(&chip->core, levels[color]);

	lm3435_plan(plan, &chip->board, &chip->timing, levels, chip->watch.faults);
	if (lm3435_must_cut(chip))
		plan->lit = 0;
}

/* Power the chip, and know what it holds: a reset is silent, and means full current. */
static int lm3435_wake(struct lm3435 *chip)
{
	ktime_t now = ktime_get();
	int ret;

	ret = lm3435_power_on(chip);
	if (ret || (chip->regs_known && ktime_before(now, chip->check_at)))
		return ret;

	ret = lm3435_bus_load(chip);
	if (ret < 0)
		return ret;

	chip->check_at = ktime_add_ms(now, LM3435_CHECK_MS);
	if (ret) {
		lm3435_watch_stop(chip);
		dev_warn_ratelimited(chip->core.dev, "the chip lost its settings: restoring them\n");
		fsleep(chip->startup_us);
	}

	return 0;
}

static int lm3435_light(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	int ret;

	chip->parked = false;

	ret = lm3435_wake(chip);
	if (ret)
		return ret;

	ret = lm3435_bus_set_codes(chip, plan->codes);
	if (ret)
		return ret;

	ret = lm3435_watch_start(chip);
	if (ret)
		return ret;

	if (!chip->board.external)
		lm3435_seq_run(&chip->seq, &plan->frame);

	lm343x_wake_at(&chip->core, chip->check_at);
	if (lm3435_watch_polls(chip))
		lm343x_wake_at(&chip->core, chip->watch.poll_at);

	return 0;
}

/* As dark as it gets under a processor, with no EN. Such codes read as shorts. */
static int lm3435_park(struct lm3435 *chip)
{
	static const u16 codes[] = { LM3435_CODE_MIN, LM3435_CODE_MIN, LM3435_CODE_MIN };
	int ret;

	if (chip->parked || !lm343x_supply_is_live(&chip->vin))
		return 0;

	lm3435_watch_stop(chip);

	ret = lm3435_wake(chip);
	if (ret)
		return ret;

	ret = lm3435_bus_set_reporting(chip, false);
	if (ret)
		return ret;

	ret = lm3435_bus_set_codes(chip, codes);
	chip->parked = !ret;

	return ret;
}

static int lm3435_darken(struct lm3435 *chip)
{
	bool linger = true;
	int ret = 0;

	if (chip->board.external) {
		/* Before a cut too: others may hold the supply on. */
		if (!chip->enable)
			ret = lm3435_park(chip);
		linger = !chip->enable && !ret && !lm3435_must_cut(chip);
	}

	if (linger && lm343x_lingers(&chip->core))
		return 0;

	return lm3435_power_off(chip) ?: ret;
}

/* A chip that does not answer may have been reset, or hold a fault: go dark. */
static void lm3435_fail(struct lm3435 *chip)
{
	lm3435_seq_stop(&chip->seq);
	if (chip->board.external || chip->core.mode != LM343X_RUNNING)
		lm3435_power_off(chip);

	chip->check_at = 0;
	chip->watch.poll_at = 0;
}

static void lm3435_update_status(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	struct lm343x_status *status = &chip->core.status;

	status->faults = chip->watch.faults;

	/* A processor may pulse a colour that the board lacks. */
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (!(chip->board.colors & BIT(color)))
			status->faults &= ~LM3435_OPEN(color);

	if (!plan->asked)
		status->state = LM343X_OFF;
	else if (!plan->lit)
		status->state = LM343X_BLOCKED;
	else
		status->state = chip->powered ? LM343X_ON : LM343X_STARTING;

	if (chip->parked)
		status->detection = LM343X_DETECT_NONE;
	else if (lm3435_watch_is_full(chip))
		status->detection = LM343X_DETECT_FULL;
	else
		status->detection = LM343X_DETECT_PARTIAL;
}

static int lm3435_update(struct lm3435 *chip, struct lm3435_plan *plan)
{
	unsigned long known = chip->watch.faults;
	int ret;

	ret = lm3435_watch_collect(chip, plan->lit);
	if (chip->watch.faults != known)
		lm3435_make_plan(chip, plan);

	/* An unread latch matters no more once the power is gone. */
	if (!plan->lit)
		return lm3435_darken(chip) ?: (chip->powered ? ret : 0);
	if (ret)
		return ret;

	if (!lm343x_may_light(&chip->core))
		return -EAGAIN;

	/* Tell of a fault before the bus work that brings the other colours back. */
	if (!chip->core.failing) {
		lm3435_update_status(chip, plan);
		lm343x_publish(&chip->core);
	}

	return lm3435_light(chip, plan);
}

static int lm3435_apply(struct lm343x *core)
{
	struct lm3435 *chip = to_lm3435(core);
	struct lm3435_plan plan;
	int ret;

	lm3435_make_plan(chip, &plan);
	if (!plan.lit)
		lm3435_seq_stop(&chip->seq);
	if (plan.lit || chip->lit)
		lm343x_keep_powered(core);

	ret = lm3435_update(chip, &plan);
	chip->lit = plan.lit;
	if (ret) {
		lm3435_fail(chip);
		plan.lit = 0;
	}
	lm3435_update_status(chip, &plan);

	/* The chip may be reset before the driver runs again. */
	if (core->mode != LM343X_RUNNING)
		chip->parked = false;

	return ret;
}

static void lm3435_clear(struct lm343x *core)
{
	lm3435_watch_forget(to_lm3435(core));
}

static const char * const lm3435_fault_names[] = {
	"red-open", "red-short", "green-open", "green-short", "blue-open", "blue-short",
};

const struct lm343x_ops lm3435_ops = {
	.apply = lm3435_apply,
	.clear = lm3435_clear,
	.fault_names = lm3435_fault_names,
	.num_faults = ARRAY_SIZE(lm3435_fault_names),
};
