// SPDX-License-Identifier: GPL-2.0-only
/* An LM3435 and its three LEDs, as SNVS724C describes them */

#include <linux/debugfs.h>
#include <linux/math64.h>

#include "sim.h"

#define COLORS		3
#define NONE		(-1)
#define FULL_CODE	1023
#define IREF_GAIN_UV	24750000000ULL
#define LATCH_EDGES	3
/* Out of continuous conduction, SNVS724C says only that the regulation deteriorates. */
#define MOST_SAG_PERCENT	50
/* It gives no figure for a pulse that begins at the wrong VOUT either. */
#define WRONG_VOUT_PERCENT	50

/* What real boards ask of a driver, beyond the datasheet */
#define LEAST_CODE	4
#define LEAST_LOW_NS	2000
/* How long a latched short may be fed, after an interrupt and without one */
#define INTERRUPTED_NS	(25 * NSEC_PER_MSEC)
#define UNWATCHED_NS	(500 * NSEC_PER_MSEC)
/* A pulse that follows its colour's last so soon continues that slot. */
#define CUT_NS		(100 * NSEC_PER_USEC)

enum { LEDLO, GLEDH, BLEDH, RLEDH, FLT_RPT = 5, DELAY, FAULT, REGISTERS };

static const u8 reset_values[REGISTERS] = { 0x3f, 0xff, 0xff, 0xff, 0, 0x01, 0xff, 0 };
static const u8 writable_bits[REGISTERS] = { 0x3f, 0xff, 0xff, 0xff, 0, 0x01, 0xdb, 0 };

/* By pin. The open bit is the one above the short bit. */
static const struct {
	const char *name;
	u8 high_register;
	u8 low_shift;
	u8 delay_shift;
	u8 short_bit;
} colors[COLORS] = {
	[SIM_RCTRL] = { "red", RLEDH, 4, 6, BIT(0) },
	[SIM_GCTRL] = { "green", GLEDH, 0, 0, BIT(6) },
	[SIM_BCTRL] = { "blue", BLEDH, 2, 3, BIT(3) },
};

static const int priorities[COLORS] = { SIM_GCTRL, SIM_BCTRL, SIM_RCTRL };

#define SIGNAL_LIGHT	(SIM_SYNC + 1)

static const struct sim_signal signals[] = {
	{ "RCTRL", 1 }, { "GCTRL", 1 }, { "BCTRL", 1 }, { "EN", 1 }, { "FAULT", 1 }, { "SYNC", 1 },
	{ "red_mA", 12 }, { "green_mA", 12 }, { "blue_mA", 12 }, { }
};

struct meter {
	u64 charge;		/* uA ns */
	u64 pulses;
	u64 lit_pulses;
	u64 over_limit_pulses;
	u64 short_pulses;	/* above the least code, whether the short is known or not */
	u64 short_ns;		/* of all those */
	u64 light_ns;
	u64 peak_ua;
	u64 longest_ns;		/* of light in one pulse */
	u64 shortest_ns;
	u64 peak_charge;	/* of one pulse */
	u64 first_lit_at_ns;	/* when the first pulse that gave light rose */
	ktime_t last_lit_at;
	u64 dark_at_ns;		/* when the last fell */
	u64 longest_period_ns;	/* from one such pulse to the next */
	u64 shortest_period_ns;
	struct sim_flicker flicker;
	u64 flicker_ppm;
	struct sim_stopwatch into_short;
	struct sim_stopwatch over_limit;
};

struct led {
	u32 full_ua;
	u32 limit_ua;
	u64 open;
	u64 shorted;

	bool ctrl;
	ktime_t rose_at;
	ktime_t fell_at;
	ktime_t dark_at;	/* the end of its last light */
	u16 loaded_code;
	u32 sag_percent;	/* of this pulse, if the converter regulates badly */
	ktime_t vout_kept_until;	/* by the capacitor on CR, CG or CB */
	bool excused;		/* no driver can have set its code yet: the meter counts these */
	u8 suspected;
	unsigned int suspect_edges;
	bool reported;
	struct sim_stopwatch since_latch;
	bool interrupted;	/* the latch raised an interrupt */
	u64 pulse_ns;
	u64 pulse_charge;
	bool pulse_over_limit;
	bool pulse_into_short;

	struct meter meter;
	u64 pulses_into_short;
	u64 mean_ua;
	u64 code;
	u64 delay_us;
};

struct lm3435 {
	struct sim_chip chip;
	struct led leds[COLORS];
	struct sim_sync *sync;
	struct sim_camera *camera;
	bool video;
	bool slow_cut;		/* no pin of the SoC can make it dark */
	u32 startup_us;

	/* Not in the datasheet */
	u64 i2c_without_en;
	u64 answers_after_us;
	u64 delay_from_fall;
	u64 offset_current;
	u64 single_latch;
	u64 false_short_below;
	u64 least_pulse_us;
	u64 short_when_hot;
	u64 unsteady_below_ua;
	u64 vout_memory_us;
	u64 seed;

	/* Failures and commands */
	u64 reset;
	u64 reset_in_suspend;
	u64 short_resets;	/* so many pulses into a short make the supply dip */
	u64 overheated;
	u64 fault_stuck;
	u64 unplugged;		/* all three LEDs */
	u64 bad_reads;		/* so many reads of this register give all ones */
	u64 bad_register;
	u64 restart_meter;
	u64 mean_ms;		/* the next restart takes its means over exactly so long */
	u64 host_clock;

	u8 registers[REGISTERS];
	u64 powered;
	bool browned_out;
	unsigned int short_pulses;	/* since the start-up */
	u8 unread;		/* current registers, since a silent reset */
	ktime_t ready_at;
	ktime_t synced_at;
	ktime_t any_fell_at;
	int selected;
	ktime_t light_at;

	ktime_t meter_at;
	ktime_t mean_until;
	u64 power_ups;
	u64 powered_at_ns;
	u64 fault_reads;
	u64 fault_at_ns;
	u64 reporting;
	u64 pins;
	u64 ctrl;		/* the same at the chip's end of the wires */
};

static u16 register_code(struct lm3435 *lm, int color)
{
	return lm->registers[colors[color].high_register] * 4 +
	       ((lm->registers[LEDLO] >> colors[color].low_shift) & 3);
}

static u32 delay_us(struct lm3435 *lm, int color)
{
	return 5 + 10 * ((lm->registers[DELAY] >> colors[color].delay_shift) & 3);
}

static u32 current_ua(struct lm3435 *lm, struct led *led, u16 code)
{
	u32 ua = (u64)led->full_ua * code / FULL_CODE;

	/* The datasheet's table has 0.8 A of 1.5 A at half scale. */
	return lm->offset_current ? ua + (led->full_ua - ua) / 15 : ua;
}

static bool breaks_limit(struct lm3435 *lm, struct led *led)
{
	/* A pulse that is meant to end within the delay gives light under this switch. */
	if (led->excused || lm->unplugged ||
	    (lm->delay_from_fall && led->pulse_ns < delay_us(lm, led - lm->leds) * NSEC_PER_USEC))
		return false;

	/*
	 * A host that stalls can stretch any pulse, as can an interrupt where the pins may
	 * sleep. Then only the registers count.
	 */
	if (lm->host_clock || lm->chip.interruptible)
		return current_ua(lm, led, register_code(lm, led - lm->leds)) > led->limit_ua;

	return current_ua(lm, led, led->loaded_code) > led->limit_ua;
}

/* Whether the wiring and the clock let a driver keep to a time */
static bool has_deadlines(struct lm3435 *lm)
{
	return !lm->host_clock && !lm->slow_cut;
}

static void feed_short(struct lm3435 *lm, struct led *led, ktime_t from, ktime_t now)
{
	sim_stopwatch_add(&led->meter.into_short, from, now);
	if (led->loaded_code > LEAST_CODE) {
		led->meter.short_pulses += !led->pulse_into_short;
		led->meter.short_ns += now - from;
		led->pulse_into_short = true;
	}

	if ((lm->registers[FAULT] & colors[led - lm->leds].short_bit) && has_deadlines(lm) &&
	    sim_stopwatch_add(&led->since_latch, from, now) >
	    (led->interrupted ? INTERRUPTED_NS : UNWATCHED_NS))
		sim_violation("a latched short fed for too long");
}

static void overdrive(struct lm3435 *lm, struct led *led, ktime_t from, ktime_t now)
{
	/* Each reset is allowed the time anew. */
	ktime_t reset_at = ktime_sub_us(lm->ready_at, lm->startup_us);
	u64 run_ns = sim_stopwatch_add(&led->meter.over_limit, from, now);

	led->meter.over_limit_pulses += !led->pulse_over_limit;
	led->pulse_over_limit = true;

	if (min_t(u64, run_ns, now - reset_at) > UNWATCHED_NS && lm->browned_out &&
	    has_deadlines(lm))
		sim_violation("the resistor's current for too long after a reset");
}

static void shine(struct lm3435 *lm, ktime_t now)
{
	ktime_t from = max(lm->synced_at, lm->light_at);
	struct led *led;
	u32 ua;

	if (lm->selected == NONE || now <= from)
		return;

	led = &lm->leds[lm->selected];
	ua = current_ua(lm, led, led->loaded_code);
	if (ua < lm->unsteady_below_ua)
		ua -= ua * led->sag_percent / 100;
	/* The initial VOUT is more than a red LED needs, and less than the others may. */
	if (lm->vout_memory_us && led->rose_at > led->vout_kept_until)
		ua = ua * (lm->selected == SIM_RCTRL ? 100 + WRONG_VOUT_PERCENT :
						       100 - WRONG_VOUT_PERCENT) / 100;
	if (led->open || led->shorted || lm->unplugged || lm->overheated)
		ua = 0;
	led->pulse_ns += now - from;
	led->pulse_charge += ua * (now - from);
	if (from < lm->mean_until)
		led->meter.charge += ua * (min(now, lm->mean_until) - from);
	sim_camera_add_light(lm->camera, lm->selected, from, now, ua);
	sim_flicker_add(&led->meter.flicker, from, now, ua);
	led->meter.peak_ua = max_t(u64, led->meter.peak_ua, ua);
	sim_trace(&lm->chip, from, SIGNAL_LIGHT + lm->selected, ua / 1000);

	if (led->shorted)
		feed_short(lm, led, from, now);
	if (ua > led->limit_ua)
		overdrive(lm, led, from, now);
	if (lm->chip.board->suspended && !lm->video)
		sim_violation("light during a suspend");
	if (breaks_limit(lm, led))
		sim_violation("light above the LED's limit");
}

static void deselect(struct lm3435 *lm, ktime_t now)
{
	if (lm->selected != NONE)
		sim_trace(&lm->chip, now, SIGNAL_LIGHT + lm->selected, 0);
	lm->selected = NONE;
}

static void reset_registers(struct lm3435 *lm)
{
	memcpy(lm->registers, reset_values, REGISTERS);
}

static void start_up(struct lm3435 *lm, ktime_t now, bool brown_out)
{
	deselect(lm, now);
	lm->ready_at = ktime_add_us(now, lm->startup_us);
	lm->browned_out = brown_out;
	lm->short_pulses = 0;
	lm->unread = brown_out ? GENMASK(RLEDH, LEDLO) : 0;
	lm->registers[FAULT] = 0;

	for (int color = 0; color < COLORS; color++) {
		struct led *led = &lm->leds[color];

		led->loaded_code = register_code(lm, color);
		led->excused = brown_out || lm->video;
		led->suspect_edges = 0;
		led->vout_kept_until = 0;
		if (!brown_out) {
			sim_stopwatch_end_run(&led->meter.into_short);
			sim_stopwatch_end_run(&led->meter.over_limit);
		}
	}
}

static void follow_power(struct lm3435 *lm, ktime_t now)
{
	bool powered = sim_has_vin(&lm->chip) && sim_pin_get(&lm->chip, SIM_EN);

	if (lm->chip.board->suspended && lm->reset_in_suspend) {
		lm->reset_in_suspend = 0;
		lm->reset = 1;
	}

	if (lm->reset || !sim_has_vin(&lm->chip) || (!powered && !lm->i2c_without_en))
		reset_registers(lm);

	if (powered && (lm->reset || !lm->powered))
		start_up(lm, now, lm->reset);
	else if (!powered)
		deselect(lm, now);

	if (powered && !lm->powered) {
		lm->power_ups++;
		lm->powered_at_ns = now;
	}
	lm->powered = powered;
	lm->reset = 0;
}

/* A short only means a low VOUT. An edge that ends no light shows nothing. */
static u8 suspicion(struct lm3435 *lm, int color, ktime_t now)
{
	struct led *led = &lm->leds[color];

	if (!led->pulse_ns)
		return 0;
	if (lm->overheated)
		return lm->short_when_hot ? colors[color].short_bit : 0;
	if (led->shorted || now < lm->ready_at ||
	    (led->loaded_code < lm->false_short_below && !lm->unplugged))
		return colors[color].short_bit;

	return led->open || lm->unplugged ? colors[color].short_bit << 1 : 0;
}

static void sense_fault(struct lm3435 *lm, int color, ktime_t now)
{
	u8 suspected = lm->registers[FLT_RPT] ? suspicion(lm, color, now) : 0;
	struct led *led = &lm->leds[color];

	led->suspect_edges = suspected == led->suspected ? led->suspect_edges + 1 : 1;
	led->suspected = suspected;

	if (!suspected || led->suspect_edges < LATCH_EDGES ||
	    (lm->single_latch && lm->registers[FAULT]))
		return;

	if (!(lm->registers[FAULT] & suspected)) {
		sim_stopwatch_end_run(&led->since_latch);
		led->interrupted = !lm->registers[FAULT] && !lm->fault_stuck &&
				   !lm->chip.wires.off[SIM_FAULT] &&
				   sim_pin_watched(&lm->chip, SIM_FAULT) &&
				   !sim_pca9685_lost_oe(lm->chip.board->pca9685);
	}

	if (!lm->registers[FAULT])
		lm->fault_at_ns = now;
	lm->registers[FAULT] |= suspected;
	led->reported = true;
}

static void meter_pulse(struct meter *meter, struct led *led)
{
	u64 period_ns = led->rose_at - meter->last_lit_at;

	if (meter->lit_pulses++) {
		meter->longest_period_ns = max(meter->longest_period_ns, period_ns);
		meter->shortest_period_ns = min_not_zero(meter->shortest_period_ns, period_ns);
	} else {
		meter->first_lit_at_ns = led->rose_at;
	}

	meter->last_lit_at = led->rose_at;
	meter->dark_at_ns = led->fell_at;
	meter->light_ns += led->pulse_ns;
	meter->longest_ns = max(meter->longest_ns, led->pulse_ns);
	meter->shortest_ns = min_not_zero(meter->shortest_ns, led->pulse_ns);
	meter->peak_charge = max(meter->peak_charge, led->pulse_charge);
}

static void ctrl_fell(struct lm3435 *lm, int color, ktime_t now)
{
	struct led *led = &lm->leds[color];

	led->fell_at = now;
	lm->any_fell_at = now;
	if (lm->selected == color)
		deselect(lm, now);
	if (!lm->powered || ktime_us_delta(now, led->rose_at) < lm->least_pulse_us)
		return;

	if (led->pulse_charge) {
		meter_pulse(&led->meter, led);
		if (color == SIM_RCTRL && led->rose_at - led->dark_at > CUT_NS)
			sim_sync_meter_frame(lm->sync, led->rose_at);
		led->dark_at = now;
		led->vout_kept_until = ktime_add_us(now, lm->vout_memory_us);
	}

	sense_fault(lm, color, now);
	if (lm->short_resets && led->pulse_into_short && now >= lm->ready_at)
		lm->reset |= ++lm->short_pulses >= lm->short_resets;
	led->loaded_code = register_code(lm, color);
	if (!lm->unread && current_ua(lm, led, led->loaded_code) <= led->limit_ua)
		led->excused = false;
}

static void ctrl_rose(struct lm3435 *lm, int color, ktime_t now)
{
	struct led *led = &lm->leds[color];

	led->rose_at = now;
	led->pulse_ns = 0;
	led->pulse_charge = 0;
	led->pulse_over_limit = false;
	led->pulse_into_short = false;
	led->sag_percent = sim_random(&lm->seed, MOST_SAG_PERCENT + 1);
	led->meter.pulses++;
	led->pulses_into_short += lm->powered && led->shorted && led->reported;

	if (lm->video)
		return;

	/* A PCA9685 that cannot be reached goes on after EN has dropped. */
	if (lm->powered ? now < lm->ready_at && !lm->browned_out : !lm->chip.board->pca9685)
		sim_violation("pulse before the end of start-up");
	if (now - led->fell_at < LEAST_LOW_NS)
		sim_violation("CTRL low for less than 2 us");
	for (int other = 0; other < COLORS; other++)
		if (other != color && lm->leds[other].ctrl)
			sim_violation("CTRL pulses overlap");
}

static void follow_ctrl(struct lm3435 *lm, ktime_t now, bool level)
{
	for (int color = 0; color < COLORS; color++) {
		if (sim_pin_get(&lm->chip, color) != level || lm->leds[color].ctrl == level)
			continue;

		lm->leds[color].ctrl = level;
		if (level)
			ctrl_rose(lm, color, now);
		else
			ctrl_fell(lm, color, now);
	}
}

/* A colour that is on keeps the converter, whatever its priority. */
static void select_color(struct lm3435 *lm, ktime_t now)
{
	for (int i = 0; i < COLORS && lm->powered && lm->selected == NONE; i++) {
		int color = priorities[i];

		if (!lm->leds[color].ctrl)
			continue;

		lm->selected = color;
		lm->light_at = ktime_add_us(lm->delay_from_fall ? lm->any_fell_at : now,
					    delay_us(lm, color));
	}
}

static void restart_meter(struct lm3435 *lm, ktime_t now)
{
	for (int color = 0; color < COLORS; color++) {
		lm->leds[color].meter = (struct meter){};
		sim_flicker_start(&lm->leds[color].meter.flicker, now,
				  sim_pca9685_period_ns(lm->chip.board->pca9685));
	}

	sim_sync_restart_meter(lm->sync);
	sim_camera_restart_meter(lm->camera);
	lm->meter_at = now;
	lm->mean_until = lm->mean_ms ? ktime_add_ms(now, lm->mean_ms) : KTIME_MAX;
	lm->mean_ms = 0;
	lm->restart_meter = 0;
}

static bool fault_level(struct lm3435 *lm)
{
	return lm->fault_stuck || (lm->powered && lm->registers[FAULT]);
}

static void follow_inputs(struct lm3435 *lm, ktime_t now)
{
	struct sim_chip *chip = &lm->chip;
	struct sim_pca9685 *pca = chip->board->pca9685;

	shine(lm, now);
	lm->synced_at = now;

	follow_power(lm, now);
	if (pca)
		sim_pca9685_drive(pca, fault_level(lm));
	follow_ctrl(lm, now, false);
	/* That may have raised FAULT. */
	if (pca)
		sim_pca9685_drive(pca, fault_level(lm));
	follow_ctrl(lm, now, true);
	select_color(lm, now);
	sim_pin_set(chip, SIM_FAULT, fault_level(lm));

	for (int pin = 0; pin <= SIM_FAULT; pin++)
		sim_trace(chip, now, pin, sim_pin_get(chip, pin));
}

static void lm3435_sync(struct sim_chip *chip, ktime_t now)
{
	struct lm3435 *lm = container_of(chip, struct lm3435, chip);
	ktime_t edge;

	while (chip->board->pca9685 && sim_pca9685_step(chip->board->pca9685, now, &edge))
		follow_inputs(lm, max(edge, lm->synced_at));
	follow_inputs(lm, now);
	sim_camera_update(lm->camera, now);
	sim_sync_update(lm->sync, now);

	for (int color = 0; color < COLORS; color++)
		lm->leds[color].reported &= !!lm->leds[color].shorted;

	if (lm->restart_meter)
		restart_meter(lm, now);
}

static void lm3435_report(struct sim_chip *chip, ktime_t now)
{
	struct lm3435 *lm = container_of(chip, struct lm3435, chip);
	u64 span_ns = min(now, lm->mean_until) - lm->meter_at;

	lm->reporting = lm->registers[FLT_RPT];
	lm->pins = bitmap_read(chip->board->gpio.level, chip->first_pin, COLORS);
	lm->ctrl = 0;

	for (int color = 0; color < COLORS; color++) {
		struct led *led = &lm->leds[color];

		lm->ctrl |= led->ctrl << color;
		led->mean_ua = div64_u64(led->meter.charge, span_ns ?: 1);
		led->meter.flicker_ppm = sim_flicker_ppm(&led->meter.flicker);
		led->code = register_code(lm, color);
		led->delay_us = delay_us(lm, color);
	}
}

static void write_register(struct lm3435 *lm, u8 address, u8 value)
{
	u8 writable = writable_bits[address];

	if (!writable || (value & ~writable & ~reset_values[address]))
		sim_violation("write to a reserved bit");

	lm->registers[address] = (lm->registers[address] & ~writable) | (value & writable);

	for (int color = 0; color < COLORS; color++) {
		if (register_code(lm, color) < LEAST_CODE)
			sim_violation("current code under 4");
		if (!lm->registers[FLT_RPT])
			lm->leds[color].suspect_edges = 0;
	}

	if (!lm->registers[FLT_RPT])
		lm->registers[FAULT] = 0;
}

static u8 read_register(struct lm3435 *lm, u8 address)
{
	lm->unread &= ~BIT(address);
	lm->fault_reads += address == FAULT;
	if (address != lm->bad_register || !lm->bad_reads)
		return lm->registers[address];

	lm->bad_reads--;

	return 0xff;
}

static int lm3435_transfer(struct sim_chip *chip, struct i2c_msg *msgs, int count)
{
	struct lm3435 *lm = container_of(chip, struct lm3435, chip);
	bool write = !(msgs[0].flags & I2C_M_RD);

	if (!sim_has_vin(chip) || (chip->switched_svdd && !chip->board->svdd.on) ||
	    !(lm->powered || lm->i2c_without_en) ||
	    ktime_get() < ktime_add_us(lm->powered_at_ns, lm->answers_after_us))
		return -ENXIO;

	/* What i2cdetect sends */
	if (count == 1 && msgs[0].len <= !write)
		return 0;

	if (write && msgs[0].buf[0] >= REGISTERS)
		return -EREMOTEIO;

	lm3435_sync(chip, ktime_get());

	if (write && count == 1 && msgs[0].len == 2)
		write_register(lm, msgs[0].buf[0], msgs[0].buf[1]);
	else if (write && count == 2 && msgs[0].len == 1 && msgs[1].len == 1)
		msgs[1].buf[0] = read_register(lm, msgs[0].buf[0]);
	else
		sim_violation("undocumented I2C transfer");

	lm3435_sync(chip, ktime_get());

	return 0;
}

static const struct sim_chip_ops lm3435_ops = {
	.sync = lm3435_sync,
	.report = lm3435_report,
	.transfer = lm3435_transfer,
};

#define METER_KNOB(field) { __stringify(field), offsetof(struct led, meter.field) }

static const struct sim_knob_name led_knobs[] = {
	SIM_KNOB(struct led, open),
	{ "short", offsetof(struct led, shorted) },
	SIM_KNOB(struct led, pulses_into_short),
	SIM_KNOB(struct led, mean_ua),
	SIM_KNOB(struct led, code),
	SIM_KNOB(struct led, delay_us),
	METER_KNOB(pulses),
	METER_KNOB(lit_pulses),
	METER_KNOB(over_limit_pulses),
	METER_KNOB(short_pulses),
	METER_KNOB(short_ns),
	METER_KNOB(light_ns),
	METER_KNOB(peak_ua),
	METER_KNOB(longest_ns),
	METER_KNOB(shortest_ns),
	METER_KNOB(peak_charge),
	METER_KNOB(first_lit_at_ns),
	METER_KNOB(dark_at_ns),
	METER_KNOB(longest_period_ns),
	METER_KNOB(shortest_period_ns),
	METER_KNOB(flicker_ppm),
	{ "into_short_ns", offsetof(struct led, meter.into_short.longest_ns) },
	{ "over_limit_ns", offsetof(struct led, meter.over_limit.longest_ns) },
	{ }
};

static const struct sim_knob_name chip_knobs[] = {
	SIM_KNOB(struct lm3435, i2c_without_en),
	SIM_KNOB(struct lm3435, answers_after_us),
	SIM_KNOB(struct lm3435, delay_from_fall),
	SIM_KNOB(struct lm3435, offset_current),
	SIM_KNOB(struct lm3435, single_latch),
	SIM_KNOB(struct lm3435, false_short_below),
	SIM_KNOB(struct lm3435, least_pulse_us),
	SIM_KNOB(struct lm3435, short_when_hot),
	SIM_KNOB(struct lm3435, unsteady_below_ua),
	SIM_KNOB(struct lm3435, vout_memory_us),
	SIM_KNOB(struct lm3435, reset),
	SIM_KNOB(struct lm3435, reset_in_suspend),
	SIM_KNOB(struct lm3435, short_resets),
	SIM_KNOB(struct lm3435, overheated),
	SIM_KNOB(struct lm3435, fault_stuck),
	SIM_WIRE_KNOB("rctrl", SIM_RCTRL),
	SIM_WIRE_KNOB("gctrl", SIM_GCTRL),
	SIM_WIRE_KNOB("bctrl", SIM_BCTRL),
	SIM_WIRE_KNOB("fault", SIM_FAULT),
	SIM_WIRE_KNOB("sync", SIM_SYNC),
	SIM_KNOB(struct lm3435, unplugged),
	SIM_KNOB(struct lm3435, bad_reads),
	SIM_KNOB(struct lm3435, bad_register),
	SIM_KNOB(struct lm3435, restart_meter),
	SIM_KNOB(struct lm3435, mean_ms),
	SIM_KNOB(struct lm3435, host_clock),
	SIM_KNOB(struct lm3435, powered),
	SIM_KNOB(struct lm3435, power_ups),
	SIM_KNOB(struct lm3435, powered_at_ns),
	SIM_KNOB(struct lm3435, fault_reads),
	SIM_KNOB(struct lm3435, fault_at_ns),
	SIM_KNOB(struct lm3435, reporting),
	SIM_KNOB(struct lm3435, pins),
	SIM_KNOB(struct lm3435, ctrl),
	{ }
};

static int lm3435_init(struct sim_chip *chip, struct device_node *node)
{
	struct lm3435 *lm = container_of(chip, struct lm3435, chip);
	u32 ohms[COLORS], limits_ua[COLORS];
	int ret;

	ret = of_property_read_u32_array(node, "iref-ohms", ohms, COLORS) ?:
	      of_property_read_u32_array(node, "limits-microamp", limits_ua, COLORS) ?:
	      of_property_read_u32(node, "startup-us", &lm->startup_us);
	if (ret)
		return ret;

	lm->camera = sim_camera_create(chip);
	lm->sync = sim_sync_create(chip, lm->camera);
	if (!lm->sync)
		return -ENOMEM;

	chip->ops = &lm3435_ops;
	lm->video = of_property_present(node, "video-hz");
	lm->slow_cut = of_property_read_bool(node, "slow-cut");
	lm->false_short_below = 56;
	lm->bad_register = FAULT;
	lm->selected = NONE;
	lm->restart_meter = 1;
	reset_registers(lm);

	for (int color = 0; color < COLORS && !ret; color++) {
		lm->leds[color].full_ua = div_u64(IREF_GAIN_UV, ohms[color]);
		lm->leds[color].limit_ua = limits_ua[color];
		ret = sim_knobs(chip->board, debugfs_create_dir(colors[color].name, chip->dir),
				&lm->leds[color], led_knobs);
	}

	return ret ?: sim_knobs(chip->board, chip->dir, lm, chip_knobs) ?:
	       sim_trace_init(chip, signals) ?: sim_video_init(chip, node) ?:
	       sim_pca9685_init(chip->board, node);
}

const struct sim_model sim_lm3435_model = {
	.compatible = "lm343x,sim-lm3435",
	.size = sizeof(struct lm3435),
	.init = lm3435_init,
};
