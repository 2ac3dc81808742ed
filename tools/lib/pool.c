// SPDX-License-Identifier: GPL-2.0-only
/* Memory that nobody has to free. Each block is a malloc() of its own, so ASan guards it. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"

struct block {
	struct block *older;
	max_align_t data[];
};

static struct block *newest;

void *pool_alloc(size_t size)
{
	struct block *block = calloc(1, sizeof(*block) + size);

	if (!block) {
		perror(command_name);
		exit(EXIT_USAGE);
	}
	block->older = newest;
	newest = block;
	return block->data;
}

void *pool_copy(const void *data, size_t size)
{
	return memcpy(pool_alloc(size + 1), data, size);
}

/* Makes room for one more item. An array is full whenever its count is a power of two. */
void *pool_grow(void *array, size_t count, size_t size)
{
	if (!count)
		return pool_alloc(size);
	if (count & (count - 1))
		return memset((char *)array + count * size, 0, size) - count * size;
	return memcpy(pool_alloc(2 * count * size), array, count * size);
}

void *pool_mark(void)
{
	return newest;
}

void pool_release(void *mark)
{
	while (newest != mark) {
		struct block *block = newest;

		newest = block->older;
		free(block);
	}
}
