/* SPDX-License-Identifier: GPL-2.0-only */
/* The output of --json, through json-c */

#ifndef LM343X_JSON_H
#define LM343X_JSON_H

#include <json-c/json.h>

#include "util.h"

/* main() sets this, and takes --json out of the arguments. */
extern bool want_json;

/* Adds the value to an object under "key", or to an array if that is NULL, and returns it. */
struct json_object *json_add(struct json_object *parent, const char *key,
			     struct json_object *value);
/* As printable() makes it, so that it is UTF-8. NULL becomes null. */
void json_add_text(struct json_object *parent, const char *key, const char *text);
/* With four decimals */
void json_add_decimal(struct json_object *parent, const char *key, double value);
void json_add_strings(struct json_object *parent, const char *key, const struct strings *list);
/* Prints it on one line, and frees it. */
void json_print(struct json_object *root);
/* The same with --json. Without, it prints the text instead, unless that is NULL. */
void json_finish(struct json_object *root, const char *text);

#endif
