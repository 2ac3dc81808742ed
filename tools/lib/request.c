// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "light.h"
#include "request.h"

#define DIGITS		"0123456789"
#define MAX_FADE_S	(24 * 3600)

static const struct {
	const char *name, *means;
	enum request_kind kind;
} aliases[] = {
	{ "off", "0%", NO_COLOUR }, { "on", "100%", NO_COLOUR },
	{ "red", "#ff0000", ONE_LED }, { "green", "#00ff00", ONE_LED },
	{ "blue", "#0000ff", ONE_LED }, { "white", "#ffffff", LAMP_WHITE },
	{ "orange", "#ff8000", SRGB }, { "yellow", "#ffff00", SRGB }, { "cyan", "#00ffff", SRGB },
	{ "violet", "#8000ff", SRGB }, { "purple", "#c000ff", SRGB },
	{ "magenta", "#ff00ff", SRGB }, { "pink", "#ff80c0", SRGB },
};

static const char *parse_level(struct request *request, const char *word)
{
	if (request->has_level)
		return "give one level, not two";
	request->has_level = true;
	request->is_relative = *word == '+' || *word == '-';
	if (!streq(parse_decimal(word + request->is_relative, &request->percent), "%") ||
	    request->percent > 100)
		return format("'%s' is no level: give 0%% to 100%%, or a step such as +10%%", word);
	if (*word == '-')
		request->percent = -request->percent;
	return NULL;
}

static const char *parse_fade(struct request *request, const char *word)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = { { "ms", 0.001 }, { "s", 1 }, { "min", 60 }, { "h", 3600 } };
	double number;
	const char *unit = parse_decimal(word, &number);

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		request->fade_s = number * units[i].seconds;
		if (streq(unit, units[i].name) && request->fade_s <= MAX_FADE_S)
			return NULL;
	}
	return format("'%s' is no time for --fade: give 500ms, 2s or 30min, up to 24h", word);
}

static const char *parse_srgb(struct request *request, const char *word)
{
	if (strlen(word) != 7 || strspn(word + 1, DIGITS "abcdef") != 6)
		return format("'%s' is no colour: give six hexadecimal digits, as in '#ff8000'",
			      word);
	for (int i = 0; i < NUM_COLOURS; i++)
		request->colour[i] = strtoul(pool_copy(word + 1 + 2 * i, 2), NULL, 16);
	return NULL;
}

static const char *parse_intensities(struct request *request, const struct strings *numbers)
{
	long value;

	if (request->kind || numbers->count != NUM_COLOURS)
		return "a level needs a % sign, a white a K, and another colour three numbers";
	request->kind = INTENSITIES;
	for (int i = 0; i < NUM_COLOURS; i++) {
		if (!parse_long(numbers->item[i], 0, MAX_INTENSITY, &value))
			return format("%s is over %d", numbers->item[i], MAX_INTENSITY);
		request->colour[i] = value;
	}
	return NULL;
}

static const char *parse_word(struct request *request, const char *word)
{
	enum request_kind kind = *word == '#' ? SRGB : is_chromaticity(word) ? CHROMATICITY :
									       NO_COLOUR;

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++) {
		if (streq(word, aliases[i].name)) {
			word = aliases[i].means;
			kind = aliases[i].kind;
		}
	}
	if (!kind)
		return ends_with(word, "%") ? parse_level(request, word) :
		       format("'%s' is no light, level or colour. See lm343x set --help.", word);
	if (request->kind)
		return "give one colour, not two";
	request->kind = kind;
	return kind == CHROMATICITY ? parse_chromaticity(word, &request->uv) :
				      parse_srgb(request, word);
}

const char *request_parse(struct request *request, const char *text)
{
	struct strings words = split_colours(lower(text), " \t\r\n,"), numbers = {};
	const char *error = NULL, *fade = NULL;

	*request = (struct request){};
	for (size_t i = 0; i < words.count && !error; i++) {
		const char *word = words.item[i];

		if (streq(word, "--fade") || skip_prefix(word, "--fade=")) {
			if (fade)
				return "give one --fade, not two";
			fade = skip_prefix(word, "--fade=");
			fade = fade ?: ++i < words.count ? words.item[i] : "";
			error = parse_fade(request, fade);
		} else if (!word[strspn(word, DIGITS)]) {
			strings_add(&numbers, word);
		} else {
			error = parse_word(request, word);
		}
	}
	if (error || numbers.count)
		return error ?: parse_intensities(request, &numbers);
	return request->has_level || request->kind ? NULL :
	       "give a level, a colour or off. The shell needs quotes around '#ff8000'.";
}

/* A level or a step above 0 % is never rounded away. */
unsigned int request_brightness(const struct request *request, unsigned int now, unsigned int max)
{
	double steps = request->percent * max / 100;

	if (steps)
		steps = copysign(fmax(round(fabs(steps)), 1), steps);
	return fmin(fmax(steps + (request->is_relative ? now : 0), 0), max);
}

static double linear(const struct request *request, int colour)
{
	return srgb_to_linear(request->colour[colour]);
}

static double highest_linear(const struct request *request)
{
	return fmax(fmax(linear(request, 0), linear(request, 1)), linear(request, 2));
}

bool request_is_mixed(const struct request *request, bool has_profile)
{
	if (request->kind == SRGB || request->kind == LAMP_WHITE)
		return has_profile && highest_linear(request);
	return request->kind == CHROMATICITY;
}

struct uv request_chromaticity(const struct request *request, struct uv white)
{
	double parts[] = { linear(request, 0), linear(request, 1), linear(request, 2) };

	if (request->kind == SRGB)
		return colour_of_mix(srgb_primaries, parts).uv;
	return request->kind == LAMP_WHITE ? white : request->uv;
}

/* The driver takes any intensity from max_brightness up as full, and the highest is the finest. */
double request_highest(const struct request *request, unsigned int max)
{
	if (request->kind == CHROMATICITY || highest_linear(request) > 0.999)
		return MAX_INTENSITY;
	return max * highest_linear(request);
}

unsigned int request_intensity(const struct request *request, int colour, unsigned int max)
{
	if (request->kind == INTENSITIES)
		return request->colour[colour];
	return round(max * linear(request, colour));
}
