// SPDX-License-Identifier: GPL-2.0-only
/* Strings, lists of them, and messages */

#include <ctype.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"

const char *command_name = "lm343x";

void strings_add(struct strings *list, const char *text)
{
	*list_append(list) = text;
}

bool strings_has(const struct strings *list, const char *text)
{
	list_for_each(item, list)
		if (streq(*item, text))
			return true;
	return false;
}

char *join(const struct strings *list, const char *separator)
{
	size_t size = 1;
	char *text, *end;

	list_for_each(item, list)
		size += strlen(*item) + strlen(separator);
	text = pool_alloc(size);
	end = text;
	list_for_each(item, list)
		end = stpcpy(stpcpy(end, item == list->item ? "" : separator), *item);
	return text;
}

struct strings split(const char *text, const char *separators)
{
	struct strings words = {};
	char *rest;

	for (char *word = strtok_r(format("%s", text), separators, &rest); word;
	     word = strtok_r(NULL, separators, &rest))
		strings_add(&words, word);
	return words;
}

char *vformat(const char *fmt, va_list args)
{
	va_list again;
	size_t size;
	char *text;

	va_copy(again, args);
	size = vsnprintf(NULL, 0, fmt, again) + 1;
	va_end(again);
	text = pool_alloc(size + 1);
	vsnprintf(text, size, fmt, args);
	return text;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);
	return text;
}

char *trim(const char *text)
{
	const char *end = text + strlen(text);

	while (isspace((unsigned char)*text))
		text++;
	while (end > text && isspace((unsigned char)end[-1]))
		end--;
	return pool_copy(text, end - text);
}

char *lower(const char *text)
{
	char *copy = format("%s", text);

	for (char *c = copy; *c; c++)
		*c = tolower((unsigned char)*c);
	return copy;
}

/* The bytes of the character at "c", or 0 if it is a control character or not UTF-8 (RFC 3629) */
static int printable_length(const unsigned char *c)
{
	static const unsigned int least[] = { 0, 0, 0xa0, 0x800, 0x10000 };
	int length = *c >= 0xf8 ? 0 : *c >= 0xf0 ? 4 : *c >= 0xe0 ? 3 : *c >= 0xc0 ? 2 : 0;
	unsigned int code = *c & (0x7f >> length);

	if (*c < 0x80)
		return !iscntrl(*c) || *c == '\t' || *c == '\n';
	for (int i = 1; i < length; i++) {
		if ((c[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (c[i] & 0x3f);
	}
	return code < least[length] || code > 0x10ffff || (code & ~0x7ff) == 0xd800 ? 0 : length;
}

char *printable(const char *text)
{
	char *copy = format("%s", text);

	for (char *c = copy; *c;) {
		int length = printable_length((unsigned char *)c);

		if (length)
			c += length;
		else
			*c++ = '?';
	}
	return copy;
}

bool streq(const char *a, const char *b)
{
	return a && b && !strcmp(a, b);
}

const char *skip_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

bool ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text);

	return length >= strlen(suffix) && streq(text + length - strlen(suffix), suffix);
}

bool matches(const char *text, const char *pattern)
{
	return !fnmatch(pattern, text, 0);
}

bool parse_long(const char *text, long min, long max, long *value)
{
	long number;
	char *end;

	if (!text || !isdigit((unsigned char)text[*text == '-']))
		return false;
	errno = 0;
	number = strtol(text, &end, 10);
	if (errno || *end || number < min || number > max)
		return false;
	*value = number;
	return true;
}

const char *parse_decimal(const char *text, double *value)
{
	size_t length = strspn(text, "0123456789.");
	char *number = pool_copy(text, length), *end;

	*value = strtod(number, &end);
	return length && !*end ? text + length : NULL;
}

const char *split_lines(struct strings *lines, const char *text, size_t size)
{
	char *rest = format("%s", skip_prefix(text, "\xef\xbb\xbf") ?: text);

	*lines = (struct strings){};
	if (strlen(text) != size)
		return "it has NUL bytes";
	if (*rest && !ends_with(rest, "\n"))
		return "its last line has no newline, so it may be cut off";
	do {
		const char *line = trim(strsep(&rest, "\n"));

		strings_add(lines, *line == '#' ? "" : line);
	} while (rest);
	return NULL;
}

const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

void say(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	puts(printable(vformat(fmt, args)));
	va_end(args);
}

void complain(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fflush(stdout);
	fprintf(stderr, "%s: %s\n", command_name, printable(vformat(fmt, args)));
	va_end(args);
}

void die(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain("%s", vformat(fmt, args));
	va_end(args);
	exit(EXIT_USAGE);
}
