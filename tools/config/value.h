/* SPDX-License-Identifier: GPL-2.0-only */
/* Values as engineers write them, such as 16k5, 2,2 uH 20% or 2.7-5.5V, to and from numbers */

#ifndef LM343X_CONFIG_VALUE_H
#define LM343X_CONFIG_VALUE_H

#include <math.h>

#include "lib/util.h"

#define MILLI		1e3
#define MICRO		1e6
#define NANO		1e9
#define PICO		1e12

/* More than the error of binary fractions, and less than any part's */
#define EPSILON		(1 / NANO)
/* For regular expressions, with a decimal point or comma */
#define NUMBER		"[0-9]+([.,][0-9]+)?"

struct value {
	double low, high;	/* They differ for a range. */
	double tolerance;	/* a fraction, or NAN */
	bool has_current;	/* An inductor's rated current follows it. */
	const char *doubt;	/* a message, if the text may mean 1000 times as much */
};

/* Returns what is wrong, or NULL. The unit is Ohm, F, H, V, A, Hz or s, or empty for a count. */
const char *read_value(const char *text, const char *unit, struct value *value);
/* The widest in a description such as "Ceramic, 10V, +80/-20%", as a fraction, or 0 */
double widest_tolerance(const char *text);
const char *plain_spaces(const char *text);
/* The first match of an extended regular expression, in either case. The pattern is a literal. */
const char *find_pattern(const char *text, const char *pattern);

/* As "16.5 kOhm". The last has three digits, or as many as show that it is not its limit. */
__never_null const char *si_digits(double x, const char *unit, int digits);
__never_null const char *si(double x, const char *unit);
__never_null const char *si_apart(double x, double limit, const char *unit);
int digits_apart(double x, double limit);

static inline bool above(double a, double b)
{
	return a > b * (1 + EPSILON);
}

static inline double round_down(double x)
{
	return floor(x + EPSILON);
}

static inline double round_up(double x)
{
	return floor(x + 1 - EPSILON * 100);
}

#endif
