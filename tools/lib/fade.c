// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chromaticity moves along a straight line in u'v', and the flux evenly in CIE lightness.
 * So the flux only rises or only falls, and no colour between the ends is brighter than both.
 */

#include <math.h>

#include "fade.h"

/* CIE 1976 lightness is a straight line up to here, and then a cube root. */
#define KNEE_LIGHTNESS	8.0
#define LIGHTNESS_SLOPE	(24389.0 / 27)

static double between(double from, double to, double part)
{
	return from + part * (to - from);
}

static double lightness_of(double flux)
{
	return flux * LIGHTNESS_SLOPE > KNEE_LIGHTNESS ? 116 * cbrt(flux) - 16 :
							 flux * LIGHTNESS_SLOPE;
}

/* The eye takes the brighter end for its white. */
static double flux_between(double from, double to, double part)
{
	double white = fmax(from, to) ?: 1;
	double lightness = between(lightness_of(from / white), lightness_of(to / white), part);

	return white * (lightness > KNEE_LIGHTNESS ? pow((lightness + 16) / 116, 3) :
						     lightness / LIGHTNESS_SLOPE);
}

static double highest(const struct light_values *values)
{
	return fmax(fmax(values->intensity[0], values->intensity[1]), values->intensity[2]);
}

/* The driver divides by max_brightness, or by an intensity that is higher. */
static struct colour colour_of(const struct fade *fade, const struct light_values *values)
{
	double parts[NUM_COLOURS];

	for (int i = 0; i < NUM_COLOURS; i++)
		parts[i] = 1.0 * values->brightness * values->intensity[i] /
			   fmax(fade->max, highest(values));
	return colour_of_mix(fade->leds, parts);
}

static struct light_values fade_level(const struct fade *fade, struct light_values values,
				      double from, double to, double part)
{
	values.brightness = round((fade->follows_the_eye ? between : flux_between)(from, to, part));
	return values;
}

struct light_values fade_at(const struct fade *fade, double part)
{
	struct light_values values = fade->to;
	double parts[NUM_COLOURS], level, intensity;
	struct colour from, to, mix;

	if (part >= 1)
		return values;
	if (have_one_colour(&fade->from, &fade->to))
		return fade_level(fade, values, fade->from.brightness, values.brightness, part);

	/* Darkness has no colour, so the other end's holds all the way. */
	from = colour_of(fade, &fade->from);
	to = colour_of(fade, &fade->to);
	if (!from.flux)
		return fade_level(fade, values, 0, values.brightness, part);
	if (!to.flux)
		return fade_level(fade, fade->from, fade->from.brightness, 0, part);

	/* "level" is the brightness that this colour needs at full intensity. */
	mix = colour_mix(fade->leds, uv_between(from.uv, to.uv, part), parts);
	level = fmin(flux_between(from.flux, to.flux, part) / mix.flux, fade->max);
	intensity = fmax(between(highest(&fade->from), highest(&fade->to), part), level);
	values.brightness = fmax(round(level), 1);

	/* A step of a low brightness is a large one, so the intensities make up for it. */
	if (intensity <= fade->max) {
		values.brightness = fmin(ceil(level * fade->max / intensity), fade->max);
		intensity = level * fade->max / values.brightness;
	}
	for (int i = 0; i < NUM_COLOURS; i++)
		values.intensity[i] = round(parts[i] * intensity);
	return values;
}
