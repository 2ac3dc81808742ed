// SPDX-License-Identifier: GPL-2.0-only
/* The ambient curves, the hysteresis and the ramp */

#include <linux/module.h>

#include "../drivers/common/curve.c"
#include "seeded.h"

#define ONE	65536U

static const struct lm343x_curve rd169 = { 0, 1000, 20, LM343X_LINEAR };

static void the_rd169s_curves_rise_from_the_floor_to_one(struct kunit *test)
{
	for (u32 percent = 1; percent <= 100; percent += 11) {
		struct lm343x_curve linear = { 100, 1100, percent, LM343X_LINEAR };
		struct lm343x_curve exponential = { 100, 1100, percent, LM343X_EXPONENTIAL };
		u32 last = 0;

		for (u32 level = 0; level < 1200; level += 4) {
			u32 x = clamp(level, 100U, 1100U) - 100;
			u32 line = mul_u64_u32_div(percent * 1000 + (100 - percent) * x, ONE,
						   100000);
			u32 factor = lm343x_curve_factor(&exponential, level);

			KUNIT_ASSERT_LE(test, abs_diff(lm343x_curve_factor(&linear, level), line),
					2);
			KUNIT_ASSERT_GE(test, factor, last);
			KUNIT_ASSERT_LE(test, factor, line + 2);
			if (x == 0 || x == 1000)
				KUNIT_ASSERT_LE(test, abs_diff(factor, line), 1);
			last = factor;
		}
	}
}

/* Equal steps in x are equal ratios: f(x) f(1 - x) is the floor. */
static void exponential_is_a_power_of_the_floor(struct kunit *test)
{
	struct lm343x_curve curve = { 0, 1000, 20, LM343X_EXPONENTIAL };

	/* 0.2 to the 0.9, 0.75 and 0.5 */
	KUNIT_EXPECT_LE(test, abs_diff(lm343x_curve_factor(&curve, 100), 15396U), 2);
	KUNIT_EXPECT_LE(test, abs_diff(lm343x_curve_factor(&curve, 250), 19600U), 2);
	KUNIT_EXPECT_LE(test, abs_diff(lm343x_curve_factor(&curve, 500), 29309U), 2);

	for (u32 level = 0; level <= 1000; level++) {
		u32 product = mul_u64_u32_shr(lm343x_curve_factor(&curve, level),
					      lm343x_curve_factor(&curve, 1000 - level), 16);

		KUNIT_ASSERT_LE(test, abs_diff(product, ONE / 5), 3);
	}
}

/* The factors were worked out in floating point. */
static void logarithmic_gives_equal_steps_for_equal_ratios(struct kunit *test)
{
	static const struct {
		u32 dark, bright, level, factor;
	} points[] = {
		{ 0, 1000, 1, 18367 },
		{ 0, 1000, 10, 31304 },
		{ 0, 1000, 100, 48130 },
		{ 0, 1000, 999, 65528 },
		{ 9, 99999, 99, 26214 },
		{ 9, 99999, 999, 39322 },
		{ 9, 99999, 9999, 52429 },
		{ 99999, 9, 9999, 26214 },
		{ 3300, 0, 100, 35671 },
		{ 0, U32_MAX, 65535, 39322 },
		{ U32_MAX, 0, 1, 63898 },
		{ 1000000, 1001000, 1000500, 39328 },
		{ U32_MAX - 2, U32_MAX, U32_MAX - 1, 39322 },
	};

	for (int i = 0; i < ARRAY_SIZE(points); i++) {
		struct lm343x_curve curve = {
			points[i].dark, points[i].bright, 20, LM343X_LOGARITHMIC
		};

		KUNIT_EXPECT_LE_MSG(test, abs_diff(lm343x_curve_factor(&curve, points[i].level),
						   points[i].factor), 3, "point %d", i);
	}
}

/* Ranges of every width and place, which include the narrowest at both ends, in both directions */
static void logarithmic_rises_from_the_floor_to_one(struct kunit *test)
{
	for (int round = 0; round < 33 * 32 * 2; round++) {
		u32 width = U32_MAX >> (round / 2 % 32);
		u32 low = min_t(u64, BIT_ULL(round / 64) - 1, U32_MAX - width);
		struct lm343x_curve curve = { low, low + width, 25, LM343X_LOGARITHMIC };
		bool falls = round % 2;
		u32 last = ONE / 4;

		if (falls)
			swap(curve.dark_level, curve.bright_level);

		KUNIT_ASSERT_EQ(test, lm343x_curve_factor(&curve, falls ? U32_MAX : 0), ONE / 4);
		KUNIT_ASSERT_EQ(test, lm343x_curve_factor(&curve, falls ? 0 : U32_MAX), ONE);
		for (int i = 0; i <= 4; i++) {
			u32 level = low + mul_u64_u32_div(width, falls ? 4 - i : i, 4);
			u32 factor = lm343x_curve_factor(&curve, level);

			KUNIT_ASSERT_GE_MSG(test, factor, last, "%u from %u", width, low);
			last = factor;
		}
		KUNIT_ASSERT_EQ(test, last, ONE);
	}
}

static void the_widest_range_does_not_overflow(struct kunit *test)
{
	struct lm343x_curve curve = { 0, U32_MAX, 20, LM343X_LINEAR };
	struct lm343x_window window = {};

	lm343x_window_fill(&window, U32_MAX);
	KUNIT_EXPECT_EQ(test, lm343x_window_mean(&window), U32_MAX);
	KUNIT_EXPECT_EQ(test, lm343x_curve_factor(&curve, U32_MAX), ONE);
	KUNIT_EXPECT_LE(test, abs_diff(lm343x_curve_factor(&curve, U32_MAX / 2), ONE * 6 / 10), 2);
}

static void any_step_is_followed_within_five_seconds(struct kunit *test)
{
	struct rnd_state random = seeded();

	for (int round = 0; round < 200; round++) {
		struct lm343x_curve curve = { 0, 1000, pick(&random, 1, 30), round % 3 };
		u32 from = pick(&random, 0, 1200), to = round ? pick(&random, 0, 1200) : 1000;
		u32 factor = lm343x_curve_factor(&curve, from), target = factor;
		u32 end = lm343x_curve_factor(&curve, to);
		struct lm343x_window window = {};

		lm343x_window_fill(&window, from);
		/* The step comes just after a read began, and reads take 150 ms. */
		for (int ms = 150; ms < 5000; ms++) {
			if (ms > 150 && ms % LM343X_SAMPLE_MS == 150) {
				lm343x_window_add(&window, to);
				target = lm343x_curve_target(&curve, &window, target);
			}
			if (ms % LM343X_RAMP_STEP_MS == 0) {
				u32 next = lm343x_ramp(factor, target, false);

				KUNIT_ASSERT_LE(test, abs_diff(next, factor), factor / 50);
				factor = next;
			}
		}
		KUNIT_ASSERT_LE_MSG(test, abs_diff(factor, end), end / 50, "%u to %u", from, to);
	}
}

static void a_fast_ramp_from_the_floor_takes_320_ms_at_most(struct kunit *test)
{
	struct rnd_state random = seeded();

	for (int round = 0; round < 500; round++) {
		struct lm343x_curve curve = { 0, 1000, round % 100 + 1, pick(&random, 0, 2) };
		u32 target = lm343x_curve_factor(&curve, round ? pick(&random, 0, 1200) : 1000);
		u32 factor = lm343x_curve_factor(&curve, curve.dark_level);

		for (int ms = 0; ms < 320; ms += LM343X_RAMP_STEP_MS) {
			u32 next = lm343x_ramp(factor, target, true);

			KUNIT_ASSERT_GE(test, next, factor);
			KUNIT_ASSERT_LE(test, next, min(target, factor + factor / 8));
			factor = next;
		}
		KUNIT_ASSERT_EQ(test, factor, target);
	}
}

static void noise_seldom_moves_the_target(struct kunit *test)
{
	struct rnd_state random = seeded();
	u32 target = lm343x_curve_factor(&rd169, 500);
	struct lm343x_window window = {};
	unsigned int moves = 0;

	lm343x_window_fill(&window, 500);
	/* An hour of noise at 10 % either way */
	for (int i = 0; i < 3600 * 1000 / LM343X_SAMPLE_MS; i++) {
		u32 last = target;

		lm343x_window_add(&window, pick(&random, 450, 550));
		target = lm343x_curve_target(&rd169, &window, target);
		moves += target != last;
	}

	KUNIT_EXPECT_LE(test, moves, 2);
}

/* The same light, as a rising and as a falling reading, gives the same factors. */
static void a_falling_reading_mirrors_a_rising_one(struct kunit *test)
{
	struct rnd_state random = seeded();

	for (int round = 0; round < 200; round++) {
		u32 dark = pick(&random, 0, 1000), top = round % 4 < 2 ? 4000 : U32_MAX;
		struct lm343x_curve rising = {
			dark, dark + pick(&random, 1, 2000), pick(&random, 1, 100), round % 2
		};
		struct lm343x_curve falling = rising;
		struct lm343x_window up = {}, down = {};
		u32 target = pick(&random, 656, ONE), level = pick(&random, 0, 3500);

		falling.dark_level = top - rising.dark_level;
		falling.bright_level = top - rising.bright_level;
		KUNIT_ASSERT_EQ(test, lm343x_curve_factor(&falling, top - level),
				lm343x_curve_factor(&rising, level));

		for (int i = 0; i < LM343X_WINDOW; i++) {
			/* In steps that leave the mean a whole number */
			u32 sample = level + LM343X_WINDOW * pick(&random, 0, 60);

			lm343x_window_add(&up, sample);
			lm343x_window_add(&down, top - sample);
		}
		KUNIT_ASSERT_EQ(test, lm343x_curve_target(&falling, &down, target),
				lm343x_curve_target(&rising, &up, target));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_rd169s_curves_rise_from_the_floor_to_one),
	KUNIT_CASE(exponential_is_a_power_of_the_floor),
	KUNIT_CASE(logarithmic_gives_equal_steps_for_equal_ratios),
	KUNIT_CASE(logarithmic_rises_from_the_floor_to_one),
	KUNIT_CASE(the_widest_range_does_not_overflow),
	KUNIT_CASE(any_step_is_followed_within_five_seconds),
	KUNIT_CASE(a_fast_ramp_from_the_floor_takes_320_ms_at_most),
	KUNIT_CASE(noise_seldom_moves_the_target),
	KUNIT_CASE(a_falling_reading_mirrors_a_rising_one),
	{ }
};

static struct kunit_suite suite = { .name = "lm343x-curve", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests for the TI LM3435 and LM3431 LED drivers");
MODULE_LICENSE("GPL");
