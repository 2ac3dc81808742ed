// SPDX-License-Identifier: GPL-2.0-only
/* From brightness to on-time and to a DAC code */

#include <kunit/test.h>

#include "../drivers/lm3431/dim.c"

/* The DAC has 12 bits for 3.3 V, so these codes are 0.37 V and 2.5 V. */
static const struct lm3431_dim boards[] = {
	{ 40000, 400, false, 459, 3104 },
	{ 5000000, 10000, false, 459, 3104 },
	{ 50000000, 400, false, 459, 3104 },
	{ 5000000, 400, true, 459, 3104 },
	{ 50000000, 10000, true, 459, 3104 },
};

static void describe(const struct lm3431_dim *dim, char *text)
{
	sprintf(text, "%u ns in %u%s", dim->min_on_ns, dim->period_ns,
		dim->perceptual ? ", CIE" : "");
}

KUNIT_ARRAY_PARAM(boards, boards, describe);

static void rises_from_the_shortest_pulse_to_always_on(struct kunit *test)
{
	const struct lm3431_dim *dim = test->param_value;

	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(dim, 0), 0);
	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(dim, 1), dim->min_on_ns);
	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(dim, 1023), dim->period_ns);

	for (u32 level = 1; level < 1024; level++) {
		u32 on_ns = lm3431_dim_on_time(dim, level);

		KUNIT_ASSERT_GT(test, on_ns, lm3431_dim_on_time(dim, level - 1));
		if (level % 93 == 0)
			KUNIT_ASSERT_EQ(test, lm3431_dim_brightness(dim, on_ns), level);
		if (!dim->perceptual)
			KUNIT_ASSERT_EQ(test, on_ns - dim->min_on_ns,
					mul_u64_u32_div(dim->period_ns - dim->min_on_ns,
							level - 1, 1022));
	}
}

static void codes_span_the_voltage_range(struct kunit *test)
{
	const struct lm3431_dim *dim = test->param_value;
	u32 step_ns = dim->period_ns / (3104 - 459) + 1;

	KUNIT_EXPECT_EQ(test, lm3431_dim_code(dim, 0), 0);
	KUNIT_EXPECT_EQ(test, lm3431_dim_code(dim, dim->period_ns), 3104);
	KUNIT_EXPECT_EQ(test, lm3431_dim_code_on_time(dim, 0), 0);
	KUNIT_EXPECT_EQ(test, lm3431_dim_code_on_time(dim, 4095), dim->period_ns);

	for (u32 level = 1; level < 1024; level++) {
		u32 on_ns = lm3431_dim_on_time(dim, level);
		u32 code = lm3431_dim_code(dim, on_ns);

		KUNIT_ASSERT_GT(test, code, 459);
		KUNIT_ASSERT_GE(test, lm3431_dim_code_on_time(dim, code), on_ns);
		KUNIT_ASSERT_LE(test, lm3431_dim_code_on_time(dim, code), on_ns + step_ns);
	}
}

/* Luminance in ppm, worked out from CIE 1931's formula for L = 100 b / 1023 */
static void lightness_follows_cie_1931(struct kunit *test)
{
	static const struct lm3431_dim dim = { 1000000, 108, true };
	static const u32 points[][2] = {
		{ 10, 1082 }, { 81, 8766 }, { 82, 8874 }, { 200, 28784 },
		{ 512, 184596 }, { 800, 535547 }, { 1000, 942974 },
	};

	for (int i = 0; i < ARRAY_SIZE(points); i++)
		KUNIT_EXPECT_LE_MSG(test, abs_diff(lm3431_dim_on_time(&dim, points[i][0]),
						   points[i][1]), 2, "at %u", points[i][0]);
}

#define TABLE(_steps, ...) ((struct lm3431_levels){ \
	(const u32[]){ __VA_ARGS__ }, ARRAY_SIZE(((const u32[]){ __VA_ARGS__ })), _steps })

static void a_table_is_interpolated_above_the_floor(struct kunit *test)
{
	struct lm3431_dim dim = { 1000000, 400, .levels = TABLE(4, 0, 0, 1, 1, 1000) };
	static const u32 on_ns[] = {
		0, 0, 0, 0, 0, 400, 500, 750, 1000, 1000, 1000, 1000, 1000,
		250750, 500500, 750250, 1000000
	};

	for (u32 brightness = 0; brightness < ARRAY_SIZE(on_ns); brightness++)
		KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(&dim, brightness), on_ns[brightness]);

	/* Brightness 0 is dark, whatever the table says. */
	dim.levels = TABLE(2, 50, 100);
	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(&dim, 0), 0);
	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(&dim, 1), 750000);
}

static void the_largest_table_does_not_overflow(struct kunit *test)
{
	struct lm3431_dim dim = { 50000000, 400, .levels = TABLE(65535, 0, U32_MAX) };

	for (u32 brightness = 1; brightness < 65535; brightness += 257)
		KUNIT_ASSERT_LE(test, abs_diff(lm3431_dim_on_time(&dim, brightness),
					       (u32)mul_u64_u32_div(50000000, brightness, 65535)),
				1);
	KUNIT_EXPECT_EQ(test, lm3431_dim_on_time(&dim, 65535), 50000000);
}

static void a_table_is_linear_within_five_percent(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, lm3431_levels_are_linear(&TABLE(1, 0, 255)));
	KUNIT_EXPECT_TRUE(test, lm3431_levels_are_linear(&TABLE(1, 7, 7, 7)));
	KUNIT_EXPECT_TRUE(test, lm3431_levels_are_linear(&TABLE(1, 20, 65, 120)));
	KUNIT_EXPECT_FALSE(test, lm3431_levels_are_linear(&TABLE(1, 20, 64, 120)));
	KUNIT_EXPECT_TRUE(test, lm3431_levels_are_linear(&TABLE(1, 20, 75, 120)));
	KUNIT_EXPECT_FALSE(test, lm3431_levels_are_linear(&TABLE(1, 20, 76, 120)));
	KUNIT_EXPECT_TRUE(test, lm3431_levels_are_linear(&TABLE(1, 0, U32_MAX / 3, U32_MAX / 3 * 2,
								U32_MAX)));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(rises_from_the_shortest_pulse_to_always_on, boards_gen_params),
	KUNIT_CASE_PARAM(codes_span_the_voltage_range, boards_gen_params),
	KUNIT_CASE(lightness_follows_cie_1931),
	KUNIT_CASE(a_table_is_interpolated_above_the_floor),
	KUNIT_CASE(the_largest_table_does_not_overflow),
	KUNIT_CASE(a_table_is_linear_within_five_percent),
	{ }
};

static struct kunit_suite suite = { .name = "lm3431-dim", .test_cases = cases };
kunit_test_suite(suite);
