// SPDX-License-Identifier: GPL-2.0-only
/* Drives pins without the driver. Nothing limits the current then. */

#include <errno.h>
#include <unistd.h>

#include "bringup.h"
#include "lib/gpio.h"

#define BIND_TRIES	100
#define BIND_RETRY_US	10000

static struct wires taken;

bool can_drive(const struct wires *wires)
{
	for (size_t i = 0; i < wires->count; i++) {
		const struct wire *wire = wires->item[i];

		if (!wire->controller || wire->single_ended ||
		    (!wire->is_pwm && !has_file("/dev", base_name(wire->controller))))
			return false;
	}
	return true;
}

static const char *pwm_folder(const struct wire *wire)
{
	return format("%s/pwm%u", wire->controller, wire->number);
}

static void rebind(void)
{
	if (has_file(target.device, "driver"))
		return;
	/* A process that was killed may not have closed its GPIOs yet. */
	for (int i = 0; i < BIND_TRIES; i++) {
		if (write_attr(target.driver, "bind", target.id) != -EBUSY)
			break;
		usleep(BIND_RETRY_US);
	}
	/* The device tree may ask for light at a bind, and so may a udev rule. */
	darken();
	run_quietly((char *[]){ "udevadm", "settle", "--timeout=10", NULL });
	darken();
}

static void release_wires(void)
{
	for (size_t i = 0; i < taken.count; i++) {
		struct wire *wire = taken.item[i];

		if (wire->request >= 0) {
			gpio_set_active(wire->request, false);
			close(wire->request);
		} else if (wire->is_pwm && exists(pwm_folder(wire))) {
			write_attr(pwm_folder(wire), "enable", "0");
			write_attr(wire->controller, "unexport", format("%u", wire->number));
		}
	}
}

/* The GPIOs are inactive until their guard has started. */
void take_wires(const struct wires *wires)
{
	const char *failure = NULL;

	push_guard(rebind);
	put_text(target.driver, "unbind", target.id);
	taken = *wires;
	for (size_t i = 0; i < taken.count && !failure; i++) {
		struct wire *wire = taken.item[i];
		const char *controller = base_name(wire->controller);

		if (wire->is_pwm)
			continue;
		wire->request = gpio_request_output(controller, wire->number, wire->active_low);
		if (wire->request < 0)
			failure = format("line %u of %s: %m", wire->number, controller);
	}
	push_guard(release_wires);
	if (failure)
		give_up("Cannot request %s.\nStop any program that uses it.", failure);
}

void drive_wire(const struct wire *wire, bool active)
{
	if (gpio_set_active(wire->request, active))
		give_up("Cannot set GPIO %u: %m.", wire->number);
}

static void pulse_pwm(const struct wire *wire, int pulses)
{
	const char *pwm = pwm_folder(wire);

	put_number(wire->controller, "export", wire->number);
	/* A PCA9685's reads as enabled, and must not be so with a duty cycle of 0. */
	put_number(pwm, "enable", 0);
	put_number(pwm, "period", wire->period_ns);
	put_number(pwm, "duty_cycle", wire->period_ns / 3);
	put_number(pwm, "enable", 1);
	wait_ms((pulses + 2LL) * wire->period_ns / 1000000 + 1);
	put_number(pwm, "enable", 0);
	put_number(wire->controller, "unexport", wire->number);
}

/* At least so many pulses */
void pulse_wire(const struct wire *wire, int pulses)
{
	if (wire->is_pwm) {
		pulse_pwm(wire, pulses);
		return;
	}
	for (int edge = 0; edge < 2 * pulses; edge++) {
		drive_wire(wire, edge % 2 == 0);
		wait_ms(1);
	}
}

void give_back_wires(void)
{
	pop_guard();	/* release_wires() */
	pop_guard();	/* rebind() */
}
