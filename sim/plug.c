// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module, and the choice of board. The boards lie idle under /sim-boards
 * until one's name is written to the file "plug": stock kernels take no
 * overlays at run time. Other kernels take them through the file "overlay".
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

struct dentry *sim_debugfs;

static DEFINE_MUTEX(sim_plug_lock);
static struct platform_device *sim_plugged;
static int sim_overlay_ids[8];
static unsigned int sim_num_overlays;
static atomic_t sim_violations;
static const char *sim_last_violation = "none";

/* Something that the datasheet or the board forbids. From any context. */
void sim_violation(const char *what)
{
	WRITE_ONCE(sim_last_violation, what);
	atomic_inc(&sim_violations);
}

static int sim_last_violation_show(struct seq_file *file, void *unused)
{
	seq_printf(file, "%s\n", READ_ONCE(sim_last_violation));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_last_violation);

/* The board's GPIO chip is a child too, and shares its node. */
static int sim_remove_user(struct device *dev, void *unused)
{
	return dev_is_platform(dev) ? of_platform_device_destroy(dev, NULL) : 0;
}

/* Not of_overlay_remove_all(), which on 6.12 leaves freed overlays on the kernel's list */
static int sim_overlays_remove(void)
{
	for (; sim_num_overlays; sim_num_overlays--) {
		int ret = of_overlay_remove(&sim_overlay_ids[sim_num_overlays - 1]);

		if (ret)
			return ret;
	}

	return 0;
}

static int sim_overlay_apply(const void *data, size_t size)
{
	int id = 0;
	int ret;

	if (sim_num_overlays == ARRAY_SIZE(sim_overlay_ids))
		return -ENOSPC;

	/* A failure may leave a part of it applied. */
	ret = of_overlay_fdt_apply(data, size, &id, NULL);
	if (ret)
		of_overlay_remove(&id);
	else
		sim_overlay_ids[sim_num_overlays++] = id;

	return ret;
}

static void sim_unplug(void)
{
	if (!sim_plugged)
		return;

	/* Its users go first, while the board still works. */
	sim_overlays_remove();
	device_for_each_child_reverse(&sim_plugged->dev, NULL, sim_remove_user);
	of_node_clear_flag(sim_plugged->dev.of_node, OF_POPULATED_BUS);
	of_platform_device_destroy(&sim_plugged->dev, NULL);
	sim_plugged = NULL;
}

static int sim_plug(const char *name)
{
	struct device_node *boards __free(device_node) = of_find_node_by_path("/sim-boards");
	struct device_node *node __free(device_node) = of_get_child_by_name(boards, name);
	int ret;

	if (!node)
		return -ENOENT;

	sim_plugged = of_platform_device_create(node, "sim-board", NULL);
	if (!sim_plugged || !platform_get_drvdata(sim_plugged))
		return -ENODEV;

	ret = of_platform_populate(node, NULL, NULL, &sim_plugged->dev);
	/* The devices on the bus had to wait for the board. */
	wait_for_device_probe();

	return ret;
}

static ssize_t sim_plug_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	char name[64] = "";

	if (count >= sizeof(name))
		return -EINVAL;
	if (copy_from_user(name, buf, count))
		return -EFAULT;

	guard(mutex)(&sim_plug_lock);

	sim_unplug();
	if (sysfs_streq(name, "none"))
		return count;

	return sim_plug(strim(name)) ?: count;
}

static const struct file_operations sim_plug_fops = {
	.owner = THIS_MODULE,
	.write = sim_plug_write,
};

/* One write holds a whole overlay to apply, or "none" to remove all, the last first. */
static ssize_t sim_overlay_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	char *data;
	int ret;

	if (count > SZ_64K)
		return -EFBIG;

	data = memdup_user_nul(buf, count);
	if (IS_ERR(data))
		return PTR_ERR(data);

	guard(mutex)(&sim_plug_lock);

	ret = sysfs_streq(data, "none") ? sim_overlays_remove() : sim_overlay_apply(data, count);
	kfree(data);
	wait_for_device_probe();

	return ret ?: count;
}

static const struct file_operations sim_overlay_fops = {
	.owner = THIS_MODULE,
	.write = sim_overlay_write,
};

static struct platform_driver * const sim_drivers[] = {
	&sim_board_driver, &sim_floor_driver, &sim_panel_driver, &sim_pi_i2c_driver,
	&sim_pi_pwm_driver,
};

static int __init sim_init(void)
{
	int ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));

	if (ret)
		return ret;

	sim_debugfs = debugfs_create_dir("lm343x-sim", NULL);
	debugfs_create_file("plug", 0200, sim_debugfs, NULL, &sim_plug_fops);
	debugfs_create_file("overlay", 0200, sim_debugfs, NULL, &sim_overlay_fops);
	sim_pi_init();
	debugfs_create_atomic_t("violations", 0644, sim_debugfs, &sim_violations);
	debugfs_create_file("last_violation", 0444, sim_debugfs, NULL, &sim_last_violation_fops);
	/* Other names, which scripts for "make shell" may use */
	debugfs_create_symlink("breaches", sim_debugfs, "violations");
	debugfs_create_symlink("last_breach", sim_debugfs, "last_violation");

	return 0;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_unplug();
	debugfs_remove(sim_debugfs);
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated TI LM3435 and LM3431 boards, for tests");
MODULE_LICENSE("GPL");
