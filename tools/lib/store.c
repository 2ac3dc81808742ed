// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "settings.h"
#include "store.h"

static const char *folder_of(const char *path)
{
	return pool_copy(path, base_name(path) - path - 1);
}

static const char *draft_of(const char *path)
{
	return format("%s/.%s.new", folder_of(path), base_name(path));
}

void store_abandon(struct store *store)
{
	list_for_each(draft, store)
		unlink(draft_of(draft->path));
}

static noreturn void give_up(struct store *store, const char *folder, const char *outcome)
{
	complain("cannot write to %s: %m. %s%s", folder, outcome,
		 errno == EACCES ? " Use sudo." : "");
	store_abandon(store);
	exit(EXIT_FAILURE);
}

/* The lock lasts until the program ends. */
struct store store_begin(void)
{
	struct store store = {};
	static int folder;

	/* Whoever sets a light must be able to read its files, whatever the mask under sudo. */
	umask(022);
	folder = make_folder(SETTINGS_FOLDER) ?: open(SETTINGS_FOLDER, O_RDONLY | O_DIRECTORY);
	if (folder < 0 || flock(folder, LOCK_EX))
		give_up(&store, SETTINGS_FOLDER, "Nothing was saved.");
	return store;
}

static bool write_whole(const char *path, const char *text)
{
	FILE *file;
	bool whole;

	unlink(path);
	file = fopen(path, "wx");
	if (!file)
		return false;
	whole = fputs(text, file) >= 0 && !fflush(file) && !fsync(fileno(file));
	return !fclose(file) && whole;
}

/* A removal has a draft too, which shows that the folder can be written. */
void store_add(struct store *store, const char *path, const char *text)
{
	*list_append(store) = (struct draft){ path, !text };
	if (make_folder(folder_of(path)) || !write_whole(draft_of(path), text ?: ""))
		give_up(store, folder_of(path), "Nothing was saved.");
}

static bool sync_folder(const char *path)
{
	int folder = open(path, O_RDONLY | O_DIRECTORY), failed;

	if (folder < 0)
		return false;
	failed = fsync(folder);
	close(folder);
	return !failed;
}

void store_commit(struct store *store)
{
	list_for_each(draft, store) {
		const char *path = draft->path, *folder = folder_of(path);

		if (draft->removes ? unlink(path) && errno != ENOENT : rename(draft_of(path), path))
			give_up(store, folder, format("%s was not saved.", base_name(path)));
		if (!sync_folder(folder))
			give_up(store, folder, "The disk may not have it.");
	}
	store_abandon(store);
}
