// SPDX-License-Identifier: GPL-2.0-only
/*
 * Carries out the actions of the LM3435's machine, and alone locks the bus
 *
 * A display can keep the bus for a quarter of a second with each frame. To wait for that
 * only once, the first transfer of an apply step locks the bus for all. It is released
 * early for a regulator, an expander or a PWM, which may be on the same bus, and for a report.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/minmax.h>

#include "lm3435.h"

/* Time for a task that waits for the bus to wake up and take it */
#define LM3435_BUS_YIELD_US	200
/* Ample for writing the settings, on a bus that is already locked */
#define LM3435_SETUP_MS		100
#define LM3435_FAULT_POLL_US	1000
#define LM3435_SLACK_US		100

static const u16 lm3435_lowest_codes[] = { LM3435_CODE_MIN, LM3435_CODE_MIN, LM3435_CODE_MIN };

static void lm3435_sleep(s64 us)
{
	if (us > 0)
		usleep_range(us, us + LM3435_SLACK_US);
}

/* The lock goes to the highest priority, so a fast fade could starve all others. */
static void lm3435_yield_bus(struct lm3435 *chip)
{
	if (chip->bus.locked || chip->bus.lent || lm3435_fault_rose(chip))
		return;

	if (ktime_us_delta(ktime_get(), chip->bus.released_at) < LM3435_BUS_YIELD_US)
		usleep_range(LM3435_BUS_YIELD_US, LM3435_BUS_YIELD_US + LM3435_BUS_YIELD_US / 4);
}

static void lm3435_lock_bus(struct lm3435 *chip)
{
	lockdep_assert_held(&chip->core.lock);

	if (chip->bus.locked)
		return;

	lm3435_yield_bus(chip);
	i2c_lock_bus(chip->client->adapter, I2C_LOCK_SEGMENT);
	chip->bus.locked = true;
}

/* The end of the chip's turn on the bus */
void lm3435_release_bus(struct lm3435 *chip)
{
	if (chip->bus.locked)
		i2c_unlock_bus(chip->client->adapter, I2C_LOCK_SEGMENT);
	if (chip->bus.locked || chip->bus.lent)
		chip->bus.released_at = ktime_get();

	chip->bus.locked = false;
	chip->bus.lent = false;
}

/* Unlock it, but go on with the turn: the thread does not yield, and so tends to keep the bus. */
static void lm3435_lend_bus(struct lm3435 *chip)
{
	lm3435_yield_bus(chip);
	lm3435_release_bus(chip);
	chip->bus.lent = true;
}

/* Before an access to @gpio, which may be NULL. One that sleeps may be on this very bus. */
static void lm3435_release_bus_for(struct lm3435 *chip, struct gpio_desc *gpio)
{
	if (gpiod_cansleep(gpio))
		lm3435_release_bus(chip);
}

static int lm3435_set_supply(struct lm3435 *chip, struct lm343x_supply *supply, bool on)
{
	if (supply->regulator && supply->on != on)
		lm3435_release_bus(chip);

	return lm343x_supply_set(&chip->core, supply, on);
}

static int lm3435_set_enable(struct lm3435 *chip, bool on)
{
	lm3435_release_bus_for(chip, chip->enable);
	chip->enabled = on;

	return lm343x_enable_set(&chip->core, chip->enable, on);
}

static void lm3435_disarm(struct lm3435 *chip)
{
	if (chip->cut_off.irq.armed && chip->cut_off.irq.can_sleep)
		lm3435_release_bus(chip);
	lm343x_irq_disarm(&chip->cut_off.irq);
}

static int lm3435_do_report(struct lm3435 *chip, struct lm3435_input *outcome)
{
	/* Whether an io-error is over is not known yet. */
	if (chip->core.io_error)
		return 0;

	if (chip->bus.locked)
		lm3435_lend_bus(chip);
	lm3435_report(chip);
	lm343x_report_status(&chip->core);

	return 0;
}

/* SVDD must stay under VIN, so it comes last and goes first. */
static int lm3435_do_supply(struct lm3435 *chip, struct lm3435_input *outcome)
{
	return lm3435_set_supply(chip, &chip->vin, true) ?:
	       lm3435_set_supply(chip, &chip->svdd, true);
}

/* Wait for the bus before EN rises, not at full current. An expander needs it free. */
static int lm3435_do_guard(struct lm3435 *chip, struct lm3435_input *outcome)
{
	bool keeps_bus = !gpiod_cansleep(chip->enable) && !chip->cut_off.irq.can_sleep;
	u32 setup_ms = keeps_bus ? LM3435_SETUP_MS : LM343X_WATCHDOG_MS;

	if (!gpiod_cansleep(chip->enable))
		lm3435_lock_bus(chip);

	lm343x_watchdog_extend(&chip->core.watchdog,
			       ktime_add_us(ktime_get(), chip->board.startup_us +
							 setup_ms * USEC_PER_MSEC));

	return 0;
}

static int lm3435_do_enable(struct lm3435 *chip, struct lm3435_input *outcome)
{
	return lm3435_set_enable(chip, true);
}

static int lm3435_do_arm(struct lm3435 *chip, struct lm3435_input *outcome)
{
	if (lm3435_machine_may_arm(&chip->machine, ktime_get()) && !chip->cut_off.irq.can_sleep)
		lm3435_cut_off_arm(chip);

	return 0;
}

static int lm3435_do_limit(struct lm3435 *chip, struct lm3435_input *outcome)
{
	lm3435_lock_bus(chip);

	return lm3435_settings_overwrite(chip, chip->plan.codes, chip->machine.ready_at);
}

static int lm3435_write_codes(struct lm3435 *chip, const u16 *codes)
{
	unsigned int changed = 0;
	int ret;

	if (!lm3435_settings_differ(chip, codes))
		return 0;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (lm3435_regs_code(&chip->settings.regs, color) != codes[color])
			changed |= BIT(color);

	lm3435_lock_bus(chip);
	ret = lm3435_settings_write(chip, codes);

	/* Afterwards, since a CTRL edge during the writes loads only a part of a code. */
	if (chip->source->reload)
		chip->source->reload(chip, changed);

	return ret;
}

static int lm3435_do_write(struct lm3435 *chip, struct lm3435_input *outcome)
{
	return lm3435_write_codes(chip, chip->plan.codes);
}

static int lm3435_do_lower(struct lm3435 *chip, struct lm3435_input *outcome)
{
	return lm3435_write_codes(chip, lm3435_lowest_codes);
}

static int lm3435_do_check_reset(struct lm3435 *chip, struct lm3435_input *outcome)
{
	lm3435_lock_bus(chip);
	outcome->unproved = chip->source->is_unproved && chip->source->is_unproved(chip);

	return lm3435_settings_check(chip, lm3435_regs_non_default(&chip->settings.regs));
}

/* A stray write to a current at its default only means less light, but these two protect. */
static int lm3435_do_read_back(struct lm3435 *chip, struct lm3435_input *outcome)
{
	lm3435_lock_bus(chip);

	return lm3435_settings_check(chip, BIT(LM3435_REG_FLT_RPT) | BIT(LM3435_REG_DELAY));
}

static int lm3435_do_set_up(struct lm3435 *chip, struct lm3435_input *outcome)
{
	return lm3435_do_check_reset(chip, outcome) ?: lm3435_do_write(chip, outcome);
}

static int lm3435_do_clear(struct lm3435 *chip, struct lm3435_input *outcome)
{
	int ret;

	lm3435_disarm(chip);
	lm3435_lock_bus(chip);
	ret = lm3435_set_reporting(chip, false);
	if (ret)
		return ret;

	WRITE_ONCE(chip->cut_off.fault_rose, false);

	/* A reset or FAULT may have kept a code from being loaded. */
	if (chip->source->reload)
		chip->source->reload(chip, LM3435_ALL_COLORS);

	/* Stopping waits for the timer, which may be waiting to drive EN. */
	if (lm343x_watchdog_is_running(&chip->cut_off.watchdog)) {
		lm3435_release_bus_for(chip, chip->enable);
		lm343x_watchdog_stop(&chip->cut_off.watchdog);
	}

	return 0;
}

static int lm3435_do_try_latch(struct lm3435 *chip, struct lm3435_input *outcome)
{
	lm3435_lock_bus(chip);

	return min(lm3435_read_latch(chip), 0);
}

static int lm3435_do_check_pin(struct lm3435 *chip, struct lm3435_input *outcome)
{
	int level;

	lm3435_release_bus_for(chip, chip->cut_off.fault);
	level = gpiod_get_value_cansleep(chip->cut_off.fault);
	if (level <= 0)
		return lm343x_log_if_error(&chip->core, level, "cannot read the FAULT pin");

	return lm343x_log_if_error(&chip->core, -EIO,
				   "cannot clear FAULT, which stays high with FLT_RPT (05h) at 0");
}

static int lm3435_do_watch(struct lm3435 *chip, struct lm3435_input *outcome)
{
	bool arm = chip->machine.armed, sleeps = chip->cut_off.irq.can_sleep;
	int ret;

	/* While reporting is still off, so that no edge is missed */
	if (arm && !sleeps)
		lm3435_cut_off_arm(chip);

	lm3435_lock_bus(chip);
	ret = lm3435_set_reporting(chip, true);
	if (ret || !arm)
		return ret;

	if (sleeps) {
		/* Last, as it may wait for the bus. Polling makes up for a missed edge. */
		lm3435_release_bus(chip);
		lm3435_cut_off_arm(chip);
	} else {
		lm3435_cut_off_check_level(chip);
	}

	return 0;
}

static bool lm3435_source_needs_bus(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	return chip->source->needs_bus && chip->source->needs_bus(chip, plan);
}

static int lm3435_do_pulse(struct lm3435 *chip, struct lm3435_input *outcome)
{
	struct lm3435_pulses *pulses = &outcome->pulses;
	int ret;

	if (!chip->source->start) {
		pulses->colors = LM3435_ALL_COLORS;
		return 0;
	}

	pulses->colors = chip->plan.lit;
	pulses->rate_hz = chip->plan_timing.rate_hz;

	for (;;) {
		if (lm3435_source_needs_bus(chip, &chip->plan))
			lm3435_lend_bus(chip);

		ret = chip->source->start(chip, &chip->plan, pulses);
		if (ret <= 0)
			return ret;

		/* A display that took the bus now could make the watchdog expire. */
		lm3435_lock_bus(chip);
		fsleep(min(ret, LM3435_FAULT_POLL_US));
	}
}

/* Over a bus, a stop may fail or come late. EN then drops in its place. */
static int lm3435_do_stop(struct lm3435 *chip, struct lm3435_input *outcome)
{
	int ret;

	if (lm3435_source_needs_bus(chip, NULL)) {
		if (chip->enabled)
			lm3435_cut_off_soon(chip);
		lm3435_lend_bus(chip);
	}

	ret = chip->source->stop(chip);
	if (ret < 0)
		lm3435_cut_off_now(&chip->core);

	lm343x_watchdog_stop(&chip->cut_off.watchdog);
	lm343x_watchdog_stop(&chip->core.watchdog);
	if (ret <= 0)
		return ret;

	/* A display that took the bus now would delay the read that follows. */
	lm3435_lock_bus(chip);
	lm3435_sleep(ret);

	return 0;
}

/* After a new fault in the latch: the chip drives FAULT high, so a low pin is not connected. */
static void lm3435_check_wire(struct lm3435 *chip)
{
	bool low;

	if (!chip->cut_off.irq.armed || chip->cut_off.irq.can_sleep)
		return;

	low = !lm3435_fault_rose(chip) && !gpiod_get_value(chip->cut_off.fault);
	chip->news.wire_off |= low && !chip->wire_off;
	chip->wire_off = low;
}

static int lm3435_do_read_latch(struct lm3435 *chip, struct lm3435_input *outcome)
{
	const struct lm3435_machine *m = &chip->machine;
	int found;

	lm3435_lock_bus(chip);
	found = lm3435_read_latch(chip);
	if (found < 0)
		return found;

	if (found & ~m->faults)
		lm3435_check_wire(chip);
	else if (!found && m->lost && m->state == LM3435_S_IDENTIFYING)
		chip->news.not_relatched |= m->armed && !chip->wire_off;
	outcome->faults = found;

	return 0;
}

static int lm3435_do_read_pwms(struct lm3435 *chip, struct lm3435_input *outcome)
{
	lm3435_lend_bus(chip);

	return chip->source->read_back(chip);
}

/* Even if the supply is to be disabled, as another consumer may keep it on */
static int lm3435_do_rest(struct lm3435 *chip, struct lm3435_input *outcome)
{
	int ret;

	/* Do not enable a supply only for this. */
	if (chip->vin.regulator && !chip->vin.on) {
		lm3435_release_bus(chip);
		if (!lm343x_supply_may_be_on(&chip->vin))
			return 0;
	}

	ret = lm3435_do_supply(chip, outcome);
	if (ret)
		return ret;

	lm3435_lock_bus(chip);

	return lm3435_settings_overwrite(chip, lm3435_lowest_codes,
					 ktime_add_us(ktime_get(), chip->board.startup_us)) ?:
	       lm3435_set_reporting(chip, false);
}

static int lm3435_do_power_off(struct lm3435 *chip, struct lm3435_input *outcome)
{
	int enable_ret, svdd_ret;

	enable_ret = lm3435_set_enable(chip, false);
	chip->settings.known = 0;

	/* Only once EN is low, as this thread could be preempted at any point */
	lm3435_disarm(chip);
	lm343x_watchdog_stop(&chip->core.watchdog);
	lm343x_watchdog_stop(&chip->cut_off.watchdog);
	WRITE_ONCE(chip->cut_off.enable_dropped, false);
	WRITE_ONCE(chip->cut_off.fault_rose, false);

	/* SVDD gets a second try. VIN goes even if that fails, as it may be feeding a short. */
	svdd_ret = lm3435_set_supply(chip, &chip->svdd, false);
	if (svdd_ret)
		svdd_ret = lm3435_set_supply(chip, &chip->svdd, false);

	return lm3435_set_supply(chip, &chip->vin, false) ?: svdd_ret ?: enable_ret;
}

/* Each returns 0, 1 if a register has lost its value, or a negative error code. */
static int (* const lm3435_actions[])(struct lm3435 *chip, struct lm3435_input *outcome) = {
	[LM3435_A_REPORT] = lm3435_do_report,
	[LM3435_A_SUPPLY] = lm3435_do_supply,
	[LM3435_A_GUARD] = lm3435_do_guard,
	[LM3435_A_ENABLE] = lm3435_do_enable,
	[LM3435_A_ARM] = lm3435_do_arm,
	[LM3435_A_LIMIT] = lm3435_do_limit,
	[LM3435_A_SET_UP] = lm3435_do_set_up,
	[LM3435_A_WRITE] = lm3435_do_write,
	[LM3435_A_LOWER] = lm3435_do_lower,
	[LM3435_A_CLEAR] = lm3435_do_clear,
	[LM3435_A_TRY_LATCH] = lm3435_do_try_latch,
	[LM3435_A_CHECK_PIN] = lm3435_do_check_pin,
	[LM3435_A_WATCH] = lm3435_do_watch,
	[LM3435_A_PULSE] = lm3435_do_pulse,
	[LM3435_A_STOP] = lm3435_do_stop,
	[LM3435_A_READ_LATCH] = lm3435_do_read_latch,
	[LM3435_A_CHECK_RESET] = lm3435_do_check_reset,
	[LM3435_A_READ_BACK] = lm3435_do_read_back,
	[LM3435_A_READ_PWMS] = lm3435_do_read_pwms,
	[LM3435_A_REST] = lm3435_do_rest,
	[LM3435_A_POWER_OFF] = lm3435_do_power_off,
};

static_assert(ARRAY_SIZE(lm3435_actions) == LM3435_NUM_ACTIONS);

/* The event for a cut-off or for @err, or %LM3435_E_DONE if there was neither */
enum lm3435_event lm3435_cut_off_event(struct lm3435 *chip, int err)
{
	bool failed = err < 0 && !(err == -ECANCELED && lm3435_is_cut_off(chip));

	if (lm343x_watchdog_expired(&chip->core.watchdog))
		failed = lm343x_watchdog_error(&chip->core);

	if (READ_ONCE(chip->cut_off.enable_dropped))
		return failed ? LM3435_E_CUT_OFF : LM3435_E_LATE;

	return failed ? LM3435_E_FAILED : LM3435_E_DONE;
}

/* Returns the outcome, and adds to @outcome what goes with it. */
enum lm3435_event lm3435_act(struct lm3435 *chip, enum lm3435_action action,
			     struct lm3435_input *outcome)
{
	int ret = lm3435_actions[action](chip, outcome);
	enum lm3435_event event = lm3435_cut_off_event(chip, ret);

	return event == LM3435_E_DONE && ret ? LM3435_E_RESET : event;
}

/* Until the deadline of a busy machine. Others may use the bus only if the LEDs are dark. */
void lm3435_wait(struct lm3435 *chip)
{
	const struct lm3435_machine *m = &chip->machine;

	if (m->state == LM3435_S_STARTING && (m->abilities & LM3435_STOPS))
		lm3435_release_bus(chip);
	else
		lm3435_lock_bus(chip);

	lm3435_sleep(ktime_us_delta(lm3435_machine_deadline(m), ktime_get()) + 1);
}

/* Read the currents of a chip that the boot loader left on, for default-state "keep". */
int lm3435_take_over(struct lm3435 *chip)
{
	int ret;

	guard(lm343x)(&chip->core);

	ret = lm3435_do_supply(chip, NULL);
	if (ret)
		return ret;

	lm3435_lock_bus(chip);
	ret = lm3435_settings_read(chip);
	lm3435_release_bus(chip);

	return ret;
}
