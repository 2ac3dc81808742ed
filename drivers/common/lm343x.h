/* SPDX-License-Identifier: GPL-2.0-only */
/* What the LM3435 and LM3431 drivers share */

#ifndef LM343X_H
#define LM343X_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "units.h"

struct lm343x;
struct lm343x_ambient;
struct regulator;

enum lm343x_mode {
	LM343X_PROBING,
	LM343X_RUNNING,
	LM343X_SUSPENDED,
	LM343X_STOPPED,
	LM343X_ABANDONED,	/* left as it is, for the next kernel */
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

/**
 * struct lm343x_ops - what differs between the chips
 * @apply: Bring the hardware in line with the request, and fill in the status.
 *	An error raises io-error, and has the call repeated.
 * @clear: Forget the latched faults. @apply follows.
 * @fault_names: The word for each bit of &lm343x_status.faults.
 * @num_faults: Their number.
 * @channel: The name of an IIO channel that the chip takes beside "ambient", or NULL.
 *
 * Both calls are made with &lm343x.lock held.
 */
struct lm343x_ops {
	int (*apply)(struct lm343x *core);
	void (*clear)(struct lm343x *core);
	const char * const *fault_names;
	unsigned int num_faults;
	const char *channel;
};

struct lm343x_status {
	unsigned long faults;
	enum lm343x_state state;
	enum lm343x_detection detection;
};

/**
 * struct lm343x - the shared part of a chip, and its device's driver data
 * @dev: The chip's device.
 * @ops: The chip's driver.
 * @ambient: The light sensor's state, or NULL.
 * @work: Runs the apply step.
 * @timer: Queues @work at @wake_at.
 * @cooling_state: Set by the thermal core, without @lock.
 * @lock: Guards the hardware, the chip driver's state and all below.
 * @mode: In any but %LM343X_RUNNING, the apply step must switch off at once.
 * @wake_at: When the apply step wants to run again.
 * @off_at: When to power down, if the chip stays dark.
 * @clear_at: When fault_clear may be used again.
 * @failing: The last apply step failed.
 * @retry_ms: The wait after that failure.
 * @retry_at: The end of that wait.
 * @status: What the apply step found.
 * @shown: What sysfs shows. Read without @lock, which a hung bus may hold up.
 * @fault_count: Read likewise.
 */
struct lm343x {
	struct device *dev;
	const struct lm343x_ops *ops;
	struct lm343x_ambient *ambient;
	struct work_struct work;
	struct hrtimer timer;
	unsigned int cooling_state;

	struct mutex lock; /* see above */
	enum lm343x_mode mode;
	ktime_t wake_at;
	ktime_t off_at;
	ktime_t clear_at;
	bool failing;
	unsigned int retry_ms;
	ktime_t retry_at;
	struct lm343x_status status;
	struct lm343x_status shown;
	unsigned int fault_count;
};

/* core.c */
int devm_lm343x_init(struct lm343x *core, struct device *dev, const struct lm343x_ops *ops);
int devm_lm343x_attach(struct lm343x *core);
void lm343x_set_mode(struct lm343x *core, enum lm343x_mode mode);
void lm343x_apply(struct lm343x *core);
void lm343x_kick(struct lm343x *core);
int lm343x_io_error(struct lm343x *core, int err, const char *action);
u32 lm343x_derate(struct lm343x *core, u32 level);
extern const struct dev_pm_ops lm343x_pm_ops;

static inline void lm343x_wake_at(struct lm343x *core, ktime_t when)
{
	lockdep_assert_held(&core->lock);

	core->wake_at = min(core->wake_at, when);
}

/* No request may bring a retry forward: each one can be a flash into a short. */
static inline bool lm343x_may_light(struct lm343x *core)
{
	return !core->failing || !ktime_before(ktime_get(), core->retry_at);
}

/* report.c */
void lm343x_publish(struct lm343x *core);
extern const struct attribute_group lm343x_group;

/* ambient.c */
int devm_lm343x_ambient_init(struct lm343x *core);
int devm_lm343x_ambient_add_files(struct lm343x *core);
void lm343x_ambient_flush(struct lm343x *core);
void lm343x_ambient_ramp(struct lm343x *core);
void lm343x_ambient_follow(struct lm343x *core);
u32 lm343x_ambient_factor(struct lm343x *core);

/* cooling.c */
int devm_lm343x_cooling_init(struct lm343x *core);
u32 lm343x_cooling_factor(struct lm343x *core);

/* property.c */
struct lm343x_range {
	const char *name;
	u32 min;
	u32 max;
};

int lm343x_read_u32(struct device *dev, struct fwnode_handle *node,
		    const struct lm343x_range *range, u32 *value);
int lm343x_require_u32(struct device *dev, struct fwnode_handle *node,
		       const struct lm343x_range *range, u32 *value);
int lm343x_refuse(struct device *dev, struct fwnode_handle *node, const char *property,
		  const char *rule);
struct gpio_desc *devm_lm343x_gpio_get(struct device *dev, struct fwnode_handle *node,
				       const char *name, enum gpiod_flags flags);
bool lm343x_has_channel(struct device *dev, const char *name);
int lm343x_check_channels(struct device *dev, const char *other);

/* led.c */
int lm343x_led_parse(struct device *dev, struct fwnode_handle *node, struct led_classdev *cdev);
bool lm343x_led_keeps_state(struct fwnode_handle *node);
int devm_lm343x_led_seal(struct device *dev, struct led_classdev *cdev);

/* power.c */
struct lm343x_supply {
	struct regulator *regulator;	/* NULL if the board names none */
	bool on;
};

int devm_lm343x_supply_get(struct device *dev, struct lm343x_supply *supply, const char *name);
int lm343x_supply_set(struct lm343x *core, struct lm343x_supply *supply, bool on);
bool lm343x_supply_is_live(struct lm343x_supply *supply);
int devm_lm343x_enable_get(struct device *dev, struct gpio_desc **enable, bool keep);
int lm343x_enable_set(struct lm343x *core, struct gpio_desc *enable, bool on);
void lm343x_keep_powered(struct lm343x *core);
bool lm343x_lingers(struct lm343x *core);

/* oneshot.c */

/**
 * struct lm343x_oneshot - an interrupt that fires once each time it is armed
 * @notify: Called from the handler, in any context. May be NULL.
 * @irq: The interrupt, or 0 if there is none.
 * @slow: It comes over a bus. The owner sets this for a GPIO that sleeps.
 * @armed: True from arming to disarming. The owner serialises those.
 * @skip: The handler is to let one interrupt pass.
 * @fired: Set by the handler.
 */
struct lm343x_oneshot {
	void (*notify)(struct lm343x_oneshot *shot);
	int irq;
	bool slow;
	bool armed;
	bool skip;
	bool fired;
};

int devm_lm343x_oneshot_request(struct device *dev, struct lm343x_oneshot *shot, int irq,
				unsigned long trigger);
void lm343x_oneshot_arm(struct lm343x_oneshot *shot, bool fresh);
bool lm343x_oneshot_disarm(struct lm343x_oneshot *shot);

static inline bool lm343x_oneshot_fired(struct lm343x_oneshot *shot)
{
	return READ_ONCE(shot->fired);
}

#endif
