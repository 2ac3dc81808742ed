/* SPDX-License-Identifier: GPL-2.0-only */
/* A typical LED, for a data sheet that gives only its dominant wavelength */

#ifndef LM343X_WAVELENGTH_H
#define LM343X_WAVELENGTH_H

#include "colour.h"

#define MIN_NM		440
#define MAX_NM		645

/* Its flux is in lumens, for a watt of light. */
struct colour led_of_wavelength(double nm);

#endif
