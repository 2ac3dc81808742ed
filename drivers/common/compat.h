/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Today's kernel API on Linux 6.1 and later. Kbuild probes the headers for
 * each LM343X_HAS_*, and includes this file ahead of every driver source.
 */

#ifndef LM343X_COMPAT_H
#define LM343X_COMPAT_H

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/iio/consumer.h>
#include <linux/kthread.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/thermal.h>

#ifndef abs_diff
static inline u32 abs_diff(u32 a, u32 b)
{
	return max(a, b) - min(a, b);
}
#endif

#ifndef LM343X_HAS_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Before this name came, creating a worker also started it. */
#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

#ifndef LM343X_HAS_GPIO_DEVICE_TO_DEVICE
#include <linux/gpio/driver.h>

/* Only good for ->parent, which a GPIO chip shares with its device */
#define gpiod_to_gpio_device gpiod_to_chip
#define gpio_device_to_device(chip) (chip)
#endif

#ifndef LM343X_HAS_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef LM343X_HAS_PWMCHIP_PARENT
#define pwmchip_parent(chip) ((chip)->dev)
#endif

/* Such a core reads a PWM only when it is requested. */
#ifndef LM343X_HAS_PWM_GET_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	pwm_get_state(pwm, state);

	return pwm->chip->ops->get_state ? 0 : -EOPNOTSUPP;
}
#endif

#ifndef LM343X_HAS_PWM_WAVEFORM
struct pwm_waveform {
	u64 period_length_ns;
	u64 duty_length_ns;
	u64 duty_offset_ns;
};
#endif

#if !defined(LM343X_HAS_PWM_WAVEFORM) || !IS_ENABLED(CONFIG_PWM)
static inline int compat_pwm_get_waveform(struct pwm_device *pwm, struct pwm_waveform *waveform)
{
	return -EOPNOTSUPP;
}

static inline int compat_pwm_set_waveform(struct pwm_device *pwm,
					  const struct pwm_waveform *waveform, bool exact)
{
	return -EOPNOTSUPP;
}

#define pwm_round_waveform_might_sleep compat_pwm_get_waveform
#define pwm_get_waveform_might_sleep compat_pwm_get_waveform
#define pwm_set_waveform_might_sleep compat_pwm_set_waveform
#endif

#ifndef LM343X_HAS_FWNODE_FREE
DEFINE_FREE(fwnode_handle, struct fwnode_handle *, if (!IS_ERR(_T)) fwnode_handle_put(_T))
#endif

#ifndef LM343X_HAS_FWNODE_NAME_EQ
#include <linux/of.h>

#define fwnode_name_eq(fwnode, name) of_node_name_eq(to_of_node(fwnode), name)
#endif

#ifndef LM343X_HAS_GET_DEV_FROM_FWNODE
#define get_dev_from_fwnode(fwnode) get_device((fwnode)->dev)
#endif

#ifndef BACKLIGHT_POWER_OFF
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#ifndef LM343X_HAS_CHILD_COOLING_DEVICE
#define devm_thermal_of_child_cooling_device_register(dev, node, type, data, ops) \
	devm_thermal_of_cooling_device_register(dev, node, (char *)(type), data, ops)
#endif

/* Older cores return the type of a processed value, and leave a fraction undivided. */
static inline int compat_iio_read_channel_processed(struct iio_channel *channel, int *value)
{
	int divisor, ret = iio_read_channel_processed(channel, value);

	if (ret != IIO_VAL_FRACTIONAL && ret != IIO_VAL_FRACTIONAL_LOG2)
		return ret;

	ret = iio_read_channel_attribute(channel, value, &divisor, IIO_CHAN_INFO_PROCESSED);
	if (ret == IIO_VAL_FRACTIONAL)
		*value /= divisor;
	else if (ret == IIO_VAL_FRACTIONAL_LOG2)
		*value >>= divisor;

	return ret;
}

#define iio_read_channel_processed compat_iio_read_channel_processed

/* Such a core limits no intensity. The drivers have no other use for this field. */
#ifndef LM343X_HAS_MAX_INTENSITY
#define max_intensity brightness
#endif

/* Wherever probe_new exists, it is a name for the probe with one argument. */
#if defined(LM343X_HAS_I2C_PROBE_NEW) && defined(LM343X_I2C_DRIVER)
#include <linux/i2c.h>
#include <linux/module.h>

#define probe probe_new
#endif

#ifndef LM343X_HAS_CONTROLS_DEVICE
#include <linux/fb.h>

struct compat_backlight_ops {
	int (*update_status)(struct backlight_device *backlight);
	bool (*controls_device)(struct backlight_device *backlight, struct device *display);
};

struct compat_backlight {
	const struct backlight_ops old_ops;
	const struct compat_backlight_ops *ops;
};

static inline int compat_check_fb(struct backlight_device *backlight, struct fb_info *info)
{
	const struct compat_backlight *compat =
		container_of(backlight->ops, struct compat_backlight, old_ops);

	return compat->ops->controls_device(backlight, info ? info->device : NULL);
}

static inline struct backlight_device *
compat_backlight_register(struct device *dev, const char *name, struct device *parent, void *data,
			  const struct compat_backlight_ops *ops,
			  const struct backlight_properties *props)
{
	const struct compat_backlight filled = {
		.old_ops = { .update_status = ops->update_status, .check_fb = compat_check_fb },
		.ops = ops,
	};
	struct compat_backlight *compat = devm_kmemdup(dev, &filled, sizeof(filled), GFP_KERNEL);

	if (!compat)
		return ERR_PTR(-ENOMEM);

	return devm_backlight_device_register(dev, name, parent, data, &compat->old_ops, props);
}

#define backlight_ops compat_backlight_ops
#define devm_backlight_device_register compat_backlight_register
#endif

#endif
