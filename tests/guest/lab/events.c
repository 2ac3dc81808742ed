// SPDX-License-Identifier: GPL-2.0-only
/* lab events: listens for fault events, as the kernel or udev sends them */

#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <linux/netlink.h>

#include "lab.h"

#define GROUP_KERNEL	1
#define GROUP_UDEV	2

static const char *variable(const char *event, size_t len, const char *name)
{
	const char *found = memmem(event, len, name, strlen(name));

	return found ? found + strlen(name) : NULL;
}

/*
 * kernel|udev|history: prints the time, LED_FAULT_COUNT and LED_FAULT of each.
 * The history is the kernel's, with "bind" for each new LED.
 * resets: prints the time and LED_RESET_COUNT of those events instead.
 */
int lab_events(char **args)
{
	struct sockaddr_nl address = {
		.nl_family = AF_NETLINK,
		.nl_groups = strcmp(args[0], "udev") ? GROUP_KERNEL : GROUP_UDEV,
	};
	int fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	int room = 16 << 20;
	char event[8192];
	ssize_t len;

	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address)))
		return 1;

	while ((len = recv(fd, event, sizeof(event), 0)) > 0) {
		long long now = now_ns();
		const char *count = variable(event, len, "LED_FAULT_COUNT=");
		const char *fault = variable(event, len, "LED_FAULT=");
		const char *resets = variable(event, len, "LED_RESET_COUNT=");

		if (!strcmp(args[0], "resets")) {
			if (resets)
				printf("%lld %s\n", now, resets);
		} else if (fault && variable(event, len, "ACTION=change")) {
			printf("%lld %s %s\n", now, count, fault);
		} else if (!strcmp(args[0], "history") && variable(event, len, "ACTION=add") &&
			   variable(event, len, "SUBSYSTEM=leds")) {
			printf("%lld 0 bind\n", now);
		}
		fflush(stdout);
	}

	puts("0 0 lost");

	return 1;
}
