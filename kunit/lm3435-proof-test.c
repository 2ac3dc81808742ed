// SPDX-License-Identifier: GPL-2.0-only
/* The count of unproved pulses, against a chip that latches at the third in a row */

#include "../drivers/lm3435/proof.c"
#include "seeded.h"

#define RED	BIT(LM3435_RED)

struct fixture {
	struct lm3435_proof proof;
	ktime_t now;
	unsigned int rate_hz;
	unsigned int pulses;	/* into the short */
	bool latched;
};

static void set(struct fixture *f, unsigned int colors, unsigned int sparse)
{
	lm3435_proof_update(&f->proof, &(struct lm3435_pulses){ colors, sparse, f->rate_hz },
			    f->now);
}

/* Red is lit for @us, or for as long as its proof takes. Its slot comes @phase_us later. */
static void flash(struct fixture *f, u32 us, u32 phase_us)
{
	u32 frame_us = USEC_PER_SEC / f->rate_hz, pulses = 0;
	ktime_t start = f->now;

	set(f, RED, 0);
	f->now = ktime_add_us(f->now, us);
	if (lm3435_proof_needed(&f->proof, f->now))
		f->now = lm3435_proof_due(&f->proof, RED);
	set(f, 0, 0);

	for (u32 at = phase_us % frame_us; at < ktime_us_delta(f->now, start); at += frame_us)
		pulses++;

	f->pulses += min(pulses, 3U);
	f->latched = pulses >= 3;
}

static void a_short_latches_within_15_pulses(struct kunit *test)
{
	struct rnd_state random = seeded();

	for (int run = 0; run < 2000; run++) {
		struct fixture f = { .rate_hz = pick(&random, 50, 2000) };
		u32 longest_us = pick(&random, 1, 6) * USEC_PER_SEC / f.rate_hz;

		for (int flashes = 0; !f.latched; flashes++) {
			KUNIT_ASSERT_LT(test, flashes, 6);
			flash(&f, pick(&random, 1, longest_us), pick(&random, 0, 20000));
			f.now = ktime_add_us(f.now, pick(&random, 1, 2000000));
		}
		KUNIT_ASSERT_LE(test, f.pulses, 13);
	}
}

static void long_flashes_are_never_lengthened(struct kunit *test)
{
	struct fixture f = { .rate_hz = 400 };

	for (int i = 0; i < 100; i++)
		flash(&f, 12500, 0);
	KUNIT_EXPECT_EQ(test, f.now, ms_to_ktime(1250));
}

static void pulses_that_may_be_left_out_prove_nothing(struct kunit *test)
{
	struct fixture f = { .rate_hz = 400 };

	for (int i = 0; i < 6; i++) {
		set(&f, 0, 0);
		set(&f, RED, RED);
		f.now = ktime_add_ms(f.now, 100);
	}
	KUNIT_EXPECT_EQ(test, lm3435_proof_needed(&f.proof, f.now), RED);

	set(&f, RED, 0);
	KUNIT_EXPECT_EQ(test, lm3435_proof_due(&f.proof, RED), ktime_add_us(f.now, 12500));
}

/* The short begins at any pulse, and a loading pulse may come between any two slots. */
static void a_tally_latches_a_short_within_15_pulses_and_25_ms(struct kunit *test)
{
	struct rnd_state random = seeded();

	for (int run = 0; run < 20000; run++) {
		u32 sound = pick(&random, 0, 8), shift = pick(&random, 0, 9);
		u32 in_a_row = 0, pulses = 0, fed_ns = 0;
		struct lm3435_tally tally = {};
		bool cut = false;

		while (in_a_row < 3) {
			u32 light_ns = pick(&random, 5000000, 7000000) >> shift;

			if (!cut && pick(&random, 0, 2)) {
				lm3435_tally_add(&tally, 0);
				in_a_row = 0;
			}

			cut = tally.cuts;
			if (cut)
				light_ns = 10000;
			lm3435_tally_add(&tally, light_ns);

			if (sound) {
				sound--;
				continue;
			}

			in_a_row++;
			fed_ns += light_ns;
			KUNIT_ASSERT_LE(test, ++pulses, 15);
			KUNIT_ASSERT_LE(test, fed_ns, 25000000);
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_short_latches_within_15_pulses),
	KUNIT_CASE(long_flashes_are_never_lengthened),
	KUNIT_CASE(pulses_that_may_be_left_out_prove_nothing),
	KUNIT_CASE(a_tally_latches_a_short_within_15_pulses_and_25_ms),
	{ }
};

static struct kunit_suite suite = {
	.name = "lm3435-proof",
	.test_cases = cases,
};

kunit_test_suite(suite);
