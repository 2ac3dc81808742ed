// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/json.h"
#include "lib/light.h"
#include "verbs.h"

/* Longer than either chip takes to start and show a fault, with its overlay's defaults */
#define TRIAL_MS	2000
#define LOOK_MS		50

static const char help[] =
	"Clears the chip's faults, and waits 2 s to see whether they come back. Repair the\n"
	"cause first: each try drives current into it. The exit status is 1 if a fault is back.";

/* The chip can find a fault only in an LED that it lights. */
static bool was_tried(const struct light *light, const struct strings *faults)
{
	struct strings currents = split(read_attr(light->device, "current_microamp") ?: "", " ");

	for (size_t i = 0; i < currents.count && i < NUM_COLOURS; i++)
		list_for_each(fault, faults)
			if (skip_prefix(*fault, colour_names[i]) && streq(currents.item[i], "0"))
				return false;
	return streq(light_text(light, "device/state"), "on");
}

/* Returns whether the light was on, or a fault has shown that it was. */
static bool try_again(const struct light *light, const struct strings *faults)
{
	unsigned long count = light_number(light, "device/fault_count");
	bool tried = false;

	light_require_access(light, "device/fault_clear");
	if (write_attr(light->device, "fault_clear", "1"))
		die("%s: cannot clear the faults: %s", light->name, errno != EBUSY ? format("%m") :
		    "the driver allows one try a second, to spare a short. Wait, and try again.");
	for (int ms = 0; ms < TRIAL_MS; ms += LOOK_MS) {
		usleep(LOOK_MS * 1000);
		if (light_number(light, "device/fault_count") != count)
			return true;
		tried |= was_tried(light, faults);
	}
	return tried;
}

static struct strings faults_of(const struct light *light)
{
	const char *fault = light_text(light, "device/fault");

	return split(streq(fault, "none") ? "" : fault, " ");
}

int verb_clear(int argc, char **argv)
{
	struct lights lights = require_lights(light_argument(argc, argv, help));
	struct json_object *root = json_object_new_object();
	const struct light *light = lights.item;
	struct strings before, after;
	const char *outcome;
	bool tried;

	list_for_each(other, &lights)
		if (!streq(other->device, light->device))
			die("name one light: %s", light_names(&lights));
	before = faults_of(light);
	tried = before.count && try_again(light, &before);
	after = faults_of(light);

	if (after.count)
		outcome = format("The fault is back: %s. Switch the board off, and repair it.",
				 join(&after, " "));
	else if (!before.count)
		outcome = "There is no fault to clear.";
	else
		outcome = format("Cleared %s. %s", join(&before, " "), tried ?
				 "It has not come back." :
				 "That LED is dark, so only light will show whether it is sound.");
	json_add_strings(root, "cleared", &before);
	json_add_strings(root, "faults", &after);
	json_add(root, "tried", json_object_new_boolean(tried));
	json_finish(root, outcome);
	return after.count ? EXIT_FAILURE : EXIT_SUCCESS;
}
