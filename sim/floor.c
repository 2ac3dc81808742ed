// SPDX-License-Identifier: GPL-2.0-only
/*
 * For the benchmark: the least that any driver must do to pulse three pins in
 * turn. It takes no lock, reads no clock, and looks for no fault.
 */

#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>

#include "sim.h"

#define SIM_FLOOR_SLOT_NS	(NSEC_PER_SEC / 400 / 3)

struct sim_floor {
	struct hrtimer timer;
	struct gpio_descs *pins;
	unsigned int high;
};

static enum hrtimer_restart sim_floor_timer(struct hrtimer *timer)
{
	struct sim_floor *floor = container_of(timer, struct sim_floor, timer);

	gpiod_set_raw_value(floor->pins->desc[floor->high], 0);
	floor->high = (floor->high + 1) % floor->pins->ndescs;
	gpiod_set_raw_value(floor->pins->desc[floor->high], 1);
	hrtimer_add_expires_ns(timer, SIM_FLOOR_SLOT_NS);

	return HRTIMER_RESTART;
}

static int sim_floor_probe(struct platform_device *pdev)
{
	struct sim_floor *floor = devm_kzalloc(&pdev->dev, sizeof(*floor), GFP_KERNEL);
	int ret;

	if (!floor)
		return -ENOMEM;

	floor->pins = devm_gpiod_get_array(&pdev->dev, NULL, GPIOD_OUT_LOW);
	if (IS_ERR(floor->pins))
		return PTR_ERR(floor->pins);

	ret = sim_timer_init(&pdev->dev, &floor->timer, sim_floor_timer);
	if (!ret)
		hrtimer_start(&floor->timer, ktime_get(), HRTIMER_MODE_ABS_HARD);

	return ret;
}

static const struct of_device_id sim_floor_match[] = {
	{ .compatible = "lm343x,sim-floor" },
	{ }
};

struct platform_driver sim_floor_driver = {
	.driver = {
		.name = "sim-floor",
		.of_match_table = sim_floor_match,
	},
	.probe = sim_floor_probe,
};
