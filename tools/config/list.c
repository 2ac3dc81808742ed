// SPDX-License-Identifier: GPL-2.0-only
/* A parts list: a name and a value on each line, or a table from a spreadsheet or from KiCad */

#include <string.h>

#include "config.h"

#define LINE_LIMIT	4096

enum column { NAME, REFERENCE, VALUE, UNIT, TOLERANCE, DESCRIPTION, NOT_FITTED, COLUMNS };

/* The best comes first. KiCad's board editor calls the value Designation, and Altium Comment. */
static const char *const titles[COLUMNS] = {
	[NAME] = "name",
	[REFERENCE] = "reference,references,reference(s),ref,refs,refdes,designator,designators",
	[VALUE] = "value,val,designation,comment",
	[UNIT] = "unit",
	[TOLERANCE] = "tolerance,tol",
	[DESCRIPTION] = "description,characteristics",
	[NOT_FITTED] = "dnp,do not populate",
};

struct row {
	const char *text, *place;
	struct strings cells;
};

struct rows {
	struct row *item;
	size_t count;
};

struct header {
	char separator;
	size_t width;
	size_t column[COLUMNS];		/* from 1, or 0 if there is none */
	const char *repeated;
};

/* Returns the end of the cell, or NULL if its quotes do not close at that end. */
static const char *read_cell(const char *text, char separator, struct strings *cells)
{
	const char *start = text + strspn(text, " "), *end = start;
	const char stops[] = { separator, '\n', '\0' };

	if (*start != '"') {
		end += strcspn(start, stops);
		strings_add(cells, trim(pool_copy(start, end - start)));
		return end;
	}
	while ((end = strchr(end + 1, '"')) && end[1] == '"')
		end++;
	if (!end)
		return NULL;
	strings_add(cells, trim(pool_copy(start + 1, end - start - 1)));
	end += 1 + strspn(end + 1, " ");
	return strchr(stops, *end) ? end : NULL;
}

/* The same for a row, whose quoted cells may hold newlines */
static const char *read_cells(const char *text, char separator, struct strings *cells)
{
	while ((text = read_cell(text, separator, cells)) && *text == separator)
		text++;
	return text;
}

static size_t find_column(const struct strings *cells, enum column column, const char **repeated)
{
	struct strings words = split(titles[column], ",");
	size_t found = 0;

	for (size_t word = 0; word < words.count && !found; word++)
		for (size_t i = 0; i < cells->count; i++) {
			if (!streq(cells->item[i], words.item[word]))
				continue;
			if (found)
				*repeated = words.item[word];
			found = i + 1;
		}
	return found;
}

static bool read_header(const char *line, struct header *header)
{
	struct strings cells = {};

	*header = (struct header){ .separator = line[strcspn(line, ",;\t")] };
	if (!header->separator || !read_cells(lower(line), header->separator, &cells))
		return false;
	header->width = cells.count;
	for (int i = 0; i < COLUMNS; i++)
		header->column[i] = find_column(&cells, i, &header->repeated);
	return header->column[VALUE] && (header->column[NAME] || header->column[REFERENCE]);
}

static const char *cell(const struct header *header, const struct row *row, enum column column)
{
	size_t number = header->column[column];
	const char *text = number && number <= row->cells.count ? row->cells.item[number - 1] : "";

	/* KiCad's mark of an empty field */
	return streq(text, "~") ? "" : text;
}

static const char *value_of(const struct header *header, const struct row *row)
{
	return trim(format("%s %s %s", cell(header, row, VALUE), cell(header, row, UNIT),
			   cell(header, row, TOLERANCE)));
}

/* A decimal comma outside quotes shifts the cells. With other separators, KiCad adds empty ones. */
static bool is_too_wide(const struct header *header, const struct row *row)
{
	for (size_t i = header->width; i < row->cells.count; i++)
		if (header->separator == ',' || *row->cells.item[i])
			return true;
	return false;
}

static void add_component(struct config *c, const struct header *header, const struct row *row)
{
	struct component *new = list_append(&c->components);

	new->references = lower(cell(header, row, REFERENCE));
	new->value = value_of(header, row);
	new->description = cell(header, row, DESCRIPTION);
	if (is_too_wide(header, row))
		new->error = format("%sit has more columns than the header", row->place);
	else if (!find_pattern(cell(header, row, NOT_FITTED), "^(0|no|false)?$"))
		new->error = format("%sit is marked as not fitted", row->place);
}

/* A line that may be meant for a part is never passed over as a title or a footer. */
static bool may_be_part(const struct config *c, const char *text)
{
	struct strings words = split(text, " \t\",;:");

	return find_pattern(text, "^[ \t\",;]*([a-z_ -]+=|(red|green|blue|no)_)") ||
	       (words.count && find_part(c, words.item[0]) >= 0) ||
	       (words.count > 1 &&
		find_part(c, format("%s_%s", words.item[0], words.item[1])) >= 0);
}

/* A total, or a sentence. A word or two may be a misspelt switch. */
static bool is_footer(const struct config *c, const struct header *header, const struct row *row)
{
	const char *name = cell(header, row, NAME);

	if (may_be_part(c, name) || may_be_part(c, row->text))
		return false;
	return find_pattern(row->text, "^[ \t\",;]*((grand |sub-?)?totals?|sum)([^a-z]|$)") ||
	       (!*value_of(header, row) && find_pattern(name, "^$| .+ "));
}

/* In capitals, a word such as RT or VIN is a true reference. */
static void refuse_stray_part(struct config *c, const struct row *row, const char *text)
{
	if (may_be_part(c, text) && strpbrk(text, "_=abcdefghijklmnopqrstuvwxyz"))
		refuse(c, "%s'%s' is among references. Give it as an argument.", row->place,
		       row->text);
}

static void read_table(struct config *c, const struct header *header, const struct rows *rows)
{
	/* Beside references, a column of names may hold words such as "Resistor". */
	bool has_names = !header->column[REFERENCE];

	list_for_each(row, rows)
		has_names |= find_part(c, cell(header, row, NAME)) >= 0;
	list_for_each(row, rows) {
		const char *name = cell(header, row, NAME);
		const char *reference = cell(header, row, REFERENCE);

		if (*reference)
			add_component(c, header, row);
		if (!has_names || (!*name && *reference))
			refuse_stray_part(c, row, *reference ? reference : row->text);
		else if (is_footer(c, header, row))
			continue;
		else if (is_too_wide(header, row))
			refuse(c, "%s'%s' has more columns than the header.", row->place,
			       row->text);
		else
			set_part(c, name, value_of(header, row), FROM_FILE, row->place);
	}
}

static const char *unquote(const char *text)
{
	text = trim(text);
	if (find_pattern(text, "^(\"[^\"]*\"|'[^']*')$"))
		return trim(pool_copy(text + 1, strlen(text) - 2));
	return text;
}

/* NAME=VALUE, or the two with a colon, a space, or what separates columns */
static void read_pair(struct config *c, const struct row *row)
{
	const char *line = row->text + strspn(row->text, " \t,;"), *separator, *name, *text;
	size_t length = strlen(line) - strlen(find_pattern(line, "[ \t,;]#.*") ?: "");

	while (length && strchr(" \t,;", line[length - 1]))
		length--;
	line = pool_copy(line, length);
	length = strcspn(line, " =:,;\t");
	name = unquote(pool_copy(line, length));
	separator = find_pattern(line + length, "^ *[=:,;\t]? *") ?: "";
	text = line + length + strlen(separator);

	if ((strchr(separator, ',') && text[strcspn(text, "\",")] == ',') ||
	    find_pattern(text, "[^ \t]\t+[^ \t]|;"))
		refuse(c,
		       "%s'%s' has more than two columns. Add a header that calls two of them name and value.",
		       row->place, line);
	else
		set_part(c, name, unquote(text), FROM_FILE, row->place);
}

/* Sorts the lines into those above the header, if there is one, and the rows below it. */
static const char *split_rows(const char *file, const char *text, struct header *header,
			      struct rows *lines, struct rows *rows)
{
	const char *end;

	for (int number = 1; *text; text = end + !!*end) {
		struct row row = { .place = format("%s:%d: ", file, number) };
		bool is_comment = text[strspn(text, " \t\",;")] == '#';
		struct header found;

		end = strchrnul(text, '\n');
		row.text = pool_copy(text, end - text);
		if (find_pattern(row.text, "^([ \t\",;]*$|\"?sep=)")) {
			/* Excel names its separator in a line of its own. */
		} else if (!header->width && read_header(row.text, &found) &&
			   (!is_comment || found.column[REFERENCE])) {
			/* KiCad's first column may be called "#". */
			*header = found;
			if (found.repeated)
				return format("%stwo columns are called %s", row.place,
					      found.repeated);
		} else if (!is_comment && !header->width) {
			*list_append(lines) = row;
		} else if (!is_comment) {
			end = read_cells(text, header->separator, &row.cells);
			if (!end)
				return format("%sa quote does not end with its cell", row.place);
			*list_append(rows) = row;
		}
		if (end - text > LINE_LIMIT)
			return format("%sthe line has over %d bytes", row.place, LINE_LIMIT);
		for (number++; text < end; text++)
			number += *text == '\n';
	}
	return NULL;
}

/* With Unix's line ends, and without a byte order mark */
static const char *plain_text(const char *data)
{
	char *text = pool_alloc(strlen(data) + 1), *end = text;

	for (data = skip_prefix(data, "\xef\xbb\xbf") ?: data; *data; data++)
		if (!skip_prefix(data, "\r\n"))
			*end++ = *data == '\r' ? '\n' : *data;
	return plain_spaces(text);
}

void read_parts_list(struct config *c, const char *file, const char *data, size_t size)
{
	struct rows lines = {}, rows = {};
	struct header header = {};
	const char *error;

	if (strlen(data) != size)
		error = format("%s is UTF-16, or no text. Save it as UTF-8", file);
	else
		error = split_rows(file, plain_text(data), &header, &lines, &rows);
	if (error) {
		refuse(c, "%s.", error);
		c->is_list_unread = true;
		return;
	}
	list_for_each(line, &lines)
		if (!header.width || may_be_part(c, line->text))
			read_pair(c, line);
	read_table(c, &header, &rows);
}

/* KiCad groups equal parts as "R1,R2,R3" or as "R1-R3". */
static bool has_reference(const char *references, const char *reference)
{
	struct strings words = split(references, " ,;\t\n");
	const char *letters = pool_copy(reference, strcspn(reference, "0123456789"));
	long number, first, last;

	if (!parse_long(reference + strlen(letters), 0, 99999, &number))
		return strings_has(&words, reference);
	list_for_each(word, &words) {
		struct strings ends = split(*word, "-");

		if (ends.count == 2 &&
		    parse_long(skip_prefix(ends.item[0], letters), 0, number, &first) &&
		    parse_long(skip_prefix(ends.item[1], letters), number, 99999, &last))
			return true;
	}
	return strings_has(&words, reference);
}

const char *find_component(const struct config *c, const char *reference, struct component *found)
{
	*found = (struct component){ .description = "" };
	list_for_each(row, &c->components) {
		if (!has_reference(row->references, lower(reference)))
			continue;
		if (row->error)
			return format("names a row that cannot be used. %s", row->error);
		if (found->value && !streq(found->value, row->value))
			return format("is in the parts list as both '%s' and '%s'", found->value,
				      row->value);
		found->value = row->value;
		found->description = format("%s %s", found->description, row->description);
	}
	if (!found->value && find_pattern(reference, "^R[0-9]+$"))
		return format("is no reference in the parts list. If it is a value, write 0.%s",
			      reference + 1);
	return found->value ? NULL : "is no reference in the parts list";
}
