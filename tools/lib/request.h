/* SPDX-License-Identifier: GPL-2.0-only */
/* The words of "lm343x set": a level, a colour, or both. No I/O. */

#ifndef LM343X_REQUEST_H
#define LM343X_REQUEST_H

#include "util.h"

#define NUM_COLOURS	3
#define MAX_INTENSITY	1023

/* Red, green and blue, as multi_index spells them */
extern const char *const colour_names[NUM_COLOURS];

struct request {
	bool has_level;
	bool is_relative;
	double percent;
	enum { NO_COLOUR, SRGB, INTENSITIES } kind;
	unsigned int colour[NUM_COLOURS];
};

/* Returns NULL, or what is wrong with the text. */
const char *request_parse(struct request *request, const char *text);
unsigned int request_brightness(const struct request *request, unsigned int now, unsigned int max);
unsigned int request_intensity(const struct request *request, int colour, unsigned int max);

#endif
