// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "wavelength.h"

#define STEP_NM		5

/*
 * For each dominant wavelength, seen from illuminant E. An LED is less saturated than light of one
 * wavelength, so these are of a spectrum (g + 2 g^5) / 3, with g = exp(-((nm - peak) / width)^2),
 * under the CIE 1931 observer. Its width is 20 nm up to 450 nm, grows by 1 nm a step up to 565 nm,
 * and is then 18 nm, as in AlInGaP.
 */
static const struct {
	struct xy xy;
	double lumens_per_watt;
} leds[(MAX_NM - MIN_NM) / STEP_NM + 1] = {
	{ { 0.1645, 0.0109 }, 13 }, { { 0.1612, 0.0140 }, 18 }, { { 0.1570, 0.0183 }, 25 },
	{ { 0.1518, 0.0241 }, 33 }, { { 0.1456, 0.0324 }, 42 }, { { 0.1384, 0.0442 }, 53 },
	{ { 0.1287, 0.0639 }, 69 }, { { 0.1169, 0.0949 }, 88 }, { { 0.1030, 0.1424 }, 113 },
	{ { 0.0880, 0.2104 }, 144 }, { { 0.0747, 0.2989 }, 181 }, { { 0.0665, 0.4017 }, 225 },
	{ { 0.0670, 0.5013 }, 273 }, { { 0.0765, 0.5839 }, 323 }, { { 0.0939, 0.6458 }, 372 },
	{ { 0.1165, 0.6858 }, 418 }, { { 0.1403, 0.7063 }, 456 }, { { 0.1639, 0.7144 }, 488 },
	{ { 0.1890, 0.7152 }, 518 }, { { 0.2154, 0.7098 }, 544 }, { { 0.2432, 0.6991 }, 567 },
	{ { 0.2728, 0.6835 }, 586 }, { { 0.3042, 0.6634 }, 600 }, { { 0.3371, 0.6393 }, 609 },
	{ { 0.3714, 0.6117 }, 610 }, { { 0.4064, 0.5816 }, 602 }, { { 0.4439, 0.5544 }, 639 },
	{ { 0.4787, 0.5201 }, 614 }, { { 0.5124, 0.4866 }, 582 }, { { 0.5448, 0.4544 }, 545 },
	{ { 0.5751, 0.4242 }, 503 }, { { 0.6029, 0.3965 }, 457 }, { { 0.6271, 0.3725 }, 411 },
	{ { 0.6483, 0.3514 }, 363 }, { { 0.6657, 0.3340 }, 316 }, { { 0.6801, 0.3197 }, 270 },
	{ { 0.6915, 0.3083 }, 227 }, { { 0.7006, 0.2993 }, 187 }, { { 0.7079, 0.2920 }, 152 },
	{ { 0.7140, 0.2859 }, 121 }, { { 0.7190, 0.2809 }, 93 }, { { 0.7230, 0.2769 }, 70 },
};

struct colour led_of_wavelength(double nm)
{
	size_t below = fmin((nm - MIN_NM) / STEP_NM, ARRAY_SIZE(leds) - 2);
	double part = (nm - MIN_NM) / STEP_NM - below;

	return (struct colour){
		uv_between(uv_of_xy(leds[below].xy), uv_of_xy(leds[below + 1].xy), part),
		(1 - part) * leds[below].lumens_per_watt + part * leds[below + 1].lumens_per_watt,
	};
}
