// SPDX-License-Identifier: GPL-2.0-only
/*
 * The external sequence: a video processor drives the CTRL pins
 *
 * The driver cannot stop these pulses, so it protects the LEDs through EN. From
 * EN's rise until the codes are written, they get the full current of R(IREF).
 */

#include "../lm3435.h"

static int lm3435_external_init(struct lm3435 *chip)
{
	dev_warn(chip->core.dev,
		 "external sequence: each power-up gives a few frames at the resistors' current\n");

	return chip->enable ? devm_lm343x_timers_use_enable(&chip->core, chip->enable) : 0;
}

const struct lm3435_source lm3435_external_source = {
	.init = lm3435_external_init,
};
