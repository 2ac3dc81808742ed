// SPDX-License-Identifier: GPL-2.0-only

#include <libfdt.h>

#include "tree.h"
#include "words.h"

#define TAG_LIMIT	32768

struct node *node_add(struct node *parent, const char *name)
{
	struct node *node = pool_alloc(sizeof(*node));

	node->name = name;
	node->parent = parent;
	if (parent)
		*list_append(&parent->children) = node;
	return node;
}

struct property *node_set(struct node *node, const char *name, const void *data, size_t size)
{
	struct property *property = node_get(node, name) ?: list_append(&node->properties);

	*property = (struct property){ .name = name, .data = pool_copy(data, size), .size = size };
	return property;
}

void node_delete(struct node *node, const char *name)
{
	struct property *property = node_get(node, name);

	if (property)
		*property = node->properties.item[--node->properties.count];
}

struct node *node_child(const struct node *node, const char *name)
{
	for (size_t i = 0; node && i < node->children.count; i++)
		if (streq(node->children.item[i]->name, name))
			return node->children.item[i];
	return NULL;
}

static void add_family(struct nodes *family, struct node *node)
{
	*list_append(family) = node;
	list_for_each(child, &node->children)
		add_family(family, *child);
}

struct nodes node_family(struct node *node)
{
	struct nodes family = {};

	if (node)
		add_family(&family, node);
	return family;
}

bool node_is_within(const struct node *node, const struct node *top)
{
	while (node && node != top)
		node = node->parent;
	return node;
}

bool node_is_enabled(const struct node *node)
{
	for (; node; node = node->parent)
		if (node_get(node, "status") &&
		    !matches_any(node_string(node, "status"), "ok okay"))
			return false;
	return true;
}

struct property *node_get(const struct node *node, const char *name)
{
	for (size_t i = 0; node && i < node->properties.count; i++)
		if (streq(node->properties.item[i].name, name))
			return &node->properties.item[i];
	return NULL;
}

size_t tree_cells(const struct node *node, const char *name)
{
	const struct property *property = node_get(node, name);

	return property ? property->size / sizeof(fdt32_t) : 0;
}

uint32_t tree_cell(const struct node *node, const char *name, size_t index)
{
	const struct property *property = node_get(node, name);

	if (!property || index >= property->size / sizeof(fdt32_t))
		return 0;
	return fdt32_ld((const fdt32_t *)property->data + index);
}

struct strings node_strings(const struct node *node, const char *name)
{
	const struct property *property = node_get(node, name);
	struct strings list = {};

	for (size_t at = 0; property && at < property->size; at += strlen(property->data + at) + 1)
		strings_add(&list, property->data + at);
	return list;
}

const char *node_string(const struct node *node, const char *name)
{
	const struct property *property = node_get(node, name);

	return property ? property->data : "";
}

static bool read_property(struct tree *tree, struct node *node, const void *blob, int offset)
{
	const char *name;
	int size;
	const void *data = fdt_getprop_by_offset(blob, offset, &name, &size);

	if (!data || size < 0)
		return false;
	if (streq(name, "phandle") && size == sizeof(fdt32_t))
		*list_append(&tree->phandles) = (struct phandle){ fdt32_ld(data), node };
	*list_append(&node->properties) = (struct property){ name, pool_copy(data, size), size, 0 };
	return true;
}

/* Not through fdt_check_full(), which in libfdt 1.6 never ends for some damaged lengths */
struct tree *tree_read(const void *blob, size_t size)
{
	struct tree *tree = pool_alloc(sizeof(*tree));
	struct node *node = NULL;
	int depth = 0, next;

	if (size < sizeof(struct fdt_header) || fdt_check_header(blob) ||
	    fdt_totalsize(blob) > size || fdt_off_dt_struct(blob) % sizeof(fdt32_t))
		return NULL;
	for (int offset = 0, tags = 0; tags < TAG_LIMIT; offset = next, tags++) {
		uint32_t tag = fdt_next_tag(blob, offset, &next);
		const char *name = tag == FDT_BEGIN_NODE ? fdt_get_name(blob, offset, NULL) : NULL;

		if (name && depth++ < TREE_DEPTH_LIMIT) {
			node = node_add(node, name);
		} else if (node && tag == FDT_END_NODE) {
			tree->root = node;
			node = node->parent;
			if (!--depth)
				return tree;
		} else if (tag != FDT_NOP &&
			   !(node && tag == FDT_PROP && read_property(tree, node, blob, offset))) {
			break;
		}
	}
	return NULL;
}

struct tree *tree_stand_in(void)
{
	struct tree *tree = pool_alloc(sizeof(*tree));

	tree->root = node_add(NULL, "");
	tree->is_stand_in = true;
	return tree;
}

/* A path may leave out a unit address. */
static struct node *step(struct tree *tree, struct node *node, const char *name)
{
	struct node *found = node_child(node, name);

	for (size_t i = 0; !found && i < node->children.count; i++)
		if (streq(before(node->children.item[i]->name, "@"), name))
			found = node->children.item[i];
	return found || !tree->is_stand_in ? found : node_add(node, name);
}

struct node *tree_path(struct tree *tree, const char *path)
{
	const char *alias = node_string(node_child(tree->root, "aliases"), before(path, "/"));
	struct strings names = split(*alias ? format("%s/%s", alias, after(path, "/")) : path, "/");
	struct node *node = *path && names.count <= TREE_DEPTH_LIMIT ? tree->root : NULL;

	for (size_t i = 0; node && i < names.count; i++)
		node = step(tree, node, names.item[i]);
	return node;
}

struct node *tree_label(struct tree *tree, const char *label)
{
	if (tree->is_stand_in)
		return step(tree, tree->root, format("&%s", label));
	return tree_path(tree, node_string(node_child(tree->root, "__symbols__"), label));
}

struct node *tree_phandle(const struct tree *tree, uint32_t phandle)
{
	list_for_each(entry, &tree->phandles)
		if (phandle && entry->value == phandle)
			return entry->node;
	return NULL;
}
