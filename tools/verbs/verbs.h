/* SPDX-License-Identifier: GPL-2.0-only */
/* Each takes its arguments from argv[1] on, and returns the exit status. */

#ifndef LM343X_VERBS_H
#define LM343X_VERBS_H

#include "lib/util.h"

/* For a verb that takes only a light's name: returns that, or NULL. It handles --help. */
const char *light_argument(int argc, char **argv, const char *help);
/* For a verb with more words: returns them. It handles --help, which is the whole text. */
struct strings verb_words(int argc, char **argv, const char *help);

int verb_status(int argc, char **argv);
int verb_set(int argc, char **argv);
int verb_calibrate(int argc, char **argv);
int verb_watch(int argc, char **argv);
int verb_clear(int argc, char **argv);
int verb_save(int argc, char **argv);
int verb_restore(int argc, char **argv);
int verb_config(int argc, char **argv);
int verb_doctor(int argc, char **argv);
int verb_bringup(int argc, char **argv);
int verb_overlay_places(int argc, char **argv);

#endif
