/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Overlays as a Raspberry Pi's firmware loads them: link, set the parameters, and merge. libfdt's
 * fdt_overlay_apply() knows no parameters, and no fragment that targets its own overlay.
 */

#ifndef LM343X_OVERLAY_H
#define LM343X_OVERLAY_H

#include "tree.h"

#define BUILTIN_OVERLAYS	"lm3435 lm3435-pca9685 lm3431 rd169"

/* One of BUILTIN_OVERLAYS, or NULL */
struct tree *overlay_builtin(const char *name);
struct strings overlay_builtin_parameters(void);

/* A base tree has parameters too. */
struct strings overlay_parameters(const struct tree *tree);
/* The only values that a parameter takes, or none if it has no such list */
struct strings overlay_choices(const struct tree *tree, const char *name);
/* Fails if the parameter cannot take the value. "origin" is for struct property. */
bool overlay_set(struct tree *tree, const char *name, const char *value, const char *origin);
/* The first cell that the parameter sets, or "absent" if the tree lacks that */
uint32_t overlay_get(const struct tree *tree, const char *name, uint32_t absent);
bool overlay_is_on(const char *value);

/* Both fail if the base lacks a label or a path. The merge moves the overlay's nodes into it. */
bool overlay_link(struct tree *overlay, struct tree *base);
bool overlay_merge(struct tree *overlay, struct tree *base, const char *origin);

#endif
