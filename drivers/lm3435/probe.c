// SPDX-License-Identifier: GPL-2.0-only
/* Texas Instruments LM3435 sequential RGB LED driver (SNVS724C) */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "lm3435.h"

static bool lm3435_keeps_light(struct lm3435 *chip)
{
	for (unsigned int i = 0; i < chip->num_leds; i++)
		if (lm343x_led_keeps_state(chip->leds[i].node))
			return chip->seq_ops->runs_at_boot;

	return false;
}

/* Read the currents of a chip that the boot loader left on, for default-state "keep". */
static int lm3435_take_over(struct lm3435 *chip)
{
	int ret;

	chip->core.lit_at_boot = chip->powered;
	if (!chip->powered)
		return 0;

	guard(lm343x)(&chip->core);

	ret = lm3435_power_on(chip);
	if (ret)
		return ret;

	ret = lm3435_bus_read_settings(chip);
	lm3435_bus_unlock(chip);

	return ret;
}

static int lm3435_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct lm3435 *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	lm343x_watchdog_init(&chip->latch.watchdog, &chip->core);
	chip->client = client;

	ret = devm_lm343x_init(&chip->core, dev, &lm3435_ops);
	if (ret)
		return ret;

	ret = lm3435_board_parse(chip);
	if (ret)
		return ret;

	lm3435_timing_init(&chip->timing, &chip->board);

	ret = lm3435_fault_pin_init(chip);
	if (ret)
		return ret;

	ret = lm3435_power_init(chip, lm3435_keeps_light(chip));
	if (ret)
		return ret;

	ret = chip->seq_ops->init(chip);
	if (ret)
		return ret;

	ret = devm_lm343x_attach(&chip->core);
	if (ret)
		return ret;

	ret = lm3435_take_over(chip);
	if (ret)
		return ret;

	ret = lm3435_leds_register(chip);
	if (ret)
		return ret;

	if (chip->board.min_is_default)
		dev_notice(dev, "an LED has no ti,min-microamp: low currents may regulate badly\n");

	lm343x_set_mode(&chip->core, LM343X_RUNNING);

	return 0;
}

static void lm3435_shutdown(struct i2c_client *client)
{
	lm343x_set_mode(i2c_get_clientdata(client), LM343X_STOPPED);
}

static const struct of_device_id lm3435_of_match[] = {
	{ .compatible = "ti,lm3435" },
	{ }
};
MODULE_DEVICE_TABLE(of, lm3435_of_match);

static const struct i2c_device_id lm3435_ids[] = {
	{ .name = "lm3435" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, lm3435_ids);

static struct i2c_driver lm3435_driver = {
	.driver = {
		.name = "leds-lm3435",
		.of_match_table = lm3435_of_match,
		.dev_groups = lm3435_groups,
		.pm = pm_sleep_ptr(&lm343x_pm_ops),
	},
	.probe = lm3435_probe,
	.shutdown = lm3435_shutdown,
	.id_table = lm3435_ids,
};
module_i2c_driver(lm3435_driver);

MODULE_DESCRIPTION("TI LM3435 sequential RGB LED driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(LM343X_VERSION);
