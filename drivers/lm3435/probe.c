// SPDX-License-Identifier: GPL-2.0-only
/* Texas Instruments LM3435 sequential RGB LED driver (SNVS724C) */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "lm3435.h"

static bool lm3435_keeps_light(struct lm3435 *chip)
{
	for (unsigned int i = 0; i < chip->num_leds; i++)
		if (lm343x_led_keeps_state(chip->leds[i].node))
			return !(chip->source->abilities & LM3435_STOPS);

	return false;
}

/* A chip that the boot loader left running stays so, if an LED asks for that. */
static int lm3435_power_init(struct lm3435 *chip)
{
	struct device *dev = chip->core.dev;
	bool keep;
	int ret;

	ret = devm_lm343x_supply_get(dev, &chip->vin, "vin");
	if (ret)
		return ret;

	ret = devm_lm343x_supply_get(dev, &chip->svdd, "svdd");
	if (ret)
		return ret;

	keep = lm3435_keeps_light(chip) && lm343x_supply_may_be_on(&chip->vin);
	ret = devm_lm343x_enable_get(dev, &chip->enable, keep);
	if (ret < 0)
		return ret;

	chip->core.lit_at_boot = ret;

	return 0;
}

static unsigned int lm3435_abilities(struct lm3435 *chip)
{
	return chip->source->abilities |
	       (chip->enable ? LM3435_HAS_EN : 0) |
	       (chip->enable || chip->vin.regulator ? LM3435_CUTS_POWER : 0) |
	       (chip->cut_off.irq.number ? LM3435_HAS_IRQ : 0) |
	       (chip->board.overdrives ? LM3435_OVERDRIVES : 0);
}

static int lm3435_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct lm3435 *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->client = client;

	ret = devm_lm343x_init(&chip->core, dev, &lm3435_ops);
	if (ret)
		return ret;

	ret = lm3435_board_parse(chip);
	if (ret)
		return ret;

	ret = lm3435_board_parse_timing(chip);
	if (ret)
		return ret;

	ret = lm3435_cut_off_init(chip);
	if (ret)
		return ret;

	ret = lm3435_power_init(chip);
	if (ret)
		return ret;

	ret = chip->source->init(chip);
	if (ret)
		return ret;

	lm3435_machine_init(&chip->machine, lm3435_abilities(chip), chip->board.startup_us);

	ret = devm_lm343x_attach(&chip->core);
	if (ret)
		return ret;

	ret = chip->core.lit_at_boot ? lm3435_take_over(chip) : 0;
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
