// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows dtoverlay and dtparam in order, as the firmware does. A parameter goes to the last
 * overlay before it, or else to the base tree, or else is lost in silence.
 */

#include "boot.h"

/* Raspberry Pi's own overlays have parameters of these names too. */
#define COMMON_PARAMETERS	"label trigger bus backlight"
#define LIST_WIDTH		70

void add_stray(struct boot *boot, int kind, const char *text)
{
	*list_append(&boot->strays) = (struct stray){ kind, text, boot->where };
}

/* The less is known of the overlay that a parameter went to, the more it must be like a chip's. */
static bool is_meant_for_a_chip(const struct stray *stray, const struct strings *names)
{
	if (stray->kind == STRAY_LOST)
		return resembles(stray->text, names);
	return is_like_a_current(stray->text) ||
	       (stray->kind == STRAY_LIKELY && nearest_name(stray->text, names, 0));
}

void report_strays(struct boot *boot)
{
	const struct strings *names = &boot->chip_parameters;

	list_for_each(stray, &boot->strays) {
		const char *name = before(stray->text, "=,");
		bool is_line = stray->kind == STRAY_LINE;
		bool is_spelt = strings_has(is_line ? &boot->config->parameters : names, name);

		if (report_boot_problems() >= PROBLEM_LIMIT)
			break;
		if (is_line)
			problem("%s is no setting that the firmware knows, so it is ignored.\n"
				"A parameter's line must start with dtparam=, as in: dtparam=%s\n"
				"%s", stray->where, stray->text,
				is_spelt ? "" : suggest(name, names));
		else if (stray->kind == STRAY_OVERLAY)
			problem("%s: %s is a parameter, and no overlay.\n"
				"Start the line with dtparam=", stray->where, name);
		else if (is_meant_for_a_chip(stray, names) && !is_base_parameter(boot, name, true))
			problem("%s: %s does not reach an lm343x overlay, and is lost.\n"
				"Put it after that overlay's line, before any other dtoverlay.\n%s",
				stray->where, name, is_spelt ? "" : suggest(name, names));
	}
}

static void report_unknown_parameter(const struct boot *boot, const char *name)
{
	const struct strings *names = &boot->overlay.parameters;
	const char *advice = suggest(name, names);
	struct strings list = {};
	size_t column = LIST_WIDTH;

	if (strings_has(&boot->chip_parameters, name))
		advice =
			"Put it straight after its own overlay's line, before any other dtoverlay.";
	list_for_each(known, names) {
		column = column + strlen(*known) < LIST_WIDTH ? column : 0;
		strings_add(&list, format("%s%s", column ? " " : "\n", *known));
		column += strlen(*known) + 1;
	}
	problem("%s: %s has no parameter '%s', so the firmware ignores it.\n%s\n%s%s", boot->where,
		boot->overlay.name, name, advice, names->count ? "It has:" : "", join(&list, ""));
}

static void set_parameter(struct boot *boot, const char *name, const char *value)
{
	struct overlay *overlay = &boot->overlay;

	if (overlay->is_ours && !check_value(boot, name, value))
		return;
	strings_add(&overlay->given, format("%s=%s", name, value));
	if (!overlay_set(overlay->tree, name, value, NULL) && overlay->has_chip)
		problem("%s cannot take %s=%s.\n"
			"A number must be plain and whole, with no unit and no leading 0.",
			overlay->name, name, value);
	if (overlay->on_base)
		overlay_set(overlay->on_base, name, value, NULL);
	if (overlay->is_listed)
		read_stock_parameter(boot, name, value);
}

static void lose_parameter(struct boot *boot, const char *name, const char *value)
{
	if (!*boot->overlay.name || boot->overlay.tree) {
		add_stray(boot, STRAY_LOST, name);
		return;
	}
	if (streq(boot->step->line->key, "dtparam") && !matches_any(name, COMMON_PARAMETERS))
		add_stray(boot, STRAY_LIKELY, name);
	else
		add_stray(boot, STRAY_UNLIKELY, name);
	read_stock_parameter(boot, name, value);
}

static void read_parameter(struct boot *boot, const char *name, const char *value)
{
	const struct overlay *overlay = &boot->overlay;

	if (!*name)
		report(overlay->has_chip ? PROBLEM : NOTE,
		       "%s has the value '%s', but no parameter's name before it.",
		       boot->where, value);
	else if (strings_has(&overlay->parameters, name))
		set_parameter(boot, name, value);
	/* The overlays of I2C devices have parameters that are named like the base tree's. */
	else if (!overlay->tree && overlay->bus && matches_any(name, "i2c[01] i2c_csi_dsi*"))
		read_stock_parameter(boot, name, value);
	else if (is_base_parameter(boot, name, false))
		read_base_parameter(boot, name, value);
	else if (mentions_lm343x(name))
		problem("%s has '%s' as a parameter.\nAn overlay needs a line of its own,\n"
			"which starts with dtoverlay=", boot->where, name);
	else if (!overlay->has_chip)
		lose_parameter(boot, name, value);
	else if (!is_base_parameter(boot, name, true))
		report_unknown_parameter(boot, name);
}

void read_parameters(struct boot *boot, const char *list)
{
	struct strings items = split(list, ",");

	if (matches_any(boot->step->under, "*[[]pi* *[[]cm* *[[]board-type=*"))
		boot->overlay.is_for_one_model = true;
	list_for_each(item, &items)
		read_parameter(boot, before(*item, "="),
			       strchr(*item, '=') ? after(*item, "=") : "on");
}

static const char *find_file(const char *name)
{
	list_for_each(place, &sys.places)
		if (is_readable(format("%s%s.dtbo", *place, name)))
			return format("%s%s.dtbo", *place, name);
	return NULL;
}

static void read_overlay_file(struct boot *boot, struct overlay *overlay)
{
	const char *suffix = boot->model->family == PI5 ? "-pi5" : "";
	const char *path = find_file(format("%s%s", overlay->name, suffix)) ?:
			   find_file(overlay->name);

	/* FAT finds our own file under a name with capitals, and would hide the mistake. */
	if (!path || matches_any(lower(overlay->name), BUILTIN_OVERLAYS))
		return;
	overlay->tree = read_dtb(path);
	if (!overlay->tree) {
		note("%s cannot be read, or is no compiled overlay.", path);
		return;
	}
	overlay->has_chip = find_chips(overlay->tree->root).count;
	overlay->on_base = boot->base && overlay->stock ? read_dtb(path) : NULL;
	if (overlay->on_base && !overlay_link(overlay->on_base, boot->base))
		overlay->on_base = NULL;
}

static void report_loading(const struct boot *boot, const struct overlay *overlay)
{
	const char *name = overlay->name;

	if (overlay->is_ours && strings_has(&boot->loaded, name)) {
		problem("%s loads %s a second time.\nKeep one of the lines.", boot->where, name);
	} else if (overlay->has_chip) {
		ok("%s loads %s%s.", boot->where, name,
		   overlay->is_ours ? "" : ", which has an LM3435 or LM3431");
		if (*boot->step->under)
			note("%s is under %s, which may or may not apply.", boot->where,
			     boot->step->under);
	} else if (!overlay->tree && mentions_lm343x(name)) {
		problem("%s: there is no overlay '%s'.\nWrite %s,\n"
			"in lower case and with no suffix.\n"
			"An overlay of your own must be compiled, and beside the others.",
			boot->where, name, describe_choices(split(BUILTIN_OVERLAYS, " ")));
	}
}

void start_overlay(struct boot *boot, const char *name)
{
	struct overlay *overlay = &boot->overlay;

	*overlay = (struct overlay){ .name = name, .tree = overlay_builtin(name) };
	boot->has_skipped_overlay = false;
	overlay->is_ours = overlay->tree;
	overlay->has_chip = overlay->is_ours;
	if (*name && !overlay->is_ours) {
		find_stock(overlay, boot->model);
		read_overlay_file(boot, overlay);
	}
	if (overlay->tree) {
		overlay->alone = tree_stand_in();
		overlay_link(overlay->tree, overlay->alone);
		overlay->parameters = overlay_parameters(overlay->tree);
	} else if (strings_has(&boot->config->parameters, before(name, "="))) {
		add_stray(boot, STRAY_OVERLAY, name);
	}
	report_loading(boot, overlay);
}

/* For an overlay that is not merged into the base tree: from stock.c, and from its own file */
static void claim_without_base(struct boot *boot, const struct overlay *overlay, const char *user)
{
	struct claims claims = overlay->tree ? tree_claims(overlay->alone) : (struct claims){};
	uint64_t gpios = stock_gpios(overlay);

	list_for_each(claim, &claims)
		gpios |= claim->gpios;
	boot->has_moved_spi0 |= matches(overlay->stock, "spi0-*");
	if (strings_has(&overlay->pins, "spi"))
		boot->spi0_user = user;
	if (streq(overlay->stock, "i2c1"))
		boot->i2c1_gpios = gpios;
	else
		claim_gpios(boot, gpios, user, false);
	if (streq(overlay->stock, "i2c1") || streq(overlay->bus, "i2c1"))
		read_base_parameter(boot, "i2c_arm", "on");
	if (!overlay->tree && (!overlay->is_listed || strings_has(&overlay->pins, "?")))
		strings_add(&boot->unknown, overlay->name);
}

/* An overlay's parameters end at the next dtoverlay, or with config.txt. */
void end_overlay(struct boot *boot)
{
	struct overlay *overlay = &boot->overlay;
	const char *user = format("dtoverlay=%s", overlay->name);

	if (overlay->tree)
		overlay_merge(overlay->tree, overlay->alone, user);
	if (overlay->has_chip)
		check_chips(boot);
	if (!overlay->stock)
		return;
	strings_add(&boot->others, overlay->stock);
	if (overlay->bus && (overlay->given_address || overlay->address))
		claim_address(boot, overlay->bus, overlay->given_address ?: overlay->address, user,
			      false);
	if (streq(overlay->stock, "pwm-ir-tx") && boot->model->family != PI5)
		claim_channel(boot, 0, overlay->stock);
	/* The firmware fills in these pins itself, so no tree has them. */
	if (strings_has(&overlay->pins, "uart"))
		claim_gpios(boot, parse_gpios("14-15"), user, false);
	if (!overlay->on_base || !overlay_merge(overlay->on_base, boot->base, user))
		claim_without_base(boot, overlay, user);
}
