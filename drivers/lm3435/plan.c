// SPDX-License-Identifier: GPL-2.0-only
/*
 * From levels, board limits and faults to current codes and pulses. No I/O.
 *
 * A colour is dimmed by its current down to the board's minimum, then by shorter
 * pulses, and then by leaving pulses out.
 */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/units.h>

#include "plan.h"

/* Pulses that come less often than this flicker visibly. */
#define LM3435_MIN_PULSE_HZ	100
/* But for a faint colour beside one so many times as bright, as blue is in a warm white */
#define LM3435_FAINT_PULSE_HZ	50
#define LM3435_FAINT_PARTS	16
/* The eye does not average over longer, so making up for more would only look like a gap. */
#define LM3435_AVERAGE_MS	100
/* Below this code, rounding to the nearest can be off by more than 1 %. */
#define LM3435_MIN_ROUNDED_CODE	50

/* The time for which a colour's slot can be lit. Each pulse has its transition delay. */
static u32 lm3435_plan_room_ns(const struct lm3435_board *board, const struct lm3435_timing *timing,
			       unsigned int slot)
{
	u32 slot_ns = lm3435_timing_slot_ns(timing, slot), pulses = 1;

	if (timing->mode != LM3435_SYNC_FREE)
		pulses = DIV_ROUND_UP(slot_ns, LM3435_MAX_PULSE_NS);

	return slot_ns - pulses * board->delay_us[timing->slots[slot].color] * NSEC_PER_USEC;
}

/* The part of a round through all slots for which @color can be lit */
u32 lm3435_plan_share_ppm(const struct lm3435_board *board, const struct lm3435_timing *timing,
			  unsigned int color)
{
	u64 room_ns = 0, round_ns = 0;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		round_ns += lm3435_timing_slot_ns(timing, i);
		if (timing->slots[i].color == color)
			room_ns += lm3435_plan_room_ns(board, timing, i);
	}

	return DIV64_U64_ROUND_CLOSEST(room_ns * MICRO, round_ns);
}

/*
 * The level that the shortest pulse gives at @pulse_hz. @color must have a slot.
 * A camera would see a pulse that is left out, so a synced frame has one in each slot.
 */
static u32 lm3435_plan_min_level(const struct lm3435_board *board,
				 const struct lm3435_timing *timing, unsigned int color,
				 u32 pulse_hz)
{
	u32 frames = max(timing->rate_hz / pulse_hz, 1U);
	u64 light_ns = LM3435_MIN_LIGHT_NS, room_ns = 0;
	bool synced = timing->mode != LM3435_SYNC_FREE;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		u64 slot_ns;

		if (timing->slots[i].color != color)
			continue;

		slot_ns = lm3435_plan_room_ns(board, timing, i);
		room_ns = synced ? min_not_zero(room_ns, slot_ns) : room_ns + slot_ns;
	}

	if (!synced)
		light_ns = DIV_ROUND_UP(LM3435_MIN_LIGHT_NS, frames);

	return DIV64_U64_ROUND_UP(light_ns * board->min_code[color] * LM3435_LEVEL_MAX,
				  room_ns * board->max_code[color]);
}

/* Whether the minimum current alone is too much for @level */
static bool lm3435_plan_is_dim(const struct lm3435_board *board, unsigned int color, u32 level)
{
	return level * board->max_code[color] < LM3435_LEVEL_MAX * board->min_code[color];
}

/*
 * No colour can be lit below its minimum level. A plain LED is raised to that. A mix
 * is raised as a whole until its brightest colour is there, and any colour that is
 * still below gets its minimum or nothing, whichever is nearer.
 */
static void lm3435_plan_min_levels(u32 *levels, const struct lm3435_board *board,
				   const struct lm3435_timing *timing)
{
	u32 min_levels[LM3435_NUM_COLORS] = {};
	u32 highest = max3(levels[0], levels[1], levels[2]), raised = highest;
	unsigned int color;

	for (color = 0; color < LM3435_NUM_COLORS; color++) {
		bool faint = board->multicolor && levels[color] * LM3435_FAINT_PARTS <= highest;
		u32 pulse_hz = faint ? LM3435_FAINT_PULSE_HZ : LM3435_MIN_PULSE_HZ;

		if (levels[color] && lm3435_plan_is_dim(board, color, levels[color]))
			min_levels[color] = lm3435_plan_min_level(board, timing, color, pulse_hz);
		if (levels[color] == highest)
			raised = max(raised, min_levels[color]);
	}

	for (color = 0; color < LM3435_NUM_COLORS; color++) {
		if (board->multicolor && raised > highest)
			levels[color] = mul_u64_u32_div(levels[color], raised, highest);

		if (board->multicolor && 2 * levels[color] < min_levels[color])
			levels[color] = 0;
		else
			levels[color] = max(levels[color], min_levels[color]);
	}
}

static u16 lm3435_plan_code(const struct lm3435_board *board, unsigned int color, u32 level)
{
	u32 wanted = level * board->max_code[color];
	u32 code = DIV_ROUND_CLOSEST(wanted, LM3435_LEVEL_MAX);

	/* A shorter pulse then takes the surplus off. */
	if (board->dims_by_pulses && wanted < LM3435_MIN_ROUNDED_CODE * LM3435_LEVEL_MAX)
		code = DIV_ROUND_UP(wanted, LM3435_LEVEL_MAX);

	return max_t(u32, code, board->min_code[color]);
}

/**
 * lm3435_plan() - work out the colours and currents for a request
 * @plan: Receives them.
 * @board: The LEDs and their limits.
 * @timing: A timing that passed lm3435_timing_check().
 * @levels: For each colour, 0 to %LM3435_LEVEL_MAX.
 * @faults: LM3435_OPEN() and LM3435_SHORT() bits.
 */
void lm3435_plan(struct lm3435_plan *plan, const struct lm3435_board *board,
		 const struct lm3435_timing *timing, const u32 *levels, unsigned long faults)
{
	unsigned int colors = lm3435_timing_colors(timing);

	*plan = (struct lm3435_plan){};

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (colors & BIT(color))
			plan->levels[color] = levels[color];

	if (board->dims_by_pulses)
		lm3435_plan_min_levels(plan->levels, board, timing);

	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		if (plan->levels[color])
			plan->requested |= BIT(color);

		/* An external sequence pulses all colours, and less could read as a short. */
		plan->codes[color] = board->min_code[color];

		if (faults & LM3435_SHORT(color)) {
			plan->codes[color] = LM3435_CODE_MIN;
		} else if (plan->levels[color] && !(faults & LM3435_OPEN(color))) {
			plan->codes[color] = lm3435_plan_code(board, color, plan->levels[color]);
			plan->lit |= BIT(color);
		}
	}
}

/* Give these colours the shortest pulses that show a short, in every frame. */
void lm3435_plan_hold(struct lm3435_plan *plan, unsigned int colors)
{
	plan->held = colors;
	plan->lit |= colors;
}

/* Shorten the pulse if its code gives too much, unless that is only from rounding a high code. */
static void lm3435_plan_pulse(struct lm3435_pulse *pulse, const struct lm3435_board *board,
			      const struct lm3435_plan *plan)
{
	unsigned int color = pulse->color;
	u32 wanted = plan->levels[color] * board->max_code[color];
	u32 given = plan->codes[color] * LM3435_LEVEL_MAX;
	u32 min_rounded = max_t(u32, board->min_code[color], LM3435_MIN_ROUNDED_CODE);
	bool held = plan->held & BIT(color);

	pulse->delay_ns = board->delay_us[color] * NSEC_PER_USEC;
	pulse->fills_slot = !held && wanted >= min(given, min_rounded * LM3435_LEVEL_MAX);
	if (held)
		pulse->light_ns = LM3435_MIN_LIGHT_NS;
	else if (!pulse->fills_slot)
		pulse->light_ns = DIV_ROUND_UP_ULL((u64)pulse->light_ns * wanted, given);
}

/* Work out the pulses for @plan. A colour that is not lit leaves its slots empty. */
void lm3435_plan_frame(struct lm3435_frame *frame, const struct lm3435_board *board,
		       const struct lm3435_timing *timing, const struct lm3435_plan *plan)
{
	u32 light_ns[LM3435_NUM_COLORS] = {};
	u32 frames;

	*frame = (struct lm3435_frame){
		.mode = timing->mode,
		.period_ns = lm3435_timing_frame_ns(timing),
		.spin_ns = timing->spin_us * NSEC_PER_USEC,
		.colors = plan->lit,
	};
	frames = LM3435_AVERAGE_MS * NSEC_PER_MSEC / frame->period_ns;

	for (unsigned int i = 0; i < timing->num_slots; i++) {
		struct lm3435_pulse *pulse = &frame->pulses[frame->num_pulses];

		if (!(plan->lit & BIT(timing->slots[i].color)))
			continue;

		pulse->color = timing->slots[i].color;
		pulse->slot = i;
		pulse->start_ns = lm3435_timing_slot_start(timing, i);
		pulse->end_ns = pulse->start_ns + lm3435_timing_slot_ns(timing, i);
		pulse->light_ns = lm3435_plan_room_ns(board, timing, i);
		lm3435_plan_pulse(pulse, board, plan);
		light_ns[pulse->color] += pulse->light_ns;
		frame->num_pulses++;
	}

	for (unsigned int i = 0; i < frame->num_pulses; i++) {
		struct lm3435_pulse *pulse = &frame->pulses[i];

		/* A proof needs every pulse, so nothing is taken off those. */
		if (plan->held & BIT(pulse->color))
			continue;

		/* Nor off a strobe. A full locked pulse starts late as often as it ends late. */
		if (lm3435_is_strobed(timing->mode) ||
		    (timing->mode == LM3435_SYNC_LOCK && pulse->fills_slot))
			continue;

		pulse->max_excess_ns = frames * light_ns[pulse->color];
		if (pulse->light_ns < LM3435_MAX_ERROR_NS + LM3435_MIN_LIGHT_NS)
			frame->sparse |= BIT(pulse->color);
	}
}
