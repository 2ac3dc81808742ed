// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "settings.h"

#define FILE_LIMIT	4096

#define NUMBER	"(0|[1-9][0-9]{0,9})"
#define SLOT	"(red|green|blue|off):[0-9]{1,4}"

/* The driver checks each range, but the LED class would take any level for the highest. */
static const struct {
	const char *file, *pattern;
} known[NUM_SETTINGS] = {
	[SET_DARK_LEVEL] = { "device/ambient/dark_level", NUMBER },
	[SET_BRIGHT_LEVEL] = { "device/ambient/bright_level", NUMBER },
	[SET_FLOOR] = { "device/ambient/floor_percent", NUMBER },
	[SET_CURVE] = { "device/ambient/curve", "[a-z]+" },
	[SET_AMBIENT] = { "device/ambient/enable", "[01]" },
	[SET_FRAME_RATE] = { "device/frame_rate_hz", NUMBER },
	[SET_SEQUENCE] = { "device/sequence", SLOT "( " SLOT ")*" },
	[SET_SPIN] = { "device/spin_us", NUMBER },
	[SET_FRAMES] = { "device/sync_frames", NUMBER },
	[SET_DELAY] = { "device/sync_delay_us", NUMBER },
	[SET_WIDTH] = { "device/sync_width_us", NUMBER },
	[SET_MODE] = { "device/sync_mode", "[a-z]+" },
	[SET_BALANCE] = { "device/white_balance", NUMBER " " NUMBER " " NUMBER },
	[SET_COLOUR] = { "multi_intensity", "-?" NUMBER "( -?" NUMBER "){0,2}" },
	[SET_LEVEL] = { "brightness", "[1-9]?[0-9]|[1-9][0-9]{2}|10[01][0-9]|102[0-3]" },
};

const char *setting_file(enum setting setting)
{
	return known[setting].file;
}

/* Under a trigger the level is that of one moment. systemd keeps a backlight's. */
struct settings settings_of(const struct light *light)
{
	struct settings settings = {};

	for (int i = 0; i < NUM_SETTINGS; i++)
		if (light_has(light, known[i].file))
			settings.value[i] = light_text(light, known[i].file);
	if (light->is_backlight || light_trigger(light))
		settings.value[SET_LEVEL] = NULL;
	return settings;
}

char *settings_text(const struct settings *settings)
{
	char *text = pool_alloc(1);

	for (int i = 0; i < NUM_SETTINGS; i++)
		if (settings->value[i])
			text = format("%s%s %s\n", text, known[i].file, settings->value[i]);
	return text;
}

static bool fits(const char *value, const char *pattern)
{
	regex_t regex;
	bool result;

	if (regcomp(&regex, format("^(%s)$", pattern), REG_EXTENDED | REG_NOSUB))
		return false;
	result = !regexec(&regex, value, 0, NULL, 0);
	regfree(&regex);
	return result;
}

/* A file may be named twice, and then the later line counts. */
static const char *parse_line(struct settings *settings, const char *line)
{
	struct strings words = split(line, " \t\r");
	const char *file;

	if (!words.count)
		return NULL;
	file = *words.item++;
	words.count--;
	for (int i = 0; i < NUM_SETTINGS; i++) {
		if (!streq(file, known[i].file))
			continue;
		settings->value[i] = join(&words, " ");
		return fits(settings->value[i], known[i].pattern) ? NULL :
		       format("'%.60s' is no value of %s", settings->value[i], file);
	}
	return format("'%.60s' is no setting", file);
}

const char *settings_parse(struct settings *settings, const char *text, size_t size)
{
	struct strings lines;
	const char *error = split_lines(&lines, text, size);

	*settings = (struct settings){};
	for (size_t i = 0; i < lines.count; i++) {
		error = parse_line(settings, lines.item[i]);
		if (error)
			return format("line %zu: %s", i + 1, error);
	}
	return error;
}

const char *settings_path(const struct light *light)
{
	return format("%s/%s", SETTINGS_FOLDER, light->name);
}

const char *settings_read(struct settings *settings, const struct light *light)
{
	size_t size;
	char *text = read_file(settings_path(light), FILE_LIMIT, &size);

	return text ? settings_parse(settings, text, size) : format("%m");
}

static int write_setting(const struct light *light, enum setting setting, const char *value)
{
	if (!value || streq(value, read_attr(light->path, known[setting].file)))
		return 0;
	return write_attr(light->path, known[setting].file, value);
}

/*
 * Writes all but the level. The driver checks each value against the others, such as the sequence
 * against the frame rate, so one that it refuses gets another try after those.
 */
static const char *write_settings(const struct settings *settings, const struct light *light)
{
	const char *const *value = settings->value, *error = NULL;
	int failures = NUM_SETTINGS, before;

	/* The two levels must never be equal, so they can swap only through a third. */
	if (value[SET_BRIGHT_LEVEL] &&
	    streq(value[SET_DARK_LEVEL], read_attr(light->path, known[SET_BRIGHT_LEVEL].file)) &&
	    write_setting(light, SET_BRIGHT_LEVEL, value[SET_BRIGHT_LEVEL]))
		for (int third = 0; third < 3; third++)
			if (!streq(format("%d", third), value[SET_DARK_LEVEL]))
				write_setting(light, SET_BRIGHT_LEVEL, format("%d", third));

	do {
		before = failures;
		failures = 0;
		for (int i = 0; i < SET_LEVEL; i++)
			if (write_setting(light, i, value[i]) && !failures++)
				error = format("the driver refuses '%s' for %s: %m", value[i],
					       known[i].file);
	} while (failures && failures < before);
	return failures ? error : NULL;
}

/* A lower level goes first and a higher one last, so that nothing between them is brighter. */
const char *settings_apply(const struct settings *settings, const struct light *light)
{
	struct settings before = settings_of(light);
	const char *now = before.value[SET_LEVEL], *level = settings->value[SET_LEVEL], *error;

	if (!now)
		level = NULL;
	if (level && atoi(level) < atoi(now))
		write_setting(light, SET_LEVEL, level);
	error = write_settings(settings, light);
	if (!error && write_setting(light, SET_LEVEL, level))
		error = format("cannot write the brightness: %m");
	if (error && !write_settings(&before, light))
		write_setting(light, SET_LEVEL, now);
	return error;
}

bool settings_mark_restored(const struct light *light)
{
	const char *path = format("%s/%s", RESTORED_FOLDER, light->name);
	int fd;

	make_folder(RESTORED_FOLDER);
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	if (fd < 0)
		return true;
	close(fd);
	return false;
}
