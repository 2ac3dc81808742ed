// SPDX-License-Identifier: GPL-2.0-only
/* One PWM, on the LM3431's DIM pin */

#include <linux/pwm.h>

#include "sim.h"

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *device,
			 const struct pwm_state *state)
{
	struct sim_board *board = pwmchip_get_drvdata(chip);
	struct sim_pwm *pwm = &board->pwm;

	guard(raw_spinlock_irqsave)(&board->lock);

	if (sim_fails(&pwm->outage))
		return -EIO;

	pwm->period_ns = state->period;
	pwm->duty_ns = state->polarity == PWM_POLARITY_NORMAL ? state->duty_cycle :
								state->period - state->duty_cycle;
	pwm->enabled = state->enabled;
	sim_sync_all(board);

	return 0;
}

static int sim_pwm_get_state(struct pwm_chip *chip, struct pwm_device *device,
			     struct pwm_state *state)
{
	struct sim_board *board = pwmchip_get_drvdata(chip);

	guard(raw_spinlock_irqsave)(&board->lock);

	state->period = board->pwm.period_ns;
	state->duty_cycle = board->pwm.duty_ns;
	state->polarity = PWM_POLARITY_NORMAL;
	state->enabled = board->pwm.enabled;

	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
	.get_state = sim_pwm_get_state,
};

static int sim_pwm_request(struct pwm_chip *chip, struct pwm_device *device)
{
	struct sim_board *board = pwmchip_get_drvdata(chip);

	guard(raw_spinlock_irqsave)(&board->lock);

	board->pwm.enabled = 0;
	sim_sync_all(board);

	return 0;
}

/* As on a Raspberry Pi: a request resets it, and the PWM core cannot read that back. */
static const struct pwm_ops sim_write_only_pwm_ops = {
	.request = sim_pwm_request,
	.apply = sim_pwm_apply,
};

#ifdef LM343X_HAS_PWM_WAVEFORM
struct sim_pwm_hw {
	u32 period_ns;	/* or 0 if it is disabled */
	u32 duty_ns;
};

static int sim_pwm_to_hw(struct pwm_chip *chip, struct pwm_device *device,
			 const struct pwm_waveform *waveform, void *data)
{
	struct sim_pwm_hw *hw = data;

	*hw = (struct sim_pwm_hw){ waveform->period_length_ns, waveform->duty_length_ns };

	return 0;
}

static int sim_pwm_from_hw(struct pwm_chip *chip, struct pwm_device *device, const void *data,
			   struct pwm_waveform *waveform)
{
	const struct sim_pwm_hw *hw = data;

	*waveform = (struct pwm_waveform){
		.period_length_ns = hw->period_ns,
		.duty_length_ns = hw->duty_ns,
	};

	return 0;
}

static int sim_pwm_read_hw(struct pwm_chip *chip, struct pwm_device *device, void *data)
{
	struct sim_pwm_hw *hw = data;
	struct pwm_state state;

	sim_pwm_get_state(chip, device, &state);
	*hw = (struct sim_pwm_hw){ state.enabled ? state.period : 0, state.duty_cycle };

	return 0;
}

static int sim_pwm_write_hw(struct pwm_chip *chip, struct pwm_device *device, const void *data)
{
	const struct sim_pwm_hw *hw = data;
	const struct pwm_state state = {
		.period = hw->period_ns,
		.duty_cycle = hw->duty_ns,
		.enabled = hw->period_ns,
	};

	return sim_pwm_apply(chip, device, &state);
}

/* As the PCA9685's driver from Linux 6.18: it can be read, but has no get_state. */
static const struct pwm_ops sim_waveform_pwm_ops = {
	.sizeof_wfhw = sizeof(struct sim_pwm_hw),
	.round_waveform_tohw = sim_pwm_to_hw,
	.round_waveform_fromhw = sim_pwm_from_hw,
	.read_waveform = sim_pwm_read_hw,
	.write_waveform = sim_pwm_write_hw,
};
#else
#define sim_waveform_pwm_ops sim_pwm_ops
#endif

int sim_pwm_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_pwm, freeze_high),
		SIM_KNOB(struct sim_pwm, must_stop),
		{ }
	};
	struct pwm_chip *chip = devm_pwmchip_alloc(board->dev, 1, 0);
	u32 boot[2];

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	/* What a boot loader left: the period and the duty cycle */
	if (!of_property_read_u32_array(board->dev->of_node, "boot-pwm-ns", boot, 2))
		board->pwm = (struct sim_pwm){
			.period_ns = boot[0], .duty_ns = boot[1], .enabled = 1,
		};

	chip->ops = &sim_pwm_ops;
	if (of_property_read_bool(board->dev->of_node, "write-only-pwm"))
		chip->ops = &sim_write_only_pwm_ops;
	if (of_property_read_bool(board->dev->of_node, "waveform-pwm"))
		chip->ops = &sim_waveform_pwm_ops;
	pwmchip_set_drvdata(chip, board);

	return sim_outage_init(board, "pwm", &board->pwm.outage, &board->pwm, knobs) ?:
	       devm_pwmchip_add(board->dev, chip);
}
