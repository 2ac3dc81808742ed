// SPDX-License-Identifier: GPL-2.0-only
/* The built-in overlay with its parameters set, as source for the tree of a board that is no Pi */

#include <libfdt.h>

#include "config.h"
#include "lib/builtin.h"

#define ROOM_TO_GROW	1024
#define PATH_LIMIT	256
#define GPIO_FLAGS_CELL	2

static const char *find_override(const char *overlay, const char *name, int *size)
{
	const void *fdt = builtin_overlay(overlay);

	return fdt_getprop(fdt, fdt_path_offset(fdt, "/__overrides__"), name, size);
}

bool has_override(const char *overlay, const char *name)
{
	return find_override(overlay, name, NULL);
}

/* It knows the kinds of target that our sums set, and returns an error for any other. */
static int set_target(void *fdt, uint32_t phandle, const char *target, const struct parameter *p)
{
	int node = fdt_node_offset_by_phandle(fdt, phandle);
	const char *name = pool_copy(target, strcspn(target, ":?!{"));
	const char *kind = target + strlen(name);
	fdt32_t cell = cpu_to_fdt32(p->value);
	long offset;

	if (!phandle && p->is_switch && *target == '-')
		return fdt_del_node(fdt, fdt_path_offset(fdt, format("/fragment@%s", target + 1)));
	if (p->is_switch && *kind == '?')
		return fdt_setprop_empty(fdt, node, name);
	if (p->is_switch && *kind == '!')
		return fdt_delprop(fdt, node, name);
	if (p->is_switch && skip_prefix(target, "status{on=off"))
		return fdt_setprop_string(fdt, node, name, "disabled");
	if (p->is_switch || !parse_long(skip_prefix(kind, ":"), 0, PATH_LIMIT, &offset))
		return -FDT_ERR_BADOVERLAY;
	if (!offset && !fdt_getprop(fdt, node, name, NULL))
		return fdt_setprop(fdt, node, name, &cell, sizeof(cell));
	return fdt_setprop_inplace_namelen_partial(fdt, node, name, strlen(name), offset, &cell,
						   sizeof(cell));
}

/* An override is a list of targets, each a phandle and a string. */
static int apply_parameter(void *fdt, const char *overlay, const struct parameter *p)
{
	int size = 0, error = 0;
	const char *targets = find_override(overlay, p->name, &size);

	for (int at = 0; at < size && !error;) {
		const char *target = targets + at + sizeof(fdt32_t);

		error = set_target(fdt, fdt32_ld((const void *)(targets + at)), target, p);
		at += sizeof(fdt32_t) + strlen(target) + 1;
	}
	return error;
}

static const char *path_of(const void *fdt, int node)
{
	char *path = pool_alloc(PATH_LIMIT);

	return fdt_get_path(fdt, node, path, PATH_LIMIT) ? "" : path;
}

/* The label under which a node such as /__symbols__ lists the text, or NULL */
static const char *label_in(const void *fdt, const char *table, const char *text)
{
	int property, size;

	fdt_for_each_property_offset(property, fdt, fdt_path_offset(fdt, table)) {
		const char *label, *list = fdt_getprop_by_offset(fdt, property, &label, &size);

		if (list && fdt_stringlist_contains(list, size, text))
			return label;
	}
	return NULL;
}

/* The label of what a property points at. In our overlays, only a first cell does. */
static const char *pointed_at(const void *fdt, int node, const char *name)
{
	const char *path = path_of(fdt, node);
	const fdt32_t *cells = fdt_getprop(fdt, node, name, NULL);
	int fixups = fdt_path_offset(fdt, format("/__local_fixups__%s", path));

	if (!cells || !fdt_getprop(fdt, fixups, name, NULL))
		return label_in(fdt, "/__fixups__", format("%s:%s:0", path, name));
	node = fdt_node_offset_by_phandle(fdt, fdt32_ld(cells));
	return label_in(fdt, "/__symbols__", path_of(fdt, node));
}

static const char *property_text(const void *fdt, int node, const char *name, const char *data,
				 int size)
{
	const char *label = pointed_at(fdt, node, name);
	struct strings cells = {};

	if (!size)
		return name;
	/* None of our numbers is large enough to start with a letter. */
	if (!label && *data >= 'a' && *data <= 'z')
		return format("%s = \"%s\"", name, data);
	for (size_t i = 0; i < size / sizeof(fdt32_t); i++) {
		uint32_t cell = fdt32_ld((const fdt32_t *)data + i);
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

static void add_properties(struct strings *lines, const void *fdt, int node, int rank,
			   const char *indent)
{
	int property, size;

	fdt_for_each_property_offset(property, fdt, node) {
		const char *name, *data = fdt_getprop_by_offset(fdt, property, &name, &size);

		if (data && rank_of(name) == rank)
			strings_add(lines, format("%s%s;", indent,
						  property_text(fdt, node, name, data, size)));
	}
}

/* A node's contents are its own, and those of the fragments whose target it is. */
static void add_node(struct strings *lines, const void *fdt, int node, const char *title,
		     const char *indent)
{
	const char *label = label_in(fdt, "/__symbols__", path_of(fdt, node));
	const char *inner = format("%s\t", indent);
	struct { int *item; size_t count; } pieces = {};
	int fragment, child;

	*list_append(&pieces) = node;
	fdt_for_each_subnode(fragment, fdt, 0)
		if (streq(pointed_at(fdt, fragment, "target"), label))
			*list_append(&pieces) = fdt_subnode_offset(fdt, fragment, "__overlay__");

	if (!ends_with(lines->item[lines->count - 1], "{"))
		strings_add(lines, "");
	strings_add(lines, format("%s%s%s {", indent, label ? format("%s: ", label) : "", title));
	for (int rank = 0; rank <= rank_of("status"); rank++)
		list_for_each(piece, &pieces)
			add_properties(lines, fdt, *piece, rank, inner);
	list_for_each(piece, &pieces)
		if (*piece >= 0)
			fdt_for_each_subnode(child, fdt, *piece)
				add_node(lines, fdt, child, fdt_get_name(fdt, child, NULL), inner);
	strings_add(lines, format("%s};", indent));
}

void add_dts(const struct config *c, struct strings *lines)
{
	const void *original = builtin_overlay(c->overlay);
	int size = fdt_totalsize(original) + ROOM_TO_GROW, fragment;
	void *fdt = pool_alloc(size);
	int error = fdt_open_into(original, fdt, size);

	list_for_each(p, &c->parameters)
		error = error ?: apply_parameter(fdt, c->overlay, p);
	if (error)
		die("cannot set the parameters of %s: %s", c->overlay, fdt_strerror(error));

	strings_add(lines, "//");
	strings_add(lines, "// The pins, PWMs and buses are a Pi's: put yours in their place.");
	strings_add(lines, "// Each output needs a pull-down until the driver has it.");
	fdt_for_each_subnode(fragment, fdt, 0) {
		int node = fdt_subnode_offset(fdt, fragment, "__overlay__");
		const char *path = fdt_getprop(fdt, fragment, "target-path", NULL);
		const char *label = label_in(fdt, "/__fixups__",
					     format("%s:target:0", path_of(fdt, fragment)));

		/* The fragment for the GPIO controller is in the terms of a Pi's pin driver. */
		if (node >= 0 && (path || label) && !streq(label, "gpio"))
			add_node(lines, fdt, node, path ?: format("&%s", label), "");
	}
}
