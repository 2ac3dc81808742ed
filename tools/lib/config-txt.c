// SPDX-License-Identifier: GPL-2.0-only
/* The encoding, the size and the lines of config.txt, whatever its filters say */

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "config-txt.h"
#include "overlay.h"
#include "words.h"

#define INCLUDE_LIMIT	8
/* Far past the point where the firmware cuts a line */
#define LINE_LIMIT	1000
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"

struct file {
	const char *path;
	const struct file *including;
};

static void read_config_file(struct config_txt *config, const struct file *file);

static struct config_line *add(struct config_txt *config, enum config_kind kind, const char *where,
			       const char *text)
{
	struct config_line *line = list_append(&config->lines);

	*line = (struct config_line){ kind, where, text, text, "", "" };
	config->is_damaged |= kind == CONFIG_DAMAGE;
	return line;
}

static bool is_within(struct config_txt *config, const struct file *file, size_t used, size_t limit,
		      const char *unit)
{
	if (used > limit && !config->refusal)
		config->refusal = format("%s takes the configuration past %zu %s.", file->path,
					 limit, unit);
	return !config->refusal;
}

static bool count(struct config_txt *config, const struct file *file, size_t settings, bool is_file)
{
	config->files += is_file;
	config->settings += settings;
	return is_within(config, file, config->files, CONFIG_FILES_LIMIT,
			 "overlays and includes") &&
	       is_within(config, file, config->settings, CONFIG_SETTINGS_LIMIT, "settings");
}

/* Without a comment and quotes */
static char *bare(const char *text)
{
	char *copy = pool_alloc(strlen(text) + 1), *end = copy;

	for (; *text && !(isblank((unsigned char)*text) && matches(text + 1, "[#;]*")); text++)
		if (*text != '"' && *text != '\'')
			*end++ = *text;
	return trim(copy);
}

/* What a space between two words stands for */
static const char *joint(const struct config_txt *config, const char *line, const char *word)
{
	const char *last = line + strlen(line), *name = before(word, ",=");
	const char *overlay = skip_prefix(lower(line), "dtoverlay=");

	while (last > line && !strchr("=,", last[-1]))
		last--;
	if (strings_has(&config->parameters, last) && isdigit(*word))
		return "=";
	if (word[strlen(name)] == '=')
		return isalpha(*name) && !matches(name, "*[!A-Za-z0-9_-]*") ? "," : "";
	return strings_has(&config->parameters, name) ||
	       (overlay && matches_any(overlay, "lm343? " BUILTIN_OVERLAYS)) ? "," : "";
}

static const char *as_meant(const struct config_txt *config, const char *text)
{
	char *tight = bare(text), *end = tight;
	struct strings words;
	const char *line = "";

	for (const char *c = tight; *c; c++) {
		bool is_separator = strchr(",;=", *c);

		if (!isascii(*c) || (*c == ' ' && end > tight && strchr(",= ", end[-1])))
			continue;
		if (is_separator && end > tight && end[-1] == ' ')
			end--;
		*end++ = *c == ';' ? ',' : *c;
	}
	*end = '\0';
	words = split(tight, " ");
	list_for_each(word, &words)
		line = format("%s%s%s", line, *line ? joint(config, line, *word) : "", *word);
	if (!strchr(line, '='))
		return line;
	line = format("%s=%s", lower(before(line, "=")), after(line, "="));
	return skip_prefix(line, "gpio=") ? lower(line) : line;
}

static void read_setting(struct config_txt *config, const struct file *file,
			 struct config_line *line, const char *written)
{
	size_t settings = 1;

	line->text = as_meant(config, line->text);
	if (strchr(line->text, '='))
		line->key = before(line->text, "=");
	if (matches_any(line->key, "device_tree_overlay device_tree_param"))
		line->key = format("dt%s", line->key + strlen("device_tree_"));
	line->value = bare(after(written, "="));
	if (matches_any(line->key, "dtoverlay dtparam gpio"))
		for (const char *c = line->text; *c; c++)
			settings += *c == ',';
	count(config, file, settings, streq(line->key, "dtoverlay"));
}

static void read_include(struct config_txt *config, const struct file *from, const char *where,
			 const char *name)
{
	struct file file = { format("%s/%s", config->folder, name), from };
	int depth = 0;

	for (; from && !streq(from->path, file.path); from = from->including)
		depth++;
	if (from || depth > INCLUDE_LIMIT) {
		if (!config->has_loop)
			add(config, CONFIG_DAMAGE, where,
			    format("%s: the includes form a loop.", where));
		config->has_loop = true;
	} else if (!exists(file.path)) {
		add(config, CONFIG_MISSING, where, file.path);
	} else if (config->may_open(file.path)) {
		read_config_file(config, &file);
	} else {
		config->is_damaged = true;
	}
	add(config, CONFIG_END, where, "");
}

/* With a space for each control character, and none at the end */
static char *blank_out(const char *text)
{
	char *copy = format("%s", text), *end = copy;

	for (; *end; end++)
		if (iscntrl((unsigned char)*end))
			*end = ' ';
	while (end > copy && end[-1] == ' ')
		*--end = '\0';
	return copy;
}

/* Without what an editor may add unseen */
static char *visible(const char *written)
{
	char *copy = format("%s", skip_prefix(written, BYTE_ORDER_MARK) ?: written);

	for (char *space = copy; (space = strstr(space, NO_BREAK_SPACE));)
		memset(space, ' ', strlen(NO_BREAK_SPACE));
	return trim(copy);
}

static void read_line(struct config_txt *config, const struct file *file, const char *where,
		      const char *written)
{
	const char *shown = visible(written), *text = trim(blank_out(shown));
	struct config_line *line = *text ? add(config, CONFIG_SETTING, where, text) : NULL;

	if (!line)
		return;
	line->raw = blank_out(written);
	if (matches(text, "[#;]*")) {
		line->kind = CONFIG_COMMENT;
	} else if (*text == '[' && strchr(text, ']')) {
		const char *rest = as_meant(config, format(" %s", after(text, "]")));
		bool has_rest = *rest && *rest != '#';

		line->kind = CONFIG_FILTER;
		line->text = before(text + 1, "]");
		/* With no key, as the firmware takes nothing after a filter */
		if (count(config, file, 1 + has_rest, false) && has_rest)
			add(config, CONFIG_SETTING, where, rest);
	} else if (skip_prefix(lower(text), "include ")) {
		line->kind = CONFIG_INCLUDE;
		line->value = trim(after(text, " "));
		line->text = format("include %s", line->value);
		if (count(config, file, 1, true))
			read_include(config, file, where, line->value);
	} else {
		read_setting(config, file, line, shown);
	}
}

/* Takes out any NUL, and says what is wrong with the encoding, or else returns NULL. */
static const char *find_damage(char *data, size_t size)
{
	size_t kept = 0;

	for (size_t i = 0; i < size; i++)
		if (data[i])
			data[kept++] = data[i];
	data[kept] = '\0';
	if (kept < size)
		return "is UTF-16, or damaged: it has NUL bytes.\nSave it as ASCII or UTF-8.";
	for (; *data; data++)
		if (*data == '\r' && !strchr("\r\n", data[1]))
			return "ends a line with CR alone.\nSave it with LF or CRLF.";
	return NULL;
}

static void read_config_file(struct config_txt *config, const struct file *file)
{
	size_t size, limit = CONFIG_SIZE_LIMIT_KIB * 1024;
	char *data = read_file(file->path, limit, &size), *line;
	const char *damage;

	if (!data && errno != EFBIG) {
		add(config, CONFIG_DAMAGE, file->path,
		    format("Cannot read %s.\nRun this with sudo.", file->path));
		return;
	}
	config->size += data ? size : limit + 1;
	if (!is_within(config, file, howmany(config->size, 1024), limit / 1024, "KiB") || !data)
		return;
	damage = find_damage(data, size);
	if (damage)
		add(config, CONFIG_DAMAGE, file->path, format("%s %s", file->path, damage));
	if (damage && !config->reads_damaged_files)
		return;
	for (size_t number = 1; !config->refusal && (line = strsep(&data, "\n")); number++) {
		line[MIN(strcspn(line, "\r"), LINE_LIMIT)] = '\0';
		if (*line)
			read_line(config, file, format("%s:%zu", file->path, number), line);
	}
}

void config_read(struct config_txt *config)
{
	const char *slash = strrchr(config->path, '/');

	config->folder = slash ? pool_copy(config->path, slash - config->path) : ".";
	config->parameters = overlay_builtin_parameters();
	read_config_file(config, &(struct file){ .path = config->path });
}
