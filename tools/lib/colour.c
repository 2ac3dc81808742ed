// SPDX-License-Identifier: GPL-2.0-only

#include <float.h>
#include <math.h>
#include <string.h>

#include "colour.h"

/* ANSI C78.377 lets a white lie this far from the Planckian locus, in CIE 1960 uv. */
#define MAX_DUV		0.006
#define V_OF_1960	1.5

const char *const colour_names[NUM_COLOURS] = { "red", "green", "blue" };

/* IEC 61966-2-1 */
const struct colour srgb_primaries[NUM_COLOURS] = {
	{ { 0.450704, 0.522887 }, 0.212639 },
	{ { 0.125000, 0.562500 }, 0.715169 },
	{ { 0.175439, 0.157895 }, 0.072192 },
};

double srgb_to_linear(unsigned int value)
{
	double part = value / 255.0;

	return part <= 0.04045 ? part / 12.92 : pow((part + 0.055) / 1.055, 2.4);
}

struct uv uv_of_xy(struct xy xy)
{
	double divisor = 12 * xy.y - 2 * xy.x + 3;

	return (struct uv){ 4 * xy.x / divisor, 9 * xy.y / divisor };
}

struct xy xy_of_uv(struct uv uv)
{
	double divisor = 6 * uv.u - 16 * uv.v + 12;

	return (struct xy){ 9 * uv.u / divisor, 4 * uv.v / divisor };
}

double uv_distance(struct uv a, struct uv b)
{
	return hypot(a.u - b.u, a.v - b.v);
}

struct uv uv_between(struct uv from, struct uv to, double part)
{
	return (struct uv){ from.u + part * (to.u - from.u), from.v + part * (to.v - from.v) };
}

/* Krystek's fit to the Planckian locus (1985), which holds from MIN_KELVIN to MAX_KELVIN */
struct uv uv_of_kelvin(double kelvin)
{
	double t = kelvin / 1000;

	return (struct uv){
		(0.860117757 + 0.154118254 * t + 0.128641212 * t * t) /
		(1 + 0.842420235 * t + 0.708145163 * t * t),
		V_OF_1960 * (0.317398726 + 0.0422806245 * t + 0.0420481691 * t * t) /
		(1 - 0.0289741816 * t + 0.161456053 * t * t),
	};
}

static double duv(struct uv uv, double kelvin)
{
	struct uv locus = uv_of_kelvin(kelvin);

	return hypot(uv.u - locus.u, (uv.v - locus.v) / V_OF_1960);
}

double kelvin_of_uv(struct uv uv)
{
	double low = MIN_KELVIN, high = MAX_KELVIN;

	while (high - low > 0.1) {
		double third = (high - low) / 3;

		if (duv(uv, low + third) < duv(uv, high - third))
			high -= third;
		else
			low += third;
	}
	return duv(uv, low) <= MAX_DUV ? round(low) : 0;
}

/* A mix lies at its LEDs' centre of gravity, where each weighs its flux divided by its v'. */
struct colour colour_of_mix(const struct colour *leds, const double *parts)
{
	double flux = 0, weight = 0, moment = 0;

	for (int i = 0; i < NUM_COLOURS; i++) {
		double given = parts[i] * leds[i].flux;

		flux += given;
		weight += given / leds[i].uv.v;
		moment += given / leds[i].uv.v * leds[i].uv.u;
	}
	return (struct colour){ flux ? (struct uv){ moment / weight, flux / weight } : D65, flux };
}

/* Twice the area of a triangle, with the sign of its direction */
static double area(struct uv a, struct uv b, struct uv c)
{
	return (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
}

static bool weigh_inside(const struct colour *leds, struct uv wanted, double *weights)
{
	double whole = area(leds[0].uv, leds[1].uv, leds[2].uv);

	if (fabs(whole) < FLT_EPSILON)
		return false;
	for (int i = 0; i < NUM_COLOURS; i++) {
		weights[i] = area(wanted, leds[(i + 1) % NUM_COLOURS].uv,
				  leds[(i + 2) % NUM_COLOURS].uv) / whole;
		if (weights[i] < 0 || !leds[i].flux)
			return false;
	}
	return true;
}

/* The part of the way from one point to another that is nearest to a third */
static double nearest_part(struct uv from, struct uv to, struct uv wanted)
{
	double du = to.u - from.u, dv = to.v - from.v, square = du * du + dv * dv;
	double along = (wanted.u - from.u) * du + (wanted.v - from.v) * dv;

	return square ? fmin(fmax(along / square, 0), 1) : 0;
}

static void weigh_on_an_edge(const struct colour *leds, struct uv wanted, double *weights)
{
	double least = INFINITY;

	memset(weights, 0, NUM_COLOURS * sizeof(*weights));
	for (int from = 0; from < NUM_COLOURS; from++) {
		int to = leds[(from + 1) % NUM_COLOURS].flux ? (from + 1) % NUM_COLOURS : from;
		double part = nearest_part(leds[from].uv, leds[to].uv, wanted);
		double distance = uv_distance(uv_between(leds[from].uv, leds[to].uv, part), wanted);

		if (!leds[from].flux || distance >= least)
			continue;
		least = distance;
		memset(weights, 0, NUM_COLOURS * sizeof(*weights));
		weights[to] = part;
		weights[from] = 1 - part;
	}
}

struct colour colour_mix(const struct colour *leds, struct uv wanted, double *parts)
{
	double weights[NUM_COLOURS] = {}, highest = 0;

	if (!weigh_inside(leds, wanted, weights))
		weigh_on_an_edge(leds, wanted, weights);
	for (int i = 0; i < NUM_COLOURS; i++) {
		parts[i] = weights[i] ? weights[i] * leds[i].uv.v / leds[i].flux : 0;
		highest = fmax(highest, parts[i]);
	}
	for (int i = 0; highest && i < NUM_COLOURS; i++)
		parts[i] /= highest;
	return colour_of_mix(leds, parts);
}

struct strings split_colours(const char *text, const char *separators)
{
	struct strings parts = split(text, separators), words = {};

	for (size_t i = 0; i < parts.count; i++) {
		const char *word = parts.item[i];

		if (skip_prefix(word, "xy:") && i + 1 < parts.count)
			word = format("%s,%s", word, parts.item[++i]);
		strings_add(&words, word);
	}
	return words;
}

bool is_chromaticity(const char *word)
{
	return matches(word, "[0-9]*k") || skip_prefix(word, "xy:");
}

const char *parse_chromaticity(const char *word, struct uv *uv)
{
	const char *rest = skip_prefix(word, "xy:");
	struct xy xy = {};
	double kelvin = 0;

	if (!rest) {
		if (!streq(parse_decimal(word, &kelvin), "k") || kelvin < MIN_KELVIN ||
		    kelvin > MAX_KELVIN)
			return format("'%.60s' is no colour temperature: give %dK to %dK", word,
				      MIN_KELVIN, MAX_KELVIN);
		*uv = uv_of_kelvin(kelvin);
		return NULL;
	}
	rest = skip_prefix(parse_decimal(rest, &xy.x) ?: "", ",") ?: "";
	/* Data sheets round, so a red LED's x and y may add up to a little over 1. */
	if (!streq(parse_decimal(rest, &xy.y), "") || xy.y < 0.001 || xy.x + xy.y > 1.011)
		return format("'%.60s' is no chromaticity: %s", word,
			      "give x, and y above 0, with a sum of 1 at most, as in xy:0.45,0.41");
	*uv = uv_of_xy(xy);
	return NULL;
}

const char *chromaticity_text(struct uv uv)
{
	struct xy xy = xy_of_uv(uv);

	return format("xy:%.4f,%.4f", xy.x, xy.y);
}
