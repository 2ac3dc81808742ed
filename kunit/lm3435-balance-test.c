// SPDX-License-Identifier: GPL-2.0-only
/* The white balance, on random boards */

#include "../drivers/lm3435/balance.c"
#include "seeded.h"

#define FULL	(1023 * 1023)

struct fixture {
	struct lm3435_board board;
	u32 gains[3];
	u32 asked[3];
	u32 levels[3];
};

static void set_random(struct fixture *f, struct rnd_state *random)
{
	*f = (struct fixture){ .board = { .colors = 0b111, .multicolor = pick(random, 0, 1) } };

	for (int color = 0; color < 3; color++) {
		f->board.max_code[color] = pick(random, 4, 1023);
		f->board.min_code[color] = pick(random, 4, f->board.max_code[color] / 8 + 4);
		f->board.min_code[color] = min(f->board.min_code[color], f->board.max_code[color]);
		f->board.max_level[color] = FULL;
		f->gains[color] = pick(random, 0, 1022);
		f->asked[color] = pick(random, 0, FULL) >> pick(random, 0, 20);
	}
}

static void balance(struct fixture *f, u32 cooling)
{
	memcpy(f->levels, f->asked, sizeof(f->levels));
	lm3435_balance(f->levels, &f->board, f->gains, cooling);
}

static void the_default_gains_change_nothing(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int i = 0; i < 2000; i++) {
		set_random(&f, &random);
		memset32(f.gains, 1023, 3);
		balance(&f, LM343X_FACTOR_ONE);
		KUNIT_ASSERT_EQ(test, memcmp(f.levels, f.asked, sizeof(f.levels)), 0);
	}
}

static void with_pulses_a_gain_only_scales(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int i = 0; i < 2000; i++) {
		set_random(&f, &random);
		f.board.dims_by_pulses = true;
		balance(&f, LM343X_FACTOR_ONE);

		for (int color = 0; color < 3; color++) {
			u32 exact = f.asked[color] * f.gains[color];

			KUNIT_ASSERT_GE(test, f.levels[color] * 1023, exact);
			KUNIT_ASSERT_LT(test, f.levels[color] * 1023, exact + 1023);
		}
	}
}

/* Unless that would take more than full light */
static void an_external_white_stops_with_its_weakest_color_at_the_minimum(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int i = 0; i < 2000; i++) {
		u32 least_percent = U32_MAX;

		set_random(&f, &random);
		memset32(f.asked, 1, 3);
		f.gains[1] = 1023;
		balance(&f, LM343X_FACTOR_ONE);

		for (int color = 0; color < 3; color++) {
			u64 code = (u64)f.levels[color] * f.board.max_code[color] * 100;
			u32 percent = div_u64(code + FULL, FULL * f.board.min_code[color]);

			KUNIT_ASSERT_EQ(test, f.levels[color],
					DIV_ROUND_UP(f.levels[1] * f.gains[color], 1023));
			if (f.gains[color])
				least_percent = min(least_percent, percent);
		}

		if (f.levels[1] < FULL)
			KUNIT_ASSERT_EQ(test, least_percent, 100);
	}
}

static void the_floor_gives_way_to_max_brightness_and_cooling(struct kunit *test)
{
	struct fixture f = {
		.board = {
			.colors = 0b111,
			.multicolor = true,
			.min_code = { 500, 500, 500 },
			.max_code = { 1000, 1000, 1000 },
			.max_level = { 400000, 400000, 400000 },
		},
		.gains = { 1023, 1023, 1 },
		.asked = { 100, 50, 0 },
	};

	balance(&f, LM343X_FACTOR_ONE / 4);

	KUNIT_EXPECT_EQ(test, f.levels[0], 100000);
	KUNIT_EXPECT_EQ(test, f.levels[1], 50000);
	KUNIT_EXPECT_EQ(test, f.levels[2], 0);
}

static void only_three_gains_in_range_are_read(struct kunit *test)
{
	static const char * const wrong[] = {
		"", "1 2", "1 2 3 4", "1024 0 0", "0 0 4294967297", "-1 0 0", "+1 0 0", "1,2,3",
		"0x1 2 3", "1 2 3x", "1.0 2 3",
	};
	u32 gains[3];

	for (int i = 0; i < ARRAY_SIZE(wrong); i++)
		KUNIT_EXPECT_EQ_MSG(test, lm3435_balance_parse(gains, wrong[i]), -EINVAL, "%s",
				    wrong[i]);

	KUNIT_ASSERT_EQ(test, lm3435_balance_parse(gains, " 0700\t1023  0\r\n"), 0);
	KUNIT_EXPECT_EQ(test, gains[0], 700);
	KUNIT_EXPECT_EQ(test, gains[1], 1023);
	KUNIT_EXPECT_EQ(test, gains[2], 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_default_gains_change_nothing),
	KUNIT_CASE(with_pulses_a_gain_only_scales),
	KUNIT_CASE(an_external_white_stops_with_its_weakest_color_at_the_minimum),
	KUNIT_CASE(the_floor_gives_way_to_max_brightness_and_cooling),
	KUNIT_CASE(only_three_gains_in_range_are_read),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-balance", .test_cases = cases };
kunit_test_suite(suite);
