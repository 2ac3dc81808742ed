// SPDX-License-Identifier: GPL-2.0-only
/* A sync signal, such as a camera's XVS, and how well a colour's pulses keep time with it */

#include <linux/debugfs.h>
#include <linux/math64.h>

#include "sim.h"

#define PULSE_NS	(100 * NSEC_PER_USEC)
/* Ringing and noise have 100 kHz. While no interrupt can see the noise, less of it will do. */
#define NOISE_NS	(10 * NSEC_PER_USEC)
#define MASKED_NOISE_NS	(400 * NSEC_PER_USEC)

struct sim_sync {
	struct sim_chip *chip;
	struct sim_camera *camera;
	struct hrtimer timer;

	u64 period_ns;		/* 0 stops the signal */
	u64 count;		/* it stops after so many more edges */
	u64 jitter_ns;		/* either way */
	u64 drift_ns;		/* each period is so much longer than the one before */
	u64 missing;		/* so many of the next edges */
	u64 extra_us;		/* one extra edge comes so long after the next */
	u64 ringing;		/* so many more edges follow each */
	u64 noise;
	u64 seed;

	ktime_t due_at;		/* the next edge without its jitter, or 0 */
	ktime_t rise_at;	/* each of these may be KTIME_MAX */
	ktime_t fall_at;
	ktime_t glitch_at;
	unsigned int glitches;	/* after that one */
	u64 edges;
	u64 edge_at_ns;		/* the last one's due_at */
	u64 last_period_ns;

	/* Frames are expected so many to a period, from a delay after each edge. */
	u64 frames;
	u64 delay_us;
	u64 early_ns;		/* the most by which one was */
	u64 late_ns;
};

static void sim_sync_schedule(struct sim_sync *sync, ktime_t due_at)
{
	sync->due_at = due_at;
	sync->rise_at = KTIME_MAX;
	if (due_at)
		sync->rise_at = due_at - sync->jitter_ns +
				sim_random(&sync->seed, 2 * sync->jitter_ns + 1);
	sim_camera_expect(sync->camera, due_at);
}

static void sim_sync_rise(struct sim_sync *sync, ktime_t now)
{
	if (sync->missing) {
		sync->missing--;
	} else {
		sim_pin_set(sync->chip, SIM_SYNC, true);
		sync->fall_at = now + PULSE_NS;
		sync->edges++;
	}

	if (sync->ringing) {
		sync->glitch_at = now + NOISE_NS;
		sync->glitches = sync->ringing - 1;
	} else if (sync->extra_us) {
		sync->glitch_at = ktime_add_us(sync->due_at, sync->extra_us);
		sync->extra_us = 0;
	}

	sync->edge_at_ns = sync->due_at;
	sync->period_ns += sync->drift_ns;
	sync->last_period_ns = sync->period_ns;
	sim_camera_edge(sync->camera);
	if (sync->count && !--sync->count)
		sync->period_ns = 0;
	sim_sync_schedule(sync, sync->period_ns ? sync->due_at + sync->period_ns : 0);
}

static void sim_sync_glitch(struct sim_sync *sync, ktime_t now)
{
	sim_pin_edges(sync->chip, SIM_SYNC, true, true);
	sync->glitch_at = KTIME_MAX;

	if (sync->glitches) {
		sync->glitches--;
		sync->glitch_at = now + NOISE_NS;
	} else if (sync->noise) {
		sync->glitch_at = now + MASKED_NOISE_NS;
	}
}

static void sim_sync_start_timer(struct sim_sync *sync, ktime_t now)
{
	ktime_t next;

	if (sync->noise && sim_pin_watched(sync->chip, SIM_SYNC))
		sync->glitch_at = min(sync->glitch_at, now + NOISE_NS);

	next = min3(sync->rise_at, sync->fall_at, sync->glitch_at);
	if (next != KTIME_MAX && next != hrtimer_get_expires(&sync->timer))
		hrtimer_start(&sync->timer, next, HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart sim_sync_timer(struct hrtimer *timer)
{
	struct sim_sync *sync = container_of(timer, struct sim_sync, timer);
	ktime_t now = ktime_get();

	guard(raw_spinlock_irqsave)(&sync->chip->board->lock);

	if (now >= sync->fall_at) {
		sim_pin_set(sync->chip, SIM_SYNC, false);
		sync->fall_at = KTIME_MAX;
	}
	if (now >= sync->glitch_at)
		sim_sync_glitch(sync, now);
	if (now >= sync->rise_at)
		sim_sync_rise(sync, now);

	sim_trace(sync->chip, now, SIM_SYNC, sync->fall_at != KTIME_MAX);
	sim_sync_start_timer(sync, now);

	return HRTIMER_NORESTART;
}

/* Take in the knobs. The first edge comes a period after the start. */
void sim_sync_update(struct sim_sync *sync, ktime_t now)
{
	if (!sync->period_ns != !sync->due_at)
		sim_sync_schedule(sync, sync->period_ns ? now + sync->period_ns : 0);

	sim_sync_start_timer(sync, now);
}

/* A frame's first pulse rose at @when. */
void sim_sync_meter_frame(struct sim_sync *sync, ktime_t when)
{
	s64 period_ns = sync->last_period_ns, since_ns, error_ns;

	if (!sync->frames || !period_ns)
		return;

	/* In units of which a frame has as many as the period has ns */
	since_ns = (when - ktime_add_us(sync->edge_at_ns, sync->delay_us)) * (s64)sync->frames;
	error_ns = (since_ns - DIV_ROUND_CLOSEST(since_ns, period_ns) * period_ns) /
		   (s64)sync->frames;
	sync->late_ns = max_t(s64, sync->late_ns, error_ns);
	sync->early_ns = max_t(s64, sync->early_ns, -error_ns);
}

void sim_sync_restart_meter(struct sim_sync *sync)
{
	sync->early_ns = 0;
	sync->late_ns = 0;
}

struct sim_sync *sim_sync_create(struct sim_chip *chip, struct sim_camera *camera)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_sync, period_ns),
		SIM_KNOB(struct sim_sync, count),
		SIM_KNOB(struct sim_sync, jitter_ns),
		SIM_KNOB(struct sim_sync, drift_ns),
		SIM_KNOB(struct sim_sync, missing),
		SIM_KNOB(struct sim_sync, extra_us),
		SIM_KNOB(struct sim_sync, ringing),
		SIM_KNOB(struct sim_sync, noise),
		SIM_KNOB(struct sim_sync, edges),
		SIM_KNOB(struct sim_sync, edge_at_ns),
		SIM_KNOB(struct sim_sync, frames),
		SIM_KNOB(struct sim_sync, delay_us),
		SIM_KNOB(struct sim_sync, early_ns),
		SIM_KNOB(struct sim_sync, late_ns),
		{ }
	};
	struct sim_sync *sync = devm_kzalloc(chip->board->dev, sizeof(*sync), GFP_KERNEL);

	if (!sync || !camera)
		return NULL;

	sync->chip = chip;
	sync->camera = camera;
	sync->rise_at = KTIME_MAX;
	sync->fall_at = KTIME_MAX;
	sync->glitch_at = KTIME_MAX;

	if (sim_timer_init(chip->board->dev, &sync->timer, sim_sync_timer) ||
	    sim_knobs(chip->board, debugfs_create_dir("sync", chip->dir), sync, knobs))
		return NULL;

	return sync;
}
