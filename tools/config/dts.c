// SPDX-License-Identifier: GPL-2.0-only
/* The built-in overlay with its parameters set, as source for the tree of a board that is no Pi */

#include <string.h>

#include "config.h"
#include "lib/overlay.h"

#define GPIO_FLAGS_CELL	2

bool has_override(const char *overlay, const char *name)
{
	return node_get(tree_path(overlay_builtin(overlay), "/__overrides__"), name);
}

static const char *path_of(const struct node *node)
{
	return node->parent ? format("%s/%s", path_of(node->parent), node->name) : "";
}

/* The label under which a node such as /__symbols__ lists the text, or NULL */
static const char *label_in(struct tree *tree, const char *table, const char *text)
{
	const struct node *node = tree_path(tree, table);

	for (size_t i = 0; node && i < node->properties.count; i++) {
		struct strings texts = node_strings(node, node->properties.item[i].name);

		if (strings_has(&texts, text))
			return node->properties.item[i].name;
	}
	return NULL;
}

/* The label of what a property points at. In our overlays, only a first cell does. */
static const char *pointed_at(struct tree *tree, const struct node *node, const char *name)
{
	const struct node *target = tree_phandle(tree, tree_cell(node, name, 0));

	if (target && node_get(tree_path(tree, format("/__local_fixups__%s", path_of(node))), name))
		return label_in(tree, "/__symbols__", path_of(target));
	return label_in(tree, "/__fixups__", format("%s:%s:0", path_of(node), name));
}

static const char *property_text(struct tree *tree, const struct node *node,
				 const struct property *property)
{
	const char *name = property->name, *label = pointed_at(tree, node, name);
	struct strings cells = {};

	if (!property->size)
		return name;
	/* None of our numbers is large enough to start with a letter. */
	if (!label && matches(property->data, "[a-z]*"))
		return format("%s = \"%s\"", name, property->data);
	for (size_t i = 0; i < tree_cells(node, name); i++) {
		uint32_t cell = tree_cell(node, name, i);
		bool is_hex = streq(name, "reg") ? cell > 9 :
			      ends_with(name, "-gpios") && i == GPIO_FLAGS_CELL;

		strings_add(&cells, label && !i ? format("&%s", label) :
				    is_hex ? format("%#x", cell) : format("%u", cell));
	}
	return format("%s = <%s>", name, join(&cells, " "));
}

/* The kernel's order: standard properties, then a vendor's, and then status */
static int rank_of(const char *name)
{
	if (streq(name, "phandle") || skip_prefix(name, "pinctrl-"))
		return -1;
	return streq(name, "status") ? 2 : !!strchr(name, ',');
}

/* A node's contents are its own, and those of the fragments whose target it is. */
static void add_node(struct strings *lines, struct tree *tree, struct node *node, const char *title,
		     const char *indent)
{
	const char *label = label_in(tree, "/__symbols__", path_of(node));
	const char *inner = format("%s\t", indent);
	struct nodes pieces = {};

	*list_append(&pieces) = node;
	list_for_each(fragment, &tree->root->children)
		if (node_child(*fragment, "__overlay__") &&
		    streq(pointed_at(tree, *fragment, "target"), label))
			*list_append(&pieces) = node_child(*fragment, "__overlay__");

	if (!ends_with(lines->item[lines->count - 1], "{"))
		strings_add(lines, "");
	strings_add(lines, format("%s%s%s {", indent, label ? format("%s: ", label) : "", title));
	for (int rank = 0; rank <= rank_of("status"); rank++)
		list_for_each(piece, &pieces)
			list_for_each(p, &(*piece)->properties)
				if (rank_of(p->name) == rank)
					strings_add(lines, format("%s%s;", inner,
								  property_text(tree, *piece, p)));
	list_for_each(piece, &pieces)
		list_for_each(child, &(*piece)->children)
			add_node(lines, tree, *child, (*child)->name, inner);
	strings_add(lines, format("%s};", indent));
}

void add_dts(const struct config *c, struct strings *lines)
{
	struct tree *tree = overlay_builtin(c->overlay);

	list_for_each(p, &c->parameters)
		if (!overlay_set(tree, p->name, p->is_switch ? "on" : format("%lld", p->value), ""))
			die("cannot set %s of %s", p->name, c->overlay);

	strings_add(lines, "//");
	strings_add(lines, "// The pins, PWMs and buses are a Pi's: put yours in their place.");
	strings_add(lines, "// Each output needs a pull-down until the driver has it.");
	list_for_each(fragment, &tree->root->children) {
		struct node *node = node_child(*fragment, "__overlay__");
		const char *path = node_string(*fragment, "target-path");
		const char *label = label_in(tree, "/__fixups__",
					     format("%s:target:0", path_of(*fragment)));

		/* The fragment for the GPIO controller is in the terms of a Pi's pin driver. */
		if (node && (*path || label) && !streq(label, "gpio"))
			add_node(lines, tree, node, *path ? path : format("&%s", label), "");
	}
}
