// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's colours, registers and faults, for all of its steps */

#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lm3435.h"

/* SNVS724C, equation 2 */
#define IREF_GAIN_UV		24750000000LL
#define DEFAULT_MIN_CODE	64
#define FAULT_READS		5

struct lamp lamp;

static void add_color(const char *name, const char *node)
{
	struct color *c;

	if (!exists(node) || !skip_prefix(read_attr(node, "status") ?: "ok", "ok"))
		return;
	if (!strstr(read_attr(target.device, "sequence") ?: "", name))
		die("%s/sequence leaves out %s", target.device, name);

	c = list_append(&lamp);
	c->name = name;
	c->node = node;
	lamp.has_pwms = has_file(node, "pwms");
	c->ctrl = find_wire(node, lamp.has_pwms ? "pwms" : "ctrl-gpios");
	c->ohms = node_cell(node, "ti,iref-ohms", 0, 0);
	if (!c->ohms)
		die("cannot read %s/ti,iref-ohms", node);
	c->full_ua = IREF_GAIN_UV / c->ohms;
	c->max_ua = node_cell(node, "led-max-microamp", 0, c->full_ua);
	c->min_ua = node_cell(node, "ti,min-microamp", 0, DEFAULT_MIN_CODE * c->full_ua / MAX_CODE);
	/* Less one code, as the driver rounds to the nearest */
	c->safe_ua = (OFFSET_PART * c->max_ua - c->full_ua) / (OFFSET_PART - 1) -
		     c->full_ua / MAX_CODE;
}

void prepare_lm3435(void)
{
	static const char *const names[] = { "red", "green", "blue" };
	const char *group = has_file(target.node, "multi-led") ? "/multi-led" : "", *bus;

	if (!has_file(target.device, "sequence"))
		die("with an external sequence, each power-up gives the LEDs the resistor's %s",
		    "current. For the bring-up, wire the CTRL pins to the Pi.");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		add_color(names[i], format("%s%s/led@%zu", target.node, group, i));
	if (!lamp.count)
		die("%s has no led@0, led@1 or led@2", target.node);
	lamp.startup_us = node_cell(target.node, "ti,startup-time-us", 0, 5000);

	lamp.bus = atoi(target.id);
	bus = format("/dev/i2c-%d", lamp.bus);
	if (!exists(bus))
		run_quietly((char *[]){ "modprobe", "-q", "i2c-dev", NULL });
	if (!exists(bus))
		die("there is no %s, as i2c-dev does not load", bus);
}

/* A negative value reads. The address is forced, as a driver may have it. */
static int transfer(int bus, int address, int reg, int value)
{
	int fd = open(format("/dev/i2c-%d", bus), O_RDWR | O_CLOEXEC), ret;

	if (fd < 0)
		return -1;
	ret = ioctl(fd, I2C_SLAVE_FORCE, (unsigned long)address);
	if (!ret)
		ret = value < 0 ? i2c_smbus_read_byte_data(fd, reg) :
				  i2c_smbus_write_byte_data(fd, reg, value);
	close(fd);
	return ret;
}

int read_i2c(int bus, int address, int reg)
{
	return transfer(bus, address, reg, -1);
}

int read_lm3435(int reg)
{
	return read_i2c(lamp.bus, ADDRESS, reg);
}

void write_lm3435(int reg, int value)
{
	if (transfer(lamp.bus, ADDRESS, reg, value))
		give_up("Without the driver, the chip takes no write to %02Xh: %m.\n"
			"Check EN, SDATA and SCLK for a loose wire.", reg);
}

/* Returns whether the LED can show the colour. */
static bool select_color(const char *led, const struct color *color)
{
	struct strings words = split(read_attr(led, "multi_index") ?: "", " ");

	if (!words.count)
		return strstr(format("%s\n", read_attr(led, "uevent") ?: ""),
			      format("/%s\n", base_name(color->node)));
	for (size_t i = 0; i < words.count; i++)
		words.item[i] = format("%d", streq(words.item[i], color->name) ? MAX_CODE : 0);
	put_text(led, "multi_intensity", join(&words, " "));
	return true;
}

/* And no other */
void light_color(const struct color *color, long long brightness)
{
	struct strings leds = target_lights();

	if (has_file(target.device, "ambient"))
		put_number(target.device, "ambient/enable", 0);
	if (has_file(target.device, "white_balance"))
		put_text(target.device, "white_balance", "1023 1023 1023");
	if (has_file(target.device, "sync_mode"))
		put_text(target.device, "sync_mode", "free");
	list_for_each(led, &leds)
		put_number(*led, "brightness", select_color(*led, color) ? brightness : 0);
}

/* So that a chip which ignores the loading pulse has the resistor's current for the least time */
void light_gently(const struct color *color)
{
	light_color(color, 1);
	wait_for_lamp_fault();
	light_color(color, MIN(LOW_BRIGHTNESS, MAX_CODE * color->min_ua / color->max_ua));
}

/* The highest setting that the limits allow */
long long highest_ua(const struct color *color)
{
	struct strings leds = target_lights();
	long most = MAX_CODE;

	list_for_each(led, &leds)
		parse_long(read_attr(*led, "max_brightness"), 0, most, &most);
	return MIN(color->safe_ua, color->max_ua * most / MAX_CODE);
}

/* It returns soon enough that the chip is still powered. */
const char *wait_for_lamp_fault(void)
{
	wait_ms(lamp.startup_us / 1000 + 50);
	for (int i = 0; i < FAULT_READS && streq(target_fault(), "none"); i++)
		wait_ms(100);
	return target_fault();
}
