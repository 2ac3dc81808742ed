/* SPDX-License-Identifier: GPL-2.0-only */
/* What a lamp's LEDs give, in the words of "lm343x calibrate" and of its file. No I/O. */

#ifndef LM343X_PROFILE_H
#define LM343X_PROFILE_H

#include "colour.h"

#define PROFILE_VERSION	1

struct profile_led {
	struct uv uv;
	double flux;
	const char *unit;	/* "lm", "cd" or "lx" */
	double milliamps;	/* the steady current for that flux, or 0 for a meter's reading */
	double share;		/* of an external sequence's frame, or 0 if it is not known */
	bool is_named;		/* by the text that was read last */
};

struct profile {
	struct profile_led led[NUM_COLOURS];
	struct uv white;
};

struct profile typical_profile(void);
/* These return NULL, or what is wrong. The first changes only what the text names. */
const char *profile_change(struct profile *profile, const char *text);
const char *profile_parse(struct profile *profile, const char *file, size_t size);
__never_null char *profile_text(const struct profile *profile);

#endif
