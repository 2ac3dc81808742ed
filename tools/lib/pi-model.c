// SPDX-License-Identifier: GPL-2.0-only

#include "pi-model.h"
#include "words.h"

static const struct pi_model models[] = {
	{ "pi4", "board-type=0x11", "*Pi 4*", "bcm2711-rpi-4-b", PI4, true, 27 },
	{ "pi5", "board-type=0x17", "*Pi 5*", "bcm2712-rpi-5-b", PI5, false, 27 },
	{ "pi3", "", "*Pi 3*", "bcm2710-rpi-3-b", PI3, true, 27 },
	{ "pi400", "pi4 board-type=0x13", "*Pi 400*", "bcm2711-rpi-400", PI4, false, 27 },
	{ "cm4", "pi4 board-type=0x14", "*Module 4*", "bcm2711-rpi-cm4", PI4, false, 27 },
	{ "cm4s", "pi4 board-type=0x15", "*Module 4S*", "bcm2711-rpi-cm4s", PI4, false, 45 },
	{ "pi500", "pi5 board-type=0x19", "*Pi 500*", "bcm2712-rpi-500", PI5, false, 27 },
	{ "cm5", "pi5 board-type=0x18", "*Module 5*", "bcm2712-rpi-cm5-cm5io", PI5, false, 27 },
	{ "cm5", "pi5 board-type=0x1a", "*Module 5 Lite*", "bcm2712-rpi-cm5l-cm5io",
	  PI5, false, 27 },
	{ "pi3+", "pi3", "*Pi 3*[P+]*", "bcm2710-rpi-3-b-plus", PI3, true, 27 },
	{ "pi0", "", "*Zero*", "bcm2708-rpi-zero", PI3, false, 27 },
	{ "cm3", "pi3", "*Module 3*", "bcm2710-rpi-cm3", PI3, false, 45 },
	{ "cm3+", "pi3 pi3+ cm3", "*Module 3*[P+]*", "bcm2710-rpi-cm3", PI3, false, 45 },
	{ "pi2", "", "*Pi 2*", "bcm2709-rpi-2-b", PI3, true, 27 },
	{ "pi1", "", "Raspberry Pi Model*", "bcm2708-rpi-b-plus", PI3, true, 27 },
	{ "cm1", "pi1", "*Compute Module [!0-9]*", "bcm2708-rpi-cm", PI3, false, 45 },
	{ "pi0w", "pi0", "*Zero W*", "bcm2708-rpi-zero-w", PI3, false, 27 },
	{ "pi02", "pi0 pi0w", "*Zero 2*", "bcm2710-rpi-zero-2-w", PI3, false, 27 },
	{ "cm0", "pi0 pi0w pi02", "*Module [0Z]*", "bcm2710-rpi-cm0", PI3, false, 27 },
};

struct pi_models pi_models_named(const char *name)
{
	struct pi_models found = {};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (!name || streq(models[i].name, name))
			*list_append(&found) = &models[i];
	return found;
}

/* Of the patterns that match, the last is the narrowest. */
struct pi_models pi_models_of_product(const char *product)
{
	struct pi_models found = {};

	for (size_t i = ARRAY_SIZE(models); i-- && !found.count;)
		if (matches(product, models[i].product))
			*list_append(&found) = &models[i];
	return found;
}

bool pi_model_matches(const struct pi_model *model, const char *filter)
{
	return streq(model->name, filter) || matches_any(filter, model->filters);
}
