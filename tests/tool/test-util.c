// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wctype.h>

#include "unit.h"

TEST(lists_keep_their_items_as_they_grow)
{
	struct strings list = split(" a  b,c d e,", " ,");

	assert_int_equal(list.count, 5);
	assert_string_equal(join(&list, "+"), "a+b+c+d+e");
	assert_true(strings_has(&list, "e"));
	assert_false(strings_has(&list, "f"));
}

TEST(numbers_are_whole_and_in_range)
{
	static const char *const bad[] = {
		"", "-", " 1", "1 ", "+1", "0x1", "1.0", "11", "-11", "99999999999999999999", NULL,
	};
	long value = 0;

	assert_true(parse_long("-10", -10, 10, &value));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(parse_long(bad[i], -10, 10, &value));
	assert_int_equal(value, -10);
}

static void is_utf8_without_controls(const char *data, size_t size)
{
	wchar_t *wide = pool_alloc((size + 1) * sizeof(*wide));

	assert_int_not_equal(mbstowcs(wide, printable(data), size + 1), -1);
	for (; *wide; wide++)
		assert_true(*wide == '\t' || *wide == '\n' || *wide > 0x9f || !iswcntrl(*wide));
}

TEST(printable_text_is_utf8_without_controls)
{
	static const char *const samples[] = { "47\xc2\xb5H \xe2\x84\xa6 \xf0\x9f\x92\xa1" };

	assert_string_equal(printable(samples[0]), samples[0]);
	assert_string_equal(printable("\033[1m\xc2\x9b\xed\xa0\x80\xc0\xaf"), "?[1m???????");
	assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
	fuzz(samples, 1, 20000, is_utf8_without_controls);
	setlocale(LC_CTYPE, "C");
}

TEST(only_regular_files_within_the_limit_are_read)
{
	size_t size;

	close(creat("file", 0600));
	assert_int_equal(write_attr(".", "file", format("%8191s", "x")), 0);
	assert_int_equal(strlen(read_file("file", 8192, &size)), 8192);
	assert_int_equal(size, 8192);
	assert_null(read_file("file", 8191, NULL));
	assert_int_equal(errno, EFBIG);

	mkfifo("fifo", 0600);
	assert_null(read_file("fifo", 10, NULL));
	assert_int_equal(write_attr(".", "fifo", "1"), -EINVAL);
	assert_int_equal(write_attr(".", "none", "1"), -ENOENT);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(lists_keep_their_items_as_they_grow),
			 cmocka_unit_test(numbers_are_whole_and_in_range),
			 cmocka_unit_test(printable_text_is_utf8_without_controls),
			 cmocka_unit_test(only_regular_files_within_the_limit_are_read));
}
