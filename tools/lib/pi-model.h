/* SPDX-License-Identifier: GPL-2.0-only */
/* The models of the Raspberry Pi, as far as config.txt and the pins differ */

#ifndef LM343X_PI_MODEL_H
#define LM343X_PI_MODEL_H

#include "util.h"

/* Bits, for tables. PI3 stands for all before the Pi 4. */
enum pi_family { PI3 = 1, PI4 = 2, PI5 = 4, ANY_PI = PI3 | PI4 | PI5 };

struct pi_model {
	const char *name;	/* its narrowest filter */
	const char *filters;	/* the others that match it */
	const char *product;	/* a pattern for the device tree's "model" */
	const char *tree;
	enum pi_family family;
	bool has_jack;
	unsigned int last_gpio;	/* that is brought out */
};

struct pi_models {
	const struct pi_model **item;
	size_t count;
};

/* Those of that name, or all for NULL. The commonest come first. */
struct pi_models pi_models_named(const char *name);
/* The one of that "model", or none */
struct pi_models pi_models_of_product(const char *product);
bool pi_model_matches(const struct pi_model *model, const char *filter);

#endif
