// SPDX-License-Identifier: GPL-2.0-only
/* An overlay's references, and its fragments */

#include <libfdt.h>
#include <sys/param.h>

#include "overlay.h"
#include "words.h"

static uint32_t last_phandle(const struct tree *tree)
{
	uint32_t last = 0;

	list_for_each(entry, &tree->phandles)
		last = MAX(last, entry->value);
	return last;
}

static fdt32_t *cell_at(const struct node *node, const char *name, size_t offset)
{
	struct property *property = node_get(node, name);

	if (!property || offset > property->size || property->size - offset < sizeof(fdt32_t))
		return NULL;
	return (fdt32_t *)(property->data + offset);
}

/* __local_fixups__ mirrors the overlay, with the offsets of its references to itself. */
static void shift_references(const struct node *fixups, struct node *node, uint32_t shift)
{
	list_for_each(offsets, &fixups->properties) {
		for (size_t i = 0; i < offsets->size / sizeof(fdt32_t); i++) {
			fdt32_t *cell = cell_at(node, offsets->name,
						tree_cell(fixups, offsets->name, i));

			if (cell)
				fdt32_st(cell, fdt32_ld(cell) + shift);
		}
	}
	list_for_each(child, &fixups->children)
		shift_references(*child, node_child(node, (*child)->name), shift);
}

/* Each place is "PATH:PROPERTY:OFFSET". */
static void fill_references(struct tree *overlay, struct strings places, uint32_t phandle)
{
	list_for_each(place, &places) {
		const char *rest = after(*place, ":");
		fdt32_t *cell = cell_at(tree_path(overlay, before(*place, ":")), before(rest, ":"),
					strtoul(after(rest, ":"), NULL, 10));

		if (cell)
			fdt32_st(cell, phandle);
	}
}

/* Afterwards the overlay's own phandles follow the base's, and it can find both. */
bool overlay_link(struct tree *overlay, struct tree *base)
{
	const struct node *local = node_child(overlay->root, "__local_fixups__");
	const struct node *fixups = node_child(overlay->root, "__fixups__");
	uint32_t last = last_phandle(base);

	if (local)
		shift_references(local, overlay->root, last);
	list_for_each(entry, &overlay->phandles)
		entry->value += last;
	last = MAX(last, last_phandle(overlay));

	for (size_t i = 0; fixups && i < fixups->properties.count; i++) {
		const char *label = fixups->properties.item[i].name;
		struct node *node = tree_label(base, label);

		if (!node)
			return false;
		*list_append(&overlay->phandles) = (struct phandle){ ++last, node };
		fill_references(overlay, node_strings(fixups, label), last);
	}
	return true;
}

static void move(struct tree *overlay, struct node *from, struct node *to, const char *origin)
{
	struct nodes children = from->children;

	list_for_each(entry, &overlay->phandles)
		if (entry->node == from)
			entry->node = to;
	list_for_each(property, &from->properties)
		node_set(to, property->name, property->data, property->size)->origin = origin;
	from->children = (struct nodes){};
	from->properties.count = 0;
	list_for_each(child, &children) {
		const char *name = (*child)->name;

		move(overlay, *child, node_child(to, name) ?: node_add(to, name), origin);
	}
}

/* Given both, the firmware follows the path. */
static struct node *find_target(struct tree *overlay, struct tree *base, struct node *fragment)
{
	if (node_get(fragment, "target-path"))
		return tree_path(base, node_string(fragment, "target-path"));
	return tree_phandle(overlay, tree_cell(fragment, "target", 0));
}

bool overlay_merge(struct tree *overlay, struct tree *base, const char *origin)
{
	struct nodes fragments = overlay->root->children;

	/* First those within the overlay, which may change the others. The base stays as it is. */
	list_for_each(fragment, &fragments) {
		struct node *body = node_child(*fragment, "__overlay__");
		struct node *target = tree_phandle(overlay, tree_cell(*fragment, "target", 0));

		if (body && node_is_within(target, overlay->root) &&
		    !node_is_within(target, *fragment) && target != overlay->root) {
			move(overlay, body, target, origin);
			body->name = "__dormant__";
		}
	}
	list_for_each(fragment, &fragments)
		if (node_child(*fragment, "__overlay__") &&
		    !node_is_within(find_target(overlay, base, *fragment), base->root))
			return false;

	list_for_each(fragment, &fragments) {
		struct node *body = node_child(*fragment, "__overlay__");
		struct node *target = body ? find_target(overlay, base, *fragment) : NULL;

		if (target)
			move(overlay, body, target, origin);
	}
	for (size_t i = 0; i < overlay->phandles.count; i++)
		*list_append(&base->phandles) = overlay->phandles.item[i];
	return true;
}
