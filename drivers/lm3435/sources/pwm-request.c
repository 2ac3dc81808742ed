// SPDX-License-Identifier: GPL-2.0-only
/* Requests the PWMs on the CTRL pins, and finds out what their provider can do */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "../lm3435.h"

#define PCA9685_ALL_LED	16

static int lm3435_pwm_refuse(struct lm3435 *chip, unsigned int color, const char *rule)
{
	return lm343x_bad_property(chip->core.dev, chip->pwms.channels[color].node, "pwms", rule);
}

/* What a PCA9685 does not tell the PWM core. Returns NULL, or the rule that @pwm breaks. */
static const char *lm3435_pwm_check_pca9685(const struct pwm_device *pwm)
{
	struct device *provider = pwmchip_parent(pwm->chip);

	if (!of_device_is_compatible(provider->of_node, "nxp,pca9685-pwm"))
		return NULL;
	if (pwm->hwpwm == PCA9685_ALL_LED)
		return "must not be channel 16, which sets all the others";
	if (device_property_present(provider, "invert"))
		return "must not be inverted: CTRL would rest high";
	if (device_property_present(provider, "open-drain"))
		return "must not be open-drain: a pull-up could hold CTRL high";

	return NULL;
}

static int lm3435_pwm_get(struct lm3435 *chip, unsigned int color)
{
	struct lm3435_channel *channel = &chip->pwms.channels[color];
	struct device *dev = chip->core.dev;
	struct pwm_device *pwm;
	const char *rule;

	if (of_count_phandle_with_args(to_of_node(channel->node), "pwms", "#pwm-cells") != 1)
		return lm3435_pwm_refuse(chip, color, "must be one PWM");

	pwm = devm_fwnode_pwm_get(dev, channel->node, NULL);
	if (IS_ERR(pwm))
		return dev_err_probe(dev, PTR_ERR(pwm), "%pfw: cannot get pwms\n", channel->node);

	if (pwm->args.polarity != PWM_POLARITY_NORMAL)
		return lm3435_pwm_refuse(chip, color, "must not be inverted: CTRL would rest high");

	rule = lm3435_pwm_check_pca9685(pwm);
	if (rule)
		return lm3435_pwm_refuse(chip, color, rule);

	if (pwm->args.period < NSEC_PER_SEC / LM3435_RATE_MAX_HZ ||
	    pwm->args.period > NSEC_PER_SEC / LM3435_RATE_MIN_HZ)
		return lm3435_pwm_refuse(chip, color,
					 "needs a period from 500000 ns (2 kHz) to 20000000 ns (50 Hz)");

	channel->pwm = pwm;

	return 0;
}

static int lm3435_pwm_query(struct lm3435 *chip, unsigned int color, struct pwm_waveform *waveform)
{
	int ret = pwm_round_waveform_might_sleep(chip->pwms.channels[color].pwm, waveform);

	if (ret == -EOPNOTSUPP)
		return lm3435_pwm_refuse(chip, color,
					 "needs a provider that takes an offset (for a PCA9685, Linux 6.18)");
	if (ret < 0)
		return dev_err_probe(chip->core.dev, ret, "cannot query the PWM\n");

	return 0;
}

static int lm3435_pwm_find_counter(struct lm3435 *chip, unsigned int color)
{
	struct lm3435_channel *channel = &chip->pwms.channels[color];
	struct lm3435_counter *counter = &chip->pwms.counter;
	u32 wanted_ns = channel->pwm->args.period;
	struct pwm_waveform waveform = { .period_length_ns = wanted_ns };
	int ret;

	ret = lm3435_pwm_query(chip, color, &waveform);
	if (ret)
		return ret;

	/* A PCA9685's periods are at most a fifth apart, unless another user has chosen one. */
	if (waveform.period_length_ns > wanted_ns || waveform.period_length_ns < wanted_ns * 3 / 4)
		return dev_err_probe(chip->core.dev, -EINVAL,
				     "%pfw: pwms asks for %u ns but gets %llu: out of range, or set by another user\n",
				     channel->node, wanted_ns, waveform.period_length_ns);

	counter->period_ns = waveform.period_length_ns;

	/* Just under the whole period is rounded down by one step. */
	waveform.duty_length_ns = counter->period_ns - 1;
	ret = lm3435_pwm_query(chip, color, &waveform);
	if (ret)
		return ret;

	counter->step_ns = max_t(u32, counter->period_ns - waveform.duty_length_ns, 1);
	chip->pwms.nominal_hz = DIV_ROUND_CLOSEST(NSEC_PER_SEC, wanted_ns);

	return 0;
}

/* Some providers know only the two offsets that stand for the polarities. */
static int lm3435_pwm_check_offset(struct lm3435 *chip, unsigned int color)
{
	const struct lm3435_counter *counter = &chip->pwms.counter;
	u32 third_ns = counter->period_ns / 3;
	struct pwm_waveform waveform = {
		.period_length_ns = counter->period_ns,
		.duty_length_ns = third_ns,
		.duty_offset_ns = third_ns,
	};
	int ret;

	ret = lm3435_pwm_query(chip, color, &waveform);
	if (ret)
		return ret;

	if (waveform.duty_offset_ns > third_ns ||
	    waveform.duty_offset_ns + counter->step_ns <= third_ns)
		return lm3435_pwm_refuse(chip, color, "needs a provider that takes any offset");

	return 0;
}

/* A PCA9685 takes a new period only while a single channel is requested. */
static int lm3435_pwm_request_first(struct lm3435 *chip, unsigned int color)
{
	const struct lm3435_counter *counter = &chip->pwms.counter;

	return lm3435_pwm_get(chip, color) ?:
	       lm3435_pwm_find_counter(chip, color) ?:
	       lm3435_pwm_check_offset(chip, color) ?:
	       lm3435_pwm_set(chip, color, 0, counter->step_ns) ?:
	       lm3435_pwm_set(chip, color, 0, 0);
}

static int lm3435_pwm_request_next(struct lm3435 *chip, unsigned int color,
				   const struct pwm_device *first)
{
	struct lm3435_channel *channel = &chip->pwms.channels[color];
	int ret;

	ret = lm3435_pwm_get(chip, color);
	if (ret)
		return ret;

	if (channel->pwm->chip != first->chip || channel->pwm->args.period != first->args.period)
		return lm3435_pwm_refuse(chip, color,
					 "must have one provider and one period for all colours");

	return lm3435_pwm_set(chip, color, 0, 0);
}

/* Leaves all PWMs off. EN must be low, as setting the period may make a pulse. */
int lm3435_pwm_request(struct lm3435 *chip)
{
	unsigned long colors = chip->board.colors;
	unsigned int color = __ffs(colors), first = color;
	int ret;

	ret = lm3435_pwm_request_first(chip, color++);
	for_each_set_bit_from(color, &colors, LM3435_NUM_COLORS)
		ret = ret ?: lm3435_pwm_request_next(chip, color, chip->pwms.channels[first].pwm);

	return ret;
}
