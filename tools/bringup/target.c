// SPDX-License-Identifier: GPL-2.0-only
/* The chip that is being brought up: its lights, its faults and its settings */

#include <errno.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bringup.h"

/* The drivers drop EN after a second of darkness. */
#define POWER_DOWN_MS	1300
/* Together longer than the least time between two writes to fault_clear */
#define TRIES		15
#define RETRY_MS	100

struct setting {
	const char *folder, *name, *value;
};

static struct {
	struct setting *item;
	size_t count;
} settings;

static const char *lock;
struct target target;

void find_target(const char *wanted)
{
	struct strings ids = {};
	glob_t found = {};

	glob("/sys/bus/*/drivers/leds-lm343[15]/*/fault", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct strings path = split(found.gl_pathv[i], "/");
		const char *bus = path.item[2], *driver = path.item[4], *id = path.item[5];

		if (wanted && !streq(wanted, id))
			continue;
		strings_add(&ids, id);
		target.id = id;
		target.chip = skip_prefix(driver, "leds-");
		target.driver = format("/sys/bus/%s/drivers/%s", bus, driver);
		target.device = format("/sys/bus/%s/devices/%s", bus, id);
	}
	globfree(&found);
	if (!ids.count)
		die("no chip %shas a driver. See: sudo lm343x doctor",
		    wanted ? format("named %s ", wanted) : "");
	if (ids.count > 1)
		die("name one of the chips: %s", join(&ids, " "));

	target.node = format("%s/of_node", target.device);
	target.enable = find_wire(target.node, "enable-gpios");
	target.fault = find_wire(target.node, "fault-gpios");
	target.dly = find_wire(target.node, "dly-gpios");
	target.ledoff = find_wire(target.node, "ledoff-gpios");
}

bool has_file(const char *folder, const char *name)
{
	return exists(format("%s/%s", folder, name));
}

struct strings target_lights(void)
{
	struct strings leds = list_folder(format("%s/leds", target.device), "*");

	return leds.count ? leds : list_folder(format("%s/backlight", target.device), "*");
}

/* After a write that failed, no result could be trusted. After a signal, nothing may light. */
void put_text(const char *folder, const char *name, const char *value)
{
	wait_ms(0);
	if (write_attr(folder, name, value))
		give_up("Cannot write '%s' to %s/%s: %m.", value, folder, name);
}

void put_number(const char *folder, const char *name, long long value)
{
	put_text(folder, name, format("%lld", value));
}

const char *target_fault(void)
{
	const char *fault = read_attr(target.device, "fault");

	if (!fault)
		give_up("Cannot read %s/fault: %m.", target.device);
	return fault;
}

void clear_target_faults(void)
{
	for (int i = 0; i < TRIES; i++) {
		if (!write_attr(target.device, "fault_clear", "1"))
			return;
		wait_ms(RETRY_MS);
	}
	put_text(target.device, "fault_clear", "1");
}

/* A brightness of 0 also ends an LED's trigger. */
void darken(void)
{
	struct strings lights = target_lights();

	list_for_each(light, &lights)
		write_attr(*light, "brightness", "0");
}

void power_down(void)
{
	darken();
	wait_ms(POWER_DOWN_MS);
}

static void save_settings(const char *folder, const char *names)
{
	struct strings list = split(names, " ");

	list_for_each(name, &list) {
		struct setting setting = { folder, *name, read_attr(folder, *name) };

		if (setting.value)
			*list_append(&settings) = setting;
	}
}

static void leave_target(void)
{
	darken();
	/* Twice, as one setting may be refused until another has its value. */
	for (int round = 0; round < 2; round++)
		list_for_each(setting, &settings)
			write_attr(setting->folder, setting->name, setting->value);
	rmdir(lock);
}

void guard_target(void)
{
	struct strings lights = target_lights();

	lock = format("/run/lm343x-bringup.%s", target.id);
	if (mkdir(lock, 0755)) {
		if (errno != EEXIST)
			die("cannot make %s: %m", lock);
		die("another one is at work on %s. If not, remove %s.", target.id, lock);
	}
	/* Those that the steps change, or that a new bind resets */
	list_for_each(light, &lights)
		save_settings(*light, "multi_intensity bl_power");
	save_settings(target.device, "white_balance sequence frame_rate_hz spin_us");
	save_settings(target.device, "sync_frames sync_delay_us sync_width_us sync_mode");
	save_settings(format("%s/ambient", target.device),
		      "bright_level dark_level floor_percent curve enable");
	push_guard(leave_target);
}
