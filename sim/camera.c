// SPDX-License-Identifier: GPL-2.0-only
/*
 * A camera that takes a picture of an LM3435's light at each edge of the sync signal. With a
 * readout time its shutter rolls: each row is exposed later than the one above.
 */

#include <linux/debugfs.h>
#include <linux/math64.h>

#include "sim.h"

#define ROWS		24
#define COLORS		3
/* Those being exposed at one time, and the next */
#define PICTURES	4
#define UA_NS_PER_NC	1000000

struct sim_picture {
	ktime_t opens_at;		/* its first row, or 0 if it is unused */
	u64 charge[COLORS][ROWS];	/* uA ns */
};

struct sim_camera {
	u64 exposure_us;	/* 0 switches it off */
	u64 readout_us;		/* from the first row to the last */

	struct sim_picture exposing[PICTURES];
	unsigned int next;

	/* Since the meter's restart */
	u64 pictures;
	u64 colors;		/* a hex digit for each picture, a bit for each colour */
	u64 bands_ppm;		/* the most by which a row had less of a colour than another */
	u64 spread_ppm;		/* the same between those pictures that have the colour */
	u64 least[COLORS];
	u64 most[COLORS];
	u64 last_nc[COLORS];	/* the mean over the rows of the last such picture */
};

static ktime_t sim_camera_row_opens(struct sim_camera *camera, struct sim_picture *picture, int row)
{
	return picture->opens_at + div_u64(camera->readout_us * NSEC_PER_USEC * row, ROWS - 1);
}

/* When the next edge is due, or 0 for never. The exposure may begin before its timer has run. */
void sim_camera_expect(struct sim_camera *camera, ktime_t edge)
{
	struct sim_picture *picture = &camera->exposing[camera->next];

	picture->opens_at = 0;
	if (edge && camera->exposure_us)
		*picture = (struct sim_picture){ edge };
}

void sim_camera_edge(struct sim_camera *camera)
{
	camera->next = (camera->next + 1) % PICTURES;
}

void sim_camera_add_light(struct sim_camera *camera, int color, ktime_t from, ktime_t to, u32 ua)
{
	for (int i = 0; i < PICTURES && camera->exposure_us; i++) {
		struct sim_picture *picture = &camera->exposing[i];

		if (!picture->opens_at || to <= picture->opens_at)
			continue;

		for (int row = 0; row < ROWS; row++) {
			ktime_t opens = sim_camera_row_opens(camera, picture, row);
			ktime_t closes = ktime_add_us(opens, camera->exposure_us);
			s64 ns = min(to, closes) - max(from, opens);

			if (ns > 0)
				picture->charge[color][row] += ns * ua;
		}
	}
}

static u64 sim_camera_lack_ppm(u64 least, u64 most)
{
	return mul_u64_u64_div_u64(most - least, 1000000, most);
}

static void sim_camera_develop(struct sim_camera *camera, struct sim_picture *picture)
{
	camera->pictures++;
	camera->colors <<= 4;

	for (int color = 0; color < COLORS; color++) {
		u64 darkest = U64_MAX, brightest = 0, sum = 0;

		for (int row = 0; row < ROWS; row++) {
			darkest = min(darkest, picture->charge[color][row]);
			brightest = max(brightest, picture->charge[color][row]);
			sum += picture->charge[color][row];
		}
		if (!sum)
			continue;

		camera->colors |= BIT(color);
		camera->last_nc[color] = div_u64(sum, ROWS * UA_NS_PER_NC);
		camera->least[color] = min_not_zero(camera->least[color], sum);
		camera->most[color] = max(camera->most[color], sum);
		camera->bands_ppm = max(camera->bands_ppm, sim_camera_lack_ppm(darkest, brightest));
		camera->spread_ppm = max(camera->spread_ppm,
					 sim_camera_lack_ppm(camera->least[color],
							     camera->most[color]));
	}

	picture->opens_at = 0;
}

/* All light up to @now has been added. The oldest picture comes first. */
void sim_camera_update(struct sim_camera *camera, ktime_t now)
{
	for (int i = 1; i < PICTURES && camera->exposure_us; i++) {
		struct sim_picture *picture = &camera->exposing[(camera->next + i) % PICTURES];

		if (picture->opens_at && ktime_us_delta(now, picture->opens_at) >=
					 (s64)(camera->readout_us + camera->exposure_us))
			sim_camera_develop(camera, picture);
	}
}

void sim_camera_restart_meter(struct sim_camera *camera)
{
	memset_startat(camera, 0, pictures);
}

struct sim_camera *sim_camera_create(struct sim_chip *chip)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_camera, exposure_us),
		SIM_KNOB(struct sim_camera, readout_us),
		SIM_KNOB(struct sim_camera, pictures),
		SIM_KNOB(struct sim_camera, colors),
		SIM_KNOB(struct sim_camera, bands_ppm),
		SIM_KNOB(struct sim_camera, spread_ppm),
		{ "green_nc", offsetof(struct sim_camera, last_nc[SIM_GCTRL]) },
		{ }
	};
	struct sim_camera *camera = devm_kzalloc(chip->board->dev, sizeof(*camera), GFP_KERNEL);

	if (!camera ||
	    sim_knobs(chip->board, debugfs_create_dir("camera", chip->dir), camera, knobs))
		return NULL;

	return camera;
}
