/* SPDX-License-Identifier: GPL-2.0-only */
/* Memory, text, files and messages, for every verb */

#ifndef LM343X_UTIL_H
#define LM343X_UTIL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdnoreturn.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(text, first)	__attribute((format(printf, text, first)))
#define __never_null		__attribute((returns_nonnull))

/* Wrong arguments, or no way to start. EXIT_FAILURE is a fault or a problem that was found. */
#define EXIT_USAGE		2

/*
 * All memory that these functions return is from one pool, is zeroed, and lasts until the program
 * ends. A loop without end frees each round's with pool_release(), from a pool_mark() before it.
 */
__never_null void *pool_alloc(size_t size);
__never_null void *pool_copy(const void *data, size_t size);	/* with a NUL after it */
__never_null void *pool_grow(void *array, size_t count, size_t size);
void *pool_mark(void);
void pool_release(void *mark);

/* Lists are structs of "item" and "count", and start zeroed. This yields a new, last item. */
#define list_append(list) ({								\
	typeof(list) l_ = (list);							\
											\
	l_->item = pool_grow(l_->item, l_->count, sizeof(*l_->item));			\
	&l_->item[l_->count++];								\
})

/*
 * Declares "p", which points at each item in turn. "list" is a variable's address, and must not
 * grow meanwhile.
 */
#define list_for_each(p, list) \
	for (__auto_type p = (list)->item; p && p < (list)->item + (list)->count; p++)

struct strings {
	const char **item;
	size_t count;
};

void strings_add(struct strings *list, const char *text);
bool strings_has(const struct strings *list, const char *text);
__never_null char *join(const struct strings *list, const char *separator);
struct strings split(const char *text, const char *separators);	/* without empty words */

__never_null __printf(1, 2) char *format(const char *fmt, ...);
__never_null __printf(1, 0) char *vformat(const char *fmt, va_list args);
__never_null char *trim(const char *text);
__never_null char *lower(const char *text);
/* With "?" for each control character but tab and newline, and each byte that is not UTF-8 */
__never_null char *printable(const char *text);
bool streq(const char *a, const char *b);			/* false if either is NULL */
const char *skip_prefix(const char *text, const char *prefix);	/* the rest, or NULL */
bool ends_with(const char *text, const char *suffix);
bool matches(const char *text, const char *pattern);		/* as the shell's wildcards */
bool parse_long(const char *text, long min, long max, long *value);	/* decimal, and whole */
/* Digits with at most one point, and no sign. Returns what follows them, or NULL. */
const char *parse_decimal(const char *text, double *value);
/*
 * The lines of a file that a user may have edited, trimmed, and empty where they are comments.
 * Returns NULL, or why the file is not whole.
 */
const char *split_lines(struct strings *lines, const char *text, size_t size);
__never_null const char *base_name(const char *path);

/*
 * These return NULL or a negative errno, and set errno. They open only regular files, since a FIFO
 * or a device could block for ever. A file past the limit is EFBIG.
 */
char *read_file(const char *path, size_t limit, size_t *size);	/* "size" may be NULL */
char *read_attr(const char *folder, const char *name);		/* trimmed */
int open_attr(const char *folder, const char *name, int flags);	/* or -1 */
int write_attr(const char *folder, const char *name, const char *value);
int make_folder(const char *path);				/* and those above it */
bool exists(const char *path);
bool is_file(const char *path);
bool is_folder(const char *path);
/* The paths of the entries whose names match, sorted. The folder's own name is no pattern. */
struct strings list_folder(const char *folder, const char *pattern);

/* The command as it was typed, such as "lm343x doctor" or "lm343x-doctor" */
extern const char *command_name;
extern const char lm343x_version[];

/* Each prints a printable() line: to stdout, or to stderr after command_name. */
__printf(1, 2) void say(const char *fmt, ...);
__printf(1, 2) void complain(const char *fmt, ...);
noreturn __printf(1, 2) void die(const char *fmt, ...);		/* with EXIT_USAGE */

#endif
