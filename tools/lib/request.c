// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "request.h"

#define DIGITS	"0123456789"

const char *const colour_names[NUM_COLOURS] = { "red", "green", "blue" };

static const struct {
	const char *name, *means;
} aliases[] = {
	{ "off", "0%" }, { "on", "100%" },
	{ "white", "#ffffff" }, { "red", "#ff0000" }, { "orange", "#ff8000" },
	{ "yellow", "#ffff00" }, { "green", "#00ff00" }, { "cyan", "#00ffff" },
	{ "blue", "#0000ff" }, { "violet", "#8000ff" }, { "purple", "#c000ff" },
	{ "magenta", "#ff00ff" }, { "pink", "#ff80c0" },
};

static const char *parse_level(struct request *request, const char *word)
{
	bool is_relative = *word == '+' || *word == '-';
	char *end;

	if (request->has_level)
		return "give one level, not two";
	request->has_level = true;
	request->is_relative = is_relative;
	request->percent = strtod(word, &end);
	if (end == word || !streq(end, "%") || fabs(request->percent) > 100 ||
	    word + is_relative + strspn(word + is_relative, DIGITS ".") != end)
		return format("'%s' is no level: give 0%% to 100%%, or a step such as +10%%", word);
	return NULL;
}

static const char *parse_srgb(struct request *request, const char *word)
{
	if (request->kind)
		return "give one colour, not two";
	if (strlen(word) != 7 || strspn(word + 1, DIGITS "abcdef") != 6)
		return format("'%s' is no colour: give six hexadecimal digits, as in '#ff8000'",
			      word);
	request->kind = SRGB;
	for (int i = 0; i < NUM_COLOURS; i++)
		request->colour[i] = strtoul(pool_copy(word + 1 + 2 * i, 2), NULL, 16);
	return NULL;
}

static const char *parse_intensities(struct request *request, const struct strings *numbers)
{
	long value;

	if (request->kind || numbers->count != NUM_COLOURS)
		return "a level needs a % sign, and a colour three numbers: red, green and blue";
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
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (streq(word, aliases[i].name))
			word = aliases[i].means;
	if (ends_with(word, "%"))
		return parse_level(request, word);
	if (*word == '#')
		return parse_srgb(request, word);
	return format("'%s' is no light, level or colour. See lm343x set --help.", word);
}

const char *request_parse(struct request *request, const char *text)
{
	struct strings words = split(lower(text), " \t\r\n,"), numbers = {};
	const char *error = NULL;

	*request = (struct request){};
	if (!words.count)
		return "give a level, a colour or off. The shell needs quotes around '#ff8000'.";
	list_for_each(word, &words) {
		if (!(*word)[strspn(*word, DIGITS)])
			strings_add(&numbers, *word);
		else
			error = error ?: parse_word(request, *word);
	}
	return error || !numbers.count ? error : parse_intensities(request, &numbers);
}

/* A level or a step above 0 % is never rounded away. */
unsigned int request_brightness(const struct request *request, unsigned int now, unsigned int max)
{
	double steps = request->percent * max / 100;

	if (steps)
		steps = copysign(fmax(round(fabs(steps)), 1), steps);
	return fmin(fmax(steps + (request->is_relative ? now : 0), 0), max);
}

/* sRGB (IEC 61966-2-1) follows the eye, and an intensity is in proportion to the light. */
unsigned int request_intensity(const struct request *request, int colour, unsigned int max)
{
	double value = request->colour[colour] / 255.0;

	if (request->kind == INTENSITIES)
		return request->colour[colour];
	return round(max * (value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4)));
}
