// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>

#include "gamut.h"

#define FILE_LIMIT	4096

const char *profile_path(const struct light *light)
{
	return format("%s/%s", PROFILES_FOLDER, light->name);
}

static void read_colours(double *values, const struct light *light, const char *file, double scale)
{
	struct strings words = split(light_text(light, file), " ");

	for (size_t i = 0; i < NUM_COLOURS; i++)
		values[i] = i < words.count ? atol(words.item[i]) / scale : 0;
}

const char *gamut_read_driver(struct gamut *gamut, const struct light *light)
{
	*gamut = (struct gamut){ .profile = typical_profile() };
	if (!light_has(light, "multi_index"))
		return format("%s has only one colour", light->name);
	if (!light_has(light, "device/white_balance"))
		return "the driver that is loaded is older than this command. Reboot.";

	read_colours(gamut->gain, light, "device/white_balance", MAX_GAIN);
	read_colours(gamut->max_ua, light, "device/max_current_microamp", 1);
	gamut->is_external = !light_has(light, "device/frame_share_ppm");
	if (!gamut->is_external)
		read_colours(gamut->share, light, "device/frame_share_ppm", 1e6);
	return NULL;
}

double gamut_milliamps(const struct gamut *gamut, int colour)
{
	double share = gamut->share[colour];

	if (gamut->is_external)
		share = gamut->profile.led[colour].share ?: 1.0 / NUM_COLOURS;
	return gamut->max_ua[colour] / 1000 * share;
}

const char *gamut_update(struct gamut *gamut)
{
	const char *unit = NULL;

	for (int i = 0; i < NUM_COLOURS; i++) {
		const struct profile_led *led = &gamut->profile.led[i];

		gamut->led[i].uv = led->uv;
		gamut->led[i].flux = led->flux / led->milliamps * gamut_milliamps(gamut, i) *
				    gamut->gain[i];
		if (!gamut->max_ua[i])
			continue;
		if (unit && !streq(unit, led->unit))
			return format("%s cannot be compared with %s. Give each flux in one unit",
				      unit, led->unit);
		unit = led->unit;
	}
	return NULL;
}

/* Whoever set a white balance saw the LEDs, so it says more than typical fluxes do. */
static void trust_the_balance(struct gamut *gamut)
{
	double parts[NUM_COLOURS];
	bool is_balanced = false;

	colour_mix(gamut->led, gamut->profile.white, parts);
	for (int i = 0; i < NUM_COLOURS; i++) {
		if (!parts[i])
			return;
		is_balanced |= gamut->gain[i] < 1;
	}
	for (int i = 0; is_balanced && i < NUM_COLOURS; i++)
		gamut->led[i].flux *= parts[i];
}

const char *gamut_read(struct gamut *gamut, const struct light *light)
{
	const char *error = gamut_read_driver(gamut, light), *text;
	size_t size;

	if (error)
		return error;
	text = read_file(profile_path(light), FILE_LIMIT, &size);
	gamut->has_profile = text || errno != ENOENT;
	if (gamut->has_profile)
		error = text ? profile_parse(&gamut->profile, text, size) : format("%m");
	error = error ?: gamut_update(gamut);
	if (error)
		return format("%s: %s. Mend it, or run: sudo lm343x calibrate --reset",
			      profile_path(light), error);
	if (!gamut->has_profile)
		trust_the_balance(gamut);
	return NULL;
}

struct colour gamut_external_colour(const struct gamut *gamut, const struct light *light)
{
	double parts[NUM_COLOURS];

	read_colours(parts, light, "device/current_microamp", 1);
	for (int i = 0; i < NUM_COLOURS; i++)
		parts[i] = gamut->led[i].flux ? parts[i] / gamut->max_ua[i] / gamut->gain[i] : 0;
	return colour_of_mix(gamut->led, parts);
}

const char *nearest_note(const char *name, struct uv wanted, struct uv nearest)
{
	return format("%s cannot make %s. The nearest is %s.", name, chromaticity_text(wanted),
		      chromaticity_text(nearest));
}
