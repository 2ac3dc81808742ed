// SPDX-License-Identifier: GPL-2.0-only
/* Collects the findings, once each however many boots have them, and prints them. */

#include <stdlib.h>

#include "doctor.h"
#include "lib/json.h"

/* Not in the pool, which is released after each boot */
static struct finding {
	struct finding *next;
	enum level level;
	char *text;
	const char *example;	/* the label of the first boot that has it */
	size_t boots, last_boot;
} *findings;

static const char *boot_label;
static size_t boots, boot_problems;

void report(enum level level, const char *fmt, ...)
{
	struct finding **link, *finding;
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);
	boot_problems += level == PROBLEM;

	for (link = &findings; (finding = *link); link = &finding->next)
		if (finding->level == level && streq(finding->text, text))
			break;
	if (!finding) {
		finding = calloc(1, sizeof(*finding) + strlen(text) + 1);
		if (!finding)
			die("%m");
		*finding = (struct finding){ .level = level, .example = boot_label };
		finding->text = memcpy(finding + 1, text, strlen(text));
		*link = finding;
	}
	if (boot_label && finding->last_boot != boots) {
		finding->last_boot = boots;
		finding->boots++;
	}
}

void report_start_boot(const char *label)
{
	boot_label = label;
	boot_problems = 0;
	boots++;
}

size_t report_boot_problems(void)
{
	return boot_problems;
}

/* Returns how many problems the boots had. */
size_t report_end_boots(void)
{
	size_t count = 0;

	boot_label = NULL;
	for (struct finding *finding = findings; finding; finding = finding->next)
		count += finding->level == PROBLEM && finding->boots;
	return count;
}

struct strings report_loaded(bool by_every_boot)
{
	struct strings list = {};

	for (struct finding *finding = findings; finding; finding = finding->next)
		if (finding->level == LOADED && (!by_every_boot || finding->boots == boots))
			strings_add(&list, finding->text);
	return list;
}

static struct strings lines_of(const struct finding *finding)
{
	struct strings lines = split(finding->text, "\n");
	const char *example = finding->example;

	if (finding->level == PROBLEM && example && finding->boots < boots)
		strings_add(&lines, format("Not every model or boot has this. It arises %s.",
					   *example ? format("with %s", example) :
						      "where no filter holds"));
	return lines;
}

static void print_finding(enum level level, struct strings lines, struct json_object *array)
{
	const char *name = level == OK ? "ok" : level == NOTE ? "note" : "PROBLEM";
	struct strings advice = { lines.item + 1, lines.count - 1 };

	if (array) {
		struct json_object *object = json_add(array, NULL, json_object_new_object());

		json_add_text(object, "level", lower(name));
		json_add_text(object, "message", lines.item[0]);
		json_add_strings(object, "advice", &advice);
		return;
	}
	say("%-8s %s", name, lines.item[0]);
	list_for_each(line, &advice)
		say("%-8s %s", "", *line);
}

/* Returns the exit status. */
int report_print(void)
{
	struct json_object *array = want_json ? json_object_new_array() : NULL;
	int count = 0;

	for (struct finding *finding = findings; finding; finding = finding->next) {
		if (finding->level != LOADED)
			print_finding(finding->level, lines_of(finding), array);
		count += finding->level == PROBLEM || finding->level == UNREAD;
	}
	if (array) {
		struct json_object *root = json_object_new_object();

		json_add(root, "problems", json_object_new_int(count));
		json_add(root, "findings", array);
		json_print(root);
	} else if (count > 1) {
		say("%d problems. Start with the first.", count);
	} else {
		say(count ? "1 problem." : "No problem found.");
	}
	return count ? EXIT_FAILURE : EXIT_SUCCESS;
}
