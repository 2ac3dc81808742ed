// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each program locks one byte of the light's "brightness", at the offset of the time when it came.
 * That takes no file of its own, works between users, and ends with the program. Only write locks
 * count, so those who may only read the light cannot hold others up.
 */

#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include "turn.h"

#define PATIENCE_NS	500000000
#define WAIT_STEP_US	2000

long long monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* A length of 0 reaches to the end. */
static bool is_locked(int fd, long long start, long long length)
{
	struct flock lock = { .l_type = F_RDLCK, .l_start = start, .l_len = length };

	return !fcntl(fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

struct turn take_turn(const struct light *light)
{
	struct turn turn = { open_attr(light->path, "brightness", O_WRONLY), monotonic_ns() };
	struct flock lock = { .l_type = F_WRLCK, .l_start = turn.at_ns, .l_len = 1 };

	/* Without the lock, a fade still ends when it finds the light changed. */
	if (fcntl(turn.fd, F_OFD_SETLK, &lock))
		return turn;
	while (is_locked(turn.fd, 0, turn.at_ns) && monotonic_ns() - turn.at_ns < PATIENCE_NS)
		usleep(WAIT_STEP_US);
	return turn;
}

bool turn_is_over(const struct turn *turn)
{
	return is_locked(turn->fd, turn->at_ns + 1, 0);
}

void end_turn(struct turn *turn)
{
	close(turn->fd);
}
