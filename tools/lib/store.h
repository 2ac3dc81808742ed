/* SPDX-License-Identifier: GPL-2.0-only */
/* Files under /etc/lm343x, of which none is replaced until all are on the disk */

#ifndef LM343X_STORE_H
#define LM343X_STORE_H

#include "util.h"

struct store {
	struct draft {
		const char *path;
		bool removes;
	} *item;
	size_t count;
};

/* Waits for other programs that store. If any of these fails, it exits with EXIT_FAILURE. */
struct store store_begin(void);
/* A text of NULL removes the file. */
void store_add(struct store *store, const char *path, const char *text);
void store_commit(struct store *store);
void store_abandon(struct store *store);

#endif
