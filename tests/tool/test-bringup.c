// SPDX-License-Identifier: GPL-2.0-only
/* The readings that a user types, and the levels in debugfs */

#include <regex.h>

#include "bringup/bringup.h"
#include "lib/gpio.h"
#include "unit.h"

#define REFUSED	(-1)

static long long reading(const char *text, const char *unit, int least, int most)
{
	long long milli = 0;

	return parse_reading(text, unit, least, most, &milli) ? milli : REFUSED;
}

TEST(a_reading_may_have_a_point_a_k_and_its_unit)
{
	assert_int_equal(reading("3.35", "V", 0, 100), 3350);
	assert_int_equal(reading("1.001v", "V", 0, 100), 1001);
	assert_int_equal(reading("010", "V", 0, 100), 10000);
	assert_int_equal(reading("0", "V", 0, 100), 0);
	assert_int_equal(reading("20%", "%", 0, 20), 20000);
	assert_int_equal(reading("7.68kohm", "Ohm", 100, 10000000), 7680000);
	assert_int_equal(reading("10000k", "Ohm", 100, 10000000), 10000000000);
}

TEST(any_other_reading_is_refused)
{
	static const char *const bad[] = {
		"", "ma", "k", ".5k", "50.", "50.k", "5.0.0", "+50", "-50", "50,5", "4k7", "1kk",
		"1e2", "0x20", "inf", "nan", "50a", "50m", "50mama", "9.999", "9999.001", "10k",
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_int_equal(reading(bad[i], "mA", 10, 9999), REFUSED);
	assert_int_equal(reading(format("1%04000d", 0), "mA", 10, 9999), REFUSED);
}

static regex_t grammar;

static void is_taken_only_if_well_formed(const char *data, size_t size __attribute((unused)))
{
	long long milli = reading(data, "Ohm", 100, 10000000);

	if (milli == REFUSED)
		return;
	assert_in_range(milli, 100000, 10000000000);
	assert_int_equal(regexec(&grammar, lower(data), 0, NULL, 0), 0);
}

TEST(fuzzed_readings)
{
	static const char *const samples[] = { "7.68k", "100kohm", "7680", "1e3", "0x400" };

	assert_int_equal(regcomp(&grammar, "^[0-9]+(\\.[0-9]+)?k?(ohm)?$", REG_EXTENDED), 0);
	fuzz(samples, ARRAY_SIZE(samples), 50000, is_taken_only_if_well_formed);
	regfree(&grammar);
}

static const char *const levels[] = {
	"gpiochip1: GPIOs 512-519, parent: platform/soc:\n"
	" gpio-512 (EN ACTIVE LOW       |enable              ) out hi\n"
	" gpio-513 (a) in  hi           |dly                 ) in  lo IRQ\n"
	" gpio-514 (                    |ledoff              ) in  lo ACTIVE LOW\n"
	" gpio-515 (a) in  hi           |fault               ) in  ?   IRQ\n"
	" gpio-516 (GPIO4               )\n"
	"\n"
	"gpiochip10: GPIOs 520-527, parent: i2c/1-0020, can sleep:\n"
	" gpio-520 (                    |ctrl                ) out hi ACTIVE LOW\n",

	"gpiochip0: 54 GPIOs, parent: platform/gpio:\n"
	" gpio-17  (GPIO17              |enable              ) out hi\n"
	"\n"
	"gpiochip1: 8 GPIOs, parent: platform/expander:\n"
	" gpio-1   (                    |reset               ) out lo\n",
};

TEST(text_in_a_gpios_name_stays_text)
{
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 0), 1);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 1), 0);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 2), 1);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 3), -1);
}

TEST(a_level_is_that_of_one_controllers_line)
{
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 4), -1);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip1", 8), -1);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip10", 0), 0);
	assert_int_equal(gpio_parse_level(levels[0], "gpiochip2", 0), -1);
	assert_int_equal(gpio_parse_level(levels[1], "gpiochip0", 17), 1);
	assert_int_equal(gpio_parse_level(levels[1], "gpiochip0", 1), -1);
	assert_int_equal(gpio_parse_level(levels[1], "gpiochip1", 1), 0);
}

static void spoils_no_later_controller(const char *data, size_t size __attribute((unused)))
{
	const char *text = format("%s\ngpiochip99: 2 GPIOs:\n gpio-1   (|dly) in  hi\n", data);

	for (unsigned int offset = 0; offset < 4; offset++)
		assert_in_range(gpio_parse_level(data, "gpiochip1", offset) + 1, 0, 2);
	assert_int_equal(gpio_parse_level(text, "gpiochip99", 1), 1);
}

TEST(fuzzed_levels)
{
	fuzz(levels, ARRAY_SIZE(levels), 10000, spoils_no_later_controller);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(a_reading_may_have_a_point_a_k_and_its_unit),
			 cmocka_unit_test(any_other_reading_is_refused),
			 cmocka_unit_test(fuzzed_readings),
			 cmocka_unit_test(text_in_a_gpios_name_stays_text),
			 cmocka_unit_test(a_level_is_that_of_one_controllers_line),
			 cmocka_unit_test(fuzzed_levels));
}
