// SPDX-License-Identifier: GPL-2.0-only
/* A watchdog that the apply step stops just as its timer runs, or as an interrupt starts it */

#include <kunit/test.h>
#include <linux/completion.h>
#include <linux/delay.h>

#include "../drivers/common/compat.h"
#include "../drivers/common/lm343x.h"

#define DEADLINE_MS	5
/* Several times the interval at which an expired watchdog repeats itself */
#define PATIENCE_MS	100

struct fixture {
	struct lm343x core;
	struct completion forced_off;
	bool start_during_stop;
	unsigned int calls;
};

/* The first call lasts until lm343x_watchdog_stop() waits for it. */
static void force_off(struct lm343x *core)
{
	struct fixture *f = container_of(core, struct fixture, core);

	complete(&f->forced_off);
	if (f->calls++)
		return;

	while (lm343x_watchdog_is_running(&core->watchdog))
		msleep(20);

	if (f->start_during_stop)
		lm343x_watchdog_extend(&core->watchdog, ktime_add_ms(ktime_get(), DEADLINE_MS));
}

static void apply(struct kthread_work *work)
{
}

/* Returns whether the LEDs were forced off again after the stop. */
static bool stop_while_forcing_off(struct kunit *test, bool start_during_stop)
{
	static const struct lm343x_ops ops = { .force_off = force_off };
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	struct kthread_worker *worker;
	bool again;

	KUNIT_ASSERT_NOT_NULL(test, f);
	worker = kthread_run_worker(0, "lm343x-test");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, worker);

	f->start_during_stop = start_during_stop;
	f->core.ops = &ops;
	f->core.worker = worker;
	f->core.timer_worker = worker;
	init_completion(&f->forced_off);
	kthread_init_work(&f->core.apply_work, apply);
	lm343x_watchdog_init(&f->core.watchdog, &f->core);

	lm343x_watchdog_extend(&f->core.watchdog, ktime_add_ms(ktime_get(), DEADLINE_MS));
	wait_for_completion(&f->forced_off);
	lm343x_watchdog_stop(&f->core.watchdog);

	again = wait_for_completion_timeout(&f->forced_off, msecs_to_jiffies(PATIENCE_MS));
	KUNIT_EXPECT_EQ(test, lm343x_watchdog_expired(&f->core.watchdog), again);

	lm343x_watchdog_stop(&f->core.watchdog);
	kthread_destroy_worker(worker);

	return again;
}

static void a_stop_is_final(struct kunit *test)
{
	KUNIT_EXPECT_FALSE(test, stop_while_forcing_off(test, false));
}

static void a_start_during_a_stop_is_not_lost(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, stop_while_forcing_off(test, true));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_stop_is_final),
	KUNIT_CASE(a_start_during_a_stop_is_not_lost),
	{ }
};

static struct kunit_suite suite = { .name = "lm343x-watchdog", .test_cases = cases };
kunit_test_suite(suite);
