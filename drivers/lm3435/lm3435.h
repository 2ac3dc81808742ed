/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of one LM3435 */

#ifndef LM3435_H
#define LM3435_H

#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../common/lm343x.h"
#include "plan.h"

struct regmap;

/**
 * struct lm3435_sequencer - the maker of CTRL pulses
 * @ctrl: The pins. None sleeps.
 * @fault: FAULT, if it can be read without sleeping.
 * @timer: Fires at each edge.
 * @lock: Guards the pins and all below, in any context.
 * @walk: The place in the frame.
 * @running: Pulses are being made.
 * @tripped: Something stopped them, and the apply step has yet to learn what.
 * @high: The colour whose pin is high, or %LM3435_NO_COLOR.
 * @stale: Colours whose code was written after their last falling edge.
 * @paused: Colours that have been left out since their last pulse.
 */
struct lm3435_sequencer {
	struct gpio_desc *ctrl[LM3435_NUM_COLORS];
	struct gpio_desc *fault;
	struct hrtimer timer;

	spinlock_t lock; /* see above */
	struct lm3435_walk walk;
	bool running;
	bool tripped;
	int high;
	unsigned int stale;
	unsigned int paused;
};

/**
 * struct lm3435_watch - the watch for faults, under &lm343x.lock
 * @gpio: FAULT, or NULL.
 * @irq: Its interrupt, if it has one.
 * @faults: LM3435_OPEN() and LM3435_SHORT() bits, until fault_clear.
 * @live: The chip's latch was cleared, and what it holds now is news.
 * @poll_at: When to read it next.
 * @repeats: Polls that found only known faults, since it was cleared.
 * @arm_at: When to trust the interrupt again, after false alarms.
 * @distrust_ms: How long to wait after the next.
 */
struct lm3435_watch {
	struct gpio_desc *gpio;
	struct lm343x_oneshot irq;
	unsigned long faults;
	bool live;
	ktime_t poll_at;
	unsigned int repeats;
	ktime_t arm_at;
	unsigned int distrust_ms;
};

/* A class device: the multicolor LED, or a plain one with a single subled */
struct lm3435_led {
	struct lm3435 *chip;
	struct fwnode_handle *node;
	struct led_classdev_mc mc;
	struct mc_subled subleds[LM3435_NUM_COLORS];
};

/**
 * struct lm3435 - one chip
 * @core: The shared part. Its lock guards @timing and all below it.
 * @regmap: The registers, uncached: a cache would hide a reset.
 * @enable: EN, or NULL.
 * @startup_us: The time from EN to a settled VOUT.
 * @board: The LEDs and their limits.
 * @multicolor: They make one class device.
 * @num_leds: The number of class devices.
 * @leds: Those.
 * @seq: The CTRL pins.
 * @panic: Drops the pins when the kernel dies.
 * @guard: Darkens the LEDs when a transfer hangs.
 * @guard_fired: It did.
 * @request_lock: Guards @request, in any context.
 * @request: The level that each colour's class device asks for.
 * @timing: The frame rate and the sequence.
 * @vin: The LEDs' supply.
 * @svdd: The I2C interface's supply.
 * @powered: The chip is out of its start-up time.
 * @lit: It gives light.
 * @parked: It has no EN, and was left at its lowest codes.
 * @regs: What it holds.
 * @regs_known: @regs has been read since power-up.
 * @check_at: When to read it again.
 * @watch: Faults.
 */
struct lm3435 {
	struct lm343x core;
	struct regmap *regmap;
	struct gpio_desc *enable;
	u32 startup_us;
	struct lm3435_board board;
	bool multicolor;
	unsigned int num_leds;
	struct lm3435_led leds[LM3435_NUM_COLORS];
	struct lm3435_sequencer seq;
	struct notifier_block panic;
	struct delayed_work guard;
	bool guard_fired;

	spinlock_t request_lock; /* see above */
	u32 request[LM3435_NUM_COLORS];

	struct lm3435_timing timing;
	struct lm343x_supply vin;
	struct lm343x_supply svdd;
	bool powered;
	bool lit;
	bool parked;
	struct lm3435_regs regs;
	bool regs_known;
	ktime_t check_at;
	struct lm3435_watch watch;
};

static inline struct lm3435 *to_lm3435(struct lm343x *core)
{
	return container_of(core, struct lm3435, core);
}

/* apply.c */
extern const struct lm343x_ops lm3435_ops;

/* board.c */
int lm3435_board_parse(struct lm3435 *chip);

/* bus.c */
int lm3435_bus_load(struct lm3435 *chip);
int lm3435_bus_set_codes(struct lm3435 *chip, const u16 *codes);
int lm3435_bus_set_reporting(struct lm3435 *chip, bool on);
int lm3435_bus_read_faults(struct lm3435 *chip);

/* leds.c */
int lm3435_leds_register(struct lm3435 *chip);

/* power.c */
int lm3435_power_init(struct lm3435 *chip, bool keep);
int lm3435_power_on(struct lm3435 *chip);
int lm3435_power_off(struct lm3435 *chip);
void lm3435_power_guard(struct lm3435 *chip);
int lm3435_power_unguard(struct lm3435 *chip);

/* sequencer.c */
void lm3435_seq_init(struct lm3435_sequencer *seq);
void lm3435_seq_run(struct lm3435_sequencer *seq, const struct lm3435_frame *frame);
void lm3435_seq_stop(struct lm3435_sequencer *seq);
void lm3435_seq_trip(struct lm3435_sequencer *seq);
bool lm3435_seq_tripped(struct lm3435_sequencer *seq);
void lm3435_seq_untrip(struct lm3435_sequencer *seq);
void lm3435_seq_mark_stale(struct lm3435_sequencer *seq, unsigned int colors);
void lm3435_seq_panic(struct lm3435_sequencer *seq);

/* sysfs.c */
extern const struct attribute_group *lm3435_groups[];

/* watch.c */
int lm3435_watch_init(struct lm3435 *chip, int irq);
int lm3435_watch_collect(struct lm3435 *chip, bool asked);
int lm3435_watch_start(struct lm3435 *chip);
void lm3435_watch_stop(struct lm3435 *chip);
void lm3435_watch_forget(struct lm3435 *chip);
bool lm3435_watch_is_full(struct lm3435 *chip);

/* An interrupt that comes over a bus can be lost, so it is no reason not to poll. */
static inline bool lm3435_watch_polls(struct lm3435 *chip)
{
	return !chip->watch.irq.armed || chip->watch.irq.slow;
}

#endif
