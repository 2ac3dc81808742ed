// SPDX-License-Identifier: GPL-2.0-only
/* The parameters in __overrides__ */

#include <ctype.h>
#include <libfdt.h>

#include "builtin.h"
#include "overlay.h"
#include "words.h"

#define OFFSET_LIMIT	1024
/* After a property's name, these stand for a number of 1, 2, 4 and 8 bytes. */
#define NUMBER_TYPES	".;:#"

/* "PROPERTY[TYPE[OFFSET]][=LITERAL|{TABLE}]", or for phandle 0 the fragments to switch */
struct target {
	uint32_t phandle;
	const char *text;
	const char *property;
	char type;
	size_t offset;
	const char *literal;
	const char *table;
};

struct targets {
	struct target *item;
	size_t count;
};

struct tree *overlay_builtin(const char *name)
{
	const void *blob = builtin_overlay(name);

	return blob ? tree_read(blob, fdt_totalsize(blob)) : NULL;
}

struct strings overlay_builtin_parameters(void)
{
	struct strings overlays = split(BUILTIN_OVERLAYS, " "), all = {};

	list_for_each(overlay, &overlays) {
		struct strings names = overlay_parameters(overlay_builtin(*overlay));

		list_for_each(name, &names)
			strings_add(&all, *name);
	}
	return all;
}

struct strings overlay_parameters(const struct tree *tree)
{
	const struct node *overrides = tree ? node_child(tree->root, "__overrides__") : NULL;
	struct strings names = {};

	for (size_t i = 0; overrides && i < overrides->properties.count; i++)
		strings_add(&names, overrides->properties.item[i].name);
	return names;
}

/* A value may be a cell after a final "=", which then also splits a table into several strings. */
static const char *read_target_text(const char **at, const char *end)
{
	bool in_table = strchr(*at, '{'), is_number = strpbrk(before(*at, "{="), NUMBER_TYPES);
	struct strings parts = {};
	const char *part;

	do {
		part = *at;
		strings_add(&parts, parts.count && *part != '}' ? format(",%s", part) : part);
		*at += strlen(part) + 1;
		if (ends_with(part, "=") && (in_table || is_number) && end - *at >= 4) {
			strings_add(&parts, format("0x%x", fdt32_ld((const fdt32_t *)*at)));
			*at += sizeof(fdt32_t);
		}
	} while (in_table && !strchr(part, '}') && *at < end);
	return join(&parts, "");
}

static struct targets read_targets(const struct tree *tree, const char *name)
{
	const struct property *list = node_get(node_child(tree->root, "__overrides__"), name);
	const char *at = list ? list->data : "", *end = at + (list ? list->size : 0);
	struct targets targets = {};

	while (end - at > 4) {
		struct target *target = list_append(&targets);
		const char *rest;

		target->phandle = fdt32_ld((const fdt32_t *)at);
		at += sizeof(fdt32_t);
		target->text = read_target_text(&at, end);
		target->property = before(target->text, NUMBER_TYPES "?![{=");
		rest = target->text + strlen(target->property);
		if (*rest != '{' && *rest != '=')
			target->type = *rest;
		if (target->type)
			target->offset = strtoul(rest + 1, NULL, 10);
		rest += strcspn(rest, "{=");
		target->literal = *rest == '=' ? rest + 1 : NULL;
		target->table = *rest == '{' ? before(rest + 1, "}") : NULL;
	}
	return targets;
}

/* In "KEY,KEY=VALUE,=DEFAULT". An empty entry lets any other key through. */
static const char *look_up(const char *table, const char *key)
{
	char *rest = format("%s", table);
	const char *entry, *other = NULL;

	while ((entry = strsep(&rest, ","))) {
		if (!*entry || *entry == '=')
			other = *entry ? entry + 1 : key;
		else if (streq(before(entry, "="), key))
			return strchr(entry, '=') ? after(entry, "=") : key;
	}
	return other;
}

struct strings overlay_choices(const struct tree *tree, const char *name)
{
	struct targets targets = read_targets(tree, name);
	struct strings keys = {};

	list_for_each(target, &targets) {
		if (!keys.count && target->table && !look_up(target->table, ""))
			keys = split(target->table, ",");
	}
	for (size_t i = 0; i < keys.count; i++)
		keys.item[i] = before(keys.item[i], "=");
	return keys;
}

bool overlay_is_on(const char *value)
{
	uint32_t number;

	return parse_number(value, &number) ? number :
	       matches_any(value, "on true yes y okay enable");
}

/* "+1-2=3!4" switches fragments on, off, to the value and to its opposite. */
static void switch_fragments(struct tree *tree, const char *text, bool on)
{
	while (*text && isdigit((unsigned char)text[1])) {
		bool enable = *text == '+' || *text == (on ? '=' : '!');
		char *end;
		unsigned long number = strtoul(text + 1, &end, 10);
		struct node *fragment = node_child(tree->root, format("fragment@%lu", number)) ?:
					node_child(tree->root, format("fragment-%lu", number));
		struct node *body = node_child(fragment, enable ? "__dormant__" : "__overlay__");

		if (body)
			body->name = enable ? "__overlay__" : "__dormant__";
		text = end;
	}
}

static bool set_number(struct node *node, const struct target *target, const char *value)
{
	size_t width = 1 << strcspn(NUMBER_TYPES, format("%c", target->type));
	struct property *property = node_get(node, target->property);
	size_t end = target->offset + width;
	uint32_t number = streq(value, "up") ? 2 : matches_any(value, "on true yes y down");

	if (target->offset > OFFSET_LIMIT ||
	    !(number || matches_any(value, "off false no n") || parse_number(value, &number)))
		return false;
	/* This is how an overlay that is loaded twice makes two nodes. */
	if (streq(target->property, "reg") && !target->offset && strchr(node->name, '@'))
		node->name = format("%s@%x", before(node->name, "@"), number);
	if (!property)
		property = node_set(node, target->property, "", 0);
	if (property->size < end) {
		property->data = memcpy(pool_alloc(end + 1), property->data, property->size);
		property->size = end;
	}
	for (; end > target->offset; number >>= 8)
		property->data[--end] = number;
	return true;
}

static bool set_target(struct node *node, const struct target *target, const char *value)
{
	if (target->type && strchr(NUMBER_TYPES, target->type))
		return set_number(node, target, value);
	if (streq(target->property, "status"))
		value = overlay_is_on(value) ? "okay" : "disabled";

	if (target->type == (overlay_is_on(value) ? '!' : '?'))
		node_delete(node, target->property);
	else if (!target->type && streq(target->property, "name"))
		node->name = value;
	else
		node_set(node, target->property, value, target->type ? 0 : strlen(value) + 1);
	return true;
}

bool overlay_set(struct tree *tree, const char *name, const char *value, const char *origin)
{
	struct targets targets = read_targets(tree, name);
	bool is_taken = true;

	list_for_each(target, &targets) {
		const char *own = target->table ? look_up(target->table, value) :
						  target->literal ?: value;
		struct node *node = tree_phandle(tree, target->phandle);

		if (!target->phandle)
			switch_fragments(tree, target->text, overlay_is_on(value));
		else if (!node || !own || !set_target(node, target, own))
			is_taken = false;
		else if (node_get(node, target->property))
			node_get(node, target->property)->origin = origin;
	}
	return is_taken;
}

uint32_t overlay_get(const struct tree *tree, const char *name, uint32_t absent)
{
	struct targets targets = read_targets(tree, name);

	list_for_each(target, &targets) {
		struct node *node = tree_phandle(tree, target->phandle);
		size_t index = target->offset / sizeof(fdt32_t);

		if (target->type == ':' && index < tree_cells(node, target->property))
			return tree_cell(node, target->property, index);
	}
	return absent;
}
