/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the doctor share. boot.h has the check of one boot's config.txt. */

#ifndef LM343X_DOCTOR_H
#define LM343X_DOCTOR_H

#include <string.h>

#include "lib/colour.h"
#include "lib/config-txt.h"
#include "lib/overlay.h"
#include "lib/words.h"

/* What is examined, and what is known of it so far */
struct system {
	const char *root;		/* "" for the running one */
	const char *config;		/* or NULL */
	const char *model;		/* as the user or the tree names it */
	struct pi_models models;	/* none if it is not known */
	bool is_installation;		/* and not a boot partition or a file alone */
	struct strings devices;		/* in sysfs, of the chips */
	struct strings log;		/* the kernel's. A card has none. */
	const char *release;		/* of the running kernel, or "" */
	const char *newest;		/* of the kernels of its flavour */
	struct strings places;		/* the prefixes of the overlays' files */
	struct strings overlays;	/* ours that some boot loads */
	struct strings certain_chips;	/* OVERLAY=CHIP, for those that every boot loads */
	struct strings overheated;	/* the drivers of the chips that are */
	bool has_noted_minimum;
	bool is_unfit_for_pca9685;	/* the running kernel */
};

extern struct system sys;

/* A chip in the running tree */
struct device {
	const char *path;
	const char *id;
	const char *driver;
	struct node *node;
	const char *pca9685;		/* the path of the one on its CTRL pins, or NULL */
	const char *state;
	struct strings faults;
};

/* report.c. The first line of a finding is the statement, and any others are advice. */
enum level { OK, NOTE, PROBLEM, UNREAD, LOADED };

__printf(2, 3) void report(enum level level, const char *fmt, ...);
#define ok(...)		report(OK, __VA_ARGS__)
#define note(...)	report(NOTE, __VA_ARGS__)
#define problem(...)	report(PROBLEM, __VA_ARGS__)
void report_start_boot(const char *label);
size_t report_boot_problems(void);
size_t report_end_boots(void);
struct strings report_loaded(bool by_every_boot);
int report_print(void);

/* files.c. Each file of the system passes is_readable() before it is opened. */
__never_null __printf(1, 2) const char *in_root(const char *fmt, ...);
bool is_readable(const char *path);
__never_null const char *read_text(const char *folder, const char *name);
struct tree *read_dtb(const char *path);
__never_null struct node *read_node(const char *folder);
bool has_module(const char *release, const char *name);
struct strings log_lines(const char *text, size_t last);
void read_log(void);
void find_partitions(void);

/* advice.c */
__never_null const char *quote(const char *word);
__never_null const char *describe_choices(struct strings choices);
__never_null const char *suggest(const char *word, const struct strings *names);
bool is_like_a_current(const char *word);
bool resembles(const char *word, const struct strings *names);
void check_gpio_names(const char *who, struct node *chip);
void note_no_minimum(const char *who, const char *setting, const char *colours);
const char *trigger_module(const char *trigger);
const char *trigger_meant(const char *trigger, const struct strings *known);

struct strings find_places(const struct config_txt *config, struct pi_models models);
void check_config(void);

void check_installation(void);
void check_overlay_files(void);

void find_devices(void);
void check_devices(void);
bool check_pin_owners(const struct device *device, bool is_bound);
void check_bound(struct device *device);
void check_cooling(void);
__never_null const char *sensor_advice(void);

const char *find_pca9685(const char *path, struct node *chip);
void check_pca9685_kernels(void);
bool check_pca9685(const struct device *device);
__never_null const char *pca9685_reset_advice(const struct device *device);

#define LM3435_ADDRESS	0x28

#endif
