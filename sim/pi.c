// SPDX-License-Identifier: GPL-2.0-only
/*
 * A Raspberry Pi's I2C and PWM controllers, in front of the board. Each is a device of
 * its own, so that it comes and goes with an overlay that enables it.
 */

#include <linux/debugfs.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#include "sim.h"

#define SIM_PI_PWM_CHANNELS	2

struct sim_pi_i2c {
	struct i2c_adapter adapter;
	struct sim_board *board;
	u32 number;
};

/* The bus and the PWM channel that lead to the chips */
static u32 sim_wired_bus;
static u32 sim_wired_channel;

void sim_pi_init(void)
{
	debugfs_create_u32("wired_bus", 0644, sim_debugfs, &sim_wired_bus);
	debugfs_create_u32("wired_channel", 0644, sim_debugfs, &sim_wired_channel);
}

static int sim_pi_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_pi_i2c *i2c = container_of(adapter, struct sim_pi_i2c, adapter);
	struct i2c_adapter *wires = &i2c->board->i2c.adapter;

	if (i2c->number != READ_ONCE(sim_wired_bus))
		return -ENXIO;

	/* Not i2c_transfer(): lockdep would take the two buses' locks for one. */
	return wires->algo->xfer(wires, msgs, count);
}

static u32 sim_pi_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_pi_i2c_algorithm = {
	.xfer = sim_pi_i2c_transfer,
	.functionality = sim_pi_i2c_functionality,
};

static int sim_pi_i2c_probe(struct platform_device *pdev)
{
	struct sim_pi_i2c *i2c = devm_kzalloc(&pdev->dev, sizeof(*i2c), GFP_KERNEL);

	if (!i2c)
		return -ENOMEM;

	i2c->board = dev_get_drvdata(pdev->dev.parent);
	i2c->adapter.algo = &sim_pi_i2c_algorithm;
	i2c->adapter.dev.parent = &pdev->dev;
	i2c->adapter.dev.of_node = pdev->dev.of_node;
	strscpy(i2c->adapter.name, "sim-pi-i2c");

	return of_property_read_u32(pdev->dev.of_node, "number", &i2c->number) ?:
	       devm_i2c_add_adapter(&pdev->dev, &i2c->adapter);
}

static const struct of_device_id sim_pi_i2c_match[] = {
	{ .compatible = "lm343x,sim-pi-i2c" },
	{ }
};

struct platform_driver sim_pi_i2c_driver = {
	.driver = {
		.name = "sim-pi-i2c",
		.of_match_table = sim_pi_i2c_match,
	},
	.probe = sim_pi_i2c_probe,
};

static int sim_pi_pwm_apply(struct pwm_chip *chip, struct pwm_device *device,
			    const struct pwm_state *state)
{
	struct sim_board *board = pwmchip_get_drvdata(chip);

	if (state->polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;
	if (device->hwpwm != READ_ONCE(sim_wired_channel))
		return 0;

	guard(raw_spinlock_irqsave)(&board->lock);

	board->pwm.period_ns = state->period;
	board->pwm.duty_ns = state->duty_cycle;
	board->pwm.enabled = state->enabled;
	sim_sync_all(board);

	return 0;
}

static const struct pwm_ops sim_pi_pwm_ops = {
	.apply = sim_pi_pwm_apply,
};

static int sim_pi_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, SIM_PI_PWM_CHANNELS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &sim_pi_pwm_ops;
	pwmchip_set_drvdata(chip, dev_get_drvdata(pdev->dev.parent));

	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id sim_pi_pwm_match[] = {
	{ .compatible = "lm343x,sim-pi-pwm" },
	{ }
};

struct platform_driver sim_pi_pwm_driver = {
	.driver = {
		.name = "sim-pi-pwm",
		.of_match_table = sim_pi_pwm_match,
	},
	.probe = sim_pi_pwm_probe,
};
