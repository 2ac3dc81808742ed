// SPDX-License-Identifier: GPL-2.0-only
/* The parser of the sequence file, and the limits on slots */

#include "../drivers/lm3435/timing.c"
#include "seeded.h"

static const struct lm3435_board board = { .colors = 0b101, .delay_us = { 5, 35, 35 } };

static void takes_spaces_and_line_ends(struct kunit *test)
{
	static const char * const texts[] = {
		"blue:1000 red:7", "blue:1000 red:7\n", "blue:1000 red:7\r\n",
		"  blue:1000 \t red:007  ",
	};

	for (int i = 0; i < ARRAY_SIZE(texts); i++) {
		struct lm3435_timing timing;

		KUNIT_ASSERT_EQ_MSG(test, lm3435_timing_parse(&timing, texts[i]), 0, "%d", i);
		KUNIT_EXPECT_EQ(test, timing.num_slots, 2);
		KUNIT_EXPECT_EQ(test, timing.slots[0].color, LM3435_BLUE);
		KUNIT_EXPECT_EQ(test, timing.slots[0].weight, 1000);
		KUNIT_EXPECT_EQ(test, timing.slots[1].color, LM3435_RED);
		KUNIT_EXPECT_EQ(test, timing.slots[1].weight, 7);
	}
}

static void refuses_junk(struct kunit *test)
{
	static const char * const texts[] = {
		"", "\n", "red", "red:", ":1", "red:0", "red:1001", "red:-1", "red:+1", "red:0x10",
		"red:1.5", "red:1:1", "Red:1", "re:1", "redd:1", "red :1", "red: 1", "red:1,blue:1",
		"red:65537", "red:4294967297", "red:18446744073709551617", "red:1 \xff",
		"red:1 red:1 red:1 red:1 red:1 red:1 red:1 red:1 red:1",
	};
	char *page = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct lm3435_timing timing;

	for (int i = 0; i < ARRAY_SIZE(texts); i++)
		KUNIT_EXPECT_EQ_MSG(test, lm3435_timing_parse(&timing, texts[i]), -EINVAL,
				    "%s", texts[i]);

	KUNIT_ASSERT_NOT_NULL(test, page);
	memset(page, 'r', PAGE_SIZE - 1);
	KUNIT_EXPECT_EQ(test, lm3435_timing_parse(&timing, page), -EINVAL);
}

static void reads_back_what_is_printed(struct kunit *test)
{
	static const char * const names[] = { "red", "green", "blue" };
	struct rnd_state random = seeded();

	for (int round = 0; round < 2000; round++) {
		unsigned int count = pick(&random, 1, 8), len = 0;
		struct lm3435_timing timing;
		struct lm3435_slot slots[8];
		char text[160];

		for (int i = 0; i < count; i++) {
			slots[i].color = pick(&random, 0, 2);
			slots[i].weight = pick(&random, 1, 1000);
			len += sprintf(text + len, "%s:%u%*s", names[slots[i].color],
				       slots[i].weight, pick(&random, 1, 4), "");
		}

		KUNIT_ASSERT_EQ_MSG(test, lm3435_timing_parse(&timing, text), 0, "%s", text);
		KUNIT_ASSERT_EQ(test, timing.num_slots, count);
		for (int i = 0; i < count; i++) {
			KUNIT_ASSERT_EQ(test, timing.slots[i].color, slots[i].color);
			KUNIT_ASSERT_EQ(test, timing.slots[i].weight, slots[i].weight);
		}

		/* Any one character that has no place there spoils it. */
		text[pick(&random, 0, len - 1)] = "-+x;,#R\x80"[pick(&random, 0, 7)];
		KUNIT_ASSERT_EQ_MSG(test, lm3435_timing_parse(&timing, text), -EINVAL, "%s", text);
	}
}

static void default_leaves_out_missing_colors(struct kunit *test)
{
	struct lm3435_timing timing;

	lm3435_timing_init(&timing, &board);
	KUNIT_EXPECT_EQ(test, timing.num_slots, 2);
	KUNIT_EXPECT_EQ(test, timing.slots[1].color, LM3435_BLUE);
	KUNIT_EXPECT_EQ(test, lm3435_timing_slot_start(&timing, 1), 1250000);
	KUNIT_EXPECT_EQ(test, lm3435_timing_slot_start(&timing, 2), 2500000);
}

static void limits(struct kunit *test)
{
	static const struct {
		const char *text;
		unsigned int rate_hz;
		bool good;
	} tries[] = {
		{ "red:1", 49, false }, { "red:1", 50, true },
		{ "red:1", 2000, true }, { "red:1", 2001, false },
		{ "green:1", 400, false },
		{ "red:25 blue:975", 1000, true }, { "red:24 blue:976", 1000, false },
		{ "red:945 blue:55", 1000, true }, { "red:946 blue:54", 1000, false },
	};

	for (int i = 0; i < ARRAY_SIZE(tries); i++) {
		struct lm3435_timing timing = { .rate_hz = tries[i].rate_hz, .width_us = 1 };

		KUNIT_ASSERT_EQ(test, lm3435_timing_parse(&timing, tries[i].text), 0);
		KUNIT_EXPECT_EQ_MSG(test, !lm3435_timing_check(&timing, &board), tries[i].good,
				    "%s at %u Hz", tries[i].text, tries[i].rate_hz);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(takes_spaces_and_line_ends),
	KUNIT_CASE(refuses_junk),
	KUNIT_CASE(reads_back_what_is_printed),
	KUNIT_CASE(default_leaves_out_missing_colors),
	KUNIT_CASE(limits),
	{ }
};

static struct kunit_suite suite = { .name = "lm3435-timing", .test_cases = cases };
kunit_test_suite(suite);
