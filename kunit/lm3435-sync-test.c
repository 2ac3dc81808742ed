// SPDX-License-Identifier: GPL-2.0-only
/* The starts of frames, under random signals that are seen late and are not clean */

#include "../drivers/lm3435/pll.c"
#include "../drivers/lm3435/sync.c"
#include "seeded.h"

#define US	1000
#define MS	1000000

static const struct lm3435_board board = { .colors = 0b111, .delay_us = { 35, 35, 35 } };

struct fixture {
	struct lm3435_sync sync;
	struct rnd_state random;
	u32 period_ns;
	ktime_t edge;		/* when the last one really came */
};

static void set_up(struct fixture *f, enum lm3435_sync_mode mode)
{
	f->sync = (struct lm3435_sync){};
	lm3435_timing_init(&f->sync.timing, &board);
	f->sync.timing.mode = mode;
	lm3435_sync_set_colors(&f->sync, 0b111);
	f->period_ns = max(pick(&f->random, 2 * MS, 100 * MS) >> pick(&f->random, 0, 5), 2U * MS);
	f->edge = (s64)pick(&f->random, 1000, U32_MAX - 1) * MS;
}

static void add_edges(struct fixture *f, unsigned int count)
{
	while (count--) {
		f->edge += f->period_ns;
		lm3435_sync_add_edge(&f->sync, f->edge);
	}
}

/* As the apply step does */
static void plan(struct fixture *f)
{
	lm3435_timing_lock(&f->sync.timing, &board, lm3435_sync_period_ns(&f->sync, f->edge));
}

/* Of the next edge's time, as the PLL expects it */
static s64 error_ns(struct fixture *f)
{
	return abs(f->sync.pll.phase + f->sync.pll.period_ns - f->edge - f->period_ns);
}

static void locks_at_the_eighth_edge_of_any_rate(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 2000; round++) {
		set_up(&f, LM3435_SYNC_STROBE);
		add_edges(&f, 7);
		KUNIT_ASSERT_EQ(test, lm3435_sync_period_ns(&f.sync, f.edge), 0);
		add_edges(&f, 1);
		KUNIT_ASSERT_EQ(test, lm3435_sync_period_ns(&f.sync, f.edge), f.period_ns);
	}
}

/* Up to half of any eight edges are up to 200 us late. */
static void late_edges_move_nothing(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 200; round++) {
		u8 late = 0;

		set_up(&f, LM3435_SYNC_LOCK);
		add_edges(&f, 16);
		for (int i = 0; i < 100; i++) {
			late <<= 1;
			late |= hweight8(late) < 4 && pick(&f.random, 0, 1);
			f.edge += f.period_ns;
			lm3435_sync_add_edge(&f.sync,
					     f.edge + (late & 1) * pick(&f.random, 1, 200 * US));
			KUNIT_ASSERT_EQ_MSG(test, error_ns(&f), 0, "round %d", round);
		}
	}
}

static void one_missing_or_extra_edge_moves_nothing(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 2000; round++) {
		set_up(&f, LM3435_SYNC_LOCK);
		add_edges(&f, pick(&f.random, 8, 40));
		if (round % 2)
			f.edge += f.period_ns;
		else
			lm3435_sync_add_edge(&f.sync, f.edge + pick(&f.random, 1, f.period_ns));

		for (int i = 0; i < 20; i++) {
			add_edges(&f, 1);
			KUNIT_ASSERT_EQ(test, lm3435_sync_period_ns(&f.sync, f.edge), f.period_ns);
			KUNIT_ASSERT_EQ_MSG(test, error_ns(&f), 0, "round %d", round);
		}
	}
}

static void follows_any_change_of_rate_or_phase(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 2000; round++) {
		u32 periods[] = { 0, 0, 0, pick(&f.random, 2 * MS, 100 * MS) };

		set_up(&f, LM3435_SYNC_LOCK);
		add_edges(&f, 20);
		periods[0] = f.period_ns * 2;
		periods[1] = f.period_ns / 2;
		periods[2] = f.period_ns + f.period_ns / 1000;
		f.edge += pick(&f.random, 0, f.period_ns) * pick(&f.random, 0, 1);
		f.period_ns = clamp(periods[round % 4], 2U * MS, 100U * MS);
		/* A faster signal shows only after some of the old periods. */
		add_edges(&f, 50 + 3 * periods[0] / f.period_ns);
		KUNIT_ASSERT_NE_MSG(test, lm3435_sync_period_ns(&f.sync, f.edge), 0, "%d", round);
		KUNIT_ASSERT_LE_MSG(test, error_ns(&f), 100, "round %d", round);
	}
}

static void whole_frames_fill_each_period_until_it_stops(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 500; round++) {
		struct lm3435_timing *timing = &f.sync.timing;
		ktime_t now, first, start, last = 0;
		u32 frame_ns, taken = 0, edges = 5;

		set_up(&f, LM3435_SYNC_LOCK);
		timing->rate_hz = pick(&f.random, 50, 2000);
		timing->delay_us = pick(&f.random, 0, 1000000) * pick(&f.random, 0, 1);
		add_edges(&f, 8);
		KUNIT_ASSERT_TRUE(test, lm3435_sync_needs_plan(&f.sync, f.edge));
		plan(&f);
		KUNIT_ASSERT_EQ(test, lm3435_sync_state(&f.sync, f.edge), LM3435_SYNC_STATE_LOCKED);
		frame_ns = lm3435_timing_frame_ns(timing);

		/* The first frame at or after the edge */
		now = f.edge;
		first = ktime_add_us(now, timing->delay_us);
		first -= div_u64(div_u64((first - now) * timing->frames, f.period_ns) * f.period_ns,
				 timing->frames);

		do {
			if (lm3435_sync_next_frame(&f.sync, frame_ns, now, &start)) {
				last = first + div_u64((u64)taken++ * f.period_ns, timing->frames);
				KUNIT_ASSERT_LE_MSG(test, abs(start - last), 2, "round %d", round);
			} else if (edges && f.edge + f.period_ns <= start) {
				add_edges(&f, 1);
				edges--;
				now = f.edge;
			} else {
				now = start + (start != KTIME_MAX) * pick(&f.random, 0, 100 * US);
			}
		} while (now != KTIME_MAX);

		KUNIT_ASSERT_GT(test, last + frame_ns + 2, f.edge + 2 * f.period_ns);
		KUNIT_ASSERT_LE(test, last + frame_ns - 2, f.edge + 3 * f.period_ns);
	}
}

static void the_number_of_frames_is_nearest_and_stays(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct lm3435_timing timing;

	for (int round = 0; round < 5000; round++) {
		u32 period_ns = pick(&random, 2 * MS, 100 * MS), frames;
		s64 error;

		lm3435_timing_init(&timing, &board);
		timing.rate_hz = pick(&random, 50, 1500);
		KUNIT_ASSERT_NULL(test, lm3435_timing_lock(&timing, &board, period_ns));
		frames = timing.frames;
		error = frames * 1000LL * MS - (s64)period_ns * timing.rate_hz;
		KUNIT_ASSERT_TRUE(test, frames == 1 || abs(error) <= 501LL * MS);

		period_ns += pick(&random, 0, 20 * US) - 10 * US;
		lm3435_timing_lock(&timing, &board, period_ns);
		KUNIT_ASSERT_EQ(test, timing.frames, frames);
	}

	/* 3 frames would leave red 52 us. */
	lm3435_timing_init(&timing, &board);
	KUNIT_ASSERT_EQ(test, lm3435_timing_parse(&timing, "red:1 off:41"), 0);
	KUNIT_EXPECT_NULL(test, lm3435_timing_lock(&timing, &board, 6500 * US));
	KUNIT_EXPECT_EQ(test, timing.frames, 2);
	timing.sync_frames = 3;
	KUNIT_EXPECT_NOT_NULL(test, lm3435_timing_lock(&timing, &board, 6500 * US));
	KUNIT_EXPECT_EQ(test, timing.frames, 0);
}

static void steps_come_in_turn_and_never_overlap(struct kunit *test)
{
	struct fixture f = { .random = seeded() };

	for (int round = 0; round < 200; round++) {
		struct lm3435_timing *timing = &f.sync.timing;
		ktime_t start, end = 0;
		unsigned int steps = 0;

		set_up(&f, LM3435_SYNC_STEP);
		timing->delay_us = pick(&f.random, 1, 1000000) >> pick(&f.random, 0, 12);
		timing->width_us = pick(&f.random, 55, 1000000);

		for (int edge = 1; edge <= 50; edge++) {
			f.period_ns = pick(&f.random, 1, 2000 * MS) >> pick(&f.random, 0, 4);
			add_edges(&f, 1);
			KUNIT_ASSERT_EQ(test, f.sync.last.number, edge);
			KUNIT_ASSERT_EQ(test, f.sync.last.color,
					f.edge < end ? LM3435_OFF : steps % 3);
			KUNIT_ASSERT_EQ(test, lm3435_sync_next_frame(&f.sync, 0, f.edge - 1,
								     &start), 0);
			if (f.edge < end) {
				KUNIT_ASSERT_EQ(test, start, KTIME_MAX);
				continue;
			}

			KUNIT_ASSERT_EQ(test, start, ktime_add_us(f.edge, timing->delay_us));
			KUNIT_ASSERT_EQ(test, lm3435_sync_next_frame(&f.sync, 0, start, &start),
					BIT(steps % 3));
			end = ktime_add_us(start, timing->width_us);
			steps++;
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(locks_at_the_eighth_edge_of_any_rate),
	KUNIT_CASE(late_edges_move_nothing),
	KUNIT_CASE(one_missing_or_extra_edge_moves_nothing),
	KUNIT_CASE(follows_any_change_of_rate_or_phase),
	KUNIT_CASE(whole_frames_fill_each_period_until_it_stops),
	KUNIT_CASE(the_number_of_frames_is_nearest_and_stays),
	KUNIT_CASE(steps_come_in_turn_and_never_overlap),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-sync", .test_cases = cases };
kunit_test_suite(suite);
