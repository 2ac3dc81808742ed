// SPDX-License-Identifier: GPL-2.0-only
/*
 * Undoes what the steps did, however the program ends.
 *
 * A guard is a process that waits for a pipe to close, which even SIGKILL does. It has the files
 * that were open at its start: a GPIO stays requested, and an older guard waits for this one.
 */

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bringup.h"

static struct guard {
	struct guard *older;
	void (*undo)(void);
	pid_t pid;
	int pipe;
} *newest;

static int signals = -1;

void hold_signals(void)
{
	static const int stops[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };
	FILE *streams[] = { stdin, stdout, stderr };
	sigset_t set;

	/* No file of ours may take the place of a closed one. */
	for (int fd = 0; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && !freopen("/dev/null", "r+", streams[fd]))
			die("cannot open /dev/null: %m");

	/* Ctrl-Z would stop this program with the LEDs lit. */
	signal(SIGTSTP, SIG_IGN);
	/* Or the ID of a dead guard could go to another process. */
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(stops); i++)
		sigaddset(&set, stops[i]);
	sigprocmask(SIG_BLOCK, &set, NULL);
	signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (signals < 0)
		die("cannot watch for signals: %m");
}

void wait_for_file(int fd, short events, int ms)
{
	struct pollfd files[] = { { signals, POLLIN, 0 }, { fd, events, 0 } };

	if (poll(files, ARRAY_SIZE(files), ms) < 0 || files[0].revents)
		exit(EXIT_FAILURE);
}

void wait_ms(int ms)
{
	wait_for_file(-1, 0, ms);
}

/* In a session of its own, which a signal to the terminal's processes does not reach */
static noreturn void stand_guard(const int ends[2], void (*undo)(void))
{
	char byte;

	setsid();
	close(ends[1]);
	while (read(ends[0], &byte, 1))
		;
	undo();
	_exit(EXIT_SUCCESS);
}

void push_guard(void (*undo)(void))
{
	struct guard guard = { .older = newest, .undo = undo, .pid = -1 };
	sigset_t all, before;
	int ends[2];

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	if (!pipe2(ends, O_CLOEXEC))
		guard.pid = fork();
	if (guard.pid < 0) {
		complain("cannot start a second process: %m");
		undo();
		exit(EXIT_USAGE);
	}
	if (!guard.pid)
		stand_guard(ends, undo);
	sigprocmask(SIG_SETMASK, &before, NULL);
	close(ends[0]);
	guard.pipe = ends[1];
	newest = pool_copy(&guard, sizeof(guard));
}

/* This process does the work itself, as the guard may be the one that was killed. */
bool pop_guard(void)
{
	struct guard *guard = newest;

	if (!guard)
		return false;
	newest = guard->older;
	guard->undo();
	kill(guard->pid, SIGKILL);
	waitpid(guard->pid, NULL, 0);
	close(guard->pipe);
	return true;
}

void run_quietly(char *const argv[])
{
	posix_spawn_file_actions_t actions;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
	if (!posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ))
		waitpid(pid, NULL, 0);
	posix_spawn_file_actions_destroy(&actions);
}
