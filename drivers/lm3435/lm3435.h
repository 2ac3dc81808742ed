/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one LM3435
 *
 * The chip lights one colour at a time, while that colour's CTRL pin is high, at
 * the current that a 10-bit code sets. It latches open and shorted LEDs in its
 * FAULT register and raises its FAULT pin, but keeps driving them.
 *
 * There is a section for each file. Direct calls go only to sections further up.
 */

#ifndef LM3435_H
#define LM3435_H

#include <linux/led-class-multicolor.h>

#include "../common/lm343x.h"
#include "balance.h"
#include "machine.h"
#include "sources/source.h"

struct i2c_client;

/* The state of cut-off.c. Interrupts use it, so no lock guards it. */
struct lm3435_cut_off {
	struct gpio_desc *fault;		/* NULL without fault-gpios */
	struct lm343x_irq irq;
	bool fault_rose;			/* since the latch was cleared */
	bool enable_dropped;			/* until the chip has been powered off */
	bool by_hardware;			/* FAULT stops the pulses by itself */
	ktime_t not_before;			/* FAULT means nothing until then */
	struct lm343x_watchdog watchdog;	/* drops EN unless FAULT is served soon */
};

/* The state of settings.c */
struct lm3435_settings {
	struct lm3435_regs regs;		/* as acknowledged or read */
	unsigned long known;			/* a bit for the address of each that is */
	ktime_t accessed_at[LM3435_NUM_REGS];
	unsigned int resets;
};

/* The I2C bus, which only actions.c locks */
struct lm3435_bus {
	bool locked;
	bool lent;				/* released in the middle of the chip's turn */
	ktime_t released_at;
};

/* What report.c has yet to tell, as nothing is logged or sent while the bus is locked */
struct lm3435_news {
	bool wire_off;				/* a fault did not show on the FAULT pin */
	bool not_relatched;			/* a fault that was lost with EN did not return */
	bool locked_out;			/* that has been logged */
	const char *cannot_lock;		/* why no frames fit the sync signal */
	bool lost_setting;			/* this register */
	u8 reg, found, expected;
	unsigned int resets_shown;		/* sysfs reads it without the lock */
	unsigned int resets_sent;
	ktime_t next_event_at;
};

/* A class device: the multicolor LED, or a plain one with a single subled */
struct lm3435_led {
	struct lm3435 *chip;
	struct fwnode_handle *node;
	struct led_classdev_mc mc;
	struct mc_subled subleds[LM3435_NUM_COLORS];
};

/* One chip */
struct lm3435 {
	struct lm343x core;
	struct i2c_client *client;
	struct gpio_desc *enable;	/* EN, or NULL */
	struct lm3435_board board;
	unsigned int num_leds;
	struct lm3435_led leds[LM3435_NUM_COLORS];
	const struct lm3435_source *source;
	struct lm3435_timer timer;
	struct lm3435_cut_off cut_off;

	u32 request[LM3435_NUM_COLORS];	/* brightness times intensity, under core.request_lock */
	unsigned int requests;		/* their number, changed under the same lock */
	unsigned int requests_applied;	/* as the apply step has left it */

	/* core.lock guards all below. */
	u32 gains[LM3435_NUM_COLORS];		/* the white balance */
	struct lm3435_timing timing;		/* as the user has set it */
	struct lm3435_timing plan_timing;	/* the same, once it lacks no colour in a proof */
	struct lm3435_plan plan;
	struct lm3435_machine machine;
	struct lm3435_pwms pwms;
	struct lm343x_supply vin;		/* of the LEDs */
	struct lm343x_supply svdd;		/* of the I2C interface */
	bool clear_requested;			/* by a write to fault_clear */
	bool restart_requested;			/* by one to sync_mode or sequence */
	bool enabled;				/* EN has been raised */
	bool wire_off;				/* the last fault did not show on the FAULT pin */
	struct lm3435_bus bus;
	struct lm3435_settings settings;
	struct lm3435_news news;
};

static inline struct lm3435 *to_lm3435(struct lm343x *core)
{
	return container_of(core, struct lm3435, core);
}

static inline struct lm3435 *lm3435_of(struct device *dev)
{
	return to_lm3435(dev_get_drvdata(dev));
}

static inline bool lm3435_fault_rose(struct lm3435 *chip)
{
	return READ_ONCE(chip->cut_off.fault_rose);
}

/* Whether the LEDs have been forced off, and the machine has yet to deal with that */
static inline bool lm3435_is_cut_off(struct lm3435 *chip)
{
	return lm343x_watchdog_expired(&chip->core.watchdog) ||
	       READ_ONCE(chip->cut_off.enable_dropped);
}

/* An interrupt that comes over a bus can be lost. */
static inline bool lm3435_irq_is_reliable(struct lm3435 *chip)
{
	return !chip->cut_off.irq.can_sleep && !chip->wire_off;
}

/* cut-off.c: what protects the LEDs in hard interrupts, without the lock or the bus */
int lm3435_cut_off_init(struct lm3435 *chip);
void lm3435_cut_off_soon(struct lm3435 *chip);
void lm3435_cut_off_now(struct lm343x *core);
void lm3435_cut_off_panic(struct lm343x *core);
void lm3435_cut_off_arm(struct lm3435 *chip);
void lm3435_cut_off_check_level(struct lm3435 *chip);

/* sources/pwm-channel.c: setting the PWMs on the CTRL pins, and reading them back */
bool lm3435_pwm_is_set(struct lm3435 *chip, unsigned int color, u32 offset_ns, u32 duty_ns);
int lm3435_pwm_set(struct lm3435 *chip, unsigned int color, u32 offset_ns, u32 duty_ns);
int lm3435_pwm_read_back(struct lm3435 *chip);

/* sources/pwm-request.c: requesting those PWMs, and finding their period and step */
int lm3435_pwm_request(struct lm3435 *chip);

/* sources/sync-input.c: the sync signal, for the timer and for user space */
int lm3435_input_init(struct lm3435 *chip);
void lm3435_input_follow(struct lm3435 *chip);
void lm3435_input_set_colors(struct lm3435_sync_input *input, unsigned int colors);
unsigned int lm3435_input_next_frame(struct lm3435_sync_input *input, u32 frame_ns, ktime_t now,
				     ktime_t *start);
void lm3435_input_start_timer(struct lm3435_sync_input *input, ktime_t when);
bool lm3435_input_edge_is_due(struct lm3435_sync_input *input, ktime_t from, ktime_t to);
void lm3435_input_trigger(struct lm3435_sync_input *input);
enum lm3435_sync_state lm3435_input_state(struct lm3435_sync_input *input);
bool lm3435_input_last(struct lm3435_sync_input *input, struct lm3435_edge *edge);

/* sources/timer.c, sources/pwm.c and sources/external.c: the sources of the CTRL pulses */
extern const struct lm3435_source lm3435_timer_source;
extern const struct lm3435_source lm3435_pwm_source;
extern const struct lm3435_source lm3435_external_source;

/* settings.c: the registers, on a locked bus. After a cut-off, any access gives -ECANCELED. */
int lm3435_settings_read(struct lm3435 *chip);
bool lm3435_settings_differ(struct lm3435 *chip, const u16 *codes);
int lm3435_settings_write(struct lm3435 *chip, const u16 *codes);
int lm3435_settings_overwrite(struct lm3435 *chip, const u16 *codes, ktime_t answers_by);
int lm3435_settings_check(struct lm3435 *chip, unsigned long regs);
int lm3435_set_reporting(struct lm3435 *chip, bool on);
int lm3435_read_latch(struct lm3435 *chip);

/* report.c: the machine's state, for user space */
void lm3435_report(struct lm3435 *chip);

/* actions.c: carrying out the machine's actions, and locking the bus for them */
enum lm3435_event lm3435_act(struct lm3435 *chip, enum lm3435_action action,
			     struct lm3435_input *outcome);
enum lm3435_event lm3435_cut_off_event(struct lm3435 *chip, int err);
void lm3435_wait(struct lm3435 *chip);
void lm3435_release_bus(struct lm3435 *chip);
int lm3435_take_over(struct lm3435 *chip);

/* leds.c: the class devices, where brightness writes arrive */
void lm3435_led_set(struct led_classdev *cdev, u32 brightness);
void lm3435_flush_requests(struct lm3435 *chip);
int lm3435_leds_register(struct lm3435 *chip);

/* apply.c: the apply step, which passes events to the machine */
extern const struct lm343x_ops lm3435_ops;

/* board.c: the device tree */
int lm3435_board_parse(struct lm3435 *chip);

/* board-timing.c: the timing that it gives to begin with */
int lm3435_board_parse_timing(struct lm3435 *chip);

/* color-sysfs.c: the files that have a number for each colour */
extern const struct attribute_group lm3435_color_group;

/* sysfs.c: the files of the timing and the sync signal, and reset_count */
extern const struct attribute_group *lm3435_groups[];

#endif
