// SPDX-License-Identifier: GPL-2.0-only
/* The state of the LM3435's machine, for user space */

#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "lm3435.h"

#define LM3435_RESET_EVENT_MS	1000

static enum lm343x_state lm3435_sysfs_state(struct lm3435 *chip)
{
	const struct lm3435_machine *m = &chip->machine;

	if (!chip->plan.requested)
		return LM343X_OFF;
	if (!m->wanted || lm3435_machine_has_failed(m))
		return LM343X_BLOCKED;

	return m->state == LM3435_S_STARTING ? LM343X_STARTING : LM343X_ON;
}

static enum lm343x_detection lm3435_detection(struct lm3435 *chip)
{
	const struct lm3435_machine *m = &chip->machine;
	bool stays_on = !(m->abilities & (LM3435_STOPS | LM3435_HAS_EN));

	/* The lowest codes read as shorts, so fault reporting is off. */
	if (m->state == LM3435_S_LOWEST || (stays_on && m->state == LM3435_S_OFF))
		return LM343X_DETECT_NONE;

	return lm3435_machine_may_arm(m, ktime_get()) && lm3435_irq_is_reliable(chip) ?
	       LM343X_DETECT_FULL : LM343X_DETECT_PARTIAL;
}

/* A weak supply may reset the chip ten times a second, and udev forks for each event. */
static void lm3435_report_resets(struct lm3435 *chip)
{
	char count[sizeof("LED_RESET_COUNT=4294967295")];
	unsigned int resets = chip->settings.resets;
	struct kobject *kobj = &chip->core.dev->kobj;
	struct lm3435_news *news = &chip->news;
	char *envp[2] = { count, NULL };

	if (news->resets_shown != resets) {
		WRITE_ONCE(news->resets_shown, resets);
		sysfs_notify(kobj, NULL, "reset_count");
	}

	if (news->resets_sent == resets)
		return;

	if (ktime_before(ktime_get(), news->next_event_at)) {
		lm343x_schedule_apply_at(&chip->core, news->next_event_at);
		return;
	}

	news->resets_sent = resets;
	news->next_event_at = ktime_add_ms(ktime_get(), LM3435_RESET_EVENT_MS);
	snprintf(count, sizeof(count), "LED_RESET_COUNT=%u", resets);
	kobject_uevent_env(kobj, KOBJ_CHANGE, envp);
}

static void lm3435_log_news(struct lm3435 *chip)
{
	bool locked_out = lm3435_machine_has_given_up(&chip->machine);
	struct lm3435_news *news = &chip->news;
	struct device *dev = chip->core.dev;

	if (news->lost_setting)
		dev_warn_ratelimited(dev, "the chip lost its settings: %s read 0x%02x, not 0x%02x\n",
				     lm3435_reg_names[news->reg], news->found, news->expected);
	if (news->wire_off)
		dev_warn(dev, "a fault latched but its pin is low: check the FAULT wire\n");
	if (news->not_relatched)
		dev_warn_ratelimited(dev,
				     "EN was dropped as the FAULT pin rose, but FAULT (07h) reads 0\n");
	if (news->cannot_lock)
		dev_warn_ratelimited(dev, "cannot lock to the sync signal: %s\n",
				     news->cannot_lock);
	if (locked_out && !news->locked_out)
		dev_err(dev, "the chip keeps resetting, or FAULT rising on a failing bus: dark until fault_clear\n");

	news->lost_setting = false;
	news->wire_off = false;
	news->not_relatched = false;
	news->cannot_lock = NULL;
	news->locked_out = locked_out;
}

/* Fill in &lm343x.status, and tell what else is new. The bus must not be locked. */
void lm3435_report(struct lm3435 *chip)
{
	struct lm343x_status *status = &chip->core.status;

	status->faults = chip->machine.faults;
	status->state = lm3435_sysfs_state(chip);
	status->detection = lm3435_detection(chip);

	/* An external sequence may pulse a colour that the board lacks. */
	for (unsigned int color = 0; color < LM3435_NUM_COLORS; color++)
		if (!(chip->board.colors & BIT(color)))
			status->faults &= ~LM3435_OPEN(color);

	lm3435_report_resets(chip);
	lm3435_log_news(chip);
}
