/* SPDX-License-Identifier: GPL-2.0-only */
/* What the LM3435's steps share */

#ifndef LM343X_BRINGUP_LM3435_H
#define LM343X_BRINGUP_LM3435_H

#include "bringup.h"

#define ADDRESS		0x28
#define REG_GLEDH	0x01
#define REG_FLT_RPT	0x05
#define REG_FAULT	0x07
#define MAX_CODE	1023
/* Low enough that LEDs which were left connected only glow */
#define LOW_BRIGHTNESS	32
/* SNVS724C has 0.8 A of 1.5 A at half scale. As an offset, that is 1/15 of the full current. */
#define OFFSET_PART	15

struct color {
	const char *name, *node;
	struct wire ctrl;
	long long ohms, full_ua, max_ua, min_ua;
	long long safe_ua;	/* the most that stays within the limit, even with an offset */
};

extern struct lamp {
	struct color *item;
	size_t count;
	int bus, startup_us;
	bool has_pwms;
} lamp;

int read_i2c(int bus, int address, int reg);		/* or a negative number */
int read_lm3435(int reg);
void write_lm3435(int reg, int value);
void light_color(const struct color *color, long long brightness);
const char *wait_for_lamp_fault(void);

int try_without_driver(void);
void prove_lm3435_wires(void);
void check_with_a_scope(const struct color *color);
void light_gently(const struct color *color);
long long highest_ua(const struct color *color);

#endif
