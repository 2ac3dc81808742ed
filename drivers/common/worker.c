// SPDX-License-Identifier: GPL-2.0-only
/* Real-time threads, and scheduling the apply step in the chip's own */

#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "lm343x.h"

static void lm343x_worker_destroy(void *worker)
{
	kthread_destroy_worker(worker);
}

/* Start the SCHED_FIFO thread "@name/DEVICE". Returns an error pointer after logging why. */
struct kthread_worker *devm_lm343x_worker_create(struct device *dev, const char *name,
						 unsigned int priority)
{
	struct sched_attr attr = { .sched_policy = SCHED_FIFO, .sched_priority = priority };
	struct kthread_worker *worker = kthread_run_worker(0, "%s/%s", name, dev_name(dev));
	int ret;

	ret = PTR_ERR_OR_ZERO(worker) ?:
	      devm_add_action_or_reset(dev, lm343x_worker_destroy, worker) ?:
	      sched_setattr_nocheck(worker->task, &attr);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "cannot start the thread %s\n", name));

	return worker;
}

/* Have lm343x_apply_work() in core.c run soon. May be called in any context. */
void lm343x_schedule_apply(struct lm343x *core)
{
	kthread_queue_work(core->worker, &core->apply_work);
}
EXPORT_SYMBOL_GPL(lm343x_schedule_apply);

/* The same, and wait for it. An ordinary task that ran the step itself could be preempted in it. */
void lm343x_apply_sync(struct lm343x *core)
{
	lm343x_schedule_apply(core);
	kthread_flush_work(&core->apply_work);
}
EXPORT_SYMBOL_GPL(lm343x_apply_sync);
