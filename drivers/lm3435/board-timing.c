// SPDX-License-Identifier: GPL-2.0-only
/* The timing in the LM3435's device tree node, so that the first light is right */

#include <linux/string.h>

#include "lm3435.h"

#define LM3435_SEQUENCE_SIZE	(LM3435_MAX_SLOTS * sizeof("green:1000"))

/* Only the timer can move its frames. */
static int lm3435_refuse_timing(struct lm3435 *chip)
{
	static const char * const properties[] = {
		"sync-gpios", "ti,sync-mode", "ti,sync-frames", "ti,sync-delay-us",
		"ti,sync-width-us", "ti,frame-rate-hz",
	};
	struct device *dev = chip->core.dev;
	const char *rule = "needs ctrl-gpios: the driver cannot time an external sequence";

	if (chip->source->check_timing)
		rule = "needs ctrl-gpios: pwms run at their own period, and wait for no edge";
	else if (device_property_present(dev, "ti,sequence"))
		return lm343x_bad_property(dev, dev_fwnode(dev), "ti,sequence", rule);

	for (unsigned int i = 0; i < ARRAY_SIZE(properties); i++)
		if (device_property_present(dev, properties[i]))
			return lm343x_bad_property(dev, dev_fwnode(dev), properties[i], rule);

	return 0;
}

/* Returns NULL unless the property is one string. */
static const char *lm3435_read_string(struct device *dev, const char *name)
{
	const char *text;

	if (device_property_string_array_count(dev, name) != 1 ||
	    device_property_read_string(dev, name, &text))
		return NULL;

	return text;
}

static int lm3435_parse_sequence(struct device *dev, struct lm3435_timing *timing)
{
	char slots[LM3435_SEQUENCE_SIZE];
	const char *text;

	if (!device_property_present(dev, "ti,sequence"))
		return 0;

	text = lm3435_read_string(dev, "ti,sequence");
	if (text && strscpy(slots, text, sizeof(slots)) > 0) {
		/* A parameter in a Raspberry Pi's config.txt can hold no space. */
		strreplace(slots, '+', ' ');
		if (!lm3435_timing_parse(timing, slots))
			return 0;
	}

	return lm343x_bad_property(dev, dev_fwnode(dev), "ti,sequence",
				   "must be 1 to 8 slots, such as red:2+green:1+off:1");
}

static int lm3435_parse_mode(struct device *dev, struct lm3435_timing *timing)
{
	int mode = device_property_present(dev, "sync-gpios") ? LM3435_SYNC_LOCK : LM3435_SYNC_FREE;

	if (device_property_present(dev, "ti,sync-mode"))
		mode = match_string(lm3435_sync_mode_names, LM3435_NUM_SYNC_MODES,
				    lm3435_read_string(dev, "ti,sync-mode") ?: "");
	if (mode < 0)
		return lm343x_bad_property(dev, dev_fwnode(dev), "ti,sync-mode",
					   "must be free, lock, strobe or step");

	timing->mode = mode;

	return 0;
}

int lm3435_board_parse_timing(struct lm3435 *chip)
{
	static const struct lm343x_range
		rate = { "ti,frame-rate-hz", LM3435_RATE_MIN_HZ, LM3435_RATE_MAX_HZ },
		frames = { "ti,sync-frames", 0, LM3435_SYNC_FRAMES_MAX },
		delay = { "ti,sync-delay-us", 0, LM3435_SYNC_MAX_US },
		width = { "ti,sync-width-us", 1, LM3435_SYNC_MAX_US };
	struct lm3435_timing *timing = &chip->timing;
	struct device *dev = chip->core.dev;
	const char *reason;
	int ret;

	lm3435_timing_init(timing, &chip->board);

	if (!chip->source->follow)
		return lm3435_refuse_timing(chip) ?: lm3435_parse_sequence(dev, timing);

	ret = lm3435_parse_sequence(dev, timing) ?:
	      lm3435_parse_mode(dev, timing) ?:
	      lm343x_read_u32(dev, dev_fwnode(dev), &rate, &timing->rate_hz) ?:
	      lm343x_read_u32(dev, dev_fwnode(dev), &frames, &timing->sync_frames) ?:
	      lm343x_read_u32(dev, dev_fwnode(dev), &delay, &timing->delay_us) ?:
	      lm343x_read_u32(dev, dev_fwnode(dev), &width, &timing->width_us);
	if (ret)
		return ret;

	reason = lm3435_timing_check(timing, &chip->board);
	if (reason)
		return dev_err_probe(dev, -EINVAL, "%pfw: cannot use this timing: %s\n",
				     dev_fwnode(dev), reason);

	return 0;
}
