// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>

#include "json.h"

bool want_json;

struct json_object *json_add(struct json_object *parent, const char *key,
			     struct json_object *value)
{
	if (key)
		json_object_object_add(parent, printable(key), value);
	else
		json_object_array_add(parent, value);
	return value;
}

void json_add_text(struct json_object *parent, const char *key, const char *text)
{
	json_add(parent, key, text ? json_object_new_string(printable(text)) : NULL);
}

void json_add_decimal(struct json_object *parent, const char *key, double value)
{
	json_add(parent, key, json_object_new_double_s(value, format("%.4f", value)));
}

void json_add_strings(struct json_object *parent, const char *key, const struct strings *list)
{
	struct json_object *array = json_add(parent, key, json_object_new_array());

	list_for_each(text, list)
		json_add_text(array, NULL, *text);
}

void json_print(struct json_object *root)
{
	puts(json_object_to_json_string_ext(root, JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_put(root);
}

void json_finish(struct json_object *root, const char *text)
{
	if (want_json) {
		json_print(root);
		return;
	}
	json_object_put(root);
	if (text)
		say("%s", text);
}
