/* SPDX-License-Identifier: GPL-2.0-only */
/* A light's settings, which are saved as a line "FILE VALUE" for each of its files in sysfs */

#ifndef LM343X_SETTINGS_H
#define LM343X_SETTINGS_H

#include "light.h"

/* Each has a file for each light, under the light's name. */
#define SETTINGS_FOLDER		"/etc/lm343x/settings"
#define RESTORED_FOLDER		"/run/lm343x/restored"

enum setting {
	SET_DARK_LEVEL, SET_BRIGHT_LEVEL, SET_FLOOR, SET_CURVE, SET_AMBIENT,
	SET_FRAME_RATE, SET_SEQUENCE, SET_SPIN, SET_FRAMES, SET_DELAY, SET_WIDTH, SET_MODE,
	SET_BALANCE, SET_COLOUR, SET_LEVEL, NUM_SETTINGS
};

struct settings {
	const char *value[NUM_SETTINGS];	/* or NULL */
};

const char *setting_file(enum setting setting);
__never_null const char *settings_path(const struct light *light);
struct settings settings_of(const struct light *light);
__never_null char *settings_text(const struct settings *settings);
/* These return NULL, or what is wrong. Then the light is as it was. */
const char *settings_parse(struct settings *settings, const char *text, size_t size);
const char *settings_read(struct settings *settings, const struct light *light);
const char *settings_apply(const struct settings *settings, const struct light *light);
/* Notes that this boot has seen the light's settings. Returns whether it had before. */
bool settings_mark_restored(const struct light *light);

#endif
