/* SPDX-License-Identifier: GPL-2.0-only */
/* lm343x config: a board's parts go in, its chip's sums are done, and a report comes out. */

#ifndef LM343X_CONFIG_H
#define LM343X_CONFIG_H

#include "value.h"

#define MOST_PARTS	20
/* SNVS724C asks for 1 % resistors. */
#define RESISTOR_TOLERANCE	0.01

/*
 * A name that a chip takes. A value outside least to most is taken for a slip, such as a lost
 * prefix. The chip's own limits are narrower.
 */
struct part_type {
	const char *name;
	const char *unit;	/* NULL for a switch */
	double least, most;
	const char *meaning;
	bool may_be_range;
};

/* Each overrides those before it. */
enum origin { NOT_GIVEN, FROM_DEFAULT, FROM_FILE, FROM_ARGUMENTS };

struct part {
	enum origin origin;
	double nominal, low, high, tolerance;
	bool has_current;
	const char *reference;	/* such as R3, if it was named by that */
};

/* A row of a parts list that has references */
struct component {
	const char *references, *value, *description;
	const char *error;	/* It counts only if the row is used. */
};

/* A row of the table, with a value or NAN in each column. Without a key, it is a note. */
struct figure {
	const char *key, *title, *unit;
	size_t count;
	double value[3];
	const char *source;
};

struct parameter {
	const char *name;
	bool is_switch;
	long long value;
};

struct messages {
	struct message { const char *text; struct strings subjects; } *item;
	size_t count;
};

struct config {
	const char *overlay;
	const struct chip_sums *chip;
	bool wants_dts, is_list_unread;
	struct part parts[MOST_PARTS];	/* in the order of chip->types */
	struct { struct component *item; size_t count; } components;

	struct { struct figure *item; size_t count; } figures;
	struct { struct parameter *item; size_t count; } parameters;
	struct messages warnings, errors;
};

struct chip_sums {
	const struct part_type *types;
	size_t type_count;
	const char *heading[5];		/* of the table: its title, three columns and a source */
	const char *columns[3];		/* their keys in JSON */
	const char *no_figure;
	/* Adds the defaults, and refuses names that are missing or contradict each other. */
	void (*complete)(struct config *c);
	void (*work_out)(struct config *c);
};

extern const struct chip_sums lm3431_sums, lm3435_sums;

/* parts.c. "place" starts each message. */
const struct chip_sums *sums_of_overlay(const char *overlay);
int find_part(const struct config *c, const char *name);	/* its index, or -1 */
void set_part(struct config *c, const char *name, const char *text, enum origin origin,
	      const char *place);
void set_default(struct config *c, int index, const char *text);
void require_part(struct config *c, int index, const char *subject);
void read_part_arguments(struct config *c, const struct strings *words);
const char *describe_part(const struct config *c, int index);

/* list.c */
void read_parts_list(struct config *c, const char *file, const char *data, size_t size);
/* Returns what is wrong, or NULL. */
const char *find_component(const struct config *c, const char *reference, struct component *found);

/* report.c. The same text about several subjects, such as colours, makes one message. */
__printf(3, 4) void add_message(struct messages *list, const char *subject, const char *fmt, ...);
#define warn_of(c, subject, ...)	add_message(&(c)->warnings, subject, __VA_ARGS__)
#define refuse_of(c, subject, ...)	add_message(&(c)->errors, subject, __VA_ARGS__)
#define warn(c, ...)			warn_of(c, NULL, __VA_ARGS__)
#define refuse(c, ...)			refuse_of(c, NULL, __VA_ARGS__)
__never_null struct figure *add_figure(struct config *c, const char *key, const char *title,
				       const char *unit, double value);
void set_parameter(struct config *c, const char *name, double value);
void set_switch(struct config *c, const char *name);
void print_config(const struct config *c);

/* dts.c */
bool has_override(const char *overlay, const char *name);
void add_dts(const struct config *c, struct strings *lines);

#endif
