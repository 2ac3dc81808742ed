// SPDX-License-Identifier: GPL-2.0-only
/* The PWMs on the CTRL pins: setting them and reading them back */

#include <linux/bitops.h>
#include <linux/pwm.h>

#include "../lm3435.h"

/* Returns -EDOM for another period, no pulse, a longer one, or one that starts a step early. */
static int lm3435_pwm_round(struct lm3435_pwms *pwms, unsigned int color,
			    struct pwm_waveform *waveform)
{
	u64 offset_ns = waveform->duty_offset_ns;
	int ret;

	ret = pwm_round_waveform_might_sleep(pwms->channels[color].pwm, waveform);
	if (ret < 0)
		return ret;

	if (ret || waveform->period_length_ns != pwms->counter.period_ns ||
	    !waveform->duty_length_ns ||
	    waveform->duty_offset_ns + pwms->counter.step_ns <= offset_ns)
		return -EDOM;

	return 0;
}

bool lm3435_pwm_is_set(struct lm3435 *chip, unsigned int color, u32 offset_ns, u32 duty_ns)
{
	const struct lm3435_channel *channel = &chip->pwms.channels[color];

	return channel->valid && channel->duty_ns == duty_ns &&
	       (!duty_ns || channel->offset_ns == offset_ns);
}

/* A @duty_ns of 0 switches the PWM off. The old waveform may last for one more period. */
int lm3435_pwm_set(struct lm3435 *chip, unsigned int color, u32 offset_ns, u32 duty_ns)
{
	struct lm3435_pwms *pwms = &chip->pwms;
	struct lm3435_channel *channel = &pwms->channels[color];
	/* Only a period of 0 sets a PCA9685's "full OFF". Equal ON and OFF counts are forbidden. */
	struct pwm_waveform waveform = {};
	int ret = 0;

	if (lm3435_pwm_is_set(chip, color, offset_ns, duty_ns))
		return 0;

	if (duty_ns) {
		waveform.period_length_ns = pwms->counter.period_ns;
		waveform.duty_length_ns = duty_ns;
		waveform.duty_offset_ns = offset_ns;
		ret = lm3435_pwm_round(pwms, color, &waveform);
	}
	ret = ret ?: pwm_set_waveform_might_sleep(channel->pwm, &waveform, true);

	channel->offset_ns = offset_ns;
	channel->duty_ns = duty_ns;
	channel->rounded = waveform;
	channel->valid = !ret;
	pwms->written_at = ktime_get();

	return lm343x_log_if_error(&chip->core, ret, "cannot set the %s PWM to %u ns",
				   lm3435_color_names[color], duty_ns);
}

static int lm3435_pwm_verify(struct lm3435 *chip, unsigned int color)
{
	struct lm3435_channel *channel = &chip->pwms.channels[color];
	const char *name = lm3435_color_names[color];
	struct pwm_waveform found;
	int ret;

	ret = pwm_get_waveform_might_sleep(channel->pwm, &found);
	if (ret == -EOPNOTSUPP)
		return 0;
	if (ret)
		return lm343x_log_if_error(&chip->core, ret, "cannot read the %s PWM", name);

	if (found.duty_length_ns == channel->rounded.duty_length_ns &&
	    (!found.duty_length_ns || found.duty_offset_ns == channel->rounded.duty_offset_ns))
		return 0;

	channel->valid = false;

	return lm343x_log_if_error(&chip->core, -EIO,
				   "the PWM lost its settings: %s has %llu ns, not %llu", name,
				   found.duty_length_ns, channel->rounded.duty_length_ns);
}

/* A provider may reset, or take a garbled write. */
int lm3435_pwm_read_back(struct lm3435 *chip)
{
	unsigned long colors = chip->board.colors;
	unsigned int color;

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS) {
		int ret = lm3435_pwm_verify(chip, color);

		if (ret)
			return ret;
	}

	return 0;
}
