/* SPDX-License-Identifier: GPL-2.0-only */
/* The colours of a multicolor light, from its profile and from what its driver says */

#ifndef LM343X_GAMUT_H
#define LM343X_GAMUT_H

#include "light.h"
#include "profile.h"

/* It has a file for each light, under the light's name. */
#define PROFILES_FOLDER	"/etc/lm343x/profiles"
#define MAX_GAIN	1023

struct gamut {
	struct profile profile;
	bool has_profile;		/* or else that is the typical one */
	bool is_external;		/* the driver does not make the sequence */
	double max_ua[NUM_COLOURS];	/* during a pulse at full light */
	double share[NUM_COLOURS];	/* of the frame, as the driver knows it */
	double gain[NUM_COLOURS];	/* from 0 to 1 */
	struct colour led[NUM_COLOURS];	/* at full intensity, under the white balance */
};

__never_null const char *profile_path(const struct light *light);
/* These return NULL, or what is wrong. The first leaves the profile typical. */
const char *gamut_read_driver(struct gamut *gamut, const struct light *light);
const char *gamut_read(struct gamut *gamut, const struct light *light);
/* The mean current of a colour at full light, before the white balance */
double gamut_milliamps(const struct gamut *gamut, int colour);
/* Works out "led", after a change of the profile or the gains. */
const char *gamut_update(struct gamut *gamut);
/* What an external sequence gives now, which lights no colour below its minimum current */
struct colour gamut_external_colour(const struct gamut *gamut, const struct light *light);
__never_null const char *nearest_note(const char *name, struct uv wanted, struct uv nearest);

#endif
