// SPDX-License-Identifier: GPL-2.0-only
/* The PCA9685 that drives an LM3435's CTRL pins: the kernel, its module and its binding */

#include "doctor.h"

/* pwm-pca9685 takes an offset from this release on. */
#define LEAST_LINUX	"6.18"

/* The device beside the chip's "path" that its colours' pwms name, or NULL */
const char *find_pca9685(const char *path, struct node *chip)
{
	struct strings others = list_folder(pool_copy(path, base_name(path) - path - 1), "*");
	struct nodes nodes = node_family(chip);

	list_for_each(node, &nodes) {
		if (*node == chip || !tree_cells(*node, "pwms") || !node_is_enabled(*node))
			continue;
		list_for_each(other, &others)
			if (strstr(read_text(*other, "of_node/compatible"), "nxp,pca9685-pwm") &&
			    tree_cell(read_node(format("%s/of_node", *other)), "phandle", 0) ==
			    tree_cell(*node, "pwms", 0))
				return *other;
	}
	return NULL;
}

static bool takes_offsets(const char *release)
{
	return strverscmp(release, LEAST_LINUX) >= 0;
}

static const char *upgrade_advice(void)
{
	/* /etc/os-release is a link to it, which on a card could lead to this machine's. */
	const char *os = read_text(in_root("/usr/lib"), "os-release");

	if (takes_offsets(sys.newest))
		return format("Reboot into Linux %s.", sys.newest);
	if (strstr(os, "VERSION_CODENAME=bookworm"))
		return "Bookworm stays on Linux 6.12. Install Raspberry Pi OS Trixie or later.";
	return "Upgrade the kernel, and reboot: sudo apt update && sudo apt full-upgrade";
}

static bool check_kernel(const char *release, const char *which)
{
	bool is_fit = takes_offsets(release) && has_module(release, "/pwm-pca9685");

	if (is_fit)
		ok("Linux %s has pwm-pca9685.", release);
	else if (takes_offsets(release))
		problem("The module pwm-pca9685 is missing for %s, %s.\n"
			"Install a kernel that has CONFIG_PWM_PCA9685, such as Raspberry Pi's.",
			which, release);
	else
		problem("A PCA9685 needs Linux " LEAST_LINUX " or later, and %s is %s.\n%s\n"
			"Or wire the CTRL pins to the Pi, and use dtoverlay=lm3435.",
			which, release, upgrade_advice());
	return is_fit;
}

void check_pca9685_kernels(void)
{
	bool is_used = strings_has(&sys.overlays, "lm3435-pca9685");

	list_for_each(path, &sys.devices)
		is_used = is_used || find_pca9685(*path, read_node(format("%s/of_node", *path)));
	if (is_used && *sys.release)
		sys.is_unfit_for_pca9685 = !check_kernel(sys.release, "the running kernel");
	/* Where even the newest is too old, the running kernel's remedy covers both. */
	if (is_used && !streq(sys.newest, sys.release) &&
	    (!*sys.release || takes_offsets(sys.newest)))
		check_kernel(sys.newest, "the newest kernel here");
}

static const char *i2c_command(const char *id, const char *file)
{
	return format("echo %s | sudo tee /sys/bus/i2c/%s", quote(id), file);
}

static void explain_unbound(const struct device *device)
{
	const char *id = base_name(device->pca9685), *address = after(id, "-");
	struct strings lines = log_lines(format("pca9685-pwm %s:", id), 2);
	const char *log = join(&lines, "\n");
	bool is_silent = matches_any(log, "*-EREMOTEIO* *-ENXIO* *-EIO* *-ETIMEDOUT*");

	problem("%s waits for its PCA9685, which %sat 0x%s on bus %s%s.\n%s\n"
		"Check its 3.3 V, ground, SDA and SCL, and its address pins against pca9685_addr.\n"
		"The kernel tries it only once. Reboot, or run:\n%s", device->id,
		is_silent ? "did not answer " : "", skip_prefix(address, "00") ?: address,
		before(id, "-"), is_silent ? "" : " is not bound to pca9685-pwm", log,
		i2c_command(id, "drivers_probe"));
}

/* Fails if the PCA9685 is why the LM3435 is not bound, which has then been reported. */
bool check_pca9685(const struct device *device)
{
	if (!device->pca9685)
		return true;
	if (sys.is_unfit_for_pca9685)
		note("%s cannot use its PCA9685 under this kernel.", device->id);
	else if (!is_folder(in_root("/sys/bus/i2c/drivers/pca9685-pwm")))
		problem("%s waits for its PCA9685, as pwm-pca9685 is not loaded.\n"
			"Run: sudo modprobe pwm-pca9685\n"
			"and look for 'blacklist pwm-pca9685' in /etc/modprobe.d.", device->id);
	else if (!exists(format("%s/driver", device->pca9685)))
		explain_unbound(device);
	else
		return true;
	return false;
}

/* pwm-pca9685 sets the chip up only in its probe. */
const char *pca9685_reset_advice(const struct device *device)
{
	const char *id = device->pca9685 ? base_name(device->pca9685) : NULL;

	if (!id)
		return "";
	return format("If that says '%s', the PCA9685 has reset, and stays dark.\n"
		      "Check its 3.3 V. Then reboot, or bind both drivers again:\n%s\n%s\n%s\n%s",
		      "the PWM lost its settings",
		      i2c_command(device->id, "drivers/leds-lm3435/unbind"),
		      i2c_command(id, "drivers/pca9685-pwm/unbind"),
		      i2c_command(id, "drivers_probe"), i2c_command(device->id, "drivers_probe"));
}
