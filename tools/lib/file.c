// SPDX-License-Identifier: GPL-2.0-only
/* Files and folders, of sysfs or of a card that nobody vouches for */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util.h"

/* The largest page of a Pi's kernel, and so the most that a sysfs attribute holds */
#define ATTR_LIMIT	65536
#define FIRST_READ	4096

static mode_t type_of(const char *path)
{
	struct stat status;

	return stat(path, &status) ? 0 : status.st_mode & S_IFMT;
}

bool exists(const char *path)
{
	return type_of(path);
}

bool is_file(const char *path)
{
	return type_of(path) == S_IFREG;
}

bool is_folder(const char *path)
{
	return type_of(path) == S_IFDIR;
}

int make_folder(const char *path)
{
	const char *name = base_name(path);

	if (is_folder(path))
		return 0;
	if (name > path + 1)
		make_folder(pool_copy(path, name - path - 1));
	return mkdir(path, 0755) && errno != EEXIST ? -errno : 0;
}

/* O_NONBLOCK is for regular files of the kernel that wait for data, such as /proc/kmsg. */
static int open_regular(const char *path, int flags)
{
	mode_t type = type_of(path);

	if (type == S_IFREG)
		return open(path, flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (type)
		errno = type == S_IFDIR ? EISDIR : EINVAL;
	return -1;
}

int open_attr(const char *folder, const char *name, int flags)
{
	return open_regular(format("%s/%s", folder, name), flags);
}

char *read_file(const char *path, size_t limit, size_t *size)
{
	int fd = open_regular(path, O_RDONLY), error;
	size_t used = 0, room = FIRST_READ;
	char *data = pool_alloc(room);
	ssize_t got;

	if (fd < 0)
		return NULL;
	while ((got = read(fd, data + used, room - used)) > 0 && used + got <= limit) {
		used += got;
		if (used == room) {
			room *= 2;
			data = memcpy(pool_alloc(room), data, used);
		}
	}
	error = got > 0 ? EFBIG : errno;
	close(fd);
	errno = error;
	if (size)
		*size = used;
	return got ? NULL : data;
}

char *read_attr(const char *folder, const char *name)
{
	char *text = read_file(format("%s/%s", folder, name), ATTR_LIMIT, NULL);

	return text ? trim(text) : NULL;
}

int write_attr(const char *folder, const char *name, const char *value)
{
	int fd = open_attr(folder, name, O_WRONLY | O_TRUNC), error;
	char *line = format("%s\n", value);

	if (fd < 0)
		return -errno;
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	errno = error;
	return -error;
}

static int compare_strings(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

struct strings list_folder(const char *folder, const char *pattern)
{
	struct strings paths = {};
	DIR *stream = opendir(folder);
	struct dirent *entry;

	if (!stream)
		return paths;
	while ((entry = readdir(stream)))
		if (*entry->d_name != '.' && matches(entry->d_name, pattern))
			strings_add(&paths, format("%s/%s", folder, entry->d_name));
	closedir(stream);
	if (paths.count)
		qsort(paths.item, paths.count, sizeof(*paths.item), compare_strings);
	return paths;
}
