/* SPDX-License-Identifier: GPL-2.0-only */
/* A device tree in memory, in which nodes can be renamed and moved */

#ifndef LM343X_TREE_H
#define LM343X_TREE_H

#include <stdint.h>

#include "util.h"

/* The Pi's own trees have about a tenth of these bytes. */
#define TREE_SIZE_LIMIT		(1024 * 1024)
#define TREE_DEPTH_LIMIT	32

struct property {
	const char *name;
	char *data;		/* with a NUL after it */
	size_t size;
	const char *origin;	/* the setting that gave it this value, or NULL */
};

struct nodes {
	struct node **item;
	size_t count;
};

struct node {
	const char *name;
	struct node *parent;
	struct nodes children;
	struct {
		struct property *item;
		size_t count;
	} properties;
};

struct phandle {
	uint32_t value;
	struct node *node;
};

struct tree {
	struct node *root;
	struct {
		struct phandle *item;
		size_t count;
	} phandles;
	bool is_stand_in;	/* for a base tree that is not at hand: it has any path and label */
};

/* NULL if the blob is damaged, or past a limit. It must start at a multiple of 8 bytes. */
struct tree *tree_read(const void *blob, size_t size);
__never_null struct tree *tree_stand_in(void);
/* These three return NULL if there is no such node. A path may start with an alias. */
struct node *tree_path(struct tree *tree, const char *path);
struct node *tree_label(struct tree *tree, const char *label);
struct node *tree_phandle(const struct tree *tree, uint32_t phandle);

__never_null struct node *node_add(struct node *parent, const char *name);
__never_null struct property *node_set(struct node *node, const char *name, const void *data,
				       size_t size);
void node_delete(struct node *node, const char *name);

/* The rest take NULL for a node with nothing in it. */
struct node *node_child(const struct node *node, const char *name);
struct nodes node_family(struct node *node);		/* itself, and all below it */
bool node_is_within(const struct node *node, const struct node *top);
bool node_is_enabled(const struct node *node);		/* and all above it */
struct property *node_get(const struct node *node, const char *name);
size_t tree_cells(const struct node *node, const char *name);
uint32_t tree_cell(const struct node *node, const char *name, size_t index);	/* or 0 */
struct strings node_strings(const struct node *node, const char *name);
__never_null const char *node_string(const struct node *node, const char *name);

#endif
