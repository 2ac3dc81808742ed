// SPDX-License-Identifier: GPL-2.0-only
/* The diagnosis from DLY and LEDOFF, on every wiring */

#include "../drivers/lm3431/status.c"
#include "seeded.h"

#define PERIOD_NS	5000000
#define HALF_NS		(PERIOD_NS / 2)

enum { DLY = BIT(0), LEDOFF = BIT(1), AUTO = BIT(2), BOTH = DLY | LEDOFF };

struct bench {
	struct lm3431_status status;
	ktime_t now;
	unsigned int changes;
};

static void power_up(struct bench *b, u32 on_ns)
{
	lm3431_status_start(&b->status, b->now);
	lm3431_status_dim(&b->status, b->now, on_ns);
}

static void wire(struct bench *b, unsigned int pins, u32 on_ns)
{
	*b = (struct bench){
		.status.wiring = {
			.dly = pins & DLY,
			.ledoff = pins & LEDOFF,
			.auto_restart = pins & AUTO,
			.can_cut = true,
			.soft_start_us = 4576,
			.fault_delay_us = 2309,
			.period_ns = PERIOD_NS,
		},
	};
	power_up(b, on_ns);
}

/* One sample, @ms after the last, of as much as the wiring shows */
static void sample(struct bench *b, unsigned int ms, bool dly, bool lit)
{
	enum lm3431_ledoff ledoff = lit ? LM3431_LEDOFF_FOLLOWS : LM3431_LEDOFF_STUCK;
	enum lm3431_fault before = b->status.fault;

	b->now = ktime_add_ms(b->now, ms);
	lm3431_status_sample(&b->status, b->now, dly && b->status.wiring.dly,
			     b->status.wiring.ledoff ? ledoff : LM3431_LEDOFF_UNSEEN);
	b->changes += b->status.fault != before;
}

static void run(struct bench *b, unsigned int ms, bool dly, bool lit)
{
	for (; ms >= 125; ms -= 125)
		sample(b, 125, dly, lit);
}

static const struct naming {
	unsigned int pins;
	enum lm3431_fault types[3];
} namings[] = {
	{ BOTH, { LM3431_OPEN_OR_SHORT, LM3431_SHUTDOWN, LM3431_STANDBY } },
	{ DLY, { LM3431_UNCLASSIFIED, LM3431_UNCLASSIFIED, LM3431_HEALTHY } },
	{ LEDOFF, { LM3431_HEALTHY, LM3431_UNCLASSIFIED, LM3431_UNCLASSIFIED } },
	{ 0, { LM3431_HEALTHY, LM3431_HEALTHY, LM3431_HEALTHY } },
};

static void each_type_on_each_wiring(struct kunit *test)
{
	static const u32 on_times_ns[] = { 2000, 50000, HALF_NS, PERIOD_NS };
	struct bench b;

	for (int i = 0; i < ARRAY_SIZE(namings) * 3 * ARRAY_SIZE(on_times_ns); i++) {
		const struct naming *naming = &namings[i % 4];
		int type = i / 4 % 3 + 1;

		wire(&b, naming->pins, HALF_NS);
		run(&b, 1000, false, true);
		lm3431_status_dim(&b.status, b.now, on_times_ns[i / 12]);

		/* The window in which it happens still has an edge of LEDOFF. */
		sample(&b, 125, type < 3, true);
		run(&b, 375, type < 3, type == 1);
		KUNIT_EXPECT_EQ_MSG(test, b.status.fault, naming->types[type - 1], "case %d", i);
		run(&b, 10000, type < 3, type == 1);
		KUNIT_EXPECT_EQ_MSG(test, b.changes, !!naming->types[type - 1], "case %d", i);

		lm3431_status_dim(&b.status, b.now, HALF_NS);
		run(&b, 500, false, true);
		KUNIT_EXPECT_EQ_MSG(test, b.status.fault, naming->pins == BOTH && type == 2 ?
				    LM3431_SHUTDOWN : LM3431_HEALTHY, "case %d", i);
	}
}

static void the_blip_is_masked_in_on_time(struct kunit *test)
{
	struct bench b;

	/* At 1 %, DLY could take 5.5 s to drain from just under the shutdown threshold. */
	wire(&b, BOTH, 50000);
	run(&b, 5000, true, true);
	KUNIT_EXPECT_EQ(test, b.changes, 0);
	run(&b, 1500, true, true);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_OPEN_OR_SHORT);

	/* Leaving standby is a soft start too. */
	run(&b, 500, false, false);
	run(&b, 5000, true, true);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_HEALTHY);
}

static void a_word_outlasts_light_that_could_not_show_it(struct kunit *test)
{
	struct bench b;

	wire(&b, BOTH, HALF_NS);
	run(&b, 1000, true, true);
	lm3431_status_stop(&b.status);
	KUNIT_EXPECT_FALSE(test, b.status.held);

	power_up(&b, 1500);
	run(&b, 60000, false, true);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_OPEN_OR_SHORT);

	lm3431_status_dim(&b.status, b.now, 50000);
	run(&b, 375, false, true);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_OPEN_OR_SHORT);
	run(&b, 250, false, true);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_HEALTHY);
}

static void a_fresh_rise_of_dly_holds_the_chip_off(struct kunit *test)
{
	static const unsigned int wirings[] = { BOTH, DLY, DLY | AUTO };
	struct bench b;

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		wire(&b, wirings[i], HALF_NS);
		run(&b, 1000, false, true);
		sample(&b, 10, true, true);
		KUNIT_EXPECT_TRUE(test, lm3431_status_may_stop(&b.status));
		lm3431_status_stop(&b.status);
		KUNIT_EXPECT_TRUE(test, b.status.held);
		KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_UNCLASSIFIED);

		lm3431_status_clear(&b.status);
		KUNIT_EXPECT_FALSE(test, b.status.held);
		KUNIT_EXPECT_TRUE(test, b.status.wiring.dly);
	}
}

static void a_high_dly_with_no_word_from_ledoff_is_unclassified(struct kunit *test)
{
	struct bench b;

	wire(&b, BOTH, HALF_NS);
	run(&b, 1000, false, true);
	sample(&b, 10, true, true);
	lm3431_status_sample(&b.status, ktime_add_ms(b.now, 400), true, LM3431_LEDOFF_UNSEEN);
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_UNCLASSIFIED);
}

static void restarts_are_counted_but_chatter_is_not(struct kunit *test)
{
	struct bench b;

	wire(&b, DLY | AUTO, HALF_NS);
	run(&b, 1000, false, true);

	for (int restarts = 0; restarts <= 5; restarts++) {
		KUNIT_EXPECT_EQ(test, b.status.fault,
				restarts > 1 ? LM3431_RESTARTING : LM3431_HEALTHY);
		sample(&b, 40, true, true);
		sample(&b, 1, false, true);
		sample(&b, 1, true, true);
		sample(&b, 30, false, true);
	}
	KUNIT_EXPECT_EQ(test, b.status.fault, LM3431_SHUTDOWN);
	KUNIT_EXPECT_EQ(test, b.changes, 2);
}

static void the_fifth_unproved_start_may_not_stop(struct kunit *test)
{
	static const unsigned int wirings[] = { BOTH, DLY, LEDOFF, DLY | AUTO };
	struct bench b;

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		wire(&b, wirings[i], 10000);
		for (int start = 1; start < 5; start++) {
			run(&b, 500, false, true);
			KUNIT_EXPECT_TRUE(test, lm3431_status_may_stop(&b.status));
			lm3431_status_stop(&b.status);
			power_up(&b, 10000);
		}

		run(&b, 500, false, true);
		KUNIT_EXPECT_FALSE(test, lm3431_status_may_stop(&b.status));
		run(&b, 3000, false, true);
		KUNIT_EXPECT_TRUE(test, lm3431_status_may_stop(&b.status));
		KUNIT_EXPECT_EQ(test, b.changes, 0);
	}
}

/* A chip that has shut down, and an old edge in each sample that could hold one */
static void old_edges_prove_nothing(struct kunit *test)
{
	static const u32 on_times_ns[] = { 50000, HALF_NS };
	struct bench b;

	for (int i = 0; i < 2 * ARRAY_SIZE(on_times_ns); i++) {
		wire(&b, i % 2 ? BOTH : LEDOFF, on_times_ns[i / 2]);
		for (int step = 0; step < 40; step++) {
			sample(&b, 125, true, !lm3431_status_confirms(&b.status));
			KUNIT_ASSERT_FALSE_MSG(test, b.status.proved, "case %d", i);
		}
		KUNIT_EXPECT_EQ(test, b.status.fault,
				i % 2 ? LM3431_SHUTDOWN : LM3431_UNCLASSIFIED);
	}
}

static void random_step(struct bench *b, struct rnd_state *random, bool dly, bool lit)
{
	sample(b, pick(random, 1, 125), dly, lit);

	if (!pick(random, 0, 9))
		lm3431_status_dim(&b->status, b->now,
				  pick(random, 0, PERIOD_NS) >> pick(random, 0, 24));

	if (!pick(random, 0, 39) && lm3431_status_may_stop(&b->status)) {
		lm3431_status_stop(&b->status);
		if (!b->status.held)
			power_up(b, HALF_NS);
	}
}

static void random_pins_give_only_words_that_the_wiring_can_know(struct kunit *test)
{
	static const unsigned int possible[] = {
		[BOTH] = BIT(LM3431_OPEN_OR_SHORT) | BIT(LM3431_SHUTDOWN) | BIT(LM3431_STANDBY) |
			 BIT(LM3431_UNCLASSIFIED),
		[DLY] = BIT(LM3431_UNCLASSIFIED),
		[LEDOFF] = BIT(LM3431_UNCLASSIFIED),
		[DLY | AUTO] = BIT(LM3431_OPEN_OR_SHORT) | BIT(LM3431_SHUTDOWN) |
			       BIT(LM3431_RESTARTING) | BIT(LM3431_UNCLASSIFIED),
	};
	unsigned int seen[ARRAY_SIZE(possible)] = {};
	struct rnd_state random = seeded();
	struct bench b;

	for (int round = 0; round < 1200; round++) {
		unsigned int pins = round % ARRAY_SIZE(possible);
		bool dly = false, lit = true;

		wire(&b, pins, HALF_NS);
		for (int step = 0; step < 100; step++) {
			struct lm3431_status before = b.status;

			dly ^= !pick(&random, 0, 5);
			lit ^= !pick(&random, 0, lit ? 30 : 5);
			random_step(&b, &random, dly, lit);
			seen[pins] |= BIT(b.status.fault) & ~BIT(LM3431_HEALTHY);

			KUNIT_ASSERT_TRUE(test, !before.held || b.status.fault == before.fault);
			KUNIT_ASSERT_TRUE(test, b.status.held || b.status.fault != LM3431_SHUTDOWN);
		}

		/* Whatever came before, steady healthy light ends all that is not held. */
		lm3431_status_dim(&b.status, b.now, HALF_NS);
		run(&b, 1000, false, true);
		KUNIT_ASSERT_EQ_MSG(test, !!b.status.fault, b.status.held, "round %d", round);
	}

	for (int pins = 0; pins < ARRAY_SIZE(possible); pins++)
		KUNIT_EXPECT_EQ_MSG(test, seen[pins], possible[pins], "wiring %d", pins);
}

static void random_requests_to_a_healthy_chip_raise_nothing(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct bench b;

	for (unsigned int pins = 0; pins <= (DLY | AUTO); pins++) {
		wire(&b, pins, HALF_NS);
		for (int step = 0; step < 10000; step++)
			random_step(&b, &random, false, b.status.on_ns);
		KUNIT_EXPECT_EQ(test, b.changes, 0);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_type_on_each_wiring),
	KUNIT_CASE(the_blip_is_masked_in_on_time),
	KUNIT_CASE(a_word_outlasts_light_that_could_not_show_it),
	KUNIT_CASE(a_fresh_rise_of_dly_holds_the_chip_off),
	KUNIT_CASE(a_high_dly_with_no_word_from_ledoff_is_unclassified),
	KUNIT_CASE(restarts_are_counted_but_chatter_is_not),
	KUNIT_CASE(the_fifth_unproved_start_may_not_stop),
	KUNIT_CASE(old_edges_prove_nothing),
	KUNIT_CASE(random_pins_give_only_words_that_the_wiring_can_know),
	KUNIT_CASE(random_requests_to_a_healthy_chip_raise_nothing),
	{ }
};

static struct kunit_suite suite = { .name = "lm3431-status", .test_cases = cases };
kunit_test_suite(suite);
