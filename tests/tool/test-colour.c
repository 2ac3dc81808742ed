// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lib/fade.h"
#include "lib/profile.h"
#include "lib/wavelength.h"
#include "unit.h"

#define STEPS	200

static const struct colour leds[] = {
	{ { 0.54, 0.52 }, 60 }, { { 0.06, 0.57 }, 100 }, { { 0.17, 0.12 }, 25 },
};

static struct uv at(double x, double y)
{
	return uv_of_xy((struct xy){ x, y });
}

/* Illuminant A is at 2856 K. */
TEST(the_locus_meets_published_points)
{
	static const double points[][3] = {
		{ 1000, 0.6528, 0.3445 }, { 2000, 0.5267, 0.4133 }, { 2700, 0.4599, 0.4106 },
		{ 2856, 0.4476, 0.4074 }, { 6500, 0.3135, 0.3237 }, { 10000, 0.2806, 0.2883 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		struct uv uv = at(points[i][1], points[i][2]);

		assert_float_equal(uv_distance(uv_of_kelvin(points[i][0]), uv), 0, 0.00025);
		assert_float_equal(kelvin_of_uv(uv), points[i][0], points[i][0] / 200);
	}
	assert_float_equal(kelvin_of_uv(D65), 6504, 10);
	assert_float_equal(kelvin_of_uv(at(0.3, 0.6)), 0, 0);
}

/* The line from illuminant E through an LED must meet the CIE's point for its wavelength. */
TEST(an_led_has_its_dominant_wavelength)
{
	static const double points[][3] = {
		{ 440, 0.1644, 0.0109 }, { 470, 0.1241, 0.0578 }, { 520, 0.0743, 0.8338 },
		{ 532, 0.1702, 0.7965 }, { 590, 0.5752, 0.4242 }, { 645, 0.7230, 0.2770 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		struct xy led = xy_of_uv(led_of_wavelength(points[i][0]).uv);
		double x = points[i][1] - 1.0 / 3, y = points[i][2] - 1.0 / 3;

		led = (struct xy){ led.x - 1.0 / 3, led.y - 1.0 / 3 };
		assert_float_equal(atan2(led.y, led.x), atan2(y, x), 0.003);
		assert_in_range(100 * hypot(led.x, led.y) / hypot(x, y), 70, 100);
	}
}

/* No mix on a grid of all mixes may come nearer. */
static void assert_nearest(const struct colour *lamp, struct uv wanted)
{
	double parts[NUM_COLOURS], error = uv_distance(colour_mix(lamp, wanted, parts).uv, wanted);

	assert_float_equal(fmax(fmax(parts[0], parts[1]), parts[2]), 1, 0);
	assert_true(fmin(fmin(parts[0], parts[1]), parts[2]) >= 0);
	for (int i = 0; i < 11 * 11 * 11; i++) {
		double other[] = { i % 11, i / 11 % 11, i / 121 };
		struct colour mix = colour_of_mix(lamp, other);

		assert_true(!mix.flux || uv_distance(mix.uv, wanted) >= 0.999999 * error);
	}
}

TEST(a_mix_is_the_nearest_that_the_leds_can_make)
{
	struct colour lamp[NUM_COLOURS];
	double parts[NUM_COLOURS];

	/* The standard's white is equal parts of its primaries. */
	colour_mix(srgb_primaries, D65, parts);
	assert_float_equal(fmin(fmin(parts[0], parts[1]), parts[2]), 1, 0.0001);

	for (int fitted = 1; fitted <= 8; fitted++) {
		for (int i = 0; i < NUM_COLOURS; i++)
			lamp[i] = (struct colour){ leds[i].uv, fitted >> i & 1 ? leds[i].flux : 0 };
		for (int i = 0; fitted == 8 && i < NUM_COLOURS; i++)
			lamp[i] = leds[0];
		for (int i = 0; i < 64; i++)
			assert_nearest(lamp, (struct uv){ i % 8 / 10.0, 0.01 + i / 8 / 11.0 });
	}
}

static const char *changed(const char *words)
{
	struct profile profile = typical_profile();

	return profile_change(&profile, words) ?: profile_text(&profile);
}

TEST(a_profile_takes_a_data_sheet_s_words)
{
	static const char *const cases[][2] = {
		{ "red=xy:0.69,0.31,72.5lm@0.7A", "red xy:0.6900,0.3100 72.5lm@700mA\n" },
		{ "Blue 450nm 600mW 350mA 20%", "blue xy:0.1570,0.0183 15lm@350mA 20%\n" },
		{ "green=800mcd@20mA", " 0.8cd@20mA\n" }, { "white=2856K", "white xy:0.447" },
		{ "625nm", "is not red" }, { "red=", "red: give its" }, { "red=625", "'625'" },
		{ "red=60lm", "current too" }, { "red=350mA", "needs its flux" },
		{ "red=60,5lm@350mA", "'60'" }, { "red=700nm", "440 to 645" },
		{ "red=625nm,630nm", "not both" }, { "red=625nm red=60lm@1A", "twice" },
		{ "blue=600mW@1A", "wavelength too" }, { "red=0lm@1A", "not from" },
		{ "red=60lm@350A", "not from" }, { "white=625nm", "white: give one" },
		{ "red=101%", "not from" }, { "red=xy:0.7", "no chromaticity" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!strstr(changed(cases[i][0]), cases[i][1]))
			fail_msg("'%s' gives: %s", cases[i][0], changed(cases[i][0]));
}

#define RED	"red xy:0.6900,0.3100 410lx@111.5mA 40%\n"
#define REST	"green xy:0.1700,0.7200 900lx@111.5mA\nblue xy:0.1400,0.0400 80.25lx@111.5mA\n"
#define WHITE	"white xy:0.3127,0.3290\n"
#define SAMPLE	"version 1\n" RED REST WHITE

static const char *reread(const char *file)
{
	struct profile profile;

	return profile_parse(&profile, file, strlen(file)) ?: profile_text(&profile);
}

static void survives_a_round_trip(const char *data, size_t size)
{
	struct profile profile;

	if (!profile_parse(&profile, data, size))
		assert_string_equal(reread(profile_text(&profile)), profile_text(&profile));
}

TEST(a_profile_s_file_is_read_whole_or_not_at_all)
{
	static const char *const cases[][2] = {
		{ SAMPLE, SAMPLE }, { "\xef\xbb\xbf# Mine\r\n" SAMPLE "\r\n", SAMPLE },
		{ RED REST WHITE, "'version 1'" }, { "version 2\n" RED, "version '2'" },
		{ "version 1\n" REST WHITE, "lacks red" }, { "version 1\n" RED REST, "the white" },
		{ "version 1\nred 625nm 410lx\n" REST WHITE, "lacks red" }, { SAMPLE RED, "twice" },
		{ "version 1\n" RED REST "white xy:0.31,0.3", "cut off" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!strstr(reread(cases[i][0]), cases[i][1]))
			fail_msg("'%s' gives: %s", cases[i][0], reread(cases[i][0]));
	fuzz((const char *[]){ SAMPLE }, 1, 5000, survives_a_round_trip);
}

static struct colour light_of(const struct fade *fade, struct light_values values)
{
	double parts[NUM_COLOURS], full = fade->max;

	for (int i = 0; i < NUM_COLOURS; i++)
		full = fmax(full, values.intensity[i]);
	for (int i = 0; i < NUM_COLOURS; i++)
		parts[i] = values.brightness * values.intensity[i] / full;
	return colour_of_mix(leds, parts);
}

static double lightness(const struct fade *fade, double part)
{
	double flux = light_of(fade, fade_at(fade, part)).flux /
		      fmax(light_of(fade, fade->from).flux, light_of(fade, fade->to).flux);

	return flux > 0.008856 ? 116 * cbrt(flux) - 16 : 903.3 * flux;
}

TEST(a_fade_is_even_to_the_eye)
{
	struct fade fade = {
		.from = { 20, { 1023, 0, 0 } }, .to = { 500, { 0, 1023, 0 } },
		.max = 1023, .leds = leds,
	};

	for (int i = 0; i <= 10; i++) {
		struct uv uv = light_of(&fade, fade_at(&fade, i / 10.0)).uv;

		assert_float_equal(lightness(&fade, i / 10.0), 17.5 + 8.25 * i, 0.2);
		assert_float_equal(uv.u, 0.54 - 0.048 * i, 0.001);
	}
	fade.from.brightness = 0;
	assert_float_equal(lightness(&fade, 0.5), 50, 0.2);
	assert_int_equal(fade_at(&fade, 0.5).intensity[0], 0);
	fade.follows_the_eye = true;
	assert_int_equal(fade_at(&fade, 0.5).brightness, 250);
}

static struct light_values random_values(unsigned int max)
{
	struct light_values values = {};

	values.brightness = rand() % 8 ? max / 4 + rand() % (max / 2) : 0;
	for (int i = 0; i < NUM_COLOURS; i++)
		values.intensity[i] = rand() % 3 ? 200 + rand() % 824 : 0;
	return values;
}

/* Where the LEDs limit it, the lightness may lag, but it never jumps or turns back. */
TEST(no_fade_has_a_flash_or_a_dip)
{
	srand(3435);
	for (int round = 0; round < 300; round++) {
		unsigned int max = round % 2 ? 1023 : 511;
		struct fade fade = { random_values(max), random_values(max), max, false, leds };
		double direction = light_of(&fade, fade.to).flux - light_of(&fade, fade.from).flux;
		double before = 0;

		for (int i = 0; direction && i <= STEPS; i++) {
			struct light_values values = fade_at(&fade, 1.0 * i / STEPS);
			double now = lightness(&fade, 1.0 * i / STEPS);

			assert_in_range(values.brightness, 0, max);
			assert_true(now < 100.4);
			assert_true(!i || (now - before) * copysign(1, direction) > -0.5);
			assert_true(!i || fabs(now - before) < 8);
			before = now;
		}
	}
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(the_locus_meets_published_points),
			 cmocka_unit_test(an_led_has_its_dominant_wavelength),
			 cmocka_unit_test(a_mix_is_the_nearest_that_the_leds_can_make),
			 cmocka_unit_test(a_profile_takes_a_data_sheet_s_words),
			 cmocka_unit_test(a_profile_s_file_is_read_whole_or_not_at_all),
			 cmocka_unit_test(a_fade_is_even_to_the_eye),
			 cmocka_unit_test(no_fade_has_a_flash_or_a_dip));
}
