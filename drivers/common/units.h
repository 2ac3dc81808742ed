/* SPDX-License-Identifier: GPL-2.0-only */
/* The scales on which light is asked for and reduced */

#ifndef LM343X_UNITS_H
#define LM343X_UNITS_H

#define LM343X_MAX_BRIGHTNESS	1023U

/* Factors from 0 to 1 are fixed-point numbers. */
#define LM343X_FACTOR_BITS	16
#define LM343X_FACTOR_ONE	65536U

#endif
