/* SPDX-License-Identifier: GPL-2.0-only */
/* Our overlays, built into the program so that it knows their parameters and defaults */

#ifndef LM343X_BUILTIN_H
#define LM343X_BUILTIN_H

/* The .dtbo of that name, such as "rd169", for libfdt. NULL if it is not one of ours. */
const void *builtin_overlay(const char *name);

#endif
