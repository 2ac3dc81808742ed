// SPDX-License-Identifier: GPL-2.0-only
/* Who uses each GPIO, PWM channel and I2C address. Only a conflict with a chip counts. */

#include "boot.h"

static const char move_advice[] =
	"Move one of them to a free pin, and name that in config.txt. An output needs\n"
	"one of GPIO 9 to 27, or of GPIO 0 to 8 if it is inverted.";

const char *header_pin_advice(uint32_t position)
{
	/* Only those positions that cannot be taken for a GPIO */
	static const uint8_t gpios[] = {
		[28] = 1, [29] = 5, [31] = 6, [32] = 12, [33] = 13, [35] = 19, [36] = 16, [37] = 26,
		[38] = 20, [40] = 21,
	};

	if (position >= ARRAY_SIZE(gpios) || !gpios[position])
		return "";
	return format("Pin %u of the header is GPIO %u.", position, gpios[position]);
}

/* What suits one model is no mistake in a line that may be meant for that model. */
enum level level_for_model(const struct boot *boot, bool suits_another)
{
	return suits_another && !sys.models.count && !boot->overlay.is_for_one_model ? NOTE :
										       PROBLEM;
}

void claim_gpios(struct boot *boot, uint64_t gpios, const char *user, bool is_chip)
{
	*list_append(&boot->gpios) = (struct claim){ gpios, NULL, user, is_chip };
}

bool check_gpio_claims(const struct boot *boot)
{
	const struct claim *first[GPIOS] = {};
	struct strings conflicts = {};
	uint64_t reported = 0;

	list_for_each(claim, &boot->gpios) {
		for (unsigned int gpio = 0; gpio < GPIOS; gpio++) {
			if (!(claim->gpios & ~reported & gpio_bit(gpio)))
				continue;
			if (!first[gpio]) {
				first[gpio] = claim;
			} else if (claim->is_chip || first[gpio]->is_chip) {
				strings_add(&conflicts,
					    format("GPIO %u is taken twice: by %s and by %s.",
						   gpio, first[gpio]->user, claim->user));
				reported |= gpio_bit(gpio);
			}
		}
	}
	if (reported)
		problem("%s\n%s", join(&conflicts, "\n"), move_advice);
	return reported || boot->has_channel_conflict;
}

void claim_channel(struct boot *boot, uint32_t channel, const char *user)
{
	const char *what = format("PWM channel %u", channel);

	list_for_each(claim, &boot->channels) {
		if (streq(claim->what, what)) {
			problem("%s is taken twice: by %s and by %s.\n"
				"GPIO 12 has channel 0, and GPIO 13 has channel 1.",
				what, claim->user, user);
			boot->has_channel_conflict = true;
		}
	}
	*list_append(&boot->channels) = (struct claim){ .what = what, .user = user };
}

void claim_address(struct boot *boot, const char *bus, uint32_t address, const char *user,
		   bool is_chip)
{
	const char *what = format("0x%02x on %s", address, bus_name(bus));

	*list_append(&boot->addresses) = (struct claim){ 0, what, user, is_chip };
}

static const char *address_advice(const char *conflict)
{
	if (strstr(conflict, " 0x28 "))
		return "An LM3435 has no other address. Move one of them to another bus.";
	if (strstr(conflict, "All Call"))
		return "A PCA9685 answers there from power-up, whatever its own address is.\n"
		       "Give the other device another address, or another bus.";
	if (!strstr(conflict, "i2c-pwm-pca9685a"))
		return "Set the PCA9685's pins to a free address, and name that with pca9685_addr.";
	return "lm3435-pca9685 adds its PCA9685 itself, so remove the other line.\n"
	       "For a second PCA9685, set its address pins, and name that address with addr.";
}

void check_address_claims(const struct boot *boot)
{
	struct strings reported = {};

	list_for_each(claim, &boot->addresses) {
		const struct claim *first = boot->addresses.item;
		const char *conflict;

		while (first < claim && !streq(first->what, claim->what))
			first++;
		if (streq(first->user, claim->user) || !(first->is_chip || claim->is_chip) ||
		    strings_has(&reported, claim->what))
			continue;
		strings_add(&reported, claim->what);
		conflict = format("The address %s is used twice: by %s and by %s.", claim->what,
				  first->user, claim->user);
		problem("%s\n%s", conflict, address_advice(conflict));
	}
}
