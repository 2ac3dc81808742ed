/* SPDX-License-Identifier: GPL-2.0-only */
/* The words and numbers of config.txt, and their spelling */

#ifndef LM343X_WORDS_H
#define LM343X_WORDS_H

#include <stdint.h>

#include "util.h"

/* "patterns" are as the shell's wildcards, with spaces between them. */
bool matches_any(const char *word, const char *patterns);
/* The text up to the first of those characters, and the rest after it, which may be empty */
__never_null char *before(const char *text, const char *characters);
__never_null const char *after(const char *text, const char *characters);
/* Decimal or with 0x. A leading 0 is refused, as the firmware would take it for octal. */
bool parse_number(const char *text, uint32_t *number);
/* The name that the fewest edits make of the word, or NULL if that takes more than the limit */
const char *nearest_name(const char *word, const struct strings *names, size_t limit);

#endif
