// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/fade.h"
#include "lib/gamut.h"
#include "lib/json.h"
#include "lib/request.h"
#include "lib/turn.h"
#include "verbs.h"

#define TYPICAL		"typical LEDs are assumed. See lm343x calibrate --help."
/* A long fade wakes less often, but soon enough for a set that waits to take over. */
#define FADE_STEPS	2000
#define MIN_STEP_US	10000
#define MAX_STEP_US	100000
/* In u'v': what is worth a note, and the same where rounded currents add their own error */
#define MAX_ERROR		0.0005
#define MAX_EXTERNAL_ERROR	0.004

static const char help[] =
	"usage: lm343x set [LIGHT] [COLOUR] [LEVEL] [--fade TIME] [--json]\n\n"
	"  LEVEL   40%, a step such as +10% or -10%, on, or off\n"
	"  COLOUR  a white from 1000K to 15000K; xy:0.45,0.41; '#ff8000' in sRGB;\n"
	"          red, green and blue from 0 to 1023, as in 1023 300 0; or\n"
	"          white, red, orange, yellow, green, cyan, blue, violet, purple, magenta, pink\n"
	"  TIME    such as 500ms, 2s or 30min. It returns when the fade ends.\n\n"
	"A colour without a level switches a dark lamp fully on.";

struct change {
	const struct light *light;
	struct request request;
	struct gamut gamut;		/* read only if it is needed */
	unsigned int max;		/* max_brightness */
	struct light_values to;
	struct colour mix;		/* of those intensities, if they are for a chromaticity */
	struct strings notes;
};

static void mix_colour(struct change *change)
{
	const struct gamut *gamut = &change->gamut;
	struct uv wanted = request_chromaticity(&change->request, gamut->profile.white);
	double highest = request_highest(&change->request, change->max), parts[NUM_COLOURS];
	const char *name = change->light->name;

	change->mix = colour_mix(gamut->led, wanted, parts);
	if (!change->mix.flux)
		die("%s: its white_balance and its sequence leave no LED to light", name);
	for (int i = 0; i < NUM_COLOURS; i++)
		change->to.intensity[i] = round(parts[i] * highest);
	if (!gamut->has_profile)
		strings_add(&change->notes, format("%s has no profile, so %s", name, TYPICAL));
	if (uv_distance(change->mix.uv, wanted) > MAX_ERROR)
		strings_add(&change->notes, nearest_note(name, wanted, change->mix.uv));
}

static void choose_colour(struct change *change)
{
	const struct request *request = &change->request;
	const struct light *light = change->light;
	bool is_mixed = request_is_mixed(request, exists(profile_path(light)));
	const char *error;

	if (!light_has(light, "multi_index"))
		die("%s has only one colour. Give it a level, such as 40%%.", light->name);
	light_require_access(light, "multi_intensity");
	error = is_mixed || request->fade_s ? gamut_read(&change->gamut, light) : NULL;
	if (error)
		die("%s", error);
	if (is_mixed)
		mix_colour(change);
	for (int i = 0; !is_mixed && i < NUM_COLOURS; i++) {
		if (request->colour[i] && !light_has_led(light, i))
			die("%s has no %s LED for that colour", light->name, colour_names[i]);
		change->to.intensity[i] = request_intensity(request, i, change->max);
	}
}

/* All that can be refused, so that a wrong request does not end a fade */
static void prepare(struct change *change)
{
	const struct request *request = &change->request;
	const struct light *light = change->light;
	const char *trigger = light_trigger(light);

	change->max = light_number(light, "max_brightness");
	if (request->kind)
		choose_colour(change);
	if (request->fade_s && trigger)
		die("%s: the trigger %s keeps changing the level, so it cannot fade. Set it off.",
		    light->name, trigger);
	if (request->is_relative && request->percent && trigger)
		die("%s: the trigger %s keeps changing the level. Give one such as 40%%, or off.",
		    light->name, trigger);
	light_require_access(light, "brightness");
}

static bool is_taken_over(const struct light *light, const struct turn *turn,
			  const struct light_values *written)
{
	struct light_values found = light_values(light);

	return turn_is_over(turn) || found.brightness != written->brightness ||
	       !have_one_colour(&found, written) || light_trigger(light);
}

/* It goes by the clock, so a busy CPU makes its steps larger and not later. */
static void run_fade(struct change *change, const struct turn *turn, struct light_values now)
{
	const struct light *light = change->light;
	struct fade fade = {
		.from = now,
		.to = change->to,
		.max = change->max,
		.follows_the_eye = streq(read_attr(light->path, "scale"), "non-linear"),
		.leds = change->gamut.led,
	};
	double fade_s = change->request.fade_s;
	long long start_ns = monotonic_ns();
	void *mark = pool_mark();

	for (double part = 0; part < 1; pool_release(mark)) {
		struct light_values next;

		usleep(fmin(fmax(1e6 * fade_s / FADE_STEPS, MIN_STEP_US), MAX_STEP_US));
		part = (monotonic_ns() - start_ns) / 1e9 / fade_s;
		next = fade_at(&fade, part);
		if (is_taken_over(light, turn, &now)) {
			change->mix.flux = 0;
			return;
		}
		light_change(light, &now, &next, false);
		now = next;
	}
}

static void apply(struct change *change)
{
	const struct request *request = &change->request;
	const struct light *light = change->light;
	struct turn turn = take_turn(light);
	struct light_values now = light_values(light);

	if (!request->kind)
		change->to = now;
	if (request->has_level)
		change->to.brightness = request_brightness(request, now.brightness, change->max);
	else
		change->to.brightness = now.brightness || light_trigger(light) ? now.brightness :
										 change->max;

	/* Under a trigger, a level counts even if it is that of the moment. */
	if (request->fade_s)
		run_fade(change, &turn, now);
	else
		light_change(light, &now, &change->to, request->has_level && !request->is_relative);
	end_turn(&turn);
}

/* It is silent unless the light may not be what was asked for. */
static void report(struct change *change)
{
	const struct light *light = change->light;
	struct json_object *root = json_object_new_object();
	struct strings *notes = &change->notes;
	struct colour given = {};
	const char *fault, *trigger;

	if (change->mix.flux && change->gamut.is_external && change->to.brightness)
		given = gamut_external_colour(&change->gamut, light);
	if (given.flux && uv_distance(given.uv, change->mix.uv) > MAX_EXTERNAL_ERROR)
		strings_add(notes, format("%s gives %s, as no LED can go below its minimum current",
					  light->name, chromaticity_text(given.uv)));
	fault = light_text(light, "device/fault");
	if (!streq(fault, "none"))
		strings_add(notes, format("%s has a fault: %s", light->name, fault));
	trigger = light_trigger(light);
	if (trigger)
		strings_add(notes, format("%s stays under the trigger %s, until it is set off",
					  light->name, trigger));
	if (light->is_backlight && light_number(light, "bl_power"))
		strings_add(notes, format("%s is blanked, until bl_power is 0", light->name));
	json_add_text(root, "name", light->name);
	json_add(root, "brightness", json_object_new_int64(light_number(light, "brightness")));
	json_add_strings(root, "notes", notes);
	json_finish(root, notes->count ? join(notes, "\n") : NULL);
}

int verb_set(int argc, char **argv)
{
	struct strings words = verb_words(argc, argv, help);
	struct lights lights = take_lights(&words);
	struct change change = {};
	const char *error = request_parse(&change.request, join(&words, " "));

	if (error)
		die("%s", error);
	change.light = only_light(&lights);
	prepare(&change);
	apply(&change);
	report(&change);
	return EXIT_SUCCESS;
}
