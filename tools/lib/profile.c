// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "profile.h"
#include "wavelength.h"

#define WHITE		NUM_COLOURS
/* Numbers keep four digits within these, in the file. */
#define LEAST		0.001
#define MOST		1e7

enum fact { CHROMATICITY, FLUX, CURRENT, SHARE, NUM_FACTS };

static const struct unit {
	const char *name;
	enum fact fact;
	double factor, least, most;
	const char *becomes;
} units[] = {
	{ "nm", CHROMATICITY, 1, MIN_NM, MAX_NM, NULL },
	{ "lm", FLUX, 1, LEAST, MOST, "lm" },
	{ "mw", FLUX, 0.001, 1, MOST, "lm" },
	{ "cd", FLUX, 1, LEAST, MOST, "cd" },
	{ "mcd", FLUX, 0.001, 1, MOST, "cd" },
	{ "lx", FLUX, 1, LEAST, MOST, "lx" },
	{ "ma", CURRENT, 1, LEAST, 1e4, NULL },
	{ "a", CURRENT, 1e3, LEAST, 10, NULL },
	{ "%", SHARE, 0.01, 0.1, 100, NULL },
};

/* The words after one LED's name */
struct entry {
	const char *word[NUM_FACTS];
	const struct unit *unit[NUM_FACTS];
	double value[NUM_FACTS];
	struct uv uv;
};

struct profile typical_profile(void)
{
	static const double nm[] = { 625, 525, 465 }, lumens[] = { 60, 100, 25 };
	struct profile profile = { .white = D65 };

	for (int i = 0; i < NUM_COLOURS; i++)
		profile.led[i] = (struct profile_led){
			.uv = led_of_wavelength(nm[i]).uv,
			.flux = lumens[i],
			.unit = "lm",
			.milliamps = 350,
		};
	return profile;
}

static const char *add_word(struct entry *entry, const char *word)
{
	const struct unit *unit = NULL;
	double value = 0;
	const char *rest = parse_decimal(word, &value);
	enum fact fact;

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (streq(rest, units[i].name))
			unit = &units[i];
	if (!unit && !is_chromaticity(word))
		return format("'%.60s' is none of 625nm, xy:0.7,0.3, 60lm, 350mA, 400lx or 40%%",
			      word);
	fact = unit ? unit->fact : CHROMATICITY;
	if (entry->word[fact])
		return format("give %.60s or %.60s, not both", entry->word[fact], word);
	entry->word[fact] = word;
	entry->unit[fact] = unit;
	if (!unit)
		return parse_chromaticity(word, &entry->uv);
	if (value < unit->least || value > unit->most)
		return format("%.60s is not from %.8g to %.8g", word, unit->least, unit->most);
	entry->value[fact] = value * unit->factor;
	if (fact == CHROMATICITY)
		entry->uv = led_of_wavelength(value).uv;
	return NULL;
}

static const char *set_flux(struct profile_led *led, const struct entry *entry)
{
	led->flux = entry->value[FLUX];
	led->unit = entry->unit[FLUX]->becomes;
	led->milliamps = entry->value[CURRENT];
	if (!led->milliamps && !streq(led->unit, "lx"))
		return format("give the data sheet's current too, as in %.60s@350mA",
			      entry->word[FLUX]);
	if (!streq(entry->unit[FLUX]->name, "mw"))
		return NULL;
	if (!entry->value[CHROMATICITY])
		return "a power needs the dominant wavelength too";
	led->flux *= led_of_wavelength(entry->value[CHROMATICITY]).flux;
	return NULL;
}

static const char *set_entry(struct profile *profile, int name, const struct strings *words)
{
	struct entry entry = {};
	struct profile_led *led;
	const char *error = NULL;

	if (name == WHITE)
		return words->count == 1 && is_chromaticity(*words->item) ?
		       parse_chromaticity(*words->item, &profile->white) :
		       "give one colour, such as 5000K or xy:0.3127,0.329";
	list_for_each(word, words)
		error = error ?: add_word(&entry, *word);
	if (error || !words->count)
		return error ?: "give its wavelength or its flux, as in 625nm,60lm@350mA";
	if (entry.word[CURRENT] && !entry.word[FLUX])
		return "a current needs its flux, as in 60lm@350mA";

	led = &profile->led[name];
	led->is_named = true;
	if (entry.word[CHROMATICITY])
		led->uv = entry.uv;
	if (entry.word[SHARE])
		led->share = entry.value[SHARE];
	return entry.word[FLUX] ? set_flux(led, &entry) : NULL;
}

static const char *name_of(int name)
{
	return name == WHITE ? "white" : colour_names[name];
}

const char *profile_change(struct profile *profile, const char *text)
{
	struct strings words = split_colours(lower(text), " \t\r\n=,@"), of[WHITE + 1] = {};
	bool is_named[WHITE + 1] = {};
	int name = -1;

	list_for_each(word, &words) {
		int found = WHITE;

		while (found >= 0 && !streq(*word, name_of(found)))
			found--;
		if (found < 0 && name < 0)
			return format("'%.60s' is not red, green, blue or white", *word);
		if (found < 0) {
			strings_add(&of[name], *word);
			continue;
		}
		if (is_named[found])
			return format("%s is named twice", *word);
		name = found;
		is_named[name] = true;
	}
	for (name = 0; name <= WHITE; name++) {
		const char *error = is_named[name] ? set_entry(profile, name, &of[name]) : NULL;

		if (error)
			return format("%s: %s", name_of(name), error);
	}
	return NULL;
}

/* An edited file may have lost a line or a word, which must not be made up. */
const char *profile_parse(struct profile *profile, const char *file, size_t size)
{
	struct strings lines, facts = {};
	const char *error = split_lines(&lines, file, size);
	long version = 0;

	*profile = (struct profile){};
	list_for_each(line, &lines) {
		const char *number = skip_prefix(*line, "version");

		if (number && !parse_long(trim(number), 1, PROFILE_VERSION, &version))
			return format("this lm343x cannot read version '%.60s'", trim(number));
		if (!number)
			strings_add(&facts, *line);
	}
	error = error ?: profile_change(profile, join(&facts, "\n"));
	if (error || !version)
		return error ?: "it lacks the line 'version 1'";
	for (int i = 0; i < NUM_COLOURS; i++) {
		if (!profile->led[i].uv.v || !profile->led[i].milliamps)
			return format("it lacks %s's chromaticity, flux or current", name_of(i));
		profile->led[i].is_named = false;
	}
	return profile->white.v ? NULL : "it lacks the white";
}

static const char *number_text(double value)
{
	char *text = format("%.7f", value), *end = text + strlen(text);

	while (end[-1] == '0')
		end--;
	return format("%.*s", (int)(end - text) - (end[-1] == '.'), text);
}

char *profile_text(const struct profile *profile)
{
	char *text = format("version %d\n", PROFILE_VERSION);

	for (int i = 0; i < NUM_COLOURS; i++) {
		const struct profile_led *led = &profile->led[i];

		text = format("%s%s %s %s%s@%smA%s\n", text, name_of(i), chromaticity_text(led->uv),
			      number_text(led->flux), led->unit, number_text(led->milliamps),
			      led->share ? format(" %s%%", number_text(100 * led->share)) : "");
	}
	return format("%swhite %s\n", text, chromaticity_text(profile->white));
}
