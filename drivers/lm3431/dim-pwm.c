// SPDX-License-Identifier: GPL-2.0-only
/* Digital dimming: a PWM on the LM3431's DIM pin */

#include <linux/of.h>
#include <linux/pwm.h>

#include "lm3431.h"

/* Shorter off-times may not show on LEDOFF. */
#define LM3431_PWM_MIN_OFF_NS	2000

static bool lm3431_is_surely_off(struct lm3431 *chip)
{
	return !chip->powered && (chip->enable || !lm343x_supply_may_be_on(&chip->vin));
}

static int lm3431_pwm_set(struct lm3431 *chip, u32 on_ns)
{
	struct pwm_state state, cached;
	int ret;

	pwm_init_state(chip->pwm, &state);
	state.duty_cycle = on_ns;
	/* A disabled PWM may rest high. But some refuse to suspend while they run. */
	state.enabled = chip->core.mode != LM343X_SUSPENDED || !lm3431_is_surely_off(chip);

	/*
	 * The PWM core skips a state that equals the last, even if a PWM that it cannot
	 * read back has been reset since. This flag differs and changes no duty cycle.
	 */
	pwm_get_state(chip->pwm, &cached);
	state.usage_power = chip->pwm_valid ? cached.usage_power : !cached.usage_power;

	ret = pwm_apply_might_sleep(chip->pwm, &state);
	chip->pwm_valid = !ret && chip->core.mode == LM343X_RUNNING;

	return lm343x_log_if_error(&chip->core, ret, "cannot set the PWM on DIM to %u ns", on_ns);
}

static u32 lm3431_pwm_get(struct lm3431 *chip)
{
	struct pwm_state state;

	pwm_get_state(chip->pwm, &state);
	if (!state.enabled)
		return 0;

	if (state.polarity != chip->pwm->args.polarity)
		state.duty_cycle = state.period - state.duty_cycle;

	return pwm_get_relative_duty_cycle(&state, chip->dim.period_ns);
}

/* The PWM core ignores a flags cell that its provider does not take, so 0 would be full light. */
static bool lm3431_pwm_loses_flags(struct device *dev)
{
	struct device_node *node = dev_of_node(dev);
	struct of_phandle_args args;
	u32 flags;

	if (of_parse_phandle_with_args(node, "pwms", "#pwm-cells", 0, &args))
		return false;

	of_node_put(args.np);

	return args.args_count == 2 && of_property_count_u32_elems(node, "pwms") == 4 &&
	       !of_property_read_u32_index(node, "pwms", 3, &flags) && flags;
}

static int lm3431_pwm_init(struct lm3431 *chip)
{
	struct device *dev = chip->core.dev;
	struct pwm_state state;

	if (lm3431_pwm_loses_flags(dev))
		return lm343x_bad_property(dev, dev_fwnode(dev), "pwms",
				     "cannot be inverted: its provider's #pwm-cells is 2");

	chip->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(chip->pwm))
		return dev_err_probe(dev, PTR_ERR(chip->pwm), "cannot get the PWM\n");

	pwm_init_state(chip->pwm, &state);
	if (state.period < NSEC_PER_SEC / LM3431_MAX_HZ ||
	    state.period > NSEC_PER_SEC / LM3431_MIN_HZ)
		return lm343x_bad_property(dev, dev_fwnode(dev), "pwms",
				     "needs a period from 40000 ns (25 kHz) to 50000000 ns (20 Hz)");

	chip->dim.period_ns = state.period;
	chip->min_off_ns = LM3431_PWM_MIN_OFF_NS;
	chip->dim_write_only = pwm_get_state_hw(chip->pwm, &state) == -EOPNOTSUPP;

	return 0;
}

const struct lm3431_dim_ops lm3431_pwm_ops = {
	.init = lm3431_pwm_init,
	.set = lm3431_pwm_set,
	.get = lm3431_pwm_get,
};
