/* SPDX-License-Identifier: GPL-2.0-only */
/* The check of the lines that one boot takes from config.txt */

#ifndef LM343X_BOOT_H
#define LM343X_BOOT_H

#include "doctor.h"

/* No more than about this many are reported for one boot. */
#define PROBLEM_LIMIT		20
#define LAST_HEADER_GPIO	27
#define GPIOS			64
/* Every PCA9685 answers at its LED All Call address from power-up. */
#define PCA9685_ALL_CALL	0x70

/* A set of GPIOs has a bit for each. */
static inline uint64_t gpio_bit(uint32_t gpio)
{
	return gpio < GPIOS ? 1ULL << gpio : 0;
}

/* The overlay that parameters now go to */
struct overlay {
	const char *name;		/* "" for none */
	bool is_ours;
	bool has_chip;			/* ours, or the user's own */
	bool is_for_one_model;
	struct strings parameters;
	struct strings given;		/* NAME=VALUE, for the valid ones so far */
	/* If its file is at hand: one copy for a tree of its own, and one for the base tree */
	struct tree *tree, *alone, *on_base;
	/* From stock.c */
	const char *stock;		/* its name there, or NULL if this model lacks it */
	bool is_listed;
	struct strings pins;
	const char *bus;
	uint32_t address, given_address;
};

struct chip_pin {
	const char *role;		/* as in the property's name, or a colour */
	uint32_t gpio;
	bool is_active_low;
	const char *name;
};

struct chip_pins {
	struct chip_pin *item;
	size_t count;
};

/* Of GPIOs, of a PWM channel, or of an address on a bus */
struct claim {
	uint64_t gpios;
	const char *what;
	const char *user;
	bool is_chip;			/* an LM3435, its PCA9685 or an LM3431 */
};

struct claims {
	struct claim *item;
	size_t count;
};

/* A parameter that nothing is known to take */
struct stray {
	enum { STRAY_LINE, STRAY_OVERLAY, STRAY_LOST, STRAY_LIKELY, STRAY_UNLIKELY } kind;
	const char *text;
	const char *where;
};

struct boot {
	const struct config_txt *config;
	const struct pi_model *model;
	const struct config_step *step;
	const char *where;

	struct overlay overlay;
	bool has_skipped_overlay;	/* since that one */
	struct strings loaded;		/* the overlays with a chip */
	struct strings chip_parameters;	/* all of theirs */
	struct strings others;		/* the other overlays, by their names in stock.c */
	struct strings unknown;		/* those whose pins are not known */
	struct {
		struct stray *item;
		size_t count;
	} strays;

	struct tree *base;		/* with the overlays so far, if it is at hand */
	struct strings base_parameters;
	struct strings interfaces;	/* NAME=VALUE, of the parameters that it does not take */
	const char *spi0_user;
	bool has_moved_spi0;
	uint64_t i2c1_gpios;
	struct claims buses;		/* that our overlays name */

	struct claims gpios, channels, addresses;
	bool has_channel_conflict;
	const char *pwm_user;
	struct {
		struct chip_pins *item;
		size_t count;
	} chips;
	struct config_lines gpio_lines;
};

/* lines.c */
bool line_matters(const struct config_txt *config, const struct config_line *line);
bool mentions_lm343x(const char *text);
void read_step(struct boot *boot, const struct config_step *step);

/* overlays.c */
void start_overlay(struct boot *boot, const char *name);
void read_parameters(struct boot *boot, const char *list);
void end_overlay(struct boot *boot);
void add_stray(struct boot *boot, int kind, const char *text);
void report_strays(struct boot *boot);

/* parameters.c, for our overlays */
const char *last_value(const struct strings *settings, const char *name);
bool check_value(const struct boot *boot, const char *name, const char *value);
void check_combinations(const struct overlay *overlay);

/* chips.c */
const char *chip_of(const struct node *node);	/* "lm3435", "lm3431" or NULL */
struct nodes find_chips(struct node *root);
void check_chips(struct boot *boot);

/* base.c */
void start_base(struct boot *boot);
bool is_base_parameter(struct boot *boot, const char *name, bool in_any_tree);
void read_base_parameter(struct boot *boot, const char *name, const char *value);
__never_null const char *bus_name(const char *alias);
void use_bus(struct boot *boot, const char *bus);
void claim_base(struct boot *boot);

/* stock.c */
void find_stock(struct overlay *overlay, const struct pi_model *model);
void read_stock_parameter(struct boot *boot, const char *name, const char *value);
uint64_t stock_gpios(const struct overlay *overlay);
uint64_t parse_gpios(const char *range);

/* tree-pins.c */
bool is_header_gpio(struct tree *tree, uint32_t phandle);
uint64_t pinctrl_gpios(struct tree *tree, const struct node *node, bool only_alternate);
struct claims tree_claims(struct tree *tree);

/* claims.c */
void claim_gpios(struct boot *boot, uint64_t gpios, const char *user, bool is_chip);
void claim_channel(struct boot *boot, uint32_t channel, const char *user);
void claim_address(struct boot *boot, const char *bus, uint32_t address, const char *user,
		   bool is_chip);
bool check_gpio_claims(const struct boot *boot);
void check_address_claims(const struct boot *boot);
__never_null const char *header_pin_advice(uint32_t position);
enum level level_for_model(const struct boot *boot, bool suits_another);

/* levels.c */
void check_levels(struct boot *boot, const struct chip_pins *pins);

#endif
