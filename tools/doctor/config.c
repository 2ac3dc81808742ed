// SPDX-License-Identifier: GPL-2.0-only
/* Checks config.txt for every boot that it can give. */

#include "boot.h"

/* Returns whether two users have one pin. With no chip, no mistake can harm one. */
static bool check_boot(const struct config_txt *config, const struct config_boot *steps)
{
	struct boot boot = { .config = config, .model = steps->model, .overlay.name = "" };
	bool has_conflict;

	report_start_boot(steps->label);
	start_base(&boot);
	list_for_each(step, &steps->steps)
		if (report_boot_problems() < PROBLEM_LIMIT)
			read_step(&boot, step);
	end_overlay(&boot);
	if (!boot.loaded.count)
		return false;

	report_strays(&boot);
	/* A running kernel tells who has each pin. */
	if (boot.unknown.count && !sys.devices.count)
		note("The pins of these overlays are not known: %s.\n"
		     "Run this again on the Pi, after the reboot.", join(&boot.unknown, " "));
	claim_base(&boot);
	list_for_each(pins, &boot.chips)
		check_levels(&boot, pins);
	has_conflict = check_gpio_claims(&boot);
	check_address_claims(&boot);
	return has_conflict;
}

static bool is_in_unused_config(void)
{
	struct config_txt unused = { in_root("/boot/config.txt"), is_readable, .lines = {} };

	if (!sys.is_installation || streq(sys.config, unused.path) || !is_readable(unused.path))
		return false;
	config_read(&unused);
	list_for_each(line, &unused.lines)
		if (line->kind == CONFIG_SETTING && mentions_lm343x(line->text))
			return true;
	return false;
}

static void explain_no_chip(const struct config_boot *boot, bool has_problem)
{
	const struct config_step *inactive = NULL;

	list_for_each(step, &boot->steps)
		if ((step->line->kind == CONFIG_COMMENT ||
		     (step->line->kind == CONFIG_SETTING && step->skipped_by)) &&
		    mentions_lm343x(step->line->text))
			inactive = step;

	if (sys.devices.count)
		note("%s loads no lm343x overlay, so the chip comes from another.", sys.config);
	else if (inactive && inactive->line->kind == CONFIG_COMMENT)
		problem("%s is commented out.", inactive->line->where);
	else if (inactive)
		problem("%s is under [%s], which does not apply to this %s. Put [all] above it.",
			inactive->line->where, inactive->skipped_by,
			*sys.model ? sys.model : "machine");
	else if (is_in_unused_config())
		problem("The line is in %s/boot/config.txt, which the firmware never reads.\n"
			"Move it to %s.", sys.root, sys.config);
	else if (!has_problem)
		problem("%s loads no lm343x overlay.\nAdd dtoverlay=%s under [all],\nand reboot.\n"
			"An overlay of your own must be compiled, and beside the others.",
			sys.config, describe_choices(split(BUILTIN_OVERLAYS, " ")));
}

static void check_boots(const struct config_txt *config, const struct config_boots *boots)
{
	bool has_conflict = false, has_problem;
	struct strings loaded;

	list_for_each(boot, boots) {
		void *mark = pool_mark();

		has_conflict |= check_boot(config, boot);
		pool_release(mark);
	}
	has_problem = report_end_boots();
	loaded = report_loaded(false);
	sys.certain_chips = report_loaded(true);
	list_for_each(chip, &loaded)
		if (matches_any(before(*chip, "="), BUILTIN_OVERLAYS))
			strings_add(&sys.overlays, before(*chip, "="));

	if (!loaded.count)
		explain_no_chip(boots->item, has_problem);
	else if (!has_conflict)
		ok("config.txt shows no pin conflict.");
}

void check_config(void)
{
	struct config_txt config = { .path = sys.config, .may_open = is_readable };
	struct config_lines lines = {};
	struct config_boots boots;
	bool has_comment = false;

	config_read(&config);
	if (config.refusal) {
		problem("%s\nThat is far more than any config.txt, so nothing was checked.",
			config.refusal);
		return;
	}
	list_for_each(line, &config.lines) {
		bool is_comment = line->kind == CONFIG_COMMENT;

		if (!(is_comment && has_comment) && line_matters(&config, line)) {
			*list_append(&lines) = *line;
			has_comment |= is_comment;
		}
	}
	boots = config_boots(&lines, sys.models);
	if (!boots.count) {
		problem("The filters of %s combine in too many ways, so it was not checked.\n"
			"Name the model with --model, or check a copy with one board's sections.",
			sys.config);
		return;
	}
	/* A file that could not be read whole may have any prefix. */
	if (config.is_damaged)
		strings_add(&sys.places, format("%s/overlays/", config.folder));
	else
		sys.places = find_places(&config, sys.models);
	check_boots(&config, &boots);
}
