// SPDX-License-Identifier: GPL-2.0-only
/* The diagnosis from DLY and LEDOFF, on every wiring */

#include "../drivers/lm3431/diagnosis.c"
#include "../drivers/lm3431/history.c"
#include "../drivers/lm3431/restart.c"
#include "seeded.h"

#define PERIOD_NS	5000000
#define HALF_NS		(PERIOD_NS / 2)

enum { DLY = BIT(0), LEDOFF = BIT(1), AUTO = BIT(2), BOTH = DLY | LEDOFF };

struct fixture {
	struct lm3431_diagnosis diag;
	ktime_t now;
	unsigned int changes;
};

static enum lm3431_fault fault(const struct fixture *f)
{
	return lm3431_diagnosis_fault(&f->diag);
}

static bool latched(const struct fixture *f)
{
	return lm3431_diagnosis_is_latched(&f->diag);
}

static void dim(struct fixture *f, u32 on_ns)
{
	lm3431_history_set_on_time(&f->diag.history, f->now, on_ns);
}

static void power_up(struct fixture *f, u32 on_ns)
{
	lm3431_diagnosis_note_enable(&f->diag, f->now);
	dim(f, on_ns);
}

static void wire(struct fixture *f, unsigned int pins, u32 on_ns)
{
	*f = (struct fixture){
		.diag.history.wiring = {
			.dly = pins & DLY,
			.ledoff = pins & LEDOFF,
			.auto_restart = pins & AUTO,
			.can_power_off = true,
			.soft_start_us = 4576,
			.fault_delay_us = 2309,
			.period_ns = PERIOD_NS,
		},
	};
	power_up(f, on_ns);
}

/* One sample, @ms after the last, of as much as the wiring shows */
static void sample(struct fixture *f, unsigned int ms, bool dly, bool lit)
{
	enum lm3431_ledoff ledoff = lit ? LM3431_LEDOFF_FOLLOWS : LM3431_LEDOFF_STUCK;
	enum lm3431_fault before = fault(f);

	f->now = ktime_add_ms(f->now, ms);
	lm3431_diagnosis_sample(&f->diag, f->now, dly && f->diag.history.wiring.dly,
				f->diag.history.wiring.ledoff ? ledoff : LM3431_LEDOFF_UNKNOWN);
	f->changes += fault(f) != before;
}

static void run(struct fixture *f, unsigned int ms, bool dly, bool lit)
{
	for (; ms >= 125; ms -= 125)
		sample(f, 125, dly, lit);
}

static const struct naming {
	unsigned int pins;
	enum lm3431_fault types[3];
} namings[] = {
	{ BOTH, { LM3431_OPEN_OR_SHORT, LM3431_SHUTDOWN, LM3431_STANDBY } },
	{ DLY, { LM3431_UNCLASSIFIED, LM3431_UNCLASSIFIED, LM3431_NO_FAULT } },
	{ LEDOFF, { LM3431_NO_FAULT, LM3431_UNCLASSIFIED, LM3431_UNCLASSIFIED } },
	{ 0, { LM3431_NO_FAULT, LM3431_NO_FAULT, LM3431_NO_FAULT } },
};

static void each_type_on_each_wiring(struct kunit *test)
{
	static const u32 on_times_ns[] = { 2000, 50000, HALF_NS, PERIOD_NS };
	struct fixture f;

	for (int i = 0; i < ARRAY_SIZE(namings) * 3 * ARRAY_SIZE(on_times_ns); i++) {
		const struct naming *naming = &namings[i % 4];
		int type = i / 4 % 3 + 1;

		wire(&f, naming->pins, HALF_NS);
		run(&f, 1000, false, true);
		dim(&f, on_times_ns[i / 12]);

		/* The window in which it happens still has an edge of LEDOFF. */
		sample(&f, 125, type < 3, true);
		run(&f, 375, type < 3, type == 1);
		KUNIT_EXPECT_EQ_MSG(test, fault(&f), naming->types[type - 1], "case %d", i);
		run(&f, 10000, type < 3, type == 1);
		KUNIT_EXPECT_EQ_MSG(test, f.changes, !!naming->types[type - 1], "case %d", i);

		dim(&f, HALF_NS);
		run(&f, 500, false, true);
		KUNIT_EXPECT_EQ_MSG(test, fault(&f), naming->pins == BOTH && type == 2 ?
				    LM3431_SHUTDOWN : LM3431_NO_FAULT, "case %d", i);
	}
}

static void dly_is_masked_after_soft_start(struct kunit *test)
{
	struct fixture f;

	/* At 1 %, DLY could take 5.5 s to drain from just under the shutdown threshold. */
	wire(&f, BOTH, 50000);
	run(&f, 5000, true, true);
	KUNIT_EXPECT_EQ(test, f.changes, 0);
	run(&f, 1500, true, true);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_OPEN_OR_SHORT);

	/* Leaving standby is a soft start too. */
	run(&f, 500, false, false);
	run(&f, 5000, true, true);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_NO_FAULT);
}

static void a_fault_outlasts_light_that_could_not_show_it(struct kunit *test)
{
	struct fixture f;

	wire(&f, BOTH, HALF_NS);
	run(&f, 1000, true, true);
	lm3431_diagnosis_note_disable(&f.diag);
	KUNIT_EXPECT_FALSE(test, latched(&f));

	power_up(&f, 1500);
	run(&f, 60000, false, true);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_OPEN_OR_SHORT);

	dim(&f, 50000);
	run(&f, 375, false, true);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_OPEN_OR_SHORT);
	run(&f, 250, false, true);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_NO_FAULT);
}

static void a_fresh_rise_of_dly_latches_the_chip_off(struct kunit *test)
{
	static const unsigned int wirings[] = { BOTH, DLY, DLY | AUTO };
	struct fixture f;

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		wire(&f, wirings[i], HALF_NS);
		run(&f, 1000, false, true);
		sample(&f, 10, true, true);
		KUNIT_EXPECT_TRUE(test, lm3431_diagnosis_may_switch_off(&f.diag));
		lm3431_diagnosis_note_disable(&f.diag);
		KUNIT_EXPECT_TRUE(test, latched(&f));
		KUNIT_EXPECT_EQ(test, fault(&f), LM3431_UNCLASSIFIED);

		lm3431_diagnosis_clear(&f.diag);
		KUNIT_EXPECT_FALSE(test, latched(&f));
		KUNIT_EXPECT_TRUE(test, f.diag.history.wiring.dly);
	}
}

static void a_high_dly_with_ledoff_unknown_is_unclassified(struct kunit *test)
{
	struct fixture f;

	wire(&f, BOTH, HALF_NS);
	run(&f, 1000, false, true);
	sample(&f, 10, true, true);
	lm3431_diagnosis_sample(&f.diag, ktime_add_ms(f.now, 400), true, LM3431_LEDOFF_UNKNOWN);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_UNCLASSIFIED);
}

static void restarts_are_counted_but_chatter_is_not(struct kunit *test)
{
	struct fixture f;

	wire(&f, DLY | AUTO, HALF_NS);
	run(&f, 1000, false, true);

	for (int restarts = 0; restarts <= 5; restarts++) {
		KUNIT_EXPECT_EQ(test, fault(&f),
				restarts > 1 ? LM3431_RESTARTING : LM3431_NO_FAULT);
		sample(&f, 40, true, true);
		sample(&f, 1, false, true);
		sample(&f, 1, true, true);
		sample(&f, 30, false, true);
	}
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_SHUTDOWN);
	KUNIT_EXPECT_EQ(test, f.changes, 2);
}

static void the_fifth_unverified_start_may_not_stop(struct kunit *test)
{
	static const unsigned int wirings[] = { BOTH, DLY, LEDOFF, DLY | AUTO };
	struct fixture f;

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		wire(&f, wirings[i], 10000);
		for (int start = 1; start < 5; start++) {
			run(&f, 500, false, true);
			KUNIT_EXPECT_TRUE(test, lm3431_diagnosis_may_switch_off(&f.diag));
			lm3431_diagnosis_note_disable(&f.diag);
			power_up(&f, 10000);
		}

		run(&f, 500, false, true);
		KUNIT_EXPECT_FALSE(test, lm3431_diagnosis_may_switch_off(&f.diag));
		run(&f, 3000, false, true);
		KUNIT_EXPECT_TRUE(test, lm3431_diagnosis_may_switch_off(&f.diag));
		KUNIT_EXPECT_EQ(test, f.changes, 0);
	}
}

/* A cycle of an auto-restart board, as an interrupt on each edge of DLY shows it */
static void restart_cycle(struct fixture *f, unsigned int low_ms, unsigned int high_ms)
{
	run(f, low_ms, false, true);
	sample(f, low_ms % 125, true, true);
	run(f, high_ms, true, true);
	sample(f, high_ms % 125, false, true);
}

static void no_setting_allows_restarts_without_end(struct kunit *test)
{
	static const u32 settings_us[] = { 1, 100, 4576, 100000, USEC_PER_SEC };
	static const unsigned int levels_ms[] = { 1, 7, 30, 400, 6000 };
	const int settings = ARRAY_SIZE(settings_us), levels = ARRAY_SIZE(levels_ms);
	struct fixture f;

	for (int i = 0; i < 2 * settings * settings; i++) {
		for (int j = 0; j < levels * levels; j++) {
			unsigned int low_ms = levels_ms[j % levels];
			/* Lows of under 20 ms may be chatter, until they add up to that. */
			unsigned int cycles = 21 * DIV_ROUND_UP(20, low_ms);

			wire(&f, i % 2 ? DLY | AUTO : DLY, PERIOD_NS);
			f.diag.history.wiring.soft_start_us = settings_us[i / 2 % settings];
			f.diag.history.wiring.fault_delay_us = settings_us[i / 2 / settings];
			power_up(&f, PERIOD_NS);

			while (cycles-- && !latched(&f))
				restart_cycle(&f, low_ms, levels_ms[j / levels]);
			KUNIT_EXPECT_TRUE_MSG(test, latched(&f), "settings %d, levels %d", i, j);
		}
	}
}

/* By its average, 20 ms of this PWM are two fault delays. They may all be off-time. */
static void a_start_is_verified_only_by_on_time_that_is_certain(struct kunit *test)
{
	struct fixture f;

	wire(&f, DLY, 0);
	f.diag.history.wiring.period_ns = 50 * NSEC_PER_MSEC;
	power_up(&f, 12500 * NSEC_PER_USEC);

	sample(&f, 68, false, true);
	KUNIT_EXPECT_FALSE(test, f.diag.restart.verified);
	sample(&f, 1, false, true);
	KUNIT_EXPECT_TRUE(test, f.diag.restart.verified);
}

/* 1 ms on and 9 off, unless a check holds the light on. Returns how often one did. */
static unsigned int blink(struct fixture *f, unsigned int ms, bool dly)
{
	unsigned int held = 0;

	for (; ms >= 10; ms -= 10) {
		dim(f, HALF_NS);
		sample(f, 1, dly, true);
		if (lm3431_diagnosis_may_switch_off(&f->diag))
			dim(f, 0);
		else
			held++;
		sample(f, 9, dly, true);
	}

	return held;
}

/* In step with the PWM, such blinks may get almost no on-time, and the pulse on DLY comes late. */
static void blinks_shorter_than_a_period_do_not_end_the_mask(struct kunit *test)
{
	struct fixture f;

	wire(&f, BOTH, 0);
	KUNIT_EXPECT_EQ(test, blink(&f, 500, false) + blink(&f, 500, true), 0);
	KUNIT_EXPECT_EQ(test, f.changes, 0);

	/* 24 fault delays take 111 ms at this duty. */
	KUNIT_EXPECT_EQ(test, blink(&f, 2000, true), 12);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_OPEN_OR_SHORT);
}

static void such_blinks_neither_hide_restarts_nor_their_end(struct kunit *test)
{
	struct fixture f;

	wire(&f, DLY | AUTO, 0);
	for (int rises = 0; rises < 2; rises++) {
		blink(&f, 30, true);
		blink(&f, 500, false);
	}
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_RESTARTING);

	blink(&f, 2000, false);
	KUNIT_EXPECT_EQ(test, fault(&f), LM3431_NO_FAULT);
}

/* A chip that has shut down, and an old edge in each sample that could hold one */
static void old_edges_prove_nothing(struct kunit *test)
{
	static const u32 on_times_ns[] = { 50000, HALF_NS };
	struct fixture f;

	for (int i = 0; i < 2 * ARRAY_SIZE(on_times_ns); i++) {
		wire(&f, i % 2 ? BOTH : LEDOFF, on_times_ns[i / 2]);
		for (int step = 0; step < 40; step++) {
			sample(&f, 125, true, !lm3431_history_needs_new_edge(&f.diag.history));
			KUNIT_ASSERT_FALSE_MSG(test, f.diag.restart.verified, "case %d", i);
		}
		KUNIT_EXPECT_EQ(test, fault(&f),
				i % 2 ? LM3431_SHUTDOWN : LM3431_UNCLASSIFIED);
	}
}

static void random_step(struct fixture *f, struct rnd_state *random, bool dly, bool lit)
{
	sample(f, pick(random, 1, 125), dly, lit);

	if (!pick(random, 0, 9))
		dim(f, pick(random, 0, PERIOD_NS) >> pick(random, 0, 24));

	if (!pick(random, 0, 39) && lm3431_diagnosis_may_switch_off(&f->diag)) {
		lm3431_diagnosis_note_disable(&f->diag);
		if (!latched(f))
			power_up(f, HALF_NS);
	}
}

static void random_pins_give_only_faults_that_the_wiring_can_know(struct kunit *test)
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
	struct fixture f;

	for (int round = 0; round < 1200; round++) {
		unsigned int pins = round % ARRAY_SIZE(possible);
		bool dly = false, lit = true;

		wire(&f, pins, HALF_NS);
		for (int step = 0; step < 100; step++) {
			struct fixture before = f;

			dly ^= !pick(&random, 0, 5);
			lit ^= !pick(&random, 0, lit ? 30 : 5);
			random_step(&f, &random, dly, lit);
			seen[pins] |= BIT(fault(&f)) & ~BIT(LM3431_NO_FAULT);

			KUNIT_ASSERT_TRUE(test, !latched(&before) || fault(&f) == fault(&before));
			KUNIT_ASSERT_TRUE(test, latched(&f) || fault(&f) != LM3431_SHUTDOWN);
		}

		/* Whatever came before, steady healthy light ends all that is not latched. */
		dim(&f, HALF_NS);
		run(&f, 1000, false, true);
		KUNIT_ASSERT_EQ_MSG(test, !!fault(&f), latched(&f), "round %d", round);
	}

	for (int pins = 0; pins < ARRAY_SIZE(possible); pins++)
		KUNIT_EXPECT_EQ_MSG(test, seen[pins], possible[pins], "wiring %d", pins);
}

static void random_requests_to_a_healthy_chip_raise_nothing(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (unsigned int pins = 0; pins <= (DLY | AUTO); pins++) {
		wire(&f, pins, HALF_NS);
		for (int step = 0; step < 10000; step++)
			random_step(&f, &random, false, f.diag.history.on_ns);
		KUNIT_EXPECT_EQ(test, f.changes, 0);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_type_on_each_wiring),
	KUNIT_CASE(dly_is_masked_after_soft_start),
	KUNIT_CASE(a_fault_outlasts_light_that_could_not_show_it),
	KUNIT_CASE(a_fresh_rise_of_dly_latches_the_chip_off),
	KUNIT_CASE(a_high_dly_with_ledoff_unknown_is_unclassified),
	KUNIT_CASE(restarts_are_counted_but_chatter_is_not),
	KUNIT_CASE(the_fifth_unverified_start_may_not_stop),
	KUNIT_CASE(no_setting_allows_restarts_without_end),
	KUNIT_CASE(a_start_is_verified_only_by_on_time_that_is_certain),
	KUNIT_CASE(blinks_shorter_than_a_period_do_not_end_the_mask),
	KUNIT_CASE(such_blinks_neither_hide_restarts_nor_their_end),
	KUNIT_CASE(old_edges_prove_nothing),
	KUNIT_CASE(random_pins_give_only_faults_that_the_wiring_can_know),
	KUNIT_CASE(random_requests_to_a_healthy_chip_raise_nothing),
	{ }
};

static struct kunit_suite suite = { .name = "lm3431-diagnosis", .test_cases = cases };
kunit_test_suite(suite);
