// SPDX-License-Identifier: GPL-2.0-only
/* An idle loop that drives the cpu triggers, as 32-bit ARM's does and arm64's does not */

#include <linux/debugfs.h>
#include <linux/leds.h>
#include <linux/sched.h>
#include <trace/events/power.h>

#include "sim.h"

static void sim_idle_nothing(struct irq_work *work)
{
}

/* Called with interrupts off, just before the kernel waits for one */
static void sim_idle_enter(void *data, unsigned int state, unsigned int cpu)
{
	struct sim_idle *idle = data;

	if (state == PWR_EVENT_EXIT)
		return;

	ledtrig_cpu(CPU_LED_IDLE_START);
	if (!need_resched())
		wfi();

	/* There, the interrupt is handled before the idle time ends. */
	local_irq_enable();
	isb();
	local_irq_disable();

	ledtrig_cpu(CPU_LED_IDLE_END);
	idle->exits++;

	/* This wait took the place of the kernel's, which a pending interrupt ends at once. */
	irq_work_queue(&idle->work);
}

static int sim_idle_hook(void *data, u64 unused)
{
	struct sim_idle *idle = data;
	int ret = register_trace_cpu_idle(sim_idle_enter, idle);

	idle->hooked |= !ret;

	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(sim_idle_fops, NULL, sim_idle_hook, "%llu\n");

static void sim_idle_unhook(void *data)
{
	struct sim_idle *idle = data;

	if (!idle->hooked)
		return;

	unregister_trace_cpu_idle(sim_idle_enter, idle);
	tracepoint_synchronize_unregister();
	irq_work_sync(&idle->work);
}

int sim_idle_init(struct sim_board *board)
{
	struct sim_idle *idle = &board->idle;

	init_irq_work(&idle->work, sim_idle_nothing);
	debugfs_create_file_unsafe("idle_trigger", 0200, board->dir, idle, &sim_idle_fops);
	debugfs_create_u64("idle_exits", 0644, board->dir, &idle->exits);

	return devm_add_action_or_reset(board->dev, sim_idle_unhook, idle);
}
