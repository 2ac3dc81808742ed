// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's device tree node: its LEDs, their limits and their CTRL pins */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "lm3435.h"

/* The current at the highest code, times R(IREF) (SNVS724C, equation 2) */
#define LM3435_IREF_GAIN_UV	24750000000ULL
#define LM3435_IREF_MIN_OHMS	12375
/* The standard value for the lowest setting, 0.5 A */
#define LM3435_IREF_MAX_OHMS	49900
#define LM3435_NOMINAL_UA	1500000
/* Gives at least LM3435_CODE_MIN with any resistor */
#define LM3435_MIN_UA		8000
#define LM3435_DEFAULT_MIN_CODE	64U
#define LM3435_DEFAULT_STARTUP_US	5000

static const u32 lm3435_color_ids[LM3435_NUM_COLORS] = {
	[LM3435_RED] = LED_COLOR_ID_RED,
	[LM3435_GREEN] = LED_COLOR_ID_GREEN,
	[LM3435_BLUE] = LED_COLOR_ID_BLUE,
};

static int lm3435_parse_currents(struct lm3435 *chip, struct fwnode_handle *node, u32 color)
{
	struct lm343x_range range = { "ti,iref-ohms", LM3435_IREF_MIN_OHMS, LM3435_IREF_MAX_OHMS };
	struct device *dev = chip->core.dev;
	u32 ohms, full_ua, max_ua, min_ua = 0;
	u32 min_code = LM3435_DEFAULT_MIN_CODE, max_code;
	int ret;

	ret = lm343x_require_u32(dev, node, &range, &ohms);
	if (ret)
		return ret;

	full_ua = div_u64(LM3435_IREF_GAIN_UV, ohms);
	max_ua = full_ua;
	range = (struct lm343x_range){ "led-max-microamp", LM3435_MIN_UA, full_ua };
	ret = lm343x_read_u32(dev, node, &range, &max_ua);
	if (ret)
		return ret;

	range = (struct lm343x_range){ "ti,min-microamp", LM3435_MIN_UA, max_ua };
	ret = lm343x_read_u32(dev, node, &range, &min_ua);
	if (ret)
		return ret;

	/* Each limit is rounded towards the other. */
	max_code = max_ua * LM3435_CODE_MAX / full_ua;
	if (min_ua)
		min_code = min(DIV_ROUND_UP(min_ua * LM3435_CODE_MAX, full_ua), max_code);

	if (min_code > max_code)
		return lm343x_bad_property(dev, node, "led-max-microamp",
				     "under 1/16 of the resistor's current needs ti,min-microamp");

	if (max_ua > LM3435_NOMINAL_UA)
		dev_warn(dev, "%pfw: more than 1.5 A needs VIN of 4.5 V and a heat sink\n", node);

	chip->board.min_is_default |= !min_ua;
	chip->board.overdrives |= max_code < LM3435_CODE_MAX;
	chip->board.full_ua[color] = full_ua;
	chip->board.min_code[color] = min_code;
	chip->board.max_code[color] = max_code;

	return 0;
}

static int lm3435_parse_delay(struct lm3435 *chip, struct fwnode_handle *node, u32 color)
{
	static const struct lm343x_range range = {
		"ti,transition-delay-us", LM3435_DELAY_MIN_US, LM3435_DELAY_MAX_US
	};
	u32 delay_us = LM3435_DELAY_MAX_US;
	int ret;

	ret = lm343x_read_u32(chip->core.dev, node, &range, &delay_us);
	if (ret)
		return ret;

	if ((delay_us - LM3435_DELAY_MIN_US) % LM3435_DELAY_STEP_US)
		return lm343x_bad_property(chip->core.dev, node, range.name,
					   "must be 5, 15, 25 or 35");

	chip->board.delay_us[color] = delay_us;

	return 0;
}

static void lm3435_put_node(void *node)
{
	fwnode_handle_put(node);
}

/* The PWM is requested later, once EN is low. */
static int lm3435_parse_pwm(struct lm3435 *chip, struct fwnode_handle *node, u32 color)
{
	struct device *dev = chip->core.dev;

	if (fwnode_property_present(node, "ctrl-gpios"))
		return lm343x_bad_property(dev, node, "pwms",
					   "must not be given together with ctrl-gpios");

	chip->pwms.channels[color].node = fwnode_handle_get(node);

	return devm_add_action_or_reset(dev, lm3435_put_node, node);
}

static int lm3435_parse_gpio(struct lm3435 *chip, struct fwnode_handle *node, u32 color)
{
	struct device *dev = chip->core.dev;
	struct gpio_desc *ctrl;

	ctrl = devm_lm343x_gpio_get(dev, node, "ctrl", GPIOD_OUT_LOW);
	if (IS_ERR(ctrl))
		return PTR_ERR(ctrl);

	if (ctrl && gpiod_cansleep(ctrl))
		return lm343x_bad_property(dev, node, "ctrl-gpios",
				     "must not sleep: use pins of the SoC, not of an expander");

	chip->timer.ctrl[color] = ctrl;

	return 0;
}

static int lm3435_parse_ctrl(struct lm3435 *chip, struct fwnode_handle *node, u32 color)
{
	const struct lm3435_source *source = &lm3435_external_source;
	bool has_pwm = fwnode_property_present(node, "pwms");
	int ret;

	ret = has_pwm ? lm3435_parse_pwm(chip, node, color) : lm3435_parse_gpio(chip, node, color);
	if (ret)
		return ret;

	if (has_pwm)
		source = &lm3435_pwm_source;
	else if (chip->timer.ctrl[color])
		source = &lm3435_timer_source;

	if (chip->source && chip->source != source) {
		has_pwm |= chip->source == &lm3435_pwm_source;
		return lm343x_bad_property(chip->core.dev, node, has_pwm ? "pwms" : "ctrl-gpios",
					   "must be on every colour or on none");
	}

	if (!has_pwm && device_property_present(chip->core.dev, "ti,fault-disables-pwms"))
		return lm343x_bad_property(chip->core.dev, node, "pwms",
					   "is needed for ti,fault-disables-pwms");

	chip->source = source;
	chip->board.dims_by_pulses = source->abilities & LM3435_STOPS;

	return 0;
}

/* Returns the node's colour, or a negative error code. */
static int lm3435_parse_color(struct lm3435 *chip, struct fwnode_handle *node)
{
	struct lm343x_range range = { "reg", 0, LM3435_NUM_COLORS - 1 };
	struct device *dev = chip->core.dev;
	u32 color, id;
	int ret;

	ret = lm343x_require_u32(dev, node, &range, &color);
	if (ret)
		return ret;

	if (chip->board.colors & BIT(color))
		return lm343x_bad_property(dev, node, "reg",
					   "must differ from that of every other LED");

	range = (struct lm343x_range){ "color", lm3435_color_ids[color], lm3435_color_ids[color] };
	ret = lm343x_require_u32(dev, node, &range, &id);
	if (ret)
		return ret;

	ret = lm3435_parse_currents(chip, node, color);
	if (ret)
		return ret;

	ret = lm3435_parse_delay(chip, node, color);
	if (ret)
		return ret;

	range = (struct lm343x_range){ "ti,white-balance-gain", 0, LM3435_GAIN_MAX };
	ret = lm343x_read_u32(dev, node, &range, &chip->gains[color]);
	if (ret)
		return ret;

	ret = lm3435_parse_ctrl(chip, node, color);
	if (ret)
		return ret;

	chip->board.colors |= BIT(color);

	return color;
}

static int lm3435_add_led(struct lm3435 *chip, struct fwnode_handle *node, unsigned long colors)
{
	struct lm3435_led *led = &chip->leds[chip->num_leds++];
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct device *dev = chip->core.dev;
	unsigned int color;
	int ret;

	if (fwnode_property_present(node, "retain-state-shutdown"))
		return lm343x_bad_property(dev, node, "retain-state-shutdown",
				     "must be absent: nothing would watch for a short");

	/* By colour, whatever the order of the nodes. */
	for_each_set_bit(color, &colors, LM3435_NUM_COLORS)
		led->subleds[led->mc.num_colors++] = (struct mc_subled){
			.color_index = lm3435_color_ids[color],
			.intensity = LM343X_MAX_BRIGHTNESS,
			.max_intensity = LM343X_MAX_BRIGHTNESS,
			.channel = color,
		};

	led->chip = chip;
	led->node = fwnode_handle_get(node);
	led->mc.subled_info = led->subleds;
	cdev->max_brightness = LM343X_MAX_BRIGHTNESS;

	ret = devm_add_action_or_reset(dev, lm3435_put_node, led->node);
	if (ret)
		return ret;

	ret = lm343x_led_parse(dev, node, cdev);
	if (ret)
		return ret;

	for_each_set_bit(color, &colors, LM3435_NUM_COLORS)
		chip->board.max_level[color] = cdev->max_brightness * LM343X_MAX_BRIGHTNESS;

	return 0;
}

static int lm3435_parse_colors(struct lm3435 *chip, struct fwnode_handle *parent)
{
	struct fwnode_handle *node __free(fwnode_handle) = NULL;

	fwnode_for_each_available_child_node(parent, node) {
		int ret = lm3435_parse_color(chip, node);

		if (ret >= 0 && !chip->board.multicolor)
			ret = lm3435_add_led(chip, node, BIT(ret));
		if (ret < 0)
			return ret;
	}

	if (!chip->board.colors)
		return lm343x_bad_property(chip->core.dev, parent, "led@N",
				     "is missing: 1 to 3 are needed");

	return 0;
}

int lm3435_board_parse(struct lm3435 *chip)
{
	static const struct lm343x_range startup = { "ti,startup-time-us", 1, USEC_PER_SEC };
	static const struct lm343x_range range = { "color", LED_COLOR_ID_MULTI, LED_COLOR_ID_RGB };
	struct device *dev = chip->core.dev;
	struct fwnode_handle *multi __free(fwnode_handle) =
		device_get_named_child_node(dev, "multi-led");
	u32 id;
	int ret;

	chip->board.startup_us = LM3435_DEFAULT_STARTUP_US;
	ret = lm343x_read_u32(dev, dev_fwnode(dev), &startup, &chip->board.startup_us);
	if (ret)
		return ret;

	/* Also for the colours that are left out, which an external sequence still pulses */
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++) {
		chip->board.min_code[color] = LM3435_DEFAULT_MIN_CODE;
		chip->board.delay_us[color] = LM3435_DELAY_MAX_US;
		chip->gains[color] = LM3435_GAIN_MAX;
	}

	chip->board.multicolor = multi && fwnode_device_is_available(multi);
	if (!chip->board.multicolor)
		return lm3435_parse_colors(chip, dev_fwnode(dev));

	if (device_get_child_node_count(dev) > 1)
		return lm343x_bad_property(dev, dev_fwnode(dev), "multi-led",
					   "must be the only child");

	ret = lm343x_require_u32(dev, multi, &range, &id);
	if (ret)
		return ret;

	ret = lm3435_parse_colors(chip, multi);
	if (ret)
		return ret;

	return lm3435_add_led(chip, multi, chip->board.colors);
}
