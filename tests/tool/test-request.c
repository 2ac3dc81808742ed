// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "lib/request.h"
#include "unit.h"

static struct request parsed(const char *text)
{
	struct request request;

	assert_null(request_parse(&request, text));
	return request;
}

TEST(levels_are_shares_and_never_round_to_nothing)
{
	static const struct {
		const char *text;
		unsigned int now, max, wanted;
	} cases[] = {
		{ "40%", 0, 1023, 409 }, { "100%", 0, 511, 511 }, { "0.01%", 0, 1023, 1 },
		{ "1%", 0, 1, 1 }, { "OFF", 5, 1023, 0 }, { "on", 5, 1023, 1023 },
		{ "+10%", 100, 1023, 202 }, { "+10%", 1000, 1023, 1023 }, { "-10%", 50, 1023, 0 },
		{ "-.01%", 50, 1023, 49 }, { "+0%", 50, 1023, 50 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct request request = parsed(cases[i].text);

		assert_int_equal(request_brightness(&request, cases[i].now, cases[i].max),
				 cases[i].wanted);
	}
}

static const char *colour(const char *text, unsigned int max)
{
	struct request request = parsed(text);

	return format("%u %u %u", request_intensity(&request, 0, max),
		      request_intensity(&request, 1, max), request_intensity(&request, 2, max));
}

/* The sRGB standard makes 0x80 21.6 % of the light, and 0x0a 0.30 %. */
TEST(only_srgb_has_its_curve_undone)
{
	assert_string_equal(colour("#FF800a", 1023), "1023 221 3");
	assert_string_equal(colour("40% Orange", 511), "511 110 0");
	assert_string_equal(colour(" 1023, 300,\t0 off\r\n", 511), "1023 300 0");
}

/* The sRGB standard's own primaries and white */
TEST(a_profile_makes_srgb_a_chromaticity)
{
	static const char *const cases[][2] = {
		{ "#ff0000", "xy:0.6400,0.3300" }, { "#008000", "xy:0.3000,0.6000" },
		{ "#0000ff", "xy:0.1500,0.0600" }, { "#ffffff", "xy:0.3127,0.3290" },
		{ "xy:.45, 0.41 5%", "xy:0.4500,0.4100" }, { "white", "xy:0.3333,0.3333" },
	};
	static const char *const as_they_are[] = { "red", "#000000", "1023 1023 0" };
	struct request request;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct uv white = uv_of_xy((struct xy){ 1.0 / 3, 1.0 / 3 });

		request = parsed(cases[i][0]);
		assert_true(request_is_mixed(&request, true));
		assert_int_equal(request_is_mixed(&request, false), *cases[i][0] == 'x');
		assert_string_equal(chromaticity_text(request_chromaticity(&request, white)),
				    cases[i][1]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(as_they_are); i++) {
		request = parsed(as_they_are[i]);
		assert_false(request_is_mixed(&request, true));
	}
	request = parsed("#800000");
	assert_float_equal(request_highest(&request, 511), 110.3, 0.1);
	request = parsed("orange");
	assert_float_equal(request_highest(&request, 511), 1023, 0);
}

TEST(a_fade_takes_a_time_with_its_unit)
{
	assert_float_equal(parsed("--fade 500ms on").fade_s, 0.5, 0);
	assert_float_equal(parsed("2700K --fade=1.5MIN").fade_s, 90, 0);
	assert_float_equal(parsed("off --fade 24h").fade_s, 86400, 0);
	assert_float_equal(parsed("off --fade 0s").fade_s, 0, 0);
}

TEST(wrong_words_are_named)
{
	static const char *const cases[][2] = {
		{ "", "quotes" }, { "512", "% sign" }, { "1 2 3 4", "three numbers" },
		{ "1024 0 0", "1024 is over" }, { "101%", "'101%'" }, { "1e1%", "'1e1%'" },
		{ "nan%", "'nan%'" }, { "%", "'%'" }, { "1.2.3%", "'1.2.3%'" }, { "40 %", "'%'" },
		{ "0,5%", "three numbers" }, { "#ff80", "'#ff80'" }, { "#ff80g0", "'#ff80g0'" },
		{ "red blue", "not two" }, { "off 5%", "not two" }, { "-1 0 0", "'-1'" },
		{ "red 1 2 3", "three numbers" }, { "ornage", "'ornage'" },
		{ "2700", "a white a K" }, { "999K", "1000K to" }, { "15001K", "1000K to" },
		{ "2,700K", "'700k'" }, { "2.700K", "1000K to" }, { "2700K red", "not two" },
		{ "xy:0.45", "no chromaticity" }, { "xy:0,45,0,41", "no chromaticity" },
		{ "xy:0.7,0.7", "no chromaticity" }, { "xy:0.3,0", "no chromaticity" },
		{ "xy:0.3,40%", "no chromaticity" }, { "xy:-0.1,0.3", "no chromaticity" },
		{ "on --fade", "no time" }, { "on --fade 2", "no time" }, { "--fade 2s", "quotes" },
		{ "on --fade 25h", "no time" }, { "on --fade -1s", "no time" },
		{ "on --fade 0,5s", "no time" }, { "on --fade 1s --fade 2s", "not two" },
	};
	struct request request;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!strstr(request_parse(&request, cases[i][0]) ?: "", cases[i][1]))
			fail_msg("'%s' is not refused with %s", cases[i][0], cases[i][1]);
}

static void stays_in_range(const char *data, size_t size __attribute((unused)))
{
	struct request request;

	if (request_parse(&request, data))
		return;
	assert_true(request.has_level || request.kind);
	assert_in_range(request_brightness(&request, 500, 1023), 0, 1023);
	assert_true(request.fade_s >= 0 && request.fade_s <= 86400);
	if (request_is_mixed(&request, true))
		assert_true(uv_distance(request_chromaticity(&request, D65), D65) < 5);
	for (int i = 0; i < NUM_COLOURS; i++)
		assert_in_range(request_intensity(&request, i, 1023), 0, 1023);
}

TEST(no_text_leaves_the_range)
{
	static const char *const samples[] = {
		"orange 40%", "#ff8000 -10.5%", "1023 300 0 off", "2700K --fade 2s", "xy:0.45,0.41",
	};

	fuzz(samples, ARRAY_SIZE(samples), 50000, stays_in_range);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(levels_are_shares_and_never_round_to_nothing),
			 cmocka_unit_test(only_srgb_has_its_curve_undone),
			 cmocka_unit_test(a_profile_makes_srgb_a_chromaticity),
			 cmocka_unit_test(a_fade_takes_a_time_with_its_unit),
			 cmocka_unit_test(wrong_words_are_named),
			 cmocka_unit_test(no_text_leaves_the_range));
}
