// SPDX-License-Identifier: GPL-2.0-only
/*
 * The level of a chip's pins before its driver loads: first the pull that a pin has from reset,
 * and then what the gpio= lines make of it.
 */

#include "boot.h"

/* GPIO 0 to 8 are pulled up from reset, and the rest of the header down. */
#define LAST_PULLED_UP	8

/* Levels are "high", "low" or NULL. */
struct preset {
	const char *mode, *drive, *pull, *where;
};

/* Of one chip's outputs */
struct resting {
	struct strings on;		/* a sentence for each that rests at its on level */
	struct strings missing;		/* the gpio= lines that those lack */
	bool is_enable_off, is_other_off, is_other_on;
};

/* From lines such as gpio=17-19,22=op,dh */
static struct preset find_preset(const struct boot *boot, uint32_t gpio)
{
	struct preset preset = { .mode = "" };

	list_for_each(line, &boot->gpio_lines) {
		const char *value = after(line->text, "=");
		struct strings ranges = split(before(value, "="), ",");
		struct strings attributes = split(after(value, "="), ",");
		uint64_t gpios = 0;

		list_for_each(range, &ranges)
			gpios |= parse_gpios(*range);
		if (!(gpios & gpio_bit(gpio)))
			continue;
		preset.where = line->where;
		list_for_each(word, &attributes) {
			if (matches_any(*word, "ip op a[0-8]"))
				preset.mode = *word;
			else if (matches(*word, "d[hl]"))
				preset.drive = streq(*word, "dh") ? "high" : "low";
			else if (matches(*word, "p[ud]"))
				preset.pull = streq(*word, "pu") ? "high" : "low";
			else if (matches_any(*word, "pn np"))
				preset.pull = NULL;
		}
	}
	return preset;
}

/* The level that the gpio= lines give an output, or NULL */
static const char *preset_level(struct boot *boot, const struct chip_pin *pin,
				const struct preset *preset, const char *on)
{
	/* The PWM's own function, which idles low */
	if (streq(pin->role, "pwm") && matches(preset->mode, pin->gpio < 18 ? "a0" : "a[35]"))
		return "low";
	if (*preset->mode == 'a' || (streq(preset->mode, "op") && !preset->drive)) {
		claim_gpios(boot, gpio_bit(pin->gpio), preset->where, false);
		return NULL;
	}
	/* An input drives this level as soon as the overlay makes it an output. */
	return streq(preset->mode, "op") || streq(preset->drive, on) ? preset->drive : preset->pull;
}

static void check_output(struct boot *boot, const struct chip_pin *pin, const struct preset *preset,
			 struct resting *resting)
{
	const char *on = pin->is_active_low ? "low" : "high";
	const char *level = preset_level(boot, pin, preset, on);
	const char *remedy = format("gpio=%u=op,%s", pin->gpio, pin->is_active_low ? "dh" : "dl");
	bool is_enable = streq(pin->role, "enable");

	if (streq(level, on))
		problem("%s sets GPIO %u %s, which switches %s on.\n"
			"That can light an LED at full current until the driver loads.\n"
			"Preset it with %s, or not at all.",
			preset->where, pin->gpio, on, pin->name, remedy);

	if (pin->gpio > LAST_HEADER_GPIO) {
		note("%s is GPIO %u, whose pull from reset is not checked.\n"
		     "Give it a resistor that holds it off.", pin->name, pin->gpio);
	} else if ((pin->gpio <= LAST_PULLED_UP) == pin->is_active_low) {
		resting->is_enable_off |= is_enable;
		resting->is_other_off |= !is_enable;
	} else {
		resting->is_other_on |= !is_enable;
		strings_add(&resting->on, format("%s is GPIO %u, which is %s while the Pi boots.",
						 pin->name, pin->gpio, on));
		if (!level || streq(level, on))
			strings_add(&resting->missing, remedy);
	}
}

/* A preset comes seconds after power, so it is enough only if another pin keeps the LEDs dark. */
static void report_resting(const struct resting *resting)
{
	static const char move[] =
		"Put a plain output on GPIO 9 to 27, and an inverted one on GPIO 0 to 8.";
	const char *pins = join(&resting->on, "\n");

	if (!resting->is_enable_off && (resting->is_other_on || !resting->is_other_off))
		problem("%s\nThat can light an LED at full current until the driver loads.\n%s\n"
			"A gpio= line does not help: it acts seconds after power comes on.",
			pins, move);
	else if (resting->missing.count)
		problem("%s\nThat is its on level, so only the chip's other pins keep it dark.\n"
			"%s\nOr hold it off with a resistor, and add these lines:\n    %s",
			pins, move, join(&resting->missing, "\n    "));
	else
		note("%s\ngpio= switches it off only seconds after power comes on.\n"
		     "Until then, only a resistor holds it off.", pins);
}

void check_levels(struct boot *boot, const struct chip_pins *pins)
{
	struct resting resting = {};

	list_for_each(pin, pins) {
		struct preset preset = find_preset(boot, pin->gpio);

		if (!matches_any(pin->role, "fault sync dly ledoff"))
			check_output(boot, pin, &preset, &resting);
		/* The chip or its buffer drives these, so the Pi must not. */
		else if (matches_any(preset.mode, "op a?") || streq(preset.pull, "high"))
			claim_gpios(boot, gpio_bit(pin->gpio), preset.where, false);
	}
	if (resting.on.count)
		report_resting(&resting);
}
