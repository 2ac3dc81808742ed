// SPDX-License-Identifier: GPL-2.0-only
/* The chips that an overlay adds, be it one of ours or the user's own, with its parameters set */

#include "boot.h"

#define PWM_GPIOS	(gpio_bit(12) | gpio_bit(13) | gpio_bit(18) | gpio_bit(19))
#define ODD_GPIOS	0xaaaaaaaaaaaaaaaaULL

const char *chip_of(const struct node *node)
{
	struct strings names = node_strings(node, "compatible");

	list_for_each(name, &names)
		if (matches(*name, "ti,lm343[15]"))
			return after(*name, ",");
	return NULL;
}

struct nodes find_chips(struct node *root)
{
	struct nodes all = node_family(root), chips = {};

	list_for_each(node, &all)
		if (chip_of(*node))
			*list_append(&chips) = *node;
	return chips;
}

static void add_pin(const struct boot *boot, struct chip_pins *pins, const char *role,
		    uint32_t gpio, uint32_t flags)
{
	const struct overlay *overlay = &boot->overlay;
	const char *name = format(overlay->is_ours ? "%s's %s_pin" : "%s's %s pin", overlay->name,
				  role);

	if (gpio <= boot->model->last_gpio)
		*list_append(pins) = (struct chip_pin){ role, gpio, flags & 1, name };
	else
		problem("%s is GPIO %u, which is not on the header.\n"
			"Name a pin by its GPIO number, from 0 to %d.\n%s",
			name, gpio, LAST_HEADER_GPIO, header_pin_advice(gpio));
}

/* A parameter that sets one cell of a deleted property makes it anew, with no controller. */
static bool has_reference(const struct overlay *overlay, const struct node *node, const char *name)
{
	if (tree_cells(node, name) && !tree_cell(node, name, 0))
		problem("One parameter of %s takes %s away, and a later one sets it.\n"
			"The driver refuses that. Remove one of them.", overlay->name, name);
	return tree_cell(node, name, 0);
}

static void add_gpio(const struct boot *boot, struct chip_pins *pins, const char *role,
		     const struct node *node, const char *name)
{
	if (has_reference(&boot->overlay, node, name) && tree_cells(node, name) > 1 &&
	    is_header_gpio(boot->overlay.alone, tree_cell(node, name, 0)))
		add_pin(boot, pins, role, tree_cell(node, name, 1), tree_cell(node, name, 2));
}

/* Only pinctrl tells on which pin a PWM channel comes out: the chip's, or else the PWM's. */
static void add_pwm(const struct boot *boot, struct chip_pins *pins, const struct node *chip)
{
	struct tree *tree = boot->overlay.alone;
	const struct node *pwm = tree_phandle(tree, tree_cell(chip, "pwms", 0));
	uint64_t of_channel = tree_cell(chip, "pwms", 1) % 2 ? ODD_GPIOS : ~ODD_GPIOS;
	uint64_t gpios = pinctrl_gpios(tree, chip, true) & PWM_GPIOS ?:
			 pinctrl_gpios(tree, pwm, true) & PWM_GPIOS & of_channel;

	if (has_reference(&boot->overlay, chip, "pwms") && gpios && pwm &&
	    matches_any(pwm->name, "&pwm &pwm0 &rp1_pwm0"))
		add_pin(boot, pins, "pwm", __builtin_ctzll(gpios), tree_cell(chip, "pwms", 3));
}

/* GPIO 18 and 19 are channels 2 and 3 on a Pi 5, but 0 and 1 on earlier models. */
static void check_pwm(struct boot *boot, uint32_t gpio, uint32_t channel)
{
	uint32_t earlier = gpio % 2, on_pi5 = earlier + (gpio >= 18 ? 2 : 0);
	enum level level = level_for_model(boot, channel == earlier || channel == on_pi5);

	if (boot->model->family == PI5 && channel != on_pi5)
		report(level, "On a Pi 5, GPIO %u is PWM channel %u.\n"
		       "Put pwm_channel=%u after pwm_pin=%u.", gpio, on_pi5, on_pi5, gpio);
	else if (boot->model->family != PI5 && channel != earlier)
		report(level, "Before the Pi 5, GPIO %u has no PWM channel %u.\n"
		       "On those models, leave pwm_channel out.", gpio, channel);
	else
		claim_channel(boot, channel, boot->overlay.name);
	boot->pwm_user = boot->overlay.name;
}

static void check_colours(const struct boot *boot, struct chip_pins *pins, struct node *chip)
{
	const struct overlay *overlay = &boot->overlay;
	struct nodes nodes = node_family(chip);
	bool has_colour = false, is_pulsed = false;
	const char *without = "";

	list_for_each(node, &nodes) {
		uint32_t colour = tree_cell(*node, "reg", 0);

		if (*node == chip || !tree_cells(*node, "reg") || colour >= NUM_COLOURS ||
		    !node_is_enabled(*node))
			continue;
		has_colour = true;
		is_pulsed |= node_get(*node, "ctrl-gpios") || node_get(*node, "pwms");
		if (!node_get(*node, "ti,min-microamp"))
			without = format("%s %s", without, colour_names[colour]);
		add_gpio(boot, pins, colour_names[colour], *node, "ctrl-gpios");
	}
	if (!has_colour && overlay->is_ours)
		problem("With no_red, no_green and no_blue, %s has no colour left.\n"
			"Name only the colours that the board lacks.", overlay->name);
	else if (!has_colour)
		problem("%s's LM3435 has no colour.\n"
			"It needs a node from led@0 to led@2 that is not disabled.", overlay->name);
	note_no_minimum(overlay->name, overlay->is_ours ? "min_ua" : "ti,min-microamp", without);
	if (has_colour && !is_pulsed)
		note("%s has an external sequence.\n"
		     "Its LEDs must stand the resistors' current for two pulses at each power-up,\n"
		     "whatever their limits are, and for longer if the bus fails.", overlay->name);
}

static void check_chip(struct boot *boot, struct node *chip, bool is_repeated)
{
	struct strings roles = split("enable fault sync dly ledoff", " ");
	struct chip_pins pins = {};

	add_pwm(boot, &pins, chip);
	list_for_each(role, &roles)
		add_gpio(boot, &pins, *role, chip, format("%s-gpios", *role));
	if (streq(chip_of(chip), "lm3435"))
		check_colours(boot, &pins, chip);
	check_gpio_names(boot->overlay.name, chip);
	if (is_repeated)
		return;

	list_for_each(pin, &pins) {
		claim_gpios(boot, gpio_bit(pin->gpio), pin->name, true);
		if (streq(pin->role, "pwm"))
			check_pwm(boot, pin->gpio, tree_cell(chip, "pwms", 1));
	}
	*list_append(&boot->chips) = pins;
	strings_add(&boot->loaded, boot->overlay.name);
	list_for_each(name, &boot->overlay.parameters)
		strings_add(&boot->chip_parameters, *name);
	report(LOADED, "%s=%s", boot->overlay.name, chip_of(chip));
}

static void claim_addresses(struct boot *boot, const struct overlay *overlay)
{
	const char *name = overlay->name, *bus = last_value(&overlay->given, "bus") ?: "i2c1";
	uint32_t sensor = overlay_get(overlay->tree, "sensor_addr", 0);
	uint32_t pca9685 = overlay_get(overlay->tree, "pca9685_addr", 0);

	use_bus(boot, bus);
	if (sensor)
		claim_address(boot, bus, sensor, format("%s's BH1750", name), false);
	else
		claim_address(boot, bus, LM3435_ADDRESS, format("%s's LM3435", name), true);
	if (!pca9685)
		return;
	claim_address(boot, bus, pca9685, format("%s's PCA9685", name), true);
	claim_address(boot, bus, PCA9685_ALL_CALL,
		      format("the LED All Call of %s's PCA9685", name), true);
}

void check_chips(struct boot *boot)
{
	const struct overlay *overlay = &boot->overlay;
	struct nodes merged = find_chips(overlay->alone->root);
	struct nodes dormant = find_chips(overlay->tree->root);
	bool is_repeated = overlay->is_ours && strings_has(&boot->loaded, overlay->name);

	list_for_each(chip, &merged) {
		if (node_is_enabled(*chip))
			check_chip(boot, *chip, is_repeated);
		else
			*list_append(&dormant) = *chip;
	}
	list_for_each(chip, &dormant)
		note("%s has a disabled %s node.", overlay->name, chip_of(*chip));
	if (!overlay->is_ours)
		return;
	if (strings_has(&overlay->parameters, "bus"))
		claim_addresses(boot, overlay);
	check_combinations(overlay);
}
