// SPDX-License-Identifier: GPL-2.0-only
/*
 * The places from which the firmware may load overlays, such as /boot/firmware/current/overlays/.
 * A place is a prefix, and need not be a folder.
 */

#include "doctor.h"

enum { OS_PREFIX, OVERLAY_PREFIX, UPSTREAM_KERNEL, KEYS };

static const char *const keys[KEYS] = { "os_prefix", "overlay_prefix", "upstream_kernel" };

static int key_of(const struct config_line *line)
{
	int key = 0;

	while (key < KEYS && !streq(line->key, keys[key]))
		key++;
	return key;
}

/* Whether the name of some file starts with the prefix, and ends with the suffix */
static bool has_file(const char *prefix, const char *suffix)
{
	const char *start = base_name(prefix);
	struct strings paths = list_folder(pool_copy(prefix, start - prefix), "*");

	list_for_each(path, &paths)
		if (skip_prefix(base_name(*path), start) && ends_with(*path, suffix))
			return true;
	return false;
}

static void add_once(struct strings *list, const char *text)
{
	if (!strings_has(list, text))
		strings_add(list, text);
}

static void add_places(struct strings *places, const char *folder, const char *os_prefix,
		       const char *prefix, bool is_tryboot)
{
	const char *os = format("%s/%s", folder, os_prefix + (*os_prefix == '/'));
	char *both = printable(format("%s%s", os_prefix, prefix));

	/* No name on FAT has these. */
	for (char *c = both; (c = strchr(c, '|'));)
		*c = '?';
	if (strstr(format("/%s:/%s", both, prefix), "/../")) {
		complain("%s leaves the boot partition, and is ignored.", both);
		return;
	}
	if (strchr(both, '?')) {
		complain("%s cannot be a name on the boot partition, and is ignored.", both);
		return;
	}
	/* Ubuntu has its new/ only until a new kernel has been tried. */
	if (is_tryboot && !has_file(os, ""))
		return;
	/* The firmware follows os_prefix only to a device tree, and to overlays with a README. */
	if (*prefix != '/' && exists(format("%s%sREADME", os, prefix))) {
		add_once(places, format("%s%s", os, prefix));
		if (has_file(os, ".dtb"))
			return;
	}
	add_once(places, format("%s/%s", folder, prefix + (*prefix == '/')));
}

/* "misread" has a bit for each key whose lines count only if they are written plainly. */
static void add_boot(struct strings *places, struct strings *seen, const char *folder,
		     const struct config_boot *boot, unsigned int misread)
{
	const char *values[KEYS] = { [OVERLAY_PREFIX] = "overlays/" }, *all;
	bool is_tryboot = strstr(boot->label, "[tryboot]");

	list_for_each(step, &boot->steps) {
		const struct config_line *line = step->line;
		int key = key_of(line);

		if (key < KEYS && !step->skipped_by &&
		    (!(misread & 1 << key) ||
		     streq(line->raw, format("%s=%s", line->key, line->value))))
			values[key] = line->value;
	}
	if (!values[OS_PREFIX])
		values[OS_PREFIX] = streq(values[UPSTREAM_KERNEL], "1") ? "upstream/" : "";
	all = format("%d\n%s\n%s", is_tryboot, values[OS_PREFIX], values[OVERLAY_PREFIX]);
	if (!strings_has(seen, all))
		add_places(places, folder, values[OS_PREFIX], values[OVERLAY_PREFIX], is_tryboot);
	add_once(seen, all);
}

struct strings find_places(const struct config_txt *config, struct pi_models models)
{
	struct strings places = {}, seen = {};
	struct config_lines lines = {};
	struct config_boots boots;

	list_for_each(line, &config->lines)
		if (key_of(line) < KEYS || line->kind == CONFIG_FILTER ||
		    line->kind == CONFIG_INCLUDE || line->kind == CONFIG_END)
			*list_append(&lines) = *line;
	boots = config_boots(&lines, models);
	if (!boots.count) {
		complain("the filters of %s combine in too many ways, so its prefixes are ignored.",
			 config->path);
		add_places(&places, config->folder, "", "overlays/", false);
	}
	list_for_each(boot, &boots)
		for (unsigned int misread = 1 << KEYS; misread--;)
			add_boot(&places, &seen, config->folder, boot, misread);
	return places;
}
