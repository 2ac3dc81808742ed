// SPDX-License-Identifier: GPL-2.0-only
/* Register encoding and write order, against SNVS724C's register map */

#include <kunit/test.h>

#include "../drivers/lm3435/regs.c"

static const u8 longest_delays[] = { 35, 35, 35 };

/* The datasheet's layout, in the order red, green, blue, by plain arithmetic */
static const struct {
	u8 high_address;
	u8 low_weight;
	u8 delay_weight;
	u8 open;
	u8 shorted;
} datasheet[] = {
	{ 3, 16, 64, 0x02, 0x01 },
	{ 1, 1, 1, 0x80, 0x40 },
	{ 2, 4, 8, 0x10, 0x08 },
};

static void reset_values(struct kunit *test)
{
	static const u8 expected[] = { 0x3f, 0xff, 0xff, 0xff, 0, 0, 0xff };
	struct lm3435_regs regs;

	lm3435_regs_encode(&regs, (u16[]){ 1023, 1023, 1023 }, longest_delays);
	KUNIT_EXPECT_MEMEQ(test, regs.value, expected, sizeof(expected));
}

static void what_a_reset_would_change(struct kunit *test)
{
	static const struct lm3435_regs reset = { { 0x3f, 0xff, 0xff, 0xff, 0, 0x01, 0xff } };
	static const u8 writable[] = { 0, 1, 2, 3, 5, 6 };

	KUNIT_EXPECT_EQ(test, lm3435_regs_non_default(&reset), 0);

	for (int i = 0; i < ARRAY_SIZE(writable); i++) {
		struct lm3435_regs regs = reset;

		regs.value[writable[i]]--;
		KUNIT_EXPECT_EQ(test, lm3435_regs_non_default(&regs), BIT(writable[i]));
	}
}

static void every_code_of_every_color(struct kunit *test)
{
	for (int color = 0; color < 3; color++) {
		for (int code = 0; code < 1024; code++) {
			u8 expected[4] = { code % 4 * datasheet[color].low_weight };
			struct lm3435_regs regs;
			u16 codes[3] = {};

			codes[color] = code;
			expected[datasheet[color].high_address] = code / 4;
			lm3435_regs_encode(&regs, codes, longest_delays);
			KUNIT_ASSERT_EQ_MSG(test, memcmp(regs.value, expected, 4), 0,
					    "color %d, code %d", color, code);
			KUNIT_ASSERT_EQ(test, lm3435_regs_code(&regs, color), code);
		}
	}
}

static void every_delay(struct kunit *test)
{
	for (int i = 0; i < 64; i++) {
		u8 steps[] = { i % 4, i / 4 % 4, i / 16 }, delays[3], expected = 0x24;
		struct lm3435_regs regs;

		for (int color = 0; color < 3; color++) {
			delays[color] = 5 + 10 * steps[color];
			expected += steps[color] * datasheet[color].delay_weight;
		}
		lm3435_regs_encode(&regs, (u16[]){ 4, 4, 4 }, delays);
		KUNIT_EXPECT_EQ(test, regs.value[6], expected);
	}
}

static void every_fault_byte(struct kunit *test)
{
	for (int value = 0; value < 256; value++) {
		int expected = 0;

		for (int color = 0; color < 3; color++)
			expected |= (!!(value & datasheet[color].open) +
				     2 * !!(value & datasheet[color].shorted)) << (2 * color);

		KUNIT_EXPECT_EQ(test, lm3435_regs_faults(value), expected);
	}
}

/* Red goes one way while green goes the other, so LEDLO cannot suit just one. */
static bool is_safe(u16 a, u16 b, struct lm3435_regs regs, const struct lm3435_regs *to)
{
	u8 order[LM3435_NUM_SETTINGS];
	unsigned int count = lm3435_regs_order(&regs, to, order);

	for (unsigned int i = 0; i < count; i++) {
		if (regs.value[order[i]] == to->value[order[i]])
			return false;

		regs.value[order[i]] = to->value[order[i]];
		for (int color = LM3435_RED; color <= LM3435_GREEN; color++) {
			int code = lm3435_regs_code(&regs, color);

			if (code < 4 || code < min(a, b) - 3 || code > max(a, b))
				return false;
		}
	}

	return !memcmp(&regs, to, sizeof(regs));
}

static void every_pair_of_codes(struct kunit *test)
{
	for (u16 a = 4; a < 1024; a++) {
		/* The pairs the other way round are green's. */
		for (u16 b = a; b < 1024; b++) {
			struct lm3435_regs from, to;

			lm3435_regs_encode(&from, (u16[]){ a, b, 64 }, longest_delays);
			lm3435_regs_encode(&to, (u16[]){ b, a, 64 }, longest_delays);
			if (!is_safe(a, b, from, &to)) {
				KUNIT_FAIL(test, "between %u and %u", a, b);
				return;
			}
		}
		cond_resched();
	}
}

static void all_settings_at_once(struct kunit *test)
{
	static const u8 expected[] = { 3, 0, 1, 2, 6 };
	u8 order[LM3435_NUM_SETTINGS];
	struct lm3435_regs from, to;

	lm3435_regs_encode(&from, (u16[]){ 900, 100, 100 }, longest_delays);
	lm3435_regs_encode(&to, (u16[]){ 101, 900, 900 }, (u8[]){ 5, 5, 5 });
	KUNIT_ASSERT_EQ(test, lm3435_regs_order(&from, &to, order), 5);
	KUNIT_EXPECT_MEMEQ(test, order, expected, sizeof(expected));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(reset_values),
	KUNIT_CASE(what_a_reset_would_change),
	KUNIT_CASE(every_code_of_every_color),
	KUNIT_CASE(every_delay),
	KUNIT_CASE(every_fault_byte),
	KUNIT_CASE_SLOW(every_pair_of_codes),
	KUNIT_CASE(all_settings_at_once),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-regs", .test_cases = cases };
kunit_test_suite(suite);
