// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435 in the LED class: one multicolor LED, or up to three plain ones */

#include <linux/math.h>
#include <linux/minmax.h>

#include "lm3435.h"

static_assert(IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR),
	      "the kernel needs CONFIG_LEDS_CLASS_MULTICOLOR");

/* See &lm343x_ops.set_brightness. The LED core may not have clamped the intensities. */
void lm3435_led_set(struct led_classdev *cdev, u32 brightness)
{
	struct lm3435_led *led = container_of(cdev, struct lm3435_led, mc.led_cdev);
	u32 intensities[LM3435_NUM_COLORS], full = cdev->max_brightness;
	struct lm3435 *chip = led->chip;

	/*
	 * The multicolor class divides by max_brightness. Dividing by any intensity that
	 * is higher keeps the mix, and keeps a lowered max_brightness a limit.
	 */
	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		intensities[i] = min(READ_ONCE(led->subleds[i].intensity), LM343X_MAX_BRIGHTNESS);
		full = max(full, intensities[i]);
	}

	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		chip->request[led->subleds[i].channel] =
			brightness * intensities[i] * LM343X_MAX_BRIGHTNESS / full;

	WRITE_ONCE(chip->requests, chip->requests + 1);
	lm343x_schedule_apply(&chip->core);
}

/* Wait for a brightness that was just written. It may still need a power-up, or the bus. */
void lm3435_flush_requests(struct lm3435 *chip)
{
	if (READ_ONCE(chip->requests) != READ_ONCE(chip->requests_applied))
		lm343x_apply_sync(&chip->core);
}

/* Make the class device show the currents that the boot loader set. */
static void lm3435_led_keep(struct lm3435_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct lm3435 *chip = led->chip;

	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		unsigned int color = led->subleds[i].channel;
		u32 code = lm3435_regs_code(&chip->settings.regs, color);
		u32 full = chip->board.max_code[color] * chip->gains[color];
		u32 value = 0;

		/* The lowest code is how a chip without EN is left dark. */
		if (code > LM3435_CODE_MIN && full)
			value = DIV_ROUND_CLOSEST(min(code * LM3435_GAIN_MAX, full) *
						  LM343X_MAX_BRIGHTNESS, full);

		if (!chip->board.multicolor) {
			cdev->brightness = min(value, cdev->max_brightness);
		} else if (value) {
			cdev->brightness = cdev->max_brightness;
			led->subleds[i].intensity = value;
		}
	}
}

static int lm3435_led_register(struct lm3435_led *led)
{
	struct led_init_data init_data = { .fwnode = led->node };
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct lm3435 *chip = led->chip;
	struct device *dev = chip->core.dev;
	int ret;

	if (chip->core.lit_at_boot && lm343x_led_keeps_state(led->node))
		lm3435_led_keep(led);

	lm343x_led_prepare(&chip->core, cdev);

	if (chip->board.multicolor)
		ret = devm_led_classdev_multicolor_register_ext(dev, &led->mc, &init_data);
	else
		ret = devm_led_classdev_register_ext(dev, cdev, &init_data);
	if (ret)
		return dev_err_probe(dev, ret, "%pfw: cannot register the LED\n", led->node);

	return devm_lm343x_led_disable_sysfs_on_unbind(dev, cdev);
}

int lm3435_leds_register(struct lm3435 *chip)
{
	for (unsigned int i = 0; i < chip->num_leds; i++) {
		int ret = lm3435_led_register(&chip->leds[i]);

		if (ret)
			return ret;
	}

	return 0;
}
