// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "unit.h"

#define MOST_EDITS	6

static unsigned short seed[3] = { 3, 4, 3 };

static size_t below(size_t limit)
{
	return nrand48(seed) % limit;
}

/* Replaces a few bytes with a random one, a piece of a sample, or text that parsers trip over. */
static char *edit(const char *data, size_t *size, const char *sample)
{
	static const char *const awkward[] = {
		"", " ", "\n", "\r", "\t", "=", ",", "\"", "-", ".", "%s%n", "../", "0", "-1",
		"1e999", "nan", "2147483648", "99999999999999999999", "\xef\xbb\xbf", "\xc2",
	};
	size_t at = below(*size + 1), cut = below(2) ? 0 : below(*size - at + 1) % 16, length = 1;
	char byte = below(256), *result;
	const char *piece = &byte;

	switch (below(3)) {
	case 0:
		piece = awkward[below(ARRAY_SIZE(awkward))];
		length = strlen(piece);
		break;
	case 1:
		piece = sample + below(strlen(sample) + 1);
		length = below(strlen(piece) + 1);
		break;
	}
	result = pool_alloc(*size - cut + length + 1);
	memcpy(mempcpy(result, data, at), piece, length);
	memcpy(result + at + length, data + at + cut, *size - at - cut);
	*size += length - cut;
	return result;
}

void fuzz(const char *const *samples, size_t count, unsigned int runs,
	  void (*one)(const char *data, size_t size))
{
	for (size_t run = 0; run < count + runs; run++) {
		const char *data = samples[run % count];
		size_t size = strlen(data);
		void *mark = pool_mark();

		for (int edits = run < count ? 0 : 1 + below(MOST_EDITS); edits; edits--)
			data = edit(data, &size, samples[below(count)]);
		one(data, size);
		pool_release(mark);
	}
}

void fuzz_binary(const void *sample, size_t size, unsigned int runs,
		 void (*one)(const char *data, size_t size))
{
	for (size_t run = 0; run <= runs; run++) {
		void *mark = pool_mark();
		char *data = pool_copy(sample, size);

		for (int edits = run ? 1 + below(MOST_EDITS) : 0; edits; edits--)
			data[below(size)] = below(2) ? below(256) : below(10);
		one(data, size);
		pool_release(mark);
	}
}
