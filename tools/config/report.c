// SPDX-License-Identifier: GPL-2.0-only
/* The figures, parameters and messages. Standard output gets only what config.txt takes. */

#include <stdio.h>
#include <string.h>

#include "config.h"
#include "lib/json.h"

/* The firmware truncates longer lines. */
#define LINE_LIMIT	98
#define TEXT_WIDTH	80
/* Of messages, and of the subjects of one: a file that is no parts list has one for each line. */
#define MESSAGE_LIMIT	30

void add_message(struct messages *list, const char *subject, const char *fmt, ...)
{
	struct message *message = NULL;
	const char *text;
	va_list args;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);
	if (list->count >= MESSAGE_LIMIT) {
		text = "there are more, which are not shown.";
		subject = NULL;
	}
	list_for_each(old, list)
		if (streq(old->text, text))
			message = old;
	if (!message)
		message = list_append(list);
	message->text = text;
	if (subject && message->subjects.count <= MESSAGE_LIMIT)
		strings_add(&message->subjects,
			    message->subjects.count < MESSAGE_LIMIT ? subject : "and more");
}

struct figure *add_figure(struct config *c, const char *key, const char *title, const char *unit,
			  double value)
{
	struct figure *figure = list_append(&c->figures);

	*figure = (struct figure){ key, title, unit, 1, { value, NAN, NAN }, "" };
	return figure;
}

static void add_parameter(struct config *c, struct parameter parameter)
{
	if (!has_override(c->overlay, parameter.name))
		die("the overlay %s has no parameter %s", c->overlay, parameter.name);
	*list_append(&c->parameters) = parameter;
}

void set_parameter(struct config *c, const char *name, double value)
{
	add_parameter(c, (struct parameter){ .name = name, .value = llround(value) });
}

void set_switch(struct config *c, const char *name)
{
	add_parameter(c, (struct parameter){ .name = name, .is_switch = true });
}

/* Starts a new line with the indent where one is full. A unit stays on the line of its number. */
static void wrap(struct strings *lines, const char *text, const char *separator,
		 const char *indent, size_t width)
{
	struct strings words = split(text, separator);
	const char *line = NULL;

	for (size_t i = 0; i < words.count; i++) {
		const char *word = words.item[i];

		if (!word[strspn(word, "0123456789.")] && i + 1 < words.count &&
		    find_pattern(words.item[i + 1], "^[pnumk]?(Ohm|Hz|[AVHFsC%])[.,]?$"))
			word = format("%s %s", word, words.item[++i]);
		if (line && strlen(line) + 1 + strlen(word) > width) {
			strings_add(lines, line);
			line = format("%s%s", indent, word);
		} else {
			line = line ? format("%s%s%s", line, separator, word) : word;
		}
	}
	strings_add(lines, line ?: "");
}

static void add_comment(struct strings *lines, const char *mark, const char *text)
{
	wrap(lines, format("%s %s", mark, text), " ", format("%s   ", mark), TEXT_WIDTH);
}

static void add_row(struct strings *lines, const char *mark, const char *const cells[5])
{
	strings_add(lines, trim(format("%s %-32s %-10s %-10s %-10s %s", mark, cells[0], cells[1],
				       cells[2], cells[3], cells[4])));
}

static const char *figure_text(const struct config *c, double x, const char *unit)
{
	if (!isfinite(x))
		return isnan(x) ? c->chip->no_figure : "no end";
	return *unit ? si(x, unit) : format("%.0f:1", x);
}

static void add_comments(const struct config *c, struct strings *lines, const char *mark)
{
	struct strings parts = {}, references = {};

	for (size_t i = 0; i < c->chip->type_count; i++) {
		if (c->parts[i].origin)
			strings_add(&parts, describe_part(c, i));
		if (c->parts[i].reference)
			strings_add(&references, format("%s=%s", c->chip->types[i].name,
							c->parts[i].reference));
	}
	add_comment(lines, mark, format("%s %s %s", command_name, c->overlay, join(&parts, " ")));
	if (references.count)
		add_comment(lines, mark, format("From the parts list: %s", join(&references, " ")));

	add_row(lines, mark, c->chip->heading);
	list_for_each(figure, &c->figures) {
		const char *cells[5] = { figure->title, "", "", "", figure->source };

		for (size_t i = 0; i < figure->count; i++)
			cells[i + 1] = figure_text(c, figure->value[i], figure->unit);
		if (figure->key)
			add_row(lines, mark, cells);
		else
			add_comment(lines, mark, figure->title);
	}
}

static void add_config_txt(const struct config *c, struct strings *lines)
{
	const char *text = format("dtoverlay=%s", c->overlay);

	list_for_each(p, &c->parameters)
		text = p->is_switch ? format("%s,%s", text, p->name) :
				      format("%s,%s=%lld", text, p->name, p->value);
	/* The file so far may end under a filter such as [pi5]. */
	strings_add(lines, "[all]");
	wrap(lines, text, ",", "dtparam=", LINE_LIMIT);
}

static struct strings message_texts(const struct messages *list)
{
	struct strings texts = {};

	list_for_each(message, list) {
		char *text = format("%s%s%s", join(&message->subjects, ", "),
				    message->subjects.count ? ": " : "", message->text);
		char *end = text;

		/* One "?" for each control character, also for those of two bytes */
		for (const char *p = text; *p; p++)
			if (*p != '\xc2' || (p[1] & 0xe0) != 0x80)
				*end++ = *p == '\t' || *p == '\n' ? '?' : *p;
		*end = '\0';
		strings_add(&texts, printable(text));
	}
	return texts;
}

static void print_messages(const char *kind, const struct strings *texts)
{
	struct strings lines = {};

	list_for_each(text, texts)
		wrap(&lines, format("%s: %s", kind, *text), " ", "  ", TEXT_WIDTH);
	list_for_each(line, &lines)
		fprintf(stderr, "%s\n", *line);
}

/* JSON has no infinity, so a time without end is null. */
static void add_number(struct json_object *parent, const char *key, double x)
{
	if (!isnan(x))
		json_add(parent, key,
			 isinf(x) ? NULL : json_object_new_double_s(x, format("%.9g", x)));
}

static void add_json_part(struct json_object *parts, const struct part_type *type,
			  const struct part *part)
{
	struct json_object *object;

	object = json_add(parts, type->name,
			  type->unit ? json_object_new_object() : json_object_new_boolean(true));
	if (!type->unit)
		return;
	json_add_text(object, "unit", type->unit);
	add_number(object, "nominal", part->nominal);
	add_number(object, "low", part->low);
	add_number(object, "high", part->high);
	json_add_text(object, "reference", part->reference);
}

static void add_json_results(const struct config *c, struct json_object *root)
{
	struct json_object *parts = json_add(root, "parts", json_object_new_object());
	struct json_object *figures = json_add(root, "figures", json_object_new_object());
	struct json_object *parameters = json_add(root, "parameters", json_object_new_object());

	for (size_t i = 0; i < c->chip->type_count; i++)
		if (c->parts[i].origin)
			add_json_part(parts, &c->chip->types[i], &c->parts[i]);
	list_for_each(figure, &c->figures) {
		struct json_object *object;

		if (!figure->key)
			continue;
		object = json_add(figures, figure->key, json_object_new_object());
		json_add_text(object, "unit", figure->unit);
		for (size_t i = 0; i < figure->count; i++)
			add_number(object, figure->count == 1 ? "value" : c->chip->columns[i],
				   figure->value[i]);
	}
	list_for_each(p, &c->parameters)
		json_add(parameters, p->name, p->is_switch ? json_object_new_boolean(true) :
							     json_object_new_int64(p->value));
}

void print_config(const struct config *c)
{
	struct strings warnings = message_texts(&c->warnings), errors = message_texts(&c->errors);
	struct strings lines = {};
	struct json_object *root;

	if (!errors.count) {
		add_comments(c, &lines, c->wants_dts ? "//" : "#");
		(c->wants_dts ? add_dts : add_config_txt)(c, &lines);
	}
	if (!want_json) {
		/* The file so far may lack its last newline. */
		if (lines.count)
			say("\n%s", join(&lines, "\n"));
		if (fflush(stdout))
			die("cannot write the output: %m");
		print_messages("warning", &warnings);
		print_messages("error", &errors);
		return;
	}
	root = json_object_new_object();
	json_add_text(root, "overlay", c->overlay);
	if (!errors.count)
		add_json_results(c, root);
	json_add_strings(root, "lines", &lines);
	json_add_strings(root, "warnings", &warnings);
	json_add_strings(root, "errors", &errors);
	json_print(root);
}
