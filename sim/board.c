// SPDX-License-Identifier: GPL-2.0-only
/* The board: one device that provides all that the chips are wired to */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>

#include "sim.h"

#define SIM_SUSPEND_MS	20
#define SIM_SHUTDOWN_MS	500
#define SIM_CONSOLE_MS	100

void sim_sync_all(struct sim_board *board)
{
	ktime_t now = ktime_get();

	for (unsigned int i = 0; i < SIM_SOCKETS; i++)
		if (board->chips[i])
			board->chips[i]->ops->sync(board->chips[i], now);
}

static void sim_timer_cancel(void *timer)
{
	hrtimer_cancel(timer);
}

int sim_timer_init(struct device *dev, struct hrtimer *timer,
		   enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef LM343X_HAS_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	timer->function = function;
#endif

	return devm_add_action_or_reset(dev, sim_timer_cancel, timer);
}

/* After a panic or a power-off, only the console can tell how the chip was left. */
static void sim_print_pins(struct sim_board *board)
{
	struct sim_chip *chip = board->chips[0];

	pr_emerg("sim: left with ctrl=%d%d%d en=%d pwm=%llu ctrl_before_en=%d\n",
		 sim_pin_get(chip, SIM_RCTRL), sim_pin_get(chip, SIM_GCTRL),
		 sim_pin_get(chip, SIM_BCTRL), sim_pin_get(chip, SIM_EN),
		 board->pwm.enabled ? board->pwm.duty_ns : ~0ULL, board->gpio.ctrl_before_en);
}

static void sim_board_panic(struct kmsg_dumper *dumper, struct kmsg_dump_detail *detail)
{
	sim_print_pins(container_of(dumper, struct sim_board, dumper));
}

static void sim_board_mute(void *dumper)
{
	kmsg_dump_unregister(dumper);
}

static void sim_board_hide(void *dir)
{
	debugfs_remove(dir);
}

static int sim_chip_add(struct sim_board *board, struct device_node *node,
			const struct sim_model *model)
{
	struct sim_chip *chip = devm_kzalloc(board->dev, model->size, GFP_KERNEL);
	char name[sizeof("chip99")];
	u32 socket = 0;
	int ret;

	if (!chip)
		return -ENOMEM;

	of_property_read_u32(node, "socket", &socket);
	if (socket >= SIM_SOCKETS || board->chips[socket])
		return dev_err_probe(board->dev, -EINVAL, "%pOF: no such free socket\n", node);

	snprintf(name, sizeof(name), "chip%u", socket);
	chip->board = board;
	chip->first_pin = socket * SIM_SOCKET_PINS;
	chip->dir = debugfs_create_dir(name, board->dir);
	chip->switched_vin = of_property_read_bool(node, "switched-vin");
	chip->switched_svdd = of_property_read_bool(node, "switched-svdd");

	ret = sim_wires_init(chip, node) ?: model->init(chip, node);
	if (ret)
		return ret;

	guard(raw_spinlock_irqsave)(&board->lock);

	board->chips[socket] = chip;
	chip->ops->sync(chip, ktime_get());

	return 0;
}

static int sim_chips_init(struct sim_board *board)
{
	static const struct sim_model *models[] = { &sim_lm3431_model, &sim_lm3435_model };
	struct device_node *chips __free(device_node) =
		of_get_child_by_name(board->dev->of_node, "chips");
	int ret = 0;

	for_each_available_child_of_node_scoped(chips, node)
		for (unsigned int i = 0; i < ARRAY_SIZE(models) && !ret; i++)
			if (of_device_is_compatible(node, models[i]->compatible))
				ret = sim_chip_add(board, node, models[i]);

	return ret ?: board->chips[0] ? 0 : -ENODEV;
}

static int sim_board_probe(struct platform_device *pdev)
{
	/* The bus comes last, as the devices on it need all the rest. */
	static int (* const parts[])(struct sim_board *) = {
		sim_gpio_init, sim_pwm_init, sim_iio_init, sim_supply_init, sim_thermal_init,
		sim_latency_init, sim_task_init, sim_idle_init, sim_chips_init, sim_i2c_init,
		sim_display_init,
	};
	static const struct sim_knob_name knobs[] = { SIM_KNOB(struct sim_board, resume_ms), { } };
	struct sim_board *board = devm_kzalloc(&pdev->dev, sizeof(*board), GFP_KERNEL);
	int ret;

	if (!board)
		return -ENOMEM;

	board->dev = &pdev->dev;
	raw_spin_lock_init(&board->lock);
	board->dir = debugfs_create_dir("board", sim_debugfs);

	ret = sim_knobs(board, board->dir, board, knobs);
	for (unsigned int i = 0; i < ARRAY_SIZE(parts) && !ret; i++)
		ret = parts[i](board);

	/* Registered last, so that the files go before what they show. */
	ret = devm_add_action_or_reset(board->dev, sim_board_hide, board->dir) ?: ret;
	if (ret)
		return ret;

	board->dumper.dump = sim_board_panic;
	board->dumper.max_reason = KMSG_DUMP_PANIC;
	kmsg_dump_register(&board->dumper);
	platform_set_drvdata(pdev, board);

	return devm_add_action_or_reset(board->dev, sim_board_mute, &board->dumper);
}

static void sim_board_set_suspended(struct sim_board *board, bool suspended)
{
	guard(raw_spinlock_irqsave)(&board->lock);

	sim_sync_all(board);
	board->suspended = suspended;
	sim_sync_all(board);
}

/* As the parent of all its users, the board suspends last and resumes first. */
static int sim_board_suspend(struct device *dev)
{
	struct sim_board *board = dev_get_drvdata(dev);

	if (board->pwm.must_stop && board->pwm.enabled)
		return -EBUSY;

	sim_board_set_suspended(board, true);
	msleep(SIM_SUSPEND_MS);

	return 0;
}

static int sim_board_resume(struct device *dev)
{
	sim_board_set_suspended(dev_get_drvdata(dev), false);

	return 0;
}

/* Its users have resumed by now, but tasks are still frozen. */
static void sim_board_complete(struct device *dev)
{
	struct sim_board *board = dev_get_drvdata(dev);

	if (board->resume_ms)
		msleep(board->resume_ms);
}

/* The board is also the last to shut down, and its users must leave it alone from then on. */
static void sim_board_shutdown(struct platform_device *pdev)
{
	struct sim_board *board = platform_get_drvdata(pdev);
	u64 reads = READ_ONCE(board->iio.sensor_outage.calls);

	msleep(SIM_SHUTDOWN_MS);
	WARN(READ_ONCE(board->iio.sensor_outage.calls) != reads, "sensor read after shutdown");

	/* On PREEMPT_RT a thread feeds the console, and needs time for it. */
	sim_print_pins(board);
	msleep(SIM_CONSOLE_MS);
}

static const struct dev_pm_ops sim_board_pm = {
	SYSTEM_SLEEP_PM_OPS(sim_board_suspend, sim_board_resume)
	.complete = pm_sleep_ptr(sim_board_complete),
};

static const struct of_device_id sim_board_match[] = {
	{ .compatible = "lm343x,sim-board" },
	{ }
};

struct platform_driver sim_board_driver = {
	.driver = {
		.name = "sim-board",
		.of_match_table = sim_board_match,
		.pm = pm_sleep_ptr(&sim_board_pm),
		.suppress_bind_attrs = true,
	},
	.probe = sim_board_probe,
	.shutdown = sim_board_shutdown,
};
