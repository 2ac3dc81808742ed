// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a plan to the waveforms of three PWMs that share a counter. No I/O.
 *
 * Each colour keeps its offset whatever its brightness, and its pulse never leaves
 * its slot. So the PWMs can take new duty lengths one at a time, in any order.
 */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "waveform.h"

/* The loading pulse of @color, or 0 if one step is already too long for it */
u32 lm3435_waveform_load_ns(const struct lm3435_counter *counter, const struct lm3435_board *board,
			    unsigned int color)
{
	return rounddown(lm3435_load_ns(board, color), counter->step_ns);
}

/* The shortest pulse that outlasts the transition delay, even if the provider's clock is fast */
static u32 lm3435_waveform_min_duty_ns(const struct lm3435_counter *counter,
				       const struct lm3435_board *board, unsigned int color)
{
	u32 delay_ns = board->delay_us[color] * NSEC_PER_USEC;

	return roundup(delay_ns + delay_ns / LM3435_PWM_CLOCK_PARTS + 1, counter->step_ns);
}

/* The timing's frame rate is in whole hertz, so its times are a little off the counter's. */
static u32 lm3435_waveform_scale(const struct lm3435_counter *counter,
				 const struct lm3435_timing *timing, u32 ns)
{
	return mul_u64_u32_div(ns, counter->period_ns, NSEC_PER_SEC / timing->rate_hz);
}

/* Set the offset and the longest duty length of the colour in @slot. */
static void lm3435_waveform_place(struct lm3435_waveform *waveform,
				  const struct lm3435_counter *counter,
				  const struct lm3435_timing *timing, unsigned int slot)
{
	u32 start_ns = lm3435_timing_slot_start(timing, slot);
	u32 end_ns = lm3435_timing_slot_start(timing, slot + 1);
	/* One step more, as a provider may round the next offset down by nearly that much */
	u32 gap_ns = roundup(LM3435_MIN_LOW_NS, counter->step_ns) + counter->step_ns;

	start_ns = rounddown(lm3435_waveform_scale(counter, timing, start_ns), counter->step_ns);
	end_ns = rounddown(lm3435_waveform_scale(counter, timing, end_ns), counter->step_ns);

	waveform->offset_ns = start_ns;
	waveform->max_duty_ns = max(end_ns - start_ns, gap_ns) - gap_ns;
}

/* Returns NULL if PWMs can follow a timing that passed lm3435_timing_check(), else why not. */
const char *lm3435_waveform_check(const struct lm3435_counter *counter,
				  const struct lm3435_board *board,
				  const struct lm3435_timing *timing)
{
	unsigned int seen = 0;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		unsigned int color = timing->slots[i].color;
		struct lm3435_waveform waveform;

		if (color == LM3435_OFF)
			continue;
		if (seen & BIT(color))
			return "a PWM cannot pulse a colour twice in a frame";
		seen |= BIT(color);

		if (!lm3435_waveform_load_ns(counter, board, color))
			return "a step of the PWM must be within 3/4 of each transition delay";

		lm3435_waveform_place(&waveform, counter, timing, i);
		if (waveform.max_duty_ns < lm3435_waveform_min_duty_ns(counter, board, color))
			return "a slot is too short for the steps of the PWM";
	}

	return NULL;
}

/*
 * A step is a large part of a short pulse's light. So try the duty lengths on both
 * sides of its length, each with the code that best makes up for it.
 */
static void lm3435_waveform_shorten(struct lm3435_plan *plan, const struct lm3435_counter *counter,
				    const struct lm3435_board *board,
				    const struct lm3435_pulse *pulse)
{
	unsigned int color = pulse->color;
	struct lm3435_waveform *waveform = &plan->waveforms[color];
	/* The same share as of the slot, or it could outshine a pulse that fills the slot */
	u32 light_ns = mul_u64_u32_div(pulse->light_ns, waveform->max_duty_ns - pulse->delay_ns,
				       pulse->end_ns - pulse->start_ns - pulse->delay_ns);
	u32 below_ns = rounddown(pulse->delay_ns + light_ns, counter->step_ns);
	u32 min_duty_ns = lm3435_waveform_min_duty_ns(counter, board, color);
	u64 wanted = mul_u32_u32(light_ns, plan->codes[color]), least_error = U64_MAX;

	for (unsigned int i = 0; i < 2; i++) {
		u32 duty_ns = below_ns + i * counter->step_ns;
		u64 code, given, error;

		duty_ns = clamp(duty_ns, min_duty_ns, waveform->max_duty_ns);
		code = DIV_ROUND_CLOSEST_ULL(wanted, duty_ns - pulse->delay_ns);
		code = clamp_t(u64, code, board->min_code[color], board->max_code[color]);
		given = code * (duty_ns - pulse->delay_ns);
		error = max(given, wanted) - min(given, wanted);
		if (error < least_error) {
			least_error = error;
			waveform->duty_ns = duty_ns;
			plan->codes[color] = code;
		}
	}
}

/**
 * lm3435_plan_waveforms() - add the waveforms to a plan
 * @plan: From lm3435_plan(). Its codes may change, within the board's limits.
 * @counter: The period and the step of the PWMs.
 * @board: The LEDs and their limits.
 * @timing: A timing that passed lm3435_waveform_check().
 *
 * A PWM cannot leave frames out, so the dimmest colours get shorter pulses instead.
 */
void lm3435_plan_waveforms(struct lm3435_plan *plan, const struct lm3435_counter *counter,
			   const struct lm3435_board *board, const struct lm3435_timing *timing)
{
	struct lm3435_frame frame;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		unsigned int color = timing->slots[i].color;

		if (color != LM3435_OFF)
			lm3435_waveform_place(&plan->waveforms[color], counter, timing, i);
	}

	lm3435_plan_frame(&frame, board, timing, plan);

	for (unsigned int i = 0; i < frame.num_pulses; i++) {
		const struct lm3435_pulse *pulse = &frame.pulses[i];
		struct lm3435_waveform *waveform = &plan->waveforms[pulse->color];

		if (pulse->fills_slot)
			waveform->duty_ns = waveform->max_duty_ns;
		else
			lm3435_waveform_shorten(plan, counter, board, pulse);
	}
}
