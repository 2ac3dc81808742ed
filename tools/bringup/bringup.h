/* SPDX-License-Identifier: GPL-2.0-only */
/* The guided first power-up */

#ifndef LM343X_BRINGUP_H
#define LM343X_BRINGUP_H

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "lib/util.h"

/* guard.c. A stop is exit(), and a signal makes one only within a wait. */
void hold_signals(void);
void wait_for_file(int fd, short events, int ms);
void wait_ms(int ms);
void push_guard(void (*undo)(void));
bool pop_guard(void);
void run_quietly(char *const argv[]);

/* dialogue.c. A verdict's further lines are its remedy. */
enum verdict { OK, DIFFERS, SKIPPED, PROBLEM };

extern struct findings {
	struct strings lines, parameters;
	bool has_problem, complete;
} bringup_findings;

__printf(1, 2) void tell(const char *fmt, ...);
__printf(1, 2) bool ask(const char *fmt, ...);
bool parse_reading(const char *text, const char *unit, int least, int most, long long *milli);
long long ask_reading(const char *question, const char *unit, int least, int most,
		      const char *example);
bool offer_step(const char *title, const char *text);
void require_step(const char *title, const char *text);
__printf(2, 3) void verdict(enum verdict kind, const char *fmt, ...);
noreturn __printf(1, 2) void give_up(const char *fmt, ...);
void stop_on_problem(void);
__printf(1, 2) void recommend(const char *fmt, ...);

/* pins.c */
struct wire {
	const char *controller;	/* its folder in sysfs, or NULL */
	unsigned int phandle, number, period_ns;
	bool wired, is_pwm, active_low, single_ended;
	int request;
};

/* Each level is 1 for an active pin, 0 for an inactive one, or -1. */
struct sample {
	long long start_us, before_us, after_us;	/* the last two count from the first */
	int enable, fault, dly, ledoff;
};

long long node_cell(const char *node, const char *property, size_t index, long long otherwise);
const char *find_by_phandle(const char *folder, const char *link, unsigned int phandle);
struct wire find_wire(const char *node, const char *property);
void require_levels(void);
struct sample first_sample(void);
void next_sample(struct sample *sample);

/* target.c */
extern struct target {
	const char *chip, *id, *device, *driver, *node;
	struct wire enable, fault, dly, ledoff;
} target;

void find_target(const char *wanted);
bool has_file(const char *folder, const char *name);
struct strings target_lights(void);
void put_text(const char *folder, const char *name, const char *value);
void put_number(const char *folder, const char *name, long long value);
const char *target_fault(void);
void clear_target_faults(void);
void darken(void);
void power_down(void);
void guard_target(void);

/* unbound.c */
struct wires {
	struct wire **item;
	size_t count;
};

bool can_drive(const struct wires *wires);
void take_wires(const struct wires *wires);
void drive_wire(const struct wire *wire, bool active);
void pulse_wire(const struct wire *wire, int pulses);
void give_back_wires(void);

/* meter.c */
void confirm_measured(const char *how);
void confirm_output(const char *name, const struct wire *wire);
void confirm_the_rest(const char *wires);
void confirm_no_short(void);

/* lm3431-*.c, which share lm3431.h */
void prepare_lm3431(void);
void bring_up_lm3431(void);

/* lm3435-*.c, which share lm3435.h */
void prepare_lm3435(void);
void bring_up_lm3435(void);

/* report.c */
noreturn void end_bringup(void);

#endif
