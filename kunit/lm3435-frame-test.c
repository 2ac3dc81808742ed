// SPDX-License-Identifier: GPL-2.0-only
/* The pulses of a frame, on time and late. All times here are in us. */

#include "../drivers/lm3435/frame.c"
#include "seeded.h"

#define US	1000
#define GAP	LM3435_NO_COLOR

/* Three slots of 1000 us, with a transition delay of 40 us. A light of 0 leaves one empty. */
static struct lm3435_frame make_frame(u32 red_ns, u32 green_ns, u32 blue_ns)
{
	const u32 light_ns[] = { red_ns, green_ns, blue_ns };
	struct lm3435_frame frame = { .period_ns = 3000 * US };

	for (int color = 0; color < 3; color++) {
		if (!light_ns[color])
			continue;

		frame.colors |= BIT(color);
		frame.pulses[frame.num_pulses++] = (struct lm3435_pulse){
			.start_ns = color * 1000 * US,
			.end_ns = (color + 1) * 1000 * US,
			.delay_ns = 40 * US,
			.light_ns = light_ns[color],
			.max_excess_ns = 250 * US,
			.fills_slot = light_ns[color] == 960 * US,
			.color = color,
		};
	}

	return frame;
}

static void start(struct lm3435_cursor *cursor, struct lm3435_frame frame)
{
	*cursor = (struct lm3435_cursor){};
	lm3435_cursor_set_frame(cursor, &frame);
	lm3435_cursor_start(cursor, 0);
}

struct step {
	s64 now;
	int color;
	s64 until;
};

static void expect_steps(struct kunit *test, struct lm3435_cursor *cursor, const struct step *step)
{
	for (; step->until; step++) {
		KUNIT_EXPECT_EQ_MSG(test, lm3435_cursor_step(cursor, step->now * US), step->color,
				    "at %lld", step->now);
		KUNIT_EXPECT_EQ_MSG(test, ktime_to_us(cursor->until + US / 2), step->until,
				    "at %lld", step->now);
	}
}

static void on_time(struct kunit *test)
{
	static const struct step steps[] = {
		{ 0, 0, 1000 }, { 1000, 1, 1200 }, { 1200, GAP, 3000 }, { 3000, 0, 4000 }, { }
	};
	struct lm3435_cursor cursor;

	start(&cursor, make_frame(960 * US, 160 * US, 0));
	expect_steps(test, &cursor, steps);
}

static void late(struct kunit *test)
{
	static const struct step steps[] = {
		/* A late start keeps the length. */
		{ 90, 0, 1090 }, { 1120, 1, 1320 }, { 1370, GAP, 3000 },
		/* Each late end is taken off. Green follows the full pulse at once. */
		{ 3000, 0, 3970 }, { 3970, 1, 4120 }, { 4120, GAP, 6000 },
		/* A pulse leaves its slot by 250 us at most, and what it lost stays lost. */
		{ 6900, 0, 7250 }, { 7250, 1, 7450 }, { 7450, GAP, 9000 },
		/* No room for either */
		{ 11210, GAP, 12000 },
		/* A hundred frames missed */
		{ 312100, 0, 313100 },
		{ }
	};
	struct lm3435_cursor cursor;

	start(&cursor, make_frame(960 * US, 160 * US, 0));
	expect_steps(test, &cursor, steps);
}

static void a_dim_color_leaves_frames_out(struct kunit *test)
{
	static const struct step steps[] = {
		/* It begins with its own slot, and with a pulse. */
		{ 0, 2, 50 }, { 50, GAP, 1000 }, { 1000, GAP, 4000 }, { 4000, GAP, 7000 },
		{ 7000, GAP, 9000 }, { 9000, 2, 9052 },
		/* 9 us too much leave 3 us after three frames, which is too short. */
		{ 9061, GAP, 10000 }, { 10000, GAP, 13000 }, { 13000, GAP, 16000 },
		{ 16000, GAP, 19000 }, { 19000, GAP, 21000 }, { 21000, 2, 21047 },
		{ }
	};
	struct lm3435_cursor cursor;

	start(&cursor, make_frame(0, 0, 4 * US));
	expect_steps(test, &cursor, steps);
}

static void a_change_waits_for_the_next_frame(struct kunit *test)
{
	static const struct step before[] = { { 0, 0, 1000 }, { } };
	static const struct step after[] = {
		{ 1000, 1, 1200 }, { 1200, GAP, 3000 }, { 3000, GAP, 5000 }, { 5000, 2, 5140 }, { }
	};
	struct lm3435_frame next = make_frame(0, 0, 100 * US);
	struct lm3435_cursor cursor;

	start(&cursor, make_frame(960 * US, 160 * US, 0));
	expect_steps(test, &cursor, before);
	lm3435_cursor_set_frame(&cursor, &next);
	expect_steps(test, &cursor, after);
	KUNIT_EXPECT_TRUE(test, cursor.resumed);
}

static void no_lateness_moves_a_pulse_far_from_its_slot(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct lm3435_cursor cursor;
	ktime_t last_slot = -1;

	start(&cursor, make_frame(960 * US, 160 * US, 960 * US));
	for (int round = 0; round < 50000; round++) {
		ktime_t now = cursor.until + (pick(&random, 0, 20000 * US) >> pick(&random, 0, 20));
		int color = lm3435_cursor_step(&cursor, now);
		ktime_t slot = cursor.start + color * 1000 * US;

		KUNIT_ASSERT_GT(test, cursor.until, now);
		if (color == GAP)
			continue;

		KUNIT_ASSERT_EQ(test, cursor.start % (3000 * US), 0);
		KUNIT_ASSERT_GE(test, now, slot - 250 * US);
		KUNIT_ASSERT_GE(test, cursor.until, now + 5 * US);
		KUNIT_ASSERT_LE(test, cursor.until, now + 1040 * US);
		KUNIT_ASSERT_LE(test, cursor.until, slot + 1250 * US);
		KUNIT_ASSERT_GT(test, slot, last_slot);
		last_slot = slot;
	}
}

static void a_steady_latency_leaves_no_more_pulses_out(struct kunit *test)
{
	struct lm3435_cursor cursor;
	ktime_t now = 0, last = 0;

	/* Every fourth frame, on a machine whose timer is always 20 us late */
	start(&cursor, make_frame(2500, 0, 0));
	while (now < 6LL * NSEC_PER_SEC) {
		if (lm3435_cursor_step(&cursor, now) != GAP) {
			if (now > 5LL * NSEC_PER_SEC) {
				KUNIT_ASSERT_EQ(test, now - last, 12000 * US);
				KUNIT_ASSERT_EQ(test, cursor.until + 20 * US - now, 50 * US);
			}
			last = now;
		}
		now = cursor.until + 20 * US;
	}

	KUNIT_EXPECT_GT(test, last, now - 13000 * US);
}

/* Each interrupt is up to 5 us late, and one in five up to 100 us. */
static void late_interrupts_keep_the_mean(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct lm3435_cursor cursor;

	for (int round = 0; round < 100; round++) {
		u32 light_ns[3];
		s64 given_ns[3] = {};
		ktime_t now = 0;

		for (int color = 0; color < 3; color++)
			light_ns[color] = clamp(pick(&random, 0, 1500 * US) >> pick(&random, 0, 9),
						2500U, 960U * US);

		start(&cursor, make_frame(light_ns[0], light_ns[1], light_ns[2]));
		while (now < 6000LL * 3000 * US) {
			int color = lm3435_cursor_step(&cursor, now);
			u32 late_ns = pick(&random, 0, pick(&random, 0, 4) ? 5 * US : 100 * US);

			if (color != GAP)
				given_ns[color] += cursor.until + late_ns - now - 40 * US;
			now = cursor.until + late_ns;
		}

		for (int color = 0; color < 3; color++)
			KUNIT_ASSERT_LE_MSG(test, abs(given_ns[color] - 6000LL * light_ns[color]),
					    60LL * light_ns[color], "round %d", round);
	}
}

static void a_locked_pulse_stays_in_its_slot(struct kunit *test)
{
	static const struct step steps[] = {
		{ 90, 0, 1000 }, { 1900, 1, 2000 }, { 2000, 2, 2200 }, { }
	};
	struct lm3435_frame frame = make_frame(960 * US, 160 * US, 160 * US);
	struct lm3435_cursor cursor;

	frame.mode = LM3435_SYNC_LOCK;
	start(&cursor, frame);
	KUNIT_ASSERT_TRUE(test, lm3435_cursor_waits(&cursor));
	lm3435_cursor_begin_frame(&cursor, 0, LM3435_ALL_SLOTS);
	expect_steps(test, &cursor, steps);
	KUNIT_EXPECT_EQ(test, lm3435_cursor_step(&cursor, 2200 * US), GAP);
	KUNIT_EXPECT_TRUE(test, lm3435_cursor_waits(&cursor));
}

/* However late it starts, and whether or not a proof cuts it */
static void a_strobe_is_whole_in_pulses_of_7_ms_at_most(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct lm3435_cursor cursor;

	for (int round = 0; round < 2000; round++) {
		u32 light_ns = max(pick(&random, 0, 999000 * US) >> pick(&random, 0, 15), 30U * US);
		struct lm3435_frame frame = make_frame(light_ns, 0, 0);
		ktime_t now = pick(&random, 0, 5000 * US);
		u32 cuts = 2 * pick(&random, 0, 1), pulses = 0;
		s64 given_ns = 0;

		frame.mode = LM3435_SYNC_STROBE;
		frame.pulses[0].end_ns = light_ns + 40 * US;
		start(&cursor, frame);
		lm3435_cursor_begin_frame(&cursor, 0, LM3435_ALL_SLOTS);

		for (; lm3435_cursor_step(&cursor, now) != GAP; now = cursor.until) {
			if (pulses++ < cuts)
				lm3435_cursor_cut_pulse(&cursor);
			KUNIT_ASSERT_LE(test, cursor.until - now, 7000 * US);
			given_ns += cursor.until - now - 40 * US;
		}

		KUNIT_ASSERT_EQ(test, given_ns, light_ns);
		KUNIT_ASSERT_GT(test, pulses, cuts);
	}
}

static void spinning_takes_a_third_at_most(struct kunit *test)
{
	struct lm3435_frame frame = make_frame(160 * US, 160 * US, 160 * US);
	struct lm3435_cursor cursor;
	ktime_t now = 0, spun = 0;

	frame.period_ns = 750 * US;
	frame.spin_ns = 200 * US;
	for (int i = 0; i < 3; i++) {
		frame.pulses[i].start_ns = i * 250 * US;
		frame.pulses[i].end_ns = (i + 1) * 250 * US;
	}

	for (start(&cursor, frame); now < NSEC_PER_SEC; now = cursor.until) {
		lm3435_cursor_step(&cursor, now);
		spun += cursor.until - lm3435_cursor_wake_at(&cursor, now);
	}

	KUNIT_EXPECT_LE(test, abs(ktime_to_ms(spun) - 333), 2);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(on_time),
	KUNIT_CASE(late),
	KUNIT_CASE(a_dim_color_leaves_frames_out),
	KUNIT_CASE(a_change_waits_for_the_next_frame),
	KUNIT_CASE(no_lateness_moves_a_pulse_far_from_its_slot),
	KUNIT_CASE(a_steady_latency_leaves_no_more_pulses_out),
	KUNIT_CASE(late_interrupts_keep_the_mean),
	KUNIT_CASE(a_locked_pulse_stays_in_its_slot),
	KUNIT_CASE(a_strobe_is_whole_in_pulses_of_7_ms_at_most),
	KUNIT_CASE(spinning_takes_a_third_at_most),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-frame", .test_cases = cases };
kunit_test_suite(suite);
