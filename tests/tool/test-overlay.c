// SPDX-License-Identifier: GPL-2.0-only

#include <libfdt.h>
#include <stdio.h>

#include "lib/builtin.h"
#include "lib/overlay.h"
#include "lib/words.h"
#include "unit.h"

static struct tree *compile(const char *source)
{
	FILE *dtc = popen("dtc -q -@ -O dtb -o tree.dtb", "w");
	size_t size;
	char *blob;

	assert_non_null(dtc);
	fprintf(dtc, "/dts-v1/; %s", source);
	assert_int_equal(pclose(dtc), 0);
	blob = read_file("tree.dtb", TREE_SIZE_LIMIT, &size);
	assert_non_null(blob);
	return tree_read(blob, size);
}

/* Ours of that name in a stand-in, with settings such as "bus=i2c3 no_red=on" */
static struct tree *load(const char *name, const char *settings)
{
	struct tree *base = tree_stand_in(), *overlay = overlay_builtin(name);
	struct strings list = split(settings, " ");

	assert_true(overlay_link(overlay, base));
	list_for_each(setting, &list)
		assert_true(overlay_set(overlay, before(*setting, "="), after(*setting, "="), ""));
	assert_true(overlay_merge(overlay, base, name));
	return base;
}

TEST(each_kind_of_parameter_is_applied)
{
	static const char source[] =
		"/ { n: n@1 { reg = <1>; b = [00 00 00]; gone; }; __overrides__ {\n"
		"cell = <&n>, \"c:4\"; bytes = <&n>, \"b.0\", <&n>, \"b;1\";\n"
		"flag = <&n>, \"set?\", <&n>, \"gone!\"; text = <&n>, \"t\", <&n>, \"u=fixed\";\n"
		"side = <&n>, \"s:0{a=\", <7>, \"b=\", <8>, \"}\"; far = <&n>, \"f:0=\", <9>;\n"
		"on = <&n>, \"status\"; addr = <&n>, \"reg:0\"; }; };";
	struct strings list = split("cell=0x10 bytes=2 flag=y text=x side=b far on=enable", " ");
	struct tree *tree = compile(source);
	struct node *node = tree_path(tree, "/n");

	list_for_each(setting, &list)
		assert_true(overlay_set(tree, before(*setting, "="), after(*setting, "="), "me"));
	assert_int_equal(tree_cell(node, "c", 1), 16);
	assert_memory_equal(node_get(node, "b")->data, "\2\0\2", 3);
	assert_true(node_get(node, "set") && !node_get(node, "gone"));
	assert_string_equal(node_string(node, "t"), "x");
	assert_string_equal(node_string(node, "u"), "fixed");
	assert_int_equal(overlay_get(tree, "side", 0), 8);
	assert_int_equal(overlay_get(tree, "far", 0), 9);
	assert_string_equal(node_string(node, "status"), "okay");
	assert_string_equal(node_get(node, "status")->origin, "me");
	assert_true(overlay_set(tree, "addr", "42", NULL));
	assert_string_equal(node->name, "n@2a");
	assert_false(overlay_set(tree, "side", "c", NULL));
	assert_false(overlay_set(tree, "cell", "1k", NULL));
}

TEST(choices_come_from_a_table_with_no_default)
{
	struct tree *tree = overlay_builtin("lm3435");
	struct strings choices = overlay_choices(tree, "enable_active");

	assert_string_equal(join(&choices, " "), "high low");
	assert_int_equal(overlay_choices(tree, "bus").count, 0);
}

TEST(fragments_are_switched_and_may_change_each_other)
{
	static const char chip[] = "led-controller@28";
	struct tree *tree = compile("/ { fragment@1 { __dormant__ { }; };\n"
				    "__overrides__ { wake = <0>, \"=1\"; }; };");

	assert_non_null(node_child(tree_label(load("lm3435", ""), "i2c1"), chip));
	assert_non_null(node_child(tree_path(load("lm3435", "bus=/b"), "/b"), chip));
	assert_non_null(node_child(tree_label(load("lm3435", "bus=/b bus=i2c1"), "i2c1"), chip));
	assert_non_null(node_child(tree_path(load("lm3431", "backlight=off"), "/lm3431"), "led"));
	assert_null(node_child(tree_path(load("lm3431", "backlight=on"), "/lm3431"), "led"));

	assert_true(overlay_set(tree, "wake", "on", NULL));
	assert_non_null(tree_path(tree, "/fragment@1/__overlay__"));
}

TEST(references_survive_a_merge_into_a_labelled_node)
{
	struct tree *base = compile("/ { g: g { p: p { }; }; a { r = <&g &p>; }; };");
	struct tree *overlay = compile("/plugin/; &g { q: p { x; }; };\n"
				       "&{/} { b { r = <&q &g>; }; };");
	struct node *group = tree_path(base, "/g/p");

	assert_true(overlay_link(overlay, base) && overlay_merge(overlay, base, "it"));
	assert_ptr_equal(tree_phandle(base, tree_cell(tree_path(base, "/a"), "r", 1)), group);
	assert_ptr_equal(tree_phandle(base, tree_cell(tree_path(base, "/b"), "r", 0)), group);
	assert_ptr_equal(tree_phandle(base, tree_cell(tree_path(base, "/b"), "r", 1)),
			 group->parent);
	assert_string_equal(node_get(group, "x")->origin, "it");
}

TEST(an_overlay_that_does_not_fit_changes_nothing)
{
	struct tree *base = compile("/ { g: g { }; };");
	struct tree *overlay = compile("/plugin/; &g { x; }; &{/absent} { y; };");

	assert_false(overlay_link(compile("/plugin/; &absent { x; };"), base));
	assert_true(overlay_link(overlay, base));
	assert_false(overlay_merge(overlay, base, NULL));
	assert_null(node_get(tree_path(base, "/g"), "x"));
}

TEST(a_tree_that_is_cut_short_or_too_deep_is_refused)
{
	const void *blob = builtin_overlay("rd169");
	const char *nodes = "";

	assert_null(tree_read(blob, fdt_totalsize(blob) - 1));
	for (int depth = 1; depth < TREE_DEPTH_LIMIT; depth++)
		nodes = format("n { %s };", nodes);
	assert_non_null(compile(format("/ { %s };", nodes)));
	assert_null(compile(format("/ { n { %s }; };", nodes)));
}

static void load_anything(const char *data, size_t size)
{
	struct tree *base = tree_stand_in(), *overlay = tree_read(data, size);
	struct strings names = overlay_parameters(overlay);

	if (!overlay)
		return;
	overlay_link(overlay, base);
	list_for_each(name, &names) {
		struct strings choices = overlay_choices(overlay, *name);

		overlay_set(overlay, *name, choices.count ? choices.item[0] : "1", NULL);
		overlay_get(overlay, *name, 0);
	}
	overlay_merge(overlay, base, NULL);
	assert_true(node_family(base->root).count > 0);
}

TEST(any_blob_can_be_loaded)
{
	struct strings names = split(BUILTIN_OVERLAYS, " ");

	list_for_each(name, &names) {
		const void *blob = builtin_overlay(*name);

		fuzz_binary(blob, fdt_totalsize(blob), 1000, load_anything);
	}
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(each_kind_of_parameter_is_applied),
			 cmocka_unit_test(choices_come_from_a_table_with_no_default),
			 cmocka_unit_test(fragments_are_switched_and_may_change_each_other),
			 cmocka_unit_test(references_survive_a_merge_into_a_labelled_node),
			 cmocka_unit_test(an_overlay_that_does_not_fit_changes_nothing),
			 cmocka_unit_test(a_tree_that_is_cut_short_or_too_deep_is_refused),
			 cmocka_unit_test(any_blob_can_be_loaded));
}
