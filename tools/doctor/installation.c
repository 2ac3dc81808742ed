// SPDX-License-Identifier: GPL-2.0-only
/* The installed files: the modules for each kernel, the udev rules and the overlays */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "doctor.h"

#define HANDLER		"/etc/lm343x/fault-handler"
#define BOOT_OVERLAYS	"sudo /usr/libexec/lm343x/boot-overlays install"
#define VERDICT_LIMIT	4096

/* As installed or built with this program. Never the card's, as this often runs as root. */
static const char *find_check_kernel(void)
{
	char program[PATH_MAX] = "";
	const char *folder, *path;

	if (readlink("/proc/self/exe", program, sizeof(program) - 1) < 0)
		return NULL;
	folder = pool_copy(program, base_name(program) - program);
	path = format("%s%scheck-kernel", folder,
		      ends_with(folder, "/bin/") ? "../libexec/lm343x/" : "");
	return is_file(path) ? path : NULL;
}

/* Whether a build is worth trying. "verdict" gets the cause if not, or else any warning. */
static bool can_build(const char *release, const char **verdict)
{
	const char *argv[5] = { "sh", find_check_kernel(), release, sys.root };
	char *text = pool_alloc(VERDICT_LIMIT + 1);
	posix_spawn_file_actions_t actions;
	int ends[2], status;
	size_t size = 0;
	ssize_t got;
	pid_t child;

	*verdict = "";
	if (!argv[1])
		return true;
	if (pipe2(ends, O_CLOEXEC))
		die("cannot run %s: %m", argv[1]);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	errno = posix_spawn(&child, "/bin/sh", &actions, NULL, (char **)argv, environ);
	if (errno)
		die("cannot run %s: %m", argv[1]);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	while ((got = read(ends[0], text + size, VERDICT_LIMIT - size)) > 0)
		size += got;
	close(ends[0]);
	if (waitpid(child, &status, 0) < 0 || (status && !size))
		die("%s broke off. Reinstall lm343x.", argv[1]);
	*verdict = trim(text);
	return !status;
}

/* "version" is the one that DKMS has, or NULL. */
static void check_kernel(const char *version, const char *release, const char *which)
{
	const char *verdict, *kernel = format("Linux %s, %s", release, which), *dkms;
	const char *log = format("/var/lib/dkms/lm343x/%s/build/make.log", version ?: "");
	bool is_buildable = can_build(release, &verdict);

	if (!strstr(read_text(sys.root, log + 1), format("kernel %s ", release)))
		log = format("/var/log/lm343x-%s.log", release);
	dkms = format("Run: sudo dkms install %s -k %s", quote(format("lm343x/%s", version ?: "")),
		      quote(release));

	if (has_module(release, "leds-lm343[15]")) {
		ok("The drivers are installed for %s.", kernel);
		if (!is_buildable && version)
			note("DKMS could not build them again.\n%s", verdict);
		else if (is_buildable && *verdict)
			note("%s", verdict);
	} else if (!is_buildable) {
		problem("The drivers are missing for %s.\n%s", kernel, verdict);
	} else if (!version) {
		problem("The drivers are missing for Linux %s, and DKMS does not know them.\n"
			"In the source folder, run: sudo make install", release);
	} else if (!exists(in_root("%s", log))) {
		problem("DKMS has not installed the drivers for %s.\n%s\n%s", kernel, verdict,
			dkms);
	} else if (*verdict) {
		problem("The drivers did not build for %s.\n%s\nSee %s\n"
			"Get a newer lm343x, or keep to an earlier kernel.", kernel, verdict, log);
	} else {
		problem("DKMS has not installed the drivers for %s.\n"
			"Its last build failed: see %s\n%s", kernel, log, dkms);
	}
}

static void check_version(const char *version)
{
	const char *module = in_root("/sys/module/leds_lm343x");
	const char *loaded = read_text(module, "version");

	if (is_folder(in_root("/var/lib/lm343x/lm343x-%s", version)))
		note("The package's drivers did not replace %s: see /var/log/lm343x-*.log\n"
		     "To try again: sudo dpkg-reconfigure lm343x-dkms", version);
	/* Release 1.0.0 has no module version. */
	loaded = *loaded ? loaded : "1.0.0";
	if (is_folder(module) && !streq(loaded, version))
		note("The drivers %s are loaded, and %s are installed.\nReboot.", loaded, version);
}

/* What follows the version and the ABI's number, such as +rpt-rpi-v8 */
static const char *flavour(const char *release)
{
	release += strspn(release, "0123456789.");
	return matches(release, "-[0-9]*") ? release + 1 + strspn(release + 1, "0123456789") :
					     release;
}

static void find_kernels(void)
{
	struct strings folders = list_folder(in_root("/lib/modules"), "*");

	sys.release = read_text(in_root("/proc/sys/kernel"), "osrelease");
	sys.newest = sys.release;
	list_for_each(folder, &folders) {
		const char *release = base_name(*folder);

		if (is_folder(format("%s/kernel", *folder)) &&
		    strverscmp(release, sys.newest) > 0 &&
		    (!*sys.release || streq(flavour(release), flavour(sys.release))))
			sys.newest = release;
	}
}

static bool has_rules(const char *folder)
{
	return exists(in_root("%s/udev/rules.d/90-lm343x.rules", folder));
}

void check_installation(void)
{
	struct strings folders = list_folder(in_root("/var/lib/dkms/lm343x"), "[0-9]*");
	const char *version = NULL;

	list_for_each(folder, &folders)
		if (is_folder(*folder))
			version = base_name(*folder);
	if (version)
		check_version(version);
	find_kernels();
	if (*sys.release)
		check_kernel(version, sys.release, "which is running");
	if (!streq(sys.newest, sys.release))
		check_kernel(version, sys.newest, "the newest kernel here");

	if (!has_rules("/usr/lib") && !has_rules("/usr/local/lib") && !has_rules("/lib") &&
	    !has_rules("/etc"))
		note("The udev rules are not installed: %s",
		     "only root has access, and no handler runs.");
	if (exists(in_root(HANDLER)) && access(in_root(HANDLER), X_OK))
		problem("The fault handler is not executable.\nRun: sudo chmod +x " HANDLER);
}

static void check_overlay_file(const char *path, const char *name)
{
	const char *packaged = format("/usr/share/lm343x/overlays/%s.dtbo", name), *data, *ours;
	size_t size = 0, our_size;

	if (exists(path) && !is_readable(path))
		return;
	data = read_file(path, TREE_SIZE_LIMIT, &size);
	ours = is_readable(in_root("%s", packaged)) ?
	       read_file(in_root("%s", packaged), TREE_SIZE_LIMIT, &our_size) : NULL;
	if (data ? !size : !exists(path))
		problem("%s is missing.\nInstall lm343x, or run: " BOOT_OVERLAYS, path);
	else if (ours && (!data || size != our_size || memcmp(data, ours, size)))
		note("%s differs from %s.", path, packaged);
	else
		ok("%s is there.", path);
}

void check_overlay_files(void)
{
	const char *boot = pool_copy(sys.config, base_name(sys.config) - sys.config);

	if (sys.overlays.count && !sys.places.count)
		note("Cannot tell where the firmware looks for overlays.\n"
		     "Mend os_prefix or overlay_prefix.");
	list_for_each(name, &sys.overlays) {
		list_for_each(place, &sys.places)
			check_overlay_file(format("%s%s.dtbo", *place, *name), *name);
		if (is_folder(in_root("/etc/flash-kernel")) &&
		    exists(format("%scurrent/state", boot)) &&
		    !*read_text(sys.root, format("etc/flash-kernel/dtbs/overlays/%s.dtbo", *name)))
			problem("The next kernel upgrade will lose %s.dtbo.\nRun: " BOOT_OVERLAYS,
				*name);
	}
}
