// SPDX-License-Identifier: GPL-2.0-only
/* Finds and reads the files of a system, which may be a card that nobody vouches for. */

#include <limits.h>
#include <stdlib.h>
#include <sys/klog.h>
#include <unistd.h>

#include "doctor.h"

/* A distribution's modules.dep has about 1 MiB. */
#define TEXT_LIMIT		(16 << 20)
#define SYSLOG_ACTION_READ_ALL		3
#define SYSLOG_ACTION_SIZE_BUFFER	10
/* Of the boot and the root partition: Raspberry Pi OS, its older images, and Ubuntu */
#define PARTITION_LABELS	"bootfs:rootfs boot:rootfs system-boot:writable"

struct system sys = { .root = "", .release = "", .newest = "" };

const char *in_root(const char *fmt, ...)
{
	const char *path;
	va_list args;

	va_start(args, fmt);
	path = vformat(fmt, args);
	va_end(args);
	return format("%s%s", sys.root, path);
}

static const char *resolved(const char *path)
{
	char buffer[PATH_MAX];

	return format("%s", realpath(path, buffer) ?: "");
}

/* A link or an include may lead to this machine's own kernel, where reading can have effects. */
static bool leads_to_our_kernel(const char *path)
{
	static const char kernel[] = "/proc/* /sys/*";

	if (matches_any(skip_prefix(path, sys.root) ?: "", kernel) &&
	    streq(resolved(in_root("/")), "/"))
		return false;
	return matches_any(resolved(path), kernel);
}

/* Reports anything that is there, but must not be opened. */
bool is_readable(const char *path)
{
	const char *why = "is no regular file";
	char *name = format("%s", path);

	if (!exists(path))
		return false;
	for (char *c = name; (c = strchr(c, '\n')); why = "has a line break")
		*c = '?';
	if (streq(name, path) && is_file(path) && !leads_to_our_kernel(path))
		return true;
	report(UNREAD, "%s %s, so it was not read.\nRemove it, or put a plain file in its place.",
	       name, why);
	return false;
}

/* Without NULs and the final newline. Empty if it cannot be read. */
const char *read_text(const char *folder, const char *name)
{
	const char *path = format("%s/%s", folder, name);
	size_t size, kept = 0;
	char *data = is_readable(path) ? read_file(path, TEXT_LIMIT, &size) : NULL;

	if (!data)
		return "";
	for (size_t i = 0; i < size; i++)
		if (data[i])
			data[kept++] = data[i];
	while (kept && data[kept - 1] == '\n')
		kept--;
	data[kept] = '\0';
	return data;
}

struct tree *read_dtb(const char *path)
{
	size_t size;
	char *blob = is_readable(path) ? read_file(path, TREE_SIZE_LIMIT, &size) : NULL;

	return blob ? tree_read(blob, size) : NULL;
}

static void fill_node(struct node *node, const char *folder, int depth)
{
	struct strings paths = list_folder(folder, "*");

	list_for_each(path, &paths) {
		size_t size;
		char *data, link;

		if (is_folder(*path)) {
			if (depth < TREE_DEPTH_LIMIT && readlink(*path, &link, 1) < 0)
				fill_node(node_add(node, base_name(*path)), *path, depth + 1);
		} else if (is_readable(*path)) {
			data = read_file(*path, TREE_SIZE_LIMIT, &size);
			node_set(node, base_name(*path), data ?: "", data ? size : 0);
		}
	}
}

/* A node of the running tree, as sysfs shows it */
struct node *read_node(const char *folder)
{
	struct node *node = node_add(NULL, "");

	fill_node(node, folder, 0);
	return node;
}

/* "name" is a pattern. */
bool has_module(const char *release, const char *name)
{
	const char *folder = in_root("/lib/modules/%s", release);
	const char *pattern = format("*%s.ko*", name);

	return matches(read_text(folder, "modules.dep"), pattern) ||
	       matches(read_text(folder, "modules.builtin"), pattern);
}

void read_log(void)
{
	int size = klogctl(SYSLOG_ACTION_SIZE_BUFFER, NULL, 0);
	char *text = pool_alloc(size > 0 ? size + 1 : 1);

	if (size > 0 && klogctl(SYSLOG_ACTION_READ_ALL, text, size) > 0)
		sys.log = split(text, "\n");
	list_for_each(line, &sys.log)
		if (**line == '<')
			*line = after(*line, ">");
}

/* The last so many lines of the kernel's log that have the text */
struct strings log_lines(const char *text, size_t last)
{
	struct strings lines = {};

	list_for_each(line, &sys.log)
		if (strstr(*line, text))
			strings_add(&lines, *line);
	if (lines.count > last)
		lines = (struct strings){ lines.item + lines.count - last, last };
	return lines;
}

static bool use_config(const char *path)
{
	if (is_readable(path))
		sys.config = path;
	return sys.config;
}

static bool use_pair(const char *folder, const char *labels, const char *number)
{
	const char *boot = format("%s/%s%s", folder, before(labels, ":"), number);
	const char *root = format("%s/%s%s", folder, after(labels, ":"), number);

	if (!is_folder(root) || !use_config(format("%s/config.txt", boot)))
		return false;
	sys.root = root;
	ok("The card's boot partition is %s, and its system is %s.", boot, root);
	return true;
}

/* The root is either partition, or the folder that holds both. A second card's end in a number. */
static bool find_pair(void)
{
	const char *path = resolved(sys.root), *name = base_name(path);
	const char *label = before(name, "0123456789"), *number = name + strlen(label);
	struct strings pairs = split(PARTITION_LABELS, " ");

	if (name == path)
		return false;
	list_for_each(pair, &pairs) {
		bool is_one = streq(label, before(*pair, ":")) || streq(label, after(*pair, ":"));

		if (use_pair(sys.root, *pair, "") ||
		    (is_one && use_pair(pool_copy(path, name - path - 1), *pair, number)))
			return true;
	}
	return false;
}

void find_partitions(void)
{
	sys.is_installation = true;
	/* An older card's "boot" beside "rootfs" would pass for a system's /boot. */
	if (sys.config || (is_folder(in_root("/rootfs")) && find_pair()) ||
	    use_config(in_root("/boot/firmware/config.txt")))
		return;
	/* Since Debian 12, /boot/config.txt only says that the file has moved. */
	if ((!is_folder(in_root("/boot/firmware")) || is_folder(in_root("/boot/overlays"))) &&
	    use_config(in_root("/boot/config.txt")))
		return;
	if (!*sys.root || find_pair() || !use_config(in_root("/config.txt")))
		return;
	sys.is_installation = false;
	note("%s is a boot partition alone, so the drivers were not checked.\n"
	     "For those: %s --root SYSTEM --config %s", sys.root, command_name, quote(sys.config));
}
