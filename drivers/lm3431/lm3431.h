/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one LM3431
 *
 * The chip has no registers. EN starts it, the duty cycle or the voltage on DIM
 * dims it, and its outputs DLY and LEDOFF show its faults.
 *
 * There is a section for each file. Direct calls go only to sections further up.
 */

#ifndef LM3431_H
#define LM3431_H

#include <linux/backlight.h>
#include <linux/leds.h>
#include <linux/workqueue.h>

#include "../common/backoff.h"
#include "../common/lm343x.h"
#include "diagnosis.h"
#include "dim.h"

struct iio_channel;
struct lm3431;
struct pwm_device;

/**
 * struct lm3431_dim_ops - what drives the DIM pin
 * @init: Request it. Sets &lm3431.min_off_ns, and may set the period in &lm3431.dim.
 * @set: Set the on-time in each period.
 * @get: Returns the on-time that the boot loader left, or 0 if that cannot be read.
 */
struct lm3431_dim_ops {
	int (*init)(struct lm3431 *chip);
	int (*set)(struct lm3431 *chip, u32 on_ns);
	u32 (*get)(struct lm3431 *chip);
};

/* The state of pins.c */
struct lm3431_pins {
	struct gpio_desc *dly;		/* or NULL */
	struct gpio_desc *ledoff;	/* or NULL; it does not sleep */
	struct lm343x_irq irq;		/* LEDOFF's, or on an auto-restart board DLY's */
	ktime_t armed_at;
	ktime_t fired_at;		/* only DLY's, and valid once it is disarmed */
	ktime_t rearm_at;		/* when it may be armed again */
};

/* The state of backlight.c */
struct lm3431_backlight {
	struct backlight_properties props;	/* with which it is registered */
	struct work_struct blank_work;		/* follows a blank that the core has ignored */
	struct backlight_device *device;	/* that work holds a reference while queued */
};

/* One chip */
struct lm3431 {
	struct lm343x core;
	struct gpio_desc *enable;		/* EN, or NULL */
	const struct lm3431_dim_ops *dim_ops;	/* NULL if the board drives DIM, as RD-169 does */
	struct pwm_device *pwm;
	struct iio_channel *dac;
	struct lm3431_dim dim;
	u32 min_off_ns;				/* a shorter off-time may not show on LEDOFF */
	bool dim_write_only;			/* &lm3431_dim_ops.get always returns 0 */
	struct led_classdev led;		/* unused by a backlight */
	struct lm3431_backlight backlight;	/* unused by an LED */
	u32 request;				/* the brightness; accessed without a lock */

	/* core.lock guards all below. */
	struct lm343x_supply vin;
	bool pwm_valid;				/* the PWM holds what the PWM core remembers */
	int dac_code;				/* what the DAC holds, or -1 if not known */
	bool powered;				/* the chip is enabled */
	bool lit;				/* and DIM is not at 0 */
	struct lm343x_backoff retry;		/* after an error */
	ktime_t power_down_at;			/* if the LEDs stay off until then */
	ktime_t enable_at;			/* when it has been off for long enough */
	struct lm3431_pins pins;
	struct lm3431_diagnosis diag;
};

static inline struct lm3431 *to_lm3431(struct lm343x *core)
{
	return container_of(core, struct lm3431, core);
}

static inline struct lm3431_wiring *lm3431_wiring(struct lm3431 *chip)
{
	return &chip->diag.history.wiring;
}

/* The most that @node's max-brightness may be, and its default. It widens an on/off scale. */
static inline u32 lm3431_max_brightness(struct lm3431 *chip, struct fwnode_handle *node)
{
	if (chip->dim_ops || fwnode_property_present(node, "max-brightness"))
		return LM343X_MAX_BRIGHTNESS;

	return 1;
}

/* Lit, or in the power-down delay: the dark between two blinks, in which the chip may restart */
static inline bool lm3431_is_active(struct lm3431 *chip)
{
	return chip->lit || (chip->powered && lm3431_wiring(chip)->can_power_off);
}

/* Any other board shuts down by itself, or gives the driver no way to see or stop it. */
static inline bool lm3431_needs_watchdog(struct lm3431 *chip)
{
	return lm3431_wiring(chip)->auto_restart && chip->pins.dly && chip->enable;
}

/* From any context */
static inline void lm3431_request(struct lm3431 *chip, u32 brightness)
{
	WRITE_ONCE(chip->request, brightness);
	lm343x_schedule_apply(&chip->core);
}

/* dim-pwm.c and dim-dac.c: digital and analog dimming */
extern const struct lm3431_dim_ops lm3431_pwm_ops;
extern const struct lm3431_dim_ops lm3431_dac_ops;

/* pins.c: sampling DLY and LEDOFF for the diagnosis */
int lm3431_pins_init(struct lm3431 *chip);
int lm3431_pins_read_dly(struct lm3431 *chip);
int lm3431_pins_sample(struct lm3431 *chip);
void lm3431_pins_disarm(struct lm3431 *chip);
void lm3431_pins_schedule(struct lm3431 *chip);

/* power.c: EN and the supply */
int lm3431_power_init(struct lm3431 *chip, bool keep);
int lm3431_power_on(struct lm3431 *chip);
int lm3431_power_off(struct lm3431 *chip);

/* apply.c: the apply step */
extern const struct lm343x_ops lm3431_ops;

/* board.c: the device tree's choice of dimming, and the timing of the board's capacitors */
int lm3431_board_parse(struct lm3431 *chip);

/* levels.c: the device tree's scale and first brightness for a backlight */
int lm3431_levels_parse(struct lm3431 *chip, struct backlight_properties *props);
int lm3431_levels_refuse(struct device *dev);

/* led.c: the LED class device, where the node has an "led" child */
int lm3431_led_parse(struct lm3431 *chip, struct fwnode_handle *node);
int lm3431_led_register(struct lm3431 *chip, struct fwnode_handle *node);

/* backlight.c: the backlight class device, where it has none */
int lm3431_backlight_parse(struct lm3431 *chip);
int lm3431_backlight_register(struct lm3431 *chip);

#endif
