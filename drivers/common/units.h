/* SPDX-License-Identifier: GPL-2.0-only */
/* The scales on which light is asked for and reduced, and the time that it may pause */

#ifndef LM343X_UNITS_H
#define LM343X_UNITS_H

#define LM343X_MAX_BRIGHTNESS	1023U

/* Factors from 0 to 1 are fixed-point numbers. */
#define LM343X_FACTOR_BITS	16
#define LM343X_FACTOR_ONE	65536U

/* How long a chip stays powered with its LEDs off, so that blinking does not restart it */
#define LM343X_POWER_DOWN_DELAY_MS	1000

#endif
