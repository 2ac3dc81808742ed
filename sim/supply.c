// SPDX-License-Identifier: GPL-2.0-only
/* Regulators for VIN and SVDD */

#include <linux/regulator/driver.h>

#include "sim.h"

static int sim_supply_set(struct regulator_dev *regulator, bool on)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);
	struct sim_board *board = supply->board;

	sim_i2c_wait(board);

	guard(raw_spinlock_irqsave)(&board->lock);

	if (sim_fails(&board->supply_outage) || supply->stuck)
		return -EIO;

	sim_sync_all(board);
	supply->on = on;
	if (board->svdd.on && !board->vin.on)
		sim_violation("SVDD above VIN");
	sim_sync_all(board);

	return 0;
}

static int sim_supply_enable(struct regulator_dev *regulator)
{
	return sim_supply_set(regulator, true);
}

static int sim_supply_disable(struct regulator_dev *regulator)
{
	return sim_supply_set(regulator, false);
}

static int sim_supply_is_enabled(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	return READ_ONCE(supply->on);
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static const struct regulator_desc sim_supply_descs[] = {
	{ .name = "vin", .of_match = "vin", .ops = &sim_supply_ops },
	{ .name = "svdd", .of_match = "svdd", .ops = &sim_supply_ops },
};

static int sim_supply_add(struct sim_board *board, struct sim_supply *supply,
			  const struct regulator_desc *desc)
{
	struct regulator_config config = { .dev = board->dev, .driver_data = supply };

	supply->board = board;

	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, desc, &config));
}

int sim_supply_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		{ "vin", offsetof(struct sim_board, vin.on) },
		{ "svdd", offsetof(struct sim_board, svdd.on) },
		{ "svdd_stuck", offsetof(struct sim_board, svdd.stuck) },
		{ }
	};

	return sim_outage_init(board, "supply", &board->supply_outage, board, knobs) ?:
	       sim_supply_add(board, &board->vin, &sim_supply_descs[0]) ?:
	       sim_supply_add(board, &board->svdd, &sim_supply_descs[1]);
}
