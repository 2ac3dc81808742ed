/* SPDX-License-Identifier: GPL-2.0-only */
/* What each test-*.c includes: cmocka, a way to make a file, and a fuzzer */

#ifndef LM343X_UNIT_H
#define LM343X_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include "lib/util.h"

#define TEST(name)	static void name(void **state __attribute((unused)))

/* The body of main(), from a list of cmocka_unit_test(name) */
#define RUN_TESTS(...) ({						\
	const struct CMUnitTest tests[] = { __VA_ARGS__ };		\
									\
	cmocka_run_group_tests(tests, NULL, NULL);			\
})

static inline void write_file(const char *path, const char *data, size_t size)
{
	FILE *file = fopen(path, "w");

	assert_non_null(file);
	assert_int_equal(fwrite(data, 1, size, file), size);
	fclose(file);
}

/*
 * Calls "one" with each sample, and then "runs" times with a damaged or spliced one, the same on
 * every run. The data has a NUL after it, and may have more within. Each call's pool is released.
 */
void fuzz(const char *const *samples, size_t count, unsigned int runs,
	  void (*one)(const char *data, size_t size));
/* The same for one binary sample, which keeps its size */
void fuzz_binary(const void *sample, size_t size, unsigned int runs,
		 void (*one)(const char *data, size_t size));

#endif
