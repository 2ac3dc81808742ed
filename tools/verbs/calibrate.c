// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>

#include "lib/gamut.h"
#include "lib/json.h"
#include "lib/settings.h"
#include "lib/store.h"
#include "verbs.h"

#define NO_BALANCE	"1023 1023 1023"
/* In u'v': what is worth a note */
#define MAX_ERROR	0.002

static const char help[] =
	"usage: lm343x calibrate [LIGHT] [red=LED] [green=LED] [blue=LED] [white=COLOUR] [--json]\n"
	"       lm343x calibrate [LIGHT] --reset\n\n"
	"Writes the lamp's profile, and sets its white balance, also for each boot.\n"
	"What you leave out stays as it is, or is that of typical LEDs.\n\n"
	"  LED     From a data sheet: 625nm,60lm@350mA, or with xy:0.70,0.30, mW or mcd.\n"
	"          From a meter: xy:0.70,0.30,410lx, after --reset and \"lm343x set red on\".\n"
	"          Under an external sequence, add its share of the frame, such as 40%.\n"
	"  COLOUR  Such as 4000K. By default it is D65, the white of sRGB.";

/* A meter saw the LED's pulses, so its reading is for their mean current. */
static void check_leds(struct gamut *gamut, const char *name, struct strings *notes)
{
	struct strings typical = {};
	bool is_metered = false, is_balanced = false;

	for (int i = 0; i < NUM_COLOURS; i++) {
		struct profile_led *led = &gamut->profile.led[i];

		if (led->is_named && !gamut->max_ua[i])
			die("%s has no %s LED", name, colour_names[i]);
		if (led->is_named && led->share && !gamut->is_external)
			die("%s: leave the shares out, as its driver knows them", name);
		if (!led->milliamps && (gamut->is_external || !gamut->share[i]))
			die("%s cannot light %s alone for a meter. Give the data sheet's flux.",
			    name, colour_names[i]);
		if (!gamut->has_profile && !led->is_named && gamut->max_ua[i])
			strings_add(&typical, colour_names[i]);
		is_metered |= !led->milliamps;
		is_balanced |= gamut->gain[i] < 1;
		led->milliamps = led->milliamps ?: gamut_milliamps(gamut, i);
	}
	if (typical.count)
		strings_add(notes, format("Assumed to be typical: %s", join(&typical, ", ")));
	if (is_metered && is_balanced)
		strings_add(notes, "The readings must be from after --reset, with no balance.");
}

/* The gains at which equal intensities give the profile's white */
static const char *balance(struct gamut *gamut, const char *name, struct strings *notes)
{
	struct uv white = gamut->profile.white;
	double parts[NUM_COLOURS];
	struct strings gains = {};
	const char *error;
	struct colour mix;

	for (int i = 0; i < NUM_COLOURS; i++)
		gamut->gain[i] = 1;
	error = gamut_update(gamut);
	if (error)
		die("%s", error);
	mix = colour_mix(gamut->led, white, parts);
	for (int i = 0; i < NUM_COLOURS; i++) {
		long gain = gamut->led[i].flux ? lround(parts[i] * MAX_GAIN) : MAX_GAIN;

		if (!gain)
			die("%s: the white %s would leave %s dark. Check the LEDs' figures.", name,
			    chromaticity_text(white), colour_names[i]);
		strings_add(&gains, format("%ld", gain));
	}
	if (uv_distance(mix.uv, white) > MAX_ERROR)
		strings_add(notes, nearest_note(name, white, mix.uv));
	if (gamut->is_external)
		strings_add(notes, "Dimming stops at the minimum current of the weakest colour.");
	return join(&gains, " ");
}

/* Only this line of the saved settings changes, so a lamp that is lit now is not saved so. */
static void store_balance(struct store *store, const struct light *light, const char *gains)
{
	const char *path = settings_path(light), *error = NULL, *text;
	struct settings settings = {};

	if (exists(path))
		error = settings_read(&settings, light);
	if (error)
		die("%s: %s. Set the light, and save it first.", path, error);
	settings.value[SET_BALANCE] = gains;
	text = settings_text(&settings);
	store_add(store, path, *text ? text : NULL);
}

static void keep(struct store *store, const struct light *light, const char *profile,
		 const char *gains)
{
	store_balance(store, light, profile ? gains : NULL);
	store_add(store, profile_path(light), profile);
	if (write_attr(light->path, setting_file(SET_BALANCE), gains)) {
		const char *cause = format("%m");

		store_abandon(store);
		die("%s: cannot write white_balance: %s", light->name, cause);
	}
	store_commit(store);
}

int verb_calibrate(int argc, char **argv)
{
	struct strings words = verb_words(argc, argv, help), notes = {};
	struct lights lights = take_lights(&words);
	const struct light *light = only_light(&lights);
	bool resets = strings_has(&words, "--reset");
	const char *error, *profile = NULL, *gains = NO_BALANCE;
	struct json_object *root;
	struct store store;
	struct gamut gamut;

	if (resets && words.count > 1)
		die("--reset takes only a light's name");
	store = store_begin();
	error = resets ? gamut_read_driver(&gamut, light) :
		gamut_read(&gamut, light) ?: profile_change(&gamut.profile, join(&words, " "));
	if (error)
		die("%s", error);
	if (!resets) {
		check_leds(&gamut, light->name, &notes);
		gains = balance(&gamut, light->name, &notes);
		profile = profile_text(&gamut.profile);
	}
	keep(&store, light, profile, gains);

	root = json_object_new_object();
	json_add_text(root, "name", light->name);
	json_add_text(root, "profile", profile ? profile_path(light) : NULL);
	json_add_text(root, "white_balance", gains);
	json_add_strings(root, "notes", &notes);
	json_finish(root, format("%s %s\nThe white balance is %s.%s%s",
				 profile ? "Wrote" : "Removed", profile_path(light), gains,
				 notes.count ? "\n" : "", join(&notes, "\n")));
	return EXIT_SUCCESS;
}
