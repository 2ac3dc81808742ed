// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "lib/settings.h"
#include "unit.h"

static const char sample[] =
	"device/ambient/dark_level 1000\n"
	"device/ambient/curve exponential\n"
	"device/sequence red:1 off:20 blue:1000\n"
	"device/sync_mode step\n"
	"device/white_balance 700 1023 400\n"
	"multi_intensity 1023 0 5000\n"
	"brightness 1023\n";

static const char *parse(struct settings *settings, const char *text)
{
	return settings_parse(settings, text, strlen(text));
}

TEST(a_file_is_written_as_it_was_read)
{
	struct settings settings;

	assert_null(parse(&settings, sample));
	assert_string_equal(settings_text(&settings), sample);
	assert_null(parse(&settings, ""));
	assert_string_equal(settings_text(&settings), "");
}

TEST(an_editor_s_habits_change_nothing)
{
	struct settings settings;

	assert_null(parse(&settings, "\xef\xbb\xbf# Mine\r\n\r\n multi_intensity\t1  2 3 \r\n"));
	assert_string_equal(settings_text(&settings), "multi_intensity 1 2 3\n");
}

TEST(damage_is_refused_with_its_line)
{
	static const char *const cases[][2] = {
		{ "\nmulti_intensity 1023 x 0\nbrightness 1023\n", "line 2: '1023 x 0'" },
		{ "multi_intensity\n", "no value" }, { "brightness 1024\n", "no value" },
		{ "brightness -1\n", "no value" }, { "brightness 010\n", "no value" },
		{ "brightness 10", "cut off" }, { "../../../etc/passwd x\n", "no setting" },
		{ "device/fault_clear 1\n", "no setting" },
	};
	struct settings settings;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!strstr(parse(&settings, cases[i][0]) ?: "", cases[i][1]))
			fail_msg("'%s' is not refused with %s", cases[i][0], cases[i][1]);
	assert_non_null(settings_parse(&settings, "brightness 1\n\0\0", 15));
}

static void survives_a_round_trip(const char *data, size_t size)
{
	struct settings first, second;

	if (settings_parse(&first, data, size))
		return;
	assert_in_range(atoi(first.value[SET_LEVEL] ?: "0"), 0, 1023);
	assert_null(parse(&second, settings_text(&first)));
	assert_string_equal(settings_text(&first), settings_text(&second));
}

TEST(what_is_taken_can_be_saved_again)
{
	fuzz((const char *[]){ sample, "brightness 512\n" }, 2, 3000, survives_a_round_trip);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(a_file_is_written_as_it_was_read),
			 cmocka_unit_test(an_editor_s_habits_change_nothing),
			 cmocka_unit_test(damage_is_refused_with_its_line),
			 cmocka_unit_test(what_is_taken_can_be_saved_again));
}
