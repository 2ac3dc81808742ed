// SPDX-License-Identifier: GPL-2.0-only
/* The PWMs' waveforms, at every period of a PCA9685, on random boards and sequences */

#include "../drivers/lm3435/sources/waveform.c"
#include "seeded.h"

#define FULL		(1023 * 1023)
#define ROUNDS		40

/* A PCA9685 counts to 4096, in steps of 4 to 122 cycles at 25 MHz for 50 Hz and more. */
#define CYCLE_NS	40
#define MIN_STEP_NS	(4 * CYCLE_NS)
#define MAX_STEP_NS	(122 * CYCLE_NS)

struct fixture {
	struct lm3435_board board;
	struct lm3435_timing timing;
	struct lm3435_counter counter;
	u32 levels[3];
	struct lm3435_plan plan;
};

static void make_plan(struct fixture *f, unsigned long faults)
{
	lm3435_plan(&f->plan, &f->board, &f->timing, f->levels, faults);
	lm3435_plan_waveforms(&f->plan, &f->counter, &f->board, &f->timing);
}

static void set_board(struct fixture *f, u32 step_ns, u16 min_code, u16 max_code)
{
	*f = (struct fixture){
		.board = {
			.colors = 0b111,
			.dims_by_pulses = true,
			.min_code = { min_code, min_code, min_code },
			.max_code = { max_code, max_code, max_code },
			.delay_us = { 35, 35, 35 },
		},
		.counter = { .period_ns = 4096 * step_ns, .step_ns = step_ns },
	};
	lm3435_timing_init(&f->timing, &f->board);
	f->timing.rate_hz = DIV_ROUND_CLOSEST(NSEC_PER_SEC, f->counter.period_ns);
}

static const char *refusal(const struct fixture *f)
{
	return lm3435_timing_check(&f->timing, &f->board) ?:
	       lm3435_waveform_check(&f->counter, &f->board, &f->timing);
}

static void set_levels(struct fixture *f, struct rnd_state *random)
{
	for (int color = 0; color < 3; color++)
		f->levels[color] = pick(random, 0, FULL) >> pick(random, 0, 20);
}

static void set_random(struct fixture *f, struct rnd_state *random, u32 step_ns)
{
	set_board(f, step_ns, 4, 1023);
	set_levels(f, random);

	do {
		f->timing.num_slots = pick(random, 1, 3);
		for (int i = 0; i < 3; i++) {
			f->board.max_code[i] = pick(random, 4, 1023);
			f->board.min_code[i] = pick(random, 4, f->board.max_code[i]);
			f->board.delay_us[i] = 5 + 10 * pick(random, 0, 3);
			f->timing.slots[i] = (struct lm3435_slot){
				pick(random, 0, 2), pick(random, 1, 1000)
			};
		}
	} while (refusal(f));
}

/* Code times ns, in one frame */
static s64 light(const struct fixture *f, int color)
{
	s64 ns = (s64)f->plan.waveforms[color].duty_ns - 1000 * f->board.delay_us[color];

	return max(ns, 0LL) * f->plan.codes[color];
}

/* The same by the formula, for three equal slots */
static s64 formula(const struct fixture *f, int color)
{
	s64 ns = f->counter.period_ns / 3 - 1000 * f->board.delay_us[color];

	return div_s64(ns * f->board.max_code[color] * f->levels[color], FULL);
}

static void stays_within_the_board_and_on_the_steps(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct fixture f;

	for (u32 step_ns = MIN_STEP_NS; step_ns <= MAX_STEP_NS; step_ns += CYCLE_NS) {
		for (int round = 0; round < ROUNDS; round++) {
			set_random(&f, &random, step_ns);
			make_plan(&f, 0);

			for (int color = 0; color < 3; color++) {
				const struct lm3435_waveform *waveform = &f.plan.waveforms[color];
				bool lit = f.plan.lit & BIT(color);

				KUNIT_ASSERT_GE(test, f.plan.codes[color], f.board.min_code[color]);
				KUNIT_ASSERT_LE(test, f.plan.codes[color], f.board.max_code[color]);
				KUNIT_ASSERT_EQ(test, !!waveform->duty_ns, lit);
				/* It must give light with a clock that is 1/8 fast. */
				KUNIT_ASSERT_EQ(test, 8 * waveform->duty_ns >
						9000 * f.board.delay_us[color], lit);
				KUNIT_ASSERT_EQ(test, waveform->duty_ns % step_ns, 0);
				KUNIT_ASSERT_EQ(test, waveform->offset_ns % step_ns, 0);
			}
		}
	}
}

/* While the PWMs change one at a time, each colour has the waveform of either plan. */
static void no_two_plans_overlap(struct kunit *test)
{
	struct rnd_state random = seeded();
	struct lm3435_plan plans[2];
	struct fixture f;

	for (u32 step_ns = MIN_STEP_NS; step_ns <= MAX_STEP_NS; step_ns += CYCLE_NS) {
		for (int round = 0; round < ROUNDS; round++) {
			set_random(&f, &random, step_ns);
			make_plan(&f, LM3435_SHORT(round % 3));
			plans[0] = f.plan;
			set_levels(&f, &random);
			make_plan(&f, 0);
			plans[1] = f.plan;

			for (int i = 0; i < 2 * f.timing.num_slots; i++) {
				int slot = i / 2, next = (slot + 1) % f.timing.num_slots;
				struct lm3435_waveform *mine, *theirs;
				s32 gap_ns;

				mine = &plans[i % 2].waveforms[f.timing.slots[slot].color];
				theirs = &plans[!(i % 2)].waveforms[f.timing.slots[next].color];
				gap_ns = theirs->offset_ns + (next ? 0 : f.counter.period_ns) -
					 mine->offset_ns - mine->duty_ns;
				/* A provider may round the next offset down by nearly a step. */
				KUNIT_ASSERT_GE(test, gap_ns, 2000 + (s32)step_ns);
			}
		}
	}
}

static void a_faulty_colour_gets_no_pulse(struct kunit *test)
{
	struct fixture f;

	set_board(&f, 600, 64, 1023);
	for (int color = 0; color < 3; color++)
		f.levels[color] = FULL;
	make_plan(&f, LM3435_SHORT(0) | LM3435_OPEN(2));

	KUNIT_EXPECT_EQ(test, f.plan.waveforms[0].duty_ns, 0);
	KUNIT_EXPECT_EQ(test, f.plan.waveforms[1].offset_ns, 819000);
	KUNIT_EXPECT_EQ(test, f.plan.waveforms[1].duty_ns, 816000);
	KUNIT_EXPECT_EQ(test, f.plan.waveforms[2].duty_ns, 0);
}

/* At the overlay's period: 1.5 A LEDs, the overlay's 350 mA, and TI's example */
static void follows_the_formula_and_rises(struct kunit *test)
{
	static const u16 codes[][2] = { { 64, 1023 }, { 64, 179 }, { 410, 1023 } };
	struct fixture f;

	for (int i = 0; i < ARRAY_SIZE(codes); i++) {
		s64 last = 0;

		set_board(&f, 600, codes[i][0], codes[i][1]);
		for (u32 brightness = 3; brightness < 1024; brightness++) {
			f.levels[1] = brightness * 1023;
			make_plan(&f, 0);

			KUNIT_ASSERT_LE_MSG(test, 100 * abs(light(&f, 1) - formula(&f, 1)),
					    2 * formula(&f, 1), "board %d at %u", i, brightness);
			KUNIT_ASSERT_GE_MSG(test, light(&f, 1), last, "board %d at %u", i,
					    brightness);
			last = light(&f, 1);
		}
	}
}

/* With a fixed current, only the pulse can dim. The gap between slots takes up to 1.4 %. */
static void is_within_half_a_step_at_any_period(struct kunit *test)
{
	struct fixture f;

	for (u32 step_ns = MIN_STEP_NS; step_ns <= MAX_STEP_NS; step_ns += CYCLE_NS) {
		set_board(&f, step_ns, 500, 500);
		for (u32 brightness = 60; brightness < 1000; brightness += 13) {
			f.levels[2] = brightness * 1023;
			make_plan(&f, 0);
			KUNIT_ASSERT_LE_MSG(test, abs(light(&f, 2) - formula(&f, 2)),
					    500 * (step_ns / 2 + 20) + formula(&f, 2) / 70,
					    "steps of %u ns, at %u", step_ns, brightness);
		}
	}
}

static void the_loading_pulse_gives_no_light(struct kunit *test)
{
	struct fixture f;

	for (u32 step_ns = MIN_STEP_NS; step_ns <= MAX_STEP_NS; step_ns += CYCLE_NS) {
		for (u32 delay_us = 5; delay_us <= 35; delay_us += 10) {
			u32 load_ns;

			set_board(&f, step_ns, 64, 1023);
			f.board.delay_us[1] = delay_us;
			load_ns = lm3435_waveform_load_ns(&f.counter, &f.board, 1);

			KUNIT_ASSERT_LE(test, load_ns, delay_us * 750);
			KUNIT_ASSERT_GT(test, load_ns + step_ns, delay_us * 750);
			KUNIT_ASSERT_EQ(test, load_ns % step_ns, 0);
			KUNIT_ASSERT_EQ(test, !load_ns, !!refusal(&f));
		}
	}
}

static void refuses_what_pwms_cannot_do(struct kunit *test)
{
	struct fixture f;

	set_board(&f, 600, 64, 1023);
	KUNIT_ASSERT_EQ(test, lm3435_timing_parse(&f.timing, "green:1 red:1 green:1"), 0);
	KUNIT_EXPECT_STREQ(test, refusal(&f) ?: "", "a PWM cannot pulse a colour twice in a frame");

	/* A provider with steps of 25 us, and a slot of 75 us */
	set_board(&f, 600, 64, 1023);
	f.counter.step_ns = 25600;
	KUNIT_ASSERT_EQ(test, lm3435_timing_parse(&f.timing, "red:1 green:31"), 0);
	KUNIT_EXPECT_STREQ(test, refusal(&f) ?: "", "a slot is too short for the steps of the PWM");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(stays_within_the_board_and_on_the_steps),
	KUNIT_CASE(no_two_plans_overlap),
	KUNIT_CASE(a_faulty_colour_gets_no_pulse),
	KUNIT_CASE(follows_the_formula_and_rises),
	KUNIT_CASE(is_within_half_a_step_at_any_period),
	KUNIT_CASE(the_loading_pulse_gives_no_light),
	KUNIT_CASE(refuses_what_pwms_cannot_do),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-waveform", .test_cases = cases };
kunit_test_suite(suite);
