// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "lib/config-txt.h"
#include "unit.h"

/* Whatever the fuzzer makes of an include's name, no other file is opened. */
static bool is_ours(const char *path)
{
	return streq(path, "./more.txt");
}

static struct config_txt read_data(const char *data, size_t size)
{
	struct config_txt config = { "config.txt", is_ours, .reads_damaged_files = true };

	write_file(config.path, data, size);
	config_read(&config);
	return config;
}

static struct config_txt read_text(const char *text)
{
	return read_data(text, strlen(text));
}

/* "LABEL:SETTING,SETTING" for each boot, with those that apply */
static const char *boots_of(const char *text, const char *model)
{
	struct config_txt config = read_text(text);
	struct pi_models models = model ? pi_models_named(model) : (struct pi_models){};
	struct config_boots boots = config_boots(&config.lines, models);
	struct strings all = {};

	list_for_each(boot, &boots) {
		struct strings settings = {};

		list_for_each(step, &boot->steps)
			if (!step->skipped_by && step->line->kind == CONFIG_SETTING)
				strings_add(&settings, step->line->text);
		strings_add(&all, format("%s:%s", boot->label, join(&settings, ",")));
	}
	return join(&all, " ");
}

TEST(a_line_is_read_as_it_was_meant)
{
	static const char *const cases[][2] = {
		{ "\xef\xbb\xbf DTOverlay = \"lm3435\" # lamp\r\n", "dtoverlay=lm3435" },
		{ "dtoverlay=lm3435 no_red;\tno_blue", "dtoverlay=lm3435,no_red,no_blue" },
		{ "dtparam=max_ua 200 000\xc2\xa0", "dtparam=max_ua=200000" },
		{ "GPIO=5=OP, DH", "gpio=5=op,dh" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct config_txt config = read_text(cases[i][0]);

		assert_int_equal(config.lines.count, 1);
		assert_string_equal(config.lines.item->text, cases[i][1]);
	}
}

TEST(a_value_keeps_its_spaces_and_a_key_loses_its_synonym)
{
	struct config_txt config = read_text("\nos_prefix = 'my os/' ; new\ndevice_tree_param=spi");

	assert_string_equal(config.lines.item[0].where, "config.txt:2");
	assert_string_equal(config.lines.item[0].value, "my os/");
	assert_string_equal(config.lines.item[1].key, "dtparam");
}

TEST(damage_and_limits_are_reported)
{
	const char *many = "";

	assert_false(read_text("a\r\r\nb\r").is_damaged);
	assert_true(read_text("a\rb").is_damaged);
	assert_true(read_data("a\0b", 3).is_damaged);
	for (int i = 0; i < CONFIG_SETTINGS_LIMIT / 2; i++)
		many = format("%sdtparam=a,b\n", many);
	assert_null(read_text(many).refusal);
	assert_non_null(read_text(format("%sc", many)).refusal);
}

TEST(only_filters_of_one_type_replace_each_other)
{
	assert_string_equal(boots_of("[pi5]\na\n[pi4]\nb\n[none]\nc\n[all]\nd", "cm4"), ":b,d");
	assert_string_equal(boots_of("[gpio4=0]\na\n[gpio4=1]\nb", "pi4"),
			    "[gpio4=1]:b [gpio4=0]:a");
	assert_string_equal(boots_of("[tryboot]\n[pi5]\na", "pi4"), ":");
	assert_string_equal(boots_of("[pi5]\n[tryboot]\na", "pi4"), ":");
	assert_string_equal(boots_of("[cm4]\na", NULL),
			    "[pi4]: [pi5]: [pi3]: [pi400]: [cm4]:a [pi0]:");
}

TEST(an_include_that_is_skipped_sets_no_filter)
{
	write_file("more.txt", "[all]\nb", strlen("[all]\nb"));
	assert_string_equal(boots_of("[pi5]\ninclude more.txt\na", "pi4"), ":");
	assert_string_equal(boots_of("[pi5]\ninclude more.txt\na", "pi5"), ":b,a");
}

static void read_anything(const char *data, size_t size)
{
	struct config_txt config = read_data(data, size);
	int depth = 0;

	list_for_each(line, &config.lines) {
		depth += (line->kind == CONFIG_INCLUDE) - (line->kind == CONFIG_END);
		if (line->kind == CONFIG_SETTING)
			assert_false(matches(line->text, "*[!!-~]*"));
	}
	assert_true(!depth || config.refusal);
	config_boots(&config.lines, (struct pi_models){});
}

TEST(any_text_can_be_read)
{
	static const char *const samples[] = {
		"# mine\ndtparam=audio=on\n[pi4]\ndtoverlay=lm3435,max_ua=1 no_red\n[all]\n",
		"\xef\xbb\xbfinclude more.txt\r\n[gpio4=1] a;b\r\n[0x12]\nos_prefix=\"a b\" #\n",
		"[EDID=a]\ngpio=1-3=op\n[boot_count>2]\ninclude gone\n[tryboot]\n=\xc2\xa0,\n",
	};

	write_file("more.txt", "include more.txt\n[pi5]", strlen("include more.txt\n[pi5]"));
	fuzz(samples, ARRAY_SIZE(samples), 2000, read_anything);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(a_line_is_read_as_it_was_meant),
			 cmocka_unit_test(a_value_keeps_its_spaces_and_a_key_loses_its_synonym),
			 cmocka_unit_test(damage_and_limits_are_reported),
			 cmocka_unit_test(only_filters_of_one_type_replace_each_other),
			 cmocka_unit_test(an_include_that_is_skipped_sets_no_filter),
			 cmocka_unit_test(any_text_can_be_read));
}
