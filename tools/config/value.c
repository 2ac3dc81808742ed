// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "value.h"

#define LENGTH_LIMIT	200
#define UNREADABLE	"cannot be read as a value"
/* From pico to mega */
#define PREFIXES	"pnum kM"
#define LEAST_EXPONENT	(-12)

#define SEPARATORS	" ,/_("
#define LAST(pattern)	"[" SEPARATORS "]+(" pattern ")[)]?$"
#define TOLERANCE	"([" SEPARATORS "]*[+]- *|[" SEPARATORS "]+)" NUMBER " *%[)]?$"

enum remark_kind { IGNORED, CURRENT, LOOSE_DIELECTRIC };

/* What may follow the value of a part in one of these units. None has its part's own unit. */
static const struct remark {
	const char *units, *pattern;
	enum remark_kind kind;
} remarks[] = {
	{ "Ohm F H", LAST("0(201|402|603|805)|1(008|206|210|812)|2(010|220|512)"), IGNORED },
	{ "Ohm F H", LAST("SMD|SMT|THT|axial|radial"), IGNORED },
	{ "Ohm F", LAST(NUMBER " ?k?V(DC)?|[0-9]+V[0-9]"), IGNORED },
	{ "Ohm", LAST("(1/[0-9]+|3/4|" NUMBER ") ?m?W"), IGNORED },
	{ "Ohm", LAST("([+]-)?[0-9]+ ?ppm(/[CK])?|(thin|thick|metal) film"), IGNORED },
	{ "F", LAST("C[0O]G|NP[0O]|X[5-8][RST]|ceramic|MLCC|film"), IGNORED },
	{ "F", LAST("Y5[UV]|Z5[UV]"), LOOSE_DIELECTRIC },
	{ "H", LAST(NUMBER " ?m?A"), CURRENT },
	{ "H", LAST(NUMBER " ?m?ohms?|shielded"), IGNORED },
};

const char *find_pattern(const char *text, const char *pattern)
{
	static struct { const char *pattern; regex_t regex; } known[48];
	regmatch_t match;
	size_t i = 0;

	while (i < ARRAY_SIZE(known) - 1 && known[i].pattern && known[i].pattern != pattern)
		i++;
	if (known[i].pattern != pattern &&
	    (known[i].pattern || regcomp(&known[i].regex, pattern, REG_EXTENDED | REG_ICASE)))
		die("cannot compile the pattern %s", pattern);
	known[i].pattern = pattern;
	if (regexec(&known[i].regex, text, 1, &match, 0))
		return NULL;
	return pool_copy(text + match.rm_so, match.rm_eo - match.rm_so);
}

/* The table has pairs, ends with NULL, and lengthens no text by more than half. */
static const char *replace(const char *text, const char *const *table)
{
	char *result = pool_alloc(2 * strlen(text) + 1), *end = result;

	while (*text) {
		const char *const *pair = table;

		while (*pair && !skip_prefix(text, *pair))
			pair += 2;
		end = *pair ? stpcpy(end, pair[1]) : mempcpy(end, text, 1);
		text += *pair ? strlen(*pair) : 1;
	}
	return result;
}

/* Text that is copied from a datasheet has no-break and thin spaces. */
const char *plain_spaces(const char *text)
{
	static const char *const table[] = { "\u00a0", " ", "\u2009", " ", "\u202f", " ", NULL };

	return replace(text, table);
}

/* Both mus, both omegas, the dashes and plus-minus in UTF-8, and then those of Windows-1252 */
static const char *to_ascii(const char *text)
{
	static const char *const table[] = {
		"\u00b5", "u", "\u03bc", "u", "\u03a9", "ohm", "\u2126", "ohm",
		"\u2013", "-", "\u2014", "-", "\u2212", "-", "\u2026", "-", "\u00b1", "+-",
		"\xb5", "u", "\x96", "-", "\xb1", "+-", "\xa0", " ", "+/-", "+-", "\t", " ", NULL
	};

	return replace(text, table);
}

static const char *without_spaces(const char *text)
{
	struct strings words = split(text, " ");

	return join(&words, "");
}

static double to_double(const char *digits, int exponent)
{
	char *text = lower(digits), *comma = strchr(text, ','), *e = strchr(text, 'e');

	if (comma)
		*comma = '.';
	if (e)
		exponent += atoi(e + 1);
	/* One rounding, so that 47n is 47e-9 exactly */
	return strtod(format("%.*se%d", (int)strcspn(text, "e"), text, exponent), NULL);
}

/* IEC 60062 puts a letter in place of the point: 16k5 is 16.5k, and R47 is 0.47R. */
static const char *move_letter(const char *text)
{
	int whole = strspn(text, "0123456789"), fraction;
	const char *letter = text + whole;

	if (!*letter || !strchr(whole ? "pnuUmkKMRrVvA" : "R", *letter) ||
	    !isdigit(letter[1] & 255))
		return text;
	fraction = strspn(letter + 1, "0123456789");
	return format("%.*s.%.*s%c%s", whole, text, fraction, letter + 1, *letter,
		      letter + 1 + fraction);
}

/* Takes a text such as "kohm" apart. Returns its unit, "" if it has none, or NULL. */
static const char *read_suffix(const char *text, int *exponent)
{
	static const char *const spellings[][5] = {
		{ "Ohm", "ohms", "R" }, { "V", "VDC", "volt", "volts" }, { "A", "amp", "amps" },
		{ "H" }, { "F" }, { "Hz" }, { "s", "sec" }, { "" },
	};
	const char *prefix;

	text = without_spaces(text);
	if (!strncasecmp(text, "meg", 3))
		text = format("M%s", text + 3);
	/* Only m and M differ by their case. */
	prefix = *text ? strchr(PREFIXES, *text) ?: strchr(PREFIXES, *lower(text)) : NULL;
	*exponent = prefix ? LEAST_EXPONENT + 3 * (sizeof(PREFIXES) - 1 - strlen(prefix)) : 0;
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		for (const char *const *word = spellings[i]; *word; word++)
			if (!strcasecmp(text + !!prefix, *word))
				return spellings[i][0];
	return NULL;
}

struct number {
	double value;
	const char *suffix;	/* A bare number keeps the one that is here. */
	const char *doubt;
};

static const char *read_number(const char *text, const char *unit, struct number *number)
{
	const char *digits, *found;
	int exponent;

	text = trim(text);
	text = move_letter(skip_prefix(text, "+") ?: text);
	digits = find_pattern(text, "^([0-9]+[.,]?[0-9]*|[.][0-9]+)(e[-+]?[0-9][0-9]?)?");
	if (!digits || ends_with(digits, ","))
		return UNREADABLE;
	if (text[strlen(digits)])
		number->suffix = text + strlen(digits);
	found = read_suffix(number->suffix, &exponent);
	if (!found)
		return UNREADABLE;
	if (*found && !streq(found, unit))
		return format("is in %s, but must be %s%s", found, *unit ? "in " : "a plain number",
			      unit);
	number->value = to_double(digits, exponent);

	/* A separator before just three digits may be one of thousands. */
	if (find_pattern(digits, "^[1-9][0-9]{0,2}[.,][0-9]{3}$"))
		number->doubt = format("is ambiguous: write %g%s or %g%s", to_double(digits, 3),
				       number->suffix, to_double(digits, 0), number->suffix);
	return strchr(digits, ',') ? number->doubt : NULL;
}

static const char *read_range(const char *text, const char *unit, struct value *value)
{
	static const char *const dashes[] = { "...", "-", "..", "-", "~", "-", "to", "-", NULL };
	struct number number = { .suffix = "" };
	const char *dash, *error;

	text = replace(text, dashes);
	dash = strchr(text, '-');
	while (dash && (dash == text || dash[-1] == 'e' || dash[-1] == 'E'))
		dash = strchr(dash + 1, '-');

	error = read_number(dash ? dash + 1 : text, unit, &number);
	value->high = number.value;
	value->doubt = number.doubt;
	number.doubt = NULL;
	if (dash && !error)
		error = read_number(pool_copy(text, dash - text), unit, &number);
	value->low = number.value;
	if (!error && value->low > value->high)
		return "is a range that does not start at its low end";
	return error;
}

/* Cuts the pattern off the end, and returns it. The numbers in 7,5W and 1/4W stay whole. */
static const char *cut_last(char *text, const char *pattern, const char *fraction_bars)
{
	const char *found = find_pattern(text, pattern);
	size_t at = found ? strlen(text) - strlen(found) : 0;

	if (!at ||
	    (text[at] == ',' && isdigit(text[at - 1] & 255) && isdigit(text[at + 1] & 255)) ||
	    (strchr(fraction_bars, text[at]) && strspn(text, "0123456789") == at))
		return NULL;
	text[at] = '\0';
	return found;
}

static const struct remark *cut_remark(char *text, const char *unit)
{
	for (const struct remark *r = remarks; r < remarks + ARRAY_SIZE(remarks); r++) {
		struct strings units = split(r->units, " ");

		if (strings_has(&units, unit) && cut_last(text, r->pattern, "/_"))
			return r;
	}
	return NULL;
}

/* Takes the tolerance and the remarks off the end, in whatever order they come. */
static const char *cut_remarks(char *text, const char *unit, struct value *value)
{
	bool is_loose = false;

	for (;;) {
		const char *percent = cut_last(text, TOLERANCE, "_");
		const struct remark *remark = percent ? NULL : cut_remark(text, unit);

		if (percent) {
			double tolerance = to_double(find_pattern(percent, NUMBER), 0) / 100;

			if (!isnan(value->tolerance) && islessgreater(tolerance, value->tolerance))
				return "has two tolerances";
			value->tolerance = tolerance;
		} else if (remark) {
			is_loose |= remark->kind == LOOSE_DIELECTRIC;
			value->has_current |= remark->kind == CURRENT;
		} else if (is_loose && isnan(value->tolerance)) {
			return "has a dielectric that may be 80 % over. Give its tolerance";
		} else {
			return NULL;
		}
	}
}

const char *read_value(const char *text, const char *unit, struct value *value)
{
	const char *error;
	char *rest;

	*value = (struct value){ .tolerance = NAN };
	if (strlen(text) > LENGTH_LIMIT)
		return "is too long for a value";
	rest = trim(to_ascii(text));
	error = cut_remarks(rest, unit, value);
	if (!error && find_pattern(rest, "^0(201|402|603|805)$"))
		return "is a package, with no value before it";
	return error ?: read_range(rest, unit, value);
}

double widest_tolerance(const char *text)
{
	const char *found;
	double widest = 0;

	while ((found = find_pattern(text, NUMBER " ?%|[+]" NUMBER "[ ,/]*-"))) {
		widest = fmax(widest, to_double(find_pattern(found, NUMBER), 0) / 100);
		text = strstr(text, found) + strlen(found);
	}
	return widest;
}

const char *si_digits(double x, const char *unit, int digits)
{
	const char *prefixes = PREFIXES;
	int none = -LEAST_EXPONENT / 3, i = none;

	x = strtod(format("%.*g", digits, x), NULL);
	if (!*unit)
		return format("%.12g", x);
	for (; x >= 1000 && prefixes[i + 1]; i++)
		x /= 1000;
	for (; x > 0 && above(1, x) && i; i--)
		x *= 1000;
	return format("%.*g %.*s%s", digits, x, i != none, prefixes + i, unit);
}

const char *si(double x, const char *unit)
{
	return si_digits(x, unit, 3);
}

int digits_apart(double x, double limit)
{
	int digits = 3;

	while ((above(x, limit) || above(limit, x)) && digits < 12 &&
	       streq(si_digits(x, "", digits), si_digits(limit, "", digits)))
		digits++;
	return digits;
}

const char *si_apart(double x, double limit, const char *unit)
{
	return si_digits(x, unit, digits_apart(x, limit));
}
