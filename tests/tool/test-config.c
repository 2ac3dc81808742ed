// SPDX-License-Identifier: GPL-2.0-only
/* The parsers of lm343x config: values, and parts lists */

#include <string.h>

#include "config/config.h"
#include "unit.h"

static const struct {
	const char *text, *unit;
	double low, high, tolerance;
} readable[] = {
	{ "16k5", "Ohm", 16500, 16500, NAN },
	{ "16.5k 1% 0.1W", "Ohm", 16500, 16500, 0.01 },
	{ "16,5 k\u03a9, 0,1 %, 1/10 W, 25ppm/C, thin film", "Ohm", 16500, 16500, 0.001 },
	{ "4R7/0603/250mW", "Ohm", 4.7, 4.7, NAN },
	{ "1 1/4W", "Ohm", 1, 1, NAN },
	{ "1206 0805", "Ohm", 1206, 1206, NAN },
	{ "1Meg (5%) 200V", "Ohm", 1e6, 1e6, 0.05 },
	{ "47nF 50V", "F", 47 / NANO, 47 / NANO, NAN },
	{ "47N_6V3_X5R_0402", "F", 47 / NANO, 47 / NANO, NAN },
	{ "0.047uF,C0G,\u00b15%,100 VDC", "F", 47 / NANO, 47 / NANO, 0.05 },
	{ "100n 20% Z5U 20%", "F", 100 / NANO, 100 / NANO, 0.2 },
	{ "2u2 5.5A 20m\u2126 shielded", "H", 2.2 / MICRO, 2.2 / MICRO, NAN },
	{ "2V7..5V5", "V", 2.7, 5.5, NAN },
	{ "27e-1 to 5.5 V +/-2%", "V", 2.7, 5.5, 0.02 },
};

TEST(values_are_read_exactly)
{
	for (size_t i = 0; i < ARRAY_SIZE(readable); i++) {
		struct value v;

		assert_string_equal(read_value(readable[i].text, readable[i].unit, &v) ?: "", "");
		assert_string_equal(format("%.17g %.17g %g", v.low, v.high, v.tolerance),
				    format("%.17g %.17g %g", readable[i].low, readable[i].high,
					   readable[i].tolerance));
	}
}

TEST(values_that_may_be_misread_are_refused)
{
	static const char *const refused[][2] = {
		{ "1/4W", "Ohm" }, { "7,5W", "Ohm" }, { "7_5W", "Ohm" }, { "7,5%", "Ohm" },
		{ "7,5V", "Ohm" }, { "0.1W", "Ohm" }, { "0805 1%", "Ohm" }, { "16 500", "Ohm" },
		{ "16k 500", "Ohm" }, { "10k 10k", "Ohm" }, { "10k x2", "Ohm" },
		{ "10k DNP", "Ohm" }, { "10k X7R", "Ohm" }, { "10k 1% 5%", "Ohm" },
		{ "0.1W 10k", "Ohm" }, { "47n 50", "F" },
		{ "47n M", "F" }, { "47n 1W", "F" }, { "47n Y5V", "F" }, { "47n +80/-20%", "F" },
		{ "47n -20%", "F" }, { "5V 12V", "V" }, { "3.5V 350mA", "V" }, { "2,7-5,5%", "V" },
		{ "2A 3A", "A" }, { "2A 0805", "A" }, { "", "V" }, { "nan", "V" }, { "0x10", "V" },
	};
	struct value v;

	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		if (!read_value(refused[i][0], refused[i][1], &v))
			fail_msg("'%s' is read as %g", refused[i][0], v.low);
	assert_non_null(read_value(format("1%0400d", 0), "V", &v));
}

/* Whatever is read is a number, and no remark after it changes that number. */
static void read_any_value(const char *data, size_t size __attribute((unused)))
{
	static const char *const units[][2] = {
		{ "Ohm", " 1/4W 0603" }, { "F", " 50V, X7R" }, { "H", " 3A" }, { "V", "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		struct value v, again;

		if (read_value(data, units[i][0], &v))
			continue;
		assert_true(v.low >= 0 && v.low <= v.high && isfinite(v.high));
		if (!read_value(format("%s%s", data, units[i][1]), units[i][0], &again))
			assert_true(again.low == v.low && again.high == v.high);
	}
}

TEST(damaged_values_are_numbers_or_are_refused)
{
	const char *samples[ARRAY_SIZE(readable)];

	for (size_t i = 0; i < ARRAY_SIZE(readable); i++)
		samples[i] = readable[i].text;
	fuzz(samples, ARRAY_SIZE(samples), 6000, read_any_value);
}

static struct config *read_list(const char *data, size_t size)
{
	struct config *c = pool_alloc(sizeof(*c));

	c->overlay = "rd169";
	c->chip = sums_of_overlay(c->overlay);
	read_parts_list(c, "list", data, size);
	return c;
}

static const char *value_in(const char *list, const char *reference)
{
	struct component row;

	return find_component(read_list(list, strlen(list)), reference, &row) ? "none" : row.value;
}

static const char *error_in(const char *list)
{
	const struct config *c = read_list(list, strlen(list));

	return c->errors.count ? c->errors.item[0].text : "";
}

TEST(a_reference_matches_whole_or_within_a_range)
{
	const char *list = "Ref;Value\nR1, R9-R11;a\nR12 RT;b\nC1-C20;c\nR20-C30;d\n";
	static const char *const cases[][2] = {
		{ "R1", "a" }, { "r9", "a" }, { "R10", "a" }, { "R11", "a" }, { "R12", "b" },
		{ "RT", "b" }, { "R", "none" }, { "R8", "none" }, { "R13", "none" },
		{ "R21", "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(value_in(list, cases[i][0]), cases[i][1]);
}

TEST(quotes_hold_separators_and_newlines)
{
	assert_string_equal(value_in("Ref,Note,Val\nR1,\"a,\"\"b\"\"\nR1,,1k\",2k\n", "R1"), "2k");
	assert_string_equal(value_in("Ref,Note,Value\nJ1,0.1\" pins,\nR1,,2k\n", "R1"), "2k");
	assert_string_equal(error_in("name,value,note\nss,1n,\"a\nb\"\ndly,x\n"),
			    "list:4: 'dly=x' cannot be read as a value.");
	assert_string_equal(error_in("name,value,note\nss,1n,\"a\nrating,1mA,\"b\"\n"),
			    "list:2: a quote does not end with its cell.");
}

TEST(columns_are_found_by_their_titles)
{
	assert_string_equal(value_in("Comment,Designator,Value\na,R1,b\n", "R1"), "b");
	assert_string_equal(value_in("Comment\tDesignator\tTol\na\tR1\t~\n", "R1"), "a");
	assert_string_equal(error_in("Ref,Name,Value\nR1,Resistor,1k\n"), "");
	assert_string_equal(error_in("Ref,Name,Value\nR1,,1k\nC1,ss,1n\n"), "");
	assert_string_not_equal(error_in("Ref,Name,Value\nC2,dyl,1n\nC1,ss,1n\n"), "");
	assert_string_equal(error_in("name,value,value\n"),
			    "list:1: two columns are called value.");
	assert_string_equal(error_in(" # columns, name, value\nss=1n\n"), "");
	assert_string_equal(error_in(format("%5000s", "x")),
			    "list:1: the line has over 4096 bytes.");
}

/* A list that is taken has only plausible parts, and its sums are numbers. */
static void read_any_list(const char *data, size_t size)
{
	struct config *c = read_list(data, size);

	if (c->components.count)
		set_part(c, "ss", "C2", FROM_ARGUMENTS, "");
	set_default(c, find_part(c, "dly"), "47n");
	c->chip->complete(c);
	if (c->errors.count)
		return;
	for (size_t i = 0; i < c->chip->type_count; i++)
		if (c->parts[i].origin && c->chip->types[i].unit)
			assert_false(above(c->chip->types[i].least, c->parts[i].nominal) ||
				     above(c->parts[i].nominal, c->chip->types[i].most));
	c->chip->work_out(c);
	list_for_each(p, &c->parameters)
		assert_true(c->errors.count || p->is_switch || (p->value > 0 && p->value < 1e8));
}

TEST(damaged_lists_are_plausible_or_are_refused)
{
	static const char *const samples[] = {
		"# A lamp\nss = 47 nF 10%\nvin: 8-16V\nauto_restart\n",
		"\xef\xbb\xbfTitle\r\nName;Value;Unit\r\nss;4,7;nF\r\nrating;40;mA\r\nTotal;2\r\n",
		"\"Ref\",\"Value\",\"Description\",\"DNP\"\n\"C1-C3\",\"47n 50V\",\"X7R,\n30%\",\"\"\n",
	};

	fuzz(samples, ARRAY_SIZE(samples), 6000, read_any_list);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(values_are_read_exactly),
			 cmocka_unit_test(values_that_may_be_misread_are_refused),
			 cmocka_unit_test(damaged_values_are_numbers_or_are_refused),
			 cmocka_unit_test(a_reference_matches_whole_or_within_a_range),
			 cmocka_unit_test(quotes_hold_separators_and_newlines),
			 cmocka_unit_test(columns_are_found_by_their_titles),
			 cmocka_unit_test(damaged_lists_are_plausible_or_are_refused));
}
