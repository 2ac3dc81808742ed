// SPDX-License-Identifier: GPL-2.0-only
/* A chip that has its driver: its faults, its bus, its sensor, and the light that is asked of it */

#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "doctor.h"

/* The LM3435 has no ID register. Reading this one has no side effect. */
#define LM3435_FLT_RPT		0x05
#define WATCHDOG_MESSAGE	"cannot check the chip in time"

static const char watchdog_advice[] =
	"The driver darkens the LEDs when it cannot check the chip for 0.48 s.\n"
	"Keep real-time tasks below priority 50: ps -eLo rtprio,pid,comm\n"
	"If other devices keep an LM3435's bus busy, give it a bus of its own.";

static const struct {
	const char *fault, *advice;
} remedies[] = {
	{ "led-open-or-short",
	  "A string is open, or LEDs in it are shorted. The others are lit. Check each." },
	{ "shutdown", "The chip latched off. Look for open strings, or a grounded cathode." },
	{ "standby",
	  "VIN is missing or low, something is too hot, or LEDOFF or DLY is not wired.\n"
	  "If VIN has collapsed, switch it off: EN does not cut a short on the output." },
	{ "restarting", "The chip keeps shutting down. Switch off, and check the strings." },
	{ "unclassified", "The pins cannot tell why. Check VIN, the strings, DLY and LEDOFF." },
};

/* The last so many of the kernel's messages about the device */
static const char *device_log(const struct device *device, size_t last)
{
	struct strings lines = log_lines(format(" %s: ", device->id), last);

	return join(&lines, "\n");
}

static const char *fault_advice(const struct device *device, const char *fault)
{
	const char *colour = before(fault, "-");

	for (size_t i = 0; i < ARRAY_SIZE(remedies); i++)
		if (streq(fault, remedies[i].fault))
			return remedies[i].advice;
	if (ends_with(fault, "-open"))
		return format("No current flows in the %s LED. Check its wires and its polarity.",
			      colour);
	if (ends_with(fault, "-short"))
		return format("The %s LED is shorted. %s\n"
			      "If it is sound, raise %s_min_ua or startup_us.", colour,
			      "Mend it first: a lasting short destroys the chip.", colour);
	if (!streq(fault, "io-error"))
		return "";
	if (strstr(device_log(device, 1), WATCHDOG_MESSAGE))
		return watchdog_advice;
	return format("The chip or a part that drives it does not answer, FAULT is stuck high,\n"
		      "or a busy CPU or bus keeps the driver from checking the chip in time.\n"
		      "See which: sudo dmesg | grep lm343\n%s", pca9685_reset_advice(device));
}

static void check_faults(const struct device *device)
{
	const char *clear = format("Then: echo 1 | sudo tee %s",
				   quote(format("%s/fault_clear", device->path)));

	list_for_each(fault, &device->faults) {
		if (streq(*fault, "none"))
			ok("%s has no fault; detection is %s.", device->id,
			   read_text(device->path, "fault_detection"));
		else
			problem("%s has the fault %s.\n%s\n%s", device->id, *fault,
				fault_advice(device, *fault),
				matches_any(*fault, "red-* green-* blue-* shutdown") ? clear : "");
	}
}

/* Past events, which sysfs does not show */
static void check_log(const struct device *device)
{
	struct strings rivals = log_lines(format("requested by %s;", device->id), 1);
	const char *log = device_log(device, SIZE_MAX);

	if (!strings_has(&device->faults, "io-error") && strstr(log, WATCHDOG_MESSAGE))
		note("%s has gone dark before, for a busy CPU or bus.\n%s", device->id,
		     watchdog_advice);
	list_for_each(rival, &rivals)
		note("%s has kept a pin from another device:\n%s\n"
		     "Whichever comes first gets the pin, so the next boot may differ. Move one.",
		     device->id, *rival);
	if (streq(read_text(device->path, "fault_detection"), "partial") &&
	    strstr(log, "check the FAULT wire"))
		problem("%s had a fault that did not show on its FAULT pin.\n"
			"The driver now finds faults only by polling, which is slower.\n"
			"Check the FAULT wire, fault_pin and fault_active, then reboot.",
			device->id);
}

static void check_i2c(const struct device *device)
{
	const char *bus = before(device->id, "-");
	int fd;

	if (!streq(device->state, "on") && !strings_has(&device->faults, "io-error")) {
		note("%s is powered down, so it cannot answer on the bus.\n"
		     "Ask for light, and run this again.", device->id);
		return;
	}
	fd = open(format("/dev/i2c-%s", bus), O_RDWR | O_CLOEXEC);
	if (fd < 0) {
		note("Cannot ask %s on the bus.\nRun 'sudo modprobe i2c-dev', then this with sudo.",
		     device->id);
		return;
	}
	/* Forced, as the driver has the address */
	if (!ioctl(fd, I2C_SLAVE_FORCE, LM3435_ADDRESS) &&
	    i2c_smbus_read_byte_data(fd, LM3435_FLT_RPT) >= 0)
		ok("%s answers at %#x on bus %s.", device->id, LM3435_ADDRESS, bus);
	else
		problem("Nothing answers at %#x on bus %s.\n"
			"Check VIN, 3.3 V on SVDD, SDATA, SCLK, the common ground, and EN.\n"
			"One transistor on EN inverts it, which needs enable_active=low,\n"
			"and one of GPIO 0 to 8.", LM3435_ADDRESS, bus);
	close(fd);
}

static void check_sensor(const struct device *device)
{
	const char *id = device->id, *sensor = read_text(device->path, "ambient/sensor");

	if (streq(sensor, "ok"))
		ok("%s last read %s from its light sensor.", id,
		   read_text(device->path, "ambient/level"));
	else if (streq(sensor, "unknown"))
		note("%s has not read its light sensor yet.\n"
		     "Ask for light, and run this again.", id);
	else if (streq(sensor, "missing"))
		problem("%s finds no light sensor, so the light does not follow the room.\n%s", id,
			sensor_advice());
	else if (streq(sensor, "failed"))
		problem("%s cannot read its light sensor, so the light does not follow the room.\n"
			"Check its power, SDA and SCL. It is tried again while the LEDs are lit.\n"
			"For the error: sudo dmesg | grep 'light sensor'", id);
}

/* A strobe may wait for a single edge, but locked frames need a steady signal. */
static void check_sync(const struct device *device)
{
	if (!streq(read_text(device->path, "sync_state"), "waiting"))
		return;
	report(streq(read_text(device->path, "sync_mode"), "lock") ? PROBLEM : NOTE,
	       "%s gives light only with its sync signal, and finds no steady one.\n"
	       "Start the camera or the display, and check the wire, its level and sync_pin.\n"
	       "If sync_last counts edges, see: sudo dmesg | grep 'cannot lock'\n"
	       "For light without it: echo free | sudo tee %s", device->id,
	       quote(format("%s/sync_mode", device->path)));
}

/* Nothing in sysfs ties a cooling device to its chip, but its type is the driver's name. */
void check_cooling(void)
{
	struct strings paths = list_folder(in_root("/sys/class/thermal"), "cooling_device*");

	list_for_each(path, &paths) {
		const char *type = read_text(*path, "type"), *state = read_text(*path, "cur_state");
		const char *last = read_text(*path, "max_state");

		if (!matches(type, "leds-lm343[15]") || !*state || streq(state, "0"))
			continue;
		if (streq(state, last))
			strings_add(&sys.overheated, type);
		report(streq(state, last) ? PROBLEM : NOTE,
		       "An LM%s is %s: its cooling device, %s, is at state %s of %s.\n"
		       "Let it cool. If it is cool, check the overlay's trip points, and see:\n"
		       "grep . /sys/class/thermal/thermal_zone*/temp", type + strlen("leds-lm"),
		       streq(state, last) ? "overheated, and kept dark" : "hot, and may be dimmed",
		       base_name(*path), state, last);
	}
}

/* The kernel drops a default trigger that it does not have, and says nothing. */
static void check_triggers(const struct device *device, const char *led)
{
	struct strings known = split(read_text(led, "trigger"), " []");
	struct nodes nodes = node_family(device->node);

	list_for_each(node, &nodes) {
		const char *trigger = node_string(*node, "linux,default-trigger");
		const char *module = trigger_module(trigger);
		const char *meant = trigger_meant(trigger, &known);

		if (!*trigger || !known.count || strings_has(&known, trigger) ||
		    !node_is_enabled(*node))
			continue;
		problem("%s starts with the trigger '%s', which the kernel does not have.\n%s",
			device->id, trigger,
			module ? format("Run: sudo modprobe %s\n"
					"and add that module's name to /etc/modules.", module) :
			meant ? format("Did you mean %s?", meant) :
			"Load its driver, or name one that the LED's file 'trigger' lists.");
	}
}

static void check_brightness(const struct device *device, const char *led)
{
	const char *path = format("/sys/class/%s", led + strlen(device->path) + 1);
	const char *brightness = read_text(led, "brightness"), *power = read_text(led, "bl_power");
	struct strings colours = split(read_text(led, "multi_intensity"), " ");
	bool is_black = colours.count && !strpbrk(join(&colours, ""), "123456789");
	bool is_off = streq(device->state, "off") && strings_has(&device->faults, "none");
	struct strings gains = split(read_text(device->path, "white_balance"), " ");

	for (size_t i = 0; i < colours.count; i++)
		colours.item[i] = "1023";
	if (streq(brightness, "0"))
		note("%s is at brightness 0.\nFor light: echo 100 | sudo tee %s", path,
		     quote(format("%s/brightness", path)));
	else if (is_black)
		problem("%s has every colour at 0.\nWrite %s to its multi_intensity.", path,
			join(&colours, " "));
	else if (is_off && strings_has(&gains, "0"))
		problem("%s is off, and its white balance has a gain of 0.\n"
			"Write 1023 1023 1023 to its device/white_balance.", path);
	else if (*power && !streq(power, "0"))
		problem("%s is blanked.\nRun: echo 0 | sudo tee %s\n"
			"A panel's backlight stays blanked until that panel has a picture.",
			path, quote(format("%s/bl_power", path)));
	else if (is_off)
		report(strings_has(&sys.overheated, device->driver) ? NOTE : PROBLEM,
		       "%s is asked for light, yet the driver keeps it off.\n"
		       "A cooling device at its last state does that: see\n"
		       "/sys/class/thermal/cooling_device*/cur_state. So does a\n"
		       "blanked panel, or a colour that 'sequence' leaves out.", path);
	else
		ok("%s is at brightness %s, and the chip is %s.", path, brightness, device->state);
}

void check_bound(struct device *device)
{
	struct strings classes = split("leds backlight", " ");

	ok("%s is bound to its driver.", device->id);
	check_pin_owners(device, true);
	device->state = read_text(device->path, "state");
	device->faults = split(read_text(device->path, "fault"), " \t\n");
	check_faults(device);
	check_log(device);
	if (skip_prefix(device->path, "/sys/bus/i2c/"))
		check_i2c(device);
	check_sensor(device);
	check_sync(device);
	list_for_each(class, &classes) {
		struct strings leds = list_folder(format("%s/%s", device->path, *class), "*");

		list_for_each(led, &leds) {
			check_triggers(device, *led);
			if (is_readable(format("%s/brightness", *led)))
				check_brightness(device, *led);
		}
	}
}
