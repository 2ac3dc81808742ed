// SPDX-License-Identifier: GPL-2.0-only
/* The light plan, on random boards and sequences */

#include "../drivers/lm3435/plan.c"
#include "seeded.h"

#define FULL	(1023 * 1023)

struct fixture {
	struct lm3435_board board;
	struct lm3435_timing timing;
	u32 levels[3];
	struct lm3435_plan plan;
	struct lm3435_frame frame;
};

static void make_plan(struct fixture *f, unsigned long faults)
{
	lm3435_plan(&f->plan, &f->board, &f->timing, f->levels, faults);
	lm3435_plan_frame(&f->frame, &f->board, &f->timing, &f->plan);
}

static void set_defaults(struct fixture *f)
{
	f->board = (struct lm3435_board){
		.colors = 0b111,
		.dims_by_pulses = true,
		.min_code = { 64, 64, 64 },
		.max_code = { 1023, 1023, 1023 },
		.delay_us = { 35, 35, 35 },
	};
	lm3435_timing_init(&f->timing, &f->board);
}

static void set_random(struct fixture *f, struct rnd_state *random)
{
	set_defaults(f);

	for (int color = 0; color < 3; color++) {
		f->board.max_code[color] = pick(random, 4, 1023);
		f->board.min_code[color] = pick(random, 4, f->board.max_code[color]);
		f->board.delay_us[color] = 5 + 10 * pick(random, 0, 3);
		f->levels[color] = pick(random, 0, FULL) >> pick(random, 0, 20);
	}

	do {
		f->timing.rate_hz = pick(random, 50, 2000);
		f->timing.num_slots = pick(random, 1, 8);
		for (int i = 0; i < 8; i++)
			f->timing.slots[i] = (struct lm3435_slot){
				pick(random, 0, 2), pick(random, 1, 1000)
			};
	} while (lm3435_timing_check(&f->timing, &f->board));
}

/* Code times ns, in one frame */
static u64 light(const struct fixture *f, int color)
{
	u64 ns = 0;

	for (int i = 0; i < f->frame.num_pulses; i++) {
		const struct lm3435_pulse *pulse = &f->frame.pulses[i];

		if (pulse->color == color)
			ns += pulse->light_ns;
	}

	return ns * f->plan.codes[color];
}

static void linear_with_the_defaults(struct kunit *test)
{
	struct fixture f = {};

	set_defaults(&f);
	for (u32 brightness = 1; brightness < 1024; brightness++) {
		s64 expected = 798333LL * brightness;

		f.levels[1] = brightness * 1023;
		make_plan(&f, 0);
		KUNIT_ASSERT_LE_MSG(test, abs((s64)light(&f, 1) - expected), expected >> 10,
				    "brightness %u", brightness);
		KUNIT_ASSERT_EQ(test, f.plan.codes[1], max(brightness, 64U));
	}
}

static void stays_within_the_board_and_the_frame(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int round = 0; round < 5000; round++) {
		u32 end_ns = 0;

		set_random(&f, &random);
		make_plan(&f, 0);

		for (int color = 0; color < 3; color++) {
			KUNIT_ASSERT_GE(test, f.plan.codes[color], f.board.min_code[color]);
			KUNIT_ASSERT_LE(test, f.plan.codes[color], f.board.max_code[color]);
			KUNIT_ASSERT_EQ(test, !light(&f, color), !(f.plan.lit & BIT(color)));
			KUNIT_ASSERT_TRUE(test, f.levels[color] || !light(&f, color));
		}

		for (int i = 0; i < f.timing.num_slots; i++)
			KUNIT_ASSERT_EQ(test, !f.levels[f.timing.slots[i].color],
					!light(&f, f.timing.slots[i].color));

		for (int i = 0; i < f.frame.num_pulses; i++) {
			const struct lm3435_pulse *pulse = &f.frame.pulses[i];

			KUNIT_ASSERT_GE(test, pulse->start_ns, end_ns);
			KUNIT_ASSERT_EQ(test, pulse->delay_ns,
					1000 * f.board.delay_us[pulse->color]);
			KUNIT_ASSERT_LE(test, pulse->start_ns + pulse->delay_ns + pulse->light_ns,
					pulse->end_ns);
			end_ns = pulse->end_ns;
		}
		KUNIT_ASSERT_LE(test, end_ns, f.frame.period_ns);
		KUNIT_ASSERT_EQ(test, f.frame.period_ns, 1000000000 / f.timing.rate_hz);
	}
}

static void a_synced_frame_lights_each_slot_and_fits_it(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int round = 0; round < 5000; round++) {
		set_random(&f, &random);
		f.timing.mode = pick(&random, LM3435_SYNC_LOCK, LM3435_SYNC_STEP);
		f.timing.width_us = pick(&random, 1, 1000000) >> pick(&random, 0, 10);
		f.timing.slots[7].color = LM3435_OFF;
		if (lm3435_timing_check(&f.timing, &f.board))
			continue;
		make_plan(&f, 0);

		for (int i = 0; i < f.frame.num_pulses; i++) {
			const struct lm3435_pulse *pulse = &f.frame.pulses[i];
			u32 cuts = (pulse->end_ns - pulse->start_ns - 1) / 7000000;

			KUNIT_ASSERT_NE(test, pulse->slot, 7);
			KUNIT_ASSERT_GE(test, pulse->light_ns, 10000);
			KUNIT_ASSERT_LE(test, pulse->light_ns + (cuts + 1) * pulse->delay_ns,
					pulse->end_ns - pulse->start_ns);
			KUNIT_ASSERT_LE(test, pulse->end_ns, f.frame.period_ns);
		}
	}
}

static void more_level_is_never_less_light(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int round = 0; round < 200; round++) {
		u64 last = 0;

		set_random(&f, &random);
		f.timing.slots[0].color = 0;
		f.board.delay_us[0] = 5;
		for (u32 level = 0; level <= FULL; level += 1 + pick(&random, 0, level / 8)) {
			f.levels[0] = level;
			make_plan(&f, 0);
			KUNIT_ASSERT_GE_MSG(test, light(&f, 0), last, "round %d", round);
			last = light(&f, 0);
		}
	}
}

/* The time in one frame for which a colour can be lit, from the weights alone */
static u64 room_ns(const struct fixture *f, int color)
{
	u64 weights = 0, own = 0, delays_ns = 0;

	for (int i = 0; i < f->timing.num_slots; i++) {
		weights += f->timing.slots[i].weight;
		if (f->timing.slots[i].color == color) {
			own += f->timing.slots[i].weight;
			delays_ns += 1000 * f->board.delay_us[color];
		}
	}

	return div64_u64(NSEC_PER_SEC * own, weights * f->timing.rate_hz) - delays_ns;
}

/* In the unit of light() */
static u64 formula(const struct fixture *f, int color)
{
	return div_u64(room_ns(f, color) * f->board.max_code[color] * f->levels[color], FULL);
}

/* 10 us of the minimum current, as seldom as 100 Hz allow, or 50 Hz for a 16th of the brightest */
static u64 least_light(const struct fixture *f, int color)
{
	bool faint = 16 * f->levels[color] <= max3(f->levels[0], f->levels[1], f->levels[2]);

	return 10000 * f->board.min_code[color] / max(f->timing.rate_hz / (faint ? 50 : 100), 1U);
}

static void set_random_mix(struct fixture *f, struct rnd_state *random)
{
	u32 brightness = max(pick(random, 1, 1023) >> pick(random, 0, 10), 1U);

	set_random(f, random);
	f->board.multicolor = true;
	for (int color = 0; color < 3; color++) {
		f->levels[color] = brightness * (pick(random, 0, 1023) >> pick(random, 0, 6));
		if (!room_ns(f, color))
			f->levels[color] = 0;
	}
}

static void any_mix_follows_the_formula_down_to_100_hz(struct kunit *test)
{
	struct rnd_state random = seeded();
	unsigned int left_out = 0;
	struct fixture f;

	for (int round = 0; round < 20000; round++) {
		bool all_above = true;

		set_random_mix(&f, &random);
		make_plan(&f, 0);

		for (int color = 0; color < 3; color++) {
			if (light(&f, color))
				KUNIT_ASSERT_GE(test, light(&f, color), least_light(&f, color));
			if (f.levels[color] && formula(&f, color) < least_light(&f, color))
				all_above = false;
		}
		if (!all_above)
			continue;

		left_out += f.plan.lit && f.frame.pulses[0].light_ns < 10000;
		for (int color = 0; color < 3; color++)
			KUNIT_ASSERT_LE_MSG(test, abs_diff(light(&f, color), formula(&f, color)),
					    div_u64(formula(&f, color), 50), "round %d", round);
	}

	KUNIT_EXPECT_GT(test, left_out, 500);
}

static void below_that_the_mix_is_kept_as_nearly_as_it_can_be(struct kunit *test)
{
	struct rnd_state random = seeded();
	unsigned int dropped = 0;
	struct fixture f;

	for (int round = 0; round < 20000; round++) {
		u32 highest;
		int top = 0;

		set_random_mix(&f, &random);
		make_plan(&f, 0);
		highest = max3(f.levels[0], f.levels[1], f.levels[2]);
		while (f.levels[top] != highest)
			top++;
		KUNIT_ASSERT_EQ(test, !light(&f, top), !highest);

		for (int color = 0; color < 3 && highest; color++) {
			struct fixture scaled = f;
			u64 ideal, least = least_light(&f, color), error, allowed;

			/* What would keep the mix, given the brightest colour's level */
			scaled.levels[color] = mul_u64_u32_div(f.levels[color], f.plan.levels[top],
							       highest);
			ideal = formula(&scaled, color);
			error = abs_diff(light(&f, color), ideal);
			dropped += f.levels[color] && !light(&f, color);

			/* The planner works in whole levels, so allow one of them too. */
			scaled.levels[color] = 1;
			allowed = div_u64(max(ideal, least), 50) + formula(&scaled, color);
			if (ideal < least)
				allowed += min(ideal, least - ideal);
			KUNIT_ASSERT_LE_MSG(test, error, allowed, "round %d", round);
		}
	}

	KUNIT_EXPECT_GT(test, dropped, 500);
}

static void a_mix_never_dims_as_its_brightness_rises(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (int round = 0; round < 200; round++) {
		u64 last[3] = {};
		u32 mix[3];

		set_random(&f, &random);
		f.board.multicolor = true;
		for (int color = 0; color < 3; color++)
			mix[color] = pick(&random, 0, 1023) >> pick(&random, 0, 6);

		for (u32 brightness = 1; brightness < 1024; brightness += 1 + brightness / 8) {
			for (int color = 0; color < 3; color++)
				f.levels[color] = brightness * mix[color];
			make_plan(&f, 0);

			for (int color = 0; color < 3; color++) {
				KUNIT_ASSERT_GE_MSG(test, light(&f, color), last[color], "round %d",
						    round);
				last[color] = light(&f, color);
			}
		}
	}
}

static void a_fault_darkens_its_color_alone(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture healthy, faulty;

	for (int round = 0; round < 2000; round++) {
		unsigned long faults = pick(&random, 0, 63) & pick(&random, 0, 63);

		set_random(&healthy, &random);
		faulty = healthy;
		make_plan(&healthy, 0);
		make_plan(&faulty, faults);

		KUNIT_ASSERT_EQ(test, faulty.plan.requested, healthy.plan.lit);
		for (int color = 0; color < 3; color++)
			KUNIT_ASSERT_EQ(test, light(&faulty, color),
					(faults >> (2 * color)) & 3 ? 0 : light(&healthy, color));
	}
}

static void dark_and_shorted_colors_get_low_currents(struct kunit *test)
{
	struct fixture f = { .levels = { 0, FULL / 2, FULL } };

	set_defaults(&f);
	make_plan(&f, LM3435_SHORT(LM3435_BLUE));

	KUNIT_EXPECT_EQ(test, f.plan.codes[0], 64);
	KUNIT_EXPECT_EQ(test, f.plan.codes[1], 511);
	KUNIT_EXPECT_EQ(test, f.plan.codes[2], 4);
}

static void a_share_leaves_out_the_delays_and_follows_the_mode(struct kunit *test)
{
	struct fixture f = {};

	set_defaults(&f);
	f.board.delay_us[LM3435_GREEN] = 5;
	KUNIT_ASSERT_EQ(test, lm3435_timing_parse(&f.timing, "green:3 red:1 green:3 off:3"), 0);

	KUNIT_EXPECT_EQ(test, lm3435_plan_share_ppm(&f.board, &f.timing, LM3435_RED), 86000);
	KUNIT_EXPECT_EQ(test, lm3435_plan_share_ppm(&f.board, &f.timing, LM3435_GREEN), 596000);
	KUNIT_EXPECT_EQ(test, lm3435_plan_share_ppm(&f.board, &f.timing, LM3435_BLUE), 0);

	/* Four steps of 1 ms, whatever their weights */
	f.timing.mode = LM3435_SYNC_STEP;
	KUNIT_EXPECT_EQ(test, lm3435_plan_share_ppm(&f.board, &f.timing, LM3435_RED), 241250);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_share_leaves_out_the_delays_and_follows_the_mode),
	KUNIT_CASE(linear_with_the_defaults),
	KUNIT_CASE(stays_within_the_board_and_the_frame),
	KUNIT_CASE(a_synced_frame_lights_each_slot_and_fits_it),
	KUNIT_CASE(more_level_is_never_less_light),
	KUNIT_CASE(any_mix_follows_the_formula_down_to_100_hz),
	KUNIT_CASE(below_that_the_mix_is_kept_as_nearly_as_it_can_be),
	KUNIT_CASE(a_mix_never_dims_as_its_brightness_rises),
	KUNIT_CASE(a_fault_darkens_its_color_alone),
	KUNIT_CASE(dark_and_shorted_colors_get_low_currents),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-plan", .test_cases = cases };
kunit_test_suite(suite);
