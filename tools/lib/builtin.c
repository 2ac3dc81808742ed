// SPDX-License-Identifier: GPL-2.0-only

#include "builtin.h"
#include "util.h"

const char lm343x_version[] = LM343X_VERSION;

/* libfdt wants a tree at a multiple of 8 bytes. */
#define INCLUDE(symbol, file)						\
	asm(".pushsection .rodata; .balign 8; " #symbol ": .incbin \"" file "\"; .popsection")

INCLUDE(lm3435_dtbo, "lm3435.dtbo");
INCLUDE(pca9685_dtbo, "lm3435-pca9685.dtbo");
INCLUDE(lm3431_dtbo, "lm3431.dtbo");
INCLUDE(rd169_dtbo, "rd169.dtbo");

#pragma GCC visibility push(hidden)
extern const char lm3435_dtbo[], pca9685_dtbo[], lm3431_dtbo[], rd169_dtbo[];
#pragma GCC visibility pop

const void *builtin_overlay(const char *name)
{
	return streq(name, "lm3435") ? lm3435_dtbo :
	       streq(name, "lm3435-pca9685") ? pca9685_dtbo :
	       streq(name, "lm3431") ? lm3431_dtbo :
	       streq(name, "rd169") ? rd169_dtbo : NULL;
}
