/* SPDX-License-Identifier: GPL-2.0-only */
/* Of the programs that change one light, the one that came last has its way. */

#ifndef LM343X_TURN_H
#define LM343X_TURN_H

#include "light.h"

struct turn {
	int fd;
	long long at_ns;
};

long long monotonic_ns(void);
/* Ends the turns before it, and waits for them, unless one has been stopped. */
struct turn take_turn(const struct light *light);
bool turn_is_over(const struct turn *turn);
void end_turn(struct turn *turn);

#endif
