/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the LM3435 and LM3431 drivers share
 *
 * A brightness write, an interrupt or a timer only records what has changed and
 * schedules the apply step. That step, &lm343x_ops.apply, does the I/O that may
 * sleep. It runs in the chip's real-time thread, except to suspend or stop the chip.
 *
 * There is a section for each file. Direct calls go only to sections further up.
 */

#ifndef LM343X_H
#define LM343X_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/rtmutex.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include "units.h"

/* How long a lit chip may go unchecked. With a few frames to latch a fault, under 0.5 s. */
#define LM343X_WATCHDOG_MS	480

/* One for each colour of an LM3435 */
#define LM343X_MAX_LEDS		3

/* The six of an LM3435, and io-error */
#define LM343X_MAX_FAULTS	7
#define LM343X_ERROR_SIZE	112

struct iio_channel;
struct lm343x;
struct lm343x_ambient;
struct regulator;

/* When suspended or stopped, the apply step switches off without the power-down delay. */
enum lm343x_mode {
	LM343X_PROBING,
	LM343X_RUNNING,
	LM343X_SUSPENDED,
	LM343X_STOPPED,
	LM343X_RETAINED,	/* left as it is, for retain-state-shutdown */
};

enum lm343x_state {
	LM343X_OFF,
	LM343X_STARTING,
	LM343X_ON,
	LM343X_BLOCKED,
};

enum lm343x_detection {
	LM343X_DETECT_NONE,
	LM343X_DETECT_PARTIAL,
	LM343X_DETECT_FULL,
};

/* The sysfs files fault, state and fault_detection */
struct lm343x_status {
	unsigned long faults;
	enum lm343x_state state;
	enum lm343x_detection detection;
};

/**
 * struct lm343x_ops - what differs between the chips
 * @apply: Bring the hardware in line with the request, and fill in &lm343x.status.
 *	An error is reported as the fault io-error. The step itself schedules its retry.
 * @set_brightness: Record an LED's new brightness, which is within its range, and schedule
 *	@apply. It is called in any context, with &lm343x.request_lock held.
 * @clear_faults: Forget the latched faults. @apply follows.
 * @force_off: Switch the LEDs off at once, as a watchdog has expired. It is
 *	called from a &struct lm343x_timer, possibly in the middle of @apply.
 * @panic: The same after a kernel panic, so without a lock, a bus or a timer.
 * @faults: The folder fault_counts, with an LM343X_FAULT() for each bit of
 *	&lm343x_status.faults, and then one for io-error.
 * @num_faults: Their number, without io-error.
 * @channel: The name of an IIO channel that the chip takes beside "ambient", or NULL.
 *
 * @apply and @clear_faults are called with &lm343x.lock held.
 */
struct lm343x_ops {
	int (*apply)(struct lm343x *core);
	void (*set_brightness)(struct led_classdev *cdev, u32 brightness);
	void (*clear_faults)(struct lm343x *core);
	void (*force_off)(struct lm343x *core);
	void (*panic)(struct lm343x *core);
	struct attribute_group faults;
	unsigned int num_faults;
	const char *channel;
};

/*
 * A timer that a busy task cannot delay, even on PREEMPT_RT. Its function runs in a hard
 * interrupt, or in &lm343x.timer_worker. It returns when to be called again, or KTIME_MAX.
 */
struct lm343x_timer {
	struct lm343x *core;
	ktime_t (*function)(struct lm343x_timer *timer);
	struct hrtimer hrtimer;
	struct kthread_work work;
};

/* A deadline at which &lm343x_ops.force_off is called */
struct lm343x_watchdog {
	struct lm343x_timer timer;
	raw_spinlock_t lock;	/* guards changes to all below, as an interrupt may start it */
	ktime_t deadline;	/* 0 while it is stopped */
	bool running;		/* the same, to be read without the lock */
	bool expired;		/* the LEDs were forced off */
};

/* An LED class device, and its brightness on the way to the chip's driver */
struct lm343x_led {
	struct lm343x *core;
	struct led_classdev *cdev;
	struct hrtimer timer;	/* passes on what an idle loop has set */
	u32 latest;		/* from the LED core */
	u32 brightness;		/* what the chip's driver has */
};

/* The shared part of a chip, and its device's driver data */
struct lm343x {
	struct device *dev;
	const struct lm343x_ops *ops;
	struct lm343x_ambient *ambient;		/* NULL without a light sensor */
	spinlock_t request_lock;		/* guards the LEDs' requests, in any context */
	struct lm343x_led leds[LM343X_MAX_LEDS];
	unsigned int num_leds;
	struct kthread_worker *worker;		/* the chip's real-time thread */
	struct kthread_work apply_work;		/* runs the apply step in it */
	struct hrtimer apply_timer;		/* queues that work at apply_at */
	struct kthread_worker *timer_worker;	/* NULL unless the timers' GPIOs may sleep */
	struct lm343x_watchdog watchdog;	/* runs while safety needs the apply step */
	struct notifier_block panic;
	unsigned int cooling_state;		/* set by the thermal core, without the lock */

	/* Guards the hardware, the chip driver's state and all below, with priority inheritance */
	struct rt_mutex lock;
	enum lm343x_mode mode;
	bool lit_at_boot;			/* the first apply step takes over that light */
	ktime_t apply_at;			/* when the apply step wants to run again */
	ktime_t clear_at;			/* when fault_clear may be written again */
	bool enable_is_low;			/* EN is known to be, so the LEDs are dark */
	bool io_error;				/* the last apply step failed */
	char error[LM343X_ERROR_SIZE];		/* its cause, until that is logged */
	struct lm343x_status status;		/* what the apply step found */

	/* sysfs reads these without the lock, which a hung bus may hold for seconds. */
	struct lm343x_status reported;
	unsigned int fault_counts[LM343X_MAX_FAULTS];	/* by bit */
	unsigned int fault_count;			/* their sum */
};

DEFINE_GUARD(lm343x, struct lm343x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))

/* property.c: firmware properties. Each function logs the cause of its errors. */
struct lm343x_range {
	const char *name;
	u32 min;
	u32 max;
};

int lm343x_bad_property(struct device *dev, struct fwnode_handle *node, const char *property,
			const char *rule);
int lm343x_require_u32(struct device *dev, struct fwnode_handle *node,
		       const struct lm343x_range *range, u32 *value);
int lm343x_read_u32(struct device *dev, struct fwnode_handle *node,
		    const struct lm343x_range *range, u32 *value);
struct gpio_desc *devm_lm343x_gpio_get(struct device *dev, struct fwnode_handle *node,
				       const char *name, enum gpiod_flags flags);
bool lm343x_enable_is_single_ended(struct device *dev);
bool lm343x_has_channel(struct device *dev, const char *name);
int lm343x_check_channels(struct device *dev, const char *other);

/* led.c: what the LED core leaves to its drivers */
bool lm343x_led_keeps_state(struct fwnode_handle *node);
int lm343x_led_parse(struct device *dev, struct fwnode_handle *node, struct led_classdev *cdev);
void lm343x_led_prepare(struct lm343x *core, struct led_classdev *cdev);
void lm343x_led_cancel_timers(struct lm343x *core);
bool lm343x_led_has_trigger(struct lm343x *core);
int devm_lm343x_led_disable_sysfs_on_unbind(struct device *dev, struct led_classdev *cdev);

/* worker.c: real-time threads, and scheduling the apply step */
struct kthread_worker *devm_lm343x_worker_create(struct device *dev, const char *name,
						 unsigned int priority);
void lm343x_schedule_apply(struct lm343x *core);
void lm343x_apply_sync(struct lm343x *core);

/* From within the apply step: have it run again, at @when or earlier. */
static inline void lm343x_schedule_apply_at(struct lm343x *core, ktime_t when)
{
	lockdep_assert_held(&core->lock);

	core->apply_at = min(core->apply_at, when);
}

/* report.c: faults and state, in sysfs, uevents and the log */
__printf(3, 4) int lm343x_log_if_error(struct lm343x *core, int err, const char *fmt, ...);
void lm343x_flush_log(void *core);
void lm343x_report_status(struct lm343x *core);
ssize_t lm343x_fault_count_show(struct device *dev, struct device_attribute *attr, char *buf);
extern const struct attribute_group lm343x_group;

/* A fault's name, as the file that counts it */
#define LM343X_FAULT(_name) (&(&(struct device_attribute){ \
	.attr = { .name = _name, .mode = 0444 }, .show = lm343x_fault_count_show })->attr)

/* timer.c: timers that drive GPIOs */
int devm_lm343x_timers_use_gpio(struct lm343x *core, struct gpio_desc *gpio);
int devm_lm343x_timers_use_enable(struct lm343x *core, struct gpio_desc *enable);
void lm343x_timer_init(struct lm343x_timer *timer, struct lm343x *core,
		       ktime_t (*function)(struct lm343x_timer *timer));
void lm343x_timer_cancel(struct lm343x_timer *timer);

static inline void lm343x_timer_start(struct lm343x_timer *timer, ktime_t when)
{
	hrtimer_start(&timer->hrtimer, when, HRTIMER_MODE_ABS_HARD);
}

static inline bool lm343x_timer_is_threaded(struct lm343x_timer *timer)
{
	return timer->core->timer_worker;
}

/* Have a threaded timer's function called now, from any context. */
static inline void lm343x_timer_queue(struct lm343x_timer *timer)
{
	kthread_queue_work(timer->core->timer_worker, &timer->work);
}

/* watchdog.c: forcing the LEDs off when the apply step is late */
void lm343x_watchdog_init(struct lm343x_watchdog *watchdog, struct lm343x *core);
void lm343x_watchdog_extend(struct lm343x_watchdog *watchdog, ktime_t deadline);
void lm343x_watchdog_stop(struct lm343x_watchdog *watchdog);

static inline bool lm343x_watchdog_is_running(struct lm343x_watchdog *watchdog)
{
	return READ_ONCE(watchdog->running);
}

static inline bool lm343x_watchdog_expired(struct lm343x_watchdog *watchdog)
{
	return READ_ONCE(watchdog->expired);
}

/* Allow the LEDs to stay on for %LM343X_WATCHDOG_MS from the last check of the chip. */
static inline void lm343x_watchdog_feed(struct lm343x *core, ktime_t checked_at)
{
	lm343x_watchdog_extend(&core->watchdog, ktime_add_ms(checked_at, LM343X_WATCHDOG_MS));
}

/* For the apply step to return once it finds that the watchdog has expired */
static inline int lm343x_watchdog_error(struct lm343x *core)
{
	return lm343x_log_if_error(core, -ETIMEDOUT,
				   "LEDs forced off: cannot check the chip in time (busy CPU or bus)");
}

/* irq.c: interrupts that fire once each time they are armed. The owner serialises the calls. */
struct lm343x_irq {
	void (*handler)(struct lm343x_irq *irq);	/* optional; threaded only if can_sleep */
	int number;					/* 0 if there is no interrupt */
	bool can_sleep;					/* it comes over a bus */
	bool armed;
	bool skip_first;				/* the next interrupt is to be ignored */
	bool fired;					/* since it was armed */
};

int devm_lm343x_irq_request(struct device *dev, struct lm343x_irq *irq, int number,
			    unsigned long trigger);
void lm343x_irq_arm(struct lm343x_irq *irq, bool skip_first);
bool lm343x_irq_disarm(struct lm343x_irq *irq);

static inline bool lm343x_irq_fired(struct lm343x_irq *irq)
{
	return READ_ONCE(irq->fired);
}

/* power.c: the optional EN pin and supplies */
struct lm343x_supply {
	struct regulator *regulator;	/* NULL if the board names none */
	const char *name;
	bool on;			/* enabled by this driver */
};

int devm_lm343x_supply_get(struct device *dev, struct lm343x_supply *supply, const char *name);
int lm343x_supply_set(struct lm343x *core, struct lm343x_supply *supply, bool on);
bool lm343x_supply_may_be_on(struct lm343x_supply *supply);
int devm_lm343x_enable_get(struct device *dev, struct gpio_desc **enable, bool keep);
int lm343x_enable_set(struct lm343x *core, struct gpio_desc *enable, bool on);
void lm343x_enable_force_off(struct lm343x *core, struct gpio_desc *enable);
void lm343x_enable_panic(struct gpio_desc *enable);

/* cooling.c: the chip as a thermal cooling device */
int devm_lm343x_cooling_init(struct lm343x *core);
u32 lm343x_cooling_factor(struct lm343x *core);
bool lm343x_is_overheated(struct lm343x *core);

/* sensor.c: the light sensor's IIO channel, which comes and goes with the sensor's driver */
enum lm343x_sensor_state {
	LM343X_SENSOR_UNKNOWN,	/* bound, but not read yet */
	LM343X_SENSOR_OK,
	LM343X_SENSOR_FAILED,
	LM343X_SENSOR_MISSING,
};

struct lm343x_sensor {
	struct device *dev;		/* the chip's */
	struct fwnode_handle *node;	/* the sensor's */
	struct notifier_block notifier;	/* on the IIO bus */

	/* Guards all below. It is held over a read, so never together with the chip's lock. */
	struct mutex lock;
	struct iio_channel *channel;	/* or NULL */
	unsigned int failures;		/* reads in a row */
	enum lm343x_sensor_state state;	/* sysfs reads it without the lock */
};

int devm_lm343x_sensor_init(struct lm343x_sensor *sensor, struct device *dev);
int devm_lm343x_sensor_attach(struct lm343x_sensor *sensor);
int lm343x_sensor_read(struct lm343x_sensor *sensor);

/* ambient.c: sampling the light sensor, if there is one */
int devm_lm343x_ambient_init(struct lm343x *core);
int devm_lm343x_ambient_attach(struct lm343x *core);
void lm343x_ambient_ramp(struct lm343x *core);
void lm343x_ambient_update_sampling(struct lm343x *core);
void lm343x_ambient_stop(struct lm343x *core);
void lm343x_ambient_update_target(struct lm343x *core);
u32 lm343x_ambient_factor(struct lm343x *core);

/* ambient-sysfs.c: the files in ambient/ */
int devm_lm343x_ambient_add_files(struct lm343x *core);

/* core.c: running the apply step, from probe to unbind */
int devm_lm343x_init(struct lm343x *core, struct device *dev, const struct lm343x_ops *ops);
int devm_lm343x_attach(struct lm343x *core);
int lm343x_set_mode(struct lm343x *core, enum lm343x_mode mode);
u32 lm343x_derate(struct lm343x *core, u32 level);
extern const struct dev_pm_ops lm343x_pm_ops;

#endif
