// SPDX-License-Identifier: GPL-2.0-only
/* The conditional filters of config.txt */

#include <string.h>

#include "config-txt.h"
#include "words.h"

/* The lines to go through to find the boots, and roughly the settings of all boots together */
#define STEP_LIMIT	1000000
#define COST_LIMIT	7000
#define BOOT_COST	10

/* Of a variable's filters, exactly one holds. "" stands for none of them. */
struct variable {
	const char *name;
	struct strings filters;
};

struct walk {
	const struct config_lines *lines;
	struct pi_models models;
	bool is_model_known;
	struct {
		struct variable *item;
		size_t count;
	} variables;
	/* For each line that is a filter */
	const char **types;
	bool *is_decided;
	/* For the boot at hand */
	struct strings holding;
	struct {
		size_t *item;
		size_t count;
	} in_force;
};

/* Filters of one type replace each other, and those of different types must all hold. */
static const char *type_of(const char *filter)
{
	return matches_any(filter, "pi[0-9]* cm[0-9]*") ? "model" :
	       matches(filter, "0x*") ? "serial" :
	       matches_any(filter, "boot_*[=&<>]* partition[=&<>]*") ? "expression" :
	       matches(filter, "gpio[0-9]*") ? "gpio" : before(filter, "=:");
}

/* Whether the model alone tells if it holds */
static bool is_decided(const char *filter)
{
	struct pi_models all = pi_models_named(NULL);

	list_for_each(model, &all)
		if (pi_model_matches(*model, filter))
			return true;
	return matches_any(filter, "all none") || streq(type_of(filter), "model");
}

/* Filters on one variable exclude each other, but two monitors can match two EDID filters. */
static void add_choice(struct walk *walk, const char *filter)
{
	const char *name = before(filter, "=");
	struct variable *variable = NULL;

	if (matches(filter, "0x*"))
		name = "0x";
	else if (!matches(name, "[a-z]*") || matches(name, "*[!a-z0-9_-]*"))
		name = filter;
	list_for_each(known, &walk->variables)
		if (streq(known->name, name))
			variable = known;
	if (!variable) {
		variable = list_append(&walk->variables);
		variable->name = name;
		strings_add(&variable->filters, "");
	}
	if (strings_has(&variable->filters, filter))
		return;
	/* A GPIO is either 0 or 1. */
	if (matches(name, "gpio[0-9]*") && variable->filters.count == 2)
		variable->filters.item[0] = filter;
	else
		strings_add(&variable->filters, filter);
}

static void find_variables(struct walk *walk)
{
	const struct config_line *lines = walk->lines->item;
	size_t count = walk->lines->count;

	walk->types = pool_alloc(count * sizeof(*walk->types));
	walk->is_decided = pool_alloc(count * sizeof(*walk->is_decided));
	for (size_t i = 0; i < count; i++) {
		if (lines[i].kind == CONFIG_FILTER) {
			walk->types[i] = type_of(lines[i].text);
			walk->is_decided[i] = is_decided(lines[i].text);
		}
	}
	/* An empty section does not make another boot. */
	for (size_t i = 0; i + 1 < count; i++)
		if (walk->types[i] && !walk->is_decided[i] && !streq(walk->types[i + 1], "all") &&
		    !streq(walk->types[i + 1], walk->types[i]))
			add_choice(walk, lines[i].text);
}

static const char *add_filter(const char *list, const char *filter)
{
	return format("%s%s[%s]", list, *list ? " " : "", filter);
}

static void choose(struct walk *walk, struct config_boot *boot, size_t combination)
{
	walk->holding = (struct strings){};
	walk->in_force.count = 0;
	boot->label = walk->models.count > 1 ? add_filter("", boot->model->name) : "";
	list_for_each(variable, &walk->variables) {
		const char *filter = variable->filters.item[combination % variable->filters.count];

		combination /= variable->filters.count;
		if (*filter) {
			strings_add(&walk->holding, filter);
			boot->label = add_filter(boot->label, filter);
		}
	}
}

/* Returns the state of the lines after it. */
static struct config_step apply_filter(struct walk *walk, const struct pi_model *model, size_t line)
{
	struct config_step state = { .under = "" };
	size_t *place = NULL;

	list_for_each(old, &walk->in_force)
		if (streq(walk->types[*old], walk->types[line]))
			place = old;
	if (streq(walk->lines->item[line].text, "all"))
		walk->in_force.count = 0;
	else
		*(place ?: list_append(&walk->in_force)) = line;

	list_for_each(i, &walk->in_force) {
		const char *filter = walk->lines->item[*i].text;

		if (walk->is_decided[*i] ? !pi_model_matches(model, filter) :
					   !strings_has(&walk->holding, filter))
			state.skipped_by = state.skipped_by ?: filter;
		else if (!walk->is_model_known || !walk->is_decided[*i])
			state.under = add_filter(state.under, filter);
	}
	return state;
}

/* Fills in the steps. Boots that return the same key need only one check. */
static const char *follow(struct walk *walk, struct config_boot *boot, size_t *cost)
{
	const struct pi_model *model = boot->model;
	char *applies = memset(pool_alloc(walk->lines->count + 1), '0', walk->lines->count);
	struct config_step state = { .under = "" };
	int depth = 0;

	list_for_each(line, walk->lines) {
		size_t index = line - walk->lines->item;

		if (depth || (state.skipped_by && line->kind == CONFIG_INCLUDE)) {
			depth += (line->kind == CONFIG_INCLUDE) - (line->kind == CONFIG_END);
		} else if (line->kind == CONFIG_FILTER) {
			state = apply_filter(walk, model, index);
		} else if (line->kind != CONFIG_END) {
			state.line = line;
			*list_append(&boot->steps) = state;
			applies[index] += !state.skipped_by;
			for (const char *c = line->text; !state.skipped_by && *c; c++)
				*cost += c == line->text || *c == ',';
		}
	}
	*cost += boot->steps.count / 10 + BOOT_COST;
	return format("%d %d %s", model->family, model->has_jack, applies);
}

struct config_boots config_boots(const struct config_lines *lines, struct pi_models models)
{
	struct walk walk = { .lines = lines, .models = models, .is_model_known = models.count };
	struct config_boots boots = {}, none = {};
	struct strings keys = {};
	size_t ways, total = 0;

	if (!models.count)
		walk.models = pi_models_named(NULL);
	find_variables(&walk);
	ways = walk.models.count;
	list_for_each(variable, &walk.variables) {
		ways *= variable->filters.count;
		if (ways > STEP_LIMIT / lines->count)
			return none;
	}
	for (size_t way = 0; way < ways && total <= COST_LIMIT; way++) {
		struct config_boot boot = { .model = walk.models.item[way % walk.models.count] };
		void *mark = pool_mark();
		size_t cost = 0;
		const char *key;

		choose(&walk, &boot, way / walk.models.count);
		key = follow(&walk, &boot, &cost);
		if (strings_has(&keys, key)) {
			pool_release(mark);
			continue;
		}
		strings_add(&keys, key);
		*list_append(&boots) = boot;
		total += cost;
	}
	return total <= COST_LIMIT ? boots : none;
}
