// SPDX-License-Identifier: GPL-2.0-only
/* The names that a chip takes, and the values that were given for them */

#include <string.h>

#include "config.h"

#define TOLERANCE_LIMIT	0.5

static const struct {
	const char *name;
	const struct chip_sums *chip;
} overlays[] = {
	{ "lm3435", &lm3435_sums }, { "lm3435-pca9685", &lm3435_sums },
	{ "lm3431", &lm3431_sums }, { "rd169", &lm3431_sums },
};

/* The tolerances are for values without their own. 20 % is the usual widest. */
static const struct passive {
	const char *unit, *letter;
	double tolerance;
} passives[] = {
	{ "Ohm", "r", RESISTOR_TOLERANCE }, { "F", "c", 0.2 }, { "H", "l", 0.2 },
};

const struct chip_sums *sums_of_overlay(const char *overlay)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++)
		if (streq(overlays[i].name, overlay))
			return overlays[i].chip;
	return NULL;
}

static const struct passive *as_passive(const struct part_type *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(passives); i++)
		if (streq(passives[i].unit, type->unit))
			return &passives[i];
	return NULL;
}

static const char *plain_name(const char *typed)
{
	char *name = lower(typed);

	for (char *p = name; (p = strpbrk(p, "- ")); p++)
		*p = '_';
	return name;
}

int find_part(const struct config *c, const char *name)
{
	name = plain_name(name);
	for (size_t i = 0; i < c->chip->type_count; i++)
		if (streq(c->chip->types[i].name, name))
			return i;
	return -1;
}

static bool is_parameter(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++)
		if (has_override(overlays[i].name, plain_name(name)))
			return true;
	return false;
}

static void refuse_name(struct config *c, const char *name, const char *place)
{
	struct strings names = {};

	for (size_t i = 0; i < c->chip->type_count; i++)
		strings_add(&names, c->chip->types[i].name);
	if (!has_override(c->overlay, plain_name(name)))
		refuse_of(c, format("%s'%s'", place, name), "unknown name. The names are %s.",
			  join(&names, ", "));
	else
		refuse(c, "%s%s is no part. %s", place, plain_name(name), c->wants_dts ?
		       "It is an overlay parameter: edit the node that this tool prints." :
		       "Overlay parameters go on a dtparam= line of their own, after the lines that this tool prints.");
}

static bool is_plausible(const struct part_type *type, double x)
{
	return !above(type->least, x) && !above(x, type->most);
}

static const char *magnitude_error(const struct part_type *type, double x, const char *text)
{
	int digits = fmax(6, digits_apart(x, x < type->least ? type->least : type->most));
	bool is_mixed_up = strpbrk(text, "mM") &&
			   (is_plausible(type, x * 1e9) || is_plausible(type, x / 1e9));

	return format("reads as %s%s, but %s is from %s to %s", si_digits(x, type->unit, digits),
		      is_mixed_up ? " (m is milli, and M is mega)" : "", type->meaning,
		      si(type->least, type->unit), si(type->most, type->unit));
}

/* Returns what is wrong with the text for this name, or NULL. */
static const char *read_part(const struct part_type *type, const char *text, struct part *part)
{
	const struct passive *passive = as_passive(type);
	struct value v;
	const char *error = read_value(text, type->unit, &v);

	if (error)
		return *text ? error : "has no value";
	if (v.low < v.high && !type->may_be_range)
		return "must be one value, not a range";
	if (!is_plausible(type, v.low) || !is_plausible(type, v.high))
		return magnitude_error(type, is_plausible(type, v.low) ? v.high : v.low, text);
	if (v.doubt && is_plausible(type, v.high * 1000))
		return v.doubt;
	if (!*type->unit && v.low > floor(v.low))
		return "must be a whole number";
	if (!isnan(v.tolerance) && !type->may_be_range && !passive)
		return "takes no tolerance";
	if (v.tolerance > TOLERANCE_LIMIT)
		return format("has a tolerance over %g %%", TOLERANCE_LIMIT * 100);

	part->tolerance = !isnan(v.tolerance) ? v.tolerance : passive ? passive->tolerance : 0;
	part->nominal = (v.low + v.high) / 2;
	part->low = v.low * (1 - part->tolerance);
	part->high = v.high * (1 + part->tolerance);
	part->has_current = v.has_current;
	return NULL;
}

/* "more" follows the reference, as the tolerance does in "R3 5%". */
static const char *read_component(const struct config *c, const struct part_type *type,
				  const char *more, struct part *part)
{
	struct component row = {};
	const char *error = find_component(c, part->reference, &row), *text;
	double described;

	if (error)
		return error;
	text = *more ? format("%s, %s", row.value, trim(more)) : row.value;
	error = read_part(type, text, part);
	/* A percentage in a description may be of something else, so it can only widen. */
	described = widest_tolerance(row.description);
	if (!error && above(described, part->tolerance)) {
		text = format("%s, %g%%", text, described * 100);
		error = read_part(type, text, part);
	}
	return error ? format("stands for '%s', which %s", text, error) : NULL;
}

/* R47 is also 0.47 Ohm, but never beside a list that has references, even if it lacks that one. */
static const char *read_argument(const struct config *c, const struct part_type *type,
				 const char *text, struct part *part)
{
	const char *reference = find_pattern(text, "^[a-z][a-z0-9_]*"), *error;
	const struct passive *passive = as_passive(type);

	if (reference && passive && c->components.count) {
		if (!skip_prefix(lower(reference), passive->letter))
			return format("cannot be the reference of %s", type->meaning);
		part->reference = reference;
		return read_component(c, type, text + strlen(reference), part);
	}
	error = read_part(type, text, part);
	if (error && passive && find_pattern(text, "^[RCL][0-9]+( |$)"))
		return format("%s. A reference needs a --file with the columns Reference and Value",
			      error);
	return error;
}

void set_part(struct config *c, const char *name, const char *text, enum origin origin,
	      const char *place)
{
	int index = find_part(c, name);
	struct part part = { .origin = origin };
	const struct part_type *type;
	const char *error;

	if (index < 0) {
		refuse_name(c, name, place);
		return;
	}
	type = &c->chip->types[index];
	if (c->parts[index].origin == origin)
		refuse(c, "%s%s is given twice.", place, type->name);

	if (!type->unit)
		error = *text ? "is a switch, and takes no value" : NULL;
	else if (origin == FROM_ARGUMENTS)
		error = read_argument(c, type, text, &part);
	else
		error = read_part(type, text, &part);
	if (error)
		refuse(c, "%s'%s%s%s' %s.", place, type->name, *text ? "=" : "", text, error);
	c->parts[index] = part;
}

void set_default(struct config *c, int index, const char *text)
{
	if (!c->parts[index].origin)
		set_part(c, c->chip->types[index].name, text, FROM_DEFAULT, "");
}

void require_part(struct config *c, int index, const char *subject)
{
	const struct part_type *type = &c->chip->types[index];

	if (!c->parts[index].origin)
		refuse_of(c, subject, "%s is missing: %s.", type->name, type->meaning);
}

/* The shell splits "2,2 uH" and "vin = 5V". No such piece has an underscore, or is a name. */
static bool continues(const struct config *c, const char *text, const struct strings *words,
		      size_t i)
{
	const char *word = words->item[i];

	if (find_pattern(word, "^[^=]+=|_") || (i + 1 < words->count && *words->item[i + 1] == '='))
		return false;
	return *word == '=' || (strchr(text, '=') && find_part(c, word) < 0 && !is_parameter(word));
}

void read_part_arguments(struct config *c, const struct strings *words)
{
	for (size_t i = 0; i < words->count;) {
		const char *text = words->item[i++], *equals;

		while (i < words->count && continues(c, text, words, i))
			text = format("%s %s", text, words->item[i++]);
		text = plain_spaces(text);
		equals = strchrnul(text, '=');
		set_part(c, trim(pool_copy(text, equals - text)), trim(equals + !!*equals),
			 FROM_ARGUMENTS, "");
	}
}

static const char *compact(double x, const char *unit)
{
	struct strings words = split(si_digits(x, unit, 6), " ");

	return join(&words, "");
}

/* As it was understood, in a form that is taken back as an argument */
const char *describe_part(const struct config *c, int index)
{
	const struct part_type *type = &c->chip->types[index];
	const struct part *part = &c->parts[index];

	if (!type->unit)
		return type->name;
	if (as_passive(type))
		return format("%s=%s+-%g%%", type->name, compact(part->nominal, type->unit),
			      part->tolerance * 100);
	if (part->low < part->high)
		return format("%s=%s-%s", type->name, compact(part->low, type->unit),
			      compact(part->high, type->unit));
	return format("%s=%s", type->name, compact(part->low, type->unit));
}
