// SPDX-License-Identifier: GPL-2.0-only
/* From ambient light to a dimming factor, by one of three curves. No I/O. */

#include <linux/log2.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "curve.h"

/* 1.6 %, too little to see: the step of a slow ramp, and the least hysteresis */
#define LM343X_STEP_SHIFT	6
/* 12.5 %: the step of a fast ramp */
#define LM343X_FAST_STEP_SHIFT	3
/* Roots need more precision than their product. */
#define LM343X_ROOT_BITS	30
/* The fraction bits of a logarithm, and of a mantissa whose square just fits 64 bits */
#define LM343X_LOG_BITS		26
#define LM343X_MANTISSA_BITS	31
/* Over a range of under 0.1 %, a logarithm is a straight line, and too coarse to divide by. */
#define LM343X_NARROW_SHIFT	10

/* Both are factors. Each bit of the exponent stands for one more square root of the base. */
static u32 lm343x_pow(u32 base, u32 exponent)
{
	u64 root = (u64)base << (LM343X_ROOT_BITS - LM343X_FACTOR_BITS);
	u64 result = 1ULL << LM343X_ROOT_BITS;

	for (u32 bit = LM343X_FACTOR_ONE; bit; bit >>= 1) {
		if (exponent & bit)
			result = (result * root) >> LM343X_ROOT_BITS;
		root = int_sqrt64(root << LM343X_ROOT_BITS);
	}

	return result >> (LM343X_ROOT_BITS - LM343X_FACTOR_BITS);
}

/* log2(1 + @level), so that 0 has one too. Each squaring of the mantissa yields one more bit. */
static u32 lm343x_log2(u32 level)
{
	u64 value = level + 1ULL;
	u32 log = ilog2(value);
	u64 mantissa = (value << LM343X_MANTISSA_BITS) >> log;

	for (unsigned int i = 0; i < LM343X_LOG_BITS; i++) {
		u32 carry;

		mantissa = (mantissa * mantissa) >> LM343X_MANTISSA_BITS;
		carry = mantissa >> (LM343X_MANTISSA_BITS + 1);
		mantissa >>= carry;
		log = log << 1 | carry;
	}

	return log;
}

/* How far @level lies on the way from dark to bright, as a factor */
static u32 lm343x_curve_position(const struct lm343x_curve *curve, u32 level)
{
	u32 dark = curve->dark_level, bright = curve->bright_level;

	level = clamp(level, min(dark, bright), max(dark, bright));

	if (curve->type == LM343X_LOGARITHMIC &&
	    abs_diff(bright, dark) > dark >> LM343X_NARROW_SHIFT) {
		level = lm343x_log2(level);
		dark = lm343x_log2(dark);
		bright = lm343x_log2(bright);
	}

	return mul_u64_u32_div(abs_diff(level, dark), LM343X_FACTOR_ONE, abs_diff(bright, dark));
}

u32 lm343x_curve_factor(const struct lm343x_curve *curve, u32 level)
{
	u32 floor = DIV_ROUND_UP(LM343X_FACTOR_ONE * curve->floor_percent, 100);
	u32 x = lm343x_curve_position(curve, level);

	if (curve->type == LM343X_EXPONENTIAL)
		return lm343x_pow(floor, LM343X_FACTOR_ONE - x);

	return floor + mul_u64_u32_shr(LM343X_FACTOR_ONE - floor, x, LM343X_FACTOR_BITS);
}

void lm343x_window_fill(struct lm343x_window *window, u32 sample)
{
	memset32(window->samples, sample, LM343X_WINDOW);
}

void lm343x_window_add(struct lm343x_window *window, u32 sample)
{
	window->samples[window->next] = sample;
	window->next = (window->next + 1) % LM343X_WINDOW;
}

u32 lm343x_window_mean(const struct lm343x_window *window)
{
	u64 sum = 0;

	for (unsigned int i = 0; i < LM343X_WINDOW; i++)
		sum += window->samples[i];

	return DIV_ROUND_CLOSEST_ULL(sum, LM343X_WINDOW);
}

/*
 * The target moves only when it lies well outside what the samples span. So the
 * hysteresis grows with the noise, and a passing shadow does nothing.
 */
u32 lm343x_curve_target(const struct lm343x_curve *curve, const struct lm343x_window *window,
			u32 target)
{
	u32 low = window->samples[0], high = low, margin;

	for (unsigned int i = 1; i < LM343X_WINDOW; i++) {
		low = min(low, window->samples[i]);
		high = max(high, window->samples[i]);
	}

	low = lm343x_curve_factor(curve, low);
	high = lm343x_curve_factor(curve, high);
	if (low > high)
		swap(low, high);

	margin = (target >> LM343X_STEP_SHIFT) + (high - low) / 2;
	if (low <= target + margin && target <= high + margin)
		return target;

	return lm343x_curve_factor(curve, lm343x_window_mean(window));
}

/* The eye sees ratios, so each step is a share of the present factor. */
u32 lm343x_ramp(u32 factor, u32 target, bool fast)
{
	u32 step = factor >> (fast ? LM343X_FAST_STEP_SHIFT : LM343X_STEP_SHIFT);

	return clamp(target, factor - step, factor + step);
}
