/* SPDX-License-Identifier: GPL-2.0-only */
/* The white balance: a gain for each colour. No I/O. */

#ifndef LM3435_BALANCE_H
#define LM3435_BALANCE_H

#include "plan.h"

#define LM3435_GAIN_MAX		1023

int lm3435_balance_parse(u32 *gains, const char *text);
void lm3435_balance(u32 *levels, const struct lm3435_board *board, const u32 *gains, u32 cooling);

#endif
