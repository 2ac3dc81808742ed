// SPDX-License-Identifier: GPL-2.0-only
/* Which lines of config.txt can matter to a chip, and their syntax */

#include "boot.h"

/* The firmware cuts longer lines. */
#define LINE_LIMIT	98
#define KNOWN_KEYS	"dtoverlay dtparam gpio enable_uart enable_jtag_gpio"
#define WORD		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

bool mentions_lm343x(const char *text)
{
	return matches_any(lower(text), "*lm343* *rd169* *rd-169*");
}

static bool is_misspelt(const struct config_line *line)
{
	return mentions_lm343x(line->text) &&
	       !matches_any(line->key, "*_prefix kernel cmdline device_tree initramfs*");
}

/* For a line that is no dtparam: from the first word that is like a parameter, or NULL */
static const char *find_stray(const struct config_txt *config, const char *text)
{
	bool may_start = true;

	while (*(text += strcspn(text, WORD))) {
		const char *word = pool_copy(text, strspn(text, WORD));

		if (is_like_a_current(word) || (may_start && resembles(word, &config->parameters)))
			return text;
		may_start = matches_any(lower(word), "dt* device_tree* *par[am]*");
		text += strlen(word);
	}
	return NULL;
}

bool line_matters(const struct config_txt *config, const struct config_line *line)
{
	if (line->kind == CONFIG_COMMENT)
		return mentions_lm343x(line->text);
	return line->kind != CONFIG_SETTING || matches_any(line->key, KNOWN_KEYS) ||
	       is_misspelt(line) || find_stray(config, line->text);
}

static size_t count_commas(const char *text)
{
	size_t count = 0;

	for (; *text && !matches(text, " [#;]*"); text++)
		count += *text == ',';
	return count;
}

/*
 * The firmware may or may not accept such syntax. A chip in the running tree shows that it took
 * the overlay, but not that it took a current, or a parameter that lacks its comma.
 */
static void report_syntax(const struct config_line *line)
{
	bool is_mild = sys.devices.count && !matches_any(line->text, "*_ua=* *_ohms=*");

	if (count_commas(line->text) != count_commas(line->raw))
		problem("%s needs a comma before each parameter, and no space.\nWrite: %s",
			line->where, line->text);
	else
		report(is_mild ? NOTE : PROBLEM,
		       "%s has a space, quote, capital, comment or byte-order mark.\n"
		       "The firmware may misread that. Write: %s", line->where, line->text);
}

/* As several lines that fit, continued with dtparam= */
static const char *split_line(const char *text)
{
	struct strings items = split(text, ","), lines = {};

	list_for_each(item, &items) {
		const char **last = lines.count ? &lines.item[lines.count - 1] : NULL;

		if (last && strlen(*last) + strlen(*item) < LINE_LIMIT)
			*last = format("%s,%s", *last, *item);
		else
			strings_add(&lines, format("%s%s", last ? "dtparam=" : "", *item));
	}
	return join(&lines, "\n    ");
}

static void check_syntax(const struct config_line *line)
{
	if (!streq(line->text, line->raw))
		report_syntax(line);
	if (strlen(line->text) > LINE_LIMIT)
		problem("%s is longer than %d characters, so its tail is lost:\n    %s\n"
			"Split it:\n    %s", line->where, LINE_LIMIT, line->text + LINE_LIMIT,
			split_line(line->text));
}

static void read_setting(struct boot *boot, const struct config_line *line)
{
	const char *value = after(line->text, "=");

	if (streq(line->key, "dtoverlay")) {
		end_overlay(boot);
		start_overlay(boot, before(value, ",:"));
		read_parameters(boot, after(value, ",:"));
		if (boot->overlay.has_chip || mentions_lm343x(line->text))
			check_syntax(line);
	} else if (streq(line->key, "dtparam")) {
		if (boot->overlay.has_chip)
			check_syntax(line);
		read_parameters(boot, value);
	} else if (streq(line->key, "gpio")) {
		*list_append(&boot->gpio_lines) = *line;
	} else if (matches_any(line->key, KNOWN_KEYS)) {
		read_base_parameter(boot, line->key, value);
	} else if (is_misspelt(line)) {
		problem("%s is no setting that the firmware knows.\nIt must start with dtoverlay=",
			line->where);
	} else {
		add_stray(boot, STRAY_LINE, find_stray(boot->config, line->text) ?: line->text);
	}
}

/* After a skipped overlay, a current was meant for that one. */
static void skip_setting(struct boot *boot, const struct config_line *line, const char *filter)
{
	if (streq(line->key, "dtoverlay"))
		boot->has_skipped_overlay = true;
	else if (boot->overlay.has_chip && !boot->has_skipped_overlay &&
		 streq(line->key, "dtparam") && matches_any(line->text, "*max_ua=* *iref_ohms=*"))
		note("%s sets a current, but is under [%s].\n"
		     "Wherever that filter does not hold, %s goes without it.",
		     line->where, filter, boot->overlay.name);
}

void read_step(struct boot *boot, const struct config_step *step)
{
	const struct config_line *line = step->line;

	boot->step = step;
	boot->where = line->where;
	if (step->skipped_by)
		skip_setting(boot, line, step->skipped_by);
	else if (line->kind == CONFIG_SETTING)
		read_setting(boot, line);
	else if (line->kind == CONFIG_INCLUDE && !skip_prefix(line->raw, "include "))
		report_syntax(line);
	else if (line->kind == CONFIG_MISSING)
		note("%s includes %s, which does not exist.", line->where, line->text);
	else if (line->kind == CONFIG_DAMAGE)
		problem("%s", line->text);
}
