/* SPDX-License-Identifier: GPL-2.0-only */
/* Colorimetry, for the CIE 1931 observer. No I/O. */

#ifndef LM343X_COLOUR_H
#define LM343X_COLOUR_H

#include "util.h"

#define NUM_COLOURS	3
#define MIN_KELVIN	1000
#define MAX_KELVIN	15000

/* Red, green and blue, as multi_index spells them */
extern const char *const colour_names[NUM_COLOURS];

/* A chromaticity as CIE 1976 u'v', in which equal distances look about equal */
struct uv {
	double u, v;
};

struct xy {
	double x, y;
};

/* A light's chromaticity, and its luminous flux in any unit */
struct colour {
	struct uv uv;
	double flux;
};

/* sRGB's white */
#define D65	uv_of_xy((struct xy){ 0.3127, 0.3290 })

struct uv uv_of_xy(struct xy xy);
struct xy xy_of_uv(struct uv uv);
double uv_distance(struct uv a, struct uv b);
struct uv uv_between(struct uv from, struct uv to, double part);
struct uv uv_of_kelvin(double kelvin);
/* The correlated colour temperature, or 0 if it is no white */
double kelvin_of_uv(struct uv uv);

/* The light of an sRGB value from 0 to 255, from 0 to 1 */
double srgb_to_linear(unsigned int value);
extern const struct colour srgb_primaries[NUM_COLOURS];

/* What these LEDs give together, each at its part of its flux. Darkness has the colour D65. */
struct colour colour_of_mix(const struct colour *leds, const double *parts);
/*
 * The parts that come nearest to a chromaticity. The highest is 1, unless no LED has any flux.
 * Returns what they give.
 */
struct colour colour_mix(const struct colour *leds, struct uv wanted, double *parts);

/* Words, of which each "xy:X" is joined to its Y again if a separator came between them */
struct strings split_colours(const char *text, const char *separators);
/* Whether a word in lower case is meant as "2700k" or "xy:0.45,0.41" */
bool is_chromaticity(const char *word);
/* Reads such a word. Returns NULL, or what is wrong with it. */
const char *parse_chromaticity(const char *word, struct uv *uv);
__never_null const char *chromaticity_text(struct uv uv);	/* "xy:0.4599,0.4106" */

#endif
