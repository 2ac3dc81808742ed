/* SPDX-License-Identifier: GPL-2.0-only */
/* The way from one colour and level to another that looks even. No I/O. */

#ifndef LM343X_FADE_H
#define LM343X_FADE_H

#include "light.h"

struct fade {
	struct light_values from, to;
	unsigned int max;		/* max_brightness */
	bool follows_the_eye;		/* the brightness does, as a backlight's may */
	const struct colour *leds;	/* at full intensity, if the intensities differ */
};

/* "part" is from 0 to 1. */
struct light_values fade_at(const struct fade *fade, double part);

#endif
