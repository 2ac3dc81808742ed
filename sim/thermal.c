// SPDX-License-Identifier: GPL-2.0-only
/* A thermometer at the LEDs, for a thermal zone */

#include <linux/thermal.h>

#include "sim.h"

#define SIM_ROOM_MILLICELSIUS	25000

static int sim_thermal_get(struct thermal_zone_device *zone, int *millicelsius)
{
	struct sim_board *board = thermal_zone_device_priv(zone);

	*millicelsius = READ_ONCE(board->millicelsius);

	return 0;
}

static const struct thermal_zone_device_ops sim_thermal_ops = {
	.get_temp = sim_thermal_get,
};

int sim_thermal_init(struct sim_board *board)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_board, millicelsius),
		{ }
	};

	if (!of_property_present(board->dev->of_node, "#thermal-sensor-cells"))
		return 0;

	board->millicelsius = SIM_ROOM_MILLICELSIUS;

	return sim_knobs(board, board->dir, board, knobs) ?:
	       PTR_ERR_OR_ZERO(devm_thermal_of_zone_register(board->dev, 0, board,
							     &sim_thermal_ops));
}
