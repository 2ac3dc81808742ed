// SPDX-License-Identifier: GPL-2.0-only
/* From brightness to on-time, and on to a DAC code. No I/O. */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "dim.h"

/* 5 %, as in pwm_bl */
#define LM3431_LINEAR_MARGIN_DIVISOR	20

/*
 * CIE 1931: luminance is ((L + 16) / 116) ^ 3, and below L = 8 the straight
 * line from 0 to there. The result is in units that need no division.
 */
#define LM3431_CIE_WHITE	100
#define LM3431_CIE_OFFSET	(16 * LM343X_MAX_BRIGHTNESS)
#define LM3431_CIE_KNEE		(8 * LM343X_MAX_BRIGHTNESS)

static u64 lm3431_luminance(const struct lm3431_dim *dim, u32 brightness)
{
	u32 lightness = brightness * LM3431_CIE_WHITE;

	if (!dim->perceptual)
		return brightness;

	if (lightness > LM3431_CIE_KNEE)
		return int_pow(lightness + LM3431_CIE_OFFSET, 3);

	return lightness * div_u64(int_pow(LM3431_CIE_KNEE + LM3431_CIE_OFFSET, 3),
				   LM3431_CIE_KNEE);
}

/* Whether no level is far from the line between the first and the last */
bool lm3431_levels_are_linear(const struct lm3431_levels *levels)
{
	u32 last = levels->count - 1;
	u32 span = levels->values[last] - levels->values[0];

	for (u32 i = 1; i < last; i++) {
		u32 line = levels->values[0] + mul_u64_u32_div(span, i, last);

		if (abs_diff(levels->values[i], line) > span / LM3431_LINEAR_MARGIN_DIVISOR)
			return false;
	}

	return true;
}

/* The level is kept times the steps, so that a small table loses none of them to rounding. */
static u32 lm3431_table_on_time(const struct lm3431_dim *dim, u32 brightness)
{
	const struct lm3431_levels *levels = &dim->levels;
	const u32 *below = &levels->values[brightness / levels->steps];
	u64 full = mul_u32_u32(levels->values[levels->count - 1], levels->steps);
	u64 level = mul_u32_u32(below[0], levels->steps);
	u32 step = brightness % levels->steps;

	if (step)
		level += mul_u32_u32(below[1] - below[0], step);
	if (!level)
		return 0;

	return max_t(u32, mul_u64_u64_div_u64(dim->period_ns, level, full), dim->min_on_ns);
}

/* Without a table, 1 is the shortest on-time, and LM343X_MAX_BRIGHTNESS the whole period. */
u32 lm3431_dim_on_time(const struct lm3431_dim *dim, u32 brightness)
{
	u64 lowest = lm3431_luminance(dim, 1);

	if (!brightness)
		return 0;

	if (dim->levels.count)
		return lm3431_table_on_time(dim, brightness);

	return dim->min_on_ns +
	       mul_u64_u64_div_u64(dim->period_ns - dim->min_on_ns,
				   lm3431_luminance(dim, brightness) - lowest,
				   lm3431_luminance(dim, LM343X_MAX_BRIGHTNESS) - lowest);
}

/* The least brightness of an LED that gives @on_ns or more */
u32 lm3431_dim_brightness(const struct lm3431_dim *dim, u32 on_ns)
{
	u32 brightness = 0;

	while (brightness < LM343X_MAX_BRIGHTNESS && lm3431_dim_on_time(dim, brightness) < on_ns)
		brightness++;

	return brightness;
}

/* Rounded up, so that any on-time gives light. Dark is 0, well under the range. */
u32 lm3431_dim_code(const struct lm3431_dim *dim, u32 on_ns)
{
	u64 span = dim->high_code - dim->low_code;

	return on_ns ? dim->low_code + DIV_ROUND_UP_ULL(span * on_ns, dim->period_ns) : 0;
}

u32 lm3431_dim_code_on_time(const struct lm3431_dim *dim, u32 code)
{
	code = clamp(code, dim->low_code, dim->high_code);

	return mul_u64_u32_div(dim->period_ns, code - dim->low_code,
			       dim->high_code - dim->low_code);
}
