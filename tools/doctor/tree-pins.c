// SPDX-License-Identifier: GPL-2.0-only
/* The GPIOs that the enabled nodes of a tree take, and the setting that made each do so */

#include "boot.h"

/* The values of brcm,function before this are input and output. */
#define FIRST_ALTERNATE	2
#define GPIO_CELLS	2

static bool is_in_header(struct tree *tree, const struct node *node)
{
	return node_is_within(node, tree_label(tree, "gpio")) ||
	       node_is_within(node, tree_label(tree, "rp1_gpio"));
}

bool is_header_gpio(struct tree *tree, uint32_t phandle)
{
	return is_in_header(tree, tree_phandle(tree, phandle));
}

static const char *origin_of(const struct node *node, const char *name)
{
	const struct property *property = node_get(node, name);

	return property ? property->origin : NULL;
}

/* The Pi 5's pin driver takes both forms, and ignores the generic one beside brcm,pins. */
static void add_group(struct claims *claims, const struct node *group, bool only_alternate)
{
	struct strings names = node_strings(group, "pins");
	size_t functions = tree_cells(group, "brcm,function");
	uint64_t gpios = 0;

	if (node_get(group, "brcm,pins")) {
		for (size_t i = 0; i < tree_cells(group, "brcm,pins"); i++)
			if (!only_alternate || tree_cell(group, "brcm,function",
							 functions > 1 ? i : 0) >= FIRST_ALTERNATE)
				gpios |= gpio_bit(tree_cell(group, "brcm,pins", i));
		*list_append(claims) =
			(struct claim){ gpios, .user = origin_of(group, "brcm,pins") };
		return;
	}
	list_for_each(name, &names)
		if (!only_alternate || !matches(node_string(group, "function"), "gpio*"))
			gpios |= parse_gpios(skip_prefix(*name, "gpio") ?: "");
	*list_append(claims) = (struct claim){ gpios, .user = origin_of(group, "pins") };
	list_for_each(child, &group->children)
		add_group(claims, *child, only_alternate);
}

static struct claims pinctrl_claims(struct tree *tree, const struct node *node, bool only_alternate)
{
	struct claims claims = {};

	for (size_t i = 0; i < tree_cells(node, "pinctrl-0"); i++) {
		const struct node *group = tree_phandle(tree, tree_cell(node, "pinctrl-0", i));

		if (group && (node_get(group, "brcm,pins") || is_in_header(tree, group)))
			add_group(&claims, group, only_alternate);
	}
	list_for_each(claim, &claims)
		claim->user = claim->user ?: origin_of(node, "pinctrl-0");
	return claims;
}

uint64_t pinctrl_gpios(struct tree *tree, const struct node *node, bool only_alternate)
{
	struct claims claims = pinctrl_claims(tree, node, only_alternate);
	uint64_t gpios = 0;

	list_for_each(claim, &claims)
		gpios |= claim->gpios;
	return gpios;
}

static uint64_t property_gpios(struct tree *tree, const struct node *node, const char *name)
{
	bool is_hog = streq(name, "gpios") && node_get(node, "gpio-hog");
	uint64_t gpios = 0;

	if (is_hog || streq(name, "interrupts")) {
		if (is_hog ? is_in_header(tree, node) :
			     is_header_gpio(tree, tree_cell(node, "interrupt-parent", 0)))
			for (size_t i = 0; i < tree_cells(node, name); i += GPIO_CELLS)
				gpios |= gpio_bit(tree_cell(node, name, i));
	} else if (ends_with(name, "gpios") || ends_with(name, "gpio")) {
		for (size_t i = 0; i + 1 < tree_cells(node, name); i++) {
			uint32_t phandle = tree_cell(node, name, i);

			if (is_header_gpio(tree, phandle))
				gpios |= gpio_bit(tree_cell(node, name, i + 1));
			if (phandle)
				i += (tree_cell(tree_phandle(tree, phandle), "#gpio-cells", 0) ?:
				      GPIO_CELLS) % GPIOS;
		}
	}
	return gpios;
}

/* Adds to the user's claim. What no setting has touched belongs to the board itself. */
static void add_claim(struct claims *claims, const struct node *node, struct claim claim)
{
	for (; node && !claim.user; node = node->parent)
		claim.user = origin_of(node, "status");
	if (!claim.gpios || !claim.user)
		return;
	list_for_each(earlier, claims) {
		if (earlier->user == claim.user) {
			earlier->gpios |= claim.gpios;
			return;
		}
	}
	*list_append(claims) = claim;
}

/* But for those of the chips and of I2C1, which have claims of their own */
struct claims tree_claims(struct tree *tree)
{
	const struct node *i2c1 = tree_label(tree, "i2c1");
	struct nodes nodes = node_family(tree->root), chips = find_chips(tree->root);
	struct claims claims = {};

	list_for_each(node, &nodes) {
		bool is_left_out = !node_is_enabled(*node) || *node == i2c1;
		struct claims groups;

		list_for_each(chip, &chips)
			is_left_out |= node_is_within(*node, *chip) ||
				       *node == tree_phandle(tree, tree_cell(*chip, "pwms", 0));
		if (is_left_out)
			continue;
		groups = pinctrl_claims(tree, *node, false);
		list_for_each(group, &groups)
			add_claim(&claims, *node, *group);
		list_for_each(property, &(*node)->properties)
			add_claim(&claims, *node, (struct claim){
				property_gpios(tree, *node, property->name),
				.user = property->origin });
	}
	return claims;
}
