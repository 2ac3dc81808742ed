/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt: its lines and includes, and the boots that its filters allow */

#ifndef LM343X_CONFIG_TXT_H
#define LM343X_CONFIG_TXT_H

#include "pi-model.h"

/* For all the files together. A stock config.txt has about 1 KiB and 15 settings. */
#define CONFIG_SIZE_LIMIT_KIB	256
#define CONFIG_SETTINGS_LIMIT	500
#define CONFIG_FILES_LIMIT	100	/* overlays and includes */

enum config_kind {
	CONFIG_SETTING,
	CONFIG_COMMENT,
	CONFIG_FILTER,		/* "text" is without the brackets */
	CONFIG_INCLUDE,		/* the file's lines follow, up to a CONFIG_END */
	CONFIG_END,
	CONFIG_MISSING,		/* "text" is the path of an include that is not there */
	CONFIG_DAMAGE,		/* "text" is the cause and, on a second line, any remedy */
};

struct config_line {
	enum config_kind kind;
	const char *where;	/* FILE:NUMBER */
	const char *raw;	/* as written, with a space for each control character */
	const char *text;	/* as it was meant: no comment, quote, space or missing comma */
	const char *key;	/* in lower case. dtoverlay and dtparam stand for their synonyms. */
	const char *value;	/* with its inner spaces, for the name of a file */
};

struct config_lines {
	struct config_line *item;
	size_t count;
};

struct config_txt {
	/* The caller sets these three. may_open() is asked of each include that exists. */
	const char *path;
	bool (*may_open)(const char *path);
	bool reads_damaged_files;

	const char *folder;
	struct config_lines lines;
	struct strings parameters;	/* of our overlays */
	const char *refusal;		/* the limit at which reading stopped, or NULL */
	bool is_damaged;		/* some lines may be missing */
	bool has_loop;
	size_t size, settings, files;
};

void config_read(struct config_txt *config);

struct config_step {
	const struct config_line *line;
	const char *under;	/* the filters in force that may or may not hold, or "" */
	const char *skipped_by;	/* a filter in force that does not hold, or NULL */
};

struct config_boot {
	const struct pi_model *model;
	const char *label;	/* the filters that tell it from the others, such as "[pi4]" */
	struct {
		struct config_step *item;
		size_t count;
	} steps;
};

struct config_boots {
	struct config_boot *item;
	size_t count;
};

/*
 * Where it is not known whether a filter holds, each way is a boot of its own. Leave out the
 * settings that do not matter first. No models means any. Returns none if there are too many.
 */
struct config_boots config_boots(const struct config_lines *lines, struct pi_models models);

#endif
