// SPDX-License-Identifier: GPL-2.0-only
/* A video processor, which pulses an LM3435's CTRL pins whatever the chip does */

#include "sim.h"

struct sim_video {
	struct hrtimer timer;
	struct sim_chip *chip;
	u32 slot_ns;
	enum sim_pin pin;
};

static enum hrtimer_restart sim_video_timer(struct hrtimer *timer)
{
	struct sim_video *video = container_of(timer, struct sim_video, timer);
	struct sim_chip *chip = video->chip;

	guard(raw_spinlock_irqsave)(&chip->board->lock);

	sim_pin_set(chip, video->pin, false);
	video->pin = (video->pin + 1) % (SIM_BCTRL + 1);
	sim_pin_set(chip, video->pin, true);
	chip->ops->sync(chip, ktime_get());
	hrtimer_forward_now(timer, video->slot_ns);

	return HRTIMER_RESTART;
}

int sim_video_init(struct sim_chip *chip, struct device_node *node)
{
	struct sim_video *video;
	u32 hz;
	int ret;

	if (of_property_read_u32(node, "video-hz", &hz) || !hz)
		return 0;

	video = devm_kzalloc(chip->board->dev, sizeof(*video), GFP_KERNEL);
	if (!video)
		return -ENOMEM;

	video->chip = chip;
	video->slot_ns = NSEC_PER_SEC / hz / (SIM_BCTRL + 1);
	ret = sim_timer_init(chip->board->dev, &video->timer, sim_video_timer);
	if (!ret)
		hrtimer_start(&video->timer, ktime_get() + video->slot_ns, HRTIMER_MODE_ABS_HARD);

	return ret;
}
