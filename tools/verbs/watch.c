// SPDX-License-Identifier: GPL-2.0-only
/* Faults come as uevents, so that none is missed. The other files wake poll(). */

#include <errno.h>
#include <fcntl.h>
#include <libudev.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "lib/json.h"
#include "lib/light.h"
#include "verbs.h"

static const char help[] =
	"Prints the present state and faults, and then a line for each change, until it is\n"
	"stopped. It also tells of resets, of the sync signal, and of chips that come and go.";

static const char *const polled[] = { "state", "sync_state", "reset_count" };

struct source {
	const struct light *light;
	const char *file;
	char value[16];
};

/* The descriptors are those of the sources, and then the monitor's. */
struct watch {
	struct lights lights;
	struct source *item;
	size_t count;
	struct pollfd *fds;
};

static void print_event(const struct light *light, const char *event, const char *value)
{
	struct json_object *root = json_object_new_object();
	char stamp[sizeof("2026-12-31T23:59:59")], zone[sizeof("+0100")];
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	strftime(stamp, sizeof(stamp), "%FT%T", localtime(&now.tv_sec));
	strftime(zone, sizeof(zone), "%z", localtime(&now.tv_sec));
	json_add_text(root, "time", format("%s.%03ld%s", stamp, now.tv_nsec / 1000000, zone));
	json_add_text(root, "name", light->name);
	json_add_text(root, "event", event);
	json_add_text(root, "value", value);
	json_finish(root, format("%s %s %s %s", stamp, light->name, event, value));
	if (fflush(stdout))
		die("cannot write the output: %m");
}

/* A read also arms poll(). A file that has gone would wake it without end. */
static void read_source(struct source *source, struct pollfd *fd, bool is_news)
{
	char value[sizeof(source->value)] = "";

	if (pread(fd->fd, value, sizeof(value) - 1, 0) < 0) {
		close(fd->fd);
		fd->fd = -1;
		return;
	}
	if (is_news && !streq(value, source->value))
		print_event(source->light, source->file, trim(value));
	memcpy(source->value, value, sizeof(value));
}

/* Prints the present values of the chip "news", or of all if that is NULL. */
static struct watch open_watch(const char *name, const char *news)
{
	struct lights all = find_lights();
	struct watch watch = { .lights = lights_named(&all, name) };

	watch.fds = pool_alloc((watch.lights.count * ARRAY_SIZE(polled) + 1) * sizeof(*watch.fds));
	list_for_each(light, &watch.lights) {
		const char *fault = read_attr(light->device, "fault");
		bool is_news = !news || streq(news, light->device);

		if (is_news && news)
			print_event(light, "driver", "bound");
		for (size_t i = 0; i < ARRAY_SIZE(polled); i++) {
			struct pollfd *fd = &watch.fds[watch.count];
			struct source *source = list_append(&watch);

			*source = (struct source){ .light = light, .file = polled[i] };
			fd->fd = open_attr(light->device, polled[i], O_RDONLY);
			fd->events = POLLPRI;
			read_source(source, fd, is_news);
		}
		if (is_news && fault)
			print_event(light, "fault", fault);
	}
	return watch;
}

/* Returns the event if a driver has come or gone, and else frees it. */
static struct udev_device *handle_uevent(const struct watch *watch, struct udev_device *event)
{
	const char *fault = udev_device_get_property_value(event, "LED_FAULT");
	const char *action = udev_device_get_action(event);

	list_for_each(light, &watch->lights) {
		if (!streq(light->device, udev_device_get_syspath(event)))
			continue;
		if (fault)
			print_event(light, "fault", fault);
		if (streq(action, "unbind"))
			print_event(light, "driver", "unbound");
	}
	return ends_with(action ?: "", "bind") ? event : udev_device_unref(event);
}

/* Until the set of lights may have changed. Returns the event, or NULL if some were lost. */
static struct udev_device *follow(struct watch *watch, struct udev_monitor *monitor)
{
	struct pollfd *uevents = &watch->fds[watch->count];
	struct udev_device *event = NULL;
	void *mark = pool_mark();

	*uevents = (struct pollfd){ .fd = udev_monitor_get_fd(monitor), .events = POLLIN };
	while (!event) {
		pool_release(mark);
		if (poll(watch->fds, watch->count + 1, -1) < 0 && errno != EINTR)
			die("cannot wait: %m");
		if (uevents->revents) {
			event = udev_monitor_receive_device(monitor);
			if (!event && errno == ENOBUFS)
				break;
			event = event ? handle_uevent(watch, event) : NULL;
		}
		for (size_t i = 0; i < watch->count; i++)
			if (watch->fds[i].revents)
				read_source(&watch->item[i], &watch->fds[i], true);
	}
	return event;
}

int verb_watch(int argc, char **argv)
{
	const char *name = light_argument(argc, argv, help);
	struct udev_monitor *monitor = udev_monitor_new_from_netlink(udev_new(), "kernel");
	struct udev_device *event = NULL;
	void *mark;

	if (!monitor || udev_monitor_enable_receiving(monitor) < 0)
		die("cannot listen to the kernel's events: %m");
	require_lights(name);
	for (mark = pool_mark();; pool_release(mark)) {
		bool is_bound = event && streq(udev_device_get_action(event), "bind");
		const char *news = is_bound ? udev_device_get_syspath(event) : event ? "" : NULL;
		struct watch watch = open_watch(name, news);

		udev_device_unref(event);
		event = follow(&watch, monitor);
		for (size_t i = 0; i < watch.count; i++)
			close(watch.fds[i].fd);
	}
}
