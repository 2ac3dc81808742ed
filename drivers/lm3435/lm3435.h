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
#include <linux/pwm.h>
#include <linux/spinlock.h>

#include "../common/lm343x.h"
#include "waveform.h"

/*
 * How often a lit chip is checked for a reset and for a fault, and how often for
 * a fault if its interrupt cannot be relied on. Either then ends within 120 ms,
 * and all checks of the chip take under 120 bytes a second of the bus.
 */
#define LM3435_CHECK_MS		104
#define LM3435_POLL_MS		(LM3435_CHECK_MS / 2)

struct i2c_client;
struct lm3435;

/* How the driver can switch the LEDs off */
enum lm3435_off_method {
	LM3435_OFF_BY_CTRL,		/* each colour by itself, by leaving out its pulses */
	LM3435_OFF_BY_EN,		/* only all at once */
	LM3435_OFF_BY_MIN_CODES,	/* only over the bus, then by the supply if there is one */
};

/**
 * struct lm3435_seq_ops - a source of the sequence: the pulses on the CTRL pins
 * @runs_at_boot: It may have lit the LEDs before the driver was loaded.
 * @init: Prepare it and set &lm3435.off_method, once the GPIOs have been requested.
 * @check_timing: Return NULL if it can follow the timing, else why not. It may round the
 *	rate. Without this, it does not follow &lm3435.timing, and the user cannot set that.
 * @plan: Fit the plan to the hardware, without I/O. Optional.
 * @prepare_startup: EN is about to rise, or the start-up time is about to be waited for.
 * @start: Pulse the colours that the plan lights, and set &lm3435.pulse_rate_hz. Optional.
 * @stop: Stop the pulses. If that fails, force EN low. Optional.
 * @codes_changed: These colours have new current codes. Optional.
 * @latch_cleared: The fault latch was cleared. An error keeps the LEDs off.
 * @fault: The FAULT pin rose. Called in its interrupt.
 * @force_off: See &lm343x_ops.force_off.
 * @panic: Take the CTRL pins low, without a lock. Optional.
 */
struct lm3435_seq_ops {
	bool runs_at_boot;
	int (*init)(struct lm3435 *chip);
	const char *(*check_timing)(struct lm3435 *chip, struct lm3435_timing *timing);
	void (*plan)(struct lm3435 *chip, struct lm3435_plan *plan);
	void (*prepare_startup)(struct lm3435 *chip);
	int (*start)(struct lm3435 *chip, const struct lm3435_plan *plan);
	int (*stop)(struct lm3435 *chip);
	void (*codes_changed)(struct lm3435 *chip, unsigned int colors);
	int (*latch_cleared)(struct lm3435 *chip);
	void (*fault)(struct lm3435 *chip);
	void (*force_off)(struct lm3435 *chip);
	void (*panic)(struct lm3435 *chip);
};

/* The state of seq-timer.c */
struct lm3435_seq_timer {
	struct gpio_desc *ctrl[LM3435_NUM_COLORS];
	struct gpio_desc *fault;	/* the FAULT pin, if reading it does not sleep */
	struct lm343x_timer timer;	/* fires at each edge */

	raw_spinlock_t raw_lock;	/* guards the pins and all below */
	unsigned long flags;		/* the interrupt state of its holder */
	spinlock_t lock;		/* takes its place if the timer is threaded */
	struct lm3435_cursor cursor;
	bool running;
	int high;			/* the colour whose pin is high, or LM3435_NO_COLOR */
	unsigned int stale;		/* colours with a new code since their last pulse */
};

/* The state of pwm.c */
struct lm3435_pwms {
	struct lm3435_channel {
		struct fwnode_handle *node;	/* the colour's */
		struct pwm_device *pwm;
		u32 offset_ns;			/* as last asked for */
		u32 duty_ns;			/* the same; 0 for off */
		struct pwm_waveform rounded;	/* what the provider made of them */
		bool valid;			/* the hardware is known to have that */
	} channels[LM3435_NUM_COLORS];
	struct lm3435_counter counter;		/* all 0 without PWMs */
	unsigned int nominal_hz;		/* the frame rate that the device tree asks for */
	ktime_t written_at;
	ktime_t read_back_at;
};

/* The state of seq-pwm.c */
struct lm3435_seq_pwm {
	bool disabled_by_fault;			/* FAULT takes the outputs low by itself */
	struct lm3435_waveform slots[LM3435_NUM_COLORS];	/* where pulses may be under way */
	unsigned int stale;			/* colours with a new code since they were loaded */
};

/* The state of fault-pin.c */
struct lm3435_fault_pin {
	struct gpio_desc *gpio;		/* NULL without fault-gpios */
	struct lm343x_irq irq;
	bool pending;			/* it rose since the latch was cleared; no lock */
	bool disconnected;		/* the last fault did not show on it */
	unsigned int backoff_ms;	/* how long to poll after the next spurious interrupt */
	ktime_t backoff_end;		/* when the interrupt may be armed again */
};

/* The state of fault.c */
struct lm3435_fault_latch {
	bool monitored;				/* cleared, so that what it holds now is new */
	ktime_t read_at;			/* when it was last read or cleared */
	bool unread;				/* there have been pulses since then */
	unsigned int repeats;			/* reads since clearing with only known faults */
	struct lm343x_watchdog watchdog;	/* drops EN unless a fault is served soon */
	bool cleared_unread;			/* by that drop of EN, so the fault is not known */
};

/* A register read that is repeated while the chip is lit. It records what must be corrected. */
struct lm3435_check {
	ktime_t (*due)(struct lm3435 *chip);
	int (*run)(struct lm3435 *chip);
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
	u32 startup_us;			/* from EN to a settled VOUT */
	struct lm3435_board board;
	unsigned int num_leds;
	struct lm3435_led leds[LM3435_NUM_COLORS];
	const struct lm3435_seq_ops *seq_ops;
	struct lm3435_seq_timer seq_timer;
	enum lm3435_off_method off_method;
	bool enable_forced_low;		/* until the apply step has taken note; no lock */

	u32 request[LM3435_NUM_COLORS];	/* brightness times intensity, under core.request_lock */

	/* core.lock guards all below. */
	struct lm3435_timing timing;
	struct lm3435_pwms pwms;
	struct lm3435_seq_pwm seq_pwm;
	struct lm343x_supply vin;	/* of the LEDs */
	struct lm343x_supply svdd;	/* of the I2C interface */
	bool powered;			/* enabled, and past its start-up time */
	bool lit;			/* at least one LED is on */
	unsigned int pulse_rate_hz;		/* that each lit colour is sure to get, or 0 */
	bool at_min_codes;		/* switched off by LM3435_OFF_BY_MIN_CODES */
	bool bus_locked;		/* the apply step holds the I2C bus */
	bool bus_lent;			/* it has left the bus to the PWMs' provider */
	ktime_t bus_unlocked_at;
	struct lm3435_regs regs;	/* the cache: values acknowledged or read */
	ktime_t accessed_at[LM3435_NUM_REGS];
	bool regs_valid;		/* the cache was filled since power-up */
	bool regs_suspect;		/* it may be wrong, and must be filled again */
	ktime_t reset_checked_at;
	ktime_t read_back_at;		/* of FLT_RPT or DELAY */
	unsigned long faults;		/* LM3435_OPEN() and _SHORT(), until fault_clear */
	struct lm3435_fault_pin pin;
	struct lm3435_fault_latch latch;
};

static inline struct lm3435 *to_lm3435(struct lm343x *core)
{
	return container_of(core, struct lm3435, core);
}

static inline bool lm3435_fault_pending(struct lm3435 *chip)
{
	return READ_ONCE(chip->pin.pending);
}

/* Whether the LEDs have been forced off during this apply step, or before it */
static inline bool lm3435_forced_off(struct lm3435 *chip)
{
	return lm343x_watchdog_expired(&chip->core.watchdog) ||
	       lm343x_watchdog_expired(&chip->latch.watchdog) ||
	       READ_ONCE(chip->enable_forced_low);
}

/* bus.c: register access and the cache. Any access fails with -ECANCELED once forced off. */
void lm3435_bus_lock(struct lm3435 *chip);
void lm3435_bus_unlock(struct lm3435 *chip);
void lm3435_bus_unlock_for(struct lm3435 *chip, struct gpio_desc *gpio);
void lm3435_bus_lend(struct lm3435 *chip);
int lm3435_bus_write(struct lm3435 *chip, u8 reg, u8 value);
int lm3435_bus_read_settings(struct lm3435 *chip);
int lm3435_bus_oldest_differs(struct lm3435 *chip, unsigned long regs);
int lm3435_bus_read_faults(struct lm3435 *chip);

/* fault-pin.c: the FAULT pin and its interrupt */
int lm3435_fault_pin_init(struct lm3435 *chip);
bool lm3435_fault_pin_may_arm(struct lm3435 *chip);
bool lm3435_fault_pin_is_reliable(struct lm3435 *chip);
void lm3435_fault_pin_check_level(struct lm3435 *chip);
int lm3435_fault_pin_check_low(struct lm3435 *chip);
void lm3435_fault_pin_check_wire(struct lm3435 *chip);
void lm3435_fault_pin_back_off(struct lm3435 *chip);

/* force-off.c: switching off through EN, without the lock */
void lm3435_start_latch_watchdog(struct lm3435 *chip);
void lm3435_force_enable_low(struct lm3435 *chip);

/* pwm.c: setting the PWMs on the CTRL pins, and reading them back */
int lm3435_pwm_set(struct lm3435 *chip, unsigned int color, u32 offset_ns, u32 duty_ns);
int lm3435_pwm_read_back(struct lm3435 *chip);
ktime_t lm3435_pwm_after(struct lm3435 *chip, unsigned int periods);
extern const struct lm3435_check lm3435_pwm_check;

/* pwm-request.c: requesting those PWMs, and finding their period and step */
int lm3435_pwm_request(struct lm3435 *chip);

/* seq-timer.c, seq-pwm.c and seq-external.c: the sources of the CTRL pulses */
extern const struct lm3435_seq_ops lm3435_seq_timer_ops;
extern const struct lm3435_seq_ops lm3435_seq_pwm_ops;
extern const struct lm3435_seq_ops lm3435_seq_external_ops;

/* fault.c: monitoring the fault latch. The pulses and the watchdog stop with it. */
int lm3435_monitor_start(struct lm3435 *chip);
void lm3435_monitor_stop(struct lm3435 *chip);
int lm3435_stop_pulses(struct lm3435 *chip);
int lm3435_fault_update(struct lm3435 *chip, bool stays_lit);
void lm3435_forget_faults(struct lm343x *core);
extern const struct lm3435_check lm3435_fault_check;

/* power.c: EN and the supplies */
int lm3435_power_init(struct lm3435 *chip, bool keep);
int lm3435_power_on(struct lm3435 *chip);
void lm3435_power_wait_startup(struct lm3435 *chip);
int lm3435_power_drop_enable(struct lm3435 *chip);
int lm3435_power_off(struct lm3435 *chip);

/* settings.c: writing the currents and delays, and restoring them after a reset */
int lm3435_settings_write(struct lm3435 *chip, const u16 *codes);
extern const struct lm3435_check lm3435_reset_check;
extern const struct lm3435_check lm3435_read_back_check;

/* leds.c: the class devices, where brightness writes arrive */
void lm3435_led_set(struct led_classdev *cdev, u32 brightness);
int lm3435_leds_register(struct lm3435 *chip);

/* apply.c: the apply step */
extern const struct lm343x_ops lm3435_ops;

/* board.c: the device tree */
int lm3435_board_parse(struct lm3435 *chip);

/* sysfs.c: frame_rate_hz and sequence */
extern const struct attribute_group *lm3435_groups[];

#endif
