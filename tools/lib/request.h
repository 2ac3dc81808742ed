/* SPDX-License-Identifier: GPL-2.0-only */
/* The words of "lm343x set": a level, a colour, or both, and the time of a fade. No I/O. */

#ifndef LM343X_REQUEST_H
#define LM343X_REQUEST_H

#include "colour.h"

struct request {
	bool has_level;
	bool is_relative;
	double percent;
	enum request_kind {
		NO_COLOUR,
		INTENSITIES,
		ONE_LED,	/* red, green or blue by name, in "colour" as sRGB */
		LAMP_WHITE,	/* white by name, the same */
		SRGB,
		CHROMATICITY,	/* in "uv" */
	} kind;
	unsigned int colour[NUM_COLOURS];
	struct uv uv;
	double fade_s;
};

/* Returns NULL, or what is wrong with the text. */
const char *request_parse(struct request *request, const char *text);
unsigned int request_brightness(const struct request *request, unsigned int now, unsigned int max);

/* Whether its colour is a chromaticity to mix. Without a profile, sRGB means the lamp's LEDs. */
bool request_is_mixed(const struct request *request, bool has_profile);
/* If so: that chromaticity, and the intensity of its strongest LED */
struct uv request_chromaticity(const struct request *request, struct uv white);
double request_highest(const struct request *request, unsigned int max);
/* If not: the intensity of each LED */
unsigned int request_intensity(const struct request *request, int colour, unsigned int max);

#endif
