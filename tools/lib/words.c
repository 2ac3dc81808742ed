// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "words.h"

bool matches_any(const char *word, const char *patterns)
{
	void *mark = pool_mark();
	struct strings list = split(patterns, " ");
	bool found = false;

	list_for_each(pattern, &list)
		found |= matches(word, *pattern);
	pool_release(mark);
	return found;
}

char *before(const char *text, const char *characters)
{
	return pool_copy(text, strcspn(text, characters));
}

const char *after(const char *text, const char *characters)
{
	text += strcspn(text, characters);
	return *text ? text + 1 : text;
}

bool parse_number(const char *text, uint32_t *number)
{
	const char *hex = skip_prefix(text, "0x"), *digits = hex ?: text;
	size_t count = strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");

	if (!count || digits[count] || count > (hex ? 8 : 9) || (!hex && matches(text, "0?*")))
		return false;
	*number = strtoul(text, NULL, 0);
	return true;
}

/* The letters to add, drop, change or swap */
static size_t distance(const char *a, const char *b)
{
	size_t rows = strlen(a) + 1, columns = strlen(b) + 1;
	size_t *table = pool_alloc(rows * columns * sizeof(*table)), *d = table;

	for (size_t i = 0; i < rows; i++) {
		for (size_t j = 0; j < columns; j++, d++) {
			*d = i + j;
			if (i && j)
				*d = MIN(*(d - columns - 1) + (a[i - 1] != b[j - 1]),
					 MIN(*(d - columns), *(d - 1)) + 1);
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				*d = MIN(*d, *(d - 2 * columns - 2) + 1);
		}
	}
	return table[rows * columns - 1];
}

/* As max_ua_red is of red_max_ua */
static bool is_reordered(const char *word, const char *name)
{
	struct strings have = split(word, "_"), wanted = split(name, "_");

	list_for_each(part, &wanted)
		if (!strings_has(&have, *part))
			return false;
	return strlen(word) == strlen(name) && !streq(word, name);
}

/* Neither case nor a hyphen for an underscore counts as an edit. */
static char *fold(const char *word)
{
	char *copy = lower(word);

	for (char *hyphen = copy; (hyphen = strchr(hyphen, '-'));)
		*hyphen = '_';
	return copy;
}

const char *nearest_name(const char *word, const struct strings *names, size_t limit)
{
	void *mark = pool_mark();
	const char *typed = fold(word), *best = NULL;
	size_t length = strlen(word), least = limit + 1;

	list_for_each(name, names) {
		size_t edits = MAX(length, strlen(*name)) - MIN(length, strlen(*name));

		if (edits < least)
			edits = is_reordered(typed, *name) ? 1 : distance(typed, fold(*name));
		if (edits < least) {
			best = *name;
			least = edits;
		}
	}
	pool_release(mark);
	return best;
}
