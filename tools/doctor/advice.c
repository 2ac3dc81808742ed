// SPDX-License-Identifier: GPL-2.0-only
/* What a mistyped name was meant to be, and advice that both config.txt and sysfs lead to */

#include <ctype.h>

#include "doctor.h"

/* The kernel's own, of which the first few can be modules. Drivers add others. */
#define MODULAR_TRIGGERS "timer oneshot heartbeat backlight gpio default-on transient pattern " \
			 "netdev activity tty usbport input input-events actpwr"
#define TRIGGERS	MODULAR_TRIGGERS " none cpu cpu0 mmc0 panic disk-activity disk-read " \
			"disk-write flash torch mtd rfkill-any rfkill-none rfkill0 audio-mute"

/* As one word of a command that the user is told to run */
const char *quote(const char *word)
{
	struct strings parts = {};
	char *rest = format("%s", word);

	if (!matches(word, "*[!A-Za-z0-9_+.,:@/=-]*"))
		return word;
	while (rest)
		strings_add(&parts, strsep(&rest, "'"));
	return format("'%s'", join(&parts, "'\\''"));
}

const char *describe_choices(struct strings choices)
{
	const char *last = choices.count ? choices.item[--choices.count] : "";

	return choices.count ? format("%s or %s", join(&choices, ", "), last) : last;
}

/* A line of advice, or "" */
const char *suggest(const char *word, const struct strings *names)
{
	size_t length = 0;
	const char *name;

	while (isalnum((unsigned char)word[length]) || word[length] == '_' || word[length] == '-')
		length++;
	name = nearest_name(pool_copy(word, length), names, 1 + length / 4);
	if (!name)
		return "";
	return format("Did you mean %s?%s", name,
		      ends_with(name, "_ua") ? " It is in microamperes." : "");
}

/* No setting of the firmware, and no parameter of its overlays, is named like this. */
bool is_like_a_current(const char *word)
{
	return matches_any(format("_%s", lower(word)),
			   "*_max[um]a *_min[um]a *_max_ma *_min_ma ?*_ua *_iref*");
}

/* The limit is tight, as the word may be right for something else. */
bool resembles(const char *word, const struct strings *names)
{
	return is_like_a_current(word) || nearest_name(word, names, strlen(word) > 4);
}

/* Each GPIO is optional, so the drivers take a misspelt one for a wire that is not there. */
void check_gpio_names(const char *who, struct node *chip)
{
	struct nodes nodes = node_family(chip);

	list_for_each(node, &nodes) {
		struct strings known = split(*node != chip ? "ctrl-gpios" :
			"enable-gpios fault-gpios sync-gpios dly-gpios ledoff-gpios", " ");

		list_for_each(property, &(*node)->properties) {
			const char *name = property->name, *meant = nearest_name(name, &known, 3);

			if (node_is_enabled(*node) && !strings_has(&known, name) &&
			    (meant || strstr(lower(name), "gpio")))
				problem("%s has the property %s%s%s, which the driver ignores.\n"
					"Write %s in the overlay.", who, name,
					*node == chip ? "" : " in ",
					*node == chip ? "" : (*node)->name,
					meant ?: describe_choices(known));
		}
	}
}

void note_no_minimum(const char *who, const char *setting, const char *colours)
{
	if (!*colours)
		return;
	sys.has_noted_minimum = true;
	note("%s has no %s for:%s.\n"
	     "The driver may then dim below the least current that the converter regulates.\n"
	     "lm343x config works that current out from the board's parts.", who, setting, colours);
}

const char *trigger_module(const char *trigger)
{
	if (matches_any(trigger, "flash torch"))
		return "ledtrig-camera";
	return matches_any(trigger, MODULAR_TRIGGERS) ? format("ledtrig-%s", trigger) : NULL;
}

/* The trigger of which this is a misspelling, among the kernel's own and those given, or NULL */
const char *trigger_meant(const char *trigger, const struct strings *known)
{
	struct strings all = split(format(TRIGGERS " %s", join(known, " ")), " ");
	const char *meant = nearest_name(trigger, &all, 1 + (strlen(trigger) > 6));

	/* As mmc1 and cpu2 are not */
	if (strings_has(&all, trigger) || (meant && matches(trigger, "*[0-9]") &&
					   streq(before(meant, "0123456789"),
						 before(trigger, "0123456789"))))
		return NULL;
	return meant;
}
