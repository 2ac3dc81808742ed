// SPDX-License-Identifier: GPL-2.0-only
/* The base tree: its parameters, its I2C buses, and the pins that it and the firmware take */

#include "boot.h"

#define DOCUMENTED \
	"act_led_trigger act_led_activelow act_led_gpio ant[12] noant noanthogs pwr_led_trigger " \
	"pwr_led_activelow pwr_led_gpio audio axiperf bdaddr button_debounce cam[01]_reg " \
	"cam[01]_reg_gpio cam[01]_sync* cooling_fan drm_fb[012]_* eee enable_eeprom " \
	"eth_downshift_after eth_led[01] eth_max_speed fan_temp[0-3]* hdmi i2c i2c[01] i2c_arm " \
	"i2c_vc i2c*_baudrate i2c_csi_dsi* i2s i2s_dma4 krnbt krnbt_baudrate nvme nvmem_*_rw " \
	"pcie pcie_tperst_clk_ms pciex1 pciex1_* random rtc rtc_bbat_vchg sd sd_cqe sd_debug " \
	"sd_force_pio sd_overclock sd_pio_limit sd_poll_once sdio_overclock spi spi_dma4 " \
	"strict_gpiod suspend uart[01] uart0_console uart0_dma watchdog wifiaddr"

static const struct interface {
	const char *name, *gpios, *user;
	enum pi_family families;
} interfaces[] = {
	{ "i2s", "18-21", "dtparam=i2s=on", ANY_PI },
	{ "i2c_vc", "0-1", "dtparam=i2c_vc=on", ANY_PI },
	{ "enable_uart", "14-15", "enable_uart=1", ANY_PI },
	{ "enable_jtag_gpio", "22-27", "enable_jtag_gpio=1", ANY_PI },
	/* On earlier models, UART0 serves Bluetooth. */
	{ "uart0", "14-15", "dtparam=uart0", PI5 },
	{ "uart0_console", "14-15", "dtparam=uart0_console", PI5 },
};

/* The firmware adds these, and overlays use them. */
static void add_bus_labels(struct node *symbols)
{
	struct strings labels = split("i2c i2c_arm i2c_vc", " ");

	list_for_each(label, &labels) {
		const char *path = node_string(symbols, bus_name(*label));

		if (symbols && !node_get(symbols, *label))
			node_set(symbols, *label, path, strlen(path) + 1);
	}
}

/* The tree lies beside the folder of overlays. With no symbols, it takes no overlay. */
void start_base(struct boot *boot)
{
	boot->i2c1_gpios = parse_gpios("2-3");
	list_for_each(place, &sys.places) {
		const char *os = format("%s/", boot->config->folder);

		if (ends_with(*place, "overlays/"))
			os = pool_copy(*place, strlen(*place) - strlen("overlays/"));
		boot->base = boot->base ?: read_dtb(format("%s%s.dtb", os, boot->model->tree));
	}
	if (boot->base && !tree_label(boot->base, "gpio"))
		boot->base = NULL;
	if (boot->base)
		add_bus_labels(node_child(boot->base->root, "__symbols__"));
}

static void add_parameters_of_trees(struct strings *all, const char *folder)
{
	struct strings paths = list_folder(folder, "bcm27*.dtb");

	list_for_each(path, &paths) {
		struct strings names = overlay_parameters(read_dtb(*path));

		list_for_each(name, &names)
			strings_add(all, *name);
	}
}

/* From the running tree, or else from all those on the boot partition */
static struct strings list_base_parameters(const char *folder)
{
	const char *running = in_root("/sys/firmware/devicetree/base/__overrides__");
	struct strings files = list_folder(running, "*"), folders = list_folder(folder, "*");
	struct strings names = {};

	list_for_each(file, &files)
		strings_add(&names, base_name(*file));
	strings_add(&folders, folder);
	for (size_t i = 0; !is_folder(running) && i < folders.count; i++)
		add_parameters_of_trees(&names, folders.item[i]);
	strings_add(&names, "");
	return names;
}

static bool takes(const struct tree *base, const char *name)
{
	return base && node_get(node_child(base->root, "__overrides__"), name);
}

/* A newer tree may have more than the documented ones. */
bool is_base_parameter(struct boot *boot, const char *name, bool in_any_tree)
{
	if (matches_any(name, DOCUMENTED) || takes(boot->base, name))
		return true;
	if (in_any_tree && !boot->base_parameters.count)
		boot->base_parameters = list_base_parameters(boot->config->folder);
	return in_any_tree && strings_has(&boot->base_parameters, name);
}

/* Also for the firmware's own enable_uart and enable_jtag_gpio */
void read_base_parameter(struct boot *boot, const char *name, const char *value)
{
	const char *setting = format("%s=%s", name, value);

	if (takes(boot->base, name) && !streq(name, "audio"))
		overlay_set(boot->base, name, value, format("dtparam=%s", setting));
	else if (matches_any(name, "i2c i2c[01]"))
		read_base_parameter(boot, streq(name, "i2c0") ? "i2c_vc" : "i2c_arm", value);
	else
		strings_add(&boot->interfaces, setting);
}

static bool is_on(const struct boot *boot, const char *name)
{
	return overlay_is_on(last_value(&boot->interfaces, name) ?: "");
}

const char *bus_name(const char *alias)
{
	return matches_any(alias, "i2c i2c_arm") ? "i2c1" : streq(alias, "i2c_vc") ? "i2c0" : alias;
}

static struct overlay overlay_of_bus(const char *bus, const struct pi_model *model)
{
	struct overlay overlay = { .name = bus };

	find_stock(&overlay, model);
	return overlay;
}

/* For the overlay at hand, which is one of ours */
void use_bus(struct boot *boot, const char *alias)
{
	const char *bus = bus_name(alias), *user = boot->overlay.name;
	enum level level = level_for_model(boot, matches(bus, "i2c[2-6]"));

	if (matches(bus, "i2c[2-6]") && !overlay_of_bus(bus, boot->model).stock)
		report(level, "%s's bus is %s, which %s.\n"
		       "A Pi 4 has i2c3 to i2c6, and a Pi 5 has i2c2 and i2c3.\n"
		       "Any model can use i2c1, or a bus that dtoverlay=i2c-gpio makes.", user, bus,
		       boot->model->family == PI5 ? "a Pi 5 lacks on its header" :
		       boot->model->family == PI4 ? "a Pi 4 lacks" : "models before the Pi 4 lack");
	else if (streq(bus, "i2c0") || streq(bus, "i2c1") || matches(bus, "i2c[2-6]"))
		*list_append(&boot->buses) = (struct claim){ .what = bus, .user = user };
}

/* A bus is shared, so its pins are claimed once. Its own overlay claims them for the rest. */
static void claim_buses(struct boot *boot)
{
	struct node *i2c1 = boot->base ? tree_label(boot->base, "i2c1") : NULL;
	uint64_t gpios = i2c1 ? pinctrl_gpios(boot->base, i2c1, false) : boot->i2c1_gpios;
	const struct node *i2c0 = boot->base ? tree_label(boot->base, "i2c0") : NULL;
	const char *user = NULL;

	list_for_each(bus, &boot->buses) {
		struct overlay overlay = overlay_of_bus(bus->what, boot->model);

		if (streq(bus->what, "i2c1"))
			user = format("the I2C bus of %s", bus->user);
		else if (strings_has(&boot->others, bus->what))
			continue;
		else if (!streq(bus->what, "i2c0"))
			claim_gpios(boot, stock_gpios(&overlay),
				    format("the I2C bus of %s", bus->user), false);
		else if (!is_on(boot, "i2c_vc") && !(i2c0 && node_is_enabled(i2c0)))
			problem("%s's bus is i2c0, which is not switched on.\n"
				"Put dtoverlay=i2c0 before its line.", bus->user);
	}
	if (user || is_on(boot, "i2c_arm") || (i2c1 && node_is_enabled(i2c1)))
		claim_gpios(boot, gpios, user ?: "the I2C bus", user);
}

/* Before the Pi 5, sound for a jack or for audremap's pins comes from the PWM. */
static void check_audio(const struct boot *boot)
{
	bool is_remapped = strings_has(&boot->others, "audremap") && boot->model->family != PI5;

	if (boot->pwm_user && is_on(boot, "audio") && (boot->model->has_jack || is_remapped))
		problem("dtparam=audio=on needs the PWM that dims %s, for %s.\n"
			"Change it to dtparam=audio=off. HDMI and USB sound still work.",
			boot->pwm_user, is_remapped ? "audremap" : "the jack");
}

void claim_base(struct boot *boot)
{
	struct claims merged = boot->base ? tree_claims(boot->base) : (struct claims){};
	const char *spi0_user = is_on(boot, "spi") ? "dtparam=spi=on" : boot->spi0_user;

	list_for_each(claim, &merged)
		claim_gpios(boot, claim->gpios, claim->user, false);
	claim_buses(boot);
	if (spi0_user && !boot->has_moved_spi0)
		claim_gpios(boot, parse_gpios("7-11"), spi0_user, false);
	for (const struct interface *i = interfaces; i < interfaces + ARRAY_SIZE(interfaces); i++)
		if (i->families & boot->model->family && is_on(boot, i->name))
			claim_gpios(boot, parse_gpios(i->gpios), i->user, false);
	list_for_each(setting, &boot->interfaces) {
		const char *name = before(*setting, "=");

		if (matches_any(name, "*_led_gpio *_reg_gpio"))
			claim_gpios(boot, parse_gpios(last_value(&boot->interfaces, name) ?: ""),
				    format("dtparam=%s", name), false);
	}
	check_audio(boot);
}
