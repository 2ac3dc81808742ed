// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequence from hardware: three PWMs that share a counter pulse the CTRL pins
 *
 * Their provider may be on a bus, so only the apply step can stop them. If that
 * fails or is late, EN drops.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../lm3435.h"

/* So many periods after a write, the old waveform has ended, and the new one has made a pulse. */
#define LM3435_PWM_END_PERIODS		1
#define LM3435_PWM_PULSE_PERIODS	2

/* The microseconds until so many whole periods will have passed since the last write, or 0 */
static int lm3435_pwms_time_left(struct lm3435 *chip, unsigned int periods)
{
	u32 ns = periods * chip->pwms.counter.period_ns;
	ktime_t end = ktime_add_ns(chip->pwms.written_at, ns + ns / LM3435_PWM_CLOCK_PARTS);

	return max_t(s64, ktime_us_delta(end, ktime_get()), 0);
}

static int lm3435_pwms_switch_off(struct lm3435 *chip, unsigned long colors)
{
	unsigned int color;

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS) {
		int ret = lm3435_pwm_set(chip, color, 0, 0);

		if (ret)
			return ret;
	}

	return 0;
}

/* Needed even if FAULT drives /OE, as clearing the latch enables the outputs again. */
static int lm3435_pwms_stop(struct lm3435 *chip)
{
	unsigned int faulty = lm3435_faulty_colors(chip->machine.suspected);

	chip->pwms.loading = 0;

	/* A faulty colour first, as three writes take most of a frame */
	return lm3435_pwms_switch_off(chip, chip->board.colors & faulty) ?:
	       lm3435_pwms_switch_off(chip, chip->board.colors) ?:
	       lm3435_pwms_time_left(chip, LM3435_PWM_END_PERIODS);
}

static bool lm3435_pwms_slots_differ(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	const struct lm3435_waveform *slots = chip->pwms.slots;

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (slots[color].offset_ns != plan->waveforms[color].offset_ns ||
		    slots[color].max_duty_ns != plan->waveforms[color].max_duty_ns)
			return true;

	return false;
}

/* The PWMs change one at a time, so a pulse in a new slot could meet one in an old slot. */
static int lm3435_pwms_move_slots(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	int ret = lm3435_pwms_slots_differ(chip, plan) ? lm3435_pwms_stop(chip) : 0;

	if (!ret)
		memcpy(chip->pwms.slots, plan->waveforms, sizeof(plan->waveforms));

	return ret;
}

/* After a pause a colour would show its old code, or its full current after a power-up. */
static int lm3435_pwms_load(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	struct lm3435_pwms *pwms = &chip->pwms;
	unsigned long stale = plan->lit & pwms->stale;
	unsigned int color;
	int ret;

	for_each_set_bit(color, &stale, LM3435_NUM_COLORS) {
		u32 load_ns = lm3435_waveform_load_ns(&pwms->counter, &chip->board, color);

		if (pwms->channels[color].duty_ns || lm3435_fault_rose(chip))
			continue;

		ret = lm3435_pwm_set(chip, color, plan->waveforms[color].offset_ns, load_ns);
		if (ret)
			return ret;
		pwms->loading |= BIT(color);
	}

	ret = pwms->loading ? lm3435_pwms_time_left(chip, LM3435_PWM_PULSE_PERIODS) : 0;
	if (!ret) {
		pwms->stale &= ~pwms->loading;
		pwms->loading = 0;
	}

	return ret;
}

static int lm3435_pwms_start(struct lm3435 *chip, const struct lm3435_plan *plan,
			     struct lm3435_pulses *pulses)
{
	unsigned long colors = chip->board.colors;
	unsigned int color;
	int ret;

	if (lm3435_fault_rose(chip))
		return 0;

	ret = lm3435_pwms_move_slots(chip, plan) ?: lm3435_pwms_load(chip, plan);

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS)
		if (!ret && !lm3435_fault_rose(chip))
			ret = lm3435_pwm_set(chip, color, plan->waveforms[color].offset_ns,
					     plan->waveforms[color].duty_ns);

	return ret;
}

static bool lm3435_pwms_need_bus(struct lm3435 *chip, const struct lm3435_plan *plan)
{
	unsigned long colors = chip->board.colors;
	unsigned int color;

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS)
		if (!lm3435_pwm_is_set(chip, color, plan ? plan->waveforms[color].offset_ns : 0,
				       plan ? plan->waveforms[color].duty_ns : 0))
			return true;

	return plan && lm3435_pwms_slots_differ(chip, plan);
}

static void lm3435_pwms_plan(struct lm3435 *chip, struct lm3435_plan *plan)
{
	lm3435_plan_waveforms(plan, &chip->pwms.counter, &chip->board, &chip->plan_timing);
}

/* The rate that the device tree asks for stands for the one that the provider gives. */
static const char *lm3435_pwms_check_timing(struct lm3435 *chip, struct lm3435_timing *timing)
{
	if (timing->rate_hz == chip->pwms.nominal_hz)
		timing->rate_hz = chip->timing.rate_hz;
	if (timing->rate_hz != chip->timing.rate_hz)
		return "the period of pwms in the device tree fixes the frame rate";

	return lm3435_timing_check(timing, &chip->board) ?:
	       lm3435_waveform_check(&chip->pwms.counter, &chip->board, timing);
}

static void lm3435_pwms_reload(struct lm3435 *chip, unsigned int colors)
{
	chip->pwms.stale |= colors;
}

static int lm3435_pwms_init(struct lm3435 *chip)
{
	struct device *dev = chip->core.dev;
	const char *reason;
	int ret;

	if (!chip->enable || gpiod_cansleep(chip->enable))
		return lm343x_bad_property(dev, dev_fwnode(dev), "enable-gpios",
					   "must be a pin of the SoC: nothing else stops PWMs when their bus fails");

	chip->cut_off.by_hardware = device_property_read_bool(dev, "ti,fault-disables-pwms");

	ret = lm3435_pwm_request(chip);
	if (ret)
		return ret;

	chip->timing.rate_hz = DIV_ROUND_CLOSEST(NSEC_PER_SEC, chip->pwms.counter.period_ns);
	reason = lm3435_pwms_check_timing(chip, &chip->timing);
	if (reason)
		return dev_err_probe(dev, -EINVAL, "cannot use pwms at %u Hz: %s\n",
				     chip->timing.rate_hz, reason);

	return devm_lm343x_timers_use_enable(&chip->core, chip->enable);
}

const struct lm3435_source lm3435_pwm_source = {
	.abilities = LM3435_STOPS | LM3435_HAS_PWMS,
	.init = lm3435_pwms_init,
	.check_timing = lm3435_pwms_check_timing,
	.plan = lm3435_pwms_plan,
	.needs_bus = lm3435_pwms_need_bus,
	.start = lm3435_pwms_start,
	.stop = lm3435_pwms_stop,
	.read_back = lm3435_pwm_read_back,
	.reload = lm3435_pwms_reload,
};
