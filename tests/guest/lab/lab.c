// SPDX-License-Identifier: GPL-2.0-only
/* The commands of lab that read and write single files */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "lab.h"

#define NS_PER_MS	1000000LL
#define AWAIT_STEP_US	5000

long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

/* Returns 0 or an errno. */
int put(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);
	int err;

	if (fd < 0)
		return errno;

	err = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);

	return err;
}

static int read_line(int fd, char *value)
{
	ssize_t len;

	/* Not pread(), which debugfs refuses. */
	lseek(fd, 0, SEEK_SET);
	len = read(fd, value, LAB_LINE - 1);
	value[len < 0 ? 0 : len] = '\0';
	value[strcspn(value, "\n")] = '\0';

	return len < 0 ? errno : 0;
}

static int get(const char *path, char *value)
{
	int fd = open(path, O_RDONLY);
	int err = read_line(fd, value);

	close(fd);

	return err;
}

/* FILE VALUE: prints why the write failed. */
static int lab_put(char **args)
{
	int err = put(args[0], args[1]);

	if (err)
		puts(strerror(err));

	return !!err;
}

/* FILE VALUE: prints the times just before and just after the write. */
static int lab_timed_put(char **args)
{
	int fd = open(args[0], O_WRONLY);
	long long start, end;

	/* Let the shell finish, or it may take the CPU before the write. */
	usleep(10000);
	start = now_ns();
	if (write(fd, args[1], strlen(args[1])) < 0)
		return 1;
	end = now_ns();

	/* Leave the CPU to the driver. */
	usleep(20000);
	printf("%lld %lld\n", start, end);

	return 0;
}

/* FILE VALUE N: the write's Nth allocation fails. It is an error if there was none. */
static int lab_starve(char **args)
{
	int injector = open("/proc/thread-self/fail-nth", O_RDWR);
	int fd = open(args[0], O_WRONLY);
	char left[LAB_LINE];

	if (fd < 0 || write(injector, args[2], strlen(args[2])) < 0) {
		puts(strerror(errno));
		return 1;
	}

	/* It may fail or not: the caller looks at what came of it. */
	dprintf(fd, "%s", args[1]);
	if (read_line(injector, left) || write(injector, "0", 1) < 0)
		return 1;

	puts(atoi(left) ? "spared" : "starved");

	return !!atoi(left);
}

/* FILE VALUE MS: waits for the file to hold the value. */
static int lab_await(char **args)
{
	long long end = now_ns() + atoll(args[2]) * NS_PER_MS;
	char value[LAB_LINE];

	while (get(args[0], value) || strcmp(value, args[1])) {
		if (now_ns() > end)
			return 1;
		usleep(AWAIT_STEP_US);
	}

	return 0;
}

/* FOLDER MS: holds its lock for so long. */
static int lab_lock(char **args)
{
	return flock(open(args[0], O_RDONLY), LOCK_EX) || usleep(atoi(args[1]) * 1000);
}

/* FILE MS: prints the file's value once poll() says that it changed. */
static int lab_poll(char **args)
{
	struct pollfd watch = { .fd = open(args[0], O_RDONLY), .events = POLLPRI };
	char value[LAB_LINE];

	if (read_line(watch.fd, value) || poll(&watch, 1, atoi(args[1])) != 1 ||
	    read_line(watch.fd, value))
		return 1;

	puts(value);

	return 0;
}

/* FILE FROM TO US: writes each number in turn. */
static int lab_fade(char **args)
{
	int level = atoi(args[1]), last = atoi(args[2]);
	int step = level < last ? 1 : -1;
	char value[LAB_LINE];

	for (; level != last + step; level += step) {
		snprintf(value, sizeof(value), "%d", level);
		if (put(args[0], value))
			return 1;
		usleep(atoi(args[3]));
	}

	return 0;
}

/* FILE VALUE ON_MS OFF_MS COUNT: writes the value and 0 in turn. */
static int lab_blink(char **args)
{
	for (int count = atoi(args[4]); count > 0; count--) {
		if (put(args[0], args[1]))
			return 1;
		usleep(atoi(args[2]) * 1000);
		if (put(args[0], "0"))
			return 1;
		usleep(atoi(args[3]) * 1000);
	}

	return 0;
}

/* LAST-EDGE PERIOD_NS STOP-CPU: keeps interrupts off for 1 ms, from 0.5 ms before an edge. */
static int lab_late_edge(char **args)
{
	int stop_cpu = open(args[2], O_WRONLY);
	char edge[LAB_LINE];

	if (get(args[0], edge))
		return 1;

	usleep((atoll(edge) + 2 * atoll(args[1]) - NS_PER_MS / 2 - now_ns()) / 1000 - 50);

	return write(stop_cpu, "1", 1) < 0;
}

/* MS: keeps the CPU busy, and prints the ns that others had it, in all and at the longest. */
static int lab_spin(char **args)
{
	long long last = now_ns(), end = last + atoll(args[0]) * NS_PER_MS;
	long long stolen = 0, longest = 0;

	while (last < end) {
		long long now = now_ns();

		/* One turn of this loop takes a tenth of that. */
		if (now - last > 500)
			stolen += now - last;
		if (now - last > longest)
			longest = now - last;
		last = now;
	}
	printf("%lld %lld\n", stolen, longest);

	return 0;
}

int main(int argc, char **argv)
{
	static const struct command {
		const char *name;
		int args;
		int (*run)(char **args);
	} commands[] = {
		{ "await", 3, lab_await },
		{ "blink", 5, lab_blink },
		{ "events", 1, lab_events },
		{ "fade", 4, lab_fade },
		{ "late-edge", 3, lab_late_edge },
		{ "lock", 2, lab_lock },
		{ "poll", 2, lab_poll },
		{ "put", 2, lab_put },
		{ "spin", 1, lab_spin },
		{ "starve", 3, lab_starve },
		{ "stress", 3, lab_stress },
		{ "timed-put", 2, lab_timed_put },
		{ }
	};

	for (const struct command *command = commands; command->name; command++)
		if (argc == command->args + 2 && !strcmp(argv[1], command->name))
			return command->run(argv + 2);

	fprintf(stderr, "lab: unknown command, or wrong number of arguments\n");

	return 2;
}
